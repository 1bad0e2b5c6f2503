"""葉雪安's two papers on changing zone: the tables and charts that they describe."""

from collections.abc import Callable, Iterable
from functools import partial

from tablegen.books.discrepancies import discrepancies
from tablegen.books.edition import Edition
from tablegen.books.zone_change import evidence, explanation
from tablegen.books.zone_change.charts import charts
from tablegen.books.zone_change.comparison import comparison_table
from tablegen.books.zone_change.plan import LATITUDES, latitudes
from tablegen.books.zone_change.point_tables import coefficient_tables, lambert_tables
from tablegen.books.zone_change.sigma_tables import sigma_tables
from tablegen.prose import Block
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.lazy import Lazy

__all__ = ["LATITUDES", "make_book"]


def _explanation(edition: Edition) -> list[Section]:
    def section(
        title: str, english: str, *writers: Callable[[Edition], Iterable[Block]]
    ) -> Section:
        pages = [Page(blocks=Lazy(partial(write, edition)), title="說明") for write in writers]
        return Section(title, pages, english)

    e = explanation
    return [
        section("§1 六度帶坐標換算", "Between 6° zones", e.sigma_formulas, e.sigma_example),
        section(
            "§2 補助點設在任意位置",
            "The auxiliary point anywhere",
            e.point_formulas,
            e.point_example,
        ),
        section("§3 其他方法", "The older methods", e.other_methods),
        section("§4 蘭孛氏割圓錐投影", "Lambert’s secant cone", e.lambert),
    ]


def make_book(edition: Edition) -> Book:
    south, north = latitudes(edition)
    return Book(
        "zone-change",
        "高斯投影換帶表",
        [
            *sigma_tables(edition),
            coefficient_tables(edition),
            comparison_table(edition),
            lambert_tables(edition),
            *charts(edition),
            *discrepancies(
                evidence.printed_figures,
                companion=edition.is_companion(LATITUDES),
                pages=2,
                remarks=evidence.REMARKS,
            ),
        ],
        front=_explanation(edition),
        english="Tables and charts for changing Gauss–Krüger zone",
        subtitles=[f"緯度 {south}° — {north}°", edition.ellipsoid_line()],
        credits=["after two papers by 葉雪安 (Ye Xue’an)"],
        contents_title="目 錄",
        language="zh",
        facts=edition.facts(
            "葉雪安, 高斯-克呂格坐標換算表內關於 σx 及 σy 的研究, 測量專刊 4, 1956; "
            "and his paper on the auxiliary point in any position (补助点設在任意点的位置)"
        ),
        colophon=[
            edition.standing(LATITUDES),
            "Attested by the papers: the formulas, the 1956 example with its computing form, the "
            "values of $k_η$ and $k_ξ$ near 33°, and what each chart shows.",
            "Inferred, since the papers print none of these tables and their charts were not "
            "seen: the book’s title, every layout, step, band and number of decimals, the design "
            "of every chart, the definitions of $k_1$ and $k_2$, and the exponents in (4)b.",
            "The part on Lambert’s cone is missing from the text that was available. It is derived "
            "here from the series at the start of that paper, and its cone is an illustration.",
        ],
    )
