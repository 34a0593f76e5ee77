"""What surrounds a search: scoring, converting, threads and starting up.

python benchmarks/overheads.py [DATA]
"""

import os
import subprocess
import sys
import tempfile
from functools import partial
from statistics import median

import hypernetx
from common import load, print_header, print_row, timed
from hypernetx.algorithms.clustering.hypergraph_modularity import modularity, strict

import nx_hypermod as hm


def compare(task: str, ours, other_name: str, other, rounds: int = 1) -> None:
    """The two take turns, so that a slow spell of the machine falls on both."""
    seconds = [(timed(ours)[0], timed(other)[0]) for _ in range(rounds)]
    mine, theirs = map(median, zip(*seconds, strict=True))
    print_row(
        task, f"{mine:.3g}", other_name, f"{theirs:.3g}", f"{float(f'{theirs / mine:.3g}'):,g}"
    )


def start_up(call: str, cache: str) -> float:
    """The seconds of a process that makes one call on the karate club, G."""
    imports = "networkx as nx, nx_hypermod as hm" if call.startswith("hm") else "networkx as nx"
    script = f"import {imports}; G = nx.karate_club_graph(); {call}"
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    run = partial(subprocess.check_call, [sys.executable, "-c", script], env=environment)
    return timed(run, runs=1)[0]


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
    largest = load("planted-100000")
    hm.hyper_louvain(largest)  # compiles what only large inputs need
    for method, rounds in (hm.hyper_louvain, 5), (hm.find_communities, 3):
        search = partial(method, largest, seed=0)
        method(H)  # compiles
        task = f"{method.__name__}, two threads"
        compare(task, partial(search, n_jobs=2), "one thread", search, rounds)
    print_header("call", "the first time ever, s", "in later processes, s", "a first count, s")
    for function in "nx.community.louvain_communities", "hm.hyper_louvain", "hm.find_communities":
        count = f"{function}(G, n_communities=3)" if function.startswith("hm") else f"{function}(G)"
        with tempfile.TemporaryDirectory() as cache:
            first, *later = (start_up(f"{function}(G)", cache) for _ in range(6))
            seconds = first, median(later), start_up(count, cache)
        print_row(function, *(f"{x:.2f}" for x in seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
