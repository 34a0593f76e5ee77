"""What every format must stand, and the quirks of each."""

import bz2
import gzip
import io
import lzma
import random
import warnings

import networkx as nx
import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

import nx_hypermod as hm
from nx_hypermod.convert.files.storage import source
from tests.samples import shared_path

from .samples import (
    EVENTS,
    NAMED,
    NAMES,
    PAIRS,
    PAJEK_VERTICES,
    ROWS,
    SAMPLES,
    TOY,
    as_sets,
    graphml,
    lines,
    named_matrix,
    sets,
)


@pytest.fixture(autouse=True)
def _the_other_half(tmp_path):
    (tmp_path / "toy-nverts.txt").write_text(lines([len(edge)] for edge in TOY))


UNTITLED = ".json", ".jsonl", ".cyjs", ".graphml", ".gexf", ".sif", ".edgelist"
SAVINGS = {
    "plain": str.encode,
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", " \n").encode(),
    **{name: lambda text, n=name: text.encode(n) for name in ("utf-8-sig", "utf-16", "cp1252")},
    **{m.__name__: lambda text, m=m: m.compress(text.encode()) for m in (gzip, bz2, lzma)},
}


@pytest.mark.parametrize("save", SAVINGS.values(), ids=SAVINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_every_saving_of_every_format(read, name, save):
    text, options, expected = SAMPLES[name]
    assert sets(read(save(text), name, **options)) == as_sets(expected)


@pytest.mark.parametrize("title", ["Our data\n", "Exported in May, by us\n\n", "# a note\n"])
@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith(UNTITLED)])
def test_a_title_is_passed_over(read, name, title):
    text, options, expected = SAMPLES[name]
    assert sets(read(title + text, name, **options)) == as_sets(expected)


@pytest.mark.parametrize("pack", [gzip, bz2, lzma])
@pytest.mark.parametrize("name", SAMPLES)
def test_the_limit_is_on_the_size_after_decompression(read, name, pack, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 5000)
    text, options, _ = SAMPLES[name]
    with pytest.raises(ValueError, match="over 5,000 bytes"):
        read(pack.compress(text.encode() + b"\n" * 5000), name, **options)


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_a_sound_hypergraph_or_an_error_that_names_the_file(read, name):
    text, options, _ = SAMPLES[name]
    fillers = [
        b"",
        b"\n",
        b'"',
        b",",
        b" ",
        b"\t",
        b"-",
        b"0",
        b"9" * 30,
        b"1e9",
        b".5",
        b"[",
        b"]",
        b"*",
        b"<",
        b"{",
        b"}",
        b"\\",
        b"null",
    ]
    refusals = 0
    for seed in range(300):
        rng, content = random.Random(seed), bytearray(text.encode())
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(content) + 1)
            filler = rng.choice([*fillers, rng.randbytes(2)])
            content[place : place + rng.choice([0, 0, 1, 1, 5, 999])] = filler
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                H = read(bytes(content), name, **options)
        except ValueError as error:
            refusals += 1
            assert str(error).startswith("cannot read"), content  # noqa: PT017
        else:
            assert set().union(*H.membership_weights.values()) <= set(H)
            assert len(set(H)) == len(H) and len(set(H.edges)) == len(H.edges)  # noqa: PT018
    assert refusals > 10


@pytest.mark.parametrize(
    "name",
    [
        "circuit.hgr",
        "out.toy",
        "toy.mtx",
        "toy-simplices.txt",
        "toy.graphml",
        "toy.gml",
        "xgi.json",
        "toy.gexf",
        "links.json",
        "papers.ris",
        "papers.bib",
    ],
)
def test_a_format_that_counts_or_closes_notices_a_lost_line(read, name):
    with pytest.raises(ValueError, match="cannot read"):
        read(SAMPLES[name][0].rstrip("\n").rsplit("\n", 1)[0], name)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.hgr", "1 1000000000\n1 2\n"),
        ("a.hgr", "1000000000 2\n1 2\n"),
        ("a.net", "*Vertices 1000000000 5\n*Edges\n1 6\n"),
        ("out.a", "% bip unweighted\n% 1 1000000000 2\n1 2\n"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n1000000000 2 1\n1 2\n"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1000000000\n1 2\n"),
        ("a.mtx", "%%MatrixMarket matrix array real general\n1000000000 1\n1\n"),
    ],
)
def test_a_header_that_claims_a_billion_is_refused(read, name, text):
    with pytest.raises(ValueError, match=r"header.*1,?000,?000,?000"):
        read(text, name)


@pytest.mark.parametrize("name", SAMPLES)
def test_transposing_gives_the_dual(read, name):
    text, options, _ = SAMPLES[name]
    H, dual = read(text, name, **options), read(text, name, **options, transpose=True)
    assert (dual.nodes, tuple(dual.edges)) == (tuple(H.edges), H.nodes)
    assert (hm.to_incidence(dual) != hm.to_incidence(H).T).nnz == 0


@pytest.mark.parametrize(
    "text",
    [
        named_matrix("who"),
        named_matrix("#OTU ID", "\t"),
        named_matrix(gap=";", entry=lambda x: f"{x},0"),
        named_matrix('""', entry=lambda x: x or ""),
        named_matrix("who", entry=lambda x: "x" * x),
        named_matrix("who", entry=bool),
        named_matrix("who", columns=range(2019, 2024)),
        named_matrix(columns=range(5)),
        named_matrix(gap=" ").lstrip(),
        "Attendance,,,,,\n,,,,,\n" + named_matrix(),
        lines(
            [
                ["", *EVENTS, "All"],
                *([n, *r, sum(r)] for n, r in zip(NAMES.values(), ROWS, strict=True)),
                ["All", 3, 2, 3, 3, 2, 13],
            ],
            ",",
        ),
    ],
)
def test_named_matrices_need_no_options(read, text):
    H = read(text, "a.csv")
    assert (H.nodes, list(H.edges.values())) == (tuple(NAMES.values()), NAMED)


def test_matrices_with_numbers_for_names_or_with_some_names(read):
    assert list(read(named_matrix("id", rows=NAMES)).edges.values()) == TOY
    one_hot = read(
        lines([NAMES.values(), *zip(*ROWS, strict=True)], ","), format="matrix", transpose=True
    )
    assert list(one_hot.edges.values()) == NAMED
    assert list(read(named_matrix().partition("\n")[2], format="matrix").edges.values()) == NAMED


def test_a_matrix_s_entries(read):
    text = ",p,q\na,2,0\nb,1,{}\n"
    assert dict(read(text.format(3)).edges) == {"p": ("a", "a", "b"), "q": ("b",) * 3}
    assert read(text.format(0.5)).membership_weights["q"] == {"b": 0.5}
    assert dict(read(text.format(-3), weight=None).edges) == {"p": ("a", "b"), "q": ("b",)}
    with pytest.raises(ValueError, match=r"'b' in hyperedge 'q' has the value -3.*weight=None"):
        read(text.format(-3))
    with pytest.raises(ValueError, match=r"line 3 has .*'NA'"):
        read(text.format("NA"), format="matrix")
    with pytest.raises(ValueError, match="line 8 has 3 cells"):
        read(named_matrix() + "Eve,1,0\n")


def test_names_that_repeat_are_not_merged(read):
    with pytest.warns(hm.MisreadingWarning, match="2 vertices are named 'Ann'"):
        H = read(SAMPLES["toy.net"][0].replace("Bob", "Ann"))
    assert (list(H.edges.values()), H.node_attrs[4]) == (TOY, {"name": "Ann"})


def test_gmt(read):
    H = read('A\t\tx\ty\t\t\nB\t"so, on"\t"y"\nC\t5" long\n', "a.gmt")
    assert dict(H.edges) == {"A": ("x", "y"), "B": ("y",), "C": ()}
    assert H.edge_attrs["B"] == {"description": "so, on"}
    assert dict(read("A\thttp://a\tx\ty\nB\thttp://b\ty\n").edges) == {"A": ("x", "y"), "B": ("y",)}
    assert read("A\tna\tx y\n", "a.gmt", split=" ").edges["A"] == ("x", "y")


@pytest.mark.parametrize("mode", ["", 0, 1, 10, 11])
def test_the_modes_of_hmetis(read, mode):
    edges = [[20 + e] * (mode in (1, 11)) + list(edge) for e, edge in enumerate(TOY)]
    nodes = [[v * 2] for v in range(7)] * (mode in (10, 11))
    H = read(f"% a circuit\n5 7 {mode}\n" + lines(edges) + "% nodes\n" + lines(nodes), "a.hgr")
    assert (H.nodes, list(H.edges.values())) == (tuple(range(1, 8)), TOY)
    assert list(H.weights.values()) == ([20, 21, 22, 23, 24] if mode in (1, 11) else [1] * 5)
    assert H.node_attrs[7] == ({"weight": 12} if nodes else {})


def test_konect(read):
    body = "1 1 2 1200000000\n2\t1 1 1200000001\n2 7 3 1200000002\n"
    assert dict(read("% bip positive\n" + body).edges) == {1: (1, 1, 2), 7: (2, 2, 2)}
    rated = read("% bip weighted\n% 3 3 7\n" + body)
    assert (rated.nodes, rated.edges[7], rated.membership_weights[7]) == ((1, 2, 3), (2,), {2: 3})
    pairs = read("% sym posweighted\n" + body)
    assert (dict(pairs.edges), pairs.weights[2]) == ({0: (1, 1), 1: (2, 1), 2: (2, 7)}, 3)
    with pytest.warns(hm.DirectionWarning):
        assert read("% asym unweighted\n3 1\n1 2\n").nodes == (3, 1, 2)
    assert read("% bip dynamic\n1 1 -1\n", weight=None).edges[1] == (1,)


@pytest.mark.parametrize("kind", [sparse.coo_array, np.array])
@pytest.mark.parametrize("matrix", [np.array(ROWS), np.array(ROWS) / 4, np.array([[0, 2], [2, 1]])])
def test_what_scipy_writes(kind, matrix):
    scipy_io.mmwrite(file := io.BytesIO(), kind(matrix))
    H = hm.read(io.BytesIO(file.getvalue()))
    assert (hm.to_incidence(H).toarray() == matrix).all()
    assert H.nodes[0] == 1


@pytest.mark.parametrize(
    "links",
    [
        "*Matrix\n" + lines(ROWS),
        "*Arcs\n*EDGES\n" + lines((f" {e + 6}", v, "1 c Blue") for v, e in PAIRS),
        "*Edgeslist\n" + lines((e, *edge) for e, edge in enumerate(TOY, 7)),
        '*Arcs :1 "both"\n' + lines(x for v, e in PAIRS for x in ((v, e + 6), (e + 6, v))),
        "*Matrix\n" + lines(ROWS) + "*Partition p\n*Vertices 11\n" + "1\n" * 11,
    ],
)
def test_pajek(read, links):
    vertices = PAJEK_VERTICES.replace('"\n', '"  0.5 0.25 ic Red\n').replace('"Ann"', "Ann")
    H = read(f"% a note\n*Network Ours\n{vertices}{links}")
    assert dict(H.edges) == dict(zip(EVENTS, NAMED, strict=True))


def as_graph(H):
    return {frozenset(H.edges[e]): weight for e, weight in H.weights.items()}


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
def test_an_ordinary_graph_that_networkx_writes(tmp_path, write):
    G = nx.les_miserables_graph()
    write(G, tmp_path / "g")
    assert as_graph(hm.read(tmp_path / "g")) == as_graph(hm.from_networkx(G))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_a_bipartite_graph_that_networkx_writes(tmp_path, write):
    H = hm.Hypergraph(
        {"p": ["é&<", "b"], "q": ["b"]},
        nodes=["z"],
        weights=[2.5, 1],
        membership_weights={"p": {"b": 3}},
    )
    write(hm.to_networkx(H), tmp_path / "g")
    back = hm.read(tmp_path / "g")
    assert (back.nodes, back.weights, back.membership_weights) == (
        H.nodes,
        H.weights,
        H.membership_weights,
    )


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("format", ["graphml", "gml", "pajek"])
def test_a_bipartite_graph_that_igraph_writes(tmp_path, format):
    g = hm.to_igraph(nx.davis_southern_women_graph())
    g.vs["id" if format == "pajek" else "name"] = g.vs["name"]
    g.write(str(tmp_path / "g"), format)
    assert hm.read(tmp_path / "g").edges == hm.from_igraph(g, label="name").edges


def test_graphml_s_own_hyperedges(read):
    nodes = "".join(f'<node id="{v}"/>' for v in NAMES)
    ends = ("".join(f'<endpoint node="{v}"/>' for v in edge) for edge in TOY)
    edges = "".join(f"<hyperedge>{own}</hyperedge>" for own in ends)
    assert list(read(f"<graphml><graph>{nodes}{edges}</graph></graphml>").edges.values()) == TOY


def test_sides_with_no_marks_are_not_guessed(read):
    unmarked = "*Vertices 3\n*Edges\n1 3\n2 3\n"
    with pytest.warns(hm.MisreadingWarning, match=r"two sides.*add their number to \*Vertices"):
        assert list(read(unmarked).edges.values()) == [(1, 3), (2, 3)]
    assert dict(read(unmarked.replace("3", "3 2", 1)).edges) == {3: (1, 2)}
    with pytest.warns(hm.MisreadingWarning, match="two sides.*from_networkx"):
        assert len(read(graphml(("age", "int", 1, 1))).edges) == len(PAIRS)


def test_xgi_s_attributes_and_benson_s_names(read, tmp_path):
    H = read(SAMPLES["xgi.json"][0])
    assert (H.attrs, H.node_attrs["René"]) == ({"name": "toy"}, {"age": 7})
    (tmp_path / "toy-node-labels.txt").write_text("1 René Lee\n2 Zoë\n", "utf-8")
    H = read(SAMPLES["toy-simplices.txt"][0], "toy-simplices.txt")
    assert H.node_attrs[1] == {"name": "René Lee"}
    assert hm.read(tmp_path / "toy-nverts.txt").edges == H.edges


MTX = "%%MatrixMarket matrix coordinate integer general\n2 2 1\n"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.hgr", "1 2\n1 3\n", "line 2 has '3', which is not a whole number from 1 to 2"),
        ("a.hgr", "1 2\n0 1\n", "line 2 has '0'"),
        ("a.hgr", "1 2\n1 x\n", "line 2 has 'x', which is not a number"),
        ("a.hgr", "1 2 5\n1 2\n", "the mode 5"),
        ("a.hgr", "1 2 1\n-1 2\n", "negative weight"),
        ("a.hgr", '1 2\n% label of 1: "a"\n1 2\n', "each node one label"),
        ("a.gmt", "A\tna\tx\nB x y\n", "line 2 should be a name"),
        ("out.a", "% bip unweighted\n1 1\n2\n", r"line 3 \(2\) should be two ids"),
        ("out.a", "% bip dynamic\n1 1 1\n", "add and remove"),
        ("a.mtx", MTX + "1 1 2 3\n", "line 3 is not one entry"),
        ("a.mtx", MTX + "3 1 2\n", "not valid Matrix Market"),
        ("a.mtx", MTX.replace("integer", "complex"), "real, integer or a pattern"),
        ("a.net", "*Vertices 3 2\n*Edges\n1 2\n", "vertices 1 and 2 are joined"),
        ("a.net", "*Vertices 3 2\n4 x\n*Edges\n", "line 2 should be a new vertex"),
        ("a.net", "*Vertices 3 2\n*Edges\n1 3\n1 4\n", "line 4 has '4'"),
        ("a.net", "*Vertices 3 2\n*Matrix\n1\n", "should be 2 by 1"),
        ("b-simplices.txt", "1\n2\n", "put b-nverts.txt beside it"),
        ("a.gml", "graph [ edge [ source 1 target 2 ] ]", "the end 1, which is not one of"),
        ("a.gml", "graph [ node [ id 1 ] node [ id 1 ] ]", "two vertices have the id 1"),
        (
            "a.graphml",
            graphml().replace('target="fair"', 'target="Bob"'),
            "within one of the sides",
        ),
        (
            "a.graphml",
            graphml().replace('<data key="k">0</data>', "", 1),
            "'René' has no 'bipartite'",
        ),
        (
            "a.graphml",
            '<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>',
            "declares an entity",
        ),
        ("a.json", '{"edge-dict": {"0": "abc"}}', "must be an array of ids"),
    ],
    ids=lambda value: repr(value)[-24:],
)
def test_faults_are_named(read, name, text, message):
    with pytest.raises(ValueError, match=message):
        read(text, name)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("papers.csv", {"node": "Authors", "split": ";"}),
        ("films.csv", {"node": "genres", "split": "|"}),
        ("matrix_bare.txt", {"format": "matrix"}),
        *(
            (name, {})
            for name in ("attendance.csv", "pollinators.csv", "sets.gmt", "out.konect_bip")
        ),
        *((name, {}) for name in ("toy-nverts.txt", "toy-simplices.txt", "two_mode.net")),
        *((name, {}) for name in ("xgi_legacy.json", "named_nodes.json", "plain_table.csv")),
    ],
)
def test_the_reference_files(name, options):
    path = shared_path("files") / name
    H = hm.read(path, **options)
    assert [sorted(H.nodes.index(v) + 1 for v in edge) for edge in sets(H)] == as_sets(TOY)
    if options:
        with pytest.raises(ValueError, match="pass") as caught:
            hm.read(path)
        assert ", ".join(f"{key}={value!r}" for key, value in options.items()) in str(caught.value)
