"""The "json" format: JSON that is not HIF. By its shape it is a table, groups or a graph."""

import json
import re
from collections.abc import Hashable
from typing import Any

from ....core.incidence import Incidence
from ....parsing.hyperedges import collection_incidence
from ...frames import DerivedFrame, plain_name, records_frame
from ..request import File, Request
from ..storage.source import FileFault, suffix_of
from ..text.json_values import check_depth, parsed_json
from . import json_graphs

_LINES_SUFFIXES = ".jsonl", ".ndjson"
_OBJECTS = re.compile(r'\s*(?:\[\s*)?\{\s*"(?!network-type"|incidences")')
_ARRAYS = re.compile(r"\s*\[\s*[^\]\s]")
_OPENING_LINE = re.compile(r"^[ \t]*[\[{]", re.MULTILINE)
_HIF_FIELD = re.compile(r'"incidences"\s*:')


def is_signed(file: File) -> bool:
    """Whether it has objects and not HIF's field, or is named as JSON and is no object."""
    if _OBJECTS.match(file.text):
        return _HIF_FIELD.search(file.text) is None
    if (suffix := suffix_of(file.name)) in _LINES_SUFFIXES:
        return bool(_OPENING_LINE.search(file.top)) and _HIF_FIELD.search(file.text) is None
    return suffix == ".json" and bool(_ARRAYS.match(file.text))


def parse(file: File, request: Request) -> File:
    """With a data frame if it is a table, and otherwise with its value."""
    value, lines = _value(file)
    check_depth([value], "it")
    if json_graphs.is_graph(value):
        return file._replace(document=value)
    # An answer from a web service has its records under some key, such as "results".
    tables = list(filter(_is_records, value.values() if type(value) is dict else [value]))
    if len(tables) == 1:
        what, numbers = ("line", lines) if lines else ("record", range(1, len(tables[0]) + 1))
        return file._replace(frame=records_frame(tables[0], lambda row: f"{what} {numbers[row]}"))
    if type(value) is dict and _is_by_columns(value, request):
        columns = list(value.values())
        frame = DerivedFrame(list(value), len(columns[0]), lambda i, rows: columns[i][:rows])
        return file._replace(frame=frame)
    return file._replace(document=value)


def read(file: File, request: Request) -> Incidence:
    """The hypergraph of a graph, of ``{hyperedge: members}``, or of an array of arrays."""
    if json_graphs.is_graph(groups := file.document):
        return json_graphs.read(groups, request)
    if type(groups) not in (dict, list):
        raise FileFault("it is one value of JSON, and not an object or an array")
    pairs: Any = groups.items() if type(groups) is dict else enumerate(groups)
    for edge, members in pairs:
        if type(members) is not list or not _are_all(members, str, int):
            raise FileFault(
                f"{edge!r:.60} is not an array of ids, as a hyperedge would be. Nor is the file an "
                "array of records, or a graph with 'nodes' and 'links'; and it lacks the field "
                "'incidences', which HIF has"
            )
    if given := request.given():
        raise FileFault(f"it lists each hyperedge's members, so {given[0]}= does not apply")
    return collection_incidence(groups, None)


def _value(file: File) -> tuple[Any, list[int]]:
    """JSON Lines is given as an array, with the line of each item."""
    text = file.text.lstrip()
    is_named = suffix_of(file.name) in _LINES_SUFFIXES and not text.startswith("[")
    if not is_named and not _is_line_by_line(text):
        return parsed_json(file.text), []
    lines = {n: line for n, line in enumerate(file.text.split("\n"), 1) if line.strip()}
    return [parsed_json(line, f"line {number}") for number, line in lines.items()], list(lines)


def _is_line_by_line(text: str) -> bool:
    if (end := text.find("\n")) < 0 or not text[end : end + 1000].strip():
        return False
    try:
        json.loads(text[:end])
    except (ValueError, RecursionError):
        return False
    return True


def _are_all(values: Any, *kinds: type) -> bool:
    return set(map(type, values)) <= set(kinds)


def _is_records(value: Any) -> bool:
    return type(value) is list and bool(value) and _are_all(value, dict)


def _is_by_columns(value: dict[Hashable, Any], request: Request) -> bool:
    """``{column: cells}`` looks like ``{hyperedge: members}``, so its columns must be named."""
    is_named = request.names_columns or {"node", "edge"} <= set(map(plain_name, value))
    return is_named and _are_all(value.values(), list) and len(set(map(len, value.values()))) == 1
