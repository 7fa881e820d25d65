"""The keys of loads, springs, motor and project that hold numbers, for both reading and writing."""

from typing import Literal, NamedTuple

from ..model import FRAME, Coordinate, Load, Mechanism
from ..model.loads import BRANCHES
from ..model.rules import Least, Measure

FORMAT = 1


class Key(NamedTuple):
    """What a key's number measures, and the `field` of the model if that is named otherwise.

    In `rows` the measure is that of the first column; the second is a plain number.
    """

    measure: Measure = "number"
    least: Least = None
    field: str = ""
    shape: Literal["one", "pair", "rows"] = "one"


SPRING_KEYS = {"stiffness": Key(least="zero"), "free_length": Key("length", "zero")}
MOTOR_KEYS = {
    "inertia": Key(least="zero"),
    "rpm": Key(least="above zero"),
    "ratio": Key(least="above zero"),
    "torque": Key(),
    "characteristic": Key(shape="rows"),
    "power_kW": Key("kW", "above zero", "power"),
    "idle_rpm": Key(least="above zero"),
}
PROJECT_KEYS = {
    "rpm": Key(),
    "omega": Key(),
    "speed": Key(),
    "acceleration": Key(),
    "delta": Key(),
    "angle_deg": Key("angle", field="angle"),
    "travel": Key("length"),
    "start_deg": Key("angle", field="start"),
    "flywheel": Key(least="zero"),
}
PROJECT_SWITCHES = ("true_motion", "from_rest")


def load_keys(stroke_of: Coordinate | None) -> dict[str, Key]:
    """The keys of a load that is measured on this stroke."""
    return {
        "force": Key(shape="pair"),
        "torque": Key(),
        "resisting_force": Key(least="zero"),
        "resisting_torque": Key(least="zero"),
        "push": Key(),
        "pressure_MPa": Key("MPa", field="pressure"),
        "bore": Key("length", "above zero"),
        "mass": Key(least="zero"),
        "phase_deg": Key("angle", field="phase"),
        "table": Key(shape="rows"),
        "by_travel": Key(measure_of(stroke_of) if stroke_of else "length", shape="rows"),
        "by_angle": Key("angle", shape="rows"),
        **dict.fromkeys(BRANCHES, Key(shape="rows")),
    }


def measure_of(coordinate: Coordinate) -> Measure:
    """What a link's angle or a slide's travel is written in."""
    return "angle" if coordinate.kind == "link" else "length"


def usual_stroke(load: Load, mech: Mechanism) -> Coordinate | None:
    """The stroke that a load refers to when its file names none; None if it needs no stroke."""
    along_slide = load.push or load.bore or load.diagram
    if not (along_slide or load.during or load.table or load.by_travel):
        return None
    return stroke_near(load.link, bool(along_slide), mech)


def stroke_near(loaded: str, along_slide: bool, mech: Mechanism) -> Coordinate:
    """The loaded link's slide on the frame; failing that the output, or the link's own angle."""
    own = [each for each in mech.slides.values() if loaded in (each.link, each.on)]
    on_frame = [each for each in own if FRAME in (each.link, each.on)]
    if slides := on_frame or (own if along_slide else []):
        return Coordinate("slide", slides[0].name)
    return mech.output or Coordinate("link", loaded)
