"""Shows a reader's own ipywidget so that a reopened notebook has a line of advice, not an error."""

from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...i18n import _


@dataclass(frozen=True, repr=False)
class OwnWidget:
    """An ipywidgets control to show as a cell's last line, as in `OwnWidget(IntSlider(70))`.

    It works just as the bare control does. But where a saved notebook would say "Error displaying
    widget" on the next day, this one says how to bring the control back.

    >>> from ipywidgets import IntSlider
    >>> OwnWidget(IntSlider(70)).widget.value
    70
    """

    widget: Any

    def __post_init__(self) -> None:
        if not hasattr(self.widget, "model_id"):
            raise InputError(_("OwnWidget needs a widget, as in OwnWidget(IntSlider(70))."))

    def __repr__(self) -> str:
        return "<OwnWidget>"

    def _repr_mimebundle_(self, **_options: Any) -> dict[str, Any]:
        from .output import own_bundle  # the widget libraries are slow to import

        return {"text/plain": repr(self), **own_bundle(self.widget)}
