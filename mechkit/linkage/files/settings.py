"""The [motor] and [project] of a mechanism file."""

import re

from ...i18n import N_, _
from ..model import Mechanism, Motor, Settings, consistency
from .entries import Entry
from .keys import MOTOR_KEYS, PROJECT_KEYS, PROJECT_SWITCHES
from .sections import refuse_other_input
from .sizes import Sizes

_FEWEST_POSITIONS, _MOST_POSITIONS = 4, 72
# An extra position, such as the end of a stroke, takes the number before it and a prime.
_PRIMED = re.compile(r"[0-9]{1,3}'+")


def motor(entry: Entry, mech: Mechanism, sizes: Sizes) -> Motor:
    """The [motor]."""
    fields = entry.fields(*MOTOR_KEYS)
    if mech.driver.kind != "link":
        raise entry.error(_("This needs a crank, but the driver is a slide."))
    entry.at_most_one(fields, "torque", "characteristic", "power_kW")
    if "power_kW" in fields or "idle_rpm" in fields:
        entry.fields(*MOTOR_KEYS, required=("power_kW", "rpm", "idle_rpm"))
    if "rpm" not in fields and "ratio" not in fields:
        raise entry.error(_("Give the motor's rpm, or the ratio of its speed to the crank's."))
    found = Motor(**sizes.by_keys(fields, MOTOR_KEYS, ("motor",)))
    speeds = {rpm for rpm, _torque in found.characteristic}
    if "characteristic" in fields and len(speeds) < max(2, len(found.characteristic)):
        message = _("This needs two or more rows [rpm, torque], each at a different speed.")
        raise fields["characteristic"].error(message)
    fields.get("idle_rpm", entry).checked(consistency.check_motor, found)
    return found


def project(entry: Entry, mech: Mechanism, sizes: Sizes) -> Settings:
    """The [project]."""
    fields = entry.fields(*PROJECT_KEYS, *PROJECT_SWITCHES, "position", "positions", "balancing")
    refuse_other_input(fields, mech.driver)
    entry.at_most_one(fields, "position", "angle_deg", "travel")
    speed = entry.at_most_one(fields, "rpm", "omega", "speed")
    if speed and (speed == "speed") != (mech.driver.kind == "slide"):
        raise fields[speed].error(
            _("Give rpm or omega (rad/s) for a driving link, and speed (m/s) for a driving slide.")
        )
    values = sizes.by_keys(fields, PROJECT_KEYS, ("project",))
    for key in ("rpm", "omega", "speed", "delta"):
        if key in fields:
            fields[key].checked(consistency.check_settings, Settings(**{key: values[key]}))
    for key in PROJECT_SWITCHES:
        if key in fields and fields[key].switch():
            entry.at_most_one(fields, key, "acceleration")
            values[key] = True
    if "position" in fields:
        values["position"] = _position(fields["position"], sizes)
    if "positions" in fields:
        count = _whole(fields["positions"], sizes)
        if count is None or not _FEWEST_POSITIONS <= count <= _MOST_POSITIONS:
            message = _("This must be a whole number from {low} to {high}.")
            raise fields["positions"].error(message, low=_FEWEST_POSITIONS, high=_MOST_POSITIONS)
        values["positions"] = count
    if "balancing" in fields:
        unknown = N_('The crank cannot be balanced by "{name}".')
        values["balancing"] = fields["balancing"].one_of(("moment", "force"), unknown)
    return Settings(**values)


def _whole(entry: Entry, sizes: Sizes) -> int | None:
    value = sizes.formula(entry, least="zero").value(sizes.values)
    return int(value) if value == int(value) else None


def _position(entry: Entry, sizes: Sizes) -> int | str:
    if isinstance(entry.value, str):
        label = re.sub("[’′]", "'", entry.value.strip())
        if _PRIMED.fullmatch(label):
            return label
    number = _whole(entry, sizes)
    if number is None:
        raise entry.error(
            _('Give the number of a position, such as 5 or "7\'". For an angle, write angle_deg.')
        )
    return number
