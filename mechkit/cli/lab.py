"""Copy the notebooks to a student's folder, and open them in JupyterLab."""

import argparse
import hashlib
import json
import os
from collections.abc import Sequence
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from ..chapters import CHAPTERS
from ..i18n import _, language

STATE = ".mechkit"  # in the student's folder: what was copied, and JupyterLab's settings

# JupyterLab's settings on the first start. The student may change them afterwards.
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    # Cells out of view are otherwise laid out late, and the page jumps when an explorer appears.
    "notebook-extension/tracker": {"windowingMode": "none"},
}


def notebooks_folder() -> Path:
    """Inside the package when it is installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.with_name("notebooks")


def copy_workbook(folder: Path, solutions: bool = False) -> tuple[list[str], list[str]]:
    """Copy what is missing or outdated. Returns the names copied, and those kept as changed."""
    source = notebooks_folder()
    record_path = folder / STATE / "copied.json"
    record = _read_json(record_path)
    copied, kept = [], []
    for original in sorted(source.rglob("*")):
        relative = original.relative_to(source)
        hidden = any(part.startswith((".", "__")) for part in relative.parts)
        if hidden or original.is_dir() or ("solutions" in relative.parts and not solutions):
            continue
        name, target, content = relative.as_posix(), folder / relative, original.read_bytes()
        present = _digest(target.read_bytes()) if target.is_file() else None
        if present != _digest(content):
            untouched = present is not None and present == record.get(name)
            if target.is_symlink() or (target.exists() and not untouched):
                kept.append(name)
                continue
            _write(target, content)
            copied.append(name)
        record[name] = _digest(content)
    _write(record_path, json.dumps(record, indent=1).encode())
    return copied, kept


def configure(folder: Path) -> list[str]:
    """Give JupyterLab settings of its own inside `folder`, and return its options."""
    settings = folder / STATE / "settings"

    def file(plugin: str) -> Path:
        return settings / "@jupyterlab" / f"{plugin}.jupyterlab-settings"

    for plugin, values in _SETTINGS.items():
        if not file(plugin).exists():
            _write(file(plugin), json.dumps(values).encode())
    packs = sorted(entry_points(group="jupyterlab.languagepack").names)
    locale = next((pack for pack in packs if pack.split("_")[0] == language()), "en")
    _write(file("translation-extension/plugin"), json.dumps({"locale": locale}).encode())

    first = f"{language()}/{CHAPTERS[0].notebook}"
    first = first if (folder / first).exists() else CHAPTERS[0].notebook
    return [
        f"--ServerApp.root_dir={folder}",
        "--ServerApp.allow_root=True",  # the only user in many containers
        f"--LabApp.default_url=/lab/tree/{first}",
        f"--LabApp.user_settings_dir={settings}",
        f"--LabApp.workspaces_dir={folder / STATE / 'workspaces' / language()}",
        # These three would ask servers on the internet.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--LanguageServerManager.autodetect=False",  # runs npm at every start
    ]


def launch(folder: Path, options: Sequence[str] = ()) -> None:
    """Run JupyterLab until the user stops it."""
    # A "python3" kernel that the user registered for another project would not have mechkit.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance([*configure(folder), *options])


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_json(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}


def _write(path: Path, content: bytes) -> None:
    """All or nothing: half a notebook would later be kept as the student's own."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    partial.write_bytes(content)
    partial.replace(path)


def summary() -> str:
    return _("copy the notebooks to a folder and open them in JupyterLab")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", nargs="?", type=Path, default="mechkit-workbook", help="./mechkit-workbook")
    add("--no-launch", action="store_true", help=_("only copy"))
    add("--solutions", action="store_true", help=_("copy the solutions too"))
    add("--port", type=int, help=_("the port on which JupyterLab listens"))


def run(options: argparse.Namespace) -> None:
    folder = options.folder.expanduser().resolve()
    if folder != notebooks_folder():
        copied, kept = copy_workbook(folder, options.solutions)
        message = _("The workbook is in {folder}. Files copied: {count}.")
        print(message.format(folder=folder, count=len(copied)))
        for name in kept:
            print(_("Kept your changed file: {name}").format(name=name))
        if kept:
            print(_("To get a fresh copy of a file, rename yours and run this command again."))
    if not options.no_launch:
        print(_("Opening JupyterLab. Keep this window open while you work."), flush=True)
        port = [] if options.port is None else [f"--port={options.port}"]
        launch(folder, [*port, *options.passed_on])
