"""What NetworkX's docstrings say about the hypermod backend.

Every ``import networkx`` loads this, so it stands outside the package and imports nothing.
"""

_SIDES = (
    "On a Hypergraph, or on a bipartite graph whose `bipartite` attribute marks nodes 0 and\n"
    "hyperedges 1, this {}, over the nodes alone.\n"
    "Directed graphs must be bipartite."
)
_LOUVAIN = _SIDES.format("maximises hypergraph modularity") + (
    "\nThe search is that of `nx_hypermod.hyper_louvain`: its communities are connected, and\n"
    "largest first. Weights must not be negative."
)
_LEIDEN = _LOUVAIN + '\nWhere there is a `metric`, it must be "modularity"; `theta` is unused.'
_LEVELS = '\nWith `rule="auto"` it yields the `levels` of `find_communities`, finest first.'
_PROJECTION = "Gives NetworkX's own result, computed with sparse matrices. Takes a Hypergraph too."

_NODES = {"nodes : iterable, optional": "The side that holds the nodes, whatever the marks say."}
_RULE = {
    "rule : str, float or function, optional": (
        'The credit for a hyperedge: "strict" (the default), "majority", "linear", a power, '
        "or a function of (size, members inside)."
    )
}
_RULE_OR_AUTO = {
    "rule : str, float or function, optional": (
        '"auto" runs the search of `nx_hypermod.find_communities`, which suits most data best. '
        'Otherwise it is the credit for a hyperedge: "strict", "majority", "linear", a power, or '
        "a function of (size, members inside). The default is "
        '`nx.config.backends.hypermod.rule`, which starts as "strict".'
    )
}
_CONSTRAINTS = {
    "n_communities : int, optional": "Return exactly this many communities.",
    "min_size, max_size : int, optional": "The fewest and the most nodes in a community.",
    "fixed : dict, optional": "Nodes with one label stay together, and those with others apart.",
}
_STRICT_RULE = {"rule : str, optional": 'Only "strict".'}

_FUNCTIONS = {
    "louvain_communities": (_LOUVAIN, _NODES | _RULE_OR_AUTO | _CONSTRAINTS),
    "louvain_partitions": (_LOUVAIN + _LEVELS, _NODES | _RULE_OR_AUTO),
    "leiden_communities": (_LEIDEN, _NODES | _RULE_OR_AUTO | _CONSTRAINTS),
    "leiden_partitions": (_LEIDEN + _LEVELS, _NODES | _RULE_OR_AUTO),
    "greedy_modularity_communities": (
        _SIDES.format("is `nx_hypermod.hyper_greedy`"),
        _NODES | _STRICT_RULE,
    ),
    "kernighan_lin_bisection": (
        _SIDES.format("cuts the least weight of hyperedges") + "\nAny `max_iter` above 0 is alike.",
        _NODES,
    ),
    "asyn_fluidc": (
        _SIDES.format("is `nx_hypermod.find_communities` with `n_communities=k`")
        + "\nIt need not be connected, and `max_iter` is unused.",
        _NODES,
    ),
    "modularity": (_SIDES.format("is hypergraph modularity"), _NODES | _RULE),
    "is_partition": (
        "On a bipartite graph or a Hypergraph, only the nodes must be covered.",
        _NODES,
    ),
    "bipartite_modularity": (
        "Takes a Hypergraph too, whose vertices are named as in `nx_hypermod.to_networkx`.\n"
        "Weights must not be negative.",
        {},
    ),
    "projected_graph": (_PROJECTION, {}),
    "weighted_projected_graph": (_PROJECTION, {}),
    "collaboration_weighted_projected_graph": (_PROJECTION, {}),
}


def get_info() -> dict[str, object]:
    """The ``networkx.backend_info`` entry point."""
    return {
        "backend_name": "hypermod",
        "project": "nx-hypermod",
        "package": "nx_hypermod",
        "short_summary": "Hypergraph community detection, and compiled Louvain.",
        "default_config": {"rule": "strict"},
        "functions": {
            name: {"additional_docs": notes, "additional_parameters": parameters}
            for name, (notes, parameters) in _FUNCTIONS.items()
        },
    }
