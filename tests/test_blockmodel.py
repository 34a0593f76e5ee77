"""The Blockmodel type."""

import math
import pickle
from pathlib import Path

import pytest

import nx_hypermod as hm

EDGES = [[1, 2, 3], [1, 2], [2, 3], [3, 4], [4, 5, 6], [3, 4, 5], [5, 6]]
HALVES = [{1, 2, 3}, {4, 5, 6}]


@pytest.mark.parametrize("beta", [-700, -3, -1e-9, 0, 1e-9, 0.5, 40, 5000])
def test_beta_and_gamma_come_back_as_written(beta):
    model = hm.Blockmodel({4: beta}, {4: 0.25})
    assert model.beta == pytest.approx({4: beta})
    assert model.gamma == pytest.approx({4: 0.25})
    assert model.omega([4]) - model.omega([1, 2, 1]) == pytest.approx(
        beta * 0.25, rel=1e-9, abs=1e-15
    )
    assert (model.affinity, model.log_likelihood) == ("all_or_nothing", None)


def test_a_fitted_model_can_be_copied_by_hand_at_any_size():
    edges = [*EDGES, range(1, 400)]
    model = hm.fit_blockmodel(edges, {v: v > 3 for v in range(1, 400)})
    with pytest.raises(ValueError, match=r"gamma\[399\].*log_gamma"):
        hm.Blockmodel(model.beta, model.gamma)
    copy = hm.Blockmodel(model.beta, log_gamma=model.log_gamma)
    for split in ([2], [2, 1], [399], [300, 99]):
        assert copy.log_omega(split) == pytest.approx(model.log_omega(split))
    assert "e-1" in str(copy).splitlines()[-1]


def test_a_function_gets_the_split_largest_first():
    model = hm.Blockmodel(omega=lambda p: p[0] / 10)
    assert model.omega([1, 3, 2]) == pytest.approx(0.3)
    assert model.affinity is model.beta is model.gamma is model.parameters is None
    assert hm.Blockmodel(omega=lambda p: 0).log_omega([2]) == -math.inf


def test_a_class_that_the_fit_could_not_produce_has_the_rate_of_chance():
    model = hm.fit_blockmodel(EDGES, HALVES, affinity="group_number")
    assert model.omega([1, 1, 1]) == pytest.approx(3 / 17**3)


def test_summaries():
    assert str(hm.fit_blockmodel(EDGES, HALVES, affinity=len)).splitlines()[2:5] == [
        "size  class  weight  by chance   ratio",
        "   2      1       3      2.007   1.495",
        "   2      2       1      1.993  0.5017",
    ]
    assert str(hm.Blockmodel({2: 1, 3: -0.5})).splitlines()[1:] == [
        "size    beta",
        "   2   1.000",
        "   3  -0.500",
    ]
    assert str(hm.Blockmodel(dict.fromkeys(range(2, 100), 1))).endswith("and 58 more rows")
    assert repr(hm.fit_blockmodel(EDGES, HALVES, affinity="clique", weighting="count")) == (
        "<Blockmodel with the clique (count) affinity, fitted to 2 groups>"
    )


def stored_models():
    return [
        hm.fit_blockmodel(EDGES, HALVES),
        hm.fit_blockmodel(EDGES, HALVES, affinity="clique", weighting="count"),
        hm.fit_blockmodel(EDGES, HALVES, affinity=max),
        hm.Blockmodel({2: 1, 3: 2}),
        hm.Blockmodel({2: 1, 3: 2}, {2: 0.01, 3: 0.001}),
        hm.Blockmodel(omega=max),
    ]


def test_pickles_of_every_released_format_open():
    stored = pickle.loads((Path(__file__).parent / "blockmodel-format-1.pickle").read_bytes())
    for old, new in zip(stored, stored_models(), strict=True):
        assert pickle.loads(pickle.dumps(new)) == new
        assert (str(old), old.affinity) == (str(new), new.affinity)
        assert hm.blockmodel_communities(EDGES, model=old, seed=0) == (
            hm.blockmodel_communities(EDGES, model=new, seed=0)
        )
    assert stored[0] != stored[1]


def test_a_pickle_from_a_later_release_is_refused():
    model = hm.Blockmodel({2: 1})
    with pytest.raises(ValueError, match="upgrade"):
        model.__setstate__(model.__getstate__() | {"format": 2})


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: hm.Blockmodel(), TypeError, "give either"),
        (lambda: hm.Blockmodel({2: 1}, omega=max), TypeError, "give either"),
        (lambda: hm.Blockmodel(omega=3), TypeError, "give either"),
        (lambda: hm.Blockmodel(max), TypeError, "beta must map each size.*omega="),
        (lambda: hm.Blockmodel([1, 2]), TypeError, "beta must map each size"),
        (lambda: hm.Blockmodel({1: 1}), ValueError, "at least 2"),
        (lambda: hm.Blockmodel({2: math.inf}), ValueError, r"beta\[2\] must be finite"),
        (lambda: hm.Blockmodel({2: "1"}), TypeError, r"beta\[2\] must be a number"),
        (lambda: hm.Blockmodel({2: 1, 3: 1}, {2: 1}), ValueError, "has the size 3"),
        (lambda: hm.Blockmodel({2: 1}, {2: -1}), ValueError, "must be positive"),
        (lambda: hm.Blockmodel({2: 1}, {2: 1}, log_gamma={2: 0}), TypeError, "not both"),
        (lambda: hm.Blockmodel({2: 1}).omega([2]), ValueError, "without gamma"),
        (lambda: hm.Blockmodel({2: 1}, {2: 1}).omega([2, 1]), ValueError, "size 3"),
        (lambda: hm.Blockmodel({2: 1}, {2: 1}).omega([2, 0]), ValueError, "positive integer"),
    ],
)
def test_bad_models(make, error, message):
    with pytest.raises(error, match=message):
        make()
