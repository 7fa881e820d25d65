"""A project's conditions, its steps and its true motion, as the report and chapter 8 give them."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters.your_mechanism import machine, project_explorer, template
from mechkit.linkage import Friction, Load
from mechkit.linkage.model import Motor
from mechkit.report import Project, Report
from mechkit.report.blocks import Table

ASSIGNMENTS = Path(__file__).parents[1] / "assignments"


def with_project(mech, **settings):
    return replace(mech, project=replace(mech.project, **settings))


def words(report, part):
    return " ".join(map(repr, report.part(part))).replace("\u00a0", " ")


def test_arguments_override_the_file_and_a_position_in_degrees_stays_one():
    mech = with_project(machine("shaper"), rpm=-72, delta=0.1, position=5)
    project = Project(mech)
    assert (project.rpm, project.delta, project.chosen_number) == (-72, 0.1, "5")
    assert project.chosen_abscissa == pytest.approx(150)
    assert Project(mech, position=4).chosen.inputs == pytest.approx(math.radians(4))
    assert Project(mech, rpm=60, number="7'").chosen_number == "7′"
    assert Project(mech, number=12).chosen_number == "0"
    with pytest.raises(mk.MechkitError, match="one of: 0, 1, 2"):
        Project(mech, number=13)
    with pytest.raises(mk.MechkitError, match="not by both"):
        Project(mech, number=1, position=1)


def test_positions_may_start_at_a_given_angle_with_both_extremes_primed():
    project = Project(with_project(machine("shaper"), start=0.0, positions=8))
    assert list(project.positions) == ["0", "1", "2", "3", "4", "4′", "5", "6", "7", "7′"]
    primed = [project.positions[name] for name in ("4′", "7′")]
    assert project.sweep(primed).slide_travel("guide", 1) == pytest.approx([0, 0], abs=1e-7)


@pytest.mark.parametrize("rpm", [60, -60])
def test_slider_cursor_and_table_count_from_the_same_zero(rpm):
    explorer = project_explorer(machine("shaper"), show="forces")
    explorer.set(rpm=rpm, position=90)
    assert explorer.scene.readouts[0].startswith("Position 3,")
    (cursor,) = (s.x for s in explorer.scene.panels[-1].shapes if getattr(s, "x", None) is not None)
    table = Report(Project(machine("shaper"), rpm=rpm))["output"].columns
    assert [cursor, table["Angle turned from position 0, °"][3]] == pytest.approx([90, 90])
    explorer.set(number="5")
    assert explorer.scene.readouts[0].startswith("Position 5,")


def test_both_sides_of_a_dead_centre_are_given_and_the_peaks_include_them():
    report = Report(Project(machine("engine"), rpm=3000 / math.pi, number=0))
    sides, peaks = report["both_sides"].columns, report["peaks"].columns
    row = sides["Quantity"].index("R_{23}, N")
    assert (sides["Just before"][row], sides["Just after"][row]) == pytest.approx(
        (8374, 19372), abs=1.5
    )
    assert report["forces_just_before"].columns["Pos."] == ["0", "3"]
    assert peaks["Greatest value"][row] >= sides["Just after"][row]
    # This load is at its greatest just as it ends.
    press = Report(Project(machine("press"), rpm=1e-3))
    numbered, before = (
        max(press[x].columns["R_{45}, N"]) for x in ("forces", "forces_just_before")
    )
    peaks = press["peaks"].columns
    assert peaks["Greatest value"][peaks["Quantity"].index("R_{45}, N")] >= before > numbered


@pytest.mark.parametrize("flywheel", [None, 40.0])
def test_in_the_true_motion_with_friction_the_balancing_moment_is_constant(flywheel):
    mech = replace(machine("slider_crank"), friction={"guide": Friction(0.15)})
    project = Project(with_project(mech, flywheel=flywheel), true_motion=True)
    drive = project.forces(project.over_cycle)[0].drive
    assert drive == pytest.approx([project.flywheel.drive] * 361, rel=1e-3)
    assert np.ptp(drive) < 1e-6
    assert (project.steady.fluctuation == pytest.approx(0.05, rel=1e-3)) == (flywheel is None)


def test_a_motors_characteristic_sets_the_steady_speed_and_the_run_up():
    wheel = mk.loads("""
        links.frame.points = { A = [0, 0] }
        links.crank = { points = { A = [0, 0], B = [1, 0] }, inertia = 2 }
        driver.link = "crank"
        loads = [{ link = "crank", resisting_torque = 50 }]
        motor = { ratio = 10, characteristic = [[0, 15], [1500, 0]] }
        project = { rpm = -90, from_rest = true }
    """)
    report = Report(Project(wheel))
    assert report.project.steady.speed == pytest.approx(-100 * math.pi / 30)
    seconds = -math.log(0.05) * 2 / (150 / (5 * math.pi))
    found = re.search(r"after ([\d.]+) s", words(report, 5))
    assert float(found[1]) == pytest.approx(seconds, rel=1e-3)


def test_a_stroke_that_stops_on_the_way_says_where_and_does_not_pass_for_true():
    lift = mk.load(ASSIGNMENTS / "pneumatic_lift.toml")
    weak = replace(lift.loads[1], by_travel=((0, 378.731), (0.05, 378.731), (0.05, 0)))
    report = Report(Project(replace(lift, loads=(lift.loads[0], weak))))
    assert "comes to rest at" in words(report, 5)
    assert "not for the true motion" in words(report, 4)
    assert np.isnan(report["one_stroke"].columns["Time t, s"][-1])
    back = Report(Project(replace(lift, loads=lift.loads[1:]), speed=-0.1))
    assert "does not move off" in words(back, 5)


def test_an_unbounded_stroke_is_said_in_words():
    capper = replace(mk.load(ASSIGNMENTS / "bottle_capper.toml"), range=None)
    text = words(Report(Project(capper)), 2)
    assert "“guide”" in text and "range" in text and "H =" not in text and "e+" not in text


def test_the_worst_pressure_angle_of_a_slider_crank():
    table = Report(Project(machine("slider_crank")))["pressure_angles"].columns
    worst = math.degrees(math.asin((80 + 40) / 300))
    assert table["Greatest pressure angle θ, °"] == pytest.approx([worst], abs=1e-4)
    assert table["At φ_1"] == ["270°"]


def test_a_balancing_force_also_loads_the_main_bearing():
    mech = with_project(machine("slider_crank"), balancing="force")
    table = Report(Project(mech))["forces"].columns
    assert table["F_d, N"] == pytest.approx(np.abs(table["M_d, N·m"]) / 0.08)
    # The crank has no mass, and the force is at right angles to what the bearing takes.
    assert np.hypot(table["F_d, N"], table["R_{01}, N"]) == pytest.approx(table["R_{12}, N"])


def test_doubts_are_shown_in_the_report_and_in_the_explorer():
    mech = machine("slider_crank")
    far = replace(mech.links["rod"], centre=(100.0, 0.0))
    mech = replace(mech, links={**mech.links, "rod": far})
    first = Report(Project(mech)).part(0)[0]
    assert first.style == "note" and "rod" in first.text
    assert first.text in project_explorer(mech).scene.note


def test_a_passive_constraint_is_named_and_its_reactions_are_left_blank():
    report = Report(
        Project(
            mk.loads("""
                [links]
                frame.points = { A = [0, 0] }
                crank.points = { A = [0, 0], B = [0.1, 0] }
                bar.points = { B = [0, 0], C = [0.1, 0], D = [-0.1, 0] }
                across = { points = { C = [0, 0] }, mass = 2 }
                up = { points = { D = [0, 0] }, mass = 2 }
                [slides]
                x = { link = "across", on = "frame" }
                y = { link = "up", on = "frame", angle_deg = 90 }
                [driver]
                link = "crank"
                [sketch]
                angle_deg = 60
                points = { C = [0.1, 0], D = [0, 0.17] }
            """)
        )
    )
    assert "passive" in words(report, 1) and "indeterminate" in words(report, 4)
    # The two sliders' kinetic energies add up to a constant, so the drive does no work.
    _names, drive, _lever, *reactions = report["forces"].columns.values()
    assert drive[np.isfinite(drive)] == pytest.approx([0] * 12, abs=1e-6)
    assert np.isnan(reactions).any()


def test_a_force_that_passes_through_zero_is_no_step():
    crank = mk.FourBar(0.2, 0.1, 0.3, 0.25).mechanism()
    rows = ((0, 0), (math.pi / 2, 1), (math.pi, 0), (1.5 * math.pi, -1))
    report = Report(Project(replace(crank, loads=(Load("crank", torque=5, by_angle=rows),))))
    drive = dict(zip(report.project.positions, report["forces"].columns["M_d, N·m"]))
    assert [drive[name] for name in "036"] == pytest.approx([0, -5, 0], abs=1e-9)
    assert "just before" not in words(report, 4)


def test_a_point_has_its_index_and_a_link_keeps_its_name():
    text = re.sub(r"\bC\b", "C_1", template("slider_crank")).replace("links.rod", "links.l_rod")
    report = Report(Project(mk.loads(text)))
    tables = [b for part in range(6) for b in report.part(part) if isinstance(b, Table)]
    files = "".join(table.file()[1].decode() for table in tables)
    page = "".join(table._repr_html_() for table in tables) + words(report, 3) + words(report, 4)
    for written in (files, page):
        assert "C₁" in written and "l_rod" in written
        assert not re.search(r"[_^{}\u2060]", written.replace("l_rod", ""))


def test_a_long_chain_gets_tables_and_says_how_far_it_has_got():
    count = 13
    lines = ["[links]", "crank.points = { O = [0, 0], C0 = [0.2, 0] }"]
    pivots, sketch = ["O = [0, 0]"], []
    for i in range(1, count + 1):
        lines.append(f"rod{i}.points = {{ C{i - 1} = [0, 0], C{i} = [{1 + 0.3 * (i == 1)}, 0] }}")
        lines.append(f"rocker{i}.points = {{ D{i} = [0, 0], C{i} = [0.8, 0] }}")
        pivots.append(f"D{i} = [{i}, 0]")
        sketch.append(f"C{i} = [{i + 0.2}, 0.8]")
    lines += [f"frame.points = {{ {', '.join(pivots)} }}", '[driver]\nlink = "crank"']
    lines.append(f"[sketch]\nangle_deg = 60\npoints = {{ {', '.join(sketch)} }}")
    mech = replace(mk.loads("\n".join(lines)), loads=(Load("rocker13", torque=5.0),))
    said = []
    report = Report(Project(mech), progress=said.append)
    assert "left out" in words(report, 3) and len(report["reactions_13"].columns["Pair"]) == 3
    assert "4. Forces: calculating" in said


def test_the_gear_ratio_follows_the_speed_that_is_asked_for():
    mech = replace(machine("slider_crank"), motor=Motor(inertia=0.01, rpm=1200))
    for rpm in (60, -120):
        rows = Report(Project(mech, rpm=rpm))["motor"].columns["Value"]
        assert rows[1:] == pytest.approx([1200 / abs(rpm), 0.01, 0.01 * (1200 / rpm) ** 2])
