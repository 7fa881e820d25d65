"""An impact four-bar as a machine: its masses, its coasting crank, and the forces in its pins."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...fourbar import FourBar
from ...fourbar.impact import Impact
from ...i18n import _
from ...linkage import Forces, Mechanism, Motion, sweep
from ...linkage.dynamics import Run, integrate_motion
from ...view import in_si

# The pins at the start and at the end of each link's axis.
ENDS = {"crank": "AB", "coupler": "BC", "rocker": "DC"}


@dataclass(frozen=True)
class Hammer:
    """An impact four-bar with masses. Its lengths are in mm, and its crank turns counter-clockwise.

    The crank is balanced. So is the rocker: its centre of mass is at D, and `rocker_inertia` is its
    moment of inertia there, in kg·m². `coupler_mass`, in kg, makes the coupler a uniform bar.
    `rocker_mass` fixes a uniform bar DC to the rocker, which unbalances it. `gravity` is in m/s².

    >>> round(Hammer(a=52, b=40, c=92, d=80).blow_energy(speed=31.4), 1)
    53.6
    """

    a: float
    b: float
    c: float
    d: float
    rocker_inertia: float = 0.002
    coupler_mass: float = 0.0
    rocker_mass: float = 0.0
    gravity: float = 0.0

    def __post_init__(self) -> None:
        if 0 not in FourBar(*self.lengths).signs or self.b >= min(self.a, self.c, self.d):
            raise InputError(
                _(
                    "These lengths make no impact mechanism. The crank b must be the shortest "
                    "link, and b plus the longest must equal the sum of the other two."
                )
            )

    @classmethod
    def of_kind(
        cls, kind: str, a: float, b: float, c: float, d: float, **masses: float
    ) -> "Hammer":
        """The longest link, named by `kind`, gets the length that the other three require."""
        lengths = {"frame": a, "coupler": c, "rocker": d}
        lengths[kind] = sum(size for name, size in lengths.items() if name != kind) - b
        return cls(lengths["frame"], b, lengths["coupler"], lengths["rocker"], **masses)

    @property
    def lengths(self) -> tuple[float, float, float, float]:
        """a, b, c and d, in mm."""
        return self.a, self.b, self.c, self.d

    @cached_property
    def impact(self) -> Impact:
        """The kinematics of the blow: the kind, and the ratios `u31` and `u21`."""
        longest = {self.a: "frame", self.c: "coupler", self.d: "rocker"}[max(self.lengths)]
        return Impact(longest, self.b, self.c, self.d)

    @property
    def blow_angle(self) -> float:
        """The crank angle of the special position, in radians: 0 or π."""
        return self.impact.angle

    def mechanism(self) -> Mechanism:
        """The linkage with its masses. Sweep it with `at_special="rebound"` to get the blows."""
        mech = self.impact.mechanism("mm")
        links = dict(mech.links)
        for name, length, mass, extra in (
            ("coupler", in_si(self.c, "mm"), self.coupler_mass, 0),
            ("rocker", in_si(self.d, "mm"), self.rocker_mass, self.rocker_inertia),
        ):
            inertia = mass * length**2 / 12 + extra
            centre = (length / 2 if mass else 0.0, 0.0)
            links[name] = replace(links[name], mass=mass, centre=centre, inertia=inertia)
        return replace(mech, links=links, gravity=(0, -self.gravity), rebuild=None, dimensions={})

    def turn(self, angles: ArrayLike, speed: float) -> Motion:
        """The motion through the crank's `angles`, in radians, at a constant `speed` in rad/s."""
        return sweep(self.mechanism(), angles, speed, at_special="rebound")

    def coast(self, angles: np.ndarray, speed: float, flywheel: float) -> Run:
        """The run through `angles`, in radians, with no drive and a `flywheel` in kg·m².

        `speed`, in rad/s, is what the crank has while the rocker is at rest.
        """
        ratio = self.analogues(angles[0])[0]
        first = speed / np.sqrt(1 + self.rocker_inertia * ratio**2 / flywheel)
        return integrate_motion(self.mechanism(), angles, first, 0, flywheel, at_special="rebound")

    def blow_energy(self, speed: float, flywheel: float = np.inf) -> float:
        """The joules that the rocker loses in the blow. With a finite flywheel the crank coasts."""
        impact, rebound = self.impact.u31
        kept = 1 / (1 + self.rocker_inertia * impact**2 / flywheel)
        return self.rocker_inertia * kept * speed**2 * (impact**2 - rebound**2) / 2

    def angles(self, crank: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """φ2 and φ3 at these angles of the crank, all in radians."""
        a, b, c, d = self.lengths
        diagonal = a - b * np.exp(1j * np.asarray(crank))
        cosine = (c**2 + abs(diagonal) ** 2 - d**2) / (2 * c * abs(diagonal))
        coupler = np.angle(diagonal) + self.impact.assembly * np.arccos(np.clip(cosine, -1, 1))
        return coupler, np.angle(c * np.exp(1j * coupler) - diagonal)

    def analogues(self, crank: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """u31 and du31/dφ1 at these angles of the crank, in radians, off the special position."""
        _a, b, c, d = self.lengths
        first, (second, third) = np.asarray(crank), self.angles(crank)
        u21 = b * np.sin(third - first) / (c * np.sin(second - third))
        u31 = b * np.sin(second - first) / (d * np.sin(second - third))
        inward = b * np.cos(first - second) + c * u21**2 - d * u31**2 * np.cos(third - second)
        return u31, inward / (d * np.sin(third - second))

    def peak_force(self, speed: float, flywheel: float = np.inf) -> float:
        """The largest coupler force of a turn, in newtons, from the rocker's inertia alone.

        It is the chapter's formula, which is quick enough for a whole family of mechanisms.
        """
        crank = self.blow_angle - around_blow(400, 2 * np.pi - 0.01)[200:]
        (u31, slope), (second, third) = self.analogues(crank), self.angles(crank)
        epsilon = slope * (speed / (1 + self.rocker_inertia * u31**2 / flywheel)) ** 2
        force = self.rocker_inertia * epsilon / (in_si(self.d, "mm") * np.sin(third - second))
        return float(np.abs(force).max())


def around_blow(count: int, reach: float = np.pi) -> np.ndarray:
    """Crank angles from the blow, half on each side and none on it, crowded where forces change."""
    steps = np.linspace(0, 1, count // 2)
    after = np.radians(0.05) + (reach - np.radians(0.05)) * (0.2 * steps + 0.8 * steps**3)
    return np.r_[-after[::-1], after]


def along_and_across(forces: Forces, pin: str, link: str) -> tuple[np.ndarray, np.ndarray]:
    """A pin's force on a link. Along is positive in tension; across is left of the link's axis."""
    force = forces.reaction(pin, on=link) @ (1, 1j) * np.exp(-1j * forces.motion.angle(link))
    return force.real * (1 if pin == ENDS[link][1] else -1), force.imag
