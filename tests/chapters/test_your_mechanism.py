"""The claims of chapter 8, and its exercises' closed forms against the solver."""

import math
import re
from dataclasses import replace
from pathlib import Path

import nbformat
import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters import your_mechanism
from mechkit.chapters.your_mechanism import CATALOGUE, machine, start_file, tasks, template
from mechkit.chapters.your_mechanism.explorers import STEPPED, VIEWS
from mechkit.linkage import Load, Sketch, applied_loads
from mechkit.linkage.plans import has_plans
from mechkit.linkage.plausibility import doubts
from mechkit.report import Project, Report
from mechkit.view import number
from mechkit.view.widgets.controls import Stepper
from tools.refresh import NOTEBOOKS

VARIANTS = range(1, 7)


def shaper(AB, AC, CD):
    return machine("shaper").with_dimensions(AB=AB, AC=AC, CD=CD, DE=0.4 * CD, h=0.95 * CD - AC)


def stroke_and_ratio(mech):
    project = Project(replace(mech, loads=()))
    return 1000 * (project.stroke.high - project.stroke.low), project.time_ratio


@pytest.mark.parametrize("name", CATALOGUE)
def test_catalogue_files_have_named_dimensions_and_work_in_both_languages(name):
    english = machine(name)
    assert not doubts(english)
    assert english.dimensions and mk.decompose(english).mobility == 1
    mk.set_language("ru")
    assert machine(name).name != english.name
    comments = " ".join(re.findall("#.*", template(name)))
    assert "шарнир" in comments and not re.search(r"\b(the|is|of)\b", comments)
    russian = machine(name)
    assert not re.search("[a-z]", " ".join([*russian.links, *russian.slides]).replace("frame", ""))
    one, other = (mk.solve_forces(Project(each).at_positions) for each in (english, russian))
    assert one.drive == pytest.approx(other.drive, abs=1e-6)


def test_the_engine_delivers_work_and_the_other_machines_take_it():
    engine = Project(machine("engine"))
    assert engine.flywheel.drive < 0
    assert engine.at_positions.slide_travel("right")[0] == pytest.approx(0.24)  # top dead centre
    for name in ("slider_crank", "shaper", "press", "conveyor", "oscillating_cylinder", "four_bar"):
        assert Project(machine(name)).flywheel.drive > 0


def test_the_shapers_mean_drive_is_the_work_of_one_cut():
    work = 1500 * 0.9 * 1.3 * 130 / 350
    assert Project(machine("shaper")).flywheel.drive == pytest.approx(work / 2 / math.pi, rel=1e-5)


def test_coriolis_acceleration_vanishes_four_times_a_turn():
    motion = mk.sweep(machine("shaper"), np.radians(np.arange(361) + 0.5))
    signs = np.sign(motion.omega("lever") * motion.slide_travel("slot", 1))
    assert np.count_nonzero(np.diff(signs)) == 4


def test_twice_the_speed_does_not_quarter_the_flywheel():
    slow, fast = (Project(machine("shaper"), rpm=rpm).flywheel.inertia for rpm in (60, 120))
    assert fast > slow / 2


def test_start_file_never_replaces_a_file(tmp_path):
    mine = tmp_path / "мой.toml"
    mine.write_text("mine", encoding="utf-8")
    written = start_file("press", mine)
    assert Path(written).name == "мой-2.toml" and mine.read_text(encoding="utf-8") == "mine"
    assert mk.load(written).name == "Six-bar press"
    with pytest.raises(mk.MechkitError, match="Choose one of: slider_crank"):
        start_file("pres", mine)


@pytest.mark.parametrize("name", CATALOGUE)
def test_the_project_explorer_has_a_picture_or_a_sentence_for_any_mechanism(name):
    explorer = your_mechanism.project_explorer(machine(name))
    position = explorer.settings["position"]
    for show in VIEWS:
        for at in (position.low, position.value, position.high):
            explorer.set(show=show, position=at)
            assert explorer.problem.endswith(".") or explorer.scene.panels[0].shapes
            assert not explorer.problem or show in ("forces", "flywheel")


@pytest.mark.parametrize("variant", VARIANTS)
def test_stroke_and_design_tasks(variant):
    d = tasks.STROKE.given(variant)
    assert tasks.STROKE.solution(variant) == pytest.approx(stroke_and_ratio(shaper(**vars(d))))
    d, design = tasks.DESIGN.given(variant), tasks.DESIGN.solution(variant)
    assert stroke_and_ratio(shaper(*design)) == pytest.approx((d.H, d.K), rel=0.002)
    assert "40 mm beyond" in tasks.DESIGN.check(variant, [*design[:2], design[1]]).message


@pytest.mark.parametrize("variant", VARIANTS)
def test_coriolis_task(variant):
    d = tasks.CORIOLIS.given(variant)
    motion = mk.sweep(shaper(d.AB, d.AC, 700), [math.radians(d.phi)], math.pi * d.n / 30)
    omega, sliding = motion.omega("lever")[0], motion.slide_travel("slot", 1)[0]
    assert tasks.CORIOLIS.solution(variant) == pytest.approx((omega, abs(2 * omega * sliding)))


@pytest.mark.parametrize("variant", VARIANTS)
def test_lever_task(variant):
    d = tasks.LEVER.given(variant)
    mech = machine("slider_crank").with_dimensions(AB=d.AB, BC=d.BC, e=0)
    links = {
        name: replace(link, mass=d.m * (name == "slider"), inertia=0)
        for name, link in mech.links.items()
    }
    mech = replace(mech, links=links, loads=(Load("slider", point="C", force=(d.F, 0)),))
    motion = mk.sweep(mech, [math.radians(d.phi)], math.pi * d.n / 30)
    assert tasks.LEVER.solution(variant) == pytest.approx(mk.solve_forces(motion).drive[0])


@pytest.mark.parametrize("variant", VARIANTS)
def test_flywheel_task(variant):
    d = tasks.FLYWHEEL.given(variant)
    load = d.M * (np.arange(360) < d.angle)
    gain = np.cumsum(load.mean() - load) * math.pi / 180
    inertia, mean = tasks.FLYWHEEL.solution(variant) + d.J, math.pi * d.n / 30
    slowest = math.sqrt((mean * (1 + 0.5 / d.N)) ** 2 - 2 * np.ptp(gain) / inertia)
    assert slowest == pytest.approx(mean * (1 - 0.5 / d.N))


@pytest.mark.parametrize("variant", range(1, 16))
def test_own_file_task(variant):
    sizes = vars(tasks.OWN_FILE.given(variant))
    AD = sizes.pop("AD")
    mech = machine("conveyor").with_dimensions(**sizes, x_D=AD, y_D=0)
    sketch = Sketch(math.pi / 2, {"C": (AD / 1000, 0.25), "F": (AD / 1000 + 0.5, 0.3)})
    found = stroke_and_ratio(replace(mech, sketch=sketch))
    assert tasks.OWN_FILE.solution(variant) == pytest.approx(found)


def test_the_four_stroke_engine_delivers_work_and_the_compressor_takes_it():
    for name, turns, sign in (("four_stroke", 2, -1), ("compressor", 1, 1)):
        project = Project(machine(name))
        assert project.span == pytest.approx(2 * math.pi * turns)
        assert sign * project.flywheel.drive * project.input_speed > 1000


@pytest.fixture(scope="module")
def sheets():
    """The shaper and the compressor, as the notebook types them."""
    names = {"mk": mk, "Project": Project, "Report": Report}
    for cell in nbformat.read(NOTEBOOKS / "08_your_mechanism.ipynb", 4).cells:
        if cell.cell_type == "code" and '"""' in cell.source:
            exec(cell.source, names)
    return names


def test_the_fit_finds_the_lengths_of_the_worked_example(sheets):
    sine = math.sin(math.pi / 2 * 0.64 / 2.64)
    sizes = sheets["shaper"].dimensions
    assert (sizes["AB"].value, sizes["CD"].value) == pytest.approx((350 * sine, 240 / sine))
    assert not doubts(sheets["shaper"]) and not doubts(sheets["compressor"])


@pytest.mark.parametrize("folder", ["", "ru"])
def test_the_texts_table_cuts_over_the_end_of_the_working_stroke(sheets, folder):
    cells = nbformat.read(NOTEBOOKS / folder / "08_your_mechanism.ipynb", 4).cells
    (table,) = re.findall(r"40 %.*`(\[\[.*]])`", "\n".join(cell.source for cell in cells))
    project = Project(mk.loads(re.sub(r"table = .*", f"table = {table}", sheets["text"])))
    motion = mk.sweep(project.mechanism, project.inputs_at(np.linspace(0.01, 0.6, 50)))
    done = (project.stroke.high - motion.slide_travel("guide")) / 0.48
    cutting = [load.force[:, 0] for load in applied_loads(motion) if load.force[:, 0].max() == 1500]
    assert cutting[0] == pytest.approx(1500 * (done > 0.6))


def test_twice_the_speed_does_not_halve_the_shapers_flywheel(sheets):
    slow, fast = (Project(sheets["shaper"], rpm=rpm).flywheel.inertia for rpm in (60, 120))
    assert slow / 2 < fast < slow


def test_the_steps_that_the_text_speaks_of(sheets):
    explorer = your_mechanism.project_explorer(sheets["shaper"])
    assert "cross at b₃" in explorer.set(show="acceleration", step=7).scene.note
    equation = explorer.set(show="groups", step=8).scene.panels[-1].title
    assert equation == (
        "ΣM_{C} = R_{12}^{τ}·l_{BC} − R_{43}·h_{1} − G_{3}·h_{2} − Φ_{3}·h_{3} − M_{Φ3} = 0"
    )
    assert "R_{12}^{n} = 0" in explorer.set(step=10).scene.note
    equation = explorer.set(show="lever", step=3).scene.panels[-1].title
    assert "F_d" in equation and "G_{5}" not in equation


def test_the_compressors_worked_numbers(sheets):
    motion = Project(sheets["compressor"]).chosen
    assert np.degrees(motion.inputs) % 360 == pytest.approx([300])
    travel, velocity, acceleration = (motion.slide_travel("cylinder", k)[0] for k in range(3))
    assert (0.36 - travel, velocity, acceleration) == pytest.approx((0.0487, 3.996, -72.2), 1e-3)
    force = np.interp((0.36 - travel) / 0.16, [0.3, 0.4], [0.6, 0.38]) * 0.5e6 * math.pi * 0.07**2
    assert round(force) == 4543
    by_hand = (force + 6 * acceleration) * velocity / (16 * math.pi)
    assert mk.solve_forces(motion).drive[0] == pytest.approx(by_hand) and round(by_hand) == 327


@pytest.mark.parametrize("name", [name for name in CATALOGUE if has_plans(machine(name))])
def test_the_steps_end_with_the_projects_own_balancing_load(name):
    # The engine's are for its true motion, and in its second turn.
    project = Project(machine(name), number=14 if name == "four_stroke" else 2)
    explorer = your_mechanism.project_explorer(project.mechanism, number=project.number)
    for show in STEPPED:
        assert not explorer.set(show=show, step=Stepper.LAST).problem
    drive = mk.solve_forces(project.chosen).drive[0]
    assert number(abs(drive)) in explorer.scene.note


def test_a_higher_group_is_offered_no_steps():
    assert list(your_mechanism.project_explorer(machine("valve")).settings["show"].options) == [
        *VIEWS
    ]


def test_the_choice_of_balancing_reaches_the_steps():
    explorer = your_mechanism.project_explorer(show="groups", number=2).set(step=Stepper.LAST)
    assert "F⃗_{d}" not in explorer.scene.panels[-1].title
    assert "F⃗_{d}" in explorer.set(balancing="force").scene.panels[-1].title


def test_the_support_of_the_lever_is_dragged_and_a_crank_too_long_is_refused():
    explorer = your_mechanism.stroke_explorer().pull("C", 0, -300)
    assert explorer.values["AC"] == 300
    assert explorer.scene.readouts[1] == f"H = {1300 * 128 / 300:.1f}\u00a0mm"
    assert not explorer.set(AB=209).problem
    assert "keep AB below" in explorer.set(AB=300).problem
