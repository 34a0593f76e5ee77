"""The cost of constraints, and the cut of equal parts beside Mt-KaHyPar's.

    python benchmarks/constraints.py time DATA
    python benchmarks/constraints.py cut DATA...

DATA is as for `common.load`. Mt-KaHyPar (pip install mtkahypar) runs its default preset on one
thread, with the same largest size, and minimises the number of hyperedges that are cut.
"""

import math
import statistics
import sys
import warnings
from functools import partial

from common import known_groups, load, print_header, print_row, timed

import nx_hypermod as hm

METHODS = hm.find_communities, hm.hyper_louvain, hm.clique_louvain, hm.bipartite_louvain
IMBALANCE = 0.03


def cases(H, size: int, groups: dict) -> dict[str, dict]:
    fixed = {v: groups[v] for v in H.nodes[::10]}
    return {
        "10 communities": {"n_communities": 10},
        "1,000 communities": {"n_communities": 1000},
        "at least 50": {"min_size": 50},
        "at most 500": {"max_size": 500},
        "8 equal": {"n_communities": 8, "max_size": math.ceil(size / 8)},
        "a tenth fixed": {"fixed": fixed, "n_communities": len(set(fixed.values()))},
    }


def times(name: str) -> None:
    H, groups = load(name), known_groups(name)
    print_header("method", "plain, s", *cases(H, 1, groups))
    for method in METHODS:
        size = len(H) + len(H.edges) * (method is hm.bipartite_louvain)
        method([[1, 2, 3], [3, 4]] * 9, max_size=2)  # compiles
        plain, *others = (
            statistics.median(timed(partial(method, H, seed=s, **own), 1)[0] for s in range(3))
            for own in ({}, *cases(H, size, groups).values())
        )
        print_row(f"`{method.__name__}`", f"{plain:.1f}", *(f"{x / plain:.1f}" for x in others))


def rival_parts(rival, H, count: int, largest: int, seed: int) -> dict:
    import mtkahypar

    mtkahypar.set_seed(seed)
    context = rival.context_from_preset(mtkahypar.PresetType.DEFAULT)
    context.set_partitioning_parameters(count, IMBALANCE, mtkahypar.Objective.CUT)
    context.set_individual_target_block_weights([largest] * count)
    context.logging = False
    index = {v: i for i, v in enumerate(H)}
    edges = [[index[v] for v in edge] for edge in H.edges.values()]
    parts = rival.create_hypergraph(context, len(H), len(edges), edges).partition(context)
    return {v: parts.block_id(i) for v, i in index.items()}


def cuts(names: list[str]) -> None:
    import mtkahypar

    rival = mtkahypar.initialize(1, False)
    print_header("data", "parts", "our cut", "s", "Mt-KaHyPar's cut", "s")
    for name in names:
        H = load(name)
        hm.hyper_louvain([[1, 2, 3], [3, 4]], max_size=2)  # compiles
        for count in (2, 4, 16):
            largest, cells = math.ceil((1 + IMBALANCE) * len(H) / count), []
            ours = partial(hm.hyper_louvain, H, resolution=0, n_communities=count, max_size=largest)
            for find in (ours, partial(rival_parts, rival, H, count, largest)):
                seconds, found = zip(
                    *(timed(partial(find, seed=s), 1) for s in range(3)), strict=True
                )
                cut = statistics.median(hm.hyperedge_cut(H, parts) for parts in found)
                cells += [f"{cut:.2%}", f"{statistics.median(seconds):.1f}"]
            print_row(name.rstrip("/").rpartition("/")[2], count, *cells)


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    times(sys.argv[2]) if sys.argv[1] == "time" else cuts(sys.argv[2:])
