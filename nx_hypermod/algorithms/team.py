"""Independent runs on one read-only value: on threads, or on the workers of a Dask cluster."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, Generic, TypeVar

from ..engine.passes import Monitor
from .running import monitored, run_all

_Shared = TypeVar("_Shared")
_Result = TypeVar("_Result")


class Team(Generic[_Shared]):
    """Runs batches of functions of one value. A cluster's workers are each sent that value once."""

    def __init__(self, shared: _Shared, n_jobs: int | None, monitor: Monitor, steps: int) -> None:
        self._shared, self._n_jobs, self._monitor, self._steps = shared, n_jobs, monitor, steps
        self._sent: Any = None

    def run_all(self, runs: Sequence[Callable[[_Shared, Monitor], _Result]]) -> list[_Result]:
        """The result of each run, in order."""
        is_worth_sending = self._n_jobs != 1 and len(runs) >= (2 if self._sent is None else 1)
        if is_worth_sending and (client := _dask_client()) is not None:
            return self._on_cluster(client, runs)
        return run_all([partial(run, self._shared, self._monitor) for run in runs], self._n_jobs)

    def _on_cluster(
        self, client: Any, runs: Sequence[Callable[[_Shared, Monitor], _Result]]
    ) -> list[_Result]:
        from joblib import Parallel, delayed

        # joblib would send it again for each batch, and to one worker, whose loss would be fatal.
        if self._sent is None:
            [self._sent] = client.scatter([self._shared], broadcast=True, hash=False)
        calls, results = (delayed(_unwatched)(run, self._sent) for run in runs), []
        for result in Parallel(n_jobs=-1, batch_size=1, return_as="generator")(calls):
            results.append(result)
            for _ in range(self._steps):
                self._monitor.on_pass()
        return results


@contextmanager
def team_for(
    shared: _Shared, n_jobs: int | None, run_count: int, steps_per_run: int, progress: bool
) -> Iterator[Team[_Shared]]:
    """A team whose runs each tell the monitor of so many steps."""
    with monitored(run_count * steps_per_run, progress) as monitor:
        yield Team(shared, n_jobs, monitor, steps_per_run)


def _unwatched(run: Callable[[_Shared, Monitor], _Result], shared: Any) -> _Result:
    if type(shared).__name__ == "Future":  # the cluster has just shrunk to one core
        shared = shared.result()
    return run(shared, Monitor(lambda: None, lambda: None))


def _dask_client() -> Any:
    """The client of joblib's Dask backend, if the caller has chosen that.

    With one core in the cluster, joblib runs everything in the calling process.
    """
    if "joblib" not in sys.modules:
        return None
    backend = sys.modules["joblib"].parallel.get_active_backend()[0]
    is_cluster = type(backend).__name__ == "DaskDistributedBackend"
    return backend.client if is_cluster and backend.effective_n_jobs(-1) > 1 else None
