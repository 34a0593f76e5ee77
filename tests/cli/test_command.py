import json
import os
import shlex
import subprocess
import sys
from collections import Counter
from itertools import product
from pathlib import Path

import networkx as nx
import numba
import pytest

import nx_hypermod as hm
from nx_hypermod.cli import tasks, terminal
from tests import oracles
from tests.algorithms.louvain.test_suitability import with_strays
from tests.cli.conftest import CSV, EDGES
from tests.samples import nested_edges, shared_path

HALVES = [{1, 2, 3}, {4, 5, 6}, {7}]


@pytest.mark.parametrize("method", ["blockmodel", "louvain", "greedy", "clique", "kumar"])
def test_each_method(run, method):
    result = run(f"h.txt --method {method} --seed 3")
    assert (result.status, result.out) == (0, CSV)
    lines = result.err.splitlines()
    if method == "blockmodel":
        assert lines.pop(0).endswith("--significance 99 is a more sensitive test")
    name = "find_communities" if method == "blockmodel" else f"the {method} method"
    assert lines[:5] == [
        "h.txt has 7 nodes and 8 hyperedges of size 1 to 3.",
        "The nodes are the things to be grouped, and each hyperedge is one observed group of them.",
        "The hyperedges list 1 repeated member. To count each once, pass --merge-repeats.",
        "The scores leave out 1 hyperedge with under two members.",
        f"With seed 3, {name} found 3 communities, including 1 singleton (one node by itself). "
        "The largest has 3 nodes.",
    ]
    assert lines[6].startswith("These communities are no better than chance:")
    assert f"{oracles.modularity(EDGES, HALVES):.4f} by the strict rule" in result.err
    assert "(the cut) is 14.3%" in result.err


def test_every_method_uses_the_weights(run):
    Path("w.csv").write_text("n,e,w\na,1,9\nd,1,9\na,2,1\nb,2,1\nb,3,9\nc,3,9\nc,4,1\nd,4,1\n")
    reading = "w.csv --node n --edge e --weight w"
    result = run(f"{reading} -m greedy")
    assert result.out == "node,community\na,0\nd,0\nb,1\nc,1\n"
    assert "0.4000 by the strict rule" in result.err
    rows = json.loads(run(f"{reading} --compare --output-format json").out)
    assert [row["strict"] for row in rows[1:]] == pytest.approx([0.4] * 5)


def test_names_reach_the_output_and_the_picture(run):
    G = hm.to_networkx(EDGES[:3])
    for node, name in {1: "tea", 2: "jam"}.items():
        G.nodes[node]["name"] = name
    hm.write(G, "n.json")
    assert (
        run("n.json -m greedy --names name").out == "node,community,name\n1,0,tea\n2,0,jam\n3,0,3\n"
    )
    assert "they have 'name'" in run("n.json --names title").err
    for names, shown in ((None, ["tea", "jam", "3"]), ({3: "egg"}, ["1", "2", "egg"])):
        ax = hm.draw_communities(hm.read("n.json"), [{1, 2, 3}], names=names)
        assert [text.get_text() for text in ax.texts][-3:] == shown


@pytest.mark.parametrize("method", ["blockmodel", "louvain", "clique", "bipartite"])
def test_what_the_user_knows(run, method):
    Path("pins.csv").write_text("node,community\n1,a\n6,a\n2,b\ngone,c\n")
    rows = run(
        f"h.txt -m {method} -k 3 --min-size 2 --max-size 6 --fixed pins.csv --initial halves.csv"
    ).rows
    labels = {row["node"]: row["community"] for row in rows if row.get("type", "node") == "node"}
    assert labels["1"] == labels["6"] != labels["2"]
    sizes = Counter(row["community"] for row in rows).values()
    assert (len(sizes), min(sizes) >= 2, max(sizes) <= 6) == (3, True, True)


@pytest.mark.parametrize("method", ["louvain", "greedy", "bipartite"])
def test_consensus_details_and_the_report(run, method):
    result = run(
        f"h.txt -m {method} --consensus 3 -j 2 --details --report r.html --matrix-plot m.svg"
    )
    assert list(result.rows[0])[-6:] == [
        "node",
        "community",
        "confidence",
        "degree",
        "inside",
        "runner_up",
    ]
    assert "consensus of 3" in result.err
    assert "consensus of 3" in Path("r.html").read_text("utf-8")
    assert "<svg" in Path("m.svg").read_text("utf-8")


def test_overlap_adds_rows_after_a_nodes_own(run):
    rows = [(row["node"], row["community"]) for row in run("h.txt -m louvain --overlap 0.3").rows]
    assert rows[:6] == [("1", "0"), ("2", "0"), ("3", "0"), ("3", "1"), ("4", "1"), ("4", "0")]


def test_a_report_never_replaces_the_input(run):
    assert run("h.txt --report h.txt").status != 0
    assert hm.read("h.txt").edges[0] == (1, 2, 3)


def test_pins_that_name_no_node_are_reported(run):
    Path("pins.csv").write_text("node,community\n01,a\n02,b\n3,c\n")
    assert "ignored 2 rows with no node of the data" in run("h.txt --fixed pins.csv").err
    Path("pins.csv").write_text("node,community\n01,a\n02,b\n")
    assert "it names no node of the data" in run("h.txt --fixed pins.csv").err


def test_constraints_that_cannot_be_met_are_named_as_options(run):
    assert (
        "--n-communities 2 cannot be met: with --max-size 3, 7 nodes"
        in run("h.txt -k 2 --max-size 3").err
    )
    assert run("h.txt -k 2 -m greedy").status == run("h.txt -k 2 --absorb-singletons").status == 2


def test_the_local_community_and_its_picture(run):
    hm.write(nx.ring_of_cliques(30, 4), "ring.txt")
    result = run("ring.txt --around 5 --local --plot circle.svg")
    assert {row["node"] for row in result.rows} == set("4567")
    assert "local community of 5 has 4 nodes" in result.err
    assert "rim (2)" in Path("circle.svg").read_text()
    assert len(run("ring.txt --around 5 --size 9").rows) == 9
    assert run("h.txt --around 7 --local --plot lone.png").out == "node,community\n7,0\n"
    assert run("h.txt --around 1 --local --minimal").status == 2


def test_a_flow_community_that_is_much_of_its_component_says_so(run):
    assert (
        "50% of the nodes that 1 is connected to. For a closer circle, use --local"
        in run("h.txt --around 1 --sink 5").err
    )
    hm.write(nx.ring_of_cliques(30, 4), "ring.txt")
    assert "--local" not in run("ring.txt --around 5 --minimal").err


def test_options_reach_the_search(run):
    H = hm.planted_hypergraph(200, 400, group_size=20, p_in=0.4, seed=0)[0]
    hm.write(H, "p.json")
    found = hm.hyper_louvain(H, resolution=2, rule="majority", seed=5, effort=2)
    result = run("p.json --rule majority --resolution 2 --effort 2 -s 5 -j 2 --absorb-singletons")
    labels = hm.to_labels(H, hm.absorb_singletons(H, found))
    assert {int(row["node"]): int(row["community"]) for row in result.rows} == labels
    assert (
        f"{hm.hyper_modularity(H, labels, resolution=2, rule='majority'):.4f} as you defined it"
        in result.err
    )


@pytest.mark.parametrize("name", ["out.csv", "out.json", "out.tsv", "out.json.gz"])
def test_what_it_writes_it_can_score(run, name):
    hm.write({e: [f"={v}" for v in edge] for e, edge in enumerate(EDGES)}, "t.csv")
    assert vars(run(f"t.csv -m louvain -q -o {name}")) == {
        "status": 0,
        "out": "",
        "err": "",
        "rows": [],
    }
    if name == "out.csv":
        assert Path(name).read_text().splitlines()[1] == "'=1,0"
    [row] = json.loads(run(f"t.csv --score {name} --truth {name} --output-format json").out)
    assert row["strict"] == pytest.approx(oracles.modularity(EDGES, HALVES))
    assert (row["communities"], row["ari"]) == (3, 1)


def test_odd_names_and_encodings_survive_scoring(run):
    Path("h.txt").write_bytes("# 12,Юля\nЮля,Ян\n".encode("cp1251"))
    line = "h.txt --no-comments --encoding cp1251"
    assert run(f"{line} -m louvain -o found.csv").status == 0
    Path("truth.csv").write_bytes(Path("found.csv").read_text("utf-8").encode("cp1251"))
    assert run(f"{line} --score found.csv --truth truth.csv").rows[0]["ari"] == "1.0"


def test_it_does_not_overwrite_its_standard_input(run, monkeypatch):
    with open("h.txt") as file:
        monkeypatch.setattr(sys, "stdin", file)
        assert "it is an input" in run("- -o h.txt").err


def test_missing_glyphs_are_one_warning(run, monkeypatch):
    from matplotlib.font_manager import fontManager

    # Any installed font that had them would be used.
    own = [font for font in fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(fontManager, "ttflist", own)
    Path("h.txt").write_text("张三,李四\n李四,王五\n", "utf-8")
    assert run("h.txt -m louvain -q --plot a.png").err.count("\n") == 1


def test_a_partition_may_have_any_header_or_none(run):
    for text in (CSV.replace("node,community", "who;group").replace(",", ";"), CSV[15:] + "99,0\n"):
        Path("p.csv").write_text(text)
        assert float(run("h.txt --score p.csv --merge-repeats").rows[0]["cut"]) == 1 / 7


def test_the_community_around_a_node(run):
    result = run("h.txt --around 1 --sink 5 --kind majority")
    expected = hm.flow_community(EDGES, 1, sink=5, kind="majority")
    assert {int(row["node"]) for row in result.rows} == expected
    assert f"conductance is {hm.hyper_conductance(EDGES, expected):.4f}" in result.err


def test_clustering_columns(run):
    rows = [row for ids in ("abcd", "xyz") for row in product(ids, repeat=3)]
    Path("tags.csv").write_text(
        "User,When,Item,Tag\n" + "".join("{},0,{},{}\n".format(*r) for r in rows * 2)
    )
    result = run("tags.csv --kpartite user,item --kpartite 4")
    assert [tuple(row.values()) for row in result.rows] == [
        (kind, v, str(int(v in "xyz"))) for kind in ("User", "Item", "Tag") for v in "abcdxyz"
    ]
    bits = oracles.description_length(rows, [[set("abcd"), set("xyz")]] * 3)
    assert "182 rows. The search ignores 91 repeats" in result.err
    assert f"{bits:.1f} bits" in result.err


def test_a_truth_is_compared_over_the_nodes_that_it_shares(run):
    rows = Path("halves.csv").read_text().splitlines()
    Path("old.csv").write_text("\n".join([*rows[:-1], "gone,0"]))
    result = run("h.txt --score halves.csv --truth old.csv")
    assert (result.status, result.rows[0]["ari"]) == (0, "1.0")
    assert "gives no community to 1 of the" in result.err
    assert "such as 'gone'" in result.err
    Path("other.csv").write_text("node,community\nx,0\ny,1\n")
    assert "it names no node of the data" in run("h.txt --truth other.csv").err


def test_names_with_outer_spaces_match_in_json_as_in_a_table(run):
    Path("t.csv").write_text("node,edge\na ,1\nb,1\nc,2\nd,2\n")
    rows = [{"node": v, "community": i // 2} for i, v in enumerate(["a ", "b", "c", "d"])]
    Path("found.json").write_text(json.dumps(rows))
    assert run("t.csv --score found.json").rows[0]["cut"] == "0.0"


def test_comparing(run):
    lines = run("h.txt --compare --truth halves.csv").out.splitlines()
    assert lines[0].split()[-4:] == ["cut", "ari", "seconds", "evidence"]
    linear = hm.hyper_louvain(EDGES, rule="linear", seed=0)
    expected = [1, 1, round(oracles.adjusted_rand(linear, HALVES), 3), 1, 1, 1]
    assert [float(line.split()[-3]) for line in lines[1:]] == expected
    assert run("h.txt --compare --output-format csv").rows[2]["method"] == "louvain linear"


def test_evidence_effort_and_significance(run):
    H = hm.planted_hypergraph(200, 800, group_size=20, p_in=0.5, seed=0)[0]
    hm.write(H, "p.json")
    found = hm.blockmodel_communities(H, seed=0, effort=2)
    bits = hm.community_evidence(H, found)
    result = run("p.json -m blockmodel --effort 2 -o found.csv")
    assert f"are far better than chance: their evidence is {bits:,.1f} bits" in result.err
    assert float(run("p.json --score found.csv").rows[0]["evidence"]) == pytest.approx(bits)
    test, [row] = hm.significance(H, samples=9, seed=0), run("p.json --significance 9").rows
    assert (float(row["z"]), float(row["p_value"])) == (test.z, 0.1)
    assert "--significance argument must be" in run("p.json --significance 0").err


def test_the_strict_rules_warning_names_options(run):
    hm.write(with_strays(0.3), "p.json")
    [only] = run("p.json -m louvain -q").err.splitlines()
    assert only.endswith("use --method blockmodel, or the quicker --method clique")
    assert run("p.json --compare -q").err == ""


def test_membership_weights_and_both_sides(run):
    rows = [f"u{u},f{f},{4.5 if u % 2 == f % 2 else 0.5}\n" for u in range(6) for f in range(4)]
    Path("r.csv").write_text("user,film,stars\n" + "".join(rows))
    reading = "r.csv --node user --edge film --membership-weight stars"
    for method in ("blockmodel", "clique", "bipartite"):
        result = run(f"{reading} -m {method}")
        assert {(int(row["node"][1]) % 2, row["community"]) for row in result.rows} == {
            (0, "0"),
            (1, "1"),
        }
        assert "unused" not in result.err
    assert [row["type"] for row in result.rows] == ["node"] * 6 + ["hyperedge"] * 4
    assert "modularity is 0.4000 on the bipartite graph" in result.err
    for name in ("both.csv", "both.json"):
        assert run(f"{reading} -m bipartite --effort 2 --resolution 1 -o {name}").status == 0
        assert run(f"{reading} --score {name}").rows[0]["communities"] == "2"
    assert (
        "count in the methods blockmodel, clique and bipartite" in run(f"{reading} -m greedy").err
    )
    assert "as --membership-weight if" in run("r.csv --node user --edge film --weight stars").err


def test_degree_corrected_columns(run):
    tuples = hm.planted_kpartite([100] * 3, 1500, 1, degree_exponent=2, seed=0)[0]
    Path("t.csv").write_text("a,b,c\n" + "".join(f"{a},{b},{c}\n" for a, b, c in tuples))
    assert {row["community"] for row in run("t.csv --kpartite a,b,c --degree-corrected").rows} == {
        "0"
    }
    assert "does not apply" in run("h.txt --degree-corrected").err


def test_pictures(run):
    assert run("h.txt --score halves.csv --plot a.PNG --profile-plot b.svg").status == 0
    assert Path("a.PNG").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in Path("b.svg").read_text()


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("", 2, "required: FILE"),
        ("h.txt --method best", 2, "invalid choice"),
        ("h.txt --compare --around 1", 2, "not allowed with"),
        ("h.txt -m kumar --rule linear", 2, "--rule does not apply to --method kumar"),
        ("h.txt --minimal", 2, "--minimal does not apply"),
        ("none.txt", 1, "none.txt: No such file"),
        (".", 1, "Is a directory"),
        ("empty.txt", 1, "holds no nodes"),
        (
            "papers.csv",
            1,
            "pass --node author --edge paper",
        ),
        ("papers.csv --node autor --edge paper", 1, "no column is named 'autor'"),
        ("papers.csv --kpartite author", 1, "two or more columns"),
        ("h.txt --resolution -1", 1, "resolution must be"),
        ("h.txt --effort 99999999999999999999", 1, "too large"),
        ("h.txt --jobs 0", 1, "--jobs must be"),
        ("h.txt --around 99", 1, "'99' is not a node"),
        ("h.txt --score papers.csv", 1, "gives node 1 no community"),
        ("h.txt --score twice.csv", 1, "puts node 1 in two communities"),
        ("h.txt --score bad.json", 1, "a partition in JSON is"),
        ("h.txt --plot h.txt", 1, "it is an input"),
        ("h.txt --plot a.bmp", 1, ".png, .svg or .pdf"),
        ("h.txt --plot none/a.png", 1, "its folder does not exist"),
    ],
)
def test_bad_input_gives_one_line_and_writes_nothing(run, line, status, message):
    Path("papers.csv").write_text("author,paper\nann,p1\n")
    Path("twice.csv").write_text(CSV + "1,1\n")
    Path("bad.json").write_text("[[1, 2]]")
    Path("empty.txt").touch()
    before = sorted(os.listdir())
    result = run(f"{line} -o out.csv")
    assert (result.status, result.out, sorted(os.listdir())) == (status, "", before)
    [only] = result.err.splitlines()
    assert only.startswith("nx-hypermod: error: ")
    assert message in only


def test_an_interruption_writes_nothing(run, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setitem(tasks._METHODS, "blockmodel", (interrupt, ()))
    assert run("h.txt -o out.csv").status == 130
    assert not Path("out.csv").exists()


def test_a_warning_is_one_line(run):
    Path("t.csv").write_text("node,edge\nTea,2\ntea,2\n")
    [only] = run("t.csv -q -m clique").err.splitlines()
    assert only.endswith("If they are one, pass --merge-spellings")


def test_a_terminal_gets_progress_and_a_word_on_compiling(run, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "Searching" in run("h.txt -m louvain").err
    assert run("h.txt -m louvain --quiet").err == ""
    with terminal.reporting(progress=True):
        assert numba.njit(lambda: 1)() + numba.njit(lambda: 2)() == 3
    assert capsys.readouterr().err.count("Compiling") == 1


def test_as_a_module_in_a_pipe_with_an_ascii_locale():
    command = [sys.executable, "-m", "nx_hypermod", "-", "-m", "louvain"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        command, input="é,b\n".encode("cp1252"), env=environment, capture_output=True, check=True
    )
    assert done.stdout.decode() == "node,community\né,0\nb,0\n"


def test_the_committee_table(run):
    path = shared_path("data/committee-table/senate_committees.csv")
    result = run(f"{shlex.quote(str(path))} --node id --edge committee,session -m clique")
    assert len(result.rows) == 261
    assert "261 nodes and 315 hyperedges" in result.err
    assert "26 repeated members" in result.err


@pytest.fixture
def nested(run):
    hm.write(nested_edges(), "nested.txt")
    return hm.find_communities(hm.read("nested.txt"), seed=0).levels


@pytest.mark.parametrize(("flags", "place"), [("", 1), ("--level 0", 0), ("--level -1", 1)])
def test_levels_are_columns_and_lines(run, nested, flags, place):
    result = run(f"nested.txt --levels --effort 1 {flags}")
    assert list(result.rows[0]) == ["node", "community", "level_0", "level_1"]
    for row in result.rows:
        labels = [str(level.labels[int(row["node"])]) for level in nested]
        assert list(row.values())[1:] == [labels[place], *labels]
    marks = [", the result," * (place == own) for own in range(2)]
    assert result.err.splitlines()[-2:] == [
        f"Level {i}{marks[i]} adds {nested[i].added_evidence:,.1f} bits of evidence, and has "
        f"{count} communities. The largest has {size} nodes."
        for i, (count, size) in enumerate([(3, 80), (12, 20)])
    ]


def test_a_level_is_the_result_of_every_output(run, nested):
    nested[0].write("truth.csv")
    result = run("nested.txt --level 0 --truth truth.csv --overlap 0.01")
    assert {row["community"] for row in result.rows} == {"0", "1", "2"}
    assert "With seed 0, at level 0, find_communities found 3 communities" in result.err
    assert "(ARI) is 1.000" in result.err
    assert (
        "ARI is 1.000.\nLevel 1" in run("nested.txt --levels --truth truth.csv --overlap 0.01").err
    )


@pytest.mark.usefixtures("nested")
@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        ("--level 2", 1, "which are: 0 (3 communities), 1 (12 communities)"),
        ("--level -3", 1, "--level -3 is not one of this data's levels"),
        ("--levels --rule linear", 2, "--levels is for the default method's own result"),
        ("--level 0 --consensus 3", 2, "leave out --consensus"),
        ("--levels -m clique", 2, "--levels does not apply to --method clique"),
        ("--level 0 --compare", 2, "--level does not apply to --compare"),
    ],
)
def test_levels_that_cannot_be_given(run, flags, status, message):
    result = run(f"nested.txt {flags}")
    assert (result.status, result.out) == (status, "")
    assert message in result.err
