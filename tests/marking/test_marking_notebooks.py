"""`mechkit mark` on notebooks that were really run, on the first release's, and on bad files."""

import csv
import io
import json
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechkit import set_language
from mechkit.chapters import CHAPTERS, find_chapter
from mechkit.cli import main
from mechkit.marking import hand_ins
from mechkit.marking.hand_ins import HandIn
from mechkit.marking.marks import mark_notebook
from tests.exercise.sessions import Session

ZONE, _INVERSIONS, RANGE, DEAD, _TOLERANCE = find_chapter(2).tasks[:5]


def opening(variant, student="", chapter="grashof_zones"):
    call = f"exercises({chapter!r}, variant={variant}, student={student!r})"
    return f"from mechkit.chapters import exercises\ntasks = {call}"


def cell(source, markdown=""):
    outputs = [{"data": {"text/markdown": markdown.splitlines(keepends=True)}}]
    return {"cell_type": "code", "source": source, "outputs": outputs}


def notebook(*cells):
    cells = [cell(each) if isinstance(each, str) else each for each in cells]
    return json.dumps({"cells": cells}).encode()


def solved(variant, student=""):
    return notebook(opening(variant, student), f"tasks.check('zone', {ZONE.solution(variant)})")


def mark(*cells):
    (only,) = mark_notebook(HandIn("a.ipynb", notebook(*cells)))
    return only


def run(*sources):
    with Session(None) as session:
        for source in sources:
            session.run(source)
    return session.cells


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def rows(tmp_path, files, *options, separator=","):
    (tmp_path / "class.zip").write_bytes(zipped(files))
    table = tmp_path / "marks.csv"
    assert main(["mark", str(tmp_path / "class.zip"), "--csv", str(table), *options]) == 0
    return list(csv.DictReader(io.StringIO(table.read_text("utf-8-sig")), delimiter=separator))


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.slug)
def test_every_task_is_marked_from_its_data_and_from_its_summary_alone(chapter, language):
    set_language(language)
    checks = f"""from mechkit.chapters import find_chapter
for task in find_chapter({chapter.number}).tasks:
    tasks.check(task.name, task.solution(23))"""
    _first, checked, summary = run(opening(23, "A <b>|", chapter.slug), checks, "tasks.summary()")
    set_language("en")
    text_alone = cell("", summary["outputs"][0]["data"]["text/markdown"])
    for marked in (mark(checked), mark(summary), mark(text_alone)):
        assert (marked.chapter, marked.variant, marked.student) == (chapter, 23, "A <b>|")
        assert (marked.right, marked.remarks) == (len(chapter.tasks), [])


def test_a_forged_verdict_counts_for_nothing():
    cells = run(opening(7), "tasks.check('dead_position', 1.5)", "tasks.summary()")
    forged = json.dumps(cells, ensure_ascii=False).replace("Not correct", "Correct")
    assert mark(*json.loads(forged.replace("✗", "✓"))).verdicts[DEAD].state == "wrong"


def test_a_friends_notebook_under_a_new_heading_is_judged_in_the_new_variant():
    _first, check = run(opening(7, "Friend"), f"tasks.check('dead_position', {DEAD.solution(7)})")
    marked = mark(opening(8, "Me"), check)
    assert (marked.student, marked.variant, marked.right) == ("Me", 8, 0)
    assert marked.remarks == ["Exercise 4: answered in variant 7."]


def test_of_copied_and_moved_cells_the_last_answer_given_counts():
    check = "tasks.check('dead_position', {})"
    first, wrong, right, blank = run(opening(7), *map(check.format, (1, DEAD.solution(7), None)))
    right["execution_count"] = 1  # on the next day
    right["outputs"][0]["metadata"]["mechkit"]["answers"][DEAD.id]["time"] += 86400
    assert mark(right, right, first, wrong, blank).right == 1


def test_an_answer_typed_but_not_run_counts_unless_another_was_checked():
    first, blank, wrong = run(opening(7), *(f"tasks.check('zone', {a})" for a in (None, [0] * 4)))
    edit = {"source": f"tasks.check('zone', {ZONE.solution(7)})"}
    assert mark(first, blank | edit).right == 1
    marked = mark(first, wrong | edit)
    assert marked.right == 0 and "edited after" in marked.remarks[0]


@pytest.mark.parametrize(
    ("source", "state"),
    [
        ("answer = [115, 155]", "right"),
        ('answer = "115,2; 155"', "right"),
        ("low = 2 * 60 - 5\nanswer = low, +310 / 2", "right"),
        ("%matplotlib inline\nanswer = [115, 155]\n tasks.hint('frame_range')", "right"),
        ("answer = [155, 115]", "wrong"),
        ("answer = None", "unanswered"),
        ("answer = [115, 155]\nanswer.reverse()", "unreadable"),
        ("answer = open('ran', 'w')", "unreadable"),
        ("answer = 9**9**9", "unreadable"),
        ("answer = " + "-" * 9000 + "1", "unreadable"),
        ("answer = 0x" + "f" * 9000, "unreadable"),
        ("answer = {[1]}", "unreadable"),
        ("answer = [1]\n" + "answer = [answer, answer]\n" * 99, "unreadable"),
    ],
    ids=lambda value: value[:30],
)
def test_an_answer_is_read_from_its_source_and_never_run(source, state, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    check = cell(f"{source}\ntasks.check('frame_range', answer)", "✓ **Correct.**")
    assert mark(opening(3, chapter=2), check).verdicts[RANGE].state == state
    assert not list(tmp_path.iterdir())


def test_the_first_releases_summary_supplies_a_computed_answer():
    summary = """**Зоны Грасгофа · Вариант 3 · <code>Ли&#95;А</code>**

| Задача | Ваш ответ | Результат | Взято подсказок |
| :-- | :-- | :-- | :-- |
| 1. Найдите зону | <code>180 мм; 10 мм; 20 мм; кривошипно-коромысловый</code> | ✗ Неверно | 0 |
| 3. Стойка | — | ○ Ответа пока нет | 0 |
| 4. Остановка | <code>100,16°</code> | ✓ Верно | 2 |"""
    marked = mark("tasks.check('dead_position', f(x))", cell("tasks.summary()", summary))
    assert (marked.student, marked.variant, marked.right) == ("Ли_А", 3, 2)


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=6,
)


@given(JSON, JSON, st.sampled_from([task for chapter in CHAPTERS for task in chapter.tasks]))
def test_no_content_raises(one, other, task):
    chapter = task.id.partition(".")[0]
    data = {"variant": other, "student": one, "answers": {task.id: {"value": one, "time": other}}}
    outputs = [{"metadata": {"mechkit": data}}, {"metadata": one, "data": other}, one]
    odd = {"cell_type": "code", "source": one, "execution_count": other, "outputs": outputs}
    assert mark(opening(5, chapter=chapter), odd).variant == 5


def test_each_bad_file_gets_a_row_and_stops_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(hand_ins, "MAX_NOTEBOOK_BYTES", 3_000_000)
    bad = {
        "cut.ipynb": (solved(3)[:50], "damaged"),
        "deep.ipynb": (b"[" * 100_000, "damaged"),
        "huge.ipynb": (b" " * 3_000_001, "larger than 3 MB"),
        "long.ipynb": (notebook("1+" * 1_000_001), "too much code"),
        "other.ipynb": (notebook("print(1)"), "no exercises"),
        "zero.ipynb": (notebook(opening(0)), "no variant"),
        "cut.zip": (zipped({"a.ipynb": solved(3)})[:60], "damaged"),
        "nest.zip": (zipped({"b.zip": zipped({"c.zip": zipped({"d": ""})})}), "too much"),
        "bzip.zip": (zipped({"a.ipynb": solved(3)}, zipfile.ZIP_BZIP2), "unusual"),
        "work.rar": (b"Rar!", "Only ZIP"),
    }
    good = {
        "../up.ipynb": solved(4),
        "Петров_1_file/работа.zip": zipped({"глава.IPYNB": solved(5), "__MACOSX/._a.ipynb": ""}),
        "renamed.txt": solved(6),
    }
    litter = {"a/.ipynb_checkpoints/a.ipynb": solved(7), "scan.pdf": b"%PDF"}
    table = rows(tmp_path, {name: each[0] for name, each in bad.items()} | good | litter)
    assert len(table) == len(bad) + len(good)
    for name, (_content, words) in bad.items():
        (row,) = (row for row in table if row["file"].startswith(name))
        assert words in row["remarks"] and row["right"] == ""
    assert sorted(row["variant"] for row in table if row["right"] == "1") == ["4", "5", "6"]
    printed = capsys.readouterr()
    assert "scan.pdf" in printed.out and "14 of 14" in printed.err
    assert {path.name for path in tmp_path.iterdir()} == {"class.zip", "marks.csv"}


def test_names_in_a_zip_from_a_russian_windows(tmp_path):
    content = zipped({"XXXXXX/a.ipynb": b""}).replace(b"XXXXXX", "Иванов".encode("cp866"))
    (tmp_path / "a.zip").write_bytes(content)
    assert [file.name for file in hand_ins.list_files(tmp_path / "a.zip")] == ["Иванов/a.ipynb"]


@pytest.mark.parametrize(("options", "separator"), [([], ","), (["--lang", "ru"], ";")])
def test_the_table_keeps_a_students_text_as_text(tmp_path, capsys, options, separator):
    files = {"=x.ipynb": solved(3, '=1+1;"a",\x1b[2J\ud800')}
    (row,) = rows(tmp_path, files, *options, separator=separator)
    assert list(row)[:7] == ["file", "student", "chapter", "variant", "right", "total", ZONE.id]
    assert (row["file"], row["student"]) == ("'=x.ipynb", '\'=1+1;"a",[2J')
    assert (row[ZONE.id], row[DEAD.id], row["total"]) == ("1", "", "5")
    assert "\x1b" not in capsys.readouterr().out


def test_the_hardest_task_and_the_commonest_slip_come_first(tmp_path, capsys):
    for variant in range(2, 6):
        answers = {task.name: task.solution(variant) for task in find_chapter(2).tasks[:5]}
        answers["frame_range"] = answers["frame_range"][:: 1 if variant == 2 else -1]
        answers["dead_position"] *= -1 if variant == 2 else 1
        checks = (f"tasks.check({name!r}, {value})" for name, value in answers.items())
        (tmp_path / f"{variant}.ipynb").write_bytes(notebook(opening(variant), *checks))
    assert main(["mark", str(tmp_path)]) == 0
    failed, slips = capsys.readouterr().out.split("failed most\n")[1].split("made most\n")
    assert failed.startswith(f"  2.3 {RANGE.title}: not solved in 3 of 4")
    assert slips.startswith("  3 × 2.3") and "not in the order" in slips


def test_the_roster_flags_what_is_amiss(tmp_path):
    roster = tmp_path / "группа.csv"
    lines = ["ФИО;Вариант", "Иванов Иван;3", "Иванова Алёна;4", "Петров Пётр;5", "Сидоров Юрий;6"]
    roster.write_bytes(
        "\r\n".join([*lines, "Ким Олег;7", "Ли Анна;8", "Цой Ян;9"]).encode("cp1251")
    )
    files = {
        "1.ipynb": solved(3, "Иванов И. И., МТ-21"),
        "2.ipynb": solved(3, "алена иванова"),
        "Sidorov_Yuriy_17_file/3.ipynb": solved(6, "Петров"),
        "4.ipynb": solved(7),
        "5.ipynb": solved(20, "Иванов Семён"),
        "Ли Анна.ipynb": b"",
    }
    table = rows(tmp_path, files, "--roster", str(roster))
    assert {row["student"]: row["remarks"] for row in table} == {
        "Иванов Иван": "Variant used twice: also by Иванова Алёна.",
        "Иванова Алёна": "Wrong variant: the roster gives 4. "
        "Variant used twice: also by Иванов Иван.",
        "Сидоров Юрий": "Signed by another student: Петров.",
        "Ким Олег": "The student was found by the variant.",
        "Иванов Семён": "Not found on the roster.",
        "Ли Анна": "The file is damaged, or is not a notebook.",
        "Петров Пётр": "Missing: nothing handed in.",
        "Цой Ян": "Missing: nothing handed in.",
    }


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nowhere"], "no folder or file"),
        (["."], "no notebooks"),
        ([".", "--csv", "list.csv"], "already exists"),
        ([".", "--csv", "list.csv", "--roster", "list.csv", "--force"], "replace the roster"),
        ([".", "--roster", "nothing.csv"], "nothing.csv"),
    ],
)
def test_bad_arguments_get_a_sentence(tmp_path, monkeypatch, capsys, arguments, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "list.csv").write_text("Li,1", encoding="utf-8")
    assert main(["mark", *arguments]) == 1 and words in capsys.readouterr().err
