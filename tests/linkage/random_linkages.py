"""Random linkages, built around a pose that is known to close, and checks that need no solver."""

import random
from dataclasses import replace

import numpy as np
from hypothesis import reject

from mechkit.linkage import Coordinate, Friction, Link, Load, Mechanism, Sketch, Slide

DYADS = ["RRR", "RRP", "RPR", "PRP", "RPP"]


def pair_of(z):
    return float(z.real), float(z.imag)


class Builder:
    """Each link gets random axes; pairs are put where the links are, so the pose closes."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.axes = {"frame": (0j, 0.0)}
        self.points = {"frame": {}}
        self.slides = {}
        self.sketch = {}

    def spot(self):
        return complex(self.random.uniform(-1, 1), self.random.uniform(-1, 1))

    def angle(self):
        return self.random.uniform(-3, 3)

    def give_up(self):
        reject()

    def link(self):
        name = f"link{len(self.axes)}"
        self.axes[name] = self.spot(), self.angle()
        self.points[name] = {}
        self.mark([name], self.spot())
        return name

    def local(self, link, z):
        origin, angle = self.axes[link]
        return pair_of((z - origin) * np.exp(-1j * angle))

    def mark(self, links, z):
        name = f"P{len(self.sketch)}"
        self.sketch[name] = pair_of(z)
        for link in links:
            self.points[link][name] = self.local(link, z)

    def join(self, kind, one, two, travel=0.5):
        if kind == "R":
            return self.mark([one, two], self.spot())
        sliding = {slide.link for slide in self.slides.values()}
        link, on = sorted([one, two], key=lambda x: (x in sliding, self.random.random()))
        if link in sliding:
            self.give_up()  # its two guides would be parallel
        origin, angle = self.axes[link]
        through = self.local(on, origin - travel * np.exp(1j * angle))
        name = f"slide{len(self.slides)}"
        self.slides[name] = Slide(name, link, on, through, angle - self.axes[on][1])
        return name

    def group(self, kinds, cylinder):
        """Three kinds make a dyad; "III" or "IV" and six kinds make a group of four links."""
        known = list(self.axes)
        held = [known[-1], *(self.random.choice(known[:-1] or known) for _ in range(2))]
        shape, _, kinds = kinds.rpartition(" ")
        a, b = self.link(), self.link()
        joints = [(held[0], a), (a, b), (b, held[1])]
        if shape:
            c, d = self.link(), self.link()
            joints = {
                "III": [(held[0], a), (a, d), (held[1], b), (b, d), (held[2], c), (c, d)],
                "IV": [(held[0], a), (held[1], d), (a, b), (b, d), (a, c), (c, d)],
            }[shape]
        if cylinder:
            barrel, piston = self.random.choice(list(self.axes)[1:]), self.link()
            self.driver = Coordinate("slide", self.join("P", barrel, piston))
            last = max(i for i, joint in enumerate(joints) if barrel in joint)
            joints[last] = tuple(piston if x == barrel else x for x in joints[last])
        for kind, joint in zip(kinds, joints):
            self.join(kind, *joint)

    def mechanism(self, driver, groups):
        start = 0.5
        if driver != "cylinder":
            first = self.link()
            slide = self.join("R" if driver == "crank" else "P", "frame", first)
            self.driver = Coordinate("slide", slide) if slide else Coordinate("link", first)
            start = 0.5 if slide else self.axes[first][1]
        for i, kinds in enumerate(groups):
            self.group(kinds, cylinder=driver == "cylinder" and i == 0)
        uniform = self.random.uniform
        links = {
            name: Link(name, points, uniform(1, 5), pair_of(self.spot()), uniform(0, 1))
            for name, points in self.points.items()
        }
        last = list(links)[-1]
        loads = (
            Load(last, uniform(-9, 9)),
            Load(last, 0, next(iter(self.points[last])), (30, -50)),
        )
        sketch = Sketch(start, self.sketch)
        return Mechanism("random", links, self.driver, sketch, self.slides, loads, {}, (0, -9.81))


class Unbuildable(Exception):
    pass


class GridBuilder(Builder):
    """Draws on squared paper, so that pins line up and lengths tie as in students' files."""

    def spot(self):
        return complex(*(self.random.choice([-2, -1, 0, 0, 1, 2, 3]) for _ in "xy")) / 4

    def angle(self):
        return self.random.choice([0, 0, 0, 1, 2, 2, 4]) * np.pi / 4

    def give_up(self):
        raise Unbuildable


def random_linkage(seed, driver, groups):
    return Builder(seed).mechanism(driver, groups)


def with_friction(mech, mu):
    return replace(mech, friction=dict.fromkeys([*mech.pins, *mech.slides], Friction(mu, 0.05)))


def closure_error(mech, placed):
    """The widest gap in any pair, from link origins and angles alone. Takes a Pose or a Motion."""

    def world(link, local):
        return placed.point(link, (0, 0)) @ [1, 1j] + np.exp(1j * placed.angle(link)) * complex(
            *local
        )

    gaps = []
    for pin, (first, *others) in mech.pins.items():
        centre = world(first, mech.links[first].points[pin])
        gaps += [world(link, mech.links[link].points[pin]) - centre for link in others]
    for slide in mech.slides.values():
        along = np.exp(1j * (placed.angle(slide.on) + slide.angle))
        gaps.append(np.exp(1j * placed.angle(slide.link)) - along)
        gaps.append(((world(slide.link, (0, 0)) - world(slide.on, slide.through)) / along).imag)
    return max(np.abs(gap).max() for gap in gaps)


class AllCoordinates:
    """A second solver: Newton's method on x, y and the angle of every link at once."""

    def __init__(self, mech):
        self.mech = mech
        self.moving = [link for link in mech.links if link != "frame"]

    def coordinates(self, placed):
        rows = [[*placed.point(link, (0, 0)).T, placed.angle(link)] for link in self.moving]
        return np.reshape(rows, (3 * len(rows), -1))

    def residuals(self, x, q):
        mech = self.mech
        origin = {link: x[3 * i] + 1j * x[3 * i + 1] for i, link in enumerate(self.moving)}
        turn = {link: np.exp(1j * x[3 * i + 2]) for i, link in enumerate(self.moving)}
        origin["frame"], turn["frame"] = 0, 1
        rows = []
        for pin, links in mech.pins.items():
            first, *others = (
                origin[k] + turn[k] * complex(*mech.links[k].points[pin]) for k in links
            )
            rows += [part for z in others for part in ((z - first).real, (z - first).imag)]
        for slide in mech.slides.values():
            along = turn[slide.on] * np.exp(1j * slide.angle)
            offset = (
                origin[slide.link] - origin[slide.on] - turn[slide.on] * complex(*slide.through)
            ) / along
            rows += [offset.imag, np.angle(turn[slide.link] / along)]
            if mech.driver == Coordinate("slide", slide.name):
                rows.append(offset.real - q)
        if mech.driver.kind == "link":
            rows.append(np.angle(turn[mech.driver.name] * np.exp(-1j * q)))
        return np.array(rows)

    def jacobian(self, x, q):
        steps = 1e-6 * np.eye(len(x))[:, :, None]
        ahead, back = (self.residuals(x[:, None] + sign * steps, q) for sign in (1, -1))
        return np.moveaxis((ahead - back) / 2e-6, -1, 0)

    def solve(self, x, q, steps):
        for _ in range(steps):
            matrix = self.jacobian(x, q) + 1e-13 * np.eye(len(x))
            change = np.linalg.solve(matrix, self.residuals(x, q).T[..., None])[..., 0].T
            x = x - change / np.maximum(1, np.abs(change[2::3]).max(axis=0))
        return x, np.abs(self.residuals(x, q)).max(axis=0)


def apart(x, y):
    """The distance between columns of coordinates, with whole turns of an angle ignored."""
    gap = np.array(x - y)
    gap[2::3] = np.angle(np.exp(1j * gap[2::3]))
    return np.abs(gap).max(axis=0)
