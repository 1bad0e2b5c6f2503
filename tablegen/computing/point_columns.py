"""Which columns of a list hold the coordinates: by their headings, or else by their contents."""

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import parse_angle
from tablegen.computing.inputs import metres
from tablegen.errors import TablegenError

__all__ = ["GEODETIC", "GRID", "Columns", "Coordinates", "dms_columns", "guess_columns"]

Cells = Sequence[str]

_UNIT = re.compile(r"[(\[/].*|[ _](m|deg|degrees|dd|dms)$|[°′″'\"]")
_OTHER_UNIT = re.compile(r"[(\[/_ ](km|cm|mm|ft|feet|rad|radians|gon|grad|公里|千米|弧度)\b")
_DMS = r"[NSEW]? ?[-+−]?\d{1,3}°? [0-5]?\d['′]? [0-5]?\d(?:[.,]\d*)?[\"″]? ?[NSEW]?"
_DMS_PAIR = re.compile(f"{_DMS} {_DMS}")
_SOUTH_WEST = {"S": r"\([°\s]*s\)|°s$|south|南[纬緯]", "W": r"\([°\s]*w\)|°w$|west|西[经經]"}


def _folded(heading: str) -> str:
    return unicodedata.normalize("NFKC", heading).lower()


class Columns(NamedTuple):
    """Each coordinate is in one column, or in three for degrees, minutes and seconds."""

    first: int
    second: int
    span: int = 1

    def pair(self, cells: Cells) -> tuple[str, str]:
        first, second = (" ".join(cells[i : i + self.span]) for i in (self.first, self.second))
        return first, second


@dataclass(frozen=True)
class Coordinates:
    symbols: tuple[str, str]
    headings: tuple[str, str]
    """A pattern for each."""
    words: tuple[str, str]
    """Patterns that tell a coordinate even within a longer heading, such as GPS_Latitude."""
    unit: str
    read: Callable[[str], Fraction]
    least: int
    """Figures smaller than this are taken for heights or point numbers when guessing."""

    @functools.lru_cache(4096)  # noqa: B019  (there are only the two instances below)
    def value(self, text: str) -> Fraction | None:
        try:
            return self.read(text)
        except TablegenError:
            return None

    def figures(self, cells: Cells) -> tuple[int, ...]:
        """The columns whose cells could be a coordinate."""
        return tuple(index for index, cell in enumerate(cells) if self.value(cell) is not None)

    def readable(self, cells: Cells, columns: Columns) -> bool:
        return all(self.value(text) is not None for text in columns.pair(cells))

    def headed(self, cells: Cells) -> list[Columns]:
        """Every way in which these headings name the two coordinates, the likeliest first."""
        names = [_UNIT.sub("", _folded(cell)).strip() for cell in cells]
        firsts, seconds = (
            [index for index, name in enumerate(names) if re.fullmatch(whole, name)]
            or [index for index, name in enumerate(names) if re.search(word, name)]
            for whole, word in zip(self.headings, self.words, strict=True)
        )
        seconds.sort(key=lambda index: "zoned" not in names[index])
        return [Columns(first, second) for first in firsts for second in seconds if first != second]

    def check_units(self, headings: Cells, columns: Columns) -> None:
        for heading in columns.pair(headings):
            if _OTHER_UNIT.search(_folded(heading)):
                raise TablegenError(
                    f"the column {heading!r} is not in {self.unit}; convert it, and head it anew"
                )

    def signed_pair(self, cells: Cells, columns: Columns, headings: Cells) -> tuple[str, str]:
        """The pair, with the hemispheres that cells of their own or the headings give it."""
        B, L = columns.pair(cells)
        if self is not GEODETIC or not (B and L):
            return B, L
        # Both letters must be there, since a lone W may be a point's code.
        for step in (columns.span, -1):
            north, east = Columns(columns.first + step, columns.second + step).pair(cells)
            if north in ("N", "S") and east in ("E", "W"):
                return f"{B} {north}", f"{L} {east}"
        south, west = _headed_letters(columns.pair(headings))
        return B + south * (south not in B), L + west * (west not in L)


@functools.lru_cache(16)
def _headed_letters(headings: tuple[str, str]) -> list[str]:
    return [
        letter if re.search(pattern, _folded(heading)) else ""
        for heading, (letter, pattern) in zip(headings, _SOUTH_WEST.items(), strict=True)
    ]


GEODETIC = Coordinates(
    ("B", "L"),
    (
        r"b|φ|phi|lat|latitude|(大地|北)?[纬緯]度? ?b?",
        r"l|λ|lon|long|lng|longitude|(大地|[东東])?[经經]度? ?l?",
    ),
    (
        r"(?<![a-z])lat(itude)?(?![a-z])|[纬緯]度|南[纬緯]",
        r"(?<![a-z])(long?|longitude)(?![a-z])|[经經]度|西[经經]",
    ),
    "degrees",
    parse_angle,
    0,
)
GRID = Coordinates(
    ("x", "y"),
    (
        r"x|n|north|northing|[x北纵縱] ?[坐座][标標] ?[xn]?",
        r"y|e|east|easting|y_zoned|[y东東横橫] ?[坐座][标標] ?[ye]?",
    ),
    (r"northing|[北纵縱][坐座][标標]", r"easting|[东東横橫][坐座][标標]"),
    "metres",
    metres,
    9000,
)


def dms_columns(cells: Cells) -> Columns | None:
    """Where two angles stand as three figures each, perhaps with a compass letter between."""
    # A point number can pass for degrees, so the run is sought from the right.
    for start in reversed(range(len(cells) - 5)):
        lettered = cells[start + 3] in ("N", "S", "E", "W")
        run = cells[start : start + 6 + lettered]
        if len(run) == 6 + lettered and all(run) and _DMS_PAIR.fullmatch(" ".join(run)):
            figures = (*run[:3], *run[-3:])
            if all(re.search(r"\d", figure) for figure in figures):
                return Columns(start, start + 3 + lettered, 3)
    return None


def guess_columns(rows: Sequence[Cells], kind: Coordinates) -> Columns | None:
    """The first two columns of figures, passing over point numbers."""
    width = max(map(len, rows), default=0)

    def usual(test: Callable[[Cells], bool]) -> bool:
        return 2 * sum(map(test, rows)) >= len(rows)

    def figures(index: int) -> bool:
        values = [kind.value(row[index]) for row in rows if index < len(row)]
        found = [abs(value) for value in values if value is not None]
        return 2 * len(found) >= len(rows) and max(found) >= kind.least

    def whole(index: int) -> bool:
        return usual(lambda row: "".join(row[index : index + 1]).isdigit())

    if kind is GEODETIC:
        for run, count in Counter(filter(None, map(dms_columns, rows))).most_common(1):
            if 2 * count >= len(rows):
                return run
    found = [index for index in range(width) if figures(index)]
    while len(found) > 2 and found[0] == 0 and (whole(0) or found[1] > 1):
        if whole(found[1]) and whole(found[2]):
            return None
        del found[0]
    return Columns(*found[:2]) if len(found) > 1 else None
