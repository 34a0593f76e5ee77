"""Scratch memory that is used again, by one thread at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

_Scratch = TypeVar("_Scratch")


class Spares(Generic[_Scratch]):
    """As many as have been in use at once. Its pickle holds none."""

    def __init__(self, make: Callable[[], _Scratch]) -> None:
        self._make = make
        self._idle: list[_Scratch] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return Spares, (self._make,)

    @contextmanager
    def borrowed(self) -> Iterator[_Scratch]:
        """One that no other thread has. After an error it may be dirty, and is dropped."""
        try:
            scratch = self._idle.pop()
        except IndexError:
            scratch = self._make()
        yield scratch
        self._idle.append(scratch)
