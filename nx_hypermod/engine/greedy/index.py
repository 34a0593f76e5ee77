"""Finding the edge that touches exactly a given set of parts.

A set's code is the XOR of its parts' random 63-bit codes. Sets with equal codes are taken to be
equal, which is wrong about once in 10**19 look-ups.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Offsets
from ..jit import helper

END = -1  # of a linked list


class EdgeIndex(NamedTuple):
    """A hash table with a linked list of edges in each bucket."""

    firsts: Offsets  # by bucket
    nexts: Offsets  # by edge
    codes: Offsets  # by edge


def new_index(edge_count: int) -> EdgeIndex:
    """An empty index."""
    firsts = np.full(2 << edge_count.bit_length(), END, np.int64)
    return EdgeIndex(firsts, np.empty(edge_count, np.int64), np.empty(edge_count, np.int64))


@helper
def find_edge(index: EdgeIndex, code: int) -> int:
    """The edge with this code, or END."""
    edge = index.firsts[_bucket(index, code)]
    while edge != END and index.codes[edge] != code:
        edge = index.nexts[edge]
    return edge


@helper
def add_edge(index: EdgeIndex, edge: int, code: int) -> None:
    """Add an edge that is not in the index."""
    index.codes[edge], index.nexts[edge] = code, index.firsts[_bucket(index, code)]
    index.firsts[_bucket(index, code)] = edge


@helper
def remove_edge(index: EdgeIndex, edge: int) -> None:
    """Remove an edge that is in the index."""
    bucket = _bucket(index, index.codes[edge])
    before = index.firsts[bucket]
    if before == edge:
        index.firsts[bucket] = index.nexts[edge]
        return
    while index.nexts[before] != edge:
        before = index.nexts[before]
    index.nexts[before] = index.nexts[edge]


@helper
def _bucket(index: EdgeIndex, code: int) -> int:
    return code & (len(index.firsts) - 1)
