"""The second readings of a picture, kept on disk beside the first."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tablegen.collate.matches import Match, Place
from tablegen.collate.scan.examine import Examined, Seen, expected_cells
from tablegen.language import current_language
from tablegen.ocr.cache import ReadingCache
from tablegen.ocr.glyphs.shapes import Types

__all__ = ["Cache", "Record", "inputs_digest"]


class Record(NamedTuple):
    examined: list[Examined]
    corners: list[list[Any]]
    types: Types


def inputs_digest(pixels: str, matches: Sequence[Match], carried: Types) -> str:
    """Hash of the picture, the expected cells and the digits learnt from earlier pages."""
    digest = hashlib.sha256(b"".join(carried[digit].tobytes() for digit in sorted(carried)))
    for match in matches:
        expected = [(place, cell.printed) for place, cell in expected_cells(match).items()]
        readings = [*match.labels.items(), *match.readings.items(), *enumerate(match.unplaced)]
        aligned = [(place, [token.box for token in reading.tokens]) for place, reading in readings]
        digest.update(repr((pixels, current_language(), expected, aligned)).encode())
    return digest.hexdigest()


class Cache:
    def __init__(self) -> None:
        here = Path(__file__).parent
        sources = [*here.glob("*.py"), *(here.parents[1] / "ocr").rglob("*.py")]
        self._cache = ReadingCache("cells", sources)

    def get(self, key: str) -> Record | None:
        if not (stored := self._cache.get(key)):
            return None
        examined, corners, types = stored
        return Record(
            [Examined({Place(*p): Seen(*s) for p, s in seen}, *rest) for seen, *rest in examined],
            corners,
            {
                digit: np.frombuffer(bytes.fromhex(code), np.float16).reshape(count, -1)
                for digit, count, code in types
            },
        )

    def put(self, key: str, record: Record) -> None:
        examined = [(list(seen.items()), *rest) for seen, *rest in record.examined]
        types = [(digit, len(own), own.tobytes().hex()) for digit, own in record.types.items()]
        self._cache.put(key, (examined, record.corners, types))
