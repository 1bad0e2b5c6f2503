"""The facsimile's account of itself: what was checked and what was not, in words and as data."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tablegen.collate.matches import RIGHT, Point, Scan
from tablegen.collate.provenance import Attachment
from tablegen.collate.report.entries import all_cells, remarked_cells
from tablegen.collate.report.exports import csv_text
from tablegen.collate.report.folios import page_ranges
from tablegen.collate.report.slip import about_blocks, shown_text
from tablegen.collate.results import Collation, PageResult, Skipped
from tablegen.facsimile.spelling import as_printed
from tablegen.language import _, pgettext, sentences
from tablegen.prose import Block, Heading, Listing, Paragraph

__all__ = [
    "ScanPage",
    "account",
    "figures_file",
    "frames_explained_findings",
    "scan_pages",
    "verified_figures",
]

_FIGURES = "figures.csv"
_FIGURES_HEADS = (
    *("pdf_page", "book", "page", "table", "row", "column", "printed", "computed", "status"),
    *("kind", "units", "cause", "read_by", "printed_folio", "by_own_method"),
)
_READ_WITH_CONFIDENCE = ("agrees", "untested", "tolerated", "finding", "label")
_MOST_EXPLAINED_FRAMES = 1000
"""More would hide the misprints among them, and slow every viewer."""


class ScanPage(NamedTuple):
    """A page of the facsimile: one picture, and what was found in it."""

    number: int
    scan: Scan
    pages: list[PageResult]
    skipped: list[Skipped]

    @property
    def is_prose(self) -> bool:
        return bool(self.skipped) and not (self.pages or any(s.is_table for s in self.skipped))


def scan_pages(result: Collation) -> list[ScanPage]:
    pages, skipped = defaultdict(list), defaultdict(list)
    for page in result.shown:
        pages[page.match.scan].append(page)
    for one in result.skipped:
        skipped[one.source].append(one)
    return [
        ScanPage(number, scan, pages[scan], skipped[scan.source])
        for number, scan in enumerate(result.scans, 1)
    ]


def verified_figures(page: PageResult) -> list[tuple[str, Sequence[Point]]]:
    """Return each figure, label and head as printed, with its corners, in the order of reading."""
    texts, readings = as_printed(page.match), page.match.labels | page.match.readings
    unread = {remark.place for remark in page.review}
    places = sorted(texts.keys() - unread, key=lambda at: (*at[:2], at.column == RIGHT, at.column))
    return [(texts[at], readings[at].corners) for at in places if readings[at].corners]


def frames_explained_findings(scans: Sequence[ScanPage]) -> bool:
    """Say whether the findings that a diagnosis explains are few enough to have frames."""
    findings = (finding for scan in scans for page in scan.pages for finding in page.findings)
    return sum(bool(finding.cause) for finding in findings) <= _MOST_EXPLAINED_FRAMES


def figures_file(scans: Sequence[ScanPage]) -> Attachment:
    rows = (row for scan in scans for page in scan.pages for row in _rows(scan.number, page))
    content = csv_text([_FIGURES_HEADS, *rows]).encode()
    return Attachment(_FIGURES, content, _("Every figure, with its status"))


def _rows(pdf_page: int, page: PageResult) -> Iterator[list[object]]:
    match, texts = page.match, as_printed(page.match)
    for cell in all_cells(page):
        remark, printed, read_by = cell.remark, "", ""
        if remark.reading and cell.status in _READ_WITH_CONFIDENCE:
            printed = texts.get(remark.place, remark.reading.text)
            read_by = "person" if remark.reading.decision else "machine"
        yield [
            *(pdf_page, match.book.name, remark.folio or match.page.folio),
            *(remark.table, remark.row, remark.column, printed, remark.computed, cell.status),
            *(remark.kind, remark.units or "", remark.cause, read_by),
            *(match.printed_folio, remark.by_own_method),
        ]


def account(result: Collation, scans: Sequence[ScanPage]) -> list[Block]:
    """Return the page that follows the scans. The errata that follow it give the method."""
    pages = [page for scan in scans for page in scan.pages]
    opening = _(
        "The pages before this one are the scans, unaltered. tablegen read the figures of their "
        "tables and tested each one. The errata that follow say what they were tested against."
    )
    not_checked = _(
        "Prose, titles, formulas and drawings were not checked, nor were digits that the "
        "page leaves out. A machine can miss a misprint where damage makes it look right."
    )
    blocks: list[Block] = [
        Heading(_("What was checked"), 1),
        *about_blocks(result),
        Paragraph(opening),
        Listing([_("Figures"), pgettext("account", "Number")], _totals(pages), "lr"),
        Paragraph(sentences(_how_to_use(scans))),
        Heading(_("What was not checked")),
        Paragraph(not_checked),
        *_gaps(scans),
    ]
    if result.errors:
        said = _("Files or pages that could not be read, and may be absent here: {n}.")
        blocks.append(Paragraph(said.format(n=len(result.errors))))
    return blocks


def _how_to_use(scans: Sequence[ScanPage]) -> Iterator[str]:
    yield _(
        "Every figure that was read with confidence lies as invisible text over its own print, as "
        "printed, misprints included; doubtful figures are left out. Each misprint has a red "
        "frame, whose note gives the right value."
    )
    if not frames_explained_findings(scans):
        yield _("The findings that a diagnosis explains are too many to frame.")
    elif any(page.diagnoses for scan in scans for page in scan.pages):
        yield _("A finding that a diagnosis explains has an amber frame.")
    yield _("The attached file {name} lists every figure with its status.").format(name=_FIGURES)


def _totals(pages: Sequence[PageResult]) -> list[list[str]]:
    counts = Counter(cell.status for page in pages for cell in remarked_cells(page).values())
    findings = [finding for page in pages for finding in page.findings]
    always = {
        _("In the tables that were checked"): sum(p.cells + len(p.untested) for p in pages),
        _("Agree with the expected value"): sum(page.agree for page in pages),
        _("Differ from it: the findings"): len(findings),
        _("Findings that a reader has confirmed"): sum(remark.confirmed for remark in findings),
        _("Doubtful, and not reviewed"): counts["review"],
    }
    if_any = {
        _("Read, but beyond the reach of the test"): counts["untested"],
        _("Illegible to a reader"): counts["illegible"],
        _("Not found in the scans"): counts["missing"],
        _("Findings that a diagnosis explains"): sum(bool(remark.cause) for remark in findings),
        _("Counted as agreeing, within the tolerance"): counts["tolerated"],
        _("Wrong labels and heads"): counts["label"],
    }
    return [[name, str(n)] for name, n in (always | if_any).items() if n or name in always]


def _gaps(scans: Sequence[ScanPage]) -> list[Block]:
    """Return a table of what was left unchecked, and on which pages."""
    numbers = defaultdict(list)
    for scan in scans:
        for gap in _gaps_in(scan):
            numbers[gap[:1].upper() + gap[1:]].append(scan.number)
    rows = [[shown_text(gap), page_ranges(own)] for gap, own in numbers.items()]
    return [Listing([pgettext("account", "What"), _("Pages of this file")], rows)] if rows else []


def _gaps_in(scan: ScanPage) -> Iterator[str]:
    """Yield them in general words: the run's own messages name files, and give advice."""
    if scan.is_prose:
        yield _("Prose, or no table")
    elif not scan.pages or any(skipped.is_table for skipped in scan.skipped):
        yield _("A table that was not compared")
    if any(page.review or page.missing for page in scan.pages):
        yield _("Some figures are doubtful, illegible or not found")
    yield from dict.fromkeys(warning for page in scan.pages for warning in page.warnings)
