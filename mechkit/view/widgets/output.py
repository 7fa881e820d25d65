"""What a cell's output holds for an explorer.

JupyterLab saves a reference to a widget, and shows an error for it once its kernel has gone. So
there the output is only the saved picture, and the widget takes its place while it lives.
"""

import sys
from typing import Any

from IPython.core.getipython import get_ipython

from ..render import still
from .exploration import Exploration
from .live import LiveView
from .saved import WIDGET_VIEW, saved_picture

# For each notebook cell: the run that last showed explorers there, and their widgets.
_shown: dict[str, tuple[str, list[LiveView]]] = {}


def bundle(explorer: Exploration) -> tuple[dict[str, Any], dict[str, Any]]:
    """The data and the metadata of the output. Its PNG serves export and viewers of notebooks."""
    data, metadata = still.bundle(explorer.scene, repr(explorer))
    view = LiveView(explorer)
    request = getattr(get_ipython(), "parent_header", None) or {}
    _supersede(view, request)
    if _from_jupyterlab(request):
        width = metadata["image/png"]["width"]
        data["text/html"] = saved_picture(data["image/png"], width, view.place)
    else:
        data[WIDGET_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": view.model_id}
    return data, metadata


def _from_jupyterlab(request: dict[str, Any]) -> bool:
    """Whether the cell runs in JupyterLab, Notebook 7 or JupyterLite.

    Other editors may keep each output in a frame of its own, out of the widget's reach.
    """
    return sys.platform == "emscripten" or "deletedCells" in request.get("metadata", {})


def _supersede(view: LiveView, request: dict[str, Any]) -> None:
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
