"""How kernels are compiled, and the array types that they take.

Kernels allocate nothing: their Python callers hand them NumPy arrays. That lets Numba drop
reference counting, which would otherwise cost two atomic operations for each array that is
passed to a helper, and it keeps the first compilation short.
"""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

# Unsigned, because Numba tests every signed index for a negative value: a third of a hot loop.
Ids = NDArray[np.uint32]
Offsets = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records = NDArray[Any]

# Python sees Ctrl-C only between kernel calls, so a call covers about this many incidences.
WORK_PER_CALL = 2_000_000

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls."""
    try:
        compiled = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:  # no writable cache folder: compile in each process instead
        compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    return cast(_Function, compiled)


def helper(function: _Function) -> _Function:
    """Compile a function that only kernels call. Calling it from Python crashes."""
    compiled = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    return cast(_Function, compiled)


def edge_batches(starts: Offsets) -> Iterator[tuple[int, int]]:
    """Ranges of edges, each about one call's work."""
    first, edge_count = 0, len(starts) - 1
    while first < edge_count:
        last = min(int(starts.searchsorted(starts[first] + WORK_PER_CALL)), edge_count)
        yield first, last
        first = last
