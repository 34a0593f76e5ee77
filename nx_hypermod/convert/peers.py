"""XGI and HyperNetX hypergraphs, read through their public methods without importing them."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from ..core.incidence import Attributes, Attrs, Incidence, positions
from ..core.labels import listed
from ..core.memberships import warn_of_unused, with_membership_weights
from ..core.warnings import warn_of_direction
from ..parsing.hyperedges import collection_incidence


def xgi_incidence(H: Any, weight: Hashable | None, keep_order: bool) -> Incidence:
    """The incidence of an XGI hypergraph. A directed hyperedge holds its tail and its head."""
    if hasattr(H.edges, "dimembers"):
        warn_of_direction("filter DirectionWarning")
    rows = H.nodes.attrs.asdict(), H.edges.attrs.asdict()
    metadata = getattr(H, "_net_attr", {})  # XGI has no public way to list it
    return _incidence(H.edges.members(dtype=dict), *rows, metadata, weight, keep_order)


def hypernetx_incidence(
    H: Any, weight: Hashable | None, keep_order: bool, needs_amounts: bool
) -> Incidence:
    """The incidence of a HyperNetX hypergraph. Its cell weights are membership weights."""
    rows = _properties(H.nodes), _properties(H.edges)
    metadata = {"name": H.name} if H.name else {}
    incidence = _incidence(H.incidence_dict, *rows, metadata, weight, keep_order)
    cells, usual = H.incidences.user_defined_properties["weight"], H.incidences.default_weight
    if weight is None or (usual == 1 and cells.isin([1]).all()):
        return incidence
    by_pair = cells.to_dict()
    edges = map(incidence.edge_ids.__getitem__, incidence.pin_edges().tolist())
    pairs = zip(edges, map(incidence.nodes.__getitem__, incidence.pins.tolist()), strict=True)
    try:
        return with_membership_weights(incidence, [by_pair.get(pair, usual) for pair in pairs])
    except (TypeError, ValueError):
        if needs_amounts:
            raise
    warn_of_unused()  # signed ones are no fault where they would not count
    return incidence


def _properties(view: Any) -> dict[Hashable, Attrs]:
    rows = view.user_defined_properties.to_dict("index")
    for row in rows.values():
        row.update({**row.pop("misc_properties", {}), **row})
    return {label: rows.get(label, {"weight": view.default_weight}) for label in view}


def _incidence(
    edges: Mapping[Hashable, Any],
    node_rows: Mapping[Hashable, Attrs],
    edge_rows: Mapping[Hashable, Attrs],
    metadata: Attrs,
    weight: Hashable | None,
    keep_order: bool,
) -> Incidence:
    nodes = list(node_rows if keep_order else listed(set(node_rows), "nodes"))
    if not keep_order:
        index = positions(nodes)
        members = {e: sorted(map(index.__getitem__, edges[e])) for e in listed(set(edges), "edges")}
        edges = {
            e: [nodes[v] for v in members[e]] for e in sorted(members, key=members.__getitem__)
        }
    weights = None if weight is None else [edge_rows[edge].get(weight) for edge in edges]
    incidence = collection_incidence(edges, nodes, weights)
    attributes = Attributes(
        graph=dict(metadata),
        nodes={v: dict(node_rows.get(node, {})) for v, node in enumerate(incidence.nodes)},
        edges={e: dict(edge_rows[edge]) for e, edge in enumerate(incidence.edge_ids)},
    )
    return replace(incidence, attributes=attributes)
