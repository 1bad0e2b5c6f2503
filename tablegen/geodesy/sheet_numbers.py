"""Reading sheet numbers and scales as people write them."""

import re
import unicodedata
from fractions import Fraction

from tablegen.errors import TablegenError, unknown
from tablegen.geodesy.ellipsoid import LATITUDE_LIMIT_DEG
from tablegen.geodesy.sheets import BANDS, SAME_LINES, SCALES, Sheet, scale_text

__all__ = ["parse_scale", "parse_sheet"]

_MARKS = str.maketrans("—–−―‐‑一_甲乙丙丁〔〕【】", "--------ABCD[][]")
_CODE = re.compile(r"([A-Z])([0-9]{2})([A-Z])([0-9]{3})([0-9]{3})")
_PART = r"[0-9]{1,4}|[A-Z]|\([0-9]{1,4}\)|\[[0-9]{1,4}\]"
_OLD = re.compile(
    rf"([A-Z]|[0-9]{{1,2}}(?=-))-?([0-9]{{1,3}})(?![0-9])((?:-?(?:{_PART})(?![0-9]))*)"
)


def parse_scale(given: int | str) -> int:
    """25000, 1:25 000, 1/25,000, 25k or 1:2.5万."""
    text = re.sub(r"[\s,_]", "", unicodedata.normalize("NFKC", str(given))).lower()
    found = re.fullmatch(r"(?:1[:/∶])?([0-9]{1,9}(?:\.[0-9]{1,3})?)([万萬k千m]?)", text)
    factors = {"": 1, "k": 1000, "千": 1000, "万": 10_000, "萬": 10_000, "m": 1_000_000}
    if not found or (scale := Fraction(found[1]) * factors[found[2]]) not in SCALES:
        raise unknown("scale", given, SCALES)
    return int(scale)


def parse_sheet(text: str, scale: int | None = None) -> Sheet:
    """From a number of either kind. `scale` settles a number that serves two scales."""
    clean = unicodedata.normalize("NFKC", text[:60]).translate(_MARKS).upper().strip()
    clean = re.sub(r"(?<=[(\[])\s+|\s+(?=[)\]])", "", clean)
    try:
        if code := _CODE.fullmatch(re.sub(r"\s", "", clean)):
            sheet = _from_code(*code.groups())
        elif old := _OLD.fullmatch(re.sub(r"[\s-]+", "-", clean)):
            sheet = _million(old[1], old[2])
            for part in re.findall(_PART, old[3]):
                sheet = _descend(sheet, part, scale)
        else:
            raise TablegenError("write it as J-50-5-(24), J-50-5-B-4 or J50G003040")
    except TablegenError as error:
        raise TablegenError(f"there is no sheet {text[:40]!r}: {error}") from None
    if scale is None:
        return sheet
    if sheet.scale not in (scale, SAME_LINES.get(scale)):
        raise TablegenError(
            f"{sheet.name} is a sheet of {scale_text(sheet.scale)}, not {scale_text(scale)}; "
            "leave out --scale, or give a point"
        )
    return Sheet(scale, sheet.row, sheet.column)


def _counted(what: str, digits: str, most: int) -> int:
    if not 1 <= int(digits) <= most:
        raise TablegenError(f"{what} run from 1 to {most}")
    return int(digits) - 1


def _million(band: str, column: str) -> Sheet:
    row = int(band) - 1 if band.isdigit() else ord(band) - ord("A")
    if not 0 <= row < BANDS:
        raise TablegenError(f"bands run from A to U (1 to 21), the limit of {LATITUDE_LIMIT_DEG}°")
    return Sheet(1_000_000, row, _counted("columns of 1:1 000 000", column, 60))


def _from_code(band: str, million_column: str, letter: str, row: str, column: str) -> Sheet:
    scale = next((s for s, division in SCALES.items() if division.letter == letter), None)
    if not scale:
        raise TablegenError("the scale letters are B (1:500 000) to H (1:5 000)")
    what, count = f"rows and columns of {scale_text(scale)}", SCALES[scale].parts
    place = _counted(what, row, count), _counted(what, column, count)
    return _million(band, million_column).part(scale, *place)


def _descend(sheet: Sheet, part: str, wanted: int | None) -> Sheet:
    kind = "A" if part.isalpha() else "1" if part.isdigit() else "("
    bracketed = 250_000 if wanted == 250_000 else 200_000
    scale = {
        1_000_000: {"A": 500_000, "1": 100_000, "(": bracketed},
        100_000: {"A": 50_000, "1": 10_000, "(": 10_000},
        50_000: {"1": 25_000},
        10_000: {"A": 5_000},
    }.get(sheet.scale, {}).get(kind)
    if not scale:
        raise TablegenError(f"{sheet.name} is not divided into a sheet {part}")
    count = SCALES[scale].parts // SCALES[sheet.scale].parts
    if kind == "A" and part not in "ABCD":
        raise TablegenError(f"the quarters of {sheet.name} are A to D")
    digits = str("ABCD".index(part) + 1) if kind == "A" else part.strip("()[]")
    index = _counted(f"the {scale_text(scale)} sheets of {sheet.name}", digits, count**2)
    return sheet.part(scale, *divmod(index, count))
