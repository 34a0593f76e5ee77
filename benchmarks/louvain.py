"""Time and score hyper_louvain beside a SciPy clique projection and igraph's Leiden.

python benchmarks/louvain.py planted-100000 FOLDER ...
"""

import random
import sys
from functools import partial
from pathlib import Path

import igraph
import numpy as np
import scipy.sparse as sp
from common import load, print_header, print_row, timed

import nx_hypermod as hm

RULES = ("strict", "linear")


def flatten_and_cluster(incidence):
    random.seed(0)  # igraph draws from Python's generator
    scaled = incidence @ sp.diags_array(1 / (incidence.sum(axis=0) - 1))
    ties = sp.triu(scaled @ incidence.T, k=1, format="coo")
    graph = igraph.Graph(n=incidence.shape[0], edges=np.column_stack(ties.coords))
    return graph.community_leiden("modularity", weights=ties.data).membership


def main(names):
    hm.hyper_louvain([[1, 2, 3]])  # compile
    igraph.Graph(edges=np.array([[0, 1]]))  # its first call imports more
    columns = [f"{rule} {column}" for rule in RULES for column in ("q", "q, flattened", "s")]
    print_header("data", "incidences", *columns, "flattening s")
    for name in names:
        H = load(name)
        incidence = hm.to_incidence(H)
        flat_seconds, membership = timed(partial(flatten_and_cluster, incidence))
        flat, cells = dict(zip(H, membership, strict=True)), []
        for rule in RULES:
            seconds, found = timed(partial(hm.hyper_louvain, H, seed=0, rule=rule))
            cells += [f"{hm.hyper_modularity(H, c, rule=rule):.3f}" for c in (found, flat)]
            cells.append(f"{seconds:.3g}")
        print_row(Path(name).name, f"{incidence.sum():,}", *cells, f"{flat_seconds:.3g}")


if __name__ == "__main__":
    main(sys.argv[1:] or ["planted-10000"])
