"""Shares one grid of expected values among the several pages of the copy that print it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tablegen.collate.given_panels import given_panel, moved
from tablegen.collate.matches import GRID, HEAD, LEFT, RIGHT, Place
from tablegen.collate.results import PageResult
from tablegen.tabulation.book import Page

__all__ = ["with_grids_shared"]


class _Area(NamedTuple):
    rows: range
    columns: range


def with_grids_shared(results: Sequence[PageResult]) -> list[PageResult]:
    """Cut each result down to its own part of the grid, so that no other page's cells are missing.

    Cells that no page has go to the page above them or to their left, and are missing there.
    """
    sharing: dict[Page, list[int]] = defaultdict(list)
    for index, result in enumerate(results):
        if result.match.book.name == GRID and result.match.readings:
            sharing[result.match.page].append(index)
    shared = list(results)
    for page, indices in sharing.items():
        (panel,) = page.panels
        whole = _Area(range(len(panel.rows)), range(len(panel.columns)))
        areas = [_area_read(results[index]) for index in indices]
        for index, own in zip(indices, areas, strict=True):
            if (area := _widened(own, areas, whole)) != whole:
                shared[index] = _cut_to(results[index], area)
    return shared


def _area_read(result: PageResult) -> _Area:
    _panels, rows, columns = zip(*result.match.readings, strict=True)
    return _Area(range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1))


def _widened(own: _Area, areas: Sequence[_Area], whole: _Area) -> _Area:
    in_same_columns = (area.rows for area in areas if _overlap(area.columns, own.columns))
    in_same_rows = (area.columns for area in areas if _overlap(area.rows, own.rows))
    return _Area(
        _up_to_neighbours(own.rows, in_same_columns, whole.rows),
        _up_to_neighbours(own.columns, in_same_rows, whole.columns),
    )


def _overlap(one: range, other: range) -> bool:
    return max(one.start, other.start) < min(one.stop, other.stop)


def _up_to_neighbours(own: range, others: Iterable[range], whole: range) -> range:
    """Extend a range to the start of the next, and back to the very start if it is the first."""
    others = list(others)
    is_first = all(other.start >= own.start for other in others)
    later = [other.start for other in others if other.stop > own.stop and other.start > own.start]
    return range(0 if is_first else own.start, max(min(later, default=whole.stop), own.stop))


def _cut_to(result: PageResult, area: _Area) -> PageResult:
    match = result.match
    (panel,) = match.page.panels
    has_labels = any(row.label for row in panel.rows)
    # Rows with no labels keep the numbers that they have in the whole grid.
    labels = [panel.rows[row].label if has_labels else f"[{row + 1}]" for row in area.rows]
    columns = [panel.columns[column] for column in area.columns]
    part = given_panel(
        panel.table.name,
        "",
        labels,
        [column.label for column in columns],
        [[column.entry(row) for row in area.rows] for column in columns],
    )
    rows = {HEAD: HEAD} | {old: new for new, old in enumerate(area.rows)}
    across = {LEFT: LEFT, RIGHT: RIGHT} | {old: new for new, old in enumerate(area.columns)}
    moves = {Place(0, r, c): Place(0, rows[r], across[c]) for r in rows for c in across}
    return moved(result, Page([[part]], title=match.page.title, number=match.page.number), moves)
