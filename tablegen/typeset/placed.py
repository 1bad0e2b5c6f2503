"""Pages on which everything has its place already, as on those that are measured from a scan."""

import os
import pickle
import tempfile
from collections.abc import Iterator, Sequence
from types import TracebackType
from typing import NamedTuple, Self

from tablegen.typeset.faces import Face
from tablegen.typeset.fonts import characters_by_face
from tablegen.typeset.ink import Ink, Phrase

__all__ = ["PlacedCell", "PlacedPage", "PlacedPages", "PlacedTable"]


class PlacedCell(NamedTuple):
    phrases: Sequence[Phrase] = ()
    """Those of the page's ink that make its text."""
    is_label: bool = False
    span: int = 1
    unseen: str = ""
    """Its text, where the page shows a picture of it."""
    note: str = ""


class PlacedTable(NamedTuple):
    """Which phrases make a table. Paper has no use for it, but HTML has."""

    head: Sequence[Sequence[PlacedCell]]
    body: Sequence[Sequence[PlacedCell]]


class PlacedPage(NamedTuple):
    label: str
    size: tuple[float, float]
    """In pt."""
    ink: Ink
    tables: Sequence[PlacedTable] = ()
    bookmark: str = ""


class PlacedPages:
    """Any number of pages. They wait in a temporary file until the fonts can be cut to fit."""

    def __init__(self) -> None:
        self.outline: list[PlacedPage] = []
        """Each page without its ink."""
        self.characters: set[str] = set()
        self.faces: dict[Face, set[str]] = {}
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it is closed on exit)
        self._offsets: list[int] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        self._file.close()

    def __getitem__(self, index: int) -> PlacedPage:
        self._file.seek(self._offsets[index])
        page: PlacedPage = pickle.load(self._file)
        return page

    def __iter__(self) -> Iterator[PlacedPage]:
        return (self[index] for index in range(len(self._offsets)))

    def append(self, page: PlacedPage) -> None:
        self._offsets.append(self._file.seek(0, os.SEEK_END))
        pickle.dump(page, self._file)
        self.outline.append(page._replace(ink=Ink(), tables=()))
        self.characters.update(*(text for _, text in page.ink.texts()))
        for face, characters in characters_by_face(page.ink.texts()).items():
            self.faces.setdefault(face, set()).update(characters)
