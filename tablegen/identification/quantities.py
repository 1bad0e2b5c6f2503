"""The catalogue's variables: the units in which rows count each, and its values as a parameter."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from tablegen.geodesy.ellipsoid import ELLIPSOIDS, Ellipsoid
from tablegen.identification.expressions import number_text
from tablegen.tabulation.notation import Notation

__all__ = ["ARCSECONDS", "QUANTITIES", "Quantity", "Unit", "Value"]

Value = Any
"""A Fraction, math.inf or an Ellipsoid."""


class Unit(NamedTuple):
    """What a row's label counts."""

    name: str
    """Of the label, in a book file."""
    expression: str
    """The variable's value, for the label x."""
    bits: float
    mark: str = ""
    """Shows the unit in a formula, as in x°. Without one, the formula shows the expression."""
    periods: tuple[int, ...] = ()
    """Labels that count no higher than one of these may leave its multiples to a head."""
    shown_mark: str = ""
    """In place of the mark, for labels that have their own: 12°30′ is counted in arcseconds."""


def _decimal_unit(power: int) -> Unit:
    expression = f"{10**power} * x" if power > 0 else f"x / {10**-power}"
    return Unit("n", expression, 3 + abs(power) / 2)


_AS_PRINTED = Unit("x", "x", 0, periods=(1, 10, 100, 1000))
_NUMBERS = (
    _AS_PRINTED,
    *map(_decimal_unit, (-1, -2, -3, -4, 1, 2)),
    Unit("reciprocal", "1 / x", 5),
    Unit("n", "pi * x", 7),
    Unit("n", "pi * x / 2", 8),
    Unit("n", "1 / sqrt(x)", 8),
)
_PERCENT = (_AS_PRINTED, Unit("percent", "x / 100", 1))
_DEGREES = Unit("degrees", "radians(x)", 1, "°", (1, 10, 30))
ARCSECONDS = Unit("arcsec", "radians(x) / 3600", 5, "″", (60, 3600))
_ARCS = (
    _DEGREES,
    Unit("minutes", "radians(x) / 60", 2, "′", (60,)),
    ARCSECONDS,
    Unit("grades", "pi * x / 200", 4, "ᵍ", (1,)),
)
_ANGLES = (
    *_ARCS,
    Unit("x", "x", 3),
    Unit("centigrades", "pi * x / 20000", 5, "ᶜ", (100,)),
    Unit("hours", "pi * x / 12", 6, "ʰ"),
    Unit("time_minutes", "pi * x / 720", 6, "ᵐ", (60,)),
    Unit("time_seconds", "pi * x / 43200", 6, "ˢ", (3600,)),
    Unit("mils", "pi * x / 3200", 7),
    Unit("half_turns", "pi * x", 7),
    Unit("quadrants", "pi * x / 2", 7),
    Unit("turns", "2 * pi * x", 7),
)


@dataclass(frozen=True, eq=False)
class Quantity:
    """A variable of the catalogue. The rows give one of a function's; the others are parameters."""

    low: float
    high: float
    """The range that tables have. For an angle it is in degrees, as its values are."""
    units: tuple[Unit, ...] = ()
    """None if it never labels rows."""
    values: tuple[Value, ...] = ()
    """Those that it usually has as a parameter. None if it is never one."""
    is_angle: bool = False
    is_whole: bool = False
    is_percentage: bool = False
    """A head may give it in hundredths."""
    is_fitted: bool = False
    """It may have any value in its range, and is estimated when no usual one fits."""
    is_sexagesimal: bool = False

    def text(self, value: Fraction) -> str:
        """Write a value in decimals, or in sexagesimal places if only those end."""
        if self.is_sexagesimal and "/" in number_text(value):
            places = next((n for n in range(1, 5) if (value * 60**n).denominator == 1), 0)
            if places:
                return Notation(sexagesimal=";").write(int(value * 60**places), places)
        return number_text(value)

    def allows(self, value: Value) -> bool:
        if value == math.inf:
            return self.high == math.inf
        return bool(self.low <= value <= self.high) and not (self.is_whole and value % 1)


def _values(*runs: str | Iterable[int | Fraction]) -> tuple[Value, ...]:
    """Collect values once each, from runs of numbers and from texts such as "0.5 1/3 inf"."""
    listed = (value for run in runs for value in (run.split() if isinstance(run, str) else run))
    return tuple(dict.fromkeys(math.inf if v == "inf" else Fraction(v) for v in listed))


def _parts(denominator: int, first: int, last: int) -> list[Fraction]:
    return [Fraction(numerator, denominator) for numerator in range(first, last + 1)]


def _sixtieths(text: str) -> list[Fraction]:
    numbers = (number.replace(";", ",").split(",") for number in text.split())
    return [sum((Fraction(p) / 60**n for n, p in enumerate(ps)), Fraction()) for ps in numbers]


def _angle(low: float, high: float, values: tuple[Value, ...], **more: Any) -> Quantity:
    return Quantity(low, high, values=values, is_angle=True, is_sexagesimal=True, **more)


_ELLIPSOIDS = (
    *(ellipsoid for ellipsoid in ELLIPSOIDS if ellipsoid.name != "CGCS2000"),
    Ellipsoid("Clarke 1880", Fraction("6378249.145"), Fraction("293.465")),
    Ellipsoid("Airy", Fraction("6377563.396"), Fraction("299.3249646")),
    Ellipsoid("Everest", Fraction("6377276.345"), Fraction("300.8017")),
    Ellipsoid("Helmert", Fraction("6378200"), Fraction("298.3")),
    Ellipsoid("Australian", Fraction("6378160"), Fraction("298.25")),
    Ellipsoid("WGS 72", Fraction("6378135"), Fraction("298.26")),
)
_LEVELS = _values(".05 .01 .1 .025 .005 .001 .25 .2 .5")
_TAILS = _values(_LEVELS, ".02 .002 .0025 .0005 .0001 .15 .3 .4 .45 .35")
_RATES = _values(
    _parts(100, 1, 25), _parts(200, 1, 30), _parts(400, 1, 32), _parts(800, 1, 24),
    _parts(1200, 1, 18), ".3 .35 .4 .5",
)  # fmt: skip
_FREEDOM = Quantity(
    1, math.inf, (_AS_PRINTED,), _values(range(1, 31), "40 50 60 80 100 120 inf"), is_whole=True
)
_RIGHT_ANGLE = _angle(0, 90, _values(range(0, 91, 5)), units=_ARCS)

QUANTITIES = {
    "x": Quantity(-1e6, math.inf, _NUMBERS, _values("1 2 5 10 50 100")),
    "y": Quantity(0, 100, (_AS_PRINTED,)),
    "angle": _angle(-360, 720, (), units=_ANGLES),
    "exponent": Quantity(2, 24, (), _values(range(4, 11)), is_whole=True),
    "digit": Quantity(1, 10, (_AS_PRINTED,), is_whole=True),
    "difference": Quantity(1, 9999, (), _values(range(2, 100)), is_whole=True),
    "order": Quantity(0, 100, (_AS_PRINTED,), _values(range(13), "20 21 1/2 3/2 1/3 2/3 1/4 3/4")),
    "derivative": Quantity(1, 4, (), _values("1 2 3"), is_whole=True),
    "real_part": Quantity(0, 10, (), _values(_parts(10, 10, 20), _parts(10, 0, 39))),
    "modular_angle": _RIGHT_ANGLE,
    "amplitude": _RIGHT_ANGLE,
    "periods": Quantity(0, 1200, (_AS_PRINTED,), _values(range(1, 31), range(35, 101, 5))),
    "rate": Quantity(1e-4, 1, _PERCENT, _RATES, is_percentage=True, is_fitted=True),
    "probability": Quantity(
        0, 1, _PERCENT, _values(_TAILS, (1 - tail for tail in _TAILS)), is_percentage=True
    ),
    "level": Quantity(1e-6, 0.5, (), _LEVELS, is_percentage=True),
    "statistic": Quantity(
        -10, 200, (_AS_PRINTED,), _values(_parts(2, 1, 10), range(6, 21)), is_fitted=True
    ),
    "variance_ratio": Quantity(0, 100, (_AS_PRINTED,)),
    "freedom": _FREEDOM,
    "numerator": replace(_FREEDOM, values=_values(range(1, 13), "15 20 24 30 40 60 120 inf")),
    "ellipsoid": Quantity(0, 0, (), _ELLIPSOIDS),
    "latitude": _angle(-90, 90, _values(range(0, 91, 5)), units=_ARCS, is_fitted=True),
    "longitude": _angle(
        0,
        180,
        _values(range(7), range(10, 91, 10), range(100, 181, 20), "15 45 75"),
        units=_ARCS,
        is_fitted=True,
    ),
    "centre": _angle(0, 90, _values(range(0, 91, 10), "45")),
    "south": _angle(1, 80, _values("33 29.5 20 30 55 45")),
    "north": _angle(2, 89, _values("45 45.5 60 65")),
    "obliquity": _angle(
        22, 25, _values(_sixtieths("23;51,20 23;35 23;33 23;30 23;28 23;27 24")), is_fitted=True
    ),
    "place": _angle(5, 66, _values(range(10, 66, 6)), is_fitted=True),
    "eccentricity": Quantity(
        1, 45, (), _values(_sixtieths("2;30 2;5 2;4,45 5;15")), is_fitted=True, is_sexagesimal=True
    ),
    "ellipticity": Quantity(0.005, 0.25, (), _values(".0167"), is_fitted=True),
}
