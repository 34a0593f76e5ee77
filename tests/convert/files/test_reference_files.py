"""The files in the shared material's open folder, and the advice for every file there."""

import warnings

import pandas as pd
import pytest

import nx_hypermod as hm
from tests.samples import shared_path

from .samples import SAMPLES
from .test_advice import arguments_in


def outcome(path, **options):
    """The hypergraph or None, and all that was said but what a cleaning touched."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            H, said = hm.read(path, **options), []
        except ValueError as error:
            H, said = None, [str(error)]
    return H, said + [str(w.message) for w in caught if w.category is not hm.CleaningWarning]


def followed(name, **options):
    """After the first advice, if there is any."""
    path = shared_path("files/open") / name
    H, said = outcome(path, **options)
    advice = [arguments for message in said for arguments in arguments_in(message)]
    return outcome(path, **options | advice[0])[0] if advice else H


def groups(H):
    return sorted(sorted(row) for row in H.membership_weights.values())


def follow_all(path, options, steps):
    """Each piece of advice must give a hypergraph, and must not be given again."""
    for arguments in arguments_in(" ".join(outcome(path, **options)[1])):
        H, said = outcome(path, **options | arguments)
        assert H is not None, (path.name, arguments, said)
        assert arguments not in arguments_in(" ".join(said))
        steps.append(arguments)
        follow_all(path, options | arguments, steps)


def test_every_piece_of_advice_for_every_file():
    steps = []
    for path in sorted(shared_path("files").rglob("*.*")):
        if path.name != "README.md":
            follow_all(path, {}, steps)
    assert len(steps) > 25


def test_every_piece_of_advice_for_every_sample(tmp_path):
    steps = []
    for name, (text, *_) in SAMPLES.items():
        (tmp_path / name).write_text(text, "utf-8")
        follow_all(tmp_path / name, {}, steps)
    assert len(steps) >= sum(bool(options) for _, options, _ in SAMPLES.values())


@pytest.mark.parametrize(
    "name",
    [
        "nx_weighted.edgelist",
        "nx_bip.edgelist",
        "net.sif",
        "ticks_born.csv",
        "pivot_mean.csv",
        "pivot.xlsx",
        "merged.xlsx",
        "groups.jsonl",
        "nodelink.json",
        "net.cyjs",
        "two.gexf",
        "quoted.csv",
        "infomap_bip.net",
    ],
)
def test_the_web(name):
    assert groups(followed(name)) == groups(followed("dict.json"))
    assert sum(map(len, groups(followed(name)))) == 64


@pytest.mark.parametrize(
    ("name", "options", "edges"),
    [
        ("offset2.xlsx", {"node": 1, "edge": 2, "header": False}, [["a", "b"], ["b", "c"]]),
        ("hidden.xlsx", {}, [["a", "b"]]),
        ("wrap.xlsx", {}, [["a\nb", "c"], ["c", "d"]]),
        ("ri.parquet", {}, [["a", "b"], ["b", "c"]]),
        ("sales.csv", {}, [[10, 11], [10, 12], [11, 12]]),
        ("stoich.csv", {}, [["a", "b", "c"], ["c", "d"]]),
        ("rel.net", {}, [["a"]]),
        ("dir.graphml", {}, [["a", "b"]]),
        ("mixed.graphml", {}, [["a", "b", "c"], ["c", "d"]]),
        ("out.c", {}, [[1, 2], [1, 2]]),
        ("cy.gml", {}, [["a", "b"]]),
        ("uint.mtx", {}, [[1], [1, 2], [2]]),
    ],
)
def test_small_files(name, options, edges):
    assert groups(followed(name, **options)) == edges


def test_weights_and_names():
    assert followed("nx_weighted.edgelist").membership_weights["e2"]["p1"] == 3
    assert (followed("uvw.txt").edges[0], followed("uvw.txt").weights[0]) == ((0, 1), 4)
    assert (len(followed("ratings.dat")), len(followed("ratings.dat").edges)) == (12, 16)
    assert followed("ticks_born.csv").node_attrs["p1"] == {"born": 1963}
    assert list(followed("noname.graphml").weights.values()) == [5, 2, 1]
    assert list(followed("val.gml").weights.values()) == [1, 9, 5]
    assert followed("endpoint.graphml").membership_weights == {"h": {"a": 5, "b": 9}}
    assert followed("amp.gml").nodes == ("R&regional", "x?a=1&copy=2&times=3", "\x96")
    assert followed("nx.net").nodes[0] == 'Ann "A" Lee'
    assert followed("web_two_row.xlsx").edges["Dd dd"] == ("Gg gg", "Hh hh", "Hh hh")
    assert list(followed("matrix_two_heads.csv").edges)[:2] == ["Honey bee", "Bumble bee"]
    assert len(followed("keywords.csv", node="Keywords", split=";")) == 4
    for name in ("papers.ris", "papers.bib", "savedrecs.txt"):
        assert (len(followed(name)), len(followed(name).edges)) == (4, 2)


@pytest.mark.parametrize("name", ["ct.parquet", "ctint.parquet"])
def test_a_crosstab_is_what_pandas_reads_back(name):
    expected = hm.from_incidence(pd.read_parquet(shared_path("files/open") / name))
    assert followed(name).edges == expected.edges


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("err.xlsx", "cell C4 holds the error #DIV/0!"),
        ("errm.xlsx", "cell B3 holds the error #REF!"),
        ("formula.xlsx", "cell C2 holds a formula that was never computed"),
        ("matrix_na.csv", "line 2 has the entry 'n/a' in column 'Honey bee'"),
    ],
)
def test_a_bad_cell_is_named(name, cell):
    with pytest.raises(ValueError, match=cell):
        hm.read(shared_path("files/open") / name)
