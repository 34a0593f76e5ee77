"""Names that differ only in letter case, spaces, Unicode form or a closing mark."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.incidence import Attributes, Attrs, Incidence, starts_of
from ..core.warnings import warn_of_cleaning, warn_of_misreading
from ..engine.arrays import Offsets
from ..wording import counted

# What is left out of a name, to compare spellings. Each name stands between two NULs.
_SLIPS = {"\u200b": "", "\xad": "", "\u2019": "'", "\t": " ", "\n": " "}
_ENDS = {"\0 ": "\0", " \0": "\0", ".0\0": "\0", ".\0": "\0"}


def warn_of_spellings(incidence: Incidence, cure: str) -> None:
    """Name one pair of nodes, and one of hyperedges, and count the others."""
    for labels, what in ((incidence.nodes, "nodes"), (incidence.edge_ids, "hyperedges")):
        # Letter case is all that tells short codes apart.
        pairs = [
            (first, str(labels[place]))
            for place, other in _twins(labels).items()
            if len(first := str(labels[other])) > 2 or first.lower() != str(labels[place]).lower()
        ]
        if pairs:
            are_alike = len({unicodedata.normalize("NFC", twin) for twin in pairs[0]}) == 1
            first, second = map(ascii if are_alike else repr, pairs[0])
            form = ", though they are the same in Unicode's form NFC" * are_alike
            warn_of_misreading(
                f"{first:.60} and {second:.60} are read as two {what}{form} "
                f"({counted(len(pairs), 'such pair')} in all). If they are one, {cure}"
            )


def merged_spellings(incidence: Incidence) -> Incidence:
    """With one node, and one hyperedge, for each name. It has the spelling with most members."""
    pin_edges, amounts = (
        incidence.pin_edges(),
        incidence.pin_weights if incidence.are_repeats else None,
    )
    nodes, node_places = _merged(
        incidence.nodes, np.bincount(incidence.pins, amounts, len(incidence.nodes))
    )
    edges, edge_places = _merged(incidence.edge_ids, incidence.member_counts())
    told = [
        _in_words(labels, kept, places, what)
        for labels, kept, places, what in (
            (incidence.nodes, nodes, node_places, "node"),
            (incidence.edge_ids, edges, edge_places, "hyperedge"),
        )
        if len(kept) < len(labels)
    ]
    if not told:
        return incidence
    warn_of_cleaning(f"merged {'; and '.join(told)}")
    order, old = edge_places[pin_edges].argsort(kind="stable"), incidence.attributes
    pairs: dict[tuple[int, int], list[Attrs]] = {}
    for (edge, node), rows in old.incidences.items():
        pairs.setdefault((int(edge_places[edge]), int(node_places[node])), []).extend(rows)
    rows_of = _rows(old.nodes, nodes, node_places), _rows(old.edges, edges, edge_places)
    merged = replace(
        incidence,
        nodes=tuple(map(incidence.nodes.__getitem__, nodes.tolist())),
        edge_ids=tuple(map(incidence.edge_ids.__getitem__, edges.tolist())),
        starts=starts_of(np.bincount(edge_places[pin_edges], minlength=len(edges))),
        pins=node_places[incidence.pins[order]].astype(np.uint32),
        weights=incidence.weights[edges],
        attributes=Attributes(old.graph, *rows_of, pairs),
        pin_weights=None if incidence.pin_weights is None else incidence.pin_weights[order],
    )
    return merged.merged() if merged.are_repeats else merged


def _twins(labels: Sequence[Hashable]) -> dict[int, int]:
    """For each name that spells an earlier one otherwise, the position of that."""
    kinds = set(map(type, labels)) if isinstance(labels, tuple) else set()
    if str not in kinds:
        return {}
    names: Any = labels if len(kinds) == 1 else [x if type(x) is str else "" for x in labels]
    joined = "\0".join(["", *names, ""])
    plain = joined.lower() if joined.isascii() else unicodedata.normalize("NFKC", joined).casefold()
    for slip, mended in _SLIPS.items():
        plain = plain.replace(slip, mended)
    plain = re.sub("  +", " ", plain) if "  " in plain else plain
    for slip, mended in _ENDS.items():
        plain = plain.replace(slip, mended)
    if plain == joined or len(keys := plain[1:-1].split("\0")) != len(names):
        return {}
    if len(set(keys)) == len(keys):
        return {}
    firsts: dict[str, int] = {}
    return {i: x for i, key in enumerate(keys) if key and (x := firsts.setdefault(key, i)) != i}


def _merged(labels: Sequence[Hashable], counts: Offsets) -> tuple[Offsets, Offsets]:
    """The position of each spelling that is kept, and the new position of every spelling."""
    own, twins = np.arange(len(labels)), _twins(labels)
    firsts = own.copy()
    firsts[list(twins)] = list(twins.values())
    distinct, places = np.unique(firsts, return_inverse=True)
    lengths = np.fromiter((len(x) if isinstance(x, str) else 0 for x in labels), np.int64, len(own))
    order = np.lexsort((lengths, -counts, places))  # of equals, the shortest has no stray marks
    return order[places[order].searchsorted(np.arange(len(distinct)))], places


def _rows(rows: dict[int, Attrs], kept: Offsets, places: Offsets) -> dict[int, Attrs]:
    """Where spellings disagree, the one that is kept decides."""
    merged: dict[int, Attrs] = {}
    for position, row in rows.items():
        own = merged.get(place := int(places[position]), {})
        merged[place] = own | row if kept[place] == position else row | own
    return merged


def _in_words(labels: Sequence[Hashable], kept: Offsets, places: Offsets, what: str) -> str:
    lost = np.flatnonzero(kept[places] != np.arange(len(labels)))
    return (
        f"{counted(len(lost), 'variant spelling')} into "
        f"{counted(len(set(places[lost].tolist())), what)}, such as {labels[lost[0]]!r:.60} into "
        f"{labels[kept[places[lost[0]]]]!r:.60}"
    )
