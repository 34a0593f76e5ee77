"""How results show themselves in a terminal and in Jupyter: briefly, and quickly."""

from typing import NamedTuple

import networkx as nx
import numpy as np

from ..convert.communities import community_positions
from ..convert.names import Naming
from ..convert.provenance import WithProvenance, provenance_of
from ..core.counted_edges import counted_edges
from ..models.projection.ties import ties_of
from ..titles.partition import Namer
from ..titles.phrases import Members
from ..wording import counted, largest_in_words
from .history import History
from .shown import ShownTable, cut_list

_ROWS, _LEADING, _WIDTH = 10, 5, 60


class _Brief(NamedTuple):
    heading: str
    noun: str
    titles: list[str]
    sizes: list[int]
    rows: list[list[str]]


def brief_line(found: WithProvenance) -> str:
    """Its size, and the titles of its largest communities."""
    if (brief := _brief(found)) is None:
        return f"<{counted(len(found), 'community')}>"
    return f"<{brief.heading}: {largest_in_words(brief.titles, brief.sizes, brief.noun)}>"


def brief_table(found: WithProvenance) -> str | None:
    """The same as HTML, with their leading members."""
    if (brief := _brief(found)) is None:
        return None
    rest = len(found) - len(brief.rows)
    ending = f"... and {rest:,} smaller, which are in .summary().communities" * bool(rest)
    header = ["id", "size", "title", "leading members"]
    return ShownTable(brief.heading, [header, *brief.rows], 2, ending).html()


def brief_history(history: History, heading: str) -> ShownTable:
    """The largest communities of a timeline, each with its life."""
    flows, titles, names = history.flows(), history.titles_by(None), history.names_by(None)
    leading, rows = history.leading(_LEADING), []
    for own in flows.largest()[:_ROWS].tolist():
        times, sizes = flows.life_of(own)
        life = (str(history.times[flows.times[at]]) for at in times[[0, -1]])
        members = cut_list([names[v] for v in leading[own]], _WIDTH)
        rows.append([str(own), f"{sizes.max():,}", *life, titles[own], members])
    rest = history.id_count - len(rows)
    ending = f"... and {rest:,} smaller, which are in .communities" * bool(rest)
    header = ["id", "largest size", "first", "last", "title", "leading members"]
    return ShownTable(heading, [header, *rows], 2, ending)


def _brief(found: WithProvenance) -> _Brief | None:
    """None if it has no hypergraph, or has been edited into no partition of it."""
    if (known := provenance_of(found)) is None:
        return None
    try:
        labels = community_positions(known.incidence, found)
    except (nx.NetworkXException, TypeError, ValueError):
        return None
    ties = ties_of(counted_edges(known.incidence), labels, outward=False)
    namer, sizes = Namer(known.incidence, Naming(), known), np.bincount(labels)
    titles, order = namer.titles(labels, ties), ties.characteristic_order()
    leading, rows = Members(order, labels[order]).firsts(len(sizes), _LEADING), []
    for own in (-sizes).argsort(kind="stable")[:_ROWS].tolist():
        members = cut_list([namer.nodes[v] for v in leading[own]], _WIDTH)
        rows.append([str(own), f"{sizes[own]:,}", titles[own], members])
    heading = f"{counted(len(found), 'community')} of {counted(len(labels), namer.nouns.node)}"
    return _Brief(heading, namer.nouns.node, titles, sizes.tolist(), rows)
