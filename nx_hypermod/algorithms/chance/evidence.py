"""The evidence for a partition, against chance."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from ...convert.communities import PartitionLike, canonical_labels, partition_labels
from ...convert.dispatch import as_incidence
from ...convert.provenance import Provenance, provenance_of
from ...core.counted_edges import CountedEdges, counted_edges
from ...core.incidence import Incidence
from ...engine.arrays import Ids
from ...models.evidence.observations import Distinct, distinct_edges
from ...models.evidence.score import weigh


def community_evidence(
    G: Any,
    communities: PartitionLike,
    *,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> float:
    """The bits that a partition saves in describing the hyperedges, less the bits to state it.

    Chance knows only the degrees and the sizes. Under the partition, each hyperedge has
    a home community, and draws some of its members from there. Above 0, the communities are more
    than chance would give, however hard they were searched for: b bits are odds of about ``2**b``
    to 1. Any two partitions of one hypergraph can be compared, whatever method found them.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`. A hyperedge that is repeated counts once at most, and one that
        is lighter or rarer than the others for less. So do the members of a hyperedge, by their
        membership weights. A node in only one hyperedge, or in all alike, is left out,
        as it would fit any partition.

    Returns
    -------
    float
        0 for one community.

    Examples
    --------
    >>> H, groups = hm.planted_hypergraph(100, 600, group_size=25, p_in=0.5, seed=0)
    >>> hm.community_evidence(H, groups) > 100
    True
    >>> hm.community_evidence(H, {node: node % 2 for node in H}) < 0
    True
    """
    incidence = as_incidence(G, nodes, weight, pin_weights="all")
    labels = partition_labels(incidence, communities)
    return evidence_of(incidence, labels, provenance_of(communities))


def evidence_of(incidence: Incidence, labels: Ids, known: Provenance | None) -> float:
    """The bits of canonical labels, which may be known already."""
    if known is not None and known.evidence is not None and known.describes(incidence, labels):
        return known.evidence
    return evidence_in_nats(distinct_edges(*weighed_edges(incidence)[:4]), labels) / math.log(2)


def weighed_edges(incidence: Incidence) -> CountedEdges:
    """The hyperedges as the evidence takes them.

    Large counts are weights here. As repeats they would link a node to itself, by their unit.
    """
    return counted_edges(replace(incidence, are_repeats=False)).quantised()


def evidence_in_nats(edges: Distinct | None, labels: Ids) -> float:
    """For a label of every node. To the last digit, it does not depend on their numbering."""
    if edges is None:
        return 0.0
    return weigh(edges.readings, canonical_labels(labels[edges.nodes])).nats
