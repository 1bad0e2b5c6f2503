"""A second column of arguments, such as the same angles in time, or their supplements."""

from collections.abc import Iterable
from typing import Any

from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import as_arguments
from tablegen.tabulation.tables import Column

__all__ = ["argument_column"]


def argument_column(
    key: str, rows: Iterable[Any], arguments: Iterable[Any], **options: Any
) -> Column:
    """A column that prints another argument for each of the rows. It has no entries.

    Further keywords, such as `head`, go to the Column.
    """
    rows, arguments = as_arguments(rows), as_arguments(arguments)
    if len(rows) != len(arguments):
        raise TablegenError(f"column {key} needs one argument for each of the {len(rows)} rows")
    labels = {row.value: own.in_full for row, own in zip(rows, arguments, strict=True)}
    return Column(key, labels.get, is_argument=True, **options)
