"""What a column's figures say, once it is known which entries they stand for.

An original may print a column in another notation than ours. Its habits are inferred from the
column as a whole, once, and then every figure is read by them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tablegen.language import _
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import Figure, normalise

__all__ = [
    "Habits",
    "Value",
    "column_habits",
    "has_minus",
    "read_column",
    "read_value",
    "whole_text",
]

MISCOUNT = 4
"""A figure with so many digits too many or too few is no misprint."""
HABIT = 1 / 3
"""The share of a column that must do a thing, for it to be no fault in any one figure."""
UNIT_DIGITS = 6
"""So many significant digits must speak for another unit. Fewer may be a few like misprints."""

Pairs = Sequence[tuple[Figure, Cell]]


class Habits(NamedTuple):
    drops_zeros: bool = False
    short_lengths: frozenset[int] = frozenset()
    """The numbers of digits that it keeps when it leaves out leading ones."""
    shift: int = 0
    """How many places further right than ours its point stands: it is in another unit."""
    bare_shift: int = 0
    """The same for its figures that have no point."""
    drops_power: bool = False
    """It prints a power of ten only where that changes, or in the head."""


class Value(NamedTuple):
    units: int = 0
    digits: str = ""
    """With those that were left out put back."""
    doubt: str = ""
    text: str = ""
    """Given only where the units alone would not say what was printed."""


def whole_text(cell: Cell, digits: str | None = None, negative: bool | None = None) -> str:
    """The entry, or other digits in its place, in the book's notation but whole and ungrouped."""
    if digits is None:
        return cell.in_full
    sign = -1 if (cell.units < 0 if negative is None else negative) else 1
    text = cell._replace(units=sign * _units(digits, cell)).in_full
    own = [at for at, character in enumerate(text) if character in "0123456789"]
    if not (cell.notation.sexagesimal and cell.notation.padded) or len(own) != len(digits):
        return text
    # A misprint of 75 minutes is shown as it stands.
    changed = dict(zip(own, digits, strict=True))
    return "".join(changed.get(at, character) for at, character in enumerate(text))


def _units(digits: str, cell: Cell) -> int:
    notation = cell.notation
    if not notation.sexagesimal:
        return int(int(digits) // 10 ** (0 if notation.power else max(-cell.decimals, 0)))
    number, units = divmod(int(digits), worth := 10**cell.printed_decimals)
    for _place in range(len(notation.marks) - 1 if notation.marks else cell.decimals):
        number, place = divmod(number, 100)
        units, worth = units + place * worth, worth * 60
    return int(units + number * worth)


def column_habits(column: Pairs, drops_zeros: bool) -> Habits:
    least = max(2, HABIT * len(column))
    short: Counter[int] = Counter()
    shifts: dict[bool, Counter[int]] = {True: Counter(), False: Counter()}
    support: Counter[int] = Counter()
    mantissas = 0
    for figure, cell in column:
        right = cell.digits.lstrip("0")
        own = figure.digits.lstrip("0")
        if cell.notation.power:
            mantissas += figure.power is None and own == right and figure.decimals == len(own) - 1
        elif figure.key == right.rstrip("0") or (
            len(own) == len(right) > 3 and own[:3] == right[:3]
        ):
            whole = len(own) - (figure.decimals or 0) + (figure.power or 0)
            places = whole - len(right) + cell.printed_decimals
            shifts[bool(figure.decimals)][places] += 1
            support[places] += len(figure.key)
        elif 2 <= len(figure.digits) < len(right) and _ends_near(right, figure.digits):
            short[len(figure.digits)] += 1
    for counts in shifts.values():
        for places in [places for places in counts if places and support[places] < UNIT_DIGITS]:
            del counts[places]
    shift, count = max(
        shifts[True].items(), key=lambda item: (item[1], not item[0]), default=(0, 0)
    )
    pointed = sum(bool(figure.decimals) for figure, _cell in column)
    shift *= count >= max(2, HABIT * pointed) and 2 * count > shifts[True].total()
    bare, count = max(shifts[False].items(), key=lambda item: item[1], default=(0, 0))
    lengths = frozenset(short if short.total() >= least else ())
    return Habits(
        drops_zeros, lengths, shift, bare if count >= least else shift, mantissas >= least
    )


def _ends_near(right: str, digits: str) -> bool:
    """A column that is truncated, or a few units out, may leave out its leading digits too."""
    return abs(int(right[-len(digits) :]) - int(digits)) * 300 < int(10 ** len(digits))


def read_column(column: Pairs, habits: Habits, is_minus_in_head: bool = False) -> Iterator[Value]:
    """From the top down, since a sign or a power of ten may hold until it changes."""
    negatives = [figure for figure, cell in column if cell.units < 0]
    signed = sum(figure.negative for figure in negatives)
    rule = column[0][1].notation.sign
    in_head = rule == "head" or (is_minus_in_head and 2 * len(negatives) > len(column))
    in_head = in_head and 2 * signed < len(negatives)
    is_rare = len(negatives) >= 5 and 4 * sum(f.negative for f, _ in column) <= len(negatives)
    carried = rule == "change" or (is_rare and negatives[0].negative)
    has_plus = rule == "change" or any(f.signed and not f.negative for f, _ in column)
    negative = power = None
    for printed, cell in column:
        figure = printed
        negative = figure.negative if figure.signed else negative
        power = power if figure.power is None else figure.power
        if habits.drops_power and figure.power is None and cell.notation.power:
            figure = figure._replace(
                power=cell.printed_decimals - cell.decimals if power is None else power
            )
        if not figure.signed:
            is_tail = not figure.decimals and len(figure.digits) in habits.short_lengths
            if carried and has_plus and negative is not None:
                figure = figure._replace(negative=negative)
            elif in_head or carried or (is_tail and cell.printed_decimals and not is_rare):
                figure = figure._replace(negative=cell.units < 0)
        value = read_value(figure, cell, habits)
        if is_rare and value.units == -cell.units > 0 and not carried:
            value = Value(doubt=_("its column has hardly any minus signs; the head may carry one"))
        yield value


def has_minus(head: str) -> bool:
    words = normalise(head).split()
    return bool(words) and (
        words[0][0] == "-" or words[-1][-1] == "-" or bool({"-", "(-)"} & {*words})
    )


def read_value(figure: Figure, cell: Cell, habits: Habits) -> Value:
    if figure.flaw:
        return Value(doubt=figure.fault)
    right, sign = cell.digits, -1 if figure.negative else 1
    if cell.notation.sexagesimal:
        digits, doubt = _sexagesimal_digits(figure, cell, right)
    elif figure.marks == "?" or len(figure.marks) > 1:
        digits, doubt = "", _("it has a stray mark")
    elif cell.notation.power and cell.units:
        return _with_power(figure, cell, right, habits)
    else:
        digits, doubt = _decimal_digits(_in_our_unit(figure, cell, habits), cell, right, habits)
    if doubt:
        return Value(doubt=doubt)
    units = _units(digits, cell)
    if units == abs(cell.units) and int(digits) != int(right):
        if cell.notation.sexagesimal:
            return Value(doubt=_("its minutes or seconds reach 60"))
        return Value(doubt=_("it has more figures than the table"))
    return Value(sign * units, digits)


def _with_power(figure: Figure, cell: Cell, right: str, habits: Habits) -> Value:
    own = figure.digits.lstrip("0") or "0"
    power = len(own) - 1 - (figure.decimals or 0) + (figure.power or 0)
    wanted = len(right) - 1 - cell.decimals
    if figure.power is not None and figure.decimals is None and len(own) > 1:
        return Value(doubt=_("its point is lost"))
    if figure.power is None and power == 0 != wanted:
        return Value(doubt=_("its power of ten is lost"))
    digits = own.ljust(len(right), "0")[: len(right)]
    if own[len(right) :].strip("0") or (
        len(own) < len(right) and digits != right and not habits.drops_zeros
    ):
        return Value(doubt=_("it has more or fewer figures than the table"))
    mantissa = int(digits) * (-1 if figure.negative else 1)
    text = cell._replace(units=mantissa, decimals=len(right) - 1 - power).in_full
    units = (
        mantissa * 10 ** (power - wanted) if power >= wanted else mantissa // 10 ** (wanted - power)
    )
    return Value(units, digits, text=text)


def _sexagesimal_digits(figure: Figure, cell: Cell, right: str) -> tuple[str, str]:
    point, marks = cell.printed_decimals, cell.notation.figure_marks
    digits, unclear = figure.digits, ("", _("its marks are not clear"))
    if figure.marks == ";" or marks == ";":
        marks = figure.marks or marks
    if (figure.decimals or 0) < point and figure.marks and figure.number != int(right):
        digits += "0" * (point - (figure.decimals or 0))
        if not right.endswith(digits.lstrip("0")):
            return unclear
    elif figure.decimals not in (None, point):
        return unclear
    if figure.marks and figure.marks != marks and figure.marks in marks:
        # Zero seconds may be left out, and so may the degrees.
        after = len(marks) - marks.index(figure.marks) - len(figure.marks)
        digits += "00" * after
        kept = 2 * (len(figure.marks) + after) + point
        if not marks.startswith(figure.marks):
            digits = right[:-kept] + digits.zfill(kept)
    elif not figure.marks and len(digits) == len(right) - 1 == 4 + point:
        digits = right[0] + digits
    elif len(digits) != len(right) and figure.marks != marks and int(digits) != int(right):
        return unclear
    return digits.lstrip("0").zfill(len(right)), ""


def _in_our_unit(figure: Figure, cell: Cell, habits: Habits) -> Figure:
    shift = habits.shift if figure.decimals else habits.bare_shift
    if not figure.decimals and len(figure.digits) in habits.short_lengths and shift != habits.shift:
        shift = 0
    if figure.decimals and cell.notation.whole_units and not shift:
        # It is in the formula's own unit, unless a spreadsheet added the .0.
        is_whole = figure.number == abs(cell.units) * 10**figure.decimals
        shift = 0 if is_whole else -cell.decimals
    if not (shift or figure.power):
        return figure
    decimals = (figure.decimals or 0) + shift - (figure.power or 0)
    digits = (figure.digits + "0" * -decimals).zfill(decimals + 1)
    if shift < 0 or figure.power:
        digits = digits.lstrip("0").zfill(max(decimals, 0) + 1)
    return figure._replace(digits=digits, decimals=max(decimals, 0) or None, comma=False)


def _decimal_digits(figure: Figure, cell: Cell, right: str, habits: Habits) -> tuple[str, str]:
    wanted, given = cell.printed_decimals, figure.decimals
    if given == (wanted or None) and figure.digits == right:
        return right, ""

    def completed(decimals: int) -> str:
        digits = figure.digits + "0" * (wanted - decimals)
        digits = digits[: len(digits) - max(decimals - wanted, 0)]
        if len(digits) not in habits.short_lengths:
            digits = digits.zfill(wanted + 1)
        return _with_leading(digits, right, cell, habits)

    def distance(digits: str) -> int:
        return abs(int(digits or 0) - int(right))

    if figure.comma and wanted and distance(completed(3)) < distance(completed(0)):
        given = 3
    if given is None and wanted:
        as_fraction = _with_leading(figure.digits, right, cell, habits)
        is_short = len(figure.digits) in (*habits.short_lengths, cell.notation.kept_decimals)
        # The point goes with the leading digits.
        if len(figure.digits) <= wanted and (is_short or as_fraction == right):
            return as_fraction, ""
        if distance(as_fraction) < distance(completed(0)):
            return "", _("its point is lost")
    given = given or 0
    digits = completed(given)
    if given > wanted and int(figure.digits[wanted - given :]):
        return "", _("it has more decimals than the table’s {count}").format(count=wanted)
    if given < wanted and distance(digits) and not habits.drops_zeros:
        return "", _("it has fewer decimals than the table’s {count}").format(count=wanted)
    if given != wanted and distance(digits) and figure.number == int(right):
        return "", _("its point is out of place")
    if max(len(digits.lstrip("0")) - len(right), len(right) - len(digits)) >= MISCOUNT:
        return "", _("it has far too many or too few digits; cells may have run together or split")
    return digits, ""


def _with_leading(digits: str, right: str, cell: Cell, habits: Habits) -> str:
    size = cell.notation.kept(cell.decimals) or 0
    if len(digits) in habits.short_lengths:
        size = len(digits)
    if not len(digits) <= size < len(right):
        return digits
    leading = int(right[:-size])
    # 999 999.9 for 2 000 000.0 is one unit off, not a million.
    for near in (leading - 1, leading + 1):
        if near > 0 and abs(near * 10**size + int(digits) - int(right)) < 10 ** (size // 2):
            leading = near
    return f"{leading}{digits.zfill(size)}".zfill(len(right))
