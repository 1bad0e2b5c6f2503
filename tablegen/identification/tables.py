"""The formulas of a printed page: its columns are searched together, and then confirmed."""

from collections.abc import Iterable

from tablegen.collate.differences.panels import panels_of
from tablegen.collate.printed.model import PrintedColumn, PrintedPage
from tablegen.identification.confirming import IdentifiedColumn, confirm
from tablegen.identification.formulas import AnyFormula
from tablegen.identification.panels import axes_of, series_of
from tablegen.identification.search import search

__all__ = ["IdentifiedColumn", "identify_page"]


def identify_page(
    page: PrintedPage, earlier: Iterable[AnyFormula] = ()
) -> dict[PrintedColumn, IdentifiedColumn]:
    """Identify every column that has a formula. `earlier` are those of the page before."""
    identified: dict[PrintedColumn, IdentifiedColumn] = {}
    known = list(earlier)
    for table in page.tables:
        pending = [(panel, axes_of(panel)) for panel in panels_of(table)]
        # A panel in which nothing is found is tried again, with another reading of its labels.
        while readings := [(panel, axis) for panel, axes in pending if (axis := next(axes, None))]:
            columns = {
                series_of(column, axis, table, page): column
                for panel, axis in readings
                for column in panel.columns
            }
            for series, candidates in search(list(columns), known).items():
                if found := confirm(series, candidates):
                    identified[columns[series]] = found
                    known.insert(0, found.formula)
            pending = [each for each in pending if identified.keys().isdisjoint(each[0].columns)]
    return identified
