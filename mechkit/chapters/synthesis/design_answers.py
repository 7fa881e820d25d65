"""What the design tasks share: how their lengths are written, and which lengths make sense."""

from collections.abc import Sequence

from ...errors import InputError
from ...exercise import InOrder, Number
from ...i18n import _

Drawn = dict[str, float] | None

LENGTHS = (1, 10_000)  # mm


def in_millimetres(*names: str) -> InOrder:
    """The form of an answer that lists these quantities."""
    return InOrder(*[Number("mm")] * len(names), names=names)


def require_lengths(lengths: Sequence[float]) -> None:
    """Refuse a design with a link that could not be made."""
    if min(lengths) < 0:
        raise InputError(
            _("A length is negative. Check the signs, and give numpy its angles in radians.")
        )
    if not all(LENGTHS[0] <= length <= LENGTHS[1] for length in lengths):
        raise InputError(_("Give each length in millimetres, from 1 mm to 10 m."))
