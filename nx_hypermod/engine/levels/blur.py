"""Smoothing a credit table along its counts."""

from ..arrays import Floats
from ..jit import kernel
from .sizes import Sizes


@kernel
def blur(sizes: Sizes, decays: Floats, credit: Floats) -> None:
    """A running mean up each row of the table, and then one down it."""
    for j in range(len(decays)):
        first, last = sizes.rows[j], sizes.rows[j] + sizes.sizes[j]
        whole = credit[last]
        for cell in range(first + 1, last + 1):
            credit[cell] += decays[j] * (credit[cell - 1] - credit[cell])
        # Beyond the row, the first mean would go on rising towards the credit of a whole edge.
        credit[last] = whole - (whole - credit[last]) / (1 + decays[j])
        for cell in range(last - 1, first - 1, -1):
            credit[cell] += decays[j] * (credit[cell + 1] - credit[cell])
