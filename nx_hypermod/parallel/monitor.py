"""How a search reports its progress, and is stopped."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple


class Monitor(NamedTuple):
    """Callbacks. Either may raise to end the search. By default nothing is watching."""

    on_level: Callable[[], None] = lambda: None
    on_pass: Callable[[], None] = lambda: None

    @contextmanager
    def counting(self, passes: int) -> Iterator["Monitor"]:
        """For work that is reported as exactly so many passes, however many it takes."""
        done = count(1)

        def on_pass() -> None:
            if next(done) < passes:
                self.on_pass()

        yield Monitor(self.on_level, on_pass)
        for _ in range(max(passes - next(done), 0) + 1):
            self.on_pass()
