import math
import random
from collections import Counter
from itertools import product

import numba
import numpy as np
import pytest

from nx_hypermod.convert.tuples import as_tuples
from nx_hypermod.engine.kpartite import binomials, blocks, moves
from nx_hypermod.engine.kpartite.blocks import NO_BLOCK, new_table, shift, side_of
from nx_hypermod.engine.numbering.rows import distinct_rows
from nx_hypermod.search.tuning import EXACT_CANDIDATES
from tests import oracles
from tests.engine.louvain.test_moves import random_labels


@numba.njit
def terms(cells, new_cells, filled, more):
    log_ratio = math.log1p((new_cells - cells) / cells)
    cost, ratio = binomials.with_filling(0.0, 1.0, cells, filled, more)
    return (
        binomials.log_choose(cells, filled),
        cost + math.log(ratio),
        binomials.cost_of_resizing(cells, new_cells, filled, log_ratio),
    )


@numba.njit
def block_gain(side, table, node, target):
    return moves._saving_of_leaving(side, table, node) - moves._cost_of_joining(
        side, table, node, target
    )


@numba.njit
def propose(side, table, charges, node):
    return moves.best_move(
        side, table, charges, True, EXACT_CANDIDATES, np.empty(len(table.communities)), node
    )


@numba.njit
def force(side, table, node, target):
    shift(side, table, node, table.labels[node], -1.0)
    shift(side, table, node, target, 1.0)
    table.labels[node] = target


@pytest.mark.parametrize("cells", [12, 25, 41, 1000, 10**6, 10**12, 10**18, 10**40])
def test_binomials_are_exact_at_any_scale(cells):
    def exact(n, k):
        return math.log(math.comb(n, k))

    counts = [0, 1, 2, 7, 400, 3000, *([cells // 2, cells - 3] if cells < 10**4 else [])]
    for filled, more, new in product(counts, [1, 3, 30], [cells + cells // 8, cells * 4]):
        if filled + more <= cells:
            here = exact(cells, filled)
            expected = here, exact(cells, filled + more) - here, exact(new, filled) - here
            found = terms(*map(float, (cells, new, filled, more)))
            assert found == pytest.approx(expected, rel=1e-12, abs=1e-9)


class Case:
    """Random tuples, sparse or nearly full, reduced at random."""

    def __init__(self, seed, k, is_corrected=False):
        rng = self.rng = random.Random(seed)
        cells = list(product(range(9 - k), repeat=k))
        self.tuples = rng.sample(cells, int(len(cells) * [0.1, 0.5, 0.95][seed % 3]))
        relation, self.types = as_tuples(self.tuples, None, None).corrected(is_corrected)
        self.owners = [random_labels(rng, len(sizes), 9)[0] for sizes in relation.sizes]
        self.relation = relation.reduced(self.owners)
        self.labels = [random_labels(rng, len(sizes), 3)[0] for sizes in self.relation.sizes]

    def nats(self, kind, own):
        partitions = []
        for t, nodes in enumerate(self.types):
            labels = (own if t == kind else self.labels[t])[self.owners[t]]
            partitions.append(
                [{nodes.nodes[i] for i in np.flatnonzero(labels == c)} for c in set(labels)]
            )
        length = (
            oracles.corrected_length if self.relation.is_corrected else oracles.description_length
        )
        return length(self.tuples, partitions) * math.log(2)


@pytest.fixture(params=[0, 1], ids="full from {}".format)
def columns(request, monkeypatch):
    """Few communities would make every column full, so that the others went untested."""
    monkeypatch.setattr(blocks, "_FULL_FROM", request.param)


@pytest.mark.usefixtures("columns")
@pytest.mark.parametrize("k", [2, 3, 4])
@pytest.mark.parametrize("seed", range(6))
def test_every_gain_is_the_true_change(seed, k):
    case, kind = Case(seed, k), seed % k
    side = side_of(case.relation, case.labels, kind)
    table = new_table(side, case.labels[kind], 4)
    charges = moves.charges_of(case.relation, case.labels, kind, 1.0)
    for _ in range(8):
        node, labels = case.rng.randrange(len(table.labels)), table.labels.copy()
        gains, before = {labels[node]: 0.0}, case.nats(kind, labels)
        for target in set(range(4)) - {labels[node]}:
            moved = np.where(np.arange(len(labels)) == node, target, labels)
            gains[target] = before - case.nats(kind, moved)
            old, new = len(set(labels)), len(set(moved))
            charge = charges.nodes * math.log(new / old) + charges.community * (new - old)
            assert block_gain(side, table, node, target) - charge == pytest.approx(
                gains[target], abs=1e-8
            )
        target, gain = propose(side, table, charges, node)
        assert gain == pytest.approx(gains[target], abs=1e-8)
        assert gain == pytest.approx(max(gains.values()), abs=1e-6)
        force(side, table, node, case.rng.randrange(4))

    expected = Counter()
    for node, community in enumerate(table.labels):
        for i in range(side.starts[node], side.starts[node + 1]):
            expected[community, side.contexts[i]] += side.counts[i]
    linked = {}
    for community, row in enumerate(table.communities):
        place = row["first"]
        while place != NO_BLOCK:
            linked[community, table.blocks[place]["context"]] = table.blocks[place]["count"]
            place = table.blocks[place]["next"]
    assert linked == expected


@pytest.mark.usefixtures("columns")
@pytest.mark.parametrize("k", [2, 3, 4])
@pytest.mark.parametrize("seed", range(6))
def test_the_corrected_move_is_the_best_by_the_true_change(seed, k):
    case, kind = Case(seed, k, is_corrected=True), seed % k
    side = side_of(case.relation, case.labels, kind)
    table = new_table(side, case.labels[kind], 4)
    charges = moves.charges_of(case.relation, case.labels, kind, 1.0)
    for _ in range(8):
        node, labels = case.rng.randrange(len(table.labels)), table.labels.copy()
        options = (np.where(np.arange(len(labels)) == node, c, labels) for c in range(4))
        gains = [case.nats(kind, labels) - case.nats(kind, moved) for moved in options]
        target, gain = propose(side, table, charges, node)
        assert gain == pytest.approx(gains[target], abs=1e-8)
        assert gain == pytest.approx(max(gains), abs=1e-6)
        force(side, table, node, case.rng.randrange(4))


@pytest.mark.parametrize("width", [3, 2**20, 2**32])
def test_rows_are_told_apart_however_wide_their_codes(width):
    rng = random.Random(0)
    rows = [tuple(rng.choice([0, 1, width - 1]) for _ in range(7)) for _ in range(500)]
    numbers, distinct = distinct_rows(list(np.array(rows, np.uint32).T))
    assert len(distinct[0]) == len(set(rows))
    assert [tuple(column[number] for column in distinct) for number in numbers] == rows
