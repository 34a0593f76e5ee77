import networkx as nx
import pytest

import nx_hypermod as hm
from tests import oracles
from tests.samples import papers_graph, random_edges, random_partition


@pytest.mark.parametrize("seed", range(15))
def test_cut_and_conductance_equal_their_definitions(seed):
    edges, weights = random_edges(seed, largest=4)
    H, pairs = hm.Hypergraph(edges, weights=weights), oracles.counted(edges, weights)
    inside, outside = halves = random_partition(seed, H, 2)

    def cut(pairs):
        return sum(w for edge, w in pairs if inside & set(edge) and outside & set(edge))

    def share(pairs):
        return cut(pairs) / sum(w for _, w in pairs)

    by_size = {len(e): share([p for p in pairs if len(p[0]) == len(e)]) for e, _ in pairs}
    volumes = [sum(w for edge, w in pairs for v in edge if v in half) for half in halves]
    assert hm.hyperedge_cut(H, halves) == pytest.approx(share(pairs))
    assert hm.hyperedge_cut(H, halves, by_size=True) == pytest.approx(by_size)
    assert hm.hyper_conductance(H, inside) == pytest.approx(cut(pairs) / min(volumes))


def test_conductance_equals_networkx_on_a_graph():
    G = nx.karate_club_graph()
    expected = nx.conductance(G, range(9), weight="weight")
    assert hm.hyper_conductance(G, iter(range(9))) == pytest.approx(expected)


def test_conductance_ignores_hyperedge_vertices_and_names_strangers():
    assert hm.hyper_conductance(papers_graph(), {"a", "b", "c", "p1"}) == pytest.approx(1 / 6)
    with pytest.raises(nx.NodeNotFound, match="'z'"):
        hm.hyper_conductance(papers_graph(), {"a", "z"})
    with pytest.raises(TypeError, match="string"):
        hm.hyper_conductance(papers_graph(), "abc")


@pytest.mark.parametrize("community", [set(), {1, 2}, {3}])
def test_conductance_needs_degree_on_both_sides(community):
    with pytest.raises(ValueError, match="undefined"):
        hm.hyper_conductance([[1, 2], [3]], community)
