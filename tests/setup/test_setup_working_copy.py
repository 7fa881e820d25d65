"""Work that was saved in notebooks/ reaches the working copy, and outlives every update."""

import json

import pytest

from mechkit.cli import lab, main
from mechkit.cli.working_copy import METADATA, cell_ids, update_copy

START, STRUCTURE, SOLUTION = "00_start.ipynb", "ru/01_structure.ipynb", "solutions/00_start.ipynb"


def published(release):
    sources = [f"# Release {release}", "answer = None"]
    cells = [{"id": i, "source": [source]} for i, source in zip(cell_ids(sources), sources)]
    return json.dumps({"cells": cells, "metadata": METADATA})


WORK = published(1).replace("None", "1.25")


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def contents(folder):
    names = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.*")}
    return {name: path.read_text("utf-8") for name, path in names.items() if name[0] != "."}


def release(number):
    return dict.fromkeys((START, STRUCTURE, SOLUTION), published(number))


@pytest.fixture
def source(tmp_path):
    (tmp_path / "start.py").touch()
    write(tmp_path / "notebooks", release(1))
    return tmp_path / "notebooks"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "mechkit-workbook"


def test_saved_work_is_carried_over_and_no_update_replaces_it(source, folder):
    own = {START: WORK, "ru/мой.toml": "format = 1", "solutions/notes.ipynb": WORK}
    write(source, own)
    before = contents(source)
    assert sorted(update_copy(source, folder, False).carried) == sorted(own)
    assert contents(source) == before
    write(source, release(2))
    assert update_copy(source, folder, False).kept == [START]
    assert contents(folder) == own | {STRUCTURE: published(2)}


def test_work_is_carried_once(source, folder):
    write(source, {START: WORK, "mine.toml": "format = 1"})
    update_copy(source, folder, False)
    write(folder, {START: "more work"})
    (folder / "mine.toml").unlink()
    assert update_copy(source, folder, False).carried == []
    assert contents(folder) == {START: "more work", STRUCTURE: published(1)}


def test_work_in_both_places_is_kept_side_by_side(source, folder):
    update_copy(source, folder, False)
    write(folder, {START: "work in the copy"})
    write(source, {START: WORK, STRUCTURE: WORK})
    update_copy(source, folder, False)
    assert contents(folder) == {
        START: "work in the copy",
        "00_start-2.ipynb": WORK,
        STRUCTURE: WORK,
    }


def test_an_old_notebooks_folder_serves_as_the_working_copy(source, folder):
    write(folder, {START: WORK, STRUCTURE: published(0)})
    update_copy(source, folder, False)
    assert contents(folder) == {START: WORK, STRUCTURE: published(1)}


def test_the_copy_cannot_lie_inside_the_originals(source, monkeypatch, capsys):
    monkeypatch.setattr(lab, "notebooks_folder", lambda: source)
    assert main(["lab", str(source / "copy"), "--no-launch"]) == 1
    assert "outside" in capsys.readouterr().err and not (source / "copy").exists()


def test_windows_gets_the_address_and_not_a_file(folder, monkeypatch):
    monkeypatch.setattr(lab.sys, "platform", "win32")
    assert "--ServerApp.use_redirect_file=False" in lab.configure(folder)
