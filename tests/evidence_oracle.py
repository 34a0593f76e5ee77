"""The evidence as a literal sum, over every home and every member. It shares no code."""

from collections import Counter
from itertools import combinations
from math import ceil, comb, factorial, floor, log, log2, prod
from statistics import mean, median

NOISE = [0.005, 0.15, 0.4, 0.65, 0.85, 0.95]


def observations(edges, weights, is_damped):
    """({node: amount}, weight) for each distinct hyperedge that is evidence.

    A hyperedge is a list of members, or {member: weight}.
    """

    def merged(rows):
        totals = Counter()
        for members, weight in rows:
            if len(members) > 1 and weight > 0:
                totals[frozenset(members.items())] += weight
        return [(dict(members), weight) for members, weight in totals.items()]

    distinct = merged(zip(map(Counter, edges), weights, strict=True))
    degree = Counter(v for members, _ in distinct for v in members)
    kept = merged(({v: a for v, a in m.items() if degree[v] > 1}, w) for m, w in distinct)
    if not kept:
        return []
    usual_count = median(count for members, _ in kept for count in members.values())
    usual_weight = median(w for _, w in kept)

    def capped(values, usual):
        logs = [log2(1 + value / usual) if is_damped else value for value in values]
        return [min(1, x * sum(logs) / dot(logs, logs)) for x in logs]

    amounts = [dict(zip(m, capped(m.values(), usual_count), strict=True)) for m, _ in kept]
    return list(zip(amounts, capped([w for _, w in kept], usual_weight), strict=True))


def band_of(members):
    return len(members) if len(members) <= 4 else 2 ** ceil(log2(len(members)))


class Model:
    def __init__(self, edges, communities):
        degrees = Counter()
        for members, weight in edges:
            degrees.update({v: amount * weight for v, amount in members.items()})
        self.chance = {v: degree / degrees.total() for v, degree in degrees.items()}
        self.homes = [home for c in communities if (home := set(c) & set(degrees))]
        self.shares = [sum(self.chance[v] for v in home) for home in self.homes]

    def ratio(self, members, t):
        total = 0
        for home, p in zip(self.homes, self.shares, strict=True):
            drawn = {v: q * (t + (1 - t) * (v in home) / p) for v, q in self.chance.items()}
            differ = [1 - sum(q * q for q in one.values()) for one in (self.chance, drawn)]
            inside = sum(amount for v, amount in members.items() if v in home)
            ratio = prod((drawn[v] / self.chance[v]) ** amount for v, amount in members.items())
            total += p * ratio * (differ[0] / differ[1]) ** max(inside - 1, 0)
        return total

    def excess(self, members):
        pairs = [({u, v}, members[u] * members[v]) for u, v in combinations(members, 2)]
        together = sum(w for pair, w in pairs if any(pair <= home for home in self.homes))
        return together / sum(w for _, w in pairs) - sum(p * p for p in self.shares)

    def cut_ratio(self, members):
        is_cut = not any(set(members) <= home for home in self.homes)
        n, d = len(self.chance), len(members)
        wholes = (
            prod(p * max(1 - i / len(home), 0) / (1 - i / n) for i in range(d))
            for home, p in zip(self.homes, self.shares, strict=True)
        )
        return is_cut / (1 - sum(wholes))

    def saving(self, band, avoids):
        rows = [
            [*(self.ratio(members, t) for t in NOISE), 1, avoids * self.cut_ratio(members)]
            for members, _ in band
        ]
        weights, mixture = [w for _, w in band], [1 / 8] * 8
        for _ in range(50):
            mixed = [dot(row, mixture) for row in rows]
            posteriors = [w / x / sum(weights) for w, x in zip(weights, mixed, strict=True)]
            mixture = [x * dot(posteriors, [row[i] for row in rows]) for i, x in enumerate(mixture)]
        total = 0
        for (members, weight), row in zip(band, rows, strict=True):
            total += weight * log(ratio := dot(row, mixture))
            if len(members) == 2:
                rate = 2 * sum(weights) * prod(self.chance[v] for v in members)
                total += weight * (min(rate * ratio, 1) - min(rate, 1)) / 2
        return max(total - log(1 + sum(weights)) / 2, 0)


def dot(first, second):
    return sum(x * y for x, y in zip(first, second, strict=True))


def saturation(edges, model):
    """What the communities' shares are due to lean by in each hyperedge, given both margins."""

    def levelled(values):
        bins = {key: floor(4 * log2(value) + 1e-9) for key, value in values.items()}
        return {key: mean(values[k] for k in bins if bins[k] == bins[key]) for key in bins}

    degree = levelled(Counter(v for members, _ in edges for v in members))
    size = levelled({e: len(members) for e, (members, _) in enumerate(edges)})
    x, y = {v: k / sum(size.values()) for v, k in degree.items()}, size
    for _ in range(30):
        x = {v: degree[v] / sum(y[e] / (1 + x[v] * y[e]) for e in y) for v in x}
        y = {e: size[e] / sum(x[v] / (1 + x[v] * y[e]) for v in x) for e in y}
    chance = {v: {e: x[v] * y[e] / (1 + x[v] * y[e]) for e in y} for v in x}
    total = 0
    for e, (members, weight) in enumerate(edges):
        due = {v: model.chance[v] * chance[v][e] / sum(chance[v].values()) for v in x}
        shares = [sum(due[v] for v in home) / sum(due.values()) for home in model.homes]
        leaning = sum(q * log(q / p) for q, p in zip(shares, model.shares, strict=True))
        total += weight * sum(members.values()) * leaning
    return total


def label_odds(sizes):
    """One over the chance that the code gives a partition with communities of these sizes."""
    n, k = sum(sizes), len(sizes)
    orders = factorial(sum(size > 1 for size in sizes))
    return k * (k - 1) * comb(n - 1, k - 1) * factorial(n) / prod(map(factorial, sizes)) / orders


def evidence(edges, communities, weights=None):
    damped, plain = (observations(edges, weights or [1] * len(edges), x) for x in (True, False))
    if len(Model(damped, communities).homes) < 2:
        return 0
    if len({x for members, w in plain for x in (round(w, 9), *members.values())}) == 1:
        return bits_saved(damped, communities)
    return max(bits_saved(damped, communities), bits_saved(plain, communities)) - 1


def bits_saved(seen, communities):
    model = Model(seen, communities)
    bands = [[e for e in seen if band_of(e[0]) == band] for band in {band_of(m) for m, _ in seen}]
    excesses = [sum(w * model.excess(members) for members, w in band) for band in bands]
    saved = sum(
        model.saving(band, excess < -1e-9 and max(excesses) > 1e-9)
        for band, excess in zip(bands, excesses, strict=True)
    )
    saved = max(saved - saturation(seen, model), 0)
    return (saved - log(label_odds([len(home) for home in model.homes]))) / log(2)
