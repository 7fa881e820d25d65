"""The explorer that goes through the constructions with Back and Next."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ... import linkage
from ...errors import InputError
from ...i18n import N_, _, language
from ...linkage.model import Mechanism, unit_name
from ...linkage.model.structure import require_mechanism
from ...linkage.motion.arguments import per_input
from ...linkage.plans.free_bodies import Balancing, crank_pin, require_balancing
from ...linkage.plans.polygons import require_dyads
from ..scene.panels import Panel, Scene
from ..scene.shapes import Handle
from ..speed_control import speed_slider
from ..widgets.controls import Choice, Control, Slider, Stepper, Values
from ..widgets.explorer import Explorer
from .force_steps import force_steps
from .lever_steps import lever_steps
from .motion_steps import acceleration_steps, velocity_steps
from .steps import Step

CONSTRUCTIONS = {
    "velocity": N_("velocity plan"),
    "acceleration": N_("acceleration plan"),
    "forces": N_("forces, group by group"),
    "lever": N_("Zhukovsky's lever"),
}
# The position slider stops this part of the range short of a dead position.
END_MARGIN = 0.01


def explore_steps(
    mechanism: Mechanism,
    speed: float | None = None,
    *,
    construction: str = "velocity",
    position: float | None = None,
    acceleration: float | None = None,
    balancing: Balancing = "moment",
) -> Explorer:
    """Back and Next through the plans and the force analysis of any class II linkage.

    `speed` and `acceleration` are the input's, in rad/s and rad/s², or m/s and m/s², by default
    those under [project] in the file. The explorer opens on one `construction`: "velocity",
    "acceleration", "forces" or "lever". `position` is in degrees or in the file's unit, by default
    the sketch's. A crank is held by a `balancing` "moment" or "force".

    >>> import mechkit as mk
    >>> explorer = explore_steps(mk.FourBar(4, 1, 3, 3).mechanism(), position=60)
    >>> explorer.set(step=3).scene.panels[0].title
    'Group (2, 3), RRR'
    """
    require_mechanism(mechanism)
    require_dyads(mechanism)
    require_balancing(balancing)
    if acceleration is not None:
        acceleration = float(per_input("acceleration", acceleration, 1)[0])

    def steps(values: Values) -> Sequence[Step]:
        return steps_at(mechanism, values, acceleration)

    def draw(**values: Any) -> Scene:
        return draw_step(steps(values), values["step"])

    controls = [speed_slider(mechanism, speed), *step_controls(mechanism, steps)]
    starts = {"construction": construction, "position": position, "balancing": balancing}
    if construction in CONSTRUCTIONS and construction not in _offered(mechanism):
        raise InputError(
            _("The file gives no masses and no loads, so there are no forces to find.")
        )
    return Explorer(draw, [_starting(control, starts) for control in controls], name="construction")


def step_controls(
    mechanism: Mechanism,
    steps: Callable[[Values], Sequence[Step]],
    when: Mapping[str, Sequence[Any]] | None = None,
) -> list[Control]:
    """The controls "position", "construction", "balancing" and "step". `steps` counts the last."""
    when, offered = dict(when or {}), _offered(mechanism)
    controls: list[Control] = [
        _position_slider(mechanism, when),
        Choice("construction", _("Construction"), offered, when=when),
    ]
    if "forces" in offered and mechanism.driver.kind == "link":
        ways = {"moment": _("by a moment"), "force": _("by a force at its pin")}
        shown = when | {"construction": ["forces"]}
        controls.append(Choice("balancing", _("The crank is balanced"), ways, when=shown))
    return [*controls, Stepper("step", _("Step"), lambda values: len(steps(values)), when=when)]


def steps_at(
    mechanism: Mechanism, values: Values, acceleration: float | None = None
) -> Sequence[Step]:
    """The steps for the values of `step_controls` and of a control "speed"."""
    if acceleration is None:
        acceleration = mechanism.project.acceleration or 0.0
    way = values["construction"], values.get("balancing", "moment")
    return _steps(mechanism, values["position"], values["speed"], acceleration, *way, language())


def draw_step(steps: Sequence[Step], step: int) -> Scene:
    """The step with this number, from 1."""
    return steps[min(step, len(steps)) - 1].scene(steps)


@lru_cache(maxsize=4)
def _steps(
    mechanism: Mechanism,
    position: float,
    speed: float,
    acceleration: float,
    construction: str,
    balancing: Balancing,
    _language: str,
) -> Sequence[Step]:
    """Kept, so that Back and Next only draw."""
    motion = linkage.sweep(mechanism, [position * _input_unit(mechanism)], speed, acceleration)
    if construction == "velocity":
        steps = velocity_steps(motion)
    elif construction == "acceleration":
        steps = acceleration_steps(motion)
    elif construction == "lever":
        steps = lever_steps(linkage.solve_forces(motion))
    else:
        steps = force_steps(linkage.solve_forces(motion), balancing=balancing)
    handle = _input_handle(motion, position)
    return [_with_handle(step, handle) for step in steps] if handle else steps


def _with_handle(step: Step, handle: Handle) -> Step:
    def scheme() -> Panel:
        panel = step.scheme
        return replace(panel, shapes=[*panel.shapes, handle])

    return replace(step, drawings=step.drawings._replace(scheme=scheme))


def _input_handle(motion: linkage.Motion, position: float) -> Handle | None:
    """The crank's pin or the input slider, for the hand to move. A cylinder has no such point."""
    mechanism = motion.mechanism
    inputs, turns = linkage.decompose(mechanism).input_links, mechanism.driver.kind == "link"
    if not inputs:
        return None
    local = crank_pin(mechanism)[1] if turns else (0.0, 0.0)
    # In the file's unit: the point, and how fast it moves with the input.
    at, rate = (
        complex(*motion.analogues().point(inputs[0], local, order)[0]) / mechanism.metres_per_unit
        for order in (0, 1)
    )

    def move(x: float, y: float, _frame: int, _free: Sequence[str]) -> dict[str, float]:
        shift = (complex(x, y) - at) / rate
        if not turns:
            return {"position": position + shift.real / mechanism.metres_per_unit}
        angle = position + np.angle(1 + 1j * shift, deg=True)
        goes_round = linkage.travel(mechanism) is None and 0 <= position <= 360
        return {"position": float(angle % 360 if goes_round else angle)}

    return Handle((at.real, at.imag), "input", {"position": position}, move)


def _offered(mechanism: Mechanism) -> dict[str, str]:
    links = mechanism.links.values()
    loaded = mechanism.loads or mechanism.springs or any(k.mass or k.inertia for k in links)
    return {name: _(label) for name, label in list(CONSTRUCTIONS.items())[: 4 if loaded else 2]}


def _starting(control: Control, starts: Values) -> Control:
    """The control with the value at which the caller wants it to start, if there is one."""
    if isinstance(control, Slider | Choice) and starts.get(control.name) is not None:
        return replace(control, value=control.accept(starts[control.name]))
    return control


def _input_unit(mechanism: Mechanism) -> float:
    return np.pi / 180 if mechanism.driver.kind == "link" else mechanism.metres_per_unit


def _position_slider(mechanism: Mechanism, when: Mapping[str, Sequence[Any]]) -> Slider:
    unit, turns = _input_unit(mechanism), mechanism.driver.kind == "link"
    low, high = linkage.cycle_inputs(mechanism, 2) / unit
    at, step = mechanism.sketch.input / unit, 1.0
    reach: tuple[float, float] | None = None
    if turns and linkage.travel(mechanism) is None:
        low, high, reach = 0.0, round(high - low), (-3600.0, 3600.0)
        at %= high
    else:
        step = min(float(10.0 ** np.floor(np.log10((high - low) / 50))), 1.0 if turns else np.inf)
        margin = END_MARGIN * (high - low)
        reach = float(low), float(high)
        low, high = np.ceil((low + margin) / step) * step, np.floor((high - margin) / step) * step
    low, high, at = (float(f"{value:.10g}") for value in (low, high, np.clip(at, low, high)))
    name = "°" if turns else unit_name(mechanism.unit)
    return Slider("position", _("Position"), at, low, high, step, unit=name, when=when, reach=reach)
