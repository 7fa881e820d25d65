"""Traces the sketched branch group by group, once per mechanism."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ...errors import InputError, StructureError
from ...i18n import _
from ..model import Mechanism
from ..model.structure import require_mechanism
from ..positions.assembly import Solver, sketched_start, solvers_of
from ..positions.dyads import Dyad
from ..positions.four_link_groups import FourLinkGroup
from ..positions.jet import Array, Quantity
from ..positions.placement import Layout, State
from ..positions.platform_equations import MOST_POSES, Jacobian, Leg
from .branch import TURN, Branch, Stop, Track, centred, driver_alone
from .continuation import March, Node
from .dyad_singularities import survey
from .near_special import Window, fit_window

MAX_TURNS = 64
UNBROKEN = 1e-5
# A march needs only every so many of the branch's nodes: it adds its own where it must.
MARCH_STRIDE = 6


def trace(mech: Mechanism, at_special: str = "pass") -> Branch:
    require_mechanism(mech)
    if not isinstance(at_special, str) or at_special not in ("pass", "rebound"):
        raise InputError(
            _('at_special must be "pass" or "rebound", not {value!r}.').format(value=at_special)
        )
    return _trace(mech, at_special == "pass")


@lru_cache(maxsize=16)
@np.errstate(all="ignore")
def _trace(mech: Mechanism, passes: bool) -> Branch:
    layout = Layout(mech)
    solvers = solvers_of(layout)
    branch = driver_alone(layout, sketched_start(layout, solvers))
    nodes, state = None, {}
    for solver, choice in zip(solvers, branch.start.choices):
        if isinstance(solver, FourLinkGroup):
            branch, nodes = _add_four_links(branch, solver, choice, passes), None
        else:
            if nodes is branch.nodes:
                state |= branch.tracks[-1].place(state, nodes, 1.0)
            else:
                nodes, state = branch.nodes, branch.state(branch.nodes)
            branch = _add_dyad(branch, solver, float(choice), passes, state)
        if branch.period > MAX_TURNS * TURN:
            raise StructureError(
                _(
                    "This mechanism does not repeat its motion within {limit} turns of the input. "
                    "Change a length so that it has fewer special positions."
                ).format(limit=MAX_TURNS)
            )
    return branch


def _windows(
    branch: Branch, solver: Solver, specials: Array, stops: tuple[Stop, Stop] | None, period: float
) -> Callable[[float, int, Callable[[Array], Quantity]], Window]:
    """A maker of windows that reach neither another special position nor an end."""
    span = branch.layout.span

    def window(centre: float, side: int, choose: Callable[[Array], Quantity]) -> Window:
        others = np.r_[specials, branch.specials(centre - span, centre + span)] - centre
        ends = [stop.input - centre for stop in stops or ()]
        ahead = np.r_[centred(others, period), ends, side * span] * side
        room = ahead[ahead > 1e-9 * span].min()

        def place(inputs: Array) -> State:
            return solver.place(branch.state(inputs), inputs, choose(inputs))

        return fit_window(branch.layout, place, centre, 0.8 * room * side)

    return window


def _add_dyad(branch: Branch, dyad: Dyad, sign: float, passes: bool, state: State) -> Branch:
    stops, specials, nodes = survey(branch, dyad, state)
    start, period = branch.start.input, 0.0 if stops else branch.period
    window = _windows(branch, dyad, specials, stops, period)
    windows: list[Window] = []
    flips: list[float] = []

    def cross(centres: Array, direction: int, sign: float) -> float:
        for centre in centres.tolist():
            before, options = window(centre, -direction, _always(sign)), []
            for factor in dyad.signs[::-1] if passes else dyad.signs:
                after = window(centre, direction, _always(sign * factor))
                # A passage is smooth. A rebound is only unbroken, and not even that where two
                # pins coincide: keeping the sign would throw the links across.
                jump = before.mismatch(after)[: 3 if passes else 1].sum()
                options.append((jump, factor, after))
                if jump < UNBROKEN:
                    break
            _jump, factor, after = min(options, key=lambda option: option[0])
            windows.extend((before, after))
            if factor < 0:
                flips.append(centre)
            sign *= factor
        return sign

    last_sign = cross(specials[specials > start], 1, sign)
    cross(specials[specials < start][::-1], -1, sign)
    if period and last_sign != sign:
        cross(specials + period, 1, last_sign)
        nodes, period = np.r_[nodes, nodes + period], 2 * period
    edges = np.sort(flips)
    signs = sign * (-1.0) ** (np.arange(len(edges) + 1) - np.searchsorted(edges, start))

    def choose(inputs: Array) -> Quantity:
        return signs[np.searchsorted(edges, _wrapped(inputs, start, period))] if flips else sign

    if period:
        nodes = _wrapped(nodes, start, period)
    return branch.extended(Track(dyad, choose, tuple(windows), period), nodes, stops)


def _always(sign: float) -> Callable[[Array], float]:
    return lambda _inputs: sign


def _wrapped(inputs: Array, start: float, period: float) -> Array:
    return start + (inputs - start) % period if period else inputs


def _add_four_links(branch: Branch, group: FourLinkGroup, choice: Array, passes: bool) -> Branch:
    start = branch.start.input

    def legs_at(inputs: Array) -> list[list[Leg]]:
        return group.legs_at(branch.state(inputs), inputs)

    z, angle = complex(choice[0]), float(choice[1].real)
    determinant = Jacobian(legs_at(np.array([start]))[0], z, np.exp(1j * angle)).determinant
    first = Node(start, z, angle, float(determinant))
    ahead, back = (March(legs_at, first, branch.layout.span, passes) for _direction in range(2))
    stop, period = _march(branch, group, ahead, 1)
    stops = None if period else (_march(branch, group, back, -1)[0], stop)
    inputs, origins, angles, _determinants = map(np.array, zip(*back.nodes[:0:-1], *ahead.nodes))

    def choose(at: Array) -> Array:
        at = _wrapped(at, start, period)
        return np.array([np.interp(at, inputs, origins), np.interp(at, inputs, angles)])

    specials = np.array(back.specials + ahead.specials)
    window = _windows(branch, group, specials, stops, period)
    windows = tuple(window(centre, side, choose) for centre in specials for side in (-1, 1))
    return branch.extended(Track(group, choose, windows, period), inputs, stops)


def _march(
    branch: Branch, group: FourLinkGroup, march: March, direction: int
) -> tuple[Stop, float]:
    """Go one way until the group stops or is back at its start. Gives the end and the period."""
    start, nodes, end = (
        branch.start.input,
        branch.nodes,
        branch.high if direction > 0 else branch.low,
    )
    if branch.period and direction < 0:
        nodes = nodes - branch.period
    way = nodes[(nodes - start) * direction > 0][::direction]
    targets = np.r_[way[MARCH_STRIDE - 1 : -1 : MARCH_STRIDE], way[-1:]]
    for lap in range(2 * MOST_POSES):
        if not march.go(targets + direction * lap * branch.period):
            break
        if not branch.period:
            return end, 0.0
        first, last = march.nodes[0], march.nodes[-1]
        apart = abs(last.z - first.z) + abs(np.exp(1j * last.angle) - np.exp(1j * first.angle))
        if (
            apart < 0.05 * min(abs(first.determinant), 0.1)
            and first.determinant * last.determinant > 0
        ):
            return end, (lap + 1) * branch.period
    return Stop(march.nodes[-1].input, group.group.links), 0.0
