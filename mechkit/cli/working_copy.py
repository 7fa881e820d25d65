"""The student's own copy of the notebooks, brought up to date without losing any work."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from ..chapters import CHAPTERS
from ..errors import InputError
from ..i18n import _

STATE = ".mechkit"  # in the student's folder: what was copied, and JupyterLab's settings

# What a notebook has as it is published. JupyterLab adds to this when it saves one.
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


@dataclass
class Changes:
    """The files copied, those kept because the student changed them, and earlier work carried."""

    copied: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    carried: list[str] = field(default_factory=list)


def update_copy(source: Path, folder: Path, solutions: bool) -> Changes:
    """Copy what is missing or outdated in `folder`. Nothing in `source` is changed.

    Beside start.py, `source` may itself hold a student's work. That is carried over once, and is
    not recorded as copied, so no later edition replaces it.
    """
    if folder.resolve().is_relative_to(source.resolve()):
        message = _("Choose a folder outside {source}, which holds the originals.")
        raise InputError(message.format(source=source))
    may_hold_work = source.with_name("start.py").is_file()
    copied_path, carried_path = folder / STATE / "copied.json", folder / STATE / "carried.json"
    copied, carried = _read_json(copied_path), _read_json(carried_path)
    changes = Changes()
    for relative in _visible_files(source):
        name, target = relative.as_posix(), folder / relative
        content = (source / relative).read_bytes()
        wanted = solutions or "solutions" not in relative.parts
        if may_hold_work and not is_as_published(content):
            is_chapter = wanted and any(relative.name == each.notebook for each in CHAPTERS)
            if carried.get(name) != _digest(content) or (is_chapter and not target.exists()):
                written = _carry(content, target, copied.get(name))
                changes.carried.append(written.relative_to(folder).as_posix())
                carried[name] = _digest(content)
                if written == target:
                    copied.pop(name, None)
        elif wanted:
            if not _holds(target, content):
                if not _may_replace(target, copied.get(name)):
                    changes.kept.append(name)
                    continue
                write_whole(target, content)
                changes.copied.append(name)
            copied[name] = _digest(content)
    write_whole(copied_path, json.dumps(copied, indent=1).encode())
    if carried:
        write_whole(carried_path, json.dumps(carried, indent=1).encode())
    return changes


def cell_ids(sources: Iterable[str]) -> Iterator[str]:
    """The ids of a published notebook's cells: a digest of each cell's text."""
    seen: Counter[str] = Counter()
    for source in sources:
        seen[source] += 1
        yield _digest(f"{seen[source]}{source}".encode())[:8]


def is_as_published(content: bytes) -> bool:
    """Whether this is a notebook, of any release, that nobody has edited or saved.

    An edited cell keeps its id, which then no longer fits its text. So no list of releases is
    needed, and no git.
    """
    try:
        notebook = json.loads(content)
        ids = [cell["id"] for cell in notebook["cells"]]
        sources = ("".join(cell["source"]) for cell in notebook["cells"])
        return bool(ids) and notebook["metadata"] == METADATA and ids == list(cell_ids(sources))
    except (ValueError, TypeError, KeyError, RecursionError):
        return False


def write_whole(path: Path, content: bytes) -> None:
    """All or nothing: half a notebook would later be kept as the student's own."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    partial.write_bytes(content)
    partial.replace(path)


def _visible_files(source: Path) -> list[Path]:
    files = (path.relative_to(source) for path in sorted(source.rglob("*")) if path.is_file())
    return [path for path in files if not any(part.startswith((".", "__")) for part in path.parts)]


def _carry(content: bytes, target: Path, recorded: str | None) -> Path:
    """Write the work to `target`, or beside it if that holds other work."""
    place, numbers = target, count(2)
    while not (_holds(place, content) or _may_replace(place, recorded)):
        place, recorded = target.with_stem(f"{target.stem}-{next(numbers)}"), None
    write_whole(place, content)
    return place


def _may_replace(target: Path, recorded: str | None) -> bool:
    """Whether the place is free, or holds a notebook that the student has not touched."""
    if not os.path.lexists(target):
        return True
    if target.is_symlink() or not target.is_file():
        return False
    present = target.read_bytes()
    return _digest(present) == recorded if recorded else is_as_published(present)


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_json(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}
