"""`mechkit site` without a browser: what it publishes, and what it leaves alone."""

import ast
import json
import re
import sys
import zipfile

import pytest

from mechkit import MechkitError, set_language
from mechkit.chapters import CHAPTERS
from mechkit.cli import main
from mechkit.cli.lab import notebooks_folder
from mechkit.site import build, packages, pages


@pytest.fixture(scope="module")
def rebuilt(tmp_path_factory):
    """An English site with solutions, then a Russian one without, in a folder under git."""
    folder = tmp_path_factory.mktemp("мой сайт")
    (folder / ".git").mkdir()
    (folder / ".git" / "HEAD").write_text("ref")
    assert main(["site", str(folder), "--solutions"]) == 0
    assert (folder / "files" / "solutions" / CHAPTERS[0].notebook).exists()
    assert "path=solutions/" in (folder / "index.html").read_text(encoding="utf-8")
    (folder / "timetable.html").write_text("mine")
    assert main(["site", str(folder), "--lang", "ru"]) == 0
    set_language("en")
    return folder


def test_a_new_build_replaces_the_old_one_and_nothing_else(rebuilt):
    assert not list((rebuilt / "files").rglob("solutions/*"))
    assert (rebuilt / "timetable.html").read_text() == "mine"
    assert (rebuilt / ".git" / "HEAD").read_text() == "ref"


def test_the_front_page_links_every_chapter_in_the_language(rebuilt):
    page = (rebuilt / "index.html").read_text(encoding="utf-8")
    assert re.findall(r'path=([^"]+)', page) == [chapter.notebook for chapter in CHAPTERS]
    assert not re.search(r"[a-z]{3} [a-z]{3}", re.sub(r"(?s)<head>.*</head>|<[^>]+>", "", page))
    editions = json.loads((rebuilt / build.EDITIONS).read_bytes())
    for chapter in CHAPTERS:
        notebook = json.loads((rebuilt / "files" / chapter.notebook).read_bytes())
        assert notebook["metadata"]["kernelspec"]["name"] == "python"
        assert notebook["metadata"]["mechkit_edition"] == editions[chapter.notebook]
        assert any('set_language("ru")' in cell["source"] for cell in notebook["cells"])


def test_by_default_python_comes_from_the_pinned_cdn(rebuilt):
    config = json.loads((rebuilt / "jupyter-lite.json").read_bytes())["jupyter-config-data"]
    (kernel,) = config["litePluginSettings"].values()
    assert kernel["pyodideUrl"] == "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/pyodide.js"
    scripts = rebuilt / "extensions" / build.EXTENSIONS[0] / "static"
    wheels = [name for name in kernel["loadPyodideOptions"]["packages"] if name.endswith(".whl")]
    assert {(scripts / name).resolve() for name in wheels} == set(rebuilt.glob("wheels/*/*"))


def test_the_wheels_are_portable_small_and_hold_no_notebook(rebuilt):
    wheels = list(rebuilt.glob("wheels/*/*.whl"))
    names = [name for wheel in wheels for name in zipfile.ZipFile(wheel).namelist()]
    assert {"mechkit/locale/ru/site.po", "babel/locale-data/ru.dat"} <= set(names)
    assert not [name for name in names if name.endswith((".so", ".pyd", ".pyc", ".ipynb"))]
    assert sum(wheel.stat().st_size for wheel in wheels) < 2_500_000


def test_the_site_has_all_that_the_package_imports():
    """Pyodide can fetch scipy for a cell that imports it, but not for the package."""
    present = {*packages.LOADED_AT_START, *packages.REPACKED, "IPython", "PIL", "traitlets"}
    present |= {"mechkit", "mpl_toolkits", *sys.stdlib_module_names}
    not_in_the_browser = ("cli/", "marking/", "site/", "view/widgets/contents.py")
    for path in packages.PACKAGE.rglob("*.py"):
        if path.relative_to(packages.PACKAGE).as_posix().startswith(not_in_the_browser):
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) and not node.level else []
            assert {name.split(".")[0] for name in names} <= present, path


def test_a_folder_with_other_work_is_refused(tmp_path, capsys):
    (tmp_path / "index.html").write_text("my home page")
    assert main(["site", str(tmp_path)]) == 1
    assert "new or empty folder" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my home page"]


def test_a_build_removes_nothing_outside_its_folder_and_replaces_no_strangers_file(tmp_path):
    site, folder = tmp_path / "built", tmp_path / "public"
    for path in (site / "a.js", folder / "a.js", tmp_path / "thesis.txt"):
        path.parent.mkdir(exist_ok=True)
        path.write_text(path.parent.name)
    with pytest.raises(MechkitError, match=r"a\.js is not part"):
        build._publish(site, folder, set())
    assert (folder / "a.js").read_text() == "public"
    build._publish(site, folder, {"a.js", "../thesis.txt"})
    assert (folder / "a.js").read_text() == "built"
    assert (tmp_path / "thesis.txt").exists()


@pytest.mark.parametrize(
    ("version", "advice"),
    [(None, "not a Pyodide"), ("0.28.0", "needs version 0.27.7"), ("0.27.7", "lacks pyodide.js")],
)
def test_a_wrong_pyodide_folder_is_named_before_anything_is_written(version, advice, tmp_path):
    if version:
        names = (*packages.LOADED_AT_START, *packages.LOADED_ON_IMPORT)
        listed = {name: {"depends": [], "file_name": f"{name}.whl"} for name in names}
        lock = {"info": {"version": version}, "packages": listed}
        (tmp_path / packages.LOCK_FILE).write_text(json.dumps(lock))
    with pytest.raises(MechkitError, match=advice):
        build.build_site(notebooks_folder(), tmp_path / "site", False, tmp_path)
    assert not (tmp_path / "site").exists()


def test_without_the_build_tools_the_cure_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(build, "find_spec", lambda name: None)
    assert main(["site", str(tmp_path)]) == 1
    assert "python start.py site" in capsys.readouterr().err


def test_the_bar_has_every_word_that_its_script_uses():
    page = pages.with_bar("<body></body>")
    words = json.loads(re.search(r"const words = (.*);", page)[1])
    assert set(re.findall(r"words\.(\w+)", page)) == set(words)
