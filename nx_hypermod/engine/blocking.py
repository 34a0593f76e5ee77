"""Sorting records by node in two steps, so that neither writes all over memory.

Writing each record straight to its node's list touches a new page every time, which is slow.
So records go first to their block of nodes, and then each block is sorted by itself.
"""

import numpy as np

from .jit import Ids, Offsets, Records, kernel

# Smaller layouts fit in the cache anyway.
_LEAST_PINS = 600_000
# Both steps are quickest with about this many pins in a block, if that makes few enough blocks.
_BLOCK_PINS, _MOST_BLOCKS = 50_000, 256


def block_shift(node_count: int, pin_count: int) -> int:
    """The log of the number of nodes in a block."""
    is_worthwhile = pin_count >= _LEAST_PINS and node_count > 4 * _MOST_BLOCKS
    blocks = min(pin_count // _BLOCK_PINS + 2, _MOST_BLOCKS)
    return (node_count // blocks).bit_length() if is_worthwhile else 0


def sort_blocks(records: Records, owners: Ids, starts: Offsets, shift: int) -> None:
    """Put each node's records at its start, in the order in which its block has them."""
    words = records.view(np.int64).reshape(-1, records.itemsize // 8)
    for first in range(0, len(starts) - 1, 1 << shift):
        cursors = starts[first : first + (1 << shift) + 1].copy()
        block = slice(cursors[0], cursors[-1])
        _scatter(words[block].copy(), owners[block], first, cursors, words)


@kernel
def _scatter(block: Offsets, owners: Ids, first: int, cursors: Offsets, words: Offsets) -> None:
    for i in range(len(owners)):
        node = np.uint64(owners[i] - first)
        place = np.uint64(cursors[node])
        cursors[node] += 1
        for word in range(block.shape[1]):
            words[place, word] = block[i, word]
