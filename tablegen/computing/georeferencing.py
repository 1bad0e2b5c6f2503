"""A sheet's frame for GIS programs, which put the easting first."""

import json
from collections.abc import Sequence
from itertools import pairwise

from tablegen.angles import DEGREE
from tablegen.computing.sheets import MapSheet
from tablegen.errors import TablegenError
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.reference_systems import well_known_text
from tablegen.geodesy.zones import Zone, wrapped

__all__ = ["control_points", "geojson"]

Point = tuple[float, float]

# Edges are curves on the grid. With this many chords, none strays 0.01 mm on the map.
_CHORDS = 32
_PIXELS_PER_CM = 300 / 2.54
_MARGIN_CM = 4


def _zone(sheet: MapSheet) -> Zone:
    return Zone(sheet.zone, sheet.zone_width)


def geojson(sheet: MapSheet) -> str:
    """The frame on the sheet's own grid, which a `crs` member names.

    RFC 7946 wants WGS 84, but that would need a datum shift, and none is ever applied.
    """
    zone, mapping = _zone(sheet), float_mapping(sheet.ellipsoid)
    ring = []
    for start, end in pairwise(sheet.corners[key] for key in ("sw", "se", "ne", "nw", "sw")):
        for step in range(_CHORDS):
            B = start.B + (end.B - start.B) * step / _CHORDS
            L = start.L + (end.L - start.L) * step / _CHORDS
            point = mapping.forward(B * DEGREE, wrapped(L * DEGREE - zone.meridian_arcsec))
            ring.append([round(point.y + zone.false_easting, 3), round(point.x, 3)])
    system = f"urn:ogc:def:crs:EPSG::{sheet.epsg}"
    if not sheet.epsg:
        system = well_known_text(sheet.ellipsoid, zone)
    keys = ("number", "code", "scale", "south", "north", "west", "east", "meridian", "epsg")
    feature = {
        "type": "Feature",
        "properties": {key: getattr(sheet, key) for key in keys},
        "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]},
    }
    collection = {
        "type": "FeatureCollection",
        "name": sheet.name,
        "crs": {"type": "name", "properties": {"name": system}},
        "features": [feature],
    }
    return json.dumps(collection) + "\n"


def control_points(sheet: MapSheet, pixels: Sequence[Point] | None = None) -> str:
    """The four corners as a .points file for QGIS's georeferencer.

    `pixels` are the columns and rows of the NW, NE, SE and SW corners on the scan. Without them
    the points lie where a scan at 300 dpi would have them, to be dragged into place.
    """
    corners = [sheet.corners[key] for key in ("nw", "ne", "se", "sw")]
    if pixels is None:
        frame = sheet.frame
        inset, bottom = (frame.a_south - frame.a_north) / 2, frame.c
        places = [(inset, 0), (frame.a_south - inset, 0), (frame.a_south, bottom), (0, bottom)]
        pixels = [
            ((right + _MARGIN_CM) * _PIXELS_PER_CM, (down + _MARGIN_CM) * _PIXELS_PER_CM)
            for right, down in places
        ]
    elif not _clockwise(pixels):
        raise TablegenError(
            "the pixels do not go clockwise round the frame: give the NW, NE, SE and SW corners, "
            "each as column,row from the scan's top left"
        )
    zone = _zone(sheet)
    system = f"EPSG:{sheet.epsg}" if sheet.epsg else well_known_text(sheet.ellipsoid, zone)
    # QGIS counts a scan's rows upward from its top edge, so they are negative.
    rows = [
        f"{corner.y + zone.false_easting:.3f},{corner.x:.3f},{column:.1f},{0 - row:.1f},1,0,0,0"
        for corner, (column, row) in zip(corners, pixels, strict=True)
    ]
    head = [f"#CRS: {system}", "mapX,mapY,sourceX,sourceY,enable,dX,dY,residual"]
    return "\n".join([*head, *rows]) + "\n"


def _clockwise(pixels: Sequence[Point]) -> bool:
    points = [complex(*pixel) for pixel in pixels]
    edges = [after - before for before, after in pairwise([*points, *points[:2]])]
    return len(points) == 4 and all((a.conjugate() * b).imag > 0 for a, b in pairwise(edges))
