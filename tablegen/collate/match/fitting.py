"""One panel laid on some lines of a file, and how well it lies there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from tablegen.collate.match.columns import Placed, RowLine, place_columns
from tablegen.collate.match.cores import core_of
from tablegen.collate.match.lines import Line, Token
from tablegen.collate.match.rows import Pair, complete_rows
from tablegen.collate.match.targets import LONG, Target

__all__ = ["FEWEST_ROWS", "Fit", "fit_panel"]

FEWEST_ROWS = 4


@dataclass
class Fit:
    target: Target
    rows: list[tuple[int, int, Placed]]
    """The line's index, the panel's row, and the line's figures by column."""
    offered: int
    """How many figures those lines had to give."""
    passed_over: int
    """And the lines between them."""
    heads: list[int]
    """The lines above that hold the columns' heads."""
    cells: int = 0
    exact: int = 0
    long: int = 0
    """Of the exact cells, those too long to be so by chance."""
    digits: int = 0
    """In the exact cells."""
    labelled: int = 0
    label_count: int = 0

    def __post_init__(self) -> None:
        for _, row, placed in self.rows:
            entries, named = self.target.entries[row], False
            for column, token in placed.items():
                key = token.figure.key
                if column < 0:
                    self.label_count += 1
                    named = named or key in self.target.labels[row]
                elif entry := entries[column]:
                    self.cells += 1
                    if key in entry.keys:
                        self.exact += 1
                        self.long += len(key) >= LONG
                        self.digits += len(key)
            self.labelled += named

    @property
    def span(self) -> range:
        return range(self.rows[0][0], self.rows[-1][0] + 1)

    @cached_property
    def spots(self) -> set[tuple[int, int]]:
        return {(row, column) for _, row, placed in self.rows for column in placed if column >= 0}

    def shares_cells(self, other: "Fit") -> bool:
        return self.target is other.target and not self.spots.isdisjoint(other.spots)

    @property
    def gaps(self) -> int:
        rows = sorted({row for _, row, _ in self.rows})
        return sum(below - above > 1 for above, below in pairwise(rows))

    @property
    def score(self) -> float:
        unexplained = self.offered - self.exact - self.label_count
        evidence = self.exact + self.long + self.labelled + 6 * len(self.heads)
        return evidence - self.gaps - unexplained * (0.5 if self.long else 1)

    @property
    def is_named(self) -> bool:
        """Rows of short figures must have their own labels, if they have any."""
        if self.digits > 2.5 * self.exact and 3 * self.gaps <= len(self.rows):
            return True
        has_labels = self.offered >= self.cells + len(self.rows) / 2
        return self.labelled >= 0.7 * len(self.rows) or (
            not has_labels and 3 * self.gaps <= len(self.rows)
        )

    @property
    def is_varied(self) -> bool:
        return len({t.figure.key for *_, p in self.rows for c, t in p.items() if c >= 0}) > 3

    @property
    def is_quotation(self) -> bool:
        """Scattered entries among other figures, as in a worked example."""
        others = self.exact + self.label_count < 0.7 * (self.offered + self.passed_over)
        return (
            others and 3 * self.gaps > len(self.rows) and self.cells < sum(self.target.filled) / 8
        )

    @property
    def is_whole(self) -> bool:
        """So good that no other panel need be tried."""
        size = sum(self.target.filled)
        return self.exact >= 0.9 * size if self.long > size / 4 else self.exact == size > 40

    @property
    def is_convincing(self) -> bool:
        """Enough to say, with nothing else to go on, that this page is here."""
        if self.is_quotation:
            return False
        if len(self.rows) < FEWEST_ROWS:
            return self.long >= 12
        if self.long >= 8 and self.long > self.exact / 4:
            return self.exact >= self.cells / 8 and self.long >= len(self.rows) / 2
        explained = self.exact + self.label_count >= 0.4 * self.offered
        enough = self.exact >= (15 if self.heads else 24) or self.digits >= 40
        return (
            enough
            and self.exact >= 0.7 * self.cells
            and explained
            and self.is_varied
            and self.is_named
        )

    @property
    def is_plausible(self) -> bool:
        """Enough where the page is expected."""
        if self.is_quotation:
            return False
        if self.long:
            return self.long + self.labelled >= 2 and self.exact >= self.cells / 3
        return self.exact >= max(3 - self.labelled, 1, 0.5 * self.cells) and self.is_named


def fit_panel(
    target: Target,
    lines: Sequence[Line],
    free: Sequence[Sequence[Token]],
    pairs: list[Pair],
    is_foreign: Callable[[Token], bool],
    *,
    core_only: bool,
) -> Fit | None:
    """`free` has, for each line, the figures that no other panel has taken."""
    columns = list(range(len(target.panel.columns)))
    if core_only:
        core = core_of(target, lines, free, pairs)
        if core is None:
            return None
        pairs, columns = core
    pairs = complete_rows(target, free, pairs, is_foreign, outward=not core_only)
    row_lines = [RowLine(row, free[index], lines[index].width) for index, row in pairs]
    placed = place_columns(target, row_lines, columns, is_foreign)
    rows = [
        (index, row, some)
        for (index, row), some in zip(pairs, placed, strict=True)
        if any(column >= 0 for column in some)
    ]
    if not rows:
        return None
    above = range(max(rows[0][0] - 3, 0), rows[0][0])
    heads = [index for index in above if _holds_heads(target, lines[index].tokens)]
    offered = sum(len(free[index]) for index, _, _ in rows)
    within = sum(map(len, free[rows[0][0] : rows[-1][0] + 1]))
    return Fit(target, rows, offered, within - offered, heads)


def _holds_heads(target: Target, tokens: Sequence[Token]) -> bool:
    keys = [token.figure.key for token in tokens if token.figure.key]
    found = sum(key in target.heads for key in keys)
    return found > 0 and 2 * found > min(len(keys), len(target.panel.columns))
