"""Running searches: on threads, with a progress bar, and stopping on Ctrl-C."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from numbers import Integral
from threading import Event, Lock
from typing import Any, TypeVar

from ..engine.passes import Monitor

_Result = TypeVar("_Result")


def checked_n_jobs(n_jobs: Any) -> int | None:
    """A number of threads, as joblib counts them."""
    if n_jobs is not None and (not isinstance(n_jobs, Integral) or n_jobs == 0):
        raise ValueError(f"n_jobs must be None or a non-zero integer (-1: all), not {n_jobs!r}")
    return None if n_jobs is None else int(n_jobs)


def run_all(runs: Sequence[Callable[[], _Result]], n_jobs: int | None) -> list[_Result]:
    """The result of each run, in order."""
    # If joblib has not been imported, nobody has configured it, and None means one thread.
    if len(runs) <= 1 or n_jobs == 1 or (n_jobs is None and "joblib" not in sys.modules):
        return [run() for run in runs]
    from joblib import Parallel, delayed

    return list(Parallel(n_jobs=n_jobs, require="sharedmem")(delayed(run)() for run in runs))


@contextmanager
def progress_bar(
    shown: bool, title: str, unit: str, total: int | None = None
) -> Iterator[Callable[[], None]]:
    """A function that advances a bar by one, from any thread."""
    if not shown:
        yield lambda: None
        return
    from tqdm.auto import tqdm

    lock = Lock()
    with tqdm(total=total, desc=title, unit=unit) as bar:

        def advance() -> None:
            with lock:
                bar.update()

        yield advance


@contextmanager
def monitored(passes: int | None, progress: bool) -> Iterator[Monitor]:
    """Count passes on a bar. Once the block is left, threads that still search give up."""
    abandoned = Event()

    def on_level() -> None:
        if abandoned.is_set():
            raise InterruptedError("the search was abandoned")

    try:
        with progress_bar(progress, "Searching", "step", passes) as advance:
            yield Monitor(on_level, advance)
    finally:
        abandoned.set()
