"""Taking values from the pages as a reader does: rounded entries, and straight lines between."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import prod

from tablegen.angles import DEGREE, full_angle
from tablegen.arithmetic import Exact, Real, rounded
from tablegen.books.forms import Reading
from tablegen.books.gk1975.corner_tables import B_STEP_ARCSEC, L_LIMIT_ARCSEC, L_STEP_ARCSEC
from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book

__all__ = ["Reader"]


def _neighbours(tabulated: Sequence[Exact], wanted: Exact) -> list[tuple[Exact, Fraction]]:
    """The one or two arguments from which `wanted` is interpolated, with their weights."""
    index = bisect_right(tabulated, wanted) - 1
    if index >= 0 and tabulated[index] == wanted:
        return [(wanted, Fraction(1))]
    if not 0 <= index < len(tabulated) - 1:
        raise TablegenError("the point is outside the auxiliary tables of 1975; use --by exact")
    below, above = tabulated[index : index + 2]
    share = Fraction(wanted - below, above - below)
    return [(below, 1 - share), (above, share)]


class Reader:
    def __init__(self, book: Book) -> None:
        self.book = book
        panels = [panel for _, panel in book.panels("x")]
        self.south, self.north = panels[0].rows[0].value, panels[-1].rows[-1].value

    def covers(self, B: Real | Exact, l: Real | Exact) -> bool:
        return bool(self.south <= B <= self.north and abs(l) <= L_LIMIT_ARCSEC)

    def check(self, B: Real | Exact, l: Real | Exact) -> None:
        if not self.covers(B, l):
            raise TablegenError(
                f"B = {full_angle(B)}, l = {full_angle(l)} is outside the range of the 1975 "
                f"tables, {self.south // DEGREE}° to {self.north // DEGREE}° north and 3°30′ from "
                "the central meridian; use the exact answer, or a companion volume with --latitudes"
            )

    def corner(self, table: str, B: Exact, l: Exact) -> Reading:
        """x, y or the convergence. The last two take the sign of l."""
        self.check(B, l)
        size = max(l, -l)
        B_below, l_below = B - B % B_STEP_ARCSEC, size - size % L_STEP_ARCSEC
        value, pages = self._weighted(
            table,
            "value",
            B_arcsec=_neighbours([B_below, B_below + B_STEP_ARCSEC], B),
            l_arcsec=_neighbours([l_below, l_below + L_STEP_ARCSEC], size),
        )
        return Reading(-value if l < 0 and table != "x" else value, pages)

    def auxiliary(self, table: str, **arguments: Exact) -> Reading:
        """From one of the three tables of double entry at the end."""
        panels = [panel for _, panel in self.book.panels(table)]
        row_key = panels[0].table.row_key
        (head_key,) = set(arguments) - {row_key}
        tabulated = {
            row_key: {row.value for panel in panels for row in panel.rows},
            head_key: {column.arguments[head_key] for panel in panels for column in panel.columns},
        }
        weights = {key: _neighbours(sorted(tabulated[key]), arguments[key]) for key in arguments}
        return self._weighted(table, "value", **weights)

    def frame(self, scale: int, key: str, B: Exact) -> Reading:
        return self._weighted(f"frames_{scale}", key, B_arcsec=[(B, Fraction(1))])

    def frame_correction(self, scale: int, key: str, page: int, l: Exact) -> Reading:
        """From the small table on that page."""
        panel = dict(self.book.panels(f"frame_corrections_{scale}"))[page]
        return self._weighted(
            panel.table.name,
            f"delta_{key}",
            B_arcsec=[(panel.arguments["B_arcsec"], Fraction(1))],
            l_arcsec=_neighbours([row.value for row in panel.rows], max(l, -l)),
        )

    def _weighted(self, table: str, key: str, **weights: list[tuple[Exact, Fraction]]) -> Reading:
        total, pages, decimals = Fraction(0), set(), 0
        for choice in product(*weights.values()):
            arguments = {name: value for name, (value, _) in zip(weights, choice, strict=True)}
            page, cell = self.book.look_up(table, key, **arguments)
            total += cell.value * prod(weight for _, weight in choice)
            pages.add(page)
            decimals = cell.decimals
        return Reading(rounded(total, decimals), tuple(sorted(pages)))
