"""Memory in long runs: sparing the garbage collector, and giving back what pictures took."""

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["give_back", "rare_collections"]

_lock = threading.Lock()
# The thresholds are the whole process's, so whichever thread leaves last restores the first.
_saved: list[tuple[int, int, int]] = []


def give_back() -> None:
    """glibc keeps for each thread what that thread once needed, unless it is asked."""
    import ctypes

    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


@contextmanager
def rare_collections() -> Iterator[None]:
    with _lock:
        _saved.append(gc.get_threshold())
        gc.set_threshold(200_000, 3)
    try:
        yield
    finally:
        with _lock:
            gc.set_threshold(*_saved.pop())
