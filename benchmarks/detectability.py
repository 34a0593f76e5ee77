"""The detectability experiment of Chodrow, Veldt and Benson (2021): median ARI over 20 samples.

    python benchmarks/detectability.py

500 nodes lie in two groups, with 1,250 pairs and 833 triples. Each lies inside a group with the
chance given, and otherwise across the groups.
"""

import warnings
from statistics import median

import numpy as np
from common import adjusted_rand, print_header, print_row

import nx_hypermod as hm

NODES, HALF, COUNTS, SAMPLES = 500, 250, {2: 1250, 3: 833}, 20
GROUPS = {v: v // HALF for v in range(NODES)}
SHARES_INSIDE = [
    (0.1, 0.85),
    (0.1, 0.6),
    (0.5, 0.85),
    (0.5, 0.6),
    (0.9, 0.05),
    (0.9, 0.85),
    (0.5, 0.25),
]


def sample(inside: dict[int, float], seed: int) -> hm.Hypergraph:
    rng, edges = np.random.default_rng(seed), []
    for size, count in COUNTS.items():
        for is_inside in rng.random(count) < inside[size]:
            edge = rng.choice(NODES, size, replace=False)
            while (len(set(edge // HALF)) == 1) != is_inside:
                edge = rng.choice(NODES, size, replace=False)
            edges.append(edge.tolist())
    return hm.Hypergraph(edges, nodes=range(NODES))


def as_in_the_paper(H: hm.Hypergraph, seed: int) -> list[set]:
    model = hm.fit_blockmodel(H, GROUPS)
    return hm.blockmodel_communities(H, model=model, prior=True, seed=seed)


def main() -> None:
    warnings.simplefilter("ignore", hm.NoStructureWarning)
    methods = {
        "fitted on the labels": as_in_the_paper,
        "no labels": hm.find_communities,
        "projection": hm.clique_louvain,
    }
    print_header("pairs inside", "triples inside", *methods)
    for pairs, triples in SHARES_INSIDE:
        samples = [sample({2: pairs, 3: triples}, seed) for seed in range(SAMPLES)]
        scores = (
            median(adjusted_rand(method(H, seed=seed), GROUPS) for seed, H in enumerate(samples))
            for method in methods.values()
        )
        print_row(f"{pairs:.0%}", f"{triples:.0%}", *(f"{score:z.2f}" for score in scores))


if __name__ == "__main__":
    main()
