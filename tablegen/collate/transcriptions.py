"""A whole text file or workbook, from rows to results."""

import re
from collections.abc import Callable, Mapping, Sequence
from statistics import median_high

from tablegen.collate.figures import normalise
from tablegen.collate.judge.compare import judge
from tablegen.collate.match.leftovers import with_leftovers
from tablegen.collate.match.library import Library
from tablegen.collate.match.lines import Line, document_lines
from tablegen.collate.match.recognition import recognise
from tablegen.collate.matches import Match
from tablegen.collate.read.grid import GRID, match_by_labels
from tablegen.collate.read.records import match_records
from tablegen.collate.results import Collation, PageResult, Skipped
from tablegen.errors import TablegenError
from tablegen.reading import Document
from tablegen.tabulation.book import Book

__all__ = ["Rivals", "better_edition", "diff_document", "what_was_seen"]

Rivals = Callable[[Book], Mapping[str, Book]]
"""A book's other editions, by the option that chooses each: {"--ellipsoid WGS84": book}."""
Companions = Callable[[int], Mapping[str, Book]]
"""Likewise, the volumes that have a latitude which those in the library lack."""

_POOR = 0.8
_MOST_HINTS = 3
_MOST_LINES_TRIED = 1000
_LONG_FILE = 50_000
_SAMPLES = 50
_SAMPLE_FIGURES = 400
_WIDEN = "try without --book and --page; "
_UNKNOWN = "for a table of another book, give its values with --against GRID"
_UNLIKE_GRID = "its figures and row labels are not the grid's; check that both are of one table"


def diff_document(
    document: Document,
    library: Library,
    rivals: Rivals | None = None,
    companions: Companions | None = None,
) -> Collation:
    if matches := match_records(document.rows, library):
        return Collation([judge(match, document.name) for match in matches])

    if len(document.rows) > _LONG_FILE and not _has_a_page_in_samples(document, library):
        raise TablegenError(
            f"{document.name}: no page was recognised in {_SAMPLES} samples of its "
            f"{len(document.rows)} lines; if it holds one, give that part alone"
        )

    def advice(lines: Sequence[Line], known: Match | None = None) -> str:
        found = companions and _companion_volume(lines, companions, known)
        return found or (rivals and better_edition(lines, library, rivals, known)) or ""

    lines = document_lines(document, library.knows)
    matches, strangers = with_leftovers(recognise(lines, library), document.rows, library)
    is_grid = library.books[0].name == GRID
    if is_grid and not matches:
        matches, strangers = match_by_labels(document.rows, library.books[0]), []
    if not matches:
        blind = document_lines(Document("", document.rows[:_MOST_LINES_TRIED]))
        is_narrowed = len(library.books) == 1
        raise TablegenError(
            f"{document.name}: no page was recognised in {what_was_seen(lines)}; "
            + (advice(blind) or (_UNLIKE_GRID if is_grid else _WIDEN * is_narrowed + _UNKNOWN))
        )
    result = Collation([judge(match, document.name) for match in matches])
    if document.ends_in_line:
        result.pages = [_unless_cut_short(page, lines[-1]) for page in result.pages]
    poor = [page for page in result.pages if page.agree < _POOR * len(page.match.readings)]
    for page in poor[:_MOST_HINTS]:
        numbers = {reading.line for reading in page.match.readings.values()}
        if hint := advice([line for line in lines if line.number in numbers], page.match):
            page.warnings.append(hint)
    for count, (first, last) in enumerate(strangers):
        where = f"line {first}" if first == last else f"lines {first} to {last}"
        reason = f"the table in {where} is no known page, and was not compared"
        if count < _MOST_HINTS:
            rows = [row for row in document.rows if first <= row.number <= last]
            hint = advice(document_lines(Document("", rows[:_MOST_LINES_TRIED])))
            reason += f"; {hint}" * bool(hint)
        result.skipped.append(Skipped(document.name, reason, is_table=True))
    return result


def _has_a_page_in_samples(document: Document, library: Library) -> bool:
    """Searching all of a long file of other figures would take minutes."""
    size = _SAMPLE_FIGURES // max(median_high(len(row.cells) for row in document.rows), 1) + 1
    for start in range(0, len(document.rows), len(document.rows) // _SAMPLES):
        rows = document.rows[start : start + size]
        lines = document_lines(Document("", rows), library.knows)
        if with_leftovers(recognise(lines, library), rows, library).matches:
            return True
    return False


def _companion_volume(lines: Sequence[Line], companions: Companions, known: Match | None) -> str:
    """Advice that names the volume for the latitude in the rows' labels, or nothing."""
    labels = (re.match(r"(\d\d?) ?°", normalise(line.text)) for line in lines if line.tokens)
    degrees = [int(label[1]) for label in labels if label]
    for option, volume in companions(median_high(degrees)).items() if degrees else ():
        for match in recognise(lines, Library([volume])).matches:
            if match.score > max(_POOR * len(match.readings), known.score if known else 0):
                return f"it fits a companion volume: give its range, such as {option}"
    return ""


def _unless_cut_short(page: PageResult, last: Line) -> PageResult:
    """A file that stops in the middle of a figure has not misprinted it."""
    for remark in (*page.findings, *page.review):
        reading = remark.reading
        if reading and reading.line == last.number and last.text.endswith(reading.text):
            digits = sum(map(str.isdigit, reading.text))
            if digits < sum(map(str.isdigit, remark.computed)) - 1 or remark in page.review:
                page.match.readings[remark.place] = reading._replace(
                    doubt="the file ends here, and may be cut short"
                )
                return judge(page.match, page.source)
    return page


def what_was_seen(lines: Sequence[Line]) -> str:
    with_figures = [line for line in lines if any(len(t.figure.key) > 1 for t in line.tokens[1:])]
    size = f"its {len(lines)} line{'s' * (len(lines) != 1)}"
    if not with_figures:
        return f"{size}, with no rows of figures, beginning '{lines[0].text[:40]}'"
    example = with_figures[len(with_figures) // 2]
    return (
        f"{size}, {len(with_figures)} with figures, such as line {example.number}: "
        f"'{example.text[:60]}'"
    )


def better_edition(
    lines: Sequence[Line], library: Library, rivals: Rivals, known: Match | None = None
) -> str:
    """Advice that names the other edition which these lines fit best, or nothing."""
    telling = [line for line in lines if sum(len(t.figure.key) >= 5 for t in line.tokens) > 0]
    telling = telling[len(telling) // 2 - 60 :][:120] if len(telling) > 120 else telling
    keys = [token.figure.key for line in telling for token in line.tokens]
    pages = [(known.book, known.page)] if known else library.resembling(keys, 14)
    found = []
    for book in dict.fromkeys(book for book, _ in pages):
        folios = {page.folio for owner, page in pages if owner is book}
        for option, rival in rivals(book).items():
            if any(page.panels and page.folio in folios for page in rival.pages):
                matches = recognise(lines if known else telling, Library([rival], folios)).matches
                found += [(match.score, option, match) for match in matches]
    best = max((score for score, _, _ in found), default=0)
    winners = [(option, match) for score, option, match in found if score == best]
    if not winners or best < _POOR * len(winners[0][1].readings):
        return ""
    if known and best <= 1.1 * known.score:
        return ""
    options, match = dict.fromkeys(option for option, _ in winners), winners[0][1]
    return (
        f"it fits {match.book.name} page {match.page.folio} with {' or '.join(options)} "
        f"({best} of {len(match.readings)} figures)"
    )
