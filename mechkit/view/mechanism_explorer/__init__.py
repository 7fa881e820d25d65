"""An explorer for any mechanism: its dimensions, its motion and its forces."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ... import linkage
from ...errors import AssemblyError, InputError
from ...i18n import _
from ...linkage.model import Mechanism
from ...linkage.plans import has_plans
from ...linkage.plausibility import doubts
from ..constructions.explorer import draw_step, step_controls, steps_at
from ..constructions.steps import Step
from ..scene.panels import Scene
from ..speed_control import speed_slider
from ..widgets.controls import Button, Choice, Control, Download, Values
from ..widgets.explorer import Explorer
from .controls import dimension_sliders, motion_choices
from .picture import draw_motion

# A saved file's name is cut to this many characters.
LONGEST_STEM = 60


def explore(mechanism: Mechanism, speed: float | None = None) -> Explorer:
    """Sliders for the mechanism's dimensions, its animation, and curves of motion and force.

    Drag a link to turn the mechanism. Drag a fixed pivot, or a pin with Shift, to change the
    dimensions that place it; a button saves the result as a file. The explorer also shows pressure
    angles, a link's instant centre with its centrodes, and the plans drawn step by step.

    `speed` is the input's speed to start with, in rad/s or m/s. By default it is that of the
    file's [project], or else 10 rad/s or 0.1 m/s.

    >>> import mechkit as mk
    >>> explorer = explore(mk.FourBar(200, 70, 190, 150).mechanism(unit="mm"), speed=5)
    >>> explorer.set(b=80).values["b"]
    80.0
    """
    if not isinstance(mechanism, Mechanism):
        raise InputError(_('explore needs a mechanism, as in explore(load("shaper.toml")).'))
    has_assembly, warnings = _assembles(mechanism), doubts(mechanism)

    @lru_cache(maxsize=2)  # so that a choice of curve or step does not trace the motion again
    def with_sizes(*sizes: float) -> Mechanism:
        given = dict(zip(slider_names, sizes))
        if all(size == mechanism.dimensions[name].value for name, size in given.items()):
            return mechanism
        changed = mechanism.with_dimensions(**given)
        # A file whose own lengths do not fit has no assembly to keep, but its sliders may find one.
        return linkage.keep_assembly(mechanism, changed) if has_assembly else changed

    def resized(values: Values) -> Mechanism:
        return with_sizes(*(values[name] for name in slider_names.values()))

    def steps(values: Values) -> Sequence[Step]:
        if values["view"] != "steps":  # counting them would slow every move of a slider
            return ()
        return steps_at(resized(values), values, mechanism.project.acceleration or 0.0)

    def draw(**values: Any) -> Scene:
        if values.get("view") == "steps":
            return draw_step(steps(values), values["step"])
        chosen = {name: values[name] for name in _names(choices)}
        return draw_motion(resized(values), values["speed"], slider_names, warnings, **chosen)

    def save(values: Values) -> Download:
        stem = "_".join(re.findall(r"\w+", mechanism.name))[:LONGEST_STEM] or "mechanism"
        return Download(f"{stem}_changed.toml", linkage.dumps(resized(values)).encode())

    if has_assembly and has_plans(mechanism):
        views = {"motion": _("motion and curves"), "steps": _("plans, step by step")}
        choices = motion_choices(mechanism, when={"view": ["motion"]})
        options = [Choice("view", _("Show"), views), *choices]
        options += step_controls(mechanism, steps, when={"view": ["steps"]})
    else:
        options = choices = motion_choices(mechanism, when={})
    options = [speed_slider(mechanism, speed), *options]
    sliders = dimension_sliders(mechanism, taken=_names(options))
    slider_names = {dimension: slider.name for dimension, slider in sliders.items()}
    buttons = [Button(_("Save the mechanism"), save)] if sliders else []
    return Explorer(draw, [*sliders.values(), *options, *buttons])


def _names(controls: list[Control]) -> list[str]:
    return [each.name for each in controls if hasattr(each, "name")]


def _assembles(mechanism: Mechanism) -> bool:
    with suppress(AssemblyError):
        linkage.travel(mechanism)
        return True
    return False
