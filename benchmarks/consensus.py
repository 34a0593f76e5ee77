"""How far results from different seeds agree, and what the confidence tells.

    python benchmarks/consensus.py DATA...

DATA is as for `common.load`. A node is rightly placed if it is of its community's commonest group.
"""

import statistics
import sys
import warnings
from itertools import combinations
from pathlib import Path

from common import adjusted_rand, known_groups, load, print_header, print_row
from sklearn.metrics import roc_auc_score

import nx_hypermod as hm

SEEDS = range(4)


def agreement(H, partitions) -> str:
    pairs = combinations(partitions, 2)
    return f"{statistics.mean(adjusted_rand(a, hm.to_labels(H, b)) for a, b in pairs):.2f}"


def area_under_curve(communities, confidence: dict, groups: dict) -> float:
    is_right = {}
    for community in communities:
        commonest = statistics.mode(groups[v] for v in sorted(community))
        is_right |= {v: groups[v] == commonest for v in community}
    return roc_auc_score(list(is_right.values()), [confidence[v] for v in is_right])


def main(names: list[str]) -> None:
    print_header("data", "method", "single runs", "consensus", "AUC")
    for name in names:
        H, groups = load(name), known_groups(name)
        for method in (hm.find_communities, hm.hyper_louvain):
            singles = [method(H, seed=seed) for seed in SEEDS]
            agreed = [hm.consensus_communities(H, method, seed=seed, n_jobs=-1) for seed in SEEDS]
            areas = [area_under_curve(*result, groups) for result in agreed] if groups else []
            print_row(
                Path(name).name,
                f"`{method.__name__}`",
                agreement(H, singles),
                agreement(H, [communities for communities, _ in agreed]),
                f"{statistics.mean(areas):.2f}" if areas else "",
            )


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    main(sys.argv[1:])
