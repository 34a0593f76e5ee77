"""Shuffling a hypergraph by swaps, which keep every degree and every size.

A swap exchanges two members of two edges, unless that would repeat a member. Any swap is proposed
as often as its reverse, so in the long run every hypergraph that can be reached is as likely.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ids, Offsets
from .jit import WORK_PER_CALL, helper, kernel
from .levels.contraction import scrambled

_SWAPS_PER_PIN = 20
_END = -1


class _Codes(NamedTuple):
    """A chained hash table of items that each have a 64-bit code, trusted to tell them apart."""

    codes: Offsets
    heads: Offsets  # the first item of each bucket
    nexts: Offsets  # the item after each


class _Shuffle(NamedTuple):
    pins: Ids
    pin_edges: Offsets
    members: _Codes  # of each pin: its edge and its node
    edges: _Codes  # of each edge: a sum over its nodes
    edges_may_repeat: bool


def shuffled_pins(sizes: Offsets, pins: Ids, weights: Floats, rng: np.random.Generator) -> Ids:
    """The pins, swapped among edges of like weight. Edges become equal only if some were."""
    pin_edges = np.repeat(np.arange(len(sizes)), sizes)
    state = _Shuffle(pins.copy(), pin_edges, _table(len(pins)), _table(len(sizes)), False)
    _encode(state)
    if len(np.unique(state.edges.codes)) < len(sizes):
        state = state._replace(edges_may_repeat=True)
    _index(state)
    classes = _weight_classes(weights)[pin_edges]
    order, counts = classes.argsort(kind="stable"), np.bincount(classes)
    firsts = counts.cumsum() - counts
    for done in range(0, total := _SWAPS_PER_PIN * len(pins), WORK_PER_CALL):
        own = rng.integers(len(pins), size=min(WORK_PER_CALL, total - done))
        kinds = classes[own]
        partners = order[firsts[kinds] + (rng.random(len(own)) * counts[kinds]).astype(np.int64)]
        _swap(state, np.column_stack([own, partners]))
    return state.pins


def _weight_classes(weights: Floats) -> Offsets:
    """Equal weights are a class. One that no other edge has goes with all such in its doubling.

    Busy nodes tend to be in heavy edges. Free swaps would lose that, and make a laxer null.
    """
    distinct, places, counts = np.unique(weights, return_inverse=True, return_counts=True)
    doublings = np.frexp(distinct / distinct.max(initial=0))[1]
    keys = np.where(counts > 1, np.arange(2, len(distinct) + 2), doublings)
    return np.unique(keys, return_inverse=True)[1][places]


def _table(count: int) -> _Codes:
    heads = np.full(1 << (2 * count).bit_length(), _END)
    return _Codes(np.zeros(count, np.int64), heads, np.empty(count, np.int64))


@helper
def _member_code(edge: int, node: int) -> int:
    return scrambled((edge << 32) + node)


@helper
def _bucket(table: _Codes, code: int) -> int:
    return (code >> 32) & (len(table.heads) - 1)


@helper
def _holds(table: _Codes, code: int) -> bool:
    item = table.heads[_bucket(table, code)]
    while item != _END and table.codes[item] != code:
        item = table.nexts[item]
    return item != _END


@helper
def _link(table: _Codes, item: int) -> None:
    bucket = _bucket(table, table.codes[item])
    table.nexts[item], table.heads[bucket] = table.heads[bucket], item


@helper
def _recode(table: _Codes, item: int, code: int) -> None:
    bucket = _bucket(table, table.codes[item])
    before = table.heads[bucket]
    if before == item:
        table.heads[bucket] = table.nexts[item]
    else:
        while table.nexts[before] != item:
            before = table.nexts[before]
        table.nexts[before] = table.nexts[item]
    table.codes[item] = code
    _link(table, item)


@kernel
def _encode(state: _Shuffle) -> None:
    for pin, edge in enumerate(state.pin_edges):
        state.members.codes[pin] = _member_code(edge, state.pins[pin])
        state.edges.codes[edge] += scrambled(state.pins[pin])


@kernel
def _index(state: _Shuffle) -> None:
    for table in (state.members, state.edges):
        for item in range(len(table.codes)):
            _link(table, item)


@kernel
def _swap(state: _Shuffle, proposals: Offsets) -> None:
    """Try to swap each pair of pins."""
    pins, members, edges = state.pins, state.members, state.edges
    for row in range(len(proposals)):
        i, j = proposals[row, 0], proposals[row, 1]
        u, v, e, f = pins[i], pins[j], state.pin_edges[i], state.pin_edges[j]
        if _holds(members, _member_code(e, v)) or _holds(members, _member_code(f, u)):
            continue
        if not state.edges_may_repeat:
            change = scrambled(v) - scrambled(u)
            new_e, new_f = edges.codes[e] + change, edges.codes[f] - change
            if new_e == new_f or _holds(edges, new_e) or _holds(edges, new_f):
                continue
            _recode(edges, e, new_e)
            _recode(edges, f, new_f)
        pins[i], pins[j] = v, u
        _recode(members, i, _member_code(e, v))
        _recode(members, j, _member_code(f, u))
