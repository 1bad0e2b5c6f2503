"""The facsimile's account of itself: what was checked and what was not, in words and as data."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tablegen.collate.matches import RIGHT, Point, Scan
from tablegen.collate.report.entries import all_entries, remarked
from tablegen.collate.report.errata import basis, csv_text, page_ranges, shown_text
from tablegen.collate.results import Collation, PageResult, Skipped
from tablegen.facsimile.spelling import as_printed
from tablegen.files import harmless
from tablegen.language import _, pgettext
from tablegen.prose import Block, Heading, Listing, Paragraph
from tablegen.version import __version__

__all__ = ["FIGURES", "Leaf", "account", "figures_csv", "leaves_of", "verified_figures"]

FIGURES = "figures.csv"
_VERIFIED = ("agrees", "tolerated", "finding", "label")


class Leaf(NamedTuple):
    """A page of the facsimile."""

    number: int
    scan: Scan
    pages: list[PageResult]
    skipped: list[Skipped]

    @property
    def is_prose(self) -> bool:
        return bool(self.skipped) and not (self.pages or any(s.is_table for s in self.skipped))


def leaves_of(result: Collation) -> list[Leaf]:
    pages, skipped = defaultdict(list), defaultdict(list)
    for page in result.shown:
        pages[page.match.scan].append(page)
    for one in result.skipped:
        skipped[one.source].append(one)
    return [
        Leaf(number, scan, pages[scan], skipped[scan.source])
        for number, scan in enumerate(result.scans, 1)
    ]


def verified_figures(page: PageResult) -> list[tuple[str, Sequence[Point]]]:
    """Each as printed, with its corners, in the order of reading; labels and heads too."""
    texts, readings = as_printed(page.match), page.match.labels | page.match.readings
    unread = {remark.place for remark in page.review}
    places = sorted(texts.keys() - unread, key=lambda at: (*at[:2], at.column == RIGHT, at.column))
    return [(texts[at], readings[at].corners) for at in places if readings[at].corners]


def figures_csv(leaves: Iterable[Leaf]) -> str:
    heads = "pdf_page book page table row column printed computed status kind units cause read_by"
    return csv_text([heads.split(), *(row for leaf in leaves for row in _rows(leaf))])


def _rows(leaf: Leaf) -> Iterator[list[object]]:
    for page in leaf.pages:
        texts = as_printed(page.match)
        for status, remark, *_figures in all_entries(page):
            reading = remark.reading if status in _VERIFIED else None
            yield [
                *(leaf.number, page.match.book.name, remark.folio or page.match.page.folio),
                *(remark.table, remark.row, remark.column),
                texts.get(remark.place, reading.text) if reading else "",
                *(remark.computed, status, remark.kind, remark.units or "", remark.cause),
                ("person" if reading.decision else "machine") if reading else "",
            ]


def account(leaves: Sequence[Leaf], errors: Sequence[str]) -> list[Block]:
    pages = [page for leaf in leaves for page in leaf.pages]
    blocks: list[Block] = [
        Heading(_("What was checked"), 1),
        Paragraph(
            _(
                "The pages before this one are the scans, unaltered. tablegen {version} "
                "read the figures of their tables, and compared each with its expected value."
            ).format(version=__version__)
        ),
    ]
    for book in dict.fromkeys(page.match.book for page in pages):
        facts = [f"{name} — {fact}" for name, fact in basis(book).items()]
        title = _("Expected values: {book}").format(book=book.title or shown_text(book.name))
        blocks += [Paragraph(harmless(text), small=True) for text in (title, *facts)]
    blocks += [
        Listing([_("Figures"), pgettext("account", "Number")], _totals(pages), "lr"),
        Paragraph(
            _(
                "Every figure that was read with confidence lies as invisible text over its own "
                "print, as printed, misprints included; doubtful figures are left out. Each "
                "finding has a frame, whose note gives the right value; it is amber where a "
                "diagnosis explains it. The attached file {name} lists every figure with its "
                "status."
            ).format(name=FIGURES)
        ),
        Heading(_("What was not checked")),
        Paragraph(
            _(
                "Prose, titles, formulas and drawings were not checked, nor were digits that the "
                "page leaves out. A machine can miss a misprint where damage makes it look right."
            )
        ),
    ]
    gaps = defaultdict(list)
    for leaf in leaves:
        for gap in _gaps(leaf):
            gaps[gap].append(leaf.number)
    if gaps:
        rows = [
            [shown_text(gap[:1].upper() + gap[1:]), page_ranges(numbers)]
            for gap, numbers in gaps.items()
        ]
        blocks.append(Listing([pgettext("account", "What"), _("Pages of this file")], rows))
    if errors:
        said = _("Files or pages that could not be read, and may be absent here: {n}.")
        blocks.append(Paragraph(said.format(n=len(errors))))
    return blocks


def _totals(pages: Sequence[PageResult]) -> list[list[str]]:
    entries = [entry for page in pages for entry in remarked(page).values()]
    counts = Counter(entry.status for entry in entries)
    findings = [entry.remark for entry in entries if entry.status == "finding"]
    always = {
        _("In the tables that were checked"): sum(page.cells for page in pages),
        _("Agree with the expected value"): sum(page.agree for page in pages),
        _("Differ from it: the findings"): len(findings),
        _("Findings that a reader has confirmed"): sum(remark.confirmed for remark in findings),
        _("Doubtful, and not reviewed"): counts["review"],
    }
    if_any = {
        _("Illegible to a reader"): counts["illegible"],
        _("Not found in the scans"): counts["missing"],
        _("Findings that a diagnosis explains"): sum(bool(remark.cause) for remark in findings),
        _("Counted as agreeing, within the tolerance"): counts["tolerated"],
        _("Wrong labels and heads"): counts["label"],
    }
    return [[name, str(n)] for name, n in (always | if_any).items() if n or name in always]


def _gaps(leaf: Leaf) -> Iterator[str]:
    """In general words: the run's own messages name files, and give advice."""
    if leaf.is_prose:
        yield _("Prose, or no table")
    elif not leaf.pages or any(skipped.is_table for skipped in leaf.skipped):
        yield _("A table that was not compared")
    if any(page.review or page.missing for page in leaf.pages):
        yield _("Some figures are doubtful, illegible or not found")
    yield from dict.fromkeys(warning for page in leaf.pages for warning in page.warnings)
