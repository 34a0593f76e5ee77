"""From a file's bytes to its text, whatever its compression, encoding and line ends."""

import codecs
import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

# Text is held in memory whole. Ten million incidences take at most about 0.6 GiB.
MAX_BYTES = 2**31
_CHUNK = 2**20
_MAX_GZIP_RATIO = 1032

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_KINDS = {
    rb"PK\x03\x04": "a zip archive or a workbook; unpack it, or save the sheet as CSV",
    rb"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    rb"BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": "compressed, but not by gzip; decompress it first",
    rb"PAR1\x15|ARROW1\0": "a Parquet or Arrow file; load it as a data frame, and use from_table",
    rb"%PDF-": "a PDF document",
}
# Every control character but the tab and the line ends.
CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")
_NOT_CONTROL_BYTES = bytes([9, 10, 13, *range(32, 256)])


class FileFault(ValueError):
    """What is wrong with a file. Whoever opened the file adds its name."""


def name_of(source: Source) -> str:
    """The name of a file, for its suffix and for messages."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) else "the file"


def suffix_of(name: str) -> str:
    """The suffix that tells a file's format."""
    return Path(name.lower().removesuffix(".gz")).suffix


def read_text(source: Source, encoding: str | None) -> str:
    """The whole text, with every line end as a newline."""
    if encoding is not None:
        _check_encoding(encoding)
    text = _content_of(source)
    if not isinstance(text, str):
        text = _decoded(_unpacked(text), encoding)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    # Files that were joined end to end keep a mark at each seam, and DOS closes one with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    _refuse_control_characters(text)
    return text


def _content_of(source: Source) -> str | bytes:
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            _check_size(size := os.fstat(file.fileno()).st_size)
            return file.read() if size else b"".join(_chunks(file))  # a pipe has no size
    if not hasattr(source, "read"):
        raise TypeError(f"path must be a file name or an open file, not a {type(source).__name__}")
    return source.read(0).join(_chunks(source))


def line_at(text: str, position: int) -> int:
    """The number of the line that holds a position."""
    return text.count("\n", 0, position) + 1


def _check_encoding(encoding: Any) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, TypeError):
        raise ValueError(f"encoding={encoding!r} is not the name of a text encoding") from None


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise FileFault(
            f"it holds over {MAX_BYTES:,} bytes of text, which is the limit; load it as a data "
            "frame, and use from_table"
        )


def _chunks(file: Any) -> Iterator[Any]:
    size = 0
    while chunk := file.read(_CHUNK):
        _check_size(size := size + len(chunk))
        yield chunk


def _unpacked(content: bytes) -> bytes:
    if content.startswith(b"\x1f\x8b"):
        try:
            if len(content) * _MAX_GZIP_RATIO > MAX_BYTES:  # measure it before holding it
                sum(map(len, _chunks(gzip.GzipFile(fileobj=io.BytesIO(content)))))
            content = gzip.decompress(content)
        except (OSError, EOFError, zlib.error) as error:
            raise FileFault(f"its gzip data is damaged or cut short ({error})") from None
    for pattern, kind in _OTHER_KINDS.items():
        if re.match(pattern, content):
            raise FileFault(f"it is {kind}")
    return content


def _decoded(content: bytes, encoding: str | None) -> str:
    known = encoding or _evident_encoding(content)
    try:
        return content.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        fault = error
    # Windows-1252 text is hardly ever valid UTF-8 in part, so such a file is mixed or damaged.
    if known is None and content.decode("utf-8", "ignore").isascii():
        try:
            return content.decode("cp1252")
        except UnicodeDecodeError as error:
            fault = error
    before = content[: fault.start].decode(known or "utf-8", "replace")
    raise FileFault(
        f"line {line_at(before, len(before))} is not valid {known or 'UTF-8 or Windows-1252'} "
        f"(byte {content[fault.start]:#04x}); if the file is not damaged, pass its encoding="
    )


def _evident_encoding(content: bytes) -> str | None:
    """The encoding that a mark shows, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:4096:2].count(0), content[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(content), 4096) // 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_control_characters(text: str) -> None:
    for first in range(0, len(text), _CHUNK):
        # Deleting the other bytes is ten times faster than searching.
        piece = text[first : first + _CHUNK].encode("utf-8", "surrogatepass")
        if piece.translate(None, _NOT_CONTROL_BYTES) and (match := CONTROL.search(text, first)):
            raise FileFault(
                f"line {line_at(text, match.start())} holds the control character "
                f"{match.group()!r}, so this is not text, or it needs an encoding="
            )
