"""Choosing the titles of a partition, no two of which are alike."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import chain, starmap
from itertools import count as counting

from ..core.incidence import Attrs
from ..models.attributes.attribute import Attribute
from .phrases import Members, Source, shared_terms
from .sources import (
    own_texts,
    sources_of_attribute,
    sources_of_column,
    sources_of_texts,
    tell_apart,
)
from .vocabulary import (
    LONGEST_TITLE,
    are_in_capitals,
    are_only_ids,
    likeness_of,
    spelt,
)

# Phrases are added to a title until they have the first share of the members between them. If so
# many do not reach the second, the leading member says more.
_ENOUGH, _LEAST, _MOST_PHRASES = 1 / 5, 1 / 10, 3
_TRIED_MEMBERS = 5


class Side:
    """The nodes or the hyperedges, as titles see them. It serves every level."""

    def __init__(
        self,
        names: Sequence[Hashable],
        rows: dict[int, Attrs],
        attributes: Sequence[Attribute] = (),
    ) -> None:
        """``rows`` are their own attributes, and ``attributes`` those that a search was given."""
        self._names, self._rows, self._attributes = names, rows, attributes

    @cached_property
    def names(self) -> Sequence[Hashable]:
        """If those given are only ids, then any attribute that tells them apart in words."""
        if not self._are_given_ids:
            return self._names
        for texts in (
            *(own.texts for own in self._attributes if own.texts),
            *self._own_texts.values(),
        ):
            if tell_apart(texts):
                return [text or name for text, name in zip(texts, self._names, strict=True)]
        return self._names

    @cached_property
    def has_only_ids(self) -> bool:
        """Whether a member's name would say nothing."""
        return self._are_given_ids if self.names is self._names else are_only_ids(self.names)

    @cached_property
    def sources(self) -> list[Source]:
        """The names, the attributes that counted, and any others that hold words."""
        names = [] if self._are_given_ids else sources_of_texts(self._names)
        others = starmap(sources_of_column, self._own_texts.items())
        counted = (sources_of_attribute(own) for own in self._attributes if own.counts)
        return [*chain(names, *others, *counted)]

    @cached_property
    def _are_given_ids(self) -> bool:
        return are_only_ids(self._names)

    @cached_property
    def _own_texts(self) -> dict[Hashable, list[str]]:
        # An old pickle's text has lost the order of its words.
        whole = (own for own in self._attributes if own.texts or own.kind != "text")
        known = [own.name for own in whole if own.counts]
        first = self._rows.get(place := next(iter(self._rows), 0), {})
        known += [key for key, value in first.items() if value is self._names[place]]
        return own_texts(self._rows, len(self._names), known)


class _Proposals:
    """The titles that one side has for each community, the best first."""

    def __init__(self, side: Side, members: Members, count: int) -> None:
        self._names, self._is_in_capitals = side.names, are_in_capitals(side.names)
        self._places, self._starts = members.places, members.starts(count)
        each = [shared_terms(source, members, count) for source in side.sources]
        self._shared = [
            sorted((term for own in each for term in own[community]), key=lambda x: -x.nats)
            for community in range(count)
        ]

    def claim(self, community: int) -> float:
        """Of two that would have the same phrase, the one with more of this keeps it."""
        return max((term.nats for term in self._shared[community]), default=0.0)

    def phrases(self, community: int) -> Iterator[str]:
        """The fewest of the strongest phrases that speak for it; and then ever more of them."""
        size = self._starts[community + 1] - self._starts[community]
        phrases, words, covered = list[str](), set[str](), set[int]()
        for term in self._shared[community]:
            holders = term.holders.tolist()
            is_said = len(covered.intersection(holders)) > len(holders) / 2
            if is_said and len(covered) < _ENOUGH * size:
                continue  # it can tell two communities apart, but adds no members
            own = likeness_of(phrase := term.phrase())
            if words.isdisjoint(own) and len(", ".join([*phrases, phrase])) <= LONGEST_TITLE:
                phrases.append(phrase)
                words.update(own)
                covered.update(holders)
                if len(covered) >= _ENOUGH * size:
                    yield ", ".join(phrases)
                if len(phrases) == _MOST_PHRASES:
                    break
        if phrases and _LEAST * size <= len(covered) < _ENOUGH * size:
            yield ", ".join(phrases)

    def leaders(self, community: int) -> Iterator[str]:
        """The names of its leading members."""
        start, end = self._starts[community : community + 2]
        places = self._places[start : min(end, start + _TRIED_MEMBERS)].tolist()
        return filter(None, (spelt(str(self._names[x]), self._is_in_capitals) for x in places))


def titles_of(placed: Sequence[tuple[Side, Members]], count: int) -> list[str]:
    """For so many communities, from the nodes; and from the hyperedges, if those are given too."""
    sides, members = [_Proposals(*own, count) for own in placed], placed[0][1]
    starts, titles, taken = members.starts(count), [""] * count, set[tuple[str, ...]]()
    numbers: dict[str, Iterator[int]] = {}
    naming = sides[:1] if placed[-1][0].has_only_ids else sides[::-1]

    def proposed(community: int) -> Iterator[str]:
        phrases = []
        for side in sides:
            for phrase in side.phrases(community):
                phrases.append(phrase)
                yield phrase
        leaders = chain.from_iterable(side.leaders(community) for side in naming)
        first = next(leaders, f"community {community}")
        if phrases and set(likeness_of(phrases[0])).isdisjoint(likeness_of(first)):
            yield spelt(f"{phrases[0]}, {first}")
        yield first
        yield from leaders
        yield from (f"{first} ({n})" for n in numbers.setdefault(first.lower(), counting(2)))

    def precedence(community: int) -> tuple[float, ...]:
        claims = (-side.claim(community) for side in sides)
        return *claims, starts[community] - starts[community + 1]

    for community in sorted(range(count), key=precedence):
        for title in proposed(community):
            if (likeness := likeness_of(title)) not in taken:
                titles[community] = title
                taken.add(likeness)
                break
    return titles
