"""What a summary and its page cost, beside the search.

    python benchmarks/report.py DATA...

DATA is as for `common.load`. The summary's time covers all three tables.
"""

import sys
import tempfile
from pathlib import Path

from common import load, print_header, print_row, timed

import nx_hypermod as hm


def measured(H, page: Path) -> list[str]:
    def tables():
        summary = hm.summarize(H, found)
        return summary.communities, summary.nodes, summary.edges

    searching, found = timed(lambda: hm.find_communities(H, seed=0), 3)
    writing = timed(lambda: hm.summarize(H, found).to_html(page), 3)[0]
    seconds = searching, timed(tables, 3)[0], writing
    return [*(f"{x:.2f}" for x in seconds), f"{page.stat().st_size / 1e6:.1f}"]


if __name__ == "__main__":
    print_header("data", "default search, s", "`summarize`, s", "page, s", "page, MB")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:]:
            print_row(Path(name).name, *measured(load(name), Path(folder) / "report.html"))
