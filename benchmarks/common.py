"""What the benchmark scripts share."""

import multiprocessing
import resource
import sys
import time
from pathlib import Path

import igraph

import nx_hypermod as hm


def load(name: str) -> hm.Hypergraph:
    """``planted-N``, a file, or a folder with a hyperedges.txt; without one-node hyperedges."""
    if name.startswith("planted-"):
        return hm.planted_hypergraph(int(name.removeprefix("planted-")), seed=0)[0]
    path = Path(name) / "hyperedges.txt" if Path(name).is_dir() else name
    edges = hm.read(path, repeats="merge").edges.values()
    return hm.Hypergraph(edge for edge in edges if len(edge) > 1)


def known_groups(name: str) -> dict | None:
    """``{node: group}`` for `load`'s data. Line i of a folder's labels.txt is node i's group."""
    if name.startswith("planted-"):
        return hm.to_labels(*hm.planted_hypergraph(int(name.removeprefix("planted-")), seed=0))
    path = Path(name) / "labels.txt"
    return dict(enumerate(path.read_text().split(), 1)) if path.exists() else None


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


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    if (status := Path("/proc/self/status")).exists():  # getrusage would count the parent's too
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1000
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1000)


def apart(function, *arguments, timeout: float | None = None):
    """The result of a call in a new process; None if it takes too long."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(function, arguments).get(timeout)
        except multiprocessing.TimeoutError:
            return None


def print_row(*cells) -> None:
    """A row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    """The first two rows of a Markdown table."""
    print_row(*cells)
    print_row(*["---"] * len(cells))
