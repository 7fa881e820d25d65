"""The manual's examples run, and its list of public modules is the true one."""

import re
from importlib import import_module
from types import SimpleNamespace

import nbformat
import pytest

import mechkit as mk
from mechkit.chapters import CHAPTERS
from tools.refresh import NOTEBOOKS, all_notebooks

ROOT = NOTEBOOKS.parent


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def public_modules():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    listed = re.findall(r"`(mechkit[\w.]*)`", page.split("## What is public")[1].split("##")[0])
    return {*listed, *(f"mechkit.chapters.{chapter.slug}" for chapter in CHAPTERS)}


PAGES = [page for page in sorted(ROOT.glob("docs/*.md")) if blocks(page, "python")]
(PRESS,) = blocks(ROOT / "docs" / "file-format.md", "toml")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_print_what_their_comments_say(page, tmp_path, monkeypatch, capsys):
    (tmp_path / "press.toml").write_text(PRESS, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    for code in blocks(page, "python"):
        exec(code, {"c": SimpleNamespace(Spawner=SimpleNamespace())})  # c is JupyterHub's
        printed = capsys.readouterr().out.splitlines()
        assert set(re.findall(r"(?m)^print\(.*\)  # (.*)", code)) <= set(printed)


def test_the_example_file_has_its_ram_on_the_right():
    assert mk.sweep(mk.loads(PRESS), [0, 3]).position("C")[:, 0].min() > 0


def test_only_the_listed_modules_declare_public_names():
    declaring = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for path in (ROOT / "mechkit").rglob("*.py")
        if "\n__all__ = " in path.read_text(encoding="utf-8")
    }
    assert declaring == public_modules()


def test_notebooks_and_examples_import_only_public_names():
    sources = {page: "\n".join(blocks(page, "python")) for page in PAGES}
    for path in all_notebooks():
        sources[path] = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
    public = public_modules()
    for path, code in sources.items():
        for module, names in re.findall(r"(?m)^from (mechkit\S*) import (\([^)]*|.*)", code):
            assert module in public, path
            for name in re.findall(r"(\w+)(?: as \w+)?", re.sub("#.*", "", names)):
                assert name in import_module(module).__all__ or f"{module}.{name}" in public, path
