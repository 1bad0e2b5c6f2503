"""Finds the panel that best fits the free figures in a window of a grid's lines."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from tablegen.collate.match.align import align
from tablegen.collate.match.alignment import SHORT_BITS, Alignment
from tablegen.collate.match.credibility import FEWEST_CELLS, FEWEST_ROWS, figures_left, is_credible
from tablegen.collate.match.index import LONG
from tablegen.collate.match.library import Library
from tablegen.collate.match.streams import align_stream
from tablegen.collate.match.targets import Target
from tablegen.collate.match.working_grid import Attempt, WorkingGrid
from tablegen.collate.trace import is_tracing, note
from tablegen.tabulation.figures import Figure

__all__ = ["MEMORY", "PanelFinder"]

CANDIDATES = 6
"""How many of the index's nominations are aligned, at most."""
MEMORY = 12
"""How many of the last alignments lead to the next."""
OWN_PAGE, OWN_PAGE_AND_NAMED = 30.0, 150.0
"""The bits by which another page's panel must fit better than one that the page in hand lacks."""
UNRIVALLED = 600
"""No critical table or short panel can rival an alignment that has more bits."""
POOR = 0.45
"""A share of figures that agree, less than truncation leaves."""
NEARLY_ALL = 0.9
"""The share of labels, or of long figures, that leaves no doubt of a panel."""
MOST_LINES = 0.8
"""An alignment ends the search only if it has this share of the window's lines."""

Runs = Sequence[Sequence[Figure]]


class PanelFinder:
    """The search of one sheet, which remembers what it found last."""

    def __init__(self, library: Library, sheet_digits: int) -> None:
        self.library, self.sheet_digits = library, sheet_digits
        self.recent: list[Alignment] = []
        """What was found just before the lines in hand, the nearest last."""

    def best_in(self, work: WorkingGrid, window: range, approximate: bool) -> Alignment | None:
        """Return the best credible alignment that has figures in the window, if there is one."""
        however_few = self.library.is_one_page and not work.alignments
        if not (however_few or _may_hold_rows(work, window)):
            return None
        runs = _runs(work, window, every_span=not approximate)
        return _WindowSearch(self, work, window, approximate).run(runs) if runs else None


class _WindowSearch:
    """Panels go by their numbers in the library."""

    def __init__(
        self, finder: PanelFinder, work: WorkingGrid, window: range, approximate: bool
    ) -> None:
        self.library, self.sheet_digits = finder.library, finder.sheet_digits
        self.work, self.window, self.approximate = work, window, approximate
        self.best: Alignment | None = None

        library, near = self.library, [*finder.recent, *work.alignments][-MEMORY:]
        self.last = library.number_of(near[-1].target) if near else None
        on_page = library.on_page(near[-1].target.page) if near else []
        found = {alignment.target for alignment in near}
        self.lacking = [number for number in on_page if library.target(number) not in found]
        """The panels of the last page found that are yet to come."""
        self.continuing = [
            number
            for alignment in near[::-1][: len(work.alignments) or 1]
            for number in (library.number_of(alignment.target), *library.beside(alignment.target))
        ] + on_page[:1]
        """The panels with which the last tables found may go on."""

    def run(self, runs: Runs) -> Alignment | None:
        best_score, tried = 0.0, set()
        for number in self._candidates(runs):
            if number in tried:
                continue
            tried.add(number)
            if not (found := self._credible_alignment(number)):
                continue
            score = self._score(found, number)
            if not self.best or score > best_score:
                self.best, best_score = found, score
                is_unique = number in self.lacking or not _may_be_on_other_pages(found)
                if is_unique and self._is_conclusive(found):
                    break
        return self.best

    def _candidates(self, runs: Runs) -> Iterator[int]:
        """Yield the panels to try, the likeliest first. Which come later depends on `best`."""
        yield from self.lacking
        digits = sum(len(figure.digits) for run in runs for figure in run)
        if digits >= self.sheet_digits or _is_regular(runs, self.work.grid.is_stream):
            yield from self._nominated(runs)
        if not self.best:
            yield from self.continuing
        # Short figures that are mostly a unit out may name only a page near their own.
        library = self.library
        nearby = [library.number_of(self.best.target)] if self.best else []
        for number in islice(nearby, 2 * CANDIDATES):
            if self.best and self.best.is_short and self.best.exact < POOR * self.best.compared:
                yield number
                nearby += [n for n in library.beside(library.target(number)) if n not in nearby]

    def _nominated(self, runs: Runs) -> Iterator[int]:
        library = self.library
        most = CANDIDATES // 2 if self.work.grid.is_stream else CANDIDATES
        if self.last is not None and self.last + 1 < len(library):
            yield self.last + 1
        yield from library.nominate(runs, self.approximate, irregular=False)[:most]
        best = self.best
        if not (best and best.evidence > SHORT_BITS * best.compared > UNRIVALLED):
            yield from library.nominate(runs, self.approximate, irregular=True)[:most]
        yield from library.labelled(runs[0])[:most]

    def _credible_alignment(self, number: int) -> Alignment | None:
        library, target = self.library, self.library.target(number)
        found = self._align(target)
        may_be_wrong_throughout = number in self.lacking or bool(
            found and (found.is_short or library.is_small) and _is_named(found)
        )
        if may_be_wrong_throughout and not (self.approximate or self._is_conclusive(found)):
            found = self._by_labels_and_heads(target) or found
        if not found:
            return None
        is_expected = library.is_one_page or number in self.lacking or number in self.continuing
        credible = is_credible(found, self.work, library, self.sheet_digits, is_expected)
        if is_tracing():
            note(f"    {_described(found)}: {'credible' if credible else 'could be chance'}")
        return found if credible else None

    def _align(self, target: Target) -> Alignment | None:
        attempt, height = Attempt(self.work, target, self.approximate), len(target.entries)
        if self.work.grid.is_stream:
            reach = height * (target.width + 2) * 5 // 4
            return align_stream(attempt, self.work.around(self.window, reach))
        return align(attempt, self.work.around(self.window, 2 * height))

    def _by_labels_and_heads(self, target: Target) -> Alignment | None:
        """Align a panel that its heads and labels vouch for, whatever its figures."""
        if self.work.grid.is_stream:
            return None
        lines = self.work.around(self.window, len(target.entries))
        found = align(Attempt(self.work, target, approximate=True), lines)
        is_whole = found and found.height >= min(FEWEST_ROWS, len(target.entries))
        return found if found and is_whole and _is_named(found) else None

    def _score(self, found: Alignment, number: int) -> float:
        score = found.score
        if number in self.lacking:
            score += OWN_PAGE_AND_NAMED if _is_named(found) else OWN_PAGE
        # Of panels that fit alike, the one nearest to the last is meant.
        distance = number if self.last is None else abs(number - self.last + 0.5)
        return score - distance * 1e-5

    def _is_conclusive(self, found: Alignment | None) -> bool:
        """Whether no other candidate could do better."""
        if not found:
            return False
        work = self.work
        is_long = found.evidence > 1.5 * SHORT_BITS * found.compared
        lines = sum(len(work.free_figures[i]) > 1 for i in self.window if work.grid.tabular[i])
        return (
            found.exact >= found.compared * (NEARLY_ALL if is_long else 1)
            and not found.wrong_names
            and figures_left(found, work) <= found.compared / 10
            and len(found.rows) >= MOST_LINES * min(lines, len(found.target.entries))
        )


def _may_hold_rows(work: WorkingGrid, window: range) -> bool:
    """Whether the window's free figures are more than a folio's or a title's."""
    lines = [work.free_figures[i] for i in window if work.grid.tabular[i] and work.free_figures[i]]
    return len(lines) >= FEWEST_ROWS or any(
        len(line) > 1 or (len(fragment.figure.digits) >= LONG and ":" not in fragment.text)
        for line in lines
        for fragment in line.values()
    )


def _runs(work: WorkingGrid, window: range, every_span: bool) -> list[list[Figure]]:
    """List the window's free figures by columns, and then again by lines.

    A wrong joining of subcolumns is no entry, but it may well be near one. So `every_span` that
    could be a column is for an exact search, and an approximate one has only the likeliest.
    """
    grid = work.grid
    lines = [work.free_figures[i] for i in window if grid.tabular[i] and work.free_figures[i]]
    columns = defaultdict(list)
    for line in lines:
        for span, fragment in (line if every_span else grid.likeliest(line)).items():
            columns[span].append(fragment.figure)
    return [
        *(columns[span] for span in sorted(columns)),
        *([fragment.figure for fragment in grid.likeliest(line).values()] for line in lines),
    ]


def _is_regular(runs: Runs, is_stream: bool) -> bool:
    """Whether many of the figures follow one of the same form, as few in prose do."""
    if is_stream:
        return len(runs[0]) >= FEWEST_CELLS
    alike = sum(
        (a.decimals, a.marks) == (b.decimals, b.marks) and abs(len(a.digits) - len(b.digits)) < 2
        for run in runs
        for a, b in pairwise(run)
    )
    return alike >= max(2 * FEWEST_ROWS, sum(map(len, runs)) / 4)


def _is_named(found: Alignment) -> bool:
    """Whether the copy has the panel's heads, and nearly all its labels."""
    return found.has_heads and found.right_labels > NEARLY_ALL * found.height - 1


def _may_be_on_other_pages(found: Alignment) -> bool:
    """A small panel beside a page's main one, such as a critical table, is often repeated."""
    return found.target.place > 0 and found.compared < 3 * FEWEST_CELLS


def _described(found: Alignment) -> str:
    target = found.target
    return (
        f"{target.book.name} p. {target.page.folio}, {target.panel.table.name}: "
        f"{found.score:.0f} bits, {found.exact} of {found.compared} figures exact, "
        f"{found.right_labels} labels right, {found.wrong_names} labels and heads wrong"
    )
