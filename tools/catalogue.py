"""Bring a language's catalogues up to date with the messages in the source.

    python tools/catalogue.py LANGUAGE [AREA ...]

An area is a chapter's package (grashof_zones), a part of linkage, view or cli (linkage_forces),
another subpackage or module of mechkit (report), or the installer (start.py).
Each has one file, mechkit/locale/LANGUAGE/AREA.po.
Translations are kept, and shared between the areas.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parents[1] / "mechkit"
HEADER = """\
msgid ""
msgstr ""
"Language: {language}\\n"
"Content-Type: text/plain; charset=utf-8\\n"

"""


def areas() -> dict[str, list[Path]]:
    """The source files of each area."""
    found = defaultdict(list, installer=[PACKAGE.with_name("start.py")])
    for path in sorted(PACKAGE.rglob("*.py")):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        if parts[0] == "chapters" and len(parts) > 2:
            area = parts[1]
        elif parts[0] in ("linkage", "view", "cli"):
            area = "_".join(parts[:2]).removesuffix("___init__")
        else:
            area = parts[0]
        found[area].append(path)
    return found


def extract(paths: Iterable[Path]) -> Catalog:
    catalog = Catalog()
    for path in paths:
        for _line, text, *_rest in extract_from_file("python", path, {"_": None, "N_": None}):
            place = path.relative_to(PACKAGE.parent).as_posix().removeprefix("mechkit/")
            catalog.add(text, locations=[(place, 0)])
    return catalog


def read(path: Path) -> dict[str, str]:
    """The finished translations of one file."""
    if not path.exists():
        return {}
    with path.open("rb") as file:
        return {
            str(m.id): str(m.string) for m in read_po(file) if m.id and m.string and not m.fuzzy
        }


def update(language: str, area: str, known: dict[str, str]) -> Catalog:
    """Rewrite the area's file with today's messages, translated where `known` has them."""
    path = PACKAGE / "locale" / language / f"{area}.po"
    catalog = extract(areas()[area])
    if not catalog:
        path.unlink(missing_ok=True)
        return catalog
    for message in catalog:
        message.string = known.get(str(message.id), "")
        message.flags.clear()
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(HEADER.format(language=language).encode())
        write_po(file, catalog, width=100, omit_header=True, include_lineno=False)
    return catalog


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("language", help="a code such as ru, uk or ky")
    parser.add_argument("areas", nargs="*", metavar="area", help="default: all")
    arguments = parser.parse_args()
    try:
        Locale.parse(arguments.language)
    except (ValueError, UnknownLocaleError):
        parser.error(f"{arguments.language!r} is not a language code")
    if unknown := set(arguments.areas) - set(areas()):
        parser.error(f"no area {min(unknown)!r}; choose from {', '.join(areas())}")

    files = sorted((PACKAGE / "locale" / arguments.language).glob("*.po"))
    own = {path.stem: read(path) for path in files}
    shared = {text: string for table in own.values() for text, string in table.items()}
    for area in arguments.areas or areas():
        if catalog := update(arguments.language, area, shared | own.get(area, {})):
            missing = sum(not message.string for message in catalog if message.id)
            print(f"{area}.po: {len(catalog)} messages, {missing} to translate")


if __name__ == "__main__":
    main()
