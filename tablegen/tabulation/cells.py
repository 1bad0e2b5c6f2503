"""A rounded value, and the usual ways of printing it."""

import functools
from fractions import Fraction
from typing import NamedTuple

from tablegen.arithmetic import Exact, Real, decimal_text, fixed
from tablegen.tabulation.notation import Notation

__all__ = ["DMS", "GROUPED", "PLAIN", "WHOLE_UNITS", "Cell", "Notation"]

PLAIN = Notation()
WHOLE_UNITS = Notation(whole_units=True)
GROUPED = Notation(grouped=True)
DMS = Notation(sexagesimal=True)

_last_place = functools.lru_cache(1024)(Notation.last_place)


class Cell(NamedTuple):
    units: int
    """The entry, as a count of its last place."""
    decimals: int
    """With significant figures they vary from cell to cell, and may be negative."""
    unrounded: Real | Exact
    notation: Notation

    @classmethod
    def given(cls, units: int, decimals: int, notation: Notation) -> "Cell":
        """An entry that was read and not computed, so that it is its own unrounded value."""
        return cls(units, decimals, units * _last_place(notation, decimals), notation)

    @property
    def last_place(self) -> Fraction:
        """What one unit is worth: 10^-decimals, but for some sexagesimal notations."""
        return _last_place(self.notation, self.decimals)

    @property
    def value(self) -> Fraction:
        """The entry, in the formula's own unit."""
        return self.units * self.last_place

    @property
    def printed_decimals(self) -> int:
        """How many of its digits are printed after a point."""
        if self.notation.whole_units or self.notation.sexagesimal == ";":
            return 0
        if self.notation.power and self.units:
            return len(str(abs(self.units))) - 1
        return max(self.decimals, 0)

    @property
    def sixtieths(self) -> int:
        """How many sexagesimal places follow its first."""
        if self.notation.sexagesimal == ";":
            return self.decimals
        return max(len(self.notation.marks) - 1, 0)

    @property
    def digits(self) -> str:
        """Its digits as `Figure.digits` gives them, with none left out."""
        notation, size = self.notation, abs(self.units)
        scale = 10**self.printed_decimals
        if notation.sexagesimal:
            whole, fraction = divmod(size, scale)
            digits = str(scale + fraction)[1:]
            for _place in range(self.sixtieths):
                whole, place = divmod(whole, 60)
                digits = f"{place:02}{digits}"
            return f"{whole}{digits}"
        if notation.barred and self.units < 0:
            characteristic, mantissa = divmod(self.units, scale)
            size = -characteristic * scale + mantissa
        elif self.decimals < 0 and not notation.power:
            size *= 10**-self.decimals
        return str(size).zfill(self.printed_decimals + 1)

    @property
    def text(self) -> str:
        """The entry as data: '1825740.3', '-0.001156', '2.0667e-2'."""
        notation = self.notation
        if notation.power:
            as_data = Notation(figures=notation.figures, power="e")
            return as_data.write(self.units, self.decimals).replace("−", "-")
        if isinstance(notation.sexagesimal, str):
            # Sixtieths do not end as decimals. These are enough to give the places back.
            place = self.last_place
            ends = 10**self.decimals % place.denominator == 0
            return fixed(self.value, self.decimals if ends else len(str(place.denominator)) + 2)
        return decimal_text(self.units, self.decimals)

    @property
    def printed(self) -> str:
        """The entry in the book's notation, with no digit left out."""
        return self.notation.write(self.units, self.decimals)

    @property
    def in_full(self) -> str:
        """As a finding gives it: in the notation, with its sign as typed and no groups."""
        return self.notation.in_full.write(self.units, self.decimals).replace("−", "-")
