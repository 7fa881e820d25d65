"""Controls joined to a pure function from their values to a scene."""

from collections.abc import Callable, Sequence
from typing import Any

from ...errors import InputError, MechkitError
from ...i18n import _
from ..scene.panels import Panel, Scene
from .controls import Button, Control, Download, Preset, Setting, Values


class Explorer:
    """A live picture. As a cell's last line it shows its controls, and saves a still.

    `draw(**values)` returns a `Scene` and depends on nothing but its arguments. A `MechkitError`
    from it is shown as a sentence until the controls move on. `on_drag(panel, x, y, values)`
    answers a click or a drag on a named panel with new values, or None. `name` is the stem of
    saved files, and `playing` starts the animation at once.
    """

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
        self.listeners: list[Callable[[], None]] = []  # called after each change

    def __repr__(self) -> str:
        return "<Explorer>"

    @property
    def values(self) -> dict[str, Any]:
        return dict(self._values)

    @property
    def scene(self) -> Scene:
        """The picture for the current values. With a `problem`, it holds only that sentence."""
        return self._current()[0]

    @property
    def problem(self) -> str:
        """Why there is no picture for the current values, or an empty string."""
        return self._current()[1]

    def set(self, /, **changes: Any) -> "Explorer":
        """Move controls, as the reader would. Sliders stop at their ends."""
        for name in changes.keys() - self.settings.keys():
            raise InputError(
                _("There is no control {name!r}. Choose one of: {known}.").format(
                    name=name, known=", ".join(self.settings)
                )
            )
        accepted = {name: self.settings[name].accept(value) for name, value in changes.items()}
        self._values = self._values | accepted
        self._drawn = None
        for listener in self.listeners:
            listener()
        return self

    def reset(self) -> "Explorer":
        return self.set(**self._defaults)

    def drag(self, panel: str, x: float, y: float) -> "Explorer":
        """Click the named panel at a point given in its data coordinates."""
        changes = self.on_drag(panel, x, y, self.values) if self.on_drag else None
        return self.set(**changes) if changes else self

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
        if self._drawn is None:
            try:
                self._drawn = self.draw(**self._values), ""
            except MechkitError as error:
                self._drawn = Scene(Panel([]), note=str(error), height=90), str(error)
        return self._drawn

    def _repr_mimebundle_(self, **_options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        from .live import bundle

        return bundle(self)
