"""The options that say how coordinates are to be read, parsed once for any number of points."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tablegen.arithmetic import Exact
from tablegen.books import Edition
from tablegen.computing.eastings import GridInput, locate, named_zone, read_grid
from tablegen.computing.inputs import Given, longitude, metres
from tablegen.geodesy.ellipsoid import KRASOVSKY, Ellipsoid
from tablegen.geodesy.gauss_kruger import GeodeticPoint
from tablegen.geodesy.zones import check_width

__all__ = ["Settings", "read_meridian"]


@dataclass(frozen=True)
class Settings:
    """None is what was left open: a list may settle it, and otherwise the default holds."""

    chosen_ellipsoid: Ellipsoid | None = None
    latitudes: tuple[int, int] | None = None
    meridian_arcsec: Exact | None = None
    zone_width: int | None = None
    false_easting: Fraction | None = None
    packed: bool | None = None

    @classmethod
    def parse(
        cls,
        ellipsoid: str | Ellipsoid | None = None,
        latitudes: str | tuple[int, int] | None = None,
        meridian: Given | None = None,
        zone_width: int | None = None,
        false_easting: Given | None = None,
        packed: bool | None = None,
    ) -> "Settings":
        edition = Edition.parse("formula", KRASOVSKY if ellipsoid is None else ellipsoid, latitudes)
        check_width(zone_width)
        central = None if meridian is None else read_meridian(meridian, bool(packed))
        if central is not None:
            named_zone(central, zone_width)
        return cls(
            None if ellipsoid is None else edition.ellipsoid,
            edition.latitudes,
            central,
            zone_width,
            None if false_easting is None else metres(false_easting, "false easting"),
            packed,
        )

    @cached_property
    def ellipsoid(self) -> Ellipsoid:
        return self.chosen_ellipsoid or KRASOVSKY

    @property
    def edition(self) -> Edition:
        return Edition(ellipsoid=self.ellipsoid, latitudes=self.latitudes)

    def locate(self, x: Given, y: Given) -> tuple[GridInput, GeodeticPoint]:
        """What x and y mean, with every note on them, and their B and l."""
        given = read_grid(x, y, self.meridian_arcsec, self.zone_width, self.false_easting)
        point, doubts = locate(self.ellipsoid, given)
        return given._replace(notes=given.notes + doubts) if doubts else given, point


def read_meridian(given: Given, packed: bool = False) -> Exact:
    """As an int where it can be, since a list's rows are then much quicker."""
    found = longitude(given, packed)
    return int(found) if found.denominator == 1 else found
