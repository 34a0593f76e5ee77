"""Nodes that nothing in the data could tell apart."""

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..jit import edge_batches, kernel, span
from .contraction import scrambled
from .level import compact


def twins_of(starts: Offsets, pins: Ids, pin_weights: Ids | Floats, node_count: int) -> Ids:
    """Gapless labels, equal for nodes with just the same memberships. Those with none are alone.

    A node's code sums a hash of each membership. Codes have 64 bits, and are trusted to differ.
    """
    codes = np.zeros(node_count, np.int64)
    bits = np.require(pin_weights, np.float64, ("C", "W")).view(np.int64)
    pins = np.require(pins, requirements="W")  # or the kernel would be compiled a second time
    for first, last in edge_batches(starts):
        _add_codes(starts, pins, bits, first, last, codes)
    firsts = np.empty(node_count, np.uint32)
    _find_firsts(codes, np.zeros(1 << (2 * node_count).bit_length(), np.uint32), firsts)
    return compact(firsts)[0]


@kernel
def _add_codes(
    starts: Offsets, pins: Ids, bits: Offsets, first: int, last: int, codes: Offsets
) -> None:
    for edge in range(first, last):
        for pin in span(starts, edge):
            codes[pins[pin]] += scrambled(scrambled(edge) + (bits[pin] ^ (bits[pin] >> 32)))


@kernel
def _find_firsts(codes: Offsets, buckets: Ids, firsts: Ids) -> None:
    """The first node with each node's code, by a hash table that holds a node plus one, or 0."""
    mask = len(buckets) - 1
    for node, code in enumerate(codes):
        place = (code >> 32) & mask
        while buckets[place] and codes[buckets[place] - 1] != code:
            place = (place + 1) & mask
        if buckets[place] == 0 or code == 0:
            buckets[place] = node + 1
        firsts[node] = buckets[place] - 1
