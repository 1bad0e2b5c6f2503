"""Files in which `check` has nothing to check, and the reason."""

from collections.abc import Iterator
from itertools import pairwise

from tablegen.collate.differences.outcomes import Standing
from tablegen.collate.differences.proofread import Proofread
from tablegen.collate.differences.smoothness import FEWEST_ENTRIES
from tablegen.collate.printed.model import PrintedEntry, PrintedPage, PrintedTable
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
    tables = [table for page in pages for table in page.tables]
    verdicts = (
        proofread.verdict(entry) for table in tables for _row, _column, entry in table.entries()
    )
    if any(verdict.outcome.standing is not Standing.UNTESTED for verdict in verdicts):
        return ""
    sequences = (entries for table in tables for entries in _sequences(table))
    if not (long_enough := [entries for entries in sequences if len(entries) >= FEWEST_ENTRIES]):
        return _("differences need at least {count} rows").format(count=FEWEST_ENTRIES)
    return "" if any(map(_has_a_course, long_enough)) else _("its figures are not smooth")


def _sequences(table: PrintedTable) -> Iterator[list[PrintedEntry]]:
    """Yield each column, and all the entries as they are read unless words head the columns."""
    for column in table.entry_columns:
        yield [entry for _row, entry in sorted(column.entries.items())]
    if all(
        column.head.cell if column.head else not column.labels for column in table.entry_columns
    ):
        yield [entry for _row, _column, entry in table.entries()]


def _has_a_course(entries: list[PrintedEntry]) -> bool:
    values = [entry.cell.value for entry in entries if entry.cell]
    steps = [after - before for before, after in pairwise(values)]
    return sum(one * other < 0 for one, other in pairwise(steps)) < _MOST_TURNS * (len(steps) - 1)
