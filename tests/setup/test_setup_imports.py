"""Imports run one way: cli → chapters → report → view → mechanics."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAYERS = [
    {"errors", "i18n", "limits", "tables"},
    {"linkage", "fourbar", "mobility", "exercise"},
    {"view"},
    {"report"},
    {"chapters"},
    {"marking", "site"},
    {"cli", "__main__"},
]
LEVEL = {area: level for level, areas in enumerate(LAYERS) for area in areas}
DRAWING = {"anywidget", "ipywidgets", "matplotlib", "traitlets"}


def imports(path):
    """Every dotted name that the file imports, also inside functions."""
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_no_layer_imports_a_higher_one():
    for path in (ROOT / "mechkit").rglob("*.py"):
        area = path.relative_to(ROOT).with_suffix("").parts[1]
        if area == "__init__":
            continue
        for name in imports(path):
            top, inner, *_rest = [*name.split("."), ""]
            if top == "mechkit":
                assert LEVEL.get(inner, 0) <= LEVEL[area], f"{path} imports {name}"
            assert top not in DRAWING or LEVEL[area] >= LEVEL["view"], f"{path} imports {name}"


def test_mechanics_loads_no_plotting_widgets_or_scipy():
    code = (
        "import sys, mechkit, mechkit.linkage, mechkit.fourbar, mechkit.mobility;"
        "print(*sys.modules)"
    )
    loaded = set(
        subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, encoding="utf-8").split()
    )
    assert "numpy" in loaded
    assert not loaded & (DRAWING | {"IPython", "babel", "mechkit.view", "scipy"})
