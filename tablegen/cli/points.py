"""forward, inverse and rezone."""

import contextlib
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Annotated, Any

from cyclopts import Parameter

from tablegen.angles import DEGREE, format_angle, meridian_text
from tablegen.arithmetic import fixed
from tablegen.cli.point_files import convert_file, listed_points
from tablegen.cli.point_options import (
    FalseEastingOption,
    ListOptions,
    MeridianOption,
    Output,
    PackedOption,
    VolumeOptions,
    ZoneWidthOption,
)
from tablegen.cli.point_words import angle_pair, length_pair
from tablegen.cli.results import angle_line, fields_of, length_lines, present
from tablegen.computing import points
from tablegen.computing.eastings import named_zone
from tablegen.computing.inputs import latitude, longitude
from tablegen.computing.methods import FORWARD, INVERSE, REZONE, check_method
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
    source: ListOptions = ListOptions(),
    volume: VolumeOptions = VolumeOptions(),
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
    check_method(by, FORWARD)
    options = _options(meridian, zone_width, packed, volume)
    convert = partial(points.forward, by=by, **options)
    return _run(convert, point, listed_points(point, source, GEODETIC, output), angle_pair, output)


def inverse(
    *point: str,
    meridian: MeridianOption = None,
    zone_width: ZoneWidthOption = None,
    false_easting: FalseEastingOption = None,
    by: str = "exact",
    packed: PackedOption = False,
    source: ListOptions = ListOptions(),
    volume: VolumeOptions = VolumeOptions(),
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
    check_method(by, INVERSE)
    options = _options(meridian, zone_width, packed, volume)
    convert = partial(points.inverse, by=by, false_easting=false_easting, **options)
    return _run(convert, point, listed_points(point, source, GRID, output), length_pair, output)


def rezone(
    *point: str,
    to_meridian: str,
    meridian: MeridianOption = None,
    zone_width: ZoneWidthOption = None,
    to_zone_width: int | None = None,
    false_easting: FalseEastingOption = None,
    by: str = "exact",
    about: Annotated[list[str] | None, Parameter(consume_multiple=True)] = None,
    packed: PackedOption = False,
    source: ListOptions = ListOptions(),
    volume: VolumeOptions = VolumeOptions(),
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
        The auxiliary point. For --by sigma, the latitude of a row of Table I.
        For --by point, B L or x y; otherwise the middle of the --file, or a sheet's corner.
    """
    check_method(by, REZONE, about)
    check_width(to_zone_width)
    if about and not (point or source.file):
        # Written before the point, --about has taken its words too.
        about, point = about[:-2], tuple(about[-2:])
    if about is not None and len(about) not in ((1, 2) if by == "sigma" else (2,)):
        raise TablegenError("give --about B L, or x y; for --by sigma, B alone will do")
    options = _options(meridian, zone_width, packed, volume)
    options["false_easting"] = false_easting
    listed = listed_points(point, source, GRID, output)
    locate = partial(points.inverse, **options)
    centre: tuple[Fraction, ...] | None = None
    if about is not None:
        centre = _auxiliary_point(about, locate, packed)
    elif listed and by == "point":
        centre = _middle(listed, locate)
    target = longitude(to_meridian, packed) / DEGREE
    if listed and by == "point" and output.worksheet:
        from tablegen.cli.chain import show_chain

        return show_chain(listed, locate, centre, target, options["ellipsoid"], output)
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
    meridian: str | None, width: int | None, packed: bool, volume: VolumeOptions
) -> dict[str, Any]:
    """Read once, so that a bad option is one error, and not one for every row of a list."""
    check_width(width)
    central = None if meridian is None else longitude(meridian, packed)
    if central is not None:
        named_zone(central, width)
    return {
        "meridian": None if central is None else central / DEGREE,
        "zone_width": width,
        "packed": packed,
        **volume.parsed(),
    }


def _auxiliary_point(
    about: Sequence[str], locate: Callable[..., Geodetic], packed: bool
) -> tuple[Fraction, ...]:
    """B, and L if it is given, in degrees. Figures too large for degrees are x and y."""
    sizes = [GRID.value(text) for text in about]
    if len(about) == 1 or None in sizes or all(abs(size or Fraction()) <= 360 for size in sizes):
        reads = zip((latitude, longitude), about, strict=False)
        return tuple(read(text, packed) / DEGREE for read, text in reads)
    found = locate(*about)
    return Fraction(found.B), Fraction(found.L)


def _middle(listed: PointList, locate: Callable[..., Geodetic]) -> tuple[Fraction, Fraction] | None:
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
        present(fields_of(result), _lines(result), output, result.worksheet, result.notes)
        return 0

    def row(first: str, second: str) -> tuple[dict[str, Any], Sequence[str]]:
        result = convert(first, second)
        keys = ["B", "L"] if isinstance(result, Geodetic) else ["x", "y", "y_zoned", "meridian"]
        keys += ["convergence", "scale"] * isinstance(result, Projected)
        return {key: getattr(result, key) for key in keys}, result.notes

    return convert_file(listed, row, output)


def _lines(result: Projected | Geodetic) -> list[list[str]]:
    meridian = meridian_text(result.meridian * DEGREE)
    if isinstance(result, Geodetic):
        return [angle_line("B", result.B), angle_line("L", result.L), ["meridian", meridian]]
    zone = f" ({result.zone_width}° zone {result.zone})" if result.zone else ""
    return [
        *length_lines(result, 1 if result.method == "corners" else 3),
        ["meridian", meridian + zone],
        ["convergence", format_angle(result.convergence * DEGREE, 3)],
        ["scale", fixed(result.scale, 9)],
    ]
