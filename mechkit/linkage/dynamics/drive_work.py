"""The work of a drive that depends on the speed, which in turn depends on that work.

dW/dφ = M(φ, ω), with J·ω²/2 = T + W. It is integrated from node to node by the Runge–Kutta pair
of Bogacki and Shampine, in smaller steps wherever the drive changes quickly.
"""

import math
from collections.abc import Callable
from numbers import Real

import numpy as np

from ...errors import InputError
from ...i18n import _

# The error allowed in one step, as a part of the energies involved.
TOLERANCE = 1e-10
# A step this small a part of the gap between two nodes is taken whatever its error.
SHORTEST_STEP = 1e-7
# More steps than this to a node, on average, mean a drive that switches without end.
STEPS_PER_NODE = 200


def drive_work(
    drive: Callable[[float, float], float],
    nodes: np.ndarray,
    inertia: np.ndarray,
    undriven: np.ndarray,
    direction: float,
) -> np.ndarray:
    """The drive's work up to each node. `undriven` is the kinetic energy there without it."""
    # Plain floats, since numpy is slow on one number at a time.
    places, inertias, energies = nodes.tolist(), inertia.tolist(), undriven.tolist()
    scale = float(np.abs(undriven).max()) or 1e-3

    def torque(node: int, part: float, work: float) -> float:
        """The drive at this part of the way from a node to the next."""
        place = places[node] + part * (places[node + 1] - places[node])
        energy = energies[node] + part * (energies[node + 1] - energies[node]) + work
        mass = inertias[node] + part * (inertias[node + 1] - inertias[node])
        return _finite(drive(place, direction * math.sqrt(2 * max(energy, 0.0) / mass)))

    works, work, steps_left = [0.0], 0.0, STEPS_PER_NODE * (len(places) + 100)
    first = torque(0, 0.0, 0.0) if len(places) > 1 else 0.0
    for node in range(len(places) - 1):
        gap, done, step = places[node + 1] - places[node], 0.0, 1.0
        while done < 1:
            step = min(step, 1 - done)
            way = gap * step
            second = torque(node, done + step / 2, work + way * first / 2)
            third = torque(node, done + 0.75 * step, work + 0.75 * way * second)
            gained = way * (2 * first + 3 * second + 4 * third) / 9
            last = torque(node, done + step, work + gained)
            error = abs(way * (-5 * first + 6 * second + 8 * third - 9 * last) / 72)
            allowed = TOLERANCE * (scale + abs(work))
            if error <= allowed or step <= SHORTEST_STEP:
                done, work, first = done + step, work + gained, last
            step *= min(4.0, max(0.1, 0.8 * (allowed / error) ** (1 / 3))) if error else 4.0
            steps_left -= 1
            if not steps_left:
                raise InputError(
                    _(
                        "The drive changes too sharply with the speed to be followed. "
                        "Make its characteristic smoother, or add a flywheel."
                    )
                )
        works.append(work)
    return np.array(works)


def _finite(torque: object) -> float:
    if not isinstance(torque, float) and isinstance(single := np.asarray(torque)[()], Real):
        torque = float(single)
    if not (isinstance(torque, float) and math.isfinite(torque)):
        raise InputError(_("The drive function must return one finite number."))
    return torque
