"""How a search reports its progress, and is stopped."""

from collections.abc import Callable
from typing import NamedTuple


class Monitor(NamedTuple):
    """Callbacks. Either may raise to end the search."""

    on_level: Callable[[], None]
    on_pass: Callable[[], None]
