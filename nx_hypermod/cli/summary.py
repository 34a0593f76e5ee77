"""The figures that the command reports, and its sentences about them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..algorithms.cliques import clique_modularity
from ..algorithms.comparison import Comparison
from ..algorithms.cuts import hyperedge_cut
from ..algorithms.modularity import hyper_modularity
from ..hypergraph import Hypergraph
from ..wording import all_of, counted, evidence_in_words, largest_in_words, nouns_of, plural

Partition = Sequence[set[Any]]


_MODULARITIES = {
    "score": "as you defined it",
    "bipartite": "on the bipartite graph",
    "strict": "by the strict rule",
    "linear": "by the linear rule",
    "clique": "on the clique projection",
}


class TerminalOnly(str):
    """A line of the summary that the page leaves out, since it shows the same in its own way."""


def what_was_read(name: str, H: Hypergraph, merged: Hypergraph, merging: bool) -> list[str]:
    """The size of a hypergraph, and what in it a user may not expect."""
    used, nouns = merged if merging else H, nouns_of(*H._incidence.headings)
    things = "things to be grouped" if nouns.node == "node" else plural(nouns.node)
    group = "one observed group of them" if nouns.edge == "hyperedge" else f"one {nouns.edge}"
    lines = [
        f"{'The input' if name == '-' else name} has "
        f"{repr(used).removeprefix('<Hypergraph with ')[:-1]}.",
        TerminalOnly(f"The nodes are the {things}, and each hyperedge is {group}."),
    ]
    if repeats := len(H._incidence.pins) - len(merged._incidence.pins):
        fate = "Each was counted once." if merging else "To count each once, pass --merge-repeats."
        lines.append(f"The hyperedges list {counted(repeats, 'repeated member')}. {fate}")
    if small := int((used._incidence.sizes < 2).sum()):
        lines.append(f"The scores leave out {counted(small, 'hyperedge')} with under two members.")
    if H._incidence.has_uneven_weights():
        lines.append(
            "The membership weights count in the evidence and on the clique projection, but not in "
            "the cut or under the strict and linear rules."
        )
    return lines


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
    """A `shape` in words, to end a sentence."""
    return (
        f"{counted(figures['communities'], 'community')}"
        f"{singletons_in_words(figures['singletons'])}. "
        f"The largest has {counted(figures['largest'], 'node')}."
    )


def singletons_in_words(count: int) -> str:
    """What follows a number of communities, if some have only one node."""
    meaning = "one node by itself" if count == 1 else "nodes by themselves"
    return f", including {counted(count, 'singleton')} ({meaning})" * bool(count)


def titles_in_words(
    titles: Sequence[str], sizes: Sequence[int], noun: str, measure: str = "sizes"
) -> str:
    """What the largest communities are called."""
    return TerminalOnly(f"Their titles and {measure} are: {largest_in_words(titles, sizes, noun)}.")


def evidence_explained(bits: float) -> str:
    """The verdict, and what it rests on."""
    return f"{evidence_in_words(bits)} That is what knowing them saves in describing the data."


def described(opening: str, figures: dict[str, Any], titles: str) -> list[str]:
    """The `measures` in words. The ``opening`` leads up to the number of communities."""
    scores = [f"{figures[key]:z.4f} {how}" for key, how in _MODULARITIES.items() if key in figures]
    return [
        f"{opening} {sizes_in_words(figures)}",
        titles,
        evidence_explained(figures["evidence"]),
        f"For comparing with other methods, their modularity is {all_of(scores)}. The share of "
        f"the hyperedges that span several communities (the cut) is {figures['cut']:.1%}.",
        *([agreement_in_words(figures["ari"], figures["ami"])] if "ari" in figures else []),
    ]


def agreement_in_words(ari: float, ami: float) -> str:
    """What ``--truth`` adds to a summary."""
    return (
        f"Against the truth, the adjusted Rand index (ARI) is {ari:z.3f}, and the adjusted mutual "
        f"information (AMI) is {ami:z.3f}. For both, 1 is a perfect match and 0 is chance."
    )
