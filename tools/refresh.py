"""Run notebooks and save their outputs, in the form in which they are committed.

python start.py refresh [NOTEBOOK ...]
"""

import argparse
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from mechkit.cli.working_copy import METADATA, cell_ids
from mechkit.exercise.saved import METADATA_KEY

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def all_notebooks() -> list[Path]:
    return sorted(p for p in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts)


def refresh(path: Path) -> None:
    """Rewrite the notebook. If a cell raises, the file is left as it was."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    tidy(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def tidy(notebook: nbformat.NotebookNode) -> None:
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    for cell, cell_id in zip(notebook.cells, cell_ids(cell.source for cell in notebook.cells)):
        cell.id = cell_id
        cell.metadata = {
            key: cell.metadata[key] for key in ("jupyter", "tags") if key in cell.metadata
        }
        for output in cell.get("outputs", ()):
            # With this key, a notebook not yet run shows a widget error in place of the picture.
            output.get("data", {}).pop(WIDGET_VIEW, None)
            answers = output.get("metadata", {}).get(METADATA_KEY, {}).get("answers", {})
            for answer in answers.values():
                answer.pop("time", None)  # or every refresh would change the file


def main() -> int:
    parser = argparse.ArgumentParser(prog="start.py refresh", description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="default: all")
    failed = False
    for path in parser.parse_args().notebooks or all_notebooks():
        try:
            refresh(path)
            print(f"{path}: {path.stat().st_size // 1000} kB", flush=True)
        except (CellExecutionError, OSError) as error:
            print(f"{path}: not saved\n{error}", file=sys.stderr)
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
