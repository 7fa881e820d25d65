"""From text to TOML data. Typing that has only one meaning is mended; the rest is explained."""

import json
import re
import tomllib
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from ...errors import InputError
from ...i18n import N_, _
from ...limits import MAX_NESTING
from ..model.names import DECIMAL_COMMA, excerpt

Address = tuple[str | int, ...]

MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"))
_BACKSLASH = N_("A backslash cannot stand here. Remove it, or put the text in single quotes.")

_TOKEN = re.compile(
    r"""
      (?P<comment> \#.* | ```.* | [\ufeff\u200b-\u200f\u2060\u00ad] )
    | (?P<string> "{3}(?:\\[\s\S]|[^\\])*?"{3,5} | '{3}[\s\S]*?'{3,5}
        | "(?:\\.|[^"\\\n])*+" | '[^'\n]*+' )
    | (?P<typographic> «(?:[^«»\n]|«[^«»\n]*+»)*+» | ["“”„][^"“”„\n]*+["“”]
        | ['‘’‚][^'‘’\n]*+['‘’] )
    | (?P<unclosed> ["“”„«»'‘’‚] )
    | (?P<word> [\w\u0300-\u036f\u2212\u2010-\u2014+-]++ (?:['’′]++(?=[ ]*=))? )
    | (?P<space> [^\S\n]+ )
    | (?P<sign> [\s\S] )
    """,
    re.VERBOSE,
)
_CLOSING = {"[": "]", "{": "}"}

# What a statement that TOML refuses looks like once its strings are emptied, and the cure.
_CURES = (
    (r"\\", _BACKSLASH),
    (r"=[^\[]*\d,\d|\d,0\d|\d,\d+ ?;", DECIMAL_COMMA),
    (r";", N_("Separate values with commas, not semicolons.")),
    (r"^\[", N_("Write a heading alone on its line and without spaces, as in [links.crank].")),
    (r'""\w|"{4}', N_("For quotes inside a text, use «these» or 'these'.")),
    (r",$", N_("Remove the comma at the end of the line.")),
    (r"^[^=]*$", N_("Write a line as key = value, or begin it with # to make it a comment.")),
    (r"= ?($|[,}])", N_("A value is missing after the = sign.")),
    (r"= ?\([^()]*,", N_("Put coordinates in square brackets, as in [130, 0].")),
    (
        r"[\w\")] ?[*/^(]|[\w\")] ?[-+] ?[\w\"(]",
        N_('Formulas go in quotes, whole, as in "2 * AB".'),
    ),
    (r"\d ?([^\W\d]+|°|\"\") ?($|[,\]}])", N_("Write the number without its unit.")),
    (r"[^\d\w\"]\.\d|\d\.(\D|$)", N_("Write digits on both sides of the decimal point: 0.5.")),
    (r"[=\[,] ?-?0\d", N_("Write the number without zeros in front.")),
    (r"[=\[,] ?-?[^\W\d][\w ]*($|[,\]}])", N_('Put names and text in quotes, as in "crank".')),
    (r"[\d\]\"] [-\w\[\"]", N_("Put commas between values, and no spaces inside a number.")),
)
_GENERAL_CURE = N_("Check its commas, brackets and quotes against: points = { A = [0, 0] }")


class Statement(NamedTuple):
    """A heading or a `key = value`, as strict TOML, and the line on which it starts."""

    line: int
    text: str


class Source:
    """A file's data, which can tell the line that any value came from."""

    def __init__(self, text: str) -> None:
        self._lines = text.split("\n")
        self._statements = list(self._split(text))
        try:
            self.data = self._parse(len(self._statements))
        except ValueError:
            raise self._syntax_error() from None

    def line_of(self, address: Address) -> int:
        """Found by reading ever shorter beginnings of the file, as tomllib keeps no positions."""

        def is_defined(index: int) -> bool:
            value = self._parse(index + 1)
            try:
                for key in address:
                    value = value[key]
            except LookupError:
                return False
            return True

        return self._statements[
            bisect_left(range(len(self._statements)), True, key=is_defined)
        ].line

    def _parse(self, count: int) -> Any:
        return tomllib.loads("\n".join(statement.text for statement in self._statements[:count]))

    def _split(self, text: str) -> Iterator[Statement]:
        line = start = 1
        dots = 0
        tokens: list[str] = []
        brackets: list[str] = []
        for match in _TOKEN.finditer(text + "\n"):
            token = _mended(match)
            if match.lastgroup == "unclosed":
                raise self._error(line, _('A quote is not closed. Write text as "text".'))
            if token == "\\":  # at once: past it, each escaped quote would rescan the whole line
                raise self._error(line, _(_BACKSLASH))
            if token == "\n" and not brackets:
                if tokens:
                    yield Statement(start, _joined(tokens))
                tokens = []
            elif token.strip():
                start = start if tokens else line
                tokens.append(token)
            elif token and tokens and tokens[-1] not in (" ", "-"):
                tokens.append(" ")
            if token in _CLOSING:
                brackets.append(_CLOSING[token])
            elif token in ("]", "}") and brackets and brackets.pop() != token:
                raise self._unpaired(start)
            dots = 0 if token in ("=", ",", "\n") else dots + (token == ".")
            if max(dots, len(brackets)) > MAX_NESTING:
                raise self._error(start, _("There are too many brackets or dots in a row."))
            line += match.group().count("\n")
        if brackets:
            raise self._unpaired(start)

    def _unpaired(self, line: int) -> InputError:
        return self._error(line, _("A bracket is not closed. Each [ needs a ], and each { a }."))

    def _syntax_error(self) -> InputError:
        def is_refused(index: int) -> bool:
            return bool(_refusal("\n".join(each.text for each in self._statements[: index + 1])))

        index = bisect_left(range(len(self._statements)), True, key=is_refused)
        line, text = self._statements[index]
        refusal = _refusal(text)
        if not refusal or refusal.startswith(("Duplicate", "Cannot")):
            return self._error(
                line, _("A name or a key is given twice. Rename or remove one of the two.")
            )
        if "in a string" not in refusal:
            text = _TOKEN.sub(lambda match: '""' if match["string"] else match.group(), text)
        cures = (cure for pattern, cure in _CURES if re.search(pattern, text[:2000]))
        return self._error(line, _(next(cures, _GENERAL_CURE)))

    def _error(self, line: int, cure: str) -> InputError:
        message = _("Line {line} cannot be read: {text}\n{cure}")
        return InputError(message.format(line=line, text=excerpt(self._lines[line - 1]), cure=cure))


def _refusal(text: str) -> str:
    try:
        tomllib.loads(text)
    except ValueError as error:
        return str(error)
    return ""


def _mended(match: re.Match[str]) -> str:
    token = match.group()
    if match.lastgroup == "comment":
        return ""
    if match.lastgroup == "typographic":
        return json.dumps(token[1:-1], ensure_ascii=False)
    if match.lastgroup == "word":
        token = token.translate(MINUS_SIGNS)
        # TOML wants quotes round B' or a Cyrillic name; "130мм" is a number with a unit.
        is_name = ("'" in token or not token.isascii()) and not token.lstrip("+-")[:1].isdigit()
        return f'"{token}"' if is_name else token
    return token


def _joined(tokens: list[str]) -> str:
    """One line of TOML: a heading's section in lower case, and no comma before a closing brace."""
    solid = [index for index, token in enumerate(tokens) if token != " "]
    if tokens[0] == "[":
        section = next(index for index in solid if tokens[index] != "[")
        tokens[section] = tokens[section].lower()
    for before, after in pairwise(solid):
        if (tokens[before], tokens[after]) == (",", "}"):
            tokens[before] = ""
    return "".join(tokens).strip()
