"""How well `temporal_communities` follows known groups, and what it costs, beside leidenalg.

python benchmarks/times.py FOLDER ... moving-400-12-0.05-260 passing-1000

A folder has hyperedges.txt, times.txt with the time of each, and labels.txt or labels-by-time.txt,
whose rows are a time and then each node's group. moving-N-T-SHARE-M has N nodes and T times. At
each, that share of the nodes trades groups, and M hyperedges are drawn. In passing-T, 400 nodes are
active at each of T times, and new ones take the places of a twentieth of them.
"""

import argparse
import time
import tracemalloc
import warnings
from pathlib import Path
from statistics import fmean, median

import igraph
import leidenalg
import numpy as np
from common import known_groups, print_header, print_row, timed

import nx_hypermod as hm

# leidenalg does not learn its coupling, so it gets the best of these by the known groups.
COUPLINGS = 0.03, 0.1, 0.3, 1, 3, 10
# It holds every node of every time in each of its layers, so it is not run past so many.
MOST_FOR_LEIDENALG = 2_000_000
GROUP_SIZE, INSIDE = 50, 0.5


def planted(n: int, time_count: int, share: float, m: int, are_replaced: bool):
    """The groups are of places, which the nodes pass through."""
    drawn, groups = hm.planted_hypergraph(
        n, m * time_count, group_size=GROUP_SIZE, sizes=(2, 3, 4, 5), p_in=INSIDE, seed=0
    )
    by_place, labels = list(drawn.edges.values()), hm.to_labels(drawn, groups)
    rng, nodes, edges, truths = np.random.default_rng(0), np.arange(n), [], {}
    for now in range(time_count):
        places = rng.choice(n, round(share * n), replace=False)
        nodes[places] = nodes[places] + n if are_replaced else nodes[np.roll(places, 1)]
        edges += [nodes[list(edge)].tolist() for edge in by_place[now * m : (now + 1) * m]]
        truths[now] = {node: labels[place] for place, node in enumerate(nodes.tolist())}
    return edges, np.repeat(np.arange(time_count), m).tolist(), truths


def load_timed(name: str):
    """The hyperedges, the time of each, and ``{time: {node: known group}}``."""
    kind, *numbers = name.split("-")
    if kind == "moving":
        return planted(int(numbers[0]), int(numbers[1]), float(numbers[2]), int(numbers[3]), False)
    if kind == "passing":
        return planted(400, int(numbers[0]), 0.05, 400, True)
    folder = Path(name)
    edges = list(map(list, hm.read(folder / "hyperedges.txt").edges.values()))
    times = np.loadtxt(folder / "times.txt", int).tolist()
    if not (path := folder / "labels-by-time.txt").exists():
        return edges, times, dict.fromkeys(times, known_groups(name))
    rows = np.loadtxt(path, int, delimiter=",").tolist()
    return edges, times, {now: dict(enumerate(groups, 1)) for now, *groups in rows}


def projections(by_time: dict) -> list:
    """The clique projection of each time, with as much weight in all as it has nodes."""
    graphs = []
    for edges in by_time.values():
        flat = hm.clique_projection(edges)
        graphs.append(graph := igraph.Graph.from_networkx(flat, vertex_attr_hashable="id"))
        graph.es["weight"] = (weights := np.array(graph.es["weight"])) * len(flat) / weights.sum()
    return graphs


def by_leidenalg(times: list, graphs: list, coupling: float) -> dict:
    memberships, _ = leidenalg.find_partition_temporal(
        graphs,
        leidenalg.RBConfigurationVertexPartition,
        interslice_weight=coupling,
        seed=0,
    )
    labels = (
        dict(zip(g.vs["id"], own, strict=True)) for g, own in zip(graphs, memberships, strict=True)
    )
    return dict(zip(times, labels, strict=True))


def measure(name: str) -> list[str]:
    edges, times, truths = load_timed(name)
    by_time = {now: [] for now in sorted(set(times))}
    for edge, now in zip(edges, times, strict=True):
        by_time[now].append(edge)
    active = {now: set().union(*own) for now, own in by_time.items()}

    def score(labels_at) -> float:
        known = {now: {v: truths[now][v] for v in active[now]} for now in active}
        return fmean(hm.compare_communities(labels_at(now), known[now]).ami for now in active)

    runs = [
        [
            timed(lambda: hm.find_communities(edges, seed=0), runs=1),
            timed(lambda: hm.temporal_communities(edges, times, seed=0), runs=1),
        ]
        for _ in range(5)
    ]
    pooled_seconds, seconds = (median(run[i][0] for run in runs) for i in (0, 1))
    (_, pooled), (_, timeline) = runs[0]
    scores = [score(timeline.labels.get), score(lambda _: pooled.labels)]
    scores.append(score(lambda now: hm.find_communities(by_time[now], seed=0).labels))
    tracemalloc.start()
    hm.temporal_communities(edges, times, seed=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    pairs, rival = sum(map(len, active.values())), ["", ""]
    if pairs * len(active) <= MOST_FOR_LEIDENALG:
        graphs, start = projections(by_time), time.perf_counter()
        found = [by_leidenalg(list(by_time), graphs, coupling) for coupling in COUPLINGS]
        each = (time.perf_counter() - start) / len(COUPLINGS)
        own = [score(labels.get) for labels in found]
        rival = [f"{min(own):.2f} to {max(own):.2f}", f"{each:.2g}"]
    return [
        f"{len(active):,}",
        f"{pairs:,}",
        *(f"{x:.2f}" for x in scores),
        rival[0],
        f"{seconds:.3g}",
        f"{seconds / pooled_seconds:.1f}",
        rival[1],
        f"{peak / 1e6:.0f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="+")
    names = parser.parse_args().names
    warnings.simplefilter("ignore", hm.NoStructureWarning)
    scores = "AMI", "pooled", "apart", "leidenalg"
    print_header("data", "times", "active pairs", *scores, "s", "over pooled", "leidenalg, s", "MB")
    for name in names:
        print_row(Path(name).name, *measure(name))


if __name__ == "__main__":
    main()
