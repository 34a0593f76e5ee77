"""The figures that the command reports."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..algorithms.cliques import clique_modularity
from ..algorithms.comparison import Comparison
from ..algorithms.cuts import hyperedge_cut
from ..algorithms.modularity import hyper_modularity
from ..hypergraph import Hypergraph
from ..wording import counted, evidence_in_words

Partition = Sequence[set[Any]]


def what_was_read(name: str, H: Hypergraph, merged: Hypergraph, merging: bool) -> list[str]:
    """The size of a hypergraph, and what in it a user may not expect."""
    repeats = len(H._incidence.pins) - len(merged._incidence.pins)
    small = int(((merged if merging else H)._incidence.sizes < 2).sum())
    fate = "merged" if merging else "counted again; --merge-repeats drops them"
    return [
        f"{name}: {repr(merged if merging else H).removeprefix('<Hypergraph with ')[:-1]}",
        f"{counted(repeats, 'repeated member')}{f' ({fate})' * bool(repeats)}, "
        f"{counted(small, 'one-node hyperedge')}{' (in no score)' * bool(small)}",
        *["membership weights count in clique modularity and evidence; not in strict, linear, cut"]
        * H._incidence.has_uneven_weights(),
    ]


def unweighted(H: Hypergraph) -> Hypergraph:
    """Without membership weights, for the scores that `what_was_read` says have none."""
    return Hypergraph._from_incidence(replace(H._incidence.spelt_out(), pin_weights=None))


def measures(H: Hypergraph, communities: Partition, agreement: Comparison | None) -> dict[str, Any]:
    """What there is to say of a partition, and of its agreement with a truth."""
    plain = unweighted(H)
    figures = shape(communities) | {
        "strict": hyper_modularity(plain, communities),
        "linear": hyper_modularity(plain, communities, rule="linear"),
        "clique": clique_modularity(H, communities),
        "cut": hyperedge_cut(plain, communities),
    }
    return figures if agreement is None else figures | {"ari": agreement.ari}


def shape(communities: Partition) -> dict[str, Any]:
    """The `measures` that need only the sizes."""
    return {
        "communities": len(communities),
        "singletons": sum(len(community) == 1 for community in communities),
        "largest": max(map(len, communities)),
    }


def sizes_in_words(figures: dict[str, Any]) -> str:
    """A `shape` in words."""
    return (
        f"{counted(figures['communities'], 'community')}, "
        f"{counted(figures['singletons'], 'singleton')}; the largest has "
        f"{counted(figures['largest'], 'node')}"
    )


def described(title: str, figures: dict[str, Any]) -> list[str]:
    """The `measures` in words."""
    names = {
        "bipartite": "bipartite",
        "strict": "strict",
        "linear": "linear",
        "clique": "clique",
        "score": "as asked",
    }
    scores = [f"{figures[key]:z.4f} {name}" for key, name in names.items() if key in figures]
    return [
        f"{title}: {sizes_in_words(figures)}",
        f"modularity: {', '.join(scores)}; cut: {figures['cut']:.1%} of hyperedge weight",
        evidence_in_words(figures["evidence"]),
        *([agreement_in_words(figures["ari"], figures["ami"])] if "ari" in figures else []),
    ]


def agreement_in_words(ari: float, ami: float) -> str:
    """What ``--truth`` adds to a summary."""
    return f"ARI with the truth: {ari:z.3f}; AMI: {ami:z.3f}"
