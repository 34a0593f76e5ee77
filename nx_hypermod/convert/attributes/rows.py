"""From the rows of a table to its nodes or hyperedges, each of which may have several rows."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...core.incidence import Attrs, Incidence
from ...core.labels import Column
from ...core.splits import Integers, pluralities
from ...core.warnings import DisagreementWarning, warn_caller
from ...engine.arrays import Flags, Ids
from ...parsing.cells import listed_members, parts_of
from ...wording import counted, shortened
from .kinds import is_gap

# A list of names beside a list of ids agrees with it but for some spellings. Lists that are equally
# long by chance, as of keywords, would remove far less of the rows' disagreement.
_MOST_DISAGREEMENT_LEFT = 1 / 4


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
    split: str | None,
) -> Incidence:
    """With some columns as attributes of the nodes, and others of the hyperedges.

    ``memberships`` gives the node of each, and its row unless there is one in each row.
    """
    if not any(columns):
        return incidence
    nodes, rows = memberships
    owners = Owners("node", incidence.nodes, nodes)
    by_member = (
        own if rows is None else _by_member(owners, own, rows, split) for own in columns[0]
    )
    of_nodes, of_edges = commonest_values(
        (owners, by_member),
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


def _by_member(owners: Owners, column: Cells, rows: Ids, split: str | None) -> Cells:
    """A value for each membership: its row's cell, or its own part if that lists one for each node.

    So "Ng; Wu" beside the ids "17; 42" calls 17 "Ng", if the other rows bear that out.
    """
    whole = column._replace(codes=column.codes[rows])
    if split is None or not (disputed := len(_tally(owners, whole).losers)):
        return whole
    lists = [parts_of(cell, split) if isinstance(cell, str) else [] for cell in column.values]
    sizes = list(map(len, lists))
    is_even = np.array(sizes)[column.codes] == np.bincount(rows, minlength=len(column.codes))
    if (uneven := np.count_nonzero(~is_even[rows] & _are_known(whole))) >= disputed:
        return whole
    parts = Cells.of(column.name, [part for own in lists for part in own])
    coded = Column(tuple(parts.values), parts.codes)
    listed = listed_members(coded, sizes, [column.codes[is_even]]).nodes
    codes = np.full(len(rows), len(listed.labels), np.uint32)
    codes[is_even[rows]] = listed.codes
    paired = Cells(column.name, [*listed.labels, None], codes)
    left = uneven + len(_tally(owners, paired).losers)
    return paired if left < _MOST_DISAGREEMENT_LEFT * disputed else whole


class _Tally(NamedTuple):
    """The commonest code of each owner; and the owner and the code wherever a row has another."""

    winners: Integers
    losers: Integers
    lost_codes: Ids


def _tally(owners: Owners, column: Cells) -> _Tally:
    is_known = _are_known(column)[owners.rows]
    positions, codes = owners.positions[is_known], column.codes[owners.rows][is_known]
    winners = pluralities(positions, codes, len(owners.labels))
    is_other = codes != winners[positions]
    return _Tally(winners, positions[is_other], codes[is_other])


def _are_known(column: Cells) -> Flags:
    return ~np.fromiter(map(is_gap, column.values), np.bool_, len(column.values))[column.codes]


def _commonest(owners: Owners, column: Cells) -> tuple[list[Any], str]:
    winners, losers, lost_codes = _tally(owners, column)
    values = list(map([*column.values, None].__getitem__, winners.tolist()))
    if len(losers) == 0:
        return values, ""
    owner, other = losers[0], column.values[lost_codes[0]]
    return values, (
        f"the {column.name!r} of {counted(len(np.unique(losers)), owners.what)}, such as "
        f"{owners.labels[owner]!r}, which has {shortened(values[owner])} and {shortened(other)}"
    )


def _key(cell: Any) -> Hashable:
    if isinstance(cell, np.ndarray):
        cell = cell.tolist()
    if isinstance(cell, list | tuple):
        return tuple(map(_key, cell))
    if isinstance(cell, set):
        return frozenset(cell)
    return cell if isinstance(cell, Hashable) else repr(cell)
