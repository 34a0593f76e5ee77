"""The Hypergraph type."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import Any, Literal, NoReturn, TypeVar

from ._members import collection_parts
from ._parts import Attributes, Origin, Parts
from ._views import DegreeView, LabelledView
from ._wording import counted

__all__ = ["Hypergraph"]

_Value = TypeVar("_Value")

# Pickles outlive releases. A new layout takes a new number, and __setstate__ keeps the old ones.
_PICKLE_FORMAT = 1
_PICKLED_PARTS = ("nodes", "edge_ids", "starts", "pins", "weights")


class Hypergraph:
    """An immutable, weighted hypergraph, whose hyperedges are multisets of nodes.

    Every function also takes graphs and plain collections directly. Building a Hypergraph
    once saves converting them at each call.

    Parameters
    ----------
    edges : iterable of iterables, or mapping of hyperedge id to iterable
        The members of each hyperedge. Without a mapping, the ids are 0, 1, 2, ...
    nodes : iterable, optional
        Nodes to list first, isolated ones included. Other members follow as they appear.
    weights : sequence or mapping of hyperedge id to number, optional
        Finite and not negative. A weight that is missing or None is 1.
    repeats : {"keep", "merge"}
        Whether a node listed twice in a hyperedge counts twice or once.

    Examples
    --------
    >>> H = hm.Hypergraph({"p1": ["ann", "bo", "cy"], "p2": ["cy", "di"]}, weights={"p2": 2.5})
    >>> H
    <Hypergraph with 4 nodes and 2 hyperedges of size 2 to 3, weighted>
    >>> H.edges["p2"]
    ('cy', 'di')
    >>> H.degree["cy"]
    3.5
    """

    __slots__ = ("__weakref__", "_degree", "_parts")
    __networkx_backend__ = "hypermod"
    _parts: Parts
    _degree: DegreeView

    def __init__(
        self,
        edges: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
        *,
        nodes: Iterable[Hashable] | None = None,
        weights: Iterable[Any] | Mapping[Any, Any] | None = None,
        repeats: Literal["keep", "merge"] = "keep",
    ) -> None:
        self._adopt(collection_parts(edges, nodes, weights).with_repeats(repeats))

    @classmethod
    def _from_parts(cls, parts: Parts) -> "Hypergraph":
        hypergraph = cls.__new__(cls)
        hypergraph._adopt(parts)
        return hypergraph

    def _adopt(self, parts: Parts) -> None:
        object.__setattr__(self, "_parts", parts)
        object.__setattr__(self, "_degree", DegreeView(parts))

    @property
    def nodes(self) -> tuple[Any, ...]:
        """The nodes, in order."""
        return self._parts.nodes

    @property
    def edges(self) -> Mapping[Any, tuple[Any, ...]]:
        """The members of each hyperedge, by id."""
        nodes, starts, pins = self._parts.nodes, self._parts.starts, self._parts.pins
        return self._by_edge(
            lambda e: tuple(map(nodes.__getitem__, pins[starts[e] : starts[e + 1]].tolist()))
        )

    @property
    def weights(self) -> Mapping[Any, float]:
        """The weight of each hyperedge, by id."""
        return self._by_edge(self._parts.weights.item)

    @property
    def degree(self) -> DegreeView:
        """Weight times multiplicity, summed over a node's hyperedges of size two or more.

        Use it as ``H.degree[v]``, ``H.degree(v, weight=None)`` or ``dict(H.degree)``.
        """
        return self._degree

    @property
    def attrs(self) -> Mapping[Any, Any]:
        """The attributes of the graph that this was converted from."""
        return MappingProxyType(self._parts.attributes.graph)

    @property
    def node_attrs(self) -> Mapping[Any, Mapping[Any, Any]]:
        """The attributes of each node."""
        parts, rows = self._parts, self._parts.attributes.nodes
        return LabelledView(
            parts.nodes, lambda: parts.node_index, lambda v: MappingProxyType(rows.get(v, {}))
        )

    @property
    def edge_attrs(self) -> Mapping[Any, Mapping[Any, Any]]:
        """The attributes of each hyperedge, by id."""
        rows = self._parts.attributes.edges
        return self._by_edge(lambda e: MappingProxyType(rows.get(e, {})))

    def is_directed(self) -> bool:
        """False. NetworkX asks this of whatever it is given."""
        return False

    def is_multigraph(self) -> bool:
        """False, though hyperedges may repeat. NetworkX asks this of whatever it is given."""
        return False

    def _by_edge(self, value_at: Callable[[int], _Value]) -> Mapping[Any, _Value]:
        return LabelledView(self._parts.edge_ids, lambda: self._parts.edge_index, value_at)

    def __len__(self) -> int:
        return len(self._parts.nodes)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._parts.nodes)

    def __contains__(self, node: object) -> bool:
        return self._parts.has_node(node)

    def __repr__(self) -> str:
        sizes = self._parts.sizes
        text = f"{counted(len(self), 'node')} and {counted(len(sizes), 'hyperedge')}"
        if len(sizes):
            text += " of size " + " to ".join(map(str, sorted({sizes.min(), sizes.max()})))
        return f"<Hypergraph with {text}{', weighted' if (self._parts.weights != 1).any() else ''}>"

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name!r}: a Hypergraph is immutable; build a new one")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete {name!r}: a Hypergraph is immutable; build a new one")

    def __getstate__(self) -> dict[str, Any]:
        state = {name: getattr(self._parts, name) for name in _PICKLED_PARTS}
        state.update(attributes=vars(self._parts.attributes), origin=vars(self._parts.origin))
        return {"format": _PICKLE_FORMAT, **state}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != _PICKLE_FORMAT:
            raise ValueError(
                f"this Hypergraph was pickled in format {state['format']}, by a later release; "
                "upgrade nx-hypermod to read it"
            )
        stored = {name: state[name] for name in _PICKLED_PARTS}
        attributes, origin = Attributes(**state["attributes"]), Origin(**state["origin"])
        self._adopt(Parts(**stored, attributes=attributes, origin=origin))
