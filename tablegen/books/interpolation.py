"""Tables of Bessel's and Stirling's coefficients, to go with §2 of the 1959 book."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from tablegen.arithmetic import Exact, Real, exact, mp
from tablegen.books.edition import Edition
from tablegen.books.manuscript import Manuscript, gloss
from tablegen.language import _
from tablegen.tabulation.arguments import batches, number_steps
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.critical import CriticalTable
from tablegen.tabulation.interpolation import bessel_coefficients, stirling_coefficients
from tablegen.tabulation.tables import Column, Panel, Table
from tablegen.tabulation.tabulate import arrange

__all__ = ["make_book"]

Coefficients = Callable[[Exact], tuple[Fraction, Fraction, Fraction]]


def make_book(edition: Edition) -> Book:
    """Every edition is the same: nothing here depends on the ellipsoid."""
    manuscript = Manuscript("interpolation", edition, (0, 0))
    (explanation,) = manuscript.pages("explanation", 1, dict)
    return Book(
        "interpolation",
        _("內插系数表"),
        [
            Section(_("說明"), [Page(blocks=explanation)], gloss("Explanation")),
            _coefficients("bessel", "B", bessel_coefficients, "白塞尔", "Bessel"),
            _coefficients("stirling", "S", stirling_coefficients, "斯提林", "Stirling"),
            _critical_tables(),
        ],
        english=gloss("Interpolation coefficients"),
        subtitles=["白塞尔式 · 斯提林式", "$n$ = 0 (0.001) 1"],
        summary=_("New tables, for the interpolation formulas in the book of 1959."),
        contents_title=_("目 錄"),
        language="zh",
        facts={
            _("Original"): _("none; it follows §2 of 高斯、克呂格投影計算表, 1959"),
            _("Method"): _("exact fractions, each entry rounded to nearest with ties to even"),
        },
        colophon=manuscript.paragraphs("colophon"),
    )


def _coefficients(
    name: str, letter: str, function: Coefficients, chinese: str, english: str
) -> Section:
    def column(order: int) -> Column:
        head = f"${letter}_{order}$"
        return Column(f"{letter}{order}", lambda n: function(n)[order - 2], 6, head=head)

    table, columns = Table(name, "n", "$n$"), [column(order) for order in (2, 3, 4)]
    runs = batches(number_steps(0, 1, "0.001"), 51, overlap=True)
    title = chinese + _("內插系数表")
    pages = arrange([Panel(table, rows, columns) for rows in runs], title, side_by_side=2)
    return Section(title, pages, gloss(f"{english}’s coefficients"))


def _critical_tables() -> Section:
    half = Fraction(1, 2)
    with mp.workdps(100):
        reach = exact(mp.sqrt(3) / 6)
    title = "白塞尔系数的数域之函数表"
    second, third, fourth = (
        _critical_panels(order, turning_points)
        for order, turning_points in [(2, [half]), (3, [half - reach, half + reach]), (4, [half])]
    )
    pages = [
        Page([[panel] for panel in second], title=title, corner="$B_2$"),
        Page([third, *([panel] for panel in fourth)], title=title, corner="$B_3$, $B_4$"),
    ]
    return Section(title, pages, gloss("Critical tables of Bessel’s coefficients"))


def _critical_panels(order: int, turning_points: list[Fraction]) -> list[Panel]:
    """A critical table holds only between turning points, so each branch has its own."""

    def function(n: Real) -> Fraction:
        return bessel_coefficients(exact(n))[order - 2]

    table = Table(f"critical_B{order}", f"B{order}", f"$B_{order}$", smooth=False)
    panels, ends = [], [Fraction(0), *turning_points, Fraction(1)]
    for branch, (start, stop) in enumerate(pairwise(ends), 1):
        critical = CriticalTable(function, start, stop, decimals=3)
        span = f"{float(start):.4g} … {float(stop):.4g}"
        limit = Column("n_up_to", critical.limit, 4, head="$n$ ≤", label=f"n ≤ (B{order}, {span})")
        panels += [
            Panel(table, rows, [limit], f"$n$ = {span}", {"branch": branch})
            for rows in batches(critical.rows(), 35)
        ]
    return panels
