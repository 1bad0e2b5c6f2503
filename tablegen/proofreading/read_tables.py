"""The result of `read`: every entry of every table, with how far it can be trusted."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tablegen.collate.differences.proofread import Proofread
from tablegen.collate.differences.quoting import column_name, plain_decimal, quoted, row_name
from tablegen.collate.matches import Reading, Scan
from tablegen.collate.printed.model import PrintedPage

__all__ = ["ReadTables"]

_BOX_DECIMALS = 5


@dataclass
class ReadTables:
    """The tables that were read from any number of files."""

    proofread: Proofread
    errors: list[str]
    """Each names its file."""
    notes: list[str]
    written: list[Path] = field(default_factory=list)

    @property
    def counts(self) -> Counter[str]:
        """How many entries have each status."""
        tables = (table for page in self.proofread.pages for table in page.tables)
        return sum(map(self.proofread.statuses, tables), Counter())

    @property
    def status(self) -> int:
        """0 if every figure was read and none is suspect, 1 if not, and 2 after an error."""
        pages, counts = self.proofread.pages, self.counts
        if self.errors or not pages:
            return 2
        has_unread = any(table.unplaced for page in pages for table in page.tables) or any(
            skipped.is_table for skipped in self.proofread.skipped
        )
        return int(bool(counts["suspect"] or counts["review"] or has_unread))

    def data(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "format": 1,
            "pages": [
                {
                    "source": page.source,
                    "folio": page.folio.text if page.folio else None,
                    "entries": list(self._entries(page)),
                    "unplaced": list(self._unplaced(page)),
                }
                for page in self.proofread.pages
            ],
            "skipped": [{"source": s.source, "reason": s.reason} for s in self.proofread.skipped],
            "errors": self.errors,
            "notes": self.notes,
        }

    def _entries(self, page: PrintedPage) -> Iterator[dict[str, Any]]:
        for table in page.tables:
            for row, column, entry in table.entries():
                verdict = self.proofread.verdict(entry)
                fields = {
                    "table": self.proofread.table_numbers[table],
                    "row": row_name(column, row),
                    "column": column_name(column),
                    "printed": quoted(entry),
                    "value": plain_decimal(entry.cell),
                    "status": verdict.status,
                }
                if verdict.status == "suspect":
                    fields["proposed"] = plain_decimal(verdict.proposed)
                if verdict.reason:
                    fields["note"] = verdict.reason
                yield fields | _place(entry.reading, page.scan)

    def _unplaced(self, page: PrintedPage) -> Iterator[dict[str, Any]]:
        for table in page.tables:
            for reading in table.unplaced:
                number = self.proofread.table_numbers[table]
                yield {"table": number, "text": reading.text, **_place(reading, page.scan)}


def _place(reading: Reading, scan: Scan | None) -> dict[str, Any]:
    """Return its box as fractions of the picture as it was given, or its line in a text."""
    if not scan:
        return {"line": reading.line}
    if not reading.corners:
        return {"box": None}
    xs = [x / scan.width for x, _y in reading.corners]
    ys = [y / scan.height for _x, y in reading.corners]
    sides = min(xs), min(ys), max(xs), max(ys)
    return {"box": [round(float(min(max(side, 0), 1)), _BOX_DECIMALS) for side in sides]}
