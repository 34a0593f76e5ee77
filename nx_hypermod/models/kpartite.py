"""The description length of k-partite clustering, in nats."""

import math

import numpy as np

from ..engine.kpartite.binomials import histogram_cost, sum_log_choose
from ..engine.kpartite.relation import Labels, Relation, cells_of


def length_of(relation: Relation, labels: Labels) -> float:
    """``sum_t n_t log c_t + prod_t c_t log(m + 1) + sum_blocks log C(N, A)``, or corrected."""
    blocks = relation.reduced(labels)
    names = sum(sizes.sum() * math.log(len(sizes) or 1) for sizes in blocks.sizes)
    if relation.is_corrected:
        return float(names + _corrected_length(relation, blocks))
    counts = math.prod(map(len, blocks.sizes)) * math.log1p(relation.total)
    cells = cells_of(blocks.members, blocks.sizes)
    return float(names + counts + sum_log_choose(cells, blocks.counts))


def _corrected_length(relation: Relation, blocks: Relation) -> float:
    """The degrees, each as likely; the blocks' counts; and the tuples, given both."""
    from scipy.special import gammaln

    if relation.total == 0:
        return 0.0
    nodes = np.array([len(sizes) for sizes in relation.sizes], np.float64)
    length = sum_log_choose(nodes + relation.total - 1, nodes - 1)
    block_count = float(math.prod(map(len, blocks.sizes)))
    length += histogram_cost(block_count, float(len(blocks.counts)), relation.total)
    for own, sign in ((blocks, 1), (relation, -1)):
        for members in own.members:
            length += sign * gammaln(np.bincount(members, own.counts) + 1).sum()
    return float(length - gammaln(blocks.counts + 1).sum())
