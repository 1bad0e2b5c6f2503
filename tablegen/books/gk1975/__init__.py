"""高斯投影图廓坐标表 第二册, 1975: the corners and frames of map sheets."""

from tablegen.books.edition import Edition
from tablegen.books.gk1975.auxiliary_tables import auxiliary_tables
from tablegen.books.gk1975.corner_tables import convergence_tables, coordinate_tables
from tablegen.books.gk1975.frame_tables import frame_tables
from tablegen.tabulation.book import Book

__all__ = ["LATITUDES", "make_book"]

LATITUDES = (16, 56)
_VOLUMES = {(0, 16): ["第一册"], LATITUDES: ["第二册"]}


def make_book(edition: Edition) -> Book:
    south, north = latitudes = edition.latitudes or LATITUDES
    parts = (coordinate_tables, convergence_tables, frame_tables, auxiliary_tables)
    return Book(
        "gk1975",
        "高斯投影图廓坐标表",
        [section for part in parts for section in part(edition, latitudes)],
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
        ],
    )
