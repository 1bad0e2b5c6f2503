"""How figures are written on the forms."""

from dataclasses import dataclass, replace
from fractions import Fraction

from tablegen.angles import format_angle
from tablegen.arithmetic import Exact, Real, fixed, mp, real, round_units, rounded

__all__ = ["Logarithm", "angle", "number", "units"]


def _signed(text: str, sign: bool) -> str:
    text = text.replace("-", "−")
    nonzero = any(digit in text for digit in "123456789")
    return f"+{text}" if sign and nonzero and not text.startswith("−") else text


def number(value: Real | Exact, decimals: int = 0, *, sign: bool = False) -> str:
    return _signed(fixed(value, decimals), sign)


def units(value: Real | Exact, decimals: int, *, sign: bool = False) -> str:
    """As a count of the last place, which is how a small term is set under a large one."""
    return number(round_units(value, decimals), sign=sign)


def angle(arcsec: Real | Exact, decimals: int = 0, *, sign: bool = False) -> str:
    return _signed(format_angle(arcsec, decimals), sign)


@dataclass(frozen=True)
class Logarithm:
    """A rounded common logarithm: 10 is added to a negative one, and n marks a negative number."""

    value: Exact
    places: int
    sign: int = 1
    """Of the number."""

    @classmethod
    def of(cls, number: Real, places: int) -> "Logarithm":
        value = rounded(mp.log10(abs(number)), places) if number else 0
        return cls(value, places, int(mp.sign(number)))

    def times(self, log: Exact) -> "Logarithm":
        return replace(self, value=self.value + log)

    def number(self, decimals: int) -> Fraction:
        return self.sign * rounded(10 ** real(self.value), decimals)

    def __str__(self) -> str:
        if not self.sign:
            return "−∞"
        text = fixed(self.value + 10 * (self.value < 0), self.places)
        if self.places == 8:
            text = f"{text[:-4]} {text[-4:]}"
        return text + "n" * (self.sign < 0)
