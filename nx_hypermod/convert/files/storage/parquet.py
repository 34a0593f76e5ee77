"""Parquet files, as data frames."""

import ast
from contextlib import suppress
from typing import Any

from ....core.extras import optional_module
from ...frames import Frame, Index
from .source import FileFault, check_size

SIGNATURE = (b"PAR1\x15", b"PAR1\x19")


def parquet_frame(content: bytes) -> Frame:
    """The table in a Parquet file, with what pandas noted of its index."""
    parquet = optional_module("pyarrow.parquet", "reading Parquet")
    import pyarrow

    try:
        file = parquet.ParquetFile(pyarrow.BufferReader(content))
        groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
        # A run of equal values is stored once, and would take two characters each as text.
        sizes = (max(g.total_byte_size, 2 * g.num_rows * g.num_columns) for g in groups)
        check_size(sum(sizes))
        table = file.read(use_threads=False)
        table.validate(full=True)
        # Notes that cannot be understood are no reason to refuse the columns.
        with suppress(ValueError, TypeError, KeyError, SyntaxError, OverflowError, RecursionError):
            return _indexed(table, table.schema.pandas_metadata)
        return Frame(table)
    except FileFault:
        raise
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise FileFault(f"its Parquet data is damaged or cut short ({error!s:.100})") from None


def _indexed(table: Any, notes: dict[str, Any]) -> Frame:
    """pandas stores an index as the last columns; or, if it is a run of numbers, as its bounds."""
    names, levels = [], notes["column_indexes"]
    for level in notes["index_columns"]:
        if isinstance(level, str):
            names.append(level)
        elif level["name"] is not None and str(level["name"]) not in table.column_names:
            run = range(level["start"], level["stop"], level["step"])
            if len(run) == len(table):
                names.append(str(level["name"]))
                table = table.append_column(names[-1], [list(run)])
    frame = Frame(table)
    is_crossed = any(level["name"] is not None for level in levels)
    # A heading of several levels is stored as Python writes a tuple.
    headings = [
        tuple(ast.literal_eval(x)) if len(levels) > 1 and x not in names else (x,)
        for x in table.column_names
    ]
    frame.index = Index(list(map(frame.header.index, names)), is_crossed, headings)
    return frame
