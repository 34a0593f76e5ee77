import inspect
import logging
import subprocess
import sys

import networkx as nx
import pytest

import nx_hypermod as hm
from _nx_hypermod_info import get_info
from nx_hypermod import backend
from tests.samples import TRIOS, papers_graph, random_partition, weighted_web

community = nx.community
HAS_METRIC = "metric" in inspect.signature(community.leiden_communities).parameters
LEIDEN = {"metric": "modularity"} if HAS_METRIC else {}


@pytest.fixture
def priority(caplog):
    """Puts the backend first; gives a function that says whether it has been called."""
    caplog.set_level(logging.DEBUG, "networkx")
    with nx.config.backend_priority(algos=["hypermod"], generators=["hypermod"]):
        yield lambda: "Using backend 'hypermod'" in caplog.text


@pytest.mark.parametrize("rule", ["strict", "majority"])
@pytest.mark.parametrize("form", ["hypergraph", "marked", "side", "directed"])
def test_each_function_gives_the_hypergraph_method(form, rule):
    women = nx.davis_southern_women_graph()
    H, unmarked = hm.from_networkx(women), nx.Graph(women)
    for _, row in unmarked.nodes(data=True):
        row.clear()
    G, side = {
        "hypergraph": (H, {}),
        "marked": (women, {"backend": "hypermod"}),
        "side": (unmarked, {"backend": "hypermod", "nodes": H.nodes}),
        "directed": (women.to_directed(), {"backend": "hypermod"}),
    }[form]
    options, found = {"rule": rule, **side}, hm.hyper_louvain(H, seed=0, rule=rule)
    assert community.louvain_communities(G, seed=0, **options) == found
    assert list(community.louvain_partitions(G, seed=0, **options))[-1] == found
    if HAS_METRIC or not G.is_directed():  # NetworkX 3.6 refuses before it asks a backend
        assert community.leiden_communities(G, seed=0, **options, **LEIDEN) == found
        assert list(community.leiden_partitions(G, seed=0, **options, **LEIDEN))[-1] == found
    assert community.modularity(G, found, **options) == hm.hyper_modularity(H, found, rule=rule)
    assert community.greedy_modularity_communities(G, **side) == hm.hyper_greedy(H)
    assert community.is_partition(G, found, **side) is True
    assert community.is_partition(G, found[1:], **side) is False


def test_positional_arguments_arrive_in_networkx_order():
    G = nx.karate_club_graph()
    expected = hm.hyper_louvain(G, None, 2, 1e-3, 1, 7)
    assert community.louvain_communities(G, None, 2, 1e-3, 1, 7, backend="hypermod") == expected


def test_a_plain_graph_means_what_networkx_means_without_a_warning():
    women = nx.davis_southern_women_graph()
    keeps_its_marks = nx.bipartite.weighted_projected_graph(women, women.graph["top"])
    for G in (nx.cycle_graph(13), keeps_its_marks):
        found = community.louvain_communities(G, seed=0, backend="hypermod")
        score = community.modularity(G, found)
        assert community.modularity(G, found, backend="hypermod") == pytest.approx(score)
        assert score >= community.modularity(G, community.louvain_communities(G, seed=0)) - 1e-12


def test_greedy_returns_frozensets_as_networkx_does():
    found = community.greedy_modularity_communities(nx.karate_club_graph(), backend="hypermod")
    assert {type(members) for members in found} == {frozenset}
    with pytest.raises(ValueError, match="only the strict rule"):
        community.greedy_modularity_communities(hm.Hypergraph([[1, 2]]), rule="linear")


def test_a_directed_ordinary_graph_is_declined_with_the_reason():
    with pytest.raises(NotImplementedError) as caught:
        community.louvain_communities(nx.DiGraph([(1, 2)]), backend="hypermod")
    assert "to_undirected" in str(caught.value.__cause__)
    assert community.is_partition(nx.DiGraph([(1, 2)]), [{1}, {2}], backend="hypermod")


@pytest.mark.skipif(not HAS_METRIC, reason="Leiden has a metric from NetworkX 3.7")
def test_the_default_metric_is_declined():
    with pytest.raises(NotImplementedError):
        community.leiden_communities(nx.path_graph(4), backend="hypermod")
    for falls_back in (True, False):
        hint = pytest.raises(nx.NetworkXNotImplemented, match='pass metric="modularity"')
        with nx.config(fallback_to_nx=falls_back), hint:
            community.leiden_communities(hm.Hypergraph([[1, 2]]))


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (community.greedy_modularity_communities, {"best_n": 17.0}),
        (community.greedy_modularity_communities, {"cutoff": 4.5, "resolution": -1}),
        (community.modularity, {"communities": [range(9), range(9, 34)], "resolution": -1}),
        (community.louvain_communities, {"threshold": 1, "seed": 0}),
        (community.louvain_communities, {"resolution": -1, "seed": 0}),
        (lambda *a, **k: list(community.louvain_partitions(*a, **k)), {"threshold": 1, "seed": 0}),
    ],
)
def test_arguments_that_only_networkx_has_a_meaning_for(function, options):
    G = nx.karate_club_graph()
    assert function(G, **options, backend="hypermod") == function(G, **options)


def test_an_edit_in_place_is_seen_without_a_warning():
    G = papers_graph()

    def run(**options):
        return community.louvain_communities(G, seed=0, backend="hypermod", **options)

    assert run() == TRIOS
    G.nodes["p3"]["weight"] = 3
    assert {"c", "d"} in run()
    assert run(weight=None) == TRIOS
    G.nodes["p3"]["weight"] = -1
    with pytest.raises(ValueError, match="p3"):
        run()
    for _, row in G.nodes(data=True):
        row["bipartite"] = 1 - row["bipartite"]
    assert set().union(*run()) == {"p1", "p2", "p3", "p4", "p5"}


def negatively_weighted():
    G = nx.karate_club_graph()
    G.edges[0, 1]["weight"] = -1
    return G


@pytest.mark.parametrize(
    ("G", "options"),
    [
        (nx.davis_southern_women_graph(), {}),
        (nx.gn_graph(50, seed=0), {}),
        (negatively_weighted(), {}),
        (nx.karate_club_graph(), {"resolution": -1}),
    ],
)
def test_priority_leaves_other_meanings_to_networkx(G, options, priority):
    def script():
        found = community.louvain_communities(G, seed=0, **options)
        return found, community.modularity(G, found)

    with nx.config.backend_priority(algos=[]):
        before = script()
    assert script() == before
    assert not priority()


def test_priority_leaves_deterministic_results_to_networkx(priority):
    ring, women = nx.cycle_graph(8), nx.davis_southern_women_graph()
    halves = community.greedy_modularity_communities(ring)
    assert community.is_partition(ring, halves)
    assert community.modularity(ring, halves) == 0.25
    assert len(nx.bipartite.projected_graph(women, nodes=women.graph["top"])) == 18
    assert not priority()


def test_priority_serves_plain_graphs(priority):
    G = nx.karate_club_graph()
    assert community.louvain_communities(G, seed=0) == hm.hyper_louvain(G, seed=0)
    assert priority()
    assert community.is_partition(G, community.louvain_communities(G, max_level=True))


@pytest.mark.usefixtures("priority")
def test_priority_serves_our_own_keywords():
    assert community.louvain_communities(papers_graph(), seed=0, rule="strict") == TRIOS


def test_the_notes_match_the_backend_and_reach_the_docstrings():
    served = set(backend.__all__) - {"can_run", "convert_from_nx", "convert_to_nx", "should_run"}
    assert set(get_info()["functions"]) == served
    for name in served - {"bipartite_modularity"}:
        assert "hypermod" in (getattr(community, name, None) or getattr(nx.bipartite, name)).__doc__


@pytest.mark.skipif(not hasattr(nx.bipartite, "modularity"), reason="NetworkX has it from 3.7")
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("seed", range(10))
def test_bipartite_modularity_is_networkxs(seed, kind):
    G = weighted_web(seed, kind)
    side, communities = [v for v in G if isinstance(v, int)], random_partition(seed, G)
    for options in ({}, {"weight": None}, {"weight": "other"}, {"resolution": 1.7}):
        expected = pytest.approx(
            nx.bipartite.modularity(G, communities, side, **options), abs=1e-14
        )
        assert hm.bipartite_modularity(G, communities, **options) == expected
        assert (
            nx.bipartite.modularity(G, communities, side, backend="hypermod", **options) == expected
        )
        H = hm.from_networkx(G, weight=None)
        assert nx.bipartite.modularity(H, communities, side, **options) == expected
    assert "hypermod" in nx.bipartite.modularity.__doc__
    assert backend.should_run("bipartite_modularity", (G, communities), {"nodes": side}) is not True


def test_importing_networkx_does_not_import_the_package():
    script = "import sys, networkx as nx; print('hypermod' in nx.config.backends, *sys.modules)"
    registered, *modules = subprocess.check_output(
        [sys.executable, "-c", script], text=True
    ).split()
    assert registered == "True"
    assert not {"numba", "nx_hypermod"} & set(modules)
