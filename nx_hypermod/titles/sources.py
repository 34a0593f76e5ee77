"""What titles can be made of: names, and attributes."""

from collections.abc import Hashable, Sequence
from typing import Any

from ..convert.attributes.encoding import token_attribute
from ..convert.attributes.words import words_of
from ..core.incidence import Attrs
from ..models.attributes.attribute import Attribute
from ..models.attributes.tokens import Tokens
from .phrases import Source
from .vocabulary import (
    LONGEST_TITLE,
    are_in_capitals,
    is_telling,
    may_be_of_people,
    sample_of,
    speaks_alone,
)

# Of an attribute that the search did not use, so much is read: its opening says most.
_READ_CHARACTERS, _READ_ATTRIBUTES = 120, 4
# People of one country share surnames beyond chance, and that is no theme. So a word of a short
# name must have this share of the members.
_FAMILY = 1 / 3


def sources_of_texts(texts: Sequence[object]) -> list[Source]:
    """One, or none if no two share a word."""
    own = list(map(str, texts))
    return sources_of_attribute(token_attribute("", "text", map(words_of, own))._replace(texts=own))


def sources_of_column(name: Hashable, texts: Sequence[str]) -> list[Source]:
    """One or none. Where a few short texts recur, each is a category, and is taken whole."""
    sample = [text for text in sample_of(texts) if text]
    if tell_apart(sample) or max(map(len, sample), default=0) > LONGEST_TITLE:
        return sources_of_texts(texts)
    cells = ([text] * bool(text) for text in texts)
    return sources_of_attribute(token_attribute(name, "category", cells))


def tell_apart(texts: Sequence[str]) -> bool:
    """Whether most differ, as names do."""
    return len(set(sample := sample_of(texts))) > len(sample) / 2


def sources_of_attribute(attribute: Attribute) -> list[Source]:
    """One, or none if it has no terms, as a number has not."""
    if not isinstance(attribute.column, Tokens) or not attribute.values:
        return []
    rows, texts = attribute.column.rows, attribute.texts
    if attribute.kind == "text":
        words = [word if is_telling(word) else None for word in attribute.values]
        least = _FAMILY if texts and may_be_of_people(texts) else 0.0
        return [Source(rows, words, texts, are_in_capitals(texts or ()), least)]
    return [Source(rows, [_in_words(attribute, value) for value in attribute.values])]


def _in_words(attribute: Attribute, value: Any) -> str | None:
    """A category such as "yes" or 3 means nothing without its attribute's name."""
    if isinstance(value, str) and (speaks_alone(value) or is_telling(value.lower())):
        return value
    is_named = attribute.kind == "category" and isinstance(attribute.name, str)
    return f"{attribute.name}: {value}" if is_named else None


def own_texts(
    rows: dict[int, Attrs], count: int, known: Sequence[Hashable]
) -> dict[Hashable, list[str]]:
    """The attributes that hold words, but for the ``known`` ones, each with a text for all."""
    sample = list(rows.values())[:: len(rows) // 100 + 1]
    keys = dict.fromkeys(key for row in sample for key, x in row.items() if isinstance(x, str))
    found = {}
    for key in (key for key in keys if key not in known):
        cells = (rows.get(place, {}).get(key) for place in range(count))
        texts = [_opening(cell) if isinstance(cell, str) else "" for cell in cells]
        if _hold_words([text for text in texts if text]):
            found[key] = texts
        if len(found) == _READ_ATTRIBUTES:
            break
    return found


def _opening(text: str) -> str:
    if len(text) <= _READ_CHARACTERS:
        return text
    return text[:_READ_CHARACTERS].rpartition(" ")[0] or text[:_READ_CHARACTERS]


def _hold_words(texts: list[str]) -> bool:
    """Dates, codes, colours and addresses on the web do not."""
    sample = sample_of(texts)
    worded = (x for x in sample if "://" not in x and x[0] != "#")
    return sum(any(map(is_telling, words_of(x))) for x in worded) > len(sample) / 2
