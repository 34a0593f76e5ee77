"""Parsing a HIF file, and checking it against the standard's schema.

A general validator would take minutes on ten million records, so the rules are spelt out here.
"""

import json
import reprlib
from collections.abc import Iterable
from itertools import chain, repeat
from typing import Any

from .text import FileFault

MAX_DEPTH = 100

_ID, _NUMBER, _OBJECT = "a string or an integer", "a number", "an object"
_TYPES: dict[str, set[type]] = {_ID: {str, int}, _NUMBER: {int, float}, _OBJECT: {dict}}
_OPTIONAL = {"weight": _NUMBER, "attrs": _OBJECT}
_FIELDS: dict[str, dict[str, Any]] = {
    "incidences": {"edge": _ID, "node": _ID, **_OPTIONAL, "direction": ("head", "tail")},
    "nodes": {"node": _ID, **_OPTIONAL},
    "edges": {"edge": _ID, **_OPTIONAL},
}
_TOP_LEVEL = {"network-type": ("undirected", "directed", "asc"), "metadata": _OBJECT}


class Records:
    """One of a file's arrays, by field. A field has None wherever a record lacks it."""

    def __init__(self, name: str, records: Any) -> None:
        if not isinstance(records, list):
            raise FileFault(f"{name} must be an array, not {reprlib.repr(records)}")
        self._name, self._records, kinds = name, records, _FIELDS[name]
        if not set(map(type, records)) <= {dict}:
            self._find_fault()
        present = set(chain.from_iterable(records))
        names = present | {field for field, kind in kinds.items() if kind == _ID}
        self.fields = {field: list(map(dict.get, records, repeat(field))) for field in names}
        given = sum(len(values) - values.count(None) for values in self.fields.values())
        if (
            not present <= kinds.keys()
            or given != sum(map(len, records))  # some field is null
            or not all(_all_fit(values, kinds[field]) for field, values in self.fields.items())
        ):
            self._find_fault()
            for field in ("node", "edge"):  # the only doubt was an id such as 1.0
                if field in self.fields:
                    self.fields[field] = [
                        int(x) if type(x) is float else x for x in self.fields[field]
                    ]
        check_depth(self.fields.get("attrs", []), f"the attrs in {name}")

    def _find_fault(self) -> None:
        kinds = _FIELDS[self._name]
        for number, record in enumerate(self._records):
            place = f"{self._name}[{number}]"
            _check_value(place, record, _OBJECT)
            _check_fields(place, record, kinds, [f for f, kind in kinds.items() if kind == _ID])


def parsed(text: str) -> tuple[dict[str, Any], dict[str, Records]]:
    """The top level of a valid file, and its three arrays."""
    try:
        document = json.loads(text)
    except RecursionError:
        raise FileFault(f"it nests over {MAX_DEPTH} deep, which is the limit") from None
    except ValueError as error:
        raise FileFault(f"it is not valid JSON: {error}") from None
    _check_value("a HIF file", document, _OBJECT)
    _check_fields("the top level", document, _TOP_LEVEL | dict.fromkeys(_FIELDS), ["incidences"])
    check_depth([document.get("metadata")], "metadata")
    return document, {name: Records(name, document.pop(name, [])) for name in _FIELDS}


def check_depth(values: Iterable[Any], what: str) -> None:
    """Refuse values that nest past the limit."""
    for _ in range(MAX_DEPTH + 1):
        nests = [
            x.values() if isinstance(x, dict) else x for x in values if isinstance(x, dict | list)
        ]
        if not nests:
            return
        values = chain.from_iterable(nests)
    raise FileFault(f"there is nesting over {MAX_DEPTH} deep, which is the limit, in {what}")


def _all_fit(values: list[Any], kind: Any) -> bool:
    types = set(map(type, values)) - (set() if kind == _ID else {type(None)})
    if isinstance(kind, tuple):
        return types <= {str} and set(values) <= {None, *kind}
    return types <= _TYPES[kind]


def _check_fields(
    place: str, record: dict[str, Any], kinds: dict[str, Any], required: list[str]
) -> None:
    if unknown := record.keys() - kinds.keys():
        advice = "metadata" if "incidences" in kinds else "attrs"
        raise FileFault(
            f"{place} has the field {min(unknown)!r:.60}, which HIF does not allow; "
            f"move it into {advice}"
        )
    if missing := [field for field in required if field not in record]:
        raise FileFault(f"{place} lacks the field {' and '.join(map(repr, missing))}")
    for field, value in record.items():
        if kinds[field] is not None:
            _check_value(f"the field {field!r} of {place}", value, kinds[field])


def _check_value(place: str, value: Any, kind: Any) -> None:
    if isinstance(kind, tuple):
        fits, kind = value in kind, "one of " + ", ".join(map(repr, kind))
    else:
        whole = kind == _ID and type(value) is float and value.is_integer()
        fits = whole or type(value) in _TYPES[kind]
    if not fits:
        raise FileFault(f"{place} must be {kind}, not {reprlib.repr(value)}")
