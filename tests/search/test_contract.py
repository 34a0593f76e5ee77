"""A term that the searches have never heard of, and the scan that they share."""

import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.chance.evidence import weighed_edges
from nx_hypermod.core.counted_edges import counted_level
from nx_hypermod.engine.levels.contraction import lowest_level
from nx_hypermod.engine.levels.sizes import Sizes
from nx_hypermod.models.contract import Term
from nx_hypermod.models.evidence.model import EvidenceModel
from nx_hypermod.models.evidence.observations import distinct_edges
from nx_hypermod.models.modularity import Modularity
from nx_hypermod.models.projection.objectives import clique_credit
from nx_hypermod.models.space import Space
from nx_hypermod.parallel.monitor import Monitor
from nx_hypermod.search.constraints import new_constraints
from nx_hypermod.search.iterated.effort import maximise_here
from nx_hypermod.search.refitting.default import DefaultSearch
from nx_hypermod.search.scan import ResolutionScan, effective_count
from tests import oracles


def model_of(edges, count):
    level, sizes = counted_level(hm.Hypergraph(edges, nodes=range(count))._incidence)
    return Modularity(level, sizes, clique_credit(sizes))


class Friendships(Term):
    """A reward for each of some pairs that lies in one community."""

    def __init__(self, pairs, reward, unit=1.0):
        self.pairs, self.reward, self.unit = np.array(pairs, np.uint32), reward, unit

    def score(self, fit):
        return self.reward * float(np.equal(*fit.labels[self.pairs.T]).sum())

    def added_to(self, problem, fit):
        """Each pair becomes a link, with a row of its own at the end of every table."""
        level, sizes, count = problem.space.level, problem.space.sizes, len(self.pairs)
        row, weight = len(problem.objective.credit), self.reward / (problem.nats or self.unit)

        def longer(array, more):
            return np.append(array, more).astype(array.dtype)

        def paying(objective):
            return objective._replace(
                credit=longer(objective.credit, [0, 0, 1]), union=longer(objective.union, [0, 1, 0])
            )

        level = level._replace(
            starts=longer(level.starts, level.starts[-1] + 2 * np.arange(1, count + 1)),
            pins=longer(level.pins, self.pairs),
            counts=longer(level.counts, np.ones(2 * count)),
            rows=longer(level.rows, np.full(count, row)),
            weights=longer(level.weights, np.full(count, weight)),
        )
        return problem._replace(
            space=Space(level, Sizes(*map(longer, sizes, (2, row, 0)))),
            guides={name: paying(guide) for name, guide in problem.guides.items()},
            **{name: paying(getattr(problem, name)) for name in ("objective", "smooth", "refiner")},
        )


TRIANGLES = [[3 * i, 3 * i + 1, 3 * i + 2] for i in range(3)] + [[2, 3], [0, 1], [5, 6, 7]]


@pytest.mark.parametrize("count", [None, 2, 4])
def test_the_iterated_search_finds_the_optimum_with_a_new_term(count):
    edges, pairs = [edge for edge in TRIANGLES if 8 not in edge], [(0, 7), (1, 4)]
    model = model_of(edges, 8).plus(Friendships(pairs, 0.25))
    constraints = count and new_constraints(1, 8, count, count, np.zeros(8, np.uint32))
    labels = maximise_here(model, constraints, None, 1, 0, Monitor())
    G = oracles.projection(edges, [1] * len(edges))

    def value(groups):
        together = sum({*pair} <= set(group) for pair in pairs for group in groups)
        return hm.hyper_modularity(G, groups) + 0.25 * together

    every = [p for p in oracles.partitions(list(range(8))) if count in (None, len(p))]
    found = [np.flatnonzero(labels == label).tolist() for label in set(labels)]
    assert value(found) == pytest.approx(max(map(value, every)))
    assert (labels != maximise_here(model_of(edges, 8), constraints, None, 1, 0, Monitor())).any()


def test_the_default_search_follows_a_new_term():
    H, (first, second, third) = hm.planted_hypergraph(90, 900, group_size=30, p_in=0.9, seed=0)
    mover = min(first)
    model = evidence_model(H).plus(Friendships([(mover, v) for v in third], 50.0, unit=900))
    search = DefaultSearch(model, None, 0, np.random.SeedSequence(0), Monitor())
    best = search.best()
    found = {frozenset(np.flatnonzero(best.labels == label).tolist()) for label in best.labels}
    assert found == set(map(frozenset, [first - {mover}, second, third | {mover}]))
    assert best.score == pytest.approx(best.base_score + 30 * 50)


def evidence_model(H):
    edges = distinct_edges(*weighed_edges(H._incidence)[:4])
    return EvidenceModel(edges, Space(lowest_level(edges.level), edges.sizes), edges.nodes)


def test_a_scan_searches_each_resolution_once():
    H = hm.planted_hypergraph(200, 2000, group_size=10, p_in=0.9, seed=0)[0]
    model, passes = model_of(H.edges.values(), 200), []
    monitor = Monitor(on_pass=lambda: passes.append(1))
    scan = ResolutionScan(model.projection(), np.random.SeedSequence(0), monitor)
    best = scan.best(lambda labels, _: model.fit(labels), (-2, 10))
    assert best.score == max(model.fit(labels).score for labels in scan.partitions.values())
    fine = scan.at(scan.fine_enough(18))
    assert effective_count(model.space.shares(fine)) > 15
    assert scan.best(lambda labels, _: model.fit(labels), (-2, 10)).score == best.score
    assert len(passes) == len(scan.partitions)
