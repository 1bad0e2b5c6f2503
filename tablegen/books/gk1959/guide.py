"""The listings of the guide that opens the book: zones, and how each table is read."""

from typing import NamedTuple

from tablegen.angles import MINUTE, arcsec
from tablegen.arithmetic import Exact
from tablegen.books.edition import Edition
from tablegen.books.forms import grouped, number
from tablegen.books.gk1959.coefficients import COEFFICIENTS
from tablegen.books.gk1959.conversion_forms import (
    TableForward,
    TableInverse,
    forward_by_tables,
    inverse_by_tables,
)
from tablegen.books.gk1959.volume import Volume
from tablegen.geodesy.zones import Zone
from tablegen.language import _
from tablegen.prose import Listing

__all__ = ["WesternPoint", "eastings", "interpolated", "western_point", "zones_of_china"]

_WESTERN_L = arcsec(114, 12, "34.5678")
"""In the overlap of zones 19 and 20, and far enough west for every small term to matter."""


class WesternPoint(NamedTuple):
    """A point west of its central meridian, worked both ways, and then into the next zone."""

    B_arcsec: Exact
    L_arcsec: Exact
    zone: Zone
    forward: TableForward
    inverse: TableInverse
    next_zone: Zone
    in_next_zone: TableForward


def western_point(edition: Edition, B_arcsec: Exact) -> WesternPoint:
    zone, next_zone = Zone(20), Zone(19)
    forward = forward_by_tables(B_arcsec, _WESTERN_L, zone.meridian_arcsec, edition)
    inverse = inverse_by_tables(forward.x, forward.y, zone.meridian_arcsec, edition)
    moved = forward_by_tables(*inverse[:2], next_zone.meridian_arcsec, edition)
    return WesternPoint(B_arcsec, _WESTERN_L, zone, forward, inverse, next_zone, moved)


def zones_of_china() -> Listing:
    zones = [Zone(number) for number in range(13, 24)]
    rows = [
        [_("From longitude"), *(f"{zone.meridian_deg - 3}°" for zone in zones)],
        ["$L_0$", *(f"{zone.meridian_deg}°" for zone in zones)],
    ]
    return Listing([_("6° zone"), *(str(zone.number) for zone in zones)], rows, "l" + "r" * 11)


def eastings(*points: tuple[Zone, Exact]) -> Listing:
    """Each natural y, with 500 km added, and then with its zone's number in front."""
    rows = [
        [_("Natural $y$"), *(grouped(y, 3, sign=True) for _zone, y in points)],
        [_("With 500 km added"), *(grouped(y + 500_000, 3) for _zone, y in points)],
        [_("With the zone’s number"), *(grouped(y + zone.false_easting, 3) for zone, y in points)],
    ]
    heads = (_("Zone {number}").format(number=zone.number) for zone, _y in points)
    return Listing(["", *heads], rows, "l" + "d" * len(points))


def interpolated(volume: Volume, B_arcsec: Exact) -> Listing:
    """Every coefficient of Table I at a latitude, with the powers of ten multiplied in."""
    rows = []
    for c in COEFFICIENTS:
        found = volume.coefficient(c.name, B_arcsec)
        rate = number(found.per_second + found.d, c.decimals + 2)
        figures = [
            number(v, c.decimals) for v in (found.entry, found.value - found.entry, found.value)
        ]
        rows.append([c.symbol, figures[0], rate, *figures[1:]])
    past_row = f"× {number(B_arcsec % MINUTE, 4)}"
    head = ["", _("Entry"), "Δ1″ + $d$", past_row, _("Sum")]
    return Listing(head, rows, "cdddd", ruled_rows=[1, 3, 5, 7])
