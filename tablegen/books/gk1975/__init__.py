"""高斯投影图廓坐标表 第二册, 1975: the corners and frames of map sheets."""

from tablegen.books.edition import Edition
from tablegen.books.errata import closing_sections
from tablegen.books.gk1975.auxiliary_tables import auxiliary_tables
from tablegen.books.gk1975.corner_tables import convergence_tables, coordinate_tables
from tablegen.books.gk1975.frame_tables import frame_tables
from tablegen.books.manuscript import Manuscript, gloss
from tablegen.language import N_, _
from tablegen.tabulation.book import Book, Page, Section

__all__ = ["LATITUDES", "PRINTING", "make_book"]

LATITUDES = (16, 56)
PRINTING = N_("测绘出版社, Beijing: first edition, first printing, July 1975")
"""The one that was transcribed."""

_VOLUMES = {(0, 16): ["第一册"], LATITUDES: ["第二册"]}
_PARTS = (
    ("concepts", "一、高斯坐标系的基本概念", "The Gauss coordinate system", 4),
    ("usage", "二、本表的说明和用法", "The tables and their use", 8),
)


def make_book(edition: Edition) -> Book:
    south, north = latitudes = edition.latitudes or LATITUDES
    manuscript = Manuscript("gk1975", edition, LATITUDES)
    parts = (coordinate_tables, convergence_tables, frame_tables, auxiliary_tables)
    front = [
        Section(
            title,
            [Page(blocks=blocks, title=title) for blocks in manuscript.pages(name, count)],
            gloss(english),
        )
        for name, title, english, count in _PARTS
    ]
    original = _("高斯投影图廓坐标表 第二册, by the 测量计算用表编算组")
    return Book(
        "gk1975",
        "高斯投影图廓坐标表",
        [
            *(section for part in parts for section in part(edition, latitudes)),
            *closing_sections(manuscript, "勘误", errata_pages=2),
        ],
        front=front,
        english=gloss("Gauss–Krüger coordinates of the corners of map sheets"),
        subtitles=[
            *_VOLUMES.get(latitudes, []),
            f"纬度 {south}° — {north}°",
            edition.ellipsoid_line(),
        ],
        credits=[
            _("after the tables of the 测量计算用表编算组"),
            _("published by 测绘出版社 in 1975"),
        ],
        summary=_("The book of 1975: the corners, frames and areas of map sheets, ready to plot."),
        contents_title="目 录",
        language="zh",
        facts=edition.facts(original, _(PRINTING), ellipsoid_inferred=not manuscript.companion),
        colophon=manuscript.paragraphs("colophon"),
    )
