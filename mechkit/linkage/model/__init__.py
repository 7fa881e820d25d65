"""The mechanism as plain data, and its structure."""

from .mechanism import FRAME as FRAME
from .mechanism import METRES_PER_UNIT as METRES_PER_UNIT
from .mechanism import Contact as Contact
from .mechanism import Coordinate as Coordinate
from .mechanism import Dimension as Dimension
from .mechanism import Friction as Friction
from .mechanism import Link as Link
from .mechanism import Load as Load
from .mechanism import Mechanism as Mechanism
from .mechanism import Sketch as Sketch
from .mechanism import Slide as Slide
from .mechanism import Vector as Vector
from .mechanism import unit_name as unit_name
