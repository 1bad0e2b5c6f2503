"""Printed pages with a verdict on every entry: what `read` gives, and what `check` reports on."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from tablegen.collate.differences.panels import PrintedPanel, chains_of, panels_of
from tablegen.collate.differences.runs import Slot
from tablegen.collate.differences.verdicts import Verdict, verdicts_on
from tablegen.collate.matches import Scan
from tablegen.collate.printed.model import PrintedEntry, PrintedPage, PrintedTable
from tablegen.collate.printed.page import printed_page
from tablegen.collate.provenance import Provenance
from tablegen.collate.results import Skipped
from tablegen.collate.scan import PrintedScans, doubt_suspects
from tablegen.collate.tokens import Sheet
from tablegen.collate.trace import is_tracing, note
from tablegen.collate.transcriptions import what_was_seen
from tablegen.errors import TablegenError
from tablegen.language import _

__all__ = ["Proofread", "Verdict"]


@dataclass
class Proofread:
    """The tables of one run over any number of files."""

    pages: list[PrintedPage] = field(default_factory=list)
    """Those that have a table."""
    skipped: list[Skipped] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    """Each names its file."""
    notes: list[str] = field(default_factory=list)
    scans: list[Scan] = field(default_factory=list)
    """Every picture that was loaded, in order, prose pages included."""
    decisions: list[dict[str, Any]] = field(default_factory=list)
    provenance: Provenance = field(default_factory=Provenance)
    table_numbers: dict[PrintedTable, int] = field(default_factory=dict)
    """From 1 through the run. A table that carries on an earlier one has its number."""
    lacking: dict[Slot, Verdict] = field(default_factory=dict)
    """The empty places amid smooth entries."""
    _verdicts: dict[PrintedEntry, Verdict] = field(default_factory=dict)

    def verdict(self, entry: PrintedEntry) -> Verdict:
        if entry.doubt:
            tested = self._verdicts.get(entry, Verdict("review"))
            return tested._replace(status="review", reason=entry.doubt)
        if entry in self._verdicts:
            return self._verdicts[entry]
        if not entry.cell:
            return Verdict("read")
        return Verdict("read", reason=_("its neighbours are too few, too steep or too uneven"))

    def statuses(self, table: PrintedTable) -> Counter[str]:
        """Count its entries by their status."""
        return Counter(self.verdict(entry).status for _row, _column, entry in table.entries())

    def add_text(self, sheets: Sequence[Sheet]) -> None:
        """Find the tables on the sheets of one file. It is an error if there are none."""
        pages = [printed_page(sheet) for sheet in sheets if sheet.lines]
        if not any(page.tables for page in pages):
            longest = max(sheets, key=lambda sheet: len(sheet.lines))
            raise TablegenError(f"{longest.source}: no table was found in {what_was_seen(longest)}")
        self.pages += [page for page in pages if page.tables]
        self.notes += [f"{sheets[0].source}: {said}" for said in sheets[0].notes]

    def add_scans(self, read: PrintedScans) -> None:
        self.pages += read.pages
        self.scans += read.scans
        self.skipped += read.skipped
        self.errors += read.errors
        if read.skipped and not (read.pages or read.errors):
            first = read.skipped[0]
            self.errors.append(f"{first.source}: no table was found: {first.reason}")

    def test_smoothness(self) -> None:
        """Judge all the entries afresh."""
        panels = {table: panels_of(table) for page in self.pages for table in page.tables}
        chains = chains_of(panel for of_table in panels.values() for panel in of_table)
        self._verdicts, self.lacking = {}, {}
        for chain in chains:
            for slot, verdict in verdicts_on(chain).items():
                if slot.entry:
                    self._verdicts[slot.entry] = verdict
                else:
                    self.lacking[slot] = verdict
        first_tables = {panel: chain[0].table for chain in chains for panel in chain}
        self.table_numbers = _numbers(panels, first_tables)
        for page in self.pages:
            if page.scan:
                doubt_suspects(list(self._suspects(page)))
            if is_tracing():
                self._trace(page)

    def _suspects(self, page: PrintedPage) -> Iterator[tuple[PrintedEntry, str]]:
        """Yield each suspect that no person has seen, with its smooth value."""
        for table in page.tables:
            for _row, _column, entry in table.entries():
                status, proposed, *_rest = self.verdict(entry)
                if status == "suspect" and proposed and not entry.reading.decision:
                    yield entry, proposed.printed

    def _trace(self, page: PrintedPage) -> None:
        for table in page.tables:
            note(f"{page.source}, table {self.table_numbers[table]}")
            for row, column, entry in table.entries():
                status, _proposed, reason, outcome = self.verdict(entry)
                note(
                    f"  {column.row_name(row)}, {column.name}: {entry.printed} against "
                    f"{outcome.smooth_value:.15g} ± {outcome.tolerance:.2g}: {status} {reason}"
                )


def _numbers(
    panels: dict[PrintedTable, list[PrintedPanel]], first_tables: dict[PrintedPanel, PrintedTable]
) -> dict[PrintedTable, int]:
    numbers: dict[PrintedTable, int] = {}
    count = 0
    for table, own in panels.items():
        begun_in = first_tables[own[0]] if own else table
        if begun_in is table:
            count += 1
        numbers[table] = numbers.get(begun_in, count)
    return numbers
