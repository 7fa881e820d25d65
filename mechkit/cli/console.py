"""Output that stays readable in a legacy code page, which lacks ω, − and perhaps Cyrillic."""

import codecs
import io
import os
import sys
import unicodedata

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_LATIN = "a b v g d e yo zh z i y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya"
_STAND_INS = {
    **dict(zip(_CYRILLIC, _LATIN.split())),
    **dict(zip(_CYRILLIC.upper(), _LATIN.title().split())),
    **dict(zip("−–—«»“”·×′″", '---""""*x\'"')),
    **dict(zip("°²³±≤≥→", (" deg", "^2", "^3", "+-", "<=", ">=", "->"))),
}


def make_streams_safe() -> None:
    """Files and pipes get UTF-8. A console, or a code page that the user set, gets stand-ins."""
    codecs.register_error("mechkit", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="mechkit")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def _stand_in(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1]
        return letter.title() if character.isupper() else letter.lower()
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _STAND_INS.get(character) or plain or "?"
