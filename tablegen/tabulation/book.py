"""Pages, the sections that they fall into, and the book that numbers them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from tablegen.arithmetic import Exact
from tablegen.errors import TablegenError
from tablegen.prose import Block
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.lazy import Lazy
from tablegen.tabulation.tables import Panel

__all__ = ["Book", "Entry", "Page", "Section"]

_NAME = re.compile(r"\w[\w.-]*")


@dataclass(frozen=True, eq=False)
class Page:
    """A page of panels, a page of prose, a half title, or, with none of these, a blank."""

    stacks: Sequence[Sequence[Panel]] = ()
    """Side by side, each a stack of panels."""
    _: KW_ONLY
    title: str = ""
    """The running head, in the middle."""
    corner: str = ""
    """The running head at the outer edge, for thumbing: the band, or the degree."""
    note: str = ""
    """Under the panels."""
    blocks: Sequence[Block] | None = None
    """Prose, which must fit the page."""
    half_title: Sequence[str] = ()
    alternative: "Page | None" = None
    """The same page by the compilers' own method, where that can move a last digit."""
    number: int = 0
    """Given by the book. Front matter counts −1, −2 … and is printed I, II …"""

    @property
    def panels(self) -> list[Panel]:
        return [panel for stack in self.stacks for panel in stack]

    @property
    def folio(self) -> str:
        return _folio(self.number)

    @property
    def is_blank(self) -> bool:
        return not (self.stacks or self.half_title) and self.blocks is None


def _folio(number: int) -> str:
    if number > 0:
        return str(number)
    tens, ones = divmod(-number, 10)
    return "X" * tens + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[ones]


@dataclass(frozen=True)
class Section:
    """A line of the contents.

    One with no pages of its own starts on the last page before it, or, if it heads sections of a
    deeper level, with the first of those.
    """

    title: str
    pages: Sequence[Page]
    english: str = ""
    level: int = 1
    errata: bool = False
    """It lists where the original is wrong."""
    start: int = 0
    """The number of its first page, given by the book."""

    @property
    def folio(self) -> str:
        return _folio(self.start)


class Entry(NamedTuple):
    page: int
    cell: Cell


@dataclass(frozen=True, eq=False)
class Book:
    name: str
    title: str
    sections: Sequence[Section]
    _: KW_ONLY
    english: str = ""
    subtitles: Sequence[str] = ()
    credits: Sequence[str] = ()
    """On the title page: the original's compilers and date."""
    front: Sequence[Section] = ()
    """Before page 1, with Roman numbers."""
    contents_title: str = "Contents"
    language: str = "en"
    """Of the headings."""
    facts: Mapping[str, str] = field(default_factory=dict)
    """For the colophon and the PDF's metadata: Original, Method, Ellipsoid."""
    colophon: Sequence[str] = ()
    """Paragraphs: what is attested and what is inferred."""

    def __post_init__(self) -> None:
        if not all(isinstance(section, Section) for section in self.sections) or not self.pages:
            raise TablegenError(f"book {self.name} needs a list of sections, made by tabulate()")
        texts = (
            self.name,
            self.title,
            self.english,
            *self.subtitles,
            *self.credits,
            *(() if isinstance(self.colophon, Lazy) else self.colophon),
        )
        lists = (self.subtitles, self.credits, self.colophon)
        if not all(isinstance(t, str) for t in texts) or any(
            isinstance(l, str) and l for l in lists
        ):
            raise TablegenError(
                "a book's name and titles are text, and its subtitles, credits and colophon "
                "are lists of texts"
            )
        # They become the names of folders and files.
        for name in (self.name, *self.table_names):
            if not _NAME.fullmatch(name):
                raise TablegenError(f"{name!r} cannot name a file: use letters, digits, - and _")

    @cached_property
    def contents(self) -> list[Section]:
        """Every section, with its pages numbered and blank versos put in."""
        return [*_numbered(self.front, -1), *_numbered(self.sections, 1)]

    @cached_property
    def pages(self) -> list[Page]:
        return [page for section in self.contents for page in section.pages]

    def page(self, number: int | str) -> Page:
        """By the number printed on it: 2, "2" or "IV"."""
        for page in self.pages:
            if page.folio == str(number).strip().upper():
                return page
        front = [page.folio for page in self.pages if page.number < 0]
        ranges = [*(f"I–{last}" for last in front[-1:]), f"1–{self.pages[-1].folio}"]
        raise TablegenError(
            f"{self.name} has no page {number}; its pages are {' and '.join(ranges)}"
        )

    @cached_property
    def _panels(self) -> dict[str, list[tuple[int, Panel]]]:
        found: dict[str, list[tuple[int, Panel]]] = {}
        for page in self.pages:
            for panel in page.panels:
                found.setdefault(panel.table.name, []).append((page.number, panel))
        return found

    @property
    def table_names(self) -> list[str]:
        return list(self._panels)

    def panels(self, table: str, **arguments: Exact) -> Iterator[tuple[int, Panel]]:
        """The table's panels with their page numbers, less those made for other arguments."""
        for number, panel in self._panels[table]:
            if _fits(panel.arguments, arguments):
                yield number, panel

    def look_up(self, table: str, key: str = "value", **arguments: Exact) -> Entry:
        """An entry and its first page: look_up("x", B_arcsec=57600, l_arcsec=450)."""
        for number, panel in self.panels(table, **arguments):
            row = arguments[panel.table.row_key]
            if row in panel.row_index:
                for column in panel.columns:
                    wanted = column.key == key and _fits(column.arguments, arguments)
                    if wanted and (cell := column.cell(row)):
                        return Entry(number, cell)
        where = ", ".join(f"{name} = {value}" for name, value in arguments.items())
        raise TablegenError(f"table {table} of {self.name} has no {key} at {where}")


def _fits(own: Mapping[str, Exact], wanted: Mapping[str, Exact]) -> bool:
    return all(wanted.get(name, value) == value for name, value in own.items())


def _numbered(sections: Sequence[Section], sign: int) -> list[Section]:
    numbered: list[Section] = []
    count = 0
    for index, section in enumerate(sections):
        pages = list(section.pages)
        heads_a_group = any(s.level > section.level for s in sections[index + 1 : index + 2])
        start = count + 1 if pages or heads_a_group else count
        following = next((s.pages[0] for s in sections[index + 1 :] if s.pages), None)
        recto_follows = following.half_title if following else sign < 0
        if pages and recto_follows and (count + len(pages)) % 2:
            pages.append(Page())
        pages = [replace(page, number=sign * (start + i)) for i, page in enumerate(pages)]
        numbered.append(replace(section, pages=pages, start=sign * start))
        count += len(pages)
    return numbered
