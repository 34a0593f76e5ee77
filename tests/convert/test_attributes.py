"""The forms and kinds of attribute, and columns that are kept as attributes."""

import copy
import datetime
import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import nx_hypermod as hm
from nx_hypermod.convert.attributes.arguments import node_attributes
from nx_hypermod.convert.attributes.words import words_of
from nx_hypermod.convert.dispatch import as_incidence

NODES = list("abcdef")
H = hm.Hypergraph([NODES])
TEAMS = ["x", "x", "y", None, "y", "x"]
TABLE = {"who": NODES[::-1], "team": TEAMS[::-1]}


def read(given, G=H, kinds=None, key=None, nodes=None):
    incidence = as_incidence(G, nodes, "weight", keep_attributes=True)
    return node_attributes(incidence, given, kinds, key, nodes)


def tokens(attribute):
    rows = attribute.column.rows.tolil().rows
    return [{attribute.values[token] for token in row} for row in rows]


def kind_of(cells, **options):
    G = hm.Hypergraph([range(len(cells))])
    return read(dict(enumerate(cells)), G, **options)[0].kind


@pytest.mark.parametrize(
    "given",
    [
        pd.DataFrame(TABLE),
        pd.DataFrame(TABLE)[["team", "who"]],
        pd.DataFrame(TABLE).set_index("who"),
        pd.DataFrame(TABLE).set_index("who").astype("category"),
        pd.DataFrame(TABLE).set_index("who")["team"],
        pd.DataFrame(TABLE).set_index("who").to_dict(),
        pd.DataFrame(TABLE).set_index("who").to_dict("index"),
        pd.concat([pd.DataFrame(TABLE), pd.DataFrame({"who": ["z", "a"], "team": ["y", "x"]})]),
        pd.DataFrame(TABLE).dropna(),
        pl.DataFrame(TABLE),
        pl.LazyFrame(TABLE),
        pa.table(TABLE),
        dict(zip(NODES, TEAMS, strict=True)),
        np.array(TEAMS),
        np.array(TEAMS)[:, None],
        pl.Series(TEAMS),
        pd.DataFrame(TABLE).to_dict("records"),
        pd.DataFrame(TABLE).set_index(["team", "who"]),
        [(v, {"team": team}) for v, team in zip(*TABLE.values(), strict=True)],
    ],
)
def test_every_form_gives_each_node_its_own_value(given):
    before = repr(copy.deepcopy(given)) if not isinstance(given, pl.LazyFrame) else None
    (team,) = read(given)
    assert (team.kind, tokens(team)) == ("category", [{x} - {None} for x in TEAMS])
    assert before in (None, repr(given))


def test_the_nodes_own_attributes_go_by_name_in_any_case():
    G = nx.path_graph(NODES)
    G.add_edge("a", "c")
    nx.set_node_attributes(G, {v: x for v, x in zip(NODES, TEAMS, strict=True) if x}, "Team")
    for graph in (G, hm.from_networkx(G), igraph.Graph.from_networkx(G)):
        for names in ("team", ["Team"]):
            assert tokens(read(names, graph)[0]) == [{x} - {None} for x in TEAMS]


@pytest.mark.parametrize(
    "form", [np.array, sparse.csr_array, sparse.coo_matrix, sparse.lil_array, pd.DataFrame]
)
def test_a_wide_and_sparse_matrix_is_tags(form):
    matrix = np.zeros((6, 70))
    matrix[[0, 1, 1, 2, 3], [7, 7, 9, 9, 20]] = [0.5, 2, 1, 1, 3]
    given = form(matrix)
    (tags,) = read(given, hm.Hypergraph([range(6)]))
    assert (tags.kind, tokens(tags)) == ("tags", [{7}, {7, 9}, {9}, set(), set(), set()])
    assert (sparse.csr_array(given).toarray() == matrix).all()


@pytest.mark.parametrize("form", [pd.DataFrame, pd.DataFrame.sparse.from_spmatrix, pl.DataFrame])
def test_the_many_numbers_of_a_frame_are_one_matrix_beside_its_other_columns(form):
    matrix, names = np.zeros((4, 70)), [f"w{x}" for x in range(70)]
    matrix[[0, 1, 1, 2, 3], [7, 7, 9, 9, 20]] = 2
    numbers = form(sparse.csr_array(matrix) if form.__name__ == "from_spmatrix" else matrix)
    numbers.columns = names
    more = {"team": list("xxyy"), "id": [4, 3, 1, 0]}
    given = (
        numbers.with_columns(pl.DataFrame(more)) if form is pl.DataFrame else numbers.assign(**more)
    )
    team, tags = read(given, [range(5)], key="id")
    assert tokens(team) == [{"y"}, {"y"}, set(), {"x"}, {"x"}]
    assert tokens(tags) == [set(), {"w9"}, set(), {"w7", "w9"}, {"w7"}]


@pytest.mark.parametrize("given", [5, nx.path_graph(NODES)])
def test_what_is_no_form_of_attributes(given):
    with pytest.raises(TypeError, match="attributes must be a data frame, a mapping by node"):
        read(given)


def test_a_matrix_is_its_columns_if_narrow_and_else_an_embedding():
    matrix = np.random.default_rng(0).random((6, 11))
    assert [own.kind for own in read(matrix[:, :3])] == ["number"] * 3
    assert [own.kind for own in read(sparse.csr_array(matrix))] == ["embedding"]
    assert [own.kind for own in read(matrix, kinds="number")] == ["number"] * 11
    assert [own.kind for own in read(matrix[:, :3], kinds="embedding")] == ["embedding"]


def test_the_rows_of_a_matrix_follow_a_list_of_nodes():
    B = hm.to_networkx(H)
    assert read(np.arange(6.0)[:, None], B)[0].values.tolist() == [0, 1, 2, 3, 4, 5]
    for form in (list, np.array, pd.Series, pl.Series):
        (own,) = read(np.arange(6.0)[:, None], B, nodes=form(list("bcdefa")))
        assert own.values.tolist() == [5, 0, 1, 2, 3, 4]


def test_numbered_nodes_out_of_order_get_a_warning_whose_advice_works():
    edges, matrix = [[2, 0], [1, 2]], np.arange(3.0)[:, None]
    with pytest.warns(hm.MisreadingWarning, match=r"begins 2, 0, 1.*nodes=range\(0, 3\)"):
        assert read(matrix, edges)[0].values.tolist() == [0, 1, 2]
    assert read(matrix, hm.Hypergraph(edges), nodes=range(3))[0].values.tolist() == [2, 0, 1]


def test_a_column_of_nodes_outranks_row_numbers():
    G, frame = [[0, 1, 2]], pd.DataFrame({"id": [2, 0, 1], "age": [30.0, 10.0, 20.0]})
    assert read(frame, G)[0].values.tolist() == [10, 20, 30]
    with pytest.warns(hm.MisreadingWarning, match="column 'id', but their index holds nodes too"):
        assert read(frame[["age", "id"]], G)[0].values.tolist() == [10, 20, 30]
    assert read(frame[["age", "id"]], G, key="ID")[0].values.tolist() == [10, 20, 30]
    from_one = frame.assign(id=frame.id + 1)[["age", "id"]]
    assert read(from_one, [[1, 2, 3]])[0].values.tolist() == [10, 20, 30]
    saved = pd.read_csv(io.StringIO(from_one.to_csv()))
    assert [own.values.tolist() for own in read(saved, [[1, 2, 3]])] == [[10, 20, 30]]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({}, "index, which names only 3 nodes of 4"),
        ({"rank": [5, 2, 4, 3]}, "column 'rank', but their index holds nodes too"),
        ({"node": [1, 2, 3, "4 "]}, "in 1 row .* such as '4 ' for 4"),
        ({"node": [1, 7, 8, 9]}, "names only 1 node of 4"),
    ],
)
def test_a_key_that_is_not_quite_the_nodes_gets_a_warning(columns, message):
    with pytest.warns(hm.MisreadingWarning, match=message):
        read(pd.DataFrame({"age": [1.5, 2.5, 3.5, 4.5], **columns}), [[1, 2, 3, 4]])


@pytest.mark.parametrize("key", [None, "id"])
def test_ids_of_another_type_are_not_passed_over_for_row_numbers(key):
    with pytest.raises(ValueError, match="'id', which has '2' where the node is 2; give the two"):
        read(pd.DataFrame({"age": [1.5, 2.5, 3.5], "id": list("201")}), [[0, 1, 2]], key=key)


def test_a_tuple_with_numbers_in_it_is_several_attributes():
    given = {v: (team, place / 2) for place, (v, team) in enumerate(zip(NODES, TEAMS, strict=True))}
    assert [own.kind for own in read(given)] == ["category", "number"]


DAY = datetime.date(2020, 1, 1)


@pytest.mark.parametrize(
    ("kind", "cells"),
    [
        ("category", ["New York", "Oslo", "New York", "Oslo", None]),
        ("category", [True, False, True, True]),
        ("category", [3, 1, 3, 1, 3.0, np.nan]),
        ("category", ["007", "008", "007", "009"]),
        ("category", ["Lee, K.", "Ng, W.", "Lee, K.", "Ng, W."]),
        ("number", [1.5, 2, 7, None]),
        ("number", ["1.5", "2", "NA", "#DIV/0!", "-7e3", "\uff11\uff12"]),
        ("number", [31_000, 45_500, 52_250, 38_900, 70_000]),
        ("number", [DAY + datetime.timedelta(x) for x in (0, 4, 9)]),
        ("number", [*pd.to_datetime(["2020-01-01", "2021-05-05", None], utc=True)]),
        ("number", [datetime.timedelta(x) for x in (0, 4, 9)]),
        ("number", [22, 41, 60, 24, 43, 62, 25, 44, 63, 27, 46, 58, 21, 39, 65]),
        ("number", ["2023-07-08", "2024-01-01 10:30:00", "2021-01-01T00:00Z"]),
        ("number", list(pd.period_range("2020-01", periods=4, freq="M"))),
        ("number", ["$1,200.50", "$3", "$12.84"]),
        ("number", ["12,84 %", "3 %", "1,5 %"]),
        ("embedding", ["50.12, 0.56", "(51.5, -3.25)"]),
        ("text", [f"on the soil of plot {x // 3}" for x in range(90)]),
        ("embedding", ["[0.1, 2]", "[ 3.  -4e-2]"]),
        ("id", [x for x in range(90) if x % 7]),
        ("id", list(range(1000, 1400, 7))),
        ("id", [f"user-{x}" for x in range(9)]),
        ("text", ["red mug", "blue mug", "red pan", ""]),
        ("text", ["東京の天気", "東京の地図", "大阪の天気"]),
        ("text", [f"on the {x} of a tree in June, and what came of it" for x in "abcdef"]),
        ("tags", ["a; b", "b", "c; a; b", "c"]),
        ("tags", ["['a', 'b']", "['b']", "['b', 'c', 'a']", "[]"]),
        ("tags", [["a", "b"], {"b"}, (), None, np.array(["a"])]),
        ("tags", [[1, 2], [2, 3], [1, 3]]),
        ("embedding", [[0.5, 2], [2, 3], None, np.ones(2)]),
        ("embedding", [[0, 0, 1], [1, 0, 0], [0, 0, 1]]),
    ],
)
def test_the_kind_follows_the_stated_rule(kind, cells):
    assert kind_of(cells) == kind


@pytest.mark.parametrize("kind", ["category", "number", "text", "tags", "embedding", "id"])
def test_a_kind_can_be_overridden(kind):
    assert kind_of([1, 2, 3, 1, 2, 3], kinds=kind) == kind
    assert kind_of([1, 2, 3, 1, 2, 3], kinds={"attributes": kind}) == kind


@pytest.mark.parametrize("date", ["{}/12/2024", "{}.1.24", "{} Dec 2024", "December {}, 2024"])
def test_dates_in_another_spelling_get_a_warning(date):
    with pytest.warns(hm.MisreadingWarning, match="not taken as dates.* as 2024-12-31"):
        kind_of([date.format(day) for day in range(1, 9)])


def test_a_stray_word_among_numbers_is_named():
    with pytest.warns(hm.MisreadingWarning, match="not taken as numbers, since it holds 'unknown'"):
        kind_of([*(x / 2 for x in range(30)), "unknown"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("T-Light, (50's) mug_2", ["t", "light", "50", "s", "mug", "2"]),
        ("Cafe\u0301 «ÉCLAIR»", ["café", "éclair"]),
        ("हिन्दी भाषा।", ["हिन्दी", "भाषा"]),
        ("USB東京の、本", ["usb", "東京", "京の", "本"]),
    ],
)
def test_words_in_any_script(text, words):
    assert words_of(text) == words


@pytest.mark.parametrize("drop_first", [False, True])
def test_dummies_are_one_category_again(drop_first):
    frame = pd.DataFrame({"team": list("xxyyzz"), "site": list("pqrpqr")}, index=NODES)
    team, site = read(pd.get_dummies(frame, drop_first=drop_first))
    assert (team.name, site.name) == ("team", "site")
    assert tokens(team) == [{"none" if drop_first and x == "x" else x} for x in "xxyyzz"]


def test_an_embedding_of_zeros_is_a_gap():
    matrix = np.random.default_rng(0).normal(size=(6, 12)) * np.c_[[1, 0, 1, 1, np.nan, 1]]
    assert read(matrix)[0].column.has_value.tolist() == [1, 0, 1, 1, 0, 1]


def test_two_numbers_that_say_the_same_count_as_one():
    a, b = np.random.default_rng(0).normal(size=(2, 500))
    weights = [own.weight for own in read(np.c_[a, 32 + 1.8 * a, b], [range(500)])]
    assert weights == pytest.approx([0.5, 0.5, 1], abs=0.02)


def with_infinity(form):
    matrix = np.zeros((6, 20))
    matrix[2, 13] = -np.inf
    return form(matrix)


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        (np.ones((5, 30)), {}, "has 5 rows for 6 nodes"),
        (sparse.csr_array((7, 30)), {}, "has 7 rows for 6 nodes"),
        (np.ones((6, 2, 2)), {}, r"not the shape \(6, 2, 2\)"),
        (pd.DataFrame({"team": TEAMS}), {}, "match no node by their index or by a column"),
        (pl.DataFrame({"team": TEAMS}), {}, "match no node .* a column that holds the nodes"),
        (pd.DataFrame(TABLE), {"key": "team"}, "match no node .* 'team' begins with 'x'"),
        (pd.DataFrame(TABLE), {"key": "code"}, "no column is named 'code'"),
        (pd.DataFrame({"who": NODES}), {}, "holds no attribute"),
        (pd.DataFrame([["a", 1, 2]], columns=["who", "x", "x"]), {}, "2 columns are named 'x'"),
        ({1: "x"}, {}, "the first key is 1, and the first node is 'a'"),
        ({"a": 1.5, "b": np.inf}, {}, "node 'b' has inf as 'attributes', which is infinite"),
        ({"a": "1.5", "b": "inf"}, {}, "node 'b' has inf as 'attributes', which is infinite"),
        ({"a": [1.5, 2], "b": [1, np.inf]}, {}, "node 'b' has an infinite value in column 1"),
        (with_infinity(np.array), {}, "node 'c' has an infinite value in column 13"),
        (with_infinity(sparse.csc_array), {}, "node 'c' has an infinite value in column 13"),
        ({"a": [1.5, 2], "b": [1.5]}, {}, "node 'b' .* not a list of 2 numbers"),
        ({"a": 1, "b": "old"}, {"kinds": "number"}, "node 'b' has 'old' .* not a number"),
        ({"a": 1}, {"kinds": "words"}, "one of 'category', .* not 'words'"),
        (pd.DataFrame(TABLE), {"kinds": {"taem": "text"}}, "no column is named 'taem'"),
        ("team", {}, "no node has the attribute 'team'.* node_attrs="),
        (list("xxyyxx"), {}, r"pass dict\(zip\(nodes, values\)\)"),
        (sparse.csr_array((6, 99)), {"kinds": "number"}, "wide sparse matrix is 'tags' or"),
        ({"a": 1}, {"key": "who"}, "must be a data frame"),
        (None, {"kinds": "text"}, "needs attributes="),
    ],
)
def test_bad_attributes_name_the_cause(given, options, message):
    with pytest.raises(ValueError, match=message):
        read(given, **options)


SALES = """Sale,Item,Name,Price,Year,Zip
1,7,tea,1.5,2020,01234
1,8,"jam, ""red""
and sweet",NA,2020,99999
2,7,damp,1.5,2021,01234
3,7,tea,,2022,01234
3,9,,2,2023,
"""


def from_file(_, **options):
    return hm.read(io.StringIO(SALES), node="item", edge="sale", **options)


def sales_frame():
    return pd.read_csv(io.StringIO(SALES), dtype={"Zip": str})


def from_parquet(folder, **options):
    sales_frame().to_parquet(folder / "sales.parquet")
    return hm.read(folder / "sales.parquet", node="item", edge="sale", **options)


@pytest.mark.parametrize(
    "load",
    [
        from_file,
        from_parquet,
        lambda _, **options: hm.from_table(sales_frame(), "item", "sale", **options),
        lambda _, **options: hm.from_table(
            pl.from_pandas(sales_frame()), "item", "sale", **options
        ),
    ],
)
def test_rows_that_disagree_give_the_commonest_value_and_one_warning(load, tmp_path):
    with pytest.warns(hm.DisagreementWarning) as caught:
        S = load(tmp_path, node_attrs=["name", "Price", "Zip", "Item"], edge_attrs="Year")
    (warning,) = caught
    assert "'name' of 1 node, such as 7, which has 'tea' and 'damp'" in str(warning.message)
    assert "'Year' of 1 hyperedge" in str(warning.message)
    assert dict(S.node_attrs) == {
        7: {"name": "tea", "Price": 1.5, "Zip": "01234", "Item": 7},
        8: {"name": 'jam, "red"\nand sweet', "Zip": "99999", "Item": 8},
        9: {"Price": 2, "Item": 9},
    }
    assert [S.edge_attrs[sale]["Year"] for sale in (1, 2, 3)] == [2020, 2021, 2022]
    with pytest.raises(ValueError, match="no column is named 'colour'"):
        load(tmp_path, node_attrs="colour")


def test_each_node_of_a_row_gets_its_attributes():
    papers = io.StringIO("Authors;Field;Pages\nNg|Wu;soil;1,5\nWu|Li;soil;2\nKim;rock;3\n")
    S = hm.read(papers, node=0, split="|", header=True, node_attrs=1, edge_attrs=[2])
    assert [S.node_attrs[v]["Field"] for v in S] == ["soil", "soil", "soil", "rock"]
    assert [S.edge_attrs[e]["Pages"] for e in S.edges] == [1.5, 2, 3]


def test_lists_and_arrays_can_be_kept():
    cells = [np.array([1.0, 2.0]), np.array([1.0, 2.0]), np.array([3.0, 4.0])]
    frame = pd.DataFrame({"v": [1, 1, 2], "e": [0, 1, 1], "at": cells, "tags": [["a"], ["a"], []]})
    S = hm.from_table(frame, "v", "e", node_attrs=["at", "tags"])
    assert (S.node_attrs[1]["tags"], list(S.node_attrs[2])) == (["a"], ["at"])


def test_a_format_with_no_such_attribute_says_so():
    with pytest.raises(ValueError, match="list of hyperedges, in which no node has the attribute"):
        hm.read(io.StringIO("1,2,3\n3,4\n"), node_attrs="name")


def papers_by(*rows):
    return pd.DataFrame(rows, columns=["ids", "names"])


@pytest.mark.parametrize("is_file", [False, True])
def test_names_listed_beside_ids_go_each_to_its_own(is_file):
    rows = [("1; 2", "Ng; Wu"), ("2; 3; 1", "Wu; Ng; Ng"), (None, "[none]"), ("3; 4", None)]
    rows += [("4; 1", "Li; Ng"), ("2; 4", "Wu; Li"), ("1; 2; 3", "Ng; Wu; Ng")]
    table, options = papers_by(*rows), {"node": "ids", "split": ";", "node_attrs": "names"}
    read, source = (
        (hm.read, io.StringIO(table.to_csv(index=False))) if is_file else (hm.from_table, table)
    )
    H = read(source, **options)
    assert [H.node_attrs[v]["names"] for v in H] == ["Ng", "Wu", "Ng", "Li"]


def test_a_list_of_another_length_names_nobody():
    rows = [("1; 2", "Ng; Wu"), ("2; 1", "Wu; Ng")] * 9 + [("1; 2; 3", "Ng; et al.")]
    H = hm.from_table(papers_by(*rows), "ids", split=";", node_attrs="names")
    assert [H.node_attrs[v].get("names") for v in H] == ["Ng", "Wu", None]


@pytest.mark.parametrize("seed", range(5))
def test_keywords_that_are_as_many_as_the_authors_stay_whole(seed):
    rng = np.random.default_rng(seed)
    rows = [
        ["; ".join(rng.choice(list(own), 3, replace=False)) for own in ("123456789", "abcd")]
        for _ in range(40)
    ]
    with pytest.warns(hm.DisagreementWarning):
        H = hm.from_table(papers_by(*rows), "ids", split=";", node_attrs="names")
    assert {H.node_attrs[v]["names"].count(";") for v in H} == {2}


def test_a_long_value_is_shortened_inside_its_quotes():
    with pytest.warns(hm.DisagreementWarning, match=r"has 'x{55}\.\.\.' and 'y'"):
        hm.from_table(papers_by(("1", "x" * 99), ("1", "y")), "ids", split=";", node_attrs="names")
