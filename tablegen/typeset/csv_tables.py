"""A book's tables as CSV: one file a table, one row for each argument."""

import csv
import io
from collections.abc import Sequence
from dataclasses import replace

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
    return dict(zip(_file_names(list(panels)), map(_csv_text, panels.values()), strict=True))


def _file_names(tables: Sequence[str]) -> list[str]:
    """Windows and macOS take x.csv and X.csv for one file, so the later becomes X-2.csv."""
    stems: dict[str, str] = {}
    own = {table.casefold() for table in tables}
    for table in tables:
        stem, number = table, 1
        while stem.casefold() in stems or (number > 1 and stem.casefold() in own):
            number += 1
            stem = f"{table}-{number}"
        stems[stem.casefold()] = stem
    return [f"{stem}.csv" for stem in stems.values()]


def _csv_text(panels: Sequence[tuple[Page, Panel]]) -> str:
    records: dict[Arguments, tuple[str, dict[str, str]]] = {}
    argument_keys: dict[str, None] = {}
    value_keys: dict[str, None] = {}
    for page, panel in panels:
        fields = [_fields(panel, place) for place in range(len(panel.columns))]
        for column, by_key in zip(panel.columns, fields, strict=True):
            argument_keys |= dict.fromkeys(panel.arguments_at(panel.rows[0], column))
            value_keys |= dict.fromkeys(by_key)
        folio = page.folio
        for index, row in enumerate(panel.rows):
            for column, by_key in zip(panel.columns, fields, strict=True):
                if by_key[column.key][index]:
                    arguments = tuple(panel.arguments_at(row, column).items())
                    _, record = records.setdefault(arguments, (folio, {}))
                    for key, texts in by_key.items():
                        record.setdefault(key, texts[index])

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


def _fields(panel: Panel, place: int) -> dict[str, list[str]]:
    """One column's entries as numbers, and also as printed if its notation is beyond the basic."""
    column, cells = panel.columns[place], [row[place] for row in panel.cells]
    fields = {column.key: [cell.text if cell else "" for cell in cells]}
    notation = column.printed_as
    if not notation.is_basic:
        signed = replace(notation, sign=notation.in_full.sign)
        fields[f"{column.key}_printed"] = [
            spreadsheet_text(signed.write(c.units, c.decimals)) if c else "" for c in cells
        ]
    for (row, word_place), word in panel.words.items():
        if word_place == place:
            for texts in fields.values():
                texts[row] = spreadsheet_text(word)
    return fields
