"""The short way to define a table: say what it holds, and it falls into pages."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from tablegen.arithmetic import Exact, Real
from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import Argument, batches
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.cells import PLAIN, Notation
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = ["across", "arrange", "tabulate"]


def across(
    key: str,
    heads: Sequence[Argument],
    function: Callable[[Any, Any], Real | Exact | None],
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

    return [column(head) for head in heads]


def arrange(
    panels: Sequence[Panel], title: str, *, side_by_side: int = 1, stacked: int = 1, note: str = ""
) -> list[Page]:
    """Pages of panels, filled downward and then across."""
    pages = batches(panels, side_by_side * stacked)
    return [Page(batches(group, stacked), title=title, note=note) for group in pages]


def tabulate(
    table: Table,
    title: str,
    rows: Sequence[Argument],
    columns: Sequence[Column],
    *,
    rows_per_panel: int = 50,
    columns_per_panel: int = 12,
    side_by_side: int = 1,
    note: str = "",
    english: str = "",
    level: int = 1,
) -> Section:
    """A section that holds one whole table."""
    if not (rows and all(isinstance(row, Argument) for row in rows)):
        raise TablegenError(
            f"table {table.name} needs rows, made by number_steps() or angle_steps()"
        )
    if not (columns and all(isinstance(column, Column) for column in columns)):
        raise TablegenError(f"table {table.name} needs a list of columns, made by Column()")
    if len({(c.key, *c.arguments.items()) for c in columns}) < len(columns):
        raise TablegenError(f"two columns of table {table.name} have the same key; rename one")
    panels = [
        Panel(table, some_rows, some_columns)
        for some_rows in batches(rows, rows_per_panel)
        for some_columns in batches(columns, columns_per_panel)
    ]
    pages = arrange(panels, title, side_by_side=side_by_side, note=note)
    return Section(title, pages, english, level)
