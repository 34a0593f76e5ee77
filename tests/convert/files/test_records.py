"""JSON, bibliographies and graphs, as other programs write them."""

import io
import json
import sys

import networkx as nx
import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

import nx_hypermod as hm

from .samples import NAMED, SAMPLES, as_sets, gexf, json_lines, sets
from .test_advice import arguments_in, complaint

RICH = hm.Hypergraph(
    {"p": ["é&<", "b"], "q": ["b", "c"]},
    nodes=["z"],
    weights=[2.5, 1],
    membership_weights={"p": {"b": 3}},
)
GRAPH_TEXTS = {
    "GEXF": lambda G: "\n".join(nx.generate_gexf(G)),
    "GEXF 1.1": lambda G: "\n".join(nx.generate_gexf(G, version="1.1draft")),
    "node-link": lambda G: json.dumps(nx.node_link_data(G)),
    "D3": lambda G: json.dumps(nx.node_link_data(G, edges="links")),
    "Cytoscape": lambda G: json.dumps(nx.cytoscape_data(G)),
}


@pytest.mark.parametrize("text_of", GRAPH_TEXTS.values(), ids=GRAPH_TEXTS)
def test_graphs_that_networkx_writes(read, text_of):
    H = read(text_of(hm.to_networkx(RICH)))
    assert (H.nodes, H.weights) == (RICH.nodes, RICH.weights)
    assert H.membership_weights == RICH.membership_weights
    H, G = read(text_of(nx.karate_club_graph())), nx.karate_club_graph()
    assert [(*H.edges[e], H.weights[e]) for e in H.edges] == list(G.edges(data="weight"))


def test_networkx_s_edge_list(read):
    G = nx.les_miserables_graph()
    H = read("\n".join(nx.generate_edgelist(G, "\t")))
    assert [(*H.edges[e], H.weights[e]) for e in H.edges] == list(G.edges(data="weight"))
    assert read("a p {'weight': np.float64(0.5)}\nb p {}\n").membership_weights["p"]["a"] == 0.5


def test_links_that_count_the_nodes(read):
    links = [{"source": a, "target": b} for a, b in [(0, 1), (1, 2), (2, 0)]]
    H = read(json.dumps({"nodes": [{"name": x} for x in "abc"], "links": links}))
    assert list(H.edges.values()) == [("a", "b"), ("b", "c"), ("c", "a")]


def test_gephi_s_labels_are_the_ids_unless_two_are_alike(read):
    assert read(gexf()).node_attrs["Ann"] == {"id": "3"}
    H = read(gexf().replace("Bob", "Ann"))
    assert (H.nodes, H.node_attrs[4]) == ((1, 2, 3, 4, 5, 6), {"label": "Ann"})


def test_sides_that_an_attribute_marks_beside_a_projection(read):
    text = gexf(("disease", "gene"), "type", more=[(1, 2), (2, 1), (4, 5)])
    with pytest.warns(hm.MisreadingWarning, match="left out 3 edges within one of the sides"):
        assert sets(read(text, node="disease")) == as_sets(NAMED)
    with pytest.raises(ValueError, match="no attribute marks two sides"):
        read(gexf(("disease", "gene"), "type", more=[(1, 2), (7, 8)]), node="disease")
    G = nx.davis_southern_women_graph()
    for _, row in G.nodes(data=True):
        row["kind"] = ("woman", "event")[row.pop("bipartite")]
    G.add_edge("E1", "E2")
    advice = arguments_in(complaint(lambda: read("\n".join(nx.generate_gexf(G)))))
    assert advice == [{"node": "event"}, {"node": "woman"}]


@pytest.mark.parametrize(
    ("value", "options"),
    [
        ([{"who": [{"name": x} for x in edge]} for edge in NAMED], {"node": "who.name"}),
        ({"count": 5, "results": [{"a": {"b": edge}} for edge in NAMED]}, {"node": "a.b"}),
        ([{"node": x, "edge": e} for e, edge in enumerate(NAMED) for x in edge], {}),
        ({"who": NAMED, "n": [1] * 5}, {"node": "who"}),
        (NAMED, {}),
    ],
)
def test_shapes_of_json(read, value, options):
    assert sets(read(json.dumps(value, indent=1), "a.json", **options)) == as_sets(NAMED)


SCOPUS = """\
Provider: a database

TY  - JOUR
TI  - On tea,
and on jam
AU  - Ng, A.
AU  - Öz, B.
AD  - One place
AD  - Another
PY  - 2020///
C7  - 0903
KW  - Tea
Jam
N1  - References: Wu, A., (1986);
Li, B., (1935)
ER  -

TY  - CONF
A1  - Öz, B.
T1  - On milk
Y1  - 2021/03/01/
KW  - Milk; Tea
ER  -
"""
WEB_OF_SCIENCE = """\
FN Clarivate Analytics Web of Science
VR 1.0
PT J
AU Ng, A.
   Öz, B.
TI On tea,
   and on jam
DE Tea;
   Jam
PY 2020
ER

PT J
AU Öz, B.
TI On milk
DE Milk; Tea
PY 2021
ER

EF"""
BIBTEX = r"""
% Made by a program, for a@b.c
@string{tj = "Tea Journal"}
@comment{nothing}
@Article{same,
  AUTHOR = {Ng, A. and
            {\"O}z, B. and others},
  title = "On {t}ea, and on jam", journal = tj, year = 2020, keywords = {Tea, Jam}
}
@string{on = "On"}
@book{same, author = {B. \"{O}z}, title = ON # " mi" # {lk},
  date = {2021-03}, keywords = {Milk; Tea}}
"""


@pytest.mark.parametrize(
    "text",
    [
        SCOPUS,
        SCOPUS.replace("  -", " -"),
        SCOPUS.replace("TI  -", "TI\xa0 \u2013"),
        WEB_OF_SCIENCE,
        BIBTEX,
    ],
)
def test_bibliographies_have_the_same_columns(read, text):
    H = read(text, node="authors", edge_attrs=["title", "year"])
    assert dict(H.edges) == {0: ("Ng, A.", "Öz, B."), 1: ("Öz, B.",)}
    assert H.edge_attrs[0] == {"title": "On tea, and on jam", "year": 2020}
    assert H.edge_attrs[1] == {"title": "On milk", "year": 2021}
    assert list(read(text, node="keywords").edges.values()) == [("Tea", "Jam"), ("Milk", "Tea")]
    assert arguments_in(complaint(lambda: read(text))) == [
        {"node": "authors"},
        {"node": "keywords"},
    ]


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"Erd{\H o}s, P.~J.", "Erdős, P. J."),
        (r"Mart{\'\i}n and \L{}ukasz \c{C}a\~no", "Martín and Łukasz Çaño"),
        (r"\emph{Tea {A}} \& $\alpha$, 50\% or 5% & Stra\ss e", "Tea A & α, 50% or 5% & Straße"),  # noqa: RUF001
    ],
)
def test_latex_is_decoded(read, latex, text):
    H = read(
        f"@book{{a, author = {{A and B}}, title = {{{latex}}}}}", node="authors", edge_attrs="title"
    )
    assert H.edge_attrs[0] == {"title": text}


def test_a_record_in_a_cell_does_not_make_a_bibliography(read):
    assert read("node,edge\nTY  - a,1\nAU  - b,1\n").nodes == ("TY  - a", "AU  - b")
    for record in (SCOPUS, SAMPLES["papers.bib"][0]):
        assert read(f'who,what,note\na,p,"\n{record}"\n', node="who", edge="what").nodes == ("a",)


def test_relations(read):
    pajek = '*Vertices 3 2\n*Edges :1 "Yes"\n1 3\n*Edges :2 "No"\n2 3\n1: 1 3\n'
    assert read(pajek, edge="yes").edges[3] == (1, 1)
    assert read(pajek, edge=["No"]).edges[3] == (2,)
    sif = "a likes p q\nb hates p\na likes p\nc\n"
    assert dict(read(sif, "a.sif", edge="likes").edges) == {"p": ("a",), "q": ("a",)}
    for text, name in ((pajek, "a.net"), (sif, "a.sif")):
        assert "all count alike" in complaint(lambda: read(text, name))  # noqa: B023
        with pytest.raises(ValueError, match="its relations are"):
            read(text, name, edge="maybe")


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ('"Ann \\"A\\" Lee" 0.0 0.0', 'Ann "A" Lee'),
        ('"Ann "A" Lee" 0.0 0.0 ellipse', 'Ann "A" Lee'),
        ('O"Neil', 'O"Neil'),
        ('"&#201;mile &reg" ic "Red"', "Émile &reg"),
        ('"C:\\" 0.1', "C:\\"),
    ],
)
def test_names_in_pajek(read, written, name):
    assert read(f"*Vertices 2\n1 {written}\n2 p\n*Bipartite 2\n1 2\n").edges["p"] == (name,)


def test_graphml_s_finer_points(read):
    def graphml(keys, body):
        return read(f'<graphml>{keys}<graph><node id="a"/><node id="b"/>{body}</graph></graphml>')

    keys = '<key id="weight" for="all" attr.type="int"/>'
    ends = '<endpoint node="a"><data key="weight">5</data></endpoint><endpoint node="b"/>'
    edge = '<edge source="a" target="b"><data key="weight">7</data></edge>'
    H = graphml(keys, f"{edge}<hyperedge>{ends}</hyperedge>")
    assert (dict(H.weights), H.membership_weights[1]) == ({0: 7, 1: 1}, {"a": 5, "b": 1})
    drawn = "<y:NodeLabel>Cy<y:LabelModel><y:Smart/></y:LabelModel></y:NodeLabel>"
    H = graphml(
        '<key id="d" yfiles.type="nodegraphics"/>',
        f'<node id="c"><data key="d">{drawn}</data></node>',
    )
    assert H.node_attrs["c"] == {"label": "Cy"}


@pytest.mark.parametrize(
    "text",
    ["% bip weighted\n1 1 0\n2 1 3\n", "*Vertices 3 2\n*Edges\n1 3 0\n2 3 3\n"],
)
def test_links_of_weight_zero(read, text):
    assert "left out 1 link of weight 0" in complaint(lambda: read(text))
    assert list(read(text, weight=None).edges.values()) == [(1, 2)]


@pytest.mark.parametrize("kind", [sparse.coo_array, np.array])
def test_unsigned_integers_in_matrix_market(read, kind):
    scipy_io.mmwrite(file := io.BytesIO(), kind(np.array([[1, 0, 2], [0, 1, 1]], np.uint32)))
    assert hm.to_incidence(read(file.getvalue())).toarray().tolist() == [[1, 0, 2], [0, 1, 1]]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.jsonl", json_lines([{"a": 1}]) + "{oops}\n", "line 2 is not JSON"),
        ("a.jsonl", "// ours\n" + json_lines([{"a": 1}]), "line 1 is not JSON"),
        ("a.json", '{"a": [1, 2], "b": "xy"}', "'b' is not an array of ids"),
        ("a.json", '{"a": ' + "[" * 200 + "]" * 200 + "}", "over 100 deep"),
        ("a.json", '{"a": ' + "[" * 200_000, "over 100 deep"),
        ("a.json", '{"nodes": [{"id": 1}], "links": [{"source": 1}]}', "link 1 lacks"),
        ("a.json", '{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 0}]}', "the end 0"),
        ("a.gexf", "<gexf>" + "<node>" * 200, "over 100 deep"),
        ("a.gexf", '<!DOCTYPE g [<!ENTITY a "aa">]><gexf>&a;</gexf>', "declares an entity"),
        ("a.bib", "@book{a, title = " + "{" * 200 + "}" * 201, "over 100 deep"),
        ("a.bib", "@book{a, title = {x}}\n@book{b, title = {y\n@book{c, x=1}", "on line 2"),
        (
            "a.ris",
            SCOPUS.replace("ER  -\n", "", 1),
            "closes the record of RIS that begins on line 3",
        ),
        ("a.ris", SCOPUS.replace("TY  - CONF", ""), "no line has begun"),
        ("a.bib", '@string{a = "x"}' + "@string{a = a # a}" * 40, "strings expand"),
        ("a.sif", "a likes\n", "line 1 should be a source"),
        ("a.txt", "a p {}\nAnn Lee p {}\n", "line 2 should be two ids"),
        ("a.gml", "graph [ node [ id 1 ] ] graph [ ]", "inside one graph"),
    ],
    ids=lambda value: repr(value)[-24:],
)
def test_faults_are_named(read, name, text, message):
    with pytest.raises(ValueError, match=f"cannot read .*{message}"):
        read(text, name)


@pytest.mark.parametrize(
    ("name", "module"), [("papers.ris", "rispy"), ("papers.bib", "bibtexparser")]
)
def test_a_missing_library_names_the_extra(read, monkeypatch, name, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf"needs {module}.*nx-hypermod\[all\]"):
        read(SAMPLES[name][0])
