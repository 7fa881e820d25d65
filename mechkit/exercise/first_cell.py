"""A sentence in place of the NameError of a cell that is run before the cells it needs.

This is an IPython extension, and needs nothing but IPython and the notebook's saved file.
`mechkit lab` loads it into its kernels; elsewhere: `%load_ext mechkit.exercise.first_cell`.
A name that no cell above defines keeps Python's own error.
"""

import re
import traceback
from collections.abc import Sequence
from types import TracebackType
from typing import Any

from ..i18n import N_, catalogue, languages
from .cell_source import defined_names
from .notebook_file import Cell, notebooks_nearby, own_notebook, saved_cells

_FIRST_CELL = N_(
    "Run the first code cell of this chapter, then this cell again: Python does not know "
    "“{name}” yet.\nAfter opening a chapter, it is simplest to choose Run → Run All Cells."
)
_CELL_ABOVE = N_(
    "This cell needs “{name}” from a cell above, which has not been run yet.\n"
    "Choose Run → Run All Cells."
)


def load_ipython_extension(shell: Any) -> None:
    """Have this IPython shell explain such errors from now on."""
    shell.set_custom_exc((NameError,), _show_error)


def advice(cells: Sequence[Cell], name: str, line: str, cell_id: str = "") -> str | None:
    """What to do about the undefined `name` on this `line`, in the language of these `cells`.

    None if the notebook is not one of the workbook's, or if no cell above defines the name.
    """
    first = next((n for n, cell in enumerate(cells) if "mechkit" in cell.source), None)
    if first is None:
        return None
    places = [n for n, cell in enumerate(cells) if cell_id and cell.id == cell_id]
    places += [n for n, cell in enumerate(cells) if line and line in cell.source]
    # A cell that has not been saved yet may be anywhere below the first.
    place = places[0] if places else first + 1
    if place != first and name in defined_names(cells[first].source):
        message = _FIRST_CELL
    elif any(name in defined_names(cell.source) for cell in cells[:place]):
        message = _CELL_ABOVE
    else:
        return None
    chosen = re.search(r"""set_language\(["'](\w+)""", cells[first].source)
    code = chosen[1] if chosen and chosen[1] in languages() else "en"
    return catalogue(code).get(message, message).format(name=name)


def _show_error(
    shell: Any, kind: type, error: NameError, trace: TracebackType, tb_offset: int | None = None
) -> None:
    if sentence := _advice_on(shell, error, trace):
        # IPython shows this in place of the traceback. The cell still fails, so Run All stops.
        vars(error)["_render_traceback_"] = sentence.splitlines
    shell.showtraceback((kind, error, trace), tb_offset=tb_offset, running_compiled_code=True)


def _advice_on(shell: Any, error: NameError, trace: TracebackType) -> str | None:
    *_outer, (frame, _number) = traceback.walk_tb(trace)
    if not error.name or frame.f_globals is not shell.user_ns:
        return None  # a local variable, or a fault inside a module
    line = traceback.extract_tb(trace)[-1].line or ""
    if own := own_notebook():
        request = getattr(shell, "parent_header", None) or {}
        return advice(saved_cells(own), error.name, line, request.get("metadata", {}).get("cellId"))
    for path in notebooks_nearby():
        cells = saved_cells(path)
        is_this_one = error.name == "tasks" or any(line and line in cell.source for cell in cells)
        if is_this_one and (sentence := advice(cells, error.name, line)):
            return sentence
    return None
