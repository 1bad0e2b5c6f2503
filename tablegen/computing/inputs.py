"""Exact numbers from what people write, and from Python's own numbers."""

import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from tablegen.angles import DEGREE, MINUTE, Kind, format_angle, parse_angle
from tablegen.arithmetic import exact
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import LATITUDE_LIMIT_DEG, check_latitude
from tablegen.geodesy.zones import wrapped

__all__ = [
    "Given",
    "angle",
    "any_latitude",
    "latitude",
    "longitude",
    "metres",
    "place_in_doubles",
    "several",
]

Given: TypeAlias = str | int | float | Fraction | Decimal
"""Text in any usual spelling, or a number of degrees or metres."""

_LARGEST = 10**12
_MARKS = str.maketrans({"−": "-", "–": "-", "—": "-", "·": ".", "。": ".", "’": " ", "'": " "})
_PLAIN = re.compile(r"[-+]?(?:[0-9]{1,12}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})(?:[eE][-+]?[0-9]{1,2})?")
_DECIMAL = re.compile(r"(-?[0-9]{1,12})(?:\.([0-9]{0,40}))?")
_SEXAGESIMAL = re.compile(
    r"([0-9]{1,3})[°: ]([0-5]?[0-9])[′': ]([0-5]?[0-9])(?:\.([0-9]{0,40}))?[″\"]?"
)
_PACKED = re.compile(r"([0-9]{1,3})\.([0-5][0-9])([0-5][0-9])([0-9]{0,36})")
_GROUPED = re.compile(
    r"([-+]?) ?([0-9]{1,3}(?:([ ,.])[0-9]{3})(?:\3[0-9]{3}){0,2}|[0-9]{1,12})"
    r"(?:(?!\3)[.,]((?:[0-9]{3} ){0,4}[0-9]{1,40}))?"
)


def several(given: object, count: int, what: str) -> tuple[Given, ...]:
    """The items of a tuple, a list or an array, which must be so many."""
    items = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    if len(items) != count:
        raise TablegenError(f"give {what} as a sequence of {count}, not of {len(items)}")
    return items


def _number(given: object, name: str) -> Fraction:
    """A float counts as the decimal that it prints as, so that 39.375 and 0.1 are exact."""
    if not isinstance(given, numbers.Real | Decimal):
        raise TablegenError(f"cannot read {name} = {given!r:.40}: give a finite number, or text")
    try:
        size = abs(float(given))
    except (OverflowError, ValueError):
        size = math.inf
    if not size < _LARGEST:
        raise TablegenError(f"cannot use this {name}: give a finite number, under 10¹²")
    if hasattr(given, "_mpf_"):
        return exact(given)
    if isinstance(given, int | Fraction):
        return Fraction(given)
    return Fraction(str(given)) if size else Fraction(0)


def _common_angle(text: str, packed: bool) -> tuple[int, int] | None:
    """Arcseconds as a ratio, from the spellings of long lists, in a tenth of the usual time."""
    if not packed and (found := _DECIMAL.fullmatch(text)):
        whole, decimals = found.groups("")
        return int(whole + decimals) * DEGREE, 10 ** len(decimals)
    if found := _SEXAGESIMAL.fullmatch(text) or (_PACKED.fullmatch(text) if packed else None):
        degrees, minutes, seconds, decimals = found.groups("")
        unit = 10 ** len(decimals)
        above = int(degrees) * DEGREE + int(minutes) * MINUTE
        return above * unit + int(seconds + decimals), unit
    return None


def place_in_doubles(B: str, L: str, packed: bool) -> tuple[float, float] | None:
    """Arcseconds, quicker than as fractions. None unless both are plainly spelt and in range."""
    if (north := _common_angle(B, packed)) and (east := _common_angle(L, packed)):
        B_arcsec, L_arcsec = north[0] / north[1], east[0] / east[1]
        if abs(B_arcsec) < LATITUDE_LIMIT_DEG * DEGREE and abs(L_arcsec) < 180 * DEGREE:
            return B_arcsec, L_arcsec
    return None


def _angle(given: Given, packed: bool, kind: Kind) -> Fraction:
    if isinstance(given, str):
        ratio = _common_angle(given, packed)
        return Fraction(*ratio) if ratio else parse_angle(given, packed=packed, kind=kind)
    degrees = _number(given, kind)
    # A whole number reads the same either way, and a Fraction has no digits to unpack.
    if packed and degrees.denominator > 1 and not isinstance(given, Fraction):
        raise TablegenError(f"a packed angle is read as text: write it as '{given}'")
    return degrees * DEGREE


def angle(given: Given, packed: bool = False) -> Fraction:
    """An azimuth, or the angle between two directions, in arcseconds."""
    found = _angle(given, packed, "direction")
    if abs(found) > 360 * DEGREE:
        raise TablegenError(f"the angle {format_angle(found)} is past 360°; give it in degrees")
    return found


def any_latitude(given: Given, packed: bool = False) -> Fraction:
    """In arcseconds, however far beyond the grids' limit."""
    return _angle(given, packed, "latitude")


def latitude(given: Given, packed: bool = False) -> Fraction:
    """In arcseconds."""
    found = _angle(given, packed, "latitude")
    check_latitude(found)
    return found


def longitude(given: Given, packed: bool = False) -> Fraction:
    """In arcseconds, between −180° and 180°."""
    found = _angle(given, packed, "longitude")
    if abs(found) > 360 * DEGREE:
        raise TablegenError(f"longitude {format_angle(found)} is past 360°; give it in degrees")
    return Fraction(wrapped(found))


def metres(given: Given, name: str = "length") -> Fraction:
    """A length, with its digits grouped or not, and a point or a comma before the decimals."""
    if type(given) is Fraction and abs(given.numerator) < _LARGEST * given.denominator:
        return given
    if not isinstance(given, str):
        return _number(given, name)
    if plain := _DECIMAL.fullmatch(given):
        whole, decimals = plain.groups("")
        return Fraction(int(whole + decimals), 10 ** len(decimals))
    text = " ".join(unicodedata.normalize("NFKC", given.translate(_MARKS)).split())
    text = re.sub(r" ?(m|米|公尺)$", "", text)
    if _PLAIN.fullmatch(text):
        return _number(Fraction(text), name)
    if re.fullmatch(r"[-+]? ?[1-9][0-9]{0,2},[0-9]{3}", text):
        raise TablegenError(
            f"the comma in {name} = {text} may group the digits or mark the decimals; "
            f"write {text.replace(',', '')} or {text.replace(',', '.')}"
        )
    found = _GROUPED.fullmatch(re.sub(r"^([-+]?0),", r"\1.", text))
    if not found:
        raise TablegenError(f"cannot read {name} = {given[:40]!r}: write metres, as in 4401568.969")
    sign, whole, _, decimals = found.groups()
    return Fraction(f"{sign}{re.sub('[ ,.]', '', whole)}.{(decimals or '').replace(' ', '')}")
