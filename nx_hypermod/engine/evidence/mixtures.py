"""Fitting the mixture of kinds of edge in each band of sizes."""

import numpy as np

from ..arrays import Floats, Ids
from ..jit import WORK_PER_CALL, kernel
from .ratios import NOISE

# There is a kind for each level of noise, and then one with no home.
KINDS = len(NOISE) + 1


def fitted_mixtures(ratios: Floats, weights: Floats, bands: Ids, steps: int) -> Floats:
    """The share of each kind in each band, after so many steps of EM from equal shares."""
    mixtures = np.full((int(bands.max()) + 1, KINDS), 1 / KINDS)
    at_once, sums = max(WORK_PER_CALL // len(ratios), 1), np.zeros_like(mixtures)
    for done in range(0, steps, at_once):
        _fit(ratios, weights, bands, min(at_once, steps - done), mixtures, sums)
    return mixtures


@kernel
def _fit(
    ratios: Floats, weights: Floats, bands: Ids, steps: int, mixtures: Floats, sums: Floats
) -> None:
    """Steps of EM: each kind's share becomes the mean of its posterior over the band's edges."""
    for _ in range(steps):
        for row in range(len(weights)):
            band, likelihood = bands[row], 0.0
            for kind in range(KINDS):
                likelihood += mixtures[band, kind] * ratios[row, kind]
            scale = weights[row] / likelihood
            for kind in range(KINDS):
                sums[band, kind] += scale * ratios[row, kind]
        for band in range(len(mixtures)):
            total = 1e-300  # a band may have no edges
            for kind in range(KINDS):
                total += mixtures[band, kind] * sums[band, kind]
            for kind in range(KINDS):
                # The floor keeps clear of subnormal numbers, which are slow.
                mixtures[band, kind] = max(mixtures[band, kind] * sums[band, kind] / total, 1e-100)
                sums[band, kind] = 0.0
