"""What a cell's output holds for an explorer, or for a widget of the reader's own.

JupyterLab saves a reference to a widget, and shows an error for it once its kernel has gone. So
there the output is only the saved picture, and the widget takes its place while it lives.
"""

import secrets
import sys
from copy import copy
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from IPython.core.getipython import get_ipython

from ...i18n import _
from ..render import still
from ..scene.panels import Scene
from .controls import Stepper
from .exploration import Exploration
from .live import LiveView
from .saved import WIDGET_VIEW, saved_picture

# For each notebook cell: the run that last showed explorers there, and their widgets.
_shown: dict[str, tuple[str, list[anywidget.AnyWidget]]] = {}


class _Usher(anywidget.AnyWidget):
    """Puts another widget in the place of a saved line, for as long as the kernel lives."""

    _esm = "\n".join(
        (Path(__file__).with_name("static") / name).read_text(encoding="utf-8")
        for name in ("own_widget.js", "widget.js")
    )
    # The inherited layout is a widget of its own, which would outlive this one.
    layout = traitlets.Any()
    setup = traitlets.Dict().tag(sync=True)


def bundle(explorer: Exploration) -> tuple[dict[str, Any], dict[str, Any]]:
    """The data and the metadata of the output. Its PNG serves export and viewers of notebooks."""
    data, metadata = still.bundle(_scene_to_save(explorer), repr(explorer))
    view = LiveView(explorer)
    request = _request()
    _supersede(view, request)
    if _from_jupyterlab(request):
        width = metadata["image/png"]["width"]
        data["text/html"] = saved_picture(data["image/png"], width, view.place)
    else:
        data[WIDGET_VIEW] = _reference(view)
    return data, metadata


def _scene_to_save(explorer: Exploration) -> Scene:
    """A construction that waits at its first step is nearly empty, so it is saved finished."""
    shown = explorer.step_counts.keys() - explorer.hidden
    waiting = {name: Stepper.LAST for name in shown if explorer.values[name] == 1}
    if not waiting:
        return explorer.scene
    finished = copy(explorer)
    finished.listeners = []
    return finished.set(**waiting).scene


def own_bundle(widget: Any) -> dict[str, Any]:
    """The data of the output for any ipywidget: a line of advice, which the widget replaces."""
    advice = _("Your slider or other control is asleep. To wake it, choose Run → Run All Cells.")
    line, request = f"<p><em>{escape(advice)}</em></p>", _request()
    if not _from_jupyterlab(request):
        return {"text/html": line, WIDGET_VIEW: _reference(widget)}
    place = f"mk-place-{secrets.token_hex(8)}"
    _supersede(_Usher(setup={"place": place, "widget": widget.model_id}), request)
    return {"text/html": f'<div class="{place}">{line}</div>'}


def _request() -> dict[str, Any]:
    """The message that asked the kernel to run this cell."""
    return getattr(get_ipython(), "parent_header", None) or {}


def _reference(widget: Any) -> dict[str, Any]:
    return {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}


def _from_jupyterlab(request: dict[str, Any]) -> bool:
    """Whether the cell runs in JupyterLab, Notebook 7 or JupyterLite.

    Other editors may keep each output in a frame of its own, out of the widget's reach.
    """
    return sys.platform == "emscripten" or "deletedCells" in request.get("metadata", {})


def _supersede(view: anywidget.AnyWidget, request: dict[str, Any]) -> None:
    """Close the widgets that an earlier run of this cell showed, or memory grows with each run."""
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return
    run = request["header"]["msg_id"]
    earlier_run, views = _shown.get(cell, (run, []))
    if earlier_run != run:
        while views:
            views.pop().close()
    _shown[cell] = run, [*views, view]
