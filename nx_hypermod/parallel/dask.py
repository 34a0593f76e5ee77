"""Runs on the workers of a Dask cluster, each of which is sent their shared value once.

The value travels in worker plugins. Dask may drop the copies of scattered data, so it would be
sent again and again, and could be lost with one worker. Plugins stay, and reach new workers too.
"""

import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from threading import Lock
from typing import Any
from uuid import uuid4

import cloudpickle
from distributed import SchedulerPlugin, WorkerPlugin, get_worker
from joblib import Parallel, delayed

from .monitor import Monitor

_PIECE_BYTES = 2**28  # one message cannot hold 4 GB
_UNPACKING = Lock()


class _Piece(WorkerPlugin):
    """Part of a pickle. Once they are unpacked, the first piece holds the value instead."""

    def __init__(self, pickled: bytes) -> None:
        self.pickled = pickled
        self.value: Any = None


def _keeper(owner: str, names: list[str]) -> SchedulerPlugin:
    """What frees the pieces if their client dies, and so cannot recall them.

    A local class is pickled whole, so the scheduler need not have this package.
    """

    class Keeper(SchedulerPlugin):
        def remove_client(self, scheduler: Any, client: str) -> None:
            if client == owner:
                scheduler.remove_plugin(names[0])
                for name in scheduler.worker_plugins.keys() & names:
                    scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, name)

    return Keeper()


class Shipment:
    """A value that every worker holds until `recall`. Its own pickle is only the pieces' names."""

    def __init__(self, value: Any, client: Any) -> None:
        self._value, self._client = value, client
        self._names: list[str] = []

    def send(self) -> None:
        """Give the value to the cluster."""
        pickled = cloudpickle.dumps(self._value)
        starts = range(0, len(pickled), _PIECE_BYTES)
        self._names = [f"nx-hypermod-{uuid4()}" for _ in starts]
        self._client.register_plugin(_keeper(self._client.id, self._names), self._names[0])
        for start, name in zip(starts, self._names, strict=True):
            piece = _Piece(pickled[start : start + _PIECE_BYTES])
            try:
                self._client.register_plugin(piece, name)
            except OSError:  # a worker died just then
                self._client.register_plugin(piece, name)

    def recall(self) -> None:
        """Free the cluster's memory, as far as it can still be reached."""
        for name in self._names:
            with suppress(Exception):  # it must not hide the result, or the error that led here
                self._client.unregister_worker_plugin(name)
        with suppress(Exception):
            self._client.unregister_scheduler_plugin(self._names[0])

    def results(self, runs: Sequence[Callable[[Any, Monitor], Any]]) -> Iterator[Any]:
        """The result of each run, in order."""
        calls = (delayed(_unwatched)(run, self) for run in runs)
        yield from Parallel(n_jobs=-1, batch_size=1, return_as="generator")(calls)

    def value(self) -> Any:
        """The value: on a worker, or in the caller if the cluster has just shrunk to one core."""
        if self._value is not None:
            return self._value
        pieces: list[Any] = [get_worker().plugins[name] for name in self._names]
        with _UNPACKING:
            if pieces[0].value is None:
                pieces[0].value = pickle.loads(b"".join(piece.pickled for piece in pieces))
                for piece in pieces:
                    piece.pickled = b""
        return pieces[0].value

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_value": None, "_client": None}


def _unwatched(run: Callable[[Any, Monitor], Any], shipment: Shipment) -> Any:
    return run(shipment.value(), Monitor(lambda: None, lambda: None))
