"""The likely readings of a table, from the look of its columns."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any, NamedTuple

from ...core.labels import is_missing
from ...parsing.cells import list_separator
from ..frames import plain_name
from .advice import Reading

_GROUP = re.compile(
    "edge|paper|article|publication|doi|basket|order|transaction|invoice|receipt|event|meeting"
    "|group|session|recipe|committee|team|club|movie|film|project|board|bill|thread|post"
)
_MEMBERS = re.compile(r"^(?:au|de|members|nodes)$|^authors?(?:\.name)?$|keywords$")
_ID = re.compile(r"(?:id|code|no\.?|key)$")
_AMOUNT = re.compile(
    r"rating|(?<!ac)counts?$|quantity|qty|amount|score|value|visits|freq|plays|stars|weight|^[nw]$"
)
_OTHER = re.compile("time|date|year|price|unnamed|^$|^__index")
_ENDS = re.compile(
    r"source|target|from|to|src|dst|home|away|\b[ijuv]\b|[ _.]?(?:\d+|\b[ab])$|_[ab]$"
)
_NUMBER = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?(?:e[-+]?[0-9]+)?")
_MOST_COMPARED, _MOST_IDS = 50, 3
_EPOCH_SECONDS = 10**8  # from 1973 on


class SampledColumn(NamedTuple):
    """A column of a sample. Its cells are text, but for lists; a gap is empty."""

    place: int
    word: str | None  # its heading, in lower case
    cells: list[Any]
    counts: Counter[str]
    is_numeric: bool

    @classmethod
    def of(cls, place: int, heading: Hashable | None, values: Sequence[Any]) -> "SampledColumn":
        """From the values of a file or of a data frame."""
        cells = [x if _is_list(x) else "" if is_missing(x) else str(x) for x in values]
        counts = Counter(cell for cell in cells if isinstance(cell, str) and cell)
        word = None if heading is None else str(plain_name(heading))
        return cls(place, word, cells, counts, bool(counts) and all(map(_NUMBER.fullmatch, counts)))

    def is_named(self, pattern: re.Pattern[str]) -> bool:
        """Whether its heading has this in it."""
        return self.word is not None and pattern.search(self.word) is not None

    @property
    def repeats(self) -> bool:
        """Whether any value comes again."""
        return len(self.counts) < self.counts.total()


def table_readings(
    columns: Sequence[SampledColumn], given: dict[str, int]
) -> Iterator[list[Reading]]:
    """The likeliest first, with columns by place. ``given`` has any node or edge that was named."""
    lists = _list_readings(columns, given.get("node"))
    yield from ([reading] for reading in lists)
    members, is_sure = _member_columns(columns)
    pairs = _pair_readings(columns, given, has_lists=bool(lists)) if len(members) <= 2 else []
    if not (members or pairs or lists):
        members = list(columns)
    story = "each row is a hyperedge, of the nodes in several columns"
    arguments = {"members": [column.place for column in members]}
    rows = _weighed(Reading(story, arguments), "weight", columns, members) if members else []
    yield from (rows, pairs) if is_sure else (pairs, rows)


def _is_list(cell: Any) -> bool:
    return hasattr(cell, "__len__") and not isinstance(cell, str | bytes)


def _list_readings(columns: Sequence[SampledColumn], node: int | None) -> list[Reading]:
    """For the two likeliest columns of lists. Prose has commas, so such columns go last."""
    found = []
    for column in columns:
        holds_lists = any(map(_is_list, column.cells))
        split = None if holds_lists else list_separator(column.cells)
        if (holds_lists or split) and not column.is_named(_AMOUNT):
            unlikeliness = not column.is_named(_MEMBERS), split in (",", " and ")
            arguments = {"node": column.place} | ({"split": split} if split else {})
            reading = Reading("each row lists a hyperedge's nodes in one cell", arguments)
            found.append((column.place != node, unlikeliness, column.place, reading))
    return [reading for *_, reading in sorted(found)[:2]]


def _member_columns(columns: Sequence[SampledColumn]) -> tuple[list[SampledColumn], bool]:
    """Those that may hold one kind of id, by their headings or their ids; and whether they do."""
    stems = [_ENDS.sub("", column.word or "") for column in columns]
    for stem in dict.fromkeys(stems):
        alike = [x for x, own in zip(columns, stems, strict=True) if own == stem != (x.word or "")]
        if len(alike) > 1:
            return alike, True
    texts = [column for column in columns[:_MOST_COMPARED] if not column.is_numeric]
    numbers = [(a, b) for a, b in pairwise(columns) if a.is_numeric and b.is_numeric]
    pairs = [pair for pair in numbers if _are_ends(*pair)]
    pairs = pairs or [(a, b) for a, b in combinations(texts, 2) if _share_ids(a, b)]
    if pairs:
        return list({x.place: x for pair in pairs for x in pair}.values()), True
    is_possible = len(columns) > 1 and columns[0].word is None and _share_ids(*columns[:2])
    return list(columns[:2]) * is_possible, False


def _share_ids(a: SampledColumn, b: SampledColumn) -> bool:
    return 3 * len(a.counts.keys() & b.counts.keys()) > min(len(a.counts), len(b.counts)) > 2


def _are_ends(a: SampledColumn, b: SampledColumn) -> bool:
    """Any two columns of small numbers share some. But an edge's ends are in order, or unequal."""
    is_first = a.place == 0 and a.word is None
    shared = a.counts.keys() & b.counts.keys()
    if not _share_ids(a, b) or not (is_first or 2 * len(shared) > len(a.counts | b.counts)):
        return False
    rows = [(x, y) for x, y in zip(a.cells, b.cells, strict=True) if x and y]
    if a.word is None and all((len(x), x) < (len(y), y) for x, y in rows):
        return True
    by_chance = sum(a.counts[x] * b.counts[x] for x in shared) / len(a.cells)
    is_telling = by_chance >= (1 if a.word is None else 5)
    return is_telling and 10 * sum(x == y for x, y in rows) < by_chance


def _pair_readings(
    columns: Sequence[SampledColumn], given: dict[str, int], has_lists: bool
) -> list[Reading]:
    """For a column of nodes and one of hyperedges. If the likeliest two fail, others are tried."""

    def edge_likeness(column: SampledColumn) -> tuple[int, ...]:
        is_edge, is_node = (column.place == given.get(role) for role in ("edge", "node"))
        return is_edge, not is_node, column.is_named(_GROUP), column.place

    ids, readings = _id_columns(columns, list(given.values())), []
    for pair in sorted(combinations(ids, 2), key=lambda pair: ids.index(pair[1])):
        node, edge = sorted(pair, key=edge_likeness)
        if has_lists and not (node.repeats and edge.repeats and edge.is_named(_GROUP)):
            continue
        for first, second in ((node, edge), (edge, node)):
            arguments = {"node": first.place, "edge": second.place}
            reading = Reading("each row is a node and its hyperedge", arguments)
            readings += _weighed(reading, "membership_weight", columns, pair)
    return readings


def _id_columns(columns: Sequence[SampledColumn], given: list[int]) -> list[SampledColumn]:
    """The few that most likely hold ids, in that order."""

    def is_other(column: SampledColumn) -> bool:
        is_amount = column.is_named(_AMOUNT) and any(map(_NUMBER.fullmatch, column.counts))
        is_late_number = column.word is None and column.is_numeric and column.place > 1
        is_sparse = 2 * column.counts.total() < len(column.cells)
        is_unfit = is_amount or is_late_number or is_sparse or is_constant(column)
        return column.place not in given and (is_unfit or column.is_named(_OTHER))

    def is_constant(column: SampledColumn) -> bool:
        return len(column.counts) == 1 and len(column.cells) > 2

    def unlikeliness(column: SampledColumn) -> tuple[bool, ...]:
        is_id = column.is_named(_ID) or column.is_named(_GROUP) or column.word is None
        is_measure = column.is_numeric and not is_id
        return is_other(column), is_constant(column), not column.repeats, is_measure

    ids = sorted((column for column in columns if column.counts), key=unlikeliness)
    ids = ids[: max(2, sum(not is_other(column) for column in ids))]
    group = next((column.place for column in ids if column.is_named(_GROUP)), None)
    return sorted(ids, key=lambda x: (x.place not in given, x.place != group))[:_MOST_IDS]


def _weighed(
    reading: Reading, role: str, columns: Sequence[SampledColumn], used: Sequence[SampledColumn]
) -> list[Reading]:
    """With a column of amounts, and without. One that is named "weight" is used as it is."""
    places = [column.place for column in used]
    others = [x for x in columns if x.is_numeric and x.place not in places]
    amounts = [x for x in others if x.is_named(_AMOUNT)] or [
        x for x in others if x.place == max(places) + 1 == 2 and _may_be_amounts(x, len(columns))
    ]
    if not amounts:
        return [reading]
    weighed = reading._replace(arguments=reading.arguments | {role: amounts[0].place})
    return [reading, weighed] if amounts[0].word == "weight" else [weighed, reading]


def _may_be_amounts(column: SampledColumn, width: int) -> bool:
    """A third column of numbers is a weight, unless it seems to be a time or an id."""
    if column.word is not None and (width > 3 or column.is_named(_OTHER) or column.is_named(_ID)):
        return False
    values = [float(cell.replace(",", ".")) for cell in column.counts]
    are_years = min(values) >= 1800 and max(values) <= 2100
    return max(values) < _EPOCH_SECONDS and not are_years


def spelt(reading: Reading, header: Sequence[Hashable] | None, first: int | None) -> Reading:
    """With its columns by name. In text, whose positions begin at ``first``, some have none.

    A name must be one that a command line could give too.
    """
    roles = {k: x for k, x in reading.arguments.items() if type(x) in (int, list)}
    used = [i for own in roles.values() for i in (own if isinstance(own, list) else [own])]
    names = list(header or ())
    are_named = first is None or (
        len(used) <= 8
        and bool(names)
        and all(
            names.count(names[i]) == 1 and re.fullmatch(r"[^-,\d][^,\n]*", str(names[i]))
            for i in used
        )
    )

    def value(own: int | list[int]) -> Any:
        if isinstance(own, int):
            return names[own] if are_named else own + (first or 0)
        is_run = not are_named and len(own) > 3 and own[-1] - own[0] == len(own) - 1
        return range(value(own[0]), value(own[-1]) + 1) if is_run else list(map(value, own))

    arguments = reading.arguments | {role: value(own) for role, own in roles.items()}
    return reading._replace(arguments=arguments | ({} if are_named else {"header": bool(header)}))
