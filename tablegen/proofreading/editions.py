"""The other editions that diff tries when a page does not fit the one that was asked for."""

from dataclasses import dataclass, replace

from tablegen.books import Edition, gk1959, gk1975, open_book
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import ELLIPSOIDS, LATITUDE_LIMIT_DEG
from tablegen.tabulation.book import Book

__all__ = ["OtherEditions"]

_ORIGINAL_LATITUDES = {"gk1975": gk1975.LATITUDES, "gk1959": gk1959.LATITUDES}
_REACH_DEG = 2


@dataclass(frozen=True)
class OtherEditions:
    book: str | None
    """As --book gave it."""
    edition: Edition

    def by_ellipsoid(self, book: Book) -> dict[str, Book]:
        try:
            return {
                f"--ellipsoid {e.name.replace(' ', '')}": open_book(
                    self.book or book.name, replace(self.edition, ellipsoid=e)
                )
                for e in ELLIPSOIDS
                if e != self.edition.ellipsoid
            }
        except TablegenError:
            return {}

    def by_latitude(self, degrees: int) -> dict[str, Book]:
        """A few degrees of each companion volume that has this latitude."""
        near = (max(degrees - _REACH_DEG, 0), min(degrees + _REACH_DEG, LATITUDE_LIMIT_DEG))
        volumes = {}
        for name, original in _ORIGINAL_LATITUDES.items():
            south, north = self.edition.latitudes or original
            if self.book in (None, name) and not south <= degrees < north and near[0] < near[1]:
                whole = f"0-{south}" if degrees < south else f"{north}-{LATITUDE_LIMIT_DEG}"
                option = f"--book {name} --latitudes {whole}"
                volumes[option] = open_book(name, replace(self.edition, latitudes=near))
        return volumes
