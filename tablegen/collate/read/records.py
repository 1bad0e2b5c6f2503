"""Files laid out as build's CSV files are: each value is found by its arguments."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from tablegen.collate.match.library import Library
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.tokens import Sheet
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import parse_figure
from tablegen.tabulation.inference import parse_cell
from tablegen.tabulation.tables import Panel

__all__ = ["match_records"]

_SAMPLE = 200

Home = tuple[Page, Place]
Key = tuple[object, ...]


def match_records(sheet: Sheet, library: Library) -> list[Match]:
    """Nothing, unless the first row names a table's arguments and the values fit that table."""
    header = [token.text for token in sheet.lines[0]]
    tables: dict[tuple[Book, str], list[tuple[Page, int]]] = defaultdict(list)
    for book, page in library.pages:
        for number, panel in enumerate(page.panels):
            # Asked first, since a critical table's rows and columns take computing.
            if panel.table.row_key not in header:
                continue
            named = all(name in header for name in _argument_names(panel))
            if named and any(column.key in header for column in panel.columns):
                tables[book, panel.table.name].append((page, number))
    if not tables:
        return []
    records = [
        (line[0].line, {name: token.text for name, token in zip(header, line, strict=False)})
        for line in sheet.lines[1:]
    ]
    # Tables such as x and y have the same header, so a sample of the values decides.
    sample = records[:: len(records) // _SAMPLE + 1]
    trials = {table: _matches(table[0], panels, sample) for table, panels in tables.items()}
    best = max(trials, key=lambda table: sum(match.score for match in trials[table]))
    if sum(2 * match.score - len(match.readings) for match in trials[best]) <= 0:
        return []
    return _matches(best[0], tables[best], records)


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
                strays += [Reading(record[key], line=line)] if parse_figure(record[key]) else []
                continue
            page, place, cell = found
            match = matches.setdefault(page, Match(book, page))
            reading = Reading(_in_notation(record[key], cell), line=line)
            match.add(place, reading)
            match.score += _is_near(record[key], cell)
    for match in list(matches.values())[-1:]:
        match.unplaced = strays
    return list(matches.values())


def _homes(panels: Sequence[tuple[Page, int]]) -> dict[Key, list[Home]]:
    """A row or column that the book repeats has two."""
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
    """On the page that the record names, or else on its first."""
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


def _is_near(text: str, cell: Cell) -> bool:
    """A table that was truncated, or made on another ellipsoid, is still this table."""
    given = parse_cell(text)
    if given and abs(given.value - cell.value) <= max(cell.last_place, abs(cell.value) / 3000):
        return True
    return bool(given and given.units == cell.units)


def _in_notation(text: str, cell: Cell) -> str:
    """A sexagesimal entry is given as a plain number."""
    given = parse_cell(text) if cell.notation.sexagesimal else None
    if not given or given.notation.sexagesimal:
        return text
    units = given.value / cell.last_place
    return cell._replace(units=round(units)).in_full if abs(units - round(units)) < 0.05 else text
