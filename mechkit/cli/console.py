"""Text for a console: without markup, and readable in a code page that lacks ω or Cyrillic."""

import codecs
import io
import os
import re
import sys
import unicodedata

from ..marking.names import IN_LATIN

_STAND_INS = {
    **IN_LATIN,
    **{letter.upper(): latin.title() for letter, latin in IN_LATIN.items()},
    **dict(zip("−–—«»“”·×′″", '---""""*x\'"')),
    **dict(zip("°²³±≤≥→", (" deg", "^2", "^3", "+-", "<=", ">=", "->"))),
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉", "_")


def plain_text(markdown: str) -> str:
    """On one line, and without the marks of Markdown and LaTeX."""
    text = re.sub(r"\\(?:var)?([A-Za-z]+)", _greek_letter, markdown)
    text = re.sub(r"[$`{}]|\\(?:,|text|mathrm)|\*\*", "", text)
    return " ".join(re.sub(r"_\d+", lambda index: index[0].translate(_SUBSCRIPTS), text).split())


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


def _greek_letter(command: re.Match[str]) -> str:
    name = command[1].replace("ambda", "amda")  # Unicode's spelling
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name}")
    except KeyError:
        return command[0]
