"""One small hypergraph, in every layout and format."""

import json

TOY = [(1, 2, 3), (1, 2), (2, 3, 4), (4, 5, 6), (5, 6)]
NAMES = dict(enumerate(["René", "Zoë", "Ann", "Bob", "Cyd", "Dee"], 1))
NAMED = [tuple(map(NAMES.get, edge)) for edge in TOY]
PAIRS = [(v, e) for e, edge in enumerate(TOY, 1) for v in edge]
ROWS = [[int(v in edge) for edge in TOY] for v in NAMES]
EVENTS = ["fair", "gala", "hike", "quiz", "race"]


def lines(rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def named_matrix(corner="", gap=",", entry=lambda x: x, rows=None, columns=EVENTS):
    body = [
        [name, *map(entry, row)] for name, row in zip(rows or NAMES.values(), ROWS, strict=True)
    ]
    return lines([[corner, *columns], *body], gap)


def graphml(mark=("bipartite", "int", 0, 1)):
    name, kind, node, edge = mark
    vertices = [*((v, node) for v in NAMES.values()), *((e, edge) for e in EVENTS)]
    return "\n".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
            f'<key id="k" for="node" attr.name="{name}" attr.type="{kind}"/>',
            '<graph edgedefault="undirected">',
            *(f'<node id="{v}"><data key="k">{x}</data></node>' for v, x in vertices),
            *(f'<edge source="{NAMES[v]}" target="{EVENTS[e - 1]}"/>' for v, e in PAIRS),
            "</graph></graphml>\n",
        ]
    )


def gexf(kinds=("0", "1"), title="bipartite", more=()):
    """As Gephi writes it: the vertices have numbers for ids, and their names as labels."""
    return "\n".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            '<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">',
            '<graph defaultedgetype="directed"><attributes class="node">',
            f'<attribute id="0" title="{title}" type="string"/></attributes><nodes>',
            *(
                f'<node id="{i}" label="{x}"><attvalues><attvalue for="0" value="{kinds[i > 6]}"/>'
                '</attvalues><viz:size value="3"/></node>'
                for i, x in _VERTICES
            ),
            "</nodes><edges>",
            *(f'<edge source="{v}" target="{e}"/>' for v, e in [*LINKS, *more]),
            "</edges></graph></gexf>\n",
        ]
    )


def json_lines(records):
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


LINKS = [(v, e + 6) for v, e in PAIRS]
_VERTICES = list(enumerate([*NAMES.values(), *EVENTS], 1))
PAJEK_VERTICES = "*Vertices 11 6\n" + "".join(f'{i} "{name}"\n' for i, name in _VERTICES)

# By file name: the text, the arguments that it needs, and the hyperedges.
SAMPLES = {
    "papers.csv": (
        "Authors,Title,Volume\n"
        + "".join(f'"{"; ".join(edge)}","Study {e}",{e or ""}\n' for e, edge in enumerate(NAMED)),
        {"node": "Authors", "split": ";"},
        NAMED,
    ),
    "wide.csv": (
        "paper,author 1,author 2,author 3\n"
        + lines(([f"p{e}", *edge, ""][:4] for e, edge in enumerate(NAMED)), ","),
        {"members": ["author 1", "author 2", "author 3"]},
        NAMED,
    ),
    "attendance.csv": (named_matrix(), {}, NAMED),
    "bare.txt": (lines(ROWS, "\t"), {"format": "matrix"}, [[v - 1 for v in edge] for edge in TOY]),
    "sets.gmt": (
        lines(([e, "a note", *x] for e, x in zip(EVENTS, NAMED, strict=True)), "\t"),
        {},
        NAMED,
    ),
    "circuit.hgr": ("5 6\n" + lines(TOY), {}, TOY),
    "out.toy": ("% bip unweighted\n% 13 6 5\n" + lines(PAIRS), {}, TOY),
    "toy.mtx": (
        "%%MatrixMarket matrix coordinate pattern general\n% a note\n6 5 13\n" + lines(PAIRS),
        {},
        TOY,
    ),
    "toy.net": (PAJEK_VERTICES + "*Edges\n" + lines((v, e + 6) for v, e in PAIRS), {}, NAMED),
    "toy-simplices.txt": (lines([v] for v, _ in PAIRS), {}, TOY),
    "toy.graphml": (graphml(), {}, NAMED),
    "toy.gml": (
        "graph [\n"
        + "".join(f'node [ id {i} label "{x}" bipartite {int(i > 6)} ]\n' for i, x in _VERTICES)
        + "".join(f"edge [ source {v} target {e + 6} ]\n" for v, e in PAIRS)
        + "]\n",
        {},
        NAMED,
    ),
    "toy.gexf": (gexf(), {}, NAMED),
    "toy.sif": (lines(([NAMES[v], "at", EVENTS[e - 1]] for v, e in PAIRS), "\t"), {}, NAMED),
    "toy.edgelist": (lines([NAMES[v], EVENTS[e - 1], {}] for v, e in PAIRS), {}, NAMED),
    "groups.json": (json_lines([dict(zip(EVENTS, NAMED, strict=True))]), {}, NAMED),
    "groups.jsonl": (json_lines({"who": edge} for edge in NAMED), {"node": "who"}, NAMED),
    "links.json": (
        json.dumps(
            {
                "nodes": [{"id": x, "bipartite": int(i > 6)} for i, x in _VERTICES],
                "links": [{"source": NAMES[v], "target": EVENTS[e - 1]} for v, e in PAIRS],
            },
            indent=1,
        ),
        {},
        NAMED,
    ),
    "toy.cyjs": (
        json.dumps(
            {
                "elements": {
                    "nodes": [
                        {"data": {"id": str(i), "name": x, "type": i > 6}} for i, x in _VERTICES
                    ],
                    "edges": [{"data": {"source": str(v), "target": str(e)}} for v, e in LINKS],
                }
            }
        ),
        {},
        NAMED,
    ),
    "papers.ris": (
        "".join("TY  - JOUR\n" + lines(["AU  -", x] for x in edge) + "ER  - \n" for edge in NAMED),
        {"node": "authors"},
        NAMED,
    ),
    "savedrecs.txt": (
        "FN Web of Science\nVR 1.0\n"
        + "".join("PT J\nAU " + "\n   ".join(edge) + "\nPY 2020\nER\n" for edge in NAMED)
        + "EF\n",
        {"node": "authors"},
        NAMED,
    ),
    "papers.bib": (
        "".join(
            f"@book{{k{i},\n author = {{{' and '.join(x)}}}\n}}\n" for i, x in enumerate(NAMED)
        ),
        {"node": "authors"},
        NAMED,
    ),
    "xgi.json": (
        '{"hypergraph-data": {"name": "toy"}, "node-data": {"René": {"age": 7}},\n"edge-dict": '
        + str({str(e): list(edge) for e, edge in enumerate(NAMED)}).replace("'", '"')
        + "}\n",
        {},
        NAMED,
    ),
}


def sets(H):
    return [sorted(row) for row in H.membership_weights.values()]


def as_sets(edges):
    return list(map(sorted, edges))
