"""How well each method recovers known groups: median ARI and seconds, over seeds 0 to 2.

python benchmarks/recovery.py FOLDER ... planted-100000
python benchmarks/recovery.py --affinities FOLDER ...
"""

import argparse
from functools import partial
from pathlib import Path
from statistics import median

from common import adjusted_rand, known_groups, load, print_header, print_row, timed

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


def cell(method, H: hm.Hypergraph, groups: dict) -> str:
    try:
        runs = [timed(partial(method, H, seed=seed), runs=1) for seed in range(3)]
    except ValueError:
        return "refused"
    recovery = median(adjusted_rand(found, groups) for _, found in runs)
    return f"{recovery:z.3f} ({float(f'{median(seconds for seconds, _ in runs):.2g}'):g} s)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="+")
    parser.add_argument("--affinities", action="store_true", help="compare these, not the methods")
    arguments = parser.parse_args()
    methods = AFFINITIES if arguments.affinities else METHODS
    for method in methods.values():
        method([[1, 2, 3], [3, 4]])  # compiles
    print_header("data", "groups", *methods)
    for name in arguments.names:
        H, groups = load(name), known_groups(name)
        count = len({groups[v] for v in H})
        print_row(Path(name).name, count, *(cell(method, H, groups) for method in methods.values()))


if __name__ == "__main__":
    main()
