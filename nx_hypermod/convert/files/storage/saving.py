"""Writing a file whole, or not at all."""

import bz2
import gzip
import io
import lzma
import os
import secrets
import shutil
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from .source import Source

_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, compresslevel=6, mtime=0),
    ".bz2": bz2.compress,
    ".xz": partial(lzma.compress, preset=2),
}


def save(target: Source, content: str | bytes) -> None:
    """Write to an open file, or to a path; compressed, if its suffix says so. Text is UTF-8."""
    if isinstance(target, str | os.PathLike):
        save_all({target: encoded(content, target)})
    elif hasattr(target, "write"):
        file: Any = target
        if hasattr(file, "encoding"):
            file.write(content if isinstance(content, str) else content.decode())
        else:
            file.write(content.encode() if isinstance(content, str) else content)
    else:
        raise TypeError(f"path must be a file name or an open file, not a {type(target).__name__}")


def encoded(text: str | bytes, path: str | os.PathLike[str]) -> bytes:
    """The bytes that a file of this name should hold."""
    content, suffix = text.encode() if isinstance(text, str) else text, Path(path).suffix.lower()
    if suffix != ".zip":
        return _PACKERS.get(suffix, bytes)(content)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo(Path(path).stem), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def save_all(contents: dict[str | os.PathLike[str], bytes]) -> None:
    """Write each file beside its place, and move them there only once all are written."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            _draft(path, content, drafts)
        for draft, place in drafts.items():
            draft.replace(place)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)


def _draft(path: str | os.PathLike[str], content: bytes, drafts: dict[Path, Path]) -> None:
    place = Path(os.path.realpath(path))
    draft = place.with_name(f".{secrets.token_hex(8)}.part")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or device is not replaced
            Path(path).write_bytes(content)
            return
        if place.exists():
            place.open("ab").close()  # replacing would not respect a read-only file
        with draft.open("xb") as file:
            drafts[draft] = place
            if place.exists():
                shutil.copymode(place, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
