"""Time, peak memory, score and recovery, beside other libraries.

    pip install ".[benchmarks]"
    python benchmarks/compare.py [DATA ...] [--plot FILE]

DATA is planted-N for N generated nodes, a file of hyperedges, a folder with a hyperedges.txt and
perhaps a labels.txt, or a folder of such files or folders. Each run has a process of its own.
"""

import argparse
import pickle
import tempfile
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
from common import (
    adjusted_rand,
    apart,
    known_groups,
    load,
    peak_megabytes,
    print_header,
    print_row,
    timed,
)
from peers import METHODS, node_sets

import nx_hypermod as hm

DEFAULT_METHODS = ["strict", "linear", "bipartite", "networkit", "sknetwork", "igraph"]
DEFAULT_DATA = [f"planted-{n}" for n in (1000, 3000, 10_000, 30_000, 100_000)]


def expanded(name: str) -> list[str]:
    folder = Path(name)
    if not folder.is_dir() or (folder / "hyperedges.txt").exists():
        return [name]
    entries = sorted(folder.iterdir())
    folders = [str(path) for path in entries if (path / "hyperedges.txt").exists()]
    return folders or [str(path) for path in entries if path.is_file()]


def measure(method: str, path: Path):
    """Seconds, the process's peak memory, and the partition."""
    warnings.simplefilter("ignore")
    small = hm.planted_hypergraph(60, 300, group_size=20, sizes=[2, 9], seed=0)[0]
    METHODS[method](small, 0)()  # imports, and loads what was compiled
    call = METHODS[method](pickle.loads(path.read_bytes()), 0)
    seconds, found = timed(call)
    return seconds, peak_megabytes(), found


def barber(H: hm.Hypergraph, found) -> str:
    """Barber's modularity, if the hyperedges have communities too."""
    if not isinstance(found, np.ndarray):
        return f"{hm.bipartite_modularity(H, found):.4f}" if sum(map(len, found)) > len(H) else ""
    if len(found) == len(H):
        return ""
    pins = hm.to_incidence(H).tocoo()
    ends = found[pins.row], found[len(H) + pins.col]
    first, second = (np.bincount(end, minlength=found.max() + 1) / pins.nnz for end in ends)
    return f"{np.mean(ends[0] == ends[1]) - first @ second:.4f}"


def scores(H: hm.Hypergraph, found, groups: dict | None) -> list[str]:
    communities = node_sets(H, found)
    return [
        *(f"{hm.hyper_modularity(H, communities, rule=r):.3f}" for r in ("strict", "linear")),
        barber(H, found),
        "" if groups is None else f"{adjusted_rand(communities, groups):z.2f}",
    ]


def save_plot(times: dict[str, list[tuple[int, float]]], path: str) -> None:
    from matplotlib.figure import Figure

    ax = Figure(figsize=(6, 4), layout="constrained").subplots()
    for method, points in times.items():
        ax.loglog(*zip(*sorted(points), strict=True), "o-", label=method)
    ax.set(xlabel="incidences", ylabel="seconds")
    ax.grid(alpha=0.3)
    ax.legend()
    ax.figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", nargs="*", default=DEFAULT_DATA)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=DEFAULT_METHODS)
    parser.add_argument("--timeout", type=float, default=120, help="seconds for each run")
    parser.add_argument(
        "--plot", help="save a plot of time against size, for the planted data if any"
    )
    options = parser.parse_args()
    names = [name for given in options.data for name in expanded(given)]
    plotted = [name for name in names if name.startswith("planted-")] or names
    times = defaultdict(list)
    print_header(
        "data", "incidences", "method", "s", "peak MB", "strict q", "linear q", "Barber", "ARI"
    )
    for name in names:
        H, groups = load(name), known_groups(name)
        size = int(hm.to_incidence(H).sum())
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "data.pickle").write_bytes(pickle.dumps(H))
            for method in options.methods:
                cells = ["unfinished", *[""] * 5]
                if result := apart(measure, method, path, timeout=options.timeout):
                    seconds, megabytes, found = result
                    cells = [f"{seconds:.3g}", f"{megabytes:,.0f}", *scores(H, found, groups)]
                    if name in plotted:
                        times[method].append((size, seconds))
                print_row(Path(name).name, f"{size:,}", method, *cells)
    if options.plot:
        save_plot(times, options.plot)


if __name__ == "__main__":
    main()
