"""Sparing the garbage collector where a run makes millions of objects that live to its end."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["rare_collections"]

_lock = threading.Lock()
# The thresholds are the whole process's, so whichever thread leaves last restores the first.
_saved: list[tuple[int, int, int]] = []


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
