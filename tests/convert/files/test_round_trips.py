import csv
import gzip
import io
import os
import random
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.convert.files.text import coding

pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.MisreadingWarning")  # ids are odd

NAMES = [
    "h.txt",
    "h.csv",
    "h.tsv",
    "h.json",
    "h.txt.gz",
    "h.CSV.GZ",
    "h.csv.bz2",
    "h.tsv.xz",
    "h.json.zip",
]
PIECES = [
    *"=+-@'\"#%,;|{[< \t.é0179",
    "node",
    "edge",
    "sep=",
    "NA",
    "% ",
    "%%",
    "# ",
    "😀",
    "\\",
    "\u2028",
]
STORED = Path(__file__).parents[2] / "stored"


def random_hypergraph(seed, name):
    rng = random.Random(seed)

    def labels(count):
        numbers = rng.sample(range(-5, 30), count)
        texts = ("".join(rng.choices(PIECES, k=rng.randint(1, 3))).strip() for _ in range(count))
        options = [numbers, list(map(str, numbers)), [f"'{x}" for x in numbers]]
        return rng.choice([*options, *[list(dict.fromkeys(text or "x" for text in texts))] * 5])

    nodes, ids = labels(6), labels(rng.randint(1, 5))
    edges = [rng.choices(nodes, k=rng.randint(1, rng.choice([1, 2, 4]))) for _ in ids]
    if ".txt" in name:
        return hm.Hypergraph(edges)
    weights = [rng.choice([0, 1, 1.125, 1e-20, 1e22, 0.1 + 0.2]) for _ in ids]
    return hm.Hypergraph(dict(zip(ids, edges, strict=True)), weights=weights)


def contents(H):
    return repr((H.nodes, dict(H.edges), dict(H.weights)))


@pytest.mark.parametrize("name", NAMES)
def test_what_is_written_reads_back(tmp_path, name):
    for seed in range(150):
        H = random_hypergraph(seed, name)
        hm.write(H, tmp_path / name)
        assert contents(hm.read(tmp_path / name)) == contents(H), seed
    assert os.listdir(tmp_path) == [name]


def memberships(H):
    return [dict(row) for row in H.membership_weights.values()]


@pytest.mark.parametrize(
    ("name", "format"), [("h.csv", "matrix"), ("h.tsv", "matrix"), ("h.gmt", None), ("h.hgr", None)]
)
def test_the_formats_of_other_programs_read_back(tmp_path, name, format):
    for seed in range(150):
        H, refusal = random_hypergraph(seed, ".csv"), None
        if name == "h.hgr":
            H = hm.Hypergraph(H.edges.values(), nodes=[99], weights=[seed % 3] * len(H.edges))
        elif format == "matrix":
            H = hm.from_incidence(hm.to_incidence(H) / (1 + seed % 3), H.nodes, H.edges)
        else:
            H = hm.Hypergraph(H.edges)
            refusal = any("\t" in str(label) for label in (*H, *H.edges))
        if refusal:
            with pytest.raises(ValueError, match="it has a tab"):
                hm.write(H, tmp_path / name)
            continue
        hm.write(H, tmp_path / name, format)
        back = hm.read(tmp_path / name)
        assert (back.nodes, back.weights, memberships(back)) == (H.nodes, H.weights, memberships(H))


@pytest.mark.parametrize("format", ["matrix", "gmt", "hmetis"])
@pytest.mark.parametrize("edges", [[], [[1]], [[1], [1, 1]], [[2, 1]]], ids=str)
def test_the_smallest_hypergraphs_read_back(format, edges):
    hm.write(edges, file := io.StringIO(), format)
    assert memberships(hm.read(io.StringIO(file.getvalue()), format)) == memberships(
        hm.Hypergraph(edges)
    )


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("hmetis", "2 3\n1 2\n3 2\n"),
        ("gmt", "0\tna\t1\t2\n1\tna\t3\t2\n"),
        ("matrix", "node/edge,0,1\n1,1,0\n2,1,1\n3,0,1\n"),
    ],
)
def test_they_are_written_as_other_programs_expect(format, text):
    hm.write([[1, 2], [3, 2]], file := io.StringIO(), format)
    assert file.getvalue() == text


@pytest.mark.parametrize(
    "suffix",
    [
        ".gmt",
        ".hgr",
        ".mtx",
        ".net",
        ".gml",
        "-simplices.txt",
        ".xz",
        ".gexf",
        ".xlsx",
        ".sif",
        ".jsonl",
        ".ris",
        ".bib",
        ".edgelist",
    ],
)
@pytest.mark.parametrize(
    "edges", [[(2, 3), (1, 2), (2, 3)], [(0, 0, 1)] * 3, [("a", "b")]], ids=str
)
def test_a_list_that_a_release_wrote_under_any_name_is_a_list(tmp_path, suffix, edges):
    hm.write(edges, file := io.StringIO())
    (tmp_path / f"h{suffix}").write_text(file.getvalue())
    assert list(hm.read(tmp_path / f"h{suffix}").edges.values()) == edges


@pytest.mark.parametrize("format", ["table", "matrix", "hif"])
@pytest.mark.parametrize("suffix", [".jsonl", ".sif", ".bib", ".gexf"])
def test_a_named_format_reads_back_under_another_s_suffix(tmp_path, format, suffix):
    hm.write(edges := {"p": ("a", "b"), "q": ("b",)}, tmp_path / f"h{suffix}", format)
    assert dict(hm.read(tmp_path / f"h{suffix}").edges) == edges


def test_a_format_that_is_only_read(tmp_path):
    with pytest.raises(ValueError, match="Pajek is read but not written"):
        hm.write([[1, 2]], tmp_path / "h.net", "pajek")
    with pytest.warns(UserWarning, match="will hold a list of hyperedges"):
        hm.write([[1, 2]], tmp_path / "h.net")


@pytest.mark.parametrize("name", NAMES[:4])
def test_long_columns_are_numbered_as_short_ones_are(tmp_path, name, monkeypatch):
    H = hm.planted_hypergraph(3000, 4000, seed=0)[0]
    H = hm.Hypergraph([f"é{v}" * (1 + v % 3) for v in edge] for edge in H.edges.values())
    hm.write(H, tmp_path / name)
    monkeypatch.setattr(coding, "_BATCH", 100)
    assert contents(hm.read(tmp_path / name)) == contents(H)


@pytest.mark.parametrize("name", NAMES[:5])
def test_damaged_files_give_a_hypergraph_or_a_value_error(tmp_path, name):
    outcomes = set()
    for seed in range(250):
        rng, path = random.Random(seed), tmp_path / name
        hm.write(random_hypergraph(seed, name), path)
        content = bytearray(path.read_bytes())
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(content) + 1)
            filler = rng.choice([b"", b"\n", b'"', b",", b"\0", rng.randbytes(2), b"]", b" "])
            content[place : place + rng.choice([0, 1, 5, 999])] = filler
        path.write_bytes(content)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", UserWarning)
                H = hm.read(path)
        except ValueError as error:
            outcomes.add(str(error).startswith(f"cannot read {path}: ") or str(error))
        else:
            outcomes.add(
                nx.community.is_partition(H, hm.hyper_louvain(H, seed=0)) if seed < 20 else True
            )
    assert outcomes == {True}


def stored_hypergraph():
    edges = {"007": ["=a", "b, c", "#d"], "8": ["#d", "#d", "'=é"]}
    return hm.Hypergraph(edges, weights=[2.5, 1])


@pytest.mark.parametrize("suffix", ["txt", "csv", "json"])
def test_files_of_every_released_format_open(suffix):
    H, expected = hm.read(STORED / f"format-1.{suffix}"), stored_hypergraph()
    assert list(H.edges.values()) == list(expected.edges.values())
    assert suffix == "txt" or contents(H) == contents(expected)


@pytest.mark.parametrize("suffix", ["csv", "gmt", "hgr"])
def test_files_of_format_3_open(suffix):
    H = hm.read(STORED / f"format-3.{suffix}")
    assert memberships(H) == memberships(stored_hypergraph())
    assert dict(H.weights) == ({0: 3, 1: 1} if suffix == "hgr" else {"007": 1, "8": 1})


@pytest.mark.parametrize("suffix", ["gexf", "graphml", "xlsx"])
def test_files_of_format_4_open(suffix):
    H, expected = hm.read(STORED / f"format-4.{suffix}"), stored_hypergraph()
    assert memberships(H) == memberships(expected)
    assert H.weights == expected.weights


@pytest.mark.parametrize("format", ["edges", "table", "matrix"])
def test_no_cell_is_a_formula(format):
    file = io.StringIO()
    hm.write({"=id": ["=1+1", "+cmd|x", "-a", "@b", "-5"]}, file, format)
    cells = {cell for row in csv.reader(io.StringIO(file.getvalue())) for cell in row}
    assert {cell for cell in cells if cell[0] in "=+-@"} == {"-5"}
    assert "'=1+1" in cells


def with_attribute(value):
    G = hm.to_networkx([[1, 2]])
    G.nodes[1]["x"] = value
    return G


@pytest.mark.parametrize(
    ("H", "name", "message"),
    [
        ([[1, "a"]], "h.txt", "the node 1: an integer among text"),
        ([[(1, 2), 3]], "h.csv", r"the node \(1, 2\)"),
        ([[1.5, 3]], "h.json", "the node 1.5"),
        ([[True, 3]], "h.json", "the node True"),
        ([["a\nb", "c"]], "h.txt", "line break"),
        ([[" a", "c"]], "h.csv", "spaces around it"),
        ([["", "c"]], "h.csv", "cannot be empty"),
        ([["\ud800", "c"]], "h.csv", "control character"),
        ({(1, 2): [1]}, "h.csv", r"the hyperedge \(1, 2\)"),
        (hm.Hypergraph([[1]], nodes=[9]), "h.csv", "isolated node 9; write HIF"),
        ([[1], []], "h.txt", "empty hyperedge 1; write HIF"),
        (hm.Hypergraph([[1]], weights=[2]), "h.txt", "weight of 0.*weight=None"),
        (hm.Hypergraph([[1]], weights=[2]), "h.gmt", "weight of 0.*weight=None"),
        (hm.Hypergraph([[1]], weights=[0.5]), "h.hgr", "not whole.*weight=None"),
        ([[1], []], "h.hgr", "empty hyperedge 1"),
        ([[(1, 2)]], "h.hgr", "an id must be text or an integer"),
        (with_attribute({1, 2}), "h.json", r"\{1, 2\}, in the attributes of .*node.: 1"),
        (with_attribute({1: 2}), "h.json", "text keys"),
        (with_attribute(np.inf), "h.json", "finite numbers"),
    ],
)
def test_what_a_format_cannot_hold_is_an_error_that_leaves_the_file(tmp_path, H, name, message):
    (tmp_path / name).write_text("before")
    with pytest.raises(ValueError, match=f"cannot hold.*{message}"):
        hm.write(H, tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["before"]


def test_a_failed_write_leaves_nothing_behind(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "h.txt").write_text("before")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space left.*h\.txt"):
        hm.write([[1, 2]], tmp_path / "h.txt")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["before"]


def test_writing_keeps_links_and_permissions(tmp_path):
    (tmp_path / "real.gz").touch(0o640)
    (tmp_path / "link.gz").symlink_to("real.gz")
    hm.write([[np.int64(1), 2]], tmp_path / "link.gz")
    assert gzip.decompress((tmp_path / "real.gz").read_bytes()) == b"1,2\n"
    assert (tmp_path / "real.gz").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("name", NAMES)
def test_an_empty_hypergraph(tmp_path, name):
    hm.write([], tmp_path / name)
    assert contents(hm.read(tmp_path / name)) == contents(hm.Hypergraph([]))


def test_a_path_in_place_of_a_hypergraph_points_to_read():
    for path in ("h.txt", Path("h.txt")):
        with pytest.raises(TypeError, match=r"read\(path\)"):
            hm.hyper_louvain(path)
