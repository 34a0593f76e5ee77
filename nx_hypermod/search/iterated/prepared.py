"""What the runs of one iterated search share. They only read it."""

from typing import NamedTuple

from ...engine.arrays import Ids
from ...engine.levels.level import coarse_labels, compact
from ...engine.levels.twins import twins_of
from ...models.contract import Model
from ...models.space import Space
from .. import tuning


class Twins(NamedTuple):
    """The sets of nodes that have the same hyperedges, and the space in which each is one node."""

    labels: Ids
    space: Space

    def coarse(self, labels: Ids) -> Ids:
        """Gapless labels for that space. Twins that were apart follow one of their number."""
        return compact(coarse_labels(labels, self.labels, self.space.node_count))[0]


class Prepared(NamedTuple):
    """A model with a fixed objective, and its twins if they are worth searching as one."""

    model: Model
    twins: Twins | None = None


def prepare(model: Model) -> Prepared:
    """Twins are many only where hyperedges are large."""
    space, level = model.space, model.space.level
    if space.node_count > tuning.FEW_TWINS and space.has_large_edges() and model.contracted(space):
        labels = twins_of(level.starts, level.pins, level.counts, space.node_count)
        saved = space.node_count - (int(labels.max()) + 1)
        if saved > max(tuning.WORTH_CONDENSING * len(level.pins), tuning.FEW_TWINS):
            return Prepared(model, Twins(labels, space.contracted(labels)))
    return Prepared(model)
