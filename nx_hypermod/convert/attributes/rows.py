"""From the rows of a table to its nodes or hyperedges, each of which may have several rows."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...core.incidence import Attrs, Incidence
from ...core.splits import Integers, pluralities
from ...core.warnings import DisagreementWarning, warn_caller
from ...engine.arrays import Ids
from ...wording import counted
from .kinds import is_gap


class Cells(NamedTuple):
    """A named column: its distinct values, and the position of each row's among them."""

    name: Hashable
    values: Sequence[Any]
    codes: Ids

    @classmethod
    def of(cls, name: Hashable, cells: Sequence[Any]) -> "Cells":
        """From a cell for each row. Lists and arrays are told apart by their items."""
        firsts: dict[Hashable, int] = {}
        rows = [firsts.setdefault(_key(cell), row) for row, cell in enumerate(cells)]
        codes = np.searchsorted(list(firsts.values()), rows).astype(np.uint32)
        return cls(name, [cells[row] for row in firsts.values()], codes)


class Owners(NamedTuple):
    """Row ``rows[i]`` speaks of the node or hyperedge at ``positions[i]``."""

    what: str
    labels: Sequence[Hashable]
    positions: Integers
    rows: Integers | slice = slice(None)


def commonest_values(*asked: tuple[Owners, Iterable[Cells]]) -> list[dict[Hashable, list[Any]]]:
    """By column, the commonest value of each owner, or None. Of equals, the first in the table.

    There is one warning, if any rows disagree.
    """
    results, disputes = list[dict[Hashable, list[Any]]](), list[str]()
    for owners, columns in asked:
        results.append(found := {})
        for column in columns:
            found[column.name], dispute = _commonest(owners, column)
            disputes += [dispute] * bool(dispute)
    if disputes:
        warn_caller(
            f"rows disagree about {'; and about '.join(disputes)}. The commonest value is kept. To "
            "silence this, filter DisagreementWarning",
            DisagreementWarning,
        )
    return results


def with_row_attributes(
    incidence: Incidence,
    memberships: tuple[Ids, Ids | None],
    row_edges: Ids,
    columns: tuple[Sequence[Cells], Sequence[Cells]],
) -> Incidence:
    """With some columns as attributes of the nodes, and others of the hyperedges.

    ``memberships`` gives the node of each, and its row unless there is one in each row.
    """
    if not any(columns):
        return incidence
    nodes, rows = memberships
    of_nodes, of_edges = commonest_values(
        (Owners("node", incidence.nodes, nodes, slice(None) if rows is None else rows), columns[0]),
        (Owners("hyperedge", incidence.edge_ids, row_edges), columns[1]),
    )
    attributes = replace(incidence.attributes, nodes=as_rows(of_nodes), edges=as_rows(of_edges))
    return replace(incidence, attributes=attributes)


def as_rows(columns: dict[Hashable, list[Any]]) -> dict[int, Attrs]:
    """The values at each position that has any."""
    rows: dict[int, Attrs] = {}
    for name, values in columns.items():
        for position, value in enumerate(values):
            if value is not None:
                rows.setdefault(position, {})[name] = value
    return rows


def _commonest(owners: Owners, column: Cells) -> tuple[list[Any], str]:
    codes = column.codes[owners.rows]
    is_known = ~np.fromiter(map(is_gap, column.values), np.bool_, len(column.values))[codes]
    positions, codes = owners.positions[is_known], codes[is_known]
    winners = pluralities(positions, codes, len(owners.labels))
    values = list(map([*column.values, None].__getitem__, winners.tolist()))
    if len(others := np.flatnonzero(codes != winners[positions])) == 0:
        return values, ""
    owner, other = positions[others[0]], column.values[codes[others[0]]]
    return values, (
        f"the {column.name!r} of {counted(len(np.unique(positions[others])), owners.what)}, such "
        f"as {owners.labels[owner]!r}, which has {values[owner]!r:.60} and {other!r:.60}"
    )


def _key(cell: Any) -> Hashable:
    if isinstance(cell, np.ndarray):
        cell = cell.tolist()
    if isinstance(cell, list | tuple):
        return tuple(map(_key, cell))
    if isinstance(cell, set):
        return frozenset(cell)
    return cell if isinstance(cell, Hashable) else repr(cell)
