"""reduce and triangle."""

from typing import Annotated

from cyclopts import Parameter

from tablegen.angles import DEGREE, format_angle, meridian_text
from tablegen.arithmetic import fixed
from tablegen.books.forms import number
from tablegen.cli.point_files import convert_file, listed_points
from tablegen.cli.point_options import (
    LineOptions,
    ListOptions,
    Output,
    ZoneOptions,
    in_output_language,
)
from tablegen.cli.point_words import angle_pair, lengths
from tablegen.cli.results import fields_of, present
from tablegen.computing import reductions
from tablegen.computing.inputs import Given
from tablegen.computing.lists import GRID
from tablegen.computing.settings import Settings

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


def _seconds(arcsec: float) -> str:
    return f"{number(arcsec, 3, sign=True)}″"


@in_output_language
def reduce(
    *points: str,
    by: ByOption = None,
    order: OrderOption = None,
    source: ListOptions = ListOptions(),
    options: LineOptions = LineOptions(),
    output: Output = Output(),
) -> int:
    """The direction and distance reductions of a line, from the ellipsoid to the plane.

    Parameters
    ----------
    points
        x1 y1 x2 y2 in metres: each y with its zone's prefix, or signed from the central meridian.
        With --file, only x1 y1: the station from which each of its points is reduced.
    """
    wanted = "x1 y1 x2 y2, or a station's x1 y1 and its targets with --file"
    x1, y1, *target = lengths(points, 2 if source.file else 4, wanted)
    settings = options.settings()
    reductions.choose_method(by, order)

    def reduce_to(
        x: Given, y: Given, settings: Settings, worksheet: bool = False
    ) -> reductions.ReducedLine:
        return reductions.reduce(
            (x1, y1),
            (x, y),
            by=by,
            order=order,
            zone_width=settings.zone_width,
            false_easting=settings.false_easting,
            ellipsoid=settings.ellipsoid,
            latitudes=settings.latitudes,
            worksheet=worksheet,
        )

    with listed_points((), source, GRID, settings, output) as listed:
        if listed:
            # Checked here, so that a bad station is one error, and not one for every row.
            own = listed.settings
            reductions.read_end((x1, y1), own.ellipsoid, own.zone_width, own.false_easting)
            return convert_file(listed, reduce_to, _ROW_FIELDS, output)
    line = reduce_to(target[0], target[1], settings, output.wants_worksheet)
    lines = [
        ["δ12", _seconds(line.delta_12_arcsec)],
        ["δ21", _seconds(line.delta_21_arcsec)],
        ["10⁸ (log d − log S)", fixed(line.log_ratio, 0 if line.method == "tables" else 1)],
        ["chord d", fixed(line.chord, 3)],
        ["geodesic S", fixed(line.geodesic, 3)],
        ["bearing of the chord", format_angle(line.bearing * DEGREE, 3)],
    ]
    present(fields_of(line), lines, output, line.worksheet, line.notes)
    return 0


@in_output_language
def triangle(
    *corner: str,
    azimuth: str,
    angles: tuple[str, str, str],
    side: str | None = None,
    log_side: str | None = None,
    right: bool = False,
    by: ByOption = None,
    order: OrderOption = None,
    options: ZoneOptions = ZoneOptions(),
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
    found = reductions.triangle(
        *angle_pair(corner),
        azimuth=azimuth,
        angles=angles,
        side=side,
        log_side=log_side,
        right=right,
        by=by,
        order=order,
        worksheet=output.wants_worksheet,
        **options.keywords(),
    )
    lines = [["corner", "x", "y", "δu", "plane angle", "opposite side"]]
    for (name, (x, y)), opposite in zip(found.corners.items(), ("BC", "AC", "AB"), strict=True):
        correction, plane = found.corrections_arcsec[name], found.angles[name] * DEGREE
        figures = [fixed(x, 3), fixed(y, 3), _seconds(correction), format_angle(plane, 3)]
        lines.append([name, *figures, fixed(found.sides[opposite], 3)])
    lines += [
        [],
        ["meridian", meridian_text(found.meridian * DEGREE)],
        ["−Σδu", _seconds(-sum(found.corrections_arcsec.values()))],
        ["spherical excess", _seconds(found.spherical_excess_arcsec)],
        ["misclosure", _seconds(found.misclosure_arcsec)],
    ]
    corners = {name: {"x": x, "y": y} for name, (x, y) in found.corners.items()}
    present(fields_of(found) | {"corners": corners}, lines, output, found.worksheet, found.notes)
