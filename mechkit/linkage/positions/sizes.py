"""How large each link is, judged by its pairs alone.

The solver's tolerances are parts of these sizes. So they must not depend on where the origin is,
on a link's own axes, or on points that join nothing.
"""

import cmath
from typing import NamedTuple

from ...limits import MIN_LENGTH
from ..model import Mechanism
from ..model.structure import Structure

# A size below this part of the coordinates is only their rounding.
NO_SIZE = 1e-9


class Sizes(NamedTuple):
    """Each link's size, and the largest coordinate that its pairs are typed with, in metres."""

    of_link: dict[str, float]
    farthest: float


def measure(mech: Mechanism, structure: Structure) -> Sizes:
    """A link's size is the diameter of a circle about the middle of its pins that holds them all.

    A guide counts the distance at which the pins of its sliding link pass its own. The driving
    slide also counts how far apart they are at the sketch, as the length of a cylinder.
    """
    pins: dict[str, dict[str, complex]] = {link: {} for link in mech.links}
    for pair in structure.pairs:
        if pair.kind == "R":
            for link in pair.links:
                pins[link][pair.name] = complex(*mech.links[link].points[pair.name])

    sizes, middles, farthest = dict.fromkeys(pins, 0.0), {}, 0.0
    for link, named in pins.items():
        if places := named.values():
            middles[link] = middle = sum(places) / len(places)
            sizes[link] = 2 * max([abs(place - middle) for place in places])
            farthest = max(farthest, abs(middle) + sizes[link])

    for slide in mech.slides.values():
        through = complex(*slide.through)
        farthest = max(farthest, abs(through))
        if slide.link in middles and slide.on in middles:
            # From the guide's pins to the sliding link's, along the slide and across it.
            apart = (through - middles[slide.on]) / cmath.rect(1, slide.angle) + middles[slide.link]
            drives = (mech.driver.kind, mech.driver.name) == ("slide", slide.name)
            distance = abs(apart + mech.sketch.input) if drives else abs(apart.imag)
            sizes[slide.on] = max(sizes[slide.on], distance)

    if max(sizes.values()) < max(NO_SIZE * farthest, MIN_LENGTH):
        sizes[structure.driver_pair.links[0]] = _stand_in(mech)
    return Sizes(sizes, farthest)


def _stand_in(mech: Mechanism) -> float:
    """A size for a mechanism that looks the same at any scale, such as a wedge."""
    points = [point for link in mech.links.values() for point in link.points.values()]
    points += [slide.through for slide in mech.slides.values()]
    drawn = max([abs(complex(*point)) for point in points], default=0.0)
    travel = abs(mech.sketch.input) if mech.driver.kind == "slide" else 0.0
    return travel if travel >= max(NO_SIZE * drawn, MIN_LENGTH) else drawn or 1.0
