"""From the look of a table's columns to the arguments that would read it."""

import re
from collections.abc import Hashable, Sequence
from itertools import combinations
from typing import Any

from ..core.labels import is_missing
from ..parsing.cells import list_separator
from .frames import plain_name

_GROUP = re.compile(
    "edge|paper|article|publication|doi|basket|order|transaction|invoice|receipt|event|meeting"
    "|group|session|recipe|committee|team|club|movie|film|project|board|bill|thread|post"
)
_AMOUNT = re.compile("rating|count$|quantity|qty|amount|score|value|visits|freq|plays|stars|weight")
_OTHER = re.compile("time|date|year|price|unnamed|^$")
_ENDS = re.compile(
    r"source|target|from|to|src|dst|home|away|\b[ijuv]\b|[ _.]?(?:\d+|\b[ab])$|_[ab]$"
)
_FLAGS = frozenset(("0", "1", "0.0", "1.0", "true", "false", "na"))
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")

Cells = Sequence[Any]


def table_advice(header: Sequence[Hashable] | None, columns: Sequence[Cells], is_file: bool) -> str:
    """Sentences that each give a reading and its arguments, the likeliest first."""
    words = [str(plain_name(name)) for name in header or [" "] * len(columns)]
    filled = [[cell for cell in column if not _is_gap(cell)] for column in columns]

    flags = sum(_FLAGS.issuperset(map(str.lower, map(str, cells))) for cells in filled if cells)
    if flags >= max(3, len(columns) / 2):
        way = "pass format='matrix'" if is_file else "use from_incidence"
        return (
            f"{flags:,} columns hold only ticks. If it is a matrix, keep those and one column of "
            f"names, with nothing in the gaps, and {way}"
        )

    def arguments(**places: int | list[int]) -> str:
        return _arguments(header, is_file, places)

    advice = [
        f"If each row lists a hyperedge's nodes in one cell, pass {arguments(node=place)}{split}"
        for place, split in _list_columns(filled)[:1]
    ]
    listing = "If each row is a hyperedge, of the nodes in several columns, pass "
    if members := _member_columns(words, filled):
        advice.append(listing + arguments(members=members))
    whole = [i for i, cells in enumerate(filled) if len(cells) == len(columns[i])]
    roles = _roles(words, filled, whole) if len(members) <= 2 else {}
    do_ids_repeat = all(len(set(map(str, filled[i]))) < len(filled[i]) for i in roles.values())
    if roles and (do_ids_repeat or not advice):
        advice.append(f"If each row is a node and its hyperedge, pass {arguments(**roles)}")
    return ". ".join(advice or [listing + arguments(members=list(range(len(columns))))])


def _is_gap(cell: Any) -> bool:
    return cell == "" if isinstance(cell, str) else not _is_list(cell) and is_missing(cell)


def _is_list(cell: Any) -> bool:
    return hasattr(cell, "__len__") and not isinstance(cell, str | bytes)


def _list_columns(columns: Sequence[Cells]) -> list[tuple[int, str]]:
    """Those whose cells are lists, each with its split=. Prose has commas, so those go last."""
    found = []
    for place, cells in enumerate(columns):
        if any(map(_is_list, cells)):
            found.append((False, place, ""))
        elif (separator := list_separator(cells)) is not None:
            found.append((separator in (",", " and "), place, f", split={separator!r}"))
    return [(place, split) for _, place, split in sorted(found)]


def _member_columns(words: Sequence[str], columns: Sequence[Cells]) -> list[int]:
    """The columns that have one kind of id: by their headings, or by the names that they share."""
    stems = [_ENDS.sub("", word) for word in words]
    for stem in dict.fromkeys(stems):
        alike = [i for i, own in enumerate(stems) if own == stem and words[i] != stem]
        if len(alike) > 1:
            return alike
    names = [{c for c in map(str, cells) if not _NUMBER.fullmatch(c)} for cells in columns[:50]]
    sharing = {
        place
        for a, b in combinations(range(len(names)), 2)
        if 3 * len(names[a] & names[b]) > min(len(names[a]), len(names[b])) > 2
        for place in (a, b)
    }
    return sorted(sharing)


def _roles(words: Sequence[str], columns: Sequence[Cells], places: list[int]) -> dict[str, int]:
    """The likeliest columns of nodes, of hyperedges, and of weights on their memberships."""
    numeric = [
        i
        for i in places
        if _AMOUNT.search(words[i]) and all(_NUMBER.fullmatch(str(c)) for c in columns[i])
    ]

    def unlikeliness(place: int) -> tuple[bool, bool, bool]:
        count = len(set(map(str, columns[place])))
        is_other = place in numeric or bool(_OTHER.search(words[place]))
        return is_other, count == len(columns[place]), count == 1

    ids = sorted((i for i in places if not any(map(_is_list, columns[i]))), key=unlikeliness)
    if len(ids) < 2:
        return {}
    groups = [i for i in ids if _GROUP.search(words[i]) and not unlikeliness(i)[0]]
    edge = groups[0] if groups else max(ids[:2])
    roles = {"node": next(i for i in ids if i != edge), "edge": edge}
    unused = [i for i in numeric if i not in roles.values() and words[i] != "weight"]
    return roles | ({"membership_weight": unused[0]} if unused else {})


def _arguments(
    header: Sequence[Hashable] | None, is_file: bool, places: dict[str, int | list[int]]
) -> str:
    """By name where a command line could say them too, and otherwise by position."""
    used = [i for own in places.values() for i in (own if isinstance(own, list) else [own])]
    names = list(header or ())
    are_named = not is_file or (
        len(used) <= 8
        and bool(names)
        and all(
            names.count(names[i]) == 1 and re.fullmatch(r"[^-,\d][^,]*", str(names[i]))
            for i in used
        )
    )

    def value(own: int | list[int]) -> object:
        if isinstance(own, int):
            return names[own] if are_named else own
        is_run = not are_named and len(own) > 3 and own[-1] - own[0] == len(own) - 1
        return range(own[0], own[-1] + 1) if is_run else list(map(value, own))

    given = [f"{role}={value(own)!r}" for role, own in places.items()]
    return ", ".join(given + [f"header={header is not None}"] * (not are_named))
