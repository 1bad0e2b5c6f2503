"""Logarithms as the forms of example 3 write them."""

from dataclasses import dataclass, replace
from fractions import Fraction

from tablegen.arithmetic import Exact, Real, fixed, mp, real, rounded

__all__ = ["Logarithm"]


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
