"""Gathers the new pages as they are set, and writes them as one file."""

import zlib
from collections import Counter
from pathlib import Path

from tablegen.collate.matches import Scan
from tablegen.collate.report import citation
from tablegen.collate.report.exports import csv_text
from tablegen.collate.report.slip import shown_text
from tablegen.collate.results import Collation
from tablegen.files import writing, writing_text
from tablegen.language import _
from tablegen.ocr.picture import Picture
from tablegen.regeneration.account import account_blocks, cited
from tablegen.regeneration.measure.stored import StoredSurveys
from tablegen.regeneration.pages import new_page, scan_page
from tablegen.regeneration.results import RegeneratedPage, Regeneration
from tablegen.regeneration.sources import Sources
from tablegen.typeset.placed import PlacedPages
from tablegen.typeset.placed_html import placed_html
from tablegen.typeset.placed_pdf import placed_pdf

__all__ = ["Volume"]

_FIELDS = (
    "table",
    "row",
    "column",
    "printed",
    "computed",
    "correction",
    "shown",
    "status",
    "doubt",
)


class Volume:
    def __init__(
        self, result: Regeneration, sources: Sources, pages: PlacedPages, *, facing: bool
    ) -> None:
        self._result, self._sources, self._pages, self._facing = result, sources, pages, facing
        self._surveys = StoredSurveys()
        # Packed, a page's entries take a few kilobytes until the file is written.
        self._packed_entries: list[bytes] = []

    def add(self, scan: Scan, picture: Picture) -> None:
        """Set the next picture of the run."""
        page = self._sources.page(scan, picture)
        folio = page.printed.folio.text if page.printed.folio else ""
        label = folio or f"[{len(self._result.pages) + 1}]"
        placed, entries = new_page(page, picture.grey, self._result.text, label, self._surveys)
        statuses = Counter[str](entry.status for entry in entries if entry.column)
        marked = [entry for entry in entries if entry.correction or entry.status == "in doubt"]
        done = RegeneratedPage(scan.source, folio, page.books, page.formulas, statuses, marked)
        if self._facing:
            scan_label = _("{page} (scan)").format(page=label)
            self._pages.append(scan_page(page, picture.grey, scan_label, placed.size[1]))
        self._pages.append(placed._replace(bookmark=cited(done)))
        self._result.pages.append(done)
        rows = ([cited(done), *(getattr(entry, name) for name in _FIELDS)] for entry in entries)
        self._packed_entries.append(zlib.compress(csv_text(rows).removeprefix("\ufeff").encode()))

    def write(self, out: Path, compared: Collation) -> None:
        work = citation.work_title(compared)
        title = _("{work}, set anew").format(work=work) if work else _("Tables set anew")
        added = account_blocks(self._result, compared)
        if out.suffix.lower() != ".pdf":
            with writing_text(out) as text:
                text.writelines(placed_html(shown_text(title), self._pages, added, self._facing))
            return
        head = csv_text([["page", *_FIELDS]]).encode()
        entries = b"".join([head, *map(zlib.decompress, self._packed_entries)])
        files = [("entries.csv", entries, _("Every entry, as printed and as set"))]
        files += citation.attachments(compared)
        metadata = citation.pdf_metadata(compared, title)._replace(description=title)
        with writing(out) as file:
            file.write(placed_pdf(metadata, self._pages, added, files, self._facing))
