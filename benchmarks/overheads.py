"""What surrounds a search: scoring, converting, threads and starting up.

python benchmarks/overheads.py [DATA]
"""

import os
import subprocess
import sys
import tempfile
from functools import partial

import hypernetx
from common import load, print_header, print_row, timed
from hypernetx.algorithms.clustering.hypergraph_modularity import modularity, strict

import nx_hypermod as hm


def compare(task: str, ours, other_name: str, other, runs: int = 5) -> None:
    (mine, _), (theirs, _) = timed(ours, runs), timed(other, runs)
    print_row(
        task, f"{mine:.3g}", other_name, f"{theirs:.3g}", f"{float(f'{theirs / mine:.3g}'):,g}"
    )


def start_up(cache: str) -> float:
    script = "import nx_hypermod as hm; hm.hyper_louvain([[1, 2, 3], [3, 4]])"
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    return timed(partial(subprocess.check_call, [sys.executable, "-c", script], env=environment))[0]


def main(name: str = "planted-3000") -> None:
    H = load(name)
    found = hm.hyper_louvain(H, seed=0)
    theirs = hypernetx.Hypergraph({e: set(edge) for e, edge in H.edges.items()})
    print_header("task", "s", "against", "its s", "speed-up")
    score = partial(hm.hyper_modularity, H, found)
    compare("hyper_modularity", score, "HyperNetX", partial(modularity, theirs, found, strict))
    large = load("planted-20000")
    G = hm.to_networkx(large)
    compare("from_networkx", partial(hm.from_networkx, G), "G.copy()", G.copy)
    search = partial(hm.hyper_louvain, large, effort=8, seed=0)
    compare("effort=8, two threads", partial(search, n_jobs=2), "one thread", search)
    with tempfile.TemporaryDirectory() as cache:
        print(f"\nimport and a small call: {start_up(cache):.1f} s, then {start_up(cache):.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
