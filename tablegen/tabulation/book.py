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
from tablegen.tabulation.style import Style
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
    """With 0 it follows the page before. Front matter counts −1, −2 … and is printed I, II …"""
    formula: str = ""
    """LaTeX, displayed above the panels."""
    style: Style | None = None
    """The book's, if none is given."""

    def __post_init__(self) -> None:
        if not isinstance(self.formula, str) or (self.formula and not self.stacks):
            raise TablegenError("a page's formula is LaTeX, and needs panels to stand above")
        if not isinstance(self.style, Style | None):
            raise TablegenError("a page's style is made by Style()")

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
    """The number of its first page. With 0 it follows the section before."""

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
    summary: str = ""
    """On the site's front page: which book this is, and what it is for."""
    front: Sequence[Section] = ()
    """Before page 1, with Roman numbers."""
    contents_title: str = "Contents"
    language: str = "en"
    """Of the headings."""
    facts: Mapping[str, str] = field(default_factory=dict)
    """For the colophon and the PDF's metadata: Original, Method, Ellipsoid."""
    colophon: Sequence[str] = ()
    """Paragraphs: what is attested and what is inferred."""
    style: Style = field(default_factory=Style)
    first_folio: int = 1
    """The number of the first page after the front matter."""

    def __post_init__(self) -> None:
        if not isinstance(self.style, Style):
            raise TablegenError(f"the style of book {self.name} is made by Style()")
        if not (type(self.first_folio) is int and self.first_folio > 0):
            raise TablegenError(f"first_folio is a number from 1, not {self.first_folio!r}")
        if not all(isinstance(section, Section) for section in self.sections) or not self.pages:
            raise TablegenError(f"book {self.name} needs a list of sections, made by tabulate()")
        texts = (
            self.name,
            self.title,
            self.english,
            self.summary,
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
        sections = [*_numbered(self.front, -1), *_numbered(self.sections, self.first_folio)]
        return [replace(s, pages=list(map(self._styled, s.pages))) for s in sections]

    def _styled(self, page: Page) -> Page:
        if page.style and page.style.page_mm != self.style.page_mm:
            raise TablegenError(f"page {page.folio} cannot differ in size from its book")
        return page if page.style else replace(page, style=self.style)

    @cached_property
    def pages(self) -> list[Page]:
        return [page for section in self.contents for page in section.pages]

    def page(self, number: int | str) -> Page:
        """By the number printed on it: 2, "2" or "IV"."""
        for page in self.pages:
            if page.folio == str(number).strip().upper():
                return page
        front = [page.folio for page in self.pages if page.number < 0]
        body = [page.folio for page in self.pages if page.number > 0]
        ranges = [f"{folios[0]}–{folios[-1]}" for folios in (front, body) if folios]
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


def _numbered(sections: Sequence[Section], first: int) -> list[Section]:
    """Number the pages from `first`, which is negative for front matter."""
    numbered: list[Section] = []
    sign, last = (1 if first > 0 else -1), abs(first) - 1
    for index, section in enumerate(sections):
        heads_a_group = any(s.level > section.level for s in sections[index + 1 : index + 2])
        if section.start and (section.pages or heads_a_group):
            last = _next_number(last, section.start, f"section {section.title!r}") - 1
        elif section.start not in (0, sign * last):
            raise TablegenError(f"section {section.title!r} has no page to start on")
        pages = []
        for page in section.pages:
            last = _next_number(last, page.number, f"a page of {section.title!r}")
            pages.append(replace(page, number=sign * last))
        following = next((s.pages[0] for s in sections[index + 1 :] if s.pages), None)
        recto_follows = following.half_title if following else sign < 0
        if pages and recto_follows and last % 2:
            last += 1
            pages.append(Page(number=sign * last))
        start = pages[0].number if pages else sign * (last + 1 if heads_a_group else last)
        if pages and section.start and abs(section.start) != abs(start):
            raise TablegenError(f"section {section.title!r} and its first page differ in number")
        numbered.append(replace(section, pages=pages, start=start))
    return numbered


def _next_number(last: int, asked: int, what: str) -> int:
    """Return the number that was asked for, or else the next. Numbers may skip, but not go back."""
    if type(asked) is not int or 0 < abs(asked) <= last:
        raise TablegenError(f"{what} cannot have the number {asked!r}: it follows page {last}")
    return abs(asked) or last + 1
