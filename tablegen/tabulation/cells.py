"""A rounded value, and the ways of printing it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import format_angle
from tablegen.arithmetic import Exact, Real, decimal_text

__all__ = ["DMS", "GROUPED", "PLAIN", "WHOLE_UNITS", "Cell", "Notation", "group_digits"]


@dataclass(frozen=True)
class Notation:
    """How the figures of a column are printed."""

    whole_units: bool = False
    """As a count of the last place: 2144 for 2.144."""
    grouped: bool = False
    """The digits before the point in threes."""
    kept_digits: int | None = None
    """Digits before the point that every row prints. Those in front of them are printed only
    at the head of a block, and where they change."""
    sexagesimal: bool = False
    """The value is in arcseconds, and is printed as 1°27′16″."""

    def write(self, units: int, decimals: int, *, short: bool = False) -> str:
        """The printed figure; with `short`, less its leading digits."""
        if self.sexagesimal:
            return format_angle(Fraction(units, 10**decimals), decimals)
        whole, point, rest = decimal_text(
            abs(units), 0 if self.whole_units else decimals
        ).partition(".")
        if short and self.kept_digits:
            whole = whole[-self.kept_digits :]
        if self.grouped:
            whole = group_digits(whole)
        return f"{'−' if units < 0 else ''}{whole}{point}{rest}"

    def leading(self, units: int, decimals: int) -> int | None:
        """What a short figure leaves out; None if this notation leaves nothing out."""
        if self.kept_digits is None:
            return None
        places = self.kept_digits + (0 if self.whole_units else decimals)
        return int(abs(units) // 10**places) * (-1 if units < 0 else 1)


def group_digits(digits: str) -> str:
    """'1769674' as '1 769 674'."""
    first = len(digits) % 3 or 3
    return " ".join([digits[:first], *(digits[i : i + 3] for i in range(first, len(digits), 3))])


PLAIN = Notation()
WHOLE_UNITS = Notation(whole_units=True)
GROUPED = Notation(grouped=True)
DMS = Notation(sexagesimal=True)


class Cell(NamedTuple):
    units: int
    """The entry, as a count of its last place."""
    decimals: int
    unrounded: Real | Exact
    notation: Notation

    @property
    def value(self) -> Fraction:
        """The entry, in the formula's own unit."""
        return Fraction(self.units, 10**self.decimals)

    @property
    def text(self) -> str:
        """The entry as data: '1825740.3', '-0.001156'."""
        return decimal_text(self.units, self.decimals)

    @property
    def printed(self) -> str:
        """The entry in the book's notation, with no digit left out."""
        return self.notation.write(self.units, self.decimals)
