import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechkit import MechkitError, set_language
from mechkit.chapters import find_chapter
from mechkit.errors import InputError
from mechkit.exercise import (
    AnyOrder,
    Design,
    Draw,
    Exercises,
    InOrder,
    Number,
    Slip,
    Task,
    Word,
    answers,
)

SPEED = Task(
    id="test.speed",
    title="Pin speed",
    statement="A crank of {b} m turns at {n} rpm.",
    data=lambda draw: {"n": draw.steps(60, 600, 10), "b": draw.steps(0.02, 0.09, 0.005)},
    solve=lambda d: math.pi * d.n / 30 * d.b,
    answer=Number("m/s"),
    slips=(Slip(answers.RPM_FOR_RAD_S, lambda d: d.n * d.b),),
    hints=("First hint", "Second hint"),
)
ANGLES = AnyOrder(Number("°", within=0.5, period=360), missing=answers.MISSING_ASSEMBLY)


def verdict(form, right, typed):
    return Task("test.fixed", "", "", lambda draw: {}, lambda d: right, form).check(1, typed)


def test_the_stream_never_changes():
    # The first value is sha256(b"key/1") modulo 1000.
    draw = Draw("key")
    assert [draw.integer(0, 999), draw.steps(0.1, 0.9, 0.1), draw.shuffled("abcd")] == [
        384,
        0.1,
        ["b", "c", "a", "d"],
    ]
    assert [vars(SPEED.given(variant)) for variant in (1, 2)] == [
        {"n": 410, "b": 0.075},
        {"n": 230, "b": 0.03},
    ]


def test_a_variant_does_not_depend_on_what_was_asked_before():
    forward, backward = replace(SPEED), replace(SPEED)
    expected = [forward.given(variant) for variant in range(1, 40)]
    assert [backward.given(variant) for variant in range(39, 0, -1)] == expected[::-1]


def test_neighbours_differ_even_with_three_possible_answers():
    task = replace(SPEED, data=lambda draw: {"n": draw.choice([60, 90, 120]), "b": 1})
    assert all(task.solution(n) != task.solution(n + 1) for n in range(1, 999))


def test_a_task_with_one_answer_still_has_every_variant():
    assert replace(SPEED, solve=lambda d: 1).solution(2) == 1


@pytest.mark.parametrize(
    "typed", [1.25, 1.26, "1,25", " 1.25 ", "1,25 m/s", np.float32(1.25), np.array([1.25])]
)
def test_ways_to_type_a_number(typed):
    assert verdict(Number("m/s"), 1.25, typed).state == "right"


@pytest.mark.parametrize(
    ("form", "right", "typed", "message"),
    [
        (Number("rad"), 0.5, 28.65, answers.DEGREES_FOR_RADIANS),
        (Number("°", within=0.5, period=360), 30, 0.524, answers.RADIANS_FOR_DEGREES),
        (Number("m/s"), 1.25, 1250, answers.MM_FOR_M),
        (Number("mm"), 125, 0.125, answers.M_FOR_MM),
        (Number("rad/s"), 10.47, 100, answers.RPM_FOR_RAD_S),
        (Number("rpm"), 100, 10.47, answers.RAD_S_FOR_RPM),
        (Number("kN"), 2.5, 2500, answers.WRONG_PREFIX),
        (Number(), 2.5, -2.5, answers.WRONG_SIGN),
        (Number(), 1.25, (1, 25), answers.DECIMAL_COMMA),
        (ANGLES, [30, 200], [200], answers.MISSING_ASSEMBLY),
        (ANGLES, [30, 200], 200, answers.MISSING_ASSEMBLY),
        (ANGLES, [30, 200], [200, -160], answers.MISSING_ASSEMBLY),
        (ANGLES, [30, 200], [200, 30, 77.7], answers.EXTRA_VALUE),
        (ANGLES, [30, 200], [0.524, 3.49], answers.RADIANS_FOR_DEGREES),
        (ANGLES, [30.9, 200.9], [30, 9, 200, 9], answers.DECIMAL_COMMA),
        (InOrder(Number(), Number()), [1, 2], [2, 1], answers.WRONG_ORDER),
        (InOrder(Number(), Number("m")), [1, 2], [1, 2000], answers.MM_FOR_M),
        (InOrder(Number(), Number()), [1.5, 2], [1, 5, 2], answers.DECIMAL_COMMA),
    ],
)
def test_usual_slips_are_named(form, right, typed, message):
    result = verdict(form, right, typed)
    assert result.state != "right" and message in result.message


def test_a_tasks_own_slip_is_named():
    data = SPEED.given(5)
    assert SPEED.check(5, data.n * data.b).message == answers.RPM_FOR_RAD_S


@pytest.mark.parametrize(
    "typed", [[-160, 30.4], np.array([390, 200]), {30, 200}, "30,2; 200", "30.2, 200", "30 200"]
)
def test_ways_to_type_a_list(typed):
    assert verdict(ANGLES, [30, 200], typed).state == "right"


def test_close_values_are_paired_one_to_one():
    assert verdict(ANGLES, [30, 30.8], [30.4, 29.8]).state == "right"
    assert verdict(ANGLES, [30, 30.8], [29.9, 29.8]).state == "wrong"


def test_words_pass_in_any_case_and_keyboard():
    form = Word("crank-rocker", "AB", also={"crank and rocker": "crank-rocker"})
    for typed in ("Crank Rocker", "CRANK–ROCKER", "crank and rocker", {"crank-rocker"}):
        assert verdict(form, "crank-rocker", typed).state == "right"
    assert verdict(form, "AB", "ав").state == "right"
    assert verdict(form, "AB", "crank-rocker").state == "wrong"
    assert "crank-rocker" in verdict(form, "AB", "lever").message


@pytest.mark.parametrize("language", ["en", "ru"])
def test_words_pass_in_either_language(language):
    set_language(language)
    for typed in ("exercise", "ЗАДАЧА"):
        assert verdict(Word("Exercise", "Result"), "Exercise", typed).state == "right"


def test_any_valid_design_passes_and_an_error_becomes_the_reason():
    def judge(data, sides):
        if min(sides) <= 0:
            raise InputError("Lengths are positive.")
        return None if sum(sides) == 10 else "The sum is off."

    design = Design(InOrder(Number("mm"), Number("mm")), judge)
    assert verdict(design, [5, 5], [3, 7]).state == "right"
    assert verdict(design, [5, 5], [3, 8]).message == "The sum is off."
    assert verdict(design, [5, 5], [-1, 11]).message == "Lengths are positive."


@given(
    st.recursive(
        st.none() | st.booleans() | st.floats() | st.integers() | st.text() | st.binary(),
        lambda items: st.lists(items, max_size=4) | st.tuples(items, items),
        max_leaves=6,
    )
)
def test_no_answer_raises(typed):
    for form, right in [
        (Number("°", period=360), 1.5),
        (Word("yes", "no"), "no"),
        (ANGLES, [30, 200]),
        (InOrder(Number(), Word("yes", "no")), [1, "no"]),
    ]:
        assert verdict(form, right, typed).state in ("right", "wrong", "unreadable", "unanswered")


@pytest.mark.parametrize("variant", [0, 1000, -3, 2.5, "seven", None, True, (1, 2), "²"])
def test_bad_variant_gets_a_sentence(variant):
    with pytest.raises(MechkitError, match="from 1 to 999"):
        Exercises([SPEED], variant)


def test_unknown_names_list_the_known_ones():
    with pytest.raises(MechkitError, match="'speed'"):
        Exercises([SPEED], 1).check(1.25)
    with pytest.raises(MechkitError, match="grashof_zones"):
        find_chapter("cams")


def test_hints_come_one_at_a_time(capsys):
    tasks = Exercises([SPEED], 1)
    tasks.hint("speed")
    assert "Second hint" not in capsys.readouterr().out
    tasks.hint("speed")
    assert "Second hint" in capsys.readouterr().out


def test_statement_gives_data_and_tolerance_in_the_readers_convention(capsys):
    set_language("ru")
    Exercises([SPEED], "1").show("speed")
    shown = capsys.readouterr().out
    assert str(SPEED.given(1).b).replace(".", ",") in shown and "1\u00a0%" in shown


def test_summary_keeps_the_last_answer_and_students_text_stays_text(capsys):
    tasks = Exercises([SPEED], 7, student="<b>A|$x$")
    tasks.check("speed", 1, 25)
    assert "tuple" in capsys.readouterr().out and not tasks.all_right
    tasks.check("speed", SPEED.solution(7))
    tasks.summary()
    shown = capsys.readouterr().out
    assert tasks.all_right and "Variant 7" in shown and "1 of 1" in shown
    assert SPEED.show(SPEED.solution(7)) in shown
    assert "<b>" not in shown and "$" not in shown


def test_the_authoring_guides_example_runs(capsys):
    guide = (Path(__file__).parents[2] / "docs" / "writing-tasks.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(import math.*?)```", guide, flags=re.DOTALL)
    exec(example, {})
    assert "Speed of a crank pin" in capsys.readouterr().out
