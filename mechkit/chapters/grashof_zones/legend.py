"""The colours and words that the plane and the 3D diagram share."""

from numpy.typing import ArrayLike

from ...fourbar import FourBar, Zone
from ...fourbar.diagram import CORNERS, Signs, ranks
from ...i18n import N_, _
from ...view import Label, Line, Marker, Panel, Polygon, Shape

COLOURS = {
    Zone.DOUBLE_CRANK: "blue",
    Zone.CRANK_ROCKER: "green",
    Zone.ROCKER_CRANK: "yellow",
    Zone.TURNING_COUPLER: "purple",
    Zone.NON_GRASHOF: "grey",
}
ZONE_NAMES = {
    Zone.DOUBLE_CRANK: N_("double-crank"),
    Zone.CRANK_ROCKER: N_("crank-rocker, b turns"),
    Zone.ROCKER_CRANK: N_("crank-rocker, d turns"),
    Zone.TURNING_COUPLER: N_("double-rocker, c turns"),
    Zone.NON_GRASHOF: N_("double-rocker, no link turns"),
}
MODES = (N_("double-crank"), N_("crank-rocker"), N_("double-rocker"))
IMPACT_COLOUR = "red"
# Each column of the key but the last has three rows. The first holds the short names, and so it
# can be narrower than its share.
KEY_ROWS, KEY_PITCH = 3, 0.88


def opacity(zone: Zone) -> float:
    """How strongly a zone is painted. Where no link turns, it is pale."""
    return 0.14 if zone is Zone.NON_GRASHOF else 0.42


def pattern(signs: Signs) -> str:
    """The signs of T1, T2 and T3 as text."""
    return " ".join("0+−"[sign] for sign in signs)


def is_parallelogram(ordering: str) -> bool:
    """Of lengths equal in pairs: whether opposite links are equal. Otherwise it is a kite."""
    return ranks(ordering)["a"] == ranks(ordering)["c"]


def edge_name(ordering: str) -> str:
    """The word for a four-bar whose lengths are equal in pairs in this way."""
    return _("parallelogram") if is_parallelogram(ordering) else _("kite")


def target(at: ArrayLike, drop: bool = False) -> list[Shape]:
    """The mark of the current four-bar."""
    return [Marker(at, symbol="ring", size=7.5), Marker(at, size=4, drop=drop)]


def describe(bar: FourBar) -> str:
    """A sentence on what these lengths can do: their zone, or their modes on a boundary.

    >>> describe(FourBar(120, 60, 110, 90))
    'Zone: crank-rocker, b turns.'
    """
    if bar.zone is Zone.IMPOSSIBLE:
        return _("No mechanism: the longest link must be shorter than the other three together.")
    if bar.zone is Zone.SPECIAL:
        return _("On a boundary: the links can fall into one line. Modes: {modes}.").format(
            modes=", ".join(_(mode) for mode in MODES if mode in bar.modes)
        )
    return _("Zone: {zone}.").format(zone=_(ZONE_NAMES[bar.zone]))


def key_panel(current: Zone | None = None, columns: int = 1) -> Panel:
    """Each zone's colour and name, with the current zone in bold."""
    entries = [(_(ZONE_NAMES[zone]), zone) for zone in COLOURS]
    entries += [(_("no mechanism"), Zone.IMPOSSIBLE), (_("impact mechanisms"), Zone.SPECIAL)]
    rows, width = max(KEY_ROWS, len(entries) - KEY_ROWS * (columns - 1)), 0.07
    shapes: list[Shape] = []
    for index, (name, zone) in enumerate(entries):
        column = min(index // KEY_ROWS, columns - 1)
        x, y = KEY_PITCH * column, KEY_ROWS * column - index
        here = zone is current and zone is not Zone.SPECIAL
        if zone is Zone.SPECIAL:
            shapes.append(Line([(x, y), (x + width, y)], colour=IMPACT_COLOUR, width=3))
        else:
            swatch = (CORNERS - (0, 0.5)) * (width, 0.76) + (x, y)
            colour, edge = COLOURS.get(zone, "paper"), "ink" if here else "faint"
            shapes.append(Polygon(swatch, colour=colour, opacity=opacity(zone), edge=edge))
        shapes.append(Label((x + width, y), name, side="e", size=12, bold=here))
    return Panel(shapes, xlim=(-0.02, columns), ylim=(0.5 - rows, 0.5))
