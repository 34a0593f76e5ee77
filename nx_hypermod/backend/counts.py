"""NetworkX's functions that find a given number of communities, with its own contracts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import networkx as nx

from ..algorithms.blockmodel.communities import blockmodel_communities
from ..algorithms.louvain.communities import hyper_louvain
from ..hypergraph import Hypergraph
from .community import Side, Weight, hypergraph_of, is_partition, is_read_as_ordinary


def kernighan_lin_bisection(
    G: Any,
    partition: Any = None,
    max_iter: int = 10,
    weight: Weight = "weight",
    seed: Any = None,
    *,
    nodes: Side = None,
) -> tuple[set[Any], set[Any]]:
    if is_read_as_ordinary(G, nodes):
        given = G, partition, max_iter, weight, seed
        return nx.community.kernighan_lin_bisection(*given, backend="networkx")
    H = hypergraph_of(G, nodes, weight)
    blocks = _checked_blocks(H, partition)
    smaller, larger = sorted(blocks, key=len)
    if not smaller or (max_iter < 1 and partition is not None):
        return blocks[0], blocks[1]
    # Swaps keep both sizes. Here a fixed ballast makes the smaller block the larger's equal.
    ballast = {object() for _ in range(len(larger) - len(smaller))}
    found = hyper_louvain(
        Hypergraph._from_incidence(replace(H._incidence, nodes=(*H.nodes, *ballast))),
        resolution=0,
        seed=seed,
        initial=None if partition is None else [smaller | ballast, larger],
        n_communities=2,
        max_size=len(larger),
        fixed=[ballast],
    )
    first, second = (block - ballast for block in found)

    def likeness(block: set[Any]) -> tuple[bool, int]:
        return len(block) == len(blocks[0]), len(block & blocks[0])

    return (first, second) if likeness(first) >= likeness(second) else (second, first)


def _checked_blocks(H: Hypergraph, partition: Any) -> list[set[Any]]:
    if partition is None:
        return [set(H.nodes[: len(H) // 2]), set(H.nodes[len(H) // 2 :])]
    try:
        first, second = map(set, partition)
    except (TypeError, ValueError):
        raise nx.NetworkXError("partition must be two sets of nodes") from None
    if not is_partition(H, [first, second]):
        raise nx.NetworkXError("partition must hold every node exactly once")
    return [first & set(H), second & set(H)]


def asyn_fluidc(
    G: Any, k: int, max_iter: int = 100, seed: Any = None, *, nodes: Side = None
) -> Iterator[set[Any]]:
    if is_read_as_ordinary(G, nodes):
        return nx.community.asyn_fluidc(G, k, max_iter, seed, backend="networkx")
    H = hypergraph_of(G, nodes, None)
    if not isinstance(k, int) or not 0 < k <= len(H):
        raise nx.NetworkXError(f"k must be an integer from 1 to {len(H):,}, not {k!r}")
    if max_iter <= 0:
        raise ValueError(f"max_iter must be greater than 0, not {max_iter}")
    return iter(blockmodel_communities(H, n_communities=k, seed=seed))
