"""`rule="auto"`, the configured rule, and graphs whose sides are not marked."""

import networkx as nx
import pytest

import nx_hypermod as hm
from tests.samples import nested_edges, runs_of

community = nx.community
pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")


@pytest.fixture(scope="module")
def B():
    """Its hyperedges are seldom whole, so each rule gives another partition."""
    edges = hm.planted_hypergraph(90, 400, group_size=30, sizes=[8], p_in=1, seed=0)[0].edges
    return hm.to_networkx([[*edge, (7 * e) % 90, (11 * e + 30) % 90] for e, edge in edges.items()])


def configured(rule):
    return nx.config.backends.hypermod(rule=rule)


def test_auto_is_find_communities(B):
    expected = hm.find_communities(B, seed=0)
    options = {"seed": 0, "rule": "auto", "backend": "hypermod"}
    assert community.louvain_communities(B, **options) == expected
    assert list(community.louvain_partitions(B, **options)) == [expected]
    assert community.louvain_communities(hm.from_networkx(B), seed=0, rule="auto") == expected
    two = community.louvain_communities(B, n_communities=2, **options)
    assert two == hm.find_communities(B, n_communities=2, seed=0)


def test_auto_yields_the_levels_finest_first():
    B = hm.to_networkx(nested_edges())
    found = community.louvain_partitions(B, seed=0, rule="auto", backend="hypermod")
    assert list(found) == [runs_of(20, 240), runs_of(80, 240)]


def test_auto_uses_membership_weights():
    rows = [
        {v: 9 if v // 6 == e % 2 else 0.1 + (v * e % 5) / 9 for v in range(12)} for e in range(40)
    ]
    H = hm.Hypergraph(map(list, rows), membership_weights=rows)
    found = community.louvain_communities(H, seed=0, rule="auto")
    assert found == hm.find_communities(H, seed=0) == [set(range(6)), set(range(6, 12))]


def test_the_default_is_strict_and_its_warning_names_the_way_out(B):
    assert nx.config.backends.hypermod.rule == "strict"
    with pytest.warns(hm.StrictRuleWarning, match='find_communities.*rule="auto"') as caught:
        found = community.louvain_communities(B, seed=0, backend="hypermod")
    assert caught[0].filename == __file__
    assert found != hm.find_communities(B, seed=0)


@pytest.mark.filterwarnings("ignore::nx_hypermod.StrictRuleWarning")
def test_the_configuration_sets_the_rule_and_a_keyword_overrides_it(B):
    expected, strict = hm.find_communities(B, seed=0), hm.hyper_louvain(B, seed=0)
    with configured("auto"):
        assert community.louvain_communities(B, seed=0, backend="hypermod") == expected
        assert community.louvain_communities(B, seed=0, rule="strict", backend="hypermod") == strict
        assert community.modularity(B, expected, backend="hypermod") == hm.hyper_modularity(
            B, expected
        )
        assert community.greedy_modularity_communities(B, backend="hypermod")
        with nx.config.backend_priority(algos=["hypermod"]):
            assert community.louvain_communities(B, seed=0) == expected
            assert community.modularity(B, expected) == hm.hyper_modularity(B, expected)
            with pytest.raises(ValueError, match="chooses the resolution itself"):
                community.louvain_communities(B, resolution=2)
            G = nx.karate_club_graph()
            theirs = community.louvain_communities(G, resolution=2, seed=0, backend="networkx")
            assert community.louvain_communities(G, resolution=2, seed=0) == theirs
    with configured("linear"):
        found = community.louvain_communities(B, seed=0, backend="hypermod")
        assert found == hm.hyper_louvain(B, seed=0, rule="linear")
        score = community.modularity(B, found, backend="hypermod")
        assert score == hm.hyper_modularity(B, found, rule="linear")


def test_what_auto_cannot_mean_is_refused(B):
    with pytest.raises(ValueError, match="chooses the resolution itself"):
        community.louvain_communities(B, resolution=2, rule="auto", backend="hypermod")
    with pytest.raises(ValueError, match="community_evidence"):
        community.modularity(B, [set(range(90))], rule="auto", backend="hypermod")
    with pytest.raises(ValueError, match="call find_communities"):
        hm.hyper_louvain(B, rule="auto")
    with pytest.raises(ValueError, match="not 'Auto'; a search also takes 'auto'"):
        community.louvain_communities(B, rule="Auto", backend="hypermod")
    with configured("Auto"), pytest.raises(ValueError, match=r"hypermod\.rule must be .*'auto'"):
        community.louvain_communities(B, backend="hypermod")


@pytest.mark.parametrize(
    "call",
    [
        community.louvain_communities,
        community.louvain_partitions,
        community.greedy_modularity_communities,
        community.kernighan_lin_bisection,
        lambda G, **options: community.asyn_fluidc(G, 2, **options),
        lambda G, **options: community.modularity(G, [set(G)], **options),
        lambda G, **options: community.louvain_communities(G, rule="auto", **options),
        lambda G, **options: community.louvain_communities(G, threshold=0.5, **options),
    ],
)
def test_two_sides_with_no_marks_get_one_warning(call):
    with pytest.warns(hm.MisreadingWarning, match="two sides but no marks") as caught:
        call(nx.Graph(nx.davis_southern_women_graph().edges), backend="hypermod")
    assert [w.filename for w in caught if w.category is hm.MisreadingWarning] == [__file__]
    call(nx.karate_club_graph(), backend="hypermod")


def test_priority_alone_leaves_such_a_graph_to_networkx():
    G = nx.grid_2d_graph(6, 6)
    with nx.config.backend_priority(algos=["hypermod"]):
        found = community.louvain_communities(G, seed=0)
    assert found == community.louvain_communities(G, seed=0, backend="networkx")
