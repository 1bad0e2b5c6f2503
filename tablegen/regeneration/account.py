"""The pages that are added at the end: what was done, the errata, and the entries in doubt."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath

from tablegen.collate.report import citation
from tablegen.collate.report.causes import causes
from tablegen.collate.report.folios import cited_folios, page_ranges
from tablegen.collate.report.slip import shown_text
from tablegen.collate.results import Collation
from tablegen.language import _, pgettext, sentences
from tablegen.prose import Block, Heading, Listing, Paragraph
from tablegen.regeneration.results import EditedEntry, RegeneratedPage, Regeneration

__all__ = ["account_blocks", "cited"]

MOST_DOUBTS_LISTED = 400


def cited(page: RegeneratedPage) -> str:
    """Return its folio, or for want of one its file's name in square brackets."""
    return page.folio or f"[{PurePath(page.source).name}]"


def account_blocks(result: Regeneration, compared: Collation) -> list[Block]:
    facts = [[label, shown_text(text)] for label, text in citation.facts(compared).items()]
    return [
        Heading(_("About these pages"), 1),
        Paragraph(sentences(_what_was_done(result))),
        Listing([], facts),
        *_values(result.pages),
        *_how_it_was_made(compared),
        *_errata(result.pages),
        *_doubts(result.pages),
    ]


def _what_was_done(result: Regeneration) -> Iterator[str]:
    yield _(
        "These pages were set anew from scans, in the layout that was measured on each. The type "
        "is the nearest that tablegen has, and is not the original’s. Formulas, ornaments and "
        "words that could not be read with confidence are cleaned pictures of the print."
    )
    yield {
        "printed": _("The entries are those that the original prints, misprints included."),
        "corrected": _(
            "The entries are those that the original prints, but each misprint is corrected and "
            "marked †. A difference that follows from how the table was made stays as printed."
        ),
        "computed": _(
            "The entries are recomputed wherever their formula is known, and so may differ from "
            "the original’s. The others are as they were read."
        ),
    }[result.text]
    if any(page.in_doubt for page in result.pages):
        yield _(
            "An entry in a pale frame is in doubt. It is a picture of the print, unless its "
            "computed value is shown or bears the reading out."
        )


def _values(pages: Sequence[RegeneratedPage]) -> Iterator[Block]:
    yield Heading(_("The values"))
    head = [
        pgettext("slip", "Page"),
        pgettext("count", "Entries"),
        _("Misprints"),
        _("In doubt"),
        _("The values"),
    ]
    counts = (
        (page, page.statuses.total(), len(page.misprints), len(page.in_doubt)) for page in pages
    )
    rows = [[cited(page), *map(str, own), page.values_in_words] for page, *own in counts]
    yield Listing(head, [[*map(shown_text, row)] for row in rows], "crrrl")


def _how_it_was_made(compared: Collation) -> Iterator[Block]:
    pages = compared.shown
    if found := causes(pages, cited_folios(compared, pages)):
        yield Heading(_("How the table was made"))
        yield from (Paragraph(shown_text(cause)) for cause in found)


def _errata(pages: Sequence[RegeneratedPage]) -> Iterator[Block]:
    yield Heading(_("Errata"))
    misprints = [(page, entry) for page in pages for entry in page.misprints]
    if misprints:
        figures = {
            pgettext("slip", "For"): [entry.printed for _page, entry in misprints],
            pgettext("slip", "Read"): [entry.correction for _page, entry in misprints],
        }
        yield _listing(misprints, figures, "rr")
    elif any(page.books or page.formulas for page in pages):
        yield Paragraph(_("No misprint was found."))
    if as_read := [cited(page) for page in pages if page.values == "read"]:
        said = _("No values were known for these pages, so nothing on them is corrected: {pages}.")
        yield Paragraph(shown_text(said.format(pages=page_ranges(as_read))))


def _doubts(pages: Sequence[RegeneratedPage]) -> Iterator[Block]:
    doubts = [(page, entry) for page in pages for entry in page.in_doubt]
    if not doubts:
        return
    listed = doubts[:MOST_DOUBTS_LISTED]
    columns = {
        _("Best reading"): [entry.printed for _page, entry in listed],
        _("Why"): [entry.doubt for _page, entry in listed],
    }
    yield Heading(_("In doubt"))
    yield _listing(listed, columns, "rl")
    if len(doubts) > len(listed):
        said = _("Only the first {listed} of {count} are listed.")
        yield Paragraph(said.format(listed=len(listed), count=len(doubts)))


def _listing(
    entries: Sequence[tuple[RegeneratedPage, EditedEntry]], more: dict[str, list[str]], align: str
) -> Listing:
    """Return a table of each entry's place, and these further columns."""
    places = {
        pgettext("slip", "Page"): [cited(page) for page, _entry in entries],
        pgettext("slip", "Table"): [str(entry.table) for _page, entry in entries],
        pgettext("slip", "Row"): [entry.row for _page, entry in entries],
        pgettext("slip", "Column"): [e.column or pgettext("slip", "label") for _page, e in entries],
    }
    if all(entry.table == 1 for _page, entry in entries):
        del places[pgettext("slip", "Table")]
    rows = zip(*places.values(), *more.values(), strict=True)
    return Listing(
        [*places, *more], [[*map(shown_text, r)] for r in rows], "c" * len(places) + align
    )
