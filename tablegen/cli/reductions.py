"""reduce and triangle."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import fixed
from tablegen.books import Edition
from tablegen.cli.options import EllipsoidOption, LatitudesOption
from tablegen.cli.results import (
    ColumnsOption,
    FalseEastingOption,
    MeridianOption,
    Output,
    PackedOption,
    ZoneWidthOption,
    angle_pair,
    convert_file,
    present,
)
from tablegen.computing import reductions
from tablegen.computing.inputs import meridian_text
from tablegen.computing.point_lists import GRID, read_points
from tablegen.errors import TablegenError

__all__ = ["reduce", "triangle"]

ByOption = Annotated[
    str | None,
    Parameter(help="exact (the default), formula (those of 1959) or tables (its look-ups)."),
]
OrderOption = Annotated[
    int | None,
    Parameter(help="1, 2 or 3: drop the terms that 1959 drops for this order of triangulation."),
]

_ROW_FIELDS = ("delta_12_arcsec", "delta_21_arcsec", "log_ratio", "chord", "geodesic")


def _fields(result: object) -> dict[str, Any]:
    return {key: value for key, value in vars(result).items() if key != "worksheet"}


def _seconds(arcsec: float) -> str:
    text = fixed(arcsec, 3)
    return f"{'+' * (float(text) > 0)}{text}″"


def reduce(
    *points: str,
    by: ByOption = None,
    order: OrderOption = None,
    zone_width: ZoneWidthOption = None,
    false_easting: FalseEastingOption = None,
    file: Annotated[Path | None, Parameter(allow_leading_hyphen=True)] = None,
    columns: ColumnsOption = None,
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
    output: Output = Output(),
) -> int:
    """The direction and distance reductions of a line, from the ellipsoid to the plane.

    Parameters
    ----------
    points
        x1 y1 x2 y2 in metres: each y with its zone's prefix, or signed from the central meridian.
    file
        A list of points, each reduced from the station x1 y1. Writes CSV.
    """
    if len(points) != (2 if file else 4):
        raise TablegenError("give x1 y1 x2 y2, or a station's x1 y1 and its targets with --file")
    if columns and not file:
        raise TablegenError("--columns chooses the columns of a --file; give one")
    station = points[0], points[1]
    # Checked here, so that a bad option or station is one error, and not one for every row.
    edition = Edition.parse("formula", ellipsoid, latitudes)
    reductions.choose_method(by, order)
    reductions.read_end(station, edition.ellipsoid, zone_width, false_easting)
    reduce_to = partial(
        reductions.reduce,
        station,
        by=by,
        order=order,
        zone_width=zone_width,
        false_easting=false_easting,
        ellipsoid=edition.ellipsoid,
        latitudes=edition.latitudes,
    )

    def row(x: str, y: str) -> tuple[dict[str, float], Sequence[str]]:
        found = reduce_to((x, y))
        return {key: getattr(found, key) for key in _ROW_FIELDS}, found.notes

    if file:
        return convert_file(read_points(str(file), GRID, columns), row, output)
    line = reduce_to((points[2], points[3]), worksheet=output.wants_worksheet)
    lines = [
        ["δ12", _seconds(line.delta_12_arcsec)],
        ["δ21", _seconds(line.delta_21_arcsec)],
        ["10⁸ (log d − log S)", fixed(line.log_ratio, 0 if line.method == "tables" else 1)],
        ["chord d", fixed(line.chord, 3)],
        ["geodesic S", fixed(line.geodesic, 3)],
        ["bearing of the chord", format_angle(line.bearing * DEGREE, 3)],
    ]
    present(_fields(line), lines, output, line.worksheet, line.notes)
    return 0


def triangle(
    *corner: str,
    azimuth: str,
    angles: tuple[str, str, str],
    side: str | None = None,
    log_side: str | None = None,
    right: bool = False,
    meridian: MeridianOption = None,
    zone_width: ZoneWidthOption = None,
    by: ByOption = None,
    order: OrderOption = None,
    packed: PackedOption = False,
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
    output: Output = Output(),
) -> None:
    """Plane coordinates for a triangle ABC that was measured on the ellipsoid.

    Parameters
    ----------
    corner
        The latitude and longitude of A.
    azimuth
        The geodetic azimuth of AB.
    angles
        The angles at A, B and C, each as one word, such as 56:40:05.568.
    side
        The length of AB on the ellipsoid, in metres.
    log_side
        Its common logarithm, instead.
    right
        Seen from A, C lies to the right of AB. Otherwise it lies to the left.
    """
    if len(corner) < 2:
        raise TablegenError("give the latitude and longitude of the corner A")
    found = reductions.triangle(
        *angle_pair(corner),
        azimuth=azimuth,
        angles=angles,
        side=side,
        log_side=log_side,
        right=right,
        meridian=meridian,
        zone_width=zone_width,
        by=by,
        order=order,
        packed=packed,
        ellipsoid=ellipsoid,
        latitudes=latitudes,
        worksheet=output.wants_worksheet,
    )
    lines = [["corner", "x", "y", "δu", "plane angle", "opposite side"]]
    for (name, (x, y)), opposite in zip(found.corners.items(), ("BC", "AC", "AB"), strict=True):
        correction, plane = found.corrections_arcsec[name], found.angles[name] * DEGREE
        figures = [fixed(x, 3), fixed(y, 3), _seconds(correction), format_angle(plane, 3)]
        lines.append([name, *figures, fixed(found.sides[opposite], 3)])
    lines += [
        [],
        ["meridian", meridian_text(round(found.meridian * DEGREE))],
        ["−Σδu", _seconds(-sum(found.corrections_arcsec.values()))],
        ["spherical excess", _seconds(found.spherical_excess_arcsec)],
        ["misclosure", _seconds(found.misclosure_arcsec)],
    ]
    corners = {name: {"x": x, "y": y} for name, (x, y) in found.corners.items()}
    present(_fields(found) | {"corners": corners}, lines, output, found.worksheet, found.notes)
