"""Copy the notebooks to a student's folder, and open them in JupyterLab."""

import argparse
import json
import os
import platform
import sys
from collections.abc import Sequence
from pathlib import Path

from ..chapters import CHAPTERS
from ..exercise import first_cell
from ..i18n import _, language
from ..lab_settings import NOTEBOOK_SETTINGS, translation_settings
from .working_copy import STATE, update_copy, write_whole

# JupyterLab's settings on the first start. The student may change them afterwards.
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": NOTEBOOK_SETTINGS,
}


def notebooks_folder() -> Path:
    """Inside the package when it is installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.with_name("notebooks")


def copy_workbook(folder: Path, solutions: bool = False) -> tuple[list[str], list[str]]:
    """Copy what is missing or outdated. Returns the names copied, and those kept as changed."""
    changes = update_copy(notebooks_folder(), folder, solutions)
    for name in changes.carried:
        print(_("Copied your earlier work from the folder notebooks: {name}").format(name=name))
    return changes.copied, changes.kept


def configure(folder: Path) -> list[str]:
    """Give JupyterLab settings of its own inside `folder`, and return its options."""
    settings = folder / STATE / "settings"

    def file(plugin: str) -> Path:
        return settings / "@jupyterlab" / f"{plugin}.jupyterlab-settings"

    for plugin, values in _SETTINGS.items():
        if not file(plugin).exists():
            write_whole(file(plugin), json.dumps(values).encode())
    write_whole(file("translation-extension/plugin"), json.dumps(translation_settings()).encode())

    first = f"{language()}/{CHAPTERS[0].notebook}"
    first = first if (folder / first).exists() else CHAPTERS[0].notebook
    return [
        f"--ServerApp.root_dir={folder}",
        "--ServerApp.allow_root=True",  # the only user in many containers
        # Shows the pictures of a notebook that was saved with references to live widgets.
        "--ServerApp.contents_manager_class=mechkit.view.widgets.contents.Contents",
        *(["--ServerApp.use_redirect_file=False"] if _browser_may_miss_files() else []),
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
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's extensions come first
    _register_kernel(folder)
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance([*configure(folder), *options])


def _register_kernel(folder: Path) -> None:
    """Have the notebooks' kernel, "python3", be this Python with the workbook's extension.

    A "python3" that the user registered for another project would not have mechkit.
    """
    from ipykernel.kernelspec import RESOURCES, get_kernel_dict

    kernel = folder / STATE / "kernels" / "python3"
    for logo in Path(RESOURCES).glob("logo*"):
        write_whole(kernel / logo.name, logo.read_bytes())
    specification = get_kernel_dict(extra_arguments=[f"--ext={first_cell.__name__}"])
    write_whole(kernel / "kernel.json", json.dumps(specification).encode())
    places = [str(folder / STATE), os.environ.get("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, places))


def _browser_may_miss_files() -> bool:
    """Whether the browser may be unable to open the file through which Jupyter hands it the token.

    The Microsoft Store's Python and WSL write it to a place of their own, and a snap may not read
    hidden folders. Elsewhere the file stays, as it keeps the token out of the list of processes.
    """
    has_snap = any(Path("/snap/bin", name).exists() for name in ("firefox", "chromium"))
    return sys.platform == "win32" or "microsoft" in platform.release().lower() or has_snap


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
