"""Matrices as people and programs lay them out, and what only workbooks and Parquet have."""

import io
import zipfile
from decimal import Decimal

import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter
from openpyxl.chart import BarChart

import nx_hypermod as hm

from .samples import EVENTS, NAMED, NAMES, PAIRS, ROWS, TOY, as_sets, lines, sets
from .test_advice import arguments_in, complaint
from .test_storage import workbook

LONG = pd.DataFrame(
    [
        (NAMES[v], EVENTS[e - 1], v, 100 + e, "AB"[v > 3], "XY"[e > 2], 1 + v * e % 4)
        for v, e in PAIRS
    ],
    columns=["who", "event", "person_id", "event_id", "town", "season", "n"],
)
LONG["year"] = 2000 + LONG["event_id"] // 2
COUNTS = LONG.pivot_table("n", "who", "event", "sum", fill_value=0)


def saved(frame, suffix):
    if suffix == "xlsx":
        frame.to_excel(content := io.BytesIO())
        return content.getvalue()
    return frame.to_csv() if suffix == "csv" else frame.to_parquet()


def joined(labels):
    return [" ".join(map(str, x)) if isinstance(x, tuple) else x for x in labels]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize("margins", [None, "All", "Gesamt"])
@pytest.mark.parametrize(
    ("rows", "columns", "summary"),
    [
        ("who", "event", "mean"),
        ("who", "event", "max"),
        ("who", ["season", "event"], "sum"),
        (["town", "who"], ["season", "event"], "sum"),
        ("who", ["year", "event_id"], "sum"),
    ],
)
@pytest.mark.filterwarnings("ignore:The DataFrame has column names of mixed type")
def test_pivot_tables(read, rows, columns, summary, margins, suffix):
    plain = LONG.pivot_table("n", rows, columns, summary)
    table = LONG.pivot_table(
        "n", rows, columns, summary, margins=bool(margins), margins_name=margins or ""
    )
    H = read(saved(table, suffix))
    assert (list(H.nodes), list(H.edges)) == (joined(plain.index), joined(plain.columns))
    assert (hm.to_incidence(H).toarray() == plain.fillna(0).to_numpy()).all()


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_a_pivot_whose_names_are_numbers(read, suffix):
    table = LONG.pivot_table(["n"], "person_id", "event_id", "sum")
    H = read(saved(table, suffix))
    assert (H.nodes, list(H.edges)) == (tuple(NAMES), [101, 102, 103, 104, 105])


def test_a_pivot_by_polars(read):
    content = io.BytesIO()
    pl.from_pandas(LONG).pivot("event", index="person_id", values="n").write_parquet(content)
    H = read(content.getvalue())
    assert (H.nodes, list(H.edges)) == (tuple(NAMES), EVENTS)


def test_a_pivot_of_decimals_whose_columns_are_one_name_numbered(read):
    """As DuckDB writes sums."""
    columns = {
        f"e{e}": [Decimal(x) if x else None for x in own]
        for e, own in enumerate(zip(*ROWS, strict=True))
    }
    content = io.BytesIO()
    pq.write_table(pa.table({"who": list(NAMES), **columns}), content)
    assert sets(read(content.getvalue())) == as_sets(TOY)


def test_an_index_that_pandas_stores_as_a_range(read):
    table = pd.DataFrame({"node": [["a", "b"], ["b"]]}, pd.RangeIndex(7, 9, name="edge"))
    assert dict(read(table.to_parquet()).edges) == {7: ("a", "b"), 8: ("b",)}


GENERA, SPECIES = ["Aa", "Aa", "Bb", "Cc", "Cc"], ["x1", "sp.", "sp.", "y", "z"]
BODY = [[f"G{(v - 1) // 2}", name, *ROWS[v - 1]] for v, name in NAMES.items()]
WEBS = {
    "two heads": [[None, None, *GENERA], ["genus", "species", *SPECIES], *BODY],
    "numbered": [
        [None, None, "genus", *GENERA],
        [None, None, "species", *SPECIES],
        ["genus", "species", "no.", *range(1, 6)],
        *([*row[:2], i, *row[2:]] for i, row in enumerate(BODY, 1)),
    ],
    "each genus once, under a band": [
        ["A title"],
        [None, None, None, "Plants"],
        [None, None, "Aa", None, "Bb", "Cc"],
        [None, None, *SPECIES],
        *([row[0] if i % 2 == 0 else None, *row[1:]] for i, row in enumerate(BODY)),
    ],
    "captions, and a total with no name": [
        [None, None, "genus", *GENERA],
        [None, None, "species", *SPECIES],
        *([*row[:2], None, *row[2:]] for row in BODY),
        [None, None, None, 3, 2, 3, 3, 2],
    ],
    "a band twice, and a subtitle": [
        *[["Details", None, "Values"]] * 2,
        ["Summer"],
        [None, None, *GENERA],
        [None, None, *SPECIES],
        *BODY,
    ],
    "a footnote": [[None, None, *GENERA], [None, None, *SPECIES], *BODY, [], ["From our notes"]],
}


@pytest.mark.parametrize("rows", WEBS.values(), ids=WEBS)
def test_names_of_several_parts_are_joined(read, rows):
    H = read(workbook(web=rows))
    assert list(H.nodes) == [" ".join(row[:2]) for row in BODY]
    assert list(H.edges) == joined(zip(GENERA, SPECIES, strict=True))
    assert hm.to_incidence(H).toarray().tolist() == ROWS


def test_subtotals_and_several_summaries(read):
    first, second = COUNTS[:3], COUNTS[3:]
    rows = {"A Total": first.sum(), **dict(second.iterrows()), "B Total": second.sum()}
    rows |= {"Total": COUNTS.sum(), "Mean": COUNTS.mean()}
    table = pd.concat([first, pd.DataFrame(rows).T])
    for own in (table, table[:-1].assign(Total=table.sum(axis=1))):
        H = read(own.to_csv())
        assert (list(H), hm.to_incidence(H).sum()) == (list(COUNTS.index), COUNTS.sum().sum())
    content = COUNTS.assign(Total=COUNTS.sum(axis=1), **{"%": 10}).to_csv()
    assert arguments_in(complaint(lambda: read(content))) == [{"node_attrs": ["%"]}]


@pytest.mark.parametrize("rows", [["town", "who"], ["person_id", "who"]])
@pytest.mark.parametrize("margins", [False, True])
def test_two_columns_of_names_under_one_header_are_told(read, rows, margins):
    table = LONG.assign(person_id=LONG["person_id"] // 4)
    content = table.pivot_table("n", rows, "event_id", "sum", 0, margins).to_csv()
    assert arguments_in(complaint(lambda: read(content)))[0] == {"format": "matrix"}
    assert hm.to_incidence(read(content, format="matrix")).shape == (6, 5)


def test_what_only_resembles_a_total_or_a_second_header_is_kept(read):
    with pytest.warns(hm.MisreadingWarning, match="the row 'All' is read as data"):
        assert "All" in read(COUNTS.rename(index={"Zoë": "All"}).to_csv())
    square = pd.DataFrame([[1, 0, 1], [0, 1, 1], [1, 1, 1]], list("abc"), list("abc"))
    assert hm.to_incidence(read(square.to_csv())).sum() == 7
    with pytest.warns(hm.MisreadingWarning, match="2 columns are named"):
        assert len(read(",A,A,B,B\nAnn,1,0,0,1\nBob,1,1,0,0\nCy,0,0,1,1\n")) == 3


@pytest.mark.parametrize(
    "column", [[31, 45, None, 28, 64, 50], [-3.5, 2.5, 4, 7, 9, -1], ["ill", *[None] * 4, "late"]]
)
def test_a_column_of_another_kind_becomes_an_attribute(read, column):
    content = pd.DataFrame(ROWS, list(NAMES.values()), EVENTS).assign(more=column).to_csv()
    assert arguments_in(complaint(lambda: read(content))) == [{"node_attrs": ["more"]}]
    H = read(content, node_attrs="more")
    assert sets(H) == as_sets(NAMED)
    assert [H.node_attrs[node].get("more") for node in H] == column


def test_a_row_of_another_kind_becomes_an_attribute(read):
    content = lines([["", *EVENTS], ["year", *range(2001, 2006)]], ",")
    content += lines(([name, *row] for name, row in zip(NAMES.values(), ROWS, strict=True)), ",")
    assert arguments_in(complaint(lambda: read(content))) == [{"edge_attrs": ["year"]}]
    H = read(content, edge_attrs="year")
    assert (sets(H), H.edge_attrs["gala"]) == (as_sets(NAMED), {"year": 2002})


def test_merged_cells(read):
    content = saved(LONG.set_index(["event", "who"])[["n"]], "xlsx")
    assert sets(read(content, node="who", edge="event")) == as_sets(NAMED)


def edited(content, edit):
    book = openpyxl.load_workbook(io.BytesIO(content))
    edit(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_hidden_sheets_and_charts_are_passed_over(read):
    def hide(book):
        book["old"].sheet_state = "hidden"
        book.create_chartsheet("chart", 0).add_chart(BarChart())

    content = edited(workbook(old=[[1, 2]], new=NAMED), hide)
    assert list(read(content).edges.values()) == NAMED
    assert read(content, sheet="old").nodes == (1, 2)


def test_positions_count_from_column_a(read):
    content = workbook(a=[[None, None, NAMES[v], e] for v, e in PAIRS])
    assert arguments_in(complaint(lambda: read(content)))[0] == {
        "node": 2,
        "edge": 3,
        "header": False,
    }
    assert sets(read(content, node=2, edge=3)) == as_sets(NAMED)
    with pytest.raises(ValueError, match="empty before column C"):
        read(content, node=1, edge=3)


@pytest.mark.parametrize(("cell", "fault"), [("#N/A", "the error #N/A"), ("=A1", "a formula")])
def test_a_broken_cell_matters_only_where_it_is_read(read, cell, fault):
    content = workbook(
        a=[["who", "what", "more"], ["a", "p", 1], ["b", "p", cell], ["b", "q", cell]]
    )
    for options in ({"node": "more"}, {"weight": "more"}, {"membership_weight": "more"}):
        with pytest.raises(ValueError, match=f"cell C3 holds {fault}"):
            read(content, **{"node": "who", "edge": "what"} | options)
    H = read(content, node="who", edge="what", node_attrs="more")
    assert (H.node_attrs["a"], H.node_attrs["b"]) == ({"more": 1}, {})
    with pytest.warns(hm.CleaningWarning, match="2 rows"):
        assert read(content, node="more", edge="what", missing="skip").nodes == (1,)
    with pytest.raises(ValueError, match=f"cell B2 holds {fault}"):
        read(workbook(a=[[1, 2], [2, cell]]))


def test_a_formula_counts_once_it_has_a_value(read):
    def written(value):
        with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["node", "edge", "weight"])
            sheet.write_row(1, 0, ["a", "p"])
            sheet.write_formula(1, 2, "=1+1", None, value)
        return content.getvalue()

    assert read(written(2)).weights["p"] == 2
    with pytest.raises(ValueError, match="cell C2 holds a formula that was never computed"):
        read(written(0))


def open_document(rows):
    spaces = "office", "table", "text", "calcext"
    declared = " ".join(
        f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in spaces
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {declared}><office:body><office:spreadsheet><table:table "
            f'table:name="a">{body}</table:table></office:spreadsheet></office:body>'
            "</office:document-content>",
        )
    return content.getvalue()


def test_merged_cells_and_errors_in_open_document(read):
    def cell(text, more=""):
        opening = f'<table:table-cell office:value-type="string" {more}>'
        return f"{opening}<text:p>{text}</text:p></table:table-cell>"

    rows = [
        [cell("edge"), cell("node")],
        [cell("p", 'table:number-rows-spanned="2"'), cell("a")],
        ["<table:covered-table-cell/>", cell("b")],
    ]
    assert dict(read(open_document(rows)).edges) == {"p": ("a", "b")}
    overstated = cell("p", 'table:number-rows-spanned="9" table:number-columns-spanned="0"')
    more = [rows[0], [overstated, cell("a")], rows[2], [cell("q"), cell("c")]]
    assert dict(read(open_document(more)).edges) == {"p": ("a", "b"), "q": ("c",)}
    rows[2][1] = cell("#REF!", 'office:string-value="" calcext:value-type="error"')
    with pytest.raises(ValueError, match="cell B3 holds the error #REF!"):
        read(open_document(rows))
