"""Any number of scans: a few pictures at a time, on all the cores."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cv2

from tablegen.collate.match.library import Library
from tablegen.collate.results import Collation
from tablegen.collate.scan.load import count_pages
from tablegen.collate.scan.proofing import Leaf, Proofreader
from tablegen.collate.transcriptions import Rivals
from tablegen.errors import TablegenError

__all__ = ["diff_batch"]

MOST_AT_ONCE = 3  # Each picture in hand takes up to 300 MB.


def diff_batch(
    files: Sequence[str | Path],
    library: Library,
    rivals: Rivals | None,
    pictures: Path | None,
    progress: Callable[[int, int], None],
) -> Collation:
    result = Collation()
    leaves: list[Leaf] = []
    for name in files:
        try:
            count = count_pages(Path(name))
        except TablegenError as error:
            result.errors.append(f"{name}: {error}")
            continue
        sources = [f"{name}, page {n + 1}" for n in range(count)] if count > 1 else [str(name)]
        leaves += [Leaf(Path(name), index, source) for index, source in enumerate(sources)]
    cv2.setNumThreads(1)
    # The network and OpenCV release the interpreter's lock, so threads do, and share one model.
    cores = ThreadPoolExecutor(_core_count())
    hands = ThreadPoolExecutor(min(_core_count(), MOST_AT_ONCE))
    try:
        reader = Proofreader(library, rivals, cores, pictures)
        progress(0, len(leaves))
        for done, part in enumerate(hands.map(lambda leaf: _attempt(reader, leaf), leaves), 1):
            result.extend(part)
            progress(done, len(leaves))
    finally:
        hands.shutdown(wait=False, cancel_futures=True)
        cores.shutdown(cancel_futures=True)
        hands.shutdown()
    if not result.pages and not result.errors:
        result.errors.append(_nothing_recognised(result))
    return result


def _core_count() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, 8)


def _attempt(reader: Proofreader, leaf: Leaf) -> Collation:
    try:
        return reader.proofread(leaf)
    except TablegenError as error:
        return Collation(errors=[f"{leaf.source}: {error}"])
    except (cv2.error, ValueError, IndexError, MemoryError) as error:
        # One picture that defeats the readers must not lose the hours spent on the others.
        why = f"{type(error).__name__}: {error}".splitlines()[0]
        return Collation(errors=[f"{leaf.source}: it could not be read ({why}); scan it again"])


def _nothing_recognised(result: Collation) -> str:
    telling = max(result.skipped, key=lambda skipped: skipped.is_table)
    return f"{telling.source}: no page was recognised: {telling.reason}"
