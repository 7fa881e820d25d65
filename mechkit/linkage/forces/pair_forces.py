"""What one pair can pass on: its two reactions, the drive, and its dry friction.

Forces are complex numbers. Each acts on the pair's second link, and the first gets the opposite.
"""

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...i18n import _
from ..model import Mechanism, Slide
from ..model.structure import Pair
from ..motion.results import Motion, layout_of, placements_of
from ..positions.jet import Array, Quantity
from .applied import direction
from .applied_timing import sense

# A guide's contacts meet when they are closer than this part of the mechanism's size.
CONTACTS_MEET = 1e-9


class Action(NamedTuple):
    """A force and a moment at a pair."""

    pair: Pair
    force: Quantity
    moment: Quantity


class Rub(NamedTuple):
    """A place with friction. Its pressure is |by_force·R + by_moment·M| of the pair's reaction."""

    by_force: Quantity
    by_moment: Quantity
    action: Action  # the friction for a unit of pressure
    power: Array  # and the power that this takes


class PairForces:
    """The pairs of a mechanism at the inputs of a motion."""

    def __init__(self, motion: Motion) -> None:
        self.motion, self.mech, self.layout = motion, motion.mechanism, layout_of(motion)
        self.placed = placements_of(motion)

    def place(self, pair: Pair) -> Quantity:
        """Where a pair's force is taken to act: at the pin, or at the sliding link's origin."""
        if pair.kind == "P":
            return self.placed[self.mech.slides[pair.name].link].origin
        link = pair.links[0]
        return self.placed[link].point(np.complex128(*self.mech.links[link].points[pair.name]))

    def guide(self, pair: Pair) -> Quantity:
        """The direction of a slide."""
        return self.placed[self.mech.slides[pair.name].link].turn

    def unit_reactions(self, pair: Pair) -> list[Action]:
        """A pin's x and y force, or a slide's normal force and a moment of the same order."""
        if pair.kind == "R":
            return [Action(pair, 1 + 0j, 0.0), Action(pair, 1j, 0.0)]
        return [Action(pair, 1j * self.guide(pair), 0.0), Action(pair, 0j, self.layout.size)]

    def unit_drive(self) -> Action:
        """A torque of 1 N·m on the crank, or a push of 1 N along the driving slide."""
        pair = self.layout.structure.driver_pair
        return Action(pair, 0j, 1.0) if pair.kind == "R" else Action(pair, self.guide(pair), 0.0)

    def rubs(self, pair: Pair) -> list[Rub]:
        """A pin rubs in one place; a slide in one, or in each of its two contacts."""
        if not has_friction(self.mech, pair):
            return []
        friction, motion = self.mech.friction[pair.name], self.motion

        def slip(moving: Motion) -> Array:
            if pair.kind == "R":
                return moving.omega(pair.links[1]) - moving.omega(pair.links[0])
            forwards = self.mech.slides[pair.name].link == pair.links[1]
            return moving.slide_travel(pair.name, 1) * (1 if forwards else -1)

        rate, scale = slip(motion), 1.0 if pair.kind == "R" else self.layout.size
        way = direction(rate, scale, motion)
        if (turning_back := (way == 0) & (motion.speed != 0)).any():
            # For that instant, the friction is that of the motion that is beginning.
            way = np.where(turning_back, sense(motion, slip, scale), way)
        drag = -friction.mu * way
        if pair.kind == "R":
            moment = drag * friction.radius
            return [Rub(1.0, 0.0, Action(pair, 0j, moment), abs(moment * rate))]
        slide, along = self.mech.slides[pair.name], self.guide(pair)
        action, power = Action(pair, drag * along, 0.0), abs(drag * rate)
        shares = contact_weights(motion, slide) if slide.contacts else [(1.0, 0.0)]
        return [Rub(normal / (1j * along), moment, action, power) for normal, moment in shares]


def has_friction(mech: Mechanism, pair: Pair) -> bool:
    """Whether the pair rubs at all. A pin needs a radius for that."""
    friction = mech.friction.get(pair.name)
    return bool(friction and friction.mu and (friction.radius or pair.kind == "P"))


def contact_weights(motion: Motion, slide: Slide) -> list[tuple[Array, Array]]:
    """For each of a guide's two contacts, its force per unit of normal force and of moment."""
    if slide.contacts is None:
        raise InputError(
            _(
                "The slide {name} has no contact points. "
                "Give it two, for example: contacts = {{ link = [-20, 20] }}."
            ).format(name=slide.name)
        )
    # Both are measured from the sliding link's origin, which moves past a contact on the guide.
    travel = motion.slide_travel(slide.name)
    first, second = (contact.at - travel * (contact.fixed_to == "on") for contact in slide.contacts)
    spacing, layout = second - first, layout_of(motion)
    touching = abs(spacing) < CONTACTS_MEET * layout.size
    if touching.any():
        raise InputError(
            _(
                "The two contacts of the slide {name} meet at the input {input}, so it cannot "
                "carry a moment there. Move a contact, or shorten the stroke."
            ).format(name=slide.name, input=layout.input_text(motion.inputs[touching][0]))
        )
    return [(second / spacing, -1 / spacing), (-first / spacing, 1 / spacing)]
