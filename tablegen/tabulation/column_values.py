"""Reads whole columns of printed figures, with no knowledge of what they should be.

A column is parsed (`figures`), its misread points are mended (`punctuation`), and what it leaves
out is put back (`leading_digits`, `restoration`). Its notation is then inferred once (`inference`),
and every figure is read by it.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from tablegen.language import _
from tablegen.tabulation import punctuation
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import Figure
from tablegen.tabulation.inference import (
    commonest,
    decimal_point,
    parse_cell,
    parsing_notation,
    shown_notation,
    with_options,
)
from tablegen.tabulation.leading_digits import borrow_along_rows, restore_down, short_length
from tablegen.tabulation.notation import Notation
from tablegen.tabulation.restoration import (
    Figures,
    carry_powers,
    carry_signs,
    head_sign,
    is_habit,
    leaves_out_signs,
)

__all__ = ["ColumnValues", "infer_notation", "read_column", "read_columns", "read_in_full"]

Texts = Sequence[str | None]


class ColumnValues(NamedTuple):
    """What a column of texts says, by row."""

    notation: Notation | None
    """None for a column of words."""
    cells: list[Cell | None]
    """Each entry with what the page leaves out put back. None where there is no value."""
    flaws: list[str]
    """Why an entry cannot be read, or why its cell is unsure. Empty for a dash or ∞."""


def infer_notation(texts: Texts) -> Notation | None:
    """Infer the notation in which a column is printed. Return None for a column of words."""
    return read_column(texts).notation


def read_column(texts: Texts, head: str = "", scanned: bool = False) -> ColumnValues:
    """Read one column by itself, as `read_columns` does."""
    return read_columns([texts], [head], scanned)[0]


def read_columns(
    columns: Sequence[Texts], heads: Sequence[str] = (), scanned: bool = False
) -> list[ColumnValues]:
    """Read columns that stand side by side. One may lend its leading digits to those on its right.

    A minus in one of the `heads` is that of every entry below it. If the columns were `scanned`, a
    point that is lost or is read as a comma is put right; in a typed copy it is a flaw.
    """
    point = decimal_point(text for texts in columns for text in texts if text)
    height = max(map(len, columns), default=0)
    read = [_Column(texts, height, point, scanned) for texts in columns]
    if not any(punctuation.has_trailing_zero(column.figures) for column in read):
        for column in read:
            column.figures = punctuation.with_dropped_zeros(column.figures)
    lenders: list[_Column] = []
    for column in read:
        column.restore_digits(lenders)
        lenders = [*lenders, column] if column.lender else [column]
    results = []
    for index, (column, texts) in enumerate(zip(read, columns, strict=True)):
        column.restore_points()
        column.restore_signs(heads[index] if index < len(heads) else "")
        column.restore_powers()
        notation, cells, flaws = column.values()
        results.append(ColumnValues(notation, cells[: len(texts)], flaws[: len(texts)]))
    return results


def read_in_full(columns: Sequence[Texts]) -> list[ColumnValues]:
    """Read columns that leave out nothing but trailing zeros, such as a grid of expected values.

    A column may mix notations, so each figure is read in its own where the column's does not fit.
    """
    table_point = decimal_point(text for texts in columns for text in texts if text)
    return [_in_full([(text or "").strip() for text in texts], table_point) for texts in columns]


def _in_full(texts: Sequence[str], table_point: str) -> ColumnValues:
    form = parsing_notation(texts, table_point)
    figures = punctuation.parse_column(texts, form)
    if not punctuation.has_trailing_zero(figures):
        figures = punctuation.with_most_decimals(figures)
    sound = [figure for figure in figures if figure and not figure.flaw]
    notation = shown_notation(sound, texts, form.figure_marks) if sound else form
    cells: list[Cell | None] = [None] * len(texts)
    flaws = [""] * len(texts)
    for row, figure in enumerate(figures):
        if figure:
            cell, flaw = _cell(figure, notation)
            if not cell or figure.marks != notation.figure_marks:
                cell = parse_cell(texts[row]) or cell
            cells[row], flaws[row] = cell, "" if cell else flaw
    return ColumnValues(notation if sound else None, cells, flaws)


class _Column:
    """A column on its way from texts to values. Each step makes `figures` more complete."""

    def __init__(self, texts: Texts, height: int, table_point: str, scanned: bool) -> None:
        self.texts = [(text or "").strip() for text in texts] + [""] * (height - len(texts))
        self.scanned = scanned
        self.form = parsing_notation(self.texts, table_point)
        self.figures, self.flaws = punctuation.sound_figures(self.texts, self.form, scanned)
        self.omissions: dict[str, Any] = {}
        """The options of its notation that say what it leaves out."""
        self.lender: _Column | None = None
        """The column whose leading digits it borrows along the rows."""

    def _present(self) -> list[Figure]:
        return [figure for figure in self.figures if figure]

    def _flag_unless_meant(self, rows: Sequence[int], flaw: str) -> None:
        """A few figures that lack something are a typist's slips. OCR loses such things anyway."""
        if not (self.scanned or is_habit(len(rows), len(self._present()))):
            for row in rows:
                self.flaws[row] = flaw

    def restore_digits(self, left: Sequence["_Column"]) -> None:
        """Put back leading digits, from above or else from the columns to the `left`."""
        printed = self.figures
        self.figures = restore_down(printed, short_length(printed))
        if left:
            # Short figures cannot show their own form, so they are read in their lender's.
            endings, flaws = printed, self.flaws
            if left[0].form != self.form:
                endings, flaws = punctuation.sound_figures(self.texts, left[0].form, self.scanned)
            if borrowed := borrow_along_rows(endings, self.figures, [c.figures for c in left]):
                printed, self.figures, self.flaws = endings, borrowed, flaws
                self.lender, self.form = left[0], left[0].form
        self._note_short_figures(printed)

    def _note_short_figures(self, printed: Figures) -> None:
        short = []
        for row, (figure, whole) in enumerate(zip(printed, self.figures, strict=True)):
            if figure and whole and figure is not whole:
                short.append((figure, whole))
            elif figure and figure.carry:
                self.flaws[row] = _("it has a stray mark")
        if short:
            self.omissions |= _kept_options([figure for figure, _whole in short], short[0][1])
        if self.lender:
            # Columns that share digits have one notation, whichever of them shows a carry.
            carry = next((figure.carry for figure, _whole in short if figure.carry), None)
            along_row = carry or self.lender.omissions.get("along_row", True)
            self.lender.omissions |= self.omissions | {"along_row": along_row}

    def restore_points(self) -> None:
        mended = punctuation.lost_points(self.figures)
        self._flag_unless_meant(list(mended), _("its point is lost"))
        figures = [mended.get(row, figure) for row, figure in enumerate(self.figures)]
        self.figures = punctuation.with_whole_numbers_filled(figures)

    def restore_signs(self, head: str) -> None:
        if head_sign(head) < 0 and not any(figure.signed for figure in self._present()):
            self.figures = [figure and figure._replace(negative=True) for figure in self.figures]
            self.omissions["sign"] = "head"
        elif leaves_out_signs(self.figures):
            self.figures = carry_signs(self.figures)
            self.omissions["sign"] = "change"

    def restore_powers(self) -> None:
        printed = self.figures
        if not any(figure.power is not None for figure in self._present()):
            return
        self.figures = carry_powers(printed)
        carried = [row for row, figure in enumerate(printed) if figure is not self.figures[row]]
        self._flag_unless_meant(carried, _("its power of ten is lost"))

    def notation(self) -> Notation:
        # A restored figure has the groups of the one that lent its digits.
        notation = shown_notation(self._present(), self.texts, self.form.figure_marks)
        for name, choice in self.omissions.items():
            notation = with_options(notation, **{name: choice})
        return notation

    def values(self) -> ColumnValues:
        cells: list[Cell | None] = [None] * len(self.figures)
        if not self._present():
            return ColumnValues(None, cells, self.flaws)
        notation = (self.lender or self).notation()
        for row, figure in enumerate(self.figures):
            if figure:
                cells[row], doubt = _cell(figure, notation)
                self.flaws[row] = self.flaws[row] or doubt
        for row, flaw in punctuation.odd_decimals(self.figures, notation).items():
            self.flaws[row] = self.flaws[row] or flaw
        above = 0
        for row, text in enumerate(self.texts):
            if punctuation.is_ditto(text):
                cells[row], self.flaws[row] = cells[above], self.flaws[above]
            elif text:
                above = row
        return ColumnValues(notation, cells, self.flaws)


def _kept_options(short: Sequence[Figure], whole: Figure) -> dict[str, Any]:
    """Say, as a Notation does, how much of a figure the short ones keep."""
    if whole.marks:
        return {"kept_digits": 2 * commonest((figure.sixtieths + 1 for figure in short), 1)}
    length = commonest((len(figure.digits) for figure in short), 0)
    decimals = whole.decimals or 0
    return {"kept_digits": length - decimals} if length > decimals else {"kept_decimals": length}


def _cell(figure: Figure, notation: Notation) -> tuple[Cell | None, str]:
    """Read a figure by its column's notation. Return its cell, or else why it has none."""
    own = _variant(notation, figure)
    units, decimals, doubt = own.value_of(figure)
    return (None if doubt else Cell.given(units, decimals, own)), doubt


def _variant(notation: Notation, figure: Figure) -> Notation:
    """The column's notation, less what this figure does not share with the others."""
    if figure.parentheses != notation.parentheses:
        notation = with_options(notation, parentheses=figure.parentheses)
    if figure.power is not None and not notation.power:
        return shown_notation([figure], [], "")
    if notation.power:
        if figure.power is None:
            return with_options(notation, power=None, figures=None)
        if figure.number and len(str(figure.number)) != notation.figures:
            return with_options(notation, figures=len(str(figure.number)))
    return notation
