"""Which panels of a book hold a figure. It only names candidates: no value is taken from it."""

import contextlib
import functools
import hashlib
import os
import zlib
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from tablegen.collate.match.targets import LONG, Target
from tablegen.errors import TablegenError
from tablegen.files import write_file

__all__ = ["Index", "cache_folder", "cached_index", "code_digest", "pair_codes"]


def _code(key: str) -> float:
    """Below 1, and close for figures that begin alike."""
    return float("0." + key)


def pair_codes(keys: Sequence[str]) -> Iterator[float]:
    """A short figure says little alone, so it is also filed with the one before it."""
    for before, key in pairwise(keys):
        if len(key) < LONG:
            yield 1.0 + zlib.crc32(f"{before} {key}".encode())


class Index:
    def __init__(self, codes: "array[float]", panels: "array[int]") -> None:
        self._codes, self._panels = codes, panels

    @classmethod
    def of(cls, targets: Sequence[Target]) -> "Index":
        pairs: list[tuple[float, int]] = []
        for number, target in enumerate(targets):
            codes = set(map(_code, [*target.rows_with, *target.heads]))
            for labels, entries in zip(target.labels, target.entries, strict=True):
                keys = [entry.keys[-1] for entry in entries if entry]
                codes.update(pair_codes(keys))
                for label in labels:
                    codes.update(pair_codes([label, *keys[:1]]))
            pairs += [(code, number) for code in codes]
        pairs.sort()
        return cls(array("d", [c for c, _ in pairs]), array("I", [n for _, n in pairs]))

    def holding(self, key: str | float, tolerance: float = 0) -> Sequence[int]:
        """The panels with this key or pair code, or with a key within a relative tolerance."""
        code = _code(key) if isinstance(key, str) else key
        start = bisect_left(self._codes, code * (1 - tolerance))
        return self._panels[start : bisect_right(self._codes, code * (1 + tolerance), start)]

    def save(self, name: str, identity: str) -> None:
        body = self._codes.tobytes() + self._panels.tobytes()
        # Without a cache the next run is only slower.
        with contextlib.suppress(TablegenError, RuntimeError):
            write_file(_path(name, identity), _seal(identity, body) + body)


def cached_index(name: str, identity: str) -> Index | None:
    """None if there is none, or if it is damaged or was made by other code."""
    try:
        data = _path(name, identity).read_bytes()
    except (OSError, RuntimeError):
        return None
    seal, body = data[:32], data[32:]
    if seal != _seal(identity, body):
        return None
    split = len(body) // 12 * 8
    return Index(array("d", body[:split]), array("I", body[split:]))


def cache_folder() -> Path:
    chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(chosen or Path.home() / ".cache") / "tablegen"


def _path(name: str, identity: str) -> Path:
    return cache_folder() / f"{name}-{zlib.crc32(identity.encode()):08x}.index"


def _seal(identity: str, body: bytes) -> bytes:
    return hashlib.sha256(code_digest() + identity.encode() + body).digest()


@functools.cache
def code_digest() -> bytes:
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[2].rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.digest()
