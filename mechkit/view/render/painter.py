"""Draws one frame of a sheet with matplotlib.

The scripts in static/ do the same in the browser; change them together.
"""

import gc
import io
import re
import threading
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Affine2D, Bbox, Transform, TransformedBbox

from ..scene import text as texts
from ..scene.layout import Sheet
from ..scene.marks import PIXELS_PER_INCH, Array, Layer, Mark
from ..scene.shapes import PALETTE
from .labels import place_label

POINT = 72 / PIXELS_PER_INCH

# In ems, as in static/text.js.
BASELINE = 0.35  # below the middle of a label
LEVELS = {"": 0.0, "_": 0.25, "^": -0.42}
# Fonts set this combining arrow too low for a capital, so a small "→" is drawn for it.
VECTOR = "\u20d7"
ARROW_SCALE = 0.7
ARROW_RISE = {"small": 0.54, "capital": 0.72}

# Laid over matplotlib's defaults, so that the user's own style does not change the picture.
_SETTINGS: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "mechkit",
    "text.parse_math": False,
    "text.hinting": "none",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "path.snap": False,
}
# The settings are global, and a download may be drawn on another thread while a cell runs.
_ONE_AT_A_TIME = threading.Lock()


def paint(sheet: Sheet, frame: int, kind: str, zoom: float) -> bytes:
    """The frame as a "png" or an "svg" file. A PNG has `zoom` dots to the sheet's pixel."""
    file = io.BytesIO()
    metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    with (
        _ONE_AT_A_TIME,
        matplotlib.style.context(["default", _SETTINGS]),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        painter = _Painter(sheet.width, sheet.height)
        for layer in sheet.layers:
            painter.paint(layer, _visible(layer, frame))
        painter.figure.savefig(
            file, format=kind, dpi=PIXELS_PER_INCH * zoom, facecolor="white", metadata=metadata
        )
    # A figure refers to itself, and its megabytes of pixels would wait long for the collector.
    del painter
    if kind == "png":
        gc.collect()
    return file.getvalue()


def _visible(layer: Layer, frame: int) -> list[tuple[Mark, Array, int]]:
    """The marks to draw, back to front, each with its points on the screen."""
    found = [(mark, mark.points[frame % len(mark.points)], frame) for mark in layer.marks]
    if layer.camera:
        turn, tilt = np.radians([layer.camera["azimuth"], layer.camera["elevation"]])
        right = np.array([-np.sin(turn), np.cos(turn), 0])
        eye = np.array([np.cos(tilt) * np.cos(turn), np.cos(tilt) * np.sin(turn), np.sin(tilt)])
        scale = layer.camera["scale"] * layer.camera["zoom"]
        view = np.array([right, -np.cross(eye, right)]).T * scale
        centre = np.add(layer.box[:2], np.divide(layer.box[2:], 2))
        centre += scale * np.array([layer.camera["right"], layer.camera["down"]])

        def depth(entry: tuple[Mark, Array, int]) -> float:
            mark, points, _frame = entry
            if mark.kind == "path" and mark.style.get("fill"):
                return float(np.nan_to_num(np.mean(points @ eye)))
            return -1e9 if mark.style.get("back") else 1e9

        found = [
            (mark, points @ view + centre, frame)
            for mark, points, frame in sorted(found, key=depth)
            if all((eye + 1e-9) @ vector > 0 for vector in mark.style.get("facing", ()))
        ]
    return [entry for entry in found if np.isfinite(entry[1]).all(axis=1).any()]


def _broken(points: Array, closed: bool = False) -> Path:
    """A path that starts anew after each NaN."""
    finite = np.isfinite(points).all(axis=1)
    pieces = np.split(points[finite], np.flatnonzero(np.diff(np.flatnonzero(finite)) > 1) + 1)
    return Path.make_compound_path(
        *(Path(np.vstack([p, p[:1]]), closed=True) if closed else Path(p) for p in pieces)
    )


def _lettering(
    pieces: Iterable[tuple[str, str, float]], bold: bool
) -> Iterator[tuple[str, float, float, float]]:
    """What to write for a text's runs: (string, start, drop below the baseline, size), in ems."""
    for piece, level, start in pieces:
        if not level:
            for found in re.finditer(f"(.){VECTOR}", piece):
                letter = found[1]
                left, right = (texts.runs(piece[:end], bold)[1] for end in found.span(1))
                middle = start + (left + right) / 2
                rise = ARROW_RISE["capital" if letter == letter.upper() else "small"]
                yield "→", middle - texts.width("→", ARROW_SCALE) / 2, -rise, ARROW_SCALE
            piece = piece.replace(VECTOR, "")
        # SVG drops leading spaces, so step over them.
        start += texts.width(" ") * (len(piece) - len(piece.lstrip()))
        yield piece.strip(), start, LEVELS[level], texts.INDEX_SCALE if level else 1


class _Painter:
    """A figure whose coordinates are the sheet's pixels."""

    def __init__(self, width: float, height: float) -> None:
        self.figure = Figure((width / PIXELS_PER_INCH, height / PIXELS_PER_INCH))
        flip = Affine2D().scale(1 / width, -1 / height).translate(0, 1)
        self.pixels = flip + self.figure.transFigure
        self.clip = self.figure.bbox

    def paint(self, layer: Layer, marks: list[tuple[Mark, Array, int]]) -> None:
        self.clip = TransformedBbox(Bbox.from_bounds(*layer.box), self.pixels)
        segments, boxes = [np.empty((0, 5))], [np.empty((0, 4))]
        for mark, points, _frame in marks:
            style = mark.style
            if mark.kind == "dots":
                points = points[np.isfinite(points).all(axis=1)]
                self._dots(points, style)
                boxes.append(np.hstack([points, np.full_like(points, style["size"])]))
            elif mark.kind == "arrow":
                self._arrow(points, style)
            elif mark.kind == "path":
                self._patch(_broken(points, closed=bool(style.get("fill"))), style)
            if style.get("weight"):
                ends = np.vstack([points, points[:1]]) if style.get("fill") else points
                weight = np.full(len(ends) - 1, style["weight"])
                segments.append(np.column_stack([ends[:-1], ends[1:], weight]))
        lines = np.vstack(segments)
        lines = lines[np.isfinite(lines).all(axis=1)]
        labels = [entry for entry in marks if entry[0].kind == "text"]
        low, high = np.array(layer.box[:2]), np.add(layer.box[:2], layer.box[2:])
        for mark, points, frame in sorted(labels, key=lambda entry: entry[0].style["free"]):
            if layer.limits and ((points[0] < low - 1) | (points[0] > high + 1)).any():
                continue
            assert mark.lean is not None
            lean = mark.lean[frame % len(mark.lean)]
            style, angle = mark.style, mark.style.get("angle", 0)
            corners = (low - 1e6, high + 1e6) if angle else (low, high)
            box, align = place_label(style, points[0], lean, corners, lines, boxes)
            if not angle:
                boxes.append(box[None])
            turned = Affine2D().rotate_deg_around(points[0, 0], points[0, 1], -angle) + self.pixels
            self._text(style["texts"][frame % len(style["texts"])], box, align, style, turned)

    def _patch(self, path: Path, style: Mapping[str, Any]) -> None:
        fill, edge, width = style.get("fill"), style.get("stroke"), style.get("width", 0)
        opacity, dash = style.get("opacity", 1), style.get("dash")
        patch = PathPatch(
            path,
            transform=self.pixels,
            facecolor=to_rgba(PALETTE[fill][0], opacity) if fill else "none",
            edgecolor=to_rgba(PALETTE[edge][0], 1 if fill else opacity) if edge else "none",
            linewidth=width * POINT,
            linestyle=(0, tuple(each / width for each in dash)) if dash else "solid",
            capstyle="butt" if dash else "round",
            joinstyle="round",
        )
        patch.set_zorder(3)  # that of text, so that artists are drawn in the order given
        self.figure.add_artist(patch).set_clip_box(self.clip)

    def _dots(self, points: Array, style: Mapping[str, Any]) -> None:
        symbol = _broken(np.array(style["outline"]), True) if style["outline"] else Path.circle()
        vertices = points[:, None] + style["size"] * np.asarray(symbol.vertices)
        codes = np.tile(np.asarray(symbol.codes), len(points))
        self._patch(Path(vertices.reshape(-1, 2), codes), style)

    def _arrow(self, points: Array, style: Mapping[str, Any]) -> None:
        start, end = points
        length = np.hypot(*(end - start))
        if length > 0.5:
            head = (end - start) / length * min(6 + 2.5 * style["width"], 0.7 * length)
            wing = 0.33 * head[::-1] * (1, -1)
            self._patch(Path([start, end - 0.9 * head]), style)
            tip = _broken(np.array([end, end - head + wing, end - head - wing]), closed=True)
            self._patch(tip, {"fill": style["stroke"], "opacity": style["opacity"]})

    def _text(
        self, text: str, box: Array, align: float, style: Mapping[str, Any], transform: Transform
    ) -> None:
        size = style["size"]
        pieces, ems = texts.runs(text, bool(style.get("bold")))
        total = ems * size
        left = box[0] - align * (box[2] - total / 2) - total / 2
        halo = [withStroke(linewidth=2.2, foreground="white")]
        for effects in [halo, []] if style.get("halo") else [[]]:
            for piece, start, drop, scale in _lettering(pieces, bool(style.get("bold"))):
                self.figure.text(
                    left + start * size,
                    box[1] + size * (BASELINE + drop),
                    piece,
                    transform=transform,
                    rotation=style.get("angle", 0),
                    rotation_mode="anchor",
                    fontsize=size * scale * POINT,
                    color=to_rgba(PALETTE[style["fill"]][0], style.get("opacity", 1)),
                    fontweight="bold" if style.get("bold") else "normal",
                    fontstyle="oblique" if style.get("italic") else "normal",
                    path_effects=effects,
                )
