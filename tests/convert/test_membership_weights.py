"""Membership weights, through every converter, reader and writer."""

import io
import json
import pickle
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import nx_hypermod as hm

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    import hypernetx

STORED = Path(__file__).parents[1] / "stored"
RATINGS = [(f"u{u}", f"f{f}", 4.5 if u % 2 == f % 2 else 0.5) for u in range(8) for f in range(6)]


def frame_of(rows):
    return pd.DataFrame(rows, columns=["user", "film", "stars"])


def graph_of(rows):
    G = nx.Graph()
    G.add_nodes_from((film for _, film, _ in rows), bipartite=1)
    G.add_nodes_from((user for user, _, _ in rows), bipartite=0)
    G.add_weighted_edges_from(rows, weight="stars")
    return G


def hif_of(rows):
    return io.StringIO(
        json.dumps({"incidences": [{"node": u, "edge": f, "weight": w} for u, f, w in rows]})
    )


def by_film(rows):
    return {film: {u: w for u, f, w in rows if f == film} for _, film, _ in rows}


SOURCES = {
    "pandas": lambda rows: hm.from_table(frame_of(rows), "user", "film", membership_weight="Stars"),
    "file": lambda rows: hm.read(
        io.StringIO(frame_of(rows).to_csv(index=False, sep=";", decimal=",")),
        node="user",
        edge="film",
        membership_weight=2,
    ),
    "networkx": lambda rows: hm.from_networkx(graph_of(rows), membership_weight="stars"),
    "igraph": lambda rows: hm.from_igraph(
        igraph.Graph.from_networkx(graph_of(rows)), label="_nx_name", membership_weight="stars"
    ),
    "hypernetx": lambda rows: hypernetx.Hypergraph(
        frame_of(rows), edge_col="film", node_col="user", cell_weight_col="stars"
    ),
    "hif": lambda rows: hm.read(hif_of(rows), membership_weight="weight"),
    "plain": lambda rows: hm.Hypergraph(
        {film: list(row) for film, row in by_film(rows).items()}, membership_weights=by_film(rows)
    ),
}
EVERY_SOURCE = SOURCES | {
    "hif by default": lambda rows: hm.read(hif_of(rows)),
    "polars": lambda rows: hm.from_table(
        pl.DataFrame(rows, ["u", "f", "w"], orient="row"), "u", "f", membership_weight="w"
    ),
    "matrix": lambda rows: hm.from_incidence(
        frame_of(rows).pivot_table("stars", "user", "film", fill_value=0)
    ),
}


def weights_in(G):
    return dict(hm.from_networkx(hm.to_networkx(G), membership_weight="weight").membership_weights)


@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")  # two distinct films
@pytest.mark.parametrize("source", EVERY_SOURCE)
def test_ratings_give_the_two_groups(source):
    G = EVERY_SOURCE[source](RATINGS)
    assert weights_in(G) == by_film(RATINGS)
    users = [sorted(f"u{u}" for u in range(odd, 8, 2)) for odd in (0, 1)]
    for search in (hm.blockmodel_communities, hm.clique_louvain):
        assert sorted(map(sorted, search(G, seed=0))) == users
    both = [[*(f"f{f}" for f in range(odd, 6, 2)), *users[odd]] for odd in (0, 1)]
    assert sorted(map(sorted, hm.bipartite_louvain(G, seed=0))) == both


@pytest.mark.parametrize("source", EVERY_SOURCE)
def test_zero_is_no_membership(source):
    G = EVERY_SOURCE[source]([("a", "p", 0.0), ("b", "p", 2.5), ("a", "q", 0.5), ("c", "q", 0.0)])
    assert weights_in(G) == {"p": {"b": 2.5}, "q": {"a": 0.5}}
    assert {"c"} in hm.clique_louvain(G)


@pytest.mark.parametrize("bad", [-1.5, float("nan"), float("inf"), "high"])
@pytest.mark.parametrize("source", SOURCES)
def test_a_bad_weight_names_its_membership(source, bad):
    if source in ("hypernetx", "igraph") and bad != bad:
        pytest.skip("there, NaN is a missing weight")
    if (source, bad) == ("hif", "high") or (source == "hif" and not np.isfinite(bad)):
        message = r"incidences\[1\]|not a JSON object|node 'b' in hyperedge 'q'"  # HIF forbids them
    else:
        message = "node 'b' in hyperedge 'q'"
    with pytest.raises((TypeError, ValueError), match=message):
        hm.clique_louvain(SOURCES[source]([("a", "p", 1), ("b", "q", bad), ("b", "p", 2)]))


def test_they_go_round_every_trip(tmp_path):
    rows = {"p": {"a": 0.1 + 0.2, "b": 3}, "q": {"b": 1e-30, "c": 1}}
    H = hm.Hypergraph(
        {"p": ["a", "b"], "q": ["b", "c", "b"]}, weights=[2, 1], membership_weights=rows
    )
    copies = [
        pickle.loads(pickle.dumps(H)),
        hm.Hypergraph(H.edges, weights=H.weights, membership_weights=H.membership_weights),
        hm.from_networkx(hm.to_networkx(H), membership_weight="weight"),
        hm.from_igraph(hm.to_igraph(H), label="name", membership_weight="weight"),
        hm.from_incidence(hm.to_incidence(H), H.nodes, H.edges, weights=H.weights),
    ]
    for name in ("h.csv", "h.tsv.gz", "h.json"):
        hm.write(H, tmp_path / name)
        copies.append(hm.read(tmp_path / name))
        assert "membership" not in repr(hm.read(tmp_path / name, weight=None))
    for copy in copies:
        assert (dict(copy.membership_weights), copy.weights) == (rows, H.weights)
    assert (H.degree["b"], H.degree("b", weight=None)) == (6, 3)
    assert repr(H).endswith("size 2 to 3, weighted, with membership weights>")
    with pytest.warns(hm.UnusedWeightsWarning, match="a list cannot hold them"):
        hm.write(hm.Hypergraph(H.edges, membership_weights=rows), tmp_path / "h.txt")
    hm.write(H, tmp_path / "h.txt", weight=None)


def test_stored_samples_of_format_2_open():
    H, counts = pickle.loads((STORED / "hypergraphs-format-2.pickle").read_bytes())
    for copy in (H, hm.read(STORED / "format-2.csv"), hm.read(STORED / "format-2.json")):
        assert dict(copy.membership_weights) == {"p": {"a": 4.5, "b": 0.5}, "q": {"b": 1, "c": 1}}
        assert dict(copy.weights) == {"p": 1, "q": 2}
    assert hm.to_incidence(counts).toarray().tolist() == [[10**12], [3]]
    assert repr(counts) == "<Hypergraph with 2 nodes and 1 hyperedge of size 1000000000003>"


@pytest.mark.parametrize("odd", [0, -2])
def test_attributes_that_were_written_as_weights_lose_no_membership(odd):
    G, file = nx.Graph([("a", "p", {"weight": odd}), ("b", "p", {"weight": 2})]), io.StringIO()
    hm.write(hm.from_networkx(G, nodes=["a", "b"], weight=None), file, "hif")
    with pytest.warns(hm.UnusedWeightsWarning, match="kept only as attributes"):
        H = hm.read(io.StringIO(file.getvalue()))
    assert nx.utils.edges_equal(hm.to_networkx(H).edges(data=True), G.edges(data=True))


def test_repeated_rows_add_up_or_count_once():
    frame = frame_of([("a", "p", 1), ("a", "p", 4), ("b", "p", 2)])
    for repeats, total in (("keep", 5), ("merge", 2.5)):
        H = hm.from_table(frame, "user", "film", membership_weight="stars", repeats=repeats)
        assert H.membership_weights["p"] == {"a": total, "b": 2}
        assert hm.clique_projection(H, weighting="count")["a"]["b"]["weight"] == pytest.approx(
            2 * total
        )


def test_two_rows_of_one_node_are_no_pair():
    rows = [("a", "p", 1), ("a", "p", 1), ("a", "q", 3), ("b", "q", 1)]
    assert SOURCES["pandas"](rows).degree["a"] == 3


def test_signed_cell_weights_do_not_stop_a_method_that_has_no_use_for_them():
    H = SOURCES["hypernetx"]([("a", "p", -1), ("b", "p", 2)])
    with pytest.warns(hm.UnusedWeightsWarning):
        assert hm.hyperedge_cut(H, [{"a"}, {"b"}]) == 1


def test_of_two_directions_the_larger_counts_and_a_missing_weight_is_one():
    G = nx.DiGraph([("a", "p", {"w": 2.5}), ("p", "a", {"w": 0.5}), ("p", "b")])
    H = hm.from_networkx(G, ["a", "b"], membership_weight="w")
    assert H.membership_weights["p"] == {"a": 2.5, "b": 1}


def test_entries_are_repeats_only_if_all_are_whole():
    assert hm.from_incidence([[2], [1]]).edges[0] == (0, 0, 1)
    assert hm.from_incidence([[2], [1]], entries="weights").edges[0] == (0, 1)
    assert hm.from_incidence([[2], [0.5]]).membership_weights[0] == {0: 2, 1: 0.5}


def test_a_column_named_weight_may_be_the_memberships():
    text = "node,edge,weight\na,p,4.5\nb,p,0.5\n"
    with pytest.warns(hm.UnusedWeightsWarning, match="as membership_weight="):
        hm.read(io.StringIO(text))
    H = hm.read(io.StringIO(text), membership_weight="weight")
    assert (H.weights["p"], H.membership_weights["p"]) == (1, {"a": 4.5, "b": 0.5})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hm.from_networkx(graph_of(RATINGS), membership_weight="x"), "not an attribute"),
        (
            lambda: hm.from_networkx(nx.complete_graph(3), membership_weight="x"),
            "needs a bipartite",
        ),
        (
            lambda: hm.from_networkx(graph_of(RATINGS), multiplicity="a", membership_weight="b"),
            "not both",
        ),
        (
            lambda: hm.from_networkx(graph_of(RATINGS), multiplicity="stars"),
            "use membership_weight=",
        ),
        (
            lambda: hm.from_table(frame_of(RATINGS), "user", "film", membership_weight="user"),
            "other than",
        ),
        (lambda: hm.from_incidence([[1]], entries="counts"), "entries must be"),
        (lambda: hm.from_incidence([[1, -1]], repeats="merge"), r"pass abs\(matrix\)"),
        (lambda: hm.read(hif_of(RATINGS), membership_weight="x"), "no incidence has"),
        (lambda: hm.read(io.StringIO("1,2,3\n"), membership_weight=2), "has no weights"),
        (lambda: hm.Hypergraph([[1]], membership_weights=[{2: 1}]), "who is not in 0"),
        (lambda: hm.Hypergraph([[1]], membership_weights={5: {}}), "not the id of a hyperedge"),
        (lambda: hm.Hypergraph([[1]], membership_weights=[]), "0 membership_weights for 1"),
        (lambda: hm.Hypergraph([[1]], membership_weights=[[2]]), "must map its members"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
