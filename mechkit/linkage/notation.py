"""A user's names, made fit to stand in a symbol, a heading or a sentence.

In the texts of pictures and reports an underscore after a lone letter starts an index. A point
called C_1 means just that, but a link called l_rod does not.
"""

import re

# An invisible character that no name holds. An underscore beside it is no markup.
GUARD = "\u2060"

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_INDEXED = re.compile(r"([^\W\d_][′″']*)_(?:([^\W_]+)|\{([^\W_]+)\})([′″']*)")


def as_typed(name: str) -> str:
    """The name of a link, slide or mechanism (or a whole error message), safe from markup."""
    return re.sub(r"[_^]", rf"{GUARD}\g<0>{GUARD}", name)


def lowered(digits: str) -> str:
    """Digits as the small characters of an index: "12" gives "₁₂"."""
    return digits.translate(_LOWERED)


def point_symbol(name: str) -> str:
    """The name of a point or dimension with its index. It may stand inside another index.

    >>> "v_{" + point_symbol("C_1") + point_symbol("B") + "}"
    'v_{C₁B}'
    >>> point_symbol("l_AB")
    'l_{AB}'
    """
    match = _INDEXED.fullmatch(name)
    if not match:
        # A brace would end the index that the name stands in.
        return as_typed(name).replace("{", "(").replace("}", ")")
    letter, bare, in_braces, primes = match.groups()
    index = bare or in_braces
    return letter + (lowered(index) if index.isdecimal() else f"_{{{index}}}") + primes
