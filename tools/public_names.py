"""Print the package's public surface as JSON: names, signatures and command-line flags.

    python tools/public_names.py > tests/released/public_names.json

Run it on a release. The tests then fail when anything in that snapshot stops working.
"""

import argparse
import inspect
import json
import pkgutil
from dataclasses import fields, is_dataclass
from importlib import import_module
from typing import Any

import mechkit
from mechkit import cli


def parameters(call: Any) -> list[str] | None:
    """Such as ["mech", "speed=1.0", "*force=False"]; a star marks a keyword-only argument."""
    try:
        signature = inspect.signature(call)
    except (TypeError, ValueError):
        return None
    written = []
    for each in signature.parameters.values():
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            written.append("..." if each.kind is each.VAR_POSITIONAL else "**")
        elif not each.name.startswith("_") and each.name not in ("self", "cls"):
            star = "*" if each.kind is each.KEYWORD_ONLY else ""
            is_plain = isinstance(each.default, str | int | float | None)
            default = repr(each.default) if is_plain else "?"
            written.append(star + each.name + ("" if each.default is each.empty else f"={default}"))
    return written


def members(kind: type) -> dict[str, list[str] | None]:
    """The attributes that the package gives a class, with the parameters of its methods."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("mechkit")]
    names = {name for base in ours for name in vars(base)}
    names |= {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    found = {name: getattr(kind, name, None) for name in sorted(names) if name[0] != "_"}
    return {
        name: parameters(member) if inspect.isroutine(member) and callable(member) else None
        for name, member in found.items()
    }


def public_objects() -> dict[str, Any]:
    """Everything in an `__all__`, by its dotted name."""
    inner = [found.name for found in pkgutil.walk_packages(mechkit.__path__, "mechkit.")]
    modules = [import_module(name) for name in ("mechkit", *inner) if "__main__" not in name]
    return {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in modules
        for name in getattr(module, "__all__", ())
    }


def surface() -> dict[str, list[str] | None]:
    """The parameters of each public call, None for other names, and each command's flags."""
    found = {}
    for name, value in public_objects().items():
        found[name] = parameters(value) if callable(value) else None
        if inspect.isclass(value):
            found |= {f"{name}.{member}": given for member, given in members(value).items()}
    for action in cli._parser()._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command, parser in action.choices.items():
                found |= {
                    f"mechkit {command} {flag}": None for flag in parser._option_string_actions
                }
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(given)}" for name, given in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
