"""What each heuristic of the searches earns: the score that is lost when it is switched off.

    python benchmarks/heuristics.py FOLDER ...

Each folder has a hyperedges.txt and a labels.txt. A loss is the mean over seeds 0 and 1. Switching
a heuristic off replaces a private name, so a rename in the package must be followed here.
"""

import math
import sys
import warnings
from functools import cache
from pathlib import Path
from statistics import fmean
from unittest.mock import patch

import numpy as np
from common import known_groups, load, print_header, print_row
from local import f1
from recovery import mutual_information

import nx_hypermod as hm
from nx_hypermod.models.evidence import terms
from nx_hypermod.search import tuning
from nx_hypermod.search.iterated import constrained_start
from nx_hypermod.search.iterated.passes import Passes
from nx_hypermod.search.iterated.schedule import Schedule
from nx_hypermod.search.leiden.optimiser import Optimiser
from nx_hypermod.search.local import LocalSearch
from nx_hypermod.search.refitting.default import DefaultSearch
from nx_hypermod.search.scan import ResolutionScan


def modularity(H, groups, seed):
    """The mean of the strict and the linear rule's."""
    return fmean(
        hm.hyper_modularity(H, hm.hyper_louvain(H, rule=rule, seed=seed), rule=rule)
        for rule in ("strict", "linear")
    )


def modularity_of_halves(H, groups, seed):
    halves = hm.hyper_louvain(H, n_communities=2, max_size=math.ceil(0.515 * len(H)), seed=seed)
    return hm.hyper_modularity(H, halves)


def ami(H, groups, seed):
    return mutual_information(hm.find_communities(H, seed=seed), groups)


def ami_with_fixed_nodes(H, groups, seed):
    """Of the others, when every tenth node is fixed."""
    fixed = {v: groups[v] for v in H.nodes[seed::10]}
    found = hm.find_communities(H, fixed=fixed, n_communities=len({*fixed.values()}), seed=seed)
    return mutual_information([own - fixed.keys() for own in found], groups)


def local_f1(H, groups, seed):
    sources = (H.nodes[i] for i in np.random.default_rng(seed).choice(len(H), 5, replace=False))
    return fmean(f1(hm.local_community(H, v), v, groups) for v in sources)


def scan_without_descents(self, *arguments, descends=False, best=ResolutionScan.best):
    return best(self, *arguments)


def first_come_layers(level, size):
    return (np.arange(len(level.volumes)) // size).astype(np.uint32)


# By measure: the heuristic, and what to replace to switch it off.
SWITCHES = {
    modularity: {
        "a dense core as a start": (Schedule, "_may_have_core", lambda self: False),
        "softened rules": (Passes, "softly", Passes.under_objective),
        "the second start": (Schedule, "_has_no_giant", lambda self: True),
        "a lower resolution in the coarser pass": (tuning, "COARSER_PASS", ("degree", 1.0, 0.7)),
        "twins as one node": (tuning, "FEW_TWINS", math.inf),
        "repeating the last pass": (tuning, "MAX_LAST_PASSES", 1),
    },
    modularity_of_halves: {
        "layers from the core outwards": (
            constrained_start,
            "core_first_layers",
            first_come_layers,
        ),
    },
    ami: {
        "the descents that end the scan": (ResolutionScan, "best", scan_without_descents),
        "the ascent": (DefaultSearch, "_ascended", lambda self, _, x: self._model.fit(x.labels)),
        "annealing": (Optimiser, "anneal", lambda self, objective, labels, *_: labels),
        "`Fineness`": (terms, "FINENESS", 0),
        "`LabelCost`": (terms.LabelCost, "added_to", lambda self, problem, fit: problem),
        "scanning bands of sizes alone": (tuning, "BANDS_ALONE", 0),
        "placing lone nodes": (DefaultSearch, "_with_lone_nodes_placed", lambda self, x, rng: x),
    },
    ami_with_fixed_nodes: {"spreading the fixed labels": (tuning, "MOST_SPREAD_WORK", 0)},
    local_f1: {
        "trimming a local community": (tuning, "TRIMMINGS", 0),
        "parting its chains": (LocalSearch, "_unchained", lambda self, x, _: np.ones(len(x), bool)),
        "widening its neighbourhood": (tuning, "MAX_WIDENINGS", 0),
    },
}


@cache
def data(name: str):
    H, groups = load(name), known_groups(name)
    return H, {v: groups[v] for v in H}


def scores(measure, names: list[str]) -> np.ndarray:
    return np.array([fmean(measure(*data(name), seed) for seed in range(2)) for name in names])


def main(names: list[str]) -> None:
    print_header("heuristic", "measure", "mean loss", "largest loss")
    for measure, switches in SWITCHES.items():
        usual = scores(measure, names)
        for heuristic, replacement in switches.items():
            with patch.object(*replacement):
                losses = usual - scores(measure, names)
            where = f" on {Path(names[losses.argmax()]).name}" * bool(losses.max() > 0)
            title = measure.__name__.replace("_", " ").replace("ami", "AMI").replace("f1", "F1")
            print_row(heuristic, title, f"{losses.mean():z.4f}", f"{losses.max():z.3f}{where}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    main(sys.argv[1:])
