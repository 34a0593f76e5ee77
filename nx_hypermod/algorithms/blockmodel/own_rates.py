"""A second opinion on a partition, which does not care whether its groups are alike in size."""

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.score import credit_by_community
from .ascent import label_entropy
from .observed import Observed


def own_rates_score(observed: Observed, labels: Ids) -> float:
    """The penalised log-likelihood of the projection, with a rate for each group and one between.

    With o and e for the observed and the expected weight of links, it is ``sum o log(o / e)``,
    less ``log(1 + o) / 2`` for each group, and the entropy of the labels. One group scores about 0.
    """
    sizes, shares = observed.sizes, observed.volumes(labels)
    size, count = sizes.cells()
    links = count * (count - 1) / (size - 1) / 2
    inside = observed.count * credit_by_community(observed.base, links, labels)[: len(shares)]
    total = observed.count * float(sizes.sizes @ sizes.weights) / 2
    seen = np.append(inside, total - inside.sum())
    expected = total * np.append(shares**2, 1 - shares @ shares)
    counted = (seen > 0) & (expected > 0)
    evidence = seen[counted] @ (np.log(seen[counted]) - np.log(expected[counted]))
    return float(evidence - np.log1p(inside).sum() / 2 - label_entropy(labels))
