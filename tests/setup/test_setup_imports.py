"""Imports run one way: cli → chapters → report → view → mechanics."""

import ast
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LAYERS = [
    {"errors", "i18n", "lab_settings", "limits", "saving", "tables"},
    {"linkage", "fourbar", "mobility", "exercise"},
    {"view"},
    {"report"},
    {"chapters"},
    {"marking", "site"},
    {"cli", "__main__"},
]
INNER_LAYERS = {
    "mechkit.linkage": [
        {"model", "notation"},
        {"positions"},
        {"motion"},
        {"forces", "centrodes", "output", "transmission"},
        {"plans", "dynamics", "fitting", "plausibility"},
        {"files"},
    ],
    "mechkit.view": [
        {"scene"},
        {"render"},
        {"widgets"},
        {"drawing", "speed_control"},
        {"plans"},
        {"constructions"},
        {"mechanism_explorer"},
    ],
}
NAMED_TUPLE = {"_asdict", "_fields", "_make", "_replace"}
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


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_of(path): path for path in (ROOT / "mechkit").rglob("*.py")}


def ours(module):
    """The modules of the package that this one imports."""
    for name in imports(MODULES[module]):
        while name and name not in MODULES:
            name = name.rpartition(".")[0]
        if name and name != module:
            yield name


def level(module, layers, depth):
    return next(at for at, names in enumerate(layers) if module.split(".")[depth] in names)


def test_no_layer_imports_a_higher_one():
    for module in MODULES.keys() - {"mechkit"}:
        for other in set(ours(module)) - {"mechkit"}:
            assert level(other, LAYERS, 1) <= level(module, LAYERS, 1), f"{module} imports {other}"
        if level(module, LAYERS, 1) < LAYERS.index({"view"}):
            assert not DRAWING & {name.split(".")[0] for name in imports(MODULES[module])}, module


@pytest.mark.parametrize("package", INNER_LAYERS)
def test_no_folder_imports_a_higher_one(package):
    layers = INNER_LAYERS[package]
    inside = {module for module in MODULES if module.startswith(f"{package}.")}
    for module in inside:
        for other in inside.intersection(ours(module)):
            assert level(other, layers, 2) <= level(module, layers, 2), f"{module} imports {other}"


def test_imports_make_no_circle():
    TopologicalSorter({module: set(ours(module)) for module in MODULES}).prepare()


def test_no_folder_uses_anothers_underscore_attributes():
    def is_hidden(name):
        return name.startswith("_") and not name.endswith("_") and name not in NAMED_TUPLE

    defined, used = defaultdict(set), defaultdict(set)
    for path in MODULES.values():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Attribute):
                is_own = isinstance(node.value, ast.Name) and node.value.id == "self"
                (defined if is_own else used)[path.parent].add(node.attr)
            elif isinstance(node, ast.FunctionDef):
                defined[path.parent].add(node.name)
            elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
                defined[path.parent].add(node.target.id)
    ever_defined = set().union(*defined.values())
    for folder, names in used.items():
        assert not [name for name in (names & ever_defined) - defined[folder] if is_hidden(name)]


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
