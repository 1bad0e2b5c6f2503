"""How a table was made, worked out from its residuals. docs/diagnoses.md has the method."""

from collections import defaultdict
from collections.abc import Sequence

from tablegen.collate.diagnose.evidence import (
    FEWEST,
    Constants,
    ConstantsOf,
    Series,
    is_promising,
    series_of,
)
from tablegen.collate.results import Collation, PageResult
from tablegen.tabulation.book import Book

__all__ = ["Constants", "ConstantsOf", "diagnose"]


def diagnose(
    result: Collation,
    constants: ConstantsOf | None = None,
    tolerance: int = 0,
    fit: Sequence[str] = (),
) -> None:
    """Set aside the differences within the tolerance, and give findings their common causes.

    The constants named in `fit` are estimated for each copy, however little they explain.
    """
    books: dict[Book, list[PageResult]] = defaultdict(list)
    for page in result.pages:
        books[page.match.book].append(page)
        if tolerance:
            _tolerate(page, tolerance)
    for book, pages in books.items():
        if fit and constants:
            from tablegen.collate.diagnose.requested import fit_constants

            result.notes += fit_constants(pages, constants(book), fit)
        rest = [page for page in pages if not _is_mostly_explained(page)]
        if sum(len(page.findings) + len(page.tolerated) for page in rest) < FEWEST:
            continue
        if is_promising(series := series_of(rest)):
            _explain(series, constants(book) if constants and not fit else None)


def _is_mostly_explained(page: PageResult) -> bool:
    return 2 * sum(bool(finding.cause) for finding in page.findings) > len(page.findings)


def _explain(columns: list[Series], constants: Constants | None) -> None:
    # numpy takes as long to import as a page takes to compare.
    from tablegen.collate.diagnose.extent import split_at_extents
    from tablegen.collate.diagnose.recording import record
    from tablegen.collate.diagnose.search import explanations

    found = explanations(columns, constants)
    # Rows in which a cause does not hold must not dilute its estimate.
    if len(parts := split_at_extents(columns, found)) > len(columns):
        found = explanations(parts, constants)
    for explanation in found:
        record(explanation)


def _tolerate(page: PageResult, tolerance: int) -> None:
    page.tolerated = [f for f in page.findings if f.units and abs(f.units) <= tolerance]
    page.findings = [f for f in page.findings if not f.units or abs(f.units) > tolerance]
    page.agree += len(page.tolerated)
