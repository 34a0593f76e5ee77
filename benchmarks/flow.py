"""Time flow_community over sources of all degrees, beside one SciPy maximum_flow for each sink.

python benchmarks/flow.py FOLDER ...
"""

import sys
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import scipy.sparse as sp
from common import load, print_header, print_row, timed
from scipy.sparse.csgraph import maximum_flow

import nx_hypermod as hm

MAX_NODES_FOR_SCIPY = 5000
DEGREE_QUANTILES = (0, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999, 1)


def papers_network(incidence, kind):
    unbounded, unit = incidence.nnz, sp.eye_array(incidence.shape[1])
    blocks = {
        "hyperedge": [
            [None, unbounded * incidence, None],
            [None, None, unit],
            [unbounded * incidence.T, None, None],
        ],
        "majority": [[None, incidence], [incidence.T, None]],
        "node": [[incidence @ incidence.T]],
        "mixed": [[None, incidence], [unbounded * incidence.T, None]],
    }
    return sp.block_array(blocks[kind], format="csr", dtype=np.int32)


def flow_to_each_sink(network, source, node_count):
    return [
        maximum_flow(network, source, sink).flow_value
        for sink in range(node_count)
        if sink != source
    ]


def main(names):
    hm.flow_community([[1, 2], [1, 2], [2, 3], [1, 3], [4]], 1, minimal=True)  # compile
    print_header(
        "data",
        "kind",
        "median s",
        "worst s",
        "worst s, minimal",
        "median size",
        "median size, minimal",
        "SciPy s",
    )
    for name in names:
        H = load(name)
        by_degree = sorted(H, key=H.degree)
        sources = [by_degree[int(quantile * (len(H) - 1))] for quantile in DEGREE_QUANTILES]
        for kind in ("hyperedge", "majority", "node", "mixed"):
            find = partial(hm.flow_community, H, kind=kind)
            seconds, found = zip(*(timed(partial(find, v), 1) for v in sources), strict=True)
            least_seconds, least = zip(
                *(timed(partial(find, v, minimal=True), 1) for v in sources), strict=True
            )
            if not all(hm.is_flow_community(H, c, kind=kind) for c in found + least):
                sys.exit(f"an invalid {kind} community on {name}")
            scipy = ""
            if len(H) <= MAX_NODES_FOR_SCIPY:
                network, hub = papers_network(hm.to_incidence(H), kind), H.nodes.index(sources[-1])
                scipy = f"{timed(partial(flow_to_each_sink, network, hub, len(H)), 1)[0]:.2g}"
            times = (f"{x:.2g}" for x in (median(seconds), max(seconds), max(least_seconds)))
            sizes = (f"{median(map(len, sets)):,.0f}" for sets in (found, least))
            print_row(Path(name).name, kind, *times, *sizes, scipy)


if __name__ == "__main__":
    main(sys.argv[1:] or ["planted-1000"])
