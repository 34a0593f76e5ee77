"""The Hypergraph type."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import Any, Literal, NoReturn, TypeVar

import networkx as nx
import numpy as np

from .core.incidence import Attributes, Headings, Incidence, Origin, check_incidence_count
from .core.labels import distinct, listed, package_of, refuse_mask
from .core.memberships import with_given_weights
from .core.views import DegreeView, LabelledView
from .parsing.hyperedges import collection_incidence
from .parsing.misreading import Cures, check_reading
from .wording import counted

__all__ = ["Hypergraph"]

_Value = TypeVar("_Value")

# Pickles outlive releases. A new layout takes a new number, and __setstate__ keeps the old ones.
# Each maps its keys to the fields of `Incidence`. Format 2 adds the incidence weights, and 3 the
# headings of a table. A hypergraph is written in the first format that holds it.
_FORMAT_1 = {name: name for name in ("nodes", "edge_ids", "starts", "pins", "weights")}
_FORMAT_2 = _FORMAT_1 | {"amounts": "pin_weights", "are_repeats": "are_repeats"}
_PICKLED_FIELDS = {1: _FORMAT_1, 2: _FORMAT_2, 3: _FORMAT_2}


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
        Finite and not negative. A weight that is missing or None is 1. A pandas Series goes by
        row beside a plain list of hyperedges, and by its index where they have ids.
    repeats : {"keep", "merge"}
        Whether a node listed twice in a hyperedge counts twice or once.
    membership_weights : sequence or mapping of hyperedge id to ``{node: number}``, optional
        A rating, a count or an amount for each member. One that is missing is 1, and 0 is no
        membership.

    Notes
    -----
    A label may be any hashable value but None and NaN, and comes back as it was given, except that
    a Polars or Arrow time with nanoseconds becomes NumPy's. If the index of a Series of `weights`
    repeats, or could hold either ids or row numbers, that is an error. A weight of NaN is an error
    too, except in a Series or an igraph graph, which have no other way to leave a number out. There
    it is 1, with a warning.

    Examples
    --------
    >>> H = hm.Hypergraph({"p1": ["ann", "bo", "cy"], "p2": ["cy", "di"]}, weights={"p2": 2.5})
    >>> H
    <Hypergraph with 4 nodes and 2 hyperedges of size 2 to 3, weighted>
    >>> H.edges["p2"]
    ('cy', 'di')
    >>> H.degree["cy"]
    3.5
    >>> dict(H.subgraph(["bo", "cy"]).edges)
    {'p1': ('bo', 'cy'), 'p2': ('cy',)}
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
        membership_weights: Iterable[Any] | Mapping[Any, Any] | None = None,
    ) -> None:
        incidence = collection_incidence(edges, nodes, weights)
        check_reading(incidence, Cures().given(repeats))
        incidence = incidence.with_repeats(repeats)
        if membership_weights is not None:
            incidence = with_given_weights(
                incidence, membership_weights, package_of(edges) == "pandas"
            )
        self._adopt(incidence)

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
        incidence = self._incidence

        def members(edge: int) -> tuple[Any, ...]:
            own = slice(incidence.starts[edge], incidence.starts[edge + 1])
            pins = incidence.pins[own]
            if incidence.are_repeats:
                check_incidence_count((counts := incidence.pin_weights_or_ones()[own]).sum())
                pins = pins.repeat(counts.astype(int))
            return tuple(map(incidence.nodes.__getitem__, pins.tolist()))

        return self._by_edge(members)

    @property
    def membership_weights(self) -> Mapping[Any, Mapping[Any, float]]:
        """For each hyperedge, ``{member: its weight}``; with no weights, how often it is listed."""
        incidence = self._incidence

        def weights(edge: int) -> Mapping[Any, float]:
            totals: dict[Any, float] = {}
            for pin in range(incidence.starts[edge], incidence.starts[edge + 1]):
                node = incidence.nodes[incidence.pins[pin]]
                pin_weight = (
                    1.0 if incidence.pin_weights is None else incidence.pin_weights.item(pin)
                )
                totals[node] = totals.get(node, 0.0) + pin_weight
            return totals

        return self._by_edge(weights)

    @property
    def weights(self) -> Mapping[Any, float]:
        """The weight of each hyperedge, by id."""
        return self._by_edge(self._incidence.weights.item)

    @property
    def degree(self) -> DegreeView:
        """Weight times membership weight, summed over a node's hyperedges of size two or more.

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

    def subgraph(self, nodes: Iterable[Hashable]) -> "Hypergraph":
        """A new Hypergraph of these nodes, with each hyperedge cut down to them.

        Hyperedges that hold none of them are dropped. Order, ids, weights and attributes are kept.
        A label that is not a node raises ``networkx.NodeNotFound``.
        """
        chosen = distinct(listed(nodes, "nodes"), "nodes")
        refuse_mask(chosen, self.nodes, "nodes")
        is_kept, index = np.zeros(len(self), np.bool_), self._incidence.node_index
        for node in chosen:
            if node not in index:
                raise nx.NodeNotFound(f"{node!r} is not a node of the hypergraph")
            is_kept[index[node]] = True
        return Hypergraph._from_incidence(self._incidence.induced(is_kept))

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
        sizes = self._incidence.member_counts()
        text = f"{counted(len(self), 'node')} and {counted(len(sizes), 'hyperedge')}"
        if len(sizes):
            text += " of size " + " to ".join(
                f"{x:.0f}" for x in sorted({sizes.min(), sizes.max()})
            )
        if (self._incidence.weights != 1).any():
            text += ", weighted"
        if self._incidence.pin_weights is not None and not self._incidence.are_repeats:
            text += ", with membership weights"
        return f"<Hypergraph with {text}>"

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name!r}: a Hypergraph is immutable; build a new one")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete {name!r}: a Hypergraph is immutable; build a new one")

    def __getstate__(self) -> dict[str, Any]:
        incidence = self._incidence
        format = 3 if any(incidence.headings) else 1 if incidence.pin_weights is None else 2
        state = {key: getattr(incidence, x) for key, x in _PICKLED_FIELDS[format].items()}
        state.update(attributes=vars(incidence.attributes), origin=vars(incidence.origin))
        if format == 3:
            state["headings"] = tuple(incidence.headings)
        return {"format": format, **state}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] not in _PICKLED_FIELDS:
            raise ValueError(
                f"this Hypergraph was pickled in format {state['format']}, by a later release; "
                "upgrade nx-hypermod to read it"
            )
        stored = {name: state[key] for key, name in _PICKLED_FIELDS[state["format"]].items()}
        attributes, origin = Attributes(**state["attributes"]), Origin(**state["origin"])
        headings = Headings(*state.get("headings", ()))
        self._adopt(Incidence(**stored, attributes=attributes, origin=origin, headings=headings))
