"""Where the leaves go: the nodes in only one distinct hyperedge, which the evidence leaves out.

Those of one hyperedge are twins. Either they join the community that holds most of its other
members, or the hyperedge is at home among them, and they are a community of their own. A node
in every hyperedge is left out too, and goes with the last of them.
"""

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.splits import pluralities
from ...engine.arrays import Flags, Ids, Offsets
from ...engine.levels.level import coarse_labels, compact
from .observations import Distinct


def with_leaves_placed(counted: CountedEdges, edges: Distinct, found: Ids, fallback: Ids) -> Ids:
    """Gapless labels for all nodes, from those ``found`` for the nodes that are evidence.

    A node that shares no hyperedge with any of those keeps its place in ``fallback``.
    """
    if len(edges.nodes) == len(fallback):
        return found
    labels = fallback + np.uint32(len(found))
    labels[edges.nodes] = found
    is_left_out = labels[counted.pins] >= len(found)
    has_any = np.bincount(counted.pin_edges()[is_left_out], minlength=len(counted.sizes)) > 0
    counted = counted.only_pins(np.repeat(has_any, counted.sizes))
    pin_edges, edge_count = counted.pin_edges(), len(counted.sizes)
    pin_labels, weights = labels[counted.pins], counted.pin_weights_or_ones()
    is_found = pin_labels < len(found)
    nearest = pluralities(pin_edges[is_found], pin_labels[is_found], edge_count, weights[is_found])
    is_leaf = ~is_found & (nearest[pin_edges] >= 0)
    is_held = pin_labels == nearest[pin_edges]
    leaves, held = (np.bincount(pin_edges[x], minlength=edge_count) for x in (is_leaf, is_held))
    by_weight = np.bincount(pin_edges, weights * is_leaf - weights * is_held)
    apart = np.flatnonzero((by_weight > 0) & (nearest >= 0))
    apart = apart[_stand_apart(edges, found, nearest[apart], leaves[apart], held[apart])]
    nearest[apart] = labels.max() + 1 + np.arange(len(apart))
    labels[counted.pins[is_leaf]] = nearest[pin_edges[is_leaf]]
    return compact(labels)[0]


def _stand_apart(
    edges: Distinct, found: Ids, nearest: Offsets, leaves: Offsets, held: Offsets
) -> Flags:
    """Whether L leaves that outweigh the c members in the nearest community are better alone.

    In a community whose mean degree would be D, each takes ``log D`` more to describe than among
    its twins. Against that, a new community costs ``log n`` to state and ``log(V / L)`` more to
    draw as the home, where V is the volume of the old one. The c members are then strays, which
    cost ``log(1 / p)`` each, and at most ``log(e (L + c) / c)`` each to pick out.
    """
    volumes = np.bincount(found[edges.level.pins])
    regions = coarse_labels(edges.regions, found, len(volumes))
    region = regions[nearest]
    in_all, node_count = np.bincount(regions, volumes)[region], np.bincount(edges.regions)[region]
    volume, size = volumes[nearest] + leaves, np.bincount(found)[nearest] + leaves
    as_strays = held * (np.log((in_all + leaves) / volume) + 1 + np.log1p(leaves / held))
    return leaves * np.log(volume / size) > np.log(node_count * volume / leaves) + as_strays
