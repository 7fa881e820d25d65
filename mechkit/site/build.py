"""Builds the site in a temporary folder, then puts it in place of an earlier build."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from ..errors import InputError, MechkitError
from ..i18n import _, language, languages
from ..lab_settings import NOTEBOOK_SETTINGS, translation_settings
from . import packages, pages

# Lists the files of a build, so that the next one removes those and no others.
BUILT_FILES = "mechkit-site.json"
# Tells static/bar.js which edition of each notebook the site has.
EDITIONS = "editions.json"
EXTENSIONS = (
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    "anywidget",
)
KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
KERNEL_START = "/lib/python3.12/site-packages/mechkit/site/kernel_start.py"
# Pyodide reads a wheel's address from the folder of the kernel's script.
ROOT_FROM_KERNEL = "../../../../"
AUTOSAVE_SECONDS = 10


def build_site(notebooks: Path, folder: Path, solutions: bool, pyodide: Path | None) -> None:
    """Write the site in the current language. Without `pyodide`, it takes Python from the CDN."""
    if not (find_spec("jupyterlite_core") and find_spec("jupyterlite_pyodide_kernel")):
        raise MechkitError(
            _(
                "The tools that build the site are not installed. In the workbook's folder, run "
                'python start.py site FOLDER, or python -m pip install ".[site]".'
            )
        )
    earlier = _earlier_build(folder)
    if pyodide:
        packages.pyodide_files(pyodide)  # refuse a wrong folder before the long work
    with TemporaryDirectory() as temporary:
        source, site = Path(temporary, "source"), Path(temporary, "site")
        editions = _write_notebooks(notebooks, source / "files", solutions)
        _run_jupyterlite(source, site)
        if pyodide:
            packages.copy_pyodide(pyodide, site / "pyodide")
        _configure(site, packages.write_wheels(site / "wheels"), bundled=bool(pyodide))
        lab = site / "lab" / "index.html"
        lab.write_text(pages.with_bar(lab.read_text(encoding="utf-8")), encoding="utf-8")
        (site / "index.html").write_text(pages.front_page(solutions), encoding="utf-8")
        _write_json(site / EDITIONS, editions)
        (site / ".nojekyll").touch()  # or GitHub Pages leaves out some folders
        _publish(site, folder, earlier)


def _earlier_build(folder: Path) -> set[str]:
    """The files that an earlier build put there. Any other folder must be new or hold no work."""
    try:
        return set(map(str, json.loads((folder / BUILT_FILES).read_bytes())))
    except (OSError, ValueError, TypeError):
        visible = (path for path in folder.glob("*") if not path.name.startswith("."))
        if folder.is_file() or any(path.name != "CNAME" for path in visible):
            message = _("{folder} already holds other files. Name a new or empty folder.")
            raise InputError(message.format(folder=folder)) from None
        return set()


def _files(folder: Path) -> Iterator[str]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return (path.relative_to(folder).as_posix() for path in paths)


def _write_notebooks(notebooks: Path, target: Path, solutions: bool) -> dict[str, str]:
    """Copy one language's notebooks. Each is stamped with its edition: a digest of its cells."""
    source = notebooks if language() == "en" else notebooks / language()
    left_out = set(languages()) if solutions else {*languages(), "solutions"}
    editions = {}
    for name in _files(source):
        parts = name.split("/")
        if parts[0] in left_out or any(part.startswith((".", "__")) for part in parts):
            continue
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        if not name.endswith(".ipynb"):
            shutil.copyfile(source / name, target / name)
            continue
        # Read so that texts are whole strings: JupyterLite stumbles on a list of lines.
        notebook = nbformat.read(source / name, as_version=4)
        text = json.dumps([cell["source"] for cell in notebook["cells"]])
        editions[name] = hashlib.sha256(text.encode()).hexdigest()[:12]
        notebook.metadata.update(kernelspec=KERNEL, mechkit_edition=editions[name])
        _write_json(target / name, notebook)
    return editions


def _run_jupyterlite(source: Path, site: Path) -> None:
    from jupyter_core.paths import jupyter_path

    places = [Path(place) for place in jupyter_path("labextensions")]
    places.sort(key=lambda place: not place.is_relative_to(sys.prefix))
    extensions = [
        next((place / name for place in places if (place / name).is_dir()), places[0] / name)
        for name in EXTENSIONS
    ]
    settings = {
        "output_dir": str(site),
        "apps": ["lab"],
        "federated_extensions": [str(path) for path in extensions],
        "ignore_sys_prefix": ["federated_extensions"],  # whatever else is installed stays out
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
    }
    _write_json(source / "jupyter_lite_config.json", {"LiteBuildConfig": settings})
    finished = subprocess.run(
        [sys.executable, "-m", "jupyterlite_core", "build"],
        cwd=source,
        env=os.environ | {"PYTHONUTF8": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if finished.returncode:
        message = _("JupyterLite could not build the site. Its last words were:")
        raise MechkitError("\n".join([message, *finished.stdout.splitlines()[-15:]]))


def _configure(site: Path, wheels: list[Path], bundled: bool) -> None:
    ours = [ROOT_FROM_KERNEL + wheel.relative_to(site).as_posix() for wheel in wheels]
    kernel = {
        "pyodideUrl": "./pyodide/pyodide.js" if bundled else packages.PYODIDE_CDN,
        "disablePyPIFallback": bundled,
        "loadPyodideOptions": {
            # Ours come first, so that they win over Pyodide's packages of the same name.
            "packages": [*ours, *packages.LOADED_AT_START],
            "env": {"HOME": "/home/pyodide", "PYTHONSTARTUP": KERNEL_START},
        },
    }
    path = site / "jupyter-lite.json"
    whole = json.loads(path.read_bytes())
    config = whole["jupyter-config-data"]
    config["appName"] = _("Theory of Mechanisms and Machines")
    config["exposeAppInBrowser"] = True  # for static/bar.js
    plugins = config.setdefault("litePluginSettings", {})
    plugins.setdefault("@jupyterlite/pyodide-kernel-extension:kernel", {}).update(kernel)
    config["settingsOverrides"] = {
        "@jupyterlab/translation-extension:plugin": translation_settings(),
        "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": AUTOSAVE_SECONDS},
        "@jupyterlab/notebook-extension:tracker": NOTEBOOK_SETTINGS,
    }
    _write_json(path, whole)


def _publish(site: Path, folder: Path, earlier: set[str]) -> None:
    built, present = set(_files(site)), set(_files(folder))
    if theirs := (built & present) - earlier - {".nojekyll"}:
        message = _("{path} is not part of an earlier site. Move it away, or name a new folder.")
        raise InputError(message.format(path=folder / min(theirs)))
    folder.mkdir(parents=True, exist_ok=True)
    # Listed first, so that a build that is cut short can simply be run again.
    _write_json(folder / BUILT_FILES, sorted(built | earlier))
    shutil.copytree(site, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    for name in (earlier & present) - built:
        (folder / name).unlink()
        if not any((folder / name).parent.iterdir()):
            (folder / name).parent.rmdir()
    _write_json(folder / BUILT_FILES, sorted(built))


def _write_json(path: Path, content: object) -> None:
    path.write_text(json.dumps(content, ensure_ascii=False, indent=1), encoding="utf-8")
