"""NetworkX's own tests, run against the backend."""

import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

MODULES = [
    *(
        f"networkx.algorithms.community.tests.test_{name}"
        for name in ("louvain", "leiden", "modularity_max", "quality", "utils")
    ),
    "networkx.algorithms.bipartite.tests.test_project",
]

# These fail, as they hang on NetworkX's own random stream or list order.
FAILING = {
    "louvain test_karate_club_partition": "expects its own list order and local optimum",
    "louvain test_undirected_selfloops": "expects its own list order and local optimum",
    "louvain test_none_weight_param": "expects its own list order and local optimum",
    "louvain test_multigraph": "expects one result for two graphs whose exact optima differ",
    "louvain test_threshold": "expects the higher threshold to take a prefix of the same moves",
    "louvain test_petersen": "expects one of several equal optima",
    "leiden test_weights_matter[modularity]": "expects its own number of levels",
}

# These make some calls that we decline, and that NetworkX serves instead.
DECLINING = {
    "no directed modularity": {
        "leiden": """comms_change_after_aggregation directed_graphs_modularity directed_selfloops
            directed_weights_matter edge_wts""",
        "louvain": "directed_partition directed_selfloops quality valid_partition",
        "modularity_max": """greed_modularity_communities_multidigraph
            greed_modularity_communities_multidigraph_weighted
            greedy_modularity_communities_directed modularity_communities_directed_weighted""",
        "quality": "modularity",
    },
    "no metric": {
        "leiden": """LFR_communities_across_algos barbell_communities_across_algos
            bipartite_graphs_modularity bipartite_graphs_modularity_directed
            comms_change_after_aggregation communities_connected connected_communities
            connected_communities_no_weights coverage_up_with_leiden_metrics cpm_node_weights_on_G
            directed_graphs_modularity directed_weights_matter empty_graph
            expected_stable_across_code_changes_cpm max_level_kwarg mispelled_metric
            overall_increase partitions_yields_copy resolution_kwarg_cpm undirected_selfloops
            valid_partition weight_kwarg weights_matter""",
    },
}

# Tests that pass with at least one call to the backend, and none declined.
FULLY_SERVED = {"3.6": 51, "3.7": 58}
VERSION = ".".join(nx.__version__.split(".")[:2])

pytestmark = pytest.mark.skipif(
    VERSION not in FULLY_SERVED, reason=f"the tests of NetworkX {VERSION} have not been sorted"
)


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    folder = tmp_path_factory.mktemp("networkx")
    environment = os.environ | {
        "NETWORKX_TEST_BACKEND": "hypermod",
        # Without it, a test stops as an expected failure at the first function that we lack.
        "NETWORKX_FALLBACK_TO_NX": "1",
        "PYTHONPATH": str(Path(__file__).parents[2]),
        "RECORDS_FILE": str(folder / "records.json"),
    }
    plugins = ["-p", "tests.backend.recorder", "-p", "no:cacheprovider"]
    command = [sys.executable, "-m", "pytest", *plugins, "--pyargs", *MODULES]
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode in (0, 1), run.stdout + run.stderr
    return json.loads((folder / "records.json").read_text())


def test_all_but_the_listed_tests_pass(records):
    unpassed = {name for name, record in records.items() if record["outcome"] != "passed"}
    assert unpassed <= FAILING.keys()


def test_calls_are_declined_only_where_listed(records):
    declined = {
        (next((reason for reason in DECLINING if reason in message), message), name.split("[")[0])
        for name, record in records.items()
        for message in record["declined"]
    }
    listed = {
        (reason, f"{module} test_{name}")
        for reason, modules in DECLINING.items()
        for module, names in modules.items()
        for name in names.split()
    }
    assert declined <= listed


def test_the_tests_really_reach_the_backend(records):
    served = [
        name
        for name, record in records.items()
        if record["outcome"] == "passed" and record["served"] and not record["declined"]
    ]
    assert len(served) >= FULLY_SERVED[VERSION]
