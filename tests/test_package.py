"""Promises about whole processes."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from numba.core.dispatcher import Dispatcher

import nx_hypermod as hm
from nx_hypermod.engine.cache import IS_KNOWN_NUMBA
from tests.samples import merging_and_splitting, nested_edges, random_edges, timed_edges


def output_of(script, **environment):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, env=os.environ | environment, text=True, timeout=300)


SEEDED_RUNS = """
import random, networkx as nx, hypernetx, xgi, nx_hypermod as hm
rng = random.Random(0)
edges = [{f"v{rng.randrange(300)}" for _ in range(3)} for _ in range(400)]
nested = [{frozenset([v, "x"]) if v < "v2" else (v, 1) for v in edge} for edge in edges]
G = hm.to_networkx(edges)
side = set().union(*edges)
padded = nx.union(G, nx.empty_graph(range(-2000, 0)))
start = {frozenset(v for v in side if v[-1] == digit) for digit in "0123456789"}
for form, options in [
    (edges, {}), (set(map(frozenset, edges)), {}), (G, {"nodes": side}),
    (xgi.Hypergraph(edges), {}), (xgi.Hypergraph(edges).dual(), {}),
    (xgi.SimplicialComplex(edges), {}), (hypernetx.Hypergraph(dict(enumerate(edges))), {}),
    (padded.subgraph(set(G)), {}), (hm.Hypergraph(edges, nodes=side), {"initial": start}),
]:
    print([sorted(c) for c in hm.hyper_louvain(form, seed=0, **options)])
found, model = hm.blockmodel_communities(edges, affinity=frozenset, seed=0, return_model=True)
print([sorted(c) for c in found], dict(hm.blockmodel_hypergraph(model, found, seed=0)[0].edges))
tuples = {tuple(map(str, row)) for row in hm.planted_kpartite([30, 30], 90, seed=0)[0]}
print([list(map(sorted, partition)) for partition in hm.kpartite_communities(tuples, seed=0)])
print(list(hm.to_labels(nested, hm.hyper_louvain(nested, seed=0)).values()))
"""


def test_results_do_not_depend_on_the_hash_seed():
    first, second = (output_of(SEEDED_RUNS, PYTHONHASHSEED=seed) for seed in "12")
    assert len(first.splitlines()) == 12
    assert first == second


def test_optional_libraries_are_not_imported():
    script = "import sys, nx_hypermod as hm; hm.hyper_louvain([[1, 2, 3]]); "
    script += "from nx_hypermod import *; print(*sys.modules)"
    assert not {"igraph", "xgi", "hypernetx", "pandas", "matplotlib", "dask", "polars"} & set(
        output_of(script).split()
    )


LONG_RUN = """
import nx_hypermod as hm
H = hm.planted_hypergraph(20_000, seed=0)[0]
try:
    hm.hyper_louvain(H, effort=100_000, progress=True)
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_ends_a_run():
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + LONG_RUN
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as process:
        try:
            next(line for line in process.stderr if " 2/" in line)  # two passes are done
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=120)[0] == "interrupted\n"
        finally:
            process.kill()


IN_A_CALLBACK = """
import signal
from numba.core.codegen import JITCodeLibrary

signal.signal(signal.SIGINT, signal.default_int_handler)
hook = JITCodeLibrary._object_getbuffer_hook.__func__
JITCodeLibrary._object_getbuffer_hook = classmethod(
    lambda cls, module: signal.raise_signal(signal.SIGINT) or hook(cls, module)
)
import nx_hypermod as hm
try:
    hm.description_length([(1, 2)], [[{1}], [{2}]])
except KeyboardInterrupt:
    print("interrupted", signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""


def test_ctrl_c_inside_a_callback_of_llvm_is_not_lost():
    assert output_of(IN_A_CALLBACK).split() == ["interrupted", "True"]


def use_every_search():
    for edges in (random_edges(0)[0], [[1, 2]], [[1, 1]], [range(200)]):
        found = hm.hyper_louvain(edges, resolution=2, threshold=0, max_level=1, effort=2, rule=1)
        hm.hyper_modularity(edges, found, degree_independent=True)
        hm.hyper_louvain(edges, initial=found)
        hm.hyper_louvain(edges, n_communities=1, effort=3)
        hm.blockmodel_communities(edges, max_size=1, fixed={1: 0})
        hm.clique_louvain(edges, weighting="binary")
        hm.hyper_greedy(edges, resolution=2, max_steps=1, best_n=1, stochastic=True)
        hm.hyper_greedy(edges)
        hm.significance(edges, samples=2)
        hm.local_community(edges, edges[0][:2], size=9)
        hm.shuffled_hypergraph(edges)
        hm.bipartite_louvain(edges, effort=2, max_level=1)
        hm.blockmodel_communities(hm.from_incidence(hm.to_incidence(edges) * 9), effort=2)
        hm.kpartite_communities(hm.to_networkx(edges), degree_corrected=True)
        hm.blockmodel_communities(edges, initial=found, prior=True)
        for affinity in ("auto", "clique", "pairwise" if len(edges[0]) < 9 else "majority"):
            model = hm.blockmodel_communities(edges, affinity=affinity, return_model=True)[1]
            hm.blockmodel_communities(edges, model=model)
        hm.kpartite_communities([(e, v, v % 2) for e, edge in enumerate(edges) for v in edge])
        for kind in ("h", "c", "n", "mc"):
            hm.flow_community([*edges, [1, 2], [-1]], 1, kind=kind, minimal=True)
    assert len(hm.find_communities(nested_edges(n=80, widths=(10, 40), each=40), seed=0).levels) > 1
    tags = {v: [v // 10, -(v // 40) - 1, v + 100, v + 101] for v in range(80)}
    assert hm.find_communities(nested_edges(n=80, widths=(10, 40), each=40), attributes=tags).levels
    for coupling in (None, 0, 0.5):
        assert hm.temporal_communities(
            *timed_edges(merging_and_splitting()), coupling=coupling
        ).times


@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")
def test_each_kernel_is_compiled_for_one_signature():
    use_every_search()
    kernels = {
        f"{name}.{attribute}": len(value.signatures)
        for name, module in list(sys.modules.items())
        if name.startswith("nx_hypermod.engine")
        for attribute, value in vars(module).items()
        if isinstance(value, Dispatcher) and value.targetoptions.get("nogil")
    }
    assert max(kernels.values()) == 1, kernels


@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")
def test_a_later_process_runs_every_search_without_the_compiler():
    use_every_search()
    script = f"import sys, {__name__} as this; this.use_every_search(); print(*sys.modules)"
    loaded = output_of(script, PYTHONPATH=str(Path(__file__).parents[1])).split()
    assert ("numba.np.linalg" not in loaded) == IS_KNOWN_NUMBA


def test_a_script_loads_only_what_it_uses():
    assert "numba" not in output_of("import sys, nx_hypermod; print(*sys.modules)").split()


def test_a_first_use_may_come_from_several_threads():
    script = """
from concurrent.futures import ThreadPoolExecutor
import nx_hypermod as hm
search = lambda seed: hm.hyper_louvain([[1, 2, 3], [4, 5]], seed=seed, effort=2, n_jobs=2)
print(*map(len, ThreadPoolExecutor(4).map(search, range(4))))
"""
    assert output_of(script) == "2 2 2 2\n"


def test_every_public_name_is_what_it_says():
    assert [getattr(hm, name).__name__ for name in hm.__all__] == hm.__all__
    assert set(hm.__all__) <= set(dir(hm))
    with pytest.raises(AttributeError, match="hyper_leiden"):
        hm.hyper_leiden  # noqa: B018


def test_every_public_name_is_documented():
    assert [name for name in hm.__all__ if "Examples" not in getattr(hm, name).__doc__] == []
