"""The "edges" format: one hyperedge a line."""

import re
from itertools import pairwise

import numpy as np

from ...core.incidence import Incidence
from ...core.memberships import limited_to
from ...core.warnings import warn_caller
from .dialect import chosen_delimiter, without_comments
from .first_lines import question_the_ends
from .ids import cells_of_labels, is_integer, labels_of_cells
from .lines import Lines
from .rows import TextOptions, is_number

# Heads what we write if the ids are text, so that reading it back needs no guess.
DECLARATION = "# hyperedges: one a line, split by commas"

_FIRST_LINE = re.compile(r"^[ \t,;]*[^\s,;].*", re.MULTILINE)


def edge_list_incidence(text: str, options: TextOptions, may_be_table: bool) -> Incidence:
    """The hypergraph of a list. Hyperedges are numbered from 0."""
    if text.startswith(DECLARATION):
        text = "\n" + text.partition("\n")[2]
        options = options._replace(delimiter=options.delimiter or ",", header=False)
    text = without_comments(text, options.comments)
    if options.header:
        text = _FIRST_LINE.sub("", text, count=1)
    lines = Lines(*chosen_delimiter(text, options.delimiter))
    if options.header is None and len(lines.numbers):
        question_the_ends(lines, may_be_table)
        _warn_of_twins(lines.cells)
    edge_ids = range(len(lines.numbers))
    return Incidence(
        labels_of_cells(lines.cells), edge_ids, lines.starts, lines.codes, np.ones(len(edge_ids))
    )


def _warn_of_twins(cells: list[str]) -> None:
    """pandas writes the columns of a ragged list that have gaps as floats."""
    floats = {cell[:-2] for cell in cells if cell.endswith(".0")}
    if floats and (twin := next((c for c in cells if c in floats and is_number(c)), None)):
        warn_caller(
            f"the ids {twin} and {twin}.0 are read as two nodes. If they are one, write them "
            "alike; to silence this, pass header=False"
        )


def edge_list_text(incidence: Incidence) -> str:
    """The list of a hypergraph that has no weights."""
    if (incidence.weights != 1).any():
        edge = incidence.edge_ids[int(np.argmax(incidence.weights != 1))]
        raise ValueError(
            f"a list of hyperedges cannot hold the weight of {edge!r}; write a table or HIF, or "
            "pass weight=None to drop the weights"
        )
    incidence = limited_to(incidence, "none", ": a list cannot hold them, but a table or HIF can")
    cells = cells_of_labels(incidence.nodes, "node")
    members = list(map(cells.__getitem__, incidence.pins.tolist()))
    lines = [",".join(members[a:b]) + "\n" for a, b in pairwise(incidence.starts.tolist())]
    return ("" if all(map(is_integer, incidence.nodes)) else DECLARATION + "\n") + "".join(lines)
