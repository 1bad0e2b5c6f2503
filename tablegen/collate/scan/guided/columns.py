"""Writing out a column's figures, with the signs and points that the whole column must judge."""

import re
from collections import Counter
from collections.abc import Mapping
from operator import itemgetter

from tablegen.collate.matches import HEAD, Place
from tablegen.collate.scan.cells import CellPrint
from tablegen.collate.scan.guided.expected import Expected, has_neighbours_leading_digits
from tablegen.collate.scan.guided.signs import misplaced_points, read_signs
from tablegen.collate.scan.second_readings import SecondReading
from tablegen.language import _
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.marks import has_minus_above
from tablegen.ocr.verdicts import Verdict
from tablegen.ocr.words import TYPE_PX, digits_of

__all__ = ["ColumnWriter", "is_entry"]

SIGN_CARRIED = 0.6  # If such a share of its minuses are left out, they are carried down.
SIGN_IN_HEAD = 0.8  # If such a share of a column lacks its minus, the head may have it.
USUAL_SPACE = 0.85  # A true space is seldom missed, and a narrow 1 often seems to have one.

Column = dict[Place, SecondReading]


def is_entry(place: Place) -> bool:
    """As against a label or a head."""
    return place.row >= 0 and place.column >= 0


class ColumnWriter:
    """Puts the digits that were read into the form of the expected figures."""

    def __init__(
        self,
        page: Pixels,
        cells: Mapping[Place, CellPrint],
        verdicts: Mapping[Place, Verdict],
        expected: Mapping[Place, Expected],
    ) -> None:
        self._page, self._cells, self._verdicts, self._expected = page, cells, verdicts, expected

    def write(self, places: list[Place]) -> Column:
        signed = sum("-" in self._expected[place].text for place in places) > 1
        column = {place: self._figure(place, signed=signed) for place in places}
        words = {place: self._cells[place].word for place in places}
        for place in misplaced_points(words, self._expected):
            doubt = _("its point was read in another place: {text}")
            column[place] = column[place].doubted(doubt.format(text=words[place].text.rstrip(". ")))
        return _with_usual_spaces(column | self._with_implied_signs(column))

    def _figure(self, place: Place, *, signed: bool) -> SecondReading:
        cell, expected, verdict = self._cells[place], self._expected[place], self._verdicts[place]
        word, digits = cell.word, verdict.digits
        if not digits:
            return SecondReading(word.text, verdict.doubt, cell.box, word.text)
        _left, top, right, bottom = word.box
        left = int(verdict.extents[0, 0])
        right = max(int(verdict.extents[-1, 1]), min(right, cell.box[2]))
        if not expected.could_be(digits):
            return SecondReading(word.text, verdict.doubt, (left, top, right, bottom), word.text)
        text, sign_doubt, left = read_signs(
            self._page, expected.written_with(digits), verdict, cell.box[0], signed=signed
        )
        if text.startswith("("):
            left -= TYPE_PX // 2
        doubt = verdict.doubt or self._doubt_of_place(place, digits) or sign_doubt
        printed = expected.as_printed(text, digits, word.text)
        return SecondReading(text, doubt, (left, top, right, bottom), printed)

    def _doubt_of_place(self, place: Place, digits: str) -> str:
        expected = self._expected[place]
        is_short = len(digits) in expected.short_lengths and is_entry(place)
        if is_short and not has_neighbours_leading_digits(place, len(digits), self._expected):
            return _("the digits that it leaves out are not those of the cell before it")
        if self._cells[place].is_flush or expected.resembles(digits) or expected.is_near(digits):
            return ""
        return _("its place on the scan is not clear")

    def _with_implied_signs(self, column: Column) -> Column:
        """Give a minus to the figures that have it from an entry above them, or from the head."""
        nonzero = sorted(place for place in column if int(self._expected[place].digits))
        negative = [place for place in nonzero if self._expected[place].text[0] == "-"]
        unsigned = sum(not column[place].text.startswith("-") for place in negative)
        if len(negative) > unsigned > max(SIGN_CARRIED * len(negative), 2):
            return self._with_signs_carried({place: column[place] for place in nonzero})
        if unsigned > max(SIGN_IN_HEAD * len(nonzero), 2) and self._head_has_minus(
            next(iter(column))
        ):
            return {place: _negated(column[place]) for place in nonzero}
        return {}

    def _with_signs_carried(self, column: Column) -> Column:
        """A minus holds down the column until a plus is printed."""
        carried, is_negative = {}, False
        for place, reading in column.items():
            if reading.text.startswith("-") or "+" in self._cells[place].word.text:
                is_negative = reading.text.startswith("-")
            elif is_negative and self._expected[place].text[0] == "-":
                carried[place] = _negated(reading)
            elif is_negative:
                carried[place] = reading.doubted(_("no plus sign can be seen"))
        return carried

    def _head_has_minus(self, first: Place) -> bool:
        """Look above the column, and above any panel that is stacked on top of it."""
        own = self._cells[first].box
        stack = [
            cell.box
            for place, cell in self._cells.items()
            if place.row != HEAD and own[0] < cell.box[2] and cell.box[0] < own[2]
        ]
        topmost = min(stack, key=itemgetter(1), default=own)
        return has_minus_above(self._page, own) or has_minus_above(self._page, topmost)


def _with_usual_spaces(column: Column) -> Column:
    """Keep only the spaces that most figures of the same length have: loose type shows many."""
    gaps = {place: re.split("[0-9]", reading.as_printed) for place, reading in column.items()}
    lengths = Counter(map(len, gaps.values()))
    spaces = Counter(
        (len(own), n) for own in gaps.values() for n, gap in enumerate(own) if gap == " "
    )
    tidied = {}
    for place, own in gaps.items():
        text, digits = "", digits_of(column[place].as_printed)
        for number, gap in enumerate(own):
            is_usual = spaces[len(own), number] >= USUAL_SPACE * lengths[len(own)]
            text += gap if is_usual or not digits else gap.replace(" ", "")
            text += digits[number : number + 1]
        tidied[place] = column[place]._replace(as_printed=text)
    return tidied


def _negated(reading: SecondReading) -> SecondReading:
    return reading._replace(text=f"-{reading.text}") if reading.text[:1].isdigit() else reading
