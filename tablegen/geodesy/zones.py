"""The 6° and 3° zones, and the easting that carries a zone's number in front."""

import functools
import math
from dataclasses import dataclass
from typing import TypeVar

from tablegen.angles import DEGREE
from tablegen.arithmetic import Exact
from tablegen.errors import TablegenError, unknown

__all__ = [
    "FALSE_EASTING",
    "PREFIX_UNIT",
    "Zone",
    "check_width",
    "numbered_zone",
    "usual_width",
    "wrapped",
    "zone_containing",
    "zone_of_meridian",
]

FALSE_EASTING = 500_000
PREFIX_UNIT = 1_000_000

Number = TypeVar("Number", Exact, float)


def wrapped(longitude_arcsec: Number) -> Number:
    """The same longitude, above −180° and up to 180°."""
    if -180 * DEGREE < longitude_arcsec <= 180 * DEGREE:
        return longitude_arcsec
    return 180 * DEGREE - (180 * DEGREE - longitude_arcsec) % (360 * DEGREE)


def check_width(width: int | None) -> None:
    if width not in (None, 3, 6):
        raise unknown("zone width", width, (3, 6))


@dataclass(frozen=True)
class Zone:
    """Zone 1 of either width has its central meridian at 3° east."""

    number: int
    width: int = 6

    def __post_init__(self) -> None:
        check_width(self.width)
        for name in ("number", "width"):  # A caller's 3.0 or numpy integer goes no further.
            object.__setattr__(self, name, int(getattr(self, name)))
        if not 1 <= self.number <= 360 // self.width:
            raise TablegenError(
                f"there is no {self}; they run from 1 to {360 // self.width}. "
                "Check y's prefix and --zone-width"
            )

    def __str__(self) -> str:
        return f"{self.width}° zone {self.number}"

    @functools.cached_property
    def meridian_arcsec(self) -> int:
        return int(wrapped((3 + (self.number - 1) * self.width) * DEGREE))

    @property
    def meridian_deg(self) -> int:
        return self.meridian_arcsec // DEGREE

    @functools.cached_property
    def false_easting(self) -> int:
        return self.number * PREFIX_UNIT + FALSE_EASTING

    def zoned(self, y: float) -> float | None:
        """y with 500 km and the prefix; None if it is so large that it would change the prefix."""
        return y + self.false_easting if abs(y) < FALSE_EASTING else None

    def beside(self, steps: int) -> "Zone":
        """The zone so many to the east."""
        return Zone((self.number - 1 + steps) % (360 // self.width) + 1, self.width)


def zone_containing(longitude_arcsec: Exact | float, width: int = 6) -> Zone:
    """A zone owns its west edge."""
    check_width(width)
    west_of_first = 3 * DEGREE - width * DEGREE // 2
    index = (math.floor(longitude_arcsec) - west_of_first) // (width * DEGREE) % (360 // width)
    return numbered_zone(index + 1, width)


numbered_zone = functools.lru_cache(256)(Zone)
"""The same as Zone, but quick when asked for every point of a list."""


@functools.lru_cache(256)
def zone_of_meridian(meridian_arcsec: Exact, width: int | None = None) -> Zone | None:
    """The zone with this central meridian. Of two that share it, the 6° one unless told."""
    check_width(width)
    for tried in (width,) if width else (6, 3):
        if (meridian_arcsec - 3 * DEGREE) % (tried * DEGREE) == 0:
            return zone_containing(meridian_arcsec, tried)
    return None


def usual_width(prefix: int) -> int:
    """China lies in the 6° zones 13 to 23 and the 3° zones 24 to 45, so there a prefix tells."""
    return 3 if 24 <= prefix <= 45 or prefix > 60 else 6
