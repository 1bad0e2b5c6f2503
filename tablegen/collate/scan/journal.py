"""What was read on each picture, kept on disk so that an interrupted run need not read it again."""

import contextlib
import hashlib
import json
import time
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.collate.match.index import cache_folder, code_digest
from tablegen.collate.match.library import Library
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.scan.clean import Pixels
from tablegen.collate.scan.ocr import model_path
from tablegen.collate.scan.poses import Pose
from tablegen.errors import TablegenError
from tablegen.files import write_file
from tablegen.tabulation.book import Page

__all__ = ["Journal", "Record"]

KEPT_DAYS = 30


class Record(NamedTuple):
    pose: Pose
    matches: list[Match]
    """None at all on a page of prose."""


class Journal:
    """A record holds only for the same pixels, code, network, pages sought and expected values."""

    def __init__(self, library: Library) -> None:
        self._pages = {(book.name, page.folio): (book, page) for book, page in library.pages}
        model = model_path()
        self._salt = code_digest() + repr((model.name, model.stat().st_size, *self._pages)).encode()
        self._folder: Path | None = None
        with contextlib.suppress(OSError, RuntimeError):  # Without it, a run is only slower.
            self._folder = cache_folder() / "scans"
            for path in self._folder.glob("*.page"):
                if path.stat().st_mtime < time.time() - KEPT_DAYS * 86400:
                    path.unlink()

    def key(self, grey: Pixels) -> str:
        return hashlib.sha256(self._salt + repr(grey.shape).encode() + grey.tobytes()).hexdigest()

    def get(self, key: str) -> Record | None:
        """None if there is none, or if it is damaged or stale."""
        try:
            data = (self._folder / f"{key}.page").read_bytes() if self._folder else b""
        except OSError:
            return None
        seal, _, body = data.partition(b"\n")
        if seal != _seal(key, body):
            return None
        pose, pages = json.loads(body)
        matches = []
        for name, folio, values, score, warnings, cells in pages:
            book, page = self._pages[name, folio]
            if values != _values(page):
                return None
            readings = {
                Place(*p): Reading(text, why, box=b and tuple(b)) for p, text, why, b in cells
            }
            matches.append(Match(book, page, readings, score, warnings))
        return Record(Pose(*pose), matches)

    def put(self, key: str, record: Record) -> None:
        body = json.dumps([record.pose, list(map(_data, record.matches))]).encode()
        if self._folder:
            with contextlib.suppress(TablegenError):
                write_file(self._folder / f"{key}.page", _seal(key, body) + b"\n" + body)


def _data(match: Match) -> list[Any]:
    cells = [(place, r.text, r.doubt, r.box) for place, r in match.readings.items()]
    page = match.page
    return [match.book.name, page.folio, _values(page), match.score, match.warnings, cells]


def _values(page: Page) -> str:
    entries = [
        [[cell and (cell.units, cell.decimals, cell.notation) for cell in row] for row in p.cells]
        for p in page.panels
    ]
    labels = [[row.label for row in panel.rows] for panel in page.panels]
    return hashlib.sha256(repr((entries, labels)).encode()).hexdigest()


def _seal(key: str, body: bytes) -> bytes:
    return hashlib.sha256(key.encode() + body).hexdigest().encode()
