"""Sheet numbers as archives name their scans, and the numbers of sheets that are printed as one."""

import re
from dataclasses import replace
from typing import NamedTuple

from tablegen.angles import DEGREE
from tablegen.errors import TablegenError
from tablegen.geodesy.sheet_numbers import (
    CHINA_COLUMNS,
    parse_scale,
    read_number,
    standard_spelling,
)
from tablegen.geodesy.sheets import IN_FOURS_FROM_DEG, IN_TWOS_FROM_DEG, Sheet, scale_text

__all__ = ["parse_sheet", "read_sheet"]

Notes = tuple[str, ...]

_FILE_NAME = re.compile(
    r"""(?ix) (?:.*[/\\])?
    (?: (?P<scale>\d{1,3}[km]) [-_]+ )?
    (?P<number>.*?)
    (?P<ending> (?: [-_ ]+ \( (?:19|20)\d\d [^()]* \) | -- (?:19|20)\d\d )?  # The edition's year.
                (?: \.(?:gif|jpe?g|jp2|png|tiff?|pdf|map|djvu|ozf\w*|kmz|zip) )* )"""
)
_OPENING = re.compile(r"(?P<band>[A-Z])(?P<dash>[-_ ]*)(?P<column>\d\d?)(?!\d)(?P<rest>.*)")
_BY_DIGITS = {1: 500_000, 2: 200_000}
"""Archives tell these from 1:100 000, which has three digits, by the length of the number."""
_LONGEST = 200


class _Name(NamedTuple):
    number: str
    scale: int | None
    """If the name begins with one, as 100k--m36-007.gif does."""
    from_archive: bool
    """It is spelt as the archives of Soviet maps spell theirs."""


def parse_sheet(text: str, scale: int | None = None) -> Sheet:
    """From a number of any kind. `scale` settles a number that serves two scales."""
    return read_sheet(text, scale)[0]


def read_sheet(text: str, scale: int | None = None) -> tuple[Sheet, Notes]:
    """The sheet, and notes of what was assumed if the number could be another's."""
    try:
        name = _from_file_name(text.strip()[-_LONGEST:])
        if scale and name.scale and scale != name.scale:
            raise TablegenError(f"its name says {scale_text(name.scale)}; leave out --scale")
        name = name._replace(scale=scale or name.scale)
        sheet, notes = _joined(name) or _single(name)
    except TablegenError as error:
        raise TablegenError(f"there is no sheet {text[:40]!r}: {error}") from None
    if name.scale and not sheet.serves(name.scale):
        raise TablegenError(
            f"{sheet.name} is a sheet of {scale_text(sheet.scale)}, not {scale_text(name.scale)}; "
            "leave out --scale, or give a point"
        )
    return replace(sheet, scale=name.scale or sheet.scale), notes


def _from_file_name(text: str) -> _Name:
    found = _FILE_NAME.fullmatch(" ".join(text.split()))
    assert found
    number = standard_spelling(found["number"])
    opening = _OPENING.fullmatch(number)
    from_archive = bool(
        opening
        and not _is_in_china(opening)
        and (found["ending"] or not opening["dash"] or re.match(r".0\d(?:$|_)", opening["rest"]))
    )
    return _Name(number, parse_scale(found["scale"]) if found["scale"] else None, from_archive)


def _is_in_china(opening: re.Match[str]) -> bool:
    return int(opening["column"]) - 1 in CHINA_COLUMNS and opening["band"] <= "N"


def _single(name: _Name) -> tuple[Sheet, Notes]:
    """Where the digits after the column may be of several scales, say which is taken."""
    opening = _OPENING.fullmatch(name.number)
    if name.scale or not opening:
        return read_number(name.number, name.scale)
    rest = opening["rest"].replace("_", "-")
    if name.from_archive and re.fullmatch(r"-\d{3}-[1-4]", rest):
        return _taken(name, 50_000, 10_000, "archives number the quarters from 1 to 4")
    digits = rest[1:] if re.fullmatch(r"-(?:[1-4]|0[1-9]|[12]\d|3[0-6])", rest) else ""
    reason = "archives write 1:500 000 with one digit, 1:200 000 with two and 1:100 000 with three"
    if digits and name.from_archive:
        return _taken(name, _BY_DIGITS[len(digits)], 100_000, reason)
    if len(digits) == 2 and (digits[0] == "0" or not _is_in_china(opening)):
        return _taken(name, 100_000, 200_000, reason)
    return read_number(name.number, None)


def _taken(name: _Name, scale: int, other: int, reason: str) -> tuple[Sheet, Notes]:
    sheet, rival = (read_number(name.number, each)[0] for each in (scale, other))
    note = (
        f"{name.number} was read as a sheet of {scale_text(scale)}; give --scale {other} "
        f"if it is {rival.name}, of {scale_text(other)} ({reason})"
    )
    return sheet, (note,)


def _joined(name: _Name) -> tuple[Sheet, Notes] | None:
    """None unless the number is of sheets side by side. An underscore may be a mere dash."""
    number = name.number
    if re.match("[P-U]", number):  # North of 60°, even a dash joins two such numbers.
        number = re.sub(r"(?<=\D\d{3})-(?=\d{3}(?!\d))", "_", number)
    if sure := re.search(r" ?[,+] ?|(?<=-\d{3})_(?=\d{3}(?!\d))", number):
        return _side_by_side(name, number[: sure.start()], number[sure.end() :])
    for mark in re.finditer("_", number):
        try:
            sheet, notes = _side_by_side(name, number[: mark.start()], number[mark.end() :])
        except TablegenError:
            continue
        if sheet.south_arcsec >= IN_TWOS_FROM_DEG * DEGREE or name.from_archive:
            return sheet, notes
    return None


def _side_by_side(name: _Name, first: str, others: str) -> tuple[Sheet, Notes]:
    """After the first sheet, only the parts of the number that differ are written."""
    from_archive = name.from_archive or ("_" in name.number and first[:1] > "N")
    sheet, notes = _single(_Name(first, name.scale, from_archive))
    parts, columns = _parts(first), [sheet.column]
    for ending in re.split(r" ?[,+_] ?", others):
        own = _parts(ending)
        parts = parts[: max(len(parts) - len(own), 0)] + own
        other = read_number("-".join(parts), sheet.scale)[0]
        if (other.scale, other.row) != (sheet.scale, sheet.row) or not own:
            raise TablegenError(f"{sheet.name} and {other.name} do not lie side by side")
        columns.append(other.column)
    count = columns[-1] - columns[0] + 1
    # Of three or four, a file's name may give only the first and the last.
    is_range = len(columns) == 2 and sheet.south_arcsec >= IN_FOURS_FROM_DEG * DEGREE
    if count > 4 or not (
        columns == [*range(columns[0], columns[-1] + 1)] or (is_range and count > 2)
    ):
        raise TablegenError("sheets that are printed as one are two to four, from west to east")
    return replace(sheet, joined=count), notes


def _parts(number: str) -> list[str]:
    return [part for part in re.split(r"[-_ ]+|(?<=^[A-Z])(?=\d\d?(?:$|[-_ ]))", number) if part]
