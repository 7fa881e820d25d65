"""Numbers and subscripts as the reader sees them."""

import math
import re
from functools import cache, lru_cache

import numpy as np

from ...linkage.notation import GUARD, lowered
from ...tables import format_number

INDEX_SCALE = 0.75

_BARE = re.compile(r"((?<![^\W\d])[^\W\d_]|[Δd][^\W\d_a-z]|[′″])_([^\W_²³]+(?:_\d+)?)")
# An index in braces, which may hold indices of its own.
_BRACED = re.compile(r"([_^])\{((?:[^{}]|_\{[^{}]*\})*)\}")
_INNER = re.compile(r"_(\d+)|_\{([^{}]*)\}")


def number(value: float, digits: int | None = None) -> str:
    """A number with the language's decimal mark, to `digits` places or to four figures.

    >>> number(-2 / 3), number(1234.5678, 1)
    ('−0.6667', '1234.6')
    """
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
    """The text with each subscript in braces, which is the only form that the browser reads.

    An index has one level, so the index of an index is written in small digits.

    >>> braced("M_d, v_{C_1B}")
    'M_{d}, v_{C₁B}'
    """
    parts = _BRACED.split(text)
    parts[::3] = [_BARE.sub(lambda m: f"{m[1]}_{{{_flat(m[2])}}}", part) for part in parts[::3]]
    parts[2::3] = [f"{{{_flat(index)}}}" for index in parts[2::3]]
    return "".join(parts)


def _flat(index: str) -> str:
    return _INNER.sub(lambda inner: lowered(inner[1] or inner[2]), index)


def pieces(text: str) -> list[tuple[str, str]]:
    """The text as (piece, level), where the level is "", "_" for an index or "^".

    >>> pieces("a_{CB}^{n} = 0")
    [('a', ''), ('CB', '_'), ('n', '^'), (' = 0', '')]
    """
    parts = [part.replace(GUARD, "") for part in _BRACED.split(braced(text))]
    found = [(parts[0], "")]
    for level, index, rest in zip(parts[1::3], parts[2::3], parts[3::3]):
        found += [(index, level), (rest, "")]
    return [(piece, level) for piece, level in found if piece]


def plain(text: str) -> str:
    """The text for a place that has no subscripts, such as a CSV heading."""
    return "".join(piece for piece, _level in pieces(text))


@cache
def _advance(character: str, bold: bool) -> float:
    """How far a character moves the pen, in ems."""
    from matplotlib.font_manager import findfont, get_font

    font = get_font(findfont("DejaVu Sans:bold" if bold else "DejaVu Sans"))
    if not font.get_char_index(ord(character)):
        return 1.0
    font.set_size(100, 72)
    # The linear advance is never hinted, and is counted in 65536ths of a pixel.
    return font.load_char(ord(character)).linearHoriAdvance / 65536 / 100


@lru_cache(maxsize=2048)
def runs(text: str, bold: bool = False) -> tuple[tuple[tuple[str, str, float], ...], float]:
    """The pieces as (text, "" or "_" or "^", where it starts), and the whole width, in ems.

    A superscript straight after a subscript stands over it.
    """
    found: list[tuple[str, str, float]] = []
    end = 0.0
    for piece, level in pieces(text):
        start = found[-1][2] if level == "^" and found and found[-1][1] == "_" else end
        found.append((piece, level, start))
        length = sum(_advance(character, bold) for character in piece)
        end = max(end, start + length * (INDEX_SCALE if level else 1))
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
