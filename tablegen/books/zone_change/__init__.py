"""葉雪安's two papers on changing zone: the tables and charts that they describe."""

from collections.abc import Sequence

from tablegen.books.edition import Edition
from tablegen.books.errata import closing_sections
from tablegen.books.manuscript import Manuscript, gloss
from tablegen.books.zone_change.comparison import comparison_table
from tablegen.books.zone_change.plan import LATITUDES, latitudes
from tablegen.books.zone_change.point_tables import coefficient_tables, lambert_tables
from tablegen.books.zone_change.sigma_tables import sigma_tables
from tablegen.language import N_, _
from tablegen.tabulation.book import Book, Page, Section

__all__ = ["LATITUDES", "PRINTING", "make_book"]

PRINTING = N_(
    "測量專刊 第四號, 科学出版社, first printing, November 1956; the second paper’s is unknown"
)
"""Those that were transcribed."""

_EXPLANATION = (
    ("introduction", N_("說明"), "What this book is for", 1),
    ("sigma", N_("§1 六度帶坐標換算"), "Between 6° zones", 5),
    ("point", N_("§2 補助點設在任意位置"), "The auxiliary point anywhere", 7),
    ("older_methods", N_("§3 其他方法"), "The older methods", 6),
    ("lambert", N_("§4 蘭孛氏割圓錐投影"), "Lambert’s secant cone", 2),
    ("sources", N_("§5 原文與參考書"), "The papers, and the works that they cite", 1),
)
_CHARTS = (
    ("v_charts", N_("(圖 1、2) $v′_x$、$v′_y$ 圖解表"), "Charts of $v′_x$ and $v′_y$", 2),
    ("dv_chart", N_("(圖 3) 修正值 $dv$ 圖解表"), "Chart of $dv$", 1),
    ("cassini_chart", N_("(圖 4) Cassini 曲線"), "Residual of the similarity", 1),
    ("error_plots", N_("(圖 5、6) 各種方法的誤差"), "Plots of Table V", 2),
)


def _sections(
    manuscript: Manuscript, plan: Sequence[tuple[str, str, str, int]], running_head: str = ""
) -> list[Section]:
    return [
        Section(
            _(title),
            [Page(blocks=b, title=_(running_head or title)) for b in manuscript.pages(name, count)],
            gloss(english),
        )
        for name, title, english, count in plan
    ]


def make_book(edition: Edition) -> Book:
    south, north = latitudes(edition)
    manuscript = Manuscript("zone-change", edition, LATITUDES)
    original = _(
        "葉雪安, 高斯-克呂格坐標換算表內關於 σx 及 σy 的研究, and 补助点設在任意点的位置……"
    )
    return Book(
        "zone-change",
        _("高斯投影換帶表"),
        [
            *sigma_tables(edition),
            coefficient_tables(edition),
            comparison_table(edition),
            lambert_tables(edition),
            *_sections(manuscript, _CHARTS),
            *closing_sections(manuscript, _("勘誤")),
        ],
        front=_sections(manuscript, _EXPLANATION, "說明"),
        english=gloss("Tables and charts for changing Gauss–Krüger zone"),
        subtitles=[_("緯度 {band}").format(band=f"{south}° — {north}°"), edition.ellipsoid_line()],
        credits=[_("after two papers by 葉雪安 (Ye Xue’an)")],
        summary=_("After two papers by Ye Xue’an, the first of 1956: from one zone to the next."),
        contents_title=_("目 錄"),
        language="zh",
        facts=edition.facts(original, _(PRINTING)),
        colophon=manuscript.paragraphs("colophon"),
    )
