"""Finding dimensions: for a stroke and a time ratio, or for a point that is dragged."""

from .dragging import dimensions_for_point as dimensions_for_point
from .dragging import movable_points as movable_points
from .stroke_and_ratio import fitted as fitted
from .stroke_and_ratio import output_to_fit as output_to_fit
