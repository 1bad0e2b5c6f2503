"""What the readers of every kind of workbook share: a cell's text, and the rows that it joins."""

from collections.abc import Iterable
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.reading.limits import MOST_CHARACTERS, Limits, over_limit
from tablegen.reading.looks import PLAIN, Look
from tablegen.reading.rows import Purpose, Read, Row
from tablegen.reading.workbooks import number_formats

__all__ = ["MOST_CELLS", "CellStyle", "Sheets", "conditional_formatting"]

MOST_CELLS = 20_000_000
"""Counting the empty ones between the first column that is used and the last."""
_MOST_ROWS = 2 * 1_048_576  # Two full sheets.
_TIMES = (
    "cells that the spreadsheet holds as times were read as degrees:minutes:seconds; "
    "Excel keeps only milliseconds of a time, so format finer angles as text"
)


class CellStyle(NamedTuple):
    number_format: str = number_formats.GENERAL
    look: Look = PLAIN


class Sheets:
    """Gathers a workbook's rows, sheet after sheet, within the limits."""

    def __init__(self, purpose: Purpose, limits: Limits | None) -> None:
        self.is_list = purpose is Purpose.LIST
        self.limits = limits or Limits(_MOST_ROWS, MOST_CELLS)
        self._rows: list[Row] = []
        self._notes: dict[str, None] = {}
        self._name, self._is_hidden = "", False
        self._first_row = 0
        """Where in `_rows` the open sheet begins."""
        self._width = self._earlier_cells = self._filled = self._characters = 0

    def number(self, value: float, style: CellStyle) -> str:
        """A number's text: as it is shown, or for a list with every digit."""
        code = style.number_format
        if number_formats.is_time(value, code):
            self._notes[_TIMES] = None
        write = number_formats.in_full if self.is_list else number_formats.shown
        text = write(value, code)
        return text if style.look == PLAIN else self._shown(text, style.look)

    def text(self, runs: Iterable[tuple[str, Look | None]], style: CellStyle) -> str:
        """A text's runs, each with its own look, or None for the cell's."""
        if not self.is_list and number_formats.hides_text(style.number_format):
            return ""
        return "".join(self._shown(text, look or style.look) for text, look in runs).strip()

    def _shown(self, text: str, look: Look) -> str:
        if self.is_list and look.is_struck and text.strip():
            self._notes[f"the struck-out text of {self._name!r} was left out"] = None
        return look.shown(text)

    def begin(self, name: str, *, is_hidden: bool) -> None:
        """Begin the next sheet."""
        self._end_sheet()
        self._name, self._is_hidden = name, is_hidden

    def add(self, number: int, cells: dict[int, str], *, is_hidden: bool, times: int = 1) -> None:
        """A row's texts, by their columns from 0. It may stand for several equal rows."""
        if not (cells := {column: text for column, text in cells.items() if text}):
            return
        if self.is_list and self._is_hidden:
            note = f"the hidden sheet {self._name!r} was left out; unhide it to include it"
            self._notes[note] = None
        elif self.is_list and is_hidden:
            note = f"the hidden rows of {self._name!r} were left out; unhide any you want"
            self._notes[note] = None
        else:
            self._count(cells, times)
            texts = tuple([cells.get(column, "") for column in range(max(cells) + 1)])
            self._rows += [Row(number + n, texts, "", sheet=self._name) for n in range(times)]

    def _count(self, cells: dict[int, str], times: int) -> None:
        self._width = max(self._width, max(cells) + 1)
        self._filled += times * len(cells)
        self._characters += times * sum(map(len, cells.values()))
        height = len(self._rows) + times
        self.limits.check(lines=height, words=self._filled)
        if self._earlier_cells + (height - self._first_row) * self._width > MOST_CELLS:
            raise over_limit(MOST_CELLS, "cells", "delete its stray far cells, or split it")
        if self._characters > MOST_CHARACTERS:
            raise over_limit(MOST_CHARACTERS, "characters")

    def _end_sheet(self) -> None:
        """Give its rows the same columns: from the first that any uses to the last."""
        rows = self._rows[self._first_row :]
        left = 0
        while rows and not any(row.cells[left] for row in rows):
            left += 1
        for place, row in enumerate(rows, self._first_row):
            if left or len(row.cells) < self._width:
                cells = row.cells[left:] + ("",) * (self._width - len(row.cells))
                self._rows[place] = row._replace(cells=cells)
        self._earlier_cells += len(rows) * self._width
        self._first_row, self._width = len(self._rows), 0

    def finish(self) -> Read:
        self._end_sheet()
        return self._rows, tuple(self._notes)


def conditional_formatting(place: str) -> TablegenError:
    """The refusal of a rule that may change what a cell says. No formula is evaluated here."""
    return TablegenError(
        f"conditional formatting may strike out or reformat the figures of {place}; "
        "clear the rule, or save the sheet as CSV"
    )
