"""The errata slip, and the findings as data."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from tablegen.collate.matches import Place
from tablegen.collate.report.entries import remarked
from tablegen.collate.results import PageResult
from tablegen.files import harmless, spreadsheet_text
from tablegen.language import _, current_language, ngettext, pgettext, sentences
from tablegen.prose import Block, Heading, Listing, Paragraph
from tablegen.tabulation.book import Book
from tablegen.tabulation.markup import literal
from tablegen.typeset.leaflet import leaflet_pdf

__all__ = [
    "basis",
    "csv_text",
    "errata_pdf",
    "findings_csv",
    "page_ranges",
    "shown_text",
    "transcription",
]

_FIELDS = ("table", "row", "column", "printed", "computed", "unrounded", "units", "kind", "note")
_LAST_FIELDS = ("line", "cause", "confirmed")
_SEEN = "✓"


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    # Without the mark, Excel reads ° and ′ in the system's code page.
    out = io.StringIO()
    out.write("\ufeff")
    fields = ([spreadsheet_text(str(field)) for field in row] for row in rows)
    csv.writer(out, lineterminator="\n").writerows(fields)
    return out.getvalue()


def findings_csv(pages: Sequence[PageResult]) -> str:
    """Wrong labels follow each page's findings, and then its cells for review."""
    rows = [["source", "book", "page", *_FIELDS, *_LAST_FIELDS]]
    for page in pages:
        where = page.source, page.match.book.name, page.match.page.folio
        for kind, remarks in (("", page.findings), ("label", page.labels), ("review", page.review)):
            for remark in remarks:
                data = {"kind": kind} | remark.data() | {"confirmed": "yes" * remark.confirmed}
                rows.append([*where, *(data.get(name, "") for name in _FIELDS + _LAST_FIELDS)])
    return csv_text(rows)


def shown_text(text: str) -> str:
    """A user's text, as markup that prints it."""
    return literal(harmless(text))


def errata_pdf(pages: Sequence[PageResult], by_differences: bool = False) -> bytes:
    title = _with_chinese("勘误表", "Errata", " ")
    blocks: list[Block] = [Heading(title, 1)]
    pages = sorted(pages, key=lambda page: (page.match.book.name, page.match.page.number))
    for _name, group in groupby(pages, lambda page: page.match.book.name):
        blocks += _book_errata(list(group), by_differences)
    return leaflet_pdf(title, blocks)


def _with_chinese(chinese: str, english: str, between: str = "\n") -> str:
    return chinese if current_language() == "zh" else chinese + between + english


def _book_errata(pages: list[PageResult], by_differences: bool) -> list[Block]:
    book = pages[0].match.book
    # Two copies of one page give each misprint once, and so do many pages each diagnosis.
    rows: dict[tuple[object, ...], list[str]] = {}
    diagnosed: dict[str, dict[str, None]] = defaultdict(dict)
    for page in pages:
        # A table that `check` found has only a name; one in its own layout has our page numbers.
        folio = page.match.name if by_differences else page.match.page.folio
        for diagnosis in page.diagnoses:
            diagnosed[diagnosis.text][folio] = None
        for place, (status, remark, printed, computed) in remarked(page).items():
            if status in ("finding", "label") and not remark.cause:
                row = pgettext("slip", "head") if place.row < 0 else remark.row
                column = pgettext("slip", "label") if place.column < 0 else remark.column
                key = page.match.page.number, page.source * by_differences, place, printed, computed
                if remark.confirmed or key not in rows:
                    where = remark.folio or folio
                    rows[key] = [where, row, column, printed, computed, _SEEN * remark.confirmed]
    seen = sum(row[-1] == _SEEN for row in rows.values())
    heads = ("页", "page"), ("行", "row"), ("列", "column"), ("误", "for"), ("正", "read")
    head = [_with_chinese(*pair) for pair in (*heads, *[("核", "seen")] * bool(seen))]
    blocks: list[Block] = []
    if title := " ".join([book.title, *book.subtitles[:1]]).strip():
        blocks.append(Heading(harmless(title)))
    for text, folios in diagnosed.items():
        said = ngettext("Page {pages}. {text}", "Pages {pages}. {text}", len(folios))
        blocks.append(Paragraph(shown_text(said.format(pages=page_ranges(folios), text=text))))
    if rows:
        body = [[*map(shown_text, rows[key][: len(head)])] for key in sorted(rows)]
        blocks.append(Listing(head, body, "crrrrc"))
    else:
        none = _("No other misprint was found.") if diagnosed else _("No misprint was found.")
        blocks.append(Paragraph(none))
    notes = _coverage(pages, by_differences)
    if seen:
        notes.append(_("A reader has seen in the scan each misprint that is marked ✓."))
    if seen < len(rows):
        notes.append(_("An unconfirmed entry may be the copy’s fault: look at the page itself."))
    facts = [harmless(f"{name} — {fact}") for name, fact in basis(book).items()]
    return [*blocks, *(Paragraph(text, small=True) for text in (sentences(notes), *facts))]


def page_ranges(folios: Iterable[object]) -> str:
    """2–15, 31."""
    runs: list[list[str]] = []
    for folio in map(str, folios):
        if runs and folio.isdecimal() and runs[-1][-1] == str(int(folio) - 1):
            runs[-1][1:] = [folio]
        else:
            runs.append([folio])
    return pgettext("names", ", ").join("–".join(run) for run in runs)


def basis(book: Book) -> dict[str, str]:
    """Those of its facts on which the expected values depend."""
    names = {"Method": _("Method"), "Ellipsoid": _("Ellipsoid")}
    facts = {names.get(name, name): fact for name, fact in book.facts.items()}
    return {name: facts[name] for name in names.values() if name in facts}


def _coverage(pages: list[PageResult], by_differences: bool) -> list[str]:
    count = len({page.match.page for page in pages})
    compared = _("{cells} entries on {pages} were compared with {basis}.").format(
        cells=sum(page.agree + len(page.findings) for page in pages),
        pages=ngettext("{n} page", "{n} pages", count).format(n=count),
        basis=_("their neighbours’ differences") if by_differences else _("the expected values"),
    )
    notes = [compared]
    if any(remark.folio for page in pages for remark in (*page.findings, *page.labels)):
        notes.append(_("The page numbers are those of tablegen’s edition, not of this copy."))
    if left := sum(len(page.review) + len(page.missing) for page in pages):
        notes.append(_("Missing or unread, and so not covered: {n}.").format(n=left))
    if tolerated := sum(len(page.tolerated) for page in pages):
        notes.append(_("Within the tolerance, and so not listed: {n}.").format(n=tolerated))
    return notes


def transcription(page: PageResult) -> str:
    """What was read, as diff reads it back. A doubtful figure ends in a question mark."""
    lines = [harmless(page.title), ""]
    for number, panel in enumerate(page.match.page.panels):
        rows = [["", *(column.label for column in panel.columns)]]
        for index, row in enumerate(panel.rows):
            places = (Place(number, index, column) for column in range(len(panel.columns)))
            texts = [
                r.text.rstrip("?") + "?" if r and r.doubt else r.text if r else ""
                for r in map(page.match.readings.get, places)
            ]
            rows.append([row.label, *texts])
        lines += ["\t".join(spreadsheet_text(" ".join(t.split())) for t in row) for row in rows]
        lines.append("")
    return "\n".join(lines) + "\n"
