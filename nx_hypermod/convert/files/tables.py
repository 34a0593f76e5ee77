"""The "table" format: a row for each node in each hyperedge."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ...core.incidence import Incidence
from ...core.warnings import warn_caller
from ..frames import column_names, plain_name
from ..table import WeightConflict, edge_weights, membership_incidence
from .columns import Columns
from .heads import first_head, named_head
from .ids import cells_of_labels
from .rows import TextOptions, are_headings
from .text import FileFault

# Below a row that has delimiters too, a header must be this near the top to be taken for one.
_TITLE_ROWS = 5


def standard_columns(text: str, options: TextOptions) -> tuple[str, str, int] | None:
    """The names and the width of a header that needs no explaining, if the file begins with one."""
    if options.header is False or "node" not in text[:10_000].lower():
        return None
    for edge in ("edge", "hyperedge"):
        head = named_head(text, options.delimiter, ["node", edge])
        # A comment that merely mentions nodes and edges is no header.
        if head is None or (head.is_comment and not are_headings(head.cells)):
            continue
        first = first_head(text, options.delimiter)
        if (
            first is None
            or head.row <= first.row
            or (head.row < _TITLE_ROWS and are_headings(head.cells) and len(head.cells) > 2)
        ):
            return "node", edge, len(head.cells)
    return None


def table_incidence(
    text: str, options: TextOptions, node: Any, edge: Any, weight: Any
) -> Incidence:
    """The hypergraph of a table."""
    if node is None and edge is None:
        node, edge = _default_columns(text, options)
    elif node is None or edge is None:
        raise ValueError("a table needs both node= and edge=, to name their columns")
    wanted: list[Hashable] = [node, *column_names(edge)]
    for name in (*wanted, "" if weight is None else weight):
        if not isinstance(name, str | int) or isinstance(name, bool):
            raise TypeError(f"a column is given by its name or its position, not by {name!r}")
    if len(wanted) < 2:
        raise ValueError("edge= must name at least one column")
    is_default = plain_name(weight) == "weight"
    named_weight = [] if is_default or weight is None else [weight]
    columns = Columns(text, options, wanted + named_weight, "weight" if is_default else None)
    incidence, row_edges = membership_incidence(
        columns.ids(0), list(map(columns.ids, range(1, len(wanted))))
    )
    if len(columns.headings) == len(wanted):
        return incidence
    try:
        return edge_weights(incidence, row_edges, columns.weights(-1), columns.row_name)
    except WeightConflict as conflict:
        if not is_default:
            raise FileFault(str(conflict)) from None
        warn_caller(f"the weights are unused: {conflict}")
        return incidence


def _default_columns(text: str, options: TextOptions) -> tuple[Any, Any]:
    if (standard := standard_columns(text, options)) is not None:
        return standard[:2]
    head = first_head(text, options.delimiter)
    if head is not None and len(head.cells) != 2:
        raise FileFault(
            f"its first row is {', '.join(head.cells):.200}; say which columns to use with node= "
            "and edge="
        )
    return 0, 1


def table_text(incidence: Incidence, is_tabbed: bool) -> str:
    """The table of a hypergraph."""
    nodes, edges = (
        cells_of_labels(incidence.nodes, "node"),
        cells_of_labels(incidence.edge_ids, "hyperedge"),
    )
    weights = (repr(weight).removesuffix(".0") for weight in incidence.weights.tolist())
    gap = "\t" if is_tabbed else ","
    endings = [f"{gap}{edge}{gap}{weight}\n" for edge, weight in zip(edges, weights, strict=True)]
    pieces = np.empty((len(incidence.pins), 2), object)
    pieces[:, 0] = np.array(nodes, object)[incidence.pins]
    pieces[:, 1] = np.repeat(np.array(endings, object), incidence.sizes)
    return f"node{gap}edge{gap}weight\n" + "".join(pieces.ravel().tolist())
