"""The threads that a caller lends to a search, and work that they can share.

Runs may have runs of their own, at any depth, and the number of busy threads stays within what
was lent. So a thread that ends the shorter of two searches goes on to help with the longer.
"""

import math
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

_Result = TypeVar("_Result")

# On fewer incidences, threads would mostly wait for the interpreter's lock.
_WORTH_A_THREAD = 50_000

_local = threading.local()


@contextmanager
def lent_threads(count: int) -> Iterator[None]:
    """Within this, `side_by_side` has so many threads, counting this one. An outer loan stands."""
    if count == 1 or thread_count() > 1:
        yield
        return
    _local.crew = crew = _Crew(count)
    try:
        yield
    finally:
        _local.crew = None
        crew.dismiss()


def thread_count(incidences: float = math.inf) -> int:
    """The threads at hand for work on so many incidences."""
    crew = getattr(_local, "crew", None)
    return 1 if crew is None or incidences < _WORTH_A_THREAD else int(crew.count)


def side_by_side(
    runs: Sequence[Callable[[], _Result]], incidences: float = math.inf
) -> list[_Result]:
    """The result of each run, in order. No run may depend on another."""
    if len(runs) < 2 or thread_count(incidences) == 1:
        return [run() for run in runs]
    return list(_local.crew.results(runs))


class _Batch:
    """The runs of one call of `side_by_side`."""

    def __init__(self, runs: Sequence[Callable[[], Any]]) -> None:
        self.waiting, self.unfinished = deque(enumerate(runs)), len(runs)
        self.results: list[Any] = [None] * len(runs)
        self.error: BaseException | None = None

    def is_over(self) -> bool:
        return self.unfinished == 0 or self.error is not None


class _Crew:
    """Unlike an executor's, a thread here that waits for some runs takes part in them.

    In an executor, runs that wait for runs of their own would leave its threads idle, or stuck.
    """

    def __init__(self, count: int) -> None:
        self.count, self._started, self._is_dismissed = count, 1, False
        self._batches: list[_Batch] = []  # oldest first
        self._changed = threading.Condition()

    def results(self, runs: Sequence[Callable[[], Any]]) -> list[Any]:
        """The first error is raised as soon as this thread is out of its own run.

        The runs that other threads have begun are left to end, or to give up.
        """
        batch = _Batch(runs)
        with self._changed:
            self._batches.append(batch)
            for _ in range(min(len(runs) - 1, self.count - self._started)):
                self._started += 1
                threading.Thread(target=self._serve, name="nx-hypermod", daemon=True).start()
            self._changed.notify_all()
        try:
            # Older batches hold longer runs, which would keep this one's caller waiting.
            self._work(batch.is_over, lambda: self._batches[self._batches.index(batch) :])
        finally:
            with self._changed:
                self._batches.remove(batch)
        if batch.error is not None:
            raise batch.error
        return batch.results

    def dismiss(self) -> None:
        """Each thread ends once its run has."""
        with self._changed:
            self._is_dismissed = True
            self._changed.notify_all()

    def _serve(self) -> None:
        _local.crew = self
        self._work(lambda: self._is_dismissed, lambda: self._batches)

    def _work(self, is_done: Callable[[], bool], batches: Callable[[], list[_Batch]]) -> None:
        while True:
            with self._changed:
                while not is_done() and not (open_ := [x for x in batches() if x.waiting]):
                    self._changed.wait(0.1)  # on Windows, Ctrl-C does not end a wait
                if is_done():
                    return
                batch = open_[0]
                place, run = batch.waiting.popleft()
            self._complete(batch, place, run)

    def _complete(self, batch: _Batch, place: int, run: Callable[[], Any]) -> None:
        try:
            batch.results[place] = run()
        except BaseException as error:
            with self._changed:
                batch.error = batch.error or error
                batch.waiting.clear()
            is_main = threading.current_thread() is threading.main_thread()
            if is_main and isinstance(error, KeyboardInterrupt):
                raise  # the batch may be another thread's, which would pass it on only when done
        finally:
            with self._changed:
                batch.unfinished -= 1
                self._changed.notify_all()
