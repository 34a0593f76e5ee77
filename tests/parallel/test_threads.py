"""Many runs at once: sweeps, many sources, and threads."""

from threading import Barrier

import joblib
import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.engine.threads import side_by_side
from nx_hypermod.parallel.threads import threads_for
from tests.samples import random_edges


@pytest.mark.parametrize("effort", [1, 3])
@pytest.mark.parametrize("n_jobs", [None, 2])
def test_a_sweep_equals_its_single_calls(n_jobs, effort):
    H = hm.planted_hypergraph(400, 1500, group_size=20, seed=0)[0]
    options = {"rule": "linear", "seed": 7, "effort": effort}
    found = hm.hyper_louvain_sweep(H, iter([4, 0, 1, 4]), n_jobs=n_jobs, **options)
    assert list(found.items()) == [
        (x, hm.hyper_louvain(H, resolution=x, **options)) for x in (4, 0, 1)
    ]
    assert len(found[4]) > len(found[1]) > len(found[0])


def test_sweeps_of_nothing():
    assert hm.hyper_louvain_sweep([[1, 2]], []) == {}
    assert hm.hyper_louvain_sweep([[1], [2]], np.array([1.0])) == {1: [{1}, {2}]}


@pytest.mark.parametrize(
    ("resolutions", "error"), [(2, TypeError), ([1, -1], ValueError), ([[1]], TypeError)]
)
def test_bad_resolutions(resolutions, error):
    with pytest.raises(error, match="resolution"):
        hm.hyper_louvain_sweep([[1, 2]], resolutions)


@pytest.mark.parametrize("options", [{}, {"minimal": True}, {"sink": 0}], ids=str)
@pytest.mark.parametrize("kind", ["hyperedge", "majority", "node", "mixed"])
def test_many_sources_equal_their_single_calls(kind, options):
    edges, weights = random_edges(1, nodes=30, edges=45, largest=4)
    H, expected = hm.Hypergraph(edges, weights=weights), {}
    for source in set(H) - {0}:
        try:
            expected[source] = hm.flow_community(H, source, kind=kind, **options)
        except nx.NetworkXError:
            expected[source] = None
    assert hm.flow_communities(H, expected, kind=kind, n_jobs=2, **options) == expected
    assert any(expected.values())


def test_a_source_in_no_community_has_none():
    assert hm.flow_communities([[1, 2]], [1, 1]) == {1: None}
    assert hm.flow_communities([[1, 2]], []) == {}


@pytest.mark.parametrize(
    ("sources", "options", "error", "message"),
    [
        ([1, 9], {}, nx.NodeNotFound, "9 is not a node"),
        ([{1, 2}], {}, nx.NodeNotFound, "is not a node"),
        (1, {}, TypeError, "sources is 1"),
        ([1, 2], {"sink": 2}, nx.NetworkXError, "2 is both source and sink"),
        ([1], {"n_jobs": 0}, ValueError, "n_jobs"),
    ],
)
def test_bad_sources(sources, options, error, message):
    with pytest.raises(error, match=message):
        hm.flow_communities([[1, 2, 3]], sources, **options)


@pytest.mark.parametrize(
    "hints", [{}, {"prefer": "processes"}, {"prefer": "threads"}, {"backend": "loky"}], ids=str
)
def test_joblib_s_configuration_sets_the_threads(hints):
    both_run = Barrier(2, timeout=60)
    with joblib.parallel_config(n_jobs=2, **hints):
        with threads_for(None):
            assert sorted(side_by_side([both_run.wait] * 2)) == [0, 1]
        assert hm.hyper_louvain_sweep([[1, 2]], [1, 0.5]) == {1: [{1, 2}], 0.5: [{1, 2}]}
