"""Whatever the solver can move, `explore` can show."""

from dataclasses import replace

import pytest
from drawn_linkages import locomotive, scissor_lift
from hypothesis import given, settings
from hypothesis import strategies as st
from random_linkages import DYADS, random_linkage

import mechkit as mk
from mechkit.view.scene.layout import lay_out

pytestmark = pytest.mark.filterwarnings("error")


def show_every_kind(mech):
    explorer = mk.explore(mech)
    for name in ("subject", "force", "transmission", "centrodes"):
        if name in explorer.settings:
            last = list(explorer.settings[name].options)[-1]
            assert lay_out(explorer.set(**{name: last}).scene).frames == 181, explorer.problem
    return explorer


def test_a_large_group():
    assert "view" not in show_every_kind(scissor_lift(2)).settings


def test_a_passive_constraint_leaves_the_motion_and_explains_the_reactions():
    mech = locomotive()
    links = {name: replace(link, mass=1.0) for name, link in mech.links.items()}
    explorer = show_every_kind(replace(mech, links=links, gravity=(0, -9.81)))
    assert "indeterminate" in explorer.set(transmission="").scene.note


@settings(max_examples=12)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["crank", "slider", "cylinder"]),
    st.lists(st.sampled_from(DYADS), max_size=2),
)
def test_any_linkage(seed, driver, groups):
    show_every_kind(random_linkage(seed, driver, ["RRR", *groups]))
