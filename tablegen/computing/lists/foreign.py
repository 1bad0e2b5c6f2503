"""Files that hold points but are no lists: in them, figures would be found in the wrong places."""

import re

from tablegen.errors import TablegenError

__all__ = ["refuse_foreign"]

_BY_GDAL = (
    "export its points from QGIS as CSV, or run 'ogr2ogr -f CSV -lco GEOMETRY=AS_XY points.csv "
    "FILE', and give --columns Y,X"
)
_BY_INSTRUMENT = "export the points from the instrument's software as CSV, headed name,x,y"
_BY_RECEIVER = "export the positions from the receiver's software as CSV, headed name,B,L"
_FORMATS = [
    ("KML", r"<kml[\s>]|<Placemark[\s>]", _BY_GDAL),
    ("KMZ", r"\APK\x03\x04.{26}[^\0]{0,80}\.kml", _BY_GDAL),
    ("GPX", r"<gpx[\s>]", _BY_GDAL),
    ("GeoJSON", r'\A\s*[{\[].*"(?:coordinates|features)"\s*:', _BY_GDAL),
    ("JSON", r'\A\s*(?:\{\s*"|\[\s*[\[{]|\[\s*-?\d+\.)', "write its points as CSV, with headings"),
    ("LandXML", r"<LandXML[\s>]", "export its points from the CAD program as CSV, headed name,x,y"),
    ("GML", r"<gml:", _BY_GDAL),
    ("Shapefile", r"\A\0\0\x27\x0a", _BY_GDAL),
    ("GeoPackage or SQLite", r"\ASQLite format 3", _BY_GDAL),
    ("MapInfo MIF", r"\A(?i:version \d+\s+charset)", _BY_GDAL),
    ("WKT", r"\A\s*(?i:(?:multi)?(?:point|linestring|polygon)) ?Z?M? ?\(+ ?-?\d", _BY_GDAL),
    ("DXF", r"\A\s*(?:999\s[^\n]*\s+)?0\s+SECTION\s", _BY_GDAL),
    ("DWG", r"\AAC10\d\d\0", "save it as DXF, then " + _BY_GDAL),
    ("Sokkia SDR", r"(?m:^)\x02?00(?:NM|ED)SDR|(?m:^)08(?:TP|KI|CO)[ \d]{4}", _BY_INSTRUMENT),
    ("Trimble DC", r"\A00NMSC", _BY_INSTRUMENT),
    ("Leica GSI", r"(?m:^)\*?[14]1[\d.]{4}[+-]\w{8,16} \d\d[\d.]{4}[+-]", _BY_INSTRUMENT),
    ("Topcon GTS", r"\AGTS-\d+ +v", _BY_INSTRUMENT),
    ("RW5", r"(?m:^)JB,NM", _BY_INSTRUMENT),
    ("NMEA", r"(?m:^)\$(?:G[A-Z]|BD)[A-Z]{3},", _BY_RECEIVER),
    ("RINEX", r"RINEX VERSION / TYPE", _BY_RECEIVER),
]
_OPENING = 5000


def refuse_foreign(opening: str) -> None:
    for name, signature, remedy in _FORMATS:
        if re.search(signature, opening[:_OPENING], re.DOTALL):
            raise TablegenError(f"this is {name}, which is not read as a list; {remedy}")
