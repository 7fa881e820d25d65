"""The values of an explorer's controls, the ways to change them, and the scene that they give."""

import math
import threading
from collections.abc import Callable, Sequence
from typing import Any, Self

from ...errors import InputError, MechkitError
from ...i18n import _
from ...linkage.notation import as_typed
from ..scene.panels import Panel, Scene
from ..scene.shapes import Handle
from .controls import Button, Control, Download, Preset, Setting, Slider, Stepper, Values


class Exploration:
    """All of an `Explorer` but the way it is shown."""

    # JupyterLab answers the sliders on one thread while a cell runs on another.
    lock = threading.RLock()

    def __init__(
        self,
        draw: Callable[..., Scene],
        controls: Sequence[Control] = (),
        *,
        on_drag: Callable[[str, float, float, Values], Values | None] | None = None,
        name: str = "mechanism",
        playing: bool = False,
    ) -> None:
        self.draw = draw
        self.controls = tuple(controls)
        self.on_drag = on_drag
        self.name = name
        self.playing = playing
        self.settings = {each.name: each for each in controls if isinstance(each, Setting)}
        self.buttons = [each for each in controls if isinstance(each, Preset | Button)]
        self._defaults = {name: each.accept(each.value) for name, each in self.settings.items()}
        self._values = self._defaults
        self._drawn: tuple[Scene, str] | None = None
        self._step_counts: dict[str, int] | None = None
        self._held: tuple[Handle, list[str]] | None = None
        self.listeners: list[Callable[[], None]] = []  # called after each change

    @property
    def values(self) -> dict[str, Any]:
        """The value of each control by its name, as `draw` gets them."""
        return self._values | {
            name: min(self._values[name], last) for name, last in self.step_counts.items()
        }

    @property
    def step_counts(self) -> dict[str, int]:
        """How many steps each `Stepper` has at the current values, by its name."""
        if self._step_counts is None:
            self._step_counts = {
                name: each.last(self._values)
                for name, each in self.settings.items()
                if isinstance(each, Stepper)
            }
        return self._step_counts

    @property
    def hidden(self) -> list[str]:
        """The names of the controls that their `when` hides at the current values."""
        return [
            name
            for name, each in self.settings.items()
            if any(self._values[other] not in allowed for other, allowed in each.when.items())
        ]

    @property
    def handles(self) -> dict[str, Handle]:
        """The points of the picture that `pull` can move, by name."""
        shapes = (shape for panel in self.scene.panels for shape in getattr(panel, "shapes", ()))
        return {each.name: each for each in shapes if isinstance(each, Handle) and self._free(each)}

    @property
    def scene(self) -> Scene:
        """The picture for the current values. With a `problem`, it holds only that sentence."""
        return self._current()[0]

    @property
    def problem(self) -> str:
        """Why there is no picture for the current values, or an empty string."""
        return self._current()[1]

    def set(self, /, **changes: Any) -> Self:
        """Move controls, as the reader would. A slider stops at its `limits`."""
        with self.lock:
            self._change(changes)
            return self._announce()

    def _change(self, changes: Values) -> None:
        for name in changes.keys() - self.settings.keys():
            raise InputError(
                _("There is no control {name!r}. Choose one of: {known}.").format(
                    name=name, known=", ".join(self.settings)
                )
            )
        accepted = {name: self.settings[name].accept(value) for name, value in changes.items()}
        self._values = self._values | accepted
        self._drawn = self._step_counts = None

    def _announce(self) -> Self:
        for listener in self.listeners:
            listener()
        return self

    def reset(self) -> Self:
        """Put every control back to its first value."""
        return self.set(**self._defaults)

    def drag(self, panel: str, x: float, y: float) -> Self:
        """Click the named panel at a point given in its data coordinates."""
        changes = self.on_drag(panel, x, y, self.values) if self.on_drag else None
        return self.set(**changes) if changes else self

    def pull(
        self, name: str, x: float, y: float, frame: int | None = None, *, again: bool = False
    ) -> Self:
        """Drag one of the `handles` to (x, y), in its panel's coordinates; the sliders follow.

        `frame` is the position of the mechanism, by default the scene's own. `again` goes on with
        the drag before. A place that has no picture is passed over, and the sliders stay.
        """
        if not (again and self._held and self._held[0].name == name):
            handles = self.handles
            if name not in handles:
                raise InputError(
                    _("The point {name} cannot be dragged here. These can: {known}.").format(
                        name=name, known=", ".join(handles) or "—"
                    )
                )
            self._held = handles[name], self._free(handles[name])
        handle, free = self._held
        before = self._values, self._drawn, self._step_counts
        try:
            moved = handle.move(x, y, self.scene.frame if frame is None else frame, free)
        except MechkitError:
            return self
        sliders = [each for each in self._sliders() if each.name in free and each.name in moved]
        self._change({each.name: each.nearest(moved[each.name]) for each in sliders})
        if self.problem:
            self._values, self._drawn, self._step_counts = before
        return self._announce()

    def _sliders(self) -> list[Slider]:
        return [each for each in self.settings.values() if isinstance(each, Slider)]

    def _free(self, handle: Handle) -> list[str]:
        """The sliders that stand for a handle's numbers. Equal values show that units agree."""
        return [
            each.name
            for each in self._sliders()
            if each.name in handle.sets
            and each.name not in self.hidden
            and math.isclose(handle.sets[each.name], self._values[each.name], abs_tol=1e-9)
        ]

    def press(self, label: str) -> Download | None:
        """Press the button with this label, and return the file that it offers, if any."""
        button = {each.label: each for each in self.buttons}[label]
        result = button.values if isinstance(button, Preset) else button.action(self.values)
        if isinstance(result, Download):
            return result
        self.set(**(result or {}))
        return None

    def forget(self) -> None:
        """Drop the cached scene. IPython keeps every cell's result, and with it this explorer."""
        self._drawn = None

    def _current(self) -> tuple[Scene, str]:
        with self.lock:
            if self._drawn is None:
                try:
                    self._drawn = self.draw(**self.values), ""
                except MechkitError as error:
                    self._drawn = Scene(Panel([]), note=as_typed(str(error)), height=90), str(error)
            return self._drawn
