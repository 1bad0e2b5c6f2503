"""Reading sheet numbers and scales as people write them."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tablegen.errors import TablegenError, unknown
from tablegen.geodesy.ellipsoid import LATITUDE_LIMIT_DEG
from tablegen.geodesy.sheets import BANDS, SCALES, Sheet, scale_text

__all__ = ["CHINA_COLUMNS", "parse_scale", "read_number", "standard_spelling"]

_MARKS = str.maketrans("—–−―‐‑一甲乙丙丁〔〕【】", "-------ABCD[][]")
# Bands and Roman numerals are Latin, but a Russian keyboard has letters of the same shapes.
_LATIN_TWINS = str.maketrans("АВСЕКМОРТХІ", "ABCEKMOPTXI")
_CODE = re.compile(r"([A-Z])([0-9]{2})([A-Z])([0-9]{6}|[0-9]{8})(?:-([1-9]))?")
_PART = r"[0-9]{1,4}(?![0-9])|[IVXХІ]+(?![IVXХІ])|[A-HJ-UWYZА-ФЦ-Я]|\([0-9]{1,4}\)|\[[0-9]{1,4}\]"
_OLD = re.compile(rf"([A-Z]|[0-9]{{1,2}}(?=-))-?([0-9]{{1,3}})(?![0-9])((?:-?(?:{_PART})){{0,5}})")
_CYRILLIC = "АБВГДЕЖЗИ"
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN = {"X" * (number // 10) + _UNITS[number % 10]: number for number in range(1, 40)}
CHINA_COLUMNS = range(42, 53)


class _Child(NamedTuple):
    """One way to read a part of an old number."""

    scale: int
    form: str
    """A for a letter, 1 for a bare number, ( for one in brackets, and I for a Roman numeral."""
    is_rare: bool = False
    """Read so only when --scale, or the rest of the number, leaves no other way."""


# The Chinese reading first, then the Soviet ones.
_CHILDREN = {
    1_000_000: [
        _Child(500_000, "A"),
        _Child(100_000, "1"),
        _Child(200_000, "("),
        _Child(250_000, "(", is_rare=True),
        _Child(200_000, "I"),
        _Child(200_000, "1", is_rare=True),
        _Child(500_000, "1", is_rare=True),
    ],
    100_000: [
        _Child(50_000, "A"),
        _Child(10_000, "("),
        _Child(10_000, "1"),
        _Child(50_000, "1"),
        _Child(5_000, "(", is_rare=True),
    ],
    50_000: [_Child(25_000, "1"), _Child(25_000, "A")],
    25_000: [_Child(10_000, "1")],
    10_000: [_Child(5_000, "A")],
    5_000: [_Child(2_000, "A")],
}


def parse_scale(given: int | str) -> int:
    """25000, 1:25 000, 1/25,000, 25k or 1:2.5万."""
    text = re.sub(r"[\s,_]", "", unicodedata.normalize("NFKC", str(given))).lower()
    found = re.fullmatch(r"(?:1[:/∶])?([0-9]{1,9}(?:\.[0-9]{1,3})?)([万萬k千m]?)", text)
    factors = {"": 1, "k": 1000, "千": 1000, "万": 10_000, "萬": 10_000, "m": 1_000_000}
    if not found or (scale := Fraction(found[1]) * factors[found[2]]) not in SCALES:
        raise unknown("scale", given, SCALES)
    return int(scale)


def standard_spelling(text: str) -> str:
    """In capitals, with one kind of dash and of bracket, and a Latin letter for the band."""
    clean = unicodedata.normalize("NFKC", text).translate(_MARKS).upper().strip()
    clean = re.sub(r"(?<=[(\[])\s+|\s+(?=[)\]])", "", clean[:1].translate(_LATIN_TWINS) + clean[1:])
    # The Soviet 1:2000 has its letter within the brackets.
    return re.sub(rf"[\s-]*([{_CYRILLIC}])\)", r")-\1", clean)


def read_number(number: str, scale: int | None) -> tuple[Sheet, tuple[str, ...]]:
    """One sheet, of `scale` if it can be, from its standard spelling; and what was assumed."""
    if code := _CODE.fullmatch(re.sub(r"\s", "", number).translate(_LATIN_TWINS).replace("_", "-")):
        return _from_code(*code.groups()), ()
    if old := _OLD.fullmatch(re.sub(r"[\s_-]+", "-", number)):
        return _from_parts(_million(old[1], old[2]), re.findall(_PART, old[3]), scale)
    raise TablegenError("write it as J-50-5-(24), J-50-5-B-4, N-37-4-А-а or J50G003040")


def _counted(what: str, digits: str, most: int) -> int:
    if not 1 <= int(digits) <= most:
        raise TablegenError(f"{what} run from 1 to {most}")
    return int(digits) - 1


def _million(band: str, column: str) -> Sheet:
    row = int(band) - 1 if band.isdigit() else ord(band) - ord("A")
    if not 0 <= row < BANDS:
        raise TablegenError(f"bands run from A to U (1 to 21), the limit of {LATITUDE_LIMIT_DEG}°")
    return Sheet(1_000_000, row, _counted("columns of 1:1 000 000", column, 60))


def _from_code(band: str, column: str, letter: str, digits: str, ninth: str | None) -> Sheet:
    scale = next((s for s, division in SCALES.items() if division.letter == letter), None)
    if not scale:
        raise TablegenError("the scale letters of GB/T 13989-2012 are B (1:500 000) to K (1:500)")
    what, division = f"rows and columns of {scale_text(scale)}", SCALES[scale]
    if len(digits) != 2 * division.digits:
        raise TablegenError(f"{what} have {division.digits} digits each")
    halves = digits[: division.digits], digits[division.digits :]
    sheet = _million(band, column).part(scale, *(_counted(what, n, division.parts) for n in halves))
    if ninth and scale != 5_000:
        raise TablegenError("only a code of 1:5 000 takes a further number, for its 1:2 000 sheets")
    return sheet.part(2_000, *divmod(int(ninth) - 1, 3)) if ninth else sheet


def _from_parts(
    million: Sheet, parts: Sequence[str], scale: int | None
) -> tuple[Sheet, tuple[str, ...]]:
    """Every reading is tried, and the first that fits the scale is taken."""
    readings = _readings(million, parts)
    usual = [sheet for sheet, is_rare in readings if not is_rare]
    fitting = [sheet for sheet, _ in readings if scale is None or sheet.serves(scale)]
    if scale is None and not usual and fitting[0].scale != 2_000:
        raise TablegenError(
            "in China the 1:10 000 sheets of a 1:100 000 sheet run from 1 to 64; "
            "if it is a Soviet sheet of 1:5 000, give --scale 5000"
        )
    sheet = (fitting if scale else usual or fitting)[0] if fitting else readings[0][0]
    is_soviet = million.column not in CHINA_COLUMNS
    rivals = [
        other.scale
        for other, is_rare in readings
        if other.scale != sheet.scale
        and (not is_rare or other.scale == 250_000 or (other.scale == 5_000 and is_soviet))
    ]
    notes = []
    if rivals and scale is None:
        custom = ", as in 1975" if sheet.scale == 200_000 else ""
        notes.append(
            f"{sheet.name} was read as a sheet of {scale_text(sheet.scale)}{custom}; "
            f"give --scale {rivals[0]} if it is of {scale_text(rivals[0])}"
        )
    if "B" in parts and (is_soviet or any(part in _CYRILLIC for part in parts)):
        notes.append("the Latin B was read as the second quarter; a Cyrillic В is the third, or C")
    return sheet, tuple(notes)


def _readings(sheet: Sheet, parts: Sequence[str]) -> list[tuple[Sheet, bool]]:
    """Each sheet that the parts can name, and whether that reading is rare. At least one."""
    if not parts:
        return [(sheet, False)]
    found, faults = [], []
    for child in _CHILDREN.get(sheet.scale, []):
        try:
            if inner := _descend(sheet, parts[0], child):
                below = _readings(inner, parts[1:])
                found += [(each, is_rare or child.is_rare) for each, is_rare in below]
        except TablegenError as fault:
            faults.append(fault)
    if found:
        return found
    raise (
        faults[0]
        if faults
        else TablegenError(f"{sheet.name} is not divided into a sheet {parts[0]}")
    )


def _descend(sheet: Sheet, part: str, child: _Child) -> Sheet | None:
    """None if the part has not the child's form."""
    count = SCALES[child.scale].parts // SCALES[sheet.scale].parts
    roman = _ROMAN.get(part.translate(_LATIN_TWINS)) if sheet.scale == 1_000_000 else None
    form = "I" if roman else "A" if part.isalpha() else "1" if part.isdigit() else "("
    if form != child.form:
        return None
    number = str(roman or part.strip("()[]"))
    if form == "A":
        # V and G are В and Г, written in Latin letters.
        alphabets = [_CYRILLIC[: count**2], *["ABCD", "ABVG"] * (count == 2)]
        places = [letters.index(part) for letters in alphabets if part in list(letters)]
        if not places:
            named = "A to D, or А to Г" if count == 2 else "а to и"
            raise TablegenError(
                f"the {'quarters' if count == 2 else 'ninths'} of {sheet.name} are {named}"
            )
        number = str(places[0] + 1)
    index = _counted(f"the {scale_text(child.scale)} sheets of {sheet.name}", number, count**2)
    return sheet.part(child.scale, *divmod(index, count))
