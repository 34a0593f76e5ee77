"""The hyperedges and the attributes of one call, and what each saves on a partition."""

import math
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...convert.provenance import Provenance
from ...core.counted_edges import CountedEdges
from ...core.incidence import Incidence
from ...engine.arrays import Flags, Ids, Offsets
from ...engine.levels.level import compact, mixed
from ...models.attributes.attribute import Attribute
from ...models.attributes.term import Guide
from ...models.evidence.observations import Distinct, distinct_edges
from ...models.evidence.score import label_cost
from ...models.projection.links import degree_links
from ...search import tuning
from ...search.likeness import fellow_pairs, likes_of
from ..chance.evidence import evidence_in_nats, evidence_of, weighed_edges

_COLUMNS = "source", "kind", "bits", "share", "trust"


class Sources:
    """Labels are gapless. Where no attribute counts, the evidence is the hyperedges' own."""

    def __init__(self, counted: CountedEdges, attributes: Sequence[Attribute]) -> None:
        self.counted, self.tried = counted, attributes
        self.attributes = [own for own in attributes if own.counts]

    @cached_property
    def edges(self) -> Distinct | None:
        """The hyperedges as evidence. A node in only one is some, if it has attributes to share."""
        return distinct_edges(*self.counted[:4], keeps_leaves=bool(self.attributes))

    @cached_property
    def has_value(self) -> Flags:
        """The nodes that some attribute describes."""
        return np.logical_or.reduce([own.column.has_value for own in self.attributes])

    @cached_property
    def is_described(self) -> Flags:
        """The nodes that any source describes."""
        flags = self.has_value.copy()
        if self.edges is not None:
            flags[self.edges.nodes] = True
        return flags

    def nats(self, labels: Ids) -> float:
        """The evidence: what all the sources save, less what the labels cost.

        A node that is in no hyperedge need not be explained. So the evidence is that of all the
        nodes, or that of the others alone, whichever is more.
        """
        if not self.attributes:
            return evidence_in_nats(self.edges, labels)
        saved = self._by_hyperedges(labels)
        whole = saved + self._by_attributes(labels) - _label_cost(labels, self.is_described)
        if self.edges is None:
            return whole
        is_linked = np.bincount(self.edges.nodes, minlength=len(labels)) > 0
        joins = self.has_value & ~is_linked & (np.bincount(labels)[labels] > 1)
        apart = mixed(labels, np.arange(len(labels), dtype=np.uint32), joins)
        return max(whole, saved + self._by_attributes(apart) - _label_cost(labels, is_linked))

    def table(self, labels: Ids) -> list[dict[str, Any]]:
        """`Communities.sources`."""
        rows: list[tuple[Hashable, str, float, float]]
        rows = [("hyperedges", "hyperedges", max(self._by_hyperedges(labels), 0), 1.0)]
        for own in self.tried:
            saved = own.saved(labels)
            rows.append((own.name, own.kind, saved * own.trust(saved), own.trust(saved)))
        total = sum(nats for _, _, nats, _ in rows) or math.inf
        return [
            dict(zip(_COLUMNS, (name, kind, nats / math.log(2), nats / total, trust), strict=True))
            for name, kind, nats, trust in rows
        ]

    def guide(self, labels: Ids, rng: np.random.Generator) -> Guide:
        """One in which each source weighs about as it does on a good partition."""
        weights = np.array([own.credited(labels) for own in self.attributes])
        hyperedges = degree_links(self.counted, len(labels))
        agree = bool(weights.any())
        weights = weights if agree else np.array([own.weight for own in self.attributes])
        # What they save together will lie nearer to their limits than to what they proved.
        hoped = sum(own.weight * own.limit for own in self.attributes)
        share = 1 / (1 + max(self._by_hyperedges(labels), 0) / hoped)
        columns = [own.column for own in self.attributes]
        likes, wide = likes_of(columns, weights / weights.sum(), hyperedges if agree else None, rng)
        fellows = fellow_pairs(hyperedges, rng)
        return Guide(likes, wide, float(np.clip(share, *tuning.LIKENESS_SHARES)), fellows)

    def _by_attributes(self, labels: Ids) -> float:
        return sum(own.credited(labels) for own in self.attributes)

    def _by_hyperedges(self, labels: Ids) -> float:
        if self.edges is None:
            return 0.0
        return evidence_in_nats(self.edges, labels) + _label_cost(labels, self.edges.nodes)


def _label_cost(labels: Ids, nodes: Flags | Offsets) -> float:
    return label_cost(compact(labels[nodes])[0])


def whole_evidence(incidence: Incidence, labels: Ids, known: Provenance | None) -> float:
    """The bits of canonical labels, with those of any attributes that they were found by."""
    attributes = attributes_known(incidence, known)
    if not any(own.counts for own in attributes):
        return evidence_of(incidence, labels, known)
    return Sources(weighed_edges(incidence), attributes).nats(labels) / math.log(2)


def attributes_known(incidence: Incidence, known: Provenance | None) -> Sequence[Attribute]:
    """Those of a call on the same nodes."""
    is_apt = known is not None and known.attributes and known.incidence.nodes == incidence.nodes
    return known.attributes if is_apt and known is not None else ()
