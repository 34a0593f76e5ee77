"""A binary max-heap of edges whose keys can be changed. Of equal keys, the lower rank is first."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Offsets
from ..jit import helper


class Heap(NamedTuple):
    """It always holds every edge: one that is out of the running has the key -inf."""

    edges: Offsets
    places: Offsets  # by edge
    keys: Floats  # by edge
    ranks: Offsets  # by edge; call `set_key` after changing one


def new_heap(ranks: Offsets) -> Heap:
    """A heap in which every key is +inf."""
    edges = ranks.argsort(kind="stable")
    return Heap(edges, edges.argsort(), np.full(len(ranks), np.inf), ranks.copy())


@helper
def set_key(heap: Heap, edge: int, key: float) -> None:
    """Change a key, and restore the order."""
    heap.keys[edge] = key
    place = heap.places[edge]
    while place > 0 and _precedes(heap, edge, heap.edges[(place - 1) // 2]):
        place = _fill(heap, place, (place - 1) // 2)
    while 2 * place + 1 < len(heap.edges):
        child = 2 * place + 1
        if child + 1 < len(heap.edges):
            child += _precedes(heap, heap.edges[child + 1], heap.edges[child])
        if not _precedes(heap, heap.edges[child], edge):
            break
        place = _fill(heap, place, child)
    heap.edges[place], heap.places[edge] = edge, place


@helper
def _precedes(heap: Heap, first: int, second: int) -> bool:
    if heap.keys[first] == heap.keys[second]:
        return heap.ranks[first] < heap.ranks[second]
    return heap.keys[first] > heap.keys[second]


@helper
def _fill(heap: Heap, hole: int, source: int) -> int:
    """Move an entry into the hole; return the new hole."""
    heap.edges[hole] = heap.edges[source]
    heap.places[heap.edges[hole]] = hole
    return source
