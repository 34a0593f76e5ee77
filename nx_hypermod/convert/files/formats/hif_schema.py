"""Checking a HIF file against the standard's schema.

A general validator would take minutes on ten million records, so the rules are spelt out here.
"""

import reprlib
from collections.abc import Iterable
from itertools import repeat
from operator import itemgetter
from typing import Any

from ..storage.source import FileFault
from ..text.json_values import check_depth

_ID, _NUMBER, _OBJECT, _ARRAY = "a string or an integer", "a number", "an object", "an array"
_TYPES: dict[str, set[type]] = {
    _ID: {str, int},
    _NUMBER: {int, float},
    _OBJECT: {dict},
    _ARRAY: {list},
}
_OPTIONAL = {"weight": _NUMBER, "attrs": _OBJECT}
ARRAYS: dict[str, dict[str, Any]] = {
    "incidences": {"edge": _ID, "node": _ID, **_OPTIONAL, "direction": ("head", "tail")},
    "nodes": {"node": _ID, **_OPTIONAL},
    "edges": {"edge": _ID, **_OPTIONAL},
}
_TOP_LEVEL = {
    "network-type": ("undirected", "directed", "asc"),
    "metadata": _OBJECT,
    **dict.fromkeys(ARRAYS, _ARRAY),
}


def id_fields(array: str) -> list[str]:
    """The fields that every record of an array must have."""
    return [field for field, kind in ARRAYS[array].items() if kind == _ID]


def check_top_level(members: dict[str, Any], required: Iterable[str] = ()) -> None:
    """Check some members of the file's object, but not the records in its arrays."""
    _check_fields("the top level", members, _TOP_LEVEL, required)
    check_depth([members.get("metadata")], "metadata")


def checked_fields(array: str, records: list[Any], first: int) -> dict[str, list[Any]]:
    """Some records of an array by field, with None wherever one lacks it."""
    kinds, required = ARRAYS[array], id_fields(array)
    try:
        fields = {name: list(map(itemgetter(name), records)) for name in required}
    except (KeyError, TypeError):  # one lacks an id, or is no object
        _check_each(array, records, first)
        raise
    total = sum(map(len, records))
    names = required if total == len(required) * len(records) else set().union(required, *records)
    fields |= {name: list(map(dict.get, records, repeat(name))) for name in {*names} - {*required}}
    given = sum(
        len(records) - (name not in required and fields[name].count(None)) for name in names
    )
    if given != total or not all(n in kinds and _all_fit(fields[n], kinds[n]) for n in names):
        _check_each(array, records, first)
        for name in required:  # the only doubt was an id such as 1.0, which the schema allows
            fields[name] = [int(x) if type(x) is float else x for x in fields[name]]
    check_depth(fields.get("attrs", []), f"the attrs of {array}")
    return fields


def _check_each(array: str, records: list[Any], first: int) -> None:
    for number, record in enumerate(records, first):
        _check_value(f"{array}[{number}]", record, _OBJECT)
        _check_fields(f"{array}[{number}]", record, ARRAYS[array], id_fields(array))


def _all_fit(values: list[Any], kind: Any) -> bool:
    types = set(map(type, values)) - (set() if kind == _ID else {type(None)})
    if isinstance(kind, tuple):
        return types <= {str} and set(values) <= {None, *kind}
    return types <= _TYPES[kind]


def _check_fields(
    place: str, record: dict[str, Any], kinds: dict[str, Any], required: Iterable[str]
) -> None:
    if unknown := record.keys() - kinds.keys():
        advice = (
            "a HIF file has " + ", ".join(kinds) if kinds is _TOP_LEVEL else "move it into attrs"
        )
        raise FileFault(f"{place} has the unknown field {min(unknown)!r:.60}; {advice}")
    if missing := [field for field in required if field not in record]:
        raise FileFault(f"{place} lacks the field {' and '.join(map(repr, missing))}")
    for field, value in record.items():
        _check_value(f"the field {field!r} of {place}", value, kinds[field])


def _check_value(place: str, value: Any, kind: Any) -> None:
    if isinstance(kind, tuple):
        fits, kind = value in kind, "one of " + ", ".join(map(repr, kind))
    else:
        whole = kind == _ID and type(value) is float and value.is_integer()
        fits = whole or type(value) in _TYPES[kind]
    if not fits:
        raise FileFault(f"{place} must be {kind}, not {reprlib.repr(value)}")
