"""The twelve mechanisms whose answers come from a separate solver, and three published answers."""

import json
from pathlib import Path

import numpy as np
import pytest

import mechkit as mk

CASES = Path(__file__).parents[1] / "cases"
NAMES = sorted(path.stem for path in CASES.glob("*.json"))


def case(name):
    return mk.load(CASES / f"{name}.toml"), json.loads(
        (CASES / f"{name}.json").read_text(encoding="utf-8")
    )


def agree(found, expected, tolerance):
    scale = np.abs(list(expected.values())).max()
    for key, value in expected.items():
        assert np.abs(found(key) - np.array(value)).max() <= tolerance * scale, key


@pytest.mark.parametrize("name", NAMES)
def test_structure_assemblies_and_travel(name):
    mech, answers = case(name)
    assert [group.assur_class for group in mk.decompose(mech).groups] == answers["group_classes"]
    poses = mk.assemble(mech, answers["sketch_input"])
    assert len(poses) == len(answers["assemblies"])
    for points in answers["assemblies"]:
        misses = [
            max(np.abs(pose.position(p) - xy).max() for p, xy in points.items()) for pose in poses
        ]
        assert min(misses) < 1e-9
    if "travel" in answers:
        assert mk.travel(mech) == (answers["travel"] and pytest.approx(answers["travel"], abs=1e-9))


@pytest.mark.parametrize("name", [name for name in NAMES if not name.endswith("_six")])
def test_motion_and_forces(name):
    mech, answers = case(name)
    assert answers["sweeps"]
    for run in answers["sweeps"]:
        inputs = [row["input"] for row in run["rows"]]
        motion = mk.sweep(mech, inputs, speed=run["speed"], acceleration=run["acceleration"])
        forces = mk.solve_forces(motion)
        for i, row in enumerate(run["rows"]):
            for kind in ("position", "velocity", "acceleration", "omega", "epsilon"):
                agree(
                    lambda key, kind=kind, i=i, m=motion: getattr(m, kind)(key)[i], row[kind], 1e-7
                )
            agree(
                lambda key, i=i, f=forces: f.reaction(*key.split(" on "))[i], row["reaction"], 1e-6
            )
            assert forces.drive[i] == pytest.approx(row["drive"], rel=1e-6)


def test_norton_example_4_1():
    poses = mk.assemble(mk.FourBar(100, 40, 120, 80).mechanism(), np.radians(40))
    angles = sorted(
        np.degrees([pose.angle("coupler"), pose.angle("rocker")]).tolist() for pose in poses
    )
    np.testing.assert_allclose(angles, [[-60.978, -98.005], [20.298, 57.325]], atol=6e-4)


def test_meshchersky_18_9():
    mech = mk.loads("""
        format = 1
        links.frame.points = { A = [0, 0] }
        links.crank.points = { A = [0, 0], B = [0.4, 0] }
        links.rod.points = { B = [0, 0], C = [2, 0] }
        links.slider.points = { C = [0, 0] }
        slides.guide = { link = "slider", on = "frame" }
        driver.link = "crank"
        sketch = { angle_deg = 0, points = { C = [2.4, 0] } }
    """)
    motion = mk.sweep(mech, np.radians([0, 90, 180]), speed=15)
    np.testing.assert_allclose(motion.acceleration("C")[:, 0], [-108, 18.37, 72], atol=5e-3)


def test_meshchersky_18_19():
    mech = mk.loads("""
        format = 1
        links.frame.points = { A = [0, 0], D = [20, 0] }
        links.AB.points = { A = [0, 0], B = [32, 24] }
        links.BC.points = { B = [0, 0], C = [20, 0] }
        links.DC.points = { D = [0, 0], C = [40, 0] }
        driver.link = "AB"
        sketch = { angle_deg = 0, points = { C = [20, 40] } }
    """)
    motion = mk.sweep(mech, [0])
    assert motion.omega("BC")[0] == pytest.approx(8 / 3)
    assert motion.epsilon("BC")[0] == pytest.approx(-20 / 9)
