"""The evidence as a literal sum, over every home and every member. It shares no code."""

from collections import Counter
from math import ceil, comb, factorial, log, log2, prod
from statistics import median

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
    telling = {v for v in degree if degree[v] > 1 and len({m.get(v) for m, _ in distinct}) > 1}
    kept = merged(({v: a for v, a in m.items() if v in telling}, w) for m, w in distinct)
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


def dot(first, second):
    return sum(x * y for x, y in zip(first, second, strict=True))


def degrees_in(edges):
    degrees = Counter()
    for members, weight in edges:
        degrees.update({v: amount * weight for v, amount in members.items()})
    return degrees


def alike(margins, most):
    """For each key, the keys whose margin is in its bin."""
    bins = {key: round(8 * log2(x / (most + 0.5 - x))) for key, x in margins.items()}
    return {key: [other for other in bins if bins[other] == bins[key]] for key in bins}


def log_distinct(odds, count):
    """The log of the chance that so many draws by these odds all differ."""
    sums = [1]
    for x in odds:  # over the sets of each size, of the product of their odds
        sums = [a + x * b for a, b in zip([*sums, 0], [0, *sums], strict=True)]
    low = min(int(count), len(odds) - 1)
    below, above = (log(factorial(c) * sums[c] / sum(odds) ** c) for c in (low, low + 1))
    return below + (count - low) * (above - below)


class Stratum:
    """Chance and the partition, for the hyperedges of size 2, of 3, of 4, or of any larger size."""

    def __init__(self, edges, every_edge, homes):
        totals, own = degrees_in(every_edge), degrees_in(edges)
        peers = alike(totals, sum(w for _, w in every_edge))
        usual = own.total() / totals.total()
        due = {
            v: totals[v] * (sum(own[u] for u in us) + usual) / (sum(totals[u] for u in us) + 1)
            for v, us in peers.items()
        }
        self.shares = {v: due[v] / sum(due.values()) for v in due}
        degrees = {v: share * own.total() for v, share in self.shares.items()}
        self.odds, self.homes = self.fitted(degrees, peers, edges), homes

    @staticmethod
    def fitted(degrees, peers, edges):
        sizes, w = {e: sum(m.values()) for e, (m, _) in enumerate(edges)}, [w for _, w in edges]
        degree = {v: sum(degrees[u] for u in us) / len(us) for v, us in peers.items()}
        y = size = {
            e: sum(w[f] * sizes[f] for f in fs) / sum(w[f] for f in fs)
            for e, fs in alike(sizes, len(degrees)).items()
        }
        x = {v: k / sum(degrees.values()) for v, k in degree.items()}
        for _ in range(50):
            before = x
            x = {v: degree[v] / sum(w[e] * y[e] / (1 + x[v] * y[e]) for e in y) for v in x}
            if all(abs(x[v] / before[v] - 1) < 1e-3 for v in x):
                break
            y = {e: size[e] / sum(x[v] / (1 + x[v] * y[e]) for v in x) for e in y}
        return {v: x[v] * degrees[v] / degree[v] for v in x}

    def share(self, home):
        return sum(self.shares[v] for v in home)

    def counts(self, members):
        return [sum(amount for v, amount in members.items() if v in home) for home in self.homes]

    def by_model(self, members, t):
        """The chance of the members' communities, in one order."""
        return sum(
            self.share(home)
            * prod(
                (t * self.share(other) + (1 - t) * (other is home)) ** count
                for other, count in zip(self.homes, self.counts(members), strict=True)
            )
            for home in self.homes
        )

    def by_chance(self, members):
        """The same, when members are drawn by their odds until none repeats."""
        total = -log_distinct(list(self.odds.values()), sum(members.values()))
        for home, count in zip(self.homes, self.counts(members), strict=True):
            odds = [self.odds[v] for v in home]
            total += count * log(sum(odds) / sum(self.odds.values())) + log_distinct(odds, count)
        return total

    def by_keeping(self, band):
        rows = [[self.by_model(members, t) for t in [*NOISE, 1]] for members, _ in band]
        weights, mixture = [w for _, w in band], [1 / 7] * 7
        for _ in range(50):
            mixed = [dot(row, mixture) for row in rows]
            posteriors = [w / x / sum(weights) for w, x in zip(weights, mixed, strict=True)]
            mixture = [x * dot(posteriors, [row[i] for row in rows]) for i, x in enumerate(mixture)]
        total = 0
        for (members, weight), row in zip(band, rows, strict=True):
            total += weight * (log(dot(row, mixture)) - self.by_chance(members))
            if len(members) == 2:
                rate = 2 * sum(weights) * prod(self.shares[v] for v in members)
                total += weight * (min(rate * dot(row, mixture) / row[-1], 1) - min(rate, 1)) / 2
        return total

    def by_avoiding(self, band):
        size, total = len(band[0][0]), sum(w for _, w in band)
        are_whole = [any(set(members) <= home for home in self.homes) for members, _ in band]
        seen = dot(are_whole, [w for _, w in band]) / total
        due = sum(self.share(home) ** size for home in self.homes)
        if size > 4 or seen >= due:
            return 0
        return sum(
            w * log(seen / due if is_whole else (1 - seen) / (1 - due))
            for (_, w), is_whole in zip(band, are_whole, strict=True)
        )


def label_odds(sizes):
    """One over the chance that the code gives a partition with communities of these sizes."""
    n, k = sum(sizes), len(sizes)
    orders = factorial(sum(size > 1 for size in sizes))
    return k * (k - 1) * comb(n - 1, k - 1) * factorial(n) / prod(map(factorial, sizes)) / orders


def evidence(edges, communities, weights=None):
    damped, plain = (observations(edges, weights or [1] * len(edges), x) for x in (True, False))
    if len(homes_in(damped, communities)) < 2:
        return 0
    if len({x for members, w in plain for x in (round(w, 9), *members.values())}) == 1:
        return bits_saved(damped, communities)
    return max(bits_saved(damped, communities), bits_saved(plain, communities)) - 1


def homes_in(seen, communities):
    return [home for c in communities if (home := set(c) & set(degrees_in(seen)))]


def bits_saved(seen, communities):
    homes, keeping, avoiding = homes_in(seen, communities), 0, 0
    for size in {band_of(members) for members, _ in seen}:
        band = [edge for edge in seen if band_of(edge[0]) == size]
        stratum = Stratum(band if size <= 4 else [e for e in seen if len(e[0]) > 4], seen, homes)
        price = log(1 + sum(w for _, w in band)) / 2
        if (saved := stratum.by_keeping(band) - price) > 0:
            keeping += saved
        else:
            avoiding += max(stratum.by_avoiding(band) - price, 0)
    saved = keeping + min(avoiding, keeping)
    return (saved - log(label_odds([len(home) for home in homes]))) / log(2)
