"""Slow, literal definitions. They share no code with the package."""

from collections import Counter
from itertools import combinations, product
from math import comb, factorial, log2, prod

import networkx as nx


def credit(rule, d, c):
    if c <= d / 2:
        return 0
    if callable(rule):
        return rule(d, c)
    if isinstance(rule, str):
        return {"strict": int(c == d), "majority": 1, "linear": c / d}[rule]
    return (c / d) ** rule


def counted(edges, weights=None):
    """(members, weight) of each hyperedge that counts."""
    pairs = zip(edges, weights or [1] * len(edges), strict=True)
    return [(list(edge), w) for edge, w in pairs if len(edge) > 1 and w > 0]


def expected_credit(rule, d, p):
    return sum(credit(rule, d, c) * comb(d, c) * p**c * (1 - p) ** (d - c) for c in range(d + 1))


def community_worth(pairs, community, rule, resolution):
    """One community's term of the modularity."""
    inside = [(len(edge), sum(v in community for v in edge), w) for edge, w in pairs]
    p = sum(c * w for _, c, w in inside) / sum(d * w for d, _, w in inside)
    earned = sum(w * credit(rule, d, c) for d, c, w in inside)
    tax = sum(w * expected_credit(rule, d, p) for d, _, w in inside)
    return (earned - resolution * tax) / sum(w for _, w in pairs)


def modularity(edges, communities, weights=None, rule="strict", resolution=1):
    pairs = counted(edges, weights)
    return sum(community_worth(pairs, c, rule, resolution) for c in communities) if pairs else 0


def degree_independent_modularity(edges, communities, weights=None, rule="strict", resolution=1):
    pairs, total = counted(edges, weights), 0
    for d in {len(edge) for edge, _ in pairs}:
        own_edges, own_weights = zip(*[(e, w) for e, w in pairs if len(e) == d], strict=True)
        q = modularity(own_edges, communities, own_weights, rule, resolution)
        total += q * sum(own_weights) / sum(w for _, w in pairs)
    return total


def best_modularity(edges, weights=None, rule="strict", resolution=1):
    """The optimum over all partitions, by recursion on the community of the first node."""
    pairs = counted(edges, weights)
    nodes = list({v for edge, _ in pairs for v in edge})
    subsets = range(1 << len(nodes))
    members = ({v for i, v in enumerate(nodes) if subset >> i & 1} for subset in subsets)
    worth = [community_worth(pairs, community, rule, resolution) for community in members]
    best = [0.0] * len(subsets)
    for subset in subsets[1:]:
        first, part, options = subset & -subset, subset, []
        while part:
            if part & first:
                options.append(worth[part] + best[subset ^ part])
            part = (part - 1) & subset
        best[subset] = max(options)
    return best[-1]


def best_strict_modularity(edges):
    """The optimum over the components of every subset of the edges (Theorem 3.3)."""
    nodes = {v for edge in edges for v in edge}
    partitions = {frozenset(frozenset([v]) for v in nodes)}
    for edge in map(set, edges):
        for partition in list(partitions):
            touched = {part for part in partition if part & edge}
            partitions.add(partition - touched | {frozenset().union(*touched)})
    return max(modularity(edges, partition) for partition in partitions)


def projection(edges, weights=None, pair_weight=lambda d: 1 / (d - 1)):
    """The clique projection. A repeated member gives a self-loop."""
    G = nx.Graph()
    G.add_nodes_from(v for edge in edges for v in edge)
    for edge, w in counted(edges, weights):
        for u, v in combinations(edge, 2):
            before = G.get_edge_data(u, v, {"weight": 0})["weight"]
            G.add_edge(u, v, weight=before + w * pair_weight(len(edge)))
    return G


def multisets(H):
    """The hyperedges of a Hypergraph, with the order of members forgotten."""
    return {edge_id: Counter(members) for edge_id, members in H.edges.items()}


def adjusted_rand(first, second):
    """The adjusted Rand index of two partitions, over the nodes of the first."""
    own, other = (
        p if isinstance(p, dict) else {v: i for i, group in enumerate(p) for v in group}
        for p in (first, second)
    )
    both, left, right = (
        sum(comb(n, 2) for n in Counter(map(key, own)).values())
        for key in (lambda v: (own[v], other[v]), own.get, other.get)
    )
    by_chance = left * right / comb(len(own), 2)
    return (both - by_chance) / ((left + right) / 2 - by_chance)


def description_length(tuples, partitions):
    """In bits, over every block, with exact binomials."""
    distinct = set(map(tuple, tuples))
    bits = sum(sum(map(len, partition)) * log2(len(partition)) for partition in partitions)
    for block in product(*partitions):
        filled = sum(all(map(set.__contains__, block, row)) for row in distinct)
        bits += log2(len(distinct) + 1) + log2(comb(prod(map(len, block)), filled))
    return bits


def partitions(nodes):
    """Every partition of a list."""
    if not nodes:
        yield []
        return
    for rest in partitions(nodes[1:]):
        yield [{nodes[0]}, *rest]
        for i in range(len(rest)):
            yield [*rest[:i], rest[i] | {nodes[0]}, *rest[i + 1 :]]


def barber(G, communities, resolution=1):
    """Of a marked bipartite graph, summed over every pair of a node and a hyperedge."""
    a = Counter()
    for u, v, weight in G.edges(data="weight", default=1):
        a[frozenset((u, v))] += weight
    m, degree = a.total(), dict(G.degree(weight="weight"))
    return sum(
        a[frozenset((u, v))] / m - resolution * degree[u] * degree[v] / m**2
        for community in communities
        for u, v in product(community, repeat=2)
        if (G.nodes[u]["bipartite"], G.nodes[v]["bipartite"]) == (0, 1)
    )


def weighted_projection(rows, weights, nodes, weighting="degree"):
    """Of hyperedges that are {member: weight}."""
    G = nx.empty_graph(nodes)
    for row, w in zip(rows, weights, strict=True):
        pairs = {(u, v): row[u] * row[v] for u, v in combinations(row, 2)}
        for (u, v), link in pairs.items():
            total = sum(pairs.values())
            scale = {"degree": sum(row.values()) / 2 / total, "count": 1, "pairs": 1 / total}
            if w > 0:
                before = G.get_edge_data(u, v, {"weight": 0})["weight"]
                G.add_edge(u, v, weight=before + w * link * scale[weighting])
    return G


def corrected_length(tuples, partitions):
    tuples = set(tuples)
    m, bits = len(tuples), 0
    labels = [{v: i for i, group in enumerate(p) for v in group} for p in partitions]
    blocks = Counter(tuple(own[v] for own, v in zip(labels, row, strict=True)) for row in tuples)
    for t, own in enumerate(labels):
        bits += len(own) * log2(len(partitions[t])) + log2(comb(len(own) + m - 1, m))
        bits += sum(log2(factorial(e)) for e in Counter(own[row[t]] for row in tuples).values())
        bits -= sum(log2(factorial(k)) for k in Counter(row[t] for row in tuples).values())
    every, filled = prod(map(len, partitions)), len(blocks)
    bits += log2(min(every, m) * comb(every, filled) * comb(m - 1, filled - 1))
    return bits - sum(log2(factorial(count)) for count in blocks.values())
