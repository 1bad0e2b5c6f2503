"""The worked examples. A companion volume moves each by whole degrees into its own latitudes."""

from fractions import Fraction
from functools import cached_property

from tablegen.angles import DEGREE, arcsec
from tablegen.arithmetic import Exact, rounded
from tablegen.books import open_book
from tablegen.books.edition import Edition
from tablegen.books.gk1975.corner_tables import B_STEP_ARCSEC, L_LIMIT_ARCSEC
from tablegen.books.gk1975.point_forms import WorkedPoint, change_zone, interpolate_point
from tablegen.books.gk1975.reader import Reader
from tablegen.books.gk1975.sheet_forms import corner_form, frame_form
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.gauss_kruger import GridPoint, float_mapping
from tablegen.geodesy.sheets import Sheet, sheet_at
from tablegen.geodesy.zones import Zone
from tablegen.tabulation.worksheet import Form

__all__ = ["Examples"]


class Examples:
    """The data that the original gives, and the forms that follow from them."""

    west_zone, zone = Zone(19), Zone(20)
    natural_easting, easting_zone = Fraction("-126568.24"), Zone(8)
    point_L = arcsec(118, 23, "47.322")

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.book = open_book("gk1975", edition)
        self.reader = Reader(self.book)
        self.mapping = float_mapping(edition.ellipsoid)
        self.point_B = self._within(arcsec(24, 43, "11.785"))
        self.numbered_sheet = self._sheet(arcsec(39, 12, 30), arcsec(114), 10_000)
        self.direct_sheet = self._sheet(arcsec(37), arcsec(119), 100_000)
        self.halved_sheet = self._sheet(arcsec(17, 15), arcsec(119, 22, 30), 10_000)
        self.frame_sheet = self._sheet(arcsec(20, 10), arcsec(120), 10_000)
        # Where the term that the formula for x leaves out is greatest, in the original's volume.
        inset = Fraction(1, 10)
        self.far_corner = self.reader.south + B_STEP_ARCSEC - inset, L_LIMIT_ARCSEC - inset

    def _within(self, B: Exact) -> Exact:
        south, north = self.reader.south, self.reader.north
        return south + (B - south) % (north - south)

    def _sheet(self, south: Exact, west: Exact, scale: int) -> Sheet:
        return sheet_at(self._within(south), west, scale)

    def corners(self, sheet: Sheet) -> Form:
        return corner_form(self.book, sheet, sheet.zone().meridian_arcsec)

    @cached_property
    def frame(self) -> Form:
        """Of a sheet that begins 3° from the meridian."""
        return frame_form(self.book, self.frame_sheet, self.zone.meridian_arcsec)

    @cached_property
    def interpolated(self) -> WorkedPoint:
        return interpolate_point(self.book, self.point_B, self.point_L, self.zone.meridian_arcsec)

    @cached_property
    def exact_point(self) -> GridPoint:
        return self.mapping.forward(self.point_B, self.point_L - self.zone.meridian_arcsec)

    @cached_property
    def given_point(self) -> tuple[Fraction, Fraction]:
        """x and the natural y in the western zone."""
        x, y = Fraction("2826011.3"), Fraction("344176.5")
        B, l = (rounded(angle, 5) for angle in float_mapping(KRASOVSKY).inverse(x, y))
        moved = self.mapping.forward(self._within(B), l)
        return rounded(moved.x, 1), rounded(moved.y, 1)

    @cached_property
    def rezoned(self) -> WorkedPoint:
        meridians = self.west_zone.meridian_arcsec, self.zone.meridian_arcsec
        return change_zone(self.book, self.edition.ellipsoid, *self.given_point, *meridians)

    @cached_property
    def exactly_rezoned(self) -> GridPoint:
        B, l = self.mapping.inverse(*self.given_point)
        return self.mapping.forward(B, l - 6 * DEGREE)
