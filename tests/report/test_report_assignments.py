"""Real assignments, typed as their sheets give them, against the answers that are printed there.

Each file names its source. Numbers are read from the report's own tables.
"""

import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import mechkit as mk
from mechkit.cli import main
from mechkit.report import Project, Report
from mechkit.view.scene.text import plain

FOLDER = Path(__file__).parents[1] / "assignments"


@cache
def report(name):
    return Report(Project(mk.load(FOLDER / f"{name}.toml")))


def cell(name, table, row, column=1):
    columns = report(name)[table].columns
    cells = list(columns.values())
    return (cells[column] if isinstance(column, int) else columns[column])[
        [plain(each) for each in cells[0]].index(plain(row))
    ]


def words(name, part):
    return " ".join(map(repr, report(name).part(part))).replace("\u00a0", " ")


def at_chosen(name, pair, on):
    project = report(name).project
    return project.forces(project.chosen)[0].reaction(pair, on=on)[0]


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.toml")), ids=lambda path: path.stem)
def test_an_assignment_has_no_doubts_and_its_lever_agrees(path):
    assert not [b for b in report(path.stem).part(0) if getattr(b, "style", "") == "note"]
    _names, drive, lever, *reactions = report(path.stem)["forces"].columns.values()
    assert lever == pytest.approx(drive, abs=1e-7 * np.max(reactions))
    assert not report(path.stem).project.why_not_true


def test_shaper():
    assert cell("shaper", "dimensions", "OA") == pytest.approx(0.0624092, rel=1e-5)
    assert cell("shaper", "dimensions", "AB") == pytest.approx(0.3422289, rel=1e-5)
    assert "found from the conditions H = 0.3 m; K = 1.4" in words("shaper", 0)
    assert cell("shaper", "output", "0") == pytest.approx(250.762, abs=0.002)
    assert "Position 3, φ1 = 160.8° (90° from position 0)" in words("shaper", 4)
    for row, printed in (
        ("Constant driving moment", -38.199),
        ("Flywheel on the crank shaft, J_f", 10.922),
        ("Speed at position 0", -6.235),
    ):
        assert cell("shaper", "flywheel", row) == pytest.approx(printed, rel=1e-3)
    assert abs(cell("shaper", "chosen_turning", "1", "ε, rad/s²")) == pytest.approx(1.258, abs=1e-3)
    for pair, link, printed in (
        ("C", "rocker", (-315.7, -963)),
        ("B", "rocker", (1286, 1323.7)),
        ("A", "rod", (1321.8, 1552.7)),
    ):
        assert at_chosen("shaper", pair, link) == pytest.approx(printed, abs=0.5)
    assert cell("shaper", "forces", "3", "R_{05}, N") == pytest.approx(588.6, abs=0.05)
    assert np.hypot(*at_chosen("shaper", "slot", "ram")) == pytest.approx(952.315, abs=0.1)
    # With the flywheel and the rotor on the crank, the balancing moment is the motor's own.
    assert report("shaper")["forces"].columns["M_d, N·m"] == pytest.approx([-38.199] * 12, rel=1e-3)


def test_four_stroke_engine():
    name = "four_stroke"
    assert cell(name, "flywheel", "Constant driving moment") == pytest.approx(17.295, abs=1e-3)
    assert cell(name, "flywheel", "Flywheel on the crank shaft, J_f") == pytest.approx(
        0.034, abs=1e-3
    )
    assert cell(name, "flywheel", "Speed at position 0") == pytest.approx(-132.433, rel=1e-3)
    printed = [1064.179, 1779.604, 981.418, 561.687, 675.746, 278.643]
    printed += [39.643, 210.828, 209.845, 256.828, 244.082, 193.261]
    # The book reads its diagram by a spline, and the report by straight lines.
    assert report(name)["forces"].columns["R_{45}, N"] == pytest.approx(printed, rel=1e-3, abs=0.5)
    assert "Indicator diagram, MPa" in report(name)["indicator_diagram_1"].svg


def test_pneumatic_lift():
    name = "pneumatic_lift"
    for row, printed in (
        ("Work of the weights", -114.470),
        ("Acceleration at the start", 3.610),
        ("Reduced mass at the end", 182.449),
        ("Speed at the end", 0),
    ):
        assert cell(name, "stroke_summary", row) == pytest.approx(printed, abs=2e-3)
    assert np.degrees(report(name).project.chosen.angle("lever")) == pytest.approx(97.934, abs=1e-3)
    assert report(name)["forces"].columns["F_d, N"] == pytest.approx([0] * 13, abs=0.01)


def test_planer():
    assert cell("planer", "dimensions", "OA") == pytest.approx(92.4, abs=0.05)
    assert cell("planer", "dimensions", "CD") == pytest.approx(757.4, abs=0.05)
    drive = cell("planer", "flywheel", "Constant driving moment")
    assert drive == pytest.approx(-4500 * 0.32 / (2 * math.pi), rel=1e-5)


def test_bottle_capper():
    assert "H = 16 mm" in words("bottle_capper", 2)
    assert "from 59.47° to 22.72°" in words("bottle_capper", 2)
    assert np.hypot(*at_chosen("bottle_capper", "slot", "block")) == pytest.approx(2515, abs=0.5)
    assert np.hypot(*at_chosen("bottle_capper", "guide", "ram")) == pytest.approx(1671, abs=0.5)


def test_conveyor():
    assert "H = 175.5 mm" in words("conveyor", 2)
    project = report("conveyor").project
    assert max(project.time_ratio, 1 / project.time_ratio) == pytest.approx(1.627, abs=5e-4)
    analogue = project.at_positions.analogues().slide_travel("guide", 1)
    mass = np.where(analogue > 0, 1000, 300)
    inertia = report("conveyor")["reduction"].columns["Reduced inertia J, kg·m²"]
    assert inertia == pytest.approx(mass * analogue**2, abs=1e-9)


def test_given_acceleration():
    assert "Group by group, M_d = 414.9 N·m".replace("_", "") in words("given_acceleration", 4)
    steady = Project(report("given_acceleration").project.mechanism, acceleration=0)
    assert steady.forces(steady.chosen)[0].drive == pytest.approx(381.53, abs=0.01)


def test_one_command_prints_the_answers_and_flags_override_the_file(tmp_path, capsys):
    page = tmp_path / "page.html"
    main(["report", str(FOLDER / "bottle_capper.toml"), "-o", str(page), "--number", "12"])
    text = page.read_text(encoding="utf-8")
    assert "H = 16\u00a0mm" in text and "Position 12, φ<sub>1</sub>\u00a0=\u00a022.72°" in text
    assert str(page) in capsys.readouterr().out
