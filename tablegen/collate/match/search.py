"""Finds the pages of a sheet: in each block, the best panel takes its figures, then the next."""

from collections.abc import Iterable, Iterator
from itertools import chain, compress, groupby

from tablegen.collate.layout import (
    Block,
    Grid,
    as_stream,
    block_grids,
    reordered,
    sheet_blocks,
    with_places_joined,
)
from tablegen.collate.match.assembly import MatchedBlock, assemble
from tablegen.collate.match.candidates import MEMORY, PanelFinder
from tablegen.collate.match.credibility import digits_placed, names_placed
from tablegen.collate.match.folios import set_folio
from tablegen.collate.match.index import LONG
from tablegen.collate.match.library import Library
from tablegen.collate.match.widening import widen
from tablegen.collate.match.working_grid import WorkingGrid
from tablegen.collate.matches import SheetMatches
from tablegen.collate.tokens import Sheet
from tablegen.collate.trace import is_tracing, note

__all__ = ["find_pages"]

NEARLY_ALL, WHOLE, MOST = 0.97, 0.9, 0.6
"""Shares of a block's digits that, once placed, spare the search its other grids."""
WINDOW, STREAM_WINDOW = 40, 200
"""So many lines vote together for candidate panels."""
PATIENCE = 300
"""After ten times so many lines of figures with no known page, one such stretch in ten is tried."""
FEWEST_DIGITS_LEFT = 6 * LONG
"""Lines that a block's best grid leaves unmatched are laid out afresh if they have more digits."""


def find_pages(sheet: Sheet, library: Library) -> SheetMatches:
    """Find every page of the library that the sheet holds, wholly or in part."""
    blocks = list(sheet_blocks(sheet))
    search = _SheetSearch(library, sum(map(_digit_count, blocks)))
    matched = [part for block in blocks for part in search.match(block)]
    # A small panel may come before the one that tells its page.
    for n in reversed(range(len(matched) - 1)):
        if not matched[n].work.alignments and matched[n + 1].work.alignments:
            search.finder.recent = matched[n + 1].work.alignments[::-1]
            matched[n : n + 1] = search.match(matched[n].block)
    found = assemble(matched, library.is_grid)
    set_folio(found.matches, sheet)
    return found


class _SheetSearch:
    def __init__(self, library: Library, sheet_digits: int) -> None:
        self.finder = PanelFinder(library, sheet_digits)
        self.lines_in_vain = 0

    def match(self, block: Block) -> list[MatchedBlock]:
        """Match the block as the grid that fits best, then what that leaves, laid out afresh."""
        search = _GridSearch(self.finder, block)
        is_hopeless = self.lines_in_vain > 10 * PATIENCE and self.lines_in_vain // PATIENCE % 10
        best = search.best if is_hopeless else search.run()
        in_order = sorted(best.alignments, key=lambda found: found.lines.start)
        self.finder.recent = [*self.finder.recent, *in_order][-MEMORY:]
        self.lines_in_vain = 0 if best.alignments else self.lines_in_vain + len(block.lines)
        if not (best.alignments and best.grid.is_as_laid_out):
            return [MatchedBlock(block, best)]
        return self._with_the_rest(block, best)

    def _with_the_rest(self, block: Block, best: WorkingGrid) -> list[MatchedBlock]:
        """Match each run of lines that the best grid left, and return all in the sheet's order."""
        above: list[MatchedBlock] = []
        below: list[MatchedBlock] = []
        used = {i for found in best.alignments for i in (*found.lines, found.placements[0].line)}
        for is_used, group in groupby(range(len(block.lines)), used.__contains__):
            lines = list(group)
            rest = block._replace(lines=[block.lines[line] for line in lines])
            if not is_used and _digit_count(rest) > FEWEST_DIGITS_LEFT:
                parts = self.match(rest)
                if any(part.work.alignments for part in parts):
                    (above if lines[0] < min(used) else below).extend(parts)
                    best.withdraw(lines)
        return [*above, MatchedBlock(block, best), *below]


class _GridSearch:
    """Tries the ways of reading one block as a grid, the likeliest and the cheapest first."""

    def __init__(self, finder: PanelFinder, block: Block) -> None:
        self.finder, self.block, self.digits = finder, block, _digit_count(block)
        self.untried = map(self._working, _grids(block))
        self.best = next(self.untried)
        self.tried = [self.best]

    def _working(self, grid: Grid) -> WorkingGrid:
        return WorkingGrid(grid, trusts_labels=not self.finder.library.is_grid)

    def run(self) -> WorkingGrid:
        is_delimited = any(line.width for line in self.block.lines)
        # Where only spaces part the figures, a wrong grouping may still get most of them right.
        enough = MOST if self.block.on_paper else NEARLY_ALL if is_delimited else 1
        self._try(chain([self.best], self.untried), enough)
        laid_out = [work for work in self.tried if work.grid.is_as_laid_out]
        if is_delimited:
            # Fields are seldom wrong, so the costlier ways are tried on them alone.
            del laid_out[1:]
        if self.finder.library.is_small and not self._has_placed(WHOLE):
            for work in laid_out[:1]:
                self._try(map(self._working, with_places_joined(work.grid)), enough)
        self._try_approximately(laid_out)
        if not self._has_placed(MOST):
            self._try_reordered(laid_out, enough)
        is_scraps = not (self._has_placed(MOST) or self.best.grid.is_as_laid_out)
        if is_scraps and all(found.is_short for found in self.best.alignments):
            # A table's short figures, in another order, fit parts of many panels.
            return max(laid_out, key=_score, default=self.best)
        return self.best

    def _try_reordered(self, laid_out: list[WorkingGrid], enough: float) -> None:
        others = [self._working(grid) for work in laid_out for grid in reordered(work.grid)]
        self._try(others, enough)
        streams = [work for work in self.tried if work.grid.is_stream and work not in others]
        self._try_approximately([*streams[:1], *others[:1]])

    def _has_placed(self, share: float) -> bool:
        return digits_placed(self.best.alignments) >= share * self.digits

    def _try_approximately(self, grids: list[WorkingGrid]) -> None:
        """Finish the best grid; or, if nothing was found in it, try these."""
        self._try([self.best] if self.best.alignments else grids, MOST, approximate=True)

    def _try(self, grids: Iterable[WorkingGrid], enough: float, approximate: bool = False) -> None:
        """Keep the best grid, and stop at one that has `enough` of the block's figures right."""
        for work in grids:
            if work not in self.tried:
                self.tried.append(work)
            self._take_panels(work, approximate)
            if work is not self.best and _is_better(work, self.best):
                self.best = work
            if self._has_placed(min(enough, WHOLE)) and _share_alike(self.best) >= enough:
                return

    def _take_panels(self, work: WorkingGrid, approximate: bool) -> None:
        """Move a window down the grid, and take every panel that is found in it."""
        if is_tracing():
            note(f"  {_described(self.block, work.grid, approximate)}:")
        count, size = len(work.lines), STREAM_WINDOW if work.grid.is_stream else WINDOW
        start = last_found = 0
        while start < count:
            window = range(start, min(start + size, count))
            while found := self.finder.best_in(work, window, approximate):
                work.take(found)
                last_found = start
            if window.stop == count:
                break
            # The windows overlap at first, and lie further apart the longer nothing is found.
            start += size * 3 // 4 * (1 + (start - last_found) // (3 * size))
        if not (approximate or work.grid.is_stream):
            for found in list(work.alignments):
                if found in work.alignments:
                    widen(work, found)
        if is_tracing():
            placed = digits_placed(work.alignments)
            note(f"    {_score(work):.0f} bits in all; {placed} of {self.digits} digits placed")


def _grids(block: Block) -> Iterator[Grid]:
    """Yield the block's grids. One that has a figure to a line is a stream, and comes first."""

    def stream_if_a_list(grid: Grid) -> Grid:
        sizes = [len(grid.likeliest(line)) for line in compress(grid.lines, grid.tabular)]
        return as_stream(grid) if sizes.count(1) > WHOLE * len(sizes) > 1 else grid

    grids = map(stream_if_a_list, block_grids(block))
    has_few_words = sum(len(line.words) for line in block.lines) < 3 * len(block.lines)
    has_few_fields = 2 * sum(line.width > 1 for line in block.lines) < len(block.lines)
    if has_few_words and has_few_fields:
        return iter(sorted(grids, key=lambda grid: not grid.is_stream))
    return grids


def _digit_count(block: Block) -> int:
    """Count the digits in the lines that might be rows."""
    rows = [line.words for line in block.lines if line.tabular]
    return sum(len(word.fragment.figure.digits) for words in rows for word in words)


def _share_alike(work: WorkingGrid) -> float:
    """Return the share of the figures in matched rows that are something like their entries."""
    lines = {line for found in work.alignments for line in found.rows}
    left = sum(len(work.grid.likeliest(work.free_figures[line])) for line in lines)
    compared = sum(found.compared for found in work.alignments)
    return sum(found.alike for found in work.alignments) / max(compared + left, 1)


def _score(work: WorkingGrid) -> float:
    return sum(max(found.score, 1) for found in work.alignments)


def _is_better(one: WorkingGrid, other: WorkingGrid) -> bool:
    digits, other_digits = (digits_placed(work.alignments) for work in (one, other))
    names, other_names = (len(names_placed(work.alignments)) for work in (one, other))
    # A grid that has lost the labels or the heads fits exchanged figures only too well.
    if names < other_names and WHOLE * digits <= other_digits:
        return False
    # The digits count too, so that a whole figure beats its last group.
    return _score(one) + digits > _score(other) + other_digits


def _described(block: Block, grid: Grid, approximate: bool) -> str:
    width = max((len(grid.likeliest(line)) for line in grid.lines), default=0)
    shape = f"{len(grid.lines)} by {width}"
    form = (
        "a stream" if grid.is_stream else shape if grid.is_as_laid_out else f"{shape}, transposed"
    )
    scoring = "approximate" if approximate else "exact"
    return f"a block of {len(block.lines)} lines as {form}, with {scoring} scoring"
