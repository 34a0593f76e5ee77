import networkx as nx
import pytest

import nx_hypermod as hm

CALLS = [
    (nx.bipartite.projected_graph, {}),
    (nx.bipartite.projected_graph, {"multigraph": True}),
    (nx.bipartite.weighted_projected_graph, {}),
    (nx.bipartite.weighted_projected_graph, {"ratio": True}),
    (nx.bipartite.collaboration_weighted_projected_graph, {}),
]


def assert_same(ours, theirs):
    assert type(ours) is type(theirs)
    assert (ours.graph, dict(ours.nodes(data=True))) == (
        theirs.graph,
        dict(theirs.nodes(data=True)),
    )
    assert ours.edges == theirs.edges
    for edge, row in theirs.edges.items():
        assert ours.edges[edge] == pytest.approx(row, rel=1e-14)


@pytest.mark.parametrize(("project", "options"), CALLS)
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_equals_networkx(seed, directed, project, options):
    bipartite = nx.bipartite.random_graph(12, 9, seed / 12, seed, directed)
    with_odd_cycles = nx.gnm_random_graph(21, 8 * seed, seed, directed)
    with_odd_cycles.add_edge(0, 0)
    for B in (bipartite, with_odd_cycles):
        for nodes in (range(12), range(12, 21), [5, 2, 2], []):
            ours = project(B, nodes, **options, backend="hypermod")
            assert_same(ours, project(B, nodes, **options))


@pytest.mark.parametrize(("project", "options"), CALLS)
def test_takes_a_hypergraph(project, options):
    B = nx.davis_southern_women_graph()
    H = hm.from_networkx(B)
    assert_same(project(H, H.nodes, **options), project(B, H.nodes, **options))


def test_an_unknown_node_is_named():
    with pytest.raises(nx.NodeNotFound, match="'z'"):
        nx.bipartite.projected_graph(nx.path_graph(3), ["z"], backend="hypermod")
