"""Cleaning, names and export on the command line."""

from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from nx_hypermod.cli import main

from .conftest import EDGES

TABLE = "sales.csv --node code --edge sale"


@pytest.fixture(autouse=True)
def _sales(run):
    rows = [f"{e},{v},item {v},{2020 + e % 2}\n" for e, edge in enumerate(EDGES) for v in edge]
    Path("sales.csv").write_text("sale,code,title,year\n" + "".join(rows))


@pytest.mark.parametrize(
    ("names", "content"),
    [
        ("TITLE", ""),
        ("3", ""),
        ("n.csv", "kind,code,Product name\n" + "".join(f"x,{v},item {v}\n" for v in range(1, 8))),
        ("n.txt", "".join(f"{v} item {v}\n" for v in range(1, 8))),
        ("n.dat", "".join(f"{v}::item {v}::a|b\n" for v in range(1, 8))),
    ],
    ids=lambda value: value[:6],
)
def test_names_from_a_column_or_a_file(run, names, content):
    if content:
        Path(names).write_text(content)
    rows = run(f"{TABLE} -m louvain --names {names}").rows
    assert [row["name"] for row in rows] == [f"item {v}" for v in range(1, 8)]


def test_names_are_not_searched_by(run):
    said = run(f"{TABLE} --names title --attributes year").err
    assert "the hyperedges give 100% and year (category) gives nothing." in said


def test_a_file_of_names_is_not_overwritten(run):
    assert "it is an input" in run("h.txt --names halves.csv -o halves.csv").err
    assert "has no column of names" in run("h.txt --names halves.csv").err


def test_cleaning(run):
    Path("t.csv").write_text("sale,item\n1,Tea\n1,jam\n2,\n2,tea\n2,jam\n3,tea\n")
    assert "pass --missing skip" in run("t.csv --node item --edge sale").err
    result = run("t.csv --node item --edge sale --missing skip --merge-spellings -m louvain")
    assert [row["node"] for row in result.rows] == ["tea", "jam"]
    assert "skipped 1 row of 6" in result.err
    assert "merged 1 variant spelling into 1 node" in result.err
    assert "pass --missing skip" in run("t.csv --kpartite sale,item").err
    assert "5 rows" in run("t.csv --kpartite sale,item --missing skip").err


@pytest.mark.parametrize(
    "options",
    ["", "--levels --details", "-m bipartite", "-m louvain --overlap 0.1", "--consensus 3"],
)
def test_every_search_as_a_graph_and_a_workbook(run, options):
    line = f"{TABLE} --names title --edge-attrs year {options} -o"
    assert [run(f"{line} out.{x}").status for x in ("csv", "graphml", "xlsx")] == [0, 0, 0]
    table, G = pd.read_csv("out.csv"), nx.read_graphml("out.graphml")
    pd.testing.assert_frame_equal(pd.read_excel("out.xlsx")[list(table)], table, check_dtype=False)
    for row in table.drop_duplicates("node").head(7).to_dict("records"):
        own = {name: x for name, x in row.items() if name not in ("node", "type") and x == x}
        assert own.items() <= G.nodes[str(row["node"])].items()
    assert G.nodes["edge 1"]["year"] == 2021


def test_a_vertex_lists_overlapping_communities(run):
    assert run("h.txt -m louvain --overlap 0.1 -o out.graphml").status == 0
    assert len(nx.read_graphml("out.graphml").nodes["3"]["communities"].split()) == 2


def test_a_workbook_of_results_can_be_scored(run):
    assert run("h.txt -m louvain -o out.xlsx").status == 0
    assert run("h.txt --score out.xlsx -q").err == ""


def test_other_tasks(run):
    assert run("h.txt --score halves.csv -o out.gexf").status == 0
    assert nx.read_gexf("out.gexf").nodes["4"]["community"] == 1
    assert run(f"{TABLE} --time year -o out.xlsx").status == 0
    assert list(pd.read_excel("out.xlsx", sheet_name=None)) == ["nodes", "events"]
    assert run("h.txt --around 1 -o out.xlsx").status == 0
    assert 1 in pd.read_excel("out.xlsx")["node"].tolist()
    assert run("h.txt -o out.html").status == 0
    assert "<html" in Path("out.html").read_text("utf-8")


@pytest.mark.parametrize(
    "options",
    ["-o out.parquet", "-o OUT.GML.gz", "--compare -o out.gexf", "--report out.pdf"],
)
def test_a_format_that_is_not_written_is_refused_before_the_search(run, monkeypatch, options):
    monkeypatch.setattr(main, "run_task", None)
    result = run(f"h.txt {options}")
    assert (result.status, "end its name in" in result.err) == (1, True)


@pytest.mark.parametrize("options", ["-o out.txt", "-o out.gexf --output-format csv"])
def test_csv_under_another_name(run, options):
    assert run(f"h.txt {options}").status == 0
    assert Path(options.split()[1]).read_text().startswith("node,community\n")
