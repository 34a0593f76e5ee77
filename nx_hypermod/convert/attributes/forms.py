"""The forms that ``attributes=`` may take: names, a mapping, a data frame or a matrix."""

import os
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence, Sized
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...core.incidence import Attrs, Incidence
from ...core.labels import library_of, listed, package_of
from ...core.warnings import warn_of_misreading
from ...wording import counted
from ..frames import Frame, column_position, is_frame, plain_name, shown_names
from .keys import Key, by_node, column_keys, named_key

UNNAMED, _ROW = "attributes", "row of numbers"
# Up to so many, columns of numbers each stand alone: in a matrix, and where they have names.
FEW_COLUMNS, FEW_NAMED_COLUMNS = 10, 64


class Given(NamedTuple):
    """A cell for each node in each column; and a matrix with a row for each node, or None."""

    columns: dict[Hashable, list[Any]]
    matrix: Any = None
    header: Sequence[Hashable] | None = None  # of the matrix
    categories: frozenset[Hashable] = frozenset()  # the columns that a frame declares so


def own_columns(rows: dict[int, Attrs], names: Sequence[Any], count: int, what: str) -> Any:
    """Some attributes that the nodes or hyperedges carry, by their names in any letter case."""
    known = list(dict.fromkeys(name for row in rows.values() for name in row))
    columns = {}
    for name in names:
        if plain_name(name) not in map(plain_name, known):
            raise ValueError(
                f"no {what} has the attribute {name!r:.60}"
                + (f"; they have {shown_names(known)}" if known else "")
            )
        own = known[column_position(known, name)]
        columns[own] = [rows.get(position, {}).get(own) for position in range(count)]
    return columns


def read_form(
    incidence: Incidence, given: Any, key: Hashable | None, order: Any, named: list[Hashable]
) -> Given:
    """The ``named`` columns of a frame stay apart, however many others are numbers."""
    if is_frame(given):
        return _of_frame(incidence, given, key, named)
    if package_of(given) == "pandas" and hasattr(given, "to_frame") and hasattr(given, "index"):
        name = UNNAMED if given.name is None else given.name
        return _of_frame(incidence, given.to_frame(name), None, [], by_index=True)
    if hasattr(given, "items"):
        return Given(_of_mapping(incidence, dict(given.items())))
    if library_of(given) == "scipy" or getattr(given, "ndim", 1) > 1:
        return _of_matrix(incidence, given, order)
    if library_of(given) is not None or not hasattr(given, "__iter__"):  # such as a graph
        raise TypeError(
            "attributes must be a data frame, a mapping by node, a matrix, or the names of the "
            f"nodes' own attributes, not {given!r:.60}"
        )
    items: list[Any] = [given] if isinstance(given, str) else list(listed(given, "attributes"))
    is_array = not isinstance(given, str | list | tuple | set | frozenset)
    if all(isinstance(item, str) for item in items) and not (
        is_array and len(items) == len(incidence.nodes)
    ):
        return Given(_of_names(incidence, items))
    if all(isinstance(item, Mapping) for item in items):  # records
        header = list(dict.fromkeys(name for item in items for name in item))
        if len(header) <= FEW_NAMED_COLUMNS:
            columns = [[item.get(name) for item in items] for name in header]
            return Given(_keyed(incidence, header, columns, column_keys(header, columns)))
    if package_of(given) == "networkx" or all(map(_is_node_with_data, items)):
        return Given(_of_mapping(incidence, dict(items)))
    rows_of_nodes = _rows_of_nodes(incidence, len(items), order).tolist()
    return Given(_of_values(list(map(items.__getitem__, rows_of_nodes))))


def _is_node_with_data(item: Any) -> bool:
    return isinstance(item, tuple) and len(item) == 2 and isinstance(item[1], Mapping)


def _of_names(incidence: Incidence, names: list[str]) -> dict[Hashable, list[Any]]:
    try:
        return own_columns(incidence.attributes.nodes, names, len(incidence.nodes), "node")
    except ValueError as error:
        advice = "To keep columns of a table as attributes, read it with node_attrs="
        if len(names) == len(incidence.nodes):
            advice = "If these are values, pass dict(zip(nodes, values))"
        elif os.path.isfile(names[0]):
            advice = "To use that file, load it as a data frame"
        raise ValueError(f"{error}. {advice}") from None


def _of_frame(
    incidence: Incidence, given: Any, key: Any, named: list[Hashable], by_index: bool = False
) -> Given:
    index = given.index if library_of(given) == "pandas" else None
    if index is not None and index.nlevels > 1 and not any(map(incidence.has_node, index)):
        return _of_frame(incidence, given.reset_index(allow_duplicates=True), key, named)
    frame = Frame(given)
    if len(set(frame.header)) < len(frame.header):
        column_position(frame.header, Counter(frame.header).most_common(1)[0][0])  # raises
    block = _block_of_numbers(frame, ["node", key, *named])
    places = sorted(set(range(len(frame.header))) - set(block))
    header, columns = [frame.header[place] for place in places], list(map(frame.column, places))
    keys = [] if by_index else column_keys(header, columns)
    if index is not None:
        is_set = any(index.names) or index.dtype.kind not in "iu"
        keys.append(Key("index", index.to_list(), None, is_set, not is_set))
    if key is not None:
        is_index = index is not None and key not in header and key in index.names
        keys = named_key(keys, None if is_index else column_position(header, key))
    categories = frozenset(frame.categorical())
    if not block:
        return Given(_keyed(incidence, header, columns, keys), categories=categories)
    found = _keyed(incidence, [*header, _ROW], [*columns, list(range(len(frame)))], keys)
    matrix = _with_gaps(frame.numbers(block), found.pop(_ROW))
    return Given(found, matrix, [frame.header[place] for place in block], categories)


def _block_of_numbers(frame: Frame, apart: list[Hashable]) -> list[int]:
    """The columns to take as one matrix, and not cell by cell. One at either end may be the key."""
    names = set(map(plain_name, apart))
    block = [place for place in frame.numeric() if plain_name(frame.header[place]) not in names]
    for place in {0, len(frame.header) - 1}.intersection(block):
        cells = frame.column(place)
        if len(set(cells)) == len(cells) and all(isinstance(cell, int) for cell in cells):
            block.remove(place)
    return block if len(block) > FEW_NAMED_COLUMNS else []


def _with_gaps(matrix: Any, rows: list[int | None]) -> Any:
    """These rows of it. For None, the row is all 0, which is a gap."""
    from scipy.sparse import csr_array

    is_known = np.array([row is not None for row in rows])[:, None]
    if library_of(matrix) == "scipy":
        return csr_array(csr_array(matrix)[[row or 0 for row in rows]].multiply(is_known))
    return np.where(is_known, matrix[[row or 0 for row in rows]], 0.0)


def _keyed(
    incidence: Incidence, header: list[Hashable], columns: list[list[Any]], keys: list[Key]
) -> dict[Hashable, list[Any]]:
    named = dict(enumerate(zip(header, columns, strict=True)))
    return by_node(named, keys, incidence.nodes, partial(_position, incidence))[0]


def _of_mapping(incidence: Incidence, given: dict[Any, Any]) -> dict[Hashable, list[Any]]:
    """``{node: value}``, ``{node: {name: value}}`` or ``{name: {node: value}}``."""
    values = [given.get(node) for node in incidence.nodes]
    if not any(map(incidence.has_node, given)):
        if given and all(hasattr(column, "items") for column in given.values()):
            columns = {name: dict(column.items()) for name, column in given.items()}
            if all(any(map(incidence.has_node, column)) for column in columns.values()):
                return {name: list(map(x.get, incidence.nodes)) for name, x in columns.items()}
        example = f"the first key is {next(iter(given))!r:.60}, and " if given else ""
        first = f"the first node is {incidence.nodes[0]!r:.60}"
        raise ValueError(f"no key of attributes= is a node: {example}{first}")
    return _of_values(values)


def _of_values(values: list[Any]) -> dict[Hashable, list[Any]]:
    """From one for each node. A short mapping holds several attributes, and so may a tuple."""
    known = [value for value in values if value is not None]
    if known and all(isinstance(value, Mapping) for value in known):
        names = dict.fromkeys(name for row in known for name in row)
        are_words = (
            len(names) > FEW_NAMED_COLUMNS and sum(map(len, known)) < len(names) * len(known) / 4
        )
        if not are_words:
            return {name: [row.get(name) if row else None for row in values] for name in names}
    widths = {len(value) if isinstance(value, tuple) else 0 for value in known}
    is_even = len(widths) == 1 and 0 < (width := min(widths)) <= FEW_COLUMNS
    if is_even and not all(isinstance(item, str) for row in known for item in row):
        return {place: [row and row[place] for row in values] for place in range(width)}
    return {UNNAMED: values}


def _of_matrix(incidence: Incidence, given: Any, order: Any) -> Given:
    from scipy.sparse import csr_array

    if len(given.shape) != 2 or given.shape[1] == 0:
        raise ValueError(f"attributes must have rows and columns, not the shape {given.shape}")
    rows = _rows_of_nodes(incidence, given.shape[0], order)
    if library_of(given) == "scipy":
        matrix = csr_array(given)[rows]
    elif isinstance(given, np.ma.MaskedArray):
        matrix = np.ma.filled(given.astype(np.float64), np.nan)[rows]
    else:
        matrix = np.asarray(given)[rows]
    if matrix.dtype.kind == "c":
        raise TypeError("attributes holds complex numbers; pass their real and imaginary parts")
    if matrix.dtype.kind not in "biuf":
        return Given(numbered(matrix))
    return Given({}, matrix.astype(np.float64, copy=False))


def _rows_of_nodes(incidence: Incidence, row_count: int, order: Any) -> Any:
    nodes = incidence.nodes
    if row_count != len(nodes):
        raise ValueError(
            f"attributes has {counted(row_count, 'row')} for {counted(len(nodes), 'node')}, and "
            "needs one for each, in their order. If row i is for node i, pass "
            "dict(enumerate(rows)). To add nodes that are in no hyperedge, use "
            "Hypergraph(edges, nodes=...)"
        )
    if isinstance(order, Sized) and not isinstance(order, set | frozenset):
        positions = np.array([_position(incidence, node) for node in listed(order, "nodes")])
        if np.array_equal(np.sort(positions), np.arange(row_count)):
            return positions.argsort()
    for numbering in (range(row_count), range(1, row_count + 1)):
        if nodes != tuple(numbering) and all(map(incidence.has_node, numbering)):
            warn_of_misreading(
                "the rows of attributes= are taken in the order of the nodes, which begins "
                f"{', '.join(map(str, nodes[:5]))}. If they are in the order of the nodes' "
                f"numbers, pass nodes={numbering}"
            )
    return np.arange(row_count)


def numbered(matrix: Any, header: Sequence[Hashable] | None = None) -> dict[Hashable, list[Any]]:
    """The columns of a dense matrix, by their names or else their numbers."""
    return dict(zip(header or range(matrix.shape[1]), matrix.T.tolist(), strict=True))


def _position(incidence: Incidence, label: Any) -> int:
    return incidence.node_index[label] if incidence.has_node(label) else -1
