"""A notebook's file as a list of cells, and where the running notebook's own file is."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..i18n import _

MAX_NOTEBOOK_BYTES = 50_000_000  # a chapter with all its pictures takes about one megabyte
_MOST_CODE = 2_000_000  # characters, a hundred times a chapter's; parsing more would take minutes


@dataclass(frozen=True)
class Cell:
    """A code cell. `count` is the number beside it, or 0 if it has not been run."""

    id: str
    source: str
    count: int
    outputs: tuple[dict[str, Any], ...]


def read_cells(content: bytes) -> list[Cell]:
    """The code cells of a notebook's file. Parts of the wrong type are passed over."""
    try:
        cells = json.loads(content)["cells"]
    except (ValueError, TypeError, KeyError, RecursionError):
        cells = None
    if not isinstance(cells, list):
        raise InputError(_("The file is damaged, or is not a notebook."))
    code = [
        Cell(
            text_of(cell.get("id")),
            text_of(cell.get("source")),
            count if isinstance(count := cell.get("execution_count"), int) else 0,
            _dictionaries(cell.get("outputs")),
        )
        for cell in _dictionaries(cells)
        if cell.get("cell_type") == "code"
    ]
    if sum(len(cell.source) for cell in code) > _MOST_CODE:
        raise InputError(_("The notebook has too much code to read."))
    return code


def saved_cells(path: Path) -> list[Cell]:
    """The code cells of the notebook at `path`, or none if it cannot be read."""
    try:
        return read_cells(path.read_bytes()) if path.stat().st_size <= MAX_NOTEBOOK_BYTES else []
    except (OSError, InputError):
        return []


def own_notebook() -> Path | None:
    """The file of the notebook that this kernel runs, if Jupyter has told the kernel its name."""
    session = Path(os.environ.get("JPY_SESSION_NAME", ""))
    # Some servers give the path from their root folder; the kernel starts beside the notebook.
    places = (session, Path(session.name))
    return next((path for path in places if path.suffix == ".ipynb" and path.is_file()), None)


def notebooks_nearby() -> list[Path]:
    """The notebooks in the kernel's folder, the last saved first."""
    files = [path for path in Path().glob("*.ipynb") if path.is_file()]
    return sorted(files, key=lambda path: path.stat().st_mtime, reverse=True)


def text_of(value: Any) -> str:
    """A notebook keeps a text as one string, or as a list of its lines."""
    lines = value if isinstance(value, list) else [value]
    return "".join(line for line in lines if isinstance(line, str))


def part_of(value: Any, *keys: str) -> Any:
    """value[key][key]..., or None if there is no such part."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _dictionaries(value: Any) -> tuple[dict[str, Any], ...]:
    items = value if isinstance(value, list) else []
    return tuple(item for item in items if isinstance(item, dict))
