"""Communities at several resolutions."""

from collections.abc import Hashable, Iterable
from functools import partial
from typing import Any

from ...convert.communities import label_sets
from ...convert.dispatch import as_incidence
from ...core.arguments import non_negative
from ...core.labels import listed
from ...models.rules import Rule, checked_rule, credit_table
from .optimiser import search_options, swept_labels


def hyper_louvain_sweep(
    G: Any,
    resolutions: Iterable[float],
    *,
    rule: Rule = "strict",
    threshold: float = 1e-7,
    effort: int = 1,
    seed: Any = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
) -> dict[float, list[set[Any]]]:
    """`hyper_louvain` at each of several resolutions, preparing the hypergraph only once.

    Each partition is the one that `hyper_louvain` gives for the same integer seed. `n_jobs`, or
    joblib's Dask backend, runs the resolutions side by side. The other parameters are that
    function's.

    Returns
    -------
    ``{resolution: list of sets}``, in the order given

    Examples
    --------
    >>> found = hm.hyper_louvain_sweep(nx.karate_club_graph(), [0.1, 0.5, 1], seed=0)
    >>> {resolution: len(communities) for resolution, communities in found.items()}
    {0.1: 1, 0.5: 2, 1: 4}
    """
    checked = {x: non_negative("each resolution", x) for x in listed(resolutions, "resolutions")}
    options = search_options(1, threshold, seed, effort, progress, n_jobs)
    table, incidence = partial(credit_table, checked_rule(rule)), as_incidence(G, nodes, weight)
    found = swept_labels(incidence, table, list(checked.values()), options)
    return {x: label_sets(incidence, labels) for x, labels in zip(checked, found, strict=True)}
