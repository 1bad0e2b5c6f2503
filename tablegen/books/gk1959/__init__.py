"""高斯、克呂格投影計算表, 1959: the projection's coefficients, to a millimetre."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from tablegen.books.edition import Edition
from tablegen.books.errata import closing_sections
from tablegen.books.gk1959.coefficients import LATITUDES, table_I
from tablegen.books.gk1959.reduction_tables import table_V, table_VI, table_VII
from tablegen.books.gk1959.small_terms import table_II, table_III, table_IV
from tablegen.books.manuscript import Manuscript, gloss
from tablegen.language import N_, _
from tablegen.prose import Block
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.lazy import Lazy

__all__ = ["LATITUDES", "PRINTING", "make_book"]

PRINTING = N_("中国工业出版社, Beijing: edition of October 1962, second printing, June 1965")
"""The one that was transcribed."""

_EXPLANATION = N_("投影表的說明")
# With the first and last page of each, from the original's contents.
_SECTIONS = (
    ("formulas", N_("§1 高斯、克呂格投影計算的公式"), "The formulas", 1, 5),
    ("computing", N_("§2 投影表的計算"), "Computing the tables", 5, 7),
    ("checks", N_("§3 投影表的編制与校核"), "Arrangement and checks", 7, 9),
    ("examples", N_("§4 投影計算的示例与說明"), "Worked examples", 9, 13),
    ("compilation", N_("§5 編算工作"), "The work of compilation", 14, 14),
)


def _explanation(manuscript: Manuscript) -> Iterator[Section]:
    """A page that two sections share is counted with the later one."""
    pieces: dict[int, list[Sequence[Block]]] = {}
    owners = {}
    for name, _title, _english, first, last in _SECTIONS:
        for number, piece in enumerate(manuscript.pages(name, last - first + 1), first):
            pieces.setdefault(number, []).append(piece)
            owners[number] = name
    for name, title, english, *_extent in _SECTIONS:
        own = (Lazy(partial(chain, *pieces[n])) for n in pieces if owners[n] == name)
        pages = [Page(blocks=blocks, title=_(_EXPLANATION)) for blocks in own]
        yield Section(_(title), pages, gloss(english), level=2)


def _guide(manuscript: Manuscript) -> Section:
    """This edition's own introduction, for which the original's fourteen pages have no room."""
    pages = [Page(blocks=blocks, title="使用指南") for blocks in manuscript.pages("guide", 6)]
    return Section("使用指南", pages, gloss("How to use the tables"))


def make_book(edition: Edition) -> Book:
    south, north = latitudes = edition.latitudes or LATITUDES
    manuscript = Manuscript("gk1959", edition, LATITUDES)
    tables = (table_I, table_II, table_III, table_IV, table_V, table_VI, table_VII)
    original = _("高斯、克呂格投影計算表, edited by 金揚善; 測繪出版社, Beijing, June 1959")
    return Book(
        "gk1959",
        "高斯、克呂格投影計算表",
        [
            Section(_(_EXPLANATION), [], gloss("Explanation")),
            *_explanation(manuscript),
            Section("投 影 表", [], gloss("The tables")),
            *(replace(table(edition, latitudes), level=2) for table in tables),
            *closing_sections(manuscript, _("勘誤")),
        ],
        front=[_guide(manuscript)],
        english=gloss("Tables for computing the Gauss–Krüger projection"),
        subtitles=[_("緯度 {band}").format(band=f"{south}° — {north}°"), edition.ellipsoid_line()],
        credits=[
            _("after the tables edited by 金揚善"),
            _("published by 測繪出版社 in 1959, and by 中国工业出版社 from 1962"),
        ],
        summary=_("The book of 1959: coefficients for computing coordinates to a millimetre."),
        contents_title=_("目 錄"),
        language="zh",
        facts=edition.facts(original, _(PRINTING)),
        colophon=manuscript.paragraphs("colophon"),
    )
