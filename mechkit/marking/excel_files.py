"""The cells of a table as Excel saves it: a workbook, or text in any of its usual encodings."""

import codecs
import csv
import io
import re
import zipfile
import zlib
from pathlib import Path
from xml.etree import ElementTree

from ..errors import InputError
from ..i18n import _

MAX_TABLE_BYTES = 10_000_000
SEPARATORS = ";\t,|"

Rows = list[list[str]]

_CYRILLIC_CODE_PAGES = ("cp1251", "cp866", "mac_cyrillic")  # Windows, "MS-DOS" and "Macintosh"
_LONGEST_GAP = 1000  # of empty rows, which are kept so that a message gives the right number
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def readings(path: Path) -> list[Rows]:
    """The ways to read the file as rows of cells: each sheet, or the text cut at each separator."""
    if path.stat().st_size > MAX_TABLE_BYTES:
        raise _unreadable(path)
    content = path.read_bytes()
    try:
        if content.startswith(b"PK\x03\x04"):
            return _sheets(zipfile.ZipFile(io.BytesIO(content)))
        text = _decode(content)
        if text is None or content.startswith(_OLD_WORKBOOK) or "\0" in text:
            raise _unreadable(path)
        return [
            list(csv.reader(io.StringIO(text, newline=None), delimiter=each, skipinitialspace=True))
            for each in SEPARATORS
        ]
    except (
        zipfile.BadZipFile,
        zlib.error,
        ElementTree.ParseError,
        csv.Error,
        LookupError,
        ValueError,
    ):
        raise _unreadable(path) from None


def _unreadable(path: Path) -> InputError:
    message = _("Cannot read {path} as a table. In Excel, save it as .xlsx or as CSV UTF-8.")
    return InputError(message.format(path=path))


def _decode(content: bytes) -> str | None:
    """None if the text is in a code page that is neither Russian nor Western."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    text = content.decode("utf-8", "replace")
    faults = text.count("\N{REPLACEMENT CHARACTER}")
    if 3 * faults <= sum(not character.isascii() for character in text):  # a stray byte at most
        return text.replace("\ufeff", "")
    # In Müller an accented letter stands alone; a Russian word is made of such bytes.
    if not re.search(rb"[\x80-\xff]{3}", content):
        return content.decode("cp1252", "replace")
    texts = [content.decode(code_page, "replace") for code_page in _CYRILLIC_CODE_PAGES]
    text = max(texts, key=lambda text: len(re.findall("[А-яЁё]", text)))
    # Other code pages come out as a jumble of signs, capitals and small letters.
    words = re.findall(r"[^\x00-\x7f\s]{2,}", text)
    sound = [word for word in words if re.fullmatch("«?([А-ЯЁ]?[а-яё]*|[А-ЯЁ]*)»?", word)]
    return text if 2 * len(sound) > len(words) else None


def _sheets(workbook: zipfile.ZipFile) -> list[Rows]:
    def part(name: str) -> ElementTree.Element:
        with workbook.open(name) as file:
            return ElementTree.fromstring(file.read(MAX_TABLE_BYTES))

    names = workbook.namelist()
    shared = "xl/sharedStrings.xml"
    strings = [_text(item) for item in part(shared)] if shared in names else []
    sheets = sorted(name for name in names if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name))
    if not sheets:
        raise LookupError("no sheets")
    return [_rows(part(name), strings) for name in sheets]


def _rows(sheet: ElementTree.Element, strings: list[str]) -> Rows:
    rows: Rows = []
    for row in sheet.iterfind(".//{*}row"):
        rows += [[]] * min(int(row.get("r", 0)) - 1 - len(rows), _LONGEST_GAP)
        cells: list[str] = []
        for cell in row.iterfind("{*}c"):
            # Empty cells are left out of the file, so the address says where this one belongs.
            cells += [""] * (_column(cell.get("r", "")) - len(cells))
            value = cell.findtext("{*}v") or _text(cell)
            cells.append(strings[int(value)] if cell.get("t") == "s" else value)
        rows.append(cells)
    return rows


def _column(address: str) -> int:
    """0 for A7, 26 for AA7."""
    number = 0
    for letter in re.sub(r"[^A-Z]", "", address)[:3]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _text(element: ElementTree.Element) -> str:
    return "".join(piece.text or "" for piece in element.iterfind(".//{*}t"))
