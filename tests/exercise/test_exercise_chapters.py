"""What every task of every chapter must satisfy. Choose one chapter with `-k SLUG`."""

import re
from dataclasses import replace
from itertools import pairwise

import nbformat
import pytest

from mechkit import set_language
from mechkit.chapters import CHAPTERS, exercises
from mechkit.exercise import AnyOrder, Design, Number, Word
from mechkit.exercise.task import VARIANTS
from mechkit.i18n import languages
from tools.freeze import SAMPLE, read_records, record
from tools.refresh import NOTEBOOKS

FIRST_HUNDRED = range(1, 101)
FIRST_RELEASE_TASKS = (1, 6, 5, 6, 5, 6, 5, 5, 6, 7)
NONSENSE = [object(), "?!", {"a": 1}, [[1, 2], [3]], float("nan"), 1j, True, len, 10**400]


@pytest.fixture(params=CHAPTERS, ids=lambda chapter: chapter.slug)
def chapter(request):
    return request.param


def spoiled(form, value):
    """A value of the same form that is clearly wrong."""
    if isinstance(form, Number):
        return value + (3 * form.tolerance * abs(value) if form.within is None else 3 * form.within)
    if isinstance(form, Word):
        return next(option for option in form.options if option != value)
    if isinstance(form, AnyOrder):
        return value[1:] if value else [getattr(form.item, "options", [1])[0]]
    return [spoiled_item(form.parts[0], value[0]), *value[1:]]


def spoiled_item(form, value):
    wrong = spoiled(form, value)
    return wrong + 1 if wrong == value else wrong


def test_tasks_are_named_hinted_and_enough(chapter):
    assert len(chapter.tasks) >= (1 if chapter.number == 0 else 4)
    assert len({task.id for task in chapter.tasks}) == len(chapter.tasks)
    for task in chapter.tasks:
        assert task.id == f"{chapter.slug}.{task.name}"
        assert task.hints, task.id


def test_right_answer_passes_and_wrong_one_fails(chapter):
    for task in chapter.tasks:
        for variant in FIRST_HUNDRED:
            right = task.solution(variant)
            verdict = task.check(variant, right)
            assert verdict.state == "right", (task.id, variant, verdict)
            if not isinstance(task.answer, Design):
                wrong = spoiled_item(task.answer, right)
                assert task.check(variant, wrong).state == "wrong", (task.id, variant)


def test_neighbours_answer_fails(chapter):
    for task in chapter.tasks:
        if len({repr(task.solution(variant)) for variant in FIRST_HUNDRED}) == 2:
            continue  # one of two answers cannot differ from both neighbours'
        for pair in pairwise(FIRST_HUNDRED):
            for own, other in (pair, pair[::-1]):
                assert task.check(own, task.solution(other)).state == "wrong", (task.id, own, other)


def test_each_slip_gets_its_message(chapter):
    for task in chapter.tasks:
        for slip in task.slips:
            named = 0
            for variant in FIRST_HUNDRED:
                slipped = task._slipped(slip, task.given(variant))
                verdict = task.check(variant, slipped)
                if verdict.state == "wrong":
                    # Two slips may lead to one value; then the first is named.
                    assert verdict.message in [other.message for other in task.slips]
                    named += verdict.message == slip.message
            assert named >= 5, (task.id, slip.message)


def test_every_variant_is_generated_with_round_numbers(chapter):
    for task in chapter.tasks:
        for variant in VARIANTS:
            text = task.text(variant)
            assert not re.search(r"\d\.\d{6}|\bnan\b", text), (task.id, variant, text)


def test_variants_are_the_same_in_every_language(chapter):
    for code in languages():
        set_language("en")
        english = [record(task, variant) for task in chapter.tasks for variant in (1, 2)]
        set_language(code)
        fresh = [replace(task) for task in chapter.tasks]  # with no variant remembered
        assert [record(task, variant) for task in fresh for variant in (1, 2)] == english
        assert all(task.text(1) for task in fresh)


def test_variants_are_frozen(chapter):
    frozen = read_records(chapter.slug)
    now = {f"{task.id}/{n}": record(task, n) for task in chapter.tasks for n in SAMPLE}
    assert now.keys() == frozen.keys(), f"run: python tools/freeze.py {chapter.slug}"
    for key, entry in now.items():
        assert entry["data"] == frozen[key]["data"], key
    for task in chapter.tasks:
        if not isinstance(task.answer, Design):
            for variant in SAMPLE:
                printed = frozen[f"{task.id}/{variant}"]["answer"]
                assert task.check(variant, printed).state == "right", (task.id, variant)


def test_exercises_keep_their_numbers(chapter):
    recorded = dict.fromkeys(key.partition("/")[0] for key in read_records(chapter.slug))
    assert [task.id for task in chapter.tasks] == list(recorded), "add a task at the end"
    for number, task in enumerate(chapter.tasks, 1):
        assert task.added == (number > FIRST_RELEASE_TASKS[chapter.number]), task.id


def test_nonsense_gets_a_sentence(chapter):
    for task in chapter.tasks:
        for typed in NONSENSE:
            verdict = task.check(1, typed)
            assert verdict.state in ("unreadable", "wrong") and verdict.message, (task.id, typed)
        if isinstance(task.answer, Design) and task.form:
            count = len(getattr(task.form, "parts", [0]))
            for number in (0, -1, 1e-300, 1e300):
                verdict = task.check(1, [number] * count)
                assert verdict.state != "right" and verdict.message, (task.id, number)


def test_untouched_chapter_raises_nothing(chapter, capsys):
    tasks = exercises(chapter.slug, 1)
    for task in chapter.tasks:
        tasks.show(task.name)
        tasks.check(task.name, None)
    tasks.summary()
    assert capsys.readouterr().out.count("Not answered yet") == 2 * len(chapter.tasks)
    assert not tasks.all_right


def test_worked_solutions_hold_for_other_variants(chapter):
    notebook = nbformat.read(NOTEBOOKS / "solutions" / chapter.notebook, as_version=4)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    for variant in range(2, 31):
        changed, count = re.subn(r"variant=\d+", f"variant={variant}", code)
        assert count
        exec(changed, {})  # ends by asserting that every check passed
