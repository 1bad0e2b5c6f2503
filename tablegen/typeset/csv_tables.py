"""A book's tables as CSV: one file a table, one row for each argument."""

import csv
import io
from collections.abc import Sequence

from tablegen.arithmetic import Exact
from tablegen.files import spreadsheet_text
from tablegen.tabulation.arguments import exact_text
from tablegen.tabulation.book import Page
from tablegen.tabulation.tables import Panel

__all__ = ["csv_files"]

Arguments = tuple[tuple[str, Exact], ...]


def csv_files(pages: Sequence[Page]) -> dict[str, str]:
    """The text of each file, by its name."""
    panels: dict[str, list[tuple[Page, Panel]]] = {}
    for page in pages:
        for panel in page.panels:
            panels.setdefault(panel.table.name, []).append((page, panel))
    return {f"{name}.csv": _csv_text(found) for name, found in panels.items()}


def _csv_text(panels: Sequence[tuple[Page, Panel]]) -> str:
    records: dict[Arguments, tuple[str, dict[str, str]]] = {}
    argument_keys: dict[str, None] = {}
    value_keys: dict[str, None] = {}
    for page, panel in panels:
        for column in panel.columns:
            argument_keys |= dict.fromkeys(panel.arguments_at(panel.rows[0], column))
            value_keys[column.key] = None
        for row, cells in zip(panel.rows, panel.cells, strict=True):
            for column, cell in zip(panel.columns, cells, strict=True):
                if cell:
                    arguments = tuple(panel.arguments_at(row, column).items())
                    _, record = records.setdefault(arguments, (page.folio, {}))
                    record.setdefault(column.key, cell.text)

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(spreadsheet_text, ["page", *argument_keys, *value_keys]))
    for arguments, (folio, record) in records.items():
        given = {key: exact_text(value) for key, value in arguments}
        writer.writerow(
            [
                folio,
                *(given.get(key, "") for key in argument_keys),
                *(record.get(key, "") for key in value_keys),
            ]
        )
    return text.getvalue()
