"""The mechanism as plain data, and its structure."""

from .dimensions import Dimension as Dimension
from .loads import Load as Load
from .loads import Motor as Motor
from .loads import Settings as Settings
from .loads import Spring as Spring
from .mechanism import Mechanism as Mechanism
from .parts import FRAME as FRAME
from .parts import METRES_PER_UNIT as METRES_PER_UNIT
from .parts import Contact as Contact
from .parts import Coordinate as Coordinate
from .parts import Fit as Fit
from .parts import Friction as Friction
from .parts import Link as Link
from .parts import Sketch as Sketch
from .parts import Slide as Slide
from .parts import Vector as Vector
from .parts import unit_name as unit_name
