"""A picture and its first readings, which are taken from the cache where it has them."""

import base64
import hashlib
from collections.abc import Iterator
from dataclasses import fields
from functools import cached_property
from itertools import count, islice
from pathlib import Path
from typing import Any

import numpy as np

from tablegen.ocr.cache import ReadingCache
from tablegen.ocr.image.clean import Pixels, cleaned
from tablegen.ocr.image.straighten import Mesh
from tablegen.ocr.orientation import Mapper, read_orientations
from tablegen.ocr.page import Orientation, StraightPage, draw_page
from tablegen.ocr.words import Line, Word

__all__ = ["FIRST_READING_SOURCES", "FirstReading", "Picture", "first_reading_cache"]

FIRST_READING_SOURCES = [
    Path(__file__).parent / f"{name}.py"
    for name in (
        *("image/blobs", "image/clean", "image/rules", "image/straighten", "image/segment"),
        *("engine", "network", "orientation", "page", "picture", "recognition", "words"),
    )
]


def first_reading_cache() -> ReadingCache:
    return ReadingCache("words", FIRST_READING_SOURCES)


class FirstReading:
    """The words that the engine found on a picture, held one way up."""

    def __init__(
        self, grey: Pixels, orientation: Orientation, mesh: Mesh, lines: list[Line]
    ) -> None:
        self.grey, self.orientation, self.mesh, self.lines = grey, orientation, mesh, lines

    @cached_property
    def page(self) -> StraightPage:
        """The page in whose pixels the words are placed. It is not cached, but drawn again."""
        return draw_page(cleaned(self.grey)[0], self.orientation, self.mesh)

    def to_json(self) -> Any:
        nodes = self.mesh.nodes
        packed = base64.b64encode(nodes.astype(np.float32).tobytes()).decode()
        words = [[[getattr(w, f.name) for f in fields(w)] for w in line] for line in self.lines]
        return self.orientation, nodes.shape, packed, words

    @classmethod
    def from_json(cls, grey: Pixels, data: Any) -> "FirstReading":
        orientation, shape, packed, words = data
        mesh = Mesh(np.frombuffer(base64.b64decode(packed), np.float32).reshape(shape))
        return cls(
            grey, Orientation(*orientation), mesh, [[Word(*w) for w in line] for line in words]
        )


class Picture:
    """One picture of a file, as grey pixels. `each` works as map, and may use several cores."""

    def __init__(self, grey: Pixels, cache: ReadingCache, each: Mapper = map) -> None:
        self.grey = grey
        self.digest = hashlib.sha256(repr(grey.shape).encode() + grey.tobytes()).hexdigest()
        self._cache = cache
        record: Any = cache.get(self.digest) or ((), False)
        stored, self._has_all = record[0], bool(record[1])
        self._readings = [FirstReading.from_json(grey, each) for each in stored]
        self._unread = islice(read_orientations(grey, each), len(stored), None)

    def readings(self) -> Iterator[FirstReading]:
        """One for each plausible orientation, the likeliest first. Each is made when asked for."""
        for index in count():
            if index == len(self._readings) and not self._has_all:
                self._read_another()
            if index == len(self._readings):
                return
            yield self._readings[index]

    def _read_another(self) -> None:
        if found := next(self._unread, None):
            reading = FirstReading(self.grey, found.page.orientation, found.page.mesh, found.lines)
            reading.page = found.page
            self._readings.append(reading)
        else:
            self._has_all = True
        stored = [reading.to_json() for reading in self._readings]
        self._cache.put(self.digest, (stored, self._has_all))
