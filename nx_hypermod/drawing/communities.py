"""Drawing a partition."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

import numpy as np

from ..convert.communities import PartitionLike, canonical_labels, community_positions
from ..convert.dispatch import as_incidence
from ..convert.names import Names, Naming
from ..convert.provenance import provenance_of
from ..core.arguments import drawn_seed, whole_number
from ..core.counted_edges import counted_edges
from ..core.incidence import Incidence
from ..engine.arrays import Floats
from ..titles.partition import Namer
from ..wording import shown_title
from .circle import draw_circle
from .discs import draw_discs
from .fonts import fonts_for
from .hulls import distinct_edges, draw_hulls
from .placing import node_positions
from .style import FIGURE_SIZE, add_titles, axes_of

# Past these, hulls hide one another; past the next, they would also take minutes.
_LEGIBLE_NODES, _LEGIBLE_EDGES = 400, 500
_MAX_NODES, _MAX_EDGES = 3000, 20_000
_NAMED_NODES = 80


def draw_communities(
    G: Any,
    communities: PartitionLike,
    *,
    ax: Any = None,
    level: Literal["auto", "nodes", "communities"] = "auto",
    pos: Mapping[Any, Any] | None = None,
    with_labels: bool | None = None,
    seed: Any = 0,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    names: Names = None,
    edge_names: Names = None,
    community: int | None = None,
) -> Any:
    """Draw a partition, with matplotlib.

    Nodes are coloured by community, and singletons are small and grey. A hyperedge is a hull round
    its members: filled if it is whole, and dashed if it is cut. A hull may pass over other nodes.

    A large hypergraph gets a disc for each community instead. Its area shows the number of nodes,
    and its darker core the share of their degree that is in whole hyperedges. Related communities
    sit together and share a hue. Singletons share one disc, as do the smallest communities.
    In both pictures a community has its title from `summarize`. A small disc grows to hold that.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`.
    ax : matplotlib Axes, optional
        By default the current ones.
    level : {"auto", "nodes", "communities"}
        "auto" draws nodes up to 400 of them and 500 distinct hyperedges, or if `pos` is given.
        "nodes" takes up to 3,000 and 20,000.
    pos : ``{node: (x, y)}``, optional
    with_labels : bool, optional
        Name the nodes; by default, if there are at most 80. A name that has no room is left out.
    seed : int, random state or None
        For the layout.
    names, edge_names
        As in `summarize`.
    community : int, optional
        Draw only the community at this position, and the rim of nodes just outside it.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> G = nx.davis_southern_women_graph()
    >>> ax = hm.draw_communities(G, hm.hyper_louvain(G, seed=0))
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['whole hyperedge (10)', 'cut hyperedge (4)', 'singleton (2)']
    """
    if hasattr(communities, "write_events"):
        raise TypeError("communities is a Timeline; draw it with its own method, timeline.draw()")
    if level not in ("auto", "nodes", "communities"):
        raise ValueError(f"level must be 'auto', 'nodes' or 'communities', not {level!r}")
    if level == "communities" and pos is not None:
        raise ValueError("pos= places nodes, which level='communities' does not draw")
    incidence, rng = (
        as_incidence(G, nodes, weight, keep_attributes=True, pin_weights="weights"),
        np.random.default_rng(drawn_seed(seed)),
    )
    ids = community_positions(incidence, communities)
    namer = Namer(incidence, Naming(names, edge_names), provenance_of(communities))
    called, titles = namer.nodes, namer.titles(ids)
    captions = [shown_title(title, namer.nouns.node) for title in titles]
    if community is not None:
        if pos is not None or level == "communities":
            raise ValueError(
                "community= draws the nodes of one, in its own layout; leave out pos= and level="
            )
        if not (is_member := ids == whole_number("community", community, 0)).any():
            raise ValueError(f"community must be the position of one with nodes, not {community}")
        ax = axes_of(ax, FIGURE_SIZE)
        shown = None if with_labels is False else called
        draw_circle(ax, incidence, shown, is_member, title=captions[community])
        return ax
    given = canonical_labels(ids)
    labels = (-np.bincount(given)).argsort(kind="stable").argsort()[given]  # largest first
    edges, must = counted_edges(incidence), level == "nodes" or pos is not None
    most_nodes, most_edges = (_MAX_NODES, _MAX_EDGES) if must else (_LEGIBLE_NODES, _LEGIBLE_EDGES)
    hulls = distinct_edges(edges) if level != "communities" and len(labels) <= most_nodes else None
    if hulls is not None and len(hulls) <= most_edges:
        points = (
            node_positions(edges, labels, rng) if pos is None else _given_points(incidence, pos)
        )
        is_named = len(labels) <= _NAMED_NODES if with_labels is None else with_labels
        ax = axes_of(ax, FIGURE_SIZE)
        with fonts_for(titles, called, namer.nouns):
            draw_hulls(ax, hulls, labels, points, called if is_named else None, namer.nouns.edge)
            if with_labels is not False:
                firsts = np.unique(labels, return_index=True)[1]
                add_titles(ax, [captions[own] for own in ids[firsts]], np.bincount(labels))
    elif must:
        raise ValueError(
            f"at most {_MAX_NODES:,} nodes and {_MAX_EDGES:,} distinct hyperedges can be drawn one "
            "by one; use level='communities'"
        )
    else:
        ax = axes_of(ax, FIGURE_SIZE)
        with fonts_for(titles, namer.nouns):
            draw_discs(ax, edges, ids, titles, namer.nouns, rng)
    return ax


def _given_points(incidence: Incidence, pos: Any) -> Floats:
    if not isinstance(pos, Mapping):
        raise TypeError(f"pos must map each node to (x, y), not be a {type(pos).__name__}")
    points = np.empty((len(incidence.nodes), 2))
    for i, node in enumerate(incidence.nodes):
        try:
            x, y = pos[node]
            points[i] = x, y
        except (KeyError, TypeError, ValueError):
            points[i] = np.nan
        if not np.isfinite(points[i]).all():
            raise ValueError(f"pos has no finite (x, y) for node {node!r}")
    return points
