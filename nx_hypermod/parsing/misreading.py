"""Signs that a hypergraph, from any source, is not the one that its data meant."""

import re
import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.incidence import Incidence, places_in_runs
from ..core.warnings import warn_of_misreading
from .cells import list_separator

# A sign needs this many cases, so that a small example does not pass for one.
_ENOUGH = 5
_NEARLY_ALL_LONE, _NEARLY_ALL_REPEATS = 0.9, 0.75
_SAMPLED_PINS = 4096
_GAP_WORDS = {"NA", "N/A", "#N/A", "NaN", "nan", "None", "NULL", "null", "<NA>", r"\N"}
_GAP_WORDS |= {"[No author name available]"}
# Nodes that are pieces of something else: their pattern, what they look like, and the cure.
_PIECES = (
    (r"(?:[A-Z]\.[ -]?)+", "initials", "split the names at '.,', and not at ','"),
    (r"""[\[{]*['"]\w+['"]: .*""", "pieces of JSON", "parse it, and pass lists of the names"),
    (r"[^,]+,\d+\.\d+", "a name and a weight", "remove the weights from the names"),
)
# What is left out of a name, to compare spellings. Each name stands between two NULs.
_SLIPS = {"\u200b": "", "\xad": "", "\u2019": "'", "\t": " ", "  ": " ", "\0 ": "\0", " \0": "\0"}
_SLIPS |= {".0\0": "\0", ".\0": "\0"}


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


def check_reading(incidence: Incidence, cures: Cures) -> None:
    """Warn of the likeliest misreading of the structure, and of any doubt about the names."""
    if (doubt := next(_structural_doubts(incidence, cures), None)) is not None:
        warn_of_misreading(doubt)
    for labels, what in ((incidence.nodes, "nodes"), (incidence.edge_ids, "hyperedges")):
        if isinstance(labels, tuple) and (twins := _two_spellings(labels)):
            are_alike = len({unicodedata.normalize("NFC", twin) for twin in twins}) == 1
            first, second = map(ascii if are_alike else repr, twins)
            cure = "unicodedata.normalize('NFC', name)" if are_alike else "one spelling"
            warn_of_misreading(
                f"{first:.60} and {second:.60} are read as two {what}. If they are one, use {cure} "
                "for both"
            )


def _structural_doubts(incidence: Incidence, cures: Cures) -> Iterator[str]:
    nodes, sizes = incidence.nodes, incidence.sizes
    lone = np.count_nonzero(sizes == 1) if not incidence.are_repeats else 0
    are_lone = lone >= max(_ENOUGH, _NEARLY_ALL_LONE * np.count_nonzero(sizes))
    separator = list_separator(nodes)
    if separator is not None:
        example = next(node for node in nodes if isinstance(node, str) and separator in node)
        cure = cures.lists.format(separator)
        yield f"many nodes look like lists, such as {example!r:.60}. If they are, {cure}"
    members = [nodes[pin] for pin in incidence.pins[:: len(incidence.pins) // 200 + 1].tolist()]
    texts = [member for member in members if isinstance(member, str)]
    for pattern, look, cure in _PIECES:
        alike = list(filter(re.compile(pattern).fullmatch, texts))
        if len(alike) >= max(_ENOUGH, len(members) / 4):
            yield f"many nodes look like {look}, such as {alike[0]!r:.60}. If they are, {cure}"
    if are_lone:
        yield (
            f"{lone:,} of the {np.count_nonzero(sizes):,} hyperedges have one node, and so join "
            f"nothing. If that is not meant, {cures.lone}"
        )
    if cures.repeats is not None and (share := _repeated_share(incidence)) >= _NEARLY_ALL_REPEATS:
        yield (
            f"about {share:.0%} of the members repeat another of their hyperedge. If that is not "
            f"meant, {cures.repeats}"
        )
    if nodes and isinstance(nodes[0], str) and not _GAP_WORDS.isdisjoint(nodes):
        degrees = np.bincount(incidence.pins, minlength=len(nodes))
        if (busiest := nodes[degrees.argmax()]) in _GAP_WORDS and degrees.max() >= _ENOUGH:
            yield f"the commonest node is {busiest!r}. If that marks a gap, leave those cells empty"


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


def _two_spellings(labels: Sequence[Hashable]) -> tuple[str, str] | None:
    """Two names that differ only in letter case, Unicode form, spaces or a closing mark."""
    kinds = set(map(type, labels))
    if str not in kinds:
        return None
    names: Sequence[str] = labels if len(kinds) == 1 else [x for x in labels if type(x) is str]  # type: ignore[assignment]
    joined = "\0".join(["", *names, ""])
    plain = joined.lower() if joined.isascii() else unicodedata.normalize("NFKC", joined).casefold()
    for slip, mended in _SLIPS.items():
        plain = plain.replace(slip, mended)
    if plain == joined or len(keys := plain[1:-1].split("\0")) != len(names):
        return None
    if len(set(keys)) == len(keys):
        return None
    seen: dict[str, str] = {}
    for key, name in zip(keys, names, strict=True):
        other = seen.setdefault(key, name)
        # Letter case is all that tells short codes apart.
        if other != name and key and (len(key) > 2 or other.lower() != name.lower()):
            return other, name
    return None
