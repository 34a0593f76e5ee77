"""The "table" format: a row for each node in each hyperedge."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ...core.incidence import Incidence
from ...core.memberships import membership_name
from ...core.warnings import UnusedWeightsWarning, warn_caller
from ..frames import column_names, plain_name
from ..table import WeightConflict, edge_weights, membership_incidence, row_memberships
from .columns import Columns
from .heads import first_head, named_head
from .ids import cells_of_labels
from .rows import TextOptions, are_headings
from .text import FileFault

# Below a row that has delimiters too, a header must be this near the top to be taken for one.
_TITLE_ROWS = 5
_MEMBERSHIPS = "membership_weight"  # the column that format 2 adds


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
    text: str, options: TextOptions, node: Any, edge: Any, weight: Any, membership_weight: Any
) -> Incidence:
    """The hypergraph of a table."""
    if node is None and edge is None:
        node, edge = _default_columns(text, options)
    elif node is None or edge is None:
        raise ValueError("a table needs both node= and edge=, to name their columns")
    wanted: list[Hashable] = [node, *column_names(edge)]
    for name in (*wanted, *(name for name in (weight, membership_weight) if name is not None)):
        if not isinstance(name, str | int) or isinstance(name, bool):
            raise TypeError(f"a column is given by its name or its position, not by {name!r}")
    if len(wanted) < 2:
        raise ValueError("edge= must name at least one column")
    is_default = plain_name(weight) == "weight"
    given = {"weight": None if is_default else weight, _MEMBERSHIPS: membership_weight}
    named = {role: name for role, name in given.items() if name is not None}
    optional = [role for role in given if role not in named and weight is not None]
    columns = Columns(text, options, [*wanted, *named.values()], optional)
    places = {role: len(wanted) + i for i, role in enumerate(named)} | columns.found
    nodes = columns.ids(0)
    incidence, row_edges = membership_incidence(
        nodes, list(map(columns.ids, range(1, len(wanted))))
    )
    if "weight" in places:
        weights = columns.weights(places["weight"], "pass weight=None to ignore the weights")
        try:
            incidence = edge_weights(incidence, row_edges, weights, columns.row_name)
        except WeightConflict as conflict:
            if not is_default:
                raise FileFault(str(conflict)) from None
            warn_caller(f"the weights are unused: {conflict}", UnusedWeightsWarning)
    if _MEMBERSHIPS not in places:
        return incidence

    def owner(row: int) -> str:
        return membership_name(nodes.labels[nodes.codes[row]], incidence.edge_ids[row_edges[row]])

    amounts = columns.weights(places[_MEMBERSHIPS], "remove the row", owner)
    if len(gaps := np.flatnonzero(np.isnan(amounts))):
        row = int(gaps[0])
        raise FileFault(
            f"{columns.row_name(row)}, {owner(row)}, has no weight; fill it, or remove the row"
        )
    return row_memberships(incidence, row_edges, amounts)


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
    gap, headings = "\t" if is_tabbed else ",", ["node", "edge", "weight"]
    weights = map(_number, incidence.weights.tolist())
    endings = [f"{gap}{edge}{gap}{weight}" for edge, weight in zip(edges, weights, strict=True)]
    pieces = np.full((len(incidence.pins), 3), "\n", object)
    pieces[:, 0] = np.array(nodes, object)[incidence.pins]
    pieces[:, 1] = np.repeat(np.array(endings, object), incidence.sizes)
    if incidence.amounts is not None:
        headings.append(_MEMBERSHIPS)
        pieces[:, 2] = [f"{gap}{_number(amount)}\n" for amount in incidence.amounts.tolist()]
    return gap.join(headings) + "\n" + "".join(pieces.ravel().tolist())


def _number(weight: float) -> str:
    return repr(weight).removesuffix(".0")
