"""Graphs and workbooks, read back by the programs that they are for."""

import datetime
import io
import random
from collections import Counter

import igraph as ig
import networkx as nx
import openpyxl
import pandas as pd
import pytest

import nx_hypermod as hm
from nx_hypermod.convert.files.storage import workbook_writing

READERS = {"gexf": nx.read_gexf, "graphml": nx.read_graphml}
AWKWARD = ["=1+1", "<r>a</r>", "a&b\"'", "two\nlines\r", " é ", "{=A1}", "http://a.b", "007"]


@pytest.fixture(scope="module")
def found():
    """With two levels, weights of both kinds, and ids that nodes and hyperedges share."""
    draw = random.Random(0).sample
    teams = [range(first, first + n) for n in (20, 80) for first in range(0, 240, n)]
    edges = [draw(team, 3) for team in teams for _ in range(200)]
    weights = [1 + (e == 5) for e in range(len(edges))]
    H = hm.Hypergraph(edges, weights=weights, membership_weights={7: {edges[7][0]: 1.5}})
    return hm.find_communities(H, seed=0)


@pytest.mark.parametrize("suffix", READERS)
def test_networkx_reads_the_graph_whole(found, tmp_path, suffix):
    found.write(path := tmp_path / f"out.{suffix}", names={0: "Ann"})
    G, H = READERS[suffix](path), found._hypergraph
    assert len(found.levels) == 2
    for node in H:
        row = G.nodes[str(node)]
        assert (row["bipartite"], row["community"]) == (0, found.labels[node])
        assert [row["level_0"], row["level_1"]] == [own.labels[node] for own in found.levels]
    for edge, members in H.membership_weights.items():
        row, links = G.nodes[f"edge {edge}"], G[f"edge {edge}"]
        assert (row["bipartite"], row["community"]) == (1, found.edge_labels[edge])
        assert row["weight"] == H.weights[edge]
        assert {int(node): link["weight"] for node, link in links.items()} == members
    assert (len(G), G.nodes["0"]["name"]) == (len(H) + len(H.edges), "Ann")
    back = hm.read(path)
    assert (back.nodes, back.weights) == (H.nodes, H.weights)
    assert back.membership_weights == H.membership_weights


def test_igraph_reads_the_graphml_whole(found, tmp_path):
    found.write(path := tmp_path / "out.graphml")
    g, G = ig.Graph.Read_GraphML(str(path)), nx.read_graphml(path)
    for name in ("community", "bipartite", "level_0", "name"):
        assert dict(zip(g.vs["id"], g.vs[name], strict=True)) == dict(G.nodes(data=name))
    assert (g.ecount(), sum(g.es["weight"])) == (G.size(), G.size("weight"))


def test_gexf_has_labels_and_a_colour_for_each_community(found, tmp_path):
    found.write(tmp_path / "out.gexf", names={0: "Ann"})
    G = nx.read_gexf(tmp_path / "out.gexf")
    rows = [row for _, row in G.nodes(data=True) if row["bipartite"] == 0]
    pairs = {(row["community"], tuple(row["viz"]["color"].values())) for row in rows}
    assert len(pairs) == len({colour for _, colour in pairs}) == len(found)
    assert G.nodes["0"]["label"] == "Ann"


@pytest.mark.parametrize("suffix", READERS)
def test_awkward_names_and_attributes(tmp_path, suffix):
    G = hm.to_networkx({"p": [*AWKWARD, "a\x01", "a\x02", "\ud800"], "q": ["007", "007"]})
    G.nodes["007"].update(id=5, label="007", start="x", tags=[1, 2], n=1, community="mine")
    G.nodes["=1+1"].update(n=2.5, day=datetime.date(2020, 1, 2), big=10**30, gap=float("nan"))
    H = hm.from_networkx(G)
    hm.write(H, path := tmp_path / f"h.{suffix}", communities=iter([set(H)]))
    back = READERS[suffix](path)
    assert list(back) == [*AWKWARD, "a\\x01", "a\\x02", "\\ud800", "p", "q"]
    assert [row["name"] for _, row in back.nodes(data=True)] == list(back)
    assert back.number_of_edges("007", "q") == 2
    row = back.nodes["007"]
    assert (row["_id"], row["tags"], row["n"], row["_community"]) == (5, "[1, 2]", 1, "mine")
    assert (back.nodes["=1+1"]["day"], back.nodes["=1+1"]["big"]) == ("2020-01-02", str(10**30))
    if suffix == "graphml":
        assert ig.Graph.Read_GraphML(str(path)).vs["n"][0] == 2.5


@pytest.mark.parametrize("name", ["h.gexf", "h.graphml.gz", "h.xlsx"])
def test_a_hypergraph_reads_back(tmp_path, name):
    H = hm.Hypergraph({"tea": ["tea", "=b", "=b"], "q": ["=b", "c"]}, weights=[2.5, 1])
    hm.write(H, tmp_path / name)
    back = hm.read(tmp_path / name)
    assert {e: Counter(x) for e, x in back.edges.items()} == {
        e: Counter(x) for e, x in H.edges.items()
    }
    assert back.weights == H.weights


def test_pandas_reads_the_workbook(found, tmp_path):
    found.write(tmp_path / "out.xlsx", names={0: "Ann"})
    sheets = pd.read_excel(tmp_path / "out.xlsx", sheet_name=None)
    nodes, communities, edges = (sheet.set_index(sheet.columns[0]) for sheet in sheets.values())
    assert list(sheets) == ["nodes", "communities", "hyperedges"]
    assert (nodes["community"].to_dict(), nodes["name"][0]) == (found.labels, "Ann")
    assert nodes["level_0"].to_dict() == found.levels[0].labels
    assert communities["size"].tolist() == list(map(len, found))
    assert edges["home"].to_dict() == found.edge_labels


@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")
def test_a_workbook_has_only_text_for_names(tmp_path):
    hm.find_communities([[*AWKWARD, "a\x01", 10**17 + 1]]).write(tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cells = [cell.value.replace("_x000D_", "\r") for cell in book["nodes"]["A"][1:]]
    assert cells == [*AWKWARD, "a\\x01", str(10**17 + 1)]
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}


def test_a_long_table_goes_on_in_another_sheet(monkeypatch):
    monkeypatch.setattr(workbook_writing, "MAX_ROWS", 2)
    content = workbook_writing.workbook_of({"nodes": {"node": [1, 2, 3]}})
    sheets = pd.read_excel(io.BytesIO(content), sheet_name=None)
    assert {name: own["node"].tolist() for name, own in sheets.items()} == {
        "nodes": [1, 2],
        "nodes 2": [3],
    }


@pytest.mark.parametrize(
    ("edges", "name", "options", "message"),
    [
        ([[1, 2]], "h.parquet", {}, "no format is written for .parquet"),
        ([[1, "1"]], "h.gexf", {}, "two nodes would both be '1'"),
        ([[1, 2]], "h.csv", {"communities": [{1, 2}]}, "only GraphML and GEXF"),
        ([["x" * 40_000]], "h.xlsx", {}, "over 32,767 characters"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_what_cannot_be_written_is_refused(tmp_path, edges, name, options, message):
    with pytest.raises(ValueError, match=message):
        hm.write(edges, tmp_path / name, **options)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("suffix", ["csv", "xlsx", *READERS])
def test_titles_are_written_when_asked_for(found, tmp_path, suffix):
    def written(**options):
        found.write(path := tmp_path / f"out.{suffix}", names=names, **options)
        if suffix in READERS:
            return [READERS[suffix](path).nodes(data="title")[str(v)] for v in (0, 239)]
        table = (pd.read_csv if suffix == "csv" else pd.read_excel)(path).set_index("node")
        return [table.loc[v].get("title") for v in (0, 239)]

    names = {v: f"{'abcdefghijkl'[v // 20] * 4} part{v}" for v in range(240)}
    assert written() == [None, None]
    assert written(titles=True) == ["aaaa", "llll"]
