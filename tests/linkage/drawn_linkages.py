"""Scissor lifts, large groups and linkages with passive constraints, drawn in one pose."""

import random
from dataclasses import replace

import numpy as np
from random_linkages import Builder, pair_of

from mechkit.linkage import Coordinate, Link, Load, Mechanism, Sketch, Slide


def drawn(links, spots, slides=(), driver="crank", sketched=None):
    """`links` names each link's points, and `spots` places them, as complex numbers.

    A slide is (name, sliding link, guide's link, angle). A link's origin is its first point, and
    its x axis runs along its slide, or else to its second point. The driver starts as drawn.
    """
    links = {name: points.split() for name, points in links.items()}
    along = {link: angle for _name, link, _on, angle in slides}
    axes = {"frame": (0j, 0.0)}
    for name, points in list(links.items())[1:]:
        first = spots[points[0]]
        axes[name] = first, along.get(name, np.angle(spots[points[:2][-1]] - first))

    def local(link, z):
        return pair_of((z - axes[link][0]) * np.exp(-1j * axes[link][1]) + 0j)

    bodies = {
        name: Link(name, {p: local(name, spots[p]) for p in points}, 2.0, (0.1, 0.05), 0.3)
        for name, points in links.items()
    }
    guides = {
        name: Slide(name, link, on, local(on, axes[link][0]), angle - axes[on][1])
        for name, link, on, angle in slides
    }
    coordinate = Coordinate("slide" if driver in guides else "link", driver)
    start = 0.0 if driver in guides else float(axes[driver][1])
    shown = spots if sketched is None else sketched
    used = {point for points in links.values() for point in points}
    sketch = Sketch(start, {name: pair_of(spots[name] + 0j) for name in shown if name in used})
    loads = (Load(list(links)[-1], 3.0),)
    return Mechanism("drawn", bodies, coordinate, sketch, guides, loads, {}, (0, -9.81))


def shuffled(mech, seed):
    """The same mechanism with its file in another order."""
    order = random.Random(seed)
    links, slides = (order.sample(list(x.items()), len(x)) for x in (mech.links, mech.slides))
    return replace(mech, links=dict(links), slides=dict(slides))


def with_point(mech, link, point, shift):
    """The mechanism with one point of one link moved along that link's x axis."""
    x, y = mech.links[link].points[point]
    points = {**mech.links[link].points, point: (x + shift, y)}
    return replace(mech, links={**mech.links, link: replace(mech.links[link], points=points)})


def scissor_spots(stages, angle, foot, head, top):
    """The points of a lift whose arms are 1 long. `foot` and `head` are in their arms' axes."""
    rising, spots = np.exp(1j * angle), {}
    for stage in range(stages + 1):
        spots[f"L{stage}"] = 1j * stage * rising.imag
        spots[f"R{stage}"] = spots[f"L{stage}"] + rising.real
        spots[f"M{stage}"] = spots[f"L{stage}"] + rising / 2
    spots["Z"] = foot * rising
    spots["V"] = spots[f"L{top}"] + head * rising if top else spots["R0"] - head / rising
    return spots


def scissor_lift(stages, angle=0.6, foot=0.25, head=0.8, top=1, sketched=None):
    """The cylinder ZV joins the lowest rising arm to that of stage `top`, or to its own partner."""
    spots = scissor_spots(stages, angle, foot, head, top)
    links = {"frame": "L0", "foot": "R0", "deck": f"L{stages}", "roller": f"R{stages}"}
    for stage in range(stages):
        links[f"up{stage}"] = f"L{stage} R{stage + 1} M{stage}"
        links[f"down{stage}"] = f"R{stage} L{stage + 1} M{stage}"
    links["up0"] += " Z"
    links[f"up{top}" if top else "down0"] += " V"
    links |= {"barrel": "Z", "piston": "V"}
    slides = [
        ("floor", "foot", "frame", 0.0),
        ("rail", "roller", "deck", 0.0),
        ("cylinder", "piston", "barrel", float(np.angle(spots["V"] - spots["Z"]))),
    ]
    return drawn(links, spots, slides, "cylinder", sketched)


# Groups of six and eight links, as pairs of links; 0 stands for a link that is placed already.
LARGE_SHAPES = [
    "01 13 02 23 34 45 05 46 06",
    "01 12 23 34 45 51 36 06 04",
    "01 12 23 34 45 56 61 03 05",
    "01 12 23 34 41 25 05 46 06",
    "01 13 02 23 34 45 05 46 67 07 68 08",
]


def large_group(seed, driver, shape, slides):
    """A driver and one group of this shape, with so many of its pairs made slides."""
    builder = Builder(seed)
    mech = builder.mechanism(driver, [])
    pairs = shape.split()
    new = [None] + [builder.link() for _ in range(len(pairs) * 2 // 3)]
    held = iter(["link1", *["frame"] * len(pairs)])
    sliding = builder.random.sample(range(len(pairs)), slides)
    for number, pair in enumerate(pairs):
        ends = [new[int(link)] or next(held) for link in pair]
        builder.join("P" if number in sliding else "R", *ends)
    links = {name: Link(name, at, 2.0, (0.1, 0.05), 0.3) for name, at in builder.points.items()}
    sketch = Sketch(mech.sketch.input, builder.sketch)
    return replace(mech, links=links, slides=builder.slides, sketch=sketch)


def locomotive(cranks=3, angle=1.0, rise=0.0, **options):
    """One rod over equal cranks. `rise` lifts the third crank out of the line of the others."""
    spots, links = {}, {"frame": " ".join(f"O{k}" for k in range(cranks))}
    for k in range(cranks):
        spots[f"O{k}"] = 2.0 * k + 1j * rise * (k == 2)
        spots[f"A{k}"] = spots[f"O{k}"] + 0.5 * np.exp(1j * angle)
        links[f"crank{k}" if k else "crank"] = f"O{k} A{k}"
    links["rod"] = " ".join(f"A{k}" for k in range(cranks))
    return drawn(links, spots, **options)


def passive_linkages():
    """Each with the number of its passive constraints."""
    up = np.exp(1j)
    four_bar = {"O": 0j, "A": 0.5 * up, "B": 2 + 1.5j, "D": 2.2 + 0j}
    ellipse = {"O": 0j, "C": up, "A": 2 * up.real + 0j, "B": 2j * up.imag, "E": 4 + 1j, "F": 3 - 2j}
    ruler = {"frame": "O", "crank": "O C", "bar": "A C B", "sa": "A", "sb": "B"}
    guides = [("gx", "sa", "frame", 0.0), ("gy", "sb", "frame", np.pi / 2)]
    ram = {"O": 0j, "A": 0.5 * up, "B": 2 + 0j, "K": 3 + 1j}
    slider_crank = {"frame": "O", "crank": "O A", "rod": "A B", "ram": "B K"}
    rails = [("near", "ram", "frame", 0.0), ("far", "ram", "frame", 0.0)]
    table = {"O": -3 + 1j, "A": -3 + 1j + 0.2 * up, "K": 1 + 1.2j}
    for k, foot in enumerate((0j, 2 + 0j, 1 - 0.5j)):
        table |= {f"O{k}": foot, f"A{k}": foot + 1j}
    legs = {"frame": "O O0 O1 O2", "crank": "O A"} | {f"leg{k}": f"O{k} A{k}" for k in range(3)}
    double = {"O": 0j, "D": 2 + 0j, "A": up, "B": 2 + up, "E": 0.4 * up, "F": 2 + 0.4 * up}
    triad = {"O": 0j, "A": 0.2 * up, "B": 2 + 1j, "C": 3 + 1j, "D": 2.5 + 2j, "E": 3.5, "F": 1 + 3j}
    # Peaucellier's cell draws a straight line, so a block on that line changes nothing.
    near = 1 + np.exp(0.4j)
    far = near * 8 / abs(near) ** 2
    across = 1j * near / abs(near) * np.sqrt(16 - abs(near + far) ** 2 / 4)
    cell = {"O": 0j, "Q": 1 + 0j, "A": near, "P": far}
    cell |= {"B": (near + far) / 2 + across, "C": (near + far) / 2 - across}
    rods = {name: " ".join(name) for name in ("OB", "OC", "AB", "AC", "BP", "CP")}
    lift, far_side = scissor_lift(2), {}
    for name in ("up0", "up1", "down0", "down1"):
        points = lift.links[name].points.items()
        own = {point.replace("M", "N"): at for point, at in points if point not in "ZV"}
        far_side[f"far {name}"] = Link(f"far {name}", own)
    return {
        "ellipsograph": (drawn(ruler, ellipse, guides), 1),
        "ellipsograph and a dyad": (
            drawn(
                ruler | {"frame": "O F", "link": "B E", "lever": "F E"},
                ellipse | {"E": 4 + 3j},
                guides,
            ),
            1,
        ),
        "locomotive": (locomotive(), 1),
        "locomotive drawn flat": (locomotive(angle=0.0), 1),
        "locomotive with no sketch": (locomotive(sketched=()), 1),
        "five cranks": (locomotive(5), 3),
        "cranks out of line": (locomotive(rise=1.0), 1),
        "double parallelogram": (
            drawn(
                {"frame": "O D", "crank": "O A E", "rod": "A B", "other": "D B F", "tie": "E F"},
                double,
            ),
            1,
        ),
        "repeated rod": (
            drawn(
                {"frame": "O D", "crank": "O A", "rod": "A B", "twin": "A B", "rocker": "D B"},
                four_bar,
            ),
            1,
        ),
        "repeated rod in a triad": (
            drawn(
                {"frame": "O E F", "crank": "O A", "rod": "A B", "leg": "E C", "twin": "E C"}
                | {"plate": "B C D", "stay": "F D"},
                triad,
            ),
            1,
        ),
        "rod of two riveted plates": (
            drawn(
                {"frame": "O D", "crank": "O A", "one": "A U V", "two": "B U V", "rocker": "D B"},
                four_bar | {"U": 1 + 1j, "V": 1.5 + 0.8j},
            ),
            1,
        ),
        "ram in two guides": (drawn(slider_crank, ram, rails), 2),
        "driving ram in two guides": (drawn(slider_crank, ram, rails, "far"), 2),
        "ram with a second block": (
            drawn(slider_crank | {"block": "K"}, ram, [rails[0], ("far", "block", "frame", 0.0)]),
            1,
        ),
        "ram in a guide and a swivel": (
            drawn(
                slider_crank | {"frame": "O H", "sleeve": "H"},
                ram | {"H": 5 + 0j},
                [rails[0], ("far", "sleeve", "ram", 0.0)],
            ),
            1,
        ),
        "lift with two sides": (replace(lift, links={**lift.links, **far_side}), 8),
        "table on three legs": (drawn(legs | {"rod": "A K", "table": "A0 A1 A2 K"}, table), 1),
        "table driven by a cylinder": (
            drawn(
                {name: pins for name, pins in legs.items() if name != "crank"}
                | {"table": "A0 A1 A2 K", "barrel": "O", "piston": "K"},
                table,
                [("cylinder", "piston", "barrel", float(np.angle(table["K"] - table["O"])))],
                "cylinder",
            ),
            1,
        ),
        "straight line with a block": (
            drawn(
                {"frame": "O Q", "crank": "Q A", **rods, "block": "P"},
                cell,
                [("line", "block", "frame", np.pi / 2)],
            ),
            1,
        ),
    }
