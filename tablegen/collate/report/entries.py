"""The cells of a judged page, each with its status and its figures as the book would print them."""

from collections.abc import Iterator
from typing import NamedTuple

from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.results import PageResult, Remark
from tablegen.tabulation.cells import Cell

__all__ = ["Entry", "all_entries", "cell_at", "in_print", "names", "reading_at", "remarked"]


class Entry(NamedTuple):
    status: str
    """agrees, tolerated, finding, label, review, illegible or missing."""
    remark: Remark
    printed: str
    computed: str


def reading_at(match: Match, place: Place) -> Reading | None:
    return match.readings.get(place) or match.labels.get(place)


def cell_at(match: Match, place: Place) -> Cell | None:
    """None for a label or a head."""
    return match.cell(place) if min(place) >= 0 else None


def names(match: Match, place: Place) -> tuple[str, str, str]:
    """Its table, row and column. A head has no row, and a label no column."""
    panel = match.page.panels[place.panel]
    row = panel.rows[place.row].label if place.row >= 0 else ""
    return panel.table.name, row, panel.columns[place.column].label if place.column >= 0 else ""


def in_print(page: PageResult, place: Place, figure: str) -> str:
    """A finding's figure with the book's groups and minus."""
    if cell := cell_at(page.match, place):
        notation = cell.notation
        if (notation.grouped or notation.groups) and not notation.whole_units:
            decimals = len(figure.partition(notation.point)[2])
            units, decimals, doubt = notation.read(figure, decimals)
            seen = Cell.given(units, decimals, notation)
            if not doubt and seen.in_full == figure:
                figure = "-" * (seen.units < 0 and notation.sign == "head") + seen.printed
    return figure.replace("-", "−") if "e-" not in figure else figure


def remarked(page: PageResult) -> dict[Place, Entry]:
    """The cells and labels that do not simply agree, or on which a person has decided."""
    match = page.match
    statuses = [
        *(("finding", remark) for remark in page.findings),
        *(("label", remark) for remark in page.labels),
        *(("review", remark) for remark in page.review),
        *(("tolerated", remark) for remark in page.tolerated),
        *(("illegible" if remark.reading else "missing", remark) for remark in page.missing),
    ]
    decided = {
        place: _agreeing(match, place, reading)
        for place, reading in (match.readings | match.labels).items()
        if reading.decision
    }
    return decided | {
        remark.place: Entry(
            status,
            remark,
            remark.printed if status == "review" else in_print(page, remark.place, remark.printed),
            in_print(page, remark.place, remark.computed),
        )
        for status, remark in statuses
    }


def all_entries(page: PageResult) -> Iterator[Entry]:
    """Every cell and each wrong label, in the order of reading."""
    match = page.match
    agreeing = {p: _agreeing(match, p, r) for p, r in match.readings.items() if match.cell(p)}
    return (entry for _, entry in sorted((agreeing | remarked(page)).items()))


def _agreeing(match: Match, place: Place, reading: Reading) -> Entry:
    table, row, column = names(match, place)
    cell = cell_at(match, place)
    computed = cell.in_full if cell else row or column
    remark = Remark(place, table, row, column, computed, reading=reading)
    status = "illegible" if reading.decision == "illegible" else "agrees"
    return Entry(status, remark, reading.text, cell.printed if cell else computed)
