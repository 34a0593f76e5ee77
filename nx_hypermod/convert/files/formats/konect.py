"""The "konect" format of the Koblenz Network Collection.

A first comment gives the kind of network and of weight, and a second may count the lines and each
side. A line has two ids, counted from 1 on each side, and perhaps a weight and a time.
"""

import re
from itertools import islice

import numpy as np

from ....core.incidence import Incidence
from ....engine.arrays import Offsets
from ....parsing.cells import in_order_of_appearance
from ..request import File, Request
from ..storage.source import FileFault, check_claim
from ..text.number_lines import NumberLines
from .entries import Entries, Side, numbered, one_mode, two_mode

_HEADER = re.compile(
    r"((?:[^%\d\n].*\n|\n){0,20}?)%[ \t]*(bip|sym|asym)[ \t]+([a-z]+)\W*?\n"
    r"(?:%[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+(\d{1,18}))?\W*?\n)?"
)
_PLAIN_LINE = re.compile(r"\d+\s+\d+(?:\s+1(?:\s+\S+)?)?")
_WEIGHTED_LINE = re.compile(r"\d+\s+\d+(?:\s+\S+){0,2}")


def is_signed(file: File) -> bool:
    """Whether it has the header. One of an ordinary graph may also be left over a list."""
    if (header := _HEADER.match(file.top + "\n")) is None or header[2] == "bip":
        return header is not None
    lines = filter(None, map(str.strip, file.top[header.end() :].split("\n")))
    form = _PLAIN_LINE if header[3] == "unweighted" else _WEIGHTED_LINE
    return all(line[0] == "%" or form.fullmatch(line) for line in islice(lines, 20))


def read(file: File, request: Request) -> Incidence:
    """The first column holds the nodes. A file with no header is taken to have two sides."""
    header = _HEADER.match(file.top + "\n")
    title, kind, weights, *claims = header.groups() if header else ("", "bip", "positive", None)
    line_count, *sides = [int(claim) for claim in claims if claim] or [None]  # type: ignore[list-item]
    for count in sides:
        check_claim(count, "nodes", file.text)
    if weights == "dynamic" and request.weight is not None:
        raise FileFault(
            "its lines add and remove edges over time. To count each line as an edge, pass "
            "weight=None"
        )
    lines = NumberLines(file.text[len(title) :], title.count("\n"))
    lines.require_sizes(2, 4, "two ids, and perhaps a weight and a time")
    values = lines.column(2, 1.0)
    if line_count not in (None, len(lines), values.sum()):
        raise FileFault(
            f"its header counts {line_count:,} edges, but it has {len(lines):,}; if it is not cut "
            "short, correct that count"
        )
    values = np.ones(len(lines)) if request.weight is None else values
    counts = [*sides, None, None] if kind == "bip" else [max(sides, default=None)] * 2
    tails, heads = (lines.ids(lines.starts[:-1] + i, counts[i], int(bool(sides))) for i in (0, 1))
    if kind == "bip":
        (nodes, tails), (edges, heads) = _side(tails, counts[0]), _side(heads, counts[1])
        are_weights = weights not in ("unweighted", "positive") or not values.all()
        return two_mode(nodes, edges, Entries(tails, heads, values), request, are_weights)
    ids, codes = np.unique(np.column_stack([tails, heads]).ravel(), return_inverse=True)
    labels, ends = in_order_of_appearance(ids.tolist(), codes)
    entries = Entries(ends[0::2].astype(np.int64), ends[1::2].astype(np.int64), values)
    return one_mode(Side(labels, {}), entries, request, kind == "asym")


def _side(ids: Offsets, count: int | None) -> tuple[Side, Offsets]:
    """All that the header counts, or else those that the lines name; and each id's position."""
    if count is not None:
        return numbered(count), ids - 1
    labels, positions = np.unique(ids, return_inverse=True)
    return Side(tuple(labels.tolist()), {}), positions
