"""A task: its variants, and the verdict on an answer."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from numbers import Real
from types import SimpleNamespace
from typing import Any, Literal

from ..errors import InputError, MechkitError
from ..i18n import _
from ..tables import format_number
from .answers import Form
from .draw import Draw

VARIANTS = range(1, 1000)

# These three decide which data a variant gets, so they must never change.
_DRAWS = 5000
_CANDIDATES = 100
_NEIGHBOUR_SLACK = 2.0371  # tolerances; not round, so that round data never fall on the border

Data = SimpleNamespace


@dataclass(frozen=True)
class Slip:
    """A usual mistake: `solve` makes it (or returns None where it cannot), `message` names it."""

    message: str
    solve: Callable[[Data], Any]


@dataclass(frozen=True)
class Design:
    """An answer that is analysed, not compared, so that any valid design passes.

    `judge(data, design)` returns None, or a sentence on what is not met; a MechkitError from it
    counts as such a sentence. `form` is a form of answer, or a class such as Mechanism.
    """

    form: Form | type
    judge: Callable[[Data, Any], str | None]


@dataclass(frozen=True)
class Verdict:
    """The `state` of an answer, a `message` on what is wrong, and the answer `given`, as text."""

    state: Literal["right", "wrong", "unreadable", "unanswered"]
    message: str = ""
    given: str = ""


@dataclass(frozen=True, eq=False)
class Task:
    """An exercise with 999 variants.

    `id` is "chapter.name"; it alone seeds the variants. `statement` is Markdown with a {field} for
    each datum. `data` returns numbers, words and tuples of them, or None to draw again. `solve`
    returns the right answer, or one valid design. `picture` returns something to show below the
    statement.

    The lecturer's key calls a datum by the symbol before it in the statement, as in "$b$ = {b}".
    For the others, `data_names` gives a name, or a whole phrase such as "δ = 1/{N}"; an empty name
    leaves the datum out. `added` marks a task that a chapter gained after it was handed out: it
    is not held against a notebook that has no cells for it.
    """

    id: str
    title: str
    statement: str
    data: Callable[[Draw], Mapping[str, Any] | None]
    solve: Callable[[Data], Any]
    answer: Form | Design
    slips: tuple[Slip, ...] = ()
    hints: tuple[str, ...] = ()
    picture: Callable[[Data], object] | None = None
    data_names: Mapping[str, str] = field(default_factory=dict)
    added: bool = False
    _known: dict[int, tuple[Mapping[str, Any], Any]] = field(
        default_factory=dict, init=False, repr=False
    )

    @property
    def name(self) -> str:
        """What a notebook calls the task: its `id` without the chapter."""
        return self.id.rpartition(".")[2]

    @property
    def form(self) -> Form | None:
        """The form of the answer, or None if a design is an object such as a mechanism."""
        form = self.answer.form if isinstance(self.answer, Design) else self.answer
        return form if isinstance(form, Form) else None

    def given(self, variant: int) -> Data:
        """The variant's data, as attributes."""
        return Data(**self._variant(variant)[0])

    def solution(self, variant: int) -> Any:
        """The variant's right answer, or one valid design, in the statement's units."""
        return self._variant(variant)[1]

    def text(self, variant: int) -> str:
        """The statement with the variant's data, in the current language."""
        data = self._variant(variant)[0]
        return _(self.statement).format(**{key: show_datum(data[key]) for key in data})

    def show(self, value: Any) -> str:
        """An answer as text, with its units."""
        return self.form.show(value) if self.form else str(getattr(value, "name", "") or value)

    def expected(self) -> str:
        """A sentence on how to write the answer, and how closely it must agree."""
        is_design = isinstance(self.answer, Design)
        sentences = [_("Any design that meets the conditions passes.")] if is_design else []
        if self.form:
            form = self.form.describe(tolerance=not is_design)
            sentences.insert(0, _("Answer: {form}.").format(form=form))
        return " ".join(sentences)

    def check(self, variant: int, typed: Any) -> Verdict:
        """Judge what a student typed. No answer, however malformed, raises an error."""
        data, right = self.given(variant), self.solution(variant)
        if is_blank(typed):
            return Verdict("unanswered")
        try:
            value = self._read(typed)
        except InputError as error:
            return Verdict("unreadable", str(error), str(typed))
        if isinstance(self.answer, Design):
            fault = _fault(self.answer, data, value)
            return Verdict("wrong" if fault else "right", fault or "", self.show(value))
        if self.answer.matches(value, right):
            return Verdict("right", "", self.show(value))
        for slip in self.slips:
            slipped = self._slipped(slip, data)
            if slipped is not None and self.answer.matches(value, slipped):
                return Verdict("wrong", _(slip.message), self.show(value))
        return Verdict("wrong", self.answer.slip(value, right) or "", self.show(value))

    def _slipped(self, slip: Slip, data: Data) -> Any:
        try:
            slipped = slip.solve(data)
            return None if slipped is None else self._read(slipped)
        except (MechkitError, ArithmeticError, ValueError):
            return None  # with these data the mistake leads to no answer at all

    def _read(self, typed: Any) -> Any:
        form = self.answer.form if isinstance(self.answer, Design) else self.answer
        if isinstance(form, Form):
            return form.read(typed)
        if not isinstance(typed, form):
            message = _("The answer to this task is an object of type `{kind}`.")
            raise InputError(message.format(kind=form.__name__))
        return typed

    def _variant(self, variant: int) -> tuple[Mapping[str, Any], Any]:
        """Odd variants are drawn freely; even ones until both neighbours' answers fail."""
        variant = read_variant(variant)
        if variant not in self._known:
            others = [] if variant % 2 else [self._variant(variant + side) for side in (-1, 1)]
            fewest = len(others) + 1
            for _count, candidate in zip(range(_CANDIDATES), self._candidates(variant)):
                clashes = sum(self._clash(candidate, other) for other in others)
                if clashes < fewest:
                    fewest, self._known[variant] = clashes, candidate
                if not clashes:
                    break
            if variant not in self._known:
                raise ValueError(f"The data function of {self.id} rejects every draw.")
        return self._known[variant]

    def _candidates(self, variant: int) -> Iterator[tuple[Mapping[str, Any], Any]]:
        draw = Draw(f"{self.id}/{variant}")
        for _count in range(_DRAWS):
            if (data := self.data(draw)) is not None:
                yield data, self._read(self.solve(Data(**data)))

    def _clash(self, *pair: tuple[Mapping[str, Any], Any]) -> bool:
        """Whether either variant's answer would do for the other."""
        return any(
            not _fault(self.answer, Data(**data), copied)
            if isinstance(self.answer, Design)
            else self.answer.matches(copied, right, _NEIGHBOUR_SLACK)
            for (data, right), (_data, copied) in (pair, pair[::-1])
        )


def read_variant(variant: Any) -> int:
    """The variant's number, from a number or its text."""
    text = str(variant).strip().removesuffix(".0")
    if not (text.isdecimal() and len(text) < 9 and int(text) in VARIANTS):
        message = _("The variant must be a whole number from 1 to 999, not {variant!r}.")
        raise InputError(message.format(variant=variant))
    return int(text)


def show_datum(value: Any) -> str:
    """A number, word or tuple of a statement, in the reader's convention."""
    if isinstance(value, Real):
        return format_number(float(value)).replace("-", "−")
    if isinstance(value, tuple | list):
        return ("; " if "," in format_number(0.5) else ", ").join(map(show_datum, value))
    return _(str(value))


def _fault(design: Design, data: Data, value: Any) -> str | None:
    try:
        return design.judge(data, value)
    except MechkitError as error:
        return str(error).replace("<", "&lt;")  # it may quote the student's own names


def is_blank(typed: Any) -> bool:
    """Whether the answer, or a place in it, has not been filled in."""
    if isinstance(typed, list | tuple):
        return any(item is None or item is ... for item in typed)
    return typed is None or typed is ... or (isinstance(typed, str) and not typed.strip())
