"""The explorers of the ring, of the plane diagram and of the 3D diagram."""

from dataclasses import replace
from typing import Any

from ...fourbar import FourBar, Zone
from ...fourbar.diagram import Section
from ...i18n import _
from ...view import (
    Checkbox,
    Choice,
    Column,
    Explorer,
    Preset,
    Row,
    Scene,
    Slider,
    number,
)
from ...view.scene.panels import Part
from ...view.widgets.controls import Setting, Values
from . import legend
from .linkages import moving_scene, reach_scene
from .plane import pick, plane_panel
from .space import LIMIT, space_panel

LONGEST = 200  # mm; a length may be typed up to twice that
# The plane diagram's side, by the greatest sum of the two fixed lengths that it serves; mm. It
# does not follow the other two lengths, or the diagram would slip away under a drag.
SIDES = {8: 20, 16: 40, 40: 100, 180: LONGEST, 400: 2 * LONGEST, 4 * LONGEST: 4 * LONGEST}
THREE_SECTIONS = ((50, 100), (70, 70), (100, 50))  # b and c
RATIO_STEP = 0.05


def reach_explorer() -> Explorer:
    """Why a link turns or rocks: the circle of B against the ring that c and d can reach."""
    return Explorer(reach_scene, _length_sliders(120, 60, 110, 90), name="reach")


def plane_explorer() -> Explorer:
    """The plane diagram, whose point sets the lengths of the mechanism beside it."""
    controls: list[Setting] = [
        *_length_sliders(125, *THREE_SECTIONS[0], 110),
        _section_choice(),
        Checkbox("orderings", _("Orderings")),
    ]
    presets = [
        Preset(f"b {sign} c", {"axes": "ad", "b": b, "c": c})
        for sign, (b, c) in zip("<=>", THREE_SECTIONS, strict=True)
    ]

    def drag(_panel: str, x: float, y: float, values: Values) -> Values:
        return pick(_fitted_section(values), x, y, 1, values["orderings"])

    return Explorer(
        _draw_plane, [*controls, *presets], on_drag=drag, name="plane_diagram", playing=True
    )


def space_explorer() -> Explorer:
    """The 3D diagram, with the plane diagram as its section."""
    sliders = [
        Slider(name, f"{name}/b", value, RATIO_STEP, LIMIT, RATIO_STEP)
        for name, value in (("c", 2.0), ("d", 2.2), ("a", 2.4))
    ]
    zones = [
        Checkbox(zone.name.lower(), _(name), zone is not Zone.NON_GRASHOF)
        for zone, name in legend.ZONE_NAMES.items()
    ]
    layers = [
        Checkbox("impact", _("impact faces")),
        Checkbox("edges", _("six edges"), True),
        Checkbox("plane", _("section plane"), True),
        Checkbox("orderings", _("75 orderings")),
    ]

    def drag(_panel: str, x: float, y: float, values: Values) -> Values:
        return pick(_section({**values, "b": 1}, LIMIT), x, y, RATIO_STEP, False)

    return Explorer(
        _draw_space,
        [*sliders, _section_choice(), *zones, *layers],
        on_drag=drag,
        name="space_diagram",
    )


def three_sections(orderings: bool = False) -> Scene:
    """The plane diagrams for b < c, b = c and b > c, side by side.

    With `orderings`, the pieces in which the four lengths rank alike are numbered.
    """
    sections = [Section(FourBar(1, b, c, 1), limit=LONGEST) for b, c in THREE_SECTIONS]
    axis = _("{name}, mm")
    panels = [plane_panel(each, axis, orderings=orderings, marked=False) for each in sections]
    return Scene(Column([Row(panels), legend.key_panel(columns=3)], sizes=(5.5, 1)), height=405)


def impact_faces() -> Scene:
    """The 3D diagram from two sides, with only the impact faces and the edges."""
    views = [space_panel(zones=(), azimuth=azimuth) for azimuth in (65, 20)]
    return Scene(Row(views), height=380)


def _length_sliders(*lengths: float) -> list[Slider]:
    labels = (_("Frame a"), _("Link b"), _("Coupler c"), _("Link d"))
    return [
        Slider(name, label, length, 1, LONGEST, 1, unit=_("mm"), reach=(1, 2 * LONGEST))
        for name, label, length in zip("abcd", labels, lengths, strict=True)
    ]


def _section_choice() -> Choice:
    label = _("{first} and {second} fixed")
    fixed = {"ad": "bc", "ac": "bd", "cd": "ba"}
    options = {axes: label.format(first=pair[0], second=pair[1]) for axes, pair in fixed.items()}
    return Choice("axes", _("Section"), options)


def _section(values: Values, limit: float) -> Section:
    x, y = values["axes"]
    return Section(FourBar(*(values[name] for name in "abcd")), x, y, limit)


def _fitted_section(values: Values) -> Section:
    """The section at a scale that shows all its zones."""
    fixed = sum(values[name] for name in "abcd" if name not in values["axes"])
    return _section(values, next(side for most, side in SIDES.items() if fixed <= most))


def _described(moving: Scene, content: Part, bar: FourBar, height: float) -> Scene:
    sums = ("a + c − b − d", "a + d − b − c", "c + d − a − b")
    readouts = [f"T_{i + 1} = {sums[i]} = {number(t)}" for i, t in enumerate(bar.t_values)]
    return replace(
        moving,
        content=content,
        readouts=[*readouts, bar.ordering],
        note=legend.describe(bar),
        height=height,
    )


def _draw_plane(**values: Any) -> Scene:
    section = _fitted_section(values)
    moving = moving_scene(section.bar, handles=True)
    diagram = plane_panel(section, _("{name}, mm"), orderings=values["orderings"])
    key = legend.key_panel(section.bar.zone, columns=2)
    beside = Column([moving.content, key], sizes=(4, 1))
    return _described(moving, Row([diagram, beside], sizes=(4, 5)), section.bar, 470)


def _draw_space(**values: Any) -> Scene:
    section = _section({**values, "b": 1}, LIMIT)
    moving = moving_scene(section.bar)
    space = space_panel(
        section.bar,
        zones=[zone for zone in legend.COLOURS if values[zone.name.lower()]],
        impact=values["impact"],
        edges=values["edges"],
        orderings=values["orderings"],
        section=section if values["plane"] else None,
        ticks=range(int(LIMIT) + 1),  # those of the plane diagram beside it
    )
    flat = plane_panel(section, "{name}/b", detailed=False)
    key = legend.key_panel(section.bar.zone, columns=2)
    beside = Column([Row([flat, moving.content], sizes=(5, 4)), key], sizes=(3.6, 1))
    return _described(moving, Row([space, beside], sizes=(0.9, 1)), section.bar, 440)
