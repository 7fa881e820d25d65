"""The widget that shows an explorer. Each request of the browser is answered by one message."""

import json
import math
import secrets
import traceback
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ... import i18n
from ...errors import MechkitError
from ...i18n import _
from ...linkage.notation import as_typed
from ...tables import format_number
from ..render import still
from ..render.browser import SCRIPTS, encode
from ..scene.marks import Window
from ..scene.shapes import PALETTE
from ..scene.text import braced, plain
from .controls import Choice, Download, Setting, Slider, Stepper
from .exploration import Exploration

_STATIC = Path(__file__).with_name("static")
_PARTS = "picture turning readout hand controls player requests view widget"


def _read(*paths: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def _colours(selector: str, theme: int) -> str:
    return selector + "{" + "".join(f"--mk-{k}:{v[theme]};" for k, v in PALETTE.items()) + "}"


def _words() -> dict[str, str]:
    """All that the scripts say."""
    return {
        "play": _("Play"),
        "pause": _("Pause"),
        "position": _("Position in the cycle"),
        "back": _("Back"),
        "next": _("Next"),
        "reset": _("Reset"),
        "save": _("Save:"),
        "resize": _("Move pins"),
        "resizeHint": _("Dragging a pin changes the links' sizes. Holding Shift does the same."),
        "zoomIn": _("Zoom in (Ctrl + wheel, or two fingers)"),
        "zoomOut": _("Zoom out"),
        "fit": _("Show all"),
        "fullScreen": _("Full screen"),
        "notNumber": _("{name}: “{typed}” is not a number, so the value stays {value}."),
        "tooHigh": _("{name}: {typed} is too much here. The most allowed, {value}, is used."),
        "tooLow": _("{name}: {typed} is too little here. The least allowed, {value}, is used."),
        "waiting": _("Waiting for Python. If no answer comes, choose Run → Run All Cells."),
    }


def _describe(setting: Setting) -> dict[str, Any]:
    entry: dict[str, Any] = {"kind": "checkbox", "name": setting.name}
    entry["label"] = braced(setting.label)
    if isinstance(setting, Slider):
        entry |= {key: float(getattr(setting, key)) for key in ("low", "high", "step")}
        entry |= {"kind": "slider", "unit": setting.unit}
        entry["limits"] = [end if math.isfinite(end) else None for end in setting.limits]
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


def _windows(request: dict[str, Any]) -> dict[int, Window]:
    return {int(layer): tuple(limits) for layer, limits in request.get("windows", {}).items()}


class LiveView(anywidget.AnyWidget):
    """Controls, picture and player in one widget, so that a move costs one round trip.

    `place` is the class of the saved picture that the widget takes over on the page.
    """

    _esm = _read(*SCRIPTS, *(_STATIC / f"{name}.js" for name in _PARTS.split()))
    _css = (
        _colours(".mk-view", 0)
        + _colours('[data-jp-theme-light="false"] .mk-view,.vscode-dark .mk-view', 1)
        + _read(_STATIC / "widget.css")
    )
    # The inherited layout is a widget of its own, which would outlive this one.
    layout = traitlets.Any()
    setup = traitlets.Dict().tag(sync=True)
    picture = traitlets.Dict().tag(sync=True)

    def __init__(self, explorer: Exploration) -> None:
        self.explorer = explorer
        self.place = f"mk-place-{secrets.token_hex(8)}"
        self._language = i18n.language()
        self._revision = 0
        self._answering = False
        self._room: float | None = None
        self._windows: dict[int, Window] = {}
        setup = {
            "place": self.place,
            "controls": [_describe(each) for each in explorer.settings.values()],
            "buttons": [braced(each.label) for each in explorer.buttons],
            "playing": explorer.playing,
            "decimalMark": format_number(0.5)[1],
            "words": _words(),
        }
        super().__init__(setup=setup, picture=self._picture())
        self.on_msg(self._answer)
        explorer.listeners.append(self._refresh)

    def close(self) -> None:
        """Let go of the explorer and its pictures."""
        if self._refresh in self.explorer.listeners:
            self.explorer.listeners.remove(self._refresh)
        super().close()
        self.picture = {}
        self.explorer.forget()

    def _refresh(self) -> None:
        if not self._answering:
            with i18n.speaking(self._language):
                self.picture = self._picture()

    def _picture(self, ticket: str = "", remark: str = "") -> dict[str, Any]:
        explorer = self.explorer
        state: dict[str, Any] = {"scene": None, "hidden": explorer.hidden}
        numbers = b""
        try:
            state |= {"values": self._values(), "counts": explorer.step_counts}
            problem = explorer.problem or remark
            if not explorer.problem:
                state["scene"], numbers = encode(
                    explorer.scene, self._room, self._windows, explorer.handles
                )
        except Exception as error:  # A slip in `draw` must not leave the sliders dead.
            problem = _sentence(error)
        state["problem"] = as_typed(problem)
        self._revision += 1
        # As one string, since ipywidgets would otherwise search every list for buffers.
        text = json.dumps(state, separators=(",", ":"), default=lambda value: value.tolist())
        return {"revision": self._revision, "ticket": ticket, "state": text, "numbers": numbers}

    def _values(self) -> dict[str, Any]:
        """The controls' values. A choice travels as its index, so it may be any Python object."""
        values = self.explorer.values
        for name, each in self.explorer.settings.items():
            if isinstance(each, Choice):
                values[name] = list(each.options).index(values[name])
        return values

    def _answer(self, _widget: Any, request: dict[str, Any], _buffers: Any) -> None:
        ticket = request["ticket"]
        with self.explorer.lock, i18n.speaking(self._language):
            self._answering = True
            try:
                if file := self._carry_out(request):
                    self.send({"ticket": ticket, "filename": file.filename}, [file.content])
                else:
                    self.picture = self._picture(ticket)
            except Exception as error:
                self.picture = self._picture(ticket, _sentence(error))
            finally:
                self._answering = False

    def _carry_out(self, request: dict[str, Any]) -> Download | None:
        explorer = self.explorer
        if "look" in request:
            self._room, self._windows = request["look"]["room"], _windows(request["look"])
        match request:
            case {"set": changes}:
                for name, value in changes.items():
                    if isinstance(setting := explorer.settings[name], Choice):
                        changes[name] = list(setting.options)[value]
                explorer.set(**changes)
            case {"drag": [panel, x, y]}:
                explorer.drag(panel, x, y)
            case {"pull": [name, x, y, frame], "again": again}:
                explorer.pull(name, x, y, frame, again=again)
            case {"press": index}:
                return explorer.press(explorer.buttons[index].label)
            case {"save": "csv"}:
                return Download(f"{explorer.name}.csv", explorer.scene.csv())
            case {"save": kind, "frame": frame, "cameras": cameras}:
                content = still.render(
                    explorer.scene, kind, frame, cameras=cameras, windows=_windows(request)
                )
                return Download(f"{explorer.name}.{kind}", content)
            case {"reset": _}:
                explorer.reset()
        return None
