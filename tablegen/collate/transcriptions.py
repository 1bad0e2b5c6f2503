"""Compares one text file, workbook or OCR file with a library: finds its pages and judges them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from tablegen.collate.judge.compare import judge
from tablegen.collate.match.library import Library
from tablegen.collate.match.records import match_records
from tablegen.collate.match.search import find_pages
from tablegen.collate.matches import Match, Reading
from tablegen.collate.results import Collation, PageResult, Remark, Skipped
from tablegen.collate.tokens import Sheet, Token
from tablegen.errors import TablegenError
from tablegen.language import _

__all__ = ["Advice", "diff_sheets", "what_was_seen"]

Advice = Callable[[Sheet], str]
"""What to try for a table that is no known page."""

_MOST_HINTS = 3


def diff_sheets(sheets: Sequence[Sheet], library: Library, advice: Advice) -> Collation:
    """Judge every known page in the sheets of one file, and name the tables that are none."""
    result = Collation(notes=[f"{sheets[0].source}: {note}" for note in sheets[0].notes])
    unknown: list[tuple[Sheet, Sequence[Reading]]] = []
    for sheet in (sheet for sheet in sheets if sheet.lines):
        matches = match_records(sheet, library)
        if not matches:
            matches, unmatched_tables = find_pages(sheet, library)
            unknown += [(sheet, table) for table in unmatched_tables]
        result.pages += [_judged(match, sheet) for match in matches]
    if not result.pages:
        sheet = max(sheets, key=lambda sheet: len(sheet.lines))
        raise TablegenError(
            f"{sheet.source}: no page was recognised in {what_was_seen(sheet)}; {advice(sheet)}"
        )
    for count, (sheet, table) in enumerate(unknown):
        first, last = table[0].line, table[-1].line
        reason = _("the table in lines {first} to {last} is no known page, and was not compared")
        reason = reason.format(first=first, last=last)
        if count < _MOST_HINTS:
            lines = [line for line in sheet.lines if first <= line[0].line <= last]
            reason += f"; {advice(Sheet(sheet.source, lines))}"
        result.skipped.append(Skipped(sheet.source, reason, is_table=True))
    return result


def _judged(match: Match, sheet: Sheet) -> PageResult:
    page = judge(match, sheet.source)
    if sheet.ends_in_line:
        _excuse_last_figure(page, sheet.lines[-1][-1])
    return page


def _excuse_last_figure(page: PageResult, last: Token) -> None:
    """Send to review a figure in which the file stops, since it may be cut short."""
    note = _("the file ends here, and may be cut short")
    page.review = [replace(r, note=note) if _ends_file(r, last) else r for r in page.review]
    for finding in list(page.findings):
        text = finding.reading.text if finding.reading else ""
        if _ends_file(finding, last) and _digit_count(text) < _digit_count(finding.computed) - 1:
            page.findings.remove(finding)
            page.review.append(
                replace(finding, printed=text, note=note, unrounded="", units=None, kind="")
            )


def _ends_file(remark: Remark, last: Token) -> bool:
    reading = remark.reading
    if not reading or last not in reading.tokens:
        return False
    return (
        last.text.endswith(reading.text[-1]) and reading.text.split()[-1] == last.text.split()[-1]
    )


def _digit_count(text: str) -> int:
    return sum(map(str.isdigit, text))


def what_was_seen(sheet: Sheet) -> str:
    """Describe a sheet for an error message: its size, and a typical line."""
    lines = [(line[0].line, "  ".join(t.text for t in line).strip()) for line in sheet.lines]
    with_figures = [
        (number, text)
        for number, text in lines
        if 2 * _digit_count(text) > len(text.replace(" ", "")) > 2
    ]
    size = "its 1 line" if len(lines) == 1 else f"its {len(lines)} lines"
    if not with_figures:
        beginning = lines[0][1][:40] if lines else ""
        return f"{size}, with no rows of figures, beginning '{beginning}'"
    number, text = with_figures[len(with_figures) // 2]
    return f"{size}, {len(with_figures)} with figures, such as line {number}: '{text[:60]}'"
