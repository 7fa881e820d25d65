"""The parallelogram lift of the exercises: scheme a made simple enough to work by hand.

C is straight above O. A lies on OE and B on CD, and both arms stand at the angle α.
"""

import math
from dataclasses import replace

from ...exercise import Data, Draw
from ...linkage import FRAME, Link, Load, Mechanism, Sketch, sweep
from ...view import Panel, Scene, in_si, place, scheme
from ...view.drawing.annotations import angle_arc, dimension
from .machines import mechanism
from .pictures import COLOURS

# No variant has these sizes.
EXAMPLE = Data(OC=800, OE=1400, OA=500, CB=1000, alpha=30)


def draw_lift(draw: Draw) -> dict[str, float]:
    """Lengths in millimetres and the angle in degrees."""
    OA = draw.steps(400, 700, 50)
    return {
        "OC": draw.steps(700, 1100, 50),
        "OE": draw.steps(1500, 2200, 100),
        "OA": OA,
        "CB": OA + draw.steps(250, 450, 50),
        "alpha": draw.choice((-1, 1)) * draw.steps(15, 50, 5),
    }


def length(data: Data, alpha: float | None = None) -> float:
    """AB in millimetres, at `alpha` degrees or at the angle of the data."""
    angle, lead = math.radians(data.alpha if alpha is None else alpha), data.CB - data.OA
    return math.hypot(lead * math.cos(angle), data.OC + lead * math.sin(angle))


def arm(data: Data) -> float:
    """dl/dα in millimetres per radian."""
    return data.OC * (data.CB - data.OA) * math.cos(math.radians(data.alpha)) / length(data)


def lift_mechanism(data: Data) -> Mechanism:
    """The lift with massless links, sketched at the angle of the data.

    If the data have a load `P`, in kN, it hangs from the boom at E.
    """
    OC, OE, OA, CB = (in_si(size, "mm") for size in (data.OC, data.OE, data.OA, data.CB))
    points = {
        FRAME: {"O": (0, 0), "C": (0, OC)},
        "1": {"O": (0, 0), "A": (OA, 0), "E": (OE, 0)},
        "2": {"A": (0, 0)},
        "3": {"B": (0, 0)},
        "4": {"C": (0, 0), "B": (CB, 0), "D": (OE, 0)},
        "5": {"E": (0, 0), "D": (OC, 0)},
    }
    x, y = OE * math.cos(math.radians(data.alpha)), OE * math.sin(math.radians(data.alpha))
    return replace(
        mechanism("a"),
        links={name: Link(name, dict(each)) for name, each in points.items()},
        sketch=Sketch(in_si(length(data), "mm"), {"E": (x, y), "D": (x, y + OC)}),
        loads=(Load("1", point="E", force=(0, -in_si(data.P, "kN"))),) if "P" in vars(data) else (),
        dimensions={},
        rebuild=None,
    )


def lift_picture(data: Data) -> Scene:
    """The lift of a task with α and l, and with its load if it has one."""
    motion = sweep(lift_mechanism(data), [in_si(length(data), "mm")])
    shapes = scheme(motion, colours=COLOURS, size=75, loads=True)
    shapes += angle_arc((0, 0), 0, math.radians(data.alpha), 0.6 * data.OA, "α", "ink")
    shapes += dimension(place(motion, "A"), place(motion, "B"), "l", offset=-220, colour="red")
    return Scene(Panel(shapes, equal=True), width=480, height=340)


def lift_figure() -> Scene:
    """A picture of the parallelogram lift that the worked examples use."""
    return lift_picture(EXAMPLE)
