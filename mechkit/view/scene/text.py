"""Numbers and subscripts as the reader sees them."""

import math
import re
from functools import cache, lru_cache

import numpy as np

from ...tables import format_number

INDEX_SCALE = 0.75

_BARE = re.compile(r"((?<![^\W\d])[^\W\d_]|[Δd][^\W\d_a-z]|[′″])_([^\W_²³]+)")
_BRACED = re.compile(r"([_^])\{([^{}]*)\}")


def number(value: float, digits: int | None = None) -> str:
    """A number with the language's decimal mark, to `digits` places or to four figures."""
    if not math.isfinite(value):
        return "—"
    if digits is not None:
        text = f"{round(float(value), digits) + 0.0:.{digits}f}"
    else:
        text = f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value + 0.0:.4g}"
    return text.replace(".", format_number(0.5)[1]).replace("-", "−")


def numbers(values: list[float], digits: int) -> list[str]:
    """As `number`, but quick for a value at every frame."""
    joined = (f"%.{digits}f " * len(values)) % tuple((np.round(values, digits) + 0.0).tolist())
    joined = joined.replace("-inf", "—").replace("inf", "—").replace("nan", "—")
    return joined.replace(".", format_number(0.5)[1]).replace("-", "−").split()


@lru_cache(maxsize=2048)
def braced(text: str) -> str:
    """The text with each subscript in braces, which is the only form that the browser reads."""
    return _BARE.sub(r"\1_{\2}", text)


def plain(text: str) -> str:
    """The text for a place that has no subscripts."""
    return _BRACED.sub(r"\2", braced(text))


@cache
def _advance(character: str, bold: bool) -> float:
    from matplotlib.font_manager import findfont, get_font
    from matplotlib.ft2font import LoadFlags

    font = get_font(findfont("DejaVu Sans:bold" if bold else "DejaVu Sans"))
    if not font.get_char_index(ord(character)):
        return 1.0
    font.set_size(100, 72)
    return font.load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


@lru_cache(maxsize=2048)
def runs(text: str, bold: bool = False) -> tuple[tuple[tuple[str, str, float], ...], float]:
    """The pieces as (text, "" or "_" or "^", where it starts), and the whole width, in ems.

    A superscript straight after a subscript stands over it.
    """
    parts = _BRACED.split(braced(text))
    pieces = [(parts[0], "")]
    for level, index, rest in zip(parts[1::3], parts[2::3], parts[3::3]):
        pieces += [(index, level), (rest, "")]
    found: list[tuple[str, str, float]] = []
    end = 0.0
    for piece, level in pieces:
        if piece:
            start = found[-1][2] if level == "^" and found and found[-1][1] == "_" else end
            found.append((piece, level, start))
            end = max(
                end, start + sum(_advance(c, bold) for c in piece) * (INDEX_SCALE if level else 1)
            )
    return tuple(found), end


def width(text: str, size: float = 1.0) -> float:
    """Width in matplotlib's font. Browsers' fonts are no wider, so what fits here fits there."""
    return size * runs(text)[1]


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
