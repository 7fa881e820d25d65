"""The comments of a starter file, in the reader's language."""

import re
import textwrap

from ...i18n import N_, _

WIDTH = 98

# How a line begins, and the comment that goes above the first such line.
COMMENTS = {
    r"unit =": N_("Every length below is in this unit. Masses are in kg, and forces in N."),
    r"gravity =": N_("The acceleration of free fall. Without this line the links weigh nothing."),
    r"\[dimensions]": N_(
        'Named sizes, to use wherever a number is. A formula goes in quotes: "0.35 * BC".'
    ),
    r"\[links(\.frame)?]": N_(
        "The frame's points are in the fixed axes: x points right, and y up. A point that two "
        "links share is a pin."
    ),
    r"\[links\.(?!frame])": N_("A moving link's points are in its own axes: lay x along the link."),
    r"centre =": N_("The centre of mass in the link's own axes; inertia is about it, in kg·m²."),
    r"mass_per_metre =": N_("A uniform bar, in kg/m: its mass, centre and inertia follow."),
    r"weight =": N_("A weight in newtons may stand in place of a mass."),
    r"\[slides": N_(
        "Sliding pairs: the origin of `link` runs along a line of the link `on`, which passes "
        "`through` a point at `angle_deg`."
    ),
    r"\[driver]": N_("The input. If it works over part of its travel, add range = [start, end]."),
    r"\[output]": N_("What the stroke and the diagrams are given for."),
    r"\[sketch]": N_(
        "Roughly where the points are at this input. It picks the assembly, so correct it when you "
        "change the sizes."
    ),
    r"\[\[loads]]": N_(
        "A working load: force = [x, y] or torque, or resisting_force or resisting_torque against "
        "the motion, or a carried mass."
    ),
    r"during =": N_(
        'It acts only while the travel or the angle is "increasing" or "decreasing". A travel '
        "grows in the direction of its guide's angle_deg, and an angle counter-clockwise."
    ),
    r"table =": N_(
        "Pairs of [fraction of the stroke, factor]. Fractions count from the smallest travel or "
        'angle, so a "decreasing" stroke runs from 1 to 0.'
    ),
    r"pressure_MPa =": N_(
        "The greatest pressure above the atmosphere's, and the piston's diameter."
    ),
    r"phase_deg =": N_("The crank angle at which the expansion begins, within two turns."),
    r"(s|expansion) =": N_(
        "The indicator diagram: the travel from the cylinder's head as a fraction of the stroke, "
        "and the load as a fraction of its greatest value."
    ),
    r"\[motor]": N_("The motor's speed in rpm and its rotor in kg·m². The gear ratio follows."),
    r"\[project]": N_(
        "For the report. A negative rpm is clockwise. position = 5 draws the plans at position 5, "
        "and true_motion = true finds the forces in the true motion with the flywheel."
    ),
}


def commented(text: str) -> str:
    """A mechanism file with a comment above the first line of each kind."""
    lines, waiting = [], dict(COMMENTS)
    for line in text.splitlines():
        if start := next((each for each in waiting if re.match(each, line)), None):
            lines += ["# " + part for part in textwrap.wrap(_(waiting.pop(start)), WIDTH)]
        lines.append(line)
    return "\n".join(lines) + "\n"
