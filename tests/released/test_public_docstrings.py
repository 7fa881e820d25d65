"""Shift+Tab shows something for every public call."""

import inspect

from tools.public_names import public_objects


def test_every_public_call_has_a_docstring():
    def is_documented(value):
        text = inspect.getdoc(value) or ""
        return bool(text) and not text.startswith(f"{getattr(value, '__name__', '')}(")

    calls = {}
    for name, value in public_objects().items():
        if inspect.isfunction(value) or inspect.isclass(value):
            calls[name] = value
        if inspect.isclass(value):
            for member, found in inspect.getmembers(value):
                code = getattr(found, "fget", None) or getattr(found, "func", found)
                is_ours = inspect.isroutine(code) and "mechkit" in str(inspect.getmodule(code))
                if is_ours and member[0] != "_":
                    calls[f"{name}.{member}"] = found
    assert [name for name, value in calls.items() if not is_documented(value)] == []
