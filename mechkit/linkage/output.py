"""Which link or slide counts as a mechanism's output."""

from collections.abc import Iterator

from ..errors import InputError
from .model import FRAME, Coordinate, Mechanism
from .model.structure import decompose
from .motion.extremes import UnboundedStrokeError, stroke


def default_output(mech: Mechanism) -> Coordinate:
    """The file's [output], or else the last link that moves to and fro on the frame."""
    if mech.output:
        return mech.output
    candidates = [*_moving_on_frame(mech), mech.driver]
    return next((each for each in candidates if _has_stroke(mech, each)), candidates[0])


def _has_stroke(mech: Mechanism, coordinate: Coordinate) -> bool:
    try:
        stroke(mech, coordinate)
    except InputError as error:
        return isinstance(error, UnboundedStrokeError)
    return True


def _moving_on_frame(mech: Mechanism) -> Iterator[Coordinate]:
    """The coordinates of driven links that are paired with the frame, from the last group back."""
    for group in reversed(decompose(mech).groups):
        slides_last = sorted(group.outer, key=lambda pair: pair.kind == "P")
        for pair in reversed(slides_last):
            if FRAME in pair.links and pair.kind == "P":
                yield Coordinate("slide", pair.name)
            elif FRAME in pair.links:
                yield Coordinate("link", pair.links[1])
