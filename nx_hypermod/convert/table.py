"""Tables, with a row for each node in each hyperedge, or for each hyperedge."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, Literal, NamedTuple

import numpy as np

from ..core.arguments import switch
from ..core.incidence import Headings, Incidence, starts_of
from ..core.labels import Column, MissingValue, coded_column, is_blank, is_missing, listed
from ..core.memberships import with_membership_weights
from ..core.warnings import warn_of_cleaning
from ..core.weights import NUMBER_TYPES, Values, as_floats
from ..engine.arrays import Floats, Ids
from ..engine.numbering.rows import distinct_rows
from ..hypergraph import Hypergraph
from ..parsing.cells import Members, checked_split, listed_members, parts_of
from ..parsing.misreading import Cures, check_names
from ..parsing.spellings import merged_spellings
from ..wording import counted
from .attributes.rows import Cells, with_row_attributes
from .communities import canonical_labels
from .frames import Frame, column_position, is_frame, shown_names
from .gaps import checked_missing, without_gaps
from .layout.advice import Arguments, Reading, Trials, doubt_structure, gap_doubt, read_or_advise
from .layout.frames import SAMPLED_ROWS, frame_readings, unnamed_columns

TABLE_CURES = Cures(
    lists="give split=",
    lone="name as edge= a column whose values rows share, or give split= if a cell lists nodes",
    repeats="check the columns",
)
# By the kind of sign, the readings that it suggests.
TABLE_READINGS = {
    "lists": [Reading("they are", {"split": "{}"})],
    "repeats": [Reading("each member should count once", {"repeats": "merge"})],
}
MERGE_SPELLINGS = "pass merge_spellings=True"


class TableColumns(NamedTuple):
    """The arguments of `from_table` that say what its columns are."""

    node: Any
    edge: Any
    members: Any
    split: str | None
    weight: Any
    membership_weight: Any
    node_attrs: Any
    edge_attrs: Any
    missing: str


class WeightConflict(ValueError):
    """The rows of one hyperedge give it different weights."""


def from_table(
    table: Any,
    node: Hashable | None = None,
    edge: Hashable | Sequence[Hashable] | None = None,
    *,
    weight: Hashable | None = None,
    repeats: Literal["keep", "merge"] = "keep",
    membership_weight: Hashable | None = None,
    split: str | None = None,
    members: Sequence[Hashable] | None = None,
    node_attrs: Hashable | Sequence[Hashable] | None = None,
    edge_attrs: Hashable | Sequence[Hashable] | None = None,
    missing: Literal["raise", "skip"] = "raise",
    merge_spellings: bool = False,
) -> Hypergraph:
    """The hypergraph of a pandas, Polars or Arrow table.

    A row is one node in one hyperedge; or it lists several, in one cell or in several columns.

    Parameters
    ----------
    table : data frame
    node : column name
        Names match in any letter case. Its cells may be lists of nodes.
    edge : column name, or a list of them
        With several, a hyperedge's id is the tuple of their values. With none, each row is a
        hyperedge, whose id is its position.
    weight : column name, optional
        The hyperedge's weight. Its rows must agree, apart from missing values. With none, it is 1.
    repeats : {"keep", "merge"}
        Whether a repeated row counts twice or once.
    membership_weight : column name, optional
        The weight of the row's own membership, such as a rating. 0 is no membership.
    split : str, optional
        The text between the nodes of one cell, such as ``";"``.
    members : list of column names, optional
        In place of `node`: the columns that hold a row's nodes. Gaps are passed over.
    node_attrs, edge_attrs : column name, or a list of them, optional
        Columns to keep as attributes of the nodes, and of the hyperedges, as in `read`.
    missing : {"raise", "skip"}
        What to do with a row that lacks its node, its hyperedge or its `membership_weight`.
    merge_spellings : bool
        Make one node, or one hyperedge, of names that differ only in letter case, spaces, Unicode
        form or a closing stop. It takes the commonest spelling.

    Warns
    -----
    CleaningWarning
        With the number of rows that were skipped, or of names that were merged.
    MisreadingWarning
        If the result suggests that the columns mean something else.
    DisagreementWarning
        If rows give a node or a hyperedge different attributes. It gets the commonest.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"item": ["tea", "milk", "tea"], "till": 1, "sale": [7, 7, 8]})
    >>> dict(hm.from_table(table, "item", ["till", "sale"]).edges)
    {(1, 7): ('tea', 'milk'), (1, 8): ('tea',)}
    >>> hm.from_table(pd.DataFrame({"authors": ["Ng; Wu", "Wu"]}), "authors", split=";").edges
    {0: ('Ng', 'Wu'), 1: ('Wu',)}
    """
    if not is_frame(table):
        raise TypeError(
            f"table must be a data frame, not a {type(table).__name__}; for a file, use read"
        )
    named = node, edge, members, checked_split(split), weight, membership_weight
    columns = TableColumns(*named, node_attrs, edge_attrs, checked_missing(missing))
    frame, merge_spellings = Frame(table), switch("merge_spellings", merge_spellings)

    def read(frame: Frame, arguments: Arguments) -> Incidence:
        own = {name: value for name, value in arguments.items() if name != "repeats"}
        incidence = frame_incidence(frame, columns._replace(**own))
        incidence = merged_spellings(incidence) if merge_spellings else incidence
        cures = TABLE_CURES.given(arguments.get("repeats", repeats))
        doubt_structure(incidence, cures, TABLE_READINGS)
        return incidence

    def trials() -> Trials:
        sample = frame.only(range(min(len(frame), SAMPLED_ROWS)))
        likely = frame_readings(sample, node, edge)
        return Trials(partial(read, sample), likely, len(sample) == len(frame))

    incidence = read_or_advise(partial(read, frame, {}), trials)
    check_names(incidence, MERGE_SPELLINGS)
    return Hypergraph._from_incidence(incidence.with_repeats(repeats))


def frame_incidence(frame: Frame, columns: TableColumns) -> Incidence:
    """The hypergraph of a data frame."""
    node, edge, members, split, weight, membership_weight, *attrs, missing = columns
    check_one_of(node, members)
    if node is None and members is None:
        raise unnamed_columns(frame)
    node_places = frame.places(members) if node is None else [column_position(frame.header, node)]
    edge_places = [] if edge is None else frame.places(edge)
    places = node_places + edge_places
    if len(set(places)) < len(places) or not node_places or not (edge is None or edge_places):
        raise ValueError("node and edge must name different columns, and each at least one")
    is_long = members is split is None and not frame.holds_lists(places[0], edge is None)
    if is_long and edge is None:
        raise unnamed_columns(frame, "node= needs edge= or split=, and ")
    weighing = (
        [] if membership_weight is None else [column_position(frame.header, membership_weight)]
    )
    if set(weighing) & set(places):
        raise ValueError("membership_weight must name a column other than node and edge")
    if missing == "skip":
        frame = without_gaps(frame, [*(places if is_long else edge_places), *weighing])
    try:
        if is_long:
            nodes, rows = frame.ids(places[0]), None
        else:
            nodes, rows = _frame_members(frame, node_places, split, missing == "skip")
        edges = list(map(frame.ids, edge_places)) or [row_numbers(len(frame))]
    except MissingValue as gap:
        raise gap_doubt(gap.args[0]) from None
    incidence, row_edges = membership_incidence(nodes, edges, rows)
    headings = (tuple(str(frame.header[x]) for x in own) for own in (node_places, edge_places))
    incidence = replace(incidence, headings=Headings(*headings))
    of_nodes, of_edges = (_frame_cells(frame, names) for names in attrs)
    incidence = with_row_attributes(
        incidence, (nodes.codes, rows), row_edges, (of_nodes, of_edges), split
    )
    if weight is not None:
        weights = _row_weights(frame.column(column_position(frame.header, weight)), frame.row_name)
        incidence = edge_weights(incidence, row_edges, weights, frame.row_name)
    if not weighing:
        return incidence
    values = [np.nan if is_missing(value) else value for value in frame.column(weighing[0])]
    return row_memberships(incidence, row_edges, values, rows)


def check_one_of(node: Any, members: Any) -> None:
    """Nodes stand in one column or in several."""
    if node is not None and members is not None:
        raise ValueError("give node= for one column of nodes, or members= for several, not both")


def _frame_cells(frame: Frame, names: Any) -> list[Cells]:
    """Each keeps the caller's spelling of its name."""
    names = [] if names is None else frame.names(names)
    return [Cells.of(name, frame.column(column_position(frame.header, name))) for name in names]


def _frame_members(
    frame: Frame, places: Sequence[int], split: str | None, skips_gaps: bool
) -> Members:
    def members_in(cell: Any) -> Sequence[Any]:
        if isinstance(cell, str):
            return parts_of(cell, split)
        if hasattr(cell, "__len__") and not isinstance(cell, bytes):
            items = listed(cell, "a cell")
            return items if split is None else [x for item in items for x in members_in(item)]  # type: ignore[return-value]
        return [] if is_missing(cell) else [cell]

    cells = [members_in(cell) for place in places for cell in frame.column(place)]
    if skips_gaps and (gaps := sum(map(is_blank, chain.from_iterable(cells)))):
        warn_of_cleaning(f"skipped {counted(gaps, 'gap')} in the lists of members")
        cells = [[member for member in cell if not is_blank(member)] for cell in cells]
    sizes = list(map(len, cells))

    def row_name(part: int) -> str:
        return frame.row_name(int(np.cumsum(sizes).searchsorted(part, "right")) % len(frame))

    name = "column " + shown_names([frame.header[place] for place in places])
    parts = coded_column(list(chain.from_iterable(cells)), name, row_name)
    columns = np.arange(len(cells), dtype=np.uint32).reshape(len(places), -1)
    return listed_members(parts, sizes, list(columns))


def row_numbers(count: int) -> Column:
    """The column that makes each row a hyperedge."""
    return Column(range(count), np.arange(count, dtype=np.uint32))  # type: ignore[arg-type]


def membership_incidence(
    nodes: Column, edge_columns: Sequence[Column], rows: Ids | None = None
) -> tuple[Incidence, Ids]:
    """The unweighted hypergraph of some rows, and the hyperedge of each row.

    ``rows`` gives the row of each of the nodes, where a row may have any number.
    """
    edge_ids, edges = edge_columns[0]
    if len(edge_columns) > 1:
        edges = canonical_labels(distinct_rows([column.codes for column in edge_columns])[0])
        firsts = np.unique(edges, return_index=True)[1]
        values = (map(own.labels.__getitem__, own.codes[firsts].tolist()) for own in edge_columns)
        edge_ids = tuple(zip(*values, strict=True))
    pin_edges = edges if rows is None else edges[rows]
    starts = starts_of(np.bincount(pin_edges, minlength=len(edge_ids)))
    pins = nodes.codes[pin_edges.argsort(kind="stable")]
    return Incidence(nodes.labels, edge_ids, starts, pins, np.ones(len(edge_ids))), edges


def row_memberships(
    incidence: Incidence, row_edges: Ids, values: Values, rows: Ids | None = None
) -> Incidence:
    """With a membership weight from each row. ``rows`` is as in `membership_incidence`."""
    order: Any = (row_edges if rows is None else row_edges[rows]).argsort(kind="stable")
    order = order if rows is None else rows[order]
    values = (
        values[order] if isinstance(values, np.ndarray) else [values[i] for i in order.tolist()]
    )
    return with_membership_weights(incidence, values)


def edge_weights(
    incidence: Incidence, row_edges: Ids, row_weights: Floats, row_name: Callable[[int], str]
) -> Incidence:
    """With the weights that the rows agree on. NaN is a row that gives none."""
    rows = np.flatnonzero(~np.isnan(row_weights))
    weights = np.ones(len(incidence.edge_ids))
    weights[row_edges[rows[::-1]]] = row_weights[rows[::-1]]
    if len(faulty := rows[row_weights[rows] != weights[row_edges[rows]]]):
        row, edge = int(faulty[0]), row_edges[faulty[0]]
        raise WeightConflict(
            f"{row_name(row)} gives hyperedge {incidence.edge_ids[edge]!r} the weight "
            f"{row_weights[row]:g}, but another gives it {weights[edge]:g}, and a hyperedge has "
            "one weight; name the column as membership_weight= if each row has its own, or pass "
            "weight=None to ignore it"
        )
    return replace(incidence, weights=weights)


def _row_weights(values: list[Any], row_name: Callable[[int], str]) -> Floats:
    if not set(map(type, values)) <= {int, float}:
        values = [np.nan if is_missing(value) else value for value in values]
        for row, value in enumerate(values):
            if not isinstance(value, NUMBER_TYPES):
                raise TypeError(f"{row_name(row)} has the weight {value!r}, which is not a number")
    weights = as_floats(values)
    if len(faulty := np.flatnonzero((weights < 0) | np.isinf(weights))):
        raise ValueError(
            f"{row_name(int(faulty[0]))} has the weight {values[faulty[0]]}; weights must be "
            "finite and not negative"
        )
    return weights
