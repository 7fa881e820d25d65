import csv
import io
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import zipfile
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from mechkit import set_language
from mechkit.chapters import CHAPTERS, find_chapter
from mechkit.cli import key, lab, main
from mechkit.exercise import Number, Task

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def source(tmp_path, monkeypatch):
    """A small workbook in place of the installed one."""
    folder = tmp_path / "installed"
    for name in ("00_start", "01_structure", "ru/00_start", "solutions/00_start", ".hidden/x"):
        path = folder / f"{name}.ipynb"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("first release", encoding="utf-8")
    monkeypatch.setattr(lab, "notebooks_folder", lambda: folder)
    return folder


def test_key_prints_each_variants_data_and_answer(capsys):
    assert main(["key", "--variants", "3,5-6", "--chapter", "02"]) == 0
    blocks = capsys.readouterr().out.strip().split("\n\n")
    assert [block.splitlines()[0] for block in blocks] == ["Variant 3", "Variant 5", "Variant 6"]
    for task in find_chapter(2).tasks:
        assert task.show(task.solution(5)) in blocks[1]


@pytest.mark.parametrize(
    ("options", "separator", "mark", "heading"),
    [
        ([], ",", ".", "Variant"),
        (["--lang", "ru"], ";", ",", "Вариант"),
        (["--excel", "ru"], ";", ",", "Variant"),
    ],
)
def test_key_as_a_table_holds_answers_that_pass(tmp_path, options, separator, mark, heading):
    path = tmp_path / "ключ.csv"
    assert main(["key", "--variants", "7", "--csv", str(path), *options]) == 0
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    head, *rows = csv.reader(io.StringIO(path.read_text("utf-8-sig")), delimiter=separator)
    tasks = [task for chapter in CHAPTERS for task in chapter.tasks]
    assert head[0] == heading and [len(row) for row in rows] == [len(head)] * len(tasks)
    numbers = [(task, row[5]) for task, row in zip(tasks, rows) if isinstance(task.answer, Number)]
    assert all(task.check(7, cell).state == "right" for task, cell in numbers)
    assert any(mark in cell for _task, cell in numbers)


def test_key_replaces_a_file_only_when_told_to(tmp_path):
    path = tmp_path / "key.csv"
    path.write_text("marks", encoding="utf-8")
    arguments = ["key", "--variants", "1", "--chapter", "2", "--csv", str(path)]
    assert main(arguments) == 1 and path.read_text(encoding="utf-8") == "marks"
    assert main([*arguments, "--force"]) == 0 and path.read_bytes() != b"marks"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["key", "--variants", "30-1"], "1-30"),
        (["key", "--variants", "a"], "1-30"),
        (["key", "--variants", "1-1000"], "999"),
        (["key", "--chapter", "cams"], "grashof_zones"),
        (["key", "--chapter", "2", "--csv", "no/such/folder.csv"], "Cannot use"),
        (["key", "--csv", "no/such/key.xlsx"], "with .csv"),
        (["key", "--colour"], "--colour"),
        (["lab", "--no-launch", "--solution"], "--solution"),
        (["--lang", "xx", "key"], "en, ru"),
        (["report", "no_such_file.toml"], "no_such_file.toml"),
    ],
)
def test_bad_arguments_get_a_sentence(capsys, arguments, words):
    assert main(arguments) == 1
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(("code", "length"), [("en", "mm"), ("ru", "мм")])
def test_key_gives_the_units_of_the_data(capsys, code, length):
    main(["key", "--variants", "3", "--chapter", "0", "--statements", "--lang", code])
    printed, data = capsys.readouterr().out, CHAPTERS[0].tasks[0].given(3)
    assert f"a = {data.a} {length}; b = {data.b} {length};" in printed
    assert f"φ₁ = {data.angle}°" in printed
    assert "φ" in printed and "$" not in printed


def test_key_names_the_data_as_the_statement_does():
    task = Task(
        "test.names",
        "",
        "Take $l_1$ = {gland} mm and $\\delta$ = 1/{N}. It turns at {n} rpm. It lifts {P} kN, {k}.",
        lambda draw: {"gland": 5, "N": 35, "n": 60, "P": 2, "k": 1, "drawn": 7},
        lambda data: 1,
        Number(),
        data_names={"P": "load", "k": "", "drawn": "{drawn} teeth"},
    )
    assert key._data(task, 1) == "l₁ = 5 mm; δ = 1/35; It turns at 60 rpm; load = 2 kN; 7 teeth"


@pytest.mark.parametrize(("code", "other"), [("en", "ru"), ("ru", "en")])
def test_key_says_what_to_do_for_the_other_excel(tmp_path, capsys, code, other):
    main(["key", "--variants", "1", "--chapter", "0", "--csv", str(tmp_path / "k"), "--lang", code])
    assert f"--excel {other}" in capsys.readouterr().out


@pytest.mark.parametrize("encoding", ["cp1251", "cp1252", "cp866", "ascii"])
@pytest.mark.parametrize("is_console", [True, False])
def test_russian_output_survives_a_legacy_code_page(monkeypatch, encoding, is_console):
    class Device(io.BytesIO):
        def isatty(self):
            return is_console

    device = Device()
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(device, encoding=encoding))
    assert main(["--lang", "ru", "key", "--variants", "1", "--chapter", "4", "--statements"]) == 0
    print("ω₁ = −2", flush=True)
    lines = device.getvalue().decode(encoding if is_console else "utf-8").splitlines()
    has_cyrillic = not is_console or encoding in ("cp1251", "cp866")
    assert lines[0] == ("Вариант 1" if has_cyrillic else "Variant 1")
    assert not any("\\" in line for line in lines)
    assert lines[-1] == ("omega1 = -2" if is_console else "ω₁ = −2")


def test_lab_leaves_out_the_solutions_unless_asked(source, tmp_path):
    folder = tmp_path / "мои работы"
    assert main(["lab", str(folder), "--no-launch"]) == 0
    names = {path.relative_to(folder).as_posix() for path in folder.rglob("*.ipynb")}
    assert names == {"00_start.ipynb", "01_structure.ipynb", "ru/00_start.ipynb"}
    main(["lab", str(folder), "--no-launch", "--solutions"])
    assert (folder / "solutions" / "00_start.ipynb").exists()


def test_lab_updates_untouched_notebooks_and_keeps_changed_ones(source, tmp_path, capsys):
    folder = tmp_path / "work"
    main(["lab", str(folder), "--no-launch"])
    (folder / "00_start.ipynb").write_text("my answers", encoding="utf-8")
    for path in source.glob("*.ipynb"):
        path.write_text("second release", encoding="utf-8")
    for _run in range(2):
        main(["lab", str(folder), "--no-launch"])
        assert "Kept your changed file: 00_start.ipynb" in capsys.readouterr().out
    assert (folder / "00_start.ipynb").read_text(encoding="utf-8") == "my answers"
    assert (folder / "01_structure.ipynb").read_text(encoding="utf-8") == "second release"


def test_lab_keeps_everything_when_its_record_is_lost(source, tmp_path):
    folder = tmp_path / "work"
    lab.copy_workbook(folder)
    (folder / lab.STATE / "copied.json").write_text("[broken", encoding="utf-8")
    (source / "00_start.ipynb").write_text("second release", encoding="utf-8")
    assert lab.copy_workbook(folder) == ([], ["00_start.ipynb"])


def test_language_is_set_inside_the_folder_and_follows_each_start(source):
    locale = source / lab.STATE / "settings/@jupyterlab/translation-extension"
    for code, pack, first in [("ru", "ru_RU", "ru/00_start"), ("en", "en", "00_start")]:
        set_language(code)
        options = lab.configure(source)
        assert json.loads((locale / "plugin.jupyterlab-settings").read_text(encoding="utf-8")) == {
            "locale": pack
        }
        assert f"--LabApp.default_url=/lab/tree/{first}.ipynb" in options
        assert f"--LabApp.user_settings_dir={source / lab.STATE / 'settings'}" in options
        assert not any("token" in option.partition("=")[0] for option in options)


def test_report_is_written_beside_the_file_and_overwrites_nothing(tmp_path):
    file = Path(shutil.copy(ROOT / "tests" / "cases" / "slider_crank.toml", tmp_path))
    original = file.read_bytes()
    file.with_suffix(".html").write_text("my notes", encoding="utf-8")
    assert main(["report", str(file), "--rpm", "137,5", "--delta", "1/25", "--lang", "ru"]) == 0
    assert (
        file.with_suffix(".html").read_text(encoding="utf-8") == "my notes"
        and file.read_bytes() == original
    )
    page = (tmp_path / "slider_crank-2.html").read_text(encoding="utf-8")
    assert "Ассур" in page and "137,5" in page


def test_the_wheel_carries_the_whole_workbook(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site, folder = tmp_path / "site", tmp_path / "work"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)

    def files(root):
        paths = (path.relative_to(root) for path in root.rglob("*") if path.is_file())
        return {path for path in paths if not any(part[0] in "._" for part in path.parent.parts)}

    assert files(ROOT / "mechkit") <= files(site / "mechkit")
    command = [sys.executable, "-m", "mechkit", "lab", folder, "--no-launch", "--solutions"]
    subprocess.run(command, cwd=site, check=True)
    assert files(folder) == files(ROOT / "notebooks")


def test_jupyterlab_asks_for_its_token_and_leaves_global_settings_alone(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    config = tmp_path / "global"
    command = [sys.executable, "-m", "mechkit", "lab", tmp_path / "моя папка", "--lang", "ru"]
    command += ["--no-browser", "--ip=127.0.0.1", "--port", str(port)]
    environment = os.environ | {"JUPYTER_CONFIG_DIR": str(config)}

    def get(path):
        for _attempt in range(300):  # the address is printed just before the port opens
            connection = HTTPConnection("127.0.0.1", port, timeout=60)
            with closing(connection), suppress(ConnectionRefusedError):
                connection.request("GET", path)
                response = connection.getresponse()
                return response.status, response.read()
            time.sleep(0.1)
        pytest.fail("JupyterLab never listened")

    with subprocess.Popen(
        command, cwd=ROOT, env=environment, stderr=subprocess.PIPE, encoding="utf-8"
    ) as server:
        try:
            address = next(line for line in server.stderr if "/lab/tree/ru/00_start.ipynb?" in line)
            token = re.search(r"\?token=\w+", address)[0]
            assert get("/api/contents")[0] == 403
            assert get(f"/api/contents/ru/00_start.ipynb{token}")[0] == 200
            settings = get(f"/lab/api/settings/@jupyterlab/translation-extension:plugin{token}")
            assert json.loads(settings[1])["settings"] == {"locale": "ru_RU"}
        finally:
            server.terminate()
    assert not list(config.rglob("*.jupyterlab-*"))
