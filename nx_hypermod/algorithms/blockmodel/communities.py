"""Finding communities by blockmodel inference."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal, overload

from ...blockmodel import Blockmodel, checked_model
from ...convert.communities import PartitionLike, canonical_labels, label_sets, partial_positions
from ...convert.dispatch import as_incidence
from ...core.arguments import switch
from ...core.incidence import Incidence
from ...core.memberships import limited_to
from ...engine.arrays import Ids
from ...models.blockmodel.affinities import Affinity, checked_affinity, checked_weighting
from ...models.blockmodel.observed import Observed, has_edges
from ...parallel.progress import monitored
from ...parallel.threads import threads_for
from ...search.constraints import without_edges
from ..cliques import projection_labels
from ..default.evident import most_evident
from ..louvain.optimiser import search_options, with_the_rest_alone
from ..louvain.suitability import warn_of_singletons
from .fit import empty_model, family_of, fitted_model
from .named import inferred_labels

_TAKE_CONSTRAINTS = ("auto", "all_or_nothing", "majority", "clique")


@overload
def blockmodel_communities(
    G: Any,
    *,
    affinity: Affinity | Literal["auto"] = ...,
    model: Blockmodel | None = ...,
    initial: PartitionLike | None = ...,
    seed: Any = ...,
    prior: bool = ...,
    weighting: Literal["degree", "count"] = ...,
    return_model: Literal[False] = ...,
    nodes: Iterable[Hashable] | None = ...,
    weight: Hashable | None = ...,
    progress: bool = ...,
    n_jobs: int | None = ...,
    effort: int = ...,
    n_communities: int | None = ...,
    min_size: int | None = ...,
    max_size: int | None = ...,
    fixed: PartitionLike | None = ...,
) -> list[set[Any]]: ...


@overload
def blockmodel_communities(
    G: Any,
    *,
    affinity: Affinity | Literal["auto"] = ...,
    model: Blockmodel | None = ...,
    initial: PartitionLike | None = ...,
    seed: Any = ...,
    prior: bool = ...,
    weighting: Literal["degree", "count"] = ...,
    return_model: Literal[True],
    nodes: Iterable[Hashable] | None = ...,
    weight: Hashable | None = ...,
    progress: bool = ...,
    n_jobs: int | None = ...,
    effort: int = ...,
    n_communities: int | None = ...,
    min_size: int | None = ...,
    max_size: int | None = ...,
    fixed: PartitionLike | None = ...,
) -> tuple[list[set[Any]], Blockmodel]: ...


def blockmodel_communities(
    G: Any,
    *,
    affinity: Affinity | Literal["auto"] = "auto",
    model: Blockmodel | None = None,
    initial: PartitionLike | None = None,
    seed: Any = None,
    prior: bool = False,
    weighting: Literal["degree", "count"] = "degree",
    return_model: bool = False,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
    effort: int = 1,
    n_communities: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    fixed: PartitionLike | None = None,
) -> list[set[Any]] | tuple[list[set[Any]], Blockmodel]:
    """Find communities by inference in the blockmodel of Chodrow, Veldt and Benson (2021).

    With a named affinity it alternates `fit_blockmodel` with a Louvain search on the likelihood,
    from several starts. With a model it only searches.

    With neither, it gives the partition of `find_communities`, as a plain list. That is the better
    choice unless you need the paper's method or its parameters.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`. "auto" takes a weight, or a number of repeats, by its logarithm.
        It is the only affinity that uses membership weights.
        For the other affinities, weights that are whole multiples of the least count as repeated
        hyperedges, and any others are scaled to a mean of 1.
    affinity : str or function
        "auto", or one of `fit_blockmodel`'s.
    model : Blockmodel, optional
        Search under these parameters, and fit nothing. Its affinity is used. A fitted model
        holds its rates as multiples of chance, so it carries over to other hypergraphs.
    initial : partition, optional
        Start from this partition alone. It may leave nodes out.
    seed : int, random state or None
    prior : bool
        Use the paper's prior, ``-n log k`` for n nodes in k groups, which favours few groups.
    weighting : {"degree", "count"}
        The projection for the "clique" affinity.
    return_model : bool
        Also return the model that is fitted to the result. For "auto" its affinity is
        "all_or_nothing" or "majority", whichever fits better.
    progress : bool
        Count the rounds on standard error.
    n_jobs : int, optional
        Threads, as joblib counts them. The result is the same.
    effort : int
        Try about this many times as many partitions. With "auto", the result is then no worse by
        its criterion.
    n_communities, min_size, max_size, fixed
        As in `hyper_louvain`, for "auto", "all_or_nothing", "majority" and "clique". With "auto",
        if every community has a label in `fixed`, the labels spread from their nodes.

    Returns
    -------
    list of sets, or that and a Blockmodel
        Every node is in one set. The largest set comes first.

    Warns
    -----
    NoStructureWarning
        With "auto", if no partition that it found is better than chance.

    Raises
    ------
    ValueError
        For an affinity past the limits of `fit_blockmodel`, or if its nodes times groups times
        splits pass two billion. "auto", "all_or_nothing", "majority" and "clique" have no limits.
        Or if no partition meets the last four arguments.

    Examples
    --------
    >>> H, groups = hm.planted_hypergraph(200, 8000, group_size=50, seed=0)  # only pairs tell
    >>> found, model = hm.blockmodel_communities(H, seed=0, return_model=True)
    >>> found == groups
    True
    >>> [len(community) for community in hm.blockmodel_communities(H, n_communities=2, seed=0)]
    [100, 100]
    >>> pairs_only = hm.Blockmodel(beta={2: 1, 3: 0, 4: 0})
    >>> hm.blockmodel_communities(H, model=pairs_only, seed=0) == groups
    True
    """
    options = search_options(1, 1e-7, seed, effort, progress, n_jobs)
    prior, return_model = switch("prior", prior), switch("return_model", return_model)
    affinity, projection = _affinity_and_weighting(affinity, weighting, model)
    incidence = as_incidence(G, nodes, weight, pin_weights="all" if affinity == "auto" else "none")
    given = None if initial is None else partial_positions(incidence, initial, "initial")
    start = None if given is None else with_the_rest_alone(given)
    options = options.within(incidence, n_communities, min_size, max_size, fixed)
    if options.constraints is not None and affinity not in _TAKE_CONSTRAINTS:
        raise ValueError(
            "n_communities=, min_size=, max_size= and fixed= need one of the affinities "
            f"{', '.join(map(repr, _TAKE_CONSTRAINTS))}"
        )
    if not has_edges(incidence):
        labels = without_edges(len(incidence.nodes), options.constraints)
        communities = label_sets(incidence, labels)
        named: Any = "all_or_nothing" if affinity == "auto" else affinity
        return (communities, empty_model(named, projection)) if return_model else communities

    if affinity == "auto":
        labels = most_evident(incidence, start, prior, options).labels
        communities = label_sets(incidence, labels)
        return (communities, _best_model(incidence, labels)) if return_model else communities

    if given is not None and (given < 0).any():
        # A model that is fitted while they are still alone would take that for the structure.
        held = {v: x for v, x in zip(incidence.nodes, given.tolist(), strict=True) if x >= 0}
        around = options._replace(progress=False).within(incidence, None, None, None, held)
        start = projection_labels(incidence, projection, None, around)
    observed = Observed(incidence, projection)
    family = family_of(affinity, observed)
    with threads_for(options.n_jobs), monitored(None, progress) as monitor:
        labels = inferred_labels(
            incidence, family, model, start, projection, prior, options, monitor
        )
    warn_of_singletons(labels, incidence.linked_pins, options.constraints)
    communities = label_sets(incidence, labels)
    if return_model:
        return communities, fitted_model(
            family, projection, canonical_labels(labels[observed.nodes])
        )
    return communities


def _best_model(incidence: Incidence, labels: Ids) -> Blockmodel:
    reason = " in the returned model, though they counted in finding the communities"
    observed = Observed(limited_to(incidence, "none", reason), "degree")
    labels = canonical_labels(observed.own_labels(labels))
    families = [family_of("all_or_nothing", observed)]
    if observed.sizes.sizes[-1] > 2:  # for pairs they are the same
        families.append(family_of("majority", observed))
    best = max(families, key=lambda family: family.statistics(labels).charged_evidence())
    return fitted_model(best, "degree", labels)


def _affinity_and_weighting(affinity: Any, weighting: Any, model: Any) -> tuple[Any, str]:
    checked_affinity(affinity, "auto")
    if model is None:
        return affinity, checked_weighting(weighting, affinity)
    model = checked_model(model)
    if affinity not in ("auto", model.affinity) or weighting not in ("degree", model._weighting):
        raise ValueError("model= fixes the affinity and the weighting; leave them out")
    return model._affinity, model._weighting
