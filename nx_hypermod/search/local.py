"""From some sources to their community: diffuse, partition what is reached, and keep their part."""

import heapq
from functools import partial
from typing import Any

import numpy as np

from ..core.rounding import quantised
from ..engine.arrays import Flags, Ids, Offsets
from ..engine.levels.contraction import contract
from ..engine.levels.level import Level
from ..engine.levels.sizes import Sizes
from ..engine.pagerank import Walk, densities, new_scratch
from ..models.planted import PlantedPartition
from ..models.projection.incidence_matrix import Subhypergraph, incidence_matrix_of, induced
from ..parallel.monitor import Monitor
from ..parallel.spares import Spares
from . import tuning
from .scan import ResolutionScan


class LocalSearch:
    """What is prepared once for a hypergraph. Threads may share it."""

    def __init__(self, level: Level, sizes: Sizes) -> None:
        self._matrix = incidence_matrix_of(level, sizes)
        self._spares = Spares(partial(new_scratch, self._matrix))

    def around(self, sources: Offsets, size: int | None) -> Offsets:
        """The community of some distinct nodes, or the set of a given size that is nearest it."""
        is_linked = self._matrix.degrees[sources] > 0
        if not is_linked.any() or (size is not None and size <= len(sources)):
            return sources
        linked, alone = sources[is_linked], sources[~is_linked]
        members = self._natural(linked)
        if size is not None:
            wanted = min(size - len(alone), len(self._matrix.degrees))
            members = self._resized(linked, members, wanted)
        return np.concatenate([members, alone])

    def _natural(self, sources: Offsets) -> Offsets:
        """Sources first, and then by their density."""
        matrix, count = self._matrix, tuning.NEIGHBOURHOOD + len(sources)
        for _ in range(tuning.MAX_WIDENINGS + 1):
            nodes = self._rationed(self._nearest(sources, count), count)
            part = induced(matrix, nodes)
            labels, saving = _partition(part, len(nodes), len(sources), matrix.has_shares)
            inside = labels == labels[0]
            # Where there are few more links than a tree has, no labels pay at any width.
            is_knit = len(part.pins) - len(part.lengths) >= 2 * len(nodes)
            is_one_piece = (saving <= 0 and is_knit) or 2 * inside.sum() > len(nodes)
            kept = part.ties_to(np.ones_like(inside)).sum() / matrix.degrees[nodes].sum()
            if len(nodes) < count or not is_one_piece or kept < tuning.CLOSE_KNIT:
                break
            count *= tuning.WIDENING
        inside = self._trimmed(part, nodes, inside, len(sources))
        inside[inside] = self._unchained(nodes[inside], len(sources))
        return nodes[_joined(part, inside, len(sources))]

    def _trimmed(
        self, part: Subhypergraph, nodes: Offsets, inside: Flags, source_count: int
    ) -> Flags:
        """A node at the edge of the neighbourhood may have joined for want of its own community.

        It leaves if more of its ties are unseen than inside, and it keeps under half as large a
        share as the members do.
        """
        degrees = self._matrix.degrees[nodes]
        unseen = degrees - part.ties_to(np.ones(len(nodes), np.bool_))
        unseen[:source_count] = 0
        for _ in range(tuning.TRIMMINGS):
            ties = part.ties_to(inside)
            usual = ties[inside].sum() / degrees[inside].sum()
            if not (strays := inside & (ties < unseen) & (2 * ties < usual * degrees)).any():
                break
            inside = inside & ~strays
        return inside

    def _unchained(self, members: Offsets, source_count: int) -> Flags:
        """Labels cost more where groups are many, so on sparse data small ones merge with the next.

        By itself such a chain pays for its labels, and only single edges hold it together.
        """
        part, whole = induced(self._matrix, members), np.ones(len(members), np.bool_)
        labels, saving = _partition(part, len(members), source_count, self._matrix.has_shares)
        if saving <= 0:
            return whole
        firsts = part.lengths.cumsum() - part.lengths
        lowest, highest = (
            end.reduceat(labels[part.pins], firsts) for end in (np.minimum, np.maximum)
        )
        return labels == labels[0] if (lowest < highest).sum() <= labels.max() else whole

    def _resized(self, sources: Offsets, natural: Offsets, size: int) -> Offsets:
        """The members that are closest to the sources; or all, and the others closest to them."""
        start, nodes = (
            (sources, natural)
            if size <= len(natural)
            else (natural, self._nearest(natural, 2 * size))
        )
        return nodes[_grown(induced(self._matrix, nodes), len(nodes), len(start), size)]

    def _nearest(self, sources: Offsets, count: int) -> Offsets:
        """The sources, and the others that a diffusion reaches most densely, in order."""
        reach, work = tuning.DIFFUSION_REACH * count, tuning.DIFFUSION_WORK * count
        walk = Walk(tuning.PAGERANK_GOING_ON, reach, work, tuning.VAST_EDGE * reach)
        with self._spares.borrowed() as scratch:
            nodes, found = densities(self._matrix, scratch, sources, walk)
        found = quantised(found / found.max())
        found[: len(sources)] = np.inf
        return nodes[(-found).argsort(kind="stable")[:count]]

    def _rationed(self, nodes: Offsets, count: int) -> Offsets:
        edges = (self._matrix.node_starts[nodes + 1] - self._matrix.node_starts[nodes]).cumsum()
        sure = count - tuning.NEIGHBOURHOOD + int(tuning.UNRATIONED_SHARE * tuning.NEIGHBOURHOOD)
        return nodes[: max(int(edges.searchsorted(tuning.EDGES_PER_NODE * count)), sure)]


def _partition(
    part: Subhypergraph, count: int, source_count: int, has_shares: bool
) -> tuple[Ids, float]:
    """Labels in which the first nodes move as one, and the nats that they save."""
    groups = np.maximum(np.arange(count) - (source_count - 1), 0).astype(np.uint32)
    if not groups[part.pins].any():
        return groups, 0.0
    level, sizes = part.level(count, has_shares)
    if source_count > 1:
        level = contract(level, groups, count - source_count + 1)
    model = PlantedPartition(level, sizes)
    problem, seed = model.projection(), np.random.SeedSequence(0)
    scan = ResolutionScan(problem, seed, Monitor(), tolerance=tuning.LOCAL_TOLERANCE)
    best = scan.best(lambda labels, _: model.fit(labels), tuning.LOCAL_STEPS, floor=0.0)
    return best.labels[groups], best.score


def _bipartite(part: Subhypergraph, allowed: Flags) -> Any:
    """The graph of the allowed nodes, and after them the edges."""
    from scipy.sparse import csr_array

    count, kept = len(allowed), allowed[part.pins]
    edges = np.repeat(np.arange(len(part.lengths)) + count, part.lengths)
    ends, side = (part.pins[kept].astype(np.int64), edges[kept]), count + len(part.lengths)
    return csr_array((np.ones(len(ends[0])), ends), shape=(side, side))


def _joined(part: Subhypergraph, inside: Flags, source_count: int) -> Flags:
    """Without parts that hold no source, and with a shortest way between those that do."""
    from scipy.sparse.csgraph import breadth_first_order, connected_components

    parts = connected_components(_bipartite(part, inside), directed=False)[1][: len(inside)]
    joined = inside & np.isin(parts, parts[:source_count])
    firsts = np.unique(parts[:source_count], return_index=True)[1].tolist()
    while len(firsts) > 1:
        whole = _bipartite(part, np.ones_like(inside))
        _, before = breadth_first_order(whole, root := firsts.pop(0), directed=False)
        for vertex in [first for first in firsts if before[first] >= 0]:
            firsts.remove(vertex)
            while vertex != root:
                joined[vertex], vertex = True, before[before[vertex]]
    return joined


def _grown(part: Subhypergraph, count: int, start_count: int, size: int) -> list[int]:
    """The first nodes, and again and again the earliest that shares an edge with those taken."""
    from scipy.sparse import csr_array

    starts = np.concatenate([[0], part.lengths.cumsum()])
    shape = len(part.lengths), count
    by_node = csr_array((part.pin_weights, part.pins.astype(np.int64), starts), shape=shape).tocsc()
    taken, frontier = list[int](), list(range(start_count))
    is_met, is_opened = np.arange(count) < start_count, np.zeros(len(part.lengths), np.bool_)
    while frontier and len(taken) < size:
        taken.append(node := heapq.heappop(frontier))
        edges = by_node.indices[by_node.indptr[node] : by_node.indptr[node + 1]]
        for edge in edges[~is_opened[edges]].tolist():
            members = part.pins[starts[edge] : starts[edge + 1]]
            for member in members[~is_met[members]].tolist():
                heapq.heappush(frontier, member)
            is_met[members] = True
        is_opened[edges] = True
    return taken
