import igraph
import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from tests import oracles
from tests.samples import random_partition, shared_path, weighted_web


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("seed", range(8))
def test_the_score_is_its_definition_in_every_form(seed, kind):
    G = weighted_web(seed, kind)
    communities, index = random_partition(seed, G), {v: i for i, v in enumerate(G)}
    expected = pytest.approx(oracles.barber(G, communities, 1.3), abs=1e-14)
    g = igraph.Graph.from_networkx(G)
    by_index = [{index[v] for v in community} for community in communities]
    clustering = igraph.VertexClustering(
        g, [next(i for i, c in enumerate(communities) if v in c) for v in G]
    )
    for form, partition in [
        (G, communities),
        (hm.from_networkx(G, membership_weight="weight"), communities),
        (hm.from_networkx(G, weight=None), communities),  # as attributes, which to_networkx gives
        (g, by_index),
        (g, clustering),
    ]:
        assert hm.bipartite_modularity(form, partition, resolution=1.3) == expected
    assert hm.bipartite_modularity(G, communities, resolution=1.3, nodes=list("abcdef")) == expected


def test_repeats_add_up_and_vertices_are_named_as_in_to_networkx():
    for counts in ([[2, 0], [1, 1], [0, 3]], [[2000, 0], [1, 1], [0, 30]]):
        H = hm.from_incidence(counts)
        G, found = hm.to_networkx(H), hm.bipartite_louvain(H, seed=0)
        assert nx.community.is_partition(G, found)
        assert hm.bipartite_modularity(H, found) == pytest.approx(oracles.barber(G, found))
        assert hm.bipartite_modularity(H, found, weight=None) == hm.bipartite_modularity(H, found)


@pytest.mark.parametrize("resolution", [0.6, 1, 2])
@pytest.mark.parametrize("seed", range(6))
def test_tiny_webs_reach_the_optimum_by_enumeration(seed, resolution):
    G = weighted_web(seed, rows=4, columns=3, links=9)
    found = hm.bipartite_louvain(G, resolution=resolution, seed=seed)
    best = max(oracles.barber(G, c, resolution) for c in oracles.partitions(list(G)))
    assert oracles.barber(G, found, resolution) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(4))
def test_options_keep_their_promises(seed):
    G = weighted_web(seed, rows=60, columns=26, links=200)
    found = hm.bipartite_louvain(G, seed=seed)
    score = hm.bipartite_modularity(G, found)
    assert [len(c) for c in found] == sorted(map(len, found), reverse=True)
    assert all(nx.is_connected(G.subgraph(community)) for community in found)
    harder = hm.bipartite_louvain(G, seed=seed, effort=3, n_jobs=2)
    assert harder == hm.bipartite_louvain(G, seed=seed, effort=3)
    for other in (harder, hm.bipartite_louvain(G, seed=9, initial=found)):
        assert hm.bipartite_modularity(G, other) >= score - 1e-7
    finer = hm.bipartite_louvain(G, seed=seed, max_level=1)
    assert len(finer) > len(found)
    assert all(any(part <= community for community in found) for part in finer)
    for _, _, row in G.edges(data=True):
        row["weight"] = row.get("weight", 1) * 1e-6
    assert hm.bipartite_louvain(G, seed=seed) == found


def test_the_result_feeds_labels_clusterings_and_drawing():
    G = weighted_web(0)
    G.add_node("unvisited", bipartite=1)
    H = hm.from_networkx(G, membership_weight="weight")
    found = hm.bipartite_louvain(G, seed=0)
    every = {v: i for i, community in enumerate(found) for v in community}
    for form in (G, H):
        assert hm.to_labels(form, found, both_sides=True) == every
        assert hm.to_labels(form, found) == {v: every[v] for v in H}
    nx.draw(G, node_color=[every[v] for v in G], pos=nx.circular_layout(G))
    g = igraph.Graph.from_networkx(G)
    by_index = hm.bipartite_louvain(g, seed=0)
    assert list(map(set, hm.to_vertex_clustering(g, by_index, weight=None))) == by_index
    edges = [[0, 1, 2], [0, 1], [2, 3], [3, 4, 5], [4, 5]]
    found = hm.bipartite_louvain(edges, seed=0)
    assert hm.to_vertex_clustering(edges, found).sizes() == [len(c) for c in found]
    assert list(hm.to_labels(edges, found)) == [*range(6)]


def test_nothing_to_cluster():
    assert hm.bipartite_louvain([]) == []
    assert hm.bipartite_louvain(hm.Hypergraph({"e": []}, nodes=[1])) == [{1}, {"e"}]
    assert hm.bipartite_modularity({"e": []}, [{"e"}]) == 0


def test_faults_are_named():
    with pytest.raises(nx.NetworkXError, match="'e' is in no community"):
        hm.bipartite_modularity({"e": [1, 2]}, [{1, 2}])
    with pytest.raises(nx.NetworkXError, match="pass nodes="):
        hm.bipartite_louvain(nx.path_graph(4))
    with pytest.raises(TypeError, match="weight must be the name"):
        hm.bipartite_louvain([[1, 2]], 0.5)
    with pytest.warns(hm.UnusedWeightsWarning, match="hyperedges' weights"):
        hm.bipartite_louvain(hm.Hypergraph([[1, 2], [2, 3]], weights=[1, 2]))


@pytest.mark.parametrize(
    ("name", "best"), [("safariland", 0.43041), ("memmott1999", 0.304566), ("junker2013", 0.573287)]
)
def test_pollination_webs_reach_the_best_known(name, best):
    H = hm.from_incidence(np.loadtxt(shared_path(f"data/{name}/matrix.csv"), delimiter=","))
    assert hm.bipartite_modularity(H, hm.bipartite_louvain(H, seed=0)) > 0.99 * best
    assert hm.bipartite_modularity(H, hm.bipartite_louvain(H, seed=0, effort=10)) > best - 1e-6
