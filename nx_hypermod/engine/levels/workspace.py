"""Memory that the levels of one search use in turn.

A large array goes back to the system when it is dropped, and touching new pages costs more than
filling them does.
"""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


class Workspace:
    """Named buffers. An array is valid until the next one of its name is asked for."""

    def __init__(self) -> None:
        self._buffers: dict[str, NDArray[Any]] = {}

    def empty(self, name: str, count: int, dtype: DTypeLike) -> NDArray[Any]:
        """An array that begins where the last of this name did, if it is no longer than that."""
        if name not in self._buffers or len(self._buffers[name]) < count:
            self._buffers.pop(name, None)
            self._buffers[name] = np.empty(count, dtype)
        return self._buffers[name][:count]

    def spare(self, count: int) -> NDArray[np.int64]:
        """The largest buffer. A level's layout has it, until the next level is being made."""
        return self.empty("spare", count, np.int64)
