"""The likely readings of a file, and the sample that they are tried on."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress

from ..files.request import File, Request
from ..files.storage.source import FileFault
from ..files.text.rows import DOUBLE_COLON, are_headings, numbered_rows, with_declared_delimiter
from ..files.text.sketch import Sketch
from .advice import Reading
from .frames import SAMPLED_ROWS, frame_readings, given_places
from .list_signs import has_double_colons, has_header, may_be_header
from .matrix import are_amounts, entry_columns, has_distinct_names, has_inner_gaps, plan_of
from .roles import SampledColumn, spelt, table_readings

_SAMPLED_CHARACTERS, _FEWEST_LINES = 2**19, 20
_BY_NODES = Reading("it is a matrix with a row for each node", {"format": "matrix"})
_BY_EDGES = Reading("it has a row for each hyperedge", {"format": "matrix", "transpose": True})


def sample_of(file: File) -> File:
    """The first rows of a table, a list or a matrix; or the file itself, if it is small."""
    if file.frame is not None:
        is_small = len(file.frame) <= SAMPLED_ROWS
        return file if is_small else file._replace(frame=file.frame.only(range(SAMPLED_ROWS)))
    text, end = file.text, 0
    for _ in range(_FEWEST_LINES):
        end = text.find("\n", end) + 1 or len(text)
    end = text.find("\n", max(end, _SAMPLED_CHARACTERS)) + 1 or len(text)
    if text.count('"', 0, end) % 2 and (closing := text.find('"', end)) >= 0:
        end = text.find("\n", closing) + 1 or len(text)  # it was inside a cell of several lines
    return file if end == len(text) else file._replace(text=text[:end])


def file_readings(sample: File, request: Request) -> Iterator[list[Reading]]:
    """The likeliest first, each with whatever it must say of the format and the delimiter."""
    settings = {"delimiter": DOUBLE_COLON} if has_double_colons(sample) else {}
    if settings:
        options = sample.options._replace(delimiter=DOUBLE_COLON)
        text, options = with_declared_delimiter(sample.text, options)
        sample = sample._replace(text=text, options=options)
    is_other = request.format in ("edges", "matrix")
    for variants in _readings(sample, request):
        yield [
            Reading(story, settings | ({"format": "table"} if is_other else {}) | arguments)
            for story, arguments in variants
        ]


def _readings(sample: File, request: Request) -> Iterator[list[Reading]]:
    sketch = sample.sketch(SAMPLED_ROWS)
    if sample.frame is not None:
        tables = frame_readings(sample.frame, request.node, request.edge)
    elif sketch is None:
        tables = _one_column_readings(sample)
    else:
        tables = _text_readings(sample, sketch, request)
    if sketch is None or not sketch.is_even or request.names_columns:
        yield from tables
        return
    plan = plan_of(sketch, sample.options.header)
    block, is_named = entry_columns(sketch, plan), bool(plan.names)
    has_rows = not is_named or has_distinct_names(sketch, plan) or plan.top > 1
    has_text_names = (
        is_named and not SampledColumn.of(0, None, sketch.columns[plan.names[0]]).is_numeric
    )
    named = _BY_NODES._replace(story=f"{_BY_NODES.story} and one column of names")
    matrices = [[named if len(plan.names) == 1 else _BY_NODES], [_BY_EDGES]]
    if is_named and are_headings(sketch.first[1:]) and not has_inner_gaps(block):
        yield from (*tables, *matrices[: has_rows and are_amounts(block)])  # item1, item2, ...
    elif has_rows and are_amounts(block):
        yield from matrices
    elif has_rows and has_text_names and len(block) > 2 and plan.top:
        yield from (*matrices, *tables)
    else:
        yield from tables
        yield from matrices[: has_rows and len(block) > 4]


def _text_readings(sample: File, sketch: Sketch, request: Request) -> Iterator[list[Reading]]:
    is_headed = sample.options.header
    if is_headed is None:
        is_headed = has_header(sketch) or may_be_header(sketch)
    if not (is_headed or sketch.is_even):
        return
    header: Sequence[Hashable] | None = sketch.first if is_headed else None
    cells = sketch.columns if is_headed else sketch.whole_columns()
    columns = [
        SampledColumn.of(i, header[i] if header else None, own) for i, own in enumerate(cells)
    ]
    first = sample.options.first_column
    for variants in table_readings(
        columns, given_places(header, request.node, request.edge, first)
    ):
        yield [spelt(reading, header, first) for reading in variants]


def _one_column_readings(sample: File) -> Iterator[list[Reading]]:
    """A spreadsheet saves each list of a column in quotes."""
    cells = []
    with suppress(FileFault):
        cells = [row[0] for _, row in numbered_rows(sample.text, ",") if row]
    is_headed = bool(cells) and cells[0].isalpha() and cells[0] not in "".join(cells[1:])
    header = cells[:1] if is_headed else None
    for variants in table_readings(
        [SampledColumn.of(0, cells[0] if is_headed else None, cells[is_headed:])], {}
    ):
        own = [spelt(x, header, sample.options.first_column) for x in variants if "split" in x[1]]
        gap = {"delimiter": sample.options.delimiter or ","}
        yield [*own, *(Reading(story, gap | arguments) for story, arguments in own)]
