"""Numbers and subscripts as the reader sees them."""

import math
import re
from functools import cache, lru_cache

from ..i18n import language

SUBSCRIPT_SCALE = 0.75

_SUBSCRIPT = re.compile(
    r"(?:(?<=(?<![^\W\d])[^\W\d_])|(?<=[′″Δ][^\W\d_])|(?<=[′″]))_([^\W_]+)|_\{([^{}]*)\}"
)


@cache
def _decimal_mark(code: str) -> str:
    if code == "en":
        return "."
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(code)


def decimal_mark() -> str:
    return _decimal_mark(language())


def number(value: float, digits: int | None = None) -> str:
    """A number with the language's decimal mark, to `digits` places or to four figures."""
    if not math.isfinite(value):
        return "—"
    if digits is not None:
        text = f"{round(float(value), digits) + 0.0:.{digits}f}"
    else:
        text = f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value + 0.0:.4g}"
    return text.replace(".", decimal_mark()).replace("-", "−")


@lru_cache(maxsize=2048)
def runs(text: str) -> tuple[str, ...]:
    """The text in pieces that are in turn on the line and subscript."""
    pieces = _SUBSCRIPT.split(text)
    result = [pieces[0]]
    for bare, braced, rest in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        result += [bare or braced, rest]
    return tuple(result)


def plain(text: str) -> str:
    """The text for a place that has no subscripts."""
    return "".join(runs(text))


@cache
def _advance(character: str) -> float:
    from matplotlib.font_manager import findfont, get_font
    from matplotlib.ft2font import LoadFlags

    font = get_font(findfont("DejaVu Sans"))
    if not font.get_char_index(ord(character)):
        return 1.0
    font.set_size(100, 72)
    return font.load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


@lru_cache(maxsize=2048)
def width(text: str, size: float = 1.0) -> float:
    """Width in matplotlib's font. Browsers' fonts are no wider, so what fits here fits there."""
    return size * sum(
        sum(map(_advance, run)) * (SUBSCRIPT_SCALE if index % 2 else 1)
        for index, run in enumerate(runs(text))
    )


def wrap(text: str, size: float, room: float) -> list[str]:
    """The lines of a paragraph that is at most `room` wide."""
    lines = []
    for paragraph in text.splitlines():
        line, used = "", 0.0
        for word in paragraph.split(" "):
            needed = width(word + " ", size)
            if line and used + needed > room + width(" ", size):
                lines.append(line.rstrip())
                line, used = "", 0.0
            line, used = line + word + " ", used + needed
        lines.append(line.rstrip())
    return lines
