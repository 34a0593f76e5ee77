"""Which task the flags ask for, and which of them go together."""

import argparse
import sys
from typing import Any

from ..convert.constraints import CONSTRAINTS
from .flags import METHODS, UsageError, parser
from .values import column_of

_TASKS = ("score", "around", "kpartite", "compare", "significance", "time")

# The tasks and methods that each option has a meaning for.
_PARTITIONS = (*METHODS, "score")
_HYPERGRAPHS = (*_PARTITIONS, "around", "compare", "significance", "time")
_USED_BY = {
    "method": METHODS,
    "rule": ("louvain", "score"),
    "resolution": ("louvain", "greedy", "clique", "bipartite", "score"),
    "effort": ("blockmodel", "louvain", "clique", "bipartite", "time"),
    "jobs": ("blockmodel", "louvain", "clique", "bipartite", "compare", "significance", "time"),
    **dict.fromkeys(CONSTRAINTS, ("blockmodel", "louvain", "clique", "bipartite")),
    "initial": ("blockmodel", "louvain", "clique", "bipartite"),
    **dict.fromkeys(("affinity", "levels", "level", "attributes"), ("blockmodel",)),
    "absorb_singletons": (*set(METHODS) - {"bipartite"}, "compare"),
    "degree_corrected": ("kpartite",),
    "membership_weight": _HYPERGRAPHS,
    "truth": (*_PARTITIONS, "compare", "time"),
    "plot": (*_PARTITIONS, "around", "time"),
    **dict.fromkeys(("profile_plot", "matrix_plot"), _PARTITIONS),
    **dict.fromkeys(("report", "edge_names"), (*_PARTITIONS, "time")),
    "titles": (*METHODS, "time"),
    **dict.fromkeys(("consensus", "details"), METHODS),
    "overlap": tuple(set(METHODS) - {"bipartite"}),
    **dict.fromkeys(("kind", "sink", "minimal", "local", "size"), ("around",)),
    **dict.fromkeys(("format", "node", "edge", "weight", "no_weights"), _HYPERGRAPHS),
    **dict.fromkeys(("split", "members", "transpose", "merge_spellings"), _HYPERGRAPHS),
    **dict.fromkeys(("node_attrs", "edge_attrs"), _HYPERGRAPHS),
    "names": (*_PARTITIONS, "around", "time"),
}
_NEEDED_BY = {
    "attributes": ("attribute_kinds", "attribute_key"),
    "time": ("period", "coupling", "dayfirst", "events"),
}


def parsed_options(arguments: list[str] | None) -> argparse.Namespace:
    """The options, with ``task`` set to a method or to one of the other tasks."""
    options = parser().parse_args(arguments)
    options.arguments = sys.argv[1:] if arguments is None else arguments
    asked = (name for name in _TASKS if getattr(options, name) is not None)
    # The rule is Louvain's, so naming one is enough to ask for it.
    tuned = given(options, "rule", "resolution", "effort")
    tunes_louvain = not _needs_the_default(options) and tuned
    options.task = next(asked, options.method or ("louvain" if tunes_louvain else "blockmodel"))
    for name, tasks in _USED_BY.items():
        is_for_runs = name == "jobs" and options.consensus is not None
        if getattr(options, name) is not None and options.task not in tasks and not is_for_runs:
            task = f"--method {options.task}" if options.task in METHODS else f"--{options.task}"
            raise UsageError(f"--{name.replace('_', '-')} does not apply to {task}")
    for needed, names in _NEEDED_BY.items():
        if getattr(options, needed) is None and (own := given(options, *names)):
            raise UsageError(f"--{next(iter(own)).replace('_', '-')} needs --{needed}")
    options.local = options.local or options.size is not None  # only that method has a size
    if options.local and (flows := given(options, "kind", "sink", "minimal")):
        raise UsageError(f"--{next(iter(flows))} is for a flow community, not a local one")
    kept = [
        *(options.node_attrs or ()),
        *map(column_of, ",".join(options.attributes or ()).split(",")),
    ]
    if isinstance(column_of(options.names or ""), int) and int in map(type, kept):
        raise UsageError("give --names by its heading, where other columns are kept by number")
    if isinstance(column_of(options.edge_names or ""), int):
        raise UsageError("give --edge-names by its column's heading")
    if options.absorb_singletons and any(
        getattr(options, name) is not None for name in CONSTRAINTS
    ):
        raise UsageError("--absorb-singletons would undo the constraints; use --min-size 2 instead")
    return options


def _needs_the_default(options: argparse.Namespace) -> bool:
    """Levels and attributes belong to the default method's own result, which nothing may change."""
    asked = given(options, "levels", "level", "attributes")
    others = given(options, "rule", "resolution", "affinity", "consensus", "absorb_singletons")
    if asked and others:
        flag, other = (next(iter(names)).replace("_", "-") for names in (asked, others))
        raise UsageError(f"--{flag} is for the default method's own result; leave out --{other}")
    return bool(asked)


def given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Those of some options that were given."""
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}
