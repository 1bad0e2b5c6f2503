"""Evaluates a book's formulas from the LaTeX that is typeset, so that what is printed is tried.

A symbol is whatever the caller gives a value for, such as `\\Delta x_1` or `(y_0)_2`; the longest
that fits is taken. As in print, a product written without a sign binds tighter than a division.
"""

import cmath
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from tablegen.books.manuscript import book_formula
from tablegen.prose import Formula

__all__ = ["Symbols", "equations", "evaluate", "work"]

Symbols = dict[str, Any]
"""Floats or complex numbers, by their LaTeX."""

_SPACING = re.compile(r"\\(?:[,;]|cdot|left|right)")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_BRACKETS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}"}
_ENDS_OF_A_PRODUCT = ("+", "-", "/", r"\div", *_BRACKETS.values())
_FUNCTIONS = {
    r"\sin": math.sin,
    r"\cos": math.cos,
    r"\tan": math.tan,
    r"\lg": math.log10,
    r"\exp": cmath.exp,
    r"\sqrt": math.sqrt,
}


def work(book: str, values: Mapping[str, Any], *names: str, **figures: str) -> Symbols:
    """The values, with the left side of every equation in the named formulas added in turn."""
    found = dict(values)
    for name in names:
        for left, right in equations(book_formula(book, name, **figures)):
            found[left] = evaluate(right, found)
    return found


def equations(formula: Formula) -> Iterator[tuple[str, str]]:
    """The first and last member of each. A line that is indented continues the one above."""
    text = re.sub(r"\n(\\qquad)+", "", "\n".join(formula.latex))
    for equation in re.split(r"\n|, *\\q?quad", text):
        left, *_, right = equation.split(" = ")
        yield left.strip(), right.rstrip(",. ")


def evaluate(latex: str, values: Mapping[str, Any]) -> Any:
    """The value of an expression. ValueError if it has a symbol with no value."""
    reader = _Reader(latex, {"i": 1j, r"\pi": math.pi, **values})
    value = reader.sum()
    if reader.rest:
        raise ValueError(f"cannot read {reader.rest} in {latex}")
    return value


class _Reader:
    """Reads an expression from left to right, with a method for each level of binding."""

    def __init__(self, latex: str, values: Mapping[str, Any]) -> None:
        self.rest = re.sub(r"\{([-+])\}", r"\1", _SPACING.sub(" ", latex)).strip()
        self._values = values
        self._symbols = sorted(values, key=len, reverse=True)

    def _take(self, *choices: str) -> str:
        """Consumes and returns the first choice that comes next, if any does."""
        found = next((choice for choice in choices if self.rest.startswith(choice)), "")
        self.rest = self.rest[len(found) :].lstrip()
        return found

    def sum(self) -> Any:
        total = 0
        sign = self._take("+", "-") or "+"
        while sign:
            term = self._quotient()
            total += term if sign == "+" else -term
            sign = self._take("+", "-")
        return total

    def _quotient(self) -> Any:
        value = self._product()
        while self._take("/", r"\div"):
            value /= self._product()
        return value

    def _product(self) -> Any:
        value = self._power()
        while self.rest and not self.rest.startswith(_ENDS_OF_A_PRODUCT):
            value *= self._power()
        return value

    def _power(self) -> Any:
        value = self._atom()
        if self._take("!"):
            return math.factorial(value)
        return value ** self._exponent()

    def _exponent(self) -> Any:
        if not self._take("^"):
            return 1
        digit = self._take(*"0123456789")
        return int(digit) if digit else self._atom()

    def _atom(self) -> Any:
        if symbol := self._take(*self._symbols):
            return self._values[symbol]
        if number := _NUMBER.match(self.rest):
            self._take(number[0])
            return float(number[0]) if "." in number[0] else int(number[0])
        if opening := self._take(*_BRACKETS):
            value = self.sum()
            if not self._take(_BRACKETS[opening]):
                raise ValueError(f"{opening} is not closed before {self.rest}")
            return value
        if self._take(r"\frac"):
            return self._atom() / self._atom()
        if function := self._take(*_FUNCTIONS):
            power = self._exponent()
            multiple = self._atom() if _NUMBER.match(self.rest) else 1  # The 2 of sin 2B.
            return _FUNCTIONS[function](multiple * self._atom()) ** power
        raise ValueError(f"no value is known for {self.rest}")
