"""Reads a grid of expected values, as a book of one table."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

from tablegen.collate.given_panels import given_panel
from tablegen.collate.layout.blocks import split_words
from tablegen.collate.layout.proposals import spaced_cells
from tablegen.collate.matches import GRID
from tablegen.collate.read import read_sheets
from tablegen.collate.tokens import Sheet
from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.column_values import ColumnValues, read_in_full
from tablegen.tabulation.figures import Figure, parse_figure
from tablegen.tabulation.markup import literal
from tablegen.tabulation.tables import Panel

__all__ = ["read_grid"]

_EXPONENT = re.compile(r"-?[0-9](?:\.[0-9]+)?(?:E[-+][0-9]|e[-+]0)[0-9]")
"""As a spreadsheet writes a small value, which the page prints in full."""
_PRINTED_POWERS = range(-4, 11)
"""No spreadsheet chooses these, so a column that has one gives its page's own notation."""
_NOT_COMPUTED = re.compile(r"#.+|=.+|Err: ?[0-9]+|N/?A|NaN|None|NULL", re.IGNORECASE)
"""What spreadsheets and programs write where a formula has failed, or was never worked out."""
_LONGEST_LABEL = 3
"""A first column with more significant digits, in uneven steps, holds values and not labels."""


class _Row(NamedTuple):
    line: int
    cells: list[str]
    """The first is its label."""


def read_grid(path: str | Path, encoding: str | None = None) -> Book:
    """Each sheet of a workbook becomes a page."""
    panels = [panel for sheet in read_sheets(path, encoding) if (panel := _panel(sheet))]
    if not panels:
        raise TablegenError(
            f"{path}: it has no expected values; give a header row, then rows that each "
            "begin with their label"
        )
    name = literal(Path(path).name)
    return Book(GRID, name, [Section("", [Page([[panel]], title=name) for panel in panels])])


def _panel(sheet: Sheet) -> Panel | None:
    rows = _rows(sheet)
    if _lacks_labels(rows):
        rows = [_Row(line, ["", *cells]) for line, cells in rows]
    header, body = _header_and_body(rows)
    if not body:
        return None
    width = max(len(row.cells) for row in body)
    header = [*header, *[""] * width]
    heads = [header[column] or f"column {column}" for column in range(1, width)]
    texts = [_texts(body, column) for column in range(1, width)]
    columns = [
        _entries(sheet.source, body, head, own, values)
        for head, own, values in zip(heads, texts, read_in_full(texts), strict=True)
    ]
    return given_panel(GRID, header[0], [row.cells[0] for row in body], heads, columns)


def _rows(sheet: Sheet) -> list[_Row]:
    """Part the lines at their separators, or else at their spaces. Titles are left out."""
    if any(line[0].box for line in sheet.lines):
        raise TablegenError(f"{sheet.source}: this is OCR output; give the grid as a CSV file")
    delimited = [line for line in sheet.lines if len(line) > 1]
    if 2 * len(delimited) >= len(sheet.lines):
        return [_Row(line[0].line, [token.text for token in line]) for line in delimited]
    rows = [
        _Row(token.line, spaced_cells(split_words(token.text, token)))
        if token.field is None
        else _Row(token.line, [token.text])
        for token, *_others in sheet.lines
    ]
    wide = [row for row in rows if len(row.cells) > 1]
    is_one_column = sum(_has_value(row.cells) for row in rows) > 2 * len(wide)
    return [row for row in rows if len(row.cells) == 1] if is_one_column else wide


def _lacks_labels(rows: Sequence[_Row]) -> bool:
    """Whether the first column is one of values: long figures like the next, in uneven steps."""
    if all(len(row.cells) == 1 for row in rows):
        return True
    pairs = [(_sound(row.cells[0]), _sound(row.cells[1])) for row in rows]
    figures = [(first, second) for first, second in pairs if first and second]
    if len(figures) < max(3, len(rows) / 2):
        return False
    steps = Counter(below.value - above.value for (above, _), (below, _) in pairwise(figures))
    alike = sum(_have_one_form(first, second) for first, second in figures)
    is_long = median_low(len(first.key) for first, _second in figures) > _LONGEST_LABEL
    return is_long and 2 * max(steps.values()) <= steps.total() and 2 * alike > len(figures)


def _header_and_body(rows: Sequence[_Row]) -> tuple[list[str], list[_Row]]:
    """Heads may be figures too, so the first row is the header unless it is like the second."""
    first = next((n for n, row in enumerate(rows) if any(row.cells[1:])), len(rows))
    start = next((n for n in range(first + 1, len(rows)) if _has_value(rows[n].cells[1:])), None)
    if start is None:
        return [], []
    if start == first + 1 and _is_like(rows[first].cells, rows[start].cells):
        return [], list(rows[first:])
    # Of several lines of heads, the last counts. A line that begins with a figure is a row.
    later = range(start - 1, first, -1)
    is_header = (n for n in later if any(rows[n].cells[1:]) and not parse_figure(rows[n].cells[0]))
    header = next(is_header, first)
    return rows[header].cells, list(rows[header + 1 :])


def _is_like(row: Sequence[str], below: Sequence[str]) -> bool:
    """Whether a row has a label if the one below has, and values of the same form as its."""
    pairs = [(_sound(own), _sound(other)) for own, other in zip(row[1:], below[1:], strict=False)]
    has_like_label = bool(_sound(row[0])) if _sound(below[0]) else not (row[0] or below[0])
    is_long = any(len(other.key) > 2 for _own, other in pairs if other)
    return has_like_label and is_long and all(a and b and _have_one_form(a, b) for a, b in pairs)


def _have_one_form(one: Figure, other: Figure) -> bool:
    if (one.decimals, one.marks) != (other.decimals, other.marks):
        return False
    return bool(one.decimals or one.marks) or abs(len(one.digits) - len(other.digits)) <= 1


def _sound(text: str) -> Figure | None:
    figure = parse_figure(text)
    return figure if figure and figure.digits and not figure.flaw else None


def _is_meant_as_figure(text: str) -> bool:
    """Among words, b1 is a name, and 12a45 is a figure with a slip in it."""
    figure = parse_figure(text)
    return bool(figure and (not figure.flaw or len(figure.digits) > 3))


def _has_value(cells: Sequence[str]) -> bool:
    return any(_is_meant_as_figure(text) for text in cells)


def _texts(body: Sequence[_Row], column: int) -> list[str]:
    """Return a column's texts, less what a spreadsheet has done to them."""
    texts = [cells[column].removeprefix("'") if column < len(cells) else "" for _, cells in body]
    if any(_EXPONENT.fullmatch(text) and int(text[-3:]) in _PRINTED_POWERS for text in texts):
        return texts
    return [format(Decimal(text), "f") if _EXPONENT.fullmatch(text) else text for text in texts]


def _entries(
    source: str, body: Sequence[_Row], head: str, texts: Sequence[str], values: ColumnValues
) -> list[Cell | str | None]:
    """Return each cell, or the word that stands in its place. Refuse a value that is not clear."""
    for row, text, flaw in zip(body, texts, values.flaws, strict=True):
        if _NOT_COMPUTED.fullmatch(text.strip()):
            reason = "it was not computed"
        elif flaw and _is_meant_as_figure(text):
            reason = flaw
        else:
            continue
        raise TablegenError(
            f"{source}, line {row.line}, under {head}: cannot read the expected value '{text}', "
            f"since {reason}; correct it or leave the cell empty"
        )
    return [cell or text.strip() or None for cell, text in zip(values.cells, texts, strict=True)]
