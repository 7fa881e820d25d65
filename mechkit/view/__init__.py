"""Pictures as plain data, drawn still by matplotlib or live in the browser."""

from ..linkage.model import unit_name
from .controls import Button, Checkbox, Choice, Download, Preset, Slider
from .explorer import Explorer
from .general import explore
from .plots import animate, curves, force_with_gaps, input_axis
from .scene import Column, Panel, Panel3D, Row, Scene, Table
from .schemes import scheme
from .shapes import (
    PALETTE,
    SERIES,
    Arrow,
    Band,
    Circle,
    Dots,
    Label,
    Line,
    Marker,
    Polygon,
    Readout,
    Rule,
    Shape,
)
from .symbols import force_arrows
from .text import number

__all__ = [
    "PALETTE",
    "SERIES",
    "Arrow",
    "Band",
    "Button",
    "Checkbox",
    "Choice",
    "Circle",
    "Column",
    "Dots",
    "Download",
    "Explorer",
    "Label",
    "Line",
    "Marker",
    "Panel",
    "Panel3D",
    "Polygon",
    "Preset",
    "Readout",
    "Row",
    "Rule",
    "Scene",
    "Shape",
    "Slider",
    "Table",
    "animate",
    "curves",
    "explore",
    "force_arrows",
    "force_with_gaps",
    "input_axis",
    "number",
    "scheme",
    "unit_name",
]
