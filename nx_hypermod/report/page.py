"""The report: one page, with its style, its script and its data inside.

The user's text goes only into the JSON, and the script sets it only as text.
"""

import json
from collections.abc import Hashable, Sequence
from importlib.resources import files
from typing import Any

import numpy as np

from ..drawing.discs import disc_map
from ..hypergraph import Hypergraph
from ..wording import counted, evidence_in_words
from .figures import Figures

# So many hyperedges are kept: of one community at most and at least, and of them all.
_MOST_EDGES, _FEWEST_EDGES, _ALL_EDGES = 50, 3, 30_000
_MEMBERS_OF_AN_EDGE, _NEAREST, _LONGEST_NAME = 8, 5, 120


def page_of(
    figures: Figures,
    names: Sequence[Hashable],
    edge_names: Sequence[Hashable],
    evidence: float,
    title: str,
    notes: list[str],
) -> str:
    """The page's text."""
    order = figures.ties.characteristic_order()
    size = repr(Hypergraph._from_incidence(figures.incidence)).removeprefix("<Hypergraph with ")[
        :-1
    ]
    alone = int((figures.sizes == 1).sum())
    data = {
        "title": str(title),
        "notes": list(map(str, notes)),
        "size": f"{size}, in {counted(figures.count, 'community')}"
        + f" ({alone:,} of one node)" * bool(alone),
        "verdict": evidence_in_words(evidence).capitalize(),
        "isReal": evidence > 0,
        "nodes": _nodes(figures, names, order),
        "communities": {
            "size": figures.sizes.tolist(),
            "edgeCount": figures.edge_counts.tolist(),
            "inside": _rounded(figures.inside),
            "chance": _rounded(figures.chances),
            "cohesion": _rounded(figures.cohesions),
            "nearest": [[[c, round(x, 3)] for c, x in own] for own in figures.nearest(_NEAREST)],
            "edges": _edges(figures, edge_names, order.argsort()),
        },
        "map": _map(figures),
    }
    # Inside a script element, only a "<" could end it or open a comment.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    text = text.encode("utf-8", "backslashreplace").decode()  # a lone surrogate, as JSON spells it
    frame, style, script = (
        (files(__package__) / f"page.{x}").read_text("utf-8") for x in ("html", "css", "js")
    )
    return (
        frame.replace("/* style */", style)
        .replace("/* script */", script)
        .replace('"data here"', text)
    )


def _nodes(figures: Figures, names: Sequence[Hashable], order: Any) -> dict[str, Any]:
    """By community, and in each the most characteristic first."""
    labels, places = figures.incidence.nodes, order.tolist()
    has_names = any(name is not label for name, label in zip(names, labels, strict=True))
    return {
        "name": [_text(names[v]) for v in places],
        "id": [_text(labels[v]) for v in places] if has_names else None,
        "community": figures.labels[order].tolist(),
        "degree": [float(f"{x:.4g}") for x in np.minimum(figures.degrees[order], 1e300).tolist()],
        "inside": _rounded(figures.ties.shares_inside()[order]),
        "runnerUp": figures.ties.runners_up()[0][order].tolist(),
    }


def _edges(figures: Figures, names: Sequence[Hashable], ranks: Any) -> dict[int, list[Any]]:
    """[name, size, purity, first members] of the largest communities' leading hyperedges."""
    incidence, housing = figures.incidence, np.flatnonzero(figures.edge_counts)
    most = min(max(_ALL_EDGES // max(len(housing), 1), _FEWEST_EDGES), _MOST_EDGES)
    kept = housing[(-figures.sizes[housing]).argsort(kind="stable")][: _ALL_EDGES // most].tolist()
    leading, starts, pins = figures.leading_edges(most), incidence.starts, ranks[incidence.pins]

    def row(edge: int) -> list[Any]:
        members = sorted(set(pins[starts[edge] : starts[edge + 1]].tolist()))
        purity = round(float(figures.purities[edge]), 3)
        return [_text(names[edge]), len(members), purity, members[:_MEMBERS_OF_AN_EDGE]]

    return {community: list(map(row, leading[community])) for community in kept}


def _map(figures: Figures) -> dict[str, Any]:
    found = disc_map(figures.edges, figures.labels, np.random.default_rng(0))
    count = len(found.communities)
    discs = zip(
        found.communities.tolist(),
        *map(_rounded, (*found.centres[:count].T, found.radii[:count])),
        strict=True,
    )
    pairs, strengths = found.strongest_ties()
    return {
        "discs": list(discs),
        "ties": list(zip(*pairs.T.tolist(), _rounded(strengths), strict=True)),
    }


def _rounded(values: Any) -> list[float]:
    return values.round(3).tolist()


def _text(name: Hashable) -> str:
    text = str(name)
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"
