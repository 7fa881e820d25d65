"""The marks against each other and against the roster: who is who, and who is missing."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from ..chapters import Chapter
from ..exercise.sheet import SHIPPED_VARIANT
from ..i18n import _
from .marks import Mark
from .names import likeness, name_words
from .roster import Student

_NAMES_SHOWN = 3  # of those who share a variant


def compare(marks: Sequence[Mark], roster: Sequence[Student] = ()) -> list[Mark]:
    """Add remarks to the marks, and return a row for each hand-in that is missing."""
    owners = [_identify(mark, roster) if roster else None for mark in marks]
    _flag_repeats(marks, owners)
    return _missing(marks, owners, roster)


def _identify(mark: Mark, roster: Sequence[Student]) -> Student | None:
    """A course system names the folder, so that outweighs the signature inside the notebook."""
    parts = mark.file.split("/")
    parts[-1] = parts[-1].rpartition(".")[0] or parts[-1]
    by_path = next(filter(None, (_fitting(part, roster) for part in parts)), [])
    by_signature = _fitting(mark.student, roster)
    fitting = [each for each in by_path if each in by_signature] or by_path or by_signature
    is_anonymous = not fitting and not mark.student and mark.variant not in (None, SHIPPED_VARIANT)
    if len(fitting) > 1 or is_anonymous:
        fitting = [each for each in fitting or roster if each.variant == mark.variant]
        if len(fitting) == 1:
            mark.remarks.append(_("The student was found by the variant."))
    if len(fitting) != 1:
        mark.remarks.append(_("Not found on the roster."))
        return None
    (student,) = fitting
    if by_signature and student not in by_signature:
        mark.remarks.append(_("Signed by another student: {name}.").format(name=mark.student))
    mark.student = student.name
    if mark.variant and student.variant and mark.variant != student.variant:
        message = _("Wrong variant: the roster gives {variant}.")
        mark.remarks.append(message.format(variant=student.variant))
    return student


def _fitting(text: str, roster: Sequence[Student]) -> list[Student]:
    scores = [likeness(text, student.name) for student in roster]
    best = max(scores)
    return [student for student, score in zip(roster, scores) if score and score == best]


def _flag_repeats(marks: Sequence[Mark], owners: Sequence[Student | None]) -> None:
    by_variant: dict[Hashable, list[tuple[Mark, Hashable]]] = defaultdict(list)
    for mark, owner in zip(marks, owners):
        # A notebook that was never touched is in variant 1 by nobody's choice.
        if mark.has_answers or mark.variant not in (None, SHIPPED_VARIANT):
            signature = frozenset(word for word, _is_capital in name_words(mark.student))
            by_variant[mark.chapter, mark.variant].append((mark, owner or signature or mark.file))
    for sharing in by_variant.values():
        for mark, person in sharing:
            others = [other.student or other.file for other, who in sharing if who != person]
            if others:
                names = ", ".join(others[:_NAMES_SHOWN]) + ", …" * (len(others) > _NAMES_SHOWN)
                mark.remarks.append(_("Variant used twice: also by {names}.").format(names=names))
            if sum(who == person for _other, who in sharing) > 1:
                mark.remarks.append(_("Handed in more than once."))


def _missing(
    marks: Sequence[Mark], owners: Sequence[Student | None], roster: Sequence[Student]
) -> list[Mark]:
    """A chapter counts as set when at least half of those who handed in anything have it."""
    handed = {(owner, mark.chapter) for mark, owner in zip(marks, owners) if owner}
    present = {owner for owner, _chapter in handed}
    counts = Counter(chapter for _owner, chapter in handed if chapter)
    chapters = [chapter for chapter, count in counts.items() if 2 * count >= len(present)]
    expected: list[Chapter | None] = [*sorted(chapters, key=lambda chapter: chapter.number)]
    return [
        Mark("", student.name, chapter, student.variant, remarks=[_("Missing: nothing handed in.")])
        for student in roster
        for chapter in expected or [None]
        # A file that could not be read has a row of its own, and may be any chapter.
        if not {(student, chapter), (student, None)} & handed
        and (chapter or student not in present)
    ]
