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

from common import adjusted_rand, known_groups, load, print_header, print_row, timed
from sklearn.metrics import adjusted_mutual_info_score

import nx_hypermod as hm

METHODS = {
    "blockmodel": hm.blockmodel_communities,
    "clique": hm.clique_louvain,
    "strict": hm.hyper_louvain,
    "linear": partial(hm.hyper_louvain, rule="linear"),
}
AFFINITIES = {
    name: partial(hm.blockmodel_communities, affinity=name)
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


def trial(method, measure, H: hm.Hypergraph, groups: dict) -> tuple[float, str]:
    """The recovery, and a cell that adds the number of communities and the seconds."""
    runs = [timed(partial(method, H, seed=seed), runs=1) for seed in range(3)]
    recovery = median(measure(found, groups) for _, found in runs)
    count, seconds = median(len(found) for _, found in runs), median(time for time, _ in runs)
    return recovery, f"{recovery:z.3f} ({count:,}; {float(f'{seconds:.2g}'):g} s)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="+")
    parser.add_argument("--affinities", action="store_true", help="compare these, not the methods")
    parser.add_argument("--ari", action="store_true", help="the adjusted Rand index, not the AMI")
    arguments = parser.parse_args()
    methods = AFFINITIES if arguments.affinities else METHODS
    measure = adjusted_rand if arguments.ari else mutual_information
    warnings.simplefilter("ignore", hm.StrictRuleWarning)
    for method in methods.values():
        method(hm.planted_hypergraph(60, 600, group_size=20, p_in=0.9, seed=0)[0])  # compiles
    print_header("data", "groups", *methods)
    scores = []
    for name in arguments.names:
        H, groups = load(name), known_groups(name)
        trials = [trial(method, measure, H, groups) for method in methods.values()]
        print_row(Path(name).name, len({groups[v] for v in H}), *(cell for _, cell in trials))
        scores.append([recovery for recovery, _ in trials])
    print_row("mean", "", *(f"{fmean(column):.3f}" for column in zip(*scores, strict=True)))


if __name__ == "__main__":
    main()
