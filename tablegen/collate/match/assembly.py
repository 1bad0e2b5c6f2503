"""Gathers the alignments of a sheet into pages."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from tablegen.collate.layout import Block, Fragment, Span
from tablegen.collate.match.alignment import Alignment
from tablegen.collate.match.leftovers import account_for_leftovers, is_second_argument
from tablegen.collate.match.targets import Target
from tablegen.collate.match.working_grid import WorkingGrid
from tablegen.collate.matches import HEAD, Match, Part, Place, Reading, SheetMatches
from tablegen.tabulation.book import Page

__all__ = ["MatchedBlock", "assemble"]


class MatchedBlock(NamedTuple):
    block: Block
    work: WorkingGrid
    """The grid that fitted it best, with its alignments."""


def assemble(blocks: Sequence[MatchedBlock], is_grid: bool) -> SheetMatches:
    """Make a Match of each copy of a page. `is_grid` says that the pages are a user's grid."""
    assembler = _Assembler(is_grid)
    unmatched: list[list[Reading]] = []
    for _block, work in blocks:
        unmatched += account_for_leftovers(work, assembler.add_grid(work), is_grid)
    for match in assembler.matches:
        match.readings = dict(sorted(match.readings.items()))
    return SheetMatches(assembler.matches, unmatched)


class _Assembler:
    def __init__(self, is_grid: bool) -> None:
        self.is_grid = is_grid
        self.matches: list[Match] = []
        self.latest: dict[Page, Match] = {}
        self.copy_page = 0
        self.tables_on_copy_page: set[str] = set()

    def add_grid(self, work: WorkingGrid) -> dict[Alignment, Match]:
        """Add the grid's alignments to their pages' matches, and return the match of each."""
        owners: dict[Alignment, Match] = {}
        seen_names: set[tuple[int, Span]] = set()
        for table in _tables(work.alignments):
            self._turn_page_for(table)
            for found in table:
                owners[found] = match = self._match_for(found)
                self._fill(match, found, seen_names)
                if work.grid.is_as_laid_out:
                    columns = {cell.column: cell.span for cell in reversed(found.cells)}
                    rows = {row: line for line, row in found.rows.items()}
                    panel = found.target.place
                    match.parts.append(Part(self.copy_page, id(table[0]), panel, rows, columns))
            if not work.grid.is_stream:
                _share_columns(table, owners)
        return owners

    def _turn_page_for(self, table: Sequence[Alignment]) -> None:
        """The copy has begun a new page when one of its tables comes again."""
        names = {found.target.panel.table.name for found in table}
        if names & self.tables_on_copy_page:
            self.copy_page, self.tables_on_copy_page = self.copy_page + 1, set()
        self.tables_on_copy_page |= names

    def _match_for(self, found: Alignment) -> Match:
        target = found.target
        match = self.latest.get(target.page)
        if match is None or _is_another_copy(match, found):
            match = self.latest[target.page] = Match(target.book, target.page)
            self.matches.append(match)
        return match

    def _fill(self, match: Match, found: Alignment, seen_names: set[tuple[int, Span]]) -> None:
        match.score += found.significance
        for line, span, row, column, fragment in found.placements:
            place = Place(found.target.place, row, column)
            if row == HEAD or column < 0:
                # Panels may share a label or a head, and one misprint is reported once.
                is_shared = (line, span) in seen_names
                match.labels.setdefault(place, fragment.reading()._replace(is_shared=is_shared))
                seen_names.add((line, span))
            elif found.target.entries[row][column]:
                match.add(place, fragment.reading())
            elif not self._is_waived(fragment, row, column, found.target):
                match.unplaced.append(fragment.reading())

    def _is_waived(self, fragment: Fragment, row: int, column: int, target: Target) -> bool:
        """Whether text where the panel has no figure may pass. A grid's empty cell waives any."""
        word = target.panel.words.get((row, column), "")
        if not fragment.figure.digits or fragment.text == word or (self.is_grid and not word):
            return True
        return is_second_argument(fragment, row, target)


def _tables(alignments: Sequence[Alignment]) -> Iterator[list[Alignment]]:
    """Group the alignments that the copy prints as one table: side by side, or running on."""
    table: list[Alignment] = []
    for found in sorted(alignments, key=lambda found: (found.lines.start, found.cells[0].span)):
        if table and found.lines.start > max(other.lines.stop for other in table):
            yield table
            table = []
        table.append(found)
    if table:
        yield table


def _share_columns(table: Sequence[Alignment], owners: dict[Alignment, Match]) -> None:
    """Tell each match the head and the rest of any column that runs over several of our pages."""
    for found, other in permutations(table, 2):
        match = owners[found]
        columns = {cell.span: cell.column for cell in found.cells}
        for _line, span, row, column, fragment in other.placements:
            if span in columns and column >= 0:
                head = Place(found.target.place, HEAD, columns[span])
                if row == HEAD:
                    match.labels.setdefault(head, fragment.reading()._replace(is_shared=True))
                elif cell := other.target.panel.cells[row][column]:
                    match.continued.setdefault(head, []).append((fragment.text, cell))


def _is_another_copy(match: Match, found: Alignment) -> bool:
    """The same cells once more are another copy, unless they are a few doubled rows."""
    places = [Place(found.target.place, cell.row, cell.column) for cell in found.cells]
    shared = sum(place in match.readings for place in places)
    own = sum(place.panel == found.target.place for place in match.readings)
    fewer, more = sorted((len(places), own))
    return 2 * shared > fewer and 3 * fewer >= more
