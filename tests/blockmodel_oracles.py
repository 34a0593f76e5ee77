"""The blockmodel by its literal definitions. It shares no code with the package."""

from collections import Counter, defaultdict
from itertools import combinations, product
from math import log, prod

from tests.oracles import counted


def differing_pairs(p):
    members = [group for group, count in enumerate(p) for _ in range(count)]
    return sum(a != b for a, b in combinations(members, 2))


def smallest_part(p):
    """A user's affinity."""
    return f"smallest {min(p)}"


CLASSES = {
    "all_or_nothing": lambda p: "whole" if p[0] == sum(p) else "cut",
    "majority": lambda p: max(p) if max(p) > sum(p) / 2 else 0,
    "group_number": lambda p: len(p),
    "relative_plurality": lambda p: p[0] - (*p, 0)[1],
    "pairwise": differing_pairs,
    smallest_part: smallest_part,
}


def split(labels):
    return tuple(sorted(Counter(labels).values(), reverse=True))


def cuts_and_vols(edges, weights, communities):
    """cut_p and vol_p, the second by every ordered tuple of labels."""
    label = {v: i for i, community in enumerate(communities) for v in community}
    cuts, vols, volumes = defaultdict(float), defaultdict(float), defaultdict(float)
    for edge, w in counted(edges, weights):
        cuts[split(label[v] for v in edge)] += w
        for v in edge:
            volumes[label[v]] += w
    for size in set(map(sum, cuts)):
        for labels in product(volumes, repeat=size):
            vols[split(labels)] += prod(volumes[group] for group in labels)
    return cuts, vols


def likelihood(edges, weights, communities, omega):
    cuts, vols = cuts_and_vols(edges, weights, communities)
    return sum(cuts[p] * log(omega(p)) - vol * omega(p) for p, vol in vols.items())


def estimates(edges, weights, communities, classify):
    """{(size, class): cut / vol}."""
    cuts, vols = cuts_and_vols(edges, weights, communities)
    sums = defaultdict(lambda: [0.0, 0.0])
    for p, vol in vols.items():
        sums[sum(p), classify(p)][0] += cuts[p]
        sums[sum(p), classify(p)][1] += vol
    return {key: cut / vol for key, (cut, vol) in sums.items()}
