"""Exercises that check themselves, with a variant for each student.

    def crank(draw):
        return {"n": draw.steps(60, 600, 10), "b": draw.steps(20, 90, 5)}

    PIN_SPEED = Task(
        id="kinematics.pin_speed",
        title="Speed of a crank pin",
        statement="A crank {b} mm long turns at {n} rpm. Find the speed of its pin.",
        data=crank,
        solve=lambda d: math.pi * d.n / 30 * d.b / 1000,
        answer=Number("m/s"),
        slips=(Slip(RPM_FOR_RAD_S, lambda d: d.n * d.b / 1000),),
        hints=("Find the angular velocity in rad/s first.",),
    )

    tasks = Exercises([PIN_SPEED], variant=17)
    tasks.show("pin_speed")
    tasks.check("pin_speed", 1.25)

docs/writing-tasks.md describes every kind of answer.
"""

from .answers import (
    DEGREES_FOR_RADIANS,
    MISSING_ASSEMBLY,
    MM_FOR_M,
    OTHER_ASSEMBLY,
    RPM_FOR_RAD_S,
    Number,
    Word,
)
from .draw import Draw
from .lists import AnyOrder, InOrder
from .sheet import Exercises
from .task import Data, Design, Slip, Task, Verdict

__all__ = [
    "DEGREES_FOR_RADIANS",
    "MISSING_ASSEMBLY",
    "MM_FOR_M",
    "OTHER_ASSEMBLY",
    "RPM_FOR_RAD_S",
    "AnyOrder",
    "Data",
    "Design",
    "Draw",
    "Exercises",
    "InOrder",
    "Number",
    "Slip",
    "Task",
    "Verdict",
    "Word",
]
