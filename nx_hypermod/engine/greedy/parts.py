"""The parts of a greedy search, and the edges that are still cut between them."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets, Records
from ..jit import helper, kernel
from ..levels.level import Level
from ..levels.sizes import Sizes
from .index import END, EdgeIndex, add_edge, find_edge, new_index

_PART_RECORD = np.dtype(
    [
        ("volume", "f8"),
        ("tax", "f8"),
        ("first", "i8"),  # its first incidence
        ("degree", "i8"),  # the length of its list, whose whole edges are dropped lazily
        ("stamp", "i8"),
        ("code", "i8"),  # random; see `index`
    ],
    align=True,
)
_COUNTER_RECORD = np.dtype([("parts", "i8"), ("clock", "i8"), ("work", "i8")], align=True)


class Merging(NamedTuple):
    """Edge e touches the parts ``pins[starts[e]:ends[e]]``, none once whole or a twin.

    A part has the number of one of its nodes, and a linked list of incidences. A part or an
    edge is marked by stamping it with the clock, so that no mark needs clearing.
    """

    starts: Offsets
    ends: Offsets
    pins: Ids
    weights: Floats
    edge_stamps: Offsets
    parts: Records
    parents: Ids  # the part that each was merged into, or itself
    incidence_edges: Ids
    next_incidences: Offsets
    sizes: Offsets
    size_taxes: Floats  # resolution * W_d / W
    counters: Records
    edge_index: EdgeIndex
    heirs: Ids  # the twin that took over each edge's weight, or itself
    ranks: Offsets  # for ties: the least, by first and last node, of the edges that each stands for
    # The cut edges that the last merge gave weight to, and by edge, how much.
    changed: Ids
    arrived: Floats


def new_merging(level: Level, sizes: Sizes, resolution: float) -> Merging:
    """Every node of a contracted level in its own part."""
    node_count, edge_count = len(level.volumes), len(level.weights)
    firsts, lasts = (
        end.reduceat(level.pins, level.starts[:-1]) for end in (np.minimum, np.maximum)
    )
    merging = Merging(
        starts=level.starts,
        ends=level.starts[1:].copy(),
        pins=level.pins.copy(),
        weights=level.weights.copy(),
        edge_stamps=np.zeros(edge_count, np.int64),
        parts=np.zeros(node_count, _PART_RECORD),
        parents=np.arange(node_count, dtype=np.uint32),
        incidence_edges=np.repeat(np.arange(edge_count, dtype=np.uint32), np.diff(level.starts)),
        next_incidences=np.empty(len(level.pins), np.int64),
        sizes=sizes.sizes,
        size_taxes=resolution * sizes.weights,
        counters=np.zeros(1, _COUNTER_RECORD),
        edge_index=new_index(edge_count),
        heirs=np.arange(edge_count, dtype=np.uint32),
        ranks=firsts.astype(np.int64) * node_count + lasts,
        changed=np.empty(edge_count, np.uint32),
        arrived=np.zeros(edge_count),
    )
    merging.parts["code"] = np.random.default_rng(0).integers(2**63, size=node_count)
    merging.parts["volume"], merging.parts["first"] = level.volumes, END
    merging.counters["parts"] = node_count
    _link_parts(merging)
    return merging


def labels_of(merging: Merging) -> Ids:
    """The part of each node."""
    labels = merging.parents
    while (labels != (higher := labels[labels])).any():
        labels = higher
    return labels


@kernel
def _link_parts(merging: Merging) -> None:
    for incidence in range(len(merging.pins)):
        link(merging, merging.pins[incidence], incidence)
    for part in merging.parts:
        part.tax = tax_on(merging, part.volume)
    for edge in range(len(merging.ends)):
        add_edge(merging.edge_index, edge, code_of(merging, edge))


@helper
def code_of(merging: Merging, edge: int) -> int:
    code = 0
    for part in merging.pins[merging.starts[edge] : merging.ends[edge]]:
        code ^= merging.parts[part].code
    return code


@helper
def link(merging: Merging, part: int, incidence: int) -> None:
    merging.next_incidences[incidence] = merging.parts[part].first
    merging.parts[part].first = incidence
    merging.parts[part].degree += 1


@helper
def tax_on(merging: Merging, volume: float) -> float:
    """``resolution * sum_d (W_d / W) p**d``, with p kept from rounding to above 1."""
    total, share = 0.0, volume if volume < 1 else 1.0
    for j in range(len(merging.sizes)):
        power = share ** merging.sizes[j]
        total += merging.size_taxes[j] * power
        if power < 1e-30:
            break
    return total


@helper
def part_count(merging: Merging, edge: int) -> int:
    """How many parts an edge touches; 0 if it is no longer cut."""
    return merging.ends[edge] - merging.starts[edge]


@helper
def merging_tax(merging: Merging, edge: int) -> float:
    """How much the tax rises if the edge's parts merge."""
    volume, tax = 0.0, 0.0
    for part in merging.pins[merging.starts[edge] : merging.ends[edge]]:
        volume += merging.parts[part].volume
        tax += merging.parts[part].tax
    merging.counters[0].work += part_count(merging, edge)
    return tax_on(merging, volume) - tax


@helper
def merging_credit(merging: Merging, edge: int) -> float:
    """The weight of all the edges that become whole if this edge's parts merge."""
    stamp, busiest = stamp_parts(merging, edge)
    listed, count = -merging.parts[busiest].degree, part_count(merging, edge)
    for part in merging.pins[merging.starts[edge] : merging.ends[edge]]:
        listed += merging.parts[part].degree
    if count < 30 and 1 << count < listed:
        return _credit_by_subsets(merging, edge)
    return _credit_by_lists(merging, edge, stamp, busiest)


@helper
def _credit_by_subsets(merging: Merging, edge: int) -> float:
    """Look up each subset of the parts, in Gray code order: one part comes or goes each time."""
    credit, code = 0.0, 0
    for step in range(1, 1 << part_count(merging, edge)):
        place = 0
        while not step >> place & 1:
            place += 1
        code ^= merging.parts[merging.pins[merging.starts[edge] + place]].code
        other = find_edge(merging.edge_index, code)
        if other != END:
            credit += merging.weights[other]
        merging.counters[0].work += 1
    return credit


@helper
def _credit_by_lists(merging: Merging, edge: int, stamp: int, busiest: int) -> float:
    credit = 0.0
    # Each of those edges touches two of the parts, so the longest list need not be read.
    for part in merging.pins[merging.starts[edge] : merging.ends[edge]]:
        incidence = END if part == busiest else first_cut(merging, part)
        while incidence != END:
            other = merging.incidence_edges[incidence]
            if merging.edge_stamps[other] != stamp:
                merging.edge_stamps[other] = stamp
                if _lies_within(merging, other, stamp):
                    credit += merging.weights[other]
            incidence = next_cut(merging, part, incidence)
    return credit


@helper
def stamp_parts(merging: Merging, edge: int) -> tuple[int, int]:
    """Stamp an edge's parts afresh; return the stamp, and the part with the longest list."""
    merging.counters[0].clock += 1
    stamp, busiest = merging.counters[0].clock, merging.pins[merging.starts[edge]]
    for part in merging.pins[merging.starts[edge] : merging.ends[edge]]:
        merging.parts[part].stamp = stamp
        if merging.parts[part].degree > merging.parts[busiest].degree:
            busiest = part
    return stamp, busiest


@helper
def _lies_within(merging: Merging, edge: int, stamp: int) -> bool:
    pin = merging.starts[edge]
    while pin < merging.ends[edge] and merging.parts[merging.pins[pin]].stamp == stamp:
        pin += 1
    return pin == merging.ends[edge]


@helper
def first_cut(merging: Merging, part: int) -> int:
    """The first incidence of a part whose edge is still cut."""
    merging.parts[part].first = _skip_whole(merging, part, merging.parts[part].first)
    return merging.parts[part].first


@helper
def next_cut(merging: Merging, part: int, incidence: int) -> int:
    """The next such incidence. Those passed over leave the list."""
    following = _skip_whole(merging, part, merging.next_incidences[incidence])
    merging.next_incidences[incidence] = following
    merging.counters[0].work += 1
    return following


@helper
def _skip_whole(merging: Merging, part: int, incidence: int) -> int:
    while incidence != END and part_count(merging, merging.incidence_edges[incidence]) == 0:
        incidence = merging.next_incidences[incidence]
        merging.parts[part].degree -= 1
    return incidence
