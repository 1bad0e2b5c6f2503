"""The cells of a judged page, each with its status and its figures as the book would print them."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from tablegen.collate.matches import HEAD, Match, Place, Reading
from tablegen.collate.results import PageResult, Remark
from tablegen.tabulation.cells import Cell

__all__ = [
    "CellNames",
    "JudgedCell",
    "Status",
    "all_cells",
    "cell_at",
    "in_print",
    "names",
    "reading_at",
    "remarked_cells",
]

Status = Literal[
    "agrees", "untested", "tolerated", "finding", "label", "review", "illegible", "missing"
]


class JudgedCell(NamedTuple):
    """An entry, a row's label or a column's head, and what the comparison made of it."""

    status: Status
    remark: Remark
    printed: str
    computed: str
    by_own_method: str = ""

    @property
    def is_routine(self) -> bool:
        """Whether it is one of what may be thousands, of which none calls for a look."""
        return bool(self.remark.cause) or self.status in ("tolerated", "untested")


class CellNames(NamedTuple):
    """A head has no row, and a label no column."""

    table: str
    row: str
    column: str


def reading_at(match: Match, place: Place) -> Reading | None:
    return match.readings.get(place) or match.labels.get(place)


def cell_at(match: Match, place: Place) -> Cell | None:
    """Return the expected entry; None for a label or a head."""
    return match.cell(place) if min(place) >= 0 else None


def names(match: Match, place: Place) -> CellNames:
    panel = match.page.panels[place.panel]
    row = "" if place.row == HEAD else match.row_name(place)
    column = match.column_name(place) if place.column >= 0 else ""
    return CellNames(panel.table.name, row, column)


def in_print(page: PageResult, place: Place, figure: str) -> str:
    """Return a finding's figure with the book's groups and minus. A leading ≈ is kept."""
    if figure.startswith("≈"):
        return "≈ " + in_print(page, place, figure.lstrip("≈ "))
    if cell := cell_at(page.match, place):
        figure = _grouped(figure, cell)
    return figure if "e-" in figure else figure.replace("-", "−")


def _grouped(figure: str, cell: Cell) -> str:
    notation = cell.notation
    if notation.whole_units or not (notation.grouped or notation.groups):
        return figure
    units, decimals, doubt = notation.read(figure, len(figure.partition(notation.point)[2]))
    seen = Cell.given(units, decimals, notation)
    if doubt or seen.in_full != figure:
        return figure
    return "-" + seen.printed if seen.units < 0 and notation.sign == "head" else seen.printed


def remarked_cells(page: PageResult) -> dict[Place, JudgedCell]:
    """Return the cells that do not simply agree, or on which a person has decided, in order."""
    match = page.match
    cells = {
        place: _agreeing(match, place, reading)
        for place, reading in (match.readings | match.labels).items()
        if reading.decision
    }
    for status, remark in _statuses(page):
        printed = (
            remark.printed if status == "review" else in_print(page, remark.place, remark.printed)
        )
        computed = in_print(page, remark.place, remark.computed)
        own = remark.by_own_method and in_print(page, remark.place, remark.by_own_method)
        cells[remark.place] = JudgedCell(status, remark, printed, computed, own)
    return dict(sorted(cells.items()))


def _statuses(page: PageResult) -> Iterator[tuple[Status, Remark]]:
    yield from (("untested", remark) for remark in page.untested)
    yield from (("finding", remark) for remark in page.findings)
    yield from (("label", remark) for remark in page.labels)
    yield from (("review", remark) for remark in page.review)
    yield from (("tolerated", remark) for remark in page.tolerated)
    yield from ((_unread_status(remark.reading), remark) for remark in page.missing)


def _unread_status(reading: Reading | None) -> Status:
    return "illegible" if reading and reading.decision == "illegible" else "missing"


def all_cells(page: PageResult) -> list[JudgedCell]:
    """Return every entry and each wrong label, in the order of reading."""
    match = page.match
    agreeing = {
        place: _agreeing(match, place, reading)
        for place, reading in match.readings.items()
        if match.cell(place)
    }
    return [cell for _place, cell in sorted((agreeing | remarked_cells(page)).items())]


def _agreeing(match: Match, place: Place, reading: Reading) -> JudgedCell:
    table, row, column = names(match, place)
    cell = cell_at(match, place)
    computed = cell.in_full if cell else row or column
    remark = Remark(place, table, row, column, computed, note=reading.doubt, reading=reading)
    status = _unread_status(reading) if reading.doubt else "agrees"
    return JudgedCell(status, remark, reading.text, cell.printed if cell else computed)
