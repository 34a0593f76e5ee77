"""Reading whichever form of hypergraph a function was given."""

import reprlib
from collections.abc import Hashable
from typing import Any

import numpy as np

from ..core.incidence import Incidence
from ..core.labels import distinct, library_of, listed
from ..core.memberships import PinWeights, limited_to
from ..core.weights import NUMBER_TYPES
from ..hypergraph import Hypergraph
from ..parsing.hyperedges import collection_incidence
from ..parsing.misreading import COUNTED, Cures, check_reading
from .graphs import read_graph
from .igraph import IgraphSource
from .incidence import matrix_incidence
from .networkx import NetworkXSource
from .peers import hypernetx_incidence, xgi_incidence


def as_incidence(
    G: Any,
    nodes: Any,
    weight: Hashable | None,
    *,
    keep_attributes: bool = False,
    keep_order: bool = False,
    pin_weights: PinWeights = "none",
) -> Incidence:
    """The incidence of any supported form, weighted as ``weight`` says.

    XGI and HyperNetX may take their order from sets, which would make a seed unrepeatable, so
    their hypergraphs are sorted unless ``keep_order``. ``pin_weights`` says which kinds of
    incidence weight the caller can take.
    """
    check_weight_name(weight)
    library = library_of(G)
    if library in ("networkx", "igraph"):
        source = NetworkXSource(G) if library == "networkx" else IgraphSource(G)
        return read_graph(source, nodes, weight, keep_attributes=keep_attributes)
    if isinstance(G, np.ndarray) and G.ndim == 2:
        raise TypeError(
            "a NumPy matrix is ambiguous; use from_incidence(matrix) if its rows are nodes, "
            "or Hypergraph(matrix) if each row lists the members of a hyperedge"
        )
    if isinstance(G, Hypergraph):
        incidence = G._incidence.weighted_by(weight)
    elif library == "scipy":
        incidence = matrix_incidence(G).weighted_by(weight)
    elif library == "xgi":
        incidence = xgi_incidence(G, weight, keep_order)
    elif library == "hypernetx":
        incidence = hypernetx_incidence(G, weight, keep_order, pin_weights != "none")
    else:
        nodes = None if nodes is None else listed(nodes, "nodes")
        incidence = collection_incidence(G, nodes)
    if not isinstance(G, Hypergraph):
        check_reading(incidence, COUNTED if library == "scipy" else Cures())
    if nodes is not None:
        _refuse_other_nodes(incidence, distinct(listed(nodes, "nodes"), "nodes"))
    return limited_to(incidence, pin_weights)


def check_weight_name(weight: Any) -> None:
    """A number here is most likely a resolution, passed by position."""
    if callable(weight) or isinstance(weight, NUMBER_TYPES) or not isinstance(weight, Hashable):
        raise TypeError(
            f"weight must be the name of an attribute, or None, not {reprlib.repr(weight)}; "
            "to give the weights themselves, use Hypergraph(edges, weights=...)"
        )


def _refuse_other_nodes(incidence: Incidence, nodes: dict[Hashable, None]) -> None:
    """Only a graph has sides to choose from, so elsewhere ``nodes=`` must list every node."""
    for node in (*incidence.nodes, *nodes):
        if (node in nodes) != (node in incidence.node_index):
            fault = "holds the unknown node" if node in nodes else "leaves out"
            raise ValueError(
                f"nodes= {fault} {node!r}. It chooses a side of a bipartite graph, and "
                "cannot select from a hypergraph; leave it out"
            )
