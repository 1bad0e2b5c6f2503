"""forward, inverse and rezone."""

import contextlib
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Annotated

from cyclopts import Parameter

from tablegen.angles import DEGREE, format_angle, meridian_text
from tablegen.arithmetic import fixed
from tablegen.cli.point_files import convert_file, listed_points
from tablegen.cli.point_options import (
    GridOptions,
    ListOptions,
    Output,
    ZoneOptions,
    in_output_language,
)
from tablegen.cli.point_words import angle_pair, length_pair
from tablegen.cli.results import angle_line, fields_of, length_lines, present
from tablegen.computing.inputs import latitude, longitude
from tablegen.computing.lists import GEODETIC, GRID, PointList
from tablegen.computing.methods import FORWARD, INVERSE, REZONE, check_method
from tablegen.computing.points import Geodetic, Projected, Target, change_zone, project, unproject
from tablegen.computing.settings import Settings, read_meridian
from tablegen.errors import TablegenError
from tablegen.geodesy.zones import check_width, wrapped

__all__ = ["forward", "inverse", "rezone"]

_PROJECTED = ("x", "y", "y_zoned", "meridian", "convergence", "scale")


@in_output_language
def forward(
    *point: str,
    by: str = "exact",
    source: ListOptions = ListOptions(),
    options: ZoneOptions = ZoneOptions(),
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
    settings = options.settings()
    with listed_points(point, source, GEODETIC, settings, output) as listed:
        if listed:
            return convert_file(listed, partial(project, by=by), _PROJECTED, output, by == "exact")
    B, L = angle_pair(point)
    place = latitude(B, bool(settings.packed)), longitude(L, bool(settings.packed))
    return _show(project(*place, settings, by, output.wants_worksheet), output)


@in_output_language
def inverse(
    *point: str,
    by: str = "exact",
    source: ListOptions = ListOptions(),
    options: GridOptions = GridOptions(),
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
    settings = options.settings()
    with listed_points(point, source, GRID, settings, output) as listed:
        if listed:
            return convert_file(listed, partial(unproject, by=by), ("B", "L"), output)
    return _show(unproject(*length_pair(point), settings, by, output.wants_worksheet), output)


@in_output_language
def rezone(
    *point: str,
    to_meridian: str,
    to_zone_width: int | None = None,
    by: str = "exact",
    about: Annotated[list[str] | None, Parameter(consume_multiple=True)] = None,
    source: ListOptions = ListOptions(),
    options: GridOptions = GridOptions(),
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
    settings = options.settings()
    to = Target(read_meridian(to_meridian, bool(settings.packed)), to_zone_width)
    with listed_points(point, source, GRID, settings, output) as listed:
        if about:
            to = to._replace(about=_auxiliary_point(about, listed.settings if listed else settings))
        elif listed and by == "point":
            to = to._replace(about=_middle(listed))
        if listed and by == "point" and output.worksheet:
            from tablegen.cli.chain import show_chain

            return show_chain(listed, to, output)
        if listed:
            return convert_file(listed, partial(change_zone, to=to, by=by), _PROJECTED, output)
    return _show(change_zone(*length_pair(point), settings, to, by, output.wants_worksheet), output)


def _auxiliary_point(about: Sequence[str], settings: Settings) -> tuple[Fraction, ...]:
    """B, and L if it is given, in arcseconds. Figures too large for degrees are x and y."""
    sizes = [GRID.value(text) for text in about]
    if len(about) == 1 or None in sizes or all(abs(size or Fraction()) <= 360 for size in sizes):
        reads = zip((latitude, longitude), about, strict=False)
        return tuple(read(text, bool(settings.packed)) for read, text in reads)
    found = unproject(about[0], about[1], settings)
    return Fraction(found.B) * DEGREE, Fraction(found.L) * DEGREE


def _middle(listed: PointList) -> tuple[int, ...]:
    """Halfway between the extremes, to a whole second."""
    north: list[float] = []
    east: list[float] = []
    for point in listed:
        # A bad row is reported when it is converted.
        with contextlib.suppress(TablegenError):
            found = unproject(*listed.read(point))
            B, L = found.B * DEGREE, found.L * DEGREE
            L = east[0] + wrapped(L - east[0]) if east else L
            north, east = [min([B, *north]), max([B, *north])], [min([L, *east]), max([L, *east])]
    return (round(sum(north) / 2), int(wrapped(round(sum(east) / 2)))) if north else ()


def _show(result: Projected | Geodetic, output: Output) -> int:
    present(fields_of(result), _lines(result), output, result.worksheet, result.notes)
    return 0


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
