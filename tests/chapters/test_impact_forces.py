"""What chapter 4 says about the forces in impact mechanisms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters import impact_forces as chapter
from mechkit.chapters.impact_forces import TASKS, Hammer, growth_explorer, pin_explorer
from mechkit.chapters.impact_forces.hammer import ENDS, along_and_across, around_blow
from mechkit.errors import InputError, UnboundedReactionError
from mechkit.view import Label, Line

# With b = 1 m, J3 = 1 kg·m² and ω0 = 1 rad/s, newtons are units of J3·ω0²/b.
UNIT = Hammer(1300, 1000, 2300, 2000, rocker_inertia=1)
TABLE_ANGLES = np.radians([-45, -30, -20, -10, -5, 0])
TENSION = {"coupler": [-1, -1, 1], "rocker": [-1, 1, -1], "frame": [-1, 1, 1]}
TASK = {task.name: task for task in TASKS}

middle = st.integers(44, 160)
hammers = st.tuples(st.sampled_from(list(TENSION)), middle, st.just(40), middle, middle).map(
    lambda sizes: Hammer.of_kind(*sizes)
)


def coupler_force(motion):
    return along_and_across(mk.solve_forces(motion), "C", "coupler")[0]


def states(hammer):
    forces = mk.solve_forces(hammer.turn([hammer.blow_angle - 0.005], 30))
    return [np.sign(along_and_across(forces, ENDS[link][1], link)[0][0]) for link in ENDS]


def test_at_constant_speed_the_force_rises_to_a_finite_limit():
    force = -coupler_force(UNIT.turn(TABLE_ANGLES, 1))
    assert force == pytest.approx([2.25, 8.62, 27.45, 100.39, 169.03, 208.36], abs=0.006)


def test_on_a_flywheel_the_force_peaks_and_falls():
    force = -coupler_force(UNIT.coast(TABLE_ANGLES, 1, flywheel=10).motion)
    assert force == pytest.approx([2.13, 6.28, 10.17, 7.88, 5.75, 4.95], abs=0.006)


@settings(max_examples=30, deadline=None)
@given(hammers)
def test_tension_and_compression_before_the_blow(hammer):
    assert states(hammer) == TENSION[hammer.impact.kind]


@settings(max_examples=15, deadline=None)
@given(hammers, st.floats(0.002, 0.6))
def test_the_quick_formulas_agree_with_the_solver(hammer, flywheel):
    angles = hammer.blow_angle + around_blow(4000, 2 * np.pi - 0.01)[:2000]
    run = hammer.coast(angles, 30, flywheel)
    peak = np.abs(coupler_force(run.motion)).max()
    assert hammer.peak_force(30, flywheel) == pytest.approx(peak, rel=3e-3)
    sides = hammer.coast(hammer.blow_angle + np.array([-0.5, -1e-6, 1e-6]), 30, flywheel).motion
    lost = -np.diff(hammer.rocker_inertia * sides.omega("rocker")[1:] ** 2 / 2)
    assert hammer.blow_energy(30, flywheel) == pytest.approx(lost[0], rel=1e-5)


@pytest.mark.parametrize("kind", TENSION)
def test_the_motor_returns_the_energy_of_the_blow(kind):
    hammer = Hammer.of_kind(kind, 60, 40, 80, 90)
    angles = hammer.blow_angle + np.linspace(1e-4, 2 * np.pi - 1e-4, 5000)
    work = np.trapezoid(mk.solve_forces(hammer.turn(angles, 30)).drive, angles)
    assert work == pytest.approx(hammer.blow_energy(30), rel=1e-4)


def test_the_force_grows_as_the_cube_of_a_large_ratio():
    assert growth_explorer().scene.note.count("3.0") == 2


def test_with_the_longest_frame_the_largest_force_is_far_from_the_blow():
    hammer = Hammer.of_kind("frame", 0, 40, 80, 80)
    offsets = around_blow(720)
    force = coupler_force(hammer.turn(hammer.blow_angle + offsets, 30))
    assert abs(offsets[np.abs(force).argmax()]) > 2


def test_weight_has_no_finite_reaction_at_the_blow_and_no_spike_is_drawn():
    with pytest.raises(UnboundedReactionError):
        coupler_force(Hammer(60, 40, 100, 80, coupler_mass=0.5, gravity=9.81).turn([0], 2))
    assert np.isfinite(coupler_force(Hammer(60, 40, 100, 80, coupler_mass=0.5).turn([0], 2)))
    scene = pin_explorer().set(m2=0.5, weight=True).scene
    degrees, along, _across = scene.panels[1].columns.values()
    assert (np.isnan(along) == (np.abs(degrees) < 2)).all()
    assert "without bound" in scene.note


@pytest.mark.parametrize("variant", range(1, 7))
def test_the_answers_agree_with_the_solver(variant):
    data = TASK["tension"].given(variant)
    words = ["tension" if sign > 0 else "compression" for sign in states(Hammer(**vars(data)))]
    assert TASK["tension"].check(variant, words).state == "right"
    flywheel = TASK["flywheel"].solution(variant)
    assert "too weak" in TASK["flywheel"].check(variant, 0.8 * flywheel).message
    assert "overloaded" in TASK["flywheel"].check(variant, 1.3 * flywheel).message


@pytest.mark.parametrize("lengths", [(60, 40, 101, 80), (40, 60, 80, 100)])
def test_other_lengths_are_refused(lengths):
    with pytest.raises(InputError, match="no impact mechanism"):
        Hammer(*lengths)


def labels(panel):
    return {shape.text for shape in panel.shapes if isinstance(shape, Label)}


def test_a_balanced_rocker_has_its_centre_at_d_and_a_couple_but_no_inertia_force():
    rocker = UNIT.mechanism().links["rocker"]
    assert rocker.centre == rocker.points["D"]
    explorer = chapter.plan_explorer()
    assert "M_{Φ3}" in labels(explorer.scene.panels[0])
    assert "Φ_{3}" not in labels(explorer.scene.panels[0])
    assert "Φ_{3}" in labels(explorer.set(m3=1).scene.panels[0])


def test_the_arms_that_are_drawn_balance_the_solvers_moments():
    motion = Hammer(52, 40, 92, 80).turn(np.radians([-30]), 10 * np.pi)
    moments = -0.002 * motion.epsilon("rocker")[0], mk.solve_forces(motion).drive[0]
    for panel, moment in zip(chapter.free_links().panels[1:], moments, strict=True):
        arm = next(s for s in panel.shapes if isinstance(s, Line) and s.colour == "purple")
        metres = np.linalg.norm(np.diff(arm.points, axis=-2)) / 1000
        assert -coupler_force(motion)[0] * metres == pytest.approx(moment)


@pytest.mark.parametrize("kind", ["coupler", "rocker"])
def test_the_peak_of_a_coasting_hammer_is_plotted_upwards(kind):
    plot = chapter.flywheel_explorer().set(kind=kind).scene.panels[1]
    degrees, coasting, _steady = plot.columns.values()
    assert coasting.min() >= 0
    assert -45 < degrees[coasting.argmax()] < -5
    assert plot.ylim[1] > coasting.max()
