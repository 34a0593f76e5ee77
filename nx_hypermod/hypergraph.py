"""The Hypergraph type."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import Any, Literal, NoReturn, TypeVar

from .core.incidence import Attributes, Incidence, Origin
from .core.members import collection_incidence
from .core.views import DegreeView, LabelledView
from .core.wording import counted

__all__ = ["Hypergraph"]

_Value = TypeVar("_Value")

# Pickles outlive releases. A new layout takes a new number, and __setstate__ keeps the old ones.
_PICKLE_FORMAT = 1
_PICKLED_FIELDS = ("nodes", "edge_ids", "starts", "pins", "weights")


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

    __slots__ = ("__weakref__", "_degree", "_incidence")
    __networkx_backend__ = "hypermod"
    _incidence: Incidence
    _degree: DegreeView

    def __init__(
        self,
        edges: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
        *,
        nodes: Iterable[Hashable] | None = None,
        weights: Iterable[Any] | Mapping[Any, Any] | None = None,
        repeats: Literal["keep", "merge"] = "keep",
    ) -> None:
        self._adopt(collection_incidence(edges, nodes, weights).with_repeats(repeats))

    @classmethod
    def _from_incidence(cls, incidence: Incidence) -> "Hypergraph":
        hypergraph = cls.__new__(cls)
        hypergraph._adopt(incidence)
        return hypergraph

    def _adopt(self, incidence: Incidence) -> None:
        object.__setattr__(self, "_incidence", incidence)
        object.__setattr__(self, "_degree", DegreeView(incidence))

    @property
    def nodes(self) -> tuple[Any, ...]:
        """The nodes, in order."""
        return self._incidence.nodes

    @property
    def edges(self) -> Mapping[Any, tuple[Any, ...]]:
        """The members of each hyperedge, by id."""
        nodes, starts, pins = self._incidence.nodes, self._incidence.starts, self._incidence.pins
        return self._by_edge(
            lambda e: tuple(map(nodes.__getitem__, pins[starts[e] : starts[e + 1]].tolist()))
        )

    @property
    def weights(self) -> Mapping[Any, float]:
        """The weight of each hyperedge, by id."""
        return self._by_edge(self._incidence.weights.item)

    @property
    def degree(self) -> DegreeView:
        """Weight times multiplicity, summed over a node's hyperedges of size two or more.

        Use it as ``H.degree[v]``, ``H.degree(v, weight=None)`` or ``dict(H.degree)``.
        """
        return self._degree

    @property
    def attrs(self) -> Mapping[Any, Any]:
        """The attributes of the graph that this was converted from."""
        return MappingProxyType(self._incidence.attributes.graph)

    @property
    def node_attrs(self) -> Mapping[Any, Mapping[Any, Any]]:
        """The attributes of each node."""
        incidence, rows = self._incidence, self._incidence.attributes.nodes
        return LabelledView(
            incidence.nodes,
            lambda: incidence.node_index,
            lambda v: MappingProxyType(rows.get(v, {})),
        )

    @property
    def edge_attrs(self) -> Mapping[Any, Mapping[Any, Any]]:
        """The attributes of each hyperedge, by id."""
        rows = self._incidence.attributes.edges
        return self._by_edge(lambda e: MappingProxyType(rows.get(e, {})))

    def is_directed(self) -> bool:
        """False. NetworkX asks this of whatever it is given."""
        return False

    def is_multigraph(self) -> bool:
        """False, though hyperedges may repeat. NetworkX asks this of whatever it is given."""
        return False

    def _by_edge(self, value_at: Callable[[int], _Value]) -> Mapping[Any, _Value]:
        return LabelledView(self._incidence.edge_ids, lambda: self._incidence.edge_index, value_at)

    def __len__(self) -> int:
        return len(self._incidence.nodes)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._incidence.nodes)

    def __contains__(self, node: object) -> bool:
        return self._incidence.has_node(node)

    def __repr__(self) -> str:
        sizes = self._incidence.sizes
        text = f"{counted(len(self), 'node')} and {counted(len(sizes), 'hyperedge')}"
        if len(sizes):
            text += " of size " + " to ".join(map(str, sorted({sizes.min(), sizes.max()})))
        if (self._incidence.weights != 1).any():
            text += ", weighted"
        return f"<Hypergraph with {text}>"

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name!r}: a Hypergraph is immutable; build a new one")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete {name!r}: a Hypergraph is immutable; build a new one")

    def __getstate__(self) -> dict[str, Any]:
        state = {name: getattr(self._incidence, name) for name in _PICKLED_FIELDS}
        state.update(
            attributes=vars(self._incidence.attributes), origin=vars(self._incidence.origin)
        )
        return {"format": _PICKLE_FORMAT, **state}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != _PICKLE_FORMAT:
            raise ValueError(
                f"this Hypergraph was pickled in format {state['format']}, by a later release; "
                "upgrade nx-hypermod to read it"
            )
        stored = {name: state[name] for name in _PICKLED_FIELDS}
        attributes, origin = Attributes(**state["attributes"]), Origin(**state["origin"])
        self._adopt(Incidence(**stored, attributes=attributes, origin=origin))
