"""Each message's advice, followed as it is written, in the library and on the command line."""

import random
import re
import shlex
import warnings

import networkx as nx
import pandas as pd
import pytest

import nx_hypermod as hm
from nx_hypermod.cli.inputs import hypergraph_of
from nx_hypermod.cli.main import main
from nx_hypermod.cli.options import parsed_options

from .samples import (
    EVENTS,
    NAMED,
    NAMES,
    PAIRS,
    ROWS,
    SAMPLES,
    TOY,
    as_sets,
    graphml,
    json_lines,
    lines,
    named_matrix,
    sets,
)

pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.CleaningWarning")

CONTACTS = [(11, 12), (11, 13), (12, 13), (13, 14), (14, 15), (15, 16), (14, 16), (11, 12)]
BY_ZERO = [[v - 1 for v in edge] for edge in TOY]
DUAL = [[e for e, edge in enumerate(TOY) if v in edge] for v in NAMES]
NAMED_PAIRS = [(NAMES[v], EVENTS[e - 1]) for v, e in PAIRS]
INITIALLED = [[f"{name}, {name[0].upper()}." for name in edge] for edge in NAMED]
KARATE = list(nx.karate_club_graph().edges)
PLAYS = sorted((v, e) for e in range(40) for v in random.Random(e).sample(range(30), 4))
BY_ARTIST = [[v for v, own in PLAYS if own == e] for e in dict.fromkeys(e for _, e in PLAYS)]
MATCHES = [(a, b) for edge in NAMED for a in edge for b in edge if a != b]


def listed(gap, edges=NAMED):
    return [gap.join(map(str, edge)) for edge in edges]


# The file, the arguments of a first try, and what each piece of advice must then give.
CASES = {
    "papers": (SAMPLES["papers.csv"][0], {}, [NAMED]),
    "papers, with only their column": (SAMPLES["papers.csv"][0], {"node": "Authors"}, [NAMED]),
    "papers, with a title skipped": (SAMPLES["papers.csv"][0], {"header": True}, [NAMED]),
    "papers, with only a separator": (SAMPLES["papers.csv"][0], {"split": ";"}, [NAMED]),
    "papers, unsplit": (SAMPLES["papers.csv"][0], {"node": "Authors", "edge": "Title"}, [NAMED]),
    "films": (
        "movieId,title,genres\n"
        + lines(((i, f"Film #{i}", x) for i, x in enumerate(listed("|"))), ","),
        {},
        [NAMED],
    ),
    "films with no header": (lines(enumerate(listed("|")), "\t"), {}, [NAMED]),
    "tabs and no quoting": (
        "TI\tAU\tPY\n"
        + lines(
            ((f'"Big" data by {x[-3:]}{len(x)}{x[:2]}', x, 2020, "") for x in listed("; ")), "\t"
        ),
        {},
        [NAMED],
    ),
    "lists that pandas saved": (
        ",tags\n" + lines(((i, f'"{list(edge)}"') for i, edge in enumerate(NAMED)), ","),
        {},
        [NAMED],
    ),
    "BibTeX's authors": (
        "year,author\n" + lines(((2020, x) for x in listed(" and ")), ","),
        {},
        [NAMED],
    ),
    "ratings": (
        "userId,movieId,rating,timestamp\n"
        + lines(((v, e, 0.5 * v, 999 + v * e) for v, e in PAIRS), ","),
        {},
        [TOY],
    ),
    "orders": (
        "order id;Item Name;qty\n" + lines(((e, NAMES[v], 2) for v, e in PAIRS), ";"),
        {},
        [NAMED],
    ),
    "an index and ids": (
        ",user,group\n" + lines(((i, *pair) for i, pair in enumerate(PAIRS)), ","),
        {},
        [TOY],
    ),
    "wide": (SAMPLES["wide.csv"][0], {}, [NAMED]),
    "very wide": (
        lines(
            [
                ["n", *(f"Item {i}" for i in range(1, 12))],
                *([len(e), *e, *[""] * (11 - len(e))] for e in NAMED),
            ],
            ",",
        ),
        {},
        [NAMED],
    ),
    "matches": (
        "year,host,guest\n" + lines(((2020, *pair) for pair in MATCHES), ","),
        {},
        [MATCHES],
    ),
    "contacts": (
        lines(((20 * t + 100, *pair, "AX", "BX") for t, pair in enumerate(CONTACTS)), "\t"),
        {},
        [CONTACTS],
    ),
    "times and pairs": (
        lines((20 * t + 100, *pair) for t, pair in enumerate(CONTACTS)),
        {},
        [CONTACTS],
    ),
    "no header": (lines(((NAMES[v], e) for v, e in PAIRS), ","), {}, [NAMED]),
    "a bare matrix": (lines(ROWS), {}, [BY_ZERO, DUAL]),
    "a bare matrix with gaps": (
        lines(([x or "" for x in row] for row in ROWS), ","),
        {},
        [BY_ZERO, DUAL],
    ),
    "one-hot baskets": (
        lines([NAMES.values(), *zip(*ROWS, strict=True)], ","),
        {},
        [DUAL, NAMED],
    ),
    "a dense matrix": (
        named_matrix("who", entry=lambda x: x + 1),
        {},
        [[NAMES.values()] * 5, [EVENTS] * 6],
    ),
    "hMETIS by another name": ("5 6\n" + lines(TOY), {}, [TOY, [(5, 6), *TOY]]),
    "other marks": (
        graphml(("kind", "string", "person", "event")),
        {},
        [NAMED, [[e for n, e in NAMED_PAIRS if n == name] for name in NAMES.values()]],
    ),
    "authors with initials": (
        "Title,Authors\n"
        + lines(((f"t{i}", f'"{x}"') for i, x in enumerate(listed(", ", INITIALLED))), ","),
        {},
        [INITIALLED],
    ),
    "baskets as pandas saves them": (pd.DataFrame(NAMED).to_csv(), {}, [NAMED]),
    "baskets after their numbers": (
        lines(([f"b{i}", *edge] for i, edge in enumerate(NAMED * 10)), ","),
        {},
        [NAMED * 10],
    ),
    "weights by another name": (
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 value 3 ] edge "
        "[ source 2 target 3 ] edge [ source 1 target 3 ] ]",
        {},
        [[[1, 2], [2, 3], [1, 3]]],
    ),
    "a title": ("Our groups\n" + lines(TOY, ","), {}, [TOY]),
    "two separators": ("a,b\nc;d\n", {}, [[["a,b"], ["c", "d"]]]),
    "double colons": (lines(NAMED * 2, "::"), {}, [NAMED * 2]),
    "Cyrillic": ("чай,хлеб\n".encode("cp1251"), {}, [[["чай", "хлеб"]]]),
    "signed votes": ("% bip signed\n" + lines((*pair, -1) for pair in PAIRS), {}, [TOY]),
    "weighted pairs": (lines((*pair, 1 + sum(pair) % 3) for pair in KARATE), {}, [KARATE]),
    "pairs that all weigh 1": (
        lines((b + 1, a + 1, 1) for a, b in KARATE),
        {},
        [[(a + 1, b + 1) for a, b in KARATE]],
    ),
    "baskets of numbers, padded": (
        "id,item1,item2,item3\n"
        + lines(([f"b{i}", *x, ""][:4] for i, x in enumerate(TOY * 2)), ","),
        {},
        [TOY * 2],
    ),
    "plays, by number": (lines((v, e, 1 + v * e % 7) for v, e in PLAYS), {}, [BY_ARTIST]),
    "plays, by name": (lines((f"u{v}", f"a{e}", v) for v, e in PLAYS if v), {}, [None]),
    "sparse ratings": (
        "userId,movieId,rating\n"
        + lines(((i // 9, 500 + i % 99, 1 + i % 5) for i in range(104)), ","),
        {},
        [[[500 + i % 99 for i in range(x, min(x + 9, 104))] for x in range(0, 104, 9)]],
    ),
    "a verb between": (lines((a, "attends", b) for a, b in NAMED_PAIRS), {}, [NAMED]),
    "baskets quoted whole": (lines([f'"{x}"'] for x in listed(",")), {}, [NAMED]),
    "ratings between colons": (
        lines(((v, e, 3, 978300000 + v * e) for v, e in PAIRS), "::"),
        {},
        [TOY],
    ),
    "titles between colons": (
        lines(((i, f"Film, The: {i}", x) for i, x in enumerate(listed("|"))), "::"),
        {},
        [NAMED],
    ),
    "a short basket first": (
        lines(([f"b{i}", *edge] for i, edge in enumerate(NAMED[::-1] * 10)), ","),
        {},
        [NAMED[::-1] * 10],
    ),
    "a blank id": ("invoice,item\n9,\n" + lines(((e, v) for v, e in PAIRS), ","), {}, [TOY]),
    "returns among the quantities": (
        "invoice,item,quantity\n" + lines(((e, v, v - 3) for v, e in PAIRS), ","),
        {},
        [TOY],
    ),
    "years beside ticks": (
        lines(
            [["who", "born", *EVENTS], *([x, 1950 + v, *ROWS[v - 1]] for v, x in NAMES.items())],
            ",",
        ),
        {},
        [NAMED],
    ),
    "a gap in a matrix": (named_matrix("who").replace(",0", ",n/a", 1), {}, [NAMED]),
    "arrays in a text file": (json_lines(TOY), {}, [TOY]),
    "references": (SAMPLES["papers.ris"][0], {}, [NAMED]),
    "a log": ("node,edge\n" + lines(PAIRS * 5, ","), {}, [TOY]),
}


def complaint(call):
    with (
        warnings.catch_warnings(action="error"),
        pytest.raises((ValueError, UserWarning)) as caught,
    ):
        call()
    return str(caught.value)


def arguments_in(message):
    value = r"(?:'[^']*'|\[[^\]]*\]|range\(.*?\)|\w+)"
    return [
        eval(f"dict({found})") for found in re.findall(rf"pass ((?:\w+={value}(?:, )?)+)", message)
    ]


@pytest.mark.parametrize(("content", "first_try", "readings"), CASES.values(), ids=CASES)
def test_advice_in_the_library(read, content, first_try, readings):
    advice = arguments_in(complaint(lambda: read(content, "a.csv", **first_try)))
    assert len(advice) >= len(readings)
    for arguments, expected in zip(advice, readings, strict=False):
        if expected is not None:
            assert sets(read(content, "a.csv", **first_try | arguments)) == as_sets(expected)
    for arguments in advice:  # the less likely readings must work too, with no warning
        assert len(read(content, "a.csv", **first_try | arguments)) > 0


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if not case[1]])
def test_advice_on_the_command_line(tmp_path, capsys, name):
    content, _, readings = CASES[name]
    (path := tmp_path / "a.csv").write_bytes(
        content.encode() if isinstance(content, str) else content
    )
    main([str(path), "-q", "-m", "greedy"])
    message = capsys.readouterr().err.splitlines()[0]
    advice = re.findall(r"pass (--.*?)(?=\. [A-Z]| or --|$)", message)
    assert len(advice) >= len(readings)
    assert "=" not in message
    for options, expected in zip(advice, readings, strict=False):
        if expected is not None:
            H = hypergraph_of(parsed_options([str(path), *shlex.split(options)]))
            assert sets(H) == as_sets(expected)


def test_the_ratings_keep_their_half_stars(read):
    content = CASES["ratings"][0]
    [arguments] = arguments_in(complaint(lambda: read(content)))
    assert read(content, **arguments).membership_weights[5] == {5: 2.5, 6: 3}


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nAU Ng, K\n", "Web of Science"),
        ("TY  - JOUR\nAU  - Ng, K\nER  - \n", "RIS"),
        ("% baskets\n@RELATION shop\n@attribute tea {t}\n@data\nt\n", "ARFF"),
        ("PMID- 123\nOWN - NLM\n", "MEDLINE"),
        ("%0 Journal Article\n%A Ng, K\n", "EndNote"),
        ("graph {\n 1 -- 2;\n}\n", "DOT"),
    ],
)
def test_a_format_that_is_not_read_or_is_cut_short_is_named(read, content, kind):
    assert kind in complaint(lambda: read(content))


@pytest.mark.parametrize(
    ("cell", "look"),
    [("{0}, A., {1}, B.", "initials"), ("[{{'name': '{0}'}}, {{'name': '{1}'}}]", "JSON")],
)
def test_cells_that_were_split_in_the_wrong_place(cell, look):
    frame = pd.DataFrame({"who": [cell.format(*pair) for pair in MATCHES]})
    assert look in complaint(lambda: hm.from_table(frame, node="who", split=","))


def test_written_tuples_are_lists():
    frame = pd.DataFrame({"who": [str(tuple(edge)) for edge in NAMED]})
    assert sets(hm.from_table(frame, node="who", split=",")) == as_sets(NAMED)


def test_genes_with_weights_are_doubted(read):
    content = lines((["set", "", *(f"{name},1.0" for name in edge)] for edge in NAMED[:1]), "\t")
    content = "".join(f"{i}{content}" for i in range(5))
    assert "a name and a weight" in complaint(lambda: read(content, "a.gmt"))


def test_a_tally_beside_a_matrix_is_doubted(read):
    web = pd.DataFrame([[40, 1, 0, 2], [7, 0, 3, 0], [9, 1, 1, 0]], index=["rat", "vole", "shrew"])
    web.columns = ["Num. of hosts sampled", "flea", "tick", "mite"]
    assert "If it is a tally" in complaint(lambda: read(web.to_csv()))
    assert len(read(web.iloc[:, 1:].to_csv()).edges) == 3


@pytest.mark.parametrize("kind", [int, bool])
def test_columns_of_ticks_are_never_offered_as_members(read, kind):
    ticks = pd.DataFrame([[kind(v in edge) for edge in TOY] for v in NAMES], columns=EVENTS)
    assert "format='matrix'" in complaint(lambda: read(ticks.to_csv(index=False)))
    ticks.insert(0, "name", list(NAMES.values()))
    message = complaint(lambda: read(ticks.assign(town=list("aabbcc")).to_csv()))
    assert "one column of names" in message
    assert "members=" not in message
    assert sets(read(ticks.to_csv(index=False), format="matrix")) == as_sets(NAMED)


@pytest.mark.parametrize(
    "content",
    ["250.1 401.9 272.4\n401.9 428.1 250.1\n272.4 428.1 414.2\n", "0 0 1\n1 1 2\n0 1 2\n"],
)
def test_lists_that_only_resemble_a_matrix_are_still_read(read, content):
    with pytest.warns(hm.MisreadingWarning, match="look like amounts"):
        assert [len(members) for members in read(content).edges.values()] == [3, 3, 3]


def test_a_table_may_have_a_node_that_is_named_as_pajek_begins(read):
    assert list(read("node,edge\n*Vertices 2,0\nb,0\n")) == ["*Vertices 2", "b"]


def test_a_matrix_whose_columns_are_one_name_numbered(read):
    content = ",E1,E2,E3\nAnn,1,0,1\nBob,1,1,0\nCy,0,1,1\n"
    assert sets(read(content)) == as_sets([["Ann", "Bob"], ["Bob", "Cy"], ["Ann", "Cy"]])


def test_advice_says_what_it_gave(read):
    message = complaint(lambda: read(CASES["orders"][0]))
    assert "(that gives 6 nodes in 5 hyperedges, such as {'René', 'Zoë', 'Ann'}), pass" in message


def test_a_long_table_is_tried_on_its_first_rows(read):
    rows = [(f"user number {i % 900}", f'"group\n{i // 5}"') for i in range(30_000)]
    for call in (
        lambda: read("user,group\n" + lines(rows, ",")),
        lambda: hm.from_table(pd.DataFrame(rows, columns=["user", "group"])),
    ):
        message = complaint(call)
        assert "its first rows give 900 nodes" in message
        assert arguments_in(message) == [{"node": "user", "edge": "group"}]


def test_where_nothing_works_the_obstacle_is_named_and_nothing_is_offered(read):
    message = complaint(lambda: read("author,paper,weight\na,p,1\nb,p,heavy\nb,q,1\n"))
    assert "line 3 has the weight 'heavy'" in message
    assert arguments_in(message) == []


def test_skipping_is_not_offered_where_it_would_leave_nonsense(read):
    grouped = lines(((e if TOY[e - 1][0] == v else "", v) for v, e in PAIRS), ",")
    message = complaint(lambda: read("group,who\n" + grouped, node="who", edge="group"))
    assert "line 3 has no id" in message
    assert arguments_in(message) == []


@pytest.mark.parametrize("order", [list, sorted])
def test_hyperedges_of_three_are_not_taken_for_weighted_pairs(read, order):
    for seed in range(30):
        rng = random.Random(seed)
        edges = [order(rng.sample(range(60), 3)) for _ in range(rng.choice([8, 40, 400]))]
        assert sets(read(lines(edges))) == as_sets(edges)
