"""Angles as exact counts of arcseconds: reading them as people write them, and writing them."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from tablegen.arithmetic import Exact, Real, decimal_text, ratio, round_ratio
from tablegen.errors import TablegenError

__all__ = [
    "DEGREE",
    "MINUTE",
    "arcsec",
    "format_angle",
    "full_angle",
    "meridian_text",
    "parse_angle",
]

MINUTE = 60
DEGREE = 3600

Unit = Literal["degrees", "minutes", "seconds"]
Kind = Literal["angle", "direction", "latitude", "longitude"]

# Before NFKC, which would turn º into a letter and ´ into a space.
_MARKS = str.maketrans(
    {"º": "°", "˚": "°", "度": "°", "分": "'", "秒": '"', "′": "'", "’": "'", "‘": "'", "´": "'"}
    | {"″": '"', "”": '"', "“": '"', "〃": '"', "−": "-", "–": "-", "—": "-", "·": ".", "。": "."}
)
_COMPASS_WORDS = {
    "北纬": "N",
    "北緯": "N",
    "南纬": "S",
    "南緯": "S",
    "东经": "E",
    "東經": "E",
    "西经": "W",
    "西經": "W",
}
_COMPASS = {"angle": "NSEW", "direction": "", "latitude": "NS", "longitude": "EW"}
_NUMBER = r"(?:[0-9]{1,12}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})"
_SIGNED = re.compile(r"([NSEW]?)\s*([-+]?)\s*(.*?)\s*([NSEW]?)", re.DOTALL)
_SPACED = re.compile(rf"({_NUMBER})(?:[\s:]+({_NUMBER}))?(?:[\s:]+({_NUMBER}))?")
_MARKED = re.compile(
    rf"""(?:({_NUMBER})\s*°)?\s*(?:({_NUMBER})\s*(?:'|$))?\s*(?:({_NUMBER})\s*"?)?"""
)


def arcsec(degrees: Exact = 0, minutes: Exact = 0, seconds: Exact | str = 0) -> Fraction:
    """An angle in arcseconds: arcsec(21, 59, "42.0172")."""
    return degrees * DEGREE + minutes * MINUTE + Fraction(seconds)


def format_angle(angle_arcsec: Real | Exact, decimals: int = 0, last: Unit = "seconds") -> str:
    """21°59′42.0172″. `decimals` belongs to the `last` unit, and rounding carries upward."""
    size = {"degrees": DEGREE, "minutes": MINUTE, "seconds": 1}[last]
    numerator, denominator = ratio(angle_arcsec)
    units = round_ratio(numerator * 10**decimals, denominator * size)
    sign = "−" if units < 0 else ""
    if last == "degrees":
        return f"{sign}{decimal_text(abs(units), decimals)}°"
    above, rest = divmod(abs(units), 60 * 10**decimals)
    tail = decimal_text(rest, decimals).rjust(3 + decimals if decimals else 2, "0")
    if last == "minutes":
        return f"{sign}{above}°{tail}′"
    return f"{sign}{above // 60}°{above % 60:02}′{tail}″"


def full_angle(angle_arcsec: Real | Exact) -> str:
    """With as many decimals of a second as it has, up to four."""
    return re.sub(r"\.?0*″", "″", format_angle(angle_arcsec, 4))


def meridian_text(meridian_arcsec: Real | Exact) -> str:
    """117°, or 117°30′00″."""
    return full_angle(meridian_arcsec).removesuffix("00′00″")


def parse_angle(text: str, *, packed: bool = False, kind: Kind = "angle") -> Fraction:
    """Arcseconds from any usual spelling. With `packed`, a bare 21.5942 is 21°59′42″."""

    def refuse(reason: str) -> TablegenError:
        return TablegenError(f"cannot read the {kind} {text[:40]!r}: {reason}")

    signed = _SIGNED.fullmatch(_normalise(text[:200]))
    assert signed
    before, sign, body, after = signed.groups()
    compass = before + after
    found = (_MARKED if re.search("[°'\"]", body) else _SPACED).fullmatch(body)
    if not found or len(text) > 200:
        raise refuse("write it as 21°59′42.0172″, 21:59:42.0172 or 21.995")
    if compass and not _COMPASS[kind]:
        raise refuse("count it clockwise from north, with no compass letter")
    if len(compass) > 1 or (compass and sign == "-"):
        raise refuse("give either a minus sign or one compass letter")
    if compass not in _COMPASS[kind]:
        raise refuse(f"{compass} does not fit a {kind}; latitude comes first, then longitude")
    parts = list(found.groups())
    if packed and re.fullmatch(_NUMBER, body):
        whole, _, digits = body.partition(".")
        digits = digits.ljust(4, "0")
        parts = [whole or "0", digits[:2], f"{digits[2:4]}.{digits[4:]}"]
    given = [part for part in parts if part]
    if any("." in part for part in given[:-1]):
        raise refuse("only its last part may have decimals")
    if any(Fraction(part) >= 60 for part in given[1:]):
        raise refuse("minutes and seconds must be below 60")
    degrees, minutes, seconds = (Fraction(part or 0) for part in parts)
    return arcsec(degrees, minutes, seconds) * (-1 if sign == "-" or compass in ("S", "W") else 1)


def _normalise(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).upper().strip()
    for word, letter in _COMPASS_WORDS.items():
        text = text.replace(word, letter)
    if text.count(",") == 1 and "." not in text:
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"(?<=\d)D\s*([\d.]+)M\s*([\d.]+)S", r"°\1'\2''", text)
    text = re.sub(r"(?<=\d)-(\d\d?)-(?=\d)", r":\1:", text)
    if re.fullmatch(r"[-+]?[0-9]\.?[0-9]*E[-+][0-9]{1,2}", text):
        text = f"{Decimal(text):f}"
    text = text.replace("''", '"')
    # The books set the mark over the point: 42″0172, 42″.0172, 43′.196.
    text = re.sub(r"""(?<=\d)"\s*\.?(\d+)""", r'.\1"', text)
    return re.sub(r"(?<=\d)([°'])\s*\.(\d+)", r".\2\1", text)
