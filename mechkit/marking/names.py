"""Whether a signature or a folder's name is that of a student on the list."""

import re
import unicodedata
from functools import lru_cache

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_LATIN = "a b v g d e yo zh z i y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya"
IN_LATIN = dict(zip(_CYRILLIC, _LATIN.split()))

# Spellings of one Russian name differ in these: Yuriy and Iurii, Alexey and Aleksei.
_ALIKE = (("'", ""), ("kh", "h"), ("x", "ks"), ("y", "i"), ("j", "i"), ("ii", "i"))
_NOT_NAMES = {
    "group",
    "gruppa",
    "gr",
    "variant",
    "lab",
    "copi",
    "kopiia",
    "kopia",
    "chapter",
    "glava",
}


def likeness(text: str, name: str) -> int:
    """How well `text` fits the listed `name`: 2 for each shared word, 1 for each initial.

    It is 0 if they share no whole word, or if each has a name or initial that the other lacks.
    Order, letter case and alphabet do not matter, and a group's code is passed over.
    """
    words, listed = list(name_words(text)), [word for word, _is_capital in name_words(name)]
    score = 0
    for entry in list(words):
        if len(entry[0]) > 1 and entry[0] in listed:
            words.remove(entry)
            listed.remove(entry[0])
            score += 2
    if not score:
        return 0
    for entry in list(words):
        if partner := next((other for other in listed if _is_initial(entry[0], other)), None):
            words.remove(entry)
            listed.remove(partner)
            score += 1
    return 0 if listed and any(is_capital for _word, is_capital in words) else score


@lru_cache(maxsize=4096)
def name_words(text: str) -> tuple[tuple[str, bool], ...]:
    """Each word in plain Latin letters, and whether it is capitalised as a name is."""
    text = unicodedata.normalize("NFC", text)
    text = re.sub(r"(?<=[a-zа-яё])(?=[A-ZА-ЯЁ\d])", " ", text)  # IvanovIvan, Ivanov17
    text = re.sub(r"\b[A-ZА-ЯЁ]{1,5}-?\d+", " ", text.replace("_", " "))  # a group's code
    words = ((_plain(word), word[0].isupper()) for word in re.findall(r"[^\W\d]+", text))
    return tuple(entry for entry in words if entry[0] and entry[0] not in _NOT_NAMES)


def _plain(word: str) -> str:
    latin = "".join(IN_LATIN.get(letter, letter) for letter in word.lower().replace("ё", "е"))
    for spelling, common in _ALIKE:
        latin = latin.replace(spelling, common)
    letters = unicodedata.normalize("NFKD", latin)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return plain[:1] if len(word) == 1 else plain  # the initial Ж stays one letter


def _is_initial(one: str, other: str) -> bool:
    return min(len(one), len(other)) == 1 and one[0] == other[0]
