import pickle
import random

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.local import _prepared_search
from nx_hypermod.engine import pagerank as diffusion
from nx_hypermod.search import tuning
from tests import oracles
from tests.samples import random_edges, random_memberships


def is_connected(H, members):
    graph = hm.to_networkx(
        hm.Hypergraph([set(e) & members for e in H.edges.values()], nodes=members, repeats="merge")
    )
    return members <= nx.node_connected_component(graph, next(iter(members)))


@pytest.mark.parametrize("seed", range(6))
def test_the_diffusion_is_pagerank_on_the_projection(seed):
    """With the weights that the search gave the edges, whatever it damped."""
    rows, weights = random_memberships(seed, 15, 25)
    H = hm.Hypergraph(
        map(list, rows), weights=weights, membership_weights=rows if seed % 2 else None
    )
    matrix, links = _prepared_search(H, None, "weight")[1]._matrix, np.zeros((len(H), len(H)))
    for edge, factor in enumerate(matrix.factors):
        own = slice(matrix.starts[edge], matrix.starts[edge + 1])
        links[np.ix_(matrix.pins[own], matrix.pins[own])] += factor * np.outer(
            matrix.pin_weights[own], matrix.pin_weights[own]
        )
    np.fill_diagonal(links, 0)
    source, scratch = int(links.sum(axis=1).argmax()), diffusion.new_scratch(matrix)
    expected = nx.pagerank(
        nx.from_numpy_array(links), personalization={source: 1}, tol=1e-13, max_iter=999
    )
    for _ in range(2):  # the scratch is left clean
        nodes, found = diffusion.densities(
            matrix, scratch, np.array([source]), diffusion.Walk(0.85, 99, 10**7, 99)
        )
        mass = found * links.sum(axis=1)[nodes]
        assert mass / mass.sum() == pytest.approx([expected[v] for v in nodes], abs=5e-3)


@pytest.mark.parametrize("seed", range(4))
def test_with_even_weights_the_links_are_the_degree_projection_s(seed):
    edges = list({frozenset(edge) for edge in random_edges(seed)[0] if len(set(edge)) > 1})
    H, expected = hm.Hypergraph(edges), oracles.projection(list(map(list, edges)))
    degrees = _prepared_search(H, None, "weight")[1]._matrix.degrees
    assert degrees * len(edges) == pytest.approx([expected.degree(v, "weight") for v in H])


@pytest.mark.parametrize(("count", "size"), [(2, 4), (8, 5), (3000, 4), (40, 30)])
def test_it_is_one_clique_of_a_ring_however_long(count, size):
    H = hm.from_networkx(nx.ring_of_cliques(count, size))
    for source in range(size, 2 * size):
        assert hm.local_community(H, source) == set(range(size, 2 * size))


@pytest.mark.parametrize("size", [30, 200, 1500])
def test_it_finds_planted_groups_of_any_size(size):
    H, groups = hm.planted_hypergraph(
        9000, 60_000, group_size=size, p_in=0.95, sizes=[2, 3], seed=0
    )
    for group in groups[:3]:
        found = hm.local_community(H, min(group))
        assert len(found ^ group) <= 0.05 * size


def test_the_rest_of_the_hypergraph_makes_no_difference():
    edges = list(hm.planted_hypergraph(400, 1500, group_size=20, seed=0)[0].edges.values())
    copies = [[v + 400 * i for v in edge] for i in range(20) for edge in edges]
    sources = range(0, 400, 40)
    assert hm.local_communities(copies, sources) == hm.local_communities(edges, sources)


def test_a_vast_hyperedge_is_not_opened():
    H = hm.Hypergraph([*nx.ring_of_cliques(2000, 5).edges, [7, *range(10_000, 300_000)]])
    matrix = _prepared_search(H, None, "weight")[1]._matrix
    scratch = diffusion.new_scratch(matrix)
    walk = diffusion.Walk(0.85, 4000, 400_000, tuning.VAST_EDGE * 4000)
    assert len(diffusion.densities(matrix, scratch, np.array([H.nodes.index(7)]), walk)[0]) < 5000
    assert hm.local_community(H, 7) == {5, 6, 7, 8, 9}


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_weights_of_both_kinds_decide(unit):
    pairs = list(nx.complete_graph(12).edges)
    for side in (lambda v: v < 6, lambda v: v % 2 == 0):
        weights = [unit * (9 if side(u) == side(v) else 1) for u, v in pairs]
        expected = set(filter(side, range(12)))
        assert hm.local_community(hm.Hypergraph(pairs, weights=weights), 0) == expected
        ratings = [
            [unit * (4.5 if side(v) == film % 2 else 0.5) + 1e-3 * unit * film for film in range(8)]
            for v in range(12)
        ]
        assert hm.local_community(hm.from_incidence(ratings, entries="weights"), 0) == expected
    H = hm.Hypergraph(pairs, weights=weights)
    assert [len(hm.local_community(H, 0, weight=w)) for w in ("weight", None, "weight")] == [
        6,
        12,
        6,
    ]


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.filterwarnings("ignore::nx_hypermod.MisreadingWarning")
def test_it_holds_its_sources_is_connected_and_has_the_size_asked_for(seed):
    rng = random.Random(seed)
    edges, weights = random_edges(
        seed, nodes=rng.choice([6, 60]), edges=rng.choice([5, 70]), largest=4
    )
    H = hm.Hypergraph(edges, weights=weights, nodes=range(6))
    counted = hm.Hypergraph(
        [edge for edge, _ in oracles.counted(edges, weights)], nodes=H, repeats="merge"
    )
    component = sorted(nx.node_connected_component(counted, 0))
    sources = rng.sample(component, min(len(component), rng.choice([1, 1, 3])))
    found = hm.local_community(H, sources)
    assert set(sources) <= found
    assert is_connected(counted, found)
    assert found == hm.local_community(pickle.loads(pickle.dumps(H)), sources[::-1])
    for size in (1, 2, 5, 30, 500):
        sized = hm.local_community(H, sources[0], size=size)
        assert (len(sized), sources[0] in sized) == (min(size, len(component)), True)
        assert is_connected(counted, sized)


def test_a_size_shrinks_or_grows_the_natural_community():
    H, groups = hm.planted_hypergraph(600, 6000, group_size=40, p_in=0.9, seed=0)
    source = min(groups[0])
    small, same, large = (hm.local_community(H, source, size=size) for size in (10, 40, 55))
    assert small < same == groups[0] < large


def test_sources_with_no_ties_and_bad_arguments():
    H = hm.Hypergraph([[1, 2], [3, 3], [4]], nodes=[5])
    assert hm.local_communities(H, [1, 3, 4, 5]) == {1: {1, 2}, 3: {3}, 4: {4}, 5: {5}}
    assert hm.local_community(H, [1, 5]) == {1, 2, 5}
    assert hm.local_communities([[1], [2, 2]], [2]) == {2: {2}}
    assert hm.local_community([[1]], 1, size=4) == {1}
    for source, options, error in (
        (9, {}, nx.NodeNotFound),
        ([], {}, ValueError),
        (1, {"size": 0}, ValueError),
    ):
        with pytest.raises(error):
            hm.local_community(H, source, **options)


def test_many_sources_on_threads_equal_their_single_calls():
    H = hm.planted_hypergraph(2000, 8000, group_size=40, seed=0)[0]
    sources = H.nodes[::100]
    assert hm.local_communities(H, sources, n_jobs=2) == {
        v: hm.local_community(H, v) for v in sources
    }
