"""Exercises on mobility, Assur groups and redundant constraints."""

import math
from functools import cache
from typing import Any

from ...exercise import AnyOrder, Data, Design, Draw, InOrder, Number, Slip, Task, Word
from ...i18n import N_, _
from ...linkage import decompose
from ...mobility import PAIR_KINDS, Scheme, analyse, self_aligning, strains
from .groups import DYADS, INPUTS, MACHINES, machine, machine_picture
from .mill import slider_crank, two_rods

_COUNT = Number(within=0)
# A dyad may be read from either end.
_DYAD = Word(*DYADS, also={N_("PRR"): "RRP", N_("PPR"): "RPP"})
_PINS = ("A", "C", "H", "F")
_PIN_KINDS = {PAIR_KINDS[k]: k for k in ("revolute", "cylindrical", "ball", "ball-in-cylinder")}
_GUIDE_KINDS = {PAIR_KINDS[k]: k for k in ("prismatic", "pin-in-slot")}
_STEEL_MODULUS = 210e3  # N/mm²


def _chain(draw: Draw) -> dict[str, int] | None:
    data = {
        "links": draw.integer(6, 12),
        "pins": draw.integer(3, 12),
        "triple": draw.integer(1, 2),
        "slides": draw.integer(1, 3),
        "cams": draw.integer(0, 2),
    }
    return data if _chebyshev(Data(**data))[2] in (1, 2) else None


def _chebyshev(d: Data, fixed: int = 1, pairs_in_triple: int = 2) -> tuple[int, int, int]:
    n, p1 = d.links - fixed, d.pins + pairs_in_triple * d.triple + d.slides
    return n, p1, 3 * n - 2 * p1 - d.cams


def _key(names: dict[str, str], label: str) -> str:
    return next(key for key, name in names.items() if name == label)


def _two_dyads(draw: Draw) -> dict[str, str]:
    # With any other input there is a triad, or two dyads that attach in either order.
    name = draw.choice(("conveyor", "shaper", "slotter", "feeder", "pusher", "valve"))
    link = draw.choice(("rocker" if name == "valve" else "crank", "slider"))
    return {"machine": MACHINES[name], "input": INPUTS[link]}


def _dyad_kinds(d: Data) -> list[str]:
    mechanism = machine(_key(MACHINES, d.machine), _key(INPUTS, d.input))
    return [group.kind for group in decompose(mechanism).groups]


@cache
def _drive(freedoms: tuple[int, ...]) -> Scheme:
    """The two-rod drive with so many freedoms at A, C, H, F and G."""
    *pins, guide = freedoms
    kinds = {name: _PIN_KINDS[size] for name, size in zip(_PINS, pins)}
    return two_rods().with_kinds(**kinds, G=_GUIDE_KINDS[guide])


def _refitted(draw: Draw) -> dict[str, int]:
    sizes = {name: draw.integer(1, 3) for name in _PINS} | {"G": draw.integer(1, 2)}
    return sizes | {"W": analyse(_drive(tuple(sizes.values()))).mobility}


def _ozol(d: Data, mobility: int) -> tuple[int, int, int]:
    f = 1 + d.A + d.C + d.H + d.F + d.G
    return 2, f, mobility + 6 * 2 - f


def _pair_names(pairs: str) -> dict[str, str]:
    return {pair: f"$f_{pair}$" for pair in pairs}


_STRAINS = (
    N_("along x"),
    N_("along y"),
    N_("along z"),
    N_("about x"),
    N_("about y"),
    N_("about z"),
)


def _turned_axes(draw: Draw) -> dict[str, Any]:
    pins, guide, _third = draw.shuffled("xyz")
    sizes = draw.choice(
        [(1, 1, 2, 1), (1, 3, 1, 1), (1, 1, 3, 1), (1, 1, 1, 2), (2, 1, 1, 2), (1, 2, 1, 2)]
    )
    return {"pins": pins, "guide": guide, **dict(zip("OACG", sizes))}


def _strain_words(d: Data) -> list[str]:
    (third,) = set("xyz") - {d.pins, d.guide}
    renamed = {"x": d.pins, "y": d.guide, "z": third}
    changed = {name: _PIN_KINDS[size] for name in "OACG" if (size := getattr(d, name)) > 1}
    found = strains(slider_crank().with_kinds(**changed))
    return [f"{'about' if s.move == 'turn' else 'along'} {renamed[s.axis]}" for s in found]


def _rods(draw: Draw) -> dict[str, float]:
    return {
        "length": draw.steps(1000, 3000, 100),
        "diameter": draw.steps(60, 140, 10),
        "error": draw.integer(2, 9) / 10,
    }


def _rod_force(d: Data) -> float:
    return _STEEL_MODULUS * math.pi * d.diameter**2 / 4 * d.error / (2 * d.length) / 1000


@cache
def _designs() -> list[tuple[int, ...]]:
    allowed = dict.fromkeys(_PINS, (*_PIN_KINDS.values(),)) | {"G": (*_GUIDE_KINDS.values(),)}
    found = [each for each in self_aligning(two_rods(), allowed) if analyse(each).mobility == 1]
    return sorted(tuple(PAIR_KINDS[each.kinds[name]] for name in allowed) for each in found)


def _stock(draw: Draw) -> dict[str, Any] | None:
    data = {
        "first": draw.choice(_PINS[:2]),
        "first_size": draw.integer(1, 4),
        "second": draw.choice(_PINS[2:]),
        "second_size": draw.integer(1, 4),
    }
    return data if _a_design(Data(**data)) else None


def _uses_stock(d: Data, sizes: tuple[int, ...]) -> bool:
    chosen = dict(zip(_PINS, sizes))
    return (chosen[d.first], chosen[d.second]) == (d.first_size, d.second_size)


def _a_design(d: Data) -> tuple[int, ...] | None:
    return next((sizes for sizes in _designs() if _uses_stock(d, sizes)), None)


def _judge(d: Data, sizes: tuple[int, ...]) -> str | None:
    if any(size not in _PIN_KINDS for size in sizes[:-1]) or sizes[-1] not in _GUIDE_KINDS:
        return _("Give 1, 2, 3 or 4 for each pin, and 1 or 2 for the guide.")
    if not _uses_stock(d, sizes):
        return _("Keep the two pairs that the task prescribes.")
    result = analyse(_drive(tuple(sizes)))
    if (result.mobility, result.redundant) == (1, 0):
        return None
    return _("Your scheme has W = {W} and q = {q}. It needs W = 1 and q = 0.").format(
        W=result.mobility, q=result.redundant
    )


TASKS = (
    Task(
        id="structure.chebyshev",
        title=N_("Mobility of a plane mechanism"),
        statement=N_(
            "A plane mechanism has these parts. Links, the frame included: {links}. "
            "Pins that join two links: {pins}. Pins that join three links: {triple}. "
            "Prismatic pairs: {slides}. Contacts of a cam with its follower: {cams}. "
            "Find $n$, $p_1$ (often written $p_5$) and $W$."
        ),
        data=_chain,
        solve=_chebyshev,
        answer=InOrder(_COUNT, _COUNT, _COUNT, names=("n", "p₁", "W")),
        data_names={
            "links": N_("links with the frame"),
            "pins": N_("pins of two links"),
            "triple": N_("pins of three links"),
            "slides": N_("prismatic pairs"),
            "cams": N_("cam contacts"),
        },
        slips=(
            Slip(N_("The frame is not a moving link."), lambda d: _chebyshev(d, fixed=0)),
            Slip(
                N_("A pin that joins three links counts as two pairs."),
                lambda d: _chebyshev(d, pairs_in_triple=1),
            ),
        ),
        hints=(
            N_("A pin that joins three links counts as two pairs."),
            N_(
                "Pins and prismatic pairs make up $p_1$ (by class, $p_5$). In the plane a cam "
                "contact is a $p_2$ (by class, $p_4$)."
            ),
        ),
    ),
    Task(
        id="structure.dyads",
        title=N_("Assur groups"),
        statement=N_(
            "{machine}: the input link is the {input}. The crank is $AB$, and the rocker is the "
            "other link pinned to the frame. Name the kinds of the two dyads, in the order in "
            "which they are attached."
        ),
        data=_two_dyads,
        solve=_dyad_kinds,
        answer=InOrder(_DYAD, _DYAD, names=(N_("first dyad"), N_("second dyad"))),
        data_names={"machine": N_("machine"), "input": N_("input link")},
        slips=(
            Slip(
                N_("Start with the dyad that is attached to the input link."),
                lambda d: _dyad_kinds(d)[::-1],
            ),
        ),
        hints=(
            N_(
                "Hold the frame and the input link still. Find two links that are joined to each "
                "other, each of them also joined to something that you hold."
            ),
            N_("Read the pairs in the order outer, inner, outer. Either end may come first."),
        ),
        picture=lambda d: machine_picture(_key(MACHINES, d.machine), numbers=False),
    ),
    Task(
        id="structure.redundant",
        title=N_("Counting redundant constraints"),
        statement=N_(
            "The two-rod drive keeps its revolute bearing $O$. Its other pairs have these "
            "numbers of freedoms: {A} at $A$, {C} at $C$, {H} at $H$, {F} at $F$ and {G} at $G$. "
            "Local freedoms included, it has $W$ = {W}. Find $k$, $f$ and $q$."
        ),
        data=_refitted,
        solve=lambda d: _ozol(d, d.W),
        answer=InOrder(_COUNT, _COUNT, _COUNT, names=("k", "f", "q")),
        data_names=_pair_names("ACHFG"),
        slips=(Slip(N_("The local freedoms count in W too."), lambda d: _ozol(d, 1)),),
        hints=(
            N_("There are four moving links and six pairs. Do not forget $O$ in $f$."),
            N_("Use Ozol's formula, and check by Malyshev's."),
        ),
    ),
    Task(
        id="structure.strains",
        title=N_("Strains from the mobility table"),
        statement=N_(
            "The pin axes of a slider-crank lie along ${pins}$, and its slider moves along "
            "${guide}$. Its bearing is $O$, its crank pin $A$ and its slider's pin $C$. Its "
            "pairs have these numbers of freedoms: {O} at $O$, {A} at $A$, {C} at $C$ and {G} at "
            "$G$. Here 1 is a revolute pair (prismatic at the guide $G$), 2 a cylindrical pair "
            "and 3 a ball. Fill in the mobility table and list the strains."
        ),
        data=_turned_axes,
        solve=_strain_words,
        answer=AnyOrder(Word(*_STRAINS)),
        data_names={"pins": N_("pin axes"), "guide": N_("guide axis"), **_pair_names("OACG")},
        hints=(
            N_("Fill the three turns first. Only a turn that is left over may stand in."),
            N_("A spare turn stands in for a slide across its own axis, never along it."),
        ),
    ),
    Task(
        id="structure.rod_force",
        title=N_("The price of a misfit"),
        statement=N_(
            "The two rods of a drive are round steel bars ($E$ = 210 GPa) of length "
            "$l$ = {length} mm and diameter $d$ = {diameter} mm. One was made too long by "
            "$\\Delta$ = {error} mm. The shaft, the stand "
            "and the guide do not yield, and the pairs have no clearance. Find the size of the "
            "force $F$ in each rod after assembly."
        ),
        data=_rods,
        solve=_rod_force,
        answer=Number(N_("kN"), name="F"),
        slips=(
            Slip(N_("Both rods yield, so each takes half the error."), lambda d: 2 * _rod_force(d)),
        ),
        hints=(
            N_("One rod is compressed and the other stretched, by forces of the same size."),
            N_(
                "By Hooke's law each rod changes its length by $Fl/(ES)$, where $S$ is the area "
                "of its section. The two changes add up to $\\Delta$."
            ),
        ),
    ),
    Task(
        id="structure.design",
        title=N_("Design a self-aligning drive"),
        statement=N_(
            "Choose the pairs of the two-rod drive so that $q = 0$ and $W = 1$. The bearing $O$ "
            "stays revolute. Give the number of freedoms of each other pair. For a pin, 1 "
            "is revolute, 2 cylindrical, 3 a ball and 4 a ball in a cylinder. For the guide, 1 "
            "is prismatic and 2 a pin in a slot. Two pairs are prescribed: {first_size} at "
            "${first}$ and {second_size} at ${second}$."
        ),
        data=_stock,
        solve=_a_design,
        answer=Design(InOrder(*[_COUNT] * 5, names=(*_PINS, "G")), _judge),
        data_names={
            "first": N_("freedoms at ${first}$: {first_size}"),
            "second": N_("freedoms at ${second}$: {second_size}"),
            "first_size": "",
            "second_size": "",
        },
        hints=(
            N_("Ozol's formula says how many freedoms the six pairs must have in all."),
            N_("Each rod needs three more than it has as built. What takes up their lengths?"),
        ),
    ),
)
