"""What every format's reader is given: an opened file, and the caller's arguments."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..frames import Frame
from .storage import parquet, workbooks
from .storage.archives import unpacked
from .storage.decoding import check_encoding, text_of
from .storage.source import Source, suffix_of
from .text.rows import DELIMITERS, TextOptions, with_declared_delimiter, without_comment_rows
from .text.sketch import SKETCHED_ROWS, Sketch, frame_sketch, sketch_of

_TOP, _SKETCHED = 2**16, 2**22
_OUR_LIST = re.compile(r"(?:-?[0-9]++[,\n]?)*+")


class File(NamedTuple):
    """An opened file: text, or for Parquet and for records a data frame."""

    name: str
    text: str
    options: TextOptions
    beside: Callable[[str], str | None]  # the text of another file of its folder
    frame: Frame | None = None
    document: Any = None  # the value of JSON that is no table
    what: str = "text"  # what a frame was made from, or "a workbook"

    @property
    def top(self) -> str:
        """The first lines, which are enough to tell a format by."""
        return self.text if len(self.text) <= _TOP else self.text[:_TOP].rsplit("\n", 1)[0]

    @property
    def is_as_we_write_lists(self) -> bool:
        """Whether `write` could have made it. Such a file must read back, come what may."""
        return bool(_OUR_LIST.fullmatch(self.top)) and suffix_of(self.name) not in (".csv", ".tsv")

    def without_comments(self, text: str) -> str:
        """Some of its text, with the lines that are comments blanked."""
        if "#" not in text:
            return text
        return without_comment_rows("\n" + text, self.options.comments, DELIMITERS)[1:]

    def sketch(self, rows: int = SKETCHED_ROWS) -> Sketch | None:
        """Its first rows as columns, if it has two or more."""
        if self.frame is not None:
            return frame_sketch(self.frame, rows)
        end = self.text.find("\n", _SKETCHED) + 1 or len(self.text)
        return sketch_of(self.without_comments(self.text[:end]), self.options.delimiter, rows)


class Request(NamedTuple):
    """`read`'s arguments, beyond those that open the file."""

    node: Any = None
    edge: Any = None
    members: Any = None
    split: str | None = None
    weight: Any = "weight"
    membership_weight: Any = None
    drop_direction: bool = False
    format: str | None = None
    node_attrs: Sequence[Any] = ()
    edge_attrs: Sequence[Any] = ()
    transpose: bool = False
    repeats: str = "keep"
    missing: str = "raise"
    merge_spellings: bool = False

    @property
    def names_columns(self) -> bool:
        """Whether it says where a table's nodes or hyperedges stand."""
        return not (self.node is None and self.edge is None and self.members is None)

    def given(self) -> list[str]:
        """The arguments that name something in the file, which not every format has."""
        names = ("node", "edge", "members", "split", "membership_weight")
        given = [name for name in names if getattr(self, name) is not None]
        return given + ["weight"] * (self.weight not in ("weight", None))


def opened(
    source: Source,
    options: TextOptions,
    encoding: str | None,
    sheet: str | int | None = None,
    is_first_meant: bool = False,
) -> File:
    """A file, however it is stored. ``is_first_meant`` silences the warning of further sheets."""
    check_encoding(encoding)
    if not isinstance(sheet, str | int | None):
        raise TypeError(f"sheet must be a name or a position, not {sheet!r}")
    name, content, content_beside = unpacked(source)

    def beside(other: str) -> str | None:
        found = content_beside(other)
        return None if found is None else text_of(found, encoding)

    if isinstance(content, bytes) and content.startswith(workbooks.SIGNATURES):
        text, first_column = workbooks.sheet_text(content, sheet, is_first_meant)
        options = options._replace(delimiter="\t", first_column=first_column)
        return File(name, text_of(text, None), options, beside, what="a workbook")
    if sheet is not None:
        raise ValueError(f"sheet= chooses a sheet of a workbook, and {name} is not one")
    if isinstance(content, bytes) and content.startswith(parquet.SIGNATURE):
        return File(name, "", options, beside, parquet.parquet_frame(content), what="Parquet")
    return File(name, *with_declared_delimiter(text_of(content, encoding), options), beside)
