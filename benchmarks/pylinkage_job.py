"""The crank-rocker of the test cases in pylinkage. Run as a script, it gives one first result."""

import math
from collections.abc import Callable
from typing import Any

from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import RRRDyad
from pylinkage.simulation import Linkage


def job(count: int, speed: float, coupler: float = 0.35) -> Callable[[], Any]:
    """Builds the model. Each call makes one turn, from one step past zero, of A, D, B and C."""
    a, d = Ground(0, 0), Ground(0.4, 0)
    crank = Crank(anchor=a, radius=0.1, angular_velocity=math.tau / count)
    c = RRRDyad(crank.output, d, distance1=coupler, distance2=0.3, x=0.33, y=0.29)
    linkage = Linkage([a, d, crank, c])
    linkage.set_input_velocity(crank, speed)
    return lambda: linkage.step_fast_with_kinematics(count)


if __name__ == "__main__":
    print(job(360, 10)()[1][0, 3, 0])
