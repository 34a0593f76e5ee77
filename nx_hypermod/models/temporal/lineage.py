"""Which community at one time is which at another, by the nodes that pass between them."""

from typing import NamedTuple

import numpy as np

from ...core.agreement import best_matching
from ...core.splits import Splits, count_splits
from ...engine.arrays import Flags, Ids, Offsets
from ...engine.levels.level import compact
from ..evidence.regions import sums
from .slices import Slices, cells_of

# One community continues another if their overlap is this far from chance to the most possible.
CONTINUITY = 1 / 4
# A community that comes back is known again if its nodes were in so many others meanwhile.
_MOST_BETWEEN = 2
# A label is not cut for a shortfall of fewer nodes, which a thin time would often have by chance.
_LEAST_SHORTFALL = 2


class Lives(NamedTuple):
    """For gapless labels. Their cells are in order of label, and then of time."""

    cells: Ids  # by appearance
    labels: Ids  # by cell, as are the next two
    times: Ids
    sizes: Offsets
    firsts: Offsets  # by label: its first cell
    lasts: Offsets


def lives_of(labels: Ids, times: Ids) -> Lives:
    """From the label and the time of each appearance."""
    cells, own, at = cells_of(labels, times)
    bounds = own.searchsorted(np.arange(int(own[-1]) + 2))
    return Lives(cells, own, at, np.bincount(cells), bounds[:-1], bounds[1:] - 1)


def lasting_ids(slices: Slices, labels: Ids, tracks: Ids) -> Ids:
    """Gapless labels that last just as long as their communities do.

    A label that has passed to other nodes is cut there. Nodes that kept their track are not others.
    """
    lives, later = lives_of(compact(labels)[0], slices.times), slices.later
    is_kept = (labels[later] == labels[later - 1]) | (tracks[later] == tracks[later - 1])
    arrived, kept = (sums(x, lives.cells[later], len(lives.sizes)) for x in (None, is_kept))
    begins = kept + _LEAST_SHORTFALL < CONTINUITY * arrived
    begins[lives.firsts] = True
    return joined(slices, (begins.cumsum() - 1).astype(np.uint32)[lives.cells])


def joined(slices: Slices, labels: Ids) -> Ids:
    """Gapless labels, in which one that begins continues the ended one that it best matches."""
    lives = lives_of(labels, slices.times)
    roots = np.arange(len(lives.firsts), dtype=np.uint32)
    has_heir = np.zeros(len(roots), np.bool_)
    enters = ~slices.follows | (labels != np.roll(labels, 1))
    nodes, visited = slices.nodes[enters], labels[enters]
    for steps in range(1, _MOST_BETWEEN + 2):
        is_one_node = nodes[steps:] == nodes[:-steps]
        flows = count_splits(visited[:-steps][is_one_node], visited[steps:][is_one_node])
        is_open = ~has_heir[flows.edges] & (roots[flows.communities] == flows.communities)
        flows = Splits(*(x[is_open & _continues(slices, lives, flows)] for x in flows))
        ended, begun = (x[best_matching(flows)] for x in flows[:2])
        roots[begun], has_heir[ended] = ended, True
    while (roots != roots[roots]).any():
        roots = roots[roots]
    return compact(roots)[0][labels]


def _continues(slices: Slices, lives: Lives, flows: Splits) -> Flags:
    """For the nodes that go from one label to another, whether the second could be the first."""
    sources, targets, counts = flows
    last, first = lives.lasts[sources], lives.firsts[targets]
    left = np.maximum(sums(counts, sources)[sources], lives.sizes[last])
    came = np.maximum(sums(counts, targets)[targets], lives.sizes[first])
    everyone = np.maximum(slices.spans, slices.sizes)[lives.times[first]]
    most = np.minimum(left, came)
    by_chance = np.minimum(left * came / everyone, most)
    is_after = lives.times[last] < lives.times[first]
    return is_after & (counts - by_chance >= CONTINUITY * (most - by_chance))
