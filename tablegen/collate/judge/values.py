"""Reads a copy's figures as values, given the entries that they stand for.

Each figure is brought into the form of its entry by the column's conventions, and its value is then
the grammar's. Digits that the copy leaves out are taken from the entry and not from the figure
above, so that one misprint is not passed down a block.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tablegen.collate.judge.conventions import Conventions, Pairs, Signs
from tablegen.language import _
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import Figure
from tablegen.tabulation.inference import with_options
from tablegen.tabulation.leading_digits import nearest_with_ending
from tablegen.tabulation.restoration import carry_powers, carry_signs

__all__ = ["Value", "read_value", "read_values"]

MISCOUNT = 4
"""A figure with so many digits too many or too few is no misprint."""


class Value(NamedTuple):
    """What a figure says, in units of its entry's last place, or else why that is not clear."""

    units: int = 0
    digits: str = ""
    """With those that were left out put back."""
    doubt: str = ""
    text: str = ""
    """The figure in full, where the units alone would not say what was printed."""


class _UnclearError(Exception):
    """The figure cannot be brought into its entry's form. The message says why."""


def read_values(column: Pairs, conventions: Conventions, signs: Signs) -> Iterator[Value]:
    """Read a column from the top down, since a sign or a power of ten may hold until it changes."""
    figures: list[Figure | None] = [figure for figure, _cell in column]
    if signs is Signs.AT_CHANGE:
        figures = carry_signs(figures)
    if conventions.drops_power:
        figures = carry_powers(figures, always=True)
    has_seen_sign = False
    for carried, (_printed, cell) in zip(figures, column, strict=True):
        assert carried
        figure = carried
        has_seen_sign = has_seen_sign or figure.signed
        is_above_first_sign = signs is Signs.AT_CHANGE and not has_seen_sign
        if is_above_first_sign or _has_entrys_sign(figure, cell, conventions, signs):
            figure = figure._replace(negative=cell.units < 0 and not cell.notation.barred)
        if conventions.drops_power and figure.power is None and cell.notation.power:
            figure = figure._replace(power=cell.printed_decimals - cell.decimals)
        value = read_value(figure, cell, conventions)
        if signs is Signs.HARDLY_ANY and value.units == -cell.units > 0:
            value = Value(doubt=_("its column has hardly any minus signs; the head may carry one"))
        yield value


def _has_entrys_sign(figure: Figure, cell: Cell, conventions: Conventions, signs: Signs) -> bool:
    """Whether the figure leaves its sign out: in the head, or along with its point."""
    if figure.signed:
        return False
    is_ending = not figure.decimals and len(figure.digits) in conventions.short_lengths
    return signs is Signs.IMPLIED or (
        signs is Signs.EACH and is_ending and cell.printed_decimals > 0
    )


def read_value(figure: Figure, cell: Cell, conventions: Conventions) -> Value:
    """Read one figure, whose sign and power of ten are settled."""
    if figure.flaw:
        return Value(doubt=figure.fault)
    try:
        if cell.notation.sexagesimal:
            return _sexagesimal_value(figure, cell)
        if figure.has_stray_mark:
            raise _UnclearError(_("it has a stray mark"))
        if cell.notation.power and cell.units:
            return _floating_value(figure, cell, conventions)
        return _decimal_value(figure, cell, conventions)
    except _UnclearError as error:
        return Value(doubt=str(error))


def _with_leading_digits(ending: int, modulus: int, size: int) -> int:
    """Complete a short figure from the size of its entry."""
    nearest = nearest_with_ending(size, ending, modulus)
    # 999 999.9 for 2 000 000.0 is one unit off, not a million.
    is_across_a_carry = nearest >= modulus and 10 * (nearest - size) ** 2 < modulus
    return nearest if is_across_a_carry else size - size % modulus + ending


def _floating_value(figure: Figure, cell: Cell, conventions: Conventions) -> Value:
    """Read a figure whose entry has a power of ten. The copy may print it with none."""
    own, right = str(figure.number), cell.digits
    power = len(own) - 1 - (figure.decimals or 0) + (figure.power or 0)
    wanted = len(right) - 1 - cell.decimals
    if figure.barred or figure.carry == "bar":
        raise _UnclearError(_("it has a bar over a digit"))
    if figure.power is not None and figure.decimals is None and len(own) > 1:
        raise _UnclearError(_("its point is lost"))
    if figure.power is None and power == 0 != wanted:
        raise _UnclearError(_("its power of ten is lost"))
    digits = own.ljust(len(right), "0")[: len(right)]
    is_cut_short = len(own) < len(right) and digits != right and not conventions.drops_zeros
    if is_cut_short or own[len(right) :].strip("0"):
        raise _UnclearError(_("it has more or fewer figures than the table"))
    mantissa = -int(digits) if figure.negative else int(digits)
    printed = cell._replace(units=mantissa, decimals=len(right) - 1 - power)
    return Value(printed.value // cell.last_place, digits, text=printed.in_full)


def _sexagesimal_value(figure: Figure, cell: Cell) -> Value:
    if figure.barred or (figure.carry == "bar" and not cell.notation.along_row):
        raise _UnclearError(_("it has a bar over a digit"))
    if figure.power is not None:
        raise _UnclearError(_("its marks are not clear"))
    whole = _in_entrys_places(_with_entrys_decimals(figure, cell), cell)
    if max(whole.places[1:], default=0) < 60:
        return Value(whole.units, whole.digits)
    if abs(whole.units) == abs(cell.units):
        raise _UnclearError(_("its minutes or seconds reach 60"))
    return Value(whole.units, whole.digits, text=_as_it_stands(whole, cell))


def _with_entrys_decimals(figure: Figure, cell: Cell) -> Figure:
    """Give a sexagesimal figure the decimals of its entry, whose zeros or point it may lack."""
    wanted, right = cell.printed_decimals, cell.digits
    lacking = wanted - (figure.decimals or 0)
    if lacking > 0 and figure.marks and figure.number != int(right):
        digits = figure.digits + "0" * lacking
        is_clear = right.endswith(digits.lstrip("0"))
    else:
        digits, is_clear = figure.digits, figure.decimals in (None, wanted)
    if not is_clear:
        raise _UnclearError(_("its marks are not clear"))
    return figure.with_digits(digits, wanted)


def _in_entrys_places(figure: Figure, cell: Cell) -> Figure:
    """Give a figure the places that it leaves out: degrees in front, or zero seconds behind."""
    marks, sixtieths, right = cell.notation.figure_marks, cell.sixtieths, cell.digits
    before, after = _places_left_out(figure, marks, sixtieths)
    digits = figure.digits + "00" * after
    kept = 2 * (sixtieths + 1 - before) + cell.printed_decimals
    if before:
        digits = right[:-kept] + digits.zfill(kept)
    elif not after and (figure.marks, figure.sixtieths) != (marks, sixtieths):
        # Its marks are lost, so only the number of its digits can tell its places.
        if not figure.marks and len(digits) == len(right) - 1 == 4 + cell.printed_decimals:
            digits = right[0] + digits
        elif len(digits) != len(right) and int(digits) != int(right):
            raise _UnclearError(_("its marks are not clear"))
    whole = figure.with_digits(digits.lstrip("0").zfill(len(right)), figure.decimals)
    return whole._replace(marks=marks, sixtieths=sixtieths)


def _places_left_out(figure: Figure, marks: str, sixtieths: int) -> tuple[int, int]:
    """Count the entry's places that the figure lacks, in front and behind."""
    if not figure.marks or figure.marks not in marks or figure.sixtieths >= sixtieths:
        return 0, 0
    lacking = sixtieths - figure.sixtieths
    if marks == ";":
        return (0, lacking) if ";" in figure.body else (lacking, 0)
    before = marks.index(figure.marks)
    return before, lacking - before


def _as_it_stands(figure: Figure, cell: Cell) -> str:
    """Write a misprint such as 75 minutes with its own digits, and not as 1°15′."""
    notation = replace(cell.notation.in_full, padded=True, min_digits=1)
    # The same first place with nothing after it has a digit wherever the figure has one.
    first = figure.places[0] * 60**figure.sixtieths * 10 ** (figure.decimals or 0) or 1
    model = notation.write(-first if figure.negative else first, cell.decimals).replace("−", "-")
    digits = iter(figure.digits.lstrip("0").zfill(sum(map(str.isdigit, model))))
    return "".join(next(digits) if character.isdigit() else character for character in model)


def _decimal_value(figure: Figure, cell: Cell, conventions: Conventions) -> Value:
    if figure.barred and cell.units >= 0:
        raise _UnclearError(_("it has a bar over a digit"))
    if figure.barred != cell.notation.barred and (figure.barred or figure.negative):
        # The copy writes a negative logarithm in the other way.
        other = cell._replace(notation=with_options(cell.notation.in_full, barred=figure.barred))
        if other.notation.barred == figure.barred:
            value = _decimal_value(figure, other, conventions)
            return value._replace(text=other._replace(units=value.units).in_full)
    digits = _decimal_digits(_in_our_unit(figure, cell, conventions), cell, conventions)
    is_short = len(figure.digits) < len(digits) and not figure.barred
    if figure.carry == "bar" and not (is_short or cell.notation.along_row):
        raise _UnclearError(_("it has a bar over a digit"))
    whole = figure.with_digits(digits, cell.printed_decimals)._replace(sixtieths=0)
    if cell.notation.barred and cell.units < 0 and not figure.barred:
        if not is_short and digits == cell.digits:
            raise _UnclearError(_("the bar over its characteristic is lost"))
        whole = whole._replace(barred=is_short)
    # With significant figures, the zeros that fill 12300 out to its point are no units.
    size, rest = divmod(abs(whole.units), 10 ** max(-cell.decimals, 0))
    if rest and size == abs(cell.units):
        raise _UnclearError(_("it has more figures than the table"))
    return Value(-size if whole.units < 0 else size, digits)


def _in_our_unit(figure: Figure, cell: Cell, conventions: Conventions) -> Figure:
    """Move the figure's point to where it would stand in our unit, with no power of ten."""
    shift = _shift_of(figure, cell, conventions)
    if not (shift or figure.power):
        return figure
    decimals = (figure.decimals or 0) + shift - (figure.power or 0)
    digits = (figure.digits + "0" * -decimals).zfill(decimals + 1)
    if shift < 0 or figure.power:
        digits = digits.lstrip("0").zfill(max(decimals, 0) + 1)
    return figure.with_digits(digits, max(decimals, 0))


def _shift_of(figure: Figure, cell: Cell, conventions: Conventions) -> int:
    if not figure.decimals:
        is_short = len(figure.digits) in conventions.short_lengths
        differs = conventions.shift_without_point != conventions.shift
        return 0 if is_short and differs else conventions.shift_without_point
    if cell.notation.whole_units and not conventions.shift:
        # It is in the formula's own unit, unless a spreadsheet added the .0.
        is_whole = figure.number == abs(cell.units) * 10**figure.decimals
        return 0 if is_whole else -cell.decimals
    return conventions.shift


def _decimal_digits(figure: Figure, cell: Cell, conventions: Conventions) -> str:
    """Return the figure's digits, with as many decimals and leading digits as its entry has."""
    wanted, right = cell.printed_decimals, cell.digits
    given = figure.decimals or 0
    if given == wanted and figure.digits == right:
        return right

    def taken_with(decimals: int) -> str:
        digits = figure.digits + "0" * (wanted - decimals)
        digits = digits[: len(digits) - max(decimals - wanted, 0)]
        if len(digits) not in conventions.short_lengths:
            digits = digits.zfill(wanted + 1)
        return _completed(digits, cell, conventions)

    def distance(digits: str) -> int:
        return abs(int(digits or 0) - int(right))

    if figure.comma and wanted and distance(taken_with(3)) < distance(taken_with(0)):
        given = 3
    if wanted and not given:
        as_ending = _completed(figure.digits, cell, conventions)
        is_short = len(figure.digits) in (*conventions.short_lengths, cell.notation.kept_decimals)
        # The point goes with the leading digits.
        if len(figure.digits) <= wanted and (is_short or as_ending == right):
            return as_ending
        if distance(as_ending) < distance(taken_with(0)):
            raise _UnclearError(_("its point is lost"))
    digits = taken_with(given)
    if doubt := _doubt_of_form(figure, given, digits, cell, conventions):
        raise _UnclearError(doubt)
    return digits


def _doubt_of_form(
    figure: Figure, decimals: int, digits: str, cell: Cell, conventions: Conventions
) -> str:
    """Say why a figure with so many `decimals`, completed to `digits`, is a copyist's slip."""
    wanted, right = cell.printed_decimals, cell.digits
    differs = int(digits or 0) != int(right)
    if decimals > wanted and int(figure.digits[wanted - decimals :]):
        return _("it has more decimals than the table’s {count}").format(count=wanted)
    is_exact = conventions.drops_zeros or cell.notation.fractions
    if decimals < wanted and differs and not is_exact:
        return _("it has fewer decimals than the table’s {count}").format(count=wanted)
    if decimals != wanted and differs and figure.number == int(right):
        return _("its point is out of place")
    if max(len(digits.lstrip("0")) - len(right), len(right) - len(digits)) >= MISCOUNT:
        return _("it has far too many or too few digits; cells may have run together or split")
    return ""


def _completed(digits: str, cell: Cell, conventions: Conventions) -> str:
    """Put the entry's leading digits before a figure that is as short as its column's are."""
    right = cell.digits
    kept = cell.notation.kept(cell.decimals) or 0
    if len(digits) in conventions.short_lengths:
        kept = len(digits)
    if not len(digits) <= kept < len(right):
        return digits
    return str(_with_leading_digits(int(digits or 0), 10**kept, int(right))).zfill(len(right))
