"""Seeded random inputs, and the reference data where it is at hand."""

import random
from pathlib import Path

import networkx as nx
import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def wavy_rule(d, c):
    """A rule that does not rise with c."""
    return 1 + (c + d) % 2


RISING_RULES = ["strict", "majority", "linear", 2.5, lambda d, c: c * c]
RULES = [*RISING_RULES, wavy_rule]


def random_edges(seed, nodes=12, edges=15, largest=7):
    """Hyperedges with repeats, one-node edges and duplicates, and their weights."""
    rng = random.Random(seed)
    members = [rng.choices(range(nodes), k=rng.randint(1, largest)) for _ in range(edges)]
    members += [[0, 1], members[0][::-1]]
    weights = [rng.choice([0, 0.1, 1, 1, 2, 3.7]) for _ in members]
    weights[-2] = 1
    return members, weights


def random_partition(seed, nodes, most=4):
    rng, groups = random.Random(seed), {}
    for node in nodes:
        groups.setdefault(rng.randrange(most), set()).add(node)
    return list(groups.values())


def papers_graph(kind=nx.Graph):
    """Two trios of authors, and a paper that bridges them. Papers are inserted first."""
    papers = {"p1": "abc", "p2": "ab", "p3": "cd", "p4": "def", "p5": "ef"}
    G = kind()
    G.add_nodes_from(papers, bipartite=1)
    G.add_nodes_from("abcdef", bipartite=0)
    G.add_edges_from((author, paper) for paper, authors in papers.items() for author in authors)
    return G


def weighted_web(seed, kind=nx.Graph, rows=7, columns=6, links=20):
    """Plants 0, 1, ... and their visitors "a", "b", ..., with skewed weights; some missing or 0."""
    rng, G, visitors = random.Random(seed), kind(), "abcdefghijklmnopqrstuvwxyz"[:columns]
    G.add_nodes_from(visitors, bipartite=1)
    G.add_nodes_from(range(rows), bipartite=0)
    for _ in range(links):
        weight = rng.choice([{}, {"weight": 0}, *({"weight": w} for w in (0.5, 1, 3, 40.25))])
        G.add_edge(rng.randrange(rows), rng.choice(visitors), **weight)
    return G


def random_memberships(seed, nodes=12, edges=15):
    """{member: weight} for each hyperedge, of many orders of size; and a weight for each."""
    rng = random.Random(seed)
    members = (rng.sample(range(nodes), rng.randint(1, 7)) for _ in range(edges))
    rows = [{v: 10 ** rng.uniform(-2, 2) for v in edge} for edge in members]
    return rows, [rng.choice([0, 0.1, 1, 1, 2]) for _ in rows]


TRIOS = [set("abc"), set("def")]


def shared_path(name):
    if not (SHARED / name).exists():
        pytest.skip(f"the reference file {name} is not at ../shared")
    return SHARED / name


def shared_edges(name):
    lines = shared_path(f"data/{name}/hyperedges.txt").read_text().split()
    rows = [sorted(set(map(int, line.split(",")))) for line in lines]
    return [row for row in rows if len(row) > 1]


def shared_labels(name, file="labels.txt"):
    return dict(enumerate(shared_path(f"data/{name}/{file}").read_text().split(), 1))


def nested_edges(seed=0, n=240, widths=(20, 80), each=200, size=3):
    """So many hyperedges inside each run of nodes of each width."""
    draw = random.Random(seed).sample
    return [draw(unit, size) for w in widths for unit in runs_of(w, n, list) for _ in range(each)]


def runs_of(width, n, kind=set):
    return [kind(range(first, first + width)) for first in range(0, n, width)]


def merging_and_splitting(width=20, times=9):
    """The groups at each time. The second joins the first at time 3, and the last halves at 6."""
    a, b, c, d, e = runs_of(width, 5 * width, list)
    return [
        ([a, b] if t < 3 else [a + b]) + [c] + ([d + e] if t < 6 else [d, e]) for t in range(times)
    ]


def timed_edges(groups_by_time, per_node=1.5, noise=0.15, seed=0):
    """Hyperedges of two to four inside each time's groups, or among all; and the time of each."""
    rng, edges, times = random.Random(seed), [], []
    for time, groups in enumerate(groups_by_time):
        everyone = [node for group in groups for node in group]
        for home in rng.choices(groups, list(map(len, groups)), k=int(per_node * len(everyone))):
            edges.append(rng.sample(everyone if rng.random() < noise else home, rng.randint(2, 4)))
            times.append(time)
    return edges, times


SHOP = {
    "Garden": ["Herb Marker", "Watering Can", "Seed Tin"],
    "Travel": ["Jumbo Bag", "Luggage Tag", "Passport Cover"],
    "Party": ["Paper Cup", "Cake Candle", "Bunting Flag"],
}


def shop_sales():
    """Rows of a product, its name and an invoice. Ranges lie within the departments of `SHOP`."""
    draw, rows = random.Random(0).sample, []
    looks = [f"{a} {b}" for a in ("red", "blue", "pink", "ivory") for b in ("spot", "dot", "lace")]
    for department, ranges in SHOP.items():
        own = [[f"{name} {look} {department}".upper() for look in looks] for name in ranges]
        for pool in (*own, [name for names in own for name in names]):
            rows += [draw(pool, 3) for _ in range(120)]
    codes = {name: 1000 + i for i, name in enumerate(sorted({x for row in rows for x in row}))}
    return [(codes[name], name, 5000 + i) for i, row in enumerate(rows) for name in row]
