"""Lays TOML out as a student would type it: a section for each part, a line for each key.

tomli-w spells every name, text and number. On its own it would give each coordinate a line.
"""

from collections.abc import Iterator, Mapping
from textwrap import TextWrapper
from typing import Any

import tomli_w

_WIDTH = 100
_NAMED_SECTIONS = ("links", "slides")
_NO_BREAK = "\0"
_WRAPPER = TextWrapper(_WIDTH, "    ", "    ", break_long_words=False, break_on_hyphens=False)


def toml_text(document: Mapping[str, Any]) -> str:
    """The text of a file with this data. Keys outside any section must come first."""
    return "\n".join(_lines(document)) + "\n"


def _lines(document: Mapping[str, Any]) -> Iterator[str]:
    for key, value in document.items():
        if key in _NAMED_SECTIONS:
            sections = [(f"[{key}.{_key(name)}]", table) for name, table in value.items()]
        elif isinstance(value, dict):
            sections = [(f"[{key}]", value)]
        elif isinstance(value, list) and isinstance(value[0], dict):
            sections = [(f"[[{key}]]", table) for table in value]
        else:
            sections = []
            yield _line(key, value)
        for heading, table in sections:
            yield f"\n{heading}"
            yield from (_line(name, each) for name, each in table.items())


def _line(key: str, value: object) -> str:
    line = f"{_key(key)} = {_value(value)}"
    if len(line) <= _WIDTH:
        return line
    if isinstance(value, dict):  # TOML allows no line break inside { }
        return "\n".join(f"{_key(key)}.{_line(name, each)}" for name, each in value.items())
    if not isinstance(value, list):
        return line
    items = " ".join(_value(each).replace(" ", _NO_BREAK) + "," for each in value)
    rows = _WRAPPER.fill(items)
    return f"{_key(key)} = [\n{rows.replace(_NO_BREAK, ' ')}\n]"


def _key(name: str) -> str:
    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")


def _value(value: object) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{_key(name)} = {_value(each)}" for name, each in value.items())
        return f"{{ {pairs} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return tomli_w.dumps({"x": value}).removeprefix("x = ").removesuffix("\n")
