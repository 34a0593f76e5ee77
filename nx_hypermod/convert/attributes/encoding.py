"""The values of each kind, as the model takes them."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from itertools import count
from typing import Any

import numpy as np

from ...engine.arrays import Floats
from ...engine.numbering.rows import distinct_rows
from ...models.attributes.attribute import Attribute
from ...models.attributes.numbers import Numbers
from ...models.attributes.tokens import Tokens
from ...search.embedding import principal_components

# The fence lies this share of the range of the middle nine tenths beyond it.
_FENCE = 0.25
# Further directions of an embedding add little, and each costs time in every fit.
_DIRECTIONS = 32
# Its directions are blurred by this share of their mean variance, so faint ones count for little.
_BLUR = 0.25
# The columns of an embedding share a unit. If one spreads so many times the median, they do not.
_OTHER_UNIT = 10


def token_attribute(name: Hashable, kind: str, cells: Iterable[Collection[Hashable]]) -> Attribute:
    """From the tokens of each node."""
    from scipy.sparse import csr_array

    position: dict[Hashable, int] = defaultdict(count().__next__)
    codes, starts = list[int](), [0]
    for cell in cells:
        codes += map(position.__getitem__, cell)
        starts.append(len(codes))
    shape = len(starts) - 1, len(position)
    rows = csr_array((np.ones(len(codes)), np.array(codes, np.int64), starts), shape)
    return matrix_attribute(name, kind, rows, list(position))


def matrix_attribute(name: Hashable, kind: str, rows: Any, tokens: Sequence[Any]) -> Attribute:
    """A node has the tokens at which its sparse row is not 0, and repeats are no further evidence.

    A token that one node has, or all, tells nothing.
    """
    from scipy.sparse import csr_array

    rows.sum_duplicates()
    rows.eliminate_zeros()
    codes, (used,) = distinct_rows([rows.indices.astype(np.uint32)])  # hashing leaves most unused
    holders = np.bincount(codes)
    kept = np.flatnonzero((holders > 1) & (holders < np.count_nonzero(np.diff(rows.indptr))))
    entries = np.ones(len(codes)), codes.view(np.int32), rows.indptr.astype(np.int32)
    rows = csr_array(entries, (rows.shape[0], len(used)))
    rows = rows if len(kept) == len(used) else rows[:, kept]
    return Attribute(name, kind, Tokens(rows), [tokens[i] for i in used[kept].tolist()])


def number_attribute(name: Hashable, values: Floats) -> Attribute:
    """From finite numbers, with NaN for a gap.

    Beyond the middle half they count by their logarithm, and outliers are drawn in to a fence.
    """
    distinct = np.unique(known := values[~np.isnan(values)])
    if len(distinct) < 2:
        return Attribute(name, "number", Numbers(np.full((len(values), 1), np.nan), 0.0), values)
    unit = np.abs(distinct).max()
    low, middle, high = np.percentile(known / unit, [25, 50, 75])
    spread = high - low or np.abs(known / unit - middle).mean()
    # Rounded, so that the last digit of a change of unit decides no tie in the search.
    scores = np.round(np.arcsinh((values / unit - middle) / spread), 5)
    low, high = np.nanpercentile(scores, [5, 95])
    if high > low:
        scores = scores.clip(low - _FENCE * (high - low), high + _FENCE * (high - low))
    step = np.median(np.diff(np.unique(scores[~np.isnan(scores)])))
    return Attribute(name, "number", Numbers(scores[:, None], float(step) ** 2 / 12), values)


def embedding_attribute(name: Hashable, vectors: Any) -> Attribute:
    """From a row for each node. One of NaN or 0 is a gap; any other NaN is its column's mean."""
    is_gap = np.isnan(vectors)
    has_value = ~(is_gap | (vectors == 0)).all(axis=1)
    points, counts = (
        np.where(is_gap, 0, vectors)[has_value],
        np.maximum((~is_gap[has_value]).sum(axis=0), 1),
    )
    points /= np.abs(points).max(initial=0) or 1
    points -= points.sum(axis=0) / counts
    points[is_gap[has_value]] = 0
    spreads = np.sqrt(np.einsum("ij,ij->j", points, points) / counts)
    if not spreads.any():
        return number_attribute(name, np.full(len(vectors), np.nan))._replace(kind="embedding")
    if spreads.max() > _OTHER_UNIT * np.median(spreads[spreads > 0]):
        points /= np.where(spreads > 0, spreads, 1)
    points = principal_components(points.astype(np.float32), _DIRECTIONS)
    values = np.full((len(vectors), points.shape[1]), np.nan)
    values[has_value] = points / points.std()
    return Attribute(name, "embedding", Numbers(values, _BLUR), None)
