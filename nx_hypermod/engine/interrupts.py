"""Ctrl-C while a kernel is being compiled or loaded."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def interrupts_kept() -> Iterator[None]:
    """LLVM calls back into Python, and drops an exception from there. So Ctrl-C then waits."""
    handler, is_waiting = signal.getsignal(signal.SIGINT), False
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return

    def handle(number: int, frame: FrameType | None) -> None:
        nonlocal is_waiting
        if _may_be_dropped(frame):
            is_waiting = True
        else:
            handler(number, frame)

    signal.signal(signal.SIGINT, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if is_waiting:
        handler(signal.SIGINT, None)


def _may_be_dropped(frame: FrameType | None) -> bool:
    """Whether this code was called by LLVM's bindings, or by a finaliser, which drops one too."""
    while frame is not None:
        module = frame.f_globals.get("__name__", "")
        if module.startswith(("llvmlite.binding", "weakref")) or frame.f_code.co_name == "__del__":
            return True
        frame = frame.f_back
    return False
