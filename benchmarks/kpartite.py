"""kpartite_communities on planted triples, and on a CSV file of tags.

    python benchmarks/kpartite.py [--tags tags.csv]

Each planted run has a process of its own, whose peak memory includes the tuples themselves.
"""

import argparse
import csv
from collections import Counter
from functools import partial

from common import adjusted_rand, apart, peak_megabytes, print_header, print_row, timed

import nx_hypermod as hm


def planted_row(m: int, correspondence: str, exponent: float | None, corrected: bool) -> list[str]:
    hm.kpartite_communities([(1, 2, 3), (2, 3, 4)])  # compiles
    tuples, planted = hm.planted_kpartite(
        [8000] * 3, m, 8, correspondence=correspondence, seed=0, degree_exponent=exponent
    )
    search = partial(hm.kpartite_communities, tuples, seed=0, degree_corrected=corrected)
    seconds, found = timed(search, runs=1)
    megabytes = peak_megabytes()
    worst = min(
        adjusted_rand(own, {v: i for i, group in enumerate(truth) for v in group})
        for own, truth in zip(found, planted, strict=True)
    )
    kinds = "even" if exponent is None else "skewed", "corrected" if corrected else "plain"
    return [f"{m:,}", correspondence, *kinds, f"{worst:.3f}", f"{seconds:.1f}", f"{megabytes:.0f}"]


def describe_tags(path: str, corrected: bool) -> None:
    """The first three columns are the user, the item and the tag."""
    with open(path, newline="", encoding="utf-8") as file:
        tuples = [tuple(row[:3]) for row in csv.reader(file)][1:]
    hm.kpartite_communities(tuples[:9])  # compiles
    seconds, found = timed(
        lambda: hm.kpartite_communities(tuples, seed=0, degree_corrected=corrected), runs=1
    )
    bits, whole = (
        hm.description_length(tuples, p, degree_corrected=corrected)
        for p in (found, [[set().union(*p)] for p in found])
    )
    print(f"\n{seconds:.1f} s, {bits:,.1f} bits, against {whole:,.1f} for one block")
    print("community sizes:", [list(map(len, partition)) for partition in found], "\n")
    print_header("users", "items", "tags", "triples", "density", "commonest tags")
    for block in hm.kpartite_blocks(tuples, found)[:8]:
        sets = [partition[c] for partition, c in zip(found, block["communities"], strict=True)]
        tags = Counter(row[2] for row in tuples if all(map(set.__contains__, sets, row)))
        common = ", ".join(tag for tag, _ in tags.most_common(3))
        print_row(*map(len, sets), block["count"], f"{block['density']:.2g}", common)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--tags")
    tags = parser.parse_args().tags
    print_header("triples", "correspondence", "degrees", "length", "lowest ARI", "s", "peak MB")
    for m in (240_000, 2_400_000):
        for correspondence in ("one_to_one", "many_to_many"):
            print_row(*apart(planted_row, m, correspondence, None, False))
    for corrected in (False, True):
        print_row(*apart(planted_row, 200_000, "one_to_one", 2, corrected))
    for corrected in (False, True) if tags else ():
        describe_tags(tags, corrected)


if __name__ == "__main__":
    main()
