"""Finding communities by blockmodel inference."""

from collections.abc import Hashable, Iterable
from functools import partial
from typing import Any, Literal, overload

import numpy as np

from ...blockmodel import Blockmodel, checked_model
from ...convert.communities import Communities, canonical_labels, label_sets
from ...convert.dispatch import as_incidence
from ...core.affinities import Affinity, checked_affinity, checked_weighting
from ...core.arguments import switch
from ...core.incidence import Incidence
from ...engine.arrays import Ids
from ...parallel.progress import monitored
from ..cliques import projection_labels
from ..louvain.optimiser import SearchOptions, search_options, starting_labels
from .family import Family
from .fit import empty_model, family_of, fitted_model
from .inference import Inference
from .observed import Observed, has_edges


@overload
def blockmodel_communities(
    G: Any, *, return_model: Literal[False] = False, **options: Any
) -> list[set[Any]]: ...


@overload
def blockmodel_communities(
    G: Any, *, return_model: Literal[True], **options: Any
) -> tuple[list[set[Any]], Blockmodel]: ...


def blockmodel_communities(  # type: ignore[misc]  # the overloads leave the options unspelt
    G: Any,
    *,
    affinity: Affinity | Literal["auto"] = "auto",
    model: Blockmodel | None = None,
    initial: Communities | None = None,
    seed: Any = None,
    prior: bool = False,
    weighting: Literal["degree", "count"] = "degree",
    return_model: bool = False,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
) -> list[set[Any]] | tuple[list[set[Any]], Blockmodel]:
    """Find the groups that best explain the hyperedges (Chodrow, Veldt and Benson 2021).

    From several starts, it alternates `fit_blockmodel` with a Louvain search on the fitted
    likelihood. So it learns which sizes of hyperedge matter, and how large the groups are. Results
    are compared by their log-likelihood, less a charge for the parameters and the labels.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`. Weights that are whole multiples of the least count as repeated
        hyperedges. Any others are scaled to a mean of 1.
    affinity : str or function
        One of `fit_blockmodel`'s, or "auto". That tries "all_or_nothing" and "majority", and keeps
        the result of `clique_louvain` unless another partition is clearly better.
    model : Blockmodel, optional
        Search under these parameters, and fit nothing. Its affinity is used. A fitted model
        holds its rates as multiples of chance, so it carries over to other hypergraphs.
    initial : partition, optional
        Start from this partition alone.
    seed : int, random state or None
    prior : bool
        Use the paper's prior, ``-n log k`` for n nodes in k groups, which favours few groups.
    weighting : {"degree", "count"}
        The projection for the "clique" affinity.
    return_model : bool
        Also return the model that is fitted to the result.
    progress : bool
        Count the rounds on standard error.
    n_jobs : int, optional
        Threads for the starts, as joblib counts them. The result is the same.

    Returns
    -------
    list of sets, or that and a Blockmodel
        Every node is in one set. The largest set comes first.

    Raises
    ------
    ValueError
        For an affinity past the limits of `fit_blockmodel`, or if its nodes times groups times
        splits pass two billion. "auto", "all_or_nothing", "majority" and "clique" have no limits.

    Examples
    --------
    >>> H, groups = hm.planted_hypergraph(200, 8000, group_size=50, seed=0)  # only pairs tell
    >>> found, model = hm.blockmodel_communities(H, seed=0, return_model=True)
    >>> found == groups
    True
    >>> pairs_only = hm.Blockmodel(beta={2: 1, 3: 0, 4: 0})
    >>> hm.blockmodel_communities(H, model=pairs_only, seed=0) == groups
    True
    """
    options = search_options(1, 1e-7, seed, progress=progress, n_jobs=n_jobs)
    prior, return_model = switch("prior", prior), switch("return_model", return_model)
    affinity, projection = _affinity_and_weighting(affinity, weighting, model)
    incidence = as_incidence(G, nodes, weight)
    start = starting_labels(incidence, initial)
    if not has_edges(incidence):
        communities = label_sets(incidence, np.arange(len(incidence.nodes)))
        named: Any = "all_or_nothing" if affinity == "auto" else affinity
        return (communities, empty_model(named, projection)) if return_model else communities

    observed = Observed(incidence, projection)
    with monitored(None, progress) as monitor:
        inference = Inference(
            families=_families(affinity, observed),
            initial=None if start is None else observed.own_labels(start),
            projection=partial(_projection_start, incidence, observed, projection, options),
            count_prior=prior,
            options=options,
            monitor=monitor,
        )
        labels, family = inference.run(model, auto=affinity == "auto")
    communities = label_sets(incidence, observed.all_labels(labels))
    if return_model:
        return communities, fitted_model(family, projection, canonical_labels(labels))
    return communities


def _affinity_and_weighting(affinity: Any, weighting: Any, model: Any) -> tuple[Any, str]:
    checked_affinity(affinity, "auto")
    if model is None:
        return affinity, checked_weighting(weighting, affinity)
    model = checked_model(model)
    if affinity not in ("auto", model.affinity) or weighting not in ("degree", model._weighting):
        raise ValueError("model= fixes the affinity and the weighting; leave them out")
    return model._affinity, model._weighting


def _families(affinity: Any, observed: Observed) -> list[Family]:
    if affinity != "auto":
        return [family_of(affinity, observed)]
    families = [family_of("all_or_nothing", observed)]
    if observed.sizes.sizes[-1] > 2:  # for pairs they are the same
        families.append(family_of("majority", observed))
    return families


def _projection_start(
    incidence: Incidence, observed: Observed, weighting: str, options: SearchOptions
) -> Ids:
    quiet = options._replace(progress=False)
    return observed.own_labels(projection_labels(incidence, weighting, None, quiet))
