"""Plane mechanisms taken apart into Assur groups, for any choice of the input link."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Literal

from ...errors import InputError
from ...i18n import N_, _
from ...linkage import Motion, count_mobility, decompose, load, sweep
from ...linkage.model import Coordinate, Mechanism, Sketch
from ...linkage.motion.results import sketch_frame
from ...view import Choice, Explorer, Panel, Row, Scene, Table, animate, scheme

MACHINES = {
    "press": N_("Toggle press"),
    "conveyor": N_("Shaking conveyor"),
    "shaper": N_("Shaping machine"),
    "slotter": N_("Slotted-lever drive"),
    "feeder": N_("Feeder with a yoke"),
    "pusher": N_("Pusher"),
    "valve": N_("Pump valve linkage"),
}
INPUTS = {"crank": N_("crank"), "rocker": N_("rocker"), "slider": N_("slider")}
DYADS = (N_("RRR"), N_("RRP"), N_("RPR"), N_("PRP"), N_("RPP"))
_CLASSES = {2: "II", 3: "III", 4: "IV"}
_COLOURS = ("blue", "green")


def _require(name: str, known: Collection[str]) -> None:
    if name not in known:
        message = _("There is no {name!r} here. Choose one of: {known}.")
        raise InputError(message.format(name=name, known=", ".join(known)))


@cache
def machine(name: str, driven_by: str = "crank") -> Mechanism:
    """A mechanism of this chapter in its sketched pose, with the named link as its input.

    `name` is "press", "conveyor", "shaper", "slotter", "feeder", "pusher" or "valve";
    `driven_by` is "crank", "rocker" or "slider".

    >>> decompose(machine("press")).formula
    'I(0, 1) → II(2, 3) → II(4, 5)'
    """
    _require(name, (*MACHINES, "slider_crank"))
    _require(driven_by, INPUTS)
    mechanism = load(Path(__file__).with_name(f"{name}.toml"))
    guides = [slide.name for slide in mechanism.slides.values() if slide.link == driven_by]
    driver = Coordinate("slide", guides[0]) if guides else Coordinate("link", driven_by)
    pose = sweep(mechanism, [mechanism.sketch.input])
    points = {point: tuple(pose.position(point)[0]) for point in mechanism.pins}
    sketch = Sketch(float(pose.coordinate(driver)[0]), points)
    return replace(mechanism, driver=driver, sketch=sketch, rebuild=None)


@cache
def machine_motion(name: str, driven_by: str = "crank") -> tuple[Motion, Literal["cycle", "rock"]]:
    """A machine's frames, and how a scene plays them."""
    return animate(machine(name, driven_by))


def machine_picture(name: str, numbers: bool = True) -> Scene:
    """The scheme of a `machine` in its sketched pose, with or without the links' numbers."""
    motion, _playback = machine_motion(name)
    panel = Panel(scheme(motion, numbers=numbers), equal=True)
    return Scene(panel, width=640, height=340, frame=sketch_frame(motion))


def slider_crank_picture() -> Scene:
    """One side of the mill's drive, as a plane scheme."""
    return replace(machine_picture("slider_crank"), height=230)


def _draw_groups(name: str, driven_by: str) -> Scene:
    motion, playback = machine_motion(name, driven_by)
    structure = decompose(motion.mechanism)
    colours = {driven_by: "red"}
    rows = [[_("Input link"), "1", "I", "—"]]
    for group, colour in zip(structure.groups, _COLOURS):
        colours |= dict.fromkeys(group.links, colour)
        numbers = ", ".join(map(str, sorted(structure.numbers[link] for link in group.links)))
        title = _("Dyad {kind}").format(kind=_(group.kind)) if group.kind else _("Triad")
        rows.append([title, numbers, _CLASSES[group.assur_class], str(group.order)])
    table = Table(
        rows,
        header=("", _("Links"), _("Class"), _("Group order")),
        title=structure.formula,
        colours={
            (row, column): ("red", *_COLOURS)[row]
            for row in range(len(rows))
            for column in range(4)
        },
    )
    n, p1, mobility = count_mobility(motion.mechanism)
    note = _(
        "W = 3n − 2p₁ (or 3n − 2p₅) = 3·{n} − 2·{p1} = {W}. The mechanism is of class {highest}."
    ).format(n=n, p1=p1, W=mobility, highest=_CLASSES[max(g.assur_class for g in structure.groups)])
    picture = Panel(scheme(motion, colours=colours), equal=True)
    return Scene(
        Row([picture, table], (3, 2)), note=note, playback=playback, frame=sketch_frame(motion)
    )


def groups_explorer() -> Explorer:
    """Choose a machine and its input link, and see its groups in colour."""
    controls = [
        Choice("name", _("Machine"), {key: _(label) for key, label in MACHINES.items()}),
        Choice("driven_by", _("Input link"), {key: _(label) for key, label in INPUTS.items()}),
    ]
    return Explorer(_draw_groups, controls, name="groups")
