"""Many linkages drawn on squared paper, where singular positions abound and coincide."""

import random
from pathlib import Path

import numpy as np
import pytest
from motion_checks import check_branch
from random_linkages import DYADS, AllCoordinates, GridBuilder, Unbuildable

import mechkit as mk
from mechkit.linkage import special_positions

AWKWARD = sorted((Path(__file__).parent / "awkward").glob("*.toml"))
PAIRS = ["RRRRRR", "RRRRRR", "PRRRRR", "RPRRRR", "RRRPRR", "PPRRRR", "PRPRRR", "RRPRRP", "RRRRPP"]
GROUPS = 4 * DYADS + [f"{shape} {pairs}" for shape in ("III", "IV") for pairs in PAIRS]


def drawn(seed):
    """A mechanism, and the least singular value of its equations in the pose that was drawn."""
    choose, builder = random.Random(seed), GridBuilder(seed)
    driver = choose.choice(["crank", "crank", "slider", "cylinder"])
    mech = builder.mechanism(driver, choose.choices(GROUPS, k=choose.randint(1, 2)))
    oracle = AllCoordinates(mech)
    axes = [builder.axes[link] for link in oracle.moving]
    pose = np.array([[z.real, z.imag, angle] for z, angle in axes]).reshape(-1, 1)
    return mech, np.linalg.svd(oracle.jacobian(pose, mech.sketch.input), compute_uv=False).min()


@pytest.mark.parametrize("batch", range(4))
def test_a_linkage_on_squared_paper_moves_soundly_or_is_refused_with_cause(batch):
    solved = special = 0
    for seed in range(70 * batch, 70 * (batch + 1)):
        clearance = 0
        try:
            mech, clearance = drawn(seed)
            mk.travel(mech)
        except (Unbuildable, mk.MechkitError) as error:
            assert clearance < 1e-3, (seed, error)
            continue
        if clearance > 1e-3:
            at_sketch = mk.sweep(mech, mech.sketch.input)
            for point, place in mech.sketch.points.items():
                np.testing.assert_allclose(at_sketch.position(point)[0], place, atol=1e-8)
        check_branch(mech)
        solved, special = solved + 1, special + bool(len(special_positions(mech)))
    assert solved >= 20
    assert special >= 3


@pytest.mark.parametrize("path", AWKWARD, ids=lambda path: path.stem)
def test_a_linkage_that_is_known_to_be_awkward(path):
    check_branch(mk.load(path))
