"""The mill with a selector at each joint: its strains, and the misfit that errors leave."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ...i18n import N_, _
from ...mobility import Mobility, Scheme, analyse, count, misfit, strains
from ...view import Choice, Column, Explorer, Panel, Preset, Row, Scene, Slider, Table, number
from ...view.widgets.controls import Control
from .drawing import kind_name, mill_panel, strain_name, table_panels
from .mill import CURE_1, CURE_2, five_pins, slider_crank, two_rods

_DRIVES: dict[str, tuple[Callable[[], Scheme], str]] = {
    "slider-crank": (slider_crank, N_("one rod")),
    "five-pins": (five_pins, N_("five pins (the paper)")),
    "two-rods": (two_rods, N_("two rods")),
}
_JOINTS = {
    "O": N_("Main bearing O"),
    "A": N_("Crank pin A"),
    "C": N_("Stand pin C"),
    "H": N_("Crank pin H"),
    "F": N_("Stand pin F"),
    "G": N_("Guide G"),
}
_PIN_KINDS = (
    "revolute",
    "cylindrical",
    "universal",
    "ball",
    "planar",
    "ball-in-cylinder",
    "contact",
)
_GUIDE_KINDS = ("prismatic", "pin-in-slot", "cylindrical", "ball-in-cylinder")
_STEEL_EXPANSION = 12e-6  # per kelvin
_NO_GAP = 1e-9  # mm or rad


def _controls(drive: str) -> list[Control]:
    as_built = two_rods().kinds
    names = {key: _(name) for key, (_build, name) in _DRIVES.items()}
    controls: list[Control] = [Choice("drive", _("Drive scheme"), names, drive)]
    for joint, label in _JOINTS.items():
        kinds = {kind: kind_name(kind) for kind in (_GUIDE_KINDS if joint == "G" else _PIN_KINDS)}
        drives = [key for key, (build, _name) in _DRIVES.items() if joint in build().kinds]
        controls.append(Choice(joint, _(label), kinds, when={"drive": drives}))
    presets = {
        _("One rod"): {"drive": "slider-crank"},
        _("Five pins"): {"drive": "five-pins"},
        _("Five pins, cure 1"): {"drive": "five-pins"} | CURE_1,
        _("Five pins, cure 2"): {"drive": "five-pins"} | CURE_2,
        _("Two rods"): {"drive": "two-rods"},
        _("Two rods, cure 1"): {"drive": "two-rods"} | CURE_1,
        _("Two rods, cure 2"): {"drive": "two-rods"} | CURE_2,
    }
    return controls + [Preset(label, as_built | values) for label, values in presets.items()]


@lru_cache(maxsize=8)
def _chosen(drive: str, **kinds: str) -> tuple[Scheme, Mobility]:
    scheme = _DRIVES[drive][0]()
    scheme = scheme.with_kinds(**{name: kinds[name] for name in scheme.kinds})
    return scheme, analyse(scheme)


def _strain_sentence(scheme: Scheme) -> str:
    found = strains(scheme)
    if not found:
        return _("No strains: the scheme is self-aligning.")
    loops = [
        _("Strains of loop {number}: {strains}.").format(
            number=loop,
            strains=", ".join(strain_name(each, scheme) for each in found if each.loop == loop),
        )
        for loop in sorted({each.loop for each in found})
    ]
    return " ".join(loops)


def _draw_mill(drive: str, **kinds: str) -> Scene:
    scheme, mobility = _chosen(drive, **kinds)
    found = strains(scheme)
    tables = table_panels(scheme)
    if len(tables.parts) == 1:
        tables = Column([Panel([]), tables, Panel([])], sizes=(1, 3, 1))
    picture = mill_panel(scheme, found, title=str(mobility))
    return Scene(
        Row([picture, tables], (5, 4)), note=f"{count(scheme)}\n{_strain_sentence(scheme)}"
    )


def _draw_misfit(
    drive: str, length: float, tilt: float, heat: float, wear: float, lead: float, **kinds: str
) -> Scene:
    scheme, mobility = _chosen(drive, **kinds)
    rod = np.subtract(scheme.pair("C").at, scheme.pair("A").at)
    along = rod / np.linalg.norm(rod)
    shifts = {"C": length * along + _STEEL_EXPANSION * heat * rod}
    if drive == "two-rods":
        shifts["F"] = wear * along  # a rod that pulls on a worn bush acts as a longer one
        shifts["H"] = np.cross((np.radians(lead), 0, 0), scheme.pair("H").at)
    gaps = misfit(scheme, shifts, tilts={"A": (0, 0, np.radians(tilt))})
    forced = [strain for strain, gap in gaps.items() if abs(gap) > _NO_GAP]
    rows = []
    colours: dict[tuple[int, int], str] = {}
    for row, (strain, gap) in enumerate(gaps.items()):
        if strain.move == "slide":
            size = _("{value} mm").format(value=number(abs(gap), 2))
        else:
            size = f"{number(np.degrees(abs(gap)), 2)}°"
        rows.append([str(strain.loop), strain_name(strain, scheme), size])
        colours |= {(row, column): "red" if strain in forced else "grey" for column in range(3)}
    if forced:
        note = _("The red gaps must be forced shut in assembly, by bending or stretching links.")
    elif gaps:
        note = _("These errors leave no misfit, but q > 0: some other error would.")
    else:
        note = _("With q = 0 the links take up any small error by themselves. The misfit is zero.")
        rows = [["—", "—", "0"]]
    table = Table(rows, header=(_("Loop"), _("Strain"), _("Misfit")), colours=colours)
    picture = mill_panel(scheme, forced, title=str(mobility))
    return Scene(Row([picture, table], (5, 4)), note=note, height=360)


def mill_picture(drive: Scheme | None = None) -> Scene:
    """One of this chapter's drives in space, with its pairs; by default the two rods as built."""
    return Scene(mill_panel(drive or two_rods()), width=640, height=320)


def table_picture(scheme: Scheme) -> Scene:
    """The mobility table of any scheme, with its strains in words."""
    tables = table_panels(scheme)
    note = _strain_sentence(scheme)
    return Scene(tables, note=note, width=480, height=40 + 160 * len(tables.parts))


def mill_explorer() -> Explorer:
    """Choose the pair at each joint; W, q, the mobility table and the strains follow."""
    return Explorer(_draw_mill, _controls("five-pins"), name="mill")


def misfit_explorer() -> Explorer:
    """Give the drive errors of making, heat and wear, and see what is left to be forced."""
    two, mm = {"drive": ["two-rods"]}, _("mm")
    errors = [
        Slider("length", _("Length error of rod 2"), 0.5, -2, 2, 0.1, unit=mm, reach=(-20, 20)),
        Slider("tilt", _("Tilt of pin A about z"), 0, -0.5, 0.5, 0.01, unit="°", reach=(-2, 2)),
        Slider("heat", _("Rod 2 is warmer by"), 0, 0, 60, 1, unit="°C", reach=(-200, 200)),
        Slider("wear", _("Wear of bush F"), 0, 0, 1, 0.05, unit=mm, when=two, reach=(0, 5)),
        Slider(
            "lead", _("Crank H leads by"), 0, -0.5, 0.5, 0.01, unit="°", when=two, reach=(-2, 2)
        ),
    ]
    return Explorer(_draw_misfit, [*errors, *_controls("two-rods")], name="misfit")
