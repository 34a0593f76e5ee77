"""Steps of a scan share their pieces, and find as much as searches of their own would."""

import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.core.counted_edges import counted_level
from nx_hypermod.engine.levels.contraction import lowest_level
from nx_hypermod.models.contract import plain_problem
from nx_hypermod.models.projection.objectives import degree_objective
from nx_hypermod.models.space import Space
from nx_hypermod.parallel.monitor import Monitor
from nx_hypermod.search import tuning
from nx_hypermod.search.leiden.optimiser import Optimiser
from nx_hypermod.search.scan import ResolutionScan
from tests import oracles
from tests.samples import nested_edges


def scan_of(H):
    level, sizes = counted_level(H._incidence)
    problem = plain_problem(Space(lowest_level(level), sizes), degree_objective(sizes))
    return ResolutionScan(problem, np.random.SeedSequence(0), Monitor())


@pytest.fixture
def fresh_starts(monkeypatch):
    calls, first_pieces = [], Optimiser.first_pieces
    monkeypatch.setattr(
        Optimiser, "first_pieces", lambda *given: calls.append(1) or first_pieces(*given)
    )
    return calls


@pytest.mark.parametrize("step", [-1, 1, 3, 7])
def test_a_later_step_scores_as_it_would_have_first(step):
    H = hm.Hypergraph(nested_edges(n=1200, widths=(20, 200), each=30))
    later = scan_of(H)
    later.at(0)
    shared, own = (
        hm.clique_modularity(H, dict(zip(H.nodes, scan.at(step), strict=True)), resolution=2**step)
        for scan in (later, scan_of(H))
    )
    assert shared > own - 0.02 * abs(own)


def test_only_a_step_that_is_finer_than_the_pieces_begins_anew(fresh_starts):
    scan = scan_of(hm.Hypergraph(nested_edges(n=1200, widths=(20, 200), each=30)))
    for step in (0, 1, -1, 2):
        scan.at(step)
    assert len(fresh_starts) == 1
    scan.at(12)
    assert len(fresh_starts) == 2


@pytest.mark.parametrize("seed", range(2))
def test_faint_groups_are_found_as_well_as_without_sharing(seed, monkeypatch):
    H, groups = hm.planted_hypergraph(6000, seed=seed)
    shared = oracles.adjusted_rand(hm.find_communities(H, seed=seed), groups)
    monkeypatch.setattr(tuning, "FIRST_PIECES_EACH", np.inf)
    monkeypatch.setattr(tuning, "HIGHER_PIECES_EACH", np.inf)
    own = oracles.adjusted_rand(hm.find_communities(H, seed=seed), groups)
    assert shared > max(own - 0.02, 0.78)
