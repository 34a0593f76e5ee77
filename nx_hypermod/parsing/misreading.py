"""Signs that a hypergraph, from any source, is not the one that its data meant."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from ..core.incidence import Incidence, places_in_runs
from ..core.warnings import warn_of_misreading
from .cells import list_separator
from .spellings import warn_of_spellings

# A sign needs this many cases, so that a small example does not pass for one.
_ENOUGH = 5
_NEARLY_ALL_LONE, _NEARLY_ALL_REPEATS = 0.9, 0.75
_SAMPLED_PINS = 4096
_GAP_WORDS = {"NA", "N/A", "#N/A", "NaN", "nan", "None", "NULL", "null", "<NA>", r"\N"}
# Those of Scopus and Web of Science could be nobody's name, so even one is a sign.
_PLACEHOLDERS = {"[No author name available]", "[No author id available]", "[Anonymous]"}
# Nodes that are pieces of something else: their pattern, what they look like, and the cure.
_PIECES = (
    (r"(?:[A-Z]\.[ -]?)+", "initials", "split the names at '.,', and not at ','"),
    (r"""[\[{]*['"]\w+['"]: .*""", "pieces of JSON", "parse it, and pass lists of the names"),
    (r"[^,]+,\d+\.\d+", "a name and a weight", "remove the weights from the names"),
)


class Cures(NamedTuple):
    """What to do about each sign, in the terms of one source. ``{}`` stands for a separator."""

    lists: str = "split each of them at {!r}"
    lone: str = "check that each hyperedge lists a group, and not one member of it"
    # None where repeats were given as counts, or will be merged.
    repeats: str | None = "use from_incidence if the rows are those of a matrix"

    def given(self, repeats: str) -> "Cures":
        """Under a ``repeats=`` argument."""
        return self._replace(repeats=None) if repeats == "merge" else self


# For a source in which a repeat is a count, or a parallel edge.
COUNTED = Cures(lone="swap the two sides: transpose a matrix, or give nodes=", repeats=None)


class Sign(NamedTuple):
    """What a hypergraph shows, and a sentence on what to do about it."""

    kind: Literal["lists", "pieces", "lone", "repeats", "gaps"]
    text: str
    cure: str
    separator: str | None = None


def check_reading(incidence: Incidence, cures: Cures) -> None:
    """Warn of the likeliest misreading of the structure, and of any doubt about the names."""
    if (sign := next(signs_of(incidence, cures), None)) is not None:
        warn_of_misreading(f"{sign.text}. {sign.cure}")
    check_names(incidence, "use one spelling for both")


def check_names(incidence: Incidence, spelling_cure: str) -> None:
    """Warn of a node that stands for a missing one, and of one name in two spellings."""
    if placeholders := _PLACEHOLDERS.intersection(incidence.nodes):
        warn_of_misreading(
            f"{min(placeholders)!r} is read as a node, but looks like a placeholder for a missing "
            "one. If it is, delete it from the data"
        )
    warn_of_spellings(incidence, spelling_cure)


def signs_of(incidence: Incidence, cures: Cures) -> Iterator[Sign]:
    """Those in its structure, the likeliest first."""
    nodes, sizes = incidence.nodes, incidence.sizes
    if (separator := list_separator(nodes)) is not None:
        example = next(node for node in nodes if isinstance(node, str) and separator in node)
        text = f"many nodes look like lists, such as {example!r:.60}"
        yield Sign("lists", text, f"If they are, {cures.lists.format(separator)}", separator)
    members = [nodes[pin] for pin in incidence.pins[:: len(incidence.pins) // 200 + 1].tolist()]
    texts = [member for member in members if isinstance(member, str)]
    for pattern, look, cure in _PIECES:
        alike = list(filter(re.compile(pattern).fullmatch, texts))
        if len(alike) >= max(_ENOUGH, len(members) / 4):
            text = f"many nodes look like {look}, such as {alike[0]!r:.60}"
            yield Sign("pieces", text, f"If they are, {cure}")
    lone, filled = np.count_nonzero(sizes == 1), np.count_nonzero(sizes)
    if not incidence.are_repeats and lone >= max(_ENOUGH, _NEARLY_ALL_LONE * filled):
        text = f"{lone:,} of the {filled:,} hyperedges have one node, and so join nothing"
        yield Sign("lone", text, f"If that is not meant, {cures.lone}")
    if cures.repeats is not None and (share := _repeated_share(incidence)) >= _NEARLY_ALL_REPEATS:
        text = f"about {share:.0%} of the members repeat another of their hyperedge"
        yield Sign("repeats", text, f"If that is not meant, {cures.repeats}")
    if nodes and isinstance(nodes[0], str) and not _GAP_WORDS.isdisjoint(nodes):
        degrees = np.bincount(incidence.pins, minlength=len(nodes))
        if (busiest := nodes[degrees.argmax()]) in _GAP_WORDS and degrees.max() >= _ENOUGH:
            cure = "If that marks a missing value, leave those cells empty"
            yield Sign("gaps", f"the commonest node is {busiest!r}", cure)


def _repeated_share(incidence: Incidence) -> float:
    """Among the members of some hyperedges, spread evenly through them all."""
    count, starts = len(incidence.pins), incidence.starts
    if count < 4 * _ENOUGH or len(starts) <= 2:
        return 0.0
    edges = np.arange(0, len(starts) - 1, count // _SAMPLED_PINS + 1)
    sizes = np.minimum(starts[edges + 1] - starts[edges], _SAMPLED_PINS)
    places = places_in_runs(starts[edges], sizes)
    pairs = np.sort(np.repeat(edges, sizes) * len(incidence.nodes) + incidence.pins[places])
    return np.count_nonzero(pairs[1:] == pairs[:-1]) / max(len(pairs), 1)
