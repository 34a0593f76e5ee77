"""Independent runs on one read-only value: on threads, or on the workers of a Dask cluster."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ..engine.threads import side_by_side
from .monitor import Monitor
from .progress import monitored
from .threads import active_backend, threads_for

if TYPE_CHECKING:
    from .dask import Shipment

_Shared = TypeVar("_Shared")
_Result = TypeVar("_Result")


class WorkerPool(Generic[_Shared]):
    """Runs batches of functions of one value. A cluster's workers are each sent that value once."""

    def __init__(self, shared: _Shared, n_jobs: int | None, monitor: Monitor, steps: int) -> None:
        self._shared, self._n_jobs, self._monitor, self._steps = shared, n_jobs, monitor, steps
        self._shipment: Shipment | None = None

    def run_all(self, runs: Sequence[Callable[[_Shared, Monitor], _Result]]) -> list[_Result]:
        """The result of each run, in order."""
        is_worth_sending = len(runs) >= (2 if self._shipment is None else 1)
        if is_worth_sending and (client := _dask_client(self._n_jobs)) is not None:
            return self._on_cluster(client, runs)
        calls = [partial(run, self._shared, self._monitor) for run in runs]
        return [call() for call in calls] if self._n_jobs == 1 else side_by_side(calls)

    def _on_cluster(
        self, client: Any, runs: Sequence[Callable[[_Shared, Monitor], _Result]]
    ) -> list[_Result]:
        from .dask import Shipment

        if self._shipment is None:
            self._shipment = Shipment(self._shared, client)
            self._shipment.send()
        results = []
        for result in self._shipment.results(runs):
            results.append(result)
            for _ in range(self._steps):
                self._monitor.on_pass()
        return results

    def close(self) -> None:
        """Take back what a cluster was sent."""
        if self._shipment is not None:
            self._shipment.recall()


@contextmanager
def worker_pool(
    shared: _Shared, n_jobs: int | None, run_count: int, steps_per_run: int, progress: bool
) -> Iterator[WorkerPool[_Shared]]:
    """A pool whose runs each tell the monitor of so many steps."""
    with (
        threads_for(n_jobs),
        monitored(run_count * steps_per_run, progress) as monitor,
        closing(WorkerPool(shared, n_jobs, monitor, steps_per_run)) as pool,
    ):
        yield pool


def _dask_client(n_jobs: int | None) -> Any:
    """The client of joblib's Dask backend, if the caller has chosen that, and not one job.

    With one core in the cluster, joblib runs everything in the calling process.
    """
    if n_jobs == 1 or "joblib" not in sys.modules:
        return None
    backend, configured_jobs = active_backend()
    if type(backend).__name__ != "DaskDistributedBackend" or (n_jobs or configured_jobs) == 1:
        return None
    return backend.client if backend.effective_n_jobs(-1) > 1 else None
