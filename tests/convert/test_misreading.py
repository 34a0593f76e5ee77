"""The signs of a misreading, from every kind of source."""

import io
import unicodedata

import networkx as nx
import pandas as pd
import pytest

import nx_hypermod as hm


def table_of(edges):
    return pd.DataFrame(
        [(v, e) for e, edge in enumerate(edges) for v in edge], columns=["node", "edge"]
    )


def graph_of(edges):
    G = nx.MultiGraph(table_of(edges).to_numpy().tolist())
    nx.set_node_attributes(G, {v: int(isinstance(v, int)) for v in G}, "bipartite")
    return G


SOURCES = {
    "lists": hm.Hypergraph,
    "a call": hm.to_incidence,
    "frame": lambda edges: hm.from_table(table_of(edges), "node", "edge"),
    "file": lambda edges: hm.read(io.StringIO(table_of(edges).to_csv(index=False))),
    "graph": lambda edges: hm.from_networkx(graph_of(edges)),
}
NFD = unicodedata.normalize("NFD", "café")


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([[letter] for letter in "abcdef"], "6 of the 6 hyperedges have one node"),
        ([["a;b", "b;c;d"], ["c;a"]], "look like lists, such as 'a;b'.*';'"),
        ([["café", "milk"], [NFD, "milk"]], r"'caf\\xe9' and 'cafe\\u0301'.*NFC"),
        ([["Milk", "tea"], ["milk", "tea"]], "'Milk' and 'milk' are read as two nodes"),
        ([["Lee K.", "Wu"], ["Lee  K", "Wu"]], "two nodes"),
        ([["3", "4"], ["3.0", "4"]], "two nodes"),
        ([["Ng", "Wu"], ["[No author name available]"]], "available]' is read as a node"),
        ([[letter, "NA"] for letter in "abcde"], "the commonest node is 'NA'"),
    ],
)
def test_each_sign_from_each_source(source, edges, message):
    with pytest.warns(hm.MisreadingWarning, match=message) as caught:
        source(edges)
    assert [warning.filename for warning in caught] == [__file__]


def test_repeats_are_a_sign_unless_they_are_counts_or_merged():
    rows = [[0, 1] * 6, [1, 1, 0] * 4]
    with pytest.warns(hm.MisreadingWarning, match="83% of the members repeat.*from_incidence"):
        hm.Hypergraph(rows)
    assert len(hm.Hypergraph(rows, repeats="merge")) == 2
    assert len(hm.from_incidence([[4] * 6] * 2)) == 2


def test_two_spellings_of_a_hyperedge():
    with pytest.warns(hm.MisreadingWarning, match="two hyperedges"):
        hm.Hypergraph({"Gala": [1, 2], "gala ": [2, 3]})


@pytest.mark.parametrize(
    "nodes",
    [
        ["Lee, K.", "Wu, K.", "Lee, J.", "Ng, A.", "Li, Y., Jr."],
        ["sp|P1|HUMAN", "sp|P2|HUMAN", "tr|Q3|MOUSE"],
        ["a", "A", "Al", "AL", 1, "1"],
        ["salt and pepper", "salt", "tea", "milk", "jam"],
        ["NA", "007", "7"],
    ],
)
def test_names_that_are_no_sign(nodes):
    assert hm.Hypergraph([nodes]).nodes == tuple(nodes)
