"""What the two readers settled for each cell of a picture, and its place in the cache."""

import hashlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tablegen.collate.matches import Place, Reading
from tablegen.language import current_language
from tablegen.ocr.cache import ReadingCache
from tablegen.ocr.glyphs.neighbours import Specimens
from tablegen.ocr.page import StraightPage
from tablegen.ocr.words import Box

__all__ = ["Reread", "SecondReading", "SecondReadings"]


class SecondReading(NamedTuple):
    text: str
    doubt: str
    box: Box
    as_printed: str
    rivals: tuple[str, ...] = ()
    """For each digit, the others that it could just be: too unlikely to doubt it by themselves."""
    corners: tuple[tuple[float, float], ...] = ()

    def doubted(self, doubt: str) -> "SecondReading":
        """With this doubt, unless it has one already."""
        return self._replace(doubt=self.doubt or doubt)

    def replacing(self, first: Reading) -> Reading:
        return first._replace(
            text=self.text,
            doubt=self.doubt,
            line=0,
            origin=self,
            box=self.box,
            corners=self.corners,
            as_printed=self.as_printed,
        )


class Reread(NamedTuple):
    """The second reading of one match, or of one printed table."""

    cells: dict[Place, SecondReading]
    unplaced: list[int]
    """Which of its unplaced figures are figures indeed, and still in no cell."""
    warnings: list[str]

    def with_corners(self, page: StraightPage) -> "Reread":
        cells = {p: cell._replace(corners=page.corners(cell.box)) for p, cell in self.cells.items()}
        return self._replace(cells=cells)


class SecondReadings:
    """Is given a run's pictures in order, since the digits learnt from one serve for the next."""

    def __init__(self) -> None:
        here = Path(__file__).parent
        sources = [*here.rglob("*.py"), *(here.parents[1] / "ocr").rglob("*.py")]
        self._cache = ReadingCache("cells", sources)
        self._specimens: Specimens = {}

    def fetch(
        self,
        inputs: Iterable[object],
        read: Callable[[Specimens], tuple[list[Reread], Specimens]],
    ) -> list[Reread]:
        """Call `read`, unless it was called before with the same inputs and learnt digits."""
        digest = hashlib.sha256(repr((current_language(), *inputs)).encode())
        for digit in sorted(self._specimens):
            digest.update(self._specimens[digit].tobytes())
        if stored := self._cache.get(digest.hexdigest()):
            results, self._specimens = _from_json(*stored)
        else:
            results, self._specimens = read(self._specimens)
            self._cache.put(digest.hexdigest(), _to_json(results, self._specimens))
        return results


def _to_json(results: list[Reread], specimens: Specimens) -> Any:
    return (
        [(list(cells.items()), *rest) for cells, *rest in results],
        [(digit, len(vectors), vectors.tobytes().hex()) for digit, vectors in specimens.items()],
    )


def _from_json(results: Any, specimens: Any) -> tuple[list[Reread], Specimens]:
    return [
        Reread({Place(*place): SecondReading(*cell) for place, cell in cells}, *rest)
        for cells, *rest in results
    ], {
        digit: np.frombuffer(bytes.fromhex(code), np.float16).reshape(count, -1)
        for digit, count, code in specimens
    }
