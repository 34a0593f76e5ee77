"""How well each method recovers known groups: medians over seeds 0 to 2.

python benchmarks/recovery.py FOLDER ...
python benchmarks/recovery.py --ari FOLDER ... planted-100000
python benchmarks/recovery.py --ari --affinities FOLDER ...
"""

import argparse
import warnings
from functools import partial
from pathlib import Path
from statistics import fmean, median

from common import adjusted_rand, known_groups, load, print_header, print_row
from peers import METHODS, node_sets, ours, spectral
from sklearn.metrics import adjusted_mutual_info_score

import nx_hypermod as hm

COMPARED = "blockmodel", "clique", "strict", "linear", "networkit", "sknetwork", "infomap"
AFFINITIES = {
    name: partial(ours, hm.blockmodel_communities, affinity=name)
    for name in (
        "all_or_nothing",
        "majority",
        "group_number",
        "relative_plurality",
        "pairwise",
        "clique",
    )
}


def mutual_information(communities, groups: dict) -> float:
    """The adjusted mutual information of a partition with ``{node: group}``."""
    pairs = [(i, groups[v]) for i, community in enumerate(communities) for v in community]
    return adjusted_mutual_info_score(*zip(*pairs, strict=True))


def best_level(H: hm.Hypergraph, seed: int, measure, groups: dict):
    """Of the default method's levels, the one that is nearest the known groups."""
    levels = hm.find_communities(H, seed=seed).levels
    return partial(max, levels, key=lambda level: measure(level, groups))


def told_the_count(H: hm.Hypergraph, seed: int, count: int):
    """The default method, given the number of known groups."""
    return ours(hm.find_communities, H, seed, n_communities=count)


def trial(method, measure, H: hm.Hypergraph, groups: dict) -> tuple[float, str]:
    """The recovery, and a cell that adds the number of communities."""
    runs = [node_sets(H, method(H, seed)()) for seed in range(3)]
    recovery = median(measure(found, groups) for found in runs)
    return recovery, f"{recovery:z.2f} ({median(map(len, runs)):,})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="+")
    parser.add_argument("--affinities", action="store_true", help="compare these, not the methods")
    parser.add_argument("--ari", action="store_true", help="the adjusted Rand index, not the AMI")
    arguments = parser.parse_args()
    measure = adjusted_rand if arguments.ari else mutual_information
    warnings.simplefilter("ignore", UserWarning)
    titles = [COMPARED[0], "best level", "told the count", *COMPARED[1:], "spectral"]
    print_header("data", "groups", *(AFFINITIES if arguments.affinities else titles))
    scores = []
    for name in arguments.names:
        H, groups = load(name), known_groups(name)
        count = len({groups[v] for v in H})
        usual = [*map(METHODS.get, COMPARED), partial(spectral, count=count)]
        usual.insert(1, partial(best_level, measure=measure, groups=groups))
        usual.insert(2, partial(told_the_count, count=count))
        methods = AFFINITIES.values() if arguments.affinities else usual
        trials = [trial(method, measure, H, groups) for method in methods]
        print_row(Path(name).name, count, *(cell for _, cell in trials))
        scores.append([recovery for recovery, _ in trials])
    print_row("mean", "", *(f"{fmean(column):.3f}" for column in zip(*scores, strict=True)))


if __name__ == "__main__":
    main()
