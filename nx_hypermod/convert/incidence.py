"""Incidence matrices: rows are nodes, columns hyperedges, and entries repeats or weights."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ..core.incidence import Incidence, check_incidence_count
from ..core.labels import distinct, first_missing_value, library_of, listed
from ..core.memberships import with_counts, with_membership_weights
from ..core.weights import given_weights
from ..hypergraph import Hypergraph
from ..parsing.misreading import COUNTED, check_reading
from .frames import Frame, is_frame

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def from_incidence(
    matrix: Any,
    nodes: Iterable[Hashable] | None = None,
    edges: Iterable[Hashable] | None = None,
    *,
    weights: Iterable[Any] | Mapping[Any, Any] | None = None,
    repeats: Literal["keep", "merge"] = "keep",
    entries: Literal["repeats", "weights"] | None = None,
) -> Hypergraph:
    """Convert an incidence matrix, with a row for each node and a column for each hyperedge.

    Parameters
    ----------
    matrix : SciPy sparse matrix or array, NumPy array, or data frame
        A zero is no membership. A frame's labels are its index, or a first column of text, and
        its columns' names. Any totals are taken as data, so leave out a crosstab's margins.
    nodes, edges : iterable, optional
        A distinct label for each row, and for each column. The default is their positions.
    weights : sequence or mapping of hyperedge id to number, optional
    repeats : {"keep", "merge"}
        "merge" reads every positive entry, a fraction included, as 1.
    entries : {"repeats", "weights"}, optional
        Whether an entry says how often the node is in the hyperedge, or is the weight of its
        membership. By default they are repeats if all are whole numbers.

    Examples
    --------
    >>> hm.from_incidence([[1, 0], [1, 1], [0, 2]], nodes=["a", "b", "c"]).edges
    {0: ('a', 'b'), 1: ('b', 'c', 'c')}
    """
    if entries not in (None, "repeats", "weights"):
        raise ValueError(f"entries must be 'repeats', 'weights' or None, not {entries!r}")
    incidence = matrix_incidence(matrix, nodes, edges, weights, entries, merge=repeats == "merge")
    check_reading(incidence, COUNTED)
    return Hypergraph._from_incidence(incidence.with_repeats(repeats))


def matrix_incidence(
    matrix: Any,
    nodes: Any = None,
    edges: Any = None,
    weights: Any = None,
    entries: str | None = None,
    merge: bool = False,
) -> Incidence:
    """The incidence of an incidence matrix."""
    has_index = library_of(matrix) == "pandas" and edges is None
    if is_frame(matrix):
        matrix, row_names, column_names = Frame(matrix).matrix()
        nodes = row_names if nodes is None else nodes
        edges = column_names if edges is None else edges
    columns = _by_columns(matrix)
    node_labels = tuple(_labels(nodes, columns.shape[0], "nodes", "rows"))
    edge_ids = _labels(edges, columns.shape[1], "edges", "columns")
    values = columns.data
    is_whole = values == values.round()
    valid = np.isfinite(values) & (values >= 0) & (merge | (entries != "repeats") | is_whole)
    if not valid.all():
        entry = np.argmin(valid)
        column = columns.indptr.searchsorted(entry, side="right") - 1
        raise ValueError(
            f"the entry for node {node_labels[columns.indices[entry]]!r} and hyperedge "
            f"{edge_ids[column]!r} is {values[entry]}, but {_fault_of(values[entry])}"
        )
    check_incidence_count(len(values))
    starts, pins = columns.indptr.astype(np.int64), columns.indices.astype(np.uint32)
    weights = given_weights(weights, edge_ids, has_index)
    incidence = Incidence(node_labels, edge_ids, starts, pins, weights)
    if merge:
        return incidence.only_pins(values > 0)
    if entries == "weights" or not is_whole.all():
        return with_membership_weights(incidence, values)
    return with_counts(incidence, values)


def _fault_of(entry: float) -> str:
    if np.isnan(entry):
        return "it must be a number, zero or more; replace missing values with 0"
    if 0 < entry < np.inf:
        return 'a repeat must be a whole number; for real numbers, pass entries="weights"'
    return "it must be finite, and zero or more; where a sign only tells a role, pass abs(matrix)"


def incidence_matrix(incidence: Incidence) -> "csr_array[Any]":
    """The incidence matrix of a hypergraph: of integers, unless its memberships have weights."""
    from scipy.sparse import csc_array

    values: Any = incidence.pin_weights_or_ones().copy()
    if incidence.pin_weights is None or (incidence.are_repeats and values.max() < 2**62):
        values = values.astype(np.int64)
    # scikit-learn refuses 64-bit indices, and the limit on incidences keeps them within 32.
    entries = values, incidence.pins.astype(np.int32), incidence.starts.astype(np.int32)
    matrix = csc_array(entries, shape=(len(incidence.nodes), len(incidence.edge_ids))).tocsr()
    matrix.sum_duplicates()
    return matrix


def _by_columns(matrix: Any) -> Any:
    """A float copy in canonical CSC form."""
    from scipy.sparse import csc_array, issparse

    matrix = matrix if issparse(matrix) else np.asarray(np.ma.filled(matrix, 0))
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise TypeError(
            "an incidence matrix has two dimensions and holds real numbers; "
            f"this has shape {matrix.shape} and type {matrix.dtype}"
        )
    columns = csc_array(matrix.astype(np.float64, copy=True))
    columns.sum_duplicates()
    if matrix.dtype.kind == "b":  # True and True make True
        np.minimum(columns.data, 1, out=columns.data)
    return columns


def _labels(given: Any, count: int, name: str, axis: str) -> Sequence[Hashable]:
    if given is None:
        return range(count)
    if isinstance(given, set | frozenset):
        raise TypeError(f"{name} is a set, which has no order to match the {axis}; use a list")
    labels = tuple(listed(given, name))
    if len(labels) != count:
        raise ValueError(f"{name} has {len(labels)} labels for {count} {axis}")
    if len(distinct(labels, name)) < count:
        raise ValueError(f"{name} repeats the label {Counter(labels).most_common(1)[0][0]!r}")
    if (gap := first_missing_value(labels)) is not None:
        raise ValueError(f"{name} holds the missing value {labels[gap]!r} at position {gap}")
    return labels
