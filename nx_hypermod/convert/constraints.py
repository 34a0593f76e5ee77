"""From what the user knows of the communities to a search's constraints, if they can be met."""

import numpy as np

from ..core.arguments import whole_number
from ..core.incidence import Incidence
from ..engine.arrays import Ids, Offsets
from ..search.constraints import Constraints, new_constraints
from ..wording import counted
from .communities import PartitionLike, canonical_labels, partial_positions

CONSTRAINTS = ("n_communities", "min_size", "max_size", "fixed")


def checked_constraints(
    incidence: Incidence,
    n_communities: int | None,
    min_size: int | None,
    max_size: int | None,
    fixed: PartitionLike | None,
) -> Constraints | None:
    """None if nothing is asked for. It raises unless some partition meets all that is."""
    asked = {"n_communities": n_communities, "min_size": min_size, "max_size": max_size}
    count, least, most = (None if x is None else whole_number(name, x) for name, x in asked.items())
    fixed_labels, total = _fixed_labels(incidence, fixed), len(incidence.nodes)
    if count is None and (
        total == 0 or (least is None and most is None and not fixed_labels.any())
    ):
        return None
    smallest, largest = least or 1, min(most or total, total)
    blocks = np.bincount(fixed_labels)[1:]
    if least is not None and most is not None and least > most:
        raise ValueError(f"min_size={least} is above max_size={most}")
    if least is not None and least > total:
        raise ValueError(f"min_size={least} cannot be met with {counted(total, 'node')}")
    if len(blocks) and blocks.max() > largest:
        node = incidence.nodes[int(np.argmax(fixed_labels == blocks.argmax() + 1))]
        raise ValueError(f"fixed= keeps {blocks.max():,} nodes with {node!r}, but max_size={most}")
    floor, why_floor = _floor(total, largest, blocks)
    ceiling, why_ceiling = _ceiling(total, smallest, blocks)
    if count is not None and not floor <= count <= ceiling:
        raise ValueError(
            f"n_communities={count} cannot be met: {why_floor if count < floor else why_ceiling}"
        )
    if floor > ceiling:
        raise ValueError(f"no partition meets the constraints: {why_ceiling}, but {why_floor}")
    return new_constraints(smallest, largest, count or floor, count or ceiling, fixed_labels)


def _fixed_labels(incidence: Incidence, fixed: PartitionLike | None) -> Ids:
    """0 for a free node. The others are numbered by first node, whatever the labels' order."""
    fixed_labels = np.zeros(len(incidence.nodes), np.uint32)
    if fixed is not None:
        positions = partial_positions(incidence, fixed, "fixed")
        fixed_labels[positions >= 0] = canonical_labels(positions[positions >= 0]) + 1
    return fixed_labels


def _floor(total: int, largest: int, blocks: Offsets) -> tuple[int, str]:
    """The fewest communities that there can be, and why."""
    by_size = -(-total // max(largest, 1))
    if len(blocks) >= by_size:
        return len(blocks), f"the labels in fixed= need {counted(len(blocks), 'community')}"
    needed = counted(by_size, "community")
    return by_size, f"with max_size={largest}, {total:,} nodes need {needed}"


def _ceiling(total: int, smallest: int, blocks: Offsets) -> tuple[int, str]:
    """The most communities that there can be, and why. Each fixed one takes its nodes first."""
    spare = total - int(np.maximum(blocks, smallest).sum())
    most = max(len(blocks) + spare // smallest, 0)
    given = [f"min_size={smallest}"] * (smallest > 1) + ["fixed="] * bool(len(blocks))
    opening = f"with {' and '.join(given)}, " * bool(given)
    return most, f"{opening}{counted(total, 'node')} can make at most {counted(most, 'community')}"
