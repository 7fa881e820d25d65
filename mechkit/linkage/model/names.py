"""Names that look alike, and what to suggest in place of an unknown one."""

import unicodedata
from collections.abc import Collection
from difflib import get_close_matches

from ...i18n import _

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
