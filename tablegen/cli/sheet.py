"""sheet."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import fields
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.angles import DEGREE, format_angle, full_angle, meridian_text
from tablegen.arithmetic import fixed
from tablegen.cli.point_files import convert_file, listed_points
from tablegen.cli.point_options import ListOptions, Output, ZoneOptions, in_output_language
from tablegen.cli.point_words import angle_pair
from tablegen.cli.results import present
from tablegen.computing import georeferencing, sheets
from tablegen.computing.lists import GEODETIC, PointList
from tablegen.computing.settings import Settings
from tablegen.computing.sheets import MapSheet, SheetGrid
from tablegen.errors import TablegenError
from tablegen.files import Outputs
from tablegen.geodesy.reference_systems import DATUMS
from tablegen.geodesy.sheet_files import parse_sheet
from tablegen.geodesy.sheet_numbers import parse_scale
from tablegen.geodesy.sheets import scale_text, sheet_at
from tablegen.typeset.text import aligned

__all__ = ["sheet"]


@in_output_language
def sheet(
    *which: str,
    scale: str | None = None,
    geojson: Path | None = None,
    points: Path | None = None,
    pixels: str | None = None,
    source: ListOptions = ListOptions(),
    options: ZoneOptions = ZoneOptions(),
    output: Output = Output(),
) -> int:
    """A map sheet's bounds, corners, frame and neighbours.

    Parameters
    ----------
    which
        A number such as J-50-5-(24), N-37-4-А-а or J50G003040 (GB/T 13989-2012);
        joined sheets, as P-37-1,2; a scan's name, as 100k--q39-013_014.gif;
        or a latitude and a longitude.
    scale
        As in 25000. Needed with a point.
    geojson
        Write the frame to this GeoJSON file.
    points
        Write the corners to this .points file, for QGIS's georeferencer.
    pixels
        For --points: the NW, NE, SE and SW corners on the scan, as "412,380 6795,371 …".
    """
    if pixels and not points:
        raise TablegenError("--pixels belongs to the control points; name their file with --points")
    targets = [path.resolve() for path in (geojson, points, output.out) if path]
    if len(set(targets)) < len(targets):
        raise TablegenError("--geojson, --points and --out each need a file of their own")
    if source.file and (scale is None or geojson or points):
        raise TablegenError("with --file, give --scale, and neither --geojson nor --points")
    with listed_points(which, source, GEODETIC, options.settings(), output) as listed:
        if listed and scale:
            return _number_points(listed, parse_scale(scale), output)
    if not which:
        raise TablegenError("give a sheet's number, or a latitude and a longitude with --scale")
    found = sheets.sheet(
        *_number_or_point(which, scale),
        scale=scale,
        worksheet=output.wants_worksheet,
        **options.keywords(),
    )
    output.check_form()
    notes = list(found.notes)
    if points and not pixels:
        notes.append(f"drag the points of {points} onto the scan's corners, or give --pixels")
    if (points or geojson) and not found.epsg:
        notes.append("this grid has no EPSG code, so the file describes it, and names no datum")
    with Outputs() as outputs:
        if points:
            outputs.write(points, georeferencing.control_points(found, _pixels(pixels)))
        if geojson:
            outputs.write(geojson, georeferencing.geojson(found))
        present(_data(found), [[line] for line in _text(found)], output, found.worksheet, notes)
    return 0


def _number_or_point(words: Sequence[str], scale: str | None) -> tuple[str, ...]:
    """A number may be typed with spaces, and a point with N, a band's letter too, in front."""
    joined = " ".join(words).strip()
    if re.match(r"[^\W\d_NnSs北南]", joined) or not re.search(r"[\s,，;]", joined):
        return (joined,)
    if joined[0] in "NnSs" or re.match(r"\d+\s*[-—–－−]\s*\d|\d+[kKmM][-_]", joined):
        with contextlib.suppress(TablegenError):
            parse_sheet(joined, None if scale is None else parse_scale(scale))
            return (joined,)
    return angle_pair(words)


class _Numbers(NamedTuple):
    number: str | None
    code: str | None
    sheet: str
    notes: tuple[str, ...] = ()


def _number_points(listed: PointList, scale: int, output: Output) -> int:
    def numbers(B_arcsec: Fraction, L_arcsec: Fraction, _settings: Settings) -> _Numbers:
        found = sheet_at(B_arcsec, L_arcsec, scale)
        return _Numbers(found.number, found.code, found.name, sheets.joining_note(found))

    return convert_file(listed, numbers, ("number", "code", "sheet"), output)


def _pixels(text: str | None) -> list[tuple[float, float]] | None:
    if text is None:
        return None
    words = re.split(r"[\s,;，]+", text.strip())
    if len(words) != 8 or not all(re.fullmatch(r"[0-9]{1,7}(\.[0-9]*)?", word) for word in words):
        raise TablegenError(
            f"cannot read --pixels {text[:60]!r}: give column,row of the NW, NE, SE and SW corners"
        )
    return list(zip(map(float, words[::2]), map(float, words[1::2]), strict=True))


def _grid_data(grid: SheetGrid) -> dict[str, Any]:
    data = {field.name: getattr(grid, field.name) for field in fields(SheetGrid)}
    return data | {"corners": {key: corner._asdict() for key, corner in grid.corners.items()}}


def _data(found: MapSheet) -> dict[str, Any]:
    keys = ("number", "code", "scale", "south", "north", "west", "east")
    return {
        **{key: getattr(found, key) for key in keys},
        **_grid_data(found),
        "frame": found.frame._asdict(),
        "drawn_frame": found.drawn_frame._asdict(),
        "neighbours": found.neighbours,
        "overlaps": [*map(_grid_data, found.overlaps)],
    }


def _angle(degrees: float) -> str:
    return full_angle(degrees * DEGREE)


def _text(found: MapSheet) -> list[str]:
    edition = "GB/T 13989-2012" * (found.scale < 5_000)  # That of 1992 ends at 1:5 000.
    names = dict.fromkeys(filter(None, [found.name, found.code, scale_text(found.scale), edition]))
    frame, drawn = found.frame, found.drawn_frame
    sizes = [
        ["frame, cm", "north", "south", "west", "east", "diagonal"],
        ["on the meridian", *(fixed(size, 2) for size in (*frame[:3], frame.c, frame.d))],
        ["as drawn", *(fixed(size, 2) for size in drawn)],
    ]
    around = {"": found.name, **found.neighbours}
    rows = [[around[side + end] or "–" for end in ("w", "", "e")] for side in ("n", "", "s")]
    rows[1][1] = "·"
    return [
        "   ".join(names),
        f"latitude    {_angle(found.south)} to {_angle(found.north)}",
        f"longitude   {_angle(found.west)} to {_angle(found.east)}",
        f"area        {fixed(frame.area, 2)} km²",
        *_grid_text(found, found, ""),
        *(line for other in found.overlaps for line in _grid_text(found, other, "overlap: ")),
        "",
        *aligned(sizes, "lrrrrr"),
        "",
        *aligned(rows, "ccc"),
    ]


def _grid_text(found: MapSheet, grid: SheetGrid, prefix: str) -> list[str]:
    meridian = meridian_text(grid.meridian * DEGREE)
    title = f"{prefix}{grid.zone_width}° zone {grid.zone}, meridian {meridian}"
    if grid.epsg:
        title += f", EPSG:{grid.epsg} ({DATUMS[found.ellipsoid.name]})"
    rows = [
        [
            key.upper(),
            *("" if size is None else fixed(size, 3) for size in corner[2:5]),
            format_angle(corner.convergence * DEGREE),
        ]
        for key, corner in grid.corners.items()
    ]
    mean = ["mean", "", "", "", format_angle(grid.convergence * DEGREE)]
    return ["", title, *aligned([["", "x", "y", "y_zoned", "convergence"], *rows, mean], "lrrrr")]
