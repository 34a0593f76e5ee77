"""What to call nodes, where people will read it."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

from ..core.incidence import Attrs, Incidence
from ..core.labels import is_missing

_USUAL_ATTRIBUTES = ("name", "label")

Names: TypeAlias = Mapping[Any, Any] | str | None


def node_names(incidence: Incidence, names: Names = None) -> list[Hashable]:
    """By a mapping or an attribute, which by default is "name" or "label". Else by their labels."""
    rows = incidence.attributes.nodes
    if isinstance(names, str) and not any(names in row for row in rows.values()):
        attributes = dict.fromkeys(key for row in rows.values() for key in row)
        known = f"; they have {', '.join(map(repr, attributes))}" * bool(attributes)
        raise ValueError(f"no node has the attribute {names!r}{known}")
    return _named(incidence.nodes, rows, names)


def edge_names(incidence: Incidence, names: Names = None) -> list[Hashable]:
    """As `node_names`. In a mapping, a key that is a node names only that node."""
    if hasattr(names, "items"):
        names = {key: x for key, x in names.items() if not incidence.has_node(key)}  # type: ignore[union-attr]
    return _named(incidence.edge_ids, incidence.attributes.edges, names)


def _named(labels: Sequence[Hashable], rows: dict[int, Attrs], names: Any) -> list[Hashable]:
    if hasattr(names, "items"):
        found = list(map(dict(names.items()).get, labels))
    elif names is None or isinstance(names, str):
        usual = (key for key in _USUAL_ATTRIBUTES if any(key in row for row in rows.values()))
        if (key := names or next(usual, None)) is None:
            return list(labels)
        found = [rows.get(i, {}).get(key) for i in range(len(labels))]
    else:
        raise TypeError(
            f"names must be a mapping or an attribute's name, not {type(names).__name__}"
        )
    return [label if is_missing(name) else name for label, name in zip(labels, found, strict=True)]
