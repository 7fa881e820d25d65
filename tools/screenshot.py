"""Run notebooks in JupyterLab at 1366×768, and photograph each explorer.

python tools/screenshot.py FOLDER 00_start.ipynb ru/00_start.ipynb

Each explorer is saved as it starts, with all sliders low, and with all sliders high.
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.jupyterlab_driver import Notebook, find_chromium, start_lab


def photograph(notebook: Notebook, stem: Path, ends: bool) -> None:
    for index, explorer in enumerate(notebook.explorers):
        for setting in ("default", "low", "high") if ends else ("default",):
            for name in explorer.sliders() if setting != "default" else ():
                explorer.slide(name, 0 if setting == "low" else 1)
            path = f"{stem}_{index}_{setting}.png"
            explorer.screenshot(path)
            print(path, explorer.problem(), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="where the pictures go")
    parser.add_argument("notebooks", nargs="+", help="paths inside notebooks/")
    parser.add_argument("--dark", action="store_true", help="use JupyterLab's dark theme")
    parser.add_argument("--no-ends", action="store_true", help="leave the sliders alone")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with start_lab(find_chromium() or sys.exit("No Chromium or Chrome was found.")) as lab:
        for path in (each.removeprefix("notebooks/") for each in options.notebooks):
            with lab.open(path) as notebook:
                if options.dark:
                    notebook.command("apputils:change-theme", theme="JupyterLab Dark")
                    notebook.page.locator("[data-jp-theme-light=false]").wait_for(state="attached")
                    notebook.page.locator("#jupyterlab-splash").wait_for(state="detached")
                stem = options.folder / path.removesuffix(".ipynb").replace("/", "_")
                photograph(notebook, stem, not options.no_ends)


if __name__ == "__main__":
    main()
