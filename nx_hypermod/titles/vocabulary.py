"""Which words can stand in a title, and how a title is spelt."""

import re
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Sequence

from ..convert.attributes.words import words_of

LONGEST_TITLE = 40
_SAMPLED_TEXTS = 200
# They may stand inside a title, but not at its ends: the commonest words of grammar, and then
# answers, units, forms of address and parts of a link.
_SMALL_WORDS = (
    "an and are as at be by for from in into is it its not of on or that the to via with "
    "al con da das de dei del della dem den der des di die do du el en et für het il la las le les "
    "los mit para par per pour sur un una und une van von zu "
    "для из на по от без في من على إلى عن مع का की के में और से को "
    "yes no true false none null nan ml cl kg mg gr cm mm oz lb pk pcs dr mr mrs ms prof "
    "http https www com org html"
)
_FUNCTION_WORDS = frozenset(_SMALL_WORDS.split())
_NEGATIONS = "no", "not", "без"
_CAPITALS = re.compile(r"\b[^\W\d]+(?:['\u2019][^\W\d]+)?\b")  # a word, and not a code
_WORDS_OF_A_PERSON = 3


def is_telling(word: str) -> bool:
    """Whether it could be a title: it is no number, code, initial or word such as "of"."""
    if word.isascii():
        return len(word) > 1 and word.isalpha() and word not in _FUNCTION_WORDS
    letters = [c for c in word if unicodedata.category(c)[0] in "LM"]
    is_whole = len(word) > 1 or unicodedata.east_asian_width(word) == "W"
    return is_whole and len(letters) == len(word) and word not in _FUNCTION_WORDS


def may_begin(word: str) -> bool:
    """Whether it may be a title's first. "Salt" would be no title for "No salt"."""
    return is_telling(word.lower()) or word.lower() in _NEGATIONS


def may_end(word: str) -> bool:
    """Whether it may be a title's last, as in "Vitamin C"."""
    return is_telling(word.lower()) or re.fullmatch("[B-Z]", word) is not None


def speaks_alone(value: str) -> bool:
    """Whether a category needs no attribute's name before it, as "yes", "n" and "3" do."""
    return sum(map(str.isalpha, value)) > 1 and value.lower() not in _FUNCTION_WORDS


def sample_of(items: Sequence[object]) -> list[str]:
    """Some from all through it, as text, by which to judge the rest."""
    return list(map(str, items[:: len(items) // _SAMPLED_TEXTS + 1]))


def are_only_ids(names: Sequence[object]) -> bool:
    """Whether most are as "17", "85123A" or "user 17", with no word but one that most have."""
    sample = [set(filter(is_telling, words_of(text))) for text in sample_of(names)]
    counts = Counter(word for words in sample for word in words)
    usual = {word for word, count in counts.items() if count > max(len(sample) / 2, 1)}
    return sum(not words <= usual for words in sample) <= len(sample) / 2


def may_be_of_people(names: Sequence[object]) -> bool:
    """Whether nearly all are as short as a person's name. Initials do not count."""
    counts = [sum(map(is_telling, words_of(text))) for text in sample_of(names) if text]
    return sum(count <= _WORDS_OF_A_PERSON for count in counts) > 0.9 * len(counts)


def are_in_capitals(texts: Sequence[object]) -> bool:
    """Whether most are phrases in capitals. Codes such as "JFK" are not."""
    sample = [text for text in sample_of(texts) if text]
    return sum(text.isupper() and " " in text.strip() for text in sample) > len(sample) / 2


def spelt(text: str, is_in_capitals: bool = False) -> str:
    """On one line, and cut between words if it is long."""
    text = " ".join("".join(c if c.isprintable() else _spacing(c) for c in text).split())
    if is_in_capitals and text.isupper():
        text = _CAPITALS.sub(lambda word: word[0].capitalize(), text)
    if len(text) <= LONGEST_TITLE:
        return text
    return textwrap.wrap(text, LONGEST_TITLE - 1)[0].rstrip(",;:") + "…"


def likeness_of(title: str) -> tuple[str, ...]:
    """What is equal for titles that differ only in case, stops, word order or a plural s."""
    words = (word.removesuffix("s") for word in words_of(title))
    return tuple(sorted(words)) or (title,)


def _spacing(unprintable: str) -> str:
    """Persian words and emoji need their joiners."""
    return unprintable if unprintable in "\u200c\u200d" else " "
