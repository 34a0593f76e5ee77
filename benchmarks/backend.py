"""Time the backend beside NetworkX on plain graphs, and what it adds to ``import networkx``.

python benchmarks/backend.py [EDGES]
"""

import subprocess
import sys
from functools import partial

import networkx as nx
from common import print_header, print_row, timed

import nx_hypermod as hm

# Hides our entry points, if asked, in the function through which NetworkX finds them.
IMPORT_SCRIPT = """
import importlib.metadata as m, sys, time
find = m.entry_points
m.entry_points = lambda **k: [e for e in find(**k) if e.name != sys.argv[1]]
start = time.perf_counter()
import networkx
print(time.perf_counter() - start)
"""


def graphs(edge_count):
    H, _ = hm.planted_hypergraph(edge_count // 10, sizes=[2], p_in=0.7, group_size=500, seed=0)
    yield "planted groups", nx.Graph(list(H.edges.values()))
    yield "power law, clustered", nx.powerlaw_cluster_graph(edge_count // 5, 5, 0.5, seed=0)


def import_milliseconds():
    """With the backend and without, the best of interleaved runs."""
    runs = [
        [
            float(subprocess.check_output([sys.executable, "-c", IMPORT_SCRIPT, hidden]))
            for hidden in ("", "hypermod")
        ]
        for _ in range(15)
    ]
    return [1000 * min(column) for column in zip(*runs, strict=True)]


def main(edge_count):
    print(
        "import networkx: {:.0f} ms with the backend, {:.0f} without\n".format(
            *import_milliseconds()
        )
    )
    nx.community.louvain_communities(nx.path_graph(3), backend="hypermod")  # compile
    print_header(
        "graph", "edges", "hypermod s", "NetworkX s", "speed-up", "hypermod q", "NetworkX q"
    )
    for name, G in graphs(edge_count):
        louvain = partial(nx.community.louvain_communities, G, seed=0)
        (ours, found), (theirs, expected) = (
            timed(partial(louvain, backend="hypermod")),
            timed(louvain),
        )
        scores = (f"{nx.community.modularity(G, c):.6f}" for c in (found, expected))
        print_row(
            name, f"{G.size():,}", f"{ours:.3g}", f"{theirs:.3g}", f"{theirs / ours:.1f}", *scores
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
