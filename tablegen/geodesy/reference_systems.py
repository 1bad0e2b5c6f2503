"""A zone's grid as GIS programs name it, with the zone's prefix in its eastings."""

from tablegen.geodesy.ellipsoid import KRASOVSKY, Ellipsoid, parse_ellipsoid
from tablegen.geodesy.zones import Zone

__all__ = ["DATUMS", "epsg_code", "system_of_code", "well_known_text"]

DATUMS = {"Krasovsky": "Beijing 1954", "IAG-75": "Xian 1980", "CGCS2000": "CGCS2000"}
"""The Chinese datum on each ellipsoid."""

_ZONES = {6: range(13, 24), 3: range(25, 46)}
_FIRST_CODES = {
    "Krasovsky": {6: 21413, 3: 2401},
    "IAG-75": {6: 2327, 3: 2349},
    "CGCS2000": {6: 4491, 3: 4513},
}
_FIRST_CODES_WITHOUT_PREFIX = {
    "Krasovsky": {6: 21453, 3: 2422},
    "IAG-75": {6: 2338, 3: 2370},
    "CGCS2000": {6: 4502, 3: 4534},
}
_GEOGRAPHIC_CODES = {
    4214: "Krasovsky", 4284: "Krasovsky", 4200: "Krasovsky",
    4610: "IAG-75", 4490: "CGCS2000", 4326: "WGS 84",
}  # fmt: skip
_PULKOVO_CODES = 28400, 20000
"""Of 1942 and 1995: add the number of a 6° zone."""


def system_of_code(code: int) -> tuple[Ellipsoid | None, Zone | None, bool]:
    """Its ellipsoid and zone, as far as they are known here, and whether y has the prefix."""
    if code in _GEOGRAPHIC_CODES:
        return parse_ellipsoid(_GEOGRAPHIC_CODES[code]), None, False
    for first in _PULKOVO_CODES:
        if 4 <= code - first <= 32:
            return KRASOVSKY, Zone(code - first), True
    for is_prefixed, table in ((True, _FIRST_CODES), (False, _FIRST_CODES_WITHOUT_PREFIX)):
        for name, firsts in table.items():
            for width, first in firsts.items():
                if 0 <= code - first < len(_ZONES[width]):
                    zone = Zone(_ZONES[width][code - first], width)
                    return parse_ellipsoid(name), zone, is_prefixed
    return None, None, False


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
