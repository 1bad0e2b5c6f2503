"""高斯、克呂格投影計算表, 1959: the projection's coefficients, to a millimetre."""

import importlib
from types import ModuleType

from tablegen.books.discrepancies import discrepancies
from tablegen.books.edition import Edition
from tablegen.books.gk1959.coefficients import LATITUDES, table_I
from tablegen.books.gk1959.explanation import explanation
from tablegen.books.gk1959.reduction_tables import table_V, table_VI, table_VII
from tablegen.books.gk1959.small_terms import table_II, table_III, table_IV
from tablegen.tabulation.book import Book
from tablegen.tabulation.lazy import Lazy

__all__ = ["LATITUDES", "make_book"]


def _evidence() -> ModuleType:
    """Imported late: it works the examples, which needs the finished book."""
    return importlib.import_module(f"{__name__}.evidence")


def make_book(edition: Edition) -> Book:
    south, north = latitudes = edition.latitudes or LATITUDES
    tables = (table_I, table_II, table_III, table_IV, table_V, table_VI, table_VII)
    return Book(
        "gk1959",
        "高斯、克呂格投影計算表",
        [
            *explanation(edition),
            *(table(edition, latitudes) for table in tables),
            *discrepancies(
                lambda: _evidence().printed_figures(),
                companion=edition.is_companion(LATITUDES),
                remarks=Lazy(lambda: _evidence().REMARKS),
            ),
        ],
        english="Tables for computing the Gauss–Krüger projection",
        subtitles=[f"緯度 {south}° — {north}°", edition.ellipsoid_line()],
        credits=["after the tables edited by 金揚善", "北京 1959"],
        contents_title="目 錄",
        language="zh",
        facts=edition.facts("高斯、克呂格投影計算表, 緯度 0°—30°, edited by 金揚善, Beijing, 1959"),
        colophon=[
            edition.standing(LATITUDES),
            "Attested by the original: the title, the pages that each table fills, the formulas, "
            "the units and decimals of the entries in its worked examples, and the rules by which "
            "the heads of Tables II to IV and VII are found.",
            "Inferred, since none of its table pages was seen: the layout of every page; the half "
            "title, and a spread for each degree, in Table I; the form of the critical tables; ten "
            "columns to a page in Tables III and IV; the heads of $δγ$ and $δB$, which the "
            "original took from a Soviet table; and the extent of Tables VI and VII.",
        ],
    )
