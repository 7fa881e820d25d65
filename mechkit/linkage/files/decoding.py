"""From a file on disk to text, in whichever encoding an editor saved it."""

import codecs
import os
import re
from difflib import get_close_matches
from pathlib import Path

from ...errors import InputError
from ...i18n import _
from ...limits import MAX_FILE_BYTES
from ..model.names import excerpt

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DOCUMENT_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")
# What other code pages look like when read as Windows-1251: rare signs, a Russian letter inside a
# Latin word, or (KOI8-R, whose cases are swapped) a small letter that leads a word of capitals.
_GARBLED = re.compile(
    "[ЂЃѓ†‡‰ЉЊЌЋЏђљњќћџЈјЅѕ¤¦©¬®¶\ufffd]|(?<=[a-z])[а-я](?![а-я])|(?<![а-я])[а-я](?=[a-z])"
    "|°(?=[А-РТ-я])|[µ±](?=[А-яІі])"
)
_SWAPPED_CASE = re.compile(r"(?<![А-яЁё])[а-я][А-Я]{3,}(?![а-я])")
_USUAL_CASE = re.compile(r"(?<![А-яЁё])[А-Я]?[а-я]{2,}")
# What Python makes of a backslash and the letter after it, inside ordinary quotes.
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t", "\v": "v"}


def refuse_lost_backslash(path: str) -> None:
    """Explain a Windows path in which Python took a backslash and a letter for one character."""
    lost = re.search(r"[\x00-\x1f]", path)
    is_text_of_a_file = "\n" in path and ("=" in path or "[links" in path)
    if not lost or is_text_of_a_file or os.path.exists(path):
        return

    def as_typed(character: re.Match[str]) -> str:
        return "\\" + _ESCAPES.get(character[0], f"{ord(character[0]):o}")

    typed = re.sub(r"[\x00-\x1f]", as_typed, path)
    message = _(
        "Python reads the backslash in {escape} as a special character, so the file's name is "
        'spoilt. Write the path with forward slashes: "{path}".'
    )
    raise InputError(message.format(escape=as_typed(lost), path=excerpt(typed.replace("\\", "/"))))


def read_bytes(path: Path) -> bytes:
    """The file's content, cut just past the size limit so that a huge file costs nothing."""
    try:
        if path.is_file():
            with path.open("rb") as file:
                return file.read(MAX_FILE_BYTES + 1)
        if path.is_dir():
            message = _("{path} is a folder. Give the name of a mechanism file in it.")
            raise InputError(message.format(path=path))
    except OSError as error:
        message = _("{path} cannot be read ({reason}). Check its name and your right to open it.")
        raise InputError(message.format(path=path, reason=error.strerror)) from None
    raise InputError(_not_found(path))


def _not_found(path: Path) -> str:
    folder = path.absolute().parent
    try:
        neighbours = {name.lower(): name for name in os.listdir(folder)}
    except (OSError, ValueError):
        neighbours = {}
    # Notepad adds ".txt" to a name, and Windows then hides it.
    if near := get_close_matches(path.name.lower(), neighbours, n=1, cutoff=0.75):
        message = _('There is no file "{name}" in the folder {folder}. Did you mean "{near}"?')
        return message.format(name=path.name, folder=folder, near=neighbours[near[0]])
    message = _('There is no file "{name}" in the folder {folder}. Check the name and the folder.')
    return message.format(name=path.name, folder=folder)


def decode(content: str | bytes) -> str:
    """Text with plain line ends and no byte-order mark."""
    if len(content) > MAX_FILE_BYTES:
        message = _("The file is larger than {limit} KB. Check that it is a mechanism file.")
        raise InputError(message.format(limit=MAX_FILE_BYTES // 1024))
    text = content if isinstance(content, str) else _text_of(content)
    if text is None or "\0" in text:
        raise InputError(
            _("The file is not plain text. Save it from a text editor in the UTF-8 encoding.")
        )
    # Ctrl+Z is the end-of-file mark of some old Windows tools.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _text_of(content: bytes) -> str | None:
    if content.startswith(_DOCUMENT_MARKS):
        return None
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if not encoding and content.count(0) > len(content) / 8:
        # UTF-16 without a mark: every Latin letter and digit has a zero for its high byte.
        little = content[1::2].count(0) > content[::2].count(0)
        encoding = "utf-16-le" if little else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = content.decode("cp1251", "replace")
        if not encoding and not _is_garbled(text):
            return text
        line = content[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
        message = _("Line {line} has letters in an unknown encoding. Save the file as UTF-8.")
        raise InputError(message.format(line=line)) from None


def _is_garbled(text: str) -> bool:
    """Whether text that was read as Windows-1251 was saved in another code page."""
    foreign = sum(not letter.isascii() for letter in text)
    swapped, usual = (len(words.findall(text)) for words in (_SWAPPED_CASE, _USUAL_CASE))
    return 10 * len(_GARBLED.findall(text)) > foreign or swapped > usual
