"""lambert."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from tablegen.angles import DEGREE, meridian_text
from tablegen.arithmetic import fixed
from tablegen.cli.output import harmless
from tablegen.cli.point_files import convert_file, listed_points
from tablegen.cli.point_options import ConeOptions, ListOptions, Output, in_output_language
from tablegen.cli.point_words import length_pair
from tablegen.cli.results import angle_line, fields_of, length_lines, present
from tablegen.computing.inputs import Given, latitude, longitude
from tablegen.computing.lambert import (
    METHODS,
    LambertResult,
    from_lambert,
    lambert_cone,
    lambert_table,
    to_lambert,
)
from tablegen.computing.lists import CONE, GRID
from tablegen.computing.methods import check_method
from tablegen.computing.settings import Settings
from tablegen.errors import TablegenError
from tablegen.geodesy.lambert import Cone
from tablegen.language import _
from tablegen.tabulation.book import Page
from tablegen.tabulation.worksheet import Form, Line, Worksheet
from tablegen.typeset.text import page_text

__all__ = ["lambert"]


@in_output_language
def lambert(
    *point: str,
    parallels: tuple[str, str],
    cone_meridian: str,
    origin: str | None = None,
    offset: tuple[str, str] = ("0", "0"),
    reverse: bool = False,
    by: str = "exact",
    about: tuple[str, str] | None = None,
    table: tuple[str, str] | None = None,
    source: ListOptions = ListOptions(),
    options: ConeOptions = ConeOptions(),
    output: Output = Output(),
) -> int:
    """From Lambert's conformal cone to Gauss–Krüger, or back. No datum shift is applied.

    Parameters
    ----------
    point
        x (north) and y (east) in metres: on the cone, or with --reverse in the zone.
    parallels
        The cone's two standard parallels; the same one twice for a tangent cone.
    cone_meridian
        The cone's central meridian.
    origin
        The latitude of the cone's origin. Otherwise it is the parallel of least scale.
    offset
        The x and y of the cone's origin: its false northing and easting.
    reverse
        From Gauss–Krüger to the cone.
    by
        exact, or series (about an auxiliary point, to the fourth power).
    about
        B and L of the auxiliary point. Otherwise it is the nearest crossing of half degrees.
    table
        Convert nothing, but tabulate the series' coefficients near this B and L.
    """
    check_method(by, METHODS, about)
    settings = options.settings()
    if sum(map(bool, (point, source.file, table))) > 1:
        raise TablegenError("give one point, or --file, or --table, and only one of them")
    if settings.false_easting is not None and not reverse:
        raise TablegenError(
            "--false-easting describes a Gauss–Krüger y, read with --reverse; "
            "give the cone's own with --offset"
        )
    packed = bool(settings.packed)
    cone = lambert_cone(
        parallels,
        cone_meridian,
        origin=origin,
        offset=offset,
        ellipsoid=settings.ellipsoid,
        packed=packed,
    )

    def degrees(pair: tuple[str, str]) -> tuple[Fraction, Fraction]:
        return latitude(pair[0], packed) / DEGREE, longitude(pair[1], packed) / DEGREE

    centre = degrees(about) if about else None

    def convert(x: Given, y: Given, settings: Settings, worksheet: bool = False) -> LambertResult:
        direction = (
            partial(to_lambert, false_easting=settings.false_easting) if reverse else from_lambert
        )
        own = replace(cone, ellipsoid=settings.ellipsoid)
        return direction(own, x, y, by=by, about=centre, worksheet=worksheet, **_zone(settings))

    with listed_points(point, source, GRID if reverse else CONE, settings, output) as listed:
        if listed:
            keys = ["x", "y", *([] if reverse else ["y_zoned", "meridian"]), "B", "L"]
            return convert_file(listed, convert, keys, output)
    if table:
        return _show_table(cone, lambert_table(cone, *degrees(table), **_zone(settings)), output)
    result = convert(*length_pair(point), settings, output.wants_worksheet)
    present(fields_of(result), _lines(result, reverse), output, result.worksheet, result.notes)
    return 0


def _zone(settings: Settings) -> dict[str, Any]:
    central = settings.meridian_arcsec
    degrees = None if central is None else Fraction(central, DEGREE)
    return {"meridian": degrees, "zone_width": settings.zone_width}


def _lines(result: LambertResult, reverse: bool) -> list[list[str]]:
    return [
        *length_lines(result),
        *([] if reverse else [["meridian", meridian_text(result.meridian * DEGREE)]]),
        angle_line("B", result.B),
        angle_line("L", result.L),
    ]


def _show_table(cone: Cone, page: Page, output: Output) -> int:
    data: dict[str, Any] = {"sin_B0": float(cone.L), "R0": float(cone.R0)}
    forms = []
    for panel in page.panels:
        rows = list(zip(panel.rows, panel.cells, panel.printed_cells, strict=True))
        data[panel.table.name] = [
            {
                "B": float(row.value / DEGREE),
                "L": float(panel.arguments["L_arcsec"] / DEGREE),
                **{
                    c.key: float(cell.unrounded)
                    for c, cell in zip(panel.columns, cells, strict=True)
                    if cell
                },
            }
            for row, cells, _printed in rows
        ]
        lines = [Line(row.label, row.label, printed) for row, _cells, printed in rows]
        forms.append(Form(panel.title, [column.head for column in panel.columns], lines))
    if not (output.json or output.out):
        print(harmless(page_text(page).rpartition("\n\n")[0]))
    constants = [["sin B0", fixed(cone.L, 12)], ["R0", fixed(cone.R0, 4)]]
    present(
        data,
        constants,
        Output(output.json, out=output.out),
        Worksheet(
            _("Lambert and Gauss–Krüger, {place}").format(place=page.corner), forms, [page.note]
        ),
    )
    return 0
