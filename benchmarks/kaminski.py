"""Reproduce Tables 1 and 2 and Figure 1 of Kamiński et al. (2019).

    python benchmarks/kaminski.py DBLP_FOLDER [POINT_SETS]

The folder holds hyperedges.txt. If it also has the paper's partition-louvain.txt and
partition-cnm.txt (line i is the part of node i), they are scored too.
"""

import sys
from pathlib import Path
from statistics import median

from common import load, print_header, print_row, timed
from scipy.stats import linregress

import nx_hypermod as hm

HYPERGRAPHS, EDGES = 100, 5000
REGIMES = {"75% 3-edges": {3: 3, 4: 1}, "balanced": {3: 1, 4: 1}, "75% 4-edges": {3: 1, 4: 3}}


def tables(folder):
    H, partitions = load(folder), {}
    for name in ("louvain", "cnm"):
        path = Path(folder) / f"partition-{name}.txt"
        if path.exists():
            partitions[path.name] = dict(enumerate(path.read_text().split(), 1))
    partitions["clique_louvain"] = hm.clique_louvain(H, seed=0, weighting="pairs")
    hm.hyper_greedy([[1, 2]])  # compile
    seconds, partitions["hyper_greedy"] = timed(lambda: hm.hyper_greedy(H))
    partitions["hyper_louvain"] = hm.hyper_louvain(H, seed=0)
    print_header("partition", "q_H", "q_G", "cut", "parts", "2-edges", "3-edges", "4-edges")
    for name, partition in partitions.items():
        cuts = hm.hyperedge_cut(H, partition, by_size=True)
        print_row(
            name,
            *(f"{measure:.4f}" for measure in measures(H, partition)),
            len(set(hm.to_labels(H, partition).values())),
            *(f"{cuts.get(size, 0):.4f}" for size in (2, 3, 4)),
        )
    print(f"\nhyper_greedy took {seconds:.3g} s\n")


def measures(H, partition):
    graph_modularity = hm.clique_modularity(H, partition, weighting="pairs")
    return hm.hyper_modularity(H, partition), graph_modularity, hm.hyperedge_cut(H, partition)


def regression(sizes, seed):
    """Slope and R² of q_H, then of q_G, against the cut, over hypergraphs on one set of points."""
    pool = hm.line_hypergraph(HYPERGRAPHS * EDGES, sizes=sizes, seed=seed)[0]
    edges, rows = list(pool.edges.values()), []
    for first in range(HYPERGRAPHS):
        H = hm.Hypergraph(edges[first::HYPERGRAPHS])
        rows.append(measures(H, hm.clique_louvain(H, seed=first, weighting="pairs")))
    *scores, cuts = zip(*rows, strict=True)
    fits = [linregress(cuts, score) for score in scores]
    return [x for fit in fits for x in (fit.slope, fit.rvalue**2)]


def figure(point_sets):
    print_header("regime", "q_H slope", "q_H R²", "q_G slope", "q_G R²")
    for name, sizes in REGIMES.items():
        columns = zip(*(regression(sizes, seed) for seed in range(point_sets)), strict=True)
        print_row(name, *(f"{median(x):.2f} ({min(x):.2f} to {max(x):.2f})" for x in columns))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    tables(sys.argv[1])
    figure(int(sys.argv[2]) if len(sys.argv) > 2 else 9)
