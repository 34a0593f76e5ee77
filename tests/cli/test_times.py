"""``--time``."""

import io
import json
from pathlib import Path

import pytest

import nx_hypermod as hm

SEASONS = Path(__file__).parents[2] / "examples/seasons.csv"
COLUMNS = "--node item --edge order --time date"
BY_QUARTER = f"{SEASONS} {COLUMNS} --period quarter"


def test_the_rows_and_events_are_those_of_the_function(run):
    sales = hm.read(SEASONS, node="item", edge="order", edge_attrs="date")
    timeline = hm.temporal_communities(sales, "date", period="quarter", seed=0)
    timeline.write("expected.csv")
    done = run(f"{BY_QUARTER} --events events.json --jobs 2")
    assert done.out == Path("expected.csv").read_text()
    assert json.loads(Path("events.json").read_text()) == timeline.events


def test_standard_input_and_other_formats_give_the_same(run, monkeypatch):
    expected = run(BY_QUARTER).out
    hm.write(hm.read(SEASONS, node="item", edge="order", edge_attrs="date"), "sales.json")
    assert run("sales.json --time date --period quarter").out == expected
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SEASONS.read_bytes())))
    assert run(f"- {COLUMNS} --period quarter").out == expected


def test_an_id_that_recurs_is_a_hyperedge_in_each_period(run):
    rows = ["a,x,2020", "b,x,2021", "c,x,2030", "d,x,2030", "a,y,2030"]
    Path("seats.csv").write_text("\n".join(["node,edge,year", *rows]))
    done = run("seats.csv --time year --period 10")
    assert "3 hyperedges" in done.err
    found = [(row["time"], row["node"]) for row in done.rows]
    assert found == [("2020", "a"), ("2020", "b"), ("2030", "a"), ("2030", "c"), ("2030", "d")]


def test_a_truth_may_have_times_or_hold_for_all(run):
    rows = run(BY_QUARTER).rows
    run(f"{BY_QUARTER} -o found.csv")
    said = run(f"{BY_QUARTER} --truth found.csv").err
    assert "(ARI) is 1.000, and the adjusted mutual information (AMI) is 1.000" in said
    summer = [f"{row['node']},{row['community']}" for row in rows if row["time"] == "2024-Q3"]
    Path("summer.csv").write_text("\n".join(["node,community", *summer]))
    assert "(ARI) is 0.7" in run(f"{BY_QUARTER} --truth summer.csv").err


def test_an_unclear_date_names_the_flag_that_settles_it(run):
    Path("t.csv").write_text("node,edge,day\na,x,01/02/2024\nb,x,01/02/2024\n")
    done = run("t.csv --time day --period month")
    assert (done.status, "--dayfirst" in done.err, "--no-dayfirst" in done.err) == (1, True, True)
    for flag, month in (("--dayfirst", "2024-02"), ("--no-dayfirst", "2024-01")):
        assert {row["time"] for row in run(f"t.csv --time day --period month {flag}").rows} == {
            month
        }


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("t.csv --time day", 1, "hyperedge 'y' has no time"),
        ("t.csv --time when", 1, "'when'"),
        ("h.txt --time day", 1, "day"),
        ("t.csv --time day --period fortnight", 1, "fortnight"),
        ("t.csv --time day --events t.csv", 1, "t.csv"),
        ("t.csv --period month", 2, "--period needs --time"),
        ("t.csv --time day --levels", 2, "--levels does not apply to --time"),
    ],
)
def test_faults_are_named(run, line, status, message):
    Path("t.csv").write_text("node,edge,day\na,x,1\nb,x,1\na,y,\n")
    done = run(line)
    assert (done.status, done.out) == (status, "")
    assert message in done.err


def test_names_come_from_a_column(run):
    Path("t.csv").write_text("node,edge,day,title\na,x,1,Ant\nb,x,1,Bee\n")
    assert [row["name"] for row in run("t.csv --time day --names title").rows] == ["Ant", "Bee"]


def test_a_table_is_not_transposed_into_nodes_with_one_date_each(run):
    done = run(f"{BY_QUARTER} --transpose")
    assert (done.status, "swap --node and --edge" in done.err) == (1, True)
