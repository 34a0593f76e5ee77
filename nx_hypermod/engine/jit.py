"""How kernels are compiled, and the small helpers that they all use.

Kernels allocate nothing: their Python callers hand them NumPy arrays. That lets Numba drop
reference counting, which would otherwise cost two atomic operations for each array that is
passed to a helper, and it keeps the first compilation short.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from .arrays import Ids, Offsets
from .cache import IS_KNOWN_NUMBA, KernelCache
from .garbage import collector_paused
from .interrupts import interrupts_kept

# Python sees Ctrl-C only between kernel calls, so a call covers about this many incidences.
WORK_PER_CALL = 2_000_000
# How many edges ahead to `prefetch`: enough to hide the wait for main memory.
LOOKAHEAD = 16

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "no_rewrites": True,  # they serve array expressions, which would allocate
}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls."""
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    compiled._cache = KernelCache(function)
    compiled.compile = interrupts_kept()(collector_paused()(compiled.compile))
    return cast(_Function, compiled)


def helper(function: _Function) -> _Function:
    """Compile a function that only kernels call. Calling it from Python crashes."""
    options = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    if not IS_KNOWN_NUMBA:
        return cast(_Function, numba.njit(**options)(function))
    from .inlining import inlined_only

    return cast(_Function, inlined_only(function, options))


@helper
def span(starts: Ids | Offsets, index: Any) -> range:
    """The unsigned places from ``starts[index]`` to the next start, with no slice to check."""
    return range(np.uint64(starts[index]), np.uint64(starts[index + np.uint32(1)]))


@helper
def ahead(array: NDArray[Any], place: Any, distance: int) -> Any:
    """The element so far beyond an unsigned place, or the last."""
    return array[min(place + np.uint64(distance), np.uint64(len(array) - 1))]


def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """In a kernel, ``prefetch(array, index)`` starts loading an element without waiting for it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], signature.args[1], numba.intp)
        address = builder.bitcast(builder.gep(data, [offset]), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for_reading, keep_close, is_data = map(cgutils.int32_t, (0, 3, 1))
        builder.call(function, [address, for_reading, keep_close, is_data])
        return context.get_dummy_value()

    return numba.void(array, index), generate


prefetch: Callable[[NDArray[Any], int], None] = intrinsic(_prefetch)


def edge_batches(starts: Offsets, first: int = 0) -> Iterator[tuple[int, int]]:
    """Ranges of the edges from ``first`` on, each about one call's work."""
    edge_count = len(starts) - 1
    while first < edge_count and starts[-1] - starts[first] > WORK_PER_CALL:
        yield first, (first := int(starts.searchsorted(starts[first] + WORK_PER_CALL)))
    if first < edge_count:
        yield first, edge_count


def edge_parts(starts: Offsets, count: int) -> list[list[tuple[int, int]]]:
    """`edge_batches` for each of so many runs of edges, which have about equally many pins."""
    if count == 1:
        return [list(edge_batches(starts))]
    cuts = [int(starts.searchsorted(starts[-1] * part // count)) for part in range(1, count)]
    ranges = pairwise([0, *cuts, len(starts) - 1])
    return [list(edge_batches(starts[: last + 1], first)) for first, last in ranges]
