"""Sparing the garbage collector where a run makes millions of objects that live to its end."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["rare_collections"]


@contextmanager
def rare_collections() -> Iterator[None]:
    usual = gc.get_threshold()
    gc.set_threshold(200_000, 3)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
