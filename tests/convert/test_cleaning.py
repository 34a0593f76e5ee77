"""``missing="skip"`` and ``merge_spellings=True``."""

import io
import random
import unicodedata
import warnings
from collections import Counter

import pandas as pd
import polars as pl
import pytest

import nx_hypermod as hm

SALES = {
    "sale": [1, 1, None, 2, 2, 3, 3],
    "code": [10, 11, 11, None, 12, 10, 12],
    "name": ["mug", "cup", "cup", "postage", None, "mug", "tray"],
    "n": [1, 2, 3, 4, 5, None, 7],
}
SOURCES = {
    "pandas": lambda table, **options: hm.from_table(pd.DataFrame(table), **options),
    "polars": lambda table, **options: hm.from_table(pl.DataFrame(table), **options),
    "csv": lambda table, **options: hm.read(
        io.StringIO(pl.DataFrame(table).write_csv()), **options
    ),
    "json": lambda table, **options: hm.read(
        io.StringIO(pl.DataFrame(table).write_ndjson()), **options
    ),
    "parquet": lambda table, **options: hm.read(
        io.BytesIO(pd.DataFrame(table).to_parquet()), **options
    ),
}
every_source = pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)


@every_source
def test_rows_with_no_id(source):
    named = {"node": "code", "edge": "sale"}
    with pytest.raises(ValueError, match=r"column 'code'.*pass missing='skip'"):
        source(SALES, **named)
    with pytest.warns(hm.CleaningWarning, match="skipped 2 rows of 7 .* 'code' or 'sale'"):
        H = source(SALES, **named, missing="skip", node_attrs="name")
    assert repr(dict(H.edges)) == "{1: (10, 11), 2: (12,), 3: (10, 12)}"
    assert H.node_attrs[12] == {"name": "tray"}
    with pytest.warns(hm.CleaningWarning, match="skipped 3 rows"):
        H = source(SALES, **named, missing="skip", membership_weight="n")
    assert H.membership_weights == {1: {10: 1, 11: 2}, 2: {12: 5}, 3: {12: 7}}


def test_a_fault_after_skipped_rows_names_its_own_line():
    table = "node,edge,weight\n,p,1\na,p,1\nb,q,x\n"
    with pytest.raises(ValueError, match="line 4 has the weight 'x'"):
        hm.read(io.StringIO(table), missing="skip")


def test_na_is_an_id_but_no_weight():
    table = io.StringIO("node,edge,membership_weight\nNA,p,2\nb,p,NA\n")
    with pytest.warns(hm.CleaningWarning, match="1 row"):
        assert hm.read(table, missing="skip").membership_weights == {"p": {"NA": 2}}


def test_gaps_among_members():
    with pytest.warns(hm.CleaningWarning, match="empty cells of 1 line"):
        assert hm.read(io.StringIO("1,,2\n2,3\n"), missing="skip").edges[0] == (1, 2)
    with pytest.warns(hm.CleaningWarning, match="1 gap"):
        H = hm.from_table(pd.DataFrame({"who": [["a", None], ["b"]]}), "who", missing="skip")
    assert H.nodes == ("a", "b")


@every_source
def test_clean_data_is_left_alone_in_silence(source):
    table = {"node": ["a", "b"], "edge": [1, 1]}
    H = source(table, node="node", edge="edge", missing="skip", merge_spellings=True)
    assert dict(H.edges) == {1: ("a", "b")}


@every_source
def test_the_commonest_spelling_is_kept(source):
    words = ["Green Tea", "green tea", "green tea", "GREEN  TEA", "café", "cafe\u0301", "jam"]
    table = {"word": words, "paper": ["On A", "on a", "B", "C", "On A", "B", "C"]}
    named = {"node": "word", "edge": "paper"}
    with pytest.warns(hm.MisreadingWarning, match="pass merge_spellings=True") as caught:
        source(table, **named)
    assert "3 such pairs" in str(caught[0].message)
    with pytest.warns(
        hm.CleaningWarning,
        match="3 variant spellings into 2 nodes.*1 variant spelling into 1 hyper",
    ):
        H = source(table, **named, merge_spellings=True, repeats="merge")
    tea = "green tea"
    assert dict(H.edges) == {"On A": (tea, "café"), "B": (tea, "café"), "C": (tea, "jam")}


def test_merging_against_its_definition():
    def key(name):
        return " ".join(unicodedata.normalize("NFC", name).casefold().split())

    names = ["ab c", "Ab c", "AB   C", "abc", "Straße", "STRASSE", "é", "e\u0301", "e"]
    for seed in range(40):
        rng = random.Random(seed)
        rows = [(rng.choice(names), rng.randrange(6), rng.randint(1, 4)) for _ in range(25)]
        counts, expected = Counter(name for name, *_ in rows), {}
        for name, edge, weight in rows:
            best = max(
                (x for x in counts if key(x) == key(name)), key=lambda x: (counts[x], -len(x))
            )
            expected.setdefault(edge, Counter())[best] += weight
        with warnings.catch_warnings(action="ignore"):
            H = hm.from_table(pd.DataFrame(rows), 0, 1, membership_weight=2, merge_spellings=True)
        assert H.membership_weights == expected


def test_merging_keeps_attributes_and_adds_counts():
    matrix = ",p,q,age\nTea,90,0,\ntea,80,70,\nJam,0,60,\njam,1,0,7\n"
    with pytest.warns(hm.CleaningWarning):
        H = hm.read(io.StringIO(matrix), "matrix", node_attrs="age", merge_spellings=True)
    assert (H.nodes, H.node_attrs["Jam"]) == (("tea", "Jam"), {"age": 7})
    assert hm.to_incidence(H).toarray().tolist() == [[170, 70], [1, 60]]


@every_source
def test_bad_arguments(source):
    with pytest.raises(ValueError, match="missing must be 'raise' or 'skip'"):
        source(SALES, missing="drop")
    with pytest.raises(TypeError, match="merge_spellings must be True or False"):
        source(SALES, merge_spellings="no")
