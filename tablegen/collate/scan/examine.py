"""From aligned words to a trusted or a doubted text for each cell and label."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from tablegen.collate.matches import HEAD, RIGHT, Match, Place, Reading
from tablegen.collate.scan.confidence import Scales, Verdict, page_doubts
from tablegen.collate.scan.entries import Entry, column_entries, is_lent
from tablegen.collate.scan.marks import has_minus_above, misplaced_points, read_signs
from tablegen.collate.scan.recut import SHORT, Cut, joined, recut
from tablegen.language import _
from tablegen.ocr.glyphs.shapes import Figure, Types, read_shapes
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.words import TYPE_PX, Box, Word
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.inference import parse_cell
from tablegen.tabulation.markup import plain

__all__ = ["Examined", "examine", "expected_cells"]

FEW_SPECIMENS = 12  # A rarer digit is also learnt from figures outside the table,
PLAIN_ENOUGH = 0.98  # if the network is so sure of them,
MOST_OUTSIDERS = 60  # and from no more than so many.
SIGN_CARRIED = 0.6  # If such a share of its minuses are left out, they are carried down.
SIGN_IN_HEAD = 0.8  # If such a share of a column lacks its minus, the head may have it.


class Seen(NamedTuple):
    text: str
    doubt: str
    box: Box
    as_printed: str


class Examined(NamedTuple):
    """One match's part of a picture."""

    seen: dict[Place, Seen]
    unplaced: list[int]
    """Which of the match's unplaced figures are figures indeed, and still in no cell."""
    warnings: list[str]


def expected_cells(match: Match) -> dict[Place, Cell]:
    """The page's entries, and those of the labels that were found which are figures."""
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
    page: Pixels, words: Sequence[Word], matches: Sequence[Match], carried: Types
) -> tuple[list[Examined], Types]:
    """Read every cell of a picture twice. Its pages share their types, so are read together."""
    # Panels are numbered through all the matches.
    panels = [(match, n) for match in matches for n in range(len(match.page.panels))]
    cells: dict[Place, Cell] = {}
    aligned: dict[Place, list[Word]] = {}
    for match in matches:
        first = panels.index((match, 0))
        cells |= {Place(first + p, r, c): cell for (p, r, c), cell in expected_cells(match).items()}
        for (p, r, c), reading in (match.labels | match.readings).items():
            if parts := _words_of(reading):
                aligned[Place(first + p, r, c)] = parts
    entries = _entries(cells, {place: joined(parts).digits for place, parts in aligned.items()})
    cuts = recut(page, words, aligned, entries)
    entries = _entries(cells, {place: cut.word.digits for place, cut in cuts.items()})
    used = {word for cut in cuts.values() for word in cut.parts}
    strays = {
        (match, index): joined(parts)
        for match in matches
        for index, reading in enumerate(match.unplaced)
        if (parts := [word for word in _words_of(reading) if word not in used])
    }
    figures = [
        Figure(cut.word, cut.box, entries[p].padded(cut.word.digits)) for p, cut in cuts.items()
    ]
    figures += [Figure(word, word.box, "") for word in strays.values()]
    figures += _outsiders([word for word in words if word not in used], figures)
    shapes, carried = read_shapes(page, figures, carried)
    scales = Scales(page, shapes)
    verdicts = {
        place: scales.read(cut.word, own, entries[place], persist=_is_worth_it(place, cut, entries))
        for (place, cut), own in zip(cuts.items(), shapes, strict=False)
    }
    real = [
        key
        for (key, word), own in zip(strays.items(), shapes[len(cuts) :], strict=False)
        if scales.read(word, own, Entry("0"), persist=False).digits
        and not _is_scrap(word, strays.values(), cuts)
    ]
    doubts, warnings = page_doubts({p: v for p, v in verdicts.items() if _is_cell(p)}, entries)
    doubts = dict.fromkeys(_out_of_order(cuts), _("its place on the scan is not clear")) | doubts
    examined = {
        match: Examined({}, [index for owner, index in real if owner is match], warnings)
        for match in matches
    }
    for column in _columns(cuts):
        for place, seen in _column_seen(page, column, cuts, verdicts, entries).items():
            match, number = panels[place.panel]
            doubt = seen.doubt or doubts.get(place, "")
            examined[match].seen[place._replace(panel=number)] = seen._replace(doubt=doubt)
    return list(examined.values()), carried


def _words_of(reading: Reading) -> list[Word]:
    return list(dict.fromkeys(t.origin for t in reading.tokens if isinstance(t.origin, Word)))


def _is_scrap(word: Word, strays: Iterable[Word], cuts: Mapping[Place, Cut]) -> bool:
    """A digit or two, in no column: a piece of a rule or of the page's edge, or a blot."""
    column = [cut.word for place, cut in cuts.items() if _is_cell(place)]
    column += [other for other in strays if other.digits.strip("1")]
    in_line = sum(other.left < word.right and word.left < other.right for other in column)
    return len(word.digits) < 3 and in_line < 3


def _out_of_order(cuts: Mapping[Place, Cut]) -> Iterator[Place]:
    """A digit or two on the wrong side of its neighbour may be another column's."""
    for place, cut in cuts.items():
        following = place._replace(column=place.column + 1)
        if _is_cell(place) and following in cuts:
            one, other = cut.word, cuts[following].word
            if other.right <= one.left and abs(one.middle - other.middle) < TYPE_PX:
                yield from (p for p in (place, following) if len(cuts[p].word.digits) < SHORT)


def _is_cell(place: Place) -> bool:
    return place.row >= 0 and place.column >= 0


def _is_worth_it(place: Place, cut: Cut, entries: Mapping[Place, Entry]) -> bool:
    """A label in doubt troubles nobody, so only one that seems wrong is looked at again."""
    return _is_cell(place) or not entries[place].is_spelt(cut.word.digits)


def _columns(places: Iterable[Place]) -> Iterable[list[Place]]:
    """A panel's heads count as one."""
    columns = defaultdict(list)
    for place in places:
        columns[place.panel, None if place.row == HEAD else place.column].append(place)
    return columns.values()


def _entries(cells: Mapping[Place, Cell], read: Mapping[Place, str]) -> dict[Place, Entry]:
    entries: dict[Place, Entry] = {}
    for column in _columns(cells):
        own = {place: read[place] for place in column if place in read}
        entries |= column_entries({place: cells[place] for place in column}, own)
    return entries


def _outsiders(words: Sequence[Word], figures: Sequence[Figure]) -> list[Figure]:
    counts = Counter("".join(figure.word.digits for figure in figures))
    return [
        Figure(word, word.box, word.digits)
        for word in words
        if len(word.digits) > 1 and word.confidence > PLAIN_ENOUGH and word.is_figure
        if any(counts[digit] < FEW_SPECIMENS for digit in word.digits)
    ][:MOST_OUTSIDERS]


def _column_seen(
    page: Pixels,
    column: list[Place],
    cuts: Mapping[Place, Cut],
    verdicts: Mapping[Place, Verdict],
    entries: Mapping[Place, Entry],
) -> dict[Place, Seen]:
    """With the signs and points, of which the column as a whole must be the judge."""
    signed = sum("-" in entries[place].text for place in column) > 1
    seen = {p: _seen(page, p, cuts[p], verdicts[p], entries, signed=signed) for p in column}
    for place in misplaced_points({place: cuts[place].word for place in column}, entries):
        astray = _("its point was read in another place: {text}")
        astray = astray.format(text=cuts[place].word.text.rstrip(". "))
        seen[place] = seen[place]._replace(doubt=seen[place].doubt or astray)
    values = [place for place in column if int(entries[place].digits)]
    unsigned = [p for p in values if entries[p].text[0] == "-" != seen[p].text[:1]]
    negative = sum(entries[place].text[0] == "-" for place in values)
    if negative > len(unsigned) > max(SIGN_CARRIED * negative, 2):
        return seen | _with_signs_carried(sorted(values), seen, cuts, entries)
    if len(unsigned) > max(SIGN_IN_HEAD * len(values), 2):
        left, _top, right, _bottom = first = cuts[column[0]].box
        stack = [
            c.box for p, c in cuts.items() if p.row != HEAD and left < c.box[2] and c.box[0] < right
        ]
        if any(
            has_minus_above(page, box)
            for box in (first, min(stack, key=itemgetter(1), default=first))
        ):
            bare = [place for place in values if seen[place].text[:1].isdigit()]
            seen |= {place: seen[place]._replace(text="-" + seen[place].text) for place in bare}
    return seen


def _with_signs_carried(
    column: list[Place],
    seen: Mapping[Place, Seen],
    cuts: Mapping[Place, Cut],
    entries: Mapping[Place, Entry],
) -> dict[Place, Seen]:
    """A minus holds down the column until a plus is printed."""
    carried, is_negative = {}, False
    for place in column:
        text, doubt = seen[place][:2]
        if text.startswith("-") or "+" in cuts[place].word.text:
            is_negative = text.startswith("-")
        elif is_negative and entries[place].text[0] == "-":
            carried[place] = seen[place]._replace(text="-" * text[:1].isdigit() + text)
        elif is_negative:
            carried[place] = seen[place]._replace(doubt=doubt or _("no plus sign can be seen"))
    return carried


def _seen(
    page: Pixels,
    place: Place,
    cut: Cut,
    verdict: Verdict,
    entries: Mapping[Place, Entry],
    *,
    signed: bool,
) -> Seen:
    word, entry, (digits, doubt, extents, looks) = cut.word, entries[place], verdict[:4]
    if not digits:
        return Seen(word.text, doubt, cut.box, word.text)
    left, top, right, bottom = word.box
    left, right = int(extents[0, 0]), max(int(extents[-1, 1]), min(right, cut.box[2]))
    if not entry.could_be(digits):
        return Seen(word.text, doubt, (left, top, right, bottom), word.text)
    text, sign_doubt, left = read_signs(
        page, entry.written(digits), looks, extents, cut.box[0], signed=signed
    )
    is_short = len(digits) in entry.tails and _is_cell(place)
    if is_short and not is_lent(place, len(digits), entries):
        doubt = doubt or _("the digits that it leaves out are not those of the cell before it")
    if not (cut.is_sure or entry.resembles(digits) or entry.is_near(digits)):
        doubt = doubt or _("its place on the scan is not clear")
    printed = entry.as_printed(text, digits, word.text)
    return Seen(text, doubt or sign_doubt, (left, top, right, bottom), printed)
