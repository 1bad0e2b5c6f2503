"""The kinds of coordinates, and the headings that name them."""

import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import parse_angle
from tablegen.computing.inputs import metres
from tablegen.computing.lists.statements import DATUM_NAMES
from tablegen.computing.lists.units import ANGLE_UNITS, LENGTH_UNITS, Unit, folded
from tablegen.errors import TablegenError

__all__ = ["CONE", "GEODETIC", "GRID", "Cells", "Columns", "Coordinates"]

Cells = tuple[str, ...]

# What a heading may have beside the coordinate's name.
_BESIDE = re.compile(
    "|".join(
        [
            r"[(\[【/,].*|[°′'\"#.:]|[坐座][标標]值?|\bcoord\w*|координат\w*",
            DATUM_NAMES,
            r"(?<!\d)(?:54|80|84|2000)(?!\d)",
            *(f"(?<=.){unit.pattern}" for unit in (*ANGLE_UNITS, *LENGTH_UNITS)),
        ]
    )
)
_CYRILLIC_TWINS = str.maketrans("хуве", "xybe")


class Columns(NamedTuple):
    """Each coordinate is in one column, or in several for degrees, minutes and seconds."""

    first: int
    second: int
    span: int = 1

    def pair(self, cells: Sequence[str]) -> tuple[str, str]:
        first, second, span = self
        return " ".join(cells[first : first + span]), " ".join(cells[second : second + span])

    def moved(self, step: int) -> "Columns":
        """The two single columns so far to the right."""
        return Columns(self.first + step, self.second + step)

    def exchanged(self) -> "Columns":
        return Columns(self.second, self.first, self.span)


class Naming(NamedTuple):
    """How a heading names a coordinate."""

    axis: int
    """0 for the first, which runs north."""
    rank: int
    """0 if the heading is the name, and 1 if it only holds it, as GPS_Latitude does."""
    is_letter: bool
    """x or B, whose meaning is only a custom."""


@dataclass(frozen=True, eq=False)
class Coordinates:
    symbols: tuple[str, str]
    letters: tuple[str, str]
    """Here and below, a pattern for each."""
    names: tuple[str, str]
    words: tuple[str, str]
    """These tell a coordinate even within a longer heading, and against its letter."""
    units: Sequence[Unit]
    read: Callable[[str], Fraction]
    least: int
    """Figures smaller than this are taken for heights or point numbers when guessing."""

    @property
    def plain_unit(self) -> Unit:
        """Degrees or metres."""
        return next(unit for unit in self.units if unit.rewrite is str)

    @functools.lru_cache(4096)  # noqa: B019  (there are only the instances below)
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

    @functools.lru_cache(4096)  # noqa: B019
    def naming(self, heading: str) -> Naming | None:
        text = folded(heading[:100])
        if "=" in text:  # "x = east" is a statement, and no heading.
            return None
        name = _BESIDE.sub("", text).strip(" -")
        letter = _which(re.fullmatch, self.letters, name.translate(_CYRILLIC_TWINS))
        word = _which(re.search, self.words, text)
        if (named := _which(re.fullmatch, self.names, name)) is not None:
            return Naming(named, 0, False)
        if word is not None:
            return Naming(word, int(letter is None), False)
        return None if letter is None else Naming(letter, 0, True)

    def headed(self, cells: Cells) -> list[Columns]:
        """Every way in which these headings name the two coordinates, the likeliest first."""
        named = [(index, found) for index, cell in enumerate(cells) if (found := self.naming(cell))]
        pairs = [Columns(i, j) for i, a in named for j, b in named if (a.axis, b.axis) == (0, 1)]
        return sorted(pairs, key=lambda columns: self.doubt(cells, columns))

    def doubt(self, cells: Cells, columns: Columns) -> tuple[int, bool, bool]:
        """Least for the likeliest pair of headings. N beside X and Y numbers the points."""
        first, second = (self.naming(cells[index]) for index in columns[:2])
        assert first and second
        is_zoned = "zoned" in cells[columns.second].lower()
        return first.rank + second.rank, first.is_letter != second.is_letter, not is_zoned


def _which(match: Callable[[str, str], object], patterns: Sequence[str], text: str) -> int | None:
    found = [axis for axis, pattern in enumerate(patterns) if match(pattern, text)]
    return found[0] if len(found) == 1 else None


GEODETIC = Coordinates(
    ("B", "L"),
    ("b|φ|phi", "l|λ|lambda"),
    (
        r"lat|latitude|(大地|北|南)?[纬緯]度? ?b?|широта ?[bв]?|шир",
        r"lon|long|lng|longitude|(大地|[东東西])?[经經]度? ?l?|долгота ?l?|долг",
    ),
    (
        r"(?<![a-z])lat(itude)?(?![a-z])|[纬緯]度|[南北][纬緯]|широта",
        r"(?<![a-z])(long?|lng|longitude)(?![a-z])|[经經]度|[东東西][经經]|долгота",
    ),
    ANGLE_UNITS,
    parse_angle,
    0,
)
GRID = Coordinates(
    ("x", "y"),
    ("(point )?x", "(point )?y( zoned)?"),
    (
        r"n|north|northing|[北纵縱] ?n?|север|абсцисса",
        r"e|east|easting|[东東横橫] ?e?|восток|ордината",
    ),
    (
        r"northing|[北纵縱](?:向|方向)?[坐座][标標]|^[xyху]\W+(n|north|[北纵縱]向?|север)\b"
        r"|^(north|[北纵縱]向?|север|абсцисса)\W*[xyху]\b",
        r"easting|[东東横橫](?:向|方向)?[坐座][标標]|^[xyху]\W+(e|east|[东東横橫]向?|восток)\b"
        r"|^(east|[东東横橫]向?|восток|ордината)\W*[xyху]\b",
    ),
    LENGTH_UNITS,
    metres,
    9000,
)
CONE = replace(GRID)
"""x and y on Lambert's cone, which has no zones."""
