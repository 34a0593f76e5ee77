"""What to call nodes and hyperedges, where people will read it."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..core.incidence import Attrs, Incidence
from ..core.labels import is_missing
from ..core.warnings import warn_of_misreading

_USUAL_ATTRIBUTES = ("name", "label")

Names: TypeAlias = Mapping[Any, Any] | str | None


class Naming(NamedTuple):
    """The arguments ``names`` and ``edge_names`` of a call."""

    nodes: Names = None
    edges: Names = None


def node_names(incidence: Incidence, names: Names = None) -> list[Hashable]:
    """By a mapping or an attribute, which by default is "name" or "label". Else by their labels."""
    return names_of(incidence.nodes, incidence.attributes.nodes, names, others=incidence.edge_ids)


def hyperedge_names(incidence: Incidence, naming: Naming) -> list[Hashable]:
    """As `node_names`. With none of their own, they take what the nodes' names have for them."""
    ids, rows = incidence.edge_ids, incidence.attributes.edges
    if naming.edges is not None:
        return names_of(ids, rows, naming.edges, "hyperedge")
    if hasattr(naming.nodes, "items"):
        return _named(ids, rows, _left_for_hyperedges(incidence, naming.nodes))
    return _named(ids, rows, naming.nodes)


def names_of(
    labels: Sequence[Hashable],
    rows: dict[int, Attrs],
    names: Names,
    what: str = "node",
    others: Sequence[Hashable] = (),
) -> list[Hashable]:
    """The names of one side, from its labels and its attributes. The keys may be ``others``."""
    argument = "names" if what == "node" else "edge_names"
    if not (names is None or isinstance(names, str) or hasattr(names, "items")):
        raise TypeError(
            f"{argument} must be a mapping or an attribute's name, not {type(names).__name__}"
        )
    keys = None if names is None or isinstance(names, str) else dict(names.items()).keys()
    if keys and len(labels) and keys.isdisjoint(labels) and keys.isdisjoint(others):
        warn_of_misreading(
            f"no key of {argument}= is a {what}: the first key is {next(iter(keys))!r:.60}, and "
            f"the first {what} is {labels[0]!r:.60}"
        )
    if isinstance(names, str) and not any(names in row for row in rows.values()):
        attributes = dict.fromkeys(key for row in rows.values() for key in row)
        known = f"; they have {', '.join(map(repr, attributes))}" * bool(attributes)
        raise ValueError(f"no {what} has the attribute {names!r}{known}")
    return _named(labels, rows, names)


def _left_for_hyperedges(incidence: Incidence, names: Any) -> dict[Any, Any] | None:
    """Those whose keys are no nodes; but none, if both sides are numbered and share a key."""
    names, edges = dict(names.items()), incidence.edge_index
    left = {key: name for key, name in names.items() if not incidence.has_node(key)}
    shared = (key for key in names if key in edges and key not in left)
    if not any(str(key).isdigit() for key in shared):
        return left
    if left and names.keys() == edges.keys():
        warn_of_misreading(
            "names= is used for the nodes, but its keys are exactly the ids of the hyperedges; to "
            "name those, pass it as edge_names="
        )
    return None


def _named(labels: Sequence[Hashable], rows: dict[int, Attrs], names: Any) -> list[Hashable]:
    if hasattr(names, "items"):
        found = list(map(dict(names.items()).get, labels))
    else:
        usual = (key for key in _USUAL_ATTRIBUTES if any(key in row for row in rows.values()))
        if (key := names or next(usual, None)) is None:
            return list(labels)
        found = [rows.get(i, {}).get(key) for i in range(len(labels))]
    return [label if is_missing(name) else name for label, name in zip(labels, found, strict=True)]
