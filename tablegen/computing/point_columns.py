"""Which columns of a list hold the coordinates: by their headings, or else by their contents."""

import functools
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import parse_angle
from tablegen.computing.inputs import metres
from tablegen.errors import TablegenError

__all__ = ["GEODETIC", "GRID", "Columns", "Coordinates", "guess_columns", "is_dms_run"]

Cells = Sequence[str]

_UNIT = re.compile(r"[(\[/].*|[ _](m|deg|degrees|dd|dms)$|[°′″'\"]")
_DMS = r"[NSEW]?[-+−]?\d{1,3}°? [0-5]?\d['′]? [0-5]?\d(?:[.,]\d*)?[\"″]?[NSEW]?"
_DMS_PAIR = re.compile(f"{_DMS} {_DMS}")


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
    read: Callable[[str], Fraction]
    least: int
    """Figures smaller than this are taken for heights or point numbers when guessing."""

    @functools.lru_cache(4096)  # noqa: B019  (there are only the two instances below)
    def value(self, text: str) -> Fraction | None:
        try:
            return self.read(text)
        except TablegenError:
            return None

    def readable(self, cells: Cells, columns: Columns) -> bool:
        return all(self.value(text) is not None for text in columns.pair(cells))

    def headed(self, cells: Cells) -> list[Columns]:
        """Every way in which these headings name the two coordinates, the likeliest first."""
        names = [_UNIT.sub("", unicodedata.normalize("NFKC", c).lower()).strip() for c in cells]
        firsts, seconds = (
            [index for index, name in enumerate(names) if re.fullmatch(pattern, name)]
            for pattern in self.headings
        )
        seconds.sort(key=lambda index: "zoned" not in names[index])
        return [Columns(first, second) for first in firsts for second in seconds]


GEODETIC = Coordinates(
    ("B", "L"),
    (
        r"b|φ|phi|lat|latitude|(大地|北)?[纬緯]度? ?b?",
        r"l|λ|lon|long|lng|longitude|(大地|[东東])?[经經]度? ?l?",
    ),
    parse_angle,
    0,
)
GRID = Coordinates(
    ("x", "y"),
    (
        r"x|n|north|northing|[x北纵縱] ?[坐座][标標] ?[xn]?",
        r"y|e|east|easting|y_zoned|[y东東横橫] ?[坐座][标標] ?[ye]?",
    ),
    metres,
    9000,
)


def is_dms_run(cells: Cells) -> bool:
    """Whether these are the six figures of two angles."""
    return len(cells) == 6 and bool(_DMS_PAIR.fullmatch(" ".join(cells)))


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
        # A point number can pass for degrees, so the run is sought from the right.
        for start in reversed(range(width - 5)):
            if usual(lambda row, start=start: is_dms_run(row[start : start + 6])):  # type: ignore[misc]
                return Columns(start, start + 3, 3)
    found = [index for index in range(width) if figures(index)]
    while len(found) > 2 and found[0] == 0 and (whole(0) or found[1] > 1):
        if whole(found[1]) and whole(found[2]):
            return None
        del found[0]
    return Columns(*found[:2]) if len(found) > 1 else None
