"""What was read on each picture, kept on disk so that a second run need not read it again."""

import contextlib
import hashlib
import json
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from tablegen.errors import TablegenError
from tablegen.files import cache_folder, write_file
from tablegen.ocr.engine import current_engine

__all__ = ["ReadingCache"]

KEPT_DAYS = 30


class ReadingCache:
    """JSON records, each valid only for the engine and the source files that made it."""

    def __init__(self, suffix: str, sources: Iterable[Path]) -> None:
        program = hashlib.sha256(current_engine().name.encode())
        for path in sorted(sources):
            program.update(path.read_bytes())
        self._ending = f"-{program.hexdigest()[:16]}.{suffix}"
        self._folder: Path | None = None
        with contextlib.suppress(OSError, RuntimeError):  # Without it, a run is only slower.
            self._folder = cache_folder() / "scans"
            for path in self._folder.glob("*"):
                if path.stat().st_mtime < time.time() - KEPT_DAYS * 86400:
                    path.unlink()

    def get(self, key: str) -> Any:
        """The record, with tuples for its lists. None if there is none, or if it is damaged."""
        try:
            data = (self._folder / (key + self._ending)).read_bytes() if self._folder else b""
        except OSError:
            return None
        checksum, _, body = data.partition(b"\n")
        return _with_tuples(json.loads(body)) if checksum == self._checksum(key, body) else None

    def put(self, key: str, record: Any) -> None:
        body = json.dumps(record, default=np.generic.item).encode()
        data = self._checksum(key, body) + b"\n" + body
        if self._folder:
            with contextlib.suppress(TablegenError):
                write_file(self._folder / (key + self._ending), data)

    def _checksum(self, key: str, body: bytes) -> bytes:
        return hashlib.sha256((key + self._ending).encode() + body).hexdigest().encode()


def _with_tuples(data: Any) -> Any:
    return tuple(map(_with_tuples, data)) if isinstance(data, list) else data
