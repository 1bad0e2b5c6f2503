"""forward, inverse and rezone."""

import contextlib
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import fixed
from tablegen.books import Edition
from tablegen.cli.options import EllipsoidOption, LatitudesOption
from tablegen.cli.results import (
    ColumnsOption,
    FalseEastingOption,
    FileOption,
    MeridianOption,
    Output,
    PackedOption,
    ZoneWidthOption,
    angle_pair,
    convert_file,
    length_pair,
    listed_points,
    present,
)
from tablegen.computing import points
from tablegen.computing.eastings import named_zone
from tablegen.computing.inputs import Given, longitude, meridian_text
from tablegen.computing.methods import FORWARD, INVERSE, REZONE
from tablegen.computing.point_columns import GEODETIC, GRID
from tablegen.computing.point_lists import PointList
from tablegen.computing.points import Geodetic, Projected
from tablegen.errors import TablegenError
from tablegen.geodesy.zones import check_width, wrapped

__all__ = ["forward", "inverse", "rezone"]

Convert = Callable[..., Projected | Geodetic]


def forward(
    *point: str,
    meridian: MeridianOption = None,
    zone_width: ZoneWidthOption = None,
    by: str = "exact",
    packed: PackedOption = False,
    file: FileOption = None,
    columns: ColumnsOption = None,
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
    output: Output = Output(),
) -> int:
    """Gauss–Krüger x and y from latitude and longitude. No datum shift is applied.

    Parameters
    ----------
    point
        Latitude and longitude, as in 39.7469 116.643 or 21°59′42″ 113°25′31″.
    by
        exact, tables (the 1959 book) or corners (the 1975 book).
    """
    points.check_method(by, FORWARD)
    options = _options(meridian, zone_width, packed, ellipsoid, latitudes)
    convert = partial(points.forward, by=by, **options)
    return _run(convert, point, listed_points(point, file, GEODETIC, columns), angle_pair, output)


def inverse(
    *point: str,
    meridian: MeridianOption = None,
    zone_width: ZoneWidthOption = None,
    false_easting: FalseEastingOption = None,
    by: str = "exact",
    packed: PackedOption = False,
    file: FileOption = None,
    columns: ColumnsOption = None,
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
    output: Output = Output(),
) -> int:
    """Latitude and longitude from Gauss–Krüger x and y. No datum shift is applied.

    Parameters
    ----------
    point
        x (north) and y (east) in metres: y with its zone's prefix, or signed with --meridian.
    by
        exact, or tables (the 1959 book).
    """
    points.check_method(by, INVERSE)
    options = _options(meridian, zone_width, packed, ellipsoid, latitudes)
    convert = partial(points.inverse, by=by, false_easting=false_easting, **options)
    return _run(convert, point, listed_points(point, file, GRID, columns), length_pair, output)


def rezone(
    *point: str,
    to_meridian: str,
    meridian: MeridianOption = None,
    zone_width: ZoneWidthOption = None,
    to_zone_width: int | None = None,
    false_easting: FalseEastingOption = None,
    by: str = "exact",
    about: tuple[str, str] | None = None,
    packed: PackedOption = False,
    file: FileOption = None,
    columns: ColumnsOption = None,
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
    output: Output = Output(),
) -> int:
    """Move x and y from one zone to another.

    Parameters
    ----------
    point
        x (north) and y (east) in metres: y with its zone's prefix, or signed with --meridian.
    to_meridian
        The central meridian of the new zone.
    to_zone_width
        3 or 6 degrees, for the new prefix where the meridian serves zones of both widths.
    by
        exact, corners (the 1975 book), sigma (Ye's 1956 tables) or point (his auxiliary point).
    about
        For --by point: B L or x y. Otherwise the middle of the --file, or the nearest sheet corner.
    """
    points.check_method(by, REZONE)
    points.check_about(by, about)
    check_width(to_zone_width)
    options = _options(meridian, zone_width, packed, ellipsoid, latitudes)
    options["false_easting"] = false_easting
    listed = listed_points(point, file, GRID, columns)
    locate = partial(points.inverse, **options)
    centre: tuple[Given, Given] | None = None
    if about:
        centre = _auxiliary_point(about, locate)
    elif listed and by == "point":
        centre = _middle(listed, locate)
    target = longitude(to_meridian, packed) / DEGREE
    if listed and centre and output.worksheet:
        from tablegen.cli.chain import show_chain

        return show_chain(listed, locate, centre, target, options["ellipsoid"], packed, output)
    convert = partial(
        points.rezone,
        to_meridian=target,
        to_zone_width=to_zone_width,
        by=by,
        about=centre,
        **options,
    )
    return _run(convert, point, listed, length_pair, output)


def _options(
    meridian: str | None, width: int | None, packed: bool, ellipsoid: str, latitudes: str | None
) -> dict[str, Any]:
    """Read once, so that a bad option is one error, and not one for every row of a list."""
    check_width(width)
    edition = Edition.parse("formula", ellipsoid, latitudes)
    central = None if meridian is None else longitude(meridian, packed)
    if central is not None:
        named_zone(central, width)
    return {
        "meridian": None if central is None else central / DEGREE,
        "zone_width": width,
        "packed": packed,
        "ellipsoid": edition.ellipsoid,
        "latitudes": edition.latitudes,
    }


def _auxiliary_point(
    about: tuple[str, str], locate: Callable[..., Geodetic]
) -> tuple[Given, Given]:
    sizes = [GRID.value(text) for text in about]
    if None in sizes or all(-360 <= (size or 0) <= 360 for size in sizes):
        return about
    found = locate(*about)
    return Fraction(found.B), Fraction(found.L)


def _middle(listed: PointList, locate: Callable[..., Geodetic]) -> tuple[Given, Given] | None:
    """Halfway between the extremes, to a whole second."""
    found = []
    for row in listed.rows:
        # A bad row is reported when it is converted.
        with contextlib.suppress(TablegenError):
            found += [] if row.fault else [locate(*row.pair)]
    if not found:
        return None
    first = found[0].L * DEGREE
    spreads = [p.B * DEGREE for p in found], [first + wrapped(p.L * DEGREE - first) for p in found]
    B, L = (Fraction(round((min(spread) + max(spread)) / 2), DEGREE) for spread in spreads)
    return B, L


def _run(
    convert: Convert,
    words: Sequence[str],
    listed: PointList | None,
    pair: Callable[[Sequence[str]], tuple[str, str]],
    output: Output,
) -> int:
    if not listed:
        result = convert(*pair(words), worksheet=output.wants_worksheet)
        data = {key: value for key, value in vars(result).items() if key != "worksheet"}
        present(data, _lines(result), output, result.worksheet, result.notes)
        return 0

    def row(first: str, second: str) -> tuple[dict[str, Any], Sequence[str]]:
        result = convert(first, second)
        keys = ["B", "L"] if isinstance(result, Geodetic) else ["x", "y", "y_zoned", "meridian"]
        keys += ["convergence", "scale"] * isinstance(result, Projected)
        return {key: getattr(result, key) for key in keys}, result.notes

    return convert_file(listed, row, output)


def _lines(result: Projected | Geodetic) -> list[list[str]]:
    meridian = meridian_text(round(result.meridian * DEGREE))
    if isinstance(result, Geodetic):
        angles = [
            [name, format_angle(angle * DEGREE, 5), f"{fixed(angle, 10)}°"]
            for name, angle in (("B", result.B), ("L", result.L))
        ]
        return [*angles, ["meridian", meridian]]
    decimals = 1 if result.method == "corners" else 3
    lengths = {"x": result.x, "y": result.y, "y_zoned": result.y_zoned}
    zone = f" ({result.zone_width}° zone {result.zone})" if result.zone else ""
    return [
        *([name, fixed(value, decimals)] for name, value in lengths.items() if value is not None),
        ["meridian", meridian + zone],
        ["convergence", format_angle(result.convergence * DEGREE, 3)],
        ["scale", fixed(result.scale, 9)],
    ]
