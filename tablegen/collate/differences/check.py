"""Proofreading by finite differences alone, as the compilers of 1959 did."""

from collections.abc import Sequence
from dataclasses import replace

from tablegen.collate.diagnose.evidence import interpolation_text
from tablegen.collate.differences.columns import Smoothed, smoothed
from tablegen.collate.differences.search import find_tables
from tablegen.collate.differences.tables import SHORTEST
from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import Match, Place
from tablegen.collate.read.grid import given_panel
from tablegen.collate.results import Collation, Diagnosis, PageResult, Skipped
from tablegen.collate.scan import Comparison
from tablegen.collate.tokens import Sheet
from tablegen.collate.transcriptions import what_was_seen
from tablegen.errors import TablegenError
from tablegen.language import _
from tablegen.tabulation.book import Book, Page, Section

__all__ = ["BY_DIFFERENCES", "check_sheets"]


def check_sheets(sheets: Sequence[Sheet]) -> Collation:
    result = Collation(by_differences=True)
    result.notes = [f"{sheets[0].source}: {note}" for note in sheets[0].notes]
    for sheet in (sheet for sheet in sheets if sheet.lines):
        matches, unmatched_tables = find_tables(sheet)
        for match in matches:
            result.pages.append(_judged(match, sheet.source, len(result.pages) + 1))
        for table in unmatched_tables:
            reason = _("lines {first} to {last} are too few or too uneven to check by differences")
            reason = reason.format(first=table[0].line, last=table[-1].line)
            result.skipped.append(Skipped(sheet.source, reason, is_table=True))
    if not result.pages:
        sheet = max(sheets, key=lambda sheet: len(sheet.lines))
        raise TablegenError(
            f"{sheet.source}: no table to check was found in {what_was_seen(sheet)}; "
            + _advice(sheet)
        )
    return result


def _advice(sheet: Sheet) -> str:
    advice = _("differences need a smooth column of at least {count} rows at equal steps")
    return advice.format(count=SHORTEST)


def _judged(match: Match, source: str, number: int = 1) -> PageResult:
    """The figures are differenced afresh, since on a scan they have been read a second time."""
    (panel,), off = match.page.panels, judge(match, source).units_off
    readings, columns, found = dict(match.readings), [], []
    for column, believed in enumerate(zip(*panel.cells, strict=True)):
        places = {Place(0, row, column): cell for row, cell in enumerate(believed) if cell}
        read = {
            place.row: cell._replace(units=(n := cell.units + off[place]))._replace(
                unrounded=n * cell.last_place
            )
            for place, cell in places.items()
            if place in off
        }
        suspects = [place for place in places if off.get(place)]
        unread = [place.row for place in places if place not in off]
        again = smoothed(read, unread) if suspects else Smoothed({})
        for place in (place for place in suspects if place.row not in again.cells):
            doubt = _("too few of its neighbours are sure")
            readings[place] = readings[place]._replace(doubt=doubt)
        columns.append([again.cells.get(row, cell) for row, cell in enumerate(believed)])
        found.append(again)
    heads = [column.label for column in panel.columns]
    given = given_panel("table", "", [row.label for row in panel.rows], heads, columns)
    page = Page([[given]], number=number)
    book = Book("differences", "", [Section("", [page])])
    result = judge(replace(match, book=book, page=page, readings=readings), source)
    result.warnings = list(match.warnings)
    result.findings = [replace(finding, note="") for finding in result.findings]
    for step in sorted({column.step for column in found} - {0}):
        _explain(result, step, found)
    return result


def _explain(result: PageResult, step: int, columns: Sequence[Smoothed]) -> None:
    """The findings that lie on the chords between pivots."""
    expected = {
        Place(0, row, number): chord
        for number, column in enumerate(columns)
        if column.step == step
        for row, chord in column.chords.items()
    }
    explained = []
    for index, finding in enumerate(result.findings):
        if finding.place in expected and abs((finding.units or 0) - expected[finding.place]) < 1.6:
            result.findings[index] = replace(finding, cause="interpolation")
            explained.append(finding.column)
    text, details = interpolation_text(step, 1), {"step": step, "order": 1}
    heads = list(dict.fromkeys(explained))
    result.diagnoses.append(
        Diagnosis("interpolation", len(explained), heads, text, details, expected)
    )


BY_DIFFERENCES = Comparison(find_tables, _judged, _advice, by_differences=True)
"""For scans."""
