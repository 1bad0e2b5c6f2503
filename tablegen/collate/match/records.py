"""Matches a file laid out as `build`'s CSV files are, in which each value has its arguments.

Such a file needs no alignment: a value's cell is looked up. The usual score tells which of the
tables with those arguments it is.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from tablegen.collate.match.library import Library
from tablegen.collate.match.score import evidence, expected_figure
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.tokens import Sheet
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import WORD, parse_figure
from tablegen.tabulation.tables import Panel

__all__ = ["match_records"]

_SAMPLE = 200
"""About so many records are scored to choose among tables."""

Home = tuple[Page, Place]
Key = tuple[object, ...]


def match_records(sheet: Sheet, library: Library) -> list[Match]:
    """Return no match unless the first row names a table's arguments, and the values fit it."""
    header = [token.text for token in sheet.lines[0]]
    if not (tables := _tables_named(header, library)):
        return []
    records = [
        (line[0].line, {name: token.text for name, token in zip(header, line, strict=False)})
        for line in sheet.lines[1:]
    ]
    # Tables such as x and y have the same header, so a sample of the values decides.
    sample = records[:: len(records) // _SAMPLE + 1]
    trials = {table: _matches(table[0], panels, sample) for table, panels in tables.items()}
    best = max(trials, key=lambda table: sum(match.score for match in trials[table]))
    if sum(match.score for match in trials[best]) <= 0:
        return []
    return _matches(best[0], tables[best], records)


def _tables_named(
    header: Sequence[str], library: Library
) -> dict[tuple[Book, str], list[tuple[Page, int]]]:
    """Find the panels of each table that has its arguments, and some column, in the header."""
    tables = defaultdict(list)
    for book, page in library.pages:
        for number, panel in enumerate(page.panels):
            # Asked first, since a critical table's rows and columns take computing.
            if panel.table.row_key not in header:
                continue
            named = all(name in header for name in _argument_names(panel))
            if named and any(column.key in header for column in panel.columns):
                tables[book, panel.table.name].append((page, number))
    return tables


def _argument_names(panel: Panel) -> list[str]:
    return sorted(panel.arguments_at(panel.rows[0], panel.columns[0]))


def _matches(
    book: Book,
    panels: Sequence[tuple[Page, int]],
    records: Sequence[tuple[int, Mapping[str, str]]],
) -> list[Match]:
    homes = _homes(panels)
    names = _argument_names(panels[0][0].panels[panels[0][1]])
    keys = dict.fromkeys(c.key for page, number in panels for c in page.panels[number].columns)
    matches: dict[Page, Match] = {}
    strays = []
    for line, record in records:
        arguments = [_argument(record.get(name, "")) for name in names]
        for key in filter(record.get, keys):
            found = _cell(homes.get((key, *arguments), []), record.get("page"))
            if not found:
                if parse_figure(record[key]):
                    strays.append(Reading(record[key], line=line))
                continue
            page, place, cell = found
            match = matches.setdefault(page, Match(book, page))
            # Without marks, only the page column shows that a figure is a number and not places.
            is_number = cell.notation.marked or "page" in record
            reading = Reading(
                _in_notation(record[key], cell) if is_number else record[key], line=line
            )
            match.add(place, reading)
            figure = parse_figure(reading.text) or WORD
            match.score += evidence(figure, expected_figure(cell), approximate=True)
    for match in list(matches.values())[-1:]:
        match.unplaced = strays
    return list(matches.values())


def _homes(panels: Sequence[tuple[Page, int]]) -> dict[Key, list[Home]]:
    """Index the cells by column and arguments. One that the book repeats has two homes."""
    homes = defaultdict(list)
    for page, number in panels:
        panel = page.panels[number]
        for r, row in enumerate(panel.rows):
            for c, column in enumerate(panel.columns):
                arguments = sorted(panel.arguments_at(row, column).items())
                key = (column.key, *(round(float(value), 6) for _, value in arguments))
                homes[key].append((page, Place(number, r, c)))
    return homes


def _cell(homes: Sequence[Home], folio: str | None) -> tuple[Page, Place, Cell] | None:
    """Take the cell on the page that the record names, or else on its first page."""
    if not homes:
        return None
    page, place = min(homes, key=lambda home: home[0].folio != folio)
    panel = page.panels[place.panel]
    cell = panel.columns[place.column].cell(panel.rows[place.row].value)
    return (page, place, cell) if cell else None


def _argument(text: str) -> float | None:
    above, _, below = text.replace(",", ".").partition("/")
    try:
        return round(float(above) / float(below or 1), 6)
    except (ValueError, ArithmeticError):
        return None


def _in_notation(text: str, cell: Cell) -> str:
    """Write a sexagesimal entry, which the file gives as a plain number, in its places."""
    figure = parse_figure(text)
    if not (figure and cell.notation.sexagesimal) or figure.flaw or figure.marks:
        return text
    units = figure.value / cell.last_place
    # Sixtieths do not end as decimals, so the number is near a whole count of units at best.
    return cell._replace(units=round(units)).in_full if abs(units - round(units)) < 0.05 else text
