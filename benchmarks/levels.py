"""What reading `levels` costs, beside the call that found the communities.

python benchmarks/levels.py FOLDER ... planted-100000 --table FILE NODE EDGE
"""

import argparse
import time
import tracemalloc
from pathlib import Path
from statistics import median

from common import load, print_header, print_row

import nx_hypermod as hm

# Small data is timed again until it has taken this long.
ENOUGH_SECONDS = 5


def seconds(H: hm.Hypergraph) -> tuple[float, float, list[int]]:
    """Of the call, and of its levels; and the number of communities on each level."""
    calls, readings = [], []
    while sum(calls) < ENOUGH_SECONDS:
        start = time.perf_counter()
        found = hm.find_communities(H, seed=0)
        between = time.perf_counter()
        counts = [len(level) for level in found.levels]
        calls.append(between - start)
        readings.append(time.perf_counter() - between)
    return median(calls), median(readings), counts


def megabytes(H: hm.Hypergraph) -> tuple[float, float]:
    """The peak of the call, and then of its levels. Kernels allocate nothing, so all is traced."""
    tracemalloc.start()
    found = hm.find_communities(H, seed=0)
    of_call = tracemalloc.get_traced_memory()[1]
    tracemalloc.reset_peak()
    _ = found.levels
    of_levels = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return of_call / 1e6, of_levels / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*")
    parser.add_argument(
        "--table", nargs=3, action="append", default=[], metavar=("FILE", "NODE", "EDGE")
    )
    arguments = parser.parse_args()
    data = {Path(name).name: load(name) for name in arguments.names}
    for path, node, edge in arguments.table:
        data[Path(path).parent.name] = hm.read(path, node=node, edge=edge, repeats="merge")
    _ = hm.find_communities(load("planted-1000"), seed=0).levels  # so that compiling is not timed
    print_header(
        "data", "communities", "call, s", "levels, s", "ratio", "call, MB", "levels, MB", "ratio"
    )
    for name, H in data.items():
        *times, counts = seconds(H)
        cells = [", ".join(map(str, counts))]
        for call, levels in (times, megabytes(H)):
            cells += [f"{call:.3g}", f"{levels:.3g}", f"{levels / call:.2f}"]
        print_row(name, *cells)


if __name__ == "__main__":
    main()
