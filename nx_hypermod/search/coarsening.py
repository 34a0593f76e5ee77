"""Building the levels that one search climbs."""

from collections.abc import Iterator
from contextlib import contextmanager
from queue import Empty, SimpleQueue

import numpy as np

from ..engine.arrays import Ids
from ..engine.levels.contraction import contract
from ..engine.levels.level import Level
from ..engine.levels.workspace import Workspace
from ..engine.louvain.layout import Layout, lay_out

# Above this, fresh memory costs more than a level that could be kept would save.
_FEW_PINS = 300_000


class Coarsener:
    """A level is valid until the next is built. A small one that passes share is built once."""

    def __init__(self) -> None:
        self._space = Workspace()
        self._kept: tuple[Level, Ids, Level, Layout] | None = None

    def above(self, level: Level, groups: Ids) -> tuple[Level, Layout]:
        """The level whose nodes are these gapless groups, and its layout."""
        return _built(level, groups, self._space)

    def shared_above(self, level: Level, groups: Ids) -> tuple[Level, Layout]:
        """`above`, for groups that the next pass may begin with too."""
        if len(level.pins) > _FEW_PINS:
            return self.above(level, groups)
        kept = self._kept
        if kept is None or kept[0] is not level or not np.array_equal(kept[1], groups):
            kept = self._kept = level, groups, *_built(level, groups, Workspace())
        return kept[2:]


def _built(level: Level, groups: Ids, space: Workspace) -> tuple[Level, Layout]:
    coarse = contract(level, groups, int(groups.max()) + 1, space)
    return coarse, lay_out(coarse, space)


class Coarseners:
    """One for each climb that is under way. Climbs that take turns use the same memory."""

    def __init__(self) -> None:
        self._idle: SimpleQueue[Coarsener] = SimpleQueue()

    @contextmanager
    def borrowed(self) -> Iterator[Coarsener]:
        """One that no other thread has."""
        try:
            coarsener = self._idle.get_nowait()
        except Empty:
            coarsener = Coarsener()
        yield coarsener
        self._idle.put(coarsener)
