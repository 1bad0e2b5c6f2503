"""Reading every entry, label and head of a page's printed tables again, by both readers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from tablegen.collate.matches import HEAD, Place
from tablegen.collate.printed.model import PrintedTable
from tablegen.collate.scan.blind.doubts import column_doubts, page_doubts, weak_digit
from tablegen.collate.scan.blind.gaps import digit_spacing, measure_column
from tablegen.collate.scan.blind.punctuation import punctuate_column
from tablegen.collate.scan.cells import (
    CellLocator,
    CellPrint,
    FreeWords,
    is_read_whole,
    read_afresh,
    words_of,
)
from tablegen.collate.scan.second_readings import Reread, SecondReading
from tablegen.language import _
from tablegen.ocr.glyphs.shapes import Figure, Specimens
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.marks import has_shape_of_infinity, ink_bounds, read_placeholder
from tablegen.ocr.picture import FirstReading
from tablegen.ocr.text import read_text
from tablegen.ocr.verdicts import TwoReaders, Verdict
from tablegen.ocr.words import SURE, TYPE_PX, Word, digits_of, join_words

__all__ = ["reread_tables"]

SURE_OF_A_WORD = 0.75  # A word has no value, so one unsure letter does little harm.
FEWEST_LETTERS = 2  # of a word. A lone letter in a column of figures is a misread digit.
_FIGURE_HEAD = re.compile(r"[\W_ºOoIl]*\d[\W\d_ºOoIl]*|[Oo]")
_LIKE_INFINITY = re.compile(r"([-+]?)\W*(?:(∞|8)|[0oOc]{2})\W*")


def reread_tables(
    reading: FirstReading, tables: Sequence[PrintedTable], carried: Specimens
) -> tuple[list[Reread], Specimens]:
    """The tables of a picture share their type, so are read together. Each is a Place's panel."""
    page = reading.page.unruled
    parts = {place: own for place, own in _words_by_place(tables) if own}
    words = FreeWords(
        [word for line in reading.lines for word in line],
        (word for own in parts.values() for word in own),
    )
    cells = _locate_cells(page, words, tables, parts)
    texts = {place: text for place, cell in cells.items() if (text := _as_text(page, place, cell))}
    figures = {
        place: cell
        for place, cell in cells.items()
        if place not in texts and (place in parts or _may_be_lost_figure(place, cell, parts))
    }
    readers = TwoReaders(page, [Figure(c.word, c.box) for c in figures.values()], carried)
    verdicts = {place: readers.read(index, weak_digit) for index, place in enumerate(figures)}
    found = texts | _written_out(page, figures, verdicts)
    for place in figures.keys() - parts.keys():
        if not verdicts[place].digits:  # The engine took a speck in an empty place for a digit.
            del found[place]
    results = [
        Reread(
            {p._replace(panel=0): cell for p, cell in found.items() if p.panel == number},
            [n for n, r in enumerate(table.unplaced) if not words.taken.issuperset(words_of(r))],
            [],
        ).with_corners(reading.page)
        for number, table in enumerate(tables)
    ]
    return results, readers.specimens


def _words_by_place(tables: Sequence[PrintedTable]) -> Iterator[tuple[Place, list[Word]]]:
    for number, table in enumerate(tables):
        for index, head in enumerate(table.heads):
            yield Place(number, HEAD, index), words_of(head.reading)
        for index, column in enumerate(table.columns):
            for row, entry in column.entries.items():
                yield Place(number, row, index), words_of(entry.reading)


def _locate_cells(
    page: Pixels,
    words: FreeWords,
    tables: Sequence[PrintedTable],
    parts: Mapping[Place, list[Word]],
) -> dict[Place, CellPrint]:
    """Box every place of every table, the empty ones too: their print may have been missed."""
    body = {place: own for place, own in parts.items() if place.row != HEAD}
    joined = {place: join_words(own) for place, own in parts.items()}
    lengths = Counter((p.panel, p.column, len(joined[p].digits)) for p in body)
    guides = {
        p
        for p in body
        if joined[p].is_figure and lengths[p.panel, p.column, len(joined[p].digits)] > 1
    }
    locator = CellLocator(words, body, guides)
    cells = {p: CellPrint(word, word.box) for p, word in joined.items() if p.row == HEAD}
    for number, table in enumerate(tables):
        for row, column in product(range(table.row_count), range(len(table.columns))):
            place = Place(number, row, column)
            if place in joined and _is_wording(joined[place].text):
                cells[place] = CellPrint(joined[place], joined[place].box)
            elif (cell := locator.locate(place)) and (place in joined or words.is_clear(cell)):
                cells[place] = cell if is_read_whole(page, cell) else read_afresh(page, cell)
    return cells


def _is_wording(text: str) -> bool:
    return sum(map(str.isalpha, text)) >= max(FEWEST_LETTERS, len(digits_of(text)))


def _as_text(page: Pixels, place: Place, cell: CellPrint) -> SecondReading | None:
    """Read a cell that holds no figure: a word, ∞, a dash or a ditto mark. None for any other."""
    word = cell.word
    if infinity := _as_infinity(page, word):
        return infinity
    if not word.digits and (mark := read_placeholder(page, cell.box)):
        return SecondReading(mark, "", cell.box, mark)
    if place.row != HEAD and not _is_wording(word.text):
        return None
    box = ink_bounds(page, word.box)
    text, confidence, _characters = read_text(page, box)
    if place.row == HEAD and _is_figure_head(word, text):
        return None
    if place.row != HEAD and digits_of(text) and not _is_wording(text):
        return None
    is_sure = confidence > SURE_OF_A_WORD and (place.row == HEAD or _is_wording(text))
    return SecondReading(text, "" if is_sure else _("a letter is indistinct"), box, text)


def _is_figure_head(word: Word, free_text: str) -> bool:
    """Read as free text, a lone 0 may come out as a letter or as a Chinese character."""
    is_lone_digit = len(free_text) == 1 and word.text.isdigit() and word.confidence > SURE
    return is_lone_digit or bool(_FIGURE_HEAD.fullmatch(free_text))


def _as_infinity(page: Pixels, word: Word) -> SecondReading | None:
    """The engine may call ∞ an 8, which the shape of its ink refutes; or 00, which it may be."""
    if not (found := _LIKE_INFINITY.fullmatch(word.text.replace(" ", ""))):
        return None
    sign_xs = [x for mark, x in word.mark_xs if mark in "+-"]
    left = round(sign_xs[0] + TYPE_PX / 2) if found[1] and sign_xs else word.left
    has_its_shape = has_shape_of_infinity(page, (left, *word.box[1:]))
    if not has_its_shape and found[2] != "∞":
        return None
    doubt = "" if has_its_shape and found[2] else _("it may be ∞")
    return SecondReading(f"{found[1]}∞", doubt, word.box, f"{found[1]}∞")


def _may_be_lost_figure(place: Place, cell: CellPrint, parts: Mapping[Place, list[Word]]) -> bool:
    """Whether print in an empty place is more than a scrap of a rule or a speck."""
    beside = [parts.get(place._replace(row=place.row + step)) for step in (-2, -1, 1, 2)]
    lengths = [len(join_words(own).digits) for own in beside if own]
    digits = cell.word.digits
    return bool(digits.strip("1")) or len(digits) >= min(lengths, default=2) > 0


def _written_out(
    page: Pixels, cells: Mapping[Place, CellPrint], verdicts: Mapping[Place, Verdict]
) -> dict[Place, SecondReading]:
    """Give each figure its marks and its doubts, column by column."""
    found = {
        place: SecondReading(cell.word.text, verdicts[place].doubt, cell.box, cell.word.text)
        for place, cell in cells.items()
        if not verdicts[place].digits
    }
    columns = _columns({place: cell for place, cell in cells.items() if place not in found})
    spacing = digit_spacing(verdicts.values())
    of_the_page, lead_to_accuse = page_doubts({p: v for p, v in verdicts.items() if p.row != HEAD})
    for places in columns:
        own = [verdicts[place] for place in places]
        measured = measure_column(page, own, [cells[place].box for place in places], spacing)
        written = punctuate_column(page, measured)
        texts = [figure.text for figure in written]
        odd = {} if places[0].row == HEAD else dict(zip(places, column_doubts(texts), strict=True))
        for place, verdict, figure in zip(places, own, written, strict=True):
            doubt = verdict.doubt or figure.doubt or odd.get(place) or of_the_page.get(place, "")
            rivals = _rivals(verdict, lead_to_accuse)
            found[place] = SecondReading(figure.text, doubt, figure.box, figure.text, rivals)
    return found


def _columns(cells: Mapping[Place, CellPrint]) -> list[list[Place]]:
    """Group the figures that are likely to be written alike: a column, or a line of heads."""
    groups: dict[tuple[int, int, int], list[Place]] = defaultdict(list)
    line, level = 0, 0.0
    for place, cell in cells.items():
        if place.row != HEAD:
            groups[place.panel, 0, place.column].append(place)
            continue
        if abs(cell.word.middle - level) > TYPE_PX / 2:
            line += 1
        level = cell.word.middle
        groups[place.panel, HEAD, line].append(place)
    return list(groups.values())


def _rivals(verdict: Verdict, lead_to_accuse: float) -> tuple[str, ...]:
    could_be = (verdict.leads < lead_to_accuse) | verdict.damaged[:, None]
    for reading in (verdict.by_shapes, *(look.digits for look in verdict.looks)):
        if len(reading) == len(verdict.digits):
            could_be[np.arange(len(reading)), list(map(int, reading))] = True
    return tuple("".join(map(str, np.flatnonzero(row))) for row in could_be)
