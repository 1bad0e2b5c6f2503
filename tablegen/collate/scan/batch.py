"""Any number of scans: the next few pictures are read blind while one is proofread."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import cv2
from threadpoolctl import threadpool_limits

from tablegen.collate.matches import Scan
from tablegen.collate.results import Collation
from tablegen.collate.scan import Comparison
from tablegen.collate.scan.pages import PictureOpener, PictureSource, picture_sources
from tablegen.collate.scan.proofread import Proofreader
from tablegen.errors import TablegenError
from tablegen.memory import give_back
from tablegen.ocr.picture import Picture

__all__ = ["read_batch"]

IN_HAND = 2  # Each picture takes up to 300 MB.
MOST_CORES = 8


def read_batch(
    files: Sequence[str | Path], comparison: Comparison, progress: Callable[[int, int], None]
) -> Collation:
    result = Collation()
    leaves: list[PictureSource] = []
    for name in files:
        try:
            leaves += picture_sources(name)
        except TablegenError as error:
            result.errors.append(f"{name}: {error}")
    cv2.setNumThreads(1)
    # The network and OpenCV release the interpreter's lock, so threads do, and share one model.
    cores, hands = ThreadPoolExecutor(_core_count()), ThreadPoolExecutor(IN_HAND)
    # The matrices are small: BLAS's own threads would only spin, for a third of the CPU time.
    limits = threadpool_limits(1)
    try:
        reader, opener = Proofreader(comparison), PictureOpener(cores.map)
        ahead = deque(hands.submit(opener.open, leaf) for leaf in leaves[:IN_HAND])
        for done, leaf in enumerate(leaves):
            progress(done, len(leaves))
            result.extend(_attempt(reader, leaf, ahead.popleft()))
            give_back()
            ahead += [hands.submit(opener.open, later) for later in leaves[done + IN_HAND :][:1]]
        progress(len(leaves), len(leaves))
    finally:
        hands.shutdown(wait=False, cancel_futures=True)
        cores.shutdown(cancel_futures=True)
        hands.shutdown()
        limits.restore_original_limits()
    if not result.pages and not result.errors:
        telling = max(result.skipped, key=lambda skipped: skipped.is_table)
        result.errors.append(f"{telling.source}: no page was recognised: {telling.reason}")
    return result


def _core_count() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_CORES)


def _attempt(
    reader: Proofreader, leaf: PictureSource, opened: Future[tuple[Scan, Picture]]
) -> Collation:
    try:
        return reader.proofread(*opened.result())
    except TablegenError as error:
        return Collation(errors=[f"{leaf.source}: {error}"])
    except (cv2.error, ValueError, LookupError, MemoryError) as error:
        # One picture that defeats the readers must not lose the hours spent on the others.
        why = f"{type(error).__name__}: {error}".splitlines()[0]
        return Collation(errors=[f"{leaf.source}: it could not be read ({why}); scan it again"])
