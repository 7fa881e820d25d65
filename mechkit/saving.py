"""Saving a file without ever replacing one."""

import os
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from .errors import InputError
from .i18n import _


def numbered(path: Path, suffix: str) -> Iterator[Path]:
    """path, path-2, path-3, ..., with the number before the suffix."""
    yield path
    stem = path.name.removesuffix(suffix)
    yield from (path.parent / f"{stem}-{number}{suffix}" for number in count(2))


def write_new(path: Path, content: bytes) -> Path:
    """Write under the first free name of path, path-2, path-3, ..., and return it."""
    free = next(each for each in numbered(path, path.suffix) if not os.path.lexists(each))
    try:
        free.parent.mkdir(parents=True, exist_ok=True)
        with free.open("xb") as file:
            file.write(content)
    except OSError as error:
        message = _("Cannot use {path}: {reason}. Choose another place, or close the file.")
        raise InputError(message.format(path=free, reason=error.strerror)) from None
    return free
