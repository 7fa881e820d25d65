"""What a marker looks for: groups, plans, the balancing load, the hodograph and the flywheel."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import mechkit as mk
from mechkit.chapters.your_mechanism import machine, template
from mechkit.cli import main
from mechkit.report import Project, Report
from mechkit.report.blocks import Drawing, Table, markup
from mechkit.view import Arrow, Dots, Label, Line
from mechkit.view.scene.axes import data_limits
from mechkit.view.scene.text import plain

TESTS = Path(__file__).parents[1]
# A crank alone: 2 kg at 0.1 m from the pivot, under a resisting moment.
UNBALANCED = """
    links.frame.points = { O = [0, 0] }
    links.crank = { points = { O = [0, 0], A = [0.2, 0] }, mass = 2, centre = [0.1, 0] }
    driver.link = "crank"
    loads = [{ link = "crank", resisting_torque = 3 }]
    project.omega = 10
"""


@pytest.fixture(scope="module")
def with_rotor():
    return Report(Project(mk.load(TESTS / "assignments" / "shaper.toml"), true_motion=False))


def shapes(drawing, kind):
    return [s for panel in drawing.scene.panels for s in panel.shapes if isinstance(s, kind)]


def texts(drawing):
    return [plain(label.text) for label in shapes(drawing, Label)]


def words(report, part):
    return " ".join(map(repr, report.part(part))).replace("\u00a0", " ")


def test_each_group_is_drawn_alone_with_its_mobility(with_rotor):
    panels = with_rotor["assur_groups"].scene.panels
    assert [panel.title.split()[-1] for panel in panels] == ["1", "0", "0"]
    numbers = [
        sorted(s.text for s in panel.shapes if isinstance(s, Label) and s.text.isdecimal())
        for panel in panels
    ]
    assert numbers == [["1"], ["2", "3"], ["4", "5"]]


def test_a_group_with_the_driving_cylinder_has_no_mobility_either():
    (panel,) = Report(Project(machine("loader")))["assur_groups"].scene.panels
    assert panel.title.endswith("= 3·4 − 2·6 = 0")


def test_the_scheme_has_an_arrow_for_each_rate_that_is_not_zero(with_rotor):
    rates = {text for text in texts(with_rotor["senses"]) if text[0] in "ωε"}
    assert rates == {"ω1", "ω2", "ω3", "ε2", "ε3"}


def test_all_velocity_plans_are_at_the_stated_scale(with_rotor):
    drawing, project = with_rotor["velocity_plans"], with_rotor.project
    mu = float(re.search(r"= ([\d.]+)", drawing.scene.content.title)[1])
    assert set(project.positions) <= set(texts(drawing))
    lengths = np.array([np.hypot(*np.subtract(a.end, a.start)) for a in shapes(drawing, Arrow)])
    assert np.isclose(lengths * mu, 0.0624092 * 6.10865, rtol=1e-5).sum() >= 12


@pytest.mark.parametrize(("balancing", "size"), [("moment", 20), ("force", 25)])
def test_the_hodograph_of_an_unbalanced_crank_is_a_circle(balancing, size):
    # The bearing takes m·r·ω² = 20 N, and at right angles to it the balancing force of 15 N.
    report = Report(Project(mk.loads(UNBALANCED), balancing=balancing))
    drawing = report["hodograph"]
    across, up = map(float, re.findall(r"([\d.]+) N", drawing.scene.note))
    (dots,) = shapes(drawing, Dots)
    turn = np.exp(1j * np.radians(np.arange(0, 360, 30)))
    wanted = turn * (-20 - 15j * (balancing == "force"))
    assert dots.points * (across, up) @ (1, 1j) == pytest.approx(wanted)
    assert report["forces"].columns["R_{01}, N"] == pytest.approx([size] * 12)
    assert f"balanced by a {balancing}" in words(report, 4)


def test_a_balancing_force_loads_the_bearing_of_a_class_three_linkage():
    mech = mk.load(TESTS / "cases" / "triad_six.toml")
    mech = replace(mech, loads=(mk.linkage.Load(mech.driver.name, torque=7.0),))
    report = Report(Project(mech, balancing="force", number=2))
    row = list(report.project.positions).index("2")
    (size,) = report["reactions_2"].columns["Size, N"]
    assert size == pytest.approx(report["forces"].columns["R_{01}, N"][row])
    by_moment = Report(Project(mech, number=2))["reactions_2"].columns["Size, N"][0]
    assert abs(size - by_moment) > 1


def test_a_balancing_force_is_known_where_the_reactions_are_indeterminate():
    ellipsograph = mk.loads("""
        links.frame.points = { A = [0, 0] }
        links.crank.points = { A = [0, 0], B = [0.1, 0] }
        links.bar.points = { B = [0, 0], C = [0.1, 0], D = [-0.1, 0] }
        links.across.points = { C = [0, 0] }
        links.up.points = { D = [0, 0] }
        slides.x = { link = "across", on = "frame" }
        slides.y = { link = "up", on = "frame", angle_deg = 90 }
        driver.link = "crank"
        sketch = { angle_deg = 60, points = { C = [0.1, 0], D = [0, 0.17] } }
        loads = [{ link = "bar", resisting_torque = 3 }]
    """)
    table = Report(Project(ellipsograph, balancing="force"))["forces"].columns
    assert table["F_d, N"] == pytest.approx([30] * 12)  # the bar turns as fast as the crank


def test_the_balancing_load_comes_from_the_file_the_argument_or_the_flag(tmp_path):
    mech = mk.loads(mk.dumps(mk.loads(UNBALANCED + 'project.balancing = "force"')))
    assert Project(mech).at(number=3).balancing == "force"
    assert Project(mech, balancing="moment").balancing == "moment"
    with pytest.raises(mk.MechkitError, match="moment, force"):
        Project(mech, balancing="couple")
    (tmp_path / "crank.toml").write_text(UNBALANCED, encoding="utf-8")
    main(["report", str(tmp_path / "crank.toml"), "--balancing", "force"])
    assert "balanced by a force" in (tmp_path / "crank.html").read_text(encoding="utf-8")


def test_a_ruler_and_a_protractor_on_the_energy_mass_diagram_give_the_flywheel(with_rotor):
    drawing, text = with_rotor["energy_mass"], words(with_rotor, 5)
    mu_j, mu_t = map(float, re.findall(r"= ([\d.]+)", drawing.scene.note))
    curve, upper, lower = (np.asarray(line.points) for line in shapes(drawing, Line)[:3])
    assert np.ptp(curve, axis=0).min() > 40  # millimetres, though the rotor is 94 % of J
    cut, start = upper[0, 1] - lower[0, 1], upper[0, 0] * mu_j
    assert cut * mu_t / (0.05 * 6.10865**2) - start == pytest.approx(10.922, rel=1e-3)  # printed
    assert f"(ab) = {cut:.4g} mm" in text
    for line, name, speed, side in ((upper, "max", 6.2614, 1), (lower, "min", 5.9559, -1)):
        run, rise = line[1] - line[0]
        assert np.sqrt(2 * rise / run * mu_t / mu_j) == pytest.approx(speed, rel=1e-4)
        assert f"ψ{name} = {np.degrees(np.arctan2(rise, run)):.2f}°" in text
        above = curve[:, 1] - np.interp(curve[:, 0], *line.T)
        assert (side * above).max() == pytest.approx(0, abs=0.1)
    (dots,) = shapes(drawing, Dots)
    table = with_rotor["steady_cycle"].columns["Gain of energy ΔT, J"]
    assert dots.points[:, 1] * mu_t == pytest.approx(table, abs=0.05)
    assert set(with_rotor.project.positions) <= set(", ".join(texts(drawing)).split(", "))


def test_a_flywheel_of_the_given_sizes_has_the_mass_and_the_inertia(with_rotor):
    rows = list(zip(*with_rotor["flywheel_size"].columns.values()))
    for (_shaft, _form, inertia, *sizes, mass, speed), ratio in zip(rows, (1, 1, 16.286, 16.286)):
        outer, inner, width = np.nan_to_num(sizes) / 1000
        edges = np.linspace(inner / 2, outer / 2, 2001)
        rings, radii = 7800 * width * np.pi * np.diff(edges**2), (edges[1:] + edges[:-1]) / 2
        assert (mass, inertia) == pytest.approx((rings.sum(), rings @ radii**2), rel=1e-5)
        assert inertia * ratio**2 == pytest.approx(10.922, rel=1e-3)
        assert speed == pytest.approx(6.10865 * ratio * outer / 2, rel=1e-4)
    assert len(rows) == 4


@pytest.mark.parametrize("name", ["engine", "press", "four_stroke"])
def test_no_drawing_is_wider_than_the_page(name):
    """A browser would shrink the whole page to fit it, and every scale factor would be wrong."""
    report = Report(Project(machine(name), number=1))
    for block in (block for part in range(6) for block in report.part(part)):
        if isinstance(block, Drawing) and block.scale:
            width, height = np.diff(data_limits(block.scene.content)).ravel() / block.scale
            assert width <= 160.01 and height <= 235.01, block.name


def test_positions_run_across_a_table_and_a_long_one_is_continued():
    few = Table("t", "T", {"Pos.": ["0", "1"], "v": [1.5, 2.5]}, across=True).html()
    cells = re.findall(r"<t[hd](?: [^>]*)?>(.*?)</t[hd]>", few)
    assert cells == ["Pos.", "0", "1", "v", "1.500", "2.500"]
    columns = {"Pos.": list(map(str, range(72))), "v": np.arange(72) + 0.5}
    many = Table("t", "T", columns, across=True).html()
    assert many.count("<table") > 3 and many.count("<td") == 72 + many.count("<table")


def test_every_point_that_the_text_names_is_on_the_plan_and_rounding_is_not_plotted():
    lift = Report(Project(mk.load(TESTS / "assignments" / "pneumatic_lift.toml")))
    assert "Through m draw" in words(lift, 3) and "m" in texts(lift["velocity_plan"])
    assert "m′" in texts(lift["acceleration_plan"])
    # In the true motion the air pressure is a load, and nothing else drives the cylinder.
    assert not np.asarray(shapes(lift["drive"], Line)[0].points)[:, 1].any()


def test_a_power_of_ten_is_typeset():
    assert markup("J = 2,5e−05") == "J = 2,5·10<sup>−5</sup>"


def test_the_russian_is_a_lecturers():
    mk.set_language("ru")
    text = template("slider_crank") + "\n[friction]\nB = { mu = 0.1, radius = 10 }\n"
    report = Report(Project(mk.loads(text), number=5, balancing="force"))
    blocks = [block for part in range(6) for block in report.part(part)]
    page = " ".join(b._repr_html_() for b in blocks if not isinstance(b, Drawing))
    page = re.sub("<[^>]*>", "", page)
    for wanted in ("ползуна 3 влево", "Положение 5", "Приведённые моменты сил", "трения f", "p5"):
        assert wanted in page
    assert "мёртвым" in page and not re.search("координате|возрастании|[Вв]клад|Fy", page)
