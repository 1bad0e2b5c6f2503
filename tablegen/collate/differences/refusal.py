"""Files in which `check` has nothing to check, and the reason."""

from itertools import pairwise

from tablegen.collate.differences.outcomes import Standing
from tablegen.collate.differences.proofread import Proofread
from tablegen.collate.differences.smoothness import FEWEST_ENTRIES
from tablegen.collate.printed.model import PrintedColumn, PrintedPage
from tablegen.language import _

__all__ = ["refuse_uncheckable"]

_MOST_TURNS = 0.5
"""Figures at random turn from rising to falling at two entries in three; a function's seldom do."""


def refuse_uncheckable(proofread: Proofread) -> None:
    """Replace by an error the pages of each text file that holds no table of a function."""
    by_source: dict[str, list[PrintedPage]] = {}
    for page in proofread.pages:
        by_source.setdefault(page.source, []).append(page)
    for source, pages in by_source.items():
        if not pages[0].scan and (reason := _reason_to_refuse(proofread, pages)):
            said = _("no table to check was found: {reason}; 'tablegen read' gives its figures")
            proofread.errors.append(f"{source}: {said.format(reason=reason)}")
            proofread.pages = [page for page in proofread.pages if page.source != source]


def _reason_to_refuse(proofread: Proofread, pages: list[PrintedPage]) -> str:
    columns = [column for page in pages for table in page.tables for column in table.entry_columns]
    verdicts = (proofread.verdict(entry) for column in columns for entry in column.entries.values())
    if any(verdict.outcome.standing is not Standing.UNTESTED for verdict in verdicts):
        return ""
    long_enough = [column for column in columns if len(column.entries) >= FEWEST_ENTRIES]
    if not long_enough:
        return _("differences need at least {count} rows").format(count=FEWEST_ENTRIES)
    return "" if any(map(_has_a_course, long_enough)) else _("its figures are not smooth")


def _has_a_course(column: PrintedColumn) -> bool:
    values = [entry.cell.value for _row, entry in sorted(column.entries.items()) if entry.cell]
    steps = [after - before for before, after in pairwise(values)]
    return sum(one * other < 0 for one, other in pairwise(steps)) < _MOST_TURNS * (len(steps) - 1)
