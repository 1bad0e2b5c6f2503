"""Reads whole columns of printed figures, with no knowledge of what they should be.

A column is parsed, its misread points are mended, and what it leaves out is put back. Its notation
is inferred once, and every figure is read by it.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from tablegen.language import _
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import TWO_POINTS, WORD, Figure, in_places, normalise
from tablegen.tabulation.inference import (
    commonest,
    decimal_point,
    parse_cell,
    parsing_notation,
    shown_notation,
    significant_figures,
    with_options,
)
from tablegen.tabulation.notation import Notation
from tablegen.tabulation.restoration import (
    Figures,
    borrow_along_rows,
    carry_powers,
    carry_signs,
    head_sign,
    is_habit,
    leaves_out_signs,
    restore_down,
    short_length,
)

__all__ = ["ColumnValues", "infer_notation", "read_column", "read_columns", "read_in_full"]

Texts = Sequence[str | None]

_DITTO = re.compile(r"""["„»]|,,|do\.?|ditto|id\.?|idem""", re.IGNORECASE)
_NO_VALUE = re.compile(r"[-+±]? ?(?:∞|inf(?:in\w*)?\.?|\\infty)|[-._… *]*", re.IGNORECASE)
_THOUSANDS = r"[0-9]{1,3}(?:[., ]+[0-9]{3})*"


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
    drops_zeros = not any(column.has_trailing_zero for column in read)
    lenders: list[_Column] = []
    for column in read:
        if drops_zeros:
            column.restore_dropped_zeros()
        column.restore_digits(lenders)
        lenders = [*lenders, column] if column.lender else [column]
    results = []
    for index, (column, texts) in enumerate(zip(read, columns, strict=True)):
        column.mend_lost_points()
        column.fill_out_whole_numbers()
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
    figures = [figure if figure and figure.digits else None for figure in map(form.parse, texts)]
    sound = [figure for figure in figures if figure and not figure.flaw]
    marks = form.figure_marks
    if not marks and not any(map(_has_trailing_zero, sound)):
        figures = _with_most_decimals(figures)
    notation = shown_notation(sound, texts, marks) if sound else None
    cells: list[Cell | None] = []
    flaws = []
    for text, printed in zip(texts, figures, strict=True):
        figure = printed and (_with_marks(printed, marks) if marks else printed)
        cell, flaw = None, ""
        if figure and notation:
            cell, flaw = _cell(figure, notation)
            if not cell or figure.marks != notation.figure_marks:
                cell = parse_cell(text) or cell
        elif not _is_blank_or_ditto(text):
            flaw = (figure or WORD).fault
        cells.append(cell)
        flaws.append("" if cell else flaw)
    return ColumnValues(notation, cells, flaws)


class _Column:
    """A column on its way from texts to values. Each step makes `figures` more complete."""

    def __init__(self, texts: Texts, height: int, table_point: str, scanned: bool) -> None:
        self.texts = [(text or "").strip() for text in texts] + [""] * (height - len(texts))
        self.scanned = scanned
        self.form = parsing_notation(self.texts, table_point)
        self.figures, self.flaws = _sound_figures(self.texts, self.form, scanned)
        self.has_trailing_zero = any(map(_has_trailing_zero, self._present()))
        self.omissions: dict[str, Any] = {}
        """The options of its notation that say what it leaves out."""
        self.lender: _Column | None = None
        """The column whose leading digits it borrows along the rows."""

    def _present(self) -> list[Figure]:
        return [figure for figure in self.figures if figure]

    def restore_digits(self, left: Sequence["_Column"]) -> None:
        """Put back leading digits, from above or else from the columns to the `left`."""
        printed = self.figures
        length = short_length(printed) or _tail_length(printed, self.form.figure_marks)
        self.figures = restore_down(printed, length)
        if left:
            # Short figures cannot show their own form, so they are read in their lender's.
            endings, flaws = printed, self.flaws
            if left[0].form != self.form:
                endings, flaws = _sound_figures(self.texts, left[0].form, self.scanned)
            if borrowed := borrow_along_rows(endings, self.figures, [c.figures for c in left]):
                printed, self.figures, self.flaws = endings, borrowed, flaws
                self.lender, self.form = left[0], left[0].form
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

    def mend_lost_points(self) -> None:
        """Give a point to each figure that has all the digits of its neighbours, and no point."""
        mended = {}
        pointed = [row for row, figure in enumerate(self.figures) if figure and figure.decimals]
        for row, figure in enumerate(self.figures):
            if figure and pointed and not figure.decimals and not figure.marks:
                model = self.figures[min(pointed, key=lambda other: abs(other - row))]
                assert model
                if with_point := _with_point_of(model, figure):
                    mended[row] = with_point
        is_meant = self.scanned or is_habit(len(mended), len(self._present()))
        for row, figure in mended.items():
            self.figures[row] = figure
            if not is_meant:
                self.flaws[row] = _("its point is lost")

    def _usual_decimals(self) -> int:
        """How many decimals most figures have; 0 if the column keeps no fixed number."""
        present = self._present()
        if any(figure.power is not None for figure in present):
            return 0
        usual = commonest((figure.decimals or 0 for figure in present), 0)
        is_fixed = 2 * sum(figure.decimals == usual for figure in present) > len(present)
        return usual if is_fixed and not significant_figures(present) else 0

    def restore_dropped_zeros(self) -> None:
        """Put back the trailing zeros that a spreadsheet drops."""
        usual = self._usual_decimals()
        longest = max((len(f.digits) for f in self._present() if f.decimals), default=0)
        for row, figure in enumerate(self.figures):
            if figure and (figure.decimals or 0) < usual:
                filled = _with_decimals(figure, usual)
                # One that would then be too long has lost its point, or its leading digits.
                if figure.decimals or len(filled.digits) <= longest:
                    self.figures[row] = filled

    def fill_out_whole_numbers(self) -> None:
        """Give the column's decimals to an exact whole number, such as 0 or 1."""
        if usual := self._usual_decimals():
            self.figures = [
                _with_decimals(figure, usual) if figure and not figure.decimals else figure
                for figure in self.figures
            ]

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
        if not (self.scanned or is_habit(len(carried), len(self._present()))):
            for row in carried:
                self.flaws[row] = _("its power of ten is lost")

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
        self._doubt_odd_decimals(cells)
        for row, text in enumerate(self.texts):
            if row and _is_ditto(text):
                above = next((at for at in range(row - 1, 0, -1) if self.texts[at]), 0)
                cells[row], self.flaws[row] = cells[above], self.flaws[above]
        return ColumnValues(notation, cells, self.flaws)

    def _doubt_odd_decimals(self, cells: Sequence[Cell | None]) -> None:
        """Doubt a figure that has gained or lost a decimal between two neighbours that agree."""
        known = [(row, cell) for row, cell in enumerate(cells) if cell and cell.units]
        for (_above, before), (row, cell), (_below, after) in zip(
            known, known[1:], known[2:], strict=False
        ):
            usual = before.printed_decimals
            is_odd = usual == after.printed_decimals != cell.printed_decimals
            # A whole number may be exact, and significant figures may move the point.
            is_excused = cell.notation.fractions or not cell.decimals or not usual
            if cell.notation.figures == len(str(abs(cell.units))) or is_excused or not is_odd:
                continue
            if cell.printed_decimals < usual:
                flaw = _("it has fewer decimals than the table’s {count}")
            else:
                flaw = _("it has more decimals than the table’s {count}")
            self.flaws[row] = self.flaws[row] or flaw.format(count=usual)


def _is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(normalise(text)))


def _is_blank_or_ditto(text: str) -> bool:
    return bool(_NO_VALUE.fullmatch(normalise(text))) or _is_ditto(text)


def _sound_figures(
    texts: Sequence[str], form: Notation, scanned: bool
) -> tuple[list[Figure | None], list[str]]:
    """Parse a column. Return the figures that can be used, and the flaws, both by row."""
    parsed = [figure if figure and figure.digits else None for figure in map(form.parse, texts)]
    figures: list[Figure | None] = [None] * len(texts)
    flaws = [""] * len(texts)
    if _is_words(texts, parsed):
        return figures, flaws
    shown = [f for f in parsed if f and (not f.flaw or (f.flaw == TWO_POINTS and f.decimals != 3))]
    decimals = commonest((figure.decimals or 0 for figure in shown), 0)
    has_commas = is_habit(sum("," in figure.body for figure in shown), len(shown))
    for row, printed in enumerate(parsed):
        figure = printed
        if not figure:
            flaws[row] = "" if _is_blank_or_ditto(texts[row]) else WORD.fault
            continue
        if form.sexagesimal:
            figure = _with_marks(figure, form.figure_marks)
        elif regrouped := _regrouped(figure, decimals, has_commas):
            if not (scanned or figure.comma):
                flaws[row] = figure.fault or _("its point is out of place")
            figure = regrouped
        if figure.flaw:
            flaws[row] = figure.fault
        elif figure.marks == "?" or (figure.marks and not form.sexagesimal):
            flaws[row] = _("it has a stray mark")
        else:
            figures[row] = figure
    return figures, flaws


def _is_words(texts: Sequence[str], parsed: Figures) -> bool:
    """Whether most of a column is words. A short figure with a letter, such as b1, is one."""
    filled = sum(not _is_blank_or_ditto(text) for text in texts)
    figures = sum(f.flaw in ("", TWO_POINTS) or len(f.digits) > 3 for f in parsed if f)
    return 2 * figures < filled


def _with_marks(figure: Figure, marks: str) -> Figure:
    """Read a figure of a sexagesimal column as places, whatever has become of its own marks."""
    if figure.marks not in ("", "?") and figure.marks in marks:
        return figure
    whole = len(figure.digits) - (figure.decimals or 0)
    if len(marks) > 1 and whole > 2 and re.fullmatch("[0-9.,]+", figure.body):
        # Its places have run together.
        count = min(len(marks), (whole + 1) // 2)
        return figure._replace(marks=marks[-count:], sixtieths=count - 1)
    return in_places(figure, marks)


def _regrouped(figure: Figure, decimals: int, has_commas: bool) -> Figure | None:
    """Reread a figure in which commas and points were confused, given the column's decimals."""
    if figure.flaw not in ("", TWO_POINTS) or figure.marks:
        return None
    if not figure.flaw and ((figure.decimals or 0) == decimals or not (figure.comma or has_commas)):
        return None
    point = "[.,]?" if figure.flaw else "[.,]"
    fraction = rf"{point} ?(?:[0-9][., ]*){{{decimals}}}" if decimals else ""
    if not re.fullmatch(_THOUSANDS + fraction, figure.body):
        return None
    return figure.with_digits(figure.digits, decimals)._replace(flaw="")


def _tail_length(figures: Figures, marks: str) -> int:
    """Places that lack their degrees are short, if the column then runs steadily one way."""
    tails = [f for f in figures if f and f.marks not in ("", marks) and marks.endswith(f.marks)]
    if len(tails) < 2:
        return 0
    length = max(len(figure.digits) for figure in tails)
    sizes = [abs(figure.value) for figure in restore_down(figures, length) if figure]
    return length if sizes in (sorted(sizes), sorted(sizes, reverse=True)) else 0


def _kept_options(short: Sequence[Figure], whole: Figure) -> dict[str, Any]:
    """Say, as a Notation does, how much of a figure the short ones keep."""
    if whole.marks:
        return {"kept_digits": 2 * commonest((figure.sixtieths + 1 for figure in short), 1)}
    length = commonest((len(figure.digits) for figure in short), 0)
    decimals = whole.decimals or 0
    return {"kept_digits": length - decimals} if length > decimals else {"kept_decimals": length}


def _with_point_of(model: Figure, figure: Figure) -> Figure | None:
    """Return the figure with its point where the model's is, if that brings it near the model."""
    assert model.decimals
    if len(figure.digits) < max(model.decimals, len(model.digits) - 1, 2):
        return None
    with_point = figure.with_digits(figure.digits, model.decimals)
    size = abs(model.number)
    is_nearer = abs(figure.number - size) * 3 < abs(figure.number * 10**model.decimals - size)
    # A whole number that has just the digits of a significant-figure column is no lost point.
    is_next_decade = model.decimals == 1 and figure.digits[0] == "1" and model.digits[0] > "4"
    is_same_length = len(figure.digits) == len(model.digits)
    return with_point if is_nearer and not (is_next_decade and is_same_length) else None


def _has_trailing_zero(figure: Figure) -> bool:
    return bool(figure.decimals) and figure.digits[-1] == "0"


def _with_decimals(figure: Figure, decimals: int) -> Figure:
    return figure.with_digits(figure.digits + "0" * (decimals - (figure.decimals or 0)), decimals)


def _with_most_decimals(figures: Figures) -> list[Figure | None]:
    """Fill each figure out with zeros, unless the column keeps significant figures."""
    plain = [f for f in figures if f and not (f.flaw or f.marks) and f.power is None]
    if significant_figures(plain):
        return list(figures)
    most = max((figure.decimals or 0 for figure in plain), default=0)
    filled = {figure: _with_decimals(figure, most) for figure in plain}
    return [figure and filled.get(figure, figure) for figure in figures]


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
