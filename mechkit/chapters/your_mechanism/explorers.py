"""The catalogue in motion, and the project of any mechanism with its constructions."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ...i18n import N_, _
from ...linkage import Mechanism, solve_forces
from ...linkage.notation import as_typed, point_symbol
from ...linkage.plans import has_plans
from ...linkage.plausibility import doubts
from ...report import Project, Report, project_scene
from ...view import Button, Choice, Download, Explorer, Scene, Slider, number
from ...view.constructions import acceleration_steps, force_steps, lever_steps, velocity_steps
from ...view.constructions.explorer import CONSTRUCTIONS, draw_step
from ...view.constructions.steps import Step
from ...view.widgets.controls import Control, Stepper, Values
from .catalogue import CATALOGUE, machine, template

# The explorer's pictures: their labels, and their names in `project_scene`.
VIEWS = {
    "positions": (N_("the plan of positions"), "positions"),
    "plans": (N_("velocities and accelerations"), "plans"),
    "forces": (N_("the balancing load"), "forces"),
    "flywheel": (N_("the flywheel"), "dynamics"),
}
# The pictures that are drawn step by step, and their names in `CONSTRUCTIONS`.
STEPPED = {
    "velocity": "velocity",
    "acceleration": "acceleration",
    "groups": "forces",
    "lever": "lever",
}
AT_ONE_POSITION = ["plans", "forces", *STEPPED]
BY_SLIDER = "slider"


_project = lru_cache(maxsize=len(CATALOGUE))(Project)


def _draw_machine(name: str) -> Scene:
    mech = machine(name)
    scene = project_scene(_project(mech), "motion")
    sizes = "; ".join(
        f"{point_symbol(key)} = {number(size.value)}" for key, size in mech.dimensions.items()
    )
    return replace(
        scene,
        readouts=[*scene.readouts, as_typed(f'"{name}"')],
        note=_("Named dimensions: {sizes}.").format(sizes=sizes),
    )


def catalogue_explorer() -> Explorer:
    """Each mechanism of the catalogue in motion, and a button that saves its file."""

    def save(values: Values) -> Download:
        return Download(f"{values['name']}.toml", template(values["name"]).encode())

    titles = {name: _(title) for name, (title, _file) in CATALOGUE.items()}
    controls: list[Control] = [
        Choice("name", _("Machine"), titles, "press"),
        Button(_("Download its file"), save),
    ]
    return Explorer(_draw_machine, controls, name="catalogue")


def _construction(project: Project, show: str) -> Sequence[Step]:
    if show == "velocity":
        return velocity_steps(project.chosen)
    if show == "acceleration":
        return acceleration_steps(project.chosen)
    forces = solve_forces(project.chosen)
    if show == "lever":
        return lever_steps(forces)
    return force_steps(forces, balancing=project.balancing)


def project_explorer(
    mechanism: Mechanism | None = None, show: str = "plans", student: str = "", **settings: Any
) -> Explorer:
    """The project of any mechanism, with buttons for its report.

    It opens on the picture `show`: "positions", "plans", "forces" or "flywheel". A class II
    linkage also has "velocity", "acceleration", "groups" and "lever", drawn step by step.
    `settings` are `Project`'s, such as rpm=90 or number=5, and override the file's [project]. A
    crank's position slider counts the angle turned from position 0, as the curves do. `student` is
    written under the report's title.

    >>> project_explorer(machine("shaper"), "groups", number=2).scene.panels[0].title
    'Group (4, 5), RRP'
    """
    first = Project(machine("shaper") if mechanism is None else mechanism, **settings)
    warnings = doubts(first.mechanism)
    rate_name = "rpm" if first.turns else "speed"

    @lru_cache(maxsize=1)
    def running(rate: float, delta: float, balancing: str) -> Project:
        changes: dict[str, Any] = {rate_name: rate, "delta": delta, "balancing": balancing}
        return replace(first, number=0, position=None, **changes)

    @lru_cache(maxsize=1)
    def placed(whole: Project, name: str, at: float) -> Project:
        if name != BY_SLIDER:
            return whole.at(number=name)
        if whole.cyclic:
            at = math.degrees(whole.zero) + whole.direction * at
        return whole.at(position=at)

    def cycle(values: Values) -> Project:
        return running(values[rate_name], values["delta"], values.get("balancing", "moment"))

    def project(values: Values) -> Project:
        return placed(cycle(values), values["number"], values["position"])

    construction = lru_cache(maxsize=1)(_construction)  # so that Back and Next only draw

    def count_steps(values: Values) -> int:
        stepped = values["show"] in STEPPED
        return len(construction(project(values), values["show"])) if stepped else 1

    def draw(show: str, step: int = 1, **values: Any) -> Scene:
        shown = project(values) if show in AT_ONE_POSITION else cycle(values)
        if show in STEPPED:
            scene = draw_step(construction(shown, show), step)
            scene = replace(scene, readouts=[_position_readout(shown)], height=scene.height + 24)
        else:
            scene = project_scene(shown, VIEWS[show][1])
        untrue = shown.why_not_true if show in AT_ONE_POSITION else ""
        if untrue:
            untrue += " " + _("So this picture is for a constant speed.")
        notes = [as_typed(note) for note in (*warnings, untrue) if note]
        if not notes:
            return scene
        # Each note gets room of its own, so that the picture keeps its size.
        note = "\n".join([*notes, str(scene.note)]).strip()
        return replace(scene, note=note, height=scene.height + 36 * len(notes))

    def page(values: Values) -> Download:
        return Download("report.html", Report(project(values), student).html().encode())

    def files(values: Values) -> Download:
        return Download("report.zip", Report(project(values)).archive())

    controls: list[Control] = [
        Choice("show", _("Picture"), _pictures(first), show),
        _speed_slider(first),
        _number_choice(first),
        _position_slider(first),
        _delta_slider(first),
        *([_balancing_choice(first)] if first.turns else []),
        Stepper("step", _("Step"), count_steps, when={"show": list(STEPPED)}),
        Button(_("Download the report"), page),
        Button(_("Download drawings and tables"), files),
    ]
    return Explorer(draw, controls, name="project")


def _pictures(project: Project) -> dict[str, str]:
    labels = {key: _(label) for key, (label, _picture) in VIEWS.items()}
    if project.true_motion and not project.cyclic:
        labels["flywheel"] = _("the true motion")
    if has_plans(project.mechanism):
        for key, name in STEPPED.items():
            labels[key] = _("in steps: {construction}").format(construction=_(CONSTRUCTIONS[name]))
    return labels


def _position_readout(project: Project) -> str:
    return f"{'φ_1' if project.turns else 's'} = {project.input_text(project.chosen_input)}"


def _speed_slider(project: Project) -> Slider:
    if project.turns:
        name, label, unit, rate = "rpm", _("Speed n_1"), _("rpm"), project.rpm
    else:
        name, label, unit, rate = "speed", _("Speed v_1"), _("m/s"), project.speed
    step = 10.0 ** np.floor(np.log10(abs(rate) / 20))
    top = step * np.ceil(4 * abs(rate) / step)
    return Slider(name, label, rate, -top, top, step, unit=unit, reach=(-1e6, 1e6))


def _number_choice(project: Project) -> Choice:
    options = {BY_SLIDER: _("set by the slider")} | {name: name for name in project.positions}
    from_file = project.mechanism.project.position is not None and project.position is None
    start = project.chosen_number if from_file or project.number is not None else BY_SLIDER
    return Choice("number", _("Position"), options, start, when={"show": AT_ONE_POSITION})


def _position_slider(project: Project) -> Slider:
    size, unit = project.unit_of(project.mechanism.driver)
    step = 1.0 if project.cyclic else 10.0 ** np.floor(np.log10(project.span / size / 50))
    low, high = np.array([0, project.span] if project.cyclic else project.reach) / size
    ends = np.ceil(low / step - 1e-9) * step, np.floor(high / step + 1e-9) * step
    low, high, at = (float(f"{each:.12g}") for each in (*ends, project.chosen_abscissa))
    label = _("Angle from position 0") if project.cyclic else _("Place of the input")
    when = {"show": AT_ONE_POSITION, "number": [BY_SLIDER]}
    return Slider("position", label, at, min(low, at), max(high, at), step, unit=unit, when=when)


def _balancing_choice(project: Project) -> Choice:
    ways = {"moment": _("by a moment"), "force": _("by a force at its pin")}
    when = {"show": ["groups"]}
    return Choice("balancing", _("The crank is balanced"), ways, project.balancing, when=when)


def _delta_slider(project: Project) -> Slider:
    low, high = min(0.002, project.delta), max(0.2, project.delta)
    label, when = _("Fluctuation δ"), {"show": ["flywheel"]}
    return Slider("delta", label, project.delta, low, high, 0.001, when=when, reach=(1e-6, 0.99))
