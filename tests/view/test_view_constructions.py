"""What the steps draw and print is true: read back from the shapes and the text alone."""

import re
import sys
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, assume, given, reject, settings
from hypothesis import strategies as st

import mechkit as mk
from mechkit.chapters.your_mechanism import machine
from mechkit.errors import StructureError
from mechkit.linkage.model import Contact, Link, Sketch
from mechkit.linkage.plans import force_plans
from mechkit.report import Project
from mechkit.report.all_plans import twelve_plans
from mechkit.report.constructions import force_blocks, free_body_drawing
from mechkit.report.drawings import position_plan
from mechkit.view import Arrow, Label, Line
from mechkit.view.constructions import (
    acceleration_steps,
    explore_steps,
    force_steps,
    lever_steps,
    velocity_steps,
)
from mechkit.view.plans import force_directions, free_body
from mechkit.view.scene.text import plain

TESTS = Path(__file__).parents[1]
sys.path.insert(0, str(TESTS / "linkage"))
from random_linkages import DYADS, random_linkage, with_friction  # noqa: E402

NUMBER = r"\d+(?:\.\d+)?(?:e[−+]\d+)?"
# Each printed number has four figures, and a term has up to five such factors.
PRINTED = 3e-3


def solved(seed, driver, groups, friction=0.0):
    """A random chain at the pose it was built in, with contacts on every other guide."""
    mech = random_linkage(seed, driver, groups)
    contacts = Contact("link", -0.2), Contact("on", 0.9)
    slides = {
        name: replace(slide, contacts=contacts if (seed + count) % 2 else None)
        for count, (name, slide) in enumerate(mech.slides.items())
    }
    mech = with_friction(replace(mech, slides=slides), friction)
    try:
        forces = mk.solve_forces(mk.sweep(mech, [mech.sketch.input], (-1) ** seed * 2.0, 3.0))
    except mk.MechkitError:
        reject()
    assume(abs(forces.drive[0]) < 1e7)  # or the weights are rounding beside the reactions
    return forces


def every_kind(test):
    """Each kind of dyad under each driver, alone or with a second one, with friction or not."""
    seeds, more = st.integers(0, 10**6), st.lists(st.sampled_from(DYADS), max_size=1)
    test = given(seed=seeds, more=more, friction=st.sampled_from([0.03, 0]))(test)
    test = settings(max_examples=3, deadline=None, derandomize=True, phases=[Phase.generate])(test)
    test = pytest.mark.parametrize("kind", DYADS)(test)
    return pytest.mark.parametrize("driver", ["crank", "slider", "cylinder"])(test)


def point(at):
    return complex(*np.ravel(at))


def cross(one, other):
    return (one.conjugate() * other).imag


def value(text):
    return float(re.search(NUMBER, text)[0].replace("−", "-"))


def labelled_arrows(panel):
    """Label: (start, unit direction) for a force, or (None, ±1) for a curved arrow."""
    found = []
    for before, arrow, label in zip(panel.shapes, panel.shapes[1:], panel.shapes[2:]):
        if isinstance(arrow, Arrow) and isinstance(label, Label):
            start, way = point(arrow.start), point(arrow.end) - point(arrow.start)
            arc = np.reshape(before.points, (-1, 2)) if isinstance(before, Line) else []
            if len(arc) > 2 and point(arc[-1]) == start:
                found.append((label.text, None, np.sign(cross(start - point(arc[0]), way))))
            else:
                found.append((label.text, start, way / abs(way)))
    return found


def assert_equilibrium(panel, metres, size_of=lambda text: value(text.split(" = ")[1])):
    forces, moments = [], []
    for text, start, way in labelled_arrows(panel):
        forces.append(0 if start is None else size_of(text) * way)
        moments.append(size_of(text) * (way if start is None else metres * cross(start, way)))
    assert len(forces) > 1
    assert abs(sum(forces)) <= PRINTED * np.abs(forces).max()
    assert abs(sum(moments)) <= PRINTED * np.abs(moments).max()


def assert_working_holds(step):
    """Each side of a formula that is all numbers equals the result at its end."""
    for line in step.working:
        *sides, result = line.split(" = ")
        for side in sides:
            if re.fullmatch(r"[\d.e+−·/()²⁴√ ]+", side):
                code = side.translate(str.maketrans({"−": "-", "·": "*", "²": "**2", "⁴": "**4"}))
                code = code.replace("√", "sqrt")
                got = eval(code, {"sqrt": np.sqrt})
                scale = eval(re.sub(r"(?<!e)-", "+", code), {"sqrt": np.sqrt})
                assert got == pytest.approx(value(result), abs=PRINTED * scale), line


def moment_terms(step):
    """(sign, symbol, arm's name) for each term of a printed equation of moments."""
    body = step.equation.split(" = ")[1]
    signed = re.findall(r"(−?) ?([^ +−]+)", body.replace("+ ", ""))
    return [(-1 if minus else 1, *term.partition("·")[::2]) for minus, term in signed]


def assert_moments_are_as_drawn(step, panel, centre, short):
    """The equation holds with the table's numbers, and the drawing gives its signs and arms."""
    arrows, total = labelled_arrows(panel), []
    labels = {shape.text: shape for shape in panel.shapes if isinstance(shape, Label)}
    for (sign, symbol, arm_name), term in zip(moment_terms(step), step.terms, strict=True):
        size = value(step.working[0].split(" = ")[-1] if term.size == "?" else term.size)
        arm = value(term.direction.split(" = ")[1]) if arm_name else 1
        total.append(sign * size * arm)
        drawn = [
            way if start is None else cross(start - centre, way)
            for text, start, way in arrows
            if text == symbol
        ]
        if size:
            assert sum(drawn) == pytest.approx(sign * arm, rel=PRINTED), symbol
        if arm_name in labels and len(drawn) == 1:  # an arm's name stands at its middle
            half = abs(point(labels[arm_name].at) - centre)
            # An arm too short to see is not drawn.
            assert 2 * half == pytest.approx(arm, rel=PRINTED) or (np.isnan(half) and arm < short)
    assert abs(sum(total)) <= PRINTED * np.abs(total).max()


def letter_at(panel, letter):
    labels = (shape for shape in panel.shapes if isinstance(shape, Label) and shape.italic)
    return next(point(label.at) for label in labels if letter in label.text.split(", "))


def dashed_lines(panel):
    lines = (shape for shape in panel.shapes if isinstance(shape, Line) and shape.dash == "dashed")
    return [tuple(map(point, line.points)) for line in lines]


def distance_to(line, at):
    start, end = line
    along = np.clip(((at - start) / (end - start)).real, 0, 1)
    return abs(start + along * (end - start) - at)


def plan_arrows(panel):
    return [(point(s.start), point(s.end)) for s in panel.shapes if isinstance(s, Arrow)]


@every_kind
def test_plans_grow_by_true_equations_and_their_lines_cross_at_the_point(
    kind, driver, seed, more, friction
):
    motion = solved(seed, driver, [kind, *more], friction).motion
    numbers = mk.decompose(motion.mechanism).numbers
    for steps_of, order in ((velocity_steps, 1), (acceleration_steps, 2)):
        steps = steps_of(motion)
        crossings = [step for step in steps if step.kind == "crossing"]
        assert len(crossings) == len(mk.decompose(motion.mechanism).groups)
        for step in steps:
            assert_working_holds(step)
            sought = [term.size for term in step.terms[1:]].count("?")
            assert sought == 1 if step.kind == "line" else sought <= 1
        for step in crossings:
            panel, found = step.plan, step.terms[0]
            tip = value(found.size) / value(panel.title)
            tip *= np.exp(1j * np.radians(value(found.direction) if tip else 0))
            first, second = dashed_lines(panel)
            ends = [0j, *(end for _start, end in plan_arrows(panel))]
            crossing = min(ends, key=lambda at: distance_to(first, at) + distance_to(second, at))
            assert distance_to(first, crossing) + distance_to(second, crossing) < 1e-6
            assert crossing == pytest.approx(tip, rel=0.01)  # the table rounds to a degree
        panel = steps[-1].plan
        for name in motion.mechanism.pins:
            true = point((motion.velocity, motion.acceleration)[order - 1](name))
            # Letters within a hundredth of the plan's size share a label.
            assert abs(letter_at(panel, name.lower()) - true / value(panel.title)) < 1.5
        curved = labelled_arrows(steps[-1].scheme)
        for link, count in numbers.items():
            rate = (motion.omega, motion.epsilon)[order - 1](link)[0]
            assert all(
                way == np.sign(rate) for text, _, way in curved if text[2:] == f"{{{count}}}"
            )


@every_kind
def test_each_step_of_the_force_analysis_uses_only_what_is_known(
    kind, driver, seed, more, friction
):
    forces = solved(seed, driver, [kind, *more], friction)
    balancing = ["force", "moment"][seed % 3 % 2]
    known = set()
    for step in force_steps(forces, balancing=balancing):
        assert_working_holds(step)
        symbols = [term.symbol.replace("\u20d7", "") for term in step.terms]
        found = {line.split(" = ")[0] for line in step.working}
        if step.kind in ("moments", "polygon"):
            for symbol in set(symbols) - found:
                opposite = re.sub(r"\{(\d)(\d)\}", r"{\2\1}", symbol)
                is_reaction = re.fullmatch(r"[RM]_\{\d\d\}(\^\{[nτ]\})?", symbol)
                assert not is_reaction or known & {symbol, opposite}, (step.equation, symbol)
            known |= found
        if step.kind == "moments":
            panel = step.body
            assert_moments_are_as_drawn(step, panel, point(panel.shapes[0].at), short=0.03)
        if step.kind == "polygon":
            panel, sizes = step.plan, [value(term.size) for term in step.terms]
            sides = [end - start for start, end in plan_arrows(panel)][: np.count_nonzero(sizes)]
            assert abs(sum(sides)) < 1e-6
            assert sorted(np.abs(sides) * value(panel.title)) == pytest.approx(
                sorted(filter(None, sizes)), rel=PRINTED
            )
            # Each side runs the way of its force on the free body.
            for _text, start, way in labelled_arrows(step.body):
                assert start is None or min(abs(side / abs(side) - way) for side in sides) < 1e-6
            if lines := dashed_lines(panel):
                ends = (end for _start, end in plan_arrows(panel))
                assert min(max(distance_to(line, end) for line in lines) for end in ends) < 1e-6


@every_kind
def test_the_lever_balances_as_drawn_and_agrees_with_the_groups(kind, driver, seed, more, friction):
    forces = solved(seed, driver, [kind, *more], friction)
    *_first, moments, result = steps = lever_steps(forces)
    for step in steps:
        assert_working_holds(step)
    assert_moments_are_as_drawn(moments, moments.plan, 0j, short=1)
    by_lever, by_groups = re.findall(rf"= (−?{NUMBER})", result.sentence)
    assert by_lever == by_groups


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["crank", "slider", "cylinder"]),
    st.lists(st.sampled_from([*DYADS, "III RRRRRR", "IV RRRRRR"]), min_size=1, max_size=2),
    st.sampled_from(["moment", "force"]),
    st.data(),
)
def test_any_free_body_is_in_equilibrium_as_drawn(seed, driver, groups, balancing, data):
    forces = solved(seed, driver, groups, friction=0.03)
    moving = list(forces.motion.mechanism.links)[1:]
    links = data.draw(st.lists(st.sampled_from(moving), min_size=1, unique=True))
    assert_equilibrium(free_body(forces, links, 0, balancing=balancing), 1)


@pytest.fixture(scope="module")
def press():
    """It has a pin through three links."""
    return mk.solve_forces(mk.sweep(machine("press"), [0.4, 2.0], 8))


def test_every_link_on_a_triple_pin_is_in_equilibrium(press):
    mech = press.motion.mechanism
    for link in mech.links.keys() - {"frame"}:
        assert_equilibrium(free_body(press, link, 1), mech.metres_per_unit)


def test_the_report_draws_the_forces_the_way_they_act(press):
    mech = press.motion.mechanism
    project, links = Project(mech), mk.decompose(mech).groups[0].links
    sized = labelled_arrows(free_body(press, links, 0))
    sizes = {text.split(" = ")[0]: value(text.split(" = ")[1]) for text, _start, _way in sized}
    drawing = free_body_drawing(project, press, links, "body")
    assert_equilibrium(drawing.scene.content, mech.metres_per_unit, sizes.get)
    names = [getattr(block, "name", "") for block in force_blocks(project, press)]
    assert {"free_body_1", "force_plan_1", "reactions_1", "reactions_3"} <= set(names)
    assert len(set(filter(None, names))) == len(list(filter(None, names)))


def test_force_directions_point_as_the_plan_does(press):
    plan = force_plans(press)[0]
    shapes = force_directions(plan, 50, 0.001, 1)
    drawn = [(a, label) for a, label in pairwise(shapes) if isinstance(a, Arrow)]
    assert len(drawn) > 3
    for arrow, label in drawn:
        force = point(plan.arrow(label.text).vector[1])
        assert point(arrow.end) - point(arrow.start) == pytest.approx(50 * force / abs(force))


def test_a_balancing_force_loads_the_main_bearing(press):
    mech = press.motion.mechanism
    by_moment, by_force = (force_plans(press, way)[-1] for way in ("moment", "force"))
    (pin,) = mech.links[mech.driver.name].points.keys() - mech.links["frame"].points.keys()
    arm = press.motion.position(pin) - by_force.places["R_{01}"]
    push = by_moment.reactions["R_{01}"] - by_force.reactions["R_{01}"]
    assert np.allclose(np.linalg.det(np.stack([arm, push], axis=1)), press.drive)
    assert np.allclose(np.vecdot(arm, push), 0)


def test_the_twelve_plans_share_one_scale():
    project = Project(machine("shaper"), rpm=60)
    (drawing,) = twelve_plans(project)
    panel = drawing.scene.content
    lengths = np.array([abs(end - start) for start, end in plan_arrows(panel)]) * value(panel.title)
    assert np.isclose(lengths, 0.13 * 2 * np.pi).sum() >= len(project.positions)


def test_the_shaper_is_told_as_in_a_textbook():
    steps = acceleration_steps(mk.sweep(machine("shaper"), [np.radians(40)], 10))
    coriolis, line = steps[2:4]
    assert plain(coriolis.equation).replace("\u20d7", "") == "aB₃ = aB + aB₃Bk + aB₃Br"
    assert plain(coriolis.working[0]) == "aB₃Bk = 2·ω3·vB₃B = 2·2.332·0.7835 = 3.654\u00a0m/s²"
    assert line.sentence.endswith("Through k₃ draw a line ∥ the guide on link 3.")
    assert len(plan_arrows(steps[0].plan)) == 0 < len(plan_arrows(coriolis.plan))


@pytest.mark.parametrize("construction", ["velocity", "acceleration", "forces", "lever"])
@pytest.mark.parametrize(("speed", "position"), [(0, 30), (-10, 0), (10, 90)])
def test_every_step_draws_at_rest_and_at_dead_centres(construction, speed, position):
    explorer = explore_steps(
        machine("slider_crank"), speed, construction=construction, position=position
    )
    scenes = [explorer.set(step=n + 1).scene for n in range(explorer.step_counts["step"])]
    assert not explorer.problem
    assert len({scene.height for scene in scenes}) == 1
    assert not any(re.search(r"nan|inf|e−[1-9]\d", scene.note) for scene in scenes)


def test_indexed_names_leak_no_markup():
    text = (TESTS / "cases" / "shaper.toml").read_text(encoding="utf-8")
    mech = mk.loads(re.sub(r"\bD =", "D_a =", re.sub(r"\bB =", "B_1 =", text)))
    forces = mk.solve_forces(mk.sweep(mech, [0.7], 10))
    steps = [*acceleration_steps(forces.motion), *force_steps(forces), *lever_steps(forces)]
    texts = [text for step in steps for text in (step.sentence, step.equation, *step.working)]
    texts += [cell for step in steps for term in step.terms for cell in term]
    for step in (acceleration_steps(forces.motion)[-1], steps[-1]):
        texts += [shape.text for shape in step.plan.shapes if isinstance(shape, Label)]
    assert any("B₁" in text for text in texts)
    assert [text for text in map(plain, texts) if re.search(r"[_^{}]", text)] == []


def test_what_cannot_be_shown_gets_a_sentence(press):
    with pytest.raises(StructureError, match="class II"):
        explore_steps(mk.load(TESTS / "cases" / "valve_six_bar.toml"))
    bare = mk.FourBar(4, 1, 3, 3).mechanism()
    for problem, call in {
        "no masses and no loads": lambda: explore_steps(bare, construction="lever"),
        "Choose one of": lambda: explore_steps(bare, construction="speed"),
        "no moving link 'frame'": lambda: free_body(press, ["frame"], 0),
        "at least one link": lambda: free_body(press, [], 0),
        "from 0 to 1": lambda: force_steps(press, 2),
        '"moment" or "force"': lambda: force_steps(press, balancing="torque"),
        "Forces are needed": lambda: lever_steps(press.motion),
    }.items():
        with pytest.raises(mk.MechkitError, match=problem):
            call()


def test_positions_that_a_second_turn_repeats_share_a_label():
    project = Project(machine("four_stroke"))
    labels = [s.text for s in position_plan(project).shapes if isinstance(s, Label)]
    numbers = [text.split(", ") for text in labels if text[0].isdecimal()]
    assert {len(names) for names in numbers} == {2}
    assert {name for names in numbers for name in names} == set(project.positions)


def test_the_hand_moves_the_input_to_where_it_points():
    explorer = explore_steps(machine("shaper"), position=350)
    assert explorer.handles["input"].move(0, 500, 0, ["position"])["position"] == pytest.approx(90)
    mech = random_linkage(1, "slider", ["RRR"])
    handle = explore_steps(mech, position=0.5).handles["input"]
    ahead = mk.sweep(mech, [0.501]).point("link1", (0, 0))[0]
    assert handle.move(*ahead, 0, ["position"])["position"] == pytest.approx(0.501)


def test_a_passive_link_is_refused_with_its_cure():
    mech = mk.FourBar(4, 1, 4, 1).mechanism()
    links = dict(mech.links)
    for name, point in (("frame", "E"), ("coupler", "F")):
        links[name] = replace(links[name], points={**links[name].points, point: (2, 0)})
    links["third"] = Link("third", {"E": (0, 0), "F": (1, 0)})
    sketch = Sketch(np.pi / 2, {"C": (4, 1)})
    with pytest.raises(StructureError, match="passive link"):
        explore_steps(replace(mech, links=links, sketch=sketch))
