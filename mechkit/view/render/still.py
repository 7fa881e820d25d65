"""One frame of a scene as a PNG or SVG file, for saved outputs and for export."""

import base64
import io
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from PIL import Image

from ...errors import InputError
from ...i18n import _
from ..scene.axes import PADDING, data_limits, has_axes
from ..scene.layout import lay_out
from ..scene.marks import PIXELS_PER_INCH, Window
from ..scene.panels import Panel, Scene

LARGEST_SHEET_MM = 5000


def render(
    scene: Scene,
    kind: str,
    frame: int | None = None,
    *,
    scale: float | None = None,
    cameras: Sequence[Mapping[str, float]] = (),
    windows: Mapping[int, Window] | None = None,
    zoom: float = 2.0,
) -> bytes:
    """The scene as a "png" or an "svg" file.

    `cameras` and `windows` are how the reader has turned its 3D panels and zoomed its flat ones.
    """
    from .painter import paint  # matplotlib's figures are slow to import

    sheet = lay_out(scene, windows=windows) if scale is None else lay_out(*_at_scale(scene, scale))
    turned = iter(cameras)
    for layer in sheet.layers:
        if layer.camera:
            layer.camera |= next(turned, {})
    frame = (scene.frame if frame is None else frame) % sheet.frames
    return paint(sheet, frame, kind, zoom)


def bundle(scene: Scene, name: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """A cell's output. The PNG has a palette, which makes notebooks a third of the size."""
    image = Image.open(io.BytesIO(render(scene, "png", zoom=1.5))).convert("RGB")
    small = io.BytesIO()
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(small, "png")
    data = {"text/plain": name, "image/png": base64.b64encode(small.getvalue()).decode()}
    return data, {"image/png": {"width": round(scene.width)}}


def _at_scale(scene: Scene, scale: float) -> tuple[Scene, float]:
    if not isinstance(scene.content, Panel):
        raise InputError(_("Only a scene of one flat panel can be drawn to scale."))
    spans = np.abs(np.diff(data_limits(scene.content))).ravel()
    if not 0 < scale < np.inf or spans.max() / scale > LARGEST_SHEET_MM:
        raise InputError(
            _(
                "At the scale {scale} the drawing fits no sheet. Choose a larger scale factor."
            ).format(scale=scale)
        )
    pixels_per_unit = PIXELS_PER_INCH / 25.4 / scale
    width, height = (spans * pixels_per_unit).tolist()
    panel = scene.content
    width = max(width + (80 if has_axes(panel) else 50), 380)
    # Titles, notes and axes take what they need, so try a roomy sheet and trim it.
    roomy = lay_out(replace(scene, width=width, height=height + 1000), pixels_per_unit)
    taken = roomy.height - roomy.layers[1].box[3]
    height += taken + (2 if has_axes(panel) else 2 * PADDING)
    return replace(scene, width=width, height=height), pixels_per_unit
