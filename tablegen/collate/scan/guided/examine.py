"""From aligned words to a trusted or a doubted text for each cell and label."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial

from tablegen.collate.matches import HEAD, RIGHT, Match, Place
from tablegen.collate.scan.cells import CellPrint, words_of
from tablegen.collate.scan.guided.columns import ColumnWriter, is_entry
from tablegen.collate.scan.guided.doubts import needs_more_looks, objection, page_doubts
from tablegen.collate.scan.guided.expected import SHORT, Expected, expected_column
from tablegen.collate.scan.guided.realign import locate_cells
from tablegen.collate.scan.second_readings import Reread, SecondReading
from tablegen.language import _
from tablegen.ocr.glyphs.shapes import Figure, Specimens
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.picture import FirstReading
from tablegen.ocr.verdicts import TwoReaders
from tablegen.ocr.words import TYPE_PX, Word, join_words
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.inference import parse_cell
from tablegen.tabulation.markup import plain

__all__ = ["examine", "expected_cells"]

FEW_SPECIMENS = 12  # A rarer digit is also learnt from figures outside the table,
PLAIN_ENOUGH = 0.98  # if the engine is so sure of them,
MOST_FROM_OUTSIDE = 60  # and from no more than so many.


def expected_cells(match: Match) -> dict[Place, Cell]:
    """The page's entries, and those of the labels and heads that were found which are figures."""
    panels = match.page.panels
    cells = {
        Place(number, row, column): cell
        for number, panel in enumerate(panels)
        for row, entries in enumerate(panel.cells)
        for column, cell in enumerate(entries)
        if cell
    }
    for place in match.labels:
        panel = panels[place.panel]
        if place.row == HEAD:
            text = plain(panel.columns[place.column].head).split("\n")[0]
        else:
            rows = (panel.complements if place.column == RIGHT else ()) or panel.rows
            text = plain(rows[place.row].label)
        if cell := parse_cell(text):
            cells[place] = cell
    return cells


def examine(
    reading: FirstReading, matches: Sequence[Match], carried: Specimens
) -> tuple[list[Reread], Specimens]:
    """Read every cell of a picture twice. Its pages share their type, so are read together."""
    page, words = reading.page.unruled, [word for line in reading.lines for word in line]
    panels = [(match, n) for match in matches for n in range(len(match.page.panels))]
    values, aligned = _numbered_through(matches)
    first = _expected(values, {place: join_words(own).digits for place, own in aligned.items()})
    cells = locate_cells(page, words, aligned, first)
    expected = _expected(values, {place: cell.word.digits for place, cell in cells.items()})
    used = {word for cell in cells.values() for word in cell.parts}
    unplaced = dict(_unplaced_words(matches, used))

    figures = [Figure(c.word, c.box, expected[p].padded(c.word.digits)) for p, c in cells.items()]
    figures += [Figure(word, word.box, "") for word in unplaced.values()]
    figures += _rare_digits([word for word in words if word not in used], figures)
    readers = TwoReaders(page, figures, carried)
    found, warnings = _read_cells(page, readers, cells, expected)

    results = {match: Reread({}, [], warnings) for match in matches}
    for place, cell in found.items():
        match, number = panels[place.panel]
        results[match].cells[place._replace(panel=number)] = cell
    for index, ((match, number), word) in enumerate(unplaced.items(), len(cells)):
        has_digits = readers.read(index, needs_more=lambda verdict: False).digits
        if has_digits and not _is_scrap(word, unplaced.values(), cells):
            results[match].unplaced.append(number)
    return [result.with_corners(reading.page) for result in results.values()], readers.specimens


def _numbered_through(
    matches: Sequence[Match],
) -> tuple[dict[Place, Cell], dict[Place, list[Word]]]:
    """The expected cells and the aligned words, with the panels numbered through all matches."""
    values, aligned, first = {}, {}, 0
    for match in matches:
        for place, cell in expected_cells(match).items():
            values[place._replace(panel=first + place.panel)] = cell
        for place, reading in (match.labels | match.readings).items():
            if parts := words_of(reading):
                aligned[place._replace(panel=first + place.panel)] = parts
        first += len(match.page.panels)
    return values, aligned


def _unplaced_words(
    matches: Sequence[Match], used: Collection[Word]
) -> Iterator[tuple[tuple[Match, int], Word]]:
    for match in matches:
        for number, reading in enumerate(match.unplaced):
            if parts := [word for word in words_of(reading) if word not in used]:
                yield (match, number), join_words(parts)


def _read_cells(
    page: Pixels,
    readers: TwoReaders,
    cells: Mapping[Place, CellPrint],
    expected: Mapping[Place, Expected],
) -> tuple[dict[Place, SecondReading], list[str]]:
    verdicts = {
        place: readers.read(
            index,
            partial(objection, expected[place]),
            partial(needs_more_looks, expected[place], is_entry=is_entry(place)),
        )
        for index, place in enumerate(cells)
    }
    doubts, warnings = page_doubts({p: v for p, v in verdicts.items() if is_entry(p)}, expected)
    doubts = dict.fromkeys(_out_of_order(cells), _("its place on the scan is not clear")) | doubts
    writer = ColumnWriter(page, cells, verdicts, expected)
    found = {
        place: reading.doubted(doubts.get(place, ""))
        for column in _columns(cells)
        for place, reading in writer.write(column).items()
    }
    return found, warnings


def _is_scrap(word: Word, unplaced: Iterable[Word], cells: Mapping[Place, CellPrint]) -> bool:
    """A digit or two, in no column: a piece of a rule or of the page's edge, or a blot."""
    figures = [cell.word for place, cell in cells.items() if is_entry(place)]
    figures += [other for other in unplaced if other.digits.strip("1")]
    return len(word.digits) < SHORT and sum(word.overlap(other) > 0 for other in figures) < 3


def _out_of_order(cells: Mapping[Place, CellPrint]) -> Iterator[Place]:
    """A digit or two on the wrong side of its neighbour may be another column's."""
    for place, cell in cells.items():
        following = place._replace(column=place.column + 1)
        if is_entry(place) and following in cells:
            one, other = cell.word, cells[following].word
            if other.right <= one.left and abs(one.middle - other.middle) < TYPE_PX:
                yield from (p for p in (place, following) if len(cells[p].word.digits) < SHORT)


def _columns(places: Iterable[Place]) -> Iterable[list[Place]]:
    """Group places by column. A panel's heads count as one."""
    columns = defaultdict(list)
    for place in places:
        columns[place.panel, None if place.row == HEAD else place.column].append(place)
    return columns.values()


def _expected(values: Mapping[Place, Cell], read: Mapping[Place, str]) -> dict[Place, Expected]:
    expected: dict[Place, Expected] = {}
    for column in _columns(values):
        own = {place: read[place] for place in column if place in read}
        expected |= expected_column({place: values[place] for place in column}, own)
    return expected


def _rare_digits(outside: Sequence[Word], figures: Sequence[Figure]) -> list[Figure]:
    """Choose figures from outside the table as specimens of the digits that are rare within it."""
    counts = Counter("".join(figure.word.digits for figure in figures))
    return [
        Figure(word, word.box, word.digits)
        for word in outside
        if len(word.digits) > 1 and word.confidence > PLAIN_ENOUGH and word.is_figure
        if any(counts[digit] < FEW_SPECIMENS for digit in word.digits)
    ][:MOST_FROM_OUTSIDE]
