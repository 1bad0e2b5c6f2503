"""One text file, workbook or OCR file, from its sheets to its results."""

from collections.abc import Callable, Sequence

from tablegen.collate.judge.compare import judge
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.matches import Match, Reading
from tablegen.collate.read.records import match_records
from tablegen.collate.results import Collation, PageResult, Skipped
from tablegen.collate.tokens import Sheet, Token
from tablegen.errors import TablegenError
from tablegen.language import _

__all__ = ["Advice", "diff_sheets", "what_was_seen"]

Advice = Callable[[Sheet], str]
"""What to try for a table that is no known page."""

_MOST_HINTS = 3


def diff_sheets(sheets: Sequence[Sheet], library: Library, advice: Advice) -> Collation:
    result = Collation(notes=[f"{sheets[0].source}: {note}" for note in sheets[0].notes])
    unknown: list[tuple[Sheet, Sequence[Reading]]] = []
    for sheet in (sheet for sheet in sheets if sheet.lines):
        matches = match_records(sheet, library)
        if not matches:
            matches, strangers = find_pages(sheet, library)
            unknown += [(sheet, table) for table in strangers]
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
    """A file that stops in the middle of a figure has not misprinted it."""
    page, last = judge(match, sheet.source), sheet.lines[-1][-1]
    for remark in (*page.findings, *page.review) if sheet.ends_in_line else ():
        reading = remark.reading
        if reading and last in reading.tokens and last.text.endswith(reading.text[-1]):
            digits = sum(map(str.isdigit, reading.text))
            is_last = reading.text.split()[-1] == last.text.split()[-1]
            if is_last and (
                digits < sum(map(str.isdigit, remark.computed)) - 1 or remark in page.review
            ):
                doubt = _("the file ends here, and may be cut short")
                match.readings[remark.place] = reading._replace(doubt=doubt)
                return judge(match, sheet.source)
    return page


def what_was_seen(sheet: Sheet) -> str:
    def text(line: Sequence[Token]) -> str:
        return "  ".join(token.text for token in line).strip()

    lines = sheet.lines
    with_figures = [
        line
        for line in lines
        if 2 * sum(map(str.isdigit, t := text(line))) > len(t.replace(" ", "")) > 2
    ]
    size = f"its {len(lines)} line{'s' * (len(lines) != 1)}"
    if not with_figures:
        return (
            f"{size}, with no rows of figures, beginning '{text(lines[0] if lines else ())[:40]}'"
        )
    example = with_figures[len(with_figures) // 2]
    return (
        f"{size}, {len(with_figures)} with figures, such as line {example[0].line}: "
        f"'{text(example)[:60]}'"
    )
