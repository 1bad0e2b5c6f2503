"""A zone's grid as GIS programs name it, with the zone's prefix in its eastings."""

from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.zones import Zone

__all__ = ["DATUMS", "epsg_code", "well_known_text"]

DATUMS = {"Krasovsky": "Beijing 1954", "IAG-75": "Xian 1980", "CGCS2000": "CGCS2000"}
"""The Chinese datum on each ellipsoid."""

_ZONES = {6: range(13, 24), 3: range(25, 46)}
_FIRST_CODES = {
    "Krasovsky": {6: 21413, 3: 2401},
    "IAG-75": {6: 2327, 3: 2349},
    "CGCS2000": {6: 4491, 3: 4513},
}


def epsg_code(ellipsoid: Ellipsoid, zone: Zone) -> int | None:
    """None outside China, and on an ellipsoid that has no Chinese datum."""
    numbers = _ZONES[zone.width]
    if ellipsoid.name not in _FIRST_CODES or zone.number not in numbers:
        return None
    return _FIRST_CODES[ellipsoid.name][zone.width] + numbers.index(zone.number)


def well_known_text(ellipsoid: Ellipsoid, zone: Zone) -> str:
    """For a grid that has no code. It names no datum."""
    spheroid = f'SPHEROID["{ellipsoid.name}",{float(ellipsoid.a)},{float(ellipsoid.inverse_f)}]'
    parameters = {
        "latitude_of_origin": 0,
        "central_meridian": zone.meridian_deg,
        "scale_factor": 1,
        "false_easting": zone.false_easting,
        "false_northing": 0,
    }
    listed = "".join(f'PARAMETER["{name}",{value}],' for name, value in parameters.items())
    return (
        f'PROJCS["{zone.width}-degree Gauss-Kruger zone {zone.number}",'
        f'GEOGCS["unknown",DATUM["unknown",{spheroid}],PRIMEM["Greenwich",0],'
        f'UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],{listed}'
        'UNIT["metre",1]]'
    )
