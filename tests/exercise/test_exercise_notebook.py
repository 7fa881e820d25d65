"""The exercises inside a kernel: reruns, a second day, stale statements and cells run too early."""

import json
import re

import pytest

from mechkit import set_language
from mechkit.chapters import find_chapter
from mechkit.errors import InputError
from mechkit.exercise import AnyOrder, InOrder, Number, Word
from tests.exercise.sessions import Session

ZONE, _INVERSIONS, RANGE, DEAD, _TOLERANCE = find_chapter(2).tasks[:5]
OPEN = """\
import numpy as np
from mechkit.chapters import exercises
tasks = exercises("grashof_zones", variant={}, student={!r})"""


@pytest.fixture
def session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JPY_SESSION_NAME", str(tmp_path / "моя.ipynb"))
    with Session(tmp_path / "моя.ipynb") as opened:
        yield opened


def test_answers_stay_per_chapter_and_variant(session):
    session.run(OPEN.format(17, ""))
    session.run(f"a = np.array({RANGE.solution(17)}); tasks.check('frame_range', a); a *= 2")
    session.run(OPEN.format(18, ""))
    assert "answers: 0 of" in session.run("tasks.summary()")
    session.run(OPEN.format(17, "Ivanova"))
    assert re.search("Ivanova.*answers: 1 of", session.run("tasks.summary()"), re.DOTALL)


@pytest.mark.parametrize(("variant", "right"), [(17, 1), (18, 0)])
def test_the_summary_recalls_yesterday_in_the_same_variant(session, variant, right):
    session.run(OPEN.format(17, ""))
    session.run(f"tasks.check('dead_position', np.sqrt({DEAD.solution(17) ** 2}))")
    session.save_and_restart()
    session.run(OPEN.format(variant, ""))
    assert f"answers: {right} of" in session.run("tasks.summary()")


def test_todays_answer_replaces_yesterdays(session):
    session.run(OPEN.format(17, ""))
    session.run(f"tasks.check('dead_position', {DEAD.solution(17)})")
    session.save_and_restart()
    session.run(OPEN.format(17, ""))
    session.run("tasks.check('dead_position', 1)")
    assert "answers: 0 of" in session.run("tasks.summary()")


def test_a_summary_that_cannot_find_its_notebook_says_what_to_do(session):
    session.run(OPEN.format(17, ""))
    assert "Run All" in session.run("tasks.summary()")


def test_a_verdict_repeats_the_statement_only_while_it_may_be_stale(session):
    session.run(OPEN.format(417, ""))
    shown = session.run(f"tasks.check('dead_position', {DEAD.solution(1)})")
    assert "Variant 417" in shown and "answer to variant 1," in shown and DEAD.text(417) in shown
    session.run("tasks.show('dead_position')")
    assert DEAD.text(417) not in session.run("tasks.check('dead_position', 1)")
    session.run(OPEN.format(5, ""))
    assert DEAD.text(5) in session.run("tasks.check('dead_position', 1)")


def test_each_hint_is_folded_inside_the_one_before(session):
    session.run(OPEN.format(1, ""))
    shown = session.run("tasks.show('zone')")
    assert re.findall("</?details>", shown) == [
        tag for tag in ("<details>", "</details>") for _hint in ZONE.hints
    ]
    assert all(hint in shown for hint in ZONE.hints)


def test_an_added_task_is_not_held_against_an_older_notebook(session):
    session.run("""\
from dataclasses import replace
from mechkit.chapters import find_chapter
from mechkit.exercise import Exercises
old = find_chapter(0).tasks[0]
tasks = Exercises([old, replace(old, id="start.new", added=True)], 3)
tasks.check("output_angle", old.solution(3))""")
    session.save_and_restart(forget=False)
    assert "1 of 1" in session.run("assert tasks.all_right; tasks.summary()")
    assert "1 of 2" in session.run("tasks.show('new'); assert not tasks.all_right; tasks.summary()")


@pytest.mark.parametrize("knows_its_file", [True, False])
@pytest.mark.parametrize(
    ("language", "code", "words"),
    [
        ("en", "tasks.summary()", "Run the first code cell"),
        ("en", "b = np.sqrt(4)", "Run the first code cell"),
        ("ru", "b = np.sqrt(4)", "Выполните первую ячейку"),
        ("ru", "print(b)", "в одной из ячеек выше"),
        ("en", "print(later)", "name 'later' is not defined"),
        ("ru", "taks.summary()", "name 'taks' is not defined"),
        ("en", "def f():\n    np = np\nf()", "local variable 'np'"),
    ],
)
def test_a_cell_run_too_early(session, monkeypatch, knows_its_file, language, code, words):
    first = f'{OPEN.format(1, "")}\nmk.set_language("{language}")'
    sources = [first, "b = np.sqrt(4)", "print(b)", "print(later)", "later = 1"]
    cells = [{"cell_type": "code", "source": source} for source in sources]
    session.path.write_text(json.dumps({"cells": cells}), encoding="utf-8")
    if not knows_its_file:
        monkeypatch.delenv("JPY_SESSION_NAME")
    session.run("%reload_ext mechkit.exercise.first_cell")
    shown = session.run(code, fails=True)
    assert words in shown and ("Traceback" in shown) == ("'" in words)


@pytest.mark.parametrize(
    ("form", "english", "russian"),
    [
        (
            InOrder(*[Number("°", within=1)] * 2, names=("φ′", "φ″")),
            "two numbers: [φ′, φ″], ±1°",
            "два числа: [φ′, φ″], ±1°",
        ),
        (
            InOrder(Number("mm"), Number("mm"), Word("yes", "no"), names=("a", "b", "s")),
            'three values: [a, b, s]; a, b: in mm, ±1 %; s: one of `"yes"`, `"no"`',
            'три значения: [a, b, s]; a, b — в мм, ±1 %; s — одно из слов `"да"`, `"нет"`',
        ),
        (Number(within=0, name="W"), "one number: W, exactly", "одно число: W, точно"),
        (
            AnyOrder(Number("mm", within=0.1), name="X"),
            "all values of X in square brackets, in any order, ±0.1 mm",
            "все значения X в квадратных скобках, в любом порядке, ±0,1 мм",
        ),
    ],
)
def test_an_expected_answer_names_its_parts(form, english, russian):
    assert form.describe().replace("\u00a0", " ") == english
    set_language("ru")
    assert form.describe().replace("\u00a0", " ") == russian


def test_a_wrong_part_is_called_by_its_name():
    named = InOrder(Number(), Number(), names=("H", "K"))
    assert named.slip([1, 5], [1, 2]) == "Check in your answer: K."
    assert named.slip([7, 5], [1, 2]) == "Check in your answer: H, K."
    with pytest.raises(InputError, match="2 parts"):
        InOrder(Number(), Number(), names=("H",))


def test_a_dyad_may_be_read_from_either_end():
    form = find_chapter(1).tasks[1].answer
    assert form.read(["prr", "ППВ"]) == ("RRP", "RPP")
