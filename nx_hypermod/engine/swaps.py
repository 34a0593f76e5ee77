"""Shuffling a hypergraph by swaps, which keep every degree and every size.

A swap exchanges two members of two edges, whose pins are of one class of weight. Where the data is
dense, it would repeat a member or an edge. Then the two pins in its way, if they too are of one
class, swap at the same time, so that only the weights move. Any swap is proposed as often as its
reverse, so in the long run every hypergraph that can be reached is as likely.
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
    weights: Floats  # by pin, as are the classes. Both stay in place as the nodes move
    classes: Offsets
    members: _Codes  # of each pin: its edge and its node
    edges: _Codes  # of each edge: a sum over its nodes
    edges_may_repeat: bool


def shuffled_pins(
    sizes: Offsets, pins: Ids, weights: Floats, classes: Offsets, rng: np.random.Generator
) -> Ids:
    """Each pin has a weight and a gapless class. Edges become equal only if some were."""
    pin_edges = np.repeat(np.arange(len(sizes)), sizes)
    tables = _table(len(pins)), _table(len(sizes))
    state = _Shuffle(pins.copy(), pin_edges, weights, classes, *tables, False)
    _encode(state)
    if len(np.unique(state.edges.codes)) < len(sizes):
        state = state._replace(edges_may_repeat=True)
    _index(state)
    order, counts = classes.argsort(kind="stable"), np.bincount(classes)
    firsts = counts.cumsum() - counts
    for done in range(0, total := _SWAPS_PER_PIN * len(pins), WORK_PER_CALL):
        own = rng.integers(len(pins), size=min(WORK_PER_CALL, total - done))
        kinds = classes[own]
        partners = order[firsts[kinds] + (rng.random(len(own)) * counts[kinds]).astype(np.int64)]
        _swap(state, np.column_stack([own, partners]))
    return state.pins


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
def _find(table: _Codes, code: int) -> int:
    """An item with this code, or `_END`."""
    item = table.heads[_bucket(table, code)]
    while item != _END and table.codes[item] != code:
        item = table.nexts[item]
    return item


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
    for row in range(len(proposals)):
        i, j = proposals[row, 0], proposals[row, 1]
        if state.pins[i] == state.pins[j] or state.pin_edges[i] == state.pin_edges[j]:
            continue
        k, m = _in_the_way(state, i, state.pins[j]), _in_the_way(state, j, state.pins[i])
        if k == _END and m == _END:
            if not _would_be_equal(state, i, j):
                _exchange(state, i, j)
        elif k != _END and m != _END and _move_weights(state, i, j, k, m):
            _exchange(state, i, j)
            _exchange(state, k, m)


@helper
def _in_the_way(state: _Shuffle, pin: int, node: int) -> int:
    """If a node took this pin: its pin in that edge, or in the edge that would then be equal."""
    edge, leaving = state.pin_edges[pin], state.pins[pin]
    held = _find(state.members, _member_code(edge, node))
    if held != _END or state.edges_may_repeat:
        return held
    equal = _find(state.edges, state.edges.codes[edge] + scrambled(node) - scrambled(leaving))
    if equal == _END:
        return _END
    return _find(state.members, _member_code(equal, node))


@helper
def _would_be_equal(state: _Shuffle, i: int, j: int) -> bool:
    change, codes = scrambled(state.pins[j]) - scrambled(state.pins[i]), state.edges.codes
    first, second = codes[state.pin_edges[i]] + change, codes[state.pin_edges[j]] - change
    return first == second and not state.edges_may_repeat


@helper
def _move_weights(state: _Shuffle, i: int, j: int, k: int, m: int) -> bool:
    """Whether to swap pins k and m along with i and j, whose way they are in."""
    if k == j or state.classes[k] != state.classes[m]:
        return False
    if state.weights[i] == state.weights[k] and state.weights[j] == state.weights[m]:
        return False
    # Both are in the edges of i and j, or both in others that would repeat no member.
    edges, pins = state.pin_edges, state.pins
    if edges[k] == edges[i] or edges[m] == edges[j]:
        return bool(edges[k] == edges[i] and edges[m] == edges[j])
    repeated = _find(state.members, _member_code(edges[k], pins[m]))
    return repeated == _END and _find(state.members, _member_code(edges[m], pins[k])) == _END


@helper
def _exchange(state: _Shuffle, i: int, j: int) -> None:
    u, v = state.pins[i], state.pins[j]
    _seat(state, i, v)
    _seat(state, j, u)


@helper
def _seat(state: _Shuffle, pin: int, node: int) -> None:
    edge = state.pin_edges[pin]
    if not state.edges_may_repeat:
        change = scrambled(node) - scrambled(state.pins[pin])
        _recode(state.edges, edge, state.edges.codes[edge] + change)
    state.pins[pin] = node
    _recode(state.members, pin, _member_code(edge, node))
