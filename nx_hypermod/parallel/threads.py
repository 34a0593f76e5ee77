"""How many threads a call may use."""

import sys
from contextlib import AbstractContextManager
from numbers import Integral
from typing import Any

from ..engine.threads import lent_threads


def checked_n_jobs(n_jobs: Any) -> int | None:
    """A number of threads, as joblib counts them."""
    if n_jobs is not None and (not isinstance(n_jobs, Integral) or n_jobs == 0):
        raise ValueError(f"n_jobs must be None or a non-zero integer (-1: all), not {n_jobs!r}")
    return None if n_jobs is None else int(n_jobs)


def threads_for(n_jobs: int | None) -> AbstractContextManager[None]:
    """Lend the engine the threads that ``n_jobs`` asks for."""
    # If joblib has not been imported, nobody has configured it, and None means one thread.
    count = n_jobs or ("joblib" in sys.modules and active_backend()[1]) or 1
    if count < 0:
        from joblib import cpu_count

        count = max(cpu_count() + 1 + count, 1)
    return lent_threads(count)


def active_backend() -> tuple[Any, int | None]:
    """The backend and the number of jobs that joblib is configured with, whatever its hints."""
    import joblib  # waits, if another thread is still importing it

    return joblib.parallel.get_active_backend(prefer=None, require=None)
