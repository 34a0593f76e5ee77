"""Building the levels of a Leiden iteration."""

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.contraction import contract
from ...engine.levels.level import Level
from ...engine.levels.workspace import Workspace
from ...engine.louvain.layout import Layout, lay_out
from .. import tuning


class Coarsener:
    """A level is valid until the next is built. A small one that passes share is built once."""

    def __init__(self) -> None:
        self._memory = Workspace()
        self._kept: tuple[Level, Ids, Level, Layout] | None = None

    def above(self, level: Level, groups: Ids) -> tuple[Level, Layout]:
        """The level whose nodes are these gapless groups, and its layout."""
        return _built(level, groups, self._memory)

    def shared_above(self, level: Level, groups: Ids) -> tuple[Level, Layout]:
        """`above`, for groups that the next pass may begin with too."""
        if len(level.pins) > tuning.KEPT_LEVEL_PINS:
            return self.above(level, groups)
        kept = self._kept
        if kept is None or kept[0] is not level or not np.array_equal(kept[1], groups):
            kept = self._kept = level, groups, *_built(level, groups, Workspace())
        return kept[2:]


def _built(level: Level, groups: Ids, memory: Workspace) -> tuple[Level, Layout]:
    coarse = contract(level, groups, int(groups.max()) + 1, memory)
    return coarse, lay_out(coarse, memory)
