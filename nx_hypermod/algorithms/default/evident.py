"""One call of the default method, and its verdict."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from ...core.incidence import Incidence
from ...core.warnings import NoStructureWarning, warn_caller
from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...models.blockmodel.observed import has_edges
from ...parallel.progress import monitored
from ...parallel.threads import threads_for
from ...search.constraints import without_edges
from ...wording import counted
from ..cliques import projection_labels
from ..louvain.optimiser import SearchOptions
from .components import best_by_component
from .constrained import constrained_labels
from .free import Data, Found, Settings


class Evident(NamedTuple):
    """A label for every node, and the evidence for them."""

    labels: Ids
    bits: float


def most_evident(
    incidence: Incidence, initial: Ids | None, by_count: bool, options: SearchOptions
) -> Evident:
    """The best partition, with a warning unless it beats chance.

    Where none does, it is that of `clique_louvain`. ``by_count`` asks for the paper's prior.
    """
    if not has_edges(incidence):
        return Evident(without_edges(len(incidence.nodes), options.constraints), 0.0)
    with searching(incidence, initial, by_count, options) as (data, settings):
        free = best_alone(data, settings)
        best = finished(data, free, settings)
    return verdict(best, free)


@contextmanager
def searching(
    incidence: Incidence, initial: Ids | None, by_count: bool, options: SearchOptions
) -> Iterator[tuple[Data, Settings]]:
    """What the searches of one call share, with its threads and its progress."""
    with threads_for(options.n_jobs), monitored(None, options.progress) as monitor:
        settings = Settings(options._replace(progress=False), by_count, monitor)
        yield Data(replace(incidence, are_repeats=False), initial), settings  # as `weighed_edges`


def best_alone(data: Data, settings: Settings) -> Found:
    """By the hyperedges alone, under no constraints."""
    return best_by_component(data, settings) or _projected(data, settings)


def finished(data: Data, free: Found, settings: Settings) -> Found:
    """The free result if it meets the constraints, and else the best that does."""
    constraints = settings.options.constraints
    if constraints is None or constraints.are_met(free.labels):
        return free
    labels = constrained_labels(data, free, constraints, settings)
    return Found(labels, data.nats(labels))


def verdict(best: Found, free: Found) -> Evident:
    """The result, with a warning unless it beats chance."""
    bits, free_bits = best.nats / math.log(2), free.nats / math.log(2)
    if bits <= 0 < free_bits:
        _warn(
            "the partition that meets the constraints is no better than chance: its evidence is "
            f"{bits:z,.1f} bits. With no constraints there are "
            f"{counted(int(free.labels.max()) + 1, 'community')}, which have {free_bits:,.1f} bits"
        )
    elif bits <= 0:
        _warn(
            "no partition was found that is better than chance, so this one may mean nothing: "
            f"its evidence is {bits:z,.1f} bits, and real communities have more than 0. They can "
            "be missed in data that is small, is sparse, or has few distinct hyperedges; "
            "significance() is a more sensitive test"
        )
    return Evident(best.labels, bits)


def _projected(data: Data, settings: Settings) -> Found:
    options = settings.options._replace(effort=1, constraints=None)
    labels = compact(projection_labels(data.incidence, "degree", data.initial, options))[0]
    settings.monitor.on_pass()
    return Found(labels, data.nats(labels))


def _warn(verdict: str) -> None:
    warn_caller(f"{verdict}. To silence this, filter NoStructureWarning", NoStructureWarning)
