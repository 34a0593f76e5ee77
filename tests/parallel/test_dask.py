"""A real cluster: two worker processes on loopback."""

import os
import subprocess
import sys
import time

import dask
import joblib
import networkx as nx
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import nx_hypermod as hm
from nx_hypermod.models.modularity import Modularity

# A killed worker leaves its sockets and its folder to the garbage collector.
pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning")

H = hm.planted_hypergraph(1500, 6000, group_size=50, seed=0)[0]


@pytest.fixture
def client(tmp_path):
    hm.hyper_louvain([[1, 2, 3], [3, 4]])  # fills the cache that the workers load from
    settings = {"n_workers": 2, "threads_per_worker": 1, "processes": True, "host": "127.0.0.1"}
    quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        # Dask drops spare copies of data every two seconds, which a short test would not see.
        dask.config.set({"distributed.scheduler.active-memory-manager.interval": "10ms"}),
        LocalCluster(**settings, **quiet, local_directory=tmp_path) as workers,
        Client(workers) as client,
    ):
        yield client


def count_arrivals(dask_worker):
    dask_worker.arrivals = 0

    def unpickle(model, state):
        dask_worker.arrivals += 1
        vars(model).update(state)

    Modularity.__setstate__ = unpickle


def history(dask_worker):
    """How many runs a worker has done, and how often it was given the hypergraph."""
    return dask_worker.state.executed_count, dask_worker.arrivals


def is_holding_any(client):
    held = client.run(lambda dask_worker: list(dask_worker.plugins)).values()
    scheduler = client.cluster.scheduler
    return "nx-hypermod" in str([*held, *scheduler.worker_plugins, *scheduler.plugins])


def test_the_cluster_gives_the_same_results_and_gets_the_hypergraph_once(
    client, monkeypatch, capsys
):
    def calls(n_jobs):
        return (
            hm.hyper_louvain_sweep(H, [0.5, 1, 2], rule=lambda d, c: c / d, seed=0, n_jobs=n_jobs),
            hm.flow_communities(H, range(4), sink=9, kind="mixed", n_jobs=n_jobs),
            hm.local_communities(H, range(2), n_jobs=n_jobs),
            hm.blockmodel_communities(nx.karate_club_graph(), seed=0, n_jobs=n_jobs),
            hm.significance([[1, 2, 3], [3, 4], [4, 5]], samples=2, seed=0, n_jobs=n_jobs),
        )

    expected, others = hm.hyper_louvain(H, effort=8, seed=0), calls(1)
    assert hm.hyper_louvain(H, effort=8, seed=0, n_jobs=2) == expected
    client.run(count_arrivals)
    monkeypatch.setattr("nx_hypermod.parallel.dask._PIECE_BYTES", 100_000)
    with joblib.parallel_config(backend="dask", n_jobs=1):
        assert hm.hyper_louvain(H, effort=8, seed=0) == expected  # here, so the counts stay 0
    with joblib.parallel_config(backend="dask"):
        with monkeypatch.context() as patch:
            patch.setattr(Modularity, "problem", None)  # so no run can be done here
            assert hm.hyper_louvain(H, effort=8, seed=0, progress=True) == expected
        runs, received = zip(*client.run(history).values(), strict=True)
        assert (sum(runs), received) == (8, (1, 1))
        assert min(runs) > 0
        assert "100%" in capsys.readouterr().err
        assert calls(None) == others
        assert sum(runs for runs, _ in client.run(history).values()) == 8 + 3 + 4 + 2 + 3
    assert not is_holding_any(client)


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


def die_when_sent_anything(dask_worker):
    dask_worker.handlers["plugin-add"] = lambda **_: os._exit(1)


def die_in_first_run():
    Modularity.problem = lambda *_: os._exit(1)


def test_it_outlives_every_worker_that_it_began_with(client):
    client.cluster.scale(3)  # with one left, joblib would use neither
    client.wait_for_workers(3)
    workers = list(client.nthreads())
    client.run(die_when_sent_anything, workers=workers[:1])
    client.run(die_in_first_run, workers=workers[1:])
    with joblib.parallel_config(backend="dask"):
        found = hm.hyper_louvain(H, effort=8, seed=0)
    assert not set(workers) & set(client.nthreads())
    assert found == hm.hyper_louvain(H, effort=8, seed=0)


KILLED_CLIENT = """
import sys, distributed
from nx_hypermod.parallel.dask import Shipment
Shipment([1, 2, 3], distributed.Client(sys.argv[1])).send()
print("sent", flush=True)
sys.stdin.read()
"""


def test_what_a_killed_client_sent_is_freed(client):
    command = [sys.executable, "-c", KILLED_CLIENT, client.scheduler.address]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"sent"
        assert is_holding_any(client)
        process.kill()
    deadline = time.monotonic() + 60
    while is_holding_any(client) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_holding_any(client)
