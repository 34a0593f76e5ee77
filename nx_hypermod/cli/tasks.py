"""What the command can do. Each task returns rows to write, and lines to say."""

import math
import statistics
import time
import warnings
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..algorithms.absorb import absorb_singletons
from ..algorithms.bipartite import bipartite_louvain, bipartite_modularity
from ..algorithms.blockmodel.communities import blockmodel_communities
from ..algorithms.chance.evidence import community_evidence
from ..algorithms.chance.shuffling import significance
from ..algorithms.cliques import clique_louvain
from ..algorithms.comparison import compare_communities
from ..algorithms.consensus import consensus_communities
from ..algorithms.greedy import hyper_greedy
from ..algorithms.kpartite import kpartite_partitions
from ..algorithms.kumar import kumar_communities
from ..algorithms.louvain.communities import hyper_louvain
from ..algorithms.modularity import hyper_modularity
from ..communities import Communities
from ..convert.communities import community_positions
from ..convert.constraints import CONSTRAINTS
from ..convert.names import node_names
from ..convert.provenance import provenance_of
from ..convert.sides import placed
from ..core.arguments import whole_number
from ..core.warnings import NoStructureWarning, StrictRuleWarning, warn_of_misreading
from ..find import find_communities
from ..hypergraph import Hypergraph
from ..models.kpartite import length_of
from ..parallel.progress import progress_bar
from ..titles.partition import Namer
from ..wording import counted, nouns_of
from .around import around
from .attributes import attributed_hypergraph, attributes_in_words
from .columns import node_columns
from .inputs import tuples_of
from .levels import chosen_level, level_columns, levels_in_words
from .names import name_column, naming_of, with_edge_names, with_names
from .options import given
from .partitions import partition_in
from .result import Result
from .summary import Partition, described, measures, titles_in_words, unweighted, what_was_read
from .times import through_time, timed_hypergraph

# Each method, and those of the options for running it that it takes.
_RUNNING = "seed", "progress", "n_jobs"
_METHODS: dict[str, tuple[Callable[..., Any], tuple[str, ...]]] = {
    "blockmodel": (find_communities, _RUNNING),
    "louvain": (hyper_louvain, _RUNNING),
    "greedy": (hyper_greedy, ("seed",)),
    "clique": (clique_louvain, _RUNNING),
    "kumar": (kumar_communities, ("seed", "progress")),
    "bipartite": (bipartite_louvain, _RUNNING),
}
_COMPARED: list[tuple[str, dict[str, Any]]] = [
    ("blockmodel", {}),
    ("louvain", {"rule": "strict"}),
    ("louvain", {"rule": "linear"}),
    ("greedy", {}),
    ("clique", {}),
    ("kumar", {}),
]


def run_task(options: Namespace, progress: bool) -> Result:
    """Read the input, and do what the options ask."""
    if options.task == "kpartite":
        return _cluster_columns(options, progress)
    tasks: dict[str, Callable[[Hypergraph, Namespace, bool], Result]] = {
        "score": _score,
        "around": around,
        "compare": _compare,
        "significance": _significance,
    }
    if options.task == "time":
        whole, axis = timed_hypergraph(options)
        tasks["time"] = partial(through_time, axis)
    else:
        whole, options.attributes = attributed_hypergraph(options)
    whole, options.names = with_names(whole, options)
    whole, options.edge_names = with_edge_names(whole, options)
    names = node_names(whole._incidence, options.names) if options.names else None
    merged = Hypergraph._from_incidence(whole._incidence.with_repeats("merge"))
    task = tasks.get(options.task, _find)
    result = task(merged if options.merge_repeats else whole, options, progress)
    if names is not None and "node" in result.columns:
        by_node = dict(zip(whole, map(str, names), strict=True))
        result.columns["name"] = name_column(by_node, result.columns)
    result.nouns = nouns_of(*whole._incidence.headings)
    if options.titles:
        result.columns["title"] = [result.titles[own] for own in result.columns["community"]]
    result.summary[:0] = what_was_read(options.file, whole, merged, options.merge_repeats)
    return result


def _known(H: Hypergraph, options: Namespace) -> dict[str, Any]:
    """The constraints, and any partition to start from."""
    files = given(options, "fixed", "initial").items()
    partitions = {
        name: partition_in(path, H, options.encoding, may_omit=True) for name, path in files
    }
    return given(options, *CONSTRAINTS) | partitions


def _truth(H: Hypergraph, options: Namespace) -> Partition | None:
    if options.truth is None:
        return None
    truth = partition_in(options.truth, H, options.encoding, may_omit=True)
    if (known := sum(map(len, truth))) < len(H):
        warn_of_misreading(
            f"{options.truth} gives no community to {len(H) - known:,} of the {len(H):,} nodes, so "
            "the comparison is over the others"
        )
    return truth


def _communities(
    method: str, options: Namespace, H: Hypergraph, **settings: Any
) -> tuple[Partition, dict[Any, float] | None]:
    """A partition, and for a consensus each node's confidence."""
    running = {
        "seed": options.seed,
        "n_jobs": options.jobs,
        "progress": settings.pop("progress", False),
    }
    function, taken = _METHODS[method]
    if "affinity" in settings:
        function = blockmodel_communities
    find, confidence = partial(function, weight="weight", **settings), None
    if options.consensus is not None:
        found, confidence = consensus_communities(H, find, runs=options.consensus, **running)
    else:
        found = find(H, **{name: running[name] for name in taken})
    if options.level is not None and isinstance(found, Communities):
        found = chosen_level(found, options.level)
    return absorb_singletons(H, found) if options.absorb_singletons else found, confidence


def _own_score(H: Hypergraph, communities: Partition, options: Namespace) -> dict[str, float]:
    """The modularity that the options define, where it is none of the usual ones."""
    settings = given(options, "rule", "resolution")
    if options.task in ("clique", "bipartite") or (
        options.resolution is None and options.rule != "majority"
    ):
        return {}
    return {"score": hyper_modularity(unweighted(H), communities, **settings)}


def _figures(
    H: Hypergraph, communities: Partition, truth: Partition | None, options: Namespace
) -> dict[str, Any]:
    """A new column goes last, so that scripts which count columns keep working."""
    agreement = None if truth is None else compare_communities(communities, truth)
    figures = measures(H, communities, agreement) | _own_score(H, communities, options)
    if isinstance(communities, Communities):  # then it may have attributes
        figures["evidence"] = communities.evidence
    else:
        figures["evidence"] = community_evidence(H, communities)
    return figures if agreement is None else figures | {"ami": agreement.ami}


def _titled(H: Hypergraph, communities: Partition, options: Namespace) -> tuple[list[str], str]:
    """The titles, and a line with those of the largest."""
    incidence, labels, homes = placed(H, communities, None, "weight")
    namer = Namer(incidence, naming_of(options), provenance_of(communities))
    titles = namer.titles(labels, homes=homes)
    sizes = np.bincount(labels).tolist()
    return titles, titles_in_words(titles, sizes, namer.nouns.node)


def _who_found(options: Namespace) -> str:
    is_default = options.task == "blockmodel" and options.affinity in (None, "auto")
    method = "find_communities" if is_default else f"the {options.task} method"
    if options.consensus is not None:
        method = f"the consensus of {counted(options.consensus, 'run')} of {method}"
    level = "" if options.level is None else f" at level {options.level},"
    return f"With seed {options.seed},{level} {method} found"


def _find(H: Hypergraph, options: Namespace, progress: bool) -> Result:
    truth, settings = _truth(H, options), given(options, "affinity", "rule", "resolution", "effort")
    settings |= given(options, "attributes", "attribute_kinds")
    found, confidence = _communities(
        options.task, options, H, progress=progress, **settings, **_known(H, options)
    )
    of_nodes, is_two_sided = found, options.task == "bipartite"
    if is_two_sided:
        of_nodes = [own for own in ({v for v in c if v in H} for c in found) if own]
    figures = _figures(H, of_nodes, truth, options)
    if is_two_sided:
        figures["bipartite"] = bipartite_modularity(H, found, **given(options, "resolution"))
    titles, line = _titled(H, found, options)
    summary = described(_who_found(options), figures, line)
    if options.attributes is not None and isinstance(found, Communities):
        summary += attributes_in_words(found)
    columns = node_columns(H, found, confidence, options)
    if options.levels and isinstance(found, Communities):
        columns |= level_columns(found, columns["node"])
        summary += levels_in_words(found, truth)
    return Result(columns, summary, (H, found), titles=titles)


def _score(H: Hypergraph, options: Namespace, progress: bool) -> Result:
    scored = partition_in(options.score, H, options.encoding)
    figures = _figures(H, scored, _truth(H, options), options)
    columns = {name: [value] for name, value in figures.items()}
    summary = described(f"{options.score} has", figures, _titled(H, scored, options)[1])
    return Result(columns, summary, (H, scored))


def _compare(H: Hypergraph, options: Namespace, progress: bool) -> Result:
    truth, rows = _truth(H, options), []
    bar = progress_bar(progress, "Comparing", "method", len(_COMPARED))
    with bar as advance, warnings.catch_warnings():
        for kind in (NoStructureWarning, StrictRuleWarning):  # the table shows both
            warnings.simplefilter("ignore", kind)
        for method, settings in _COMPARED:
            run = partial(_communities, method, options, **settings)
            run(H=Hypergraph([[0, 1, 2], [0, 1], [2, 3], [3, 4]]))  # so that compiling is not timed
            start = time.perf_counter()
            found = run(H=H)[0]
            seconds = round(time.perf_counter() - start, 3)
            name = " ".join([method, *settings.values()])
            agreement = None if truth is None else compare_communities(found, truth)
            rows.append({"method": name, **measures(H, found, agreement), "seconds": seconds})
            rows[-1]["evidence"] = community_evidence(H, found)
            advance()
    return Result({name: [row[name] for row in rows] for name in rows[0]}, [])


def _significance(H: Hypergraph, options: Namespace, progress: bool) -> Result:
    settings = {"seed": options.seed, "progress": progress, "n_jobs": options.jobs}
    samples = whole_number("--significance", options.significance, least=2)
    test = significance(H, samples=samples, **settings)
    mean = statistics.fmean(test.null_scores)
    line = (
        f"On the clique projection, the data reaches a modularity of {test.score:z.4f}, and "
        f"{counted(len(test.null_scores), 'shuffle')} of it reach {mean:z.4f} on average. That "
        f"gives z = {test.z:z.1f} and p = {test.p_value:.3g}, where a small p means real structure."
    )
    z = test.z if math.isfinite(test.z) else None  # JSON has no infinity
    row = {"score": test.score, "shuffled": mean, "z": z, "p_value": test.p_value}
    return Result({name: [value] for name, value in row.items()}, [line])


def _cluster_columns(options: Namespace, progress: bool) -> Result:
    data, names, row_count = tuples_of(options)
    data = data.corrected(bool(options.degree_corrected))
    partitions = kpartite_partitions(data, options.seed, progress)
    relation, total = data.relation, int(data.relation.total)
    summary = [
        f"{options.file} has {counted(row_count, 'row')}."
        + f" The search ignores {counted(row_count - total, 'repeat')} among them."
        * (row_count > total)
    ]
    columns: dict[str, list[Any]] = {"type": [], "node": [], "community": []}
    labels = []
    for name, own, partition in zip(names, data.types, partitions, strict=True):
        labels.append(community_positions(own, partition).astype(np.uint32))
        columns["type"] += [name] * len(own.nodes)
        columns["node"] += own.nodes
        columns["community"] += labels[-1].tolist()
        found = counted(len(partition), "community")
        summary.append(f"The column {name} has {counted(len(own.nodes), 'node')} in {found}.")
    bits, one_block = (length_of(relation, x) / math.log(2) for x in (labels, relation.one_block()))
    summary.append(
        f"The description length of the rows is {bits:,.1f} bits with these communities, and "
        f"{one_block:,.1f} with one community in each column. Shorter is better."
    )
    return Result(columns, summary)
