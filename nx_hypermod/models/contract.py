"""All that a search may ask of a model.

A model says what a good partition is, in two ways. `Model.fit` scores a partition exactly, and
decides what is kept. `Model.problem` gives tables that the engine can optimise, which only propose.
"""

from abc import ABC, abstractmethod
from copy import copy
from typing import Any, NamedTuple, Self

from ..engine.arrays import Floats, Ids, Offsets
from ..engine.blockmodel.symmetric.moves import Symmetric
from ..engine.louvain.objective import Objective, at_resolution
from .projection.dense import projected
from .projection.objectives import degree_objective, projection_objective
from .space import Space


class Fit(NamedTuple):
    """A partition, and what a model makes of it."""

    labels: Ids  # gapless, for the nodes of the model's space
    score: float  # higher is better
    base_score: float  # the score before any term
    sizes: Offsets  # by community, how many nodes the model describes
    shares: Floats  # by community, of all degree
    scale: float = 0.0  # a search that refits ends once its gains are slight beside this
    parameters: Any = None  # the model's own, for `Model.problem`


class Problem(NamedTuple):
    """Objectives for the engine: one that stands for the score, and others that lead to it."""

    space: Space
    objective: Objective
    smooth: Objective  # for a Leiden iteration, which the objective alone may leave stuck
    refiner: Objective  # splits communities, from singletons
    guides: dict[str, Objective]  # clique objectives under the "degree" and "pairs" weightings
    softened: tuple[Objective, ...] = ()  # ever closer to the objective, where that has steps
    threshold: float = 0.0  # a sweep that gains no more than this is the last
    nats: float | None = None  # what one unit of the objective is worth, if it is a likelihood
    keeps_connected: bool = True  # splitting a community into connected parts loses nothing
    repels: bool = False  # some hyperedges lose credit when their members are together
    sheds_nodes: bool = False  # the objective is blind to a node in no hyperedge that it pays
    moves_sets: bool = True  # or else it holds only for single nodes that move
    symmetric: Symmetric | None = None  # if given, moves obey this, and the objectives only refine

    def at(self, resolution: float) -> "Problem":
        """The objective alone, with its tax multiplied."""
        objective = at_resolution(self.objective, resolution)
        return plain_problem(self.space, objective)._replace(threshold=self.threshold)

    def under(self, guide: Objective) -> "Problem":
        """The problem of a clique objective alone, on the projection where that is cheaper."""
        if not (self.space.is_dense and guide.superadditive):
            return self._replace(objective=guide)
        level, sizes, objective = projected(self.space.level, guide)
        return plain_problem(Space(level, sizes), objective)._replace(threshold=self.threshold)


def plain_problem(space: Space, objective: Objective) -> Problem:
    """The problem of an objective that needs no guide, as a clique objective does not."""
    guides = {"degree": objective, "pairs": objective}
    return Problem(space, objective, objective, objective, guides)


class Term:
    """Something that adds to a model's score, such as a prior or a further source of data."""

    def score(self, fit: Fit) -> float:
        """What it adds for a partition, in the model's units."""
        return 0.0

    def added_to(self, problem: Problem, fit: Fit | None) -> Problem:
        """A problem that also pursues this term, near ``fit`` if there is one."""
        return problem


class Model(ABC):
    """A score for the partitions of a space: its own, plus that of its terms."""

    terms: tuple[Term, ...] = ()

    def __init__(self, space: Space) -> None:
        self.space = space

    @abstractmethod
    def _fit(self, labels: Ids) -> Fit:
        """`fit`, without the terms."""

    @abstractmethod
    def _problem(self, fit: Fit | None) -> Problem | None:
        """`problem`, without the terms."""

    def plus(self, *terms: Term) -> Self:
        """The same model with further terms."""
        model = copy(self)
        model.terms = (*self.terms, *terms)
        return model

    def fit(self, labels: Ids) -> Fit:
        """Estimate any parameters from gapless labels, and score them."""
        return self._scored(self._fit(labels))

    def problem(self, fit: Fit | None = None) -> Problem | None:
        """The problem under the parameters of ``fit``; None if they give nothing to optimise.

        A model with no parameters to estimate needs no fit, and always has a problem.
        """
        problem = self._problem(fit)
        return None if problem is None else self._with_terms(problem, fit)

    def projection(self, link_weights: Floats | None = None) -> Problem:
        """Modularity of the clique projection, which is where a search begins without a fit.

        ``link_weights`` gives the weight of a link for each size of hyperedge. By default the
        links preserve degrees.
        """
        space = self.space
        if link_weights is None:
            return self._with_terms(plain_problem(space, degree_objective(space.sizes)), None)
        objective = projection_objective(space.sizes, link_weights)
        return self._with_terms(plain_problem(space.only(link_weights > 0), objective), None)

    def near(self, labels: Ids) -> Self:
        """The same model, or a quicker one that scores partitions like this one as it does."""
        return self

    def contracted(self, space: Space) -> Self | None:
        """The same model on a contraction of its space; None if it needs the single nodes."""
        return None

    def search_cost(self, community_count: int) -> float:
        """The work of a sweep from so many communities, as a share of the most that is allowed."""
        return 0.0

    def check_search(self, community_count: int) -> None:
        """Raise ValueError if `search_cost` is above 1."""
        return

    def _scored(self, fit: Fit) -> Fit:
        return fit._replace(score=fit.base_score + sum(term.score(fit) for term in self.terms))

    def _with_terms(self, problem: Problem, fit: Fit | None) -> Problem:
        for term in self.terms:
            problem = term.added_to(problem, fit)
        return problem
