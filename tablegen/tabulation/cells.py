"""A rounded value, and the usual ways of printing it."""

from fractions import Fraction
from typing import NamedTuple

from tablegen.arithmetic import Exact, Real, decimal_text, fixed
from tablegen.tabulation.notation import Notation

__all__ = ["DMS", "GROUPED", "PLAIN", "WHOLE_UNITS", "Cell", "Notation"]

PLAIN = Notation()
WHOLE_UNITS = Notation(whole_units=True)
GROUPED = Notation(grouped=True)
DMS = Notation(sexagesimal=True)


class Cell(NamedTuple):
    units: int
    """The entry, as a count of its last place."""
    decimals: int
    """With significant figures they vary from cell to cell, and may be negative."""
    unrounded: Real | Exact
    notation: Notation

    @property
    def last_place(self) -> Fraction:
        """What one unit is worth: 10^-decimals, but for some sexagesimal notations."""
        return self.notation.last_place(self.decimals)

    @property
    def value(self) -> Fraction:
        """The entry, in the formula's own unit."""
        return self.units * self.last_place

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
