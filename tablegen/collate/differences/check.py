"""Proofreading by finite differences alone, as the compilers of 1959 did."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from tablegen.collate.differences.lines import Line
from tablegen.collate.differences.smoothness import interpolated, smooth_values, steep_ends
from tablegen.collate.differences.tables import SHORTEST, BlindTable, blind_tables
from tablegen.collate.figures import parse_figure
from tablegen.collate.judge.compare import judge
from tablegen.collate.judge.values import whole_text
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.read.grid import given_panel
from tablegen.collate.results import Collation, PageResult, Skipped
from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.cells import Cell

__all__ = ["check_lines"]

_SHORTEST_PART = 20
_END_ROWS = 3


def check_lines(lines: Sequence[Line], source: str) -> Collation:
    """Each table is a page, whose computed values are the smooth ones."""
    result = Collation(by_differences=True)
    for table in blind_tables(lines):
        if page := _check(table, source, len(result.pages) + 1):
            result.pages.append(page)
        else:
            reason = f"{_extent(table)} are too few or too uneven to check by differences"
            is_large = len(table.lines) > 2 * SHORTEST and len(table.heads) > 2
            result.skipped.append(Skipped(source, reason, is_table=is_large))
    if not result.pages:
        raise TablegenError(
            f"{source}: no table to check was found in its {len(lines)} lines; differences need "
            f"a smooth column of at least {SHORTEST} rows at equal steps"
        )
    return result


def _extent(table: BlindTable) -> str:
    return f"lines {table.lines[0].number} to {table.lines[-1].number}"


def _is_closing_limit(series: dict[int, int], suspects: dict[int, float]) -> bool:
    """A critical table stops short at a round limit, such as 60.0 for 61.3."""
    *_, before, last = series
    return (
        last in suspects
        and series[last] % 100 == 0
        and series[before] < series[last] < suspects[last]
    )


def _by_parts(series: dict[int, int]) -> tuple[dict[int, float], set[int]]:
    """The suspects, and the steps too steep to check. A column that fails whole is halved."""
    suspects = smooth_values(series)
    if suspects is not None:
        if _is_closing_limit(series, suspects):
            del suspects[max(series)]
        return suspects, steep_ends(series, suspects)
    if len(series) < 2 * _SHORTEST_PART:
        return {}, set(series)
    entries = list(series.items())
    middle = len(entries) // 2
    suspects, steep = {}, set()
    for half in (dict(entries[:middle]), dict(entries[middle:])):
        some, unchecked = _by_parts(half)
        ends = {*list(half)[:_END_ROWS], *list(half)[-_END_ROWS:]}
        suspects |= some
        # The column is steep somewhere, so a suspect near an end is no misprint for certain.
        steep |= unchecked | (set(half) if ends & some.keys() else set())
    return suspects, steep


def _smoothed(table: BlindTable, cells: list[Cell | None]) -> list[Cell | None] | None:
    series = {step: cell.units for step, cell in zip(table.steps, cells, strict=True) if cell}
    suspects, steep = _by_parts(series)
    if 2 * len(steep) > len(series) or not series:
        return None
    model = next(cell for cell in cells if cell)
    gaps = [step for step in table.steps if step not in series]
    smooth = suspects | interpolated(series, suspects.keys() | steep, gaps)
    return [
        None
        if step in steep
        else model._replace(
            units=round(smooth[step]), unrounded=Fraction(smooth[step]) / 10**model.decimals
        )
        if step in smooth
        else cell
        for step, cell in zip(table.steps, cells, strict=True)
    ]


def _check(table: BlindTable, source: str, number: int) -> PageResult | None:
    smoothed = [_smoothed(table, cells) for cells in table.cells]
    if 4 * sum(map(bool, smoothed)) < len(smoothed):
        return None
    columns = [column or [None] * len(table.steps) for column in smoothed]
    page = Page([[given_panel("table", "", table.labels, table.heads, columns)]], number=number)
    match = Match(Book("differences", "", [Section("", [page])]), page, name=_extent(table))
    for column, (tokens, cells) in enumerate(zip(table.tokens, table.cells, strict=True)):
        for row, (token, cell) in enumerate(zip(tokens, cells, strict=True)):
            if token:
                text = _as_read(token.text, cell, columns[column][row])
                reading = Reading(text, token.doubt, table.lines[row].number, token.origin)
                match.readings[Place(0, row, column)] = reading
    if rough := [head for head, column in zip(table.heads, smoothed, strict=True) if not column]:
        match.warnings.append(f"too uneven to check by differences: {', '.join(rough)}")
    for head, entries in zip(table.heads, smoothed, strict=True):
        if entries and (count := entries.count(None)):
            match.warnings.append(f"too steep to check: {count} entries of {head}")
    if ragged := [line for row, line in enumerate(table.lines) if _is_lost(table, row)]:
        match.warnings.append(
            "not checked, since a cell too many or too few hides their columns: lines "
            + ", ".join(str(line.number) for line in ragged)
        )
    result = judge(match, source)
    result.findings = [replace(finding, note="") for finding in result.findings]
    return result


def _is_lost(table: BlindTable, row: int) -> bool:
    return not any(column[row] for column in table.tokens)


def _as_read(text: str, cell: Cell | None, smooth: Cell | None) -> str:
    """With its leading digits put back, unless judging must see how it was written."""
    figure = parse_figure(text)
    if not (cell and smooth and figure):
        return text
    if (figure.decimals or 0) < cell.decimals < len(figure.digits) and cell.units != smooth.units:
        lost_point = whole_text(smooth).replace(".", "").endswith(figure.digits)
        if lost_point and figure.decimals is None:
            return whole_text(smooth).replace(".", "")
    return whole_text(cell)
