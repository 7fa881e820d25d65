"""What the numbers of a mechanism must satisfy together, whether typed or set by a slider.

Each check raises an `InputError`; the caller adds where the fault lies.
"""

import math
from collections.abc import Mapping
from itertools import combinations

from ...errors import InputError
from ...i18n import _
from ...limits import MIN_LENGTH
from .loads import BRANCHES, Load, Motor, Rows, Settings
from .parts import FRAME, Friction, Link, Slide, Vector

# The cycle of a four-stroke engine, with room for the rounding of 720° into radians.
_TWO_TURNS = 4 * math.pi + 1e-12


def check_length(value: float, link: str) -> None:
    """A dimension that is the length of a link is above zero."""
    if value <= 0:
        message = _('This is a length of the link "{link}". Make it above zero, not {value:g}.')
        raise InputError(message.format(link=link, value=value))


def check_pins_apart(link: Link, links: Mapping[str, Link]) -> None:
    """No two pins of a moving link coincide."""
    if link.name == FRAME:
        return
    for (first, here), (second, there) in combinations(link.points.items(), 2):
        if math.dist(here, there) >= MIN_LENGTH:
            continue
        shared = {point for other in links.values() if other is not link for point in other.points}
        if first in shared and second in shared:
            message = _(
                "The pins {first} and {second} coincide, so the length between them is zero. "
                "Move one, or give them one name if they are one pin."
            )
            raise InputError(message.format(first=first, second=second))


def check_contacts(slide: Slide) -> None:
    """The two contacts of a guide lie apart."""
    if slide.contacts:
        first, second = slide.contacts
        if first.fixed_to == second.fixed_to and abs(first.at - second.at) < MIN_LENGTH:
            raise InputError(
                _("The two contacts coincide and can bear no moment. Move them apart.")
            )


def check_radius(friction: Friction) -> None:
    """A pin with friction has a radius."""
    if friction.radius < 0 or (friction.radius == 0 and friction.mu > 0):
        raise InputError(_("A pin's radius must be above zero. For no friction, write mu = 0."))


def check_range(ends: Vector | None) -> None:
    """A working range has two different ends."""
    if ends and ends[0] == ends[1]:
        raise InputError(_("The two ends of the range are equal. Give the first and last input."))


def check_rows(key: str, rows: Rows) -> None:
    """The first column of a load's table runs in order, within the bounds that its key has."""
    places = [place for place, _factor in rows]
    if key in BRANCHES and places and places[0] > places[-1]:
        places.reverse()
    top = {"by_travel": math.inf, "by_angle": _TWO_TURNS}.get(key, 1)
    if len(rows) >= 2 and places == sorted(places) and places[0] >= 0 and places[-1] <= top:
        return
    if key == "by_travel":
        problem = _(
            "This needs two or more rows [distance, factor], with the distances in rising order "
            "from 0, as in [[0, 1], [180, 1], [250, 2.5]]."
        )
    elif key == "by_angle":
        problem = _(
            "This needs two or more rows [angle, factor], with the angles in rising order "
            "between 0 and 720, as in [[0, 0], [90, 1], [360, 0]]."
        )
    elif key in BRANCHES:
        problem = _(
            "A branch needs two or more rows [fraction of the stroke, pressure], with the "
            "fractions in order between 0 and 1, as in [[0, 1], [0.5, 0.3], [1, 0.1]]."
        )
    else:
        problem = _(
            "A table needs two or more rows [fraction of the stroke, factor], with the "
            "fractions in rising order between 0 and 1, as in [[0, 1], [0.5, 1], [1, 0]]. "
            "For distances in place of fractions, name it by_travel."
        )
    raise InputError(problem)


def check_tables(load: Load) -> None:
    """Every table of a load is in order."""
    for key in ("table", "by_travel", "by_angle", *BRANCHES):
        if rows := getattr(load, key):
            check_rows(key, rows)


def check_motor(motor: Motor) -> None:
    """A motor runs slower under load than idle."""
    if motor.idle_rpm and motor.rpm and motor.idle_rpm <= motor.rpm:
        raise InputError(_("idle_rpm, the speed with no load, must be above the rated rpm."))


def check_settings(settings: Settings) -> None:
    """The project's input moves, and its δ is a fraction."""
    if 0 in (settings.rpm, settings.omega, settings.speed):
        raise InputError(_("The speed cannot be zero. Its sign gives the direction of motion."))
    if settings.delta is not None and not 0 < settings.delta < 1:
        raise InputError(_('delta must lie between 0 and 1, as in 0.05 or "1/20".'))
