"""The compared cells of a run, column by column, and whether they are worth a search."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tablegen.arithmetic import exact
from tablegen.collate.matches import GRID
from tablegen.collate.results import PageResult
from tablegen.language import _
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.tables import Column, Panel

__all__ = [
    "FEWEST",
    "TROUBLED",
    "Constants",
    "ConstantsOf",
    "Series",
    "excess",
    "interpolation_text",
    "is_promising",
    "series_of",
]

FEWEST = 8
"""A diagnosis explains at least so many differences."""
TROUBLED = 1 / 6
"""Misprints do not spoil such a part of a column."""
_NEAR_TIE = 0.25
_FAINTEST = 0.005
"""The part of all cells that must be rounded the wrong way, where no column is troubled."""
_TELLING_UNITS = 1000


class Constants(NamedTuple):
    """What a book's entries depend on, which its original may have taken otherwise."""

    values: Mapping[str, Fraction]
    page_with: Callable[[Page, Mapping[str, Fraction]], Page]
    """The same page, computed with these values."""
    known: Mapping[str, Mapping[str, Fraction]]
    """Sets of values, by the option that chooses each."""


ConstantsOf = Callable[[Book], Constants]


def excess(cell: Cell) -> float:
    """Unrounded less rounded, in units."""
    return float(exact(cell.unrounded) / cell.last_place - cell.units)


@dataclass(eq=False)
class Series:
    """One column of one panel."""

    copies: list[PageResult]
    """Copies that read alike are one witness."""
    panel_index: int
    column_index: int
    off: dict[int, int]
    """Printed less computed, by row, for every cell that was compared."""

    @cached_property
    def page(self) -> Page:
        return self.copies[0].match.page

    @cached_property
    def panel(self) -> Panel:
        return self.page.panels[self.panel_index]

    @property
    def column(self) -> Column:
        return self.panel.columns[self.column_index]

    @property
    def is_coarse(self) -> bool:
        """Its expected values are known only as rounded."""
        return self.copies[0].match.book.name == GRID

    @cached_property
    def cells(self) -> dict[int, Cell]:
        """By row, whether compared or not."""
        rows = enumerate(self.panel.cells)
        return {row: cell for row, cells in rows if (cell := cells[self.column_index])}

    @cached_property
    def wrong(self) -> dict[int, int]:
        return {row: units for row, units in self.off.items() if units}

    @property
    def is_troubled(self) -> bool:
        return len(self.wrong) >= max(2, TROUBLED * len(self.off))

    @cached_property
    def near_ties(self) -> int:
        ones = ((row, units) for row, units in self.wrong.items() if abs(units) == 1)
        return sum(abs(units - excess(self.cells[row])) < 0.5 + _NEAR_TIE for row, units in ones)

    def is_displaced(self) -> bool:
        """It has the figures of another column or of the next row, however regular that looks."""
        found = 0
        for row, units in self.wrong.items():
            printed = self.cells[row].units + units
            near = (*self.panel.cells[row], self.cells.get(row - 1), self.cells.get(row + 1))
            if abs(printed) >= _TELLING_UNITS and abs(units) > 1:
                found += any(cell and cell.units == printed for cell in near)
        return found > 0.8 * len(self.wrong)


def series_of(pages: Sequence[PageResult]) -> list[Series]:
    found: dict[object, Series] = {}
    for page in pages:
        columns: dict[tuple[int, int, int], dict[int, int]] = defaultdict(dict)
        for place, units in page.units_off.items():
            if cell := page.match.cell(place):
                # A grid may have one table under another, with other decimals.
                part = 0 if cell.notation.figures or cell.notation.power else cell.decimals
                columns[place.panel, place.column, part][place.row] = units
        for (panel, column, _part), rows in columns.items():
            key = (page.match.page, panel, column, *rows.items())
            found.setdefault(key, Series([], panel, column, rows)).copies.append(page)
    return [series for series in found.values() if not series.is_displaced()]


def is_promising(columns: Sequence[Series]) -> bool:
    """Every cause either spoils much of a column, or tips the entries that lie near a tie."""
    troubled = sum(len(series.wrong) for series in columns if series.is_troubled)
    tipped = sum(series.near_ties for series in columns if not series.is_troubled)
    cells = sum(len(series.off) for series in columns)
    return troubled >= FEWEST or troubled + tipped >= max(FEWEST, _FAINTEST * cells)


def interpolation_text(step: int, order: int) -> str:
    if order == 1:
        text = _("The entries were interpolated linearly between pivots {step} rows apart.")
    else:
        text = _(
            "The entries were interpolated between pivots {step} rows apart, "
            "with differences up to order {order}."
        )
    return text.format(step=step, order=order)
