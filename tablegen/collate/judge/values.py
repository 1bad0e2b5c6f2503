"""What a figure says, once it is known which entry it stands for."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tablegen.collate.figures import Figure
from tablegen.collate.match.targets import cell_digits
from tablegen.tabulation.cells import Cell

__all__ = ["Habits", "Value", "column_habits", "read_value", "whole_text"]

_MISCOUNT = 4


class Habits(NamedTuple):
    """What a column does throughout, and so is no fault in any one figure."""

    drops_zeros: bool = False
    short_lengths: frozenset[int] = frozenset()
    """The numbers of digits that it keeps when it leaves out leading ones."""
    drops_signs: bool = False
    drops_point: bool = False
    """It gives fractions by their decimals alone, as tables of logarithms do."""


class Value(NamedTuple):
    units: int = 0
    digits: str = ""
    """With those that were left out put back."""
    doubt: str = ""


def whole_text(cell: Cell, digits: str | None = None, negative: bool | None = None) -> str:
    """The entry, or other digits in its place, in the book's notation but whole and ungrouped."""
    digits = cell_digits(cell) if digits is None else digits
    sign = "-" * (cell.units < 0 if negative is None else negative)
    decimals = 0 if cell.notation.whole_units else cell.decimals
    whole = digits[: len(digits) - decimals]
    fraction = f".{digits[-decimals:]}" if decimals else ""
    if cell.notation.sexagesimal:
        return f"{sign}{int(whole[:-4] or 0)}°{whole[-4:-2]}′{whole[-2:]}{fraction}″"
    return f"{sign}{whole.lstrip('0') or 0}{fraction}"


def column_habits(column: Sequence[tuple[Figure, Cell]], drops_zeros: bool) -> Habits:
    short = Counter(
        len(figure.digits)
        for figure, cell in column
        if 2 <= len(figure.digits) < len(digits := cell_digits(cell).lstrip("0"))
        and digits.endswith(figure.digits)
    )
    habitual = short.total() >= max(2, len(column) / 3)
    signs = [figure.negative for figure, cell in column if cell.units < 0]
    return Habits(
        drops_zeros,
        frozenset(short if habitual else ()),
        len(signs) >= 5 and sum(signs) <= len(signs) / 4,
        len(column) >= 5
        and all(f.decimals is None and len(f.digits) <= cell.decimals for f, cell in column),
    )


def read_value(figure: Figure, cell: Cell, habits: Habits) -> Value:
    if figure.flaw:
        return Value(doubt=figure.flaw)
    right = cell_digits(cell)
    reader = _angle_digits if cell.notation.sexagesimal else _number_digits
    digits, doubt = reader(figure, cell, right, habits)
    if doubt:
        return Value(doubt=doubt)
    if cell.notation.sexagesimal:
        minutes, rest = divmod(int(digits), 10 ** (2 + cell.decimals))
        units = (minutes // 100 * 60 + minutes % 100) * 60 * 10**cell.decimals + rest
        if units == abs(cell.units) and int(digits) != int(right):
            return Value(doubt="its minutes or seconds reach 60")
    else:
        units = int(digits)
    if habits.drops_signs and cell.units == -units != 0 and not figure.negative:
        return Value(doubt="its column has hardly any minus signs; the head may carry one")
    return Value(-units if figure.negative else units, digits)


def _angle_digits(figure: Figure, cell: Cell, right: str, habits: Habits) -> tuple[str, str]:
    digits = figure.digits
    if figure.decimals is not None and figure.decimals != cell.decimals:
        return "", "its marks are not clear"
    lacks_degrees = figure.marks in ("'\"", '"') or len(digits) == len(right) - 1 == 4
    if lacks_degrees and len(digits) < len(right):
        kept = (2 if figure.marks == '"' else 4) + cell.decimals
        return right[:-kept] + digits.zfill(kept), ""
    if len(digits) != len(right) and figure.marks != "°'\"" and int(digits) != int(right):
        return "", "its marks are not clear"
    return digits.zfill(len(right)), ""


def _number_digits(figure: Figure, cell: Cell, right: str, habits: Habits) -> tuple[str, str]:
    wanted = 0 if cell.notation.whole_units else cell.decimals
    given = figure.decimals
    if figure.marks == "?" or len(figure.marks) > 1:
        return "", "it has a stray mark"
    if given is not None and cell.notation.whole_units:
        # Written in the formula's own unit, unless a spreadsheet added the .0.
        wanted = 0 if figure.key == right and not int(figure.digits[-given:]) else cell.decimals

    def completed(decimals: int) -> str:
        digits = (figure.digits + "0" * (wanted - decimals)).zfill(wanted + 1)
        digits = digits[: len(digits) - max(decimals - wanted, 0)]
        return _with_leading(digits, right, cell, habits)

    def distance(digits: str) -> int:
        return abs(int(digits) - int(right))

    if figure.comma and wanted and distance(completed(3)) < distance(completed(0)):
        given = 3
    if given is None and wanted:
        as_fraction = _with_leading(figure.digits, right, cell, habits)
        if as_fraction == right and figure.digits != right and len(figure.digits) <= wanted:
            return right, ""
        if habits.drops_point and len(figure.digits) == wanted:
            return right[:-wanted] + figure.digits, ""
        if len(figure.digits) in habits.short_lengths and len(figure.digits) <= wanted:
            return as_fraction, ""  # The column leaves the point out with the leading digits.
        if distance(as_fraction) < distance(completed(0)):
            return "", "its point is lost"
    given = given or 0
    digits = completed(given)
    if given > wanted and int(figure.digits[wanted - given :]):
        return "", f"it has more decimals than the table’s {wanted}"
    if given < wanted and distance(digits) and not habits.drops_zeros:
        return "", f"it has fewer decimals than the table’s {wanted}"
    if given != wanted and distance(digits) and int(figure.digits) == int(right):
        return "", "its point is out of place"
    if max(len(digits.lstrip("0")) - len(right), len(right) - len(digits)) >= _MISCOUNT:
        return "", "it has far too many or too few digits; cells may have run together or split"
    return digits, ""


def _with_leading(digits: str, right: str, cell: Cell, habits: Habits) -> str:
    kept = cell.notation.kept_digits
    size = kept + (0 if cell.notation.whole_units else cell.decimals) if kept else 0
    if len(digits) in habits.short_lengths and len(digits) > size:
        size = len(digits)
    if not len(digits) <= size < len(right):
        return digits
    leading = int(right[:-size])
    # 999 999.9 for 2 000 000.0 is one unit off, not a million.
    for near in (leading - 1, leading + 1):
        if near and abs(near * 10**size + int(digits) - int(right)) < 10 ** (size // 2):
            leading = near
    return f"{leading}{digits.zfill(size)}".zfill(len(right))
