"""The errata slip, and the findings as data."""

import csv
import io
import re
from itertools import groupby

from tablegen.collate.matches import Place
from tablegen.collate.results import Collation, PageResult, Remark
from tablegen.files import spreadsheet_text
from tablegen.tabulation.cells import group_digits
from tablegen.tabulation.markup import literal
from tablegen.tabulation.prose import Block, Heading, Listing, Paragraph
from tablegen.typeset.leaflet import leaflet_pdf

__all__ = ["errata_pdf", "findings_csv", "in_print", "transcription"]

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_FIELDS = ("table", "row", "column", "printed", "computed", "unrounded", "units", "kind", "note")


def findings_csv(result: Collation) -> str:
    """Cells for review follow each page's findings, with the kind 'review'."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(("source", "book", "page", *_FIELDS, "line"))
    for page in result.pages:
        for remark in (*page.findings, *page.review):
            data = {"kind": "review"} | remark.data()
            fields = [page.source, page.match.book.name, page.match.page.folio]
            fields += [str(data.get(name, "")) for name in (*_FIELDS, "line")]
            writer.writerow(map(spreadsheet_text, fields))
    # Without the mark, Excel reads ° and ′ in the system's code page.
    return "\ufeff" + _CONTROLS.sub("\ufffd", out.getvalue())


def in_print(page: PageResult, remark: Remark, figure: str) -> str:
    """A finding's figure with the book's grouping and minus."""
    cell = page.match.cell(remark.place)
    sign = "−" * figure.startswith("-")
    whole, point, fraction = figure.removeprefix("-").partition(".")
    grouped = cell and cell.notation.grouped
    return sign + (group_digits(whole) if grouped else whole) + point + fraction


def errata_pdf(result: Collation) -> bytes:
    blocks: list[Block] = [Heading("勘误表 Errata", 1)]
    pages = sorted(result.pages, key=lambda page: (page.match.book.name, page.match.page.number))
    for _, group in groupby(pages, lambda page: page.match.book.name):
        blocks += _book_errata(list(group), result.by_differences)
    return leaflet_pdf("勘误表 Errata", blocks)


def _book_errata(pages: list[PageResult], by_differences: bool) -> list[Block]:
    book = pages[0].match.book
    # Two copies of one page give each misprint once.
    rows = {
        (page.match.page.number, finding.place, finding.printed, page.source * by_differences): [
            literal(text)
            for text in (
                page.match.name or page.match.page.folio,
                finding.row,
                finding.column,
                in_print(page, finding, finding.printed),
                in_print(page, finding, finding.computed),
            )
        ]
        for page in pages
        for finding in page.findings
    }
    heads = ["页\npage", "行\nrow", "列\ncolumn", "误\nfor", "正\nread"]
    compared = sum(page.agree + len(page.findings) for page in pages)
    left = sum(len(page.review) + len(page.missing) for page in pages)
    count = len({page.match.page for page in pages})
    basis = "their neighbours’ differences" if by_differences else "the expected values"
    notes = [
        f"{compared} entries on {count} page{'s' * (count != 1)} were compared with {basis}.",
        *[f"{left} more were missing or could not be read, and are not covered."] * bool(left),
        *(
            f"{name} — {book.facts[name]}."
            for name in ("Method", "Ellipsoid")
            if name in book.facts
        ),
        "The entries were taken from a copy: look at the page itself before correcting it.",
    ]
    title = " ".join([book.title, *book.subtitles[:1]]).strip()
    return [
        *[Heading(title)] * bool(title),
        Listing(heads, [rows[key] for key in sorted(rows)], "crrrr")
        if rows
        else Paragraph("No misprint was found."),
        Paragraph(" ".join(notes), small=True),
    ]


def transcription(page: PageResult) -> str:
    """What was read, as diff reads it back. A doubtful figure ends in a question mark."""
    lines = [page.title, ""]
    for number, panel in enumerate(page.match.page.panels):
        lines.append("\t".join(["", *(column.label for column in panel.columns)]))
        for index, row in enumerate(panel.rows):
            readings = [
                page.match.readings.get(Place(number, index, column))
                for column in range(len(panel.columns))
            ]
            texts = [
                r.text.rstrip("?") + "?" if r and r.doubt else r.text if r else "" for r in readings
            ]
            lines.append("\t".join(spreadsheet_text(text) for text in (row.label, *texts)))
        lines.append("")
    return "\n".join(lines) + "\n"
