"""Titles and names, through the command."""

import csv
import shlex
from pathlib import Path

import pytest

from tests.samples import SHOP, shop_sales

RANGES = {name for names in SHOP.values() for name in names}
FILMS = [
    (u, f"{own}{i}", f"{topic} {i}")
    for own, topic in ((1, "Star Trek"), (2, "Toy Story"))
    for i in range(8)
    for u in range(10 * own, 10 * own + 5)
]


def write(path, header, rows):
    with Path(path).open("w", newline="") as file:
        csv.writer(file).writerows([header.split(","), *rows])


def test_titles_are_said_and_on_request_written(run):
    write("s.csv", "code,text,invoice", shop_sales())
    result = run("s.csv --node code --edge invoice --names text --titles")
    assert list(result.rows[0]) == ["node", "community", "name", "title"]
    assert all(row["name"].startswith(row["title"].upper()) for row in result.rows)
    assert {row["title"] for row in result.rows} == RANGES
    assert f"sizes are: {result.rows[0]['title']} (12); " in result.err


@pytest.mark.parametrize("names", ["title", "films.csv"])
@pytest.mark.parametrize("time", ["", "--time year"])
def test_hyperedges_are_named_by_a_column_or_a_file(run, names, time):
    write("r.csv", "user,film,title,year", [(*row, year) for row in FILMS for year in (1, 2)])
    write("films.csv", "film,title", dict.fromkeys(row[1:] for row in FILMS))
    result = run(f"r.csv --node user --edge film --edge-names {names} --titles {time}")
    assert {(row["node"][0], row["title"]) for row in result.rows} == {
        ("1", "Star Trek"),
        ("2", "Toy Story"),
    }


def test_wrong_edge_names_are_refused(run):
    result = run("h.txt --edge-names title")
    assert (result.status, result.out) == (1, "")
    assert "title" in result.err


def test_the_line_in_a_report_makes_it_again(run):
    line = "h.txt --method clique --seed 3 --report 'a b.html'"
    run(line)
    first = Path("a b.html").read_text("utf-8")
    assert f'"nx-hypermod {shlex.join(shlex.split(line))}"' in first
    run(line)
    assert Path("a b.html").read_text("utf-8") == first


def test_a_timeline_has_a_picture_a_page_and_titled_events(run):
    seasons = Path(__file__).parents[2] / "examples" / "seasons.csv"
    line = f"{seasons} --node item --edge order --time date --period quarter"
    assert run(f"{line} --titles --events e.csv --plot t.svg -o t.html").status == 0
    assert Path("e.csv").read_text().splitlines()[2].endswith(",apron,rake")
    assert all("strainer" in Path(name).read_text("utf-8") for name in ("t.svg", "t.html"))


@pytest.mark.parametrize(("flag", "key"), [("--names", "film"), ("--edge-names", "user")])
def test_a_file_of_the_other_side_is_questioned(run, flag, key):
    write("r.csv", "user,film", [(1, 1), (2, 1), (2, 2)])
    write("names.csv", f"{key},name", [(1, "Up"), (2, "Big")])
    assert "of the other side" in run(f"r.csv --node user --edge film {flag} names.csv").err


def test_a_title_that_is_a_number_is_said_with_its_noun(run):
    assert "sizes are: node 2 (3); node 5 (3); node 7 (1)" in run("h.txt").err
