"""What the benchmark scripts share."""

import time
from pathlib import Path

import igraph

import nx_hypermod as hm


def load(name: str) -> hm.Hypergraph:
    """``planted-N``, or a folder whose hyperedges.txt has a comma-separated hyperedge a line."""
    if name.startswith("planted-"):
        return hm.planted_hypergraph(int(name.removeprefix("planted-")), seed=0)[0]
    lines = (Path(name) / "hyperedges.txt").read_text().split()
    edges = (sorted(set(map(int, line.split(",")))) for line in lines)
    return hm.Hypergraph(edge for edge in edges if len(edge) > 1)


def known_groups(name: str) -> dict:
    """``{node: group}`` for `load`'s data. Line i of a folder's labels.txt is node i's group."""
    if name.startswith("planted-"):
        return hm.to_labels(*hm.planted_hypergraph(int(name.removeprefix("planted-")), seed=0))
    return dict(enumerate((Path(name) / "labels.txt").read_text().split(), 1))


def adjusted_rand(communities, groups: dict) -> float:
    """The adjusted Rand index of a partition with ``{node: group}``."""
    numbers = {group: i for i, group in enumerate(set(groups.values()))}
    pairs = [(i, numbers[groups[v]]) for i, community in enumerate(communities) for v in community]
    return igraph.compare_communities(*zip(*pairs, strict=True), method="adjusted_rand")


def timed(call, runs=5):
    """The seconds and result of a call: the best of several runs, if it takes under a second."""
    seconds = []
    while len(seconds) < runs and min(seconds, default=0) < 1:
        start = time.perf_counter()
        result = call()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def print_row(*cells) -> None:
    """A row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    """The first two rows of a Markdown table."""
    print_row(*cells)
    print_row(*["---"] * len(cells))
