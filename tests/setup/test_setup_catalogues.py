"""Every message is translated, in one way, with the same fields."""

import re
from string import Formatter

import pytest

from mechkit.i18n import LOCALE_FOLDER, languages
from tools import catalogue

TRANSLATED = languages()[1:]


def fields(text):
    try:
        found = {part[1:] for part in Formatter().parse(text) if part[1] is not None}
    except ValueError:  # LaTeX, in a message that is never formatted
        return None
    # LaTeX's braces, as in \text{mm}, are translated; they are fields only outside formulas.
    formulas = "".join(re.findall(r"\$.*?\$", text, flags=re.DOTALL))
    return {field for field in found if " " not in field[0] and "{" + field[0] not in formulas}


@pytest.mark.parametrize("area", catalogue.areas())
@pytest.mark.parametrize("language", TRANSLATED)
def test_every_message_is_translated_with_its_fields(language, area):
    messages = {message.id for message in catalogue.extract(catalogue.areas()[area]) if message.id}
    translations = catalogue.read(LOCALE_FOLDER / language / f"{area}.po")
    assert messages == set(translations), f"run: python tools/catalogue.py {language} {area}"
    for english, local in translations.items():
        assert fields(english) == fields(local), english
        if language == "ru" and re.search(r"[a-z]{3} [a-z]{3}", english):
            assert re.search("[а-яё]", local), english


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_message_has_one_translation(language):
    first = {}
    for path in sorted((LOCALE_FOLDER / language).glob("*.po")):
        assert path.stem in catalogue.areas()
        for english, local in catalogue.read(path).items():
            assert first.setdefault(english, local) == local, (path.name, english)


def test_a_new_language_starts_empty_and_an_update_keeps_translations(tmp_path, monkeypatch):
    package = tmp_path / "mechkit"
    package.mkdir()
    (package / "parts.py").write_text('_("Crank")\nN_("Rocker")\n', encoding="utf-8")
    monkeypatch.setattr(catalogue, "PACKAGE", package)
    assert len(catalogue.update("uk", "parts", {})) == 2
    catalogue.update("uk", "parts", {"Crank": "Кривошип", "Gone": "Немає"})
    assert catalogue.read(package / "locale" / "uk" / "parts.po") == {"Crank": "Кривошип"}
