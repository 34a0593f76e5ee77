"""The evidence for one step between levels, against literal sums."""

import random
from collections import Counter
from itertools import combinations
from math import log, log2
from statistics import fmean, median

import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.chance.evidence import weighed_edges
from nx_hypermod.algorithms.hierarchy.steps import Steps
from tests import evidence_oracle as oracle


def sample(seed, kind):
    """Hyperedges near one place on a ring of 48 nodes, as {member: weight}; and their weights."""
    rng, rows = random.Random(seed), []
    for place in rng.choices(range(48), k=rng.choice([50, 200])):
        size = rng.choice([2, 2, 3, 4, 7, 12] if place > 16 else [2, 5])
        members = Counter((place + round(rng.gauss(0, 4))) % 48 for _ in range(size))
        if kind == "memberships":
            members = {v: rng.choice([1, 2, 8]) if v > 20 else 1 for v in members}
        rows.append(members if kind != "sets" else dict.fromkeys(members, 1))
    weights = [rng.choice([1, 2, 30]) if kind == "weights" and min(m) > 20 else 1 for m in rows]
    if kind == "memberships":
        H = hm.Hypergraph(map(list, rows), nodes=range(48), membership_weights=rows)
    else:
        edges = [list(Counter(members).elements()) for members in rows]
        H = hm.Hypergraph(edges, nodes=range(48), weights=weights)
    return weighed_edges(H._incidence), rows, weights, np.array(H.nodes, np.uint32)


KINDS = ["sets", "repeats", "weights", "memberships"]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", KINDS)
def test_each_community_has_the_evidence_of_its_own_subhypergraph(kind, seed):
    counted, rows, weights, nodes = sample(seed, kind)
    starts = [0, 1, 4, 8, 20, 32]  # one is a single node, and two are left whole
    coarse = np.searchsorted(starts, nodes, "right").astype(np.uint32) - 1
    fine = np.where(nodes < 4, coarse, nodes // (2 if seed % 2 else 4) + 1).astype(np.uint32)
    found = Steps(counted, coarse, None).nats_of_parts(coarse, fine) / log(2)
    for community, bits in enumerate(found):
        own = set(nodes[coarse == community].tolist())
        edges = [{v: a for v, a in members.items() if v in own} for members in rows]
        parts = [set(nodes[fine == x].tolist()) for x in set(fine[coarse == community])]
        assert bits == pytest.approx(oracle.evidence(edges, parts, weights), abs=1e-3)


def counting(values, usual):
    logs = [log2(1 + x / usual) for x in values]
    return [min(1, x * sum(logs) / oracle.dot(logs, logs)) for x in logs]


def observed(rows, weights):
    totals = Counter()
    for members, weight in zip(rows, weights, strict=True):
        if len(members) > 1:
            totals[frozenset(members.items())] += weight
    usual = median(a for members in totals for _, a in members)
    edges = [dict(zip(m, counting(m.values(), usual), strict=True)) for m in map(dict, totals)]
    return list(zip(edges, counting(totals.values(), median(totals.values())), strict=True))


def links_between(edges, label, region):
    """{(r, s): weight} for the communities of one region."""
    degree, inside, volume = oracle.degrees_in(edges), Counter(), Counter()
    for members, w in edges:
        for v, a in members.items():
            others = {u: b for u, b in members.items() if u != v}
            alike = sum(b for u, b in others.items() if label[u] == label[v])
            inside[v] += w * a * alike / sum(others.values())
            volume[label[v]] += w * a
    lean = {
        v: max(inside[v] / (degree[v] or 1) - volume[r] / volume.total(), 1e-9)
        for v, r in label.items()
    }
    voice = {
        v: min(1, 2 * lean[v] / fmean(lean[u] for u in label if label[u] == label[v]))
        for v in label
    }
    links = Counter()
    for members, w in edges:
        held, spoken = Counter(), Counter()
        for v, a in members.items():
            if label[v] in region:
                held[label[v]] += a
                spoken[label[v]] += a * voice[v]
        odds = {r: volume[r] / (sum(volume[s] for s in region if s != r) or 1) for r in held}
        excess = {r: c - max(held.total() - c - 1, 0) * odds[r] for r, c in held.items()}
        met = sorted(r for r in held if excess[r] > 0)
        if products := {(r, s): excess[r] * excess[s] for r, s in combinations(met, 2)}:
            scale = max(1, *products.values(), sum(products.values()) / (len(met) - 1))
            for (r, s), x in products.items():
                links[r, s] += w * x / scale * spoken[r] / held[r] * spoken[s] / held[s]
    return links


def nats_of_links(links, group):
    degree = Counter()
    for pair, weight in links.items():
        degree.update(dict.fromkeys(pair, weight))
    sizes = Counter(map(group, degree))
    if len(sizes) < 2:
        return 0
    share = {g: sum(x for r, x in degree.items() if group(r) == g) / degree.total() for g in sizes}
    rows = [
        [
            sum(
                p
                * (t + (1 - t) * (group(r) == g) / share[group(r)])
                * (t + (1 - t) * (group(s) == g) / share[group(s)])
                for g, p in share.items()
            )
            for t in [*oracle.NOISE, 1]
        ]
        for r, s in links
    ]
    weights, mixture = list(links.values()), [1 / 7] * 7
    for _ in range(50):
        posteriors = [w / oracle.dot(row, mixture) for w, row in zip(weights, rows, strict=True)]
        columns = zip(mixture, zip(*rows, strict=True), strict=True)
        mixture = [x * oracle.dot(posteriors, column) / sum(weights) for x, column in columns]
    saved = oracle.dot(weights, [log(oracle.dot(row, mixture)) for row in rows])
    price = log(1 + sum(weights)) / 2
    return max(saved - price, 0) - log(oracle.label_odds(list(sizes.values())))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("width", [48, 24])
@pytest.mark.parametrize("kind", KINDS)
def test_groups_of_communities_have_the_evidence_of_their_links(kind, width, seed):
    counted, rows, weights, nodes = sample(seed, kind)
    edges, label = observed(rows, weights), {v: v // 4 for v in range(48)}
    regions = [range(first // 4, (first + width) // 4) for first in range(0, 48, width)]
    expected = sum(nats_of_links(links_between(edges, label, x), lambda r: r // 3) for x in regions)
    found = Steps(counted, nodes // 4, None).nats_of_groups(nodes // width, nodes // 12)
    assert found == pytest.approx(expected, abs=1e-3)
