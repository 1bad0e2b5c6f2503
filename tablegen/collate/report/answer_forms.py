"""For each cell of a scan, what `read_answer` needs to know of it and of its column."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from tablegen.collate.matches import HEAD, RIGHT, Place, Reading
from tablegen.collate.report.answers import (
    POWER,
    FigureForm,
    Form,
    LabelForm,
    digits_of,
    label_key,
    normalised,
    split_figure,
)
from tablegen.collate.results import PageResult
from tablegen.tabulation.cells import PLAIN, Cell
from tablegen.tabulation.markup import plain

__all__ = ["AnswerForms"]


class _ColumnHabits(NamedTuple):
    """How the copy prints a column, as far as the machine is sure of it."""

    more_decimals: int
    """Than we print: the copy may have another unit."""
    short_lengths: set[int]
    omits_minus: bool


class AnswerForms:
    """The forms of one page. They rest on the machine's readings alone, never on an answer,
    so they are the same when the report is written and when its decisions are applied."""

    def __init__(self, page: PageResult, tolerance: int = 0) -> None:
        self._match, self._tolerance = page.match, tolerance
        self._readings = {
            place: reading.before_decision or reading
            for place, reading in page.match.readings.items()
        }
        self._without_value = {remark.place for remark in page.review if not remark.computed}
        self._without_value |= {remark.place for remark in page.untested}
        self._habits: dict[tuple[int, int], _ColumnHabits] = {}

    def __getitem__(self, place: Place) -> Form:
        if min(place) < 0:
            return self._label_form(place)
        cell = self._match.cell(place)
        return self._figure_form(place, cell) if cell and place not in self._without_value else None

    def _label_form(self, place: Place) -> LabelForm:
        panel = self._match.page.panels[place.panel]
        if place.row == HEAD:
            column = panel.columns[place.column]
            text, other = column.label, plain(column.head).split("\n")[0]
        else:
            rows = panel.complements if place.column == RIGHT and panel.complements else panel.rows
            text, other = rows[place.row].label, rows[place.row].in_full
        keys = {key for each in (text, other) for key in _shortened_keys(each)}
        return LabelForm(text, sorted(keys))

    def _figure_form(self, place: Place, cell: Cell) -> FigureForm:
        habits, notation, point = self._habits_of(place), cell.notation, cell.printed_decimals
        decimals = [point]
        if not notation.sexagesimal:
            decimals += [max(cell.decimals, 0), point + habits.more_decimals]
        zeros = 0 if notation.power else max(-cell.decimals, 0)
        kept = notation.kept(cell.decimals)
        return FigureForm(
            digits=cell.digits,
            is_negative=cell.units < 0,
            is_barred=notation.barred,
            in_full=cell.in_full,
            templates=(_template(cell, 1), _template(cell, -1)),
            decimals=list(dict.fromkeys(decimals)),
            exponent=-cell.decimals - zeros,
            places=_later_places(cell),
            marks=[normalised(mark) for mark in notation.marks],
            is_sign_implied=habits.omits_minus and not self._must_print_sign(place, cell),
            short_lengths=sorted(habits.short_lengths | ({kept} if kept else set())),
            length_seen=len(_digits_seen(self._readings[place], cell)),
            zeros=zeros,
            tolerance=self._tolerance,
        )

    def _must_print_sign(self, place: Place, cell: Cell) -> bool:
        """Say whether the column prints a sign only where it changes, and it changes here."""
        if cell.notation.sign != "change":
            return False
        above = self._match.cell(place._replace(row=place.row - 1)) if place.row else None
        return not above or (above.units < 0) != (cell.units < 0)

    def _habits_of(self, place: Place) -> _ColumnHabits:
        key = place.panel, place.column
        if key not in self._habits:
            column = [
                (reading, cell)
                for at, reading in self._readings.items()
                if (at.panel, at.column) == key and (cell := self._match.cell(at))
            ]
            sure = [(reading, cell) for reading, cell in column if not reading.doubt]
            self._habits[key] = _habits(sure if len(sure) > 1 else column)
        return self._habits[key]


def _habits(column: list[tuple[Reading, Cell]]) -> _ColumnHabits:
    shifts: Counter[int] = Counter()
    short: Counter[int] = Counter()
    has_minus = []
    for reading, cell in column:
        printed = split_figure(reading.as_printed or reading.text)
        length = len(_digits_seen(reading, cell))
        if 0 < length < len(cell.digits.lstrip("0")):
            short[length] += 1
            continue
        fraction = printed.body.rpartition(".")[2] if "." in printed.body else ""
        shifts[len(digits_of(fraction)) - cell.printed_decimals] += 1
        if cell.units < 0:
            has_minus.append(printed.sign == "-")
    # No keyboard has the bar that is a logarithm's minus.
    notations = {cell.notation for _reading, cell in column}
    is_declared = any(each.sign in ("head", "change") or each.barred for each in notations)
    return _ColumnHabits(
        more_decimals=shifts.most_common(1)[0][0] if shifts else 0,
        short_lengths={length for length, count in short.items() if count > 1},
        omits_minus=is_declared or has_minus.count(False) > max(has_minus.count(True), 1),
    )


def _digits_seen(reading: Reading, cell: Cell) -> str:
    """Return the digits that the machine saw, with each sexagesimal place two digits wide."""
    is_sexagesimal = bool(cell.notation.sexagesimal)
    body = split_figure(reading.as_printed or reading.text, is_sexagesimal=is_sexagesimal).body
    if is_sexagesimal:
        body = re.sub(r"(?<=[^0-9.])[0-9](?![0-9])", r"0\g<0>", body)
    return digits_of(body)


def _later_places(cell: Cell) -> int:
    notation = cell.notation
    if not notation.sexagesimal:
        return 0
    return len(notation.marks) - 1 if notation.marks else cell.decimals


def _template(cell: Cell, sign: int) -> str:
    """Return the entry with this sign and a # for each digit that such an entry must have."""
    least = max(cell.notation.min_digits, 1)
    notation = replace(
        cell.notation, padded=True, fractions=False, parentheses=False, min_digits=least
    )
    if notation.power and not cell.units:
        notation = PLAIN
    size = abs(cell.units) if notation.power or notation.barred else 1
    text = cell._replace(units=sign * size, notation=notation).in_full
    # Raised digits are no [0-9], so of ×10⁻² only the 10 needs keeping.
    power = (re.search("×10", text) or POWER.search(text)) if notation.power else None
    start, end = power.span() if power else (0, 0)
    before, after = (re.sub("[0-9]", "#", part) for part in (text[:start], text[end:]))
    template = before + text[start:end] + after
    return f"({template})" if cell.notation.parentheses else template


def _shortened_keys(label: str) -> set[str]:
    """Return the keys of a label, whole and without its leading places or its trailing zeros."""
    words = label_key(label).split()
    if not re.search("[0-9]", label):
        return {" ".join(words)}
    end = len(words)
    while end > 1 and words[end - 1] == "0":
        end -= 1
    starts = [0] if words[0] == "-" else range(len(words))
    ends = range(end, len(words) + 1)
    return {" ".join(words[start:stop]) for start in starts for stop in ends if start < stop}
