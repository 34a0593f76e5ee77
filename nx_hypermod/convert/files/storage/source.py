"""A file's name, its bytes, and the limits on both what it holds and what it claims."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, TypeAlias

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

# Text is held in memory whole. Ten million incidences take at most about 0.6 GiB.
MAX_BYTES = 2**31
# A header can claim any number of isolated nodes, which cost memory though they take no text.
MAX_UNLISTED = 10**7
# Deeper values could not be pickled, or written again.
MAX_DEPTH = 100
CHUNK = 2**20
PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")


class FileFault(ValueError):
    """What is wrong with a file. Whoever opened the file adds its name."""


@contextmanager
def faults_of(path: Source) -> Iterator[None]:
    """Add a file's name to whatever is found wrong with it."""
    try:
        yield
    except FileFault as fault:
        raise ValueError(f"cannot read {name_of(path)}: {fault}") from None


def name_of(source: Source) -> str:
    """The name of a file, for its suffix and for messages."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) else "the file"


def suffix_of(name: str) -> str:
    """The suffix that tells a file's format."""
    path = Path(name.lower())
    return Path(path.stem).suffix if path.suffix in PACKED_SUFFIXES else path.suffix


def content_of(source: Source) -> str | bytes:
    """All that a file holds."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            check_size(size := os.fstat(file.fileno()).st_size)
            return file.read() if size else b"".join(chunks_of(file))  # a pipe has no size
    if not hasattr(source, "read"):
        raise TypeError(f"path must be a file name or an open file, not a {type(source).__name__}")
    return source.read(0).join(chunks_of(source))


def chunks_of(file: Any) -> Iterator[Any]:
    """The rest of an open file, in pieces, up to the limit."""
    size = 0
    while chunk := file.read(CHUNK):
        check_size(size := size + len(chunk))
        yield chunk


def check_size(size: int) -> None:
    """Refuse a file that is too large, before it is held."""
    if size > MAX_BYTES:
        raise FileFault(
            f"it holds over {MAX_BYTES:,} bytes of text, which is the limit; load it as a data "
            "frame, and use from_table"
        )


def check_claim(count: int, what: str, text: str) -> None:
    """Refuse a header that claims far more than its file could list."""
    if count > len(text) + MAX_UNLISTED:
        raise FileFault(
            f"its header claims {count:,} {what}, but it has only {len(text):,} characters; the "
            f"limit is {MAX_UNLISTED:,} more than that. Correct the header"
        )


def check_nesting(depth: int) -> None:
    """Refuse an element that lies too deep."""
    if depth > MAX_DEPTH:
        raise FileFault(f"it nests over {MAX_DEPTH} deep, which is the limit")


def line_at(text: str, position: int) -> int:
    """The number of the line that holds a position."""
    return text.count("\n", 0, position) + 1
