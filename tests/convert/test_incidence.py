import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import nx_hypermod as hm
from tests.oracles import multisets
from tests.samples import random_edges

MATRIX = [[1, 0, 0], [1, 2, 0], [0, 1, 0], [0, 0, 0]]


@pytest.mark.parametrize(
    "kind", [np.array, sp.csr_array, sp.csc_matrix, sp.coo_array, sp.lil_array]
)
def test_rows_are_nodes_and_entries_multiplicities(kind):
    H = hm.from_incidence(kind(MATRIX))
    assert H.nodes == (0, 1, 2, 3)
    assert dict(H.edges) == {0: (0, 1), 1: (1, 1, 2), 2: ()}
    assert hm.to_incidence(H).toarray().tolist() == MATRIX


@pytest.mark.parametrize("seed", range(10))
def test_round_trip(seed):
    edges, weights = random_edges(seed)
    H = hm.Hypergraph({f"e{i}": e for i, e in enumerate(edges)}, weights=weights, nodes=["lone"])
    back = hm.from_incidence(hm.to_incidence(H), H.nodes, H.edges, weights=H.weights)
    assert (back.nodes, multisets(back), back.weights) == (H.nodes, multisets(H), H.weights)


def test_stored_zeros_and_duplicates_are_read_without_changing_the_matrix():
    matrix = sp.csc_array(([1.0, 0.0, 1.0], [2, 1, 2], [0, 3]), shape=(3, 1))
    assert hm.from_incidence(matrix).edges[0] == (2, 2)
    assert (matrix.data.tolist(), matrix.indices.tolist()) == ([1, 0, 1], [2, 1, 2])


def test_a_data_frame_lends_its_labels():
    frame = pd.DataFrame([[True], [True]], index=["a", "b"], columns=["x"])
    assert dict(hm.from_incidence(frame).edges) == {"x": ("a", "b")}


@pytest.mark.parametrize("entry", [0.5, -1, np.nan, np.inf])
def test_a_bad_entry_is_named(entry):
    with pytest.raises(ValueError, match="node 'b' and hyperedge 'z'"):
        hm.from_incidence(
            [[1, 0, 0], [0, 0, entry]], ["a", "b"], ["x", "y", "z"], entries="repeats"
        )


def test_merge_reads_any_positive_entry_as_membership():
    assert hm.from_incidence([[0.2], [0], [1e15]], repeats="merge").edges[0] == (0, 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[1, 2]], "two dimensions"),
        ([[["1"]]], "real numbers"),
        ([[[1], [1]], ["a"]], "1 labels for 2 rows"),
        ([[[1], [1]], ["a", "a"]], "repeats the label 'a'"),
        ([[[1], [1]], {"a", "b"}], "no order"),
        ([[[1], [1]], ["a", None]], "missing value"),
    ],
)
def test_bad_shapes_and_labels(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        hm.from_incidence(*arguments)


def test_masked_and_nullable_entries():
    assert dict(hm.from_incidence(np.ma.masked_equal([[1, 9], [1, 1]], 9)).edges) == {
        0: (0, 1),
        1: (1,),
    }
    assert hm.from_incidence(pd.DataFrame([[1], [2]], dtype="Int64")).edges[0] == (0, 1, 1)
    with pytest.raises(ValueError, match="replace missing values with 0"):
        hm.from_incidence(pd.DataFrame([[1], [None]], dtype="Int64"), repeats="merge")
