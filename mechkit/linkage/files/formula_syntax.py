"""From the text of a formula, such as "H / 2", to its tree. The text is parsed, never run."""

import math
import re
from collections.abc import Collection

from ...errors import InputError
from ...i18n import N_, _
from ...limits import MAX_FORMULA_LENGTH, MAX_NESTING
from ..model.formulas import FUNCTIONS, Formula, Tree
from ..model.names import DECIMAL_COMMA, excerpt, shown, suggestion, tidy
from .syntax import MINUS_SIGNS

UNKNOWN_DIMENSION = N_('There is no dimension "{name}" under [dimensions].')

_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WORD = re.compile(r"[^\W\d][\w'’′]*")
_SIGNS = {"**": "^", "×": "*", "·": "*", "⋅": "*", "÷": "/"} | {sign: sign for sign in "+-*/^()"}
_OTHER_SPELLINGS = {
    "tg": "tan",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "arctg": "atan",
}
_INCOMPLETE = N_('Check its signs and brackets against: "(AB + BC) / 2".')


class FormulaReader:
    """Reads formulas over the dimensions with these names."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = names
        # A name such as "A-B" is looked for whole, before its signs are taken as arithmetic.
        odd = [name for name in names if not (_WORD.fullmatch(name) or _NUMBER.fullmatch(name))]
        longest_first = "|".join(map(re.escape, sorted(odd, key=len, reverse=True)))
        self._odd_name = re.compile(rf"({longest_first})(?!\w)") if odd else None
        self._in_any_case: dict[str, list[str]] = {}
        for name in names:
            self._in_any_case.setdefault(name.casefold(), []).append(name)
        self._text = self._rest = ""
        self._depth = 0

    def read(self, written: str) -> Formula:
        """The formula, or an `InputError` that says what is wrong with it."""
        if len(written) > MAX_FORMULA_LENGTH:
            message = _("A formula may have {limit} characters. Give its parts names of their own.")
            raise InputError(message.format(limit=MAX_FORMULA_LENGTH))
        text = self._text = self._rest = tidy(written)
        if name := self._named(text):
            return Formula(name, text)
        if text[:1].translate(MINUS_SIGNS) == "-" and (name := self._named(text[1:].strip())):
            return Formula(("negative", name), text)
        self._depth = 0
        tree = self._sum()
        if self._rest:
            raise self._unexpected()
        return Formula(tree, text)

    def _named(self, text: str) -> str | None:
        """The dimension of this name, or the only one that differs from it in letter case."""
        if text in self._names:
            return text
        matches = self._in_any_case.get(text.casefold(), [])
        return matches[0] if len(matches) == 1 else None

    def _sum(self) -> Tree:
        tree = self._product()
        while sign := self._take_sign("+", "-"):
            tree = (sign, tree, self._product())
        return tree

    def _product(self) -> Tree:
        tree = self._signed()
        while sign := self._take_sign("*", "/"):
            tree = (sign, tree, self._signed())
        return tree

    def _signed(self) -> Tree:
        """As in mathematics, -a^2 is -(a^2), and a^b^c is a^(b^c)."""
        if sign := self._take_sign("+", "-"):
            return ("negative", self._signed()) if sign == "-" else self._signed()
        base = self._operand()
        return ("^", base, self._signed()) if self._take_sign("^") else base

    def _operand(self) -> Tree:
        if self._odd_name and (name := self._odd_name.match(self._rest)):
            return self._take(name[0])
        if number := _NUMBER.match(self._rest):
            return float(self._take(number[0]))
        if word := _WORD.match(self._rest):
            return self._word(self._take(word[0]))
        if self._take_sign("("):
            return self._bracketed()
        raise self._unexpected()

    def _word(self, word: str) -> Tree:
        function = _OTHER_SPELLINGS.get(word.lower(), word.lower())
        if function in FUNCTIONS and self._take_sign("("):
            return (function, self._bracketed())
        if word in self._names:
            return word
        if word in ("pi", "π"):
            return math.pi
        if name := self._named(word):
            return name
        if function == "pi":
            return math.pi
        if function in FUNCTIONS:
            raise self._error(_("Put brackets after a function, as in sin(30)."))
        if self._rest.startswith("("):
            message = _('There is no function "{name}". Choose from: {known}.')
            raise InputError(message.format(name=excerpt(word), known=", ".join(FUNCTIONS)))
        unknown = _(UNKNOWN_DIMENSION).format(name=excerpt(word))
        raise InputError(f"{unknown} {suggestion(word, self._names)}")

    def _bracketed(self) -> Tree:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._error(_("There are too many brackets or dots in a row."))
        tree = self._sum()
        if not self._take_sign(")"):
            raise self._unexpected()
        self._depth -= 1
        return tree

    def _take(self, token: str) -> str:
        self._rest = self._rest[len(token) :].lstrip()
        return token

    def _take_sign(self, *wanted: str) -> str | None:
        written = "**" if self._rest.startswith("**") else self._rest[:1]
        sign = _SIGNS.get(written.translate(MINUS_SIGNS))
        if sign not in wanted:
            return None
        self._take(written)
        return sign

    def _unexpected(self) -> InputError:
        word = _WORD.match(self._rest)
        if re.match(r",\d", self._rest):
            return self._error(_(DECIMAL_COMMA))
        if self._rest.startswith("(") or (word and self._is_known(word[0])):
            return self._error(_('Write * for every product, as in "2 * AB".'))
        if word or self._rest.startswith("°"):
            return self._error(_("Write the number without its unit."))
        return self._error(_(_INCOMPLETE))

    def _is_known(self, word: str) -> bool:
        return bool(self._named(word)) or word.lower() in (*FUNCTIONS, "pi", "π")

    def _error(self, cure: str) -> InputError:
        message = _("The formula {text} cannot be read. {cure}")
        return InputError(message.format(text=shown(self._text), cure=cure))
