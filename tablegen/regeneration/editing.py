"""Decides what each entry of a page will show: as printed, corrected, computed, or in doubt."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from tablegen.collate.differences.quoting import column_name, quoted, row_name
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry, PrintedPage
from tablegen.ocr.words import digits_of
from tablegen.regeneration.measure.survey import Spot
from tablegen.regeneration.results import EditedEntry, Status, Text
from tablegen.regeneration.spelling import as_it_stands, respelt
from tablegen.tabulation.cells import Cell
from tablegen.typeset.fonts import family_of

__all__ = ["Expected", "edit_entries", "entries_of", "is_figure"]


class Expected(NamedTuple):
    """What a book, a formula or the neighbouring entries say of an entry."""

    computed: Cell | None = None
    """In the page's own notation."""
    correction: Cell | None = None
    """What the original should have printed, if it is a misprint."""
    query: str = ""
    """Why it is suspect, though it was read surely and nothing is known to put in its place."""
    is_smooth: bool = False
    """Its neighbours lead to just what was read."""
    names: tuple[str, str] | None = None
    """Of its row and column, in the book that it was compared with."""


def entries_of(page: PrintedPage) -> Iterator[tuple[Spot, PrintedEntry]]:
    """Yield every entry and label that has a place on the scan, column by column."""
    for table_index, table in enumerate(page.tables):
        for column_index, column in enumerate(table.columns):
            for row, entry in sorted(column.entries.items()):
                if entry.reading.box:
                    yield Spot(table_index, column_index, row), entry


def is_figure(entry: PrintedEntry) -> bool:
    """As against a word, a dash or a scrawl."""
    text = as_it_stands(entry)
    letters = sum(character.isalpha() for character in text)
    is_printable = all(family_of(character) or character in "ʰᵐˢ" for character in text)
    return is_printable and bool(digits_of(text)) and (bool(entry.cell) or letters <= 1)


def edit_entries(
    page: PrintedPage, expected: Mapping[PrintedEntry, Expected], text: Text
) -> dict[Spot, EditedEntry]:
    """Edit the figures, and whatever should be one. Words are left to be read as words."""
    edited = {}
    for spot, entry in entries_of(page):
        own, column = expected.get(entry, Expected()), page.tables[spot.table].columns[spot.column]
        if is_figure(entry) or own.computed:
            row, name = own.names or _names(entry, column, spot.row)
            where = EditedEntry(spot.table + 1, row, "" if column.is_labels else name)
            edited[spot] = _edited(where, entry, own, text)
    return edited


def _names(entry: PrintedEntry, column: PrintedColumn, row: int) -> tuple[str, str]:
    return quoted(entry) if column.is_labels else row_name(column, row), column_name(column)


def _edited(where: EditedEntry, entry: PrintedEntry, expected: Expected, text: Text) -> EditedEntry:
    """A doubtful reading is set in type only if something else bears it out."""
    standing = as_it_stands(entry) if is_figure(entry) else ""
    printed = entry.cell.printed if entry.cell else as_it_stands(entry)
    computed, correction = (
        cell.printed if cell else "" for cell in (expected.computed, expected.correction)
    )
    wanted = {"printed": "", "corrected": correction, "computed": computed}[text]
    status: Status = "as printed"
    if wanted and wanted != printed:
        shown = respelt(standing, printed, wanted)
        status = "computed" if text == "computed" else "corrected"
    else:
        # Nothing overrules a person who could not read it.
        is_borne_out = (expected.is_smooth or computed == printed) and not entry.reading.decision
        is_believed = not entry.doubt or is_borne_out
        shown = standing if is_believed else ""
    # A label that the book or its own steps bear out needs no one to look at it.
    is_settled_label = not where.column and bool(shown) and status == "as printed"
    doubt = "" if is_settled_label else entry.doubt or expected.query
    return replace(
        where,
        standing=standing,
        printed=printed,
        computed=computed,
        correction=correction,
        shown=shown,
        status="in doubt" if doubt or not shown else status,
        doubt=doubt,
    )
