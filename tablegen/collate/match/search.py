"""Finding the pages of a sheet: the panel that fits best takes its figures, then the next."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, groupby, islice, pairwise

from tablegen.collate.layout import Block, Grid, block_grids, reordered, sheet_blocks
from tablegen.collate.match.align import align
from tablegen.collate.match.alignment import SHORT_BITS, Alignment
from tablegen.collate.match.assembly import Laid, assemble
from tablegen.collate.match.credibility import (
    FEWEST_CELLS,
    FEWEST_ROWS,
    digits_placed,
    is_credible,
    left_beside,
    names_placed,
)
from tablegen.collate.match.index import LONG
from tablegen.collate.match.library import Library
from tablegen.collate.match.streams import align_stream
from tablegen.collate.match.targets import Target
from tablegen.collate.match.unclaimed import Unclaimed
from tablegen.collate.matches import Recognition
from tablegen.collate.tokens import Sheet
from tablegen.tabulation.figures import Figure

__all__ = ["find_pages"]

POOR = 0.45
"""A share of figures that agree, less than truncation leaves."""
NEARLY_ALL, WHOLE, MOST = 0.97, 0.9, 0.6
"""Shares of a block's digits that, once placed, spare the search its other grids."""
WINDOW, STREAM_WINDOW = 40, 200
"""Lines that vote together for candidates."""
OWN_PAGE = 30.0
"""The bits by which another page's panel must fit better than one that the page in hand lacks."""
CANDIDATES = 6
LESSER_BITS = 600
"""No critical table or short panel can rival a fit that has more."""
PATIENCE = 300
"""After so many lines of figures in vain, ever fewer of the next are tried."""


def find_pages(sheet: Sheet, library: Library) -> Recognition:
    """Every page of the library that the sheet holds, wholly or in part."""
    blocks = list(sheet_blocks(sheet))
    search = _Search(library, sum(map(_digit_count, blocks)))
    laid = [part for block in blocks for part in search.lay(block)]
    # A small panel may come before the one that tells its page.
    for n in reversed(range(len(laid) - 1)):
        if not laid[n].unclaimed.taken and laid[n + 1].unclaimed.taken:
            search.recent = laid[n + 1].unclaimed.taken[::-1]
            laid[n : n + 1] = search.lay(laid[n].block)
    return assemble(laid, library.is_grid)


def _digit_count(block: Block) -> int:
    """Of the lines that might be rows."""
    rows = [line.words for line in block.lines if line.tabular]
    return sum(len(word.fragment.figure.digits) for words in rows for word in words)


def _share_alike(unclaimed: Unclaimed) -> float:
    """Of the figures in the rows that were taken, those that are something like their entries."""
    lines = {line for found in unclaimed.taken for line in found.rows}
    left = sum(len(unclaimed.grid.plain(unclaimed.figures[line])) for line in lines)
    compared = sum(found.compared for found in unclaimed.taken)
    return sum(found.alike for found in unclaimed.taken) / max(compared + left, 1)


def _score(unclaimed: Unclaimed) -> float:
    return sum(max(found.score, 1) for found in unclaimed.taken)


def _grids(block: Block) -> Iterable[Grid]:
    """One that has a figure to a line is a stream, and comes first."""

    def listed(grid: Grid) -> Grid:
        sizes = [len(grid.plain(line)) for line in compress(grid.lines, grid.tabular)]
        return [*reordered(grid)][-1] if sizes.count(1) > WHOLE * len(sizes) > 1 else grid

    grids = map(listed, block_grids(block))
    is_narrow = sum(len(line.words) for line in block.lines) < 3 * len(block.lines)
    is_narrow = is_narrow and 2 * sum(line.width > 1 for line in block.lines) < len(block.lines)
    return sorted(grids, key=lambda grid: not grid.is_stream) if is_narrow else grids


class _Search:
    def __init__(self, library: Library, sheet_digits: int) -> None:
        self.library, self.sheet_digits = library, sheet_digits
        self.recent: list[Alignment] = []
        """What was found just before the lines in hand, the nearest last."""
        self.in_vain = 0

    def lay(self, block: Block) -> list[Laid]:
        """The block as the grid that fits best; then what that left, laid out afresh."""
        best = self._best_grid(block)
        self.recent = [*self.recent, *sorted(best.taken, key=lambda found: found.lines.start)][-12:]
        self.in_vain = 0 if best.taken else self.in_vain + len(block.lines)
        if not (best.taken and best.grid.is_as_laid_out):
            return [Laid(block, best)]
        later = []
        held = {line for found in best.taken for line in (*found.lines, found.seats[0].line)}
        for is_held, group in groupby(range(len(block.lines)), held.__contains__):
            lines = list(group)
            rest = block._replace(lines=[block.lines[line] for line in lines])
            if not is_held and _digit_count(rest) > 6 * LONG:
                parts = self.lay(rest)
                if any(part.unclaimed.taken for part in parts):
                    later.append((lines[0], parts))
                    best.withdraw(lines)
        above = [part for line, parts in later if line < min(held) for part in parts]
        below = [part for line, parts in later if line > min(held) for part in parts]
        return [*above, Laid(block, best), *below]

    def _best_grid(self, block: Block) -> Unclaimed:
        digits, names_bind = _digit_count(block), not self.library.is_grid
        grids = (Unclaimed(grid, names_bind) for grid in _grids(block))
        tried = [best := next(grids)]
        if self.in_vain > 10 * PATIENCE and self.in_vain // PATIENCE % 10:
            return best

        def cover(proposals: Iterable[Unclaimed], lenient: bool, enough: float) -> bool:
            """Keeps the best, and stops at one that has so large a share of the figures right."""
            nonlocal best
            for unclaimed in proposals:
                if unclaimed not in tried:
                    tried.append(unclaimed)
                self._cover(unclaimed, lenient)
                if unclaimed is not best and _is_better(unclaimed, best):
                    best = unclaimed
                if (
                    digits_placed(best.taken) >= min(enough, WHOLE) * digits
                    and _share_alike(best) >= enough
                ):
                    return True
            return False

        # Where only spaces part the figures, a wrong grouping may still get most of them right.
        is_delimited = any(line.width for line in block.lines)
        enough = MOST if block.on_paper else NEARLY_ALL if is_delimited else 1
        cover(chain([best], grids), False, enough)
        # Fields are seldom wrong, so the costlier ways are tried on them alone.
        laid_out = [u for u in tried if u.grid.is_as_laid_out][: 1 if is_delimited else None]
        cover([best] if best.taken else laid_out, True, MOST)
        if digits_placed(best.taken) < MOST * digits:
            others = [Unclaimed(g, names_bind) for one in laid_out for g in reordered(one.grid)]
            cover(others, False, enough)
            lists = [u for u in tried if u.grid.is_stream and u not in others]
            cover([best] if best.taken else [*lists[:1], *others[:1]], True, MOST)
        is_scraps = digits_placed(best.taken) < MOST * digits and not best.grid.is_as_laid_out
        if is_scraps and all(found.is_short for found in best.taken):
            # A table's short figures, in another order, fit parts of many panels.
            return max(laid_out, key=_score, default=best)
        return best

    def _cover(self, unclaimed: Unclaimed, lenient: bool) -> None:
        count = len(unclaimed.lines)
        size = STREAM_WINDOW if unclaimed.grid.is_stream else WINDOW
        start = last_found = 0
        while start < count:
            while found := self._best_in(
                unclaimed, range(start, min(start + size, count)), lenient
            ):
                unclaimed.take(found)
                last_found = start
            is_last = start + size >= count
            start += count if is_last else size * 3 // 4 * (1 + (start - last_found) // (3 * size))
        if not (lenient or unclaimed.grid.is_stream):
            for found in list(unclaimed.taken):
                if found in unclaimed.taken:
                    _widen(unclaimed, found)

    def _best_in(self, unclaimed: Unclaimed, window: range, lenient: bool) -> Alignment | None:
        library = self.library
        runs = _runs(unclaimed, window, library.is_one_page and not unclaimed.taken)
        if not runs:
            return None
        near = [*self.recent, *unclaimed.taken][-12:]
        filled = {found.target for found in near}
        own = [n for last in near[-1:] for n in library.on_page(last.target.page)]
        expected = [n for n in own if library.target(n) not in filled]
        last_found = near[::-1][: len(unclaimed.taken) or 1]
        continued = [
            n
            for last in last_found
            for n in (library.number_of(last.target), *library.beside(last.target))
        ] + own[:1]
        best, best_score = None, 0.0
        most = CANDIDATES // 2 if unclaimed.grid.is_stream else CANDIDATES
        digits = sum(len(figure.digits) for run in runs for figure in run)
        is_table = digits >= self.sheet_digits or _is_regular(runs, unclaimed.grid)

        def candidates() -> Iterator[int]:
            yield from expected
            if is_table and near and library.number_of(near[-1].target) + 1 < len(library):
                yield library.number_of(near[-1].target) + 1
            if is_table:
                yield from library.nominate(runs, lenient, lesser=False)[:most]
            if is_table and not (best and best.evidence > SHORT_BITS * best.compared > LESSER_BITS):
                yield from library.nominate(runs, lenient, lesser=True)[:most]
            if is_table:
                yield from library.labelled(runs[0])[:most]
            if not best:
                yield from continued
            # Short figures that are mostly a unit out may name only a page near their own.
            nearby: list[int] = [library.number_of(best.target)] if best else []
            for number in islice(nearby, 2 * CANDIDATES):
                if best and best.is_short and best.exact < POOR * best.compared:
                    yield number
                    nearby += [n for n in library.beside(library.target(number)) if n not in nearby]

        tried = set()
        for number in candidates():
            if number in tried:
                continue
            tried.add(number)
            target = library.target(number)
            if unclaimed.grid.is_stream:
                reach = len(target.entries) * (target.width + 2) * 5 // 4
                found = align_stream(unclaimed, _around(window, reach, unclaimed), target, lenient)
            else:
                reach = len(target.entries) * 2
                found = align(unclaimed, _around(window, reach, unclaimed), target, lenient)
            is_named = bool(found and (found.is_short or library.is_small) and _is_named(found))
            if (number in expected or is_named) and not (
                lenient or (found and _settles(found, unclaimed, window))
            ):
                found = _as_foretold(unclaimed, window, target) or found
            is_expected = library.is_one_page or number in expected or number in continued
            if not (
                found and is_credible(found, unclaimed, library, self.sheet_digits, is_expected)
            ):
                continue
            # Of panels that fit alike, the one nearest to the last is meant.
            apart = abs(number - library.number_of(near[-1].target) + 0.5) if near else number
            score = (
                found.score
                + OWN_PAGE * (number in expected) * (5 if _is_named(found) else 1)
                - apart * 1e-5
            )
            if not best or score > best_score:
                best, best_score = found, score
            if (
                found is best
                and _settles(found, unclaimed, window)
                and (number in expected or not _is_shared(found))
            ):
                break
        return best


def _around(window: range, reach: int, unclaimed: Unclaimed) -> range:
    return range(max(window.start - reach, 0), min(window.stop + reach, len(unclaimed.lines)))


def _runs(unclaimed: Unclaimed, window: range, however_few: bool) -> list[list[Figure]]:
    """The free figures by columns and by rows; nothing if they are only a folio or a title's."""
    grid = unclaimed.grid
    lines = [unclaimed.figures[i] for i in window if grid.tabular[i] and unclaimed.figures[i]]
    is_few = not however_few and len(lines) < FEWEST_ROWS
    if is_few and not any(
        len(line) > 1 or (len(fragment.figure.digits) >= LONG and ":" not in fragment.text)
        for line in lines
        for fragment in line.values()
    ):
        return []
    columns = defaultdict(list)
    for line in lines:
        for span, fragment in line.items():
            columns[span].append(fragment.figure)
    return [
        *map(columns.__getitem__, sorted(columns)),
        *([p.figure for p in grid.plain(line).values()] for line in lines),
    ]


def _is_named(found: Alignment) -> bool:
    return found.is_headed and found.labelled > WHOLE * found.height - 1


def _as_foretold(unclaimed: Unclaimed, window: range, target: Target) -> Alignment | None:
    """A panel that its page, its heads and its labels all vouch for, whatever its figures."""
    lines = _around(window, len(target.entries), unclaimed)
    found = None if unclaimed.grid.is_stream else align(unclaimed, lines, target, True)
    is_whole = found and found.height >= min(FEWEST_ROWS, len(target.entries))
    return found if found and is_whole and _is_named(found) else None


def _is_regular(runs: Sequence[Sequence[Figure]], grid: Grid) -> bool:
    """Whether many of the figures follow one of the same form, as few in prose do."""
    if grid.is_stream:
        return len(runs[0]) >= FEWEST_CELLS
    alike = sum(
        (a.decimals, a.marks) == (b.decimals, b.marks) and abs(len(a.digits) - len(b.digits)) < 2
        for run in runs
        for a, b in pairwise(run)
    )
    return alike >= max(2 * FEWEST_ROWS, sum(map(len, runs)) / 4)


def _settles(found: Alignment, unclaimed: Unclaimed, window: range) -> bool:
    """Whether no other candidate could do better."""
    is_long = found.evidence > 1.5 * SHORT_BITS * found.compared
    lines = sum(len(unclaimed.figures[i]) > 1 for i in window if unclaimed.grid.tabular[i])
    return (
        found.exact >= found.compared * (WHOLE if is_long else 1)
        and not found.misnamed
        and left_beside(found, unclaimed) <= found.compared / 10
        and len(found.rows) >= 0.8 * min(lines, len(found.target.entries))
    )


def _is_shared(found: Alignment) -> bool:
    """A page's lesser panel, such as a critical table, may stand on other pages too."""
    return found.target.place > 0 and found.compared < 3 * FEWEST_CELLS


def _widen(unclaimed: Unclaimed, found: Alignment) -> None:
    """The panel takes the wrong rows and columns beside it.

    Another panel may have taken such a row or column, since neighbours share their edges. It keeps
    that only if it has more of the figures right.
    """
    height, width = len(found.target.entries), found.target.width
    edge = max(height, width)
    if found.compared > edge and found.height * len(found.columns) < height * width:
        scraps = [other for other in unclaimed.taken_beside(found) if other.compared <= edge]
        if scraps and _realign(unclaimed, found, scraps):
            return
    ends = {*_around(found.lines, 1, unclaimed)} - {*found.lines}
    lacks_rows = found.height < height
    if any(unclaimed.cells[i] for i in found.lines) or (
        lacks_rows and any(unclaimed.figures[i] and len(unclaimed.grid.lines[i]) > 1 for i in ends)
    ):
        _realign(unclaimed, found, [])


def _realign(unclaimed: Unclaimed, found: Alignment, others: Sequence[Alignment]) -> bool:
    """Lays the panel again, leniently, in place of itself and the others, unless fewer agree."""
    before = [found, *others]
    for old in before:
        unclaimed.give_back(old)
    reach = _around(found.lines, len(found.target.entries), unclaimed)
    wider = align(unclaimed, reach, found.target, True, found.rows)
    if wider and wider.exact >= sum(old.exact for old in before):
        unclaimed.take(wider)
        return True
    for old in before:
        unclaimed.take(old)
    return False


def _is_better(one: Unclaimed, other: Unclaimed) -> bool:
    """A grid that has lost the labels or the heads fits exchanged figures only too well."""
    placed = [digits_placed(unclaimed.taken) for unclaimed in (one, other)]
    named = [len(names_placed(unclaimed.taken)) for unclaimed in (one, other)]
    if named[0] < named[1] and WHOLE * placed[0] <= placed[1]:
        return False
    # With the digits that have a place, so that a whole figure beats its last group.
    return _score(one) + placed[0] > _score(other) + placed[1]
