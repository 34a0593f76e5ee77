"""``--attributes``."""

import re
from pathlib import Path

import pandas as pd
import pytest

import nx_hypermod as hm

CODES = [f"{v:03}" for v in range(30)]
NAMES = [f"{['oak chair', 'tin mug', 'wool hat'][v // 10]} no. x{v}" for v in range(30)]
# The last of each ten is only ever bought alone.
SALES = [[f + i, f + (i + 1) % 9, f + (i + 3) % 9] for f in (0, 10, 20) for i in range(9)]
SALES += [[9], [19], [29]]
EXPECTED = {code: str(v // 10) for v, code in enumerate(CODES)}
TABLE = "sales.csv --node code --edge sale"


@pytest.fixture(autouse=True)
def _files(run):
    rows = [(sale, CODES[v], NAMES[v]) for sale, own in enumerate(SALES) for v in own]
    pd.DataFrame(rows, columns=["sale", "code", "name"]).to_csv("sales.csv", index=False)
    products = pd.DataFrame(
        {"title": NAMES, "sku": CODES, "price": [v // 10 + v / 90 for v in range(30)]}
    )
    products[::-1].to_csv("products.csv", sep=";", decimal=",")
    products[["sku", "title"]].to_csv("bare.csv", header=False, index=False)
    products.to_parquet("products.parquet")


def communities(result):
    assert result.status == 0, result.err
    return {row["node"]: row["community"] for row in result.rows}


def test_columns_of_the_table(run):
    assert communities(run(TABLE)) != EXPECTED
    result = run(f"{TABLE} --attributes name --effort 2 --levels --report r.html")
    assert communities(result) == EXPECTED
    H = hm.read("sales.csv", node="code", edge="sale", node_attrs="name")
    found = hm.find_communities(H, attributes="name", seed=0)
    assert f"name (text) gives {found.sources[1]['share']:.0%}" in result.err
    assert "Community 1, of 10 nodes, is set apart by: mug, tin" in result.err
    for text in (result.err, Path("r.html").read_text()):
        assert f"their evidence is {found.evidence:,.1f} bits" in text


@pytest.mark.parametrize(
    ("options", "sources"),
    [
        ("products.csv", {"title (text)", "price (number)"}),
        ("products.parquet --attribute-key 2", {"title (text)", "price (number)"}),
        ("products.csv --attributes 3", {"name (text)", "title (text)", "price (number)"}),
        ("products.csv --attributes price,name", {"name (text)", "price (number)"}),
        ("products.csv --attribute-kinds price=id", {"title (text)", "price (id)"}),
    ],
)
def test_a_second_file(run, options, sources):
    result = run(f"{TABLE} --attributes {options} --names title")
    assert communities(result) == EXPECTED
    assert result.rows[0]["name"] == NAMES[0]
    (line,) = (line for line in result.err.splitlines() if line.startswith("Of the evidence"))
    assert {part.partition(" gives ")[0] for part in re.split(", | and ", line)[2:]} == sources


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        (f"{TABLE} --attributes colour", 1, "no column is named 'colour'"),
        (f"{TABLE} --attributes lost.csv", 1, "lost.csv: No such file"),
        (f"{TABLE} --attributes halves.csv", 1, "halves.csv: the attributes match no node"),
        (f"{TABLE} --attributes bare.csv", 1, "about the node '000'; put a header above it"),
        (f"{TABLE} --attributes products.csv -o products.csv", 1, "it is an input"),
        (f"{TABLE} --attributes name --attribute-kinds name=words", 1, "not 'words'"),
        ("h.txt --attributes name", 1, "in which no node has the attribute 'name'"),
        (f"{TABLE} --attributes name -m louvain", 2, "--attributes does not apply"),
        (f"{TABLE} --attributes name --consensus 3", 2, "leave out --consensus"),
        (f"{TABLE} --attribute-key sku", 2, "--attribute-key needs --attributes"),
    ],
)
def test_faults(run, line, status, message):
    result = run(line)
    assert (result.status, result.out) == (status, "")
    assert message in result.err
