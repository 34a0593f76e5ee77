"""Planted k-partite communities."""

import itertools
import math
from collections.abc import Iterable, Sequence
from numbers import Number
from typing import Any, Literal

import numpy as np

from ..convert.communities import label_sets
from ..core.arguments import drawn_seed, finite, probability, whole_number
from ..core.incidence import check_incidence_count, lone_nodes
from ..core.labels import listed
from ..engine.arrays import Floats, Ids, Offsets
from ..engine.kpartite.relation import cells_of
from ..engine.numbering.rows import distinct_rows

_MAX_SKEWED_ROUNDS = 300


def planted_kpartite(
    sizes: Sequence[int],
    m: int,
    groups: int | Sequence[int] = 2,
    *,
    correspondence: Literal["one_to_one", "many_to_many"] | Iterable[Sequence[int]] = "one_to_one",
    p_in: float = 0.9,
    seed: Any = None,
    degree_exponent: float | None = None,
) -> tuple[list[tuple[int, ...]], list[list[set[int]]]]:
    """Distinct k-tuples, most of which lie in a few planted blocks.

    Parameters
    ----------
    sizes : sequence of int
        The number of nodes of each type. They are 0, 1, 2, ..., dealt evenly to the groups at
        random. A node that no tuple draws is left out of the result.
    m : int
        The number of tuples.
    groups : int, or one for each type
    correspondence : "one_to_one", "many_to_many", or a list of blocks
        Which groups go together. "one_to_one" has the blocks ``(i, i, i, ...)``. "many_to_many"
        adds ``(i, i + 1, i + 2, ...)``, wrapping round; with two groups, only for i = 0. Both need
        as many groups of each type. A block that is written out lists a group of each type, from 0.
    p_in : float
        The chance that a draw is from the cells of those blocks, and not from all cells. A draw
        that repeats a tuple is made again.
    seed : int, random state or None
    degree_exponent : float, optional
        Give the degrees a power law with this exponent, which is 1.5 or more; 2 is typical of tags.
        The ith node of each group is drawn in proportion to ``i**(-1 / (exponent - 1))``.

    Returns
    -------
    list of tuples, and the planted partition of each type

    Examples
    --------
    >>> tuples, planted = hm.planted_kpartite([60, 90, 30], 2000, 3, seed=0)
    >>> len(tuples), [len(partition) for partition in planted]
    (2000, [3, 3, 3])
    >>> hm.kpartite_communities(tuples, seed=0) == planted
    True
    """
    sizes = [whole_number("size", size) for size in listed(sizes, "sizes")]
    if len(sizes) < 2:
        raise ValueError("sizes must give the number of nodes for each of two or more types")
    m, p_in = whole_number("m", m, least=0), probability("p_in", p_in)
    check_incidence_count(max(m * len(sizes), sum(sizes)))
    if degree_exponent is not None and finite("degree_exponent", degree_exponent) < 1.5:
        raise ValueError(f"degree_exponent must be 1.5 or more, not {degree_exponent}")
    counts = _group_counts(groups, sizes)
    # Group g of a type has the seats from firsts[g] to firsts[g + 1].
    firsts = [np.arange(c + 1) * n // c for n, c in zip(sizes, counts, strict=True)]
    blocks = _blocks(correspondence, counts)
    cells = cells_of(blocks, [np.diff(own).astype(np.float64) for own in firsts])
    if m * p_in > cells.sum() or m > math.prod(sizes):
        raise ValueError(
            f"there is no room for {m:,} distinct tuples: the planted blocks have "
            f"{cells.sum():,.0f} cells, of {math.prod(sizes):,} in all; lower m or p_in"
        )
    rng = np.random.default_rng(drawn_seed(seed))
    columns, partitions = [], []
    for seats, own in zip(
        _distinct_seats(firsts, blocks, cells, m, p_in, degree_exponent, rng), firsts, strict=True
    ):
        seated = rng.permutation(own[-1])
        columns.append(seated[seats].tolist())
        taken = seats[np.sort(np.unique(seats, return_index=True)[1])]
        nodes = lone_nodes(tuple(seated[taken].tolist()))
        partitions.append(label_sets(nodes, own.searchsorted(taken, "right")))
    return list(zip(*columns, strict=True)), partitions


def _group_counts(groups: Any, sizes: list[int]) -> list[int]:
    given = [groups] * len(sizes) if isinstance(groups, Number) else listed(groups, "groups")
    counts = [whole_number("groups", count) for count in given]
    if len(counts) != len(sizes):
        raise ValueError(f"groups has {len(counts)} numbers, but there are {len(sizes)} types")
    for size, count in zip(sizes, counts, strict=True):
        if count > size:
            raise ValueError(f"{size} nodes cannot make {count} groups")
    return counts


def _blocks(correspondence: Any, counts: list[int]) -> list[Ids]:
    """For each type, its group in each distinct planted block."""
    if isinstance(correspondence, str):
        rows = _named_blocks(correspondence, counts)
    else:
        rows = [tuple(listed(row, "a block")) for row in listed(correspondence, "correspondence")]
    for row in rows or [()]:
        if len(row) != len(counts) or any(
            g not in range(c) for g, c in zip(row, counts, strict=True)
        ):
            raise ValueError(f"the block {row} must list a group of each type, below {counts}")
    return distinct_rows(list(np.array(rows, np.uint32).T))[1]


def _named_blocks(name: str, counts: list[int]) -> list[tuple[int, ...]]:
    if name not in ("one_to_one", "many_to_many"):
        raise ValueError(
            f"correspondence must be 'one_to_one', 'many_to_many' or a list of blocks, not {name!r}"
        )
    if len(set(counts)) > 1:
        raise ValueError(f"{name!r} needs as many groups of each type; or list the blocks")
    count, kinds = counts[0], range(len(counts))
    rows = [(group,) * len(counts) for group in range(count)]
    if name == "many_to_many":  # with two groups, both shifts would make them alike
        shifted = range(count if count > 2 else 1)
        rows += [tuple((group + kind) % count for kind in kinds) for group in shifted]
    return rows


def _distinct_seats(
    firsts: list[Offsets],
    blocks: list[Ids],
    cells: Floats,
    m: int,
    p_in: float,
    exponent: float | None,
    rng: np.random.Generator,
) -> list[Ids]:
    """The first m distinct tuples of a stream of draws."""
    seats = [np.empty(0, np.uint32) for _ in firsts]
    for turn in itertools.count():
        if len(seats[0]) == m:
            break
        if exponent is not None and turn == _MAX_SKEWED_ROUNDS:
            raise ValueError("nearly every draw repeats a tuple; lower m, or raise degree_exponent")
        inside, chosen = rng.random(m) < p_in, rng.choice(len(cells), m, p=cells / cells.sum())
        for kind, own in enumerate(firsts):
            group = blocks[kind][chosen]
            low, high = np.where(inside, own[group], 0), np.where(inside, own[group + 1], own[-1])
            seats[kind] = np.concatenate([seats[kind], _drawn(own, low, high, exponent, rng)])
        kept = np.sort(np.unique(distinct_rows(seats)[0], return_index=True)[1])[:m]
        seats = [own[kept] for own in seats]
    return seats


def _drawn(
    firsts: Offsets, low: Offsets, high: Offsets, exponent: float | None, rng: np.random.Generator
) -> Ids:
    """A seat in each range: any, or by a power of its rank in its group."""
    if exponent is None:
        return rng.integers(low, high).astype(np.uint32)
    ranks = np.arange(firsts[-1]) - np.repeat(firsts[:-1], np.diff(firsts)) + 1.0
    totals = np.concatenate([[0], (ranks ** (-1 / (float(exponent) - 1))).cumsum()])
    seats = totals.searchsorted(rng.uniform(totals[low], totals[high]), "right") - 1
    return np.clip(seats, low, high - 1).astype(np.uint32)
