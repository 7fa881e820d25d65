"""The sliders and lists of `explore`, made to suit the mechanism."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ... import linkage
from ...errors import MechkitError
from ...i18n import _
from ...linkage.model import FRAME, Dimension, Mechanism, unit_name
from ...linkage.notation import as_typed, point_symbol
from ...linkage.output import default_output
from ..speed_control import ANY_NUMBER, slider_step
from ..widgets.controls import Checkbox, Choice, Control, Slider

Subject = tuple[str, str]  # such as ("link", "rocker")

# A size below this part of the mechanism is likely an offset, which may change sign.
SMALL_SIZE = 1 / 20


def dimension_unit(mechanism: Mechanism, size: Dimension) -> str:
    """The unit that stands beside a dimension's value."""
    return {"length": unit_name(mechanism.unit), "angle": "°"}.get(size.kind, "")


def dimension_sliders(mechanism: Mechanism, taken: Collection[str]) -> dict[str, Slider]:
    """A slider for each free dimension. It has the dimension's name, unless that is `taken`."""
    places = [at for link in mechanism.links.values() for at in link.points.values()]
    extent = (max((math.hypot(*at) for at in places), default=0) or 0.1) / mechanism.metres_per_unit
    sliders = {}
    for name, size in mechanism.free_dimensions.items():
        if size.kind == "angle":
            low, high = size.value - 90, size.value + 90
        elif size.kind == "length" and abs(size.value) < SMALL_SIZE * extent:
            low, high = -extent / 4, extent / 4
        else:
            low, high = sorted((size.value / 4, size.value * 2)) if size.value else (-1, 1)
        step = 1.0 if size.kind == "angle" else slider_step(high - low)
        low, high = (float(f"{round(end / step) * step:.12g}") for end in (low, high))
        own = name + "_" * (name.rstrip("_") in taken)
        unit = dimension_unit(mechanism, size)
        sliders[name] = Slider(
            own, point_symbol(name), size.value, low, high, step, unit=unit, reach=ANY_NUMBER
        )
    return sliders


def motion_choices(mechanism: Mechanism, when: Mapping[str, Sequence[Any]]) -> list[Control]:
    """What to plot, and what to add to the scheme. Their names are arguments of `draw_motion`."""
    structure = linkage.decompose(mechanism)
    numbers = structure.numbers
    moving = sorted(mechanism.links.keys() - {FRAME}, key=numbers.__getitem__)
    fixed = mechanism.links[FRAME].points
    points = [p for link in moving for p in mechanism.links[link].points if p not in fixed]
    link, slide, point = _("link {number} ({name})"), _("slide {name}"), _("point {name}")
    links = {name: link.format(number=numbers[name], name=as_typed(name)) for name in moving}
    subjects = {("link", name): label for name, label in links.items()}
    subjects |= {("slide", name): slide.format(name=as_typed(name)) for name in mechanism.slides}
    subjects |= {("point", name): point.format(name=point_symbol(name)) for name in points}
    orders = {0: _("displacement"), 1: _("velocity"), 2: _("acceleration")}
    centres = {"": _("none")} | {name: links[name] for name in _floating(mechanism, moving)}
    angles = {
        "": _("none"),
        "pressure": _("pressure angle"),
        "transmission": _("transmission angle"),
    }
    controls: list[Control] = [
        Choice("subject", _("Motion of"), subjects, _first_subject(mechanism, moving), when=when),
        Choice("order", _("Quantity"), orders, 1, when=when),
    ]
    has_mass = any(link.mass or link.inertia for link in mechanism.links.values())
    if mechanism.loads or mechanism.springs or has_mass:
        # An angle's plot takes the place of the force's.
        shown = {**when, "transmission": [""]} if structure.groups else when
        controls.append(Choice("force", _("Force shown"), _forces(mechanism, numbers), when=shown))
    if structure.groups:
        controls.append(Choice("transmission", _("Angle plotted"), angles, when=when))
    if len(centres) > 1:
        controls.append(Choice("centrodes", _("Instant centre"), centres, when=when))
    return [
        *controls,
        Checkbox("paths", _("Paths of all points"), when=when),
        Checkbox("symbols", _("Symbols and loads"), True, when=when),
    ]


def _first_subject(mechanism: Mechanism, moving: list[str]) -> Subject:
    try:
        output = default_output(mechanism)
    except MechkitError:  # it cannot be assembled until a slider is moved
        return "link", moving[-1]
    return output.kind, output.name


def _floating(mechanism: Mechanism, moving: list[str]) -> list[str]:
    """The links that have no pair with the frame, so that their instant centres move."""
    pairs = [*mechanism.pins.values(), *((s.link, s.on) for s in mechanism.slides.values())]
    on_frame = {link for pair in pairs if FRAME in pair for link in pair}
    return [link for link in moving if link not in on_frame]


def _forces(mechanism: Mechanism, numbers: Mapping[str, int]) -> dict[tuple[str, ...], str]:
    """The drive, and the reaction in each pair."""
    plots: dict[tuple[str, ...], str] = {("drive",): _("on the input link")}
    for pin, links in mechanism.pins.items():
        ordered = sorted(links, key=numbers.__getitem__)
        # Between two links the reactions are equal and opposite, so one of them is enough.
        for link in ordered[1:] if len(links) == 2 else ordered:
            text = _("in pin {name}, on link {number}")
            plots["pin", pin, link] = text.format(name=point_symbol(pin), number=numbers[link])
    for name, slide in mechanism.slides.items():
        text = _("in slide {name}, on link {number}")
        plots["slide", name, slide.link] = text.format(
            name=as_typed(name), number=numbers[slide.link]
        )
    return plots
