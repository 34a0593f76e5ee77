"""``--levels`` and ``--level``: the nested partitions around the default method's result."""

from typing import Any

from ..algorithms.comparison import compare_communities
from ..communities import Communities
from ..wording import counted
from .summary import Partition, shape, sizes_in_words


def chosen_level(found: Communities, number: int) -> Communities:
    """As ``found.levels[number]``."""
    levels = found.levels
    if not -len(levels) <= number < len(levels):
        have = ", ".join(
            f"{place} ({counted(len(level), 'community')})" for place, level in enumerate(levels)
        )
        raise ValueError(f"--level {number} is not one of this data's levels, which are: {have}")
    return levels[number]


def level_columns(found: Communities, rows: list[Any]) -> dict[str, list[Any]]:
    """For each level, the community of each row's node."""
    return {
        f"level_{place}": list(map(level.labels.__getitem__, rows))
        for place, level in enumerate(found.levels)
    }


def levels_in_words(found: Communities, truth: Partition | None) -> list[str]:
    """A line for each level. The one that the rest of the summary describes is marked."""
    lines = []
    for place, level in enumerate(found.levels):
        line = (
            f"Level {place}{', the result,' * (level is found)} adds {level.added_evidence:,.1f} "
            f"bits of evidence, and has {sizes_in_words(shape(level))}"
        )
        if truth is not None:
            line += f" Its ARI is {compare_communities(level, truth).ari:z.3f}."
        lines.append(line)
    return lines
