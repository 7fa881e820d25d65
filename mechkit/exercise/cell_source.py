"""What a cell's code says, found by parsing it. Nothing is ever run.

Only values that are written out are read: numbers, words, lists of them, + - * / between numbers,
and names that were given such a value. Anything else is UNKNOWN.
"""

import ast
import operator
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

UNKNOWN: Any = object()

_LONGEST_SOURCE = 20_000  # characters; far more than an answer's cell has
MOST_ITEMS = 100  # in an answer that is a list
_ARITHMETIC = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@dataclass(frozen=True)
class Call:
    """A call such as `tasks.check("speed", 1.25)`, with the values of its arguments."""

    function: str
    arguments: tuple[Any, ...]
    keywords: dict[str | None, Any]

    def argument(self, place: int, name: str, default: Any = UNKNOWN) -> Any:
        """The argument at this place, or of this name."""
        if place < len(self.arguments):
            return self.arguments[place]
        return self.keywords.get(name, default)


def calls(source: str, known: dict[str, Any]) -> Iterator[Call]:
    """The cell's calls that stand as statements. `known` carries values from cell to cell."""
    for statement in _statements(source):
        node = statement.value if isinstance(statement, ast.Expr | ast.Assign) else None
        call = _call(node, known) if isinstance(node, ast.Call) else None
        if call:
            yield call
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)]):
                known[name] = _value(statement.value, known)
            case _ if not (call and call.function in ("check", "print")):
                # A loop, `answer += 1` or `answer.append(2)` may change any name that it mentions.
                for inner in ast.walk(statement):
                    if isinstance(inner, ast.Name):
                        known.pop(inner.id, None)


def defined_names(source: str) -> set[str]:
    """The names that running the cell defines for later cells."""
    names = set()
    waiting: list[ast.AST] = list(_statements(source))
    while waiting:
        match node := waiting.pop():
            case ast.alias():
                names.add(node.asname or node.name.partition(".")[0])
            case ast.FunctionDef() | ast.ClassDef():
                names.add(node.name)
            case ast.Name(ctx=ast.Store()):
                names.add(node.id)
            case ast.comprehension():
                pass  # its variable lives only inside it
            case _:
                waiting += ast.iter_child_nodes(node)
    return names


@lru_cache(maxsize=1024)
def _statements(source: str) -> tuple[ast.stmt, ...]:
    """Line by line if the whole does not parse: one stray space must not hide an answer."""
    if len(source) > _LONGEST_SOURCE:
        return ()
    whole = _parse(source)
    return whole or tuple(each for line in source.splitlines() for each in _parse(line.strip()))


def _parse(source: str) -> tuple[ast.stmt, ...]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return tuple(ast.parse(source).body)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return ()


def _call(node: ast.Call, known: dict[str, Any]) -> Call:
    function = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
    arguments = tuple(_value(each, known) for each in node.args)
    return Call(
        function, arguments, {each.arg: _value(each.value, known) for each in node.keywords}
    )


def _value(node: ast.expr, known: dict[str, Any]) -> Any:
    try:
        return _fold(node, known)
    except (ValueError, ArithmeticError, RecursionError):
        return UNKNOWN


def _fold(node: ast.expr, known: dict[str, Any]) -> Any:
    match node:
        case ast.Constant(value=int(whole)) if abs(whole) > 1e300:
            pass  # too long even to print
        case ast.Constant():
            return node.value
        case ast.Name() if known.get(node.id, UNKNOWN) is not UNKNOWN:
            return known[node.id]
        case ast.UnaryOp(op=ast.USub()):
            return -_number(node.operand, known)
        case ast.UnaryOp(op=ast.UAdd()):
            return _number(node.operand, known)
        case ast.BinOp() if type(node.op) in _ARITHMETIC:
            operation = _ARITHMETIC[type(node.op)]
            return operation(_number(node.left, known), _number(node.right, known))
        case ast.List():
            return _items(node.elts, known)
        case ast.Tuple():
            return tuple(_items(node.elts, known))
        case ast.Set():
            return set(_items(node.elts, known))
    raise ValueError("not a written value")


def _number(node: ast.expr, known: dict[str, Any]) -> float:
    value = _fold(node, known)
    if not isinstance(value, int | float):
        raise ValueError("not a number")
    return float(value)


def _items(nodes: list[ast.expr], known: dict[str, Any]) -> list[Any]:
    """Flat and short: `a = [a, a]`, repeated, would otherwise grow without bound."""
    items = [_fold(each, known) for each in nodes]
    if len(items) > MOST_ITEMS or any(isinstance(each, list | tuple | set) for each in items):
        raise ValueError("not a flat list")
    return items
