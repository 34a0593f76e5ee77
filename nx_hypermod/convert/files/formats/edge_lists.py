"""The "edges" format: one hyperedge a line."""

import re

import numpy as np

from ....core.incidence import Incidence
from ...layout.advice import Doubt
from ...layout.list_signs import check_list, layout_doubt
from .. import holding
from ..request import File, Request
from ..storage.source import FileFault
from ..text.dialect import chosen_delimiter, without_comments
from ..text.ids import cells_of_labels, is_integer, labels_of_cells
from ..text.lines import Lines
from ..text.sketch import sketch_of

# Heads what we write if the ids are text, so that reading it back needs no guess.
_DECLARATION = "# hyperedges: one a line, split by commas"
_FIRST_LINE = re.compile(r"^[ \t,;]*[^\s,;].*", re.MULTILINE)


def is_declared(file: File) -> bool:
    """Whether it begins with the line that `write` gives it."""
    return file.text.startswith(_DECLARATION)


def read(file: File, request: Request) -> Incidence:
    """The hypergraph of a list. Hyperedges are numbered from 0."""
    text, options = file.text, file.options
    if is_declared(file):
        text = "\n" + text.partition("\n")[2]
        options = options._replace(delimiter=options.delimiter or ",", header=False)
    try:
        text = without_comments(text, options.comments)
        if options.header:
            text = _FIRST_LINE.sub("", text, count=1)
        text, delimiter = chosen_delimiter(text, options.delimiter)
        lines = Lines(text, delimiter, file.what == "a workbook", request.missing == "skip")
    except FileFault as fault:
        if request.format is not None or is_declared(file):
            raise
        raise layout_doubt(file) or _open_to_a_table(fault, file) from None
    if not is_declared(file) and len(lines.numbers):
        check_list(file, sketch_of(text, delimiter), lines, request.format is None)
    edge_ids = range(len(lines.numbers))
    return Incidence(
        labels_of_cells(lines.cells), edge_ids, lines.starts, lines.codes, np.ones(len(edge_ids))
    )


def _open_to_a_table(fault: FileFault, file: File) -> FileFault:
    """What is a fault in a list need not be one in a table, if the rows are even."""
    sketch = file.sketch()
    if sketch is None or not sketch.is_even or len(sketch.columns[0]) < 2:
        return fault
    doubt = fault if isinstance(fault, Doubt) else Doubt(str(fault))
    doubt.is_local = False
    return doubt


def write(incidence: Incidence, suffix: str) -> str:
    """The list of a hypergraph that has no weights."""
    holding.refuse_isolated_nodes(incidence)
    holding.refuse_empty_hyperedges(incidence)
    holding.refuse_weights(incidence, "a list of hyperedges")
    lines = holding.member_lines(incidence, cells_of_labels(incidence.nodes, "node"), ",", "a list")
    declared = [] if all(map(is_integer, incidence.nodes)) else [_DECLARATION]
    return "\n".join([*declared, *lines, ""])
