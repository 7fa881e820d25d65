"""A scene in the form that the browser draws, and the scripts that draw it."""

from collections.abc import Container, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..scene.layout import lay_out
from ..scene.marks import Window
from ..scene.panels import Scene

# In the order in which they are joined into one module.
SCRIPTS = [
    Path(__file__).with_name("static") / name
    for name in ("labels.js", "text.js", "draw.js", "layer.js")
]


def encode(
    scene: Scene,
    room: float | None = None,
    windows: Mapping[int, Window] | None = None,
    handles: Container[str] = (),
) -> tuple[dict[str, Any], bytes]:
    """A scene as a description for static/layer.js, and all its coordinates as 32-bit floats.

    `room` and `windows` go to `lay_out`. Of the scene's handles, only the named ones are kept.
    """
    sheet = lay_out(scene, room=room, windows=windows)
    arrays, used = [np.empty(0)], 0
    layers = []
    for layer in sheet.layers:
        marks = []
        for mark in layer.marks:
            if mark.kind == "handle" and mark.style["name"] not in handles:
                continue
            entry = {"kind": mark.kind, "at": used, "shape": mark.points.shape, **mark.style}
            arrays.append(mark.points.ravel())
            used += mark.points.size
            if mark.lean is not None:
                entry["leans"] = len(mark.lean)
                arrays.append(mark.lean.ravel())
                used += mark.lean.size
            marks.append(entry)
        layers.append(vars(layer) | {"marks": marks})
    description = {"layers": layers, "frames": sheet.frames, "room": room}
    description |= {"width": sheet.width, "height": sheet.height, "fullWidth": scene.width}
    for key in ("playback", "seconds", "frame"):
        description[key] = getattr(scene, key)
    description["csv"] = any(getattr(panel, "columns", None) for panel in scene.panels)
    return description, np.concatenate(arrays, dtype="<f4").tobytes()
