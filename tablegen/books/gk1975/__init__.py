"""高斯投影图廓坐标表 第二册, 1975: the corners and frames of map sheets."""

import re
from collections.abc import Iterable
from functools import partial

from tablegen.books.discrepancies import discrepancies
from tablegen.books.edition import Edition
from tablegen.books.evidence import PrintedFigure
from tablegen.books.gk1975.auxiliary_tables import auxiliary_tables
from tablegen.books.gk1975.corner_tables import convergence_tables, coordinate_tables
from tablegen.books.gk1975.frame_tables import frame_tables
from tablegen.prose import Block, Paragraph
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.lazy import Lazy

__all__ = ["LATITUDES", "make_book"]

LATITUDES = (16, 56)
_VOLUMES = {(0, 16): ["第一册"], LATITUDES: ["第二册"]}
_PARTS = (
    ("一、高斯坐标系的基本概念", "The Gauss coordinate system", range(4)),
    ("二、本表的说明和用法", "The tables and their use", range(4, 10)),
)
_REMARKS = (
    "The transcription has faults in five formulas, which the explanatory pages give in their "
    "right form: a minus sign before the first term of $x − X_B$; $2 − l^2$ for $2 − t^2$ in $γ$; "
    "$μ$/42 for $μ$/24 in the reduction of a distance; $K_1$ for $δ_y$, and $K_2$ for $K_1$, in "
    "the interpolation; and a minus sign in $Δy_2$, where the example rightly adds.",
    "The original promises 0.2 m for a point found from the corners. Its formula for $x$ lacks a "
    "term that reaches 1 m, and its factor 0.133 33 for 1/7.5 costs up to 0.33 m in $y$ "
    "(page VII).",
    "Corners of 1:10 000 sheets that are found by halving lack $δ_x$, and so are 1 to 2 m too far "
    "north. The original’s example has this fault, at most 0.2 mm on the map (page VI).",
)


def _printed_figures() -> Iterable[PrintedFigure]:
    from tablegen.books.gk1975.evidence import printed_figures

    return printed_figures()


def _unbroken(block: Block) -> Block:
    """No line ends within 1:25 000, or between 图 and its number."""
    if not isinstance(block, Paragraph):
        return block
    return Paragraph(re.sub(r"(?<=\d) (?=\d{2,3}\b)|(?<=图) ", "\N{NO-BREAK SPACE}", block.text))


def _front(edition: Edition) -> list[Section]:
    def blocks(index: int) -> Iterable[Block]:
        # The forms and drawings are loaded only by someone who opens these pages.
        from tablegen.books.gk1975 import concepts, usage
        from tablegen.books.gk1975.examples import Examples

        return map(_unbroken, (*concepts.PAGES, *usage.PAGES)[index](Examples(edition)))

    return [
        Section(
            title,
            [Page(blocks=Lazy(partial(blocks, i)), title=title * (i > pages[0])) for i in pages],
            english,
        )
        for title, english, pages in _PARTS
    ]


def make_book(edition: Edition) -> Book:
    south, north = latitudes = edition.latitudes or LATITUDES
    parts = (coordinate_tables, convergence_tables, frame_tables, auxiliary_tables)
    closing = discrepancies(
        _printed_figures,
        companion=edition.is_companion(LATITUDES),
        pages=2,
        title="勘误",
        remarks=_REMARKS,
    )
    return Book(
        "gk1975",
        "高斯投影图廓坐标表",
        [*(section for part in parts for section in part(edition, latitudes)), *closing],
        front=_front(edition),
        english="Gauss–Krüger coordinates of the corners of map sheets",
        subtitles=[
            *_VOLUMES.get(latitudes, []),
            f"纬度 {south}° — {north}°",
            edition.ellipsoid_line(),
        ],
        credits=["after the tables of the 测量计算用表编算组", "北京 1975"],
        contents_title="目 录",
        language="zh",
        facts=edition.facts("高斯投影图廓坐标表 第二册, 测绘出版社, Beijing, 1975"),
        colophon=[
            edition.standing(LATITUDES),
            "Attested by the original: the title, the page on which each table and band begins, "
            "the formulas, the steps and decimals of $x$, $y$ and $γ$, and the whole layout of "
            "page 2.",
            "Inferred, since no other table page was seen: the layout of every other page; seven "
            "spreads to a band, each repeating a column; the same grid for $γ$; 49 parallels to a "
            "page of frame sizes, with the corrections taken at the page’s middle latitude; and "
            "the steps of the three auxiliary tables.",
            "Pages I to X are newly written and drawn. They keep the original’s section titles "
            "and the plan of its examples; their length and their diagrams are not the original’s.",
        ],
    )
