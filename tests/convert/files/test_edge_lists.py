import pytest

import nx_hypermod as hm
from tests.samples import shared_path

NUMBERS = [(1, 2, 3), (3, 40), (5,), (40, 1, -6, 2)]
NAMES = [("René", "Zoë", "Al"), ("Al", "Bo"), ("Cy",), ("Bo", "René", "Di", "Zoë")]


def listed(H):
    return list(H.edges.values())


def joined(edges, gap=",", end="\n"):
    return "".join(gap.join(map(str, edge)) + end for edge in edges)


SPELLINGS = {
    **{
        repr(gap): lambda e, g=gap: joined(e, g)
        for gap in [",", "\t", ";", " ", "|", ", ", "   ", " ; "]
    },
    **{f"trailing {g!r}": lambda e, g=g: joined(e, g, g * 2 + "\n") for g in ",\t; "},
    "comments": lambda e: (
        "# made by us, today; twice\n#note\n" + joined(e, " ", "\n  # and, more\n")
    ),
    "percent comments": lambda e: "% sym unweighted\n" + joined(e),
    "blank lines": lambda e: "\n \n" + joined(e, ";", "\n\n;;;\n"),
    "no last newline": lambda e: joined(e).strip(),
    "quoted": lambda e: joined([[f'"{v}"' for v in edge] for edge in e]),
    "Excel's hint": lambda e: "sep=;\n" + joined(e, ";"),
}


@pytest.mark.parametrize("edges", [NUMBERS, NAMES])
@pytest.mark.parametrize("spell", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_hypergraph(read, spell, edges):
    H = read(spell(edges))
    assert dict(H.edges) == dict(enumerate(edges))
    assert H.nodes == hm.Hypergraph(edges).nodes


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("1,2,3 # a note\n3;40\n5\n40 1\t-6 2\n", {}, NUMBERS),
        ("007,7\nNA,1e5\n", {}, [("007", "7"), ("NA", "1e5")]),
        ("1,2\n+3,-0\n", {}, [("1", "2"), ("+3", "-0")]),
        ("1_0,٣\n", {}, [("1_0", "٣")]),
        (f"{'9' * 5000},1\n", {}, [("9" * 5000, "1")]),
        (
            "Lee, K.;Wu, J.\nWu, J.\nNg;Lee, K.\n",
            {},
            [("Lee, K.", "Wu, J."), ("Wu, J.",), ("Ng", "Lee, K.")],
        ),
        ("olive oil,salt\nolive oil\n", {}, [("olive oil", "salt"), ("olive oil",)]),
        ('"olive oil" salt\n"a,b" salt\n', {}, [("olive oil", "salt"), ("a,b", "salt")]),
        ("#py,#c\n#c,C#\n", {"comments": False}, [("#py", "#c"), ("#c", "C#")]),
        ("C#,F#\nC#,Go\n", {}, [("C#", "F#"), ("C#", "Go")]),
        ("a,b # note\nb,c\n", {"comments": True}, [("a", "b"), ("b", "c")]),
        ("\n# x\nMy data, 2020\n1 2\n", {"header": True}, [(1, 2)]),
        ("source,target\nsource,b\n", {"header": False}, [("source", "target"), ("source", "b")]),
        ("# hyperedge = node ids\n1 2 3\n2 3 4\n", {}, [(1, 2, 3), (2, 3, 4)]),
        ("a,b\nc,d\nc,e\n", {}, [("a", "b"), ("c", "d"), ("c", "e")]),
        ("0,1,2\n3,4\n3,5\n4,5\n", {}, [(0, 1, 2), (3, 4), (3, 5), (4, 5)]),
        ("v1,v2,v3\nv3,v4\n", {}, [("v1", "v2", "v3"), ("v3", "v4")]),
        ("1,2\n2,3\n", {}, [(1, 2), (2, 3)]),
        ("ann,p1\nbo,p1\nann,p2\n", {}, [("ann", "p1"), ("bo", "p1"), ("ann", "p2")]),
        ("1,1,2\n", {"repeats": "merge"}, [(1, 2)]),
        ("1,1,2\n", {}, [(1, 1, 2)]),
        ("", {}, []),
        ("# nothing\n\n", {}, []),
    ],
)
def test_lists(read, text, options, expected):
    assert listed(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n\n3,,4\n", "line 3 has an empty id"),
        ("a\tb\n\tc\n", "line 2 has an empty id"),
        ('a,b\n"c,d\ne,f\n', "line 2 has a quote that is not closed"),
        ('a,b\n"c,d\ne",f\n', "line 2 has a quote that is not closed"),
        ('a,"b"c\n', "line 1 has .* text after a closing quote"),
        ("a,b\n" + "c" * 200_000 + ",d\n", "line 2 .* over 131,072 characters"),
        ("author,paper\nann,p1\n", "line 1 looks like the header.*node='author', edge='paper'"),
        ("wer;was\nann;x\nbo;x\nann;y\n", "looks like the header"),
        ("Student,Club\nAnn,Chess\nBo,Chess\nCy,Go\nDi,\n", "looks like the header"),
        ("author,paper\nann,p1\nauthor,paper\ncy,p2\n", "looks like the header"),
        ('"V1","V2","V3"\nmilk,tea,egg\nmilk,jam,\n', "looks like the header"),
        ("0,1,2\na,b,c\nb,c,\n", "looks like the header"),
        ("Export, March\nwho,what,when\na,p,1\nb,p,1\na,q,2\n", "line 2 looks like the header"),
        ("#python, rust\ngo, rust\n", "line 1 has a #"),
        ("u\tv\n1\t2\n2\t3\n", "looks like the header"),
        (
            "Sales, by week\n1,2,3\n3,4\n4,5\n",
            r"line 1 \(Sales, by week\) is text in a file of num",
        ),
        ("1,2,3\n3,4\n4,5\nTotal: 3\n", "line 4 .* is text in a file of numbers"),
        ("#DIV/0!,2\n1,2,3\n3,4\n4,5\n", "line 1 has a #"),
        ("a,b\nc;d\n", "line 2 has semicolons and line 1 has commas.*delimiter="),
        ("a,b,c\nb,AT&amp;T\n", "semicolons .* commas"),
        ("Lee, K.|Wu, J.\nWu, J.|Ng, A.\n", "commas .* bars"),
        ("a b c\nb c\nc d\nd,e\n", "commas .* spaces"),
        ("#py,#c\n#c,#go\n", "line 1 has a # that could begin a comment"),
        ("a,b\n#py,c\n", "line 2 has a #"),
        ("a,b\nb,c # note\n", "line 2 has a #"),
        ("[1, 2, 3]\n[3, 4]\n", "bracketed lists"),
        ("<?xml version='1.0'?>\n<rss>", "XML or HTML"),
        ("<?xml version='1.0'?>\n<gexf>", "not valid XML"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_cannot_be_read_safely_is_named(read, text, message):
    with pytest.raises(ValueError, match=f"cannot read .*data.txt: .*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Our authors\n" + joined(NAMES), "may be a title"),
        ("Baskets, March\nmilk,tea,egg\nmilk,jam\negg,jam\n", "may be a title"),
        ("Authors\na,b\nb,c\n", "may be a title"),
        ("Our authors\n\n" + joined(NAMES, " "), "may be a title"),
    ],
)
def test_doubts_are_warnings_that_can_be_silenced(read, text, message):
    with pytest.warns(UserWarning, match=f"{message}.*header=False"):
        H = read(text)
    assert listed(read(text, header=False)) == listed(H)


def test_every_reference_list_reads_with_no_options():
    paths = sorted(shared_path("data").glob("*/hyperedges.txt"))
    assert len(paths) > 5
    for path in paths:
        expected = [tuple(map(int, line.split(","))) for line in path.read_text().split()]
        assert listed(hm.read(path)) == expected
