"""`find_communities` and its `Communities`."""

import copy
import csv
import datetime
import gzip
import json
import pickle
import re
import subprocess
import sys
from collections import Counter
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.chance import evidence
from tests.samples import random_memberships, runs_of

pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")

STORED = Path(__file__).parent / "stored"


def planted():
    return hm.planted_hypergraph(60, 500, group_size=20, p_in=0.9, seed=0)[0]


def with_membership_weights():
    rows, weights = random_memberships(0)
    return hm.Hypergraph(map(list, rows), nodes=range(12), weights=weights, membership_weights=rows)


FORMS = {
    "women": nx.davis_southern_women_graph,
    "karate": nx.karate_club_graph,
    "planted": planted,
    "igraph": lambda: hm.to_igraph(planted()),
    "counts": lambda: hm.to_incidence(planted()) * 7,
    "memberships": with_membership_weights,
    "leaves": lambda: [[*edge, ("own", e)] for e, edge in planted().edges.items()],
    "no edges": lambda: hm.Hypergraph([[1], []], nodes=[1, 2, 3]),
}


@pytest.mark.parametrize("constraints", [{}, {"n_communities": 2}])
@pytest.mark.parametrize("form", FORMS)
def test_it_agrees_with_the_functions_that_it_stands_for(form, constraints):
    G = FORMS[form]()
    found = hm.find_communities(G, seed=0, **constraints)
    assert found == hm.blockmodel_communities(G, seed=0, **constraints)
    plain = list(found)
    assert found.evidence == hm.community_evidence(G, plain)
    assert list(found.labels.items()) == list(hm.to_labels(G, plain).items())
    summary = hm.summarize(G, plain)
    assert (found.summary().communities, found.summary().nodes) == (
        summary.communities,
        summary.nodes,
    )
    assert found.edge_labels == {row["edge"]: row["home"] for row in summary.edges}


def test_nothing_has_no_communities():
    found = hm.find_communities([])
    assert (found, found.labels, found.edge_labels, found.evidence) == ([], {}, {}, 0.0)


def test_a_hyperedge_is_at_home_with_most_of_its_members():
    H = planted()
    found = hm.find_communities(H, seed=0)
    for edge, members in H.edges.items():
        counts = Counter(found.labels[v] for v in members)
        assert found.edge_labels[edge] == min(counts, key=lambda c: (-counts[c], c))


def test_networkx_takes_it_as_it_is():
    G = nx.karate_club_graph()
    found = hm.find_communities(G, seed=0)
    assert nx.community.modularity(G, found) == nx.community.modularity(G, list(found)) > 0.3


def test_the_evidence_is_reused_only_for_the_same_data_and_partition(monkeypatch, tmp_path):
    H = planted()
    found = hm.find_communities(H, seed=0)
    bits = hm.community_evidence(H, list(found))
    fewer = hm.Hypergraph(list(H.edges.values())[:300], nodes=H.nodes)
    heavier = hm.Hypergraph(H.edges, nodes=H.nodes, weights=[e % 3 + 1 for e in H.edges])
    for other in (fewer, heavier):
        assert (
            hm.community_evidence(other, found) == hm.community_evidence(other, list(found)) != bits
        )
    with monkeypatch.context() as patch:
        patch.setattr(evidence, "weigh", None)
        assert found.evidence == hm.community_evidence(H, found) == bits
        hm.summarize(H, found).to_html(tmp_path / "page.html")
    found[0].add(found[1].pop())
    assert found.evidence == hm.community_evidence(H, list(found)) < bits


def test_labels_and_evidence_follow_an_edit_of_the_list():
    found = hm.find_communities(H := planted(), seed=0)
    before = found.labels, found.edge_labels, found.evidence
    found.reverse()
    assert found.labels == hm.to_labels(H, list(found)) != before[0]
    assert found.edge_labels != before[1]
    found[:2] = [found[0] | found[1]]
    assert found.evidence == hm.community_evidence(H, list(found)) < before[2]


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_is_whole(clone):
    found = hm.find_communities(nx.davis_southern_women_graph(), seed=0, max_size=7)
    other = clone(found)
    assert (type(other), other, other.evidence) == (hm.Communities, found, found.evidence)
    assert (other.labels, other.edge_labels) == (found.labels, found.edge_labels)
    assert repr(other.summary()) == repr(found.summary())
    assert other._provenance.constraints.bounds == found._provenance.constraints.bounds


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_pickle_opens(version):
    found = pickle.loads((STORED / f"communities-format-{version}.pickle").read_bytes())
    assert found == [{"bread", "egg", "jam"}, {"tea", "milk"}]
    assert found.edge_labels == {"tea time": 1, "cuppa": 1, "toast": 0, "lunch": 0}
    assert found.labels == {"tea": 1, "milk": 1, "jam": 0, "bread": 0, "egg": 0}
    assert found.evidence == hm.community_evidence(found._hypergraph, list(found))
    assert found.evidence == pytest.approx(-3.960712)
    assert [row["volume"] for row in found.summary().communities] == [6, 6]
    assert found._provenance.constraints.bounds[:4] == (1, 5, 2, 2)
    assert found._provenance.constraints.fixed.tolist() == [1, 0, 0, 0, 2]
    assert found.levels == [found]


def test_stored_levels_open():
    found = pickle.loads((STORED / "communities-format-3.pickle").read_bytes())
    assert found.levels == [runs_of(24, 48), runs_of(6, 48)]
    assert found.levels[1] is found is found.levels[0].levels[1]
    assert found.levels[0].added_evidence == pytest.approx(29.63, abs=0.01)
    assert (found._options.effort, found._provenance.constraints.bounds.most) == (2, 8)


def test_a_pickle_of_a_later_format_says_so():
    with pytest.raises(ValueError, match="format 99, by a later release"):
        hm.Communities().__setstate__({"format": 99})


def test_one_that_was_not_found_says_so():
    made = pickle.loads(pickle.dumps(hm.Communities([{1}, {2}])))
    assert made == [{1}, {2}]
    with pytest.raises(ValueError, match="not made by find_communities"):
        _ = made.labels


@pytest.mark.parametrize("name", ["out.csv", "OUT.CSV", "out.csv.gz", "out.json"])
def test_a_table_has_a_row_for_each_node(name, tmp_path):
    found = hm.find_communities(nx.davis_southern_women_graph(), seed=0)
    found.write(path := tmp_path / name)
    with (gzip.open if name.endswith("gz") else open)(path, "rt", encoding="utf-8") as file:
        rows = json.load(file) if name.endswith("json") else list(csv.DictReader(file))
    assert [(row["node"], int(row["community"])) for row in rows] == list(found.labels.items())
    assert list(rows[0]) == ["node", "community"]


def test_any_label_is_one_cell(tmp_path):
    nodes = [(1, "a,b"), np.int64(3), datetime.date(2020, 1, 2), "=1+1", 'x\n"y"', -4]
    found = hm.find_communities([nodes], seed=0)
    found.write(tmp_path / "out.csv")
    found.write(tmp_path / "out.json")
    with open(tmp_path / "out.csv", encoding="utf-8", newline="") as file:
        cells = [row["node"] for row in csv.DictReader(file)]
    assert cells == ["(1, 'a,b')", "3", "2020-01-02", "'=1+1", 'x\n"y"', "-4"]
    records = json.loads((tmp_path / "out.json").read_text())
    assert [row["node"] for row in records] == [[1, "a,b"], 3, "2020-01-02", "=1+1", 'x\n"y"', -4]


def test_names_reach_the_table_and_the_page(tmp_path):
    found = hm.find_communities(hm.to_igraph({"p": ["ann", "bo"], "q": ["bo", "cy"]}), seed=0)
    found.write(tmp_path / "out.json")
    found.write(tmp_path / "out.html", names={0: "Annabel"})
    rows = json.loads((tmp_path / "out.json").read_text())
    assert [(row["node"], row["name"]) for row in rows] == [(0, "ann"), (1, "bo"), (2, "cy")]
    assert "Annabel" in (tmp_path / "out.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["out.gml", "out.parquet", "out"])
def test_another_suffix_is_refused(name, tmp_path):
    with pytest.raises(ValueError, match=r"end its name in \.html, .*\.csv, .*\.gexf or \.graphml"):
        hm.find_communities([[1, 2]]).write(tmp_path / name)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "method",
    [
        partial(hm.find_communities, n_communities=5, max_size=14),
        lambda H, seed: hm.find_communities(H, n_communities=5, max_size=14, seed=seed),
    ],
)
def test_a_consensus_meets_the_constraints_that_the_runs_carry(method):
    found = hm.consensus_communities(planted(), method, runs=5, seed=0)[0]
    assert len(found) == 5
    assert len(found[0]) <= 14


@pytest.mark.skipif(find_spec("mypy") is None, reason="needs the lint extra")
def test_mypy_sees_every_keyword(tmp_path):
    script = """import nx_hypermod as hm
bits: float = hm.find_communities([[1]], seed=0).evidence
plain: list[set[int]] = hm.blockmodel_communities([[1]], seed=0)
model: hm.Blockmodel = hm.blockmodel_communities([[1]], seed=0, return_model=True)[1]
hm.find_communities([[1]], sed=0)
hm.blockmodel_communities([[1]], sed=0)
"""
    (path := tmp_path / "script.py").write_text(script)
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(path)]
    output = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert re.findall(r"script\.py:(\d+): error: Unexpected .*sed", output.stdout) == ["5", "6"], (
        output.stdout
    )
    assert not re.search(r"script\.py:[1-4]:", output.stdout)
