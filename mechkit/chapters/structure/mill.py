"""The drive of a cold tube-rolling mill, in millimetres. The dimensions are illustrative.

Pin axes lie along x, the stand moves along y, and z is up. Link 1 is the crank, 2 and 4 are the
rods, and 3 is the stand.
"""

from ...mobility import Pair, Scheme

X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
HALF_WIDTH, STAND_Y = 450.0, 1400.0

CURE_1 = {"A": "ball", "H": "ball", "C": "cylindrical", "F": "cylindrical"}
CURE_2 = {"A": "ball-in-cylinder", "H": "ball-in-cylinder"}


def _pin(name: str, first: str, second: str, x: float, y: float, z: float) -> Pair:
    return Pair(name, "revolute", (first, second), (x, y, z), X, second_axis=Z)


def _guide() -> Pair:
    return Pair("G", "prismatic", ("3", "0"), (0, STAND_Y, -300), Y, second_axis=Z)


def slider_crank() -> Scheme:
    """One crank, one rod, and the stand in its guide: a `Scheme` with the pairs O, A, C and G.

    >>> slider_crank().kinds
    {'O': 'revolute', 'A': 'revolute', 'C': 'revolute', 'G': 'prismatic'}
    """
    return Scheme(
        (
            _pin("O", "0", "1", HALF_WIDTH, 0, 0),
            _pin("A", "1", "2", HALF_WIDTH, 180, 240),
            _pin("C", "2", "3", HALF_WIDTH, STAND_Y, 0),
            _guide(),
        )
    )


def five_pins() -> Scheme:
    """One loop of five pins, which has the paper's counts: n = 4, p₁ = 5, k = 1."""
    return Scheme(
        (
            *slider_crank().pairs[:3],
            _pin("F", "3", "4", -HALF_WIDTH, STAND_Y, 200),
            _pin("H", "4", "0", -HALF_WIDTH, 180, 240),
        )
    )


def two_rods() -> Scheme:
    """One crank shaft, two rods, and the stand in its guide."""
    return Scheme(
        (
            _pin("O", "0", "1", 0, 0, 0),
            *slider_crank().pairs[1:],
            _pin("H", "1", "4", -HALF_WIDTH, 180, 240),
            _pin("F", "4", "3", -HALF_WIDTH, STAND_Y, 0),
        )
    )
