import math
from fractions import Fraction
from itertools import combinations_with_replacement, permutations

import networkx as nx
import pytest

import nx_hypermod as hm
from tests import blockmodel_oracles as literal
from tests import oracles
from tests.samples import random_edges, random_partition, shared_edges, shared_labels

AFFINITIES = [*literal.CLASSES, "clique"]
EDGES = [[1, 2, 3], [1, 2], [2, 3], [3, 4], [4, 5, 6], [3, 4, 5], [5, 6]]
HALVES = [{1, 2, 3}, {4, 5, 6}]


def flat(model):
    return {(d, key): x for d, row in model.parameters.items() for key, x in row.items()}


def assert_finite(model):
    numbers = [model.log_likelihood, *flat(model).values()]
    for by_size in (model.beta, model.gamma, model.log_gamma):
        numbers += (by_size or {}).values()
    assert all(map(math.isfinite, numbers))
    assert not {"nan", "inf", "-inf"} & set(str(model).split())


@pytest.mark.parametrize("affinity", literal.CLASSES)
@pytest.mark.parametrize("seed", range(8))
def test_estimates_and_likelihood_equal_brute_force(seed, affinity):
    edges, weights = random_edges(seed, edges=40, largest=6)
    H = hm.Hypergraph(edges, weights=weights)
    groups = random_partition(seed, H, most=1 + seed % 4)
    model = hm.fit_blockmodel(H, groups, affinity=affinity)
    expected = literal.estimates(edges, weights, groups, literal.CLASSES[affinity])
    assert flat(model).keys() == expected.keys()
    for key, omega in expected.items():
        assert flat(model)[key] == pytest.approx(omega, rel=1e-9, abs=0) or omega == 0
        assert flat(model)[key] > 0
    assert model.log_likelihood == pytest.approx(
        literal.likelihood(edges, weights, groups, model.omega), rel=1e-11
    )


def test_the_likelihood_differs_from_the_poisson_one_by_a_constant():
    degree = hm.Hypergraph(EDGES).degree

    def poisson(groups, omega):
        total = 0
        for size in (2, 3):
            for members in combinations_with_replacement(range(1, 7), size):
                p = literal.split(next(i for i, g in enumerate(groups) if v in g) for v in members)
                mean = len(set(permutations(members))) * math.prod(map(degree, members)) * omega(p)
                total += EDGES.count(list(members)) * math.log(mean) - mean
        return total

    gaps = []
    for groups in (HALVES, [{1, 4}, {2, 5}, {3, 6}], [set(range(1, 7))]):
        model = hm.fit_blockmodel(EDGES, groups, affinity="group_number")
        gaps.append(poisson(groups, model.omega) - model.log_likelihood)
    assert gaps == pytest.approx([gaps[0]] * 3)


@pytest.mark.parametrize("affinity", ["all_or_nothing", "majority", "relative_plurality", tuple])
def test_volumes_keep_their_precision_beside_a_giant_group(affinity):
    edges, weights = [[0] * 6, [1, 1, 2, 2, 3, 3], [0, 1, 1, 1, 1, 1]], [2**60, 1, 3]
    groups = [{0}, {1}, {2}, {3}]
    classify = literal.CLASSES.get(affinity, affinity)
    expected = literal.estimates(edges, list(map(Fraction, weights)), groups, classify)
    found = flat(
        hm.fit_blockmodel(hm.Hypergraph(edges, weights=weights), groups, affinity=affinity)
    )
    for key, omega in expected.items():
        assert omega == 0 or found[key] == pytest.approx(omega, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(5))
def test_beta_and_gamma_give_the_likelihood_of_any_partition(seed):
    edges, weights = random_edges(seed, edges=40, largest=5)
    H = hm.Hypergraph(edges, weights=weights)
    model = hm.fit_blockmodel(H, random_partition(seed, H))
    gaps = []
    for other in range(4):
        groups = random_partition(seed + other, H)
        cuts, vols = literal.cuts_and_vols(edges, weights, groups)
        cut = {d: sum(w for p, w in cuts.items() if sum(p) == d and p[0] < d) for d in model.beta}
        q = -sum(beta * (cut[d] + model.gamma[d] * vols[(d,)]) for d, beta in model.beta.items())
        gaps.append(literal.likelihood(edges, weights, groups, model.omega) - q)
    assert gaps == pytest.approx([gaps[0]] * 4)


@pytest.mark.parametrize("seed", range(5))
def test_strict_modularity_is_a_special_case(seed):
    edges, weights = random_edges(seed, largest=5)
    H, pairs = hm.Hypergraph(edges, weights=weights), oracles.counted(edges, weights)
    by_size = {len(e): sum(w for f, w in pairs if len(f) == len(e)) for e, _ in pairs}
    volume = sum(d * w for d, w in by_size.items())
    model = hm.Blockmodel(dict.fromkeys(by_size, 1), {d: w / volume**d for d, w in by_size.items()})
    gaps = [
        literal.likelihood(edges, weights, groups, model.omega)
        - sum(by_size.values()) * hm.hyper_modularity(H, groups)
        for groups in (random_partition(other, H) for other in range(4))
    ]
    assert gaps == pytest.approx([gaps[0]] * 4)


@pytest.mark.parametrize("weighting", ["degree", "count"])
@pytest.mark.parametrize("seed", range(4))
def test_clique_is_the_fit_to_the_projection(seed, weighting):
    edges, weights = random_edges(seed, edges=30)
    H = hm.Hypergraph(edges, weights=weights)
    groups = random_partition(seed, H)
    pair_weight = {"degree": lambda d: 1 / (d - 1), "count": lambda d: 1}[weighting]
    G = oracles.projection(edges, weights, pair_weight)
    links, link_weights = list(G.edges), [w for *_, w in G.edges(data="weight")]
    model = hm.fit_blockmodel(H, groups, affinity="clique", weighting=weighting)
    expected = literal.estimates(links, link_weights, groups, literal.CLASSES["all_or_nothing"])
    assert flat(model) == pytest.approx(expected)
    assert model.log_likelihood == pytest.approx(
        literal.likelihood(links, link_weights, groups, model.omega)
    )


@pytest.mark.parametrize("affinity", AFFINITIES)
@pytest.mark.parametrize(
    ("edges", "groups"),
    [
        ([[1, 2], [3, 4], [1, 2, 3]], [{1, 2}, {3, 4}]),  # no pair is cut, and no triple whole
        (EDGES, [set(range(1, 7))]),
        (EDGES, [{v} for v in range(1, 7)]),
        ([[1, 2, 3], [2, 3, 4]], [{1, 2, 3}, {4}]),
        ([[1, 1]], [{1}]),
        ([[1], [2]], [{1, 2}]),
        ([], []),
        (hm.Hypergraph([[1, 2]], nodes=[0], weights=[0]), [{0, 1, 2}]),
        (hm.Hypergraph([[1, 2], [2, 3, 4]], weights=[1e-300, 1e-290]), [{1, 2}, {3, 4}]),
        (hm.Hypergraph([[1, 2], [2, 3, 4]], weights=[1e300, 1e-10]), [{1, 2}, {3, 4}]),
    ],
)
def test_degenerate_cases_are_finite(edges, groups, affinity):
    assert_finite(hm.fit_blockmodel(edges, groups, affinity=affinity))
    found, model = hm.blockmodel_communities(edges, affinity=affinity, seed=0, return_model=True)
    assert_finite(model)
    for options in ({"model": model}, {"affinity": affinity, "initial": groups, "prior": True}):
        found = hm.blockmodel_communities(edges, seed=0, **options)
        assert sorted(v for c in found for v in c) == sorted(v for c in groups for v in c)


def test_an_empty_class_has_half_a_hyperedge():
    model = hm.fit_blockmodel([[1, 2]] * 5 + [[3, 4]] * 5, [{1, 2}, {3, 4}])
    assert model.beta == pytest.approx({2: math.log(10 / 5) - math.log(0.5 / 5.5)})


@pytest.mark.parametrize("affinity", AFFINITIES)
def test_counts_equal_repeats_and_scale_changes_no_ratio(affinity):
    counts = [1, 2, 3, 1, 5, 1, 2]
    repeated = [edge for edge, count in zip(EDGES, counts, strict=True) for _ in range(count)]
    plain, counted, scaled = (
        hm.fit_blockmodel(G, HALVES, affinity=affinity)
        for G in (
            repeated,
            hm.Hypergraph(EDGES, weights=counts),
            hm.Hypergraph(EDGES, weights=[count / 7 for count in counts]),
        )
    )
    assert flat(counted) == pytest.approx(flat(plain))
    assert {k: x / 7 ** (k[0] - 1) for k, x in flat(scaled).items()} == pytest.approx(flat(plain))


@pytest.mark.parametrize("affinity", ["all_or_nothing", "majority"])
def test_huge_hyperedges_stay_finite(affinity):
    edges = [range(2000), range(1500, 3000), *([v, v + 1] for v in range(9000))]
    groups = [set(range(2000)), set(range(2000, 9001))]
    model = hm.fit_blockmodel(edges, groups, affinity=affinity)
    assert_finite(model)
    volume = 2000 + 500 + 3999
    assert model.log_omega([2000]) == pytest.approx(
        -math.log(volume**2000 + (21500 - volume) ** 2000)
    )
    assert nx.community.is_partition(range(9001), hm.blockmodel_communities(edges, model=model))


@pytest.mark.parametrize("affinity", ["all_or_nothing", "majority"])
def test_mathoverflow_stays_finite(affinity):
    H = hm.Hypergraph(shared_edges("mathoverflow"))
    assert_finite(hm.fit_blockmodel(H, {v: v // 5000 for v in H}, affinity=affinity))


def test_relative_plurality_shows_that_committees_are_balanced():
    H, party = hm.Hypergraph(shared_edges("senate-committees")), shared_labels("senate-committees")
    model = hm.fit_blockmodel(H, {v: party[v] for v in H}, affinity="relative_plurality")
    assert_finite(model)
    assert model.omega([10, 9]) > 10 * model.omega([13, 6])


@pytest.mark.parametrize(
    ("edges", "group_count", "message"),
    [
        ([range(700)], 2, "700 members split among 2 groups in over 100,000 ways"),
        ([range(100_000)], 50, "over 100,000 ways"),
        ([range(30), *([v, v + 1] for v in range(999))], 1000, "groups times ways may be"),
    ],
)
def test_too_many_splits_are_refused(edges, group_count, message):
    H = hm.Hypergraph(edges)
    with pytest.raises(ValueError, match=f"{message}.*all_or_nothing"):
        hm.fit_blockmodel(H, {v: v % group_count for v in H}, affinity="pairwise")


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"affinity": "auto"}, ValueError, "affinity must be one of"),
        ({"affinity": 3}, TypeError, "affinity must be one of"),
        ({"affinity": hm.Blockmodel({2: 1})}, TypeError, "model="),
        ({"affinity": list}, TypeError, r"affinity\(\(2,\)\) returned \[2\]"),
        ({"affinity": lambda p: math.nan}, ValueError, "cannot name a class"),
        ({"affinity": lambda p: None}, ValueError, "cannot name a class"),
        ({"weighting": "count"}, ValueError, 'affinity="clique"'),
        ({"affinity": "clique", "weighting": "binary"}, ValueError, "'degree' or 'count'"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        hm.fit_blockmodel(EDGES, HALVES, **options)
