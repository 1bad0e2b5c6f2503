"""Columns of differences, taken from the printed entries as a table's user would."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tablegen.arithmetic import Exact
from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import as_arguments
from tablegen.tabulation.cells import WHOLE_UNITS, Notation
from tablegen.tabulation.interpolation import differences
from tablegen.tabulation.markup import plain
from tablegen.tabulation.tables import Column

__all__ = ["Differences", "differenced"]


@dataclass(frozen=True, eq=False)
class Differences:
    """The function of a column of differences. One of odd order belongs to the row above it."""

    column: Column
    arguments: Sequence[Exact]
    order: int

    @cached_property
    def _places(self) -> dict[Exact, int]:
        return {argument: place for place, argument in enumerate(self.arguments)}

    def __call__(self, argument: Exact) -> Any:
        first = self._places.get(argument, -1) - self.order // 2
        window = self.arguments[first : first + self.order + 1] if first >= 0 else []
        values = [cell.value for cell in map(self.column.cell, window) if cell]
        if len(values) <= self.order:
            return None
        steps = differences(values)
        if self.column.printed_as.ten_added == "negative":
            steps = [(step + 5) % 10 - 5 for step in steps]
        return differences(steps, self.order - 1)[0]


def differenced(column: Column, rows: Iterable[Any], order: int = 1, **options: Any) -> Column:
    """The differences of a column over these rows, in units of its last place.

    Those of odd order stand between the lines. Further keywords, such as `head`, go to the Column.
    """
    notation = column.printed_as
    if not (isinstance(order, int) and order > 0):
        raise TablegenError(f"differences are of order 1 or more, not {order!r}")
    if notation.figures:
        raise TablegenError(f"column {column.key} has no fixed last place to count differences in")
    in_sixties = Notation(sexagesimal=notation.sexagesimal, padded=notation.padded)
    head = "Δ" if order == 1 else f"Δ$^{{{order}}}$"
    defaults: dict[str, Any] = {
        "key": f"{column.key}_difference{order if order > 1 else ''}",
        "function": Differences(column, [row.value for row in as_arguments(rows)], order),
        "decimals": column.decimals,
        "printed_as": in_sixties if isinstance(notation.sexagesimal, str) else WHOLE_UNITS,
        "head": head,
        "label": f"{plain(head)} of {column.label}",
        "arguments": column.arguments,
        "between": order % 2 == 1,
    }
    return Column(**defaults | options)
