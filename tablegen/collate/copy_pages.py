"""Shows a copy whose page breaks and columns are not ours as the pages that it has itself."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from tablegen.collate.given_panels import given_panel, moved
from tablegen.collate.matches import HEAD, LEFT, RIGHT, Part, Place
from tablegen.collate.results import PageResult, Remark
from tablegen.language import _
from tablegen.tabulation.book import Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.tables import Panel

__all__ = ["as_laid_out"]

FEWEST_ROWS_ABOVE = 3
"""A copy that lacks so many of our first rows begins elsewhere. With fewer, they are missing."""


class _Section(NamedTuple):
    """As much of one of our panels as one table of the copy holds."""

    result: PageResult
    part: Part

    @property
    def panel(self) -> Panel:
        return self.result.match.page.panels[self.part.panel]


CopyTable = Sequence[_Section]
AllMoves = dict[int, dict[Place, Place]]
"""By the id of a result: the place on the copy's page of each of its cells."""


def as_laid_out(results: Sequence[PageResult]) -> list[PageResult]:
    """Regroup results by the copy's own pages. Those whose pages are ours come back as they are."""
    sources = groupby(results, lambda result: result.source)
    return [page for _source, group in sources for page in _pages_of_source(list(group))]


def _pages_of_source(results: Sequence[PageResult]) -> list[PageResult]:
    tables: dict[int, list[_Section]] = defaultdict(list)
    for result in results:
        for part in result.match.parts:
            tables[part.table].append(_Section(result, part))
    foreign = {id(s.result) for table in tables.values() if _is_foreign(table) for s in table}
    copy_pages: dict[int, list[CopyTable]] = defaultdict(list)
    regrouped: set[int] = set()
    for table in tables.values():
        own = {id(section.result) for section in table}
        if own & foreign:
            copy_pages[table[0].part.copy_page].append(table)
            regrouped |= own
    seen: set[int] = set()
    return [
        *(result for result in results if id(result) not in regrouped),
        *(_copy_page(copy_pages[number], seen) for number in sorted(copy_pages)),
    ]


def _is_foreign(table: CopyTable) -> bool:
    """Whether it runs across pages of ours, or lacks columns, or begins part of the way down."""
    if not any(section.result.missing for section in table):
        return False
    if len({section.result.match.page for section in table}) > 1:
        return True
    result = table[0].result
    if result.match.scan:
        return False
    return any(_lacks_an_edge(result, section.part.panel) for section in table)


def _lacks_an_edge(result: PageResult, panel: int) -> bool:
    """Whether the copy lacks whole columns of a panel, or its first rows."""
    parts = [part for part in result.match.parts if part.panel == panel]
    columns = {column for part in parts for column in part.columns}
    first_row = min(row for part in parts for row in part.rows)
    missing = [remark.place for remark in result.missing if remark.place.panel == panel]
    return any(
        place.column not in columns or (first_row >= FEWEST_ROWS_ABOVE and place.row < first_row)
        for place in missing
    )


def _with_same_rows(table: CopyTable) -> list[list[_Section]]:
    """Group a table's sections into panels. Two side by side are one if their labels agree."""
    groups: list[tuple[dict[int, str], list[_Section]]] = []
    for section in table:
        labels = {line: section.panel.rows[row].label for row, line in section.part.rows.items()}
        for known, group in groups:
            if all(known.get(line, label) == label for line, label in labels.items()):
                known.update(labels)
                group.append(section)
                break
        else:
            groups.append((labels, [section]))
    return [group for _labels, group in groups]


def _rows_and_lines(part: Part) -> Iterator[tuple[int, float]]:
    """Yield each row with its line. A row that the copy skips goes just after the line above."""
    line: float = 0
    for row in range(min(part.rows), max(part.rows) + 1):
        line = part.rows.get(row, line + 1e-3)
        yield row, line


def _panel(sections: Sequence[_Section], number: int, moves: AllMoves) -> Panel:
    """Make the panel of this `number` on the copy's page, and record where each cell goes."""
    lines = sorted({line for section in sections for _row, line in _rows_and_lines(section.part)})
    spans = sorted({span for section in sections for span in section.part.columns.values()})
    labels, heads = [""] * len(lines), [""] * len(spans)
    cells: list[list[Cell | None]] = [[None] * len(lines) for _span in spans]
    for section in sections:
        match, part = section.result.match, section.part
        rows = {row: lines.index(line) for row, line in _rows_and_lines(part)}
        columns = {column: spans.index(span) for column, span in part.columns.items()}
        for row, new_row in rows.items():
            labels[new_row] = section.panel.rows[row].label
            for column, new_column in columns.items():
                heads[new_column] = match.column_name(Place(part.panel, row, column))
                cells[new_column][new_row] = section.panel.cells[row][column]
        for row, new_row in (rows | {HEAD: HEAD}).items():
            for column, new_column in (columns | {LEFT: LEFT, RIGHT: RIGHT}).items():
                old = Place(part.panel, row, column)
                moves[id(section.result)][old] = Place(number, new_row, new_column)
    return given_panel(sections[0].panel.table.name, "", labels, heads, cells)


def _copy_page(tables: Sequence[CopyTable], seen: set[int]) -> PageResult:
    """Make the result of one page of the copy.

    A result's warnings and unplaced figures go with the first page that has any of it. `seen` holds
    the ids of those that earlier pages had.
    """
    groups = [group for table in tables for group in _with_same_rows(table)]
    moves: AllMoves = defaultdict(dict)
    panels = [_panel(group, number, moves) for number, group in enumerate(groups)]
    ours = list({id(s.result): s.result for group in groups for s in group}.values())
    first = ours[0].match
    page = Page([panels], title=first.page.title, number=first.page.number)

    pages = sorted({result.match.page for result in ours}, key=lambda page: page.number)
    name = _("{book}, in its own layout (our p. {folios})")
    name = name.format(book=first.book.name, folios=", ".join(page.folio for page in pages))
    match = replace(first, page=page, name=name, readings={}, labels={}, unplaced=[])
    merged = PageResult(ours[0].source, match)
    for result in ours:
        _add(merged, moved(result, page, moves[id(result)]), result.match.page.folio)
        if id(result) not in seen:
            seen.add(id(result))
            match.unplaced += result.match.unplaced
            merged.warnings += [w for w in result.warnings if w not in merged.warnings]
    merged.agree = match.size - len(merged.findings) - len(merged.review) - len(merged.missing)
    return merged


def _add(merged: PageResult, result: PageResult, folio: str) -> None:
    """Add a result that was moved to the copy's page from our page with this folio."""
    merged.match.readings |= result.match.readings
    merged.match.labels |= result.match.labels
    merged.diagnoses += result.diagnoses
    for kind in ("findings", "review", "missing", "labels", "tolerated"):
        remarks: list[Remark] = getattr(merged, kind)
        remarks += [replace(remark, folio=folio) for remark in getattr(result, kind)]
        remarks.sort(key=lambda remark: remark.place)
