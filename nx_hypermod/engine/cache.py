"""The cache of compiled kernels, which belongs to one exact engine source.

Numba's own checks only a kernel's file, so it would run old code after a change to a helper, and
it raises if a file is damaged or names a type that is gone. Here each file's name holds a digest
of the whole engine, and any failure is a miss.
"""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from importlib import resources
from pathlib import Path
from types import FunctionType
from typing import Any

import numba

# What rests on Numba's private parts is done only where it is known to work.
IS_KNOWN_NUMBA = numba.version_info.short <= (0, 68)


def _sources(folder: Any) -> Iterator[tuple[str, bytes]]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.name.endswith(".py") and entry.is_file():
            yield f"{folder.name}/{entry.name}", entry.read_bytes()
        elif entry.name != "__pycache__" and entry.is_dir():
            yield from _sources(entry)


def _engine_digest() -> str | None:
    """None where the source cannot be read, as in a frozen program."""
    digest, count = hashlib.sha256(), 0
    try:
        for name, source in _sources(resources.files(__package__)):
            digest.update(f"{name} {len(source)} ".encode() + source)
            count += 1
    except (OSError, ValueError):
        return None
    return digest.hexdigest()[:16] if count else None


_MARK, _DIGEST = "hypermod-", _engine_digest()


class KernelCache:
    """Stands in for the cache of a Numba dispatcher, and passes its calls on to a real one."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @cached_property
    def _files(self) -> Any:
        """Numba's cache for a renamed copy of the kernel. It raises if no folder can be written.

        Numba finds the folder from a function's file, so all copies claim this one.
        """
        if _DIGEST is None:
            raise RuntimeError("the engine's source is not at hand")
        copy = FunctionType(self._function.__code__.replace(co_filename=__file__), {})
        module = self._function.__module__.removeprefix(f"{__package__}.")
        checks = ".checked" if numba.config.BOUNDSCHECK else ""
        copy.__qualname__ = f"{_MARK}{_DIGEST}.{module}.{self._function.__name__}{checks}"
        return numba.njit(cache=True)(copy)._cache

    @property
    def cache_path(self) -> str | None:
        """The folder, if there is one."""
        with suppress(Exception):
            return str(self._files.cache_path)
        return None

    def load_overload(self, *key: Any) -> Any:
        """The compiled kernel, or None."""
        try:
            # Code that allocates nothing loads without the half second that Numba's compiler takes.
            if IS_KNOWN_NUMBA:
                return self._files._load_overload(*key)
            return self._files.load_overload(*key)
        except Exception:
            self.flush()  # saving reads the index first, so a damaged one would never be replaced
            return None

    def save_overload(self, *entry: Any) -> None:
        """Keep a compiled kernel, if that can be done, in place of those of other sources."""
        if _engine_digest() != _DIGEST:  # upgraded under a running program: this may be a mixture
            return
        try:
            _remove_other_sources(Path(self._files.cache_path))
            self._files.save_overload(*entry)
        except Exception:
            self.flush()  # the index is written first, and may now point to older code

    def flush(self) -> None:
        """Forget this kernel, if that can be done."""
        with suppress(Exception):
            self._files.flush()


def _remove_other_sources(folder: Path) -> None:
    """Numba gives each installed copy its own folder. Early releases cached all over the engine."""
    for path in [*folder.glob(f"*{_MARK}*"), *Path(__file__).parent.rglob("*.nb[ic]")]:
        if f"{_MARK}{_DIGEST}." not in path.name:
            with suppress(OSError):
                path.unlink()
