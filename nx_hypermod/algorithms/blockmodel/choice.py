"""How "auto" chooses among the ascents' results.

Penalised likelihood holds only as far as the model does. On sparse data the penalty outweighs any
structure, and favours collapse. On data with geometry, such as citations, finer groups always fit
better. So the projection's partition stands unless another is clearly better by the bounded score,
or better by the full score and reached from two starts, as real groups are.
"""

from collections.abc import Sequence

from ...engine.jit import Ids
from ..agreement import disagreement
from .ascent import Ascent, Candidate, best_candidate

# A partition must beat one group by this many nats for each node, or it may be a collapse.
_CLEAR_OF_ONE_GROUP = 0.1
# The nats for each node that it takes to overturn the whole of the projection's partition.
_BURDEN_OF_PROOF = 0.5
# Two results agree if they differ by this share of their distance from the projection's
# partition, and of the distance between their starts.
_AGREEMENT = 0.2


def chosen(ascents: Sequence[Ascent], projection: Ids, others: Sequence[Candidate]) -> Candidate:
    """The best result that can be trusted. ``projection`` is the start of some ascents."""
    starts = [ascent.start for ascent in ascents if ascent.start.labels is projection]
    default, bounded_score = best_candidate(starts), max(start.bounded_score for start in starts)
    node_count = len(projection)
    floor = _CLEAR_OF_ONE_GROUP * node_count

    def is_clear(candidate: Candidate) -> bool:
        if candidate.bounded_score < max(floor, bounded_score) or candidate.score < default.score:
            return False
        burden = _BURDEN_OF_PROOF * node_count * disagreement(candidate.labels, projection)
        return candidate.bounded_score - bounded_score >= burden

    candidates = [*others, *(c for ascent in ascents for c in ascent.candidates)]
    candidates.sort(key=lambda candidate: -candidate.bounded_score)
    clear = next(filter(is_clear, candidates), default)
    better = [ascent for ascent in ascents if ascent.best.score > max(floor, clear.score)]
    reproduced = [a.best for a in better if any(_agree(a, b, projection) for b in ascents)]
    return best_candidate([clear, *reproduced])


def _agree(first: Ascent, second: Ascent, projection: Ids) -> bool:
    """Whether two ascents from different starts made the same change to the projection's result."""
    if first.start.labels is second.start.labels:
        return False
    before = disagreement(first.start.labels, second.start.labels)
    change = disagreement(first.best.labels, projection)
    return disagreement(first.best.labels, second.best.labels) <= _AGREEMENT * min(before, change)
