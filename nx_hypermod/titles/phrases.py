"""The words and phrases that the members of each community share beyond chance."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..convert.attributes.words import spans_of_words, words_of
from ..core.splits import count_splits, largest_in_each_row
from ..engine.arrays import Floats, Offsets
from .vocabulary import LONGEST_TITLE, may_begin, may_end, spelt

_CANDIDATES = 8  # for each community, from one source
# Of the members who have a word, so many are read to see what stands beside it. By chance, the
# first few could show a neighbour that only half of them have, so the others confirm one.
_READ_TEXTS = 24, 240
_MOST = 0.6  # of those, for a neighbouring word to join the phrase
_MOST_WORDS = 12  # a script without spaces has one for each character
_CLAUSE_ENDS = re.compile(r"[,;:|()\[\]<>\u3001\u3002]|[.!?] ")


class Members(NamedTuple):
    """Nodes or hyperedges, by community, and in each the leading ones first."""

    places: Offsets
    labels: Offsets

    def starts(self, count: int) -> list[int]:
        """Where each of so many communities begins, and where the last ends."""
        return self.labels.searchsorted(np.arange(count + 1)).tolist()

    def firsts(self, count: int, most: int) -> list[list[int]]:
        """The places of the first few of each of so many communities."""
        places, bounds = self.places.tolist(), pairwise(self.starts(count))
        return [places[start : min(end, start + most)] for start, end in bounds]


class Source(NamedTuple):
    """Names, or an attribute, as terms: words, tags or categories."""

    rows: Any  # a sparse row for each node or hyperedge, with 1 at its terms
    terms: Sequence[str | None]  # None for one that cannot be a title
    texts: Sequence[str] | None = None  # in which the terms are words
    is_in_capitals: bool = False
    least_share: float = 0.0  # of a community's members, for a term to be theirs


class Shared(NamedTuple):
    """A term that the members of one community share."""

    nats: float  # by which it is beyond chance
    source: Source
    term: int
    holders: Offsets  # the places of the members who have it

    def phrase(self) -> str:
        """The term, with any words that usually stand beside it."""
        term, texts = str(self.source.terms[self.term]), self.source.texts
        if texts is None:
            return spelt(term)
        for most in _READ_TEXTS:
            read = self.holders[:: (len(self.holders) - 1) // most + 1].tolist()
            phrase = _phrase_around(term, [texts[x] for x in read])
            if len(read) == len(self.holders) or len(words_of(phrase)) == 1:
                break
        return spelt(phrase, self.source.is_in_capitals)


def shared_terms(source: Source, members: Members, count: int) -> list[list[Shared]]:
    """For each of so many communities, the strongest first."""
    rows = source.rows[members.places]
    by_term = rows.tocsc()  # so each term's holders are in order of community
    entry_terms = np.repeat(np.arange(rows.shape[1]), np.diff(by_term.indptr))
    terms, communities, seen = count_splits(entry_terms, members.labels[by_term.indices])
    holders, ends = members.places[by_term.indices], seen.cumsum()
    sizes = np.bincount(members.labels, np.diff(rows.indptr) > 0)
    is_apt = np.array([term is not None for term in source.terms], np.bool_)[terms]
    is_common = (seen > 1) & (seen >= source.least_share * sizes[communities])
    tried, totals = np.flatnonzero(is_apt & is_common), np.diff(by_term.indptr)
    nats = np.zeros(len(seen))
    nats[tried] = _nats(seen[tried], sizes[communities[tried]], totals[terms[tried]], sizes.sum())
    # The best of so many would reach their log by chance.
    clear = np.flatnonzero(nats > np.log(is_apt.sum() + 1))
    best = clear[largest_in_each_row(communities[clear], terms[clear], nats[clear], _CANDIDATES)]
    found: list[list[Shared]] = [[] for _ in range(count)]
    columns = (x[best].tolist() for x in (communities, nats, terms, ends - seen, ends))
    for community, strength, term, start, end in zip(*columns, strict=True):
        found[community].append(Shared(strength, source, term, holders[start:end]))
    return found


def _nats(seen: Any, sizes: Any, holders: Any, total: float) -> Floats:
    """The log-likelihood ratio of a 2 by 2 table (Dunning 1993), or 0 if the term is rarer inside.

    It is ``sum(o * log(o / e))`` over members and others, with the term and without it.
    """
    from scipy.special import xlogy

    cells = seen, sizes - seen, holders - seen, total - sizes - holders + seen, total
    margins = sizes, total - sizes, holders, total - holders
    nats = sum(xlogy(x, x) for x in cells) - sum(xlogy(x, x) for x in margins)
    return np.where(seen * total > sizes * holders, np.round(nats, 9), 0.0)


def _phrase_around(word: str, texts: list[str]) -> str:
    """The longest run of words round this one that most of the texts have, as they spell it."""
    words = list(map(words_of, texts))
    places = [(i, j) for i, own in enumerate(words) for j, x in enumerate(own) if x == word]
    first = end = 0  # the phrase runs from so many words before the word to so many after it
    while end - first < _MOST_WORDS:
        beside = {
            (i, j, step): words[i][j + step]
            for i, j in places
            for step in (end + 1, first - 1)
            if 0 <= j + step < len(words[i])
        }
        votes = dict.fromkeys((i, step, x) for (i, _, step), x in beside.items())
        counts = Counter((step, x) for _, step, x in votes).most_common(1)
        if not counts or counts[0][1] < _MOST * len(texts):
            break
        step, neighbour = counts[0][0]
        places = [(i, j) for i, j in places if beside.get((i, j, step)) == neighbour]
        first, end = min(first, step), max(end, step)
    i, j = places[0]
    return _cut_out(texts[i], j, range(j + first, j + end + 1)) or word


def _cut_out(given: str, middle: int, run: range) -> str:
    """Some words of a text, without those in another clause, or those that make a poor end."""
    text = unicodedata.normalize("NFKC", given)
    spans = spans_of_words(text)
    if run.stop > len(spans):  # lower case has split a word
        return ""
    first = last = middle
    for i, j in pairwise(range(middle, run.stop)):
        if _are_apart(text, spans[i], spans[j]) or spans[j][1] - spans[first][0] > LONGEST_TITLE:
            break
        last = j if may_end(text[slice(*spans[j])]) else last
    for j, i in pairwise(range(middle, run.start - 1, -1)):
        if _are_apart(text, spans[i], spans[j]) or spans[last][1] - spans[i][0] > LONGEST_TITLE:
            break
        is_joined = text[spans[i][1] : spans[j][0]] == "-"  # as in "T-light"
        first = i if is_joined or may_begin(text[slice(*spans[i])]) else first
    return _as_given(given, text, spans[first][0], spans[last][1])


def _as_given(text: str, normal: str, start: int, end: int) -> str:
    """The part of a text that is this part of its normal form, with whole letters."""
    if text != normal:

        def length(place: int) -> int:
            return len(unicodedata.normalize("NFKC", text[:place]))

        places = range(len(text) + 1)
        start, end = (
            bisect_right(places, start, key=length) - 1,
            bisect_left(places, end, key=length),
        )
    while start > 0 and _is_a_mark(text[start]):
        start -= 1
    while end < len(text) and _is_a_mark(text[end]):
        end += 1
    return text[start:end]


def _are_apart(text: str, left: tuple[int, int], right: tuple[int, int]) -> bool:
    return _CLAUSE_ENDS.search(text, left[1], right[0]) is not None


def _is_a_mark(character: str) -> bool:
    """Such as a Thai vowel sign, which belongs to the letter before it."""
    return unicodedata.category(character)[0] == "M"
