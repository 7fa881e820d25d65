"""Everything that acts on the links apart from the pairs and the driver."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..model import FRAME, Coordinate, Load, Mechanism, Spring, Vector
from ..motion.results import Motion, layout_of, look_up, require_motion, xy
from ..positions.jet import Array
from .applied_timing import AT_REST, factor, outward_sense, sense, slide_of, stroke_sense


class Applied(NamedTuple):
    """A force (n, 2) in newtons, in the frame's axes, with a torque (n,) in N·m.

    It acts on `link` at the point `at`, which is in metres in that link's own axes.
    """

    link: str
    kind: Literal["weight", "inertia", "load"]
    at: Vector
    force: Array
    torque: Array


class Body(NamedTuple):
    """A mass (n,) at a point given in the link's axes, with its moment of inertia."""

    link: str
    at: Vector
    mass: Array
    inertia: float


def applied_loads(motion: Motion) -> list[Applied]:
    """The weights, the inertia forces and moments, and the working loads of the moving links.

    Each is an `Applied`, with a row for each input of the sweep. Springs count as working loads.
    At a dead centre or a step of a table, a load has the value of the stroke that is beginning.

    >>> import mechkit as mk
    >>> from mechkit.chapters.your_mechanism import machine
    >>> loads = applied_loads(mk.sweep(machine("slider_crank"), [1.0]))
    >>> [load.force.tolist() for load in loads if load.kind == "load"]
    [[[800.0, 0.0]]]
    """
    require_motion(motion)
    mech, no_torque = motion.mechanism, np.zeros(len(motion.inputs))
    applied = []
    for link, at, mass, inertia in moving_masses(motion):
        if mass.any() and any(mech.gravity):
            weight = np.outer(mass, mech.gravity)
            applied.append(Applied(link, "weight", at, weight, no_torque.copy()))
        force = -mass[:, None] * motion.point(link, at, 2)
        applied.append(Applied(link, "inertia", at, force, -inertia * motion.epsilon(link)))
    for load in mech.loads:
        applied += _working(motion, load)
    for spring in mech.springs:
        applied += _spring(motion, spring)
    return [each for each in applied if each.link != FRAME]


def moving_masses(motion: Motion) -> Iterator[Body]:
    """The links' own masses, with the motor's rotor on the input link, and the carried ones."""
    mech = motion.mechanism
    for name, link in mech.links.items():
        inertia = link.inertia
        if mech.driver == Coordinate("link", name):
            inertia += rotor_inertia(mech)
        if name != FRAME and (link.mass or inertia):
            yield Body(name, link.centre, np.full(len(motion.inputs), float(link.mass)), inertia)
    for load in mech.loads:
        if load.mass:
            yield Body(load.link, _place(mech, load), load.mass * factor(motion, load), 0.0)


def gear_ratio(mech: Mechanism) -> float:
    """The motor's speed over the crank's: as given, or else from the two speeds."""
    motor, settings = mech.motor, mech.project
    if motor and motor.ratio:
        return abs(motor.ratio)
    crank_rpm = settings.rpm or (settings.omega or 0.0) * 30 / np.pi
    if not (motor and motor.rpm and crank_rpm):
        raise InputError(
            _(
                "The gear ratio is not known. Give ratio under [motor], or give rpm under both "
                "[motor] and [project]."
            )
        )
    return abs(motor.rpm / crank_rpm)


def rotor_inertia(mech: Mechanism) -> float:
    """The motor's rotor reduced to the crank, in kg·m²."""
    return mech.motor.inertia * gear_ratio(mech) ** 2 if mech.motor and mech.motor.inertia else 0.0


def direction(rate: Array, scale: float, motion: Motion) -> Array:
    """Which way something of this scale moves: +1, −1, or 0 at rest."""
    moving = abs(rate) * layout_of(motion).span > AT_REST * scale * abs(motion.speed)
    return np.sign(rate) * moving


def piston_force(load: Load) -> float:
    """The size of the gas force in newtons, before any table scales it."""
    return load.pressure * np.pi * load.bore**2 / 4


def _place(mech: Mechanism, load: Load) -> Vector:
    points = look_up(load.link, mech.links, _("There is no link {name}.")).points
    return look_up(load.point, points, _("There is no point {name}.")) if load.point else (0.0, 0.0)


def _working(motion: Motion, load: Load) -> Iterator[Applied]:
    """The load on its link and, for a push along a slide, the opposite on the other link."""
    at = _place(motion.mechanism, load)
    acting = (*load.force, load.torque, load.resisting_force, load.resisting_torque)
    if load.mass and not any((*acting, load.push, load.pressure)):
        return
    scale = factor(motion, load)
    force, torque = np.outer(scale, load.force), scale * load.torque
    if load.resisting_force:
        way = sense(motion, lambda m: m.point(load.link, at, 1) @ (1, 1j), layout_of(motion).size)
        force -= xy(load.resisting_force * scale * way)
    if load.resisting_torque:
        turning = stroke_sense(motion, Coordinate("link", load.link))
        torque = torque - load.resisting_torque * scale * turning
    if not (load.push or load.pressure):
        yield Applied(load.link, "load", at, force, torque)
        return

    slide = slide_of(motion.mechanism, load)
    size = load.push + (piston_force(load) * outward_sense(motion, load) if load.pressure else 0)
    push = xy(size * scale * np.exp(1j * motion.angle(slide.link)))
    # The opposite force has the same line of action, which may pass beside the guide's line.
    if load.link == slide.link:
        yield Applied(slide.link, "load", at, force + push, torque)
        yield Applied(slide.on, "load", slide.through, -push, size * scale * at[1])
    else:
        at = at if load.point else slide.through
        beside = ((complex(*at) - complex(*slide.through)) * np.exp(-1j * slide.angle)).imag
        yield Applied(slide.on, "load", at, force - push, torque)
        yield Applied(slide.link, "load", (0.0, 0.0), push, -size * scale * beside)


def _spring(motion: Motion, spring: Spring) -> Iterator[Applied]:
    first, second = (motion.position(point) for point in spring.between)
    length = np.hypot(*(second - first).T)
    tension = spring.stiffness * (length - spring.free_length)
    pull = (second - first) * (tension / np.where(length > 0, length, np.inf))[:, None]
    links = motion.mechanism.links
    for point, force in zip(spring.between, (pull, -pull)):
        # On a pin, the frame holds the spring if it can, and else the first of the pin's links.
        link = next(name for name in (FRAME, *links) if point in links[name].points)
        yield Applied(link, "load", links[link].points[point], force, np.zeros(len(length)))
