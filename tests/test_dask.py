"""A real cluster: two worker processes on loopback."""

import os

import joblib
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import nx_hypermod as hm
from nx_hypermod.engine.problem import Prepared

# A killed worker leaves its sockets and its folder to the garbage collector.
pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning")

H = hm.planted_hypergraph(1500, 6000, group_size=50, seed=0)[0]


@pytest.fixture
def client(tmp_path):
    hm.hyper_louvain([[1, 2, 3], [3, 4]])  # fills the cache that the workers load from
    settings = {"n_workers": 2, "threads_per_worker": 1, "processes": True, "host": "127.0.0.1"}
    quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        LocalCluster(**settings, **quiet, local_directory=tmp_path) as cluster,
        Client(cluster) as client,
    ):
        yield client


def history(dask_worker):
    """How many runs a worker has done, and how often it was given the hypergraph."""
    received = sum(
        str(event[0]).startswith("Prepared") and event[1] in ("receive-from-scatter", "receive-dep")
        for event in dask_worker.state.log
    )
    return dask_worker.state.executed_count, received


def test_the_cluster_gives_the_same_results_and_gets_the_hypergraph_once(
    client, monkeypatch, capsys
):
    def calls(n_jobs):
        return (
            hm.hyper_louvain_sweep(H, [0.5, 1, 2], rule=lambda d, c: c / d, seed=0, n_jobs=n_jobs),
            hm.flow_communities(H, range(4), sink=9, kind="mixed", n_jobs=n_jobs),
            hm.blockmodel_communities([[1, 2, 3], [3, 4]], seed=0, n_jobs=n_jobs),
        )

    expected, others = hm.hyper_louvain(H, effort=8, seed=0), calls(1)
    assert hm.hyper_louvain(H, effort=8, seed=0, n_jobs=2) == expected
    with joblib.parallel_config(backend="dask"):
        with monkeypatch.context() as patch:
            patch.setattr(Prepared, "problem", None)  # so no run can be done here
            assert hm.hyper_louvain(H, effort=8, seed=0, progress=True) == expected
        runs, received = zip(*client.run(history).values(), strict=True)
        assert (sum(runs), received) == (8, (1, 1))
        assert min(runs) > 0
        assert "100%" in capsys.readouterr().err
        assert calls(None) == others
        assert sum(runs for runs, _ in client.run(history).values()) == 8 + 3 + 4


class DiesInItsSecondRun(WorkerPlugin):
    """The first worker to begin a second run dies."""

    def __init__(self, mark):
        self.mark, self.runs = mark, 0

    def transition(self, key, start, finish, **_):
        self.runs += finish == "executing"
        if self.runs == 2 and not self.mark.exists():
            self.mark.touch(exist_ok=False)
            os._exit(1)


def test_the_loss_of_a_worker_changes_nothing(client, tmp_path):
    client.register_plugin(DiesInItsSecondRun(tmp_path / "died"))
    with joblib.parallel_config(backend="dask"):
        found = hm.hyper_louvain(H, effort=8, seed=0)
    assert (tmp_path / "died").exists()
    assert found == hm.hyper_louvain(H, effort=8, seed=0)
