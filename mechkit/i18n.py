"""The reader's language. Messages are written in English and looked up in gettext catalogues."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from .errors import InputError

LOCALE_FOLDER = Path(__file__).with_name("locale")

_language = "en"
# Set only inside `speaking`, and only for the thread that entered it.
_spoken: ContextVar[str] = ContextVar("language")


def languages() -> list[str]:
    """English, and every language that has a folder of catalogues."""
    return ["en", *sorted({path.parent.name for path in LOCALE_FOLDER.glob("*/*.po")})]


def language() -> str:
    """The code of the current language, such as "en"."""
    return _spoken.get(_language)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Use a language inside a `with` block. Other threads keep theirs.

    JupyterLab answers widgets on a thread of their own, while a cell may be running.
    """
    token = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(token)


def set_language(code: str) -> None:
    """Show all later labels, tasks and messages in this language, such as "en" or "ru".

    An explorer that is already shown keeps its language until its cell is run again.
    """
    global _language
    wanted = str(code).strip().lower()
    if wanted != _language and wanted not in languages():
        raise InputError(
            _("There is no language {code!r}. Choose one of: {known}.").format(
                code=code, known=", ".join(languages())
            )
        )
    _language = wanted


@cache
def catalogue(code: str) -> dict[str, str]:
    """All translations of a language. The .po files are read directly, so nothing is compiled."""
    if code == "en":
        return {}
    from babel.messages.pofile import read_po

    translations = {}
    for path in sorted((LOCALE_FOLDER / code).glob("*.po")):
        with path.open("rb") as file:
            for message in read_po(file):
                if message.id and message.string and not message.fuzzy:
                    translations[str(message.id)] = str(message.string)
    return translations


def _(message: str) -> str:
    """The message in the current language."""
    return catalogue(language()).get(message, message)


def N_(message: str) -> str:
    """Mark a message for the catalogue where it is defined; `_` translates it when it is shown."""
    return message
