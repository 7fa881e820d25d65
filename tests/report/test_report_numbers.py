"""The report's numbers against closed forms and second methods."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import mechkit as mk
from mechkit.chapters.your_mechanism import CATALOGUE, machine, template
from mechkit.linkage import Coordinate, Friction, Load
from mechkit.report import Project, Report
from mechkit.report.blocks import Drawing, Table, Text

CASES = Path(__file__).parents[1] / "cases"
EVERY = [*sorted(CASES.glob("*.toml")), *CATALOGUE]


def case(name):
    return mk.load(CASES / f"{name}.toml")


def notes(report, part):
    return " ".join(b.text for b in report.part(part) if getattr(b, "style", "") == "note")


@pytest.mark.parametrize("source", EVERY, ids=lambda source: getattr(source, "name", source))
def test_every_part_comes_or_says_why_not(source):
    mech = mk.load(source) if isinstance(source, Path) else machine(source)
    project = Project(mech)
    report = Report(project)
    names = [b.name for part in range(6) for b in report.part(part) if not isinstance(b, Text)]
    assert len(names) == len(set(names))
    assert {"scheme", "pairs", "groups", "positions", "output", "output_velocity"} <= set(names)
    assert np.isfinite(report["output"].columns[next(reversed(report["output"].columns))]).all()

    dyads = all(group.assur_class == 2 for group in mk.decompose(mech).groups)
    assert ("acceleration_plan" in names) == dyads == ("class II" not in notes(report, 3))
    if not (mech.loads or any(link.mass for link in mech.links.values())):
        assert "no masses" in notes(report, 4) and "no masses" in notes(report, 5)
        return
    _names, drive, lever, *_reactions = report["forces"].columns.values()
    assert np.isfinite(drive).sum() >= 10
    assert lever == pytest.approx(drive, abs=1e-7 * np.nanmax(np.abs(drive)), nan_ok=True)
    assert "reduction" in names
    assert ("flywheel" in names) == project.cyclic == ("full turns" not in notes(report, 5))


@settings(max_examples=15, deadline=None)
@given(st.floats(40, 180), st.floats(280, 450), st.sampled_from([60, -60]))
def test_shaper_stroke_and_time_ratio_follow_from_the_tangent_positions(AB, AC, rpm):
    project = Project(machine("shaper").with_dimensions(AB=AB, AC=AC, h=630 - AC), rpm=rpm)
    swing = 2 * math.asin(AB / AC)
    stroke = 1.3 * AB / AC
    assert project.stroke.high - project.stroke.low == pytest.approx(stroke)
    ratio = (math.pi + swing) / (math.pi - swing)
    assert project.time_ratio == pytest.approx(ratio ** np.sign(rpm))

    numbered = [at for name, at in project.positions.items() if name.isdecimal()]
    assert np.diff(numbered) == pytest.approx([math.radians(rpm / 2)] * 11)
    travel = project.output_motion(project.at_positions, 0)
    assert [travel[0], travel.min(), travel.max()] == pytest.approx([0, 0, stroke], abs=1e-9)
    assert project.at_positions.velocity("E")[1, 0] < 0  # the cut is to the left


def test_a_quick_working_stroke_is_pointed_out():
    assert "quicker" in notes(Report(Project(machine("shaper"), rpm=-60)), 2)
    for name in CATALOGUE:
        assert "quicker" not in notes(Report(Project(machine(name))), 2)


def test_meshchersky_18_9():
    mech = machine("slider_crank").with_dimensions(AB=400, BC=2000, e=0)
    mech = replace(mech, sketch=replace(mech.sketch, points={"C": (2.2, 0)}))
    table = Report(Project(mech, rpm=450 / math.pi))["output"].columns
    assert table["Pos."] == [str(step) for step in range(12)]
    # The working stroke runs towards the crank, against x.
    assert -table["Acceleration a, m/s²"][[0, 3, 6]] == pytest.approx([-108, 18.37, 72], abs=0.005)


def test_the_tables_are_derivatives_of_each_other():
    step, mech = 1e-3, machine("shaper")
    before, at, after = (Report(Project(mech, position=100 + k * step)) for k in (-1, 0, 1))
    seconds = 2 * step / 360
    for name, value, rate, unit in (
        ("chosen_turning", "φ, °", "ω, rad/s", math.pi / 180),
        ("chosen_turning", "ω, rad/s", "ε, rad/s²", 1),
        ("chosen_sliding", "s, mm", "v, m/s", 1e-3),
        ("chosen_sliding", "v, m/s", "a^{r}, m/s²", 1),
    ):
        change = np.subtract(after[name].columns[value], before[name].columns[value])
        assert at[name].columns[rate] == pytest.approx(unit * change / seconds, abs=1e-6)
    plan = at["acceleration_plan_vectors"].columns
    coriolis = plan["Size, m/s²"][plan["Vector"].index("a_{B₃B}^{k}")]
    assert at["chosen_sliding"].columns["a^{k}, m/s²"] == pytest.approx([coriolis, 0])


def test_a_massless_tie_of_a_higher_group_is_loaded_along_itself():
    mech = case("loader")
    tie = replace(mech.links["tie"], mass=0, inertia=0)
    mech = replace(mech, links={**mech.links, "tie": tie}, friction={})
    table = Report(Project(mech))["reactions_1"].columns
    for pin in "DE":
        row = table["Pair"].index(pin)
        assert table["n, N"][row] == pytest.approx(table["Size, N"][row])
        assert table["τ, N"][row] == pytest.approx(0, abs=1e-6) and table["n, N"][row] > 100


@pytest.mark.parametrize("rpm", [300, -300])
def test_the_flywheel_keeps_to_delta_when_newton_is_integrated_in_time(rpm):
    """A Scotch yoke, whose equation of motion can be written down by hand."""
    r, m, force = 0.1, 8.0, 500.0
    project = Project(
        mk.loads(f"""
            [links]
            frame.points = {{ A = [0, 0] }}
            crank.points = {{ A = [0, 0], B = [{r}, 0] }}
            block.points = {{ B = [0, 0] }}
            yoke = {{ points = {{ Y = [0, 0] }}, mass = {m} }}
            [slides]
            slot = {{ link = "block", on = "yoke", angle_deg = 90 }}
            guide = {{ link = "yoke", on = "frame" }}
            [driver]
            link = "crank"
            [[loads]]
            link = "yoke"
            point = "Y"
            force = [{force}, 0]
            during = "decreasing"
        """),
        rpm=rpm,
        delta=0.04,
    )
    wheel = project.flywheel
    assert wheel.drive == pytest.approx(np.sign(rpm) * force * r / math.pi, rel=1e-5)

    def rates(_time, state):
        phi, omega = state
        lever = -r * math.sin(phi)
        torque = wheel.drive + force * lever * (lever * omega < 0)
        torque += m * lever * r * math.cos(phi) * omega**2
        return omega, torque / (wheel.inertia + m * lever**2)

    start = wheel.inputs[0], wheel.start_speed
    speeds = solve_ivp(rates, (0, 0.21), start, max_step=3e-4, rtol=1e-9).y[1]
    extremes = abs(speeds).min(), abs(speeds).max()
    assert extremes == pytest.approx([0.98 * 10 * math.pi, 1.02 * 10 * math.pi], rel=1e-4)


def test_an_output_that_turns_fully_has_no_stroke_and_the_rest_comes():
    report = Report(Project(mk.FourBar(0.03, 0.08, 0.1, 0.09).mechanism()))
    assert "no stroke" in notes(report, 2)
    assert report["output"].columns["Angle turned ψ, °"][0] == 0
    assert isinstance(report["velocity_plan"], Drawing)


def test_a_crank_alone_has_a_report():
    mech = mk.loads("""
        [links]
        frame.points = { A = [0, 0] }
        crank = { points = { A = [0, 0], B = [1, 0] }, inertia = 2 }
        [driver]
        link = "crank"
    """)
    report = Report(Project(mech))
    assert "class I." in str(report.part(1)) and "no flywheel is needed" in notes(report, 5)


def test_a_slider_can_drive():
    mech = machine("slider_crank").with_dimensions(e=0)
    sketch = replace(mech.sketch, input=0.3, points={"B": (0, 0.08)})
    mech = replace(mech, driver=Coordinate("slide", "guide"), sketch=sketch, output=None, loads=())
    report = Report(Project(mech, speed=-0.2, position=310))
    assert "from 220\u00a0mm to 380\u00a0mm" in notes(report, 2)
    table = report["reduction"].columns
    assert table["Reduced mass m, kg"].min() > mech.links["slider"].mass
    assert np.diff(report["output"].columns["Input travel s, mm"]).max() < 0


def test_a_special_position_leaves_only_its_own_row_blank():
    mech = mk.FourBar(0.2, 0.1, 0.2, 0.1).mechanism()
    mech = replace(mech, loads=(Load("coupler", torque=5.0),))
    report = Report(Project(mech, position=0))
    table = report["forces"].columns
    blank = report["output"].columns["Input angle φ_1, °"][np.isnan(table["R_{01}, N"])]
    assert sorted(blank) == pytest.approx([0, 180], abs=1e-6)
    assert "no finite value" in notes(report, 4)
    assert "nan" not in report["forces"]._repr_html_().lower()


@pytest.mark.parametrize("rpm", [60, -60])
def test_self_locking_leaves_only_its_own_rows_blank(rpm):
    mech = machine("slider_crank").with_dimensions(BC=130)
    report = Report(Project(replace(mech, friction={"guide": Friction(0.7)}), rpm=rpm))
    drive = report["forces"].columns["M_d, N·m"]
    assert 1 <= np.isnan(drive).sum() <= 6
    assert "self-locking" in notes(report, 4) and "self-locking" in notes(report, 5)
    assert isinstance(report["reduction"], Table)


@pytest.mark.parametrize(
    "setting",
    [
        {"rpm": 0},
        {"rpm": math.nan},
        {"rpm": "60"},
        {"rpm": 1e300},
        {"delta": 5},
        {"delta": 0},
        {"position": math.inf},
        {"position": (1, 5)},
    ],
)
def test_bad_settings_are_refused(setting):
    with pytest.raises(mk.MechkitError, match="must"):
        Project(machine("shaper"), **setting)


def test_a_position_out_of_reach_and_a_wrong_mobility_are_refused():
    with pytest.raises(mk.MechkitError, match=r"from −97\.\d+° to 97\.\d+°"):
        Project(case("triple_rocker"), position=120)
    with pytest.raises(mk.MechkitError, match="W = 3·5 − 2·6 = 3"):
        Project(mk.loads(template("shaper").replace("slot =", "# slot =")))
