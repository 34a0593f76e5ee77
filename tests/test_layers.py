"""Which part of the package may import which. Imports in functions, or for types alone, count."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import networkx as nx
import pytest

import nx_hypermod as hm

PACKAGE = Path(hm.__file__).parent
# A layer imports only itself and those on earlier lines.
LAYERS = [
    {"engine", "wording"},
    {"core", "parallel"},
    {"parsing", "models"},
    {"search"},
    {"hypergraph", "blockmodel"},
    {"convert"},
    {"algorithms"},
    {"titles"},
    {"backend", "generators", "drawing"},
    {"report"},
    {"communities", "timeline"},
    {"find", "temporal"},
    {"cli"},
    {"__main__"},
]


def name_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)


@pytest.fixture(scope="module")
def imports():
    """A graph from each of our modules to the modules, ours or not, that it imports."""
    paths = {name_of(path).removesuffix(".__init__"): path for path in PACKAGE.rglob("*.py")}
    G = nx.DiGraph()
    for module, path in paths.items():
        G.add_node(module)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                G.add_edges_from((module, name.name) for name in node.names)
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), name_of(path.parent))
                members = (f"{source}.{name.name}" for name in node.names)
                G.add_edges_from((module, m if m in paths else source) for m in members)
    return G


def layer_of(module):
    return module.split(".")[1] if module.startswith("nx_hypermod.") else None


def test_no_import_goes_in_a_circle(imports):
    assert next(nx.simple_cycles(imports), None) is None


def test_imports_go_down_the_layers(imports):
    height = {layer: i for i, line in enumerate(LAYERS) for layer in line}
    assert set(map(layer_of, imports)) == {None, *height}
    crossings = [(a, b) for a, b in imports.edges if layer_of(b) not in (None, layer_of(a))]
    assert [(a, b) for a, b in crossings if height[layer_of(a)] <= height[layer_of(b)]] == []


def test_the_engine_does_not_reach_the_rest_by_the_public_names(imports):
    assert {layer_of(module) for module in imports.predecessors("nx_hypermod")} == {"cli"}


def test_only_parallel_knows_joblib_and_dask(imports):
    libraries = {"joblib", "dask", "distributed", "cloudpickle"}
    users = {layer_of(a) for a, b in imports.edges if b.partition(".")[0] in libraries}
    assert users == {"parallel"}
