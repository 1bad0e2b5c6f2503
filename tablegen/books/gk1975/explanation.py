"""What each part of the front matter shows: its figures, listings and drawings."""

from collections.abc import Mapping
from typing import Any

from tablegen.angles import DEGREE, MINUTE, Unit, format_angle
from tablegen.arithmetic import Exact, exact
from tablegen.books.edition import Edition
from tablegen.books.forms import grouped
from tablegen.books.gk1975 import projection_diagrams, sheet_diagrams
from tablegen.books.gk1975.examples import Examples
from tablegen.books.gk1975.point_forms import interpolate_point
from tablegen.books.gk1975.sheet_forms import read_corners
from tablegen.geodesy.sheets import SCALES, Sheet, scale_text, sheet_at
from tablegen.geodesy.zones import Zone
from tablegen.language import _
from tablegen.prose import Listing
from tablegen.tabulation.book import Book

__all__ = ["concepts", "usage"]

Values = Mapping[str, Any]
_MOST_BANDS_ACROSS = 14


def _short(angle_arcsec: Exact) -> str:
    """6°, 40′, 7′30″ or 39°20′."""
    last: Unit = (
        "seconds" if angle_arcsec % MINUTE else "minutes" if angle_arcsec % DEGREE else "degrees"
    )
    text = format_angle(angle_arcsec, last=last)
    return text.removeprefix("0°").removeprefix("0") if 0 < angle_arcsec < DEGREE else text


def _bounds(sheet: Sheet) -> str:
    return _("from {south} to {north} north and from {west} to {east} east").format(
        south=_short(sheet.south_arcsec),
        north=_short(sheet.north_arcsec),
        west=_short(sheet.west_arcsec),
        east=_short(sheet.east_arcsec),
    )


def concepts(edition: Edition) -> Values:
    examples = Examples(edition)
    inner, zone, y = examples.numbered_sheet, examples.easting_zone, examples.natural_easting
    sheets = {scale: sheet_at(inner.south_arcsec, inner.west_arcsec, scale) for scale in SCALES}
    return {
        "globe_of_zones": projection_diagrams.globe_of_zones(),
        "zone_on_plane": projection_diagrams.zone_on_plane(),
        "on_ellipsoid": projection_diagrams.symbols_on_ellipsoid(),
        "on_plane": projection_diagrams.symbols_on_plane(),
        "zone": zone.number,
        "eastings": [grouped(y + added, 2) for added in (0, 500_000, zone.false_easting)],
        "a": f"{float(edition.ellipsoid.a):.10g}",
        "inverse_f": f"{float(edition.ellipsoid.inverse_f):.12g}",
        "outer": sheets[1_000_000],
        "middle": sheets[100_000],
        "inner": inner,
        "bounds": _bounds,
        "index": sheet_diagrams.index(sheets[1_000_000]),
        "sheet_sizes": _sheet_sizes(sheets),
        "zones": _zones(),
        "outer_divided": sheet_diagrams.division(sheets[100_000], 1_000_000),
        "middle_divided": sheet_diagrams.division(inner, 100_000),
        "overlap": sheet_diagrams.overlap(),
    }


def _sheet_sizes(sheets: Mapping[int, Sheet]) -> Listing:
    head = [_("比例尺 Scale"), _("经差 Longitude"), _("纬差 Latitude"), _("Sheets"), _("Example")]
    rows = [
        [
            scale_text(scale),
            _short(SCALES[scale].width_arcsec),
            _short(SCALES[scale].height_arcsec),
            str(SCALES[scale].parts ** 2),
            sheet.name,
        ]
        for scale, sheet in sheets.items()
        if sheet.number
    ]
    return Listing(head, rows, "rccrl")


def _zones() -> Listing:
    def cells(number: int) -> list[str]:
        zone = Zone(number)
        column = sheet_at(0, zone.meridian_arcsec, 1_000_000).column + 1
        return [str(number), f"{zone.meridian_deg % 360}°", str(column)]

    runs = [range(1, 7), range(13, 19), range(19, 25), (29, 30, 31, 32, 33, 60)]
    return Listing(
        [_("带号\nZone"), "$L_0$", _("纵行\nColumn")] * len(runs),
        [[text for zone in zones for text in cells(zone)] for zones in zip(*runs, strict=True)],
        "crc" * len(runs),
    )


def usage(edition: Edition) -> Values:
    examples = Examples(edition)
    book, halved, far = examples.book, examples.halved_sheet, examples.far_corner
    meridian = halved.zone().meridian_arcsec
    read = read_corners(book, halved, meridian)["x"]
    true = (examples.mapping.forward(B, L - meridian).x for B, L in halved.corners.values())
    return {
        "examples": examples,
        "page": lambda table: next(book.panels(table))[0],
        "bounds": _bounds,
        "grouped": grouped,
        "angle": format_angle,
        "bands": _bands(book),
        "halving": sheet_diagrams.halving(halved, meridian),
        "halving_error": max(abs(r.value - exact(x)) for r, x in zip(read, true, strict=True)),
        "four_corners": sheet_diagrams.interpolation(),
        "far_corner": [format_angle(angle, last="minutes") for angle in far],
        "far_error": abs(
            interpolate_point(book, *far, 0).x - exact(examples.mapping.forward(*far).x)
        ),
        "two_grids": sheet_diagrams.two_grids(),
        "frame": sheet_diagrams.frame(),
    }


def _bands(book: Book) -> Listing | str:
    """Where each band begins; nothing if there are too many for the page."""
    coordinates, convergence = (
        {panel.rows[0].value: page for page, panel in reversed([*book.panels(table)])}
        for table in ("x", "convergence")
    )
    edges = sorted(coordinates)
    if len(edges) > _MOST_BANDS_ACROSS:
        return ""
    rows = [
        [_("From latitude"), *(f"{edge // DEGREE}°" for edge in edges)],
        [_("$x$ and $y$, page"), *(str(coordinates[edge]) for edge in edges)],
        [_("$γ$, page"), *(str(convergence[edge]) for edge in edges)],
    ]
    letters = [sheet_at(edge, 0, 1_000_000).name[0] for edge in edges]
    return Listing([_("区 Band"), *letters], rows, "l" + "r" * len(edges))
