"""Pictures as plain data, drawn still by matplotlib or live in the browser."""

from ..linkage.forces.gaps import force_with_gaps
from ..linkage.model import unit_name
from .constructions import explore_steps
from .drawing.forces import force_arrows
from .drawing.outlines import rounded
from .drawing.plots import animate, curves, input_axis
from .drawing.schemes import scheme
from .drawing.units import in_si, in_unit, place
from .mechanism_explorer import explore
from .render import still
from .scene.panels import Column, Panel, Panel3D, Row, Scene, Table
from .scene.shapes import (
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
from .scene.text import number
from .widgets.controls import Button, Checkbox, Choice, Download, Preset, Slider
from .widgets.explorer import Explorer
from .widgets.own_widget import OwnWidget

Scene.renderer = still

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
    "OwnWidget",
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
    "explore_steps",
    "force_arrows",
    "force_with_gaps",
    "in_si",
    "in_unit",
    "input_axis",
    "number",
    "place",
    "rounded",
    "scheme",
    "unit_name",
]
