"""Inference under a named affinity, or under a given model."""

import math
from collections.abc import Sequence

import numpy as np

from ...blockmodel import Blockmodel
from ...core.incidence import Incidence
from ...engine.arrays import Floats, Ids
from ...engine.levels.level import compact
from ...models.blockmodel.affinities import Class, class_of
from ...models.blockmodel.family import Family
from ...models.blockmodel.general import General
from ...models.blockmodel.statistics import LogRatios
from ...models.priors import CountPrior, LabelEntropy
from ...parallel.monitor import Monitor
from ...search.iterated.effort import maximise_here
from ...search.refitting.inference import Inference, best_ascent
from ..cliques import projection_labels
from ..louvain.optimiser import SearchOptions

# The log ratio of a split whose rate is 0: below that of any rate that a float can hold.
_FORBIDDEN = -1000.0
# Past this log ratio for every class, the tax would swamp a float's view of the credit.
_MAX_EXCESS = 25.0


def inferred_labels(
    incidence: Incidence,
    family: Family,
    given: Blockmodel | None,
    start: Ids | None,
    weighting: str,
    by_count: bool,
    options: SearchOptions,
    monitor: Monitor,
) -> Ids:
    """A label for every node. ``by_count`` asks for the paper's prior."""
    observed, constraints = family.observed, options.constraints
    quiet, seed = options._replace(progress=False, effort=1), np.random.SeedSequence(options.seed)
    plain = family if given is None else family.with_rates(_fixed_ratios(given, family))
    model = plain.plus(CountPrior(len(observed.nodes))) if by_count else plain
    if given is None and not by_count:
        model = plain.plus(LabelEntropy())

    def projected() -> Ids:
        free = quiet._replace(constraints=None)
        return observed.own_labels(projection_labels(incidence, weighting, None, free))

    effort, initial = options.effort, None if start is None else observed.own_labels(start)
    inference = Inference(model, plain, initial, projected, effort, seed, monitor)
    if given is not None:
        if isinstance(family, General):
            return observed.all_labels(inference.with_fixed_rates())
        if constraints is not None:
            wide = model.on_all_nodes()
            return maximise_here(wide, constraints, start, effort, options.seed, monitor)
        labels = maximise_here(model, None, initial, effort, options.seed, monitor)
        return observed.all_labels(labels)
    free = compact(observed.all_labels(inference.with_fitted_rates(not by_count)))[0]
    if constraints is None or constraints.are_met(free):
        return free
    starts = [free, compact(projection_labels(incidence, weighting, start, quiet))[0]] * effort
    return best_ascent(model.on_all_nodes(), starts, constraints, seed, monitor)


def _fixed_ratios(model: Blockmodel, family: Family) -> LogRatios:
    """A model's rates as multiples of chance on this data."""
    one_group = family.statistics(np.zeros(len(family.observed.nodes), np.uint32))
    log_nulls = family.observed.log_nulls(*one_group.totals())
    model._check_sizes(log_nulls)
    for size in log_nulls:
        extremes = [class_of(model._affinity, split) for split in ((size,), (1,) * size)]
        if (excess := model._log_ratios(extremes, log_nulls).min()) > _MAX_EXCESS:
            raise ValueError(
                f"the model expects about 1e{excess / math.log(10):.0f} times as many hyperedges "
                f"of size {size} as there are. Rates multiply the members' degrees, so they should "
                "be near W_d / vol**d; leave gamma out to get that"
            )

    def log_ratios(classes: Sequence[Class]) -> Floats:
        logs = model._log_ratios(classes, log_nulls)
        return np.where(logs > -np.inf, logs, _FORBIDDEN)

    return log_ratios
