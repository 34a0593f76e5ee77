"""Compiled code across upgrades and damage. Each run is a new process, on a copy of the package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nx_hypermod as hm
from nx_hypermod.engine.cache import IS_KNOWN_NUMBA

PACKAGE = Path(hm.__file__).parent
EDGES = [[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]]
SCORE = f"hm.hyper_modularity({EDGES}, [{{1, 2, 3}}, {{4, 5, 6}}])"
# One small kernel, so that compiling it again is quick.
LARGEST = "level._largest(np.array([3, 7, 5], np.uint32))"
SCRIPT = """
import sys, numba, numpy as np
from numba.core import event
sys.path.insert(0, {site!r})
if {is_later_numba}:
    numba.version_info = numba.version_info._replace(short=(0, 999))
import nx_hypermod as hm
from nx_hypermod.engine.levels import level
assert hm.__file__.startswith({site!r})
{before}
with event.install_recorder("numba:compile") as compiled:
    print(round({expression}, 9), "compiled" if compiled.buffer else "loaded")
"""
BOTH_WAYS = pytest.mark.parametrize("is_later_numba", [False, True])


class Installation:
    def __init__(self, root, is_later_numba=False, location="package"):
        self.root, self.is_later_numba, self.location = root, is_later_numba, location
        self.site = root / "site"
        self.package = self.site / "nx_hypermod"
        self.install()

    def install(self):
        """As pip does it: the files are replaced, and any cache stays."""
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(PACKAGE, self.package, ignore=ignored, dirs_exist_ok=True)
        if self.location in ("home", "nowhere"):
            # Permissions do not bind the superuser, so a file stands where the folder would go.
            (self.package / "engine" / "__pycache__").touch()
        if self.location == "nowhere":
            (self.root / "home").touch()

    def edit(self, old, new):
        paths = [p for p in self.package.rglob("*.py") if old in p.read_text("utf-8")]
        assert paths
        for path in paths:
            path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")

    def run(self, expression=LARGEST, before="", **environment):
        script = SCRIPT.format(
            site=str(self.site),
            is_later_numba=self.is_later_numba,
            before=before,
            expression=expression,
        )
        home = self.root / "home"
        settings = {
            "HOME": str(home),
            "XDG_CACHE_HOME": str(home / "cache"),
            "NUMBA_CACHE_DIR": str(self.root / "chosen") if self.location == "chosen" else "",
            "NUMBA_BOUNDSCHECK": "0",
        }
        return subprocess.check_output(
            [sys.executable, "-B", "-W", "error", "-c", script],
            env=os.environ | settings | environment,
            text=True,
            timeout=300,
        ).strip()

    def cached(self, pattern="*.nb[ic]"):
        return set(self.root.rglob(pattern))


@pytest.mark.parametrize(
    ("location", "is_later_numba"), [("package", False), ("chosen", True), ("home", False)]
)
def test_an_upgrade_runs_none_of_the_old_code(tmp_path, location, is_later_numba):
    copy = Installation(tmp_path, is_later_numba, location)
    copy.edit("in_a = counts[i] + ", "in_a = ")  # a helper, in a file of its own
    copy.edit("Sizes", "OldSizes")
    assert copy.run(SCORE) != "0.4 compiled"
    old = copy.cached()
    folder = {"package": "site"}.get(location, location)
    assert {path.relative_to(tmp_path).parts[0] for path in old} == {folder}
    copy.install()
    assert [copy.run(SCORE), copy.run(SCORE)] == ["0.4 compiled", "0.4 loaded"]
    assert len(copy.cached()) == len(old)
    assert not old & copy.cached()


@BOTH_WAYS
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_an_empty_or_cut_off_file_is_replaced(tmp_path, pattern, is_later_numba):
    copy = Installation(tmp_path, is_later_numba)
    copy.run()
    (path,) = copy.cached(pattern)
    for length in (0, path.stat().st_size // 2):
        os.truncate(path, length)
        assert copy.run() == "7 compiled"
    assert copy.run() == "7 loaded"


@BOTH_WAYS
@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_write_that_fails_is_a_miss(tmp_path, is_later_numba):
    copy = Installation(tmp_path, is_later_numba)
    full_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    assert copy.run(before=full_disk) == "7 compiled"
    assert not copy.cached("*.nbc*")
    assert [copy.run(), copy.run()] == ["7 compiled", "7 loaded"]


@BOTH_WAYS
def test_it_works_where_no_folder_can_be_written(tmp_path, is_later_numba):
    copy = Installation(tmp_path, is_later_numba, "nowhere")
    assert copy.run() == "7 compiled"
    assert not copy.cached()


def test_the_first_release_leaves_no_files_behind_and_others_lose_none(tmp_path):
    copy = Installation(tmp_path)
    ours = copy.package / "engine/symmetric/__pycache__/moves._resume-80.py311.nbi"
    theirs = copy.site / "other/__pycache__/moves._resume-80.py311.nbi"
    for path in (ours, theirs):
        path.parent.mkdir(parents=True)
        path.touch()
    copy.run()
    assert (ours.exists(), theirs.exists()) == (False, True)


def test_a_program_that_is_upgraded_while_it_runs_saves_nothing(tmp_path):
    copy = Installation(tmp_path)
    assert copy.run(before="with open(level.__file__, 'a') as f: f.write('#')") == "7 compiled"
    assert not copy.cached()


def test_editing_a_tuned_number_compiles_nothing(tmp_path):
    copy = Installation(tmp_path)
    copy.run()
    copy.edit("MAX_SWEEPS = 100", "MAX_SWEEPS = 99")
    before = "from nx_hypermod.search import tuning; assert tuning.MAX_SWEEPS == 99"
    assert copy.run(before=before) == "7 loaded"


def test_code_with_bounds_checks_is_kept_apart(tmp_path):
    copy = Installation(tmp_path)
    runs = [copy.run(NUMBA_BOUNDSCHECK=checked) for checked in "010"]
    assert runs == ["7 compiled", "7 compiled", "7 loaded"]


def test_a_zipped_package_is_cached_too(tmp_path):
    copy = Installation(tmp_path)
    copy.site = Path(shutil.make_archive(tmp_path / "zipped", "zip", copy.site))
    assert [copy.run(), copy.run()] == ["7 compiled", "7 loaded"]


@BOTH_WAYS
def test_only_a_known_numba_is_loaded_without_its_compiler(tmp_path, is_later_numba):
    copy = Installation(tmp_path, is_later_numba)
    copy.run()
    skipped = copy.run("int('numba.np.linalg' not in sys.modules)", before=LARGEST)
    assert skipped == f"{int(IS_KNOWN_NUMBA and not is_later_numba)} loaded"
