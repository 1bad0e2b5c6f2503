"""A picture and its first readings, which are taken from the cache where it has them."""

import hashlib
from collections.abc import Iterator
from dataclasses import astuple
from functools import cached_property
from itertools import count, islice
from pathlib import Path

from tablegen.ocr.cache import ReadingCache
from tablegen.ocr.image.clean import Pixels, cleaned
from tablegen.ocr.orientation import Mapper, read_orientations
from tablegen.ocr.page import Orientation, StraightPage, straighten_page
from tablegen.ocr.words import Line, Word

__all__ = ["FIRST_READING_SOURCES", "FirstReading", "Picture", "first_reading_cache"]

FIRST_READING_SOURCES = [
    Path(__file__).parent / f"{name}.py"
    for name in (
        *("image/clean", "image/straighten", "image/segment"),
        *("engine", "network", "orientation", "page", "picture", "recognition", "words"),
    )
]


def first_reading_cache() -> ReadingCache:
    return ReadingCache("words", FIRST_READING_SOURCES)


class FirstReading:
    """The words that the engine found on a picture, held one way up."""

    def __init__(self, grey: Pixels, orientation: Orientation, lines: list[Line]) -> None:
        self._grey = grey
        self.orientation = orientation
        self.lines = lines

    @cached_property
    def page(self) -> StraightPage:
        """The page in whose pixels the words are placed. It is not cached, but made again."""
        page = straighten_page(*cleaned(self._grey), self.orientation)
        assert page, "words were read on it"
        return page


class Picture:
    """One picture of a file, as grey pixels. `each` works as map, and may use several cores."""

    def __init__(self, grey: Pixels, cache: ReadingCache, each: Mapper = map) -> None:
        self.grey = grey
        self.digest = hashlib.sha256(repr(grey.shape).encode() + grey.tobytes()).hexdigest()
        self._cache = cache
        stored, self._has_all = cache.get(self.digest) or ((), False)
        self._readings = [
            FirstReading(grey, Orientation(*way), [[Word(*w) for w in line] for line in lines])
            for way, lines in stored
        ]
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
            reading = FirstReading(self.grey, found.page.orientation, found.lines)
            reading.page = found.page
            self._readings.append(reading)
        else:
            self._has_all = True
        stored = [
            (reading.orientation, [list(map(astuple, line)) for line in reading.lines])
            for reading in self._readings
        ]
        self._cache.put(self.digest, (stored, self._has_all))
