"""Controls joined to a pure function from their values to a scene, shown live in a notebook."""

from typing import Any

from .exploration import Exploration


class Explorer(Exploration):
    """A live picture. As a cell's last line it shows its controls, and saves a still.

    `draw(**values)` returns a `Scene` and depends on nothing but its arguments. A `MechkitError`
    from it is shown as a sentence until the controls move on. `on_drag(panel, x, y, values)`
    answers a click or a drag on a named panel with new values, or None. `name` is the stem of
    saved files, and `playing` starts the animation at once.

    >>> from mechkit.view import Line, Panel, Scene, Slider
    >>> def draw(rise):
    ...     return Scene(Panel([Line([(0, 0), (1, rise)])]))
    >>> explorer = Explorer(draw, [Slider("rise", "Rise", 1, 0, 5, 0.5)])
    >>> explorer.set(rise=2).values
    {'rise': 2.0}
    """

    def __repr__(self) -> str:
        return "<Explorer>"

    def _repr_mimebundle_(self, **_options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        from .output import bundle  # the widget libraries are slow to import

        return bundle(self)
