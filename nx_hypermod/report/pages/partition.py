"""The data of the page for a partition and its levels."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.splits import pluralities
from ...drawing.families import families_of
from ...engine.arrays import Floats, Offsets
from ...wording import counted, shown_title
from ..figures import Figures
from ..level import Level
from .frame import Heading, name_columns, page_of, text_of

# So many hyperedges are kept: of one community at most and at least, and of them all.
_MOST_EDGES, _FEWEST_EDGES, _ALL_EDGES = 50, 3, 20_000
_MEMBERS_OF_AN_EDGE, _NEAREST, _KIN, _LEADING = 8, 5, 3, 5
# A level is too coarse to open on if one community has more than this share of the nodes.
_LARGEST_SHARE = 0.4


def partition_page(
    levels: Sequence[Level], result: Level, is_asked_for: bool, evidence: float, heading: Heading
) -> str:
    """The ``result`` is one of the levels. If its scale was asked for, the page opens on it."""
    figures, namer, own = result.figures, result.namer, levels.index(result)
    order, ranks = figures.order, figures.order.argsort()
    useful = (x.figures.sizes.max(initial=0) <= _LARGEST_SHARE * len(order) for x in levels[:own])
    places, ids = order.tolist(), figures.incidence.nodes
    nodes = name_columns([namer.nodes[v] for v in places], [ids[v] for v in places])
    nodes |= {
        "finest": levels[-1].figures.labels[order].tolist(),
        "degree": [_figure(x) for x in np.minimum(figures.degrees[order], 1e300).tolist()],
        "inside": np.round(100 * figures.ties.shares_inside()[order]).astype(int).tolist(),
        "runnerUp": figures.ties.runners_up()[0][order].tolist(),
    }
    edges: dict[int, int] = {}  # the place in the page of each hyperedge that it holds
    columns = [_communities(x, ranks) | _housed(x.figures, len(levels), edges) for x in levels]
    for coarse, fine, table in zip(levels, levels[1:], columns[1:], strict=False):
        parents = pluralities(fine.figures.labels, coarse.figures.labels, fine.figures.count)
        table |= {"parent": parents.tolist(), "kin": _ties(fine.figures.nearest(_KIN, parents))}
    data = {
        "result": own,
        "opening": own if is_asked_for else [*useful, True].index(True),
        "nodes": nodes,
        "edges": [_edge(result, edge, ranks) for edge in edges],
        "levels": columns,
        "families": families_of(levels[0].figures.sizes, *levels[0].figures.between).tolist(),
    }
    return page_of(("map", "partition"), heading, _size(result), evidence, namer.nouns, data)


def _size(level: Level) -> str:
    figures, (node, edge) = level.figures, level.namer.nouns
    alone = int((figures.sizes == 1).sum())
    return (
        f"{counted(len(figures.labels), node)} and {counted(len(figures.homes), edge)}, in "
        f"{counted(figures.count, 'community')}" + f" ({alone:,} of one {node})" * bool(alone)
    )


def _communities(level: Level, ranks: Offsets) -> dict[str, Any]:
    figures, places = level.figures, ranks.tolist()
    return {
        "title": [shown_title(title, level.namer.nouns.node) for title in level.titles],
        "size": figures.sizes.tolist(),
        "edgeCount": figures.edge_counts.tolist(),
        "inside": _rounded(figures.inside),
        "chance": _rounded(figures.chances),
        "cohesion": _rounded(figures.cohesions),
        "leading": [[places[v] for v in own] for own in figures.leading_nodes(_LEADING)],
        "nearest": _ties(figures.nearest(_NEAREST)),
        "marks": level.marks if level.namer.attributes else None,
    }


def _ties(nearest: list[list[tuple[int, float]]]) -> list[list[tuple[int, float]]]:
    return [[(other, float(f"{share:.2g}")) for other, share in own] for own in nearest]


def _housed(figures: Figures, level_count: int, places: dict[int, int]) -> dict[str, Any]:
    """[place, percent at home] of the largest communities' leading hyperedges. It adds places."""
    housing, room = np.flatnonzero(figures.edge_counts), _ALL_EDGES // level_count
    most = min(max(room // max(len(housing), 1), _FEWEST_EDGES), _MOST_EDGES)
    kept = housing[(-figures.sizes[housing]).argsort(kind="stable")][: room // most].tolist()
    leading = figures.leading_edges(most)

    def row(edge: int) -> list[int]:
        return [places.setdefault(edge, len(places)), round(100 * float(figures.purities[edge]))]

    return {"edges": {community: list(map(row, leading[community])) for community in kept}}


def _edge(level: Level, edge: int, ranks: Offsets) -> list[Any]:
    """Its name, its size and its first members."""
    incidence = level.figures.incidence
    start, end = incidence.starts[edge : edge + 2]
    members = sorted(set(ranks[incidence.pins[start:end]].tolist()))
    return [text_of(level.namer.edges[edge]), len(members), members[:_MEMBERS_OF_AN_EDGE]]


def _figure(value: float) -> float:
    """A count exactly, and anything else to four figures."""
    return int(value) if value.is_integer() and value < 1e15 else float(f"{value:.4g}")


def _rounded(values: Floats) -> list[float]:
    return values.round(3).tolist()
