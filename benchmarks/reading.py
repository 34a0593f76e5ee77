"""Time and peak memory of `read`, at one and ten million incidences.

    python benchmarks/reading.py

Each file is read in a process of its own. Its memory is counted from after the imports.
"""

import io
import tempfile
from pathlib import Path

from common import apart, peak_megabytes, print_header, print_row, timed

import nx_hypermod as hm

SUFFIXES = {"edges": ".txt", "table": ".csv", "hif": ".json"}


def write_files(stem: str, incidences: int, has_text_ids: bool) -> None:
    H = hm.planted_hypergraph(incidences // 30, incidences // 3, seed=0)[0]
    if has_text_ids:
        H = hm.Hypergraph(
            {f"paper {e}": [f"author {v}" for v in edge] for e, edge in H.edges.items()}
        )
    for suffix in SUFFIXES.values():
        hm.write(H, stem + suffix)


def measure(path: str) -> tuple[float, float]:
    hm.read(io.StringIO("1,2\n" * 600_000))  # compiles
    before = peak_megabytes()
    seconds = timed(lambda: hm.read(path), runs=1)[0]
    return seconds, peak_megabytes() - before


def main() -> None:
    print_header("format", "ids", "s, 1M", "s, 10M", "peak MB, 1M", "peak MB, 10M", "file MB, 10M")
    for ids in ("integers", "text"):
        with tempfile.TemporaryDirectory() as folder:
            stems = {count: f"{folder}/{count}" for count in (10**6, 10**7)}
            for count, stem in stems.items():
                apart(write_files, stem, count, ids == "text")
            for name, suffix in SUFFIXES.items():
                seconds, peaks = zip(
                    *(apart(measure, s + suffix) for s in stems.values()), strict=True
                )
                size = Path(stems[10**7] + suffix).stat().st_size / 1e6
                print_row(
                    name,
                    ids,
                    *(f"{s:.2f}" for s in seconds),
                    *(f"{x:,.0f}" for x in (*peaks, size)),
                )


if __name__ == "__main__":
    main()
