"""The errata slip: the work, the misprints, what they were found by, and an appendix."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tablegen.collate.matches import GRID, HEAD
from tablegen.collate.report import citation
from tablegen.collate.report.causes import causes
from tablegen.collate.report.entries import JudgedCell, remarked_cells
from tablegen.collate.report.expected_values import column_rules, definitions, sources_of_values
from tablegen.collate.report.folder import CSV
from tablegen.collate.report.folios import cited_folios, is_file_name, page_ranges
from tablegen.collate.results import Collation, PageResult
from tablegen.files import harmless
from tablegen.language import _, ngettext, pgettext, sentences
from tablegen.prose import Block, Heading, Listing, Paragraph
from tablegen.tabulation.markup import literal, plain
from tablegen.typeset.leaflet import leaflet_pdf

__all__ = ["about_blocks", "errata_blocks", "errata_pdf", "errata_title", "shown_text"]

_SEEN = "✓"
_MOST_IN_APPENDIX = 5000
"""A hundred pages. More explained findings are counted there, and listed in the attached file."""


class _Erratum(NamedTuple):
    folio: str
    table: str
    row: str
    column: str
    printed: str
    computed: str
    by_own_method: str
    units: int | None
    cause: str
    is_confirmed: bool


def shown_text(text: str) -> str:
    """Return markup that prints a user's text as it stands."""
    return literal(harmless(text))


def errata_title(result: Collation) -> str:
    work = citation.work_title(result)
    return (
        _("Errata to {work}").format(work=_("“{title}”").format(title=work))
        if work
        else _("Errata")
    )


def errata_pdf(result: Collation) -> bytes:
    """Return the slip as PDF/A, with its citation as metadata and its sources attached."""
    title = errata_title(result)
    metadata, files = citation.pdf_metadata(result, title), citation.attachments(result)
    return leaflet_pdf(shown_text(title), errata_blocks(result), metadata, files)


def errata_blocks(result: Collation, *, with_about: bool = True) -> list[Block]:
    """Return the slip as prose. Whatever holds it should carry `citation.attachments` too."""
    pages = result.shown
    folios = cited_folios(result, pages)
    errata = _errata(result, pages, folios)
    return [
        Heading(_("Errata"), 1),
        *(about_blocks(result) if with_about else ()),
        *_causes(pages, folios),
        *_misprints([erratum for erratum in errata if not erratum.cause], result),
        *_what_was_compared(result, pages, folios),
        *_appendix([erratum for erratum in errata if erratum.cause], result),
        *_checksums(result),
    ]


def about_blocks(result: Collation) -> list[Block]:
    """Return the work, the copy and the collator, and the line to cite them by."""
    rows = [[label, shown_text(text)] for label, text in citation.facts(result).items()]
    return [Listing([], [*rows, [_("Cite as"), shown_text(citation.cite_as(result))]])]


def _errata(
    result: Collation, pages: Sequence[PageResult], folios: Sequence[str]
) -> list[_Erratum]:
    """Return the findings in the order of the pages. Two copies of a page give each once."""
    found: dict[object, _Erratum] = {}
    has_several_books = len({page.match.book.name for page in pages}) > 1
    tables_on = Counter(page.source for page in pages)
    for page, folio in sorted(zip(pages, folios, strict=True), key=lambda pair: _order(pair[0])):
        where = f"{page.match.book.name} {folio}" if has_several_books else folio
        if len(tables_on) == 1 and is_file_name(folio):
            where = ""  # It would be the same name on every line.
        tables = _panel_names(page)
        if result.by_differences and tables_on[page.source] > 1:
            tables = [page.title] * len(tables)
        for place, cell in remarked_cells(page).items():
            key = where, page.title, place, cell.printed
            if cell.status in ("finding", "label") and (cell.remark.confirmed or key not in found):
                found[key] = _erratum(cell, where, tables[place.panel])
    return list(found.values())


def _order(page: PageResult) -> tuple[str, int]:
    """Scans keep their own order. Transcriptions come in any, and take that of their book."""
    return ("", 0) if page.match.scan else (page.match.book.name, page.match.page.number)


def _panel_names(page: PageResult) -> list[str]:
    """Return each panel's title or number; or none, where rows and columns tell them apart."""
    panels = page.match.page.panels
    cells = [{(row.label, column.label) for row in p.rows for column in p.columns} for p in panels]
    if sum(map(len, cells)) == len(set().union(*cells)):
        return [""] * len(panels)
    return [plain(panel.title) or str(number) for number, panel in enumerate(panels, 1)]


def _erratum(cell: JudgedCell, folio: str, table: str) -> _Erratum:
    remark, place = cell.remark, cell.remark.place
    return _Erratum(
        folio=folio,
        table=table,
        row=pgettext("slip", "head") if place.row == HEAD else remark.row,
        column=pgettext("slip", "label") if place.column < 0 else remark.column,
        printed=cell.printed,
        computed=cell.computed,
        by_own_method=cell.by_own_method,
        units=remark.units,
        cause=remark.cause,
        is_confirmed=remark.confirmed,
    )


def _causes(pages: Sequence[PageResult], folios: Sequence[str]) -> Iterator[Block]:
    if found := causes(pages, folios):
        yield Heading(_("How the table was made"))
    for cause in found:
        yield Paragraph(shown_text(cause))


def _listing(errata: Sequence[_Erratum], figures: dict[str, list[str]]) -> Listing:
    """Return a table of each erratum's place and these further columns, less the empty ones."""
    places = {
        pgettext("slip", "Page"): [erratum.folio for erratum in errata],
        pgettext("slip", "Table"): [erratum.table for erratum in errata],
        pgettext("slip", "Row"): [erratum.row for erratum in errata],
        pgettext("slip", "Column"): [erratum.column for erratum in errata],
    }
    seen = {pgettext("slip", "Seen"): [_SEEN if each.is_confirmed else "" for each in errata]}
    columns = {head: texts for head, texts in (places | figures | seen).items() if any(texts)}
    rows = [[*map(shown_text, row)] for row in zip(*columns.values(), strict=True)]
    return Listing(list(columns), rows, "".join("r" if h in figures else "c" for h in columns))


def _misprints(errata: Sequence[_Erratum], result: Collation) -> Iterator[Block]:
    yield Heading(_("Misprints and other errors"))
    if not errata:
        has_causes = any(page.diagnoses for page in result.pages)
        yield Paragraph(
            _("No other misprint was found.") if has_causes else _("No misprint was found.")
        )
        return
    has_own = any(erratum.by_own_method for erratum in errata)
    figures = {
        pgettext("slip", "For"): [erratum.printed for erratum in errata],
        pgettext("slip", "Read"): [each.by_own_method or each.computed for each in errata],
        _expected_head(result): [each.computed if has_own else "" for each in errata],
        pgettext("slip", "Units"): [_signed(erratum.units) for erratum in errata],
    }
    yield _listing(errata, figures)
    yield Paragraph(sentences(_key_to(errata, result)), small=True)


def _key_to(errata: Sequence[_Erratum], result: Collation) -> Iterator[str]:
    if result.by_differences:
        yield _("“Read” gives the smooth value, which may itself be a unit or so out.")
    if any(erratum.by_own_method for erratum in errata):
        yield _("“Read” gives what the original’s own method leads to.")
    if any(erratum.by_own_method.startswith("≈") for erratum in errata):
        yield _("After ≈ the last place is uncertain.")
    if any(erratum.units for erratum in errata):
        yield _("Units are of the last place: the printed less the expected value.")
    if any(erratum.is_confirmed for erratum in errata):
        yield _("A reader has seen in the scan each misprint that is marked ✓.")
    if not all(erratum.is_confirmed for erratum in errata):
        yield _(
            "A misprint that no reader has confirmed may be a fault of the scan or the "
            "transcription: look at the page itself."
        )


def _what_was_compared(
    result: Collation, pages: Sequence[PageResult], folios: Sequence[str]
) -> Iterator[Block]:
    yield Heading(_("What was compared"))
    yield Paragraph(shown_text(sentences(_coverage(result, pages, folios))))
    yield from (Paragraph(shown_text(text)) for text in sources_of_values(result))
    if rules := column_rules(result):
        columns = {
            pgettext("slip", "Column"): [rule.columns for rule in rules],
            _("Formula"): [rule.formula for rule in rules],
            _("Rounding"): [rule.rounding for rule in rules],
        }
        columns = {head: texts for head, texts in columns.items() if any(texts)}
        rows = zip(*columns.values(), strict=True)
        yield Listing(list(columns), [[*map(shown_text, row)] for row in rows])
    if used := definitions(result):
        yield Listing([_("In Python, with mpmath as mp")], [[shown_text(text)] for text in used])
    names = pgettext("names", ", ").join(file.name for file in citation.attachments(result))
    yield Paragraph(shown_text(_("Attached to this PDF: {names}.").format(names=names)))


def _coverage(
    result: Collation, pages: Sequence[PageResult], folios: Sequence[str]
) -> Iterator[str]:
    distinct = list(dict.fromkeys(folios))
    said = ngettext(
        "On page {pages}, {cells} entries were compared.",
        "On pages {pages}, {cells} entries were compared.",
        len(distinct),
    )
    cells = sum(page.agree + len(page.findings) for page in pages)
    yield said.format(pages=page_ranges(distinct), cells=cells)
    not_covered = {
        _("Missing or unread, and so not covered: {n}."): sum(
            len(page.review) + len(page.missing) for page in pages
        ),
        _("Read, but beyond the reach of the test: {n}."): sum(len(p.untested) for p in pages),
        _("Within the tolerance, and so not listed: {n}."): sum(len(p.tolerated) for p in pages),
        _("Tables that could not be compared: {n}."): sum(s.is_table for s in result.skipped),
        _("Files or pages that could not be read: {n}."): len(result.errors),
    }
    yield from (text.format(n=count) for text, count in not_covered.items() if count)
    if any("[" in folio for folio in folios):
        yield _(
            "What stands in square brackets was not read from the page. It is the number that the "
            "neighbouring pages or the book lead to, or else the name of the file."
        )


def _appendix(explained: Sequence[_Erratum], result: Collation) -> Iterator[Block]:
    if not explained:
        return
    yield Heading(_("Appendix: differences that follow from how the table was made"))
    if len(explained) <= _MOST_IN_APPENDIX:
        figures = {
            pgettext("slip", "Printed"): [erratum.printed for erratum in explained],
            _expected_head(result): [erratum.computed for erratum in explained],
            pgettext("slip", "Units"): [_signed(erratum.units) for erratum in explained],
        }
        yield _listing(explained, figures)
        return
    said = _("They are {n}, and are counted here by page. The attached file {name} lists each one.")
    yield Paragraph(said.format(n=len(explained), name=CSV))
    units: dict[str, list[int]] = defaultdict(list)
    for erratum in explained:
        units[erratum.folio].append(erratum.units or 0)
    rows = [
        [shown_text(folio), str(len(own)), _signed(min(own)), _signed(max(own))]
        for folio, own in units.items()
    ]
    heads = [pgettext("slip", "Page"), _("Differences"), _("Least, in units"), _("Greatest")]
    yield Listing(heads, rows, "crrr")


def _signed(units: int | None) -> str:
    return f"{units:+}".replace("-", "−") if units else ""


def _expected_head(result: Collation) -> str:
    """A value is called true only if it was computed here, and with the original's constants."""
    is_given = result.by_differences or any(page.match.book.name == GRID for page in result.pages)
    kinds = {diagnosis.kind for page in result.pages for diagnosis in page.diagnoses}
    is_true = not is_given and "parameters" not in kinds
    return pgettext("slip", "True value") if is_true else pgettext("slip", "Expected")


def _checksums(result: Collation) -> Iterator[Block]:
    sums = citation.checksums(result)
    if file := result.provenance.values_file:
        sums = {file.name: file.sha256} | sums
    if sums:
        yield Heading(_("Checksums"))
        rows = [[shown_text(name), digest] for name, digest in sums.items()]
        yield Listing([_("File"), "SHA-256"], rows)
