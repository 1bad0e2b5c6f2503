"""Where a page's values come from: a book or a grid, else a formula, else the page itself."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tablegen.collate.differences.decisions import take_decisions
from tablegen.collate.differences.proofread import Proofread, Verdict
from tablegen.collate.matches import Scan
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry, PrintedPage
from tablegen.collate.report.decision_file import read_decisions
from tablegen.collate.report.decisions import decisions_on
from tablegen.collate.results import Collation, PageResult
from tablegen.collate.scan import PrintedScans, doubt_suspects
from tablegen.collate.scan.blind.page import BlindReader, read_again
from tablegen.collate.scan.pages import ScannedPage
from tablegen.identification.formulas import AnyFormula
from tablegen.identification.tables import IdentifiedColumn, identify_page
from tablegen.language import _, ngettext
from tablegen.ocr.picture import FirstReading, Picture
from tablegen.regeneration.comparison import compared_page, expected_by_comparison
from tablegen.regeneration.editing import Expected, entries_of, is_figure
from tablegen.regeneration.spelling import regularise_marks

__all__ = ["SourcedPage", "Sources"]

FEW_MISPRINTS, MOST_MISPRINTS = 3, 0.25
"""Where more of a column's entries than these differ from a formula that was only identified,
the original had a method of its own, and nothing is corrected."""


@dataclass
class SourcedPage:
    """A picture as it is printed, and what is expected of its entries."""

    scan: Scan
    reading: FirstReading | None
    """None if it has no print."""
    printed: PrintedPage
    expected: dict[PrintedEntry, Expected] = field(default_factory=dict)
    books: list[str] = field(default_factory=list)
    """The pages of books, or the grid, that it was compared with."""
    formulas: dict[str, str] = field(default_factory=dict)
    """By the column's name, for those that were identified."""


class Sources:
    """Is given the pictures of a run in order."""

    def __init__(self, compared: Collation, decisions: Path | None) -> None:
        self.notes: list[str] = []
        self._compared: dict[str, list[PageResult]] = {}
        for result in compared.pages:
            self._compared.setdefault(result.source, []).append(result)
        self._decisions_file = decisions
        self._decisions = read_decisions(decisions) if decisions else []
        self._read_blind = PrintedScans()
        self._blind_reader = BlindReader(self._read_blind)
        self._formulas: Sequence[AnyFormula] = ()

    def page(self, scan: Scan, picture: Picture) -> SourcedPage:
        results = self._compared.pop(scan.source, [])
        blind = None
        if results:
            scan = results[0].match.scan or scan
        else:
            scan, blind = self._blind_page(scan, picture)
        upright = (
            r for r in picture.readings() if r.orientation.quarter_turns == scan.quarter_turns
        )
        reading = next(upright, None)
        if not (results and reading):
            page = SourcedPage(scan, reading, blind or PrintedPage(scan.source, []))
        else:
            page = SourcedPage(scan, reading, compared_page(reading, results))
            page.books = [result.title for result in results]
            self.notes += [f"{scan.source}: {said}" for each in results for said in each.warnings]
            if any(_not_compared(page.printed)):  # diff reads twice only what it compares.
                read_again(page.printed, ScannedPage(scan, reading))
        for table in page.printed.tables:
            regularise_marks(table)
        page.expected = expected_by_comparison(page.printed, results)
        if any(_not_compared(page.printed)):
            self._expect_without_a_book(page)
        return page

    def notes_on_other_scans(self, scans: Sequence[Scan]) -> list[str]:
        """Tell of the decisions that were taken on none of these pictures."""
        own = {id(each) for scan in scans for each in decisions_on(scan, self._decisions)}
        others = [each["source"] for each in self._decisions if id(each) not in own]
        said = ngettext(
            "{n} decision is for another scan, and was not applied: {sources}",
            "{n} decisions are for other scans, and were not applied: {sources}",
            len(others),
        ).format(n=len(others), sources="; ".join(dict.fromkeys(others)))
        return [f"{self._decisions_file}: {said}"] if others else []

    def _blind_page(self, scan: Scan, picture: Picture) -> tuple[Scan, PrintedPage | None]:
        self._blind_reader.add(scan, picture)
        read = self._read_blind
        return read.scans.pop(), read.pages.pop() if read.pages else None

    def _expect_without_a_book(self, page: SourcedPage) -> None:
        """Take the values of any formula that fits. Without one, a rough entry is only queried."""
        proofread = Proofread([page.printed], scans=[page.scan])
        if not page.books:
            proofread.test_smoothness()
            if self._decisions_file:
                self._take_decisions(proofread)
        identified = identify_page(page.printed, self._formulas)
        self._formulas = [column.formula for column in identified.values()]
        for column, formula in identified.items():
            if own := _expected_by_formula(column, formula):
                page.formulas[column.name] = formula.formula.text
                page.expected |= own
        for spot, entry in entries_of(page.printed):
            if entry not in page.expected:
                column = page.printed.tables[spot.table].columns[spot.column]
                is_in_step = column.is_labels and _in_step(column, spot.row)
                page.expected[entry] = _by_neighbours(entry, proofread.verdict(entry), is_in_step)

    def _take_decisions(self, proofread: Proofread) -> None:
        (scan,) = proofread.scans
        if own := decisions_on(scan, self._decisions):
            take_decisions(proofread, own, str(self._decisions_file))
            self.notes += proofread.notes


def _expected_by_formula(
    column: PrintedColumn, formula: IdentifiedColumn
) -> dict[PrintedEntry, Expected]:
    computed = {
        row: cell
        for row, cell in formula.cells.items()
        if row in column.entries and not column.entries[row].aligned_with
    }
    differing = [
        row for row in computed if not (column.entries[row].doubt or formula.explains(row))
    ]
    doubt_suspects([(column.entries[row], computed[row].printed) for row in differing])
    if len(differing) > max(FEW_MISPRINTS, MOST_MISPRINTS * len(computed)):
        differing = []
    misprints = {row: computed[row] for row in differing if not column.entries[row].doubt}
    return {column.entries[row]: Expected(computed[row], misprints.get(row)) for row in computed}


def _by_neighbours(entry: PrintedEntry, verdict: Verdict, is_in_step: bool) -> Expected:
    if verdict.status == "suspect" and verdict.proposed:
        said = _("it is out of line with its neighbours, which lead to {figure}")
        return Expected(query=said.format(figure=verdict.proposed.printed))
    is_smooth = bool(verdict.proposed and verdict.proposed.value == entry.value)
    return Expected(is_smooth=is_smooth or is_in_step)


def _in_step(column: PrintedColumn, row: int) -> bool:
    """Tell whether a label makes equal steps with two of its neighbours."""
    values = {own: entry.value for own, entry in column.entries.items()}
    for first in range(row - 2, row + 1):
        a, b, c = (values.get(first + index) for index in range(3))
        if a is not None and b is not None and c is not None and b - a == c - b != 0:
            return True
    return False


def _not_compared(page: PrintedPage) -> Iterator[PrintedEntry]:
    return (e for _spot, e in entries_of(page) if is_figure(e) and not e.aligned_with)
