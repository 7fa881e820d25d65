"""After Run All, a student may run any cell again, in any order, and sees the same output."""

import ast
import io
from contextlib import redirect_stdout

import matplotlib
import nbformat
import pytest

from mechkit.chapters import CHAPTERS
from mechkit.view import Explorer, Scene
from mechkit.view.render.browser import encode
from tools.refresh import NOTEBOOKS


def output_of(source, names):
    """What the cell prints, and its last value. A picture counts by its coordinates."""
    *statements, last = ast.parse(source).body
    printed, value = io.StringIO(), None
    with redirect_stdout(printed):
        if isinstance(last, ast.Expr):
            exec(compile(ast.Module(statements, []), "<cell>", "exec"), names)
            value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
        else:
            exec(source, names)
    value = value.scene if isinstance(value, Explorer) else value
    return printed.getvalue(), encode(value)[1] if isinstance(value, Scene) else repr(value)


def changed_cells(cells):
    """Backwards, each cell meets the names that later ones left; then all run in order again."""
    names = {"display": print}
    first = [output_of(cell, names) for cell in cells]
    order = [*reversed(range(len(cells))), *range(len(cells))]
    return {cells[at] for at in order if output_of(cells[at], names) != first[at]}


def test_a_reused_name_is_noticed():
    assert changed_cells(["a = 1", "print(a)", "a = 2"]) == {"print(a)"}
    assert changed_cells(["a = [1]", "a.append(2)\na"]) == {"a.append(2)\na"}
    assert not changed_cells(["a = 1\na", "a = 2\na"])


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
@pytest.mark.parametrize("folder", ["", "solutions"])
@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.slug)
def test_any_cell_can_be_run_again(chapter, folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    notebook = nbformat.read(NOTEBOOKS / folder / chapter.notebook, 4)
    assert not changed_cells([cell.source for cell in notebook.cells if cell.cell_type == "code"])
