"""How "auto" chooses among the ascents' results.

Penalised likelihood holds only as far as the model does, and it fails in three known ways. On
sparse data the penalty outweighs any structure, and favours collapse. On data with geometry, such
as citations, finer groups always fit better. And since all groups share one rate, it evens out
their sizes. So the projection's partition stands unless another is clearly better by the bounded
score, or better by the full score and reached from two starts; and a model in which each group has
its own rate has a veto.
"""

from collections.abc import Sequence

from ...core.rand_index import disagreement
from ...engine.arrays import Ids
from ...engine.levels.level import overlay
from .ascent import Ascent, Candidate, best_candidate, label_entropy
from .own_rates import own_rates_score

# All of these are in nats for each node.
# What a partition must beat one group by, or it may be a collapse.
_CLEAR_OF_ONE_GROUP = 0.1
# What it takes to overturn the whole of the projection's partition.
_BURDEN_OF_PROOF = 0.5
# A difference in score or entropy that says nothing.
_SLIGHT = 0.1
# Two results agree if they differ by this share of their distance from the projection's
# partition, and of the distance between their starts.
_AGREEMENT = 0.2


def chosen(ascents: Sequence[Ascent], projection: Ids, others: Sequence[Candidate]) -> Candidate:
    """The best result that can be trusted. ``projection`` is the start of some ascents."""
    return _Choice(ascents, projection).best(others)


class _Choice:
    def __init__(self, ascents: Sequence[Ascent], projection: Ids) -> None:
        self._ascents, self._projection, self._node_count = ascents, projection, len(projection)
        self._starts = [ascent.start for ascent in ascents if ascent.start.labels is projection]
        self._default = best_candidate(self._starts)
        self._own_rates: dict[int, float] = {}
        # Where the penalty outweighs the projection's evidence, it also favours the components.
        self._floor = _CLEAR_OF_ONE_GROUP
        if self._own_rates_score(self._default) <= 0:
            observed = self._default.family.observed
            self._floor += max(
                own_rates_score(observed, observed.components()) / len(projection), 0
            )

    def best(self, others: Sequence[Candidate]) -> Candidate:
        candidates = [*others, *(c for ascent in self._ascents for c in ascent.candidates)]
        candidates.sort(key=lambda candidate: -candidate.bounded_score)
        clear = next(filter(self._is_clear, candidates), self._default)
        floor = max(self._floor * self._node_count, clear.score)
        better = [ascent for ascent in self._ascents if ascent.best.score > floor]
        best = best_candidate([clear, *(a.best for a in better if self._is_reproduced(a))])
        rival = max(candidates, key=lambda c: (self._own_rates_score(c), c.score))
        # Either both models prefer it, or the groups may be too uneven for one rate.
        is_preferred = rival.score > best.score or self._own_rates_gain(best) < _SLIGHT
        return rival if is_preferred and self._wins_by_own_rates(rival) else best

    def _is_clear(self, candidate: Candidate) -> bool:
        score = candidate.bounded_score / self._node_count
        gain = score - max(start.bounded_score for start in self._starts) / self._node_count
        if score < self._floor or gain < 0 or candidate.score < self._default.score:
            return False
        return gain >= self._burden(candidate) and not self._is_vetoed(candidate)

    def _is_reproduced(self, ascent: Ascent) -> bool:
        """Whether an ascent from another start made the same change to the projection's result."""
        start, end = ascent.start.labels, ascent.best.labels
        change = disagreement(end, self._projection)
        return not self._is_vetoed(ascent.best) and any(
            disagreement(end, other.best.labels)
            <= _AGREEMENT * min(change, disagreement(start, other.start.labels))
            for other in self._ascents
            if other.start.labels is not start
        )

    def _is_vetoed(self, candidate: Candidate) -> bool:
        """With their own rates, groups must gain by merging, and not lose by any other change."""
        if self._mostly_merges(candidate.labels):
            return not self._wins_by_own_rates(candidate)
        # Where the projection shows nothing, neither does this score.
        is_telling = self._own_rates_score(self._default) > 0
        return is_telling and self._own_rates_gain(candidate) < -_SLIGHT

    def _mostly_merges(self, labels: Ids) -> bool:
        own, theirs = label_entropy(labels), label_entropy(self._projection)
        crossing = label_entropy(overlay(labels, self._projection)) - theirs
        return theirs - own > _SLIGHT * self._node_count and crossing < own / 2

    def _wins_by_own_rates(self, candidate: Candidate) -> bool:
        is_clear = self._own_rates_score(candidate) > self._floor
        return is_clear and self._own_rates_gain(candidate) > self._burden(candidate)

    def _burden(self, candidate: Candidate) -> float:
        return _BURDEN_OF_PROOF * disagreement(candidate.labels, self._projection)

    def _own_rates_gain(self, candidate: Candidate) -> float:
        return self._own_rates_score(candidate) - self._own_rates_score(self._default)

    def _own_rates_score(self, candidate: Candidate) -> float:
        labels = candidate.labels
        if id(labels) not in self._own_rates:
            score = own_rates_score(candidate.family.observed, labels)
            self._own_rates[id(labels)] = score / self._node_count
        return self._own_rates[id(labels)]
