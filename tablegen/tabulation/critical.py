"""Critical tables: for each rounded value of a function, the argument up to which it holds.

This is formula (23) of 1959. An argument equal to a printed limit belongs to that limit's row.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from tablegen.arithmetic import Exact, Real, decimal_text, exact, mp, real, round_units
from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import Argument
from tablegen.tabulation.book import Entry
from tablegen.tabulation.cells import PLAIN, Cell
from tablegen.tabulation.tables import Column, Panel

__all__ = ["CriticalTable", "read_critical"]

Value = Real | Exact


@dataclass(frozen=True)
class CriticalTable:
    """Of a function that only rises, or only falls, from `start` to `stop`."""

    function: Callable[[Value], Value]
    start: Value
    stop: Value
    decimals: int = 0
    inverse: Callable[[Fraction], Value] | None = None
    """Where none is given, the limits are found numerically."""

    def _ends(self) -> tuple[int, int, int]:
        """The first and last value in units of the last place, and the step between rows."""
        ends = [exact(self.function(t)) for t in (self.start, self.stop)]
        step = 1 if ends[1] >= ends[0] else -1
        # An end that is exactly a tie is not given a row of no width.
        nudge = Fraction(step, 10 ** (self.decimals + 20))
        first, last = ends[0] + nudge, ends[1] - nudge
        return round_units(first, self.decimals), round_units(last, self.decimals), step

    def rows(self) -> list[Argument]:
        """The function's rounded values, in the order in which it takes them."""
        first, last, step = self._ends()
        rows = []
        for units in range(first, last + step, step):
            label = decimal_text(units, self.decimals).replace("-", "−")
            rows.append(Argument(Fraction(units, 10**self.decimals), label, label))
        return rows

    def limit(self, value: Exact) -> Value | None:
        """The argument up to which the function rounds to `value`; None if it never does."""
        first, last, step = self._ends()
        units = value * 10**self.decimals
        if units == last:
            return self.stop
        if not min(first, last) <= units <= max(first, last):
            return None
        half_way = value + Fraction(step, 2 * 10**self.decimals)
        if self.inverse:
            return self.inverse(half_way)
        return mp.findroot(
            lambda t: real(self.function(t)) - real(half_way),
            (real(self.start), real(self.stop)),
            solver="anderson",
            maxsteps=200,
        )


def read_critical(
    panels: Iterable[tuple[int, Panel]],
    argument: Value,
    pick: Callable[[Sequence[Column]], Column] = lambda columns: columns[0],
    decimals: int = 0,
) -> Entry:
    """The function's value at `argument`, by the limits in the column that `pick` takes."""
    for number, panel in panels:
        place = list(panel.columns).index(pick(panel.columns))
        for row, cells in zip(panel.rows, panel.cells, strict=True):
            if (limit := cells[place]) and exact(argument) <= limit.value:
                cell = Cell(round_units(row.value, decimals), decimals, row.value, PLAIN)
                return Entry(number, cell)
    raise TablegenError(f"{float(argument):g} is past the last limit of the critical table")
