"""Running the command, in a folder with a small hypergraph and its partition."""

import csv
import io
import shlex
from pathlib import Path
from types import SimpleNamespace

import pytest

import nx_hypermod as hm
from nx_hypermod.cli.main import main

EDGES = [[1, 2, 3], [1, 2], [2, 3], [3, 4], [4, 5, 6], [5, 6, 6], [4, 5], [7]]
CSV = "node,community\n1,0\n2,0\n3,0\n4,1\n5,1\n6,1\n7,2\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    hm.write(EDGES, "h.txt")
    Path("halves.csv").write_text(CSV)

    def run_command(line):
        status, (out, err) = main(shlex.split(line)), capsys.readouterr()
        return SimpleNamespace(
            status=status, out=out, err=err, rows=list(csv.DictReader(io.StringIO(out)))
        )

    return run_command
