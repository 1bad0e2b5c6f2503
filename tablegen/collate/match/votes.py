"""A first guess at which row each line is, before the columns are known."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from tablegen.collate.match.path import Costs, Path, best_path, ranks_of
from tablegen.collate.match.targets import leading_code
from tablegen.collate.match.working_grid import Attempt

__all__ = ["MOST_CANDIDATES", "ROW_COSTS", "RowVotes"]

ROW_COSTS = Costs(longest_gap=16)
MOST_CANDIDATES = 8
SAMPLE = 12
"""So many lines from the middle show which way the rows run."""
LABEL_VOTE = 3.0
FEWEST_VOTES = 1.5
"""A line with fewer votes for a row is better left out."""


class RowVotes:
    """Each figure of a line votes for the rows that hold it, in whatever column."""

    def __init__(self, attempt: Attempt, lines: Sequence[int]) -> None:
        self.attempt, self.target, self.lines = attempt, attempt.target, lines
        self.of = functools.cache(self._count)

    def _count(self, line: int) -> dict[int, float]:
        """Score each row by how many of the line's figures it holds. The best comes first."""
        votes: dict[int, float] = defaultdict(float)
        target, height = self.target, len(self.target.entries)
        for fragment in self.attempt.work.free_figures[line].values():
            figure = fragment.figure
            if rows := {row for row, _column in target.holding(figure)}:
                # A figure that is rare, or long, says more.
                weight = math.log2(height / len(rows)) + max(1.5 * len(figure.key) - 4, 0.5)
                for row in rows:
                    votes[row] += weight
            elif self.attempt.approximate and len(figure.digits) > 2:
                for row, column in target.nearest(figure):
                    entry = target.entries[row][column]
                    assert entry
                    votes[row] += _shared_leading_digits(entry.key, figure.key)
        if votes or self.attempt.approximate:
            for row in self._labelled(line):
                votes[row] += LABEL_VOTE
        return dict(sorted(votes.items(), key=lambda vote: -vote[1]))

    def candidates(self, line: int) -> list[int]:
        """List the rows that have more than half as many votes as the line's best."""
        votes = list(self.of(line).items())[:MOST_CANDIDATES]
        return [row for row, vote in votes if vote > votes[0][1] / 2]

    @functools.cached_property
    def ranks(self) -> list[float]:
        """The rows' order for `best_path`. The ranks are negative if the copy runs backwards."""
        sample = self.lines[: len(self.lines) // 2 + SAMPLE][-SAMPLE:]
        by_figures = [row for line in sample for row in self.candidates(line)[:1]]
        by_labels = (min(rows) for line in reversed(self.lines) if (rows := self._labelled(line)))
        # Labels that run forwards run back when read from the foot, and overrule the figures.
        is_backwards = _runs_back(by_figures) and not _runs_back(by_labels)
        ranks = ranks_of(any(row) for row in self.target.entries)
        return [-rank for rank in ranks] if is_backwards else ranks

    def rows_by_figures(self) -> Path:
        def gains(line: int, following: list[int]) -> dict[int, float]:
            votes = self.of(line)
            rows = [*self.candidates(line), *following] if votes else []
            return {row: votes.get(row, 0) - FEWEST_VOTES for row in rows}

        return best_path(self.lines, gains, ROW_COSTS, self.ranks)

    def rows_by_labels(self) -> Path:
        """The figures only break ties."""

        def gains(line: int, following: list[int]) -> dict[int, float]:
            votes = self.of(line)
            return {row: LABEL_VOTE + votes.get(row, 0) / 100 for row in self._labelled(line)}

        return best_path(self.lines, gains, ROW_COSTS, self.ranks)

    def _labelled(self, line: int) -> set[int]:
        """Return the rows that the line's first fragment names."""
        fragments = self.attempt.work.lines[line]
        first = [fragment for span, fragment in fragments.items() if span[0] <= min(fragments)[0]]
        return {row for fragment in first for row in self.target.labels.named(fragment.text)}


def _shared_leading_digits(one: str, other: str) -> float:
    """Estimate how many leading digits two figures share, not counting the first."""
    return max(-math.log10(abs(leading_code(one) - leading_code(other)) + 1e-9) - 1, 0)


def _runs_back(rows: Iterable[int]) -> bool:
    steps = Counter(after - before for before, after in pairwise(rows))
    return steps[-1] > 2 * steps[1] + 1
