"""`Communities.levels`: every level that the data has, and none that it lacks."""

import copy
import pickle
import random
from itertools import combinations, pairwise
from math import exp, log

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.hierarchy import steps
from nx_hypermod.engine import threads
from nx_hypermod.search.regional import RegionalSearch
from tests import oracles
from tests.samples import nested_edges, random_edges, runs_of, shared_edges, shared_labels

pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")


def levels_of(G, **options):
    return hm.find_communities(G, **{"seed": 0} | options).levels


def planted(n, *widths):
    return [runs_of(width, n) for width in widths]


def without(levels, nodes):
    return [sorted((c - set(nodes) for c in level if c - set(nodes)), key=min) for level in levels]


def effective_number(level):
    total = sum(map(len, level))
    return exp(-sum(len(c) / total * log(len(c) / total) for c in level))


def check_promises(H, found):
    levels = found.levels
    assert 1 <= len(levels) <= 6
    (origin,) = (place for place, level in enumerate(levels) if level is found)
    for place, level in enumerate(levels):
        assert nx.community.is_partition(H, level)
        assert level.levels == levels
        assert level.labels == hm.to_labels(H, list(level))
        assert place == origin or (level.added_evidence > 0 and len(level) > 1)
    for place, (coarse, fine) in enumerate(pairwise(levels), 1):
        assert effective_number(fine) >= 1.3 * effective_number(coarse)
        parts = [[part for part in fine if part <= community] for community in coarse]
        assert sum(map(len, parts)) == len(fine)
        if place >= origin:
            divided = [own for own in parts if len(own) > 1]
            bits = [hm.community_evidence(H.subgraph(set().union(*x)), x) for x in divided]
            assert fine.added_evidence == pytest.approx(sum(bits), abs=0.01)
            assert place == origin or min(bits) > 0


@pytest.mark.parametrize("count", [None, 3, 9, 27])
def test_a_tree_gives_its_levels_from_any_of_them(count):
    edges = nested_edges(n=405, widths=(15, 45, 135), each=150)
    assert levels_of(edges, n_communities=count) == planted(405, 135, 45, 15)


def test_a_community_of_many_small_parts_divides_in_one_step():
    edges = nested_edges(n=800, widths=[8], each=25) + nested_edges(n=800, widths=[400], each=3000)
    assert levels_of(edges, n_communities=2) == planted(800, 400, 8)


def test_large_hyperedges_that_stray_everywhere_still_show_their_groups():
    rng, edges = random.Random(0), nested_edges(n=360, widths=(40, 120), each=40, size=25)
    edges = [{*edge, *rng.sample(range(360), 20)} for edge in edges]
    assert levels_of(edges, n_communities=9) == planted(360, 120, 40)


def test_a_deep_tree_has_six_levels_at_most():
    widths = [8 * 2**depth for depth in range(8)]
    edges = [e for w in widths for e in nested_edges(w, 2048, [w], each=30)]
    levels = levels_of(edges)
    assert len(levels) == 6
    truths = planted(2048, *widths)
    assert all(max(oracles.adjusted_rand(x, y) for y in truths) > 0.9 for x in levels)


def test_only_the_communities_that_have_parts_divide():
    edges = nested_edges(widths=[80], each=1500) + nested_edges(n=160, widths=[20])
    edges += nested_edges(widths=[240], each=300)
    expected = [runs_of(80, 240), [*runs_of(20, 160), set(range(160, 240))]]
    assert without(levels_of(edges, n_communities=3), []) == expected


@pytest.mark.parametrize("hubs", [1, 3])
def test_hubs_do_not_change_a_tree(hubs):
    edges = [[*edge, -1 - i % hubs] for i, edge in enumerate(nested_edges())]
    assert without(levels_of(edges), range(-hubs, 0)) == planted(240, 80, 20)


def with_hubs(rng):
    return [[*edge, -1 - rng.randrange(2)] for edge in nested_edges(0, 240, [30], each=600)]


def with_unlike_sizes(rng):
    edges = [rng.sample(range(30 * g, 30 * g + 30), 3 + 12 * (g > 3)) for g in [*range(8)] * 400]
    return [{v if rng.random() > 0.2 else rng.randrange(240) for v in edge} for edge in edges]


def with_uneven_groups(rng):
    groups = [range(*ends) for ends in pairwise([0, 200, 300, 350, 370, 390, 410, 430])]
    edges = [rng.sample(group, 3) for group in groups for _ in range(20 * len(group))]
    return edges + [rng.sample(range(430), 3) for _ in range(6000)]


def with_sizes_beyond_the_groups(rng):
    groups = [range(g * (g + 15) // 2, (g + 1) * (g + 16) // 2) for g in range(40)]
    homes = rng.choices(groups, map(len, groups), k=4000)
    sizes = [round(2 * 40 ** rng.random()) for _ in homes]
    return [
        {*rng.sample(home, min(d // 2 + 1, len(home))), *rng.sample(range(1100), d // 2)}
        for home, d in zip(homes, sizes, strict=True)
    ]


def with_two_kinds_that_only_meet_each_other(rng):
    return nested_edges(0, 240, [30]) + [
        [rng.randrange(120), 120 + rng.randrange(120)] for _ in range(1500)
    ]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "flat",
    [
        with_hubs,
        with_unlike_sizes,
        with_uneven_groups,
        with_sizes_beyond_the_groups,
        with_two_kinds_that_only_meet_each_other,
    ],
)
def test_flat_groups_have_one_level(flat, seed):
    found = hm.find_communities(flat(random.Random(seed)), seed=0)
    assert found.added_evidence == found.evidence > 0
    assert found.levels == [found]


@pytest.mark.parametrize("options", [{}, {"n_communities": 4}, {"max_size": 10}])
def test_noise_has_no_level_beyond_the_result(options):
    H = hm.chung_lu_hypergraph([1 + 30 / (v + 1) for v in range(200)], {2: 300, 5: 200}, seed=0)
    assert len(levels_of(H, **options)) == 1


@pytest.mark.parametrize("edges", [[], [[1]], [[1, 2]], [[1, 1], [2, 2]], nested_edges()])
def test_one_community_is_a_level_only_if_there_is_no_other(edges):
    found = hm.find_communities(edges, **({"n_communities": 1} if edges else {}))
    assert (found.levels, found.added_evidence) == ([found], 0)


def test_what_meets_nothing_stays_as_it_is():
    apart = [[-1, -2], [-3, -4, -5], [-6]]
    levels = levels_of(nested_edges() + apart)
    assert levels == [
        [*level, *sorted(map(set, apart), key=len)[::-1]] for level in planted(240, 80, 20)
    ]


def teams_with(count, *units):
    """Teams of 20, and for each further unit its first team, its last, and its hyperedges."""
    draw = random.Random(1).sample
    edges = [draw(range(20 * a, 20 * b + 20), 3) for a, b, each in units for _ in range(each)]
    return nested_edges(n=20 * count, widths=[20]) + edges


def joined_teams(edges):
    """On each coarser level, the first and last teams of each group, and how many it has."""
    levels = [[{v // 20 for v in c} for c in level] for level in levels_of(edges)[:-1]]
    return [sorted((min(x), max(x), len(x)) for x in level if len(x) > 1) for level in levels]


@pytest.mark.parametrize("noise", [30, 300, 1000])
def test_teams_with_no_kin_are_no_group_and_join_none(noise):
    edges = teams_with(16, (0, 3, 300), (4, 7, 300), (0, 15, noise))
    assert joined_teams(edges) == [[(0, 3, 4), (4, 7, 4)]]


@pytest.mark.parametrize("strays", [[[160, 180]], [[0, 160], [80, 180], [1, 200], [81, 220]]])
def test_one_stray_link_joins_nothing(strays):
    edges = teams_with(12, (0, 3, 240), (4, 7, 240)) + strays
    assert joined_teams(edges) == [[(0, 3, 4), (4, 7, 4)]]


def test_one_department_among_teams_that_meet_at_random():
    assert joined_teams(teams_with(16, (0, 3, 500), (0, 15, 320))) == [[(0, 3, 4)]]


def test_branches_may_differ_in_depth():
    edges = teams_with(16, (0, 3, 240), (4, 7, 240), (0, 7, 240), (8, 11, 240), (0, 15, 16))
    assert joined_teams(edges) == [[(0, 7, 8), (8, 11, 4)], [(0, 3, 4), (4, 7, 4), (8, 11, 4)]]


def test_two_components_with_groups_are_a_level():
    edges = nested_edges(widths=[30]) + nested_edges(widths=[120], each=100)
    assert levels_of(edges) == planted(240, 120, 30)


def closeness(u, v):
    return 30 if u // 10 == v // 10 else 6 if u // 40 == v // 40 else 1


@pytest.mark.parametrize("count", [3, 12])
def test_levels_that_are_only_in_the_weights(count):
    pairs = list(combinations(range(120), 2))
    H = hm.Hypergraph(pairs, weights=[1e-9 * closeness(*pair) for pair in pairs])
    assert levels_of(H, n_communities=count) == planted(120, 40, 10)


@pytest.mark.parametrize("count", [3, 12])
def test_levels_follow_the_heavy_members_and_not_the_light(count):
    light = [dict.fromkeys((v * 7 % 240 for v in edge), 1) for edge in nested_edges(1, size=4)]
    random.Random(0).shuffle(light)
    rows = [x | dict.fromkeys(edge, 50) for x, edge in zip(light, nested_edges(), strict=True)]
    H = hm.Hypergraph(map(list, rows), nodes=range(240), membership_weights=rows)
    assert levels_of(H, n_communities=count) == planted(240, 80, 20)
    assert levels_of(list(map(list, rows)), n_communities=count) != planted(240, 80, 20)


@pytest.mark.parametrize(
    "options",
    [{"n_communities": 7}, {"min_size": 70}, {"max_size": 10}, {"fixed": {0: "a", 239: "a"}}],
)
def test_constraints_bind_the_result_alone(options):
    H = hm.Hypergraph(nested_edges())
    found = hm.find_communities(H, seed=0, **options)
    check_promises(H, found)
    assert len(found.levels) > 1
    assert all(x._provenance.constraints is None for x in found.levels if x is not found)


@pytest.mark.parametrize("seed", range(12))
def test_the_promises_hold_on_rough_data(seed):
    """Nearness on a line has structure at every scale. Some of this is weighted, or apart."""
    rng, n = random.Random(seed), 150
    edges = [
        [round(place + rng.gauss(0, 1) * rng.choice([1, 3, 12])) for _ in range(rng.randint(1, 6))]
        for place in rng.choices(range(n), k=rng.choice([300, 1500]))
    ] + [[1000 + v for v in edge] for edge in random_edges(seed)[0]]
    kinds = [
        {},
        {"weights": [rng.choice([0, 1, 1, 40]) for _ in edges]},
        {"membership_weights": [{v: rng.choice([1, 4]) for v in edge} for edge in edges]},
    ]
    H = hm.Hypergraph(edges, **kinds[seed % 3])
    check_promises(H, hm.find_communities(H, seed=seed, n_communities=[None, 3][seed % 2]))


@pytest.mark.parametrize(("failing", "counts"), [(1, [3, 7, 27]), (405, [3, 27])])
def test_a_middle_level_is_left_out_where_its_own_parts_would_not_pay(failing, counts, monkeypatch):
    true_nats = steps.Steps.nats_of_parts

    def nats_of_parts(self, coarse, fine):
        nats = true_nats(self, coarse, fine)
        own = coarse[:failing]
        nats[own[np.bincount(coarse)[own] == 45]] = -1
        return nats

    monkeypatch.setattr(steps.Steps, "nats_of_parts", nats_of_parts)
    H = hm.Hypergraph(nested_edges(n=405, widths=(15, 45, 135), each=150))
    found = hm.find_communities(H, n_communities=3, seed=0)
    assert [len(level) for level in found.levels] == counts
    check_promises(H, found)


def test_a_slight_step_up_leads_on_and_one_that_does_not_pay_is_no_level(monkeypatch):
    grouped = steps.Steps.grouped

    def first(proposal):
        def propose(self, coarse, fine):
            return (
                proposal(fine)
                if (coarse.max(), fine.max()) == (0, 11)
                else grouped(self, coarse, fine)
            )

        monkeypatch.setattr(steps.Steps, "grouped", propose)
        return levels_of(nested_edges())

    assert first(lambda teams: np.maximum(teams, 1) - 1) == planted(240, 80, 20)
    assert first(lambda teams: teams % 4) == planted(240, 20)


def test_a_school_has_its_classes_between_two_other_levels():
    H = hm.Hypergraph(shared_edges("primary-school"))
    found = hm.find_communities(H, seed=0)
    check_promises(H, found)
    assert 0 < found.levels.index(found) < len(found.levels) - 1


def test_airports_join_into_continents():
    continents = shared_labels("airports", "labels-coarse.txt")
    coarsest = levels_of(shared_edges("airports"))[0]
    known = [{v for v in coarsest.labels if continents[v] == x} for x in set(continents.values())]
    assert oracles.adjusted_rand(coarsest, known) > 0.6


@pytest.fixture(scope="module")
def line():
    """Its levels depend on the seed."""
    rng = np.random.default_rng(0)
    places = rng.integers(400, size=(3000, 1)) + rng.laplace(0, 4, (3000, 3))
    return hm.Hypergraph(places.round().astype(int).tolist())


def test_the_seed_decides_and_the_threads_do_not(line, monkeypatch):
    monkeypatch.setattr(threads, "_WORTH_A_THREAD", 0)
    levels = levels_of(line, effort=2)
    assert levels == levels_of(line, effort=2, n_jobs=3) != levels_of(line, effort=2, seed=1)


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_has_the_same_levels(line, clone):
    found = hm.find_communities(line)
    early = clone(found)
    assert early.levels == found.levels != [found]
    for place, level in enumerate(found.levels):
        other = clone(level)
        assert other.levels == found.levels
        assert other.levels[place] is other
        assert other.added_evidence == level.added_evidence


def test_levels_outlast_a_sort_and_follow_an_edit():
    found = hm.find_communities(nested_edges(), seed=0)
    coarse, bits = found.levels[0], found.levels[0].added_evidence
    coarse.sort(key=max, reverse=True)
    found.levels.pop()
    assert (coarse.added_evidence, coarse.levels[1] is found) == (bits, True)
    found[:] = runs_of(80, 240)
    assert found.levels == planted(240, 80, 20)
    assert found.levels[0] is found


def test_an_interrupted_search_shows_progress_and_can_begin_again(monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    found = hm.find_communities(nested_edges(), seed=0, progress=True)
    capsys.readouterr()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        patch.setattr(RegionalSearch, "_better", interrupt)
        _ = found.levels
    assert "Searching" in capsys.readouterr().err
    assert found.levels == planted(240, 80, 20)
