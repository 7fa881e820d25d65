"""start.py, with real environments and a tiny wheel in place of the real packages."""

import ast
import importlib.util
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tools.catalogue import read

ROOT = Path(__file__).resolve().parents[2]


def write_wheel(folder):
    files = {
        "jupyterlab/__init__.py": "",
        "matplotlib/font_manager.py": "",
        "standin-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: standin\nVersion: 1\n",
        "standin-1.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n",
        "standin-1.dist-info/RECORD": "",
    }
    with zipfile.ZipFile(folder / "standin-1-py3-none-any.whl", "w") as wheel:
        for name, text in files.items():
            wheel.writestr(name, text)


def start(folder, *arguments):
    command = [sys.executable, folder / "start.py", *arguments]
    environment = os.environ | {"PYTHONUTF8": "1"}
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", cwd=folder.parent, env=environment
    )


@pytest.fixture
def script():
    spec = importlib.util.spec_from_file_location("start", ROOT / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_a_failed_install_recovers_and_later_starts_install_nothing(tmp_path):
    folder = tmp_path / "моя тетрадь"
    (folder / "mechkit").mkdir(parents=True)
    (folder / "mechkit" / "__main__.py").write_text(
        "import sys; print('ran', sys.argv[1])", encoding="utf-8"
    )
    (folder / "wheels").mkdir()
    write_wheel(folder / "wheels")
    shutil.copy(ROOT / "start.py", folder)

    (folder / "requirements.txt").write_text("standin==2", encoding="utf-8")
    failed = start(folder)
    assert failed.returncode == 1 and "did not finish" in failed.stdout
    (folder / ".venv" / "half-installed").touch()

    (folder / "requirements.txt").write_text("standin==1", encoding="utf-8")
    first = start(folder)
    assert "Installing" in first.stdout and first.stdout.endswith("ran lab\n"), first.stderr
    assert not (folder / ".venv" / "half-installed").exists()

    shutil.rmtree(folder / "wheels")
    moved = folder.rename(tmp_path / "другое место")
    assert start(moved, "key").stdout == "ran key\n"


def test_an_environment_made_by_hand_is_not_cleared(script, monkeypatch, tmp_path):
    commands = []
    monkeypatch.setattr(script, "VENV", str(tmp_path))
    monkeypatch.setattr(script, "succeeds", lambda *command: commands.append(command) or True)
    script.create_environment()
    assert commands and not any("--clear" in command for command in commands)


@pytest.mark.parametrize(("arguments", "words"), [([], "3.11 or newer"), (["--lang=ru"], "нужен")])
def test_an_old_python_gets_a_plain_message(script, monkeypatch, arguments, words):
    monkeypatch.setattr(sys, "version_info", (3, 8, 0))
    with pytest.raises(script.Failure, match=words):
        script.main(arguments)


@pytest.mark.parametrize(("encoding", "words"), [("cp866", "Команды"), ("ascii", "no command")])
def test_messages_are_russian_only_where_they_can_be_shown(encoding, words):
    command = [sys.executable, ROOT / "start.py", "--lang", "ru", "open"]
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run(
        command, stdin=subprocess.PIPE, capture_output=True, encoding=encoding, env=environment
    )
    assert done.returncode == 1 and words in done.stdout


def test_the_script_parses_on_old_pythons():
    tree = ast.parse((ROOT / "start.py").read_text(encoding="ascii"), feature_version=(3, 4))
    assert not any(isinstance(node, ast.JoinedStr) for node in ast.walk(tree))


def test_the_script_reads_its_catalogue_as_babel_does(script):
    script.load_translations(["--lang", "ru"])
    del script.translations[""]
    assert script.translations == read(ROOT / "mechkit" / "locale" / "ru" / "installer.po")


def test_only_testing_needs_the_development_tools(script, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    for arguments in ([], ["--lang", "ru"], ["--lang", "ru", "key"], ["refresh"]):
        assert script.plan(arguments)[0] == ["requirements.txt"]
    wanted, command = script.plan(["test"])
    assert "requirements-dev.txt" in wanted and "--nbval" in command


def test_every_dependency_is_pinned_within_its_range():
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    pins = {
        p.name: p for p in pins if not p.marker or p.marker.evaluate({"python_version": "3.11"})
    }
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for allowed in map(Requirement, project["dependencies"]):
        (pin,) = pins[allowed.name].specifier
        assert pin.operator == "==" and pin.version in allowed.specifier


def test_students_work_in_a_copy_and_the_site_gets_its_tools(script):
    assert script.plan([])[1] == ["-m", "mechkit", "lab", str(ROOT / "mechkit-workbook")]
    assert script.plan(["mark", "a"]) == (["requirements.txt"], ["-m", "mechkit", "mark", "a"])
    assert "requirements-site.txt" in script.plan(["site", "a"])[0]


def test_a_32_bit_python_is_named_before_anything_is_installed(script, monkeypatch, tmp_path):
    monkeypatch.setattr(script, "VENV", str(tmp_path / ".venv"))
    monkeypatch.setattr(sys, "maxsize", 2**31 - 1)
    with pytest.raises(script.Failure, match="64-bit"):
        script.main([])
    assert not list(tmp_path.iterdir())
