"""What a book may print in place of a function: a form of it, times a scale."""

import math
from collections.abc import Hashable
from typing import NamedTuple

__all__ = ["FORMS", "PLAIN", "SCALES", "UNSCALED", "Form", "Multiplier", "Scale"]

_POWER_BITS, _SIGN_BITS = 1.5, 2


class Form(NamedTuple):
    name: str
    """Goes before the function's name, in a book file."""
    expression: str
    """Of the function f."""
    bits: float


class Multiplier(NamedTuple):
    """A scale is one of these, times a power of ten and a sign."""

    expression: str
    """Of the value f."""
    bits: float


PLAIN = Form("", "f", 0)
_COMMON_LOGARITHM = (
    Form("log_", "log10(f)", 2),
    Form("log_", "10 + log10(f)", 2),
    Form("log_", "log10(f) % 10", 3),
    Form("log_", "frac(log10(f))", 4),
)
_FACTORS = (
    "x * f", "f / x", "x**2 * f", "f / x**2", "sqrt(x) * f", "exp(x) * f", "exp(-x) * f",
    "x * exp(x) * f", "x * exp(-x) * f", "sqrt(x) * exp(x) * f", "sqrt(x) * exp(-x) * f",
)  # fmt: skip

FORMS = {
    "common logarithm": _COMMON_LOGARITHM,
    "logarithms": (*_COMMON_LOGARITHM, Form("ln_", "log(f)", 4)),
    "complement": (Form("complement_of_", "1 - f", 4),),
    "reciprocal": (Form("reciprocal_", "1 / f", 4),),
    "unit ellipsoid": (Form("relative_", "f / ellipsoid.a", 3),),
    "factors": tuple(Form("scaled_", expression, 5) for expression in _FACTORS),
    "order factors": (Form("scaled_", "f / x**order", 5), Form("scaled_", "x**order * f", 5)),
}

_ONE = Multiplier("f", 0)
SCALES = {
    "number": (_ONE,),
    "radius": (
        _ONE,
        Multiplier("60 * f", 3),
        Multiplier("3600 * 60 * f", 4),  # A radius of 60°, whose entries are held in seconds.
        *(Multiplier(f"{radius} * f", 7) for radius in (2, 5, 7, 12, 15, 3438, 3600)),
        Multiplier("60 * degrees(f)", 7),
    ),
    "angle": (
        Multiplier("f", 1),
        Multiplier("degrees(f)", 1),
        Multiplier("60 * degrees(f)", 3),
        Multiplier("3600 * degrees(f)", 2),
        Multiplier("200 / pi * f", 5),
        Multiplier("12 / pi * f", 5),
        Multiplier("720 / pi * f", 5),
        Multiplier("43200 / pi * f", 4),
    ),
    "length": (
        _ONE,
        Multiplier("f * 3937 / 1200", 4),  # US survey feet
        Multiplier("f * 1250 / 381", 5),  # feet
        Multiplier("f * 3937 / 3600", 5),  # yards
        Multiplier("f * 3937 / 1200 / 5280", 4),  # statute miles
        Multiplier("f / 1852", 5),  # nautical miles
        Multiplier("f * 1000 / 1853248", 6),  # US nautical miles, before 1954
    ),
    "map": (
        _ONE,
        Multiplier("f / 2", 5),
        Multiplier("f / pi", 5),
        Multiplier("f / sqrt(2)", 5),
        Multiplier("6370997 * f", 6),  # The sphere with the area of Clarke 1866
        Multiplier("6371000 * f", 6),
    ),
}


class Scale(NamedTuple):
    multiplier: Multiplier = _ONE
    power: int = 0
    """Of ten."""
    is_negative: bool = False

    @property
    def expression(self) -> str:
        """Of the value f."""
        expression = self.multiplier.expression
        if self.power:
            ten = 10 ** abs(self.power) if abs(self.power) < 4 else f"10**{abs(self.power)}"
            if expression == "f" and self.power > 0:
                expression = f"{ten} * f"
            else:
                expression += f" * {ten}" if self.power > 0 else f" / {ten}"
        return f"-{expression}" if self.is_negative else expression

    @property
    def choices(self) -> dict[Hashable, float]:
        """What was chosen, with the bits that each choice costs."""
        return {
            self.multiplier: self.multiplier.bits,
            ("power", self.power): _POWER_BITS + math.log2(abs(self.power)) / 2
            if self.power
            else 0,
            ("sign", self.is_negative): _SIGN_BITS if self.is_negative else 0,
        }


UNSCALED = Scale()
