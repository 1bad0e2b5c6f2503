"""A grid of expected values, as a book of one table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from tablegen.arithmetic import Exact
from tablegen.collate.layout.blocks import split_words
from tablegen.collate.layout.proposals import spaced_cells
from tablegen.collate.matches import GRID
from tablegen.collate.read import read_sheets
from tablegen.collate.tokens import Sheet
from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import Argument
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.column_values import ColumnValues, read_in_full
from tablegen.tabulation.figures import parse_figure
from tablegen.tabulation.markup import literal
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = ["given_panel", "read_grid"]

_EXPONENT = re.compile(r"-?[0-9](?:\.[0-9]+)?(?:E[-+][0-9]|e[-+]0)[0-9]")
"""As a spreadsheet writes a small value, which the page prints in full."""
_PRINTED_POWERS = range(-4, 11)
"""No spreadsheet chooses these, so a column that has one gives its page's own notation."""

Row = tuple[int, list[str]]
"""Its line, and its cells."""


@dataclass(frozen=True, kw_only=True)
class _GivenColumn(Column):
    given: Sequence[Cell | None]

    def cell(self, argument: Exact) -> Cell | None:
        return self.given[int(argument)]


def given_panel(
    name: str,
    corner: str,
    labels: Sequence[str],
    heads: Sequence[str],
    columns: Sequence[Sequence[Cell | None]],
) -> Panel:
    """A panel whose cells are given, not computed."""
    return Panel(
        Table(name, "row", literal(corner) or " "),
        [Argument(index, label, label) for index, label in enumerate(labels)],
        [
            _GivenColumn(f"column_{n}", int, head=literal(head), label=head, given=cells)
            for n, (head, cells) in enumerate(zip(heads, columns, strict=True), 1)
        ],
    )


def read_grid(path: str | Path, encoding: str | None = None) -> Book:
    """Each sheet of a workbook is a page."""
    panels = [panel for sheet in read_sheets(path, encoding) if (panel := _panel(sheet))]
    if not panels:
        raise TablegenError(
            f"{path}: it has no expected values; give a header row, then rows that each "
            "begin with their label"
        )
    name = literal(Path(path).name)
    return Book(GRID, name, [Section("", [Page([[panel]], title=name) for panel in panels])])


def _rows(sheet: Sheet) -> list[Row]:
    """Those that separators divide, or else those that spaces do."""
    if any(line[0].box for line in sheet.lines):
        raise TablegenError(f"{sheet.source}: this is OCR output; give the grid as a CSV file")
    delimited = [line for line in sheet.lines if len(line) > 1]
    if 2 * len(delimited) >= len(sheet.lines):
        return [(line[0].line, [token.text for token in line]) for line in delimited]
    spaced = (line[0] for line in sheet.lines if line[0].field is None)
    rows = [(token.line, spaced_cells(split_words(token.text, token))) for token in spaced]
    return [row for row in rows if len(row[1]) > 1]


def _panel(sheet: Sheet) -> Panel | None:
    table = _rows(sheet)
    # Heads may be figures too, so the first row is a head whatever it holds.
    head = next((i for i, (_, cells) in enumerate(table) if any(cells[1:])), len(table))
    start = next((i for i in range(head + 1, len(table)) if _is_row(table[i][1])), None)
    if start is None:
        return None
    header = next(cells for _, cells in table[start - 1 :: -1] if _is_header(cells, table[head][1]))
    body = [row for row in table[head:start] if not any(row[1][1:])] + table[start:]
    width = max(len(cells) for _, cells in body)
    heads = [(header[c] if c < len(header) else "") or f"column {c}" for c in range(1, width)]
    heads = [f"{h} ({c})" if heads.count(h) > 1 else h for c, h in enumerate(heads, 1)]
    texts = [_texts(body, column) for column in range(1, width)]
    read = read_in_full(texts)
    columns = [_cells(sheet.source, body, *column) for column in zip(texts, read, strict=True)]
    return given_panel(GRID, header[0], [cells[0] for _, cells in body], heads, columns)


def _is_row(cells: Sequence[str]) -> bool:
    figures = [figure for figure in map(parse_figure, cells[1:]) if figure]
    return bool(cells[0]) and any(not f.flaw or len(f.digits) > 3 for f in figures)


def _is_header(cells: Sequence[str], first: Sequence[str]) -> bool:
    """Not a row that is left uncompared, which begins with a figure or is empty."""
    return cells is first or (any(cells[1:]) and not parse_figure(cells[0]))


def _texts(body: Sequence[Row], column: int) -> list[str]:
    texts = [cells[column].removeprefix("'") if column < len(cells) else "" for _, cells in body]
    if any(_EXPONENT.fullmatch(text) and int(text[-3:]) in _PRINTED_POWERS for text in texts):
        return texts
    return [format(Decimal(text), "f") if _EXPONENT.fullmatch(text) else text for text in texts]


def _cells(
    source: str, body: Sequence[Row], texts: Sequence[str], column: ColumnValues
) -> list[Cell | None]:
    for (line, _), text, flaw in zip(body, texts, column.flaws, strict=True):
        figure = parse_figure(text)
        if flaw and figure and (len(figure.digits) > 3 or not figure.flaw):
            raise TablegenError(
                f"{source}, line {line}: cannot read the expected value '{text}', since "
                f"{flaw}; correct it or leave the cell empty"
            )
    return column.cells
