"""The widget that shows an explorer. Each request is answered by one message."""

import json
import traceback
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
import traitlets
from IPython.core.getipython import get_ipython

from ... import i18n
from ...errors import MechkitError
from ...i18n import _
from ...tables import format_number
from ..render import still
from ..scene.layout import lay_out
from ..scene.panels import Scene
from ..scene.shapes import PALETTE
from ..scene.text import braced, plain
from .controls import Choice, Download, Setting, Slider, Stepper
from .explorer import Explorer

_STATIC = Path(__file__).with_name("static")

# For each notebook cell: the run that last showed explorers there, and their widgets.
_shown: dict[str, tuple[str, list["LiveView"]]] = {}


def _read(*names: str) -> str:
    return "\n".join((_STATIC / name).read_text(encoding="utf-8") for name in names)


def _colours(selector: str, theme: int) -> str:
    return selector + "{" + "".join(f"--mk-{k}:{v[theme]};" for k, v in PALETTE.items()) + "}"


def encode(scene: Scene) -> tuple[dict[str, Any], bytes]:
    """A scene as a description for static/draw.js, and all its coordinates as 32-bit floats."""
    sheet = lay_out(scene)
    arrays, used = [np.empty(0)], 0
    layers = []
    for layer in sheet.layers:
        marks = []
        for mark in layer.marks:
            entry = {"kind": mark.kind, "at": used, "shape": mark.points.shape, **mark.style}
            arrays.append(mark.points.ravel())
            used += mark.points.size
            if mark.lean is not None:
                entry["leans"] = len(mark.lean)
                arrays.append(mark.lean.ravel())
                used += mark.lean.size
            marks.append(entry)
        layers.append(vars(layer) | {"marks": marks})
    description = {"layers": layers, "frames": sheet.frames}
    for key in ("width", "height", "playback", "seconds", "frame"):
        description[key] = getattr(scene, key)
    description["csv"] = any(getattr(panel, "columns", None) for panel in scene.panels)
    return description, np.concatenate(arrays, dtype="<f4").tobytes()


def _describe(setting: Setting) -> dict[str, Any]:
    entry: dict[str, Any] = {"kind": "checkbox", "name": setting.name}
    entry["label"] = braced(setting.label)
    if isinstance(setting, Slider):
        entry |= {key: float(getattr(setting, key)) for key in ("low", "high", "step")}
        entry |= {"kind": "slider", "unit": setting.unit}
    elif isinstance(setting, Stepper):
        entry["kind"] = "stepper"
    elif isinstance(setting, Choice):
        entry |= {"kind": "choice", "options": [plain(each) for each in setting.options.values()]}
    return entry


def _sentence(error: Exception) -> str:
    if isinstance(error, MechkitError):
        return str(error)
    traceback.print_exception(error)
    sentence = _("The picture could not be drawn ({error}). Try other values.")
    return sentence.format(error=repr(error))


class LiveView(anywidget.AnyWidget):
    """Controls, picture and player in one widget, so that a move costs one round trip."""

    _esm = _read("labels.js", "draw.js", "picture.js", "controls.js", "player.js", "widget.js")
    _css = (
        _colours(".mk-view", 0)
        + _colours('[data-jp-theme-light="false"] .mk-view,.vscode-dark .mk-view', 1)
        + _read("widget.css")
    )
    # The inherited layout is a widget of its own, which would outlive this one.
    layout = traitlets.Any()
    setup = traitlets.Dict().tag(sync=True)
    picture = traitlets.Dict().tag(sync=True)

    def __init__(self, explorer: Explorer) -> None:
        self.explorer = explorer
        self._language = i18n.language()
        self._revision = 0
        self._answering = False
        setup = {
            "controls": [_describe(each) for each in explorer.settings.values()],
            "buttons": [braced(each.label) for each in explorer.buttons],
            "playing": explorer.playing,
            "decimalMark": format_number(0.5)[1],
            "words": {
                "play": _("Play"),
                "pause": _("Pause"),
                "position": _("Position in the cycle"),
                "back": _("Back"),
                "next": _("Next"),
                "reset": _("Reset"),
                "save": _("Save:"),
                "range": _("Type a number from {low} to {high}."),
                "waiting": _(
                    "Waiting for Python. If no other cell is running, run this cell again."
                ),
            },
        }
        super().__init__(setup=setup, picture=self._picture())
        self.on_msg(self._answer)
        explorer.listeners.append(self._refresh)

    def close(self) -> None:
        if self._refresh in self.explorer.listeners:
            self.explorer.listeners.remove(self._refresh)
        super().close()
        self.picture = {}
        self.explorer.forget()

    def _refresh(self) -> None:
        if not self._answering:
            self.picture = self._picture()

    def _picture(self, ticket: str = "", remark: str = "") -> dict[str, Any]:
        explorer, values = self.explorer, self.explorer.values
        scene, numbers = None, b""
        try:
            problem = explorer.problem or remark
            if not explorer.problem:
                scene, numbers = encode(explorer.scene)
        except Exception as error:  # A slip in `draw` must not leave the sliders dead.
            problem = _sentence(error)
        self._revision += 1
        state = {
            "scene": scene,
            "problem": braced(problem),
            # A choice travels as its index, so its value may be any Python object.
            "values": {
                name: list(each.options).index(values[name])
                if isinstance(each, Choice)
                else values[name]
                for name, each in explorer.settings.items()
            },
            "hidden": explorer.hidden,
            "counts": explorer.step_counts,
        }
        # As one string, since ipywidgets would otherwise search every list for buffers.
        text = json.dumps(state, separators=(",", ":"), default=lambda value: value.tolist())
        return {"revision": self._revision, "ticket": ticket, "state": text, "numbers": numbers}

    def _answer(self, _widget: Any, request: dict[str, Any], _buffers: Any) -> None:
        ticket, language = request["ticket"], i18n.language()
        self._answering = True
        i18n.set_language(self._language)
        try:
            if file := self._carry_out(request):
                self.send({"ticket": ticket, "filename": file.filename}, [file.content])
            else:
                self.picture = self._picture(ticket)
        except Exception as error:
            self.picture = self._picture(ticket, _sentence(error))
        finally:
            self._answering = False
            i18n.set_language(language)

    def _carry_out(self, request: dict[str, Any]) -> Download | None:
        explorer = self.explorer
        match request:
            case {"set": changes}:
                for name, value in changes.items():
                    if isinstance(setting := explorer.settings[name], Choice):
                        changes[name] = list(setting.options)[value]
                explorer.set(**changes)
            case {"drag": [panel, x, y]}:
                explorer.drag(panel, x, y)
            case {"press": index}:
                return explorer.press(explorer.buttons[index].label)
            case {"save": "csv"}:
                return Download(f"{explorer.name}.csv", explorer.scene.csv())
            case {"save": kind, "frame": frame, "cameras": cameras}:
                content = still.render(explorer.scene, kind, frame, cameras=cameras)
                return Download(f"{explorer.name}.{kind}", content)
            case {"reset": _}:
                explorer.reset()
        return None


def bundle(explorer: Explorer) -> tuple[dict[str, Any], dict[str, Any]]:
    """A cell's output: the widget for a running notebook, and a still for everywhere else."""
    data, metadata = still.bundle(explorer.scene, repr(explorer))
    view = LiveView(explorer)
    _supersede(view)
    reference = {"version_major": 2, "version_minor": 0, "model_id": view.model_id}
    return data | {"application/vnd.jupyter.widget-view+json": reference}, metadata


def _supersede(view: LiveView) -> None:
    """Close the widgets that an earlier run of this cell showed, or memory grows with each run."""
    request = getattr(get_ipython(), "parent_header", None) or {}
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return
    run = request["header"]["msg_id"]
    earlier_run, views = _shown.get(cell, (run, []))
    if earlier_run != run:
        while views:
            views.pop().close()
    _shown[cell] = run, [*views, view]
