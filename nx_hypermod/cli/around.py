"""--around: one node's community, by either method."""

from argparse import Namespace
from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from typing import Any

from ..algorithms.cuts import hyper_conductance
from ..algorithms.flow.communities import flow_community
from ..algorithms.local import local_community
from ..convert.communities import community_mask
from ..convert.incidence import incidence_matrix
from ..convert.names import node_names
from ..drawing.circle import draw_circle
from ..hypergraph import Hypergraph
from ..wording import counted
from .inputs import NodeNames
from .options import given
from .result import Result
from .summary import unweighted

_MUCH = 1 / 3


def around(H: Hypergraph, options: Namespace, progress: bool) -> Result:
    """The task."""
    names = NodeNames(H)
    source = names.node(options.around)
    if options.local:
        found = local_community(H, source, size=options.size)
    else:
        sink = None if options.sink is None else names.node(options.sink)
        found = flow_community(H, source, sink=sink, **given(options, "kind", "minimal"))
    kind = "local" if options.local else "flow"
    summary = [f"The {kind} community of {source!r} has {counted(len(found), 'node')}."]
    with suppress(ValueError):  # it is undefined if either side has no degree
        summary.append(
            f"Its conductance is {hyper_conductance(unweighted(H), found):.4f}, where 0 would mean "
            "that no hyperedge leaves it."
        )
    if not options.local and len(found) > _MUCH * (whole := _component_size(H, source)) > _MUCH:
        summary.append(
            f"It holds {len(found) / whole:.0%} of the nodes that {source!r} is connected to. "
            "For a closer circle, use --local."
        )
    members = [node for node in H if node in found]
    partition = [found, *({node} for node in H if node not in found)]
    picture = partial(_draw, H, source, found, options.names) if options.local else None
    return Result(
        {"node": members, "community": [0] * len(members)}, summary, (H, partition), picture
    )


def _component_size(H: Hypergraph, source: Hashable) -> int:
    from scipy.sparse import block_array
    from scipy.sparse.csgraph import breadth_first_order

    matrix = incidence_matrix(H._incidence)
    graph = block_array([[None, matrix], [matrix.T, None]], format="csr")
    reached = breadth_first_order(graph, H._incidence.node_index[source], return_predecessors=False)
    return int((reached < len(H)).sum())


def _draw(H: Hypergraph, source: Hashable, found: set[Any], names: str | None, ax: Any) -> None:
    incidence = H._incidence
    inside, centre = community_mask(incidence, found), incidence.node_index[source]
    draw_circle(ax, incidence, node_names(incidence, names), inside, centre)
