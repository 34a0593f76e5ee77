"""What a summary and its page cost, beside the search.

    python benchmarks/report.py DATA...

DATA is as for `common.load`. The summary's time covers all three tables, and
the page's does not cover the search for levels. In a second row the nodes have names of five
words, since those cost more to title.
"""

import random
import shutil
import sys
import tempfile
import time
from pathlib import Path
from unittest import mock

from common import load, print_header, print_row, timed
from playwright.sync_api import sync_playwright

import nx_hypermod as hm
from nx_hypermod.titles.partition import Namer
from nx_hypermod.wording import counted


def worded(found) -> dict:
    """Two words of its community's own, and three of a thousand others."""
    rng = random.Random(0)

    def word() -> str:
        return "".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=6))

    common, own = [word() for _ in range(1000)], [f"{word()} {word()}" for _ in found]
    return {v: " ".join([own[i], *rng.sample(common, 3)]) for v, i in found.labels.items()}


def seconds_to_open(page: Path) -> float:
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        start = time.perf_counter()
        tab.goto(page.as_uri())
        tab.wait_for_selector("#map circle")
        return time.perf_counter() - start


def measured(H, found, names, page: Path) -> list[str]:
    def tables():
        summary = hm.summarize(H, found, names=names)
        return summary.communities, summary.nodes, summary.edges

    with mock.patch.object(Namer, "titles", return_value=[""] * len(found)):
        untitled = timed(tables, 3)[0]
    writing = timed(lambda: found.write(page, names=names), 3)[0]
    seconds = untitled, timed(tables, 3)[0], writing, seconds_to_open(page)
    return [*(f"{x:.2f}" for x in seconds), f"{page.stat().st_size / 1e6:.1f}"]


if __name__ == "__main__":
    print_header(
        "data", "`summarize` with no titles, s", "with them", "page, s", "to open it, s", "MB"
    )
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:]:
            found = hm.find_communities(H := load(name), seed=0)
            label = f"{Path(name).name}, {counted(len(found.levels), 'level')}"
            for how, names in (("", None), (", with names", worded(found))):
                print_row(label + how, *measured(H, found, names, Path(folder) / "report.html"))
