"""The pictures of a scan, each with its words as a sheet of tokens."""

import threading
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.matches import Reading, Scan
from tablegen.collate.printed.furniture import find_folio
from tablegen.collate.tokens import Box, Sheet, Token
from tablegen.ocr.image.load import count_pages, load_page
from tablegen.ocr.orientation import Mapper
from tablegen.ocr.page import StraightPage
from tablegen.ocr.picture import FirstReading, Picture, first_reading_cache
from tablegen.ocr.text import Text, read_text
from tablegen.ocr.words import SURE, Line, Word

__all__ = [
    "PictureOpener",
    "PictureSource",
    "ScannedPage",
    "lines_to_sheet",
    "picture_sources",
    "scanned_page",
    "scanned_pages",
    "sure_folio",
]


class PictureSource(NamedTuple):
    """Where to find one picture, which may show two pages."""

    path: Path
    index_in_file: int
    source: str


class ScannedPage(NamedTuple):
    """A picture as it was first read. Every box is in the pixels of `page`."""

    scan: Scan
    reading: FirstReading

    @property
    def sheet(self) -> Sheet:
        return lines_to_sheet(self.scan.source, self.reading.lines)

    @property
    def page(self) -> StraightPage:
        return self.reading.page

    def read_text(self, box: Box) -> Text:
        """Read one line again as free text, with its spaces and in any script."""
        return read_text(self.page.unruled, box)


class PictureOpener:
    """Loads pictures, for any number of threads."""

    def __init__(self, each: Mapper = map) -> None:
        self._cache, self._each = first_reading_cache(), each
        self._loading = threading.Lock()  # PDFium cannot be shared between threads.

    def open(self, source: PictureSource) -> tuple[Scan, Picture]:
        """Load a picture, and read it in its likeliest orientation."""
        with self._loading:
            grey = load_page(source.path, source.index_in_file)
        picture = Picture(grey, self._cache, self._each)
        next(picture.readings(), None)
        height, width = grey.shape
        return Scan(*source, picture.digest, width, height), picture


def picture_sources(name: str | Path) -> list[PictureSource]:
    count = count_pages(Path(name))
    if count == 1:
        return [PictureSource(Path(name), 0, str(name))]
    return [PictureSource(Path(name), n, f"{name}, page {n + 1}") for n in range(count)]


def scanned_pages(name: str | Path) -> Iterator[ScannedPage]:
    """Each picture of a file that has print, in its likeliest orientation."""
    opener = PictureOpener()
    for source in picture_sources(name):
        scan, picture = opener.open(source)
        if reading := next(picture.readings(), None):
            turns = reading.orientation.quarter_turns
            yield ScannedPage(scan._replace(quarter_turns=turns), reading)


def scanned_page(scan: Scan) -> ScannedPage | None:
    """The picture of an earlier result, the same way up. None if it has no print."""
    _, picture = PictureOpener().open(PictureSource(scan.path, scan.index_in_file, scan.source))
    for reading in picture.readings():
        if reading.orientation.quarter_turns == scan.quarter_turns:
            return ScannedPage(scan, reading)
    return None


def sure_folio(sheet: Sheet) -> Reading | None:
    """Find the page number, if the engine is sure of its digits."""
    folio = find_folio(sheet)
    words = [token.origin for token in folio.tokens] if folio else []
    return folio if all(isinstance(w, Word) and w.confidence > SURE for w in words) else None


def lines_to_sheet(source: str, lines: list[Line]) -> Sheet:
    """Each token's `origin` is its Word."""
    tokens = (
        [Token(w.text, n, box=w.box, after_rule=w.after_rule, origin=w) for w in line if w.text]
        for n, line in enumerate(lines, 1)
    )
    return Sheet(source, list(filter(None, tokens)))
