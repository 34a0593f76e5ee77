"""A few coordinates for the rows of a matrix, in which like rows lie close."""

from typing import Any

import numpy as np

from ..engine.arrays import Floats
from . import tuning


def embedding(matrix: Any, rank: int, iterations: int, rng: np.random.Generator) -> Floats:
    """A row of coordinates for each node, the most telling first, by subspace iteration.

    Degrees are evened out, with the mean added so that faint nodes do not take over. What a node
    shares with itself is left out.
    """
    from scipy.sparse import diags_array

    row_scales, column_scales = (
        diags_array((sums + sums.mean()) ** -0.5) for sums in (matrix.sum(1), matrix.sum(0))
    )
    matrix = (row_scales @ matrix @ column_scales).tocsr()
    own = matrix.power(2).sum(1)[:, None]
    image = rng.standard_normal((matrix.shape[0], min(rank, matrix.shape[0])), np.float32)
    for _ in range(iterations):
        basis = _orthonormal(image)
        image = matrix @ (matrix.T @ basis) - own * basis
    values, vectors = np.linalg.eigh(basis.T @ image)
    return (image @ vectors)[:, values.argsort()[::-1]].astype(np.float64)


def principal_components(points: Any, most: int) -> Any:
    """The rows of a dense matrix, in at most so many directions of the greatest variance."""
    points = points - points.mean(axis=0)
    if points.shape[1] <= tuning.MOST_COVARIANCES:
        return points @ np.linalg.eigh(points.T @ points)[1][:, : -most - 1 : -1]
    basis = np.random.default_rng(0).standard_normal((points.shape[1], 2 * most), points.dtype)
    for _ in range(tuning.POWER_ITERATIONS):
        basis = np.linalg.qr(points.T @ (points @ basis))[0]
    return principal_components(points @ basis, most)


def of_unit_length(points: Any) -> Any:
    """Each row's direction. A row of zeros stays so."""
    return points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-30)


def _orthonormal(columns: Any) -> Any:
    """A basis of their span, with zeros for what is lacking. It is many times faster than QR."""
    values, vectors = np.linalg.eigh(columns.T @ columns)
    scales = np.divide(
        1, np.abs(values) ** 0.5, np.zeros_like(values), where=values > 1e-6 * values[-1] + 1e-30
    )
    return columns @ (vectors * scales)
