"""Any number of scans: the next few pictures get their first reading while one is worked on."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import cv2
from threadpoolctl import threadpool_limits

from tablegen.collate.matches import Scan
from tablegen.collate.scan.pages import PictureOpener, PictureSource, picture_sources
from tablegen.collate.trace import traced
from tablegen.errors import TablegenError
from tablegen.memory import give_back
from tablegen.ocr.picture import Picture

__all__ = ["for_each_picture"]

PICTURES_AHEAD = 2  # Each takes up to 300 MB.
MOST_CORES = 8

_Opened = Future[tuple[Scan, Picture]]


def for_each_picture(
    files: Sequence[str | Path],
    work: Callable[[Scan, Picture], None],
    progress: Callable[[int, int], None],
    trace: Path | None,
) -> list[str]:
    """Call `work` on the pictures in order, and return the errors. One error stops nothing."""
    errors, sources = [], []
    for name in files:
        try:
            sources += picture_sources(name)
        except TablegenError as error:
            errors.append(f"{name}: {error}")
    with _opening_threads() as start_opening:
        ahead = deque(map(start_opening, sources[:PICTURES_AHEAD]))
        for done, source in enumerate(sources):
            progress(done, len(sources))
            if why := _attempt(work, ahead.popleft(), source, trace):
                errors.append(f"{source.source}: {why}")
            give_back()
            ahead += map(start_opening, sources[done + PICTURES_AHEAD :][:1])
        progress(len(sources), len(sources))
    return errors


@contextmanager
def _opening_threads() -> Iterator[Callable[[PictureSource], _Opened]]:
    """The engine and OpenCV release the interpreter's lock, so threads serve, and share a model."""
    cv2.setNumThreads(1)
    lines, pictures = ThreadPoolExecutor(_core_count()), ThreadPoolExecutor(PICTURES_AHEAD)
    # The matrices are small: BLAS's own threads would only spin, for a third of the CPU time.
    with threadpool_limits(1):
        try:
            opener = PictureOpener(lines.map)
            yield lambda source: pictures.submit(opener.open, source)
        finally:
            pictures.shutdown(wait=False, cancel_futures=True)
            lines.shutdown(cancel_futures=True)
            pictures.shutdown()


def _core_count() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_CORES)


def _attempt(
    work: Callable[[Scan, Picture], None],
    opened: _Opened,
    source: PictureSource,
    trace: Path | None,
) -> str:
    """Return why the picture could not be read, if it could not."""
    try:
        with traced(trace, source.source):
            work(*opened.result())
    except TablegenError as error:
        return str(error)
    except (cv2.error, ValueError, LookupError, MemoryError) as error:
        # One picture that defeats the readers must not lose the hours spent on the others.
        why = f"{type(error).__name__}: {error}".splitlines()[0]
        return f"it could not be read ({why}); scan it again"
    return ""
