"""Attributes help `find_communities` where they can, and do no harm where they cannot."""

import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nx_hypermod as hm
from nx_hypermod.search import tuning
from tests import oracles
from tests.samples import nested_edges, random_edges, runs_of

N, WIDTH = 240, 60
GROUPS, HOMES = runs_of(WIDTH, N), np.arange(N) // WIDTH


def hypergraph(count, seed=0, is_noise=False):
    rng = np.random.default_rng(seed)
    firsts, width = rng.integers(4, size=count) * WIDTH * (not is_noise), N if is_noise else WIDTH
    edges = [(first + rng.choice(width, 3, replace=False)).tolist() for first in firsts]
    return hm.Hypergraph(edges, nodes=range(N))


def words(*levels, seed=0, each=6):
    """From a vocabulary for each group of each level, and as many from a common one."""
    rng, count = np.random.default_rng(seed), len(levels[0])
    own = [
        1000 * place + 15 * homes[:, None] + rng.integers(15, size=(count, each))
        for place, homes in enumerate([*levels, 0 * levels[0]])
    ]
    return {v: " ".join(f"w{x}" for x in row) for v, row in enumerate(np.hstack(own))}


def every_kind():
    rng = np.random.default_rng(0)
    texts = words(HOMES)
    return {
        "text": texts,
        "tags": {v: text.split() for v, text in texts.items()},
        "category": dict(enumerate(np.array(list("wxyz"))[HOMES].tolist())),
        "number": dict(enumerate(1e6 * (HOMES + rng.normal(size=N) / 10))),
        "embedding": rng.normal(size=(4, 30))[HOMES] + rng.normal(size=(N, 30)),
    }


KINDS, SPARSE = every_kind(), hypergraph(100)


def find(G, attributes, **options):
    return hm.find_communities(G, attributes=attributes, **{"seed": 0} | options)


def agreement(found, groups=GROUPS):
    return oracles.adjusted_rand(found, groups)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_completes_sparse_hyperedges_and_places_the_nodes_in_none(kind):
    assert agreement(hm.find_communities(SPARSE, seed=0)) < 0.6
    found = find(SPARSE, KINDS[kind])
    assert found == GROUPS
    assert found.levels == [found]
    hyperedges, own = found.sources
    assert (hyperedges["source"], own["kind"]) == ("hyperedges", kind)
    assert hyperedges["share"] + own["share"] == pytest.approx(1)
    assert min(hyperedges["bits"], own["bits"]) > 100
    # Four equal groups take a little over two bits for each label.
    assert hyperedges["bits"] + own["bits"] - found.evidence == pytest.approx(2 * N, abs=15)
    assert hm.community_evidence(SPARSE, found) == hm.community_evidence(SPARSE, list(found))


@pytest.mark.parametrize("kind", ["text", "embedding"])
@pytest.mark.parametrize("edge_count", [0, 300])
def test_useless_hyperedges_do_no_harm(kind, edge_count):
    found = find(hypergraph(edge_count, is_noise=True), KINDS[kind])
    assert found == GROUPS
    assert found.sources[0]["share"] < 0.01
    assert found.levels == [found]


@pytest.mark.parametrize("options", [{}, {"n_communities": 3}])
def test_useless_attributes_change_nothing(options):
    H, rng = hypergraph(250), np.random.default_rng(1)
    frame = pd.DataFrame(
        {
            "serial": np.arange(N) + 1000,
            "name": [f"n{v}" for v in range(N)],
            "constant": 5,
            "empty": None,
            "coin": rng.random(N) < 0.5,
            "income": rng.lognormal(size=N),
            "other topics": words(rng.permutation(HOMES), each=30).values(),
        }
    )
    found, plain = find(H, frame, **options), hm.find_communities(H, seed=0, **options)
    assert (found, found.evidence) == (plain, plain.evidence)
    assert [row["trust"] for row in found.sources] == [1] + [0] * 7
    assert found.sources[:1] == plain.sources
    assert [row["marks"] for row in found.summary().communities] == [[]] * len(found)


def test_hyperedges_below_chance_still_choose_among_the_attributes():
    rng = np.random.default_rng(0)
    edges = [*hypergraph(70).edges.values(), *hypergraph(130, 1, is_noise=True).edges.values()]
    H = hm.Hypergraph(edges, nodes=range(N))
    with pytest.warns(hm.NoStructureWarning):
        hm.find_communities(H, seed=0)
    frame = pd.DataFrame({"team": KINDS["category"].values(), "desk": rng.choice(list("abcd"), N)})
    found = find(H, frame)
    assert (found, found.sources[2]["trust"]) == (GROUPS, 0)


@pytest.mark.parametrize("seed", range(4))
def test_noise_with_noise_is_no_better_than_chance(seed):
    rng = np.random.default_rng(seed)
    noise = [words(0 * HOMES), rng.normal(size=(N, 20)), rng.lognormal(size=(N, 3)), HOMES][seed]
    with pytest.warns(hm.NoStructureWarning):
        found = find(hypergraph(300, seed, is_noise=True), noise, n_communities=4)
    assert min(map(len, found)) > 10  # and not a giant and some singletons


def test_an_attribute_that_explains_less_than_tiny_hyperedges_do_is_left_out():
    edges = [(3, 12, 0), (13, 10, 1), (2, 8, 14), (3, 6, 0), (7, 4, 13), (11, 2, 8), (0, 6, 3)]
    edges += [(10, 4, 1), (2, 14, 8), (6, 12, 3)]
    with pytest.warns(hm.NoStructureWarning):
        found, plain = (find(edges, x) for x in ({v: "FM"[v % 2] for v in range(15)}, None))
    assert found == plain


@pytest.mark.parametrize("outliers", [[-999], [9999] * 5])
def test_a_few_outliers_do_not_spoil_a_number(outliers):
    prices = KINDS["number"] | {v * 50: 1e6 * x for v, x in enumerate(outliers)}
    found = find(SPARSE, prices)
    assert found.evidence > hm.find_communities(SPARSE, seed=0).evidence
    assert agreement(found) > 0.9


def test_attributes_that_few_hyperedges_cannot_bear_out_prove_themselves_on_the_others():
    rng = np.random.default_rng(0)
    given = np.c_[
        HOMES + rng.normal(size=N) / 4, rng.normal(size=(4, 8))[HOMES] + rng.normal(size=(N, 8))
    ]
    given = np.c_[given, rng.normal(size=N)]
    found = find(hypergraph(10), given)
    assert [row["trust"] > 0 for row in found.sources[1:]] == [True] * 9 + [False]
    assert agreement(found) > 0.9


@pytest.mark.parametrize("kind", ["text", "embedding"])
def test_what_describes_the_hyperedges_is_no_evidence_for_them(kind):
    H, rng = hypergraph(400), np.random.default_rng(0)
    junk = {"text": words(np.zeros(400, int), each=6), "embedding": rng.normal(size=(400, 20))}
    given = {v: junk[kind][e] for e, members in H.edges.items() for v in members}
    assert find(H, given) == hm.find_communities(H, seed=0)


def test_a_change_of_unit_changes_nothing():
    heights = HOMES + np.random.default_rng(0).normal(size=N) / 2
    first, *others = (find(SPARSE, x) for x in (heights, heights * 1e-9, 32 + heights * 1e12))
    assert others == [first, first]
    assert others[1].evidence == pytest.approx(first.evidence)


def test_nodes_with_gaps_follow_their_hyperedges_and_those_with_nothing_stay_alone():
    H = hm.Hypergraph(hypergraph(400).edges.values(), nodes=[*range(N), "new", "unknown"])
    texts = {v: text for v, text in KINDS["text"].items() if v % 2} | {"new": KINDS["text"][0]}
    assert find(H, texts) == [GROUPS[0] | {"new"}, *GROUPS[1:], {"unknown"}]


@pytest.mark.parametrize(
    "options",
    [
        {"n_communities": 2},
        {"n_communities": 7},
        {"max_size": 45},
        {"min_size": 70},
        {"fixed": {0: "a", 130: "b", 100: "a"}},
        {"fixed": {0: 0, 60: 1, 120: 2}, "n_communities": 3},
    ],
)
def test_constraints_are_met_and_the_groups_kept_as_far_as_they_allow(options):
    found = find(SPARSE, KINDS["text"], **options)
    sizes, fixed = list(map(len, found)), options.get("fixed", {})
    assert nx.community.is_partition(SPARSE, found)
    assert len(found) == options.get("n_communities", len(found))
    assert options.get("min_size", 5) <= min(sizes) <= max(sizes) <= options.get("max_size", N)
    assert all(
        (found.labels[u] == found.labels[v]) == (fixed[u] == fixed[v]) for u in fixed for v in fixed
    )
    assert agreement(found) > 0.45


def test_the_result_depends_on_the_seed_alone_and_is_no_worse_than_its_start():
    weak = words(HOMES, each=1)
    found = find(SPARSE, weak, effort=2)
    assert find(SPARSE, weak, effort=2, n_jobs=2) == found
    assert find(SPARSE, weak, initial=found, seed=1).evidence >= 0.99 * found.evidence


def test_the_brief_search_of_large_data(monkeypatch):
    monkeypatch.setattr(tuning, "MANY_NODES", N)
    assert find(SPARSE, KINDS["text"]) == GROUPS


def test_membership_weights():
    matrix = hm.to_incidence(SPARSE).astype(float)
    matrix.data = np.random.default_rng(0).uniform(1, 5, matrix.nnz)
    assert find(hm.from_incidence(matrix), KINDS["text"]) == GROUPS


@pytest.mark.parametrize(
    ("by_hyperedges", "by_words"), [(20, (20, 80)), (80, (20, 80)), ((20, 80), (80,))]
)
def test_levels_come_from_either_source(by_hyperedges, by_words):
    edges = nested_edges(widths=np.atleast_1d(by_hyperedges).tolist(), each=150)
    H = hm.Hypergraph(edges, nodes=range(N))
    found = find(H, words(*(np.arange(N) // width for width in by_words)))
    assert found.levels == [runs_of(80, N), runs_of(20, N)]
    assert min(level.added_evidence for level in found.levels) > 0
    assert all(level.sources[1]["bits"] > 0 for level in found.levels)


def test_marks_are_the_words_and_values_of_each_community():
    frame = pd.DataFrame({"about": KINDS["text"], "team": KINDS["category"]})
    frame["since"] = pd.Timestamp("2020-01-01") + pd.to_timedelta(1000 * HOMES + np.arange(N), "D")
    summary = find(SPARSE, frame).summary()
    for place, row in enumerate(summary.communities):
        own_words = {f"w{15 * place + x}" for x in range(15)}
        assert f"team: {'wxyz'[place]}" in row["marks"]
        assert {mark for mark in row["marks"] if ":" not in mark} <= own_words
    assert "since: low (2020-01-31)" in summary.communities[0]["marks"]
    assert "since: low (2020-01-31), team: w" in repr(summary)
    assert "since: low (2020-01-31), team: w" in summary._repr_html_()
    assert "marks" not in hm.summarize(SPARSE, GROUPS).communities[0]


def test_a_vast_sparse_matrix_stays_sparse():
    columns = HOMES[:, None] * 10**8 + np.random.default_rng(0).integers(15, size=(N, 6))
    entries = np.ones(6 * N), (np.repeat(np.arange(N), 6), columns.ravel())
    assert find(SPARSE, sparse.csr_array(entries, (N, 10**9))) == GROUPS


@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")
@pytest.mark.parametrize("seed", range(10))
def test_tiny_and_odd_inputs_give_partitions(seed):
    rng = np.random.default_rng(seed)
    edges = [random_edges(seed)[0], [], [[0, 0], [1]], [[0, 1]], [range(12)]][seed % 5]
    H = hm.Hypergraph(edges, nodes=range(12))
    cells = [["a", "b", None], [0.5, 1.5, 9, None], [["x"], ["x", "y"], []], [[0.5, 1], [1, 0.5]]]
    given = {
        v: {i: own[rng.integers(len(own))] for i, own in enumerate(cells)} for v in range(seed + 1)
    }
    found = find(H, given, n_communities=[None, 3][seed % 2])
    assert all(nx.community.is_partition(H, level) for level in found.levels)
    assert np.isfinite([found.evidence, *(row["bits"] for row in found.sources)]).all()
    assert len(found.summary().communities) == len(found)


def test_a_pickle_keeps_the_attributes_for_its_levels():
    H = hm.Hypergraph(nested_edges(widths=(20,), each=150), nodes=range(N))
    found = find(H, words(np.arange(N) // 20, np.arange(N) // 80))
    other = pickle.loads(pickle.dumps(found))
    assert (other.evidence, other.sources) == (found.evidence, found.sources)
    assert other.levels == found.levels != [found]


def test_a_stored_pickle_with_attributes_opens():
    path = Path(__file__).parents[1] / "stored" / "communities-format-4.pickle"
    found = pickle.loads(path.read_bytes())
    assert found.levels == [[{*range(8), 24}, set(range(8, 16)), set(range(16, 24))]]
    kinds = ["hyperedges", "category", "number", "text", "id", "embedding"]
    assert [row["kind"] for row in found.sources] == kinds
    assert found.summary().communities[0]["marks"] == ["age: low (21.25)", "oak", "red", "team: a"]
