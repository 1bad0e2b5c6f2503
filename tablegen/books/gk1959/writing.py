"""How figures are written on the forms."""

from tablegen.angles import format_angle
from tablegen.arithmetic import Exact, Real, fixed, round_units

__all__ = ["angle", "number", "units"]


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
