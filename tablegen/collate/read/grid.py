"""A grid of expected values, as a book of one table."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from pathlib import Path

from tablegen.arithmetic import Exact
from tablegen.collate.figures import Figure, parse_figure
from tablegen.collate.match.lines import document_lines
from tablegen.collate.matches import Match, Place, Reading
from tablegen.errors import TablegenError
from tablegen.reading import Document, Row
from tablegen.tabulation.arguments import Argument
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.cells import DMS, PLAIN, Cell
from tablegen.tabulation.markup import literal
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = ["GRID", "figure_cell", "given_panel", "grid_book", "match_by_labels"]

GRID = "grid"
"""The name of the book, and of its table."""
_EXPONENT = re.compile(r"-?[0-9](?:\.[0-9]+)?[Ee][-+][0-9][0-9]?")
"""As a spreadsheet writes a small value."""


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


def figure_cell(figure: Figure, decimals: int) -> Cell:
    """The figure as an entry with so many decimals, which must be no fewer than its own."""
    units = int(figure.digits) * 10 ** (decimals - (figure.decimals or 0))
    is_angle = figure.marks == "°'\""
    if is_angle:
        minutes, rest = divmod(units, 10 ** (2 + decimals))
        units = (minutes // 100 * 60 + minutes % 100) * 60 * 10**decimals + rest
    units = -units if figure.negative else units
    return Cell(units, decimals, Fraction(units, 10**decimals), DMS if is_angle else PLAIN)


def grid_book(document: Document) -> Book:
    """Each sheet of a workbook is a page."""
    sheets = [list(rows) for _, rows in groupby(document.rows, lambda row: row.sheet)]
    panels = [panel for rows in sheets if (panel := _panel(document.name, rows))]
    if not panels:
        raise TablegenError(
            f"{document.name}: it has no expected values; give a header row, then rows that each "
            "begin with their label"
        )
    name = Path(document.name).name
    pages = [Page([[panel]], title=literal(name)) for panel in panels]
    return Book(GRID, literal(name), [Section("", pages)])


def match_by_labels(rows: Sequence[Row], book: Book) -> list[Match]:
    """For a grid with too few figures to be known by them: the copy must be laid out as it is."""
    lines = {cells[0]: (row.number, cells[1:]) for row in rows if (cells := _cells(row))}
    matches = []
    for page in book.pages if len(lines) == len(rows) else ():
        match, (panel,) = Match(book, page), page.panels
        given = [lines.get(row.label, (0, ())) for row in panel.rows]
        if all(len(texts) == len(panel.columns) for _, texts in given):
            for row, (number, texts) in enumerate(given):
                for column, text in enumerate(texts):
                    if text:
                        match.add(Place(0, row, column), Reading(text, line=number))
            matches.append(match)
    return matches


def _cells(row: Row) -> Sequence[str]:
    if row.separator == " " and (line := document_lines(Document("", [row]))[0]).tokens:
        return [token.text for token in line.tokens]
    return row.cells


def _panel(name: str, rows: list[Row]) -> Panel | None:
    table = [(row, cells) for row in rows if len(cells := _cells(row)) > 1]
    separators = Counter(row.separator for row, _ in table)
    table = [found for found in table if found[0].separator == separators.most_common(1)[0][0]]
    # Heads may be figures too, so the first row is a head whatever it holds.
    head = next((i for i, (_, cells) in enumerate(table) if any(cells[1:])), len(table))
    start = next((i for i in range(head + 1, len(table)) if _is_row(table[i][1])), None)
    if start is None:
        return None
    header = next(cells for _, cells in table[start - 1 :: -1] if _is_header(cells, table[head][1]))
    body = [found for found in table[head:start] if not any(found[1][1:])]
    body += table[start:]
    width = max(len(cells) for _, cells in body)
    heads = [(header[c] if c < len(header) else "") or f"column {c}" for c in range(1, width)]
    heads = [f"{h} ({c})" if heads.count(h) > 1 else h for c, h in enumerate(heads, 1)]
    figures = [[_checked(name, row, cells, c) for row, cells in body] for c in range(1, width)]
    decimal_commas = body[0][0].separator == ";"
    columns = [_column(column, decimal_commas) for column in figures]
    return given_panel(GRID, header[0], [cells[0] for _, cells in body], heads, columns)


def _is_row(cells: Sequence[str]) -> bool:
    figures = [figure for figure in map(parse_figure, cells[1:]) if figure]
    return bool(cells[0]) and any(not f.flaw or len(f.digits) > 3 for f in figures)


def _is_header(cells: Sequence[str], first: Sequence[str]) -> bool:
    """Not a row that is left uncompared, which begins with a figure or is empty."""
    return cells is first or (any(cells[1:]) and not parse_figure(cells[0]))


def _checked(name: str, row: Row, cells: Sequence[str], column: int) -> Figure | None:
    text = cells[column] if column < len(cells) else ""
    figure = parse_figure(format(Decimal(text), "f") if _EXPONENT.fullmatch(text) else text)
    if figure and figure.flaw and len(figure.digits) > 3:
        raise TablegenError(
            f"{name}, line {row.number}: cannot read the expected value '{text}', since "
            f"{figure.flaw}; correct it or leave the cell empty"
        )
    return figure if figure and not figure.flaw and figure.digits else None


def _column(figures: list[Figure | None], decimal_commas: bool) -> list[Cell | None]:
    if decimal_commas:
        figures = [f._replace(decimals=3) if f and f.comma else f for f in figures]
    pointed = [figure for figure in figures if figure and figure.decimals]
    # If no figure ends in a zero, a spreadsheet may have dropped them.
    zeros_kept = any(figure.digits.endswith("0") for figure in pointed)
    least = 0 if zeros_kept else max((figure.decimals or 0 for figure in pointed), default=0)
    return [figure and figure_cell(figure, max(figure.decimals or 0, least)) for figure in figures]
