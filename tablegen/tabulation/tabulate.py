"""The short way to define a table: say what it holds, and it falls into pages."""

import functools
from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from typing import Any

from tablegen.arithmetic import Exact, Real
from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import Argument, as_arguments, batches
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.cells import PLAIN, Notation
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = ["across", "arrange", "tabulate"]


def across(
    key: str,
    heads: Iterable[Any],
    function: Callable[[Any, Any], Real | Exact | str | None],
    decimals: int = 0,
    printed_as: Notation = PLAIN,
    group: str = "",
    **options: Any,
) -> list[Column]:
    """The columns of a table of double entry: function(row's argument, head's argument).

    Further keywords, such as `rounding`, go to each Column.
    """

    def column(head: Argument) -> Column:
        return Column(
            "value",
            functools.wraps(function)(lambda row: function(row, head.value)),
            decimals,
            printed_as,
            head=head.in_full,
            group=group,
            label=head.label,
            arguments={key: head.value},
            **options,
        )

    return [column(head) for head in as_arguments(heads)]


def arrange(
    panels: Sequence[Panel],
    title: str,
    *,
    side_by_side: int = 1,
    stacked: int = 1,
    note: str = "",
    formula: str = "",
) -> list[Page]:
    """Pages of panels, filled downward and then across."""
    pages = batches(panels, side_by_side * stacked)
    return [
        Page(batches(group, stacked), title=title, note=note, formula=formula) for group in pages
    ]


def tabulate(
    table: Table,
    title: str,
    rows: Iterable[Any],
    columns: Sequence[Column],
    *,
    rows_per_panel: int = 50,
    columns_per_panel: int = 12,
    side_by_side: int = 1,
    note: str = "",
    english: str = "",
    level: int = 1,
    overlap: bool = False,
    complements: Iterable[Any] = (),
    formula: str = "",
) -> Section:
    """A section that holds one whole table.

    With `overlap`, each panel begins with the last row of the one before.
    """
    rows, complements = as_arguments(rows), as_arguments(complements)
    if not rows:
        raise TablegenError(f"table {table.name} needs rows, such as number_steps(1, 100)")
    if complements and len(complements) != len(rows):
        raise TablegenError(f"table {table.name} needs one complement for each row")
    if not (columns and all(isinstance(column, Column) for column in columns)):
        raise TablegenError(f"table {table.name} needs a list of columns, made by Column()")
    if len({(c.key, *c.arguments.items()) for c in columns}) < len(columns):
        raise TablegenError(f"two columns of table {table.name} have the same key; rename one")
    _check_kept_digits(rows, columns)
    runs = (batches(run, rows_per_panel, overlap=overlap) for run in (rows, complements))
    panels = [
        Panel(table, some_rows, some_columns, complements=some_complements)
        for some_rows, some_complements in zip_longest(*runs, fillvalue=())
        for some_columns in batches(columns, columns_per_panel)
    ]
    pages = arrange(panels, title, side_by_side=side_by_side, note=note, formula=formula)
    return Section(title, pages, english, level)


def _check_kept_digits(rows: Sequence[Argument], columns: Sequence[Column]) -> None:
    """They count from the point, and so can leave nothing out of a table of mantissas."""
    shortened = [c for c in columns if c.printed_as.kept_digits and not c.printed_as.whole_units]
    values = (column.function(row.value) for row in rows for column in shortened)
    if shortened and all(isinstance(value, str | None) or abs(value) <= 1 for value in values):
        raise TablegenError(
            f"kept_digits counts digits before the point, and column {shortened[0].label} has none "
            "to leave out; use kept_decimals"
        )
