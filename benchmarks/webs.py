"""bipartite_louvain on matrices of counts, and the time that counts take in any unit.

    python benchmarks/webs.py MATRIX.csv ...

Each file holds numbers alone, with a row for each node.
"""

import sys
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
from common import print_header, print_row, timed

import nx_hypermod as hm

SEARCHES = hm.find_communities, hm.clique_louvain, hm.bipartite_louvain


def web_row(path: str) -> list[str]:
    H = hm.from_incidence(np.loadtxt(path, delimiter=","))
    cells = [Path(path).parent.name, f"{len(H)} by {len(H.edges)}"]
    for effort in (1, 10):
        runs = [timed(partial(hm.bipartite_louvain, H, seed=s, effort=effort)) for s in range(3)]
        score = median(hm.bipartite_modularity(H, found) for _, found in runs)
        cells.append(f"{score:.6f} ({median(seconds for seconds, _ in runs):.2g} s)")
    return cells


def table_row(unit: float) -> list[str]:
    """A full table of 160 by 260, with ten times as much within each of four groups."""
    means = np.where(np.arange(160)[:, None] % 4 == np.arange(260) % 4, 10_000, 1000)
    table = np.ceil(means * np.random.default_rng(0).lognormal(0, 0.3, means.shape)) * unit
    times = (timed(lambda f=f: f(hm.from_incidence(table), seed=0))[0] for f in SEARCHES)
    return [f"{unit:g}", *(f"{seconds:.2g}" for seconds in times)]


def main() -> None:
    table_row(1)  # compiles
    print_header("web", "size", "default", "effort=10")
    for path in sys.argv[1:]:
        print_row(*web_row(path))
    print()
    print_header("unit", *(f"{search.__name__} s" for search in SEARCHES))
    for unit in (1e-6, 1, 1e6):
        print_row(*table_row(unit))


if __name__ == "__main__":
    main()
