"""Map sheets: the divisions of the 1:1 000 000 sheet, and their old and GB/T 13989-2012 numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import LATITUDE_LIMIT_DEG
from tablegen.geodesy.zones import Zone, wrapped, zone_containing

__all__ = [
    "BANDS",
    "IN_FOURS_FROM_DEG",
    "IN_TWOS_FROM_DEG",
    "OVERLAP_EAST_ARCSEC",
    "OVERLAP_WEST_ARCSEC",
    "SAME_LINES",
    "SCALES",
    "Sheet",
    "scale_text",
    "sheet_at",
]


class Division(NamedTuple):
    parts: int
    """Sheets along each side of a 1:1 000 000 sheet."""
    letter: str | None
    """In GB/T 13989-2012."""

    @property
    def height_arcsec(self) -> Exact:
        whole, rest = divmod(4 * DEGREE, self.parts)
        return Fraction(4 * DEGREE, self.parts) if rest else whole

    @property
    def digits(self) -> int:
        """Of the row, and of the column, in a code."""
        return 3 if self.parts < 1000 else 4

    @property
    def width_arcsec(self) -> Fraction:
        return Fraction(6 * DEGREE, self.parts)


SCALES = {
    1_000_000: Division(1, ""),
    500_000: Division(2, "B"),
    250_000: Division(4, "C"),
    200_000: Division(6, None),
    100_000: Division(12, "D"),
    75_000: Division(12, None),
    50_000: Division(24, "E"),
    40_000: Division(24, None),
    25_000: Division(48, "F"),
    10_000: Division(96, "G"),
    5_000: Division(192, "H"),
    2_000: Division(576, "I"),
    1_000: Division(1152, "J"),
    500: Division(2304, "K"),
}

OVERLAP_EAST_ARCSEC = 30 * MINUTE
"""How far a zone's grid is carried on into its eastern neighbour."""
OVERLAP_WEST_ARCSEC = 450

# The special scales use the sheet lines, and so the numbers, of an ordinary one.
SAME_LINES = {75_000: 100_000, 40_000: 50_000}
IN_TWOS_FROM_DEG, IN_FOURS_FROM_DEG = 60, 76
"""North of these latitudes, sheets are so narrow that they are printed side by side."""
BANDS = LATITUDE_LIMIT_DEG // 4
_DIRECTIONS = {
    "nw": (1, -1), "n": (1, 0), "ne": (1, 1), "w": (0, -1),
    "e": (0, 1), "sw": (-1, -1), "s": (-1, 0), "se": (-1, 1),
}  # fmt: skip


class _Step(NamedTuple):
    """One part of an old number: which of its parent's sheets this is."""

    parent: int
    form: str
    letters: str = ""


_STEPS = {
    500_000: _Step(1_000_000, "{}", "ABCD"),
    200_000: _Step(1_000_000, "[{}]"),
    100_000: _Step(1_000_000, "{}"),
    50_000: _Step(100_000, "{}", "ABCD"),
    25_000: _Step(50_000, "{}"),
    10_000: _Step(100_000, "({})"),
}


def scale_text(scale: int) -> str:
    """1:25 000"""
    return f"1:{scale:,}".replace(",", " ")


@dataclass(frozen=True)
class Sheet:
    """Rows count north from the equator and columns east from 180°, both from 0."""

    scale: int
    row: int
    column: int
    joined: int = 1
    """How many sheets are printed as one: this, and those to its east."""

    @property
    def singles(self) -> list["Sheet"]:
        columns = 60 * SCALES[self.scale].parts
        return [
            Sheet(self.scale, self.row, (self.column + n) % columns) for n in range(self.joined)
        ]

    @property
    def width_arcsec(self) -> Fraction:
        return self.joined * SCALES[self.scale].width_arcsec

    @property
    def south_arcsec(self) -> Exact:
        return self.row * SCALES[self.scale].height_arcsec

    @property
    def north_arcsec(self) -> Exact:
        return self.south_arcsec + SCALES[self.scale].height_arcsec

    @property
    def west_arcsec(self) -> Fraction:
        return self.column * SCALES[self.scale].width_arcsec - 180 * DEGREE

    @property
    def east_arcsec(self) -> Fraction:
        return self.west_arcsec + self.width_arcsec

    @property
    def corners(self) -> dict[str, tuple[Exact, Fraction]]:
        """B and L, in the book's order."""
        return {
            side + end: (B, L)
            for side, B in (("n", self.north_arcsec), ("s", self.south_arcsec))
            for end, L in (("w", self.west_arcsec), ("e", self.east_arcsec))
        }

    @property
    def number(self) -> str | None:
        """J-50-5-(24), where the scale has such a number. Joined sheets are P-37-1,2."""
        if self.joined > 1:
            return _joined_number([single.number for single in self.singles])
        if self.scale == 1_000_000:
            return f"{chr(ord('A') + self.row)}-{self.column + 1}"
        if self.scale not in _STEPS:
            return None
        step = _STEPS[self.scale]
        parent, row, column, count = self._within(step.parent)
        index = row * count + column
        part = step.letters[index] if step.letters else step.form.format(index + 1)
        return f"{parent.number}-{part}"

    @property
    def code(self) -> str | None:
        """J50G003040, where GB/T 13989 has the scale."""
        letter, digits = SCALES[self.scale].letter, SCALES[self.scale].digits
        if letter is None:
            return None
        if self.joined > 1:
            return ",".join(single.code or "" for single in self.singles)
        million, row, column, _ = self._within(1_000_000)
        place = f"{letter}{row + 1:0{digits}}{column + 1:0{digits}}" if letter else ""
        return f"{chr(ord('A') + million.row)}{million.column + 1:02}{place}"

    @property
    def name(self) -> str:
        """Whichever number finds the sheet again, given its scale."""
        return self.number or self.code or replace(self, scale=SAME_LINES[self.scale]).name

    def serves(self, scale: int) -> bool:
        """Whether a sheet of that scale has its lines and its number."""
        return self.scale in (scale, SAME_LINES.get(scale))

    def _within(self, scale: int) -> tuple["Sheet", int, int, int]:
        """The larger sheet, the row from its north and column from its west, and how many."""
        count = SCALES[self.scale].parts // SCALES[scale].parts
        parent = Sheet(scale, self.row // count, self.column // count)
        return parent, count - 1 - self.row % count, self.column % count, count

    def part(self, scale: int, row: int, column: int) -> "Sheet":
        """One of its own sheets, by the row from the north and the column, both from 0."""
        count = SCALES[scale].parts // SCALES[self.scale].parts
        return Sheet(scale, (self.row + 1) * count - 1 - row, self.column * count + column)

    def neighbours(self) -> dict[str, "Sheet | None"]:
        """None past the equator and past 84°."""
        count = SCALES[self.scale].parts
        columns = 60 * count
        return {
            side: replace(
                self, row=self.row + up, column=(self.column + across * self.joined) % columns
            )
            if 0 <= self.row + up < BANDS * count
            else None
            for side, (up, across) in _DIRECTIONS.items()
        }

    def zone(self, width: int | None = None) -> Zone:
        """Of 3° at 1:10 000 and larger, and otherwise of 6°, unless told."""
        usual = 3 if self.scale <= 10_000 else 6
        middle = (self.west_arcsec + self.east_arcsec) / 2
        return zone_containing(middle, usual if width is None else width)

    def overlapping(self, zone: Zone) -> list[Zone]:
        """The neighbours of its zone whose grids reach into the sheet."""
        west = wrapped(self.west_arcsec - zone.meridian_arcsec)
        east, half = west + self.width_arcsec, zone.width * DEGREE // 2
        reached = {-1: west < OVERLAP_EAST_ARCSEC - half, 1: east > half - OVERLAP_WEST_ARCSEC}
        return [zone.beside(step) for step, reaches in reached.items() if reaches]


def _joined_number(numbers: Sequence[str | None]) -> str | None:
    """The first in full, and each of the others from the part in which it differs."""
    if not numbers[0]:
        return None
    texts = [numbers[0]]
    for before, parts in pairwise(str(number).split("-") for number in numbers):
        same = next(place for place, part in enumerate(parts) if part != before[place])
        texts.append("-".join(parts[same:]))
    return ",".join(texts)


def sheet_at(B_arcsec: Exact, L_arcsec: Exact, scale: int) -> Sheet:
    """A sheet owns its south and west edges."""
    if not 0 <= B_arcsec < LATITUDE_LIMIT_DEG * DEGREE:
        raise TablegenError(
            f"no sheet lies at latitude {format_angle(B_arcsec)}: they are numbered from the "
            f"equator up to the limit of {LATITUDE_LIMIT_DEG}° north"
        )
    division = SCALES[scale]
    column = (L_arcsec + 180 * DEGREE) % (360 * DEGREE) // division.width_arcsec
    return Sheet(scale, B_arcsec // division.height_arcsec, column)
