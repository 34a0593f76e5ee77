"""Progress bars, and stopping every thread of a search on Ctrl-C."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Lock

from .monitor import Monitor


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
