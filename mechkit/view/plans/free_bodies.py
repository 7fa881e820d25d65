"""A free body: some links alone, without their supports, under every force and couple."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...i18n import _
from ...linkage import Forces, Mechanism, Motion
from ...linkage.model import Vector
from ...linkage.notation import lowered
from ...linkage.plans import ForcePlan
from ...linkage.plans.free_bodies import Action, Balancing, actions_on, at_contacts
from ...linkage.plans.polygons import NEGLIGIBLE, require_index
from ..drawing import forces as force_symbols
from ..drawing.annotations import centre_mark, turn_arrow
from ..drawing.bodies import ASPECT, SIZES_HIGH, Bodies
from ..drawing.forces import Force, crowding
from ..drawing.schemes import scheme
from ..drawing.symbols import as_complex
from ..scene.axes import data_limits
from ..scene.marks import points_of
from ..scene.panels import Panel
from ..scene.shapes import Arrow, Line, Marker, Polygon, Readout, Shape, Text
from ..scene.text import number
from .polygons import STYLES, distinct, still, typeset

COLOURS = {"reaction": "red", "friction": "orange", "drive": "blue"}
LOAD_COLOUR = "green"
# In symbol sizes: a force's arrow, a couple's radius, and what each further couple there adds.
ARROW_LENGTH = 6.0
COUPLE_RADIUS = 2.4
COUPLE_SPACING = 1.2
# The margin at each side for a symbol, in symbol sizes. One with its value needs more.
LABEL_ROOM = 1.5
# The sides from which a couple's arrow picks the clearest, and the places on it that are tried.
SIDES = np.radians(np.arange(90, 450, 30))
ARC_PROBES = np.radians([-75, -40, 0, 40, 75])
# A force or a couple below this part of the largest is rounding.
NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Position:
    """One input of a motion, or all of them, in the form that a scheme is drawn from."""

    motion: Motion
    index: int | None

    def __post_init__(self) -> None:
        require_index(self.index, len(self.motion.inputs))

    @property
    def mechanism(self) -> Mechanism:
        """The mechanism that moves."""
        return self.motion.mechanism

    def pick(self, values: np.ndarray) -> np.ndarray:
        """The rows of these values that are drawn."""
        return values if self.index is None else values[[self.index]]

    def point(self, link: str, local: Vector) -> np.ndarray:
        """Where a point given in a link's axes is, in metres."""
        return self.pick(self.motion.point(link, local))

    def drawn(self, places: np.ndarray) -> np.ndarray:
        """Places in metres, in the mechanism's unit."""
        return self.pick(places) / self.mechanism.metres_per_unit


def free_body(
    forces: Forces,
    links: str | Iterable[str],
    index: int | None = None,
    *,
    balancing: Balancing = "moment",
    values: bool = True,
    title: str = "",
) -> Panel:
    """Any links of any mechanism alone, in equilibrium, at one position or moving through all.

    `forces` comes from `solve_forces`. Arrows show directions, and with `values` their labels
    give the sizes. A crank is held by a `balancing` "moment" or "force". A guide with contacts
    pushes with R′ and R″; any other, with a force and a couple. The panel is in the file's unit.

    >>> import mechkit as mk
    >>> from mechkit.chapters.your_mechanism import machine
    >>> forces = mk.solve_forces(mk.sweep(machine("shaper"), [1.0], speed=10))
    >>> free_body(forces, forces.motion.mechanism.driver.name, 0, title="The crank").title
    'The crank'
    """
    links = [links] if isinstance(links, str) else list(links)
    if not links:
        raise InputError(_("Name at least one link of the free body."))
    actions = at_contacts(forces, actions_on(forces, links, balancing))
    body = FreeBody(Position(forces.motion, index), links)
    return body.panel(actions, title, values=values)


def significant(actions: Sequence[Action], position: Position) -> list[Action]:
    """Without the forces and couples that are zero but for rounding."""
    sizes = [position.pick(action.size).max() for action in actions]
    noise = max(NOISE * max(sizes, default=0), NEGLIGIBLE)
    return [action for action, size in zip(actions, sizes) if size > noise]


class FreeBody:
    """The scheme of some links, on which forces and couples can be drawn."""

    def __init__(self, position: Position, links: Sequence[str]) -> None:
        self.position = position
        self.bodies = Bodies(position, only=links)
        # A bare guide reaches far beyond the points of its link, which set the usual size.
        self.outline = scheme(position, only=links)
        across, up = np.diff(data_limits(Panel(self.outline))).ravel()
        self.size = max(self.bodies.size, float(max(across / ASPECT, up)) / SIZES_HIGH)
        if self.size > self.bodies.size:
            self.outline = scheme(position, only=links, size=self.size)

    def panel(
        self,
        actions: Sequence[Action],
        title: str,
        colours: Mapping[str, str] | None = None,
        values: bool = False,
        under: Sequence[Shape] = (),
    ) -> Panel:
        """The links under these actions. `colours` are by symbol; `values` adds the sizes."""
        acting = significant(actions, self.position)
        colours = {a.symbol: COLOURS.get(a.kind, LOAD_COLOUR) for a in acting} | dict(colours or {})
        pushes = [
            Force(
                self.position.drawn(action.place),
                self.position.pick(action.value),
                self._label(action, values),
                colours[action.symbol],
            )
            for action in acting
            if not action.is_couple
        ]
        arrows = force_symbols.force_directions(pushes, ARROW_LENGTH * self.size, self.outline)
        centres: list[np.ndarray] = []
        for couple in (action for action in acting if action.is_couple):
            at = self.position.drawn(couple.place)
            if couple.kind == "load":  # it has no point of its own, and the middle is crowded
                corners = [self.bodies.middle(couple.link), *self.bodies.hulls[couple.link][-1:]]
                at = self.bodies.at(couple.link, np.mean(corners, axis=0))
            around = sum(np.abs(at - other).max() < self.size for other in centres)
            radius = (COUPLE_RADIUS + COUPLE_SPACING * around) * self.size
            towards = _clearest_side(at, radius, [*self.outline, *arrows])
            sense, label = self.position.pick(couple.value), self._label(couple, values)
            arrows += turn_arrow(at, sense, radius, label, colours[couple.symbol], towards=towards)
            centres.append(at)
        shapes = [
            *under,
            *self._axes(acting),
            *self.outline,
            *arrows,
            *self._unnamed_points(acting),
        ]
        (left, right), (bottom, top) = data_limits(Panel(shapes, equal=True))
        room = LABEL_ROOM * self.size * (4 if values else 1)
        xlim = left - room, right + room
        return Panel(shapes, title=title, equal=True, xlim=xlim, ylim=(bottom, top))

    def _label(self, action: Action, values: bool) -> Text:
        symbol = typeset(action.symbol)
        if not values:
            return symbol
        unit = _("N·m") if action.is_couple else _("N")
        sizes = self.position.pick(action.size)
        texts = [
            f"{symbol} = {number(size * (size > NOISE * sizes.max()))} {unit}" for size in sizes
        ]
        return texts[0] if len(texts) == 1 else Readout("{}", texts)

    def _axes(self, actions: Sequence[Action]) -> Iterator[Shape]:
        """The axis of a cylinder's barrel, up to the piston's origin, where their forces act."""
        slide = self.bodies.cylinder
        for action in actions:
            if slide and action.pair and (action.pair.name, action.link) == (slide.name, slide.on):
                start = self.bodies.at(slide.on, self.bodies.scale * np.array(slide.through))
                ends = np.stack([start, self.position.drawn(action.place)], axis=1)
                yield Line(ends, colour="grey", width=1, dash="dashdot")
                return

    def _unnamed_points(self, actions: Sequence[Action]) -> Iterator[Shape]:
        """Centres of mass, and other points that bear a force but have no letter."""
        links = self.position.mechanism.links
        for name, at in dict.fromkeys(
            (action.link, action.at) for action in actions if _has_own_point(action)
        ):
            if at in links[name].points.values():
                continue
            place = self.bodies.at(name, self.bodies.scale * np.array(at))
            if at == links[name].centre and links[name].mass:
                yield from centre_mark(place, "S" + lowered(str(self.bodies.numbers[name])))
            else:
                yield Marker(place, size=2.5)


def _has_own_point(action: Action) -> bool:
    """True for a load's force and for a crank's balancing force: they act away from any pair."""
    on_crank = action.kind == "drive" and action.reference is not None
    return not action.is_couple and (action.pair is None or on_crank)


def _clearest_side(at: np.ndarray, radius: float, shapes: Sequence[Shape]) -> np.ndarray:
    """For each frame, the one of `SIDES` on which an arc round a point crosses the fewest lines."""
    centre = as_complex(at)
    probes = centre + radius * np.exp(1j * (SIDES[:, None] + ARC_PROBES))[..., None]
    bars = []
    for shape in shapes:
        if isinstance(shape, Arrow | Line | Polygon):
            corners = as_complex(points_of(shape))
            corners = corners[:, :: -(-corners.shape[1] // 5)]  # an arc needs few of its points
            bars += [(start, end, 1.0) for start, end in zip(corners.T, corners.T[1:])]
    cost = crowding(probes, bars, 0.6 * radius).sum(axis=1)
    return np.asarray(SIDES[cost.argmin(axis=0)])


def force_directions(
    plan: ForcePlan, length: float, metres_per_unit: float, index: int | None = None
) -> list[Shape]:
    """A force plan's forces where they act, to lay over a scheme. All arrows are `length` long.

    It draws no couples. For links in equilibrium, use `free_body`.
    """
    rows = slice(None) if index is None else [index]
    pushes = [
        Force(
            still(plan.places[arrow.symbol][rows] / metres_per_unit),
            arrow.vector[rows],
            typeset(arrow.symbol),
            COLOURS.get(arrow.kind, STYLES[arrow.kind][0]),
        )
        for arrow in distinct(plan.arrows)
        if arrow.kind in ("load", "known", "reaction")
    ]
    return force_symbols.force_directions(pushes, length)
