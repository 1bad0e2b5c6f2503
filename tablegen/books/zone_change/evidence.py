"""Every figure that the two papers print, set beside its recomputation."""

from collections.abc import Iterator

from tablegen.books.evidence import PrintedFigure, record_of
from tablegen.books.forms import number
from tablegen.books.zone_change.claims import claims
from tablegen.books.zone_change.printed import places

__all__ = ["claims", "printed_figures"]


def printed_figures() -> Iterator[PrintedFigure]:
    for place, lines in places().items():
        for name, printed, value in lines:
            computed = number(value, len(printed.partition(".")[2]))
            yield record_of("zone-change").figure(place, name, printed, computed)
