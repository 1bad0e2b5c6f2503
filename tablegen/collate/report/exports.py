"""The findings as CSV, and what was read as a transcription."""

import csv
import io
from collections.abc import Iterable, Sequence

from tablegen.collate.matches import Place, Reading
from tablegen.collate.results import PageResult
from tablegen.files import harmless, spreadsheet_text

__all__ = ["csv_text", "findings_csv", "transcription"]

_FIELDS = (
    *("source", "book", "page", "table", "row", "column", "printed", "computed", "unrounded"),
    *("units", "kind", "note", "line", "cause", "confirmed", "printed_folio", "by_own_method"),
)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Return CSV that a spreadsheet opens as text, and in the right encoding."""
    out = io.StringIO()
    out.write("\ufeff")  # Without the mark, Excel reads ° and ′ in the system's code page.
    fields = ([spreadsheet_text(str(field)) for field in row] for row in rows)
    csv.writer(out, lineterminator="\n").writerows(fields)
    return out.getvalue()


def findings_csv(pages: Sequence[PageResult]) -> str:
    """Return a row for each of a page's findings, then its wrong labels and its cells to review."""
    rows: list[Sequence[object]] = [_FIELDS]
    for page in pages:
        match = page.match
        where = {
            "source": page.source,
            "book": match.book.name,
            "page": match.page.folio,
            "printed_folio": match.printed_folio,
        }
        for kind, remarks in (("", page.findings), ("label", page.labels), ("review", page.review)):
            for remark in remarks:
                confirmed = "yes" if remark.confirmed else ""
                fields = {**where, "kind": kind, **remark.data(), "confirmed": confirmed}
                rows.append([fields.get(name, "") for name in _FIELDS])
    return csv_text(rows)


def transcription(page: PageResult) -> str:
    """Return what was read, as TSV that diff reads back."""
    lines = [harmless(page.title), ""]
    for number, panel in enumerate(page.match.page.panels):
        columns = range(len(panel.columns))
        rows = [["", *(column.label for column in panel.columns)]]
        for index, row in enumerate(panel.rows):
            readings = (page.match.readings.get(Place(number, index, n)) for n in columns)
            rows.append([row.label, *map(_transcribed, readings)])
        lines += ["\t".join(spreadsheet_text(" ".join(t.split())) for t in row) for row in rows]
        lines.append("")
    return "\n".join(lines) + "\n"


def _transcribed(reading: Reading | None) -> str:
    """Return the text, with a question mark after it if it is doubtful."""
    if not reading:
        return ""
    return reading.text.rstrip("?") + "?" if reading.doubt else reading.text
