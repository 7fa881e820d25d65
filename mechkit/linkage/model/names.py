"""Names that look alike, what to suggest for an unknown one, and how a message shows a value."""

import re
import unicodedata
from collections.abc import Collection
from difflib import get_close_matches

from ...i18n import N_, _

DECIMAL_COMMA = N_("Write decimal numbers with a point, not a comma: 1.5, not 1,5.")

_CYRILLIC_TO_LATIN = str.maketrans("АВЕКМНОРСТУХІаеорсухі", "ABEKMHOPCTYXIaeopcyxi")
_INVISIBLE = str.maketrans("", "", "\ufeff\u200b\u200e\u200f\u2060\u00ad")
_LISTED = 20


def tidy(name: str) -> str:
    """Without stray spaces, and with "й" as one character however the editor stored it."""
    return unicodedata.normalize("NFC", " ".join(name.translate(_INVISIBLE).split()))


def appearance(name: str) -> str:
    """The same for names that differ only by Cyrillic letters shaped like Latin ones."""
    return name.translate(_CYRILLIC_TO_LATIN)


def rough_appearance(name: str) -> str:
    """The same also across letter case, and for a zero in place of the letter O."""
    return appearance(name.upper()).replace("0", "O")


def listed(names: Collection[str]) -> str:
    """The first of the names, with commas between them."""
    return ", ".join(list(names)[:_LISTED]) + ", …" * (len(names) > _LISTED)


def alphabet_advice(first: str, second: str) -> str:
    """Which letter sets apart two names of the same appearance."""
    letter = max(next(pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]))
    return _(
        'The letter "{letter}" is Cyrillic in one name and Latin in the other. '
        "Retype both in the same keyboard layout."
    ).format(letter=letter)


def suggestion(name: str, known: Collection[str]) -> str:
    """A sentence that leads from an unknown name to a known one."""
    if not known:
        return _("The file defines none.")
    by_look = {rough_appearance(each): each for each in known}
    wanted = rough_appearance(excerpt(name))
    near = get_close_matches(wanted, by_look, n=1, cutoff=0.65)
    if not near:
        return _("Choose from: {known}.").format(known=listed(known))
    meant = by_look[near[0]]
    question = _('Did you mean "{name}"?').format(name=meant)
    if name != meant and appearance(name) == appearance(meant):
        return f"{question} {alphabet_advice(name, meant)}"
    return question


def excerpt(text: str, length: int = 100) -> str:
    """A user's text, made short and printable for a message."""
    text = " ".join(text.split())
    shown = "".join(letter if letter.isprintable() else "?" for letter in text[:length])
    return shown + "…" * (len(text) > length)


def shown(value: object) -> str:
    """Any value of a file as it was typed, made short and printable for a message."""
    if isinstance(value, str):
        return f'"{excerpt(value, 60)}"'
    try:
        return excerpt(str(value).lower() if isinstance(value, bool) else str(value), 60)
    except ValueError:  # an integer with more digits than Python prints
        return "…"


def not_a_number(value: object) -> str:
    """The message for a value that stands where a number should."""
    message = _("A number is needed here, without quotes or a unit, not {value}.")
    if isinstance(value, str) and re.search(r"\d,\d", value):
        message += " " + _(DECIMAL_COMMA)
    return message.format(value=shown(value))
