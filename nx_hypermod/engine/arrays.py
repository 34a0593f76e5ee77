"""The array types that kernels take."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Unsigned, because Numba tests every signed index for a negative value: a third of a hot loop.
Ids = NDArray[np.uint32]
Offsets = NDArray[np.int64]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Flags = NDArray[np.bool_]
Records = NDArray[Any]
