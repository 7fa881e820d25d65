"""How well each Assur group passes a force on: its pressure angle.

The pressure angle θ lies between the force on a driven link and the way that the point of that
force can move, with no friction, weight or inertia. It is 0 at best, and 90° where the force
cannot move the link. The transmission angle is γ = 90° − θ.
"""

from dataclasses import replace

import numpy as np

from ..errors import MechkitError
from .forces.gaps import force_with_gaps
from .forces.reactions import Forces
from .model import FRAME, Load
from .model.structure import Group, Pair, decompose
from .motion.results import Motion, require_motion
from .positions.jet import Array, cross


def pressure_angles(motion: Motion) -> dict[str, Array]:
    """The pressure angle θ (n,) of each group in radians, from 0 to π/2, in solving order.

    The key is the pair that drives the group's driven link; in a dyad, its inner pair. A larger
    group that holds the driving cylinder also has the cylinder's own angle, under its slide's name.
    The transmission angle is π/2 − θ. It is NaN where the force has no definite line.

    >>> import mechkit as mk
    >>> motion = mk.sweep(mk.FourBar(4, 3, 5, 5).mechanism(), [np.pi / 2])
    >>> np.degrees(pressure_angles(motion)["C"]).round(3).tolist()  # BCD is equilateral
    [30.0]
    """
    require_motion(motion)
    cosines: dict[str, Array] = {}
    for group in decompose(motion.mechanism).groups:
        with np.errstate(invalid="ignore", divide="ignore"):
            if len(group.bodies) == 2:
                cosines[group.inner[0].name] = _in_dyad(motion, group)
            else:
                cosines |= _at_cylinder(motion, group) | _in_larger_group(motion, group)
    return {name: np.arccos(np.minimum(np.abs(cosine), 1)) for name, cosine in cosines.items()}


def _place(motion: Motion, pair: Pair) -> Array:
    """A pin, or the origin of a sliding link, as complex numbers."""
    if pair.kind == "R":
        return motion.position(pair.name) @ (1, 1j)
    return motion.point(motion.mechanism.slides[pair.name].link, (0, 0)) @ (1, 1j)


def _guide(motion: Motion, pair: Pair) -> Array:
    link = motion.mechanism.slides[pair.name].link
    return motion.point(link, (1, 0)) @ (1, 1j) - _place(motion, pair)


def _line_through(motion: Motion, first: Pair, second: Pair) -> Array:
    """The direction of the only force that a link can carry from one pair to the other."""
    for pair in (first, second):
        if pair.kind == "P":
            return 1j * _guide(motion, pair)
    chord = _place(motion, second) - _place(motion, first)
    return chord / abs(chord)


def _in_dyad(motion: Motion, group: Group) -> Array:
    """cos θ is the sine of the angle between the lines of force of the two links."""
    inner, (first, second) = group.inner[0], group.outer
    if inner.kind == "R":
        return cross(_line_through(motion, first, inner), _line_through(motion, inner, second))
    # A slot presses along its normal, and the dyad as a whole holds along its outer pairs' line.
    return cross(1j * _guide(motion, inner), _line_through(motion, first, second))


def _at_cylinder(motion: Motion, group: Group) -> dict[str, Array]:
    """cos θ between a driving cylinder and the velocity of one of its pins about the other."""
    cylinder = {link for body in group.bodies if len(body) == 2 for link in body}
    ends = [pair for pair in group.pairs if not cylinder.isdisjoint(pair.links)]
    if [pair.kind for pair in ends] != ["R", "R"]:
        return {}
    first, second = (motion.analogues().velocity(pair.name) @ (1, 1j) for pair in ends)
    along = ((second - first) * _line_through(motion, *ends).conjugate()).real
    return {motion.mechanism.driver.name: along / abs(second - first)}


def _in_larger_group(motion: Motion, group: Group) -> dict[str, Array]:
    """cos θ from the reactions to a unit load on the driven link.

    It is what the inner pairs' forces do for that link's motion, over what they would do if each
    acted straight along the path of its point.
    """
    holder = _holder_of_driven_link(motion, group)
    link = holder.links[1]
    pairs = [pair for pair in group.inner if link in pair.links]
    useful, best = np.zeros((2, len(motion.inputs)))
    forces = _reactions_to_unit_load(motion, holder, pairs)
    for pair, force in zip(pairs, forces):
        if holder.kind == "R":
            path = 1j * (_place(motion, pair) - _place(motion, holder))
        else:
            path = _guide(motion, holder)
        useful += (force * path.conjugate()).real
        best += abs(force * path)
    return {", ".join(pair.name for pair in pairs): useful / best}


def _holder_of_driven_link(motion: Motion, group: Group) -> Pair:
    """The outer pair of the link that hands the motion on: to the output, or to a later group."""
    mech = motion.mechanism
    later = {pair.links[0] for each in decompose(mech).groups for pair in each.outer}
    output = mech.output.name if mech.output else None

    def rank(pair: Pair) -> tuple[bool, ...]:
        is_output = output in (pair.links[1], pair.name)
        return pair.links[0] == FRAME, is_output, pair.links[1] in later, pair.kind == "P"

    return max(reversed(group.outer), key=rank)


def _reactions_to_unit_load(motion: Motion, holder: Pair, pairs: list[Pair]) -> Array:
    """The forces (pairs, n) on the driven link, if nothing acts but a load against its motion."""
    mech, link = motion.mechanism, holder.links[1]
    links = {name: replace(each, mass=0.0, inertia=0.0) for name, each in mech.links.items()}
    load = Load(link, torque=1.0)
    if holder.kind == "P":
        way = _guide(motion, holder)[0]
        load = Load(link, force=(way.real, way.imag))
    bare = replace(mech, links=links, loads=(load,), springs=(), motor=None, friction={})

    def pick(forces: Forces) -> Array:
        return np.stack([forces.reaction(pair.name, on=link) for pair in pairs], axis=1)

    try:
        return (force_with_gaps(replace(motion, mechanism=bare), pick) @ (1, 1j)).T
    except MechkitError:  # a passive constraint shares the load in a way that statics cannot tell
        return np.full((len(pairs), len(motion.inputs)), np.nan)
