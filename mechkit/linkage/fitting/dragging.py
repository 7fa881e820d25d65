"""The dimensions that bring a point of a mechanism to where it is dragged."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...errors import AssemblyError, InputError
from ...i18n import _
from ..model import Mechanism, Sketch, Vector
from ..model.dimensions import free_behind
from ..model.frozen import Path
from ..motion.kinematics import sweep
from ..motion.resketch import keep_assembly
from ..positions.jet import Array
from .descent import descend, scales_of

_STEPS = 12


def movable_points(mech: Mechanism) -> dict[str, tuple[str, ...]]:
    """The points that can be dragged, each with the free dimensions that place it.

    These are the dimensions in the point's own coordinates, on any of its links. A slider's pin is
    also placed by the dimensions that say where its guide passes.
    """
    names_at: dict[Path, list[str]] = {}
    for path, rule in mech.bindings.rules if mech.bindings else ():
        place = path[:3] if path[0] == "slides" else path[:4]
        names_at.setdefault(place, []).extend(rule.names)
    placing: dict[str, list[str]] = {}
    for link in mech.links.values():
        for point in link.points:
            own = names_at.get(("links", link.name, "points", point), [])
            placing.setdefault(point, []).extend(own)
    for slide in mech.slides.values():
        for point, at in mech.links[slide.link].points.items():
            if not any(at):
                placing[point].extend(names_at.get(("slides", slide.name, "through"), []))
    free = {point: free_behind(mech.dimensions, names) for point, names in placing.items()}
    return {point: tuple(names) for point, names in free.items() if names}


def dimensions_for_point(
    mech: Mechanism, q: float, point: str, target: Vector, vary: Collection[str] | None = None
) -> dict[str, float]:
    """New values of the dimensions that place `point`, which bring it nearest to `target`.

    The input is held at `q` (radians or metres) and the assembly is kept. `target` is (x, y) in
    metres in the frame's axes. The values are in the file's unit or degrees, for `with_dimensions`.
    If `vary` is given, only dimensions named in it are changed.

    >>> import mechkit as mk
    >>> mech = mk.FourBar(200, 70, 190, 150).mechanism(unit="mm")
    >>> round(dimensions_for_point(mech, 0.0, "B", (0.08, 0.01))["b"], 3)
    80.0
    """
    placing = movable_points(mech).get(point, ())
    names = [name for name in placing if vary is None or name in vary]
    if not names:
        message = _('No dimension places the point "{name}". Name its sizes under [dimensions].')
        raise InputError(message.format(name=point))
    motion = sweep(mech, [q])
    points = {
        name: motion.position(name)[0] for link in mech.links.values() for name in link.points
    }
    angles = {link: motion.angle(link)[0] for link in mech.links}
    posed = replace(mech, sketch=Sketch(q, points, angles), fit=None)
    held = keep_assembly(posed, posed).sketch  # just beside q, if that is a special position

    def misses(values: Array) -> Array | None:
        try:
            changed = posed.with_dimensions(**dict(zip(names, values.tolist())))
            sketch = keep_assembly(posed, changed).sketch
        except (AssemblyError, InputError):
            return None
        return np.subtract(sketch.points[point], target) if sketch.input == held.input else None

    values = np.array([mech.dimensions[name].value for name in names])
    here = np.subtract(held.points[point], target)
    values, _left = descend(misses, values, here, scales_of(mech, names), _STEPS)
    return dict(zip(names, values.tolist()))
