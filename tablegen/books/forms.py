"""What the books' computing forms share: readings with their pages, and ways to write a figure."""

from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import format_angle
from tablegen.arithmetic import Exact, Real, fixed, round_units
from tablegen.language import _, pgettext
from tablegen.tabulation.cells import GROUPED

__all__ = [
    "Reading",
    "against_exact",
    "angle",
    "grouped",
    "heads_of_1959",
    "number",
    "pages_of",
    "units",
]


class Reading(NamedTuple):
    """A value taken from a book's rounded entries."""

    value: Fraction
    pages: tuple[int, ...]


def pages_of(*readings: Reading) -> tuple[int, ...]:
    return tuple(sorted({page for reading in readings for page in reading.pages}))


def _signed(text: str, sign: bool) -> str:
    text = text.replace("-", "−")
    nonzero = any(digit in text for digit in "123456789")
    return f"+{text}" if sign and nonzero and not text.startswith("−") else text


def number(value: Real | Exact, decimals: int = 0, *, sign: bool = False) -> str:
    """With `sign`, a positive figure has its plus."""
    return _signed(fixed(value, decimals), sign)


def grouped(value: Real | Exact, decimals: int = 1, *, sign: bool = False) -> str:
    """2 729 876.4, as the 1975 book has it."""
    return _signed(GROUPED.write(round_units(value, decimals), decimals), sign)


def units(value: Real | Exact, decimals: int, *, sign: bool = False) -> str:
    """As a count of the last place, which is how a small term is set under a large one."""
    return number(round_units(value, decimals), sign=sign)


def angle(arcsec: Real | Exact, decimals: int = 0, *, sign: bool = False) -> str:
    return _signed(format_angle(arcsec, decimals), sign)


def against_exact(*errors: str) -> str:
    """The note under a form."""
    return _("Tables minus exact: {errors}.").format(errors=pgettext("list", ", ").join(errors))


def heads_of_1959() -> tuple[str, str]:
    return _("計算次序\nStep"), _("計算項目\nItem")
