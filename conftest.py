"""Set-up shared by the tests and the doctests."""

import gc
import os
import shutil
import sys
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parent

collect_ignore = ["docs/conf.py"]

os.environ["MPLBACKEND"] = "Agg"


def pytest_collection_finish():
    gc.freeze()  # or every full collection would walk all the libraries that the tests import


@pytest.fixture(autouse=True)
def _doctest_setting(request, doctest_namespace):
    import nx_hypermod as hm

    if isinstance(request.node, pytest.DoctestItem):  # examples read and write files
        folder = request.getfixturevalue("tmp_path")
        shutil.copytree(ROOT / "examples", folder / "examples")
        request.getfixturevalue("monkeypatch").chdir(folder)
    doctest_namespace.update(hm=hm, nx=nx)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")
