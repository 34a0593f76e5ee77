"""Counts and tables, as people read them."""

from collections.abc import Mapping, Sequence
from operator import call
from typing import Any

Row = Sequence[object]

MAX_ROWS, _MAX_SOURCES = 40, 8
_CLEAR_BITS = 20  # odds of a million to one


def counted(count: int, noun: str) -> str:
    """Such as "1 node" or "2,000 communities"."""
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def one_of(choices: Sequence[str]) -> str:
    """Such as ".csv, .json or .xlsx"."""
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def evidence_in_words(bits: float) -> str:
    """What a `community_evidence` means."""
    verdict = "better than" if bits > 0 else "no better than"
    if bits >= _CLEAR_BITS:
        verdict = "far better than"
    return f"evidence: {bits:z,.1f} bits; these communities are {verdict} chance"


def text_table(rows: Sequence[Row], text_columns: int = 0) -> list[str]:
    """The lines of a table with a header, cut short if it is long.

    It is aligned to the right, but for so many last columns of text.
    """
    cells = [list(map(str, row)) for row in rows[: MAX_ROWS + 1]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    sides = [str.rjust] * (len(widths) - text_columns) + [str.ljust] * text_columns
    lines = ["  ".join(map(call, sides, row, widths)).rstrip() for row in cells]
    return lines + [f"... and {len(rows) - len(cells):,} more rows"] * (len(rows) > len(cells))


def sources_in_words(sources: Sequence[Mapping[str, Any]]) -> str:
    """The rows of `Communities.sources`, with the attributes that counted most first."""
    hyperedges, *others = sources
    others.sort(key=lambda row: -row["share"])
    parts = [f"hyperedges {hyperedges['share']:.0%}"]
    for row in others[:_MAX_SOURCES]:
        share = f"{row['share']:.0%}" if row["bits"] else "nothing"
        parts.append(f"{row['source']} ({row['kind']}) {share}")
    rest = len(others) - _MAX_SOURCES
    return f"what counted: {', '.join(parts)}" + f", and {rest:,} more" * (rest > 0)
