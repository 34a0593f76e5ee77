"""Counts and tables, as people read them."""

from collections.abc import Sequence

Row = Sequence[object]

_MAX_ROWS = 40
_CLEAR_BITS = 20  # odds of a million to one


def counted(count: int, noun: str) -> str:
    """Such as "1 node" or "2,000 communities"."""
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def evidence_in_words(bits: float) -> str:
    """What a `community_evidence` means."""
    verdict = "better than" if bits > 0 else "no better than"
    if bits >= _CLEAR_BITS:
        verdict = "far better than"
    return f"evidence: {bits:z,.1f} bits; these communities are {verdict} chance"


def text_table(rows: Sequence[Row], last_is_text: bool = False) -> list[str]:
    """The lines of a table with a header, aligned to the right, and cut short if it is long."""
    cells = [list(map(str, row)) for row in rows[: _MAX_ROWS + 1]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    if last_is_text:
        widths[-1] = 0
    lines = ["  ".join(map(str.rjust, row, widths)) for row in cells]
    return lines + [f"... and {len(rows) - len(cells):,} more rows"] * (len(rows) > len(cells))
