"""The notebooks in a folder or ZIP. Archives are read in memory, so nothing is ever unpacked."""

import io
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from ..errors import InputError
from ..exercise.notebook_file import MAX_NOTEBOOK_BYTES
from ..i18n import _

MAX_INNER_BYTES = 200_000_000  # of a student's own ZIP, and of all that is read out of it
MAX_INNER_FILES = 2_000
MAX_DEPTH = 2  # of ZIPs inside the folder or ZIP that is marked

_LITTER = {".ipynb_checkpoints", "__MACOSX", ".mechkit", ".venv", ".git", ".DS_Store", "Thumbs.db"}
_OTHER_ARCHIVES = (".rar", ".7z", ".tar", ".gz", ".tgz")
_GLIMPSE_BYTES = 4096  # enough to tell a notebook that has lost its ending
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1  # flags of a ZIP's member
# zipfile raises RuntimeError and NotImplementedError for what it does not support.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OverflowError)


@dataclass(frozen=True)
class File:
    """A file on disk or in a ZIP. `read(n)` gives its first n bytes."""

    name: str
    size: int
    read: Callable[[int], bytes]


@dataclass(frozen=True)
class HandIn:
    """A notebook's `content`, or the `problem` with it. With neither, it is some other file."""

    name: str
    content: bytes | None = None
    problem: str = ""


def list_files(path: Path) -> list[File]:
    """The files of a folder with its subfolders, of a ZIP, or the one notebook at `path`."""
    if path.is_dir():
        return _folder_files(path)
    if not path.is_file():
        raise InputError(_("There is no folder or file {path}.").format(path=path))
    if path.suffix.lower() != ".zip":
        return [_disk_file(path, path.name)]
    try:
        return _members(zipfile.ZipFile(path), "")
    except _DAMAGE:
        message = _("{path} is damaged, or is not a ZIP. Download it again.")
        raise InputError(message.format(path=path)) from None


def hand_ins(file: File) -> Iterator[HandIn]:
    """What one file holds: itself, or the files inside it if it is a ZIP."""
    return _Reader().open(file, depth=0)


class _Reader:
    """Reads one student's file within a budget, since a small ZIP can unpack to any size."""

    def __init__(self) -> None:
        self._bytes_left, self._files_left = MAX_INNER_BYTES, MAX_INNER_FILES

    def open(self, file: File, depth: int) -> Iterator[HandIn]:
        name = PurePosixPath(file.name.lower()).name
        try:
            if name.endswith(".zip"):
                for member in self._unpack(file, depth):
                    yield from self.open(member, depth + 1)
            elif name.endswith(_OTHER_ARCHIVES):
                raise InputError(_("Only ZIP archives are read. Unpack this one."))
            elif name.endswith(".ipynb") or _is_notebook(file.read(_GLIMPSE_BYTES)):
                yield HandIn(file.name, self._read(file, MAX_NOTEBOOK_BYTES))
            else:
                yield HandIn(file.name)
        except InputError as error:
            yield HandIn(file.name, problem=str(error))
        except OSError as error:
            message = _("The file cannot be read: {reason}.")
            yield HandIn(file.name, problem=message.format(reason=error.strerror or error))
        except _DAMAGE:
            yield HandIn(file.name, problem=_("The archive is damaged."))

    def _read(self, file: File, limit: int) -> bytes:
        if file.size > limit:
            message = _("The file is larger than {size} MB.")
            raise InputError(message.format(size=limit // 1_000_000))
        if file.size > self._bytes_left:
            raise InputError(_("The archive holds too much. Unpack the notebooks from it."))
        self._bytes_left -= file.size
        return file.read(file.size)

    def _unpack(self, file: File, depth: int) -> list[File]:
        archive = zipfile.ZipFile(io.BytesIO(self._read(file, MAX_INNER_BYTES)))
        members = _members(archive, file.name + "/")
        self._files_left -= len(members)
        if depth >= MAX_DEPTH or self._files_left < 0:
            raise InputError(_("The archive holds too much. Unpack the notebooks from it."))
        if not members:
            raise InputError(_("The archive is empty."))
        return members


def _is_notebook(start: bytes) -> bool:
    is_json = start.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"{")
    return is_json and (b'"cells"' in start or b'"nbformat"' in start)


def _is_litter(name: str) -> bool:
    return any(part in _LITTER or part.startswith("._") for part in name.split("/"))


def _folder_files(root: Path) -> list[File]:
    closed: list[OSError] = []
    paths = []
    for folder, subfolders, names in os.walk(root, onerror=closed.append):
        subfolders[:] = [name for name in subfolders if not _is_litter(name)]
        paths += [Path(folder, name) for name in names if not _is_litter(name)]
    paths += [Path(error.filename) for error in closed]  # each gets a row with the reason
    return [_disk_file(path, path.relative_to(root).as_posix()) for path in sorted(paths)]


def _disk_file(path: Path, name: str) -> File:
    def read(count: int) -> bytes:
        if stat.S_ISFIFO(path.stat().st_mode):
            return b""  # opening a pipe would wait for ever
        with path.open("rb") as file:
            return file.read(count)

    return File(name, path.stat().st_size if os.path.isfile(path) else 0, read)


def _members(archive: zipfile.ZipFile, prefix: str) -> list[File]:
    named = [(_member_name(member), member) for member in archive.infolist()]
    files = [
        File(prefix + name, member.file_size, partial(_read_member, archive, member))
        for name, member in named
        if not name.endswith("/") and not _is_litter(name)
    ]
    return sorted(files, key=lambda file: file.name)


def _member_name(member: zipfile.ZipInfo) -> str:
    """Without the flag, macOS still writes UTF-8, and a Russian Windows its DOS code page."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            raw = name.encode("cp437")
            name = raw.decode("cp866")
            name = raw.decode("utf-8")
    return name.replace("\\", "/")


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, count: int) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise InputError(_("The archive has a password. Unpack it."))
    # With the other methods zipfile puts no bound on what one read may unpack.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(_("The archive is packed in an unusual way. Unpack it."))
    with archive.open(member) as file:
        return file.read(count)
