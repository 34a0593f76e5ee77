"""The arrays and labels behind a Hypergraph, which is what converters and algorithms exchange."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.garbage import collector_paused
from .weights import checked_weights

Attrs = dict[Any, Any]

# The engine indexes incidences, and tables a little longer, with 32 bits.
MAX_INCIDENCES = 2**30


@dataclass(frozen=True)
class Attributes:
    """User data, by position. Items with none are left out."""

    graph: Attrs = field(default_factory=dict)
    nodes: dict[int, Attrs] = field(default_factory=dict)
    edges: dict[int, Attrs] = field(default_factory=dict)
    # By (hyperedge, node), with one entry for each parallel edge of the bipartite graph.
    incidences: dict[tuple[int, int], list[Attrs]] = field(default_factory=dict)

    def only(self, nodes: list[int], edges: list[int]) -> "Attributes":
        """Those of some nodes and hyperedges, by their positions in these lists."""
        node_at, edge_at = positions(nodes), positions(edges)
        return Attributes(
            self.graph,
            {node_at[v]: row for v, row in self.nodes.items() if v in node_at},
            {edge_at[e]: row for e, row in self.edges.items() if e in edge_at},
            {
                (edge_at[e], node_at[v]): rows
                for (e, v), rows in self.incidences.items()
                if e in edge_at and v in node_at
            },
        )


@dataclass(frozen=True)
class Origin:
    """What is remembered of a source graph, to read partitions that refer to it."""

    edge_vertices: Sequence[Hashable] = ()  # the labels of the hyperedges' vertices
    # For igraph: the index of each node's vertex, and the attributes that identify the vertices.
    node_vertices: NDArray[np.int64] | None = None
    vertex_keys: dict[str, list[Any]] = field(default_factory=dict)


class Headings(NamedTuple):
    """Those of the columns that the nodes and the hyperedges were read from, if there were any."""

    node: tuple[str, ...] = ()
    edge: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Incidence:
    """Hyperedge ``e`` holds the nodes at positions ``pins[starts[e]:starts[e + 1]]``.

    ``pin_weights`` gives each pin a positive weight; or, if they ``are_repeats``, the number of
    times that it stands for. `as_incidence` hands them only to a caller that asks.
    """

    nodes: tuple[Hashable, ...]
    edge_ids: Sequence[Hashable]
    starts: NDArray[np.int64]
    pins: NDArray[np.uint32]
    weights: NDArray[np.float64]
    attributes: Attributes = field(default_factory=Attributes)
    origin: Origin = field(default_factory=Origin)
    pin_weights: NDArray[np.float64] | None = None
    are_repeats: bool = False
    headings: Headings = field(default_factory=Headings)

    def __post_init__(self) -> None:
        for array in (self.starts, self.pins, self.weights, self.pin_weights):
            if array is not None:
                array.flags.writeable = False

    @cached_property
    def node_index(self) -> dict[Hashable, int]:
        """The position of each node."""
        return positions(self.nodes)

    @cached_property
    def edge_index(self) -> dict[Hashable, int]:
        """The position of each hyperedge."""
        return positions(self.edge_ids)

    @cached_property
    def prepared(self) -> dict[Hashable, Any]:
        """What methods have built from this, and keep for their next call. It is never pickled."""
        return {}

    @property
    def sizes(self) -> NDArray[np.int64]:
        """The number of pins in each hyperedge."""
        return np.diff(self.starts)

    def has_node(self, label: object) -> bool:
        """Whether this is a node. Something unhashable is not, as in NetworkX."""
        try:
            return label in self.node_index
        except TypeError:
            return False

    def pin_edges(self) -> NDArray[np.int64]:
        """The hyperedge of each pin."""
        return np.repeat(np.arange(len(self.edge_ids)), self.sizes)

    def edge_vertices(self) -> Sequence[Hashable]:
        """What `to_networkx` calls each hyperedge: its id, unless that would be a node's too."""
        vertices = self.edge_ids
        while any(map(self.node_index.__contains__, vertices)):
            with collector_paused():
                vertices = list(zip(repeat("edge"), vertices))
        return vertices

    def pair_codes(self) -> NDArray[np.int64]:
        """A number for each pin, equal for those of one node in one hyperedge."""
        return self.pin_edges() * len(self.nodes) + self.pins

    def pin_weights_or_ones(self) -> NDArray[np.float64]:
        """The pin weights, or ones where there are none."""
        return np.ones(len(self.pins)) if self.pin_weights is None else self.pin_weights

    def member_counts(self) -> NDArray[Any]:
        """The size of each hyperedge, repeats included."""
        if not self.are_repeats:
            return self.sizes
        return np.bincount(self.pin_edges(), self.pin_weights, len(self.edge_ids))

    def linked_pins(self) -> NDArray[np.uint32]:
        """Those of the hyperedges that have a second pin and some weight."""
        return self.pins[np.repeat((self.sizes > 1) & (self.weights > 0), self.sizes)]

    def has_uneven_weights(self) -> bool:
        """Whether the memberships have weights that are not all equal."""
        pin_weights = None if self.are_repeats else self.pin_weights
        return pin_weights is not None and bool((pin_weights != pin_weights[:1]).any())

    def has_telling_pin_weights(self) -> bool:
        """Whether there are pin weights that change a result: counts, or weights that differ."""
        return self.are_repeats or self.has_uneven_weights()

    def only_pins(self, kept: NDArray[np.bool_]) -> "Incidence":
        """Without the other memberships."""
        if kept.all():
            return self
        starts = np.concatenate([[0], kept.cumsum()])[self.starts]
        pin_weights = None if self.pin_weights is None else self.pin_weights[kept]
        return replace(self, starts=starts, pins=self.pins[kept], pin_weights=pin_weights)

    def induced(self, is_kept: NDArray[np.bool_]) -> "Incidence":
        """With only some nodes, and only the hyperedges that hold any of them."""
        cut = self.only_pins(is_kept[self.pins])
        nodes, edges = np.flatnonzero(is_kept).tolist(), np.flatnonzero(cut.sizes).tolist()
        vertices, indices = self.origin.edge_vertices, self.origin.node_vertices
        return replace(
            cut,
            nodes=tuple(map(self.nodes.__getitem__, nodes)),
            edge_ids=tuple(map(self.edge_ids.__getitem__, edges)),
            starts=starts_of(cut.sizes[edges]),
            pins=(is_kept.cumsum() - 1).astype(np.uint32)[cut.pins],
            weights=self.weights[edges],
            attributes=self.attributes.only(nodes, edges),
            origin=replace(
                self.origin,
                edge_vertices=tuple(map(vertices.__getitem__, edges)) if vertices else (),
                node_vertices=None if indices is None else indices[nodes],
            ),
        )

    def spelt_out(self) -> "Incidence":
        """With a pin for each repeat."""
        if not self.are_repeats:
            return self
        with np.errstate(over="ignore"):
            check_incidence_count(self.pin_weights_or_ones().sum())
        counts = self.pin_weights_or_ones().astype(np.int64)
        starts = np.concatenate([[0], counts.cumsum()])[self.starts]
        pins = np.repeat(self.pins, counts)
        return replace(self, starts=starts, pins=pins, pin_weights=None, are_repeats=False)

    def dual(self) -> "Incidence":
        """With nodes and hyperedges exchanged. The new hyperedges have weight 1."""
        order, old = self.pins.argsort(kind="stable"), self.attributes
        incidences = {(node, edge): rows for (edge, node), rows in old.incidences.items()}
        return Incidence(
            tuple(self.edge_ids),
            self.nodes,
            starts_of(np.bincount(self.pins, minlength=len(self.nodes))),
            self.pin_edges()[order].astype(np.uint32),
            np.ones(len(self.nodes)),
            Attributes(old.graph, old.edges, old.nodes, incidences),
            pin_weights=None if self.pin_weights is None else self.pin_weights[order],
            are_repeats=self.are_repeats,
            headings=Headings(self.headings.edge, self.headings.node),
        )

    def weighted_by(self, weight: Hashable | None) -> "Incidence":
        """With the weights that a ``weight=`` argument names: its own, an attribute, or none."""
        if weight is None and not self.are_repeats:
            return replace(self.with_weights_from(None), pin_weights=None)
        return self if weight == "weight" else self.with_weights_from(weight)

    def with_weights_from(self, weight: Hashable | None) -> "Incidence":
        """With the weights in an attribute of the hyperedges, or with none."""
        weights = np.ones(len(self.edge_ids))
        if weight is not None and self.attributes.edges:
            attributes = self.attributes.edges
            values = [attributes.get(e, {}).get(weight) for e in range(len(weights))]
            is_from_igraph = self.origin.node_vertices is not None
            weights = checked_weights(values, self.edge_ids, nan_is_missing=is_from_igraph)
        return replace(self, weights=weights)

    def degrees(self) -> NDArray[np.float64]:
        """Weight times pin weight, summed over each node's hyperedges of size two or more."""
        members = (self.merged() if self.has_uneven_weights() else self).member_counts()
        by_pin = np.repeat(self.weights * (members > 1), self.sizes)
        if self.pin_weights is not None:
            by_pin *= self.pin_weights
        return np.bincount(self.pins, by_pin, len(self.nodes)).astype(np.float64, copy=False)

    def with_repeats(self, repeats: str) -> "Incidence":
        """With repeated members kept, or merged into their first appearance and mean weight."""
        if repeats not in ("keep", "merge"):
            raise ValueError(f"repeats must be 'keep' or 'merge', not {repeats!r}")
        if repeats == "keep":
            return self
        if self.are_repeats:
            return replace(self, pin_weights=None, are_repeats=False)
        return self.merged(by_mean=True)

    def merged(self, by_mean: bool = False) -> "Incidence":
        """With one pin for each node in a hyperedge, which has the sum of any pin weights."""
        codes, is_first = self.pair_codes(), np.zeros(len(self.pins), np.bool_)
        if self.pin_weights is None:
            is_first[np.unique(codes, return_index=True)[1]] = True
            return self.only_pins(is_first)
        _, firsts, pairs, repeats = np.unique(codes, True, True, True)
        is_first[firsts] = True
        sums = np.bincount(
            pairs, self.pin_weights / (repeats[pairs] if by_mean else 1), len(firsts)
        )
        return replace(self, pin_weights=sums[pairs].astype(np.float64)).only_pins(is_first)


def lone_nodes(nodes: tuple[Hashable, ...]) -> Incidence:
    """These nodes, and no hyperedges."""
    return Incidence(nodes, (), np.zeros(1, np.int64), np.zeros(0, np.uint32), np.zeros(0))


def positions(labels: Sequence[Hashable]) -> dict[Hashable, int]:
    """Each label's position."""
    return dict(zip(labels, range(len(labels)), strict=True))


def starts_of(sizes: NDArray[np.integer[Any]]) -> NDArray[np.int64]:
    """Where each hyperedge begins among the pins, and where the last ends."""
    check_incidence_count(sizes.sum(dtype=np.float64))
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=starts[1:])
    return starts


def places_in_runs(firsts: NDArray[Any], lengths: NDArray[Any]) -> NDArray[np.int64]:
    """``range(first, first + length)`` for each of these runs, end to end."""
    shifts = np.repeat(firsts + lengths - lengths.cumsum(), lengths)
    return np.arange(len(shifts), dtype=np.int64) + shifts


def check_incidence_count(count: float) -> None:
    """Refuse a hypergraph that is too large, before it is built."""
    if count > MAX_INCIDENCES:
        raise ValueError(
            f"the hypergraph would have {count:,.0f} incidences, repeats included; "
            f"the limit is {MAX_INCIDENCES:,}"
        )
