import random
from itertools import accumulate, combinations, pairwise
from statistics import median

import networkx as nx
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.blockmodel import named as module
from nx_hypermod.search import tuning
from tests import blockmodel_oracles as literal
from tests.oracles import adjusted_rand, partitions
from tests.samples import random_edges, random_partition, shared_edges, shared_labels

AFFINITIES = ["auto", *literal.CLASSES, "clique"]


def same(first, second):
    return set(map(frozenset, first)) == set(map(frozenset, second))


@pytest.fixture(scope="module")
def planted():
    return hm.planted_hypergraph(120, 1500, group_size=30, p_in=0.6, seed=0)


@pytest.fixture(scope="module")
def opposed():
    """Pairs cross the two groups and triples keep to one, so the projection shows nothing."""
    model = hm.Blockmodel(beta={2: -2.2, 3: 2.8})
    return hm.blockmodel_hypergraph(model, [250, 250], sizes={2: 1250, 3: 833}, seed=0)


@pytest.mark.parametrize("prior", [False, True])
@pytest.mark.parametrize("affinity", AFFINITIES)
def test_every_affinity_recovers_planted_groups(planted, affinity, prior):
    H, groups = planted
    options = {"affinity": affinity, "seed": 0, "prior": prior}
    found, model = hm.blockmodel_communities(H, return_model=True, **options)
    assert found == groups
    assert model == hm.fit_blockmodel(H, found, affinity=model.affinity)
    assert affinity in ("auto", model.affinity)
    assert hm.blockmodel_communities(H, model=model, seed=1, prior=prior) == groups


@pytest.mark.parametrize("affinity", AFFINITIES)
def test_a_warm_start_is_mended_split_and_merged(planted, affinity):
    H, groups = planted
    noisy = {v: v % 4 if v % 5 == 0 else label for v, label in hm.to_labels(H, groups).items()}
    merged = [groups[0] | groups[1], *groups[2:]]
    halved = [{v for v in group if v % 2 == odd} for group in groups for odd in (0, 1)]
    for initial in (noisy, merged, halved):
        assert hm.blockmodel_communities(H, affinity=affinity, initial=initial, seed=0) == groups


@pytest.mark.parametrize("affinity", AFFINITIES)
def test_small_groups_are_not_merged_as_modularity_merges_them(affinity):
    cliques = [set(range(i, i + 5)) for i in range(0, 200, 5)]
    G = nx.ring_of_cliques(40, 5)
    assert len(hm.clique_louvain(G, seed=0)) < 40
    assert hm.blockmodel_communities(G, affinity=affinity, seed=0) == cliques


@pytest.mark.parametrize("affinity", ["auto", "all_or_nothing"])
def test_on_vast_data_restarts_find_groups_far_below_every_start(affinity, monkeypatch):
    H, groups = hm.planted_hypergraph(12_000, 40_000, group_size=8, sizes=[2, 3], p_in=0.8, seed=0)
    monkeypatch.setattr(tuning, "VAST_PINS", 0)
    assert adjusted_rand(hm.clique_louvain(H, resolution=4, seed=0), groups) < 0.7
    assert adjusted_rand(hm.blockmodel_communities(H, affinity=affinity, seed=0), groups) > 0.95


def test_many_groups_of_large_hyperedges():
    H, groups = hm.planted_hypergraph(1500, 2000, group_size=15, sizes=[6], p_in=0.5, seed=0)
    assert adjusted_rand(hm.clique_louvain(H, seed=0), groups) < 0.8
    assert adjusted_rand(hm.blockmodel_communities(H, seed=0), groups) > 0.9


def uneven(sizes, m, edge_sizes, strays):
    """Each hyperedge picks a group by its size, and then each member may be a stray."""
    rng = random.Random(0)
    groups = [range(a, b) for a, b in pairwise([0, *accumulate(sizes)])]
    edges = []
    for group in rng.choices(groups, sizes, k=m):
        members = rng.sample(group, min(rng.choice(edge_sizes), len(group)))
        edges.append({rng.randrange(sum(sizes)) if rng.random() < strays else v for v in members})
    return hm.Hypergraph(edges, nodes=range(sum(sizes))), groups


@pytest.mark.parametrize(
    ("shape", "floor"),
    [
        (([150, 100, 50, 30, 20], 500, [5, 10, 20], 0.25), 0.95),  # one rate would merge the small
        (([300] + [10] * 10, 1500, [2, 3, 4], 0), 0.95),  # and split the large
        (([8] * 20, 100, [5, 10, 20], 0.25), 0.4),  # the penalty would collapse these
    ],
)
def test_auto_is_not_misled_by_uneven_groups(shape, floor):
    H, groups = uneven(*shape)
    ours, flattened = (
        adjusted_rand(method(H, seed=0), groups)
        for method in (hm.blockmodel_communities, hm.clique_louvain)
    )
    assert ours >= max(floor, flattened - 0.03)


def test_negative_beta_detects_what_the_projection_cannot(opposed):
    H, groups = opposed
    model = hm.fit_blockmodel(H, groups)
    assert model.beta[2] < 0 < model.beta[3]
    assert adjusted_rand(hm.clique_louvain(H, seed=0), groups) < 0.1
    for options in (
        {"model": model, "prior": True},
        {"model": hm.fit_blockmodel(H, groups, affinity="pairwise"), "prior": True},
        {},
        {"affinity": "group_number"},
    ):
        scores = [
            adjusted_rand(hm.blockmodel_communities(H, seed=s, **options), groups) for s in range(3)
        ]
        assert median(scores) > 0.9, options


@pytest.mark.parametrize(
    "model", [hm.Blockmodel({2: -1}), hm.Blockmodel(omega={(1, 1): 0.012, (2,): 0.001}.get)]
)
def test_a_negative_model_finds_the_sides_of_a_graph(model):
    edges = [[u, v] for u in range(6) for v in range(6, 14) if (u + v) % 5]
    assert hm.blockmodel_communities(edges, model=model, seed=0) == [
        set(range(6, 14)),
        set(range(6)),
    ]


@pytest.mark.parametrize("kind", ["beta", "omega"])
def test_fixed_parameters_usually_reach_the_optimum_by_enumeration(kind):
    reached = 0
    for seed in range(8):
        rng = random.Random(seed)
        edges = [rng.sample(range(6), rng.choice([2, 3])) for _ in range(10)]
        edges += [[0, 1, 2], [3, 4, 5], [0, 5]]
        volume = sum(map(len, edges))
        model = hm.Blockmodel(
            {2: rng.uniform(-2, 2), 3: rng.uniform(-1, 3)}, {d: 6 / volume**d for d in (2, 3)}
        )
        if kind == "omega":
            rates = {p: rng.uniform(1, 15) for p in [(2,), (1, 1), (3,), (2, 1), (1, 1, 1)]}
            model = hm.Blockmodel(omega=lambda p, r=rates, v=volume: r[p] / v ** sum(p))
        found = hm.blockmodel_communities(edges, model=model, seed=seed)
        score, *every = (
            literal.likelihood(edges, None, groups, model.omega)
            for groups in [found, *partitions(list(range(6)))]
        )
        reached += score > max(every) - 1e-9
    assert reached >= 7


@pytest.mark.parametrize("affinity", literal.CLASSES)
@pytest.mark.parametrize("seed", range(4))
def test_fixed_parameters_never_end_below_the_start(seed, affinity):
    edges, weights = random_edges(seed, nodes=8, largest=4)
    H = hm.Hypergraph(edges, weights=weights)
    start = random_partition(seed, H)
    model = hm.fit_blockmodel(H, start, affinity=affinity)
    found = hm.blockmodel_communities(H, model=model, initial=start, seed=seed)
    assert literal.likelihood(edges, weights, found, model.omega) >= model.log_likelihood - 1e-9


def test_beta_of_one_maximises_strict_modularity():
    G = nx.davis_southern_women_graph()
    found = hm.blockmodel_communities(
        G, model=hm.Blockmodel(dict.fromkeys(range(2, 15), 1)), seed=0
    )
    assert hm.hyper_modularity(G, found) == pytest.approx(0.629371, abs=1e-6)


def test_a_rate_of_zero_forbids_a_split():
    model = hm.Blockmodel(omega=lambda p: 0.01 if p == (2, 1) else 0)
    assert hm.blockmodel_communities([[1, 2, 3], [1, 2, 4]], model=model, seed=0) in (
        [{1, 2}, {3}, {4}],
        [{1, 2}, {3, 4}],
    )


def test_the_prior_gives_fewer_groups():
    H, _ = hm.planted_hypergraph(300, 600, group_size=100, p_in=0.5, seed=0)
    model = hm.Blockmodel(beta={2: 1, 3: 1, 4: 1})
    plain, fewer = (
        hm.blockmodel_communities(H, model=model, prior=prior, seed=0) for prior in (False, True)
    )
    assert len(fewer) < len(plain)


@pytest.mark.parametrize("affinity", AFFINITIES)
@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")
def test_weak_evidence_does_not_collapse_and_components_stay_apart(affinity):
    trios = [[0, 1, 2], [0, 1], [2, 3], [3, 4, 5], [4, 5]]
    assert len(hm.blockmodel_communities(trios, affinity=affinity, seed=0)) > 1
    edges = [e for first in (0, 8) for e in combinations(range(first, first + 8), 3)]
    H = hm.Hypergraph([*edges, (7, 8, 9), (20, 21, 22), (30, 31, 32), (40,)], nodes=[50])
    found = hm.blockmodel_communities(H, affinity=affinity, seed=0)
    assert same(found, [range(8), range(8, 16), [20, 21, 22], [30, 31, 32], [40], [50]])


def test_results_depend_on_neither_threads_nor_the_scale_of_weights(opposed):
    H = opposed[0]
    weights = [1 + e % 3 for e in H.edges]
    counts, scaled = (
        hm.Hypergraph(H.edges, nodes=H.nodes, weights=[w * scale for w in weights])
        for scale in (1, 2.0**-40)
    )
    expected = hm.blockmodel_communities(counts, affinity="majority", seed=5)
    assert hm.blockmodel_communities(scaled, affinity="majority", seed=5, n_jobs=2) == expected


def test_the_plain_projection_weighs_large_hyperedges_more():
    rows, columns = (
        [range(i, i + 8) for i in range(0, 32, 8)],
        [range(i, 32, 8) for i in range(8)],
    )
    edges = [*rows * 6, *[pair for column in columns for pair in combinations(column, 2)] * 5]
    by_degree, by_count = (
        hm.blockmodel_communities(edges, affinity="clique", weighting=weighting, seed=0)
        for weighting in ("degree", "count")
    )
    assert same(by_degree, columns)
    assert same(by_count, rows)


def test_progress_goes_to_standard_error(planted, capsys):
    hm.blockmodel_communities(planted[0], seed=0, progress=True)
    output = capsys.readouterr()
    assert output.out == ""
    assert "Searching" in output.err


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([range(700)], "over 100,000 ways"),
        ([range(i, i + 20) for i in range(0, 20_000, 20)], "the product may be 2,000,000,000"),
    ],
)
def test_a_search_past_the_limit_is_refused_before_it_starts(edges, message, monkeypatch):
    monkeypatch.setattr(module, "projection_labels", None)
    with pytest.raises(ValueError, match=message):
        hm.blockmodel_communities(edges, affinity="group_number")


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"affinity": "strict"}, ValueError, "'auto', 'all_or_nothing'"),
        ({"model": {2: 1}}, TypeError, "model must be a Blockmodel"),
        (
            {"model": hm.Blockmodel({2: 1})},
            ValueError,
            "nothing of hyperedges of size 3.*0 ignores",
        ),
        ({"model": hm.Blockmodel({2: 1}), "affinity": "majority"}, ValueError, "leave them out"),
        ({"model": hm.Blockmodel(omega=lambda p: -1)}, ValueError, r"omega\(\(2,\)\) must be"),
        ({"model": hm.Blockmodel(omega=str)}, TypeError, "must be a number"),
        ({"model": hm.Blockmodel({2: 1, 3: 1}, {2: 1, 3: 1e30})}, ValueError, "1e32 times as many"),
        ({"prior": 0.5}, TypeError, "prior must be True or False"),
        ({"initial": [{1, 2}, {2}]}, nx.NetworkXError, "node 2 is listed 2 times"),
        ({"weighting": "count"}, ValueError, 'affinity="clique"'),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        hm.blockmodel_communities([[1, 2], [1, 2, 3]], **options)


@pytest.mark.parametrize(
    ("name", "floor"),
    [
        ("primary-school", 0.93),
        ("high-school", 0.98),
        ("abcdh-3000", 0.8),
        ("abcdh-strict", 0.93),
        ("abcdh-linear", 0.73),
    ],
)
def test_recovery_of_known_groups(name, floor):
    H, truth = hm.Hypergraph(shared_edges(name)), shared_labels(name)
    ours, flattened = (
        median(adjusted_rand(method(H, seed=seed), truth) for seed in range(3))
        for method in (hm.blockmodel_communities, hm.clique_louvain)
    )
    assert ours >= max(floor, flattened - 0.03)


@pytest.mark.parametrize("affinity", ["group_number", "relative_plurality", "pairwise"])
@pytest.mark.parametrize("name", ["primary-school", "high-school"])
def test_the_general_search_recovers_the_classes(name, affinity):
    found = hm.blockmodel_communities(shared_edges(name), affinity=affinity, seed=0)
    assert adjusted_rand(found, shared_labels(name)) > 0.93
