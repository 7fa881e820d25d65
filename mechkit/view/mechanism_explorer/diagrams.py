"""The plots of `explore`: what each curve is, and the arrow that stands for it on the scheme."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...i18n import _
from ...linkage import Motion
from ...linkage.forces.gaps import force_with_gaps
from ...linkage.model import unit_name
from ...linkage.notation import as_typed, point_symbol
from ...linkage.transmission import pressure_angles
from ..drawing.forces import force_arrows
from ..drawing.units import in_unit, place
from ..scene.marks import Array
from ..scene.shapes import SERIES, Shape
from ..scene.text import number
from .controls import Subject

# The longest arrow on the scheme, as a part of the mechanism's extent.
LONGEST_ARROW = 0.3


class Diagram(NamedTuple):
    """Curves by legend under one `ylabel`, with `arrows` for the scheme and a `note`."""

    series: Mapping[str, Array]
    ylabel: str
    arrows: Sequence[Shape] = ()
    note: str = ""
    colours: Sequence[str] = SERIES


def extent(motion: Motion) -> float:
    """The larger side of the box in which the named points move, in the file's unit."""
    links = motion.mechanism.links.values()
    places = np.vstack(
        [place(motion, point) for link in links for point in link.points] or [np.zeros(2)]
    )
    return float(max(np.ptp(places[:, 0]), np.ptp(places[:, 1])))


def motion_diagram(
    motion: Motion, numbers: Mapping[str, int], subject: Subject, order: int
) -> Diagram:
    """The displacement (`order` 0), velocity or acceleration of a link, a slide or a point."""
    kind, name = subject
    unit = motion.mechanism.unit
    if kind == "link":
        values = (motion.angle, motion.omega, motion.epsilon)[order](name)
        label = (
            _("Angle φ_{n}, °"),
            _("Angular velocity ω_{n}, rad/s"),
            _("Angular acceleration ε_{n}, rad/s²"),
        )[order]
        return Diagram({"": values if order else np.degrees(values)}, label.format(n=numbers[name]))
    label = (_("Displacement, {unit}"), _("Velocity, m/s"), _("Acceleration, m/s²"))[order]
    label = label.format(unit=unit_name(unit))
    if kind == "slide":
        travel = motion.slide_travel(name, order)
        return Diagram({as_typed(name): travel if order else in_unit(travel, unit)}, label)
    at, index = place(motion, name), f"_{{{point_symbol(name)}}}"
    if not order:
        return Diagram({"x" + index: at[:, 0], "y" + index: at[:, 1]}, label)
    letter, vector = (
        ("v", motion.velocity(name)) if order == 1 else ("a", motion.acceleration(name))
    )
    series = {f"{letter}_x": vector[:, 0], f"{letter}_y": vector[:, 1]}
    series[letter + index] = np.hypot(*vector.T)
    return Diagram(series, label, _arrow(motion, at, vector, letter + index, "blue"))


def force_diagram(motion: Motion, choice: tuple[str, ...]) -> Diagram:
    """The drive, or for a `choice` of ("pin" or "slide", pair, link) that reaction."""
    kind = choice[0]
    arrows: list[Shape] = []
    if kind == "drive":
        turns = motion.mechanism.driver.kind == "link"
        label = _("Driving moment M_d, N·m") if turns else _("Driving force F_d, N")
        series = {"": force_with_gaps(motion, lambda forces: forces.drive)}
    else:
        _kind, pair, link = choice
        reaction = force_with_gaps(motion, lambda forces: forces.reaction(pair, on=link))
        at = motion.position(pair) if kind == "pin" else motion.point(link, (0.0, 0.0))
        arrows = _arrow(motion, in_unit(at, motion.mechanism.unit), reaction, "R", "red")
        label = _("Reaction, N")
        series = {"R": np.hypot(*reaction.T), "R_x": reaction[:, 0], "R_y": reaction[:, 1]}
    note = ""
    if np.isnan(list(series.values())).any():
        note = _("At a gap in the curve, links are in line and the force is unbounded.")
    return Diagram(series, label, arrows, note, ("red", "blue", "green") if arrows else ["green"])


def angle_diagram(motion: Motion, kind: str) -> Diagram:
    """The "pressure" or "transmission" angle of each Assur group, and the worst of them."""
    angles = {pair: np.degrees(angle) for pair, angle in pressure_angles(motion).items()}
    peaks = {pair: np.nan_to_num(angle).max() for pair, angle in angles.items()}
    worst = max(peaks, key=peaks.__getitem__)
    if kind == "pressure":
        letter, label, peak = "θ", _("Pressure angle θ, °"), peaks[worst]
        note = _("The largest pressure angle is {angle}°, in the pair {name}.")
    else:
        angles = {pair: 90 - angle for pair, angle in angles.items()}
        letter, label, peak = "γ", _("Transmission angle γ, °"), 90 - peaks[worst]
        note = _("The smallest transmission angle is {angle}°, in the pair {name}.")
    slides = motion.mechanism.slides
    names = {pair: as_typed(pair) if pair in slides else point_symbol(pair) for pair in angles}
    series = {f"{letter}_{{{names[pair]}}}": angle for pair, angle in angles.items()}
    return Diagram(series, label, note=note.format(angle=number(peak, 1), name=names[worst]))


def _arrow(motion: Motion, at: Array, vector: Array, label: str, colour: str) -> list[Shape]:
    """A vector at its point, to a scale that suits the scheme."""
    size = np.nan_to_num(np.hypot(*vector.T))
    # A peak near a dead position would leave every other arrow too short to see.
    usual = min(size.max(), 3 * np.percentile(size, 80)) or size.max()
    if not usual:
        return []
    drawn = vector / np.maximum(size, usual)[:, None]
    return force_arrows(at, drawn, LONGEST_ARROW * extent(motion), label, colour)
