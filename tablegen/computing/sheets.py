"""All that is known of one map sheet."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.angles import DEGREE, meridian_text
from tablegen.arithmetic import Exact, exact
from tablegen.books import Edition, open_book
from tablegen.computing.inputs import Given, latitude, longitude
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import KRASOVSKY, Ellipsoid
from tablegen.geodesy.frames import frame_size
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.reference_systems import epsg_code
from tablegen.geodesy.sheet_files import read_sheet
from tablegen.geodesy.sheet_numbers import parse_scale
from tablegen.geodesy.sheets import IN_TWOS_FROM_DEG, Sheet, scale_text, sheet_at
from tablegen.geodesy.zones import Zone, wrapped, zone_of_meridian
from tablegen.language import _
from tablegen.tabulation.worksheet import Worksheet

__all__ = ["Corner", "DrawnFrame", "FrameSize", "MapSheet", "SheetGrid", "joining_note", "sheet"]

_LARGEST_IN_BOOK = 5_000


class Corner(NamedTuple):
    B: float
    L: float
    x: float
    y: float
    """Natural: signed, from the central meridian."""
    y_zoned: float | None
    convergence: float


class FrameSize(NamedTuple):
    """As the book tabulates it, on the central meridian: centimetres, and the area in km²."""

    a_north: float
    a_south: float
    c: float
    d: float
    area: float


class DrawnFrame(NamedTuple):
    """Centimetres from corner to corner where the sheet really lies, as a rule measures them."""

    north: float
    south: float
    west: float
    east: float
    diagonal: float


@dataclass(frozen=True)
class SheetGrid:
    """A sheet in one zone."""

    meridian: float
    zone: int
    zone_width: int
    epsg: int | None
    """Of x and y_zoned, where the ellipsoid's Chinese datum has a code for the zone."""
    corners: dict[str, Corner]
    """nw, ne, sw and se."""
    convergence: float
    """The mean of the four corners', as a map's margin gives it."""


@dataclass(frozen=True)
class MapSheet(SheetGrid):
    """Lengths are in metres and angles in degrees, unless a field says otherwise."""

    number: str | None
    code: str | None
    name: str
    """The number, or failing that the code."""
    scale: int
    south: float
    north: float
    west: float
    east: float
    frame: FrameSize
    drawn_frame: DrawnFrame
    neighbours: dict[str, str | None]
    """By n, ne, e …; codes if the sheet was asked for by its code."""
    overlaps: list[SheetGrid]
    """The sheet in each neighbouring zone whose grid it must also carry."""
    ellipsoid: Ellipsoid = field(repr=False)
    notes: tuple[str, ...] = ()
    worksheet: Worksheet | None = field(default=None, repr=False)


def sheet(
    number_or_B: Given,
    L: Given | None = None,
    /,
    *,
    scale: int | str | None = None,
    meridian: Given | None = None,
    zone_width: int | None = None,
    ellipsoid: str | Ellipsoid = KRASOVSKY,
    latitudes: str | tuple[int, int] | None = None,
    packed: bool = False,
    worksheet: bool = False,
) -> MapSheet:
    """A sheet by its number, old, Soviet or GB/T 13989-2012, or by a point in it and a scale."""
    edition = Edition.parse("formula", ellipsoid, latitudes)
    figure, denominator = edition.ellipsoid, None if scale is None else parse_scale(scale)
    notes: tuple[str, ...] = ()
    if L is None:
        found, notes = read_sheet(str(number_or_B), denominator)
    elif denominator is None:
        raise TablegenError("a point lies in a sheet of every scale; give one, as in --scale 25000")
    else:
        found = sheet_at(latitude(number_or_B, packed), longitude(L, packed), denominator)
    own = found.zone(zone_width)
    zone = own if meridian is None else _zone(longitude(meridian, packed), zone_width, own)
    others = [other for other in (own, *found.overlapping(own)) if other != zone]
    grid = _grid(figure, found, zone)
    frame = frame_size(
        figure, found.south_arcsec, found.north_arcsec, found.width_arcsec, found.scale
    )
    by_code = L is None and "".join(str(number_or_B).upper().split()) == found.code
    return MapSheet(
        **vars(grid),
        number=found.number,
        code=found.code,
        name=found.name,
        scale=found.scale,
        south=float(found.south_arcsec / DEGREE),
        north=float(found.north_arcsec / DEGREE),
        west=float(found.west_arcsec / DEGREE),
        east=float(found.east_arcsec / DEGREE),
        frame=FrameSize(*map(float, frame)),
        drawn_frame=_drawn(grid, found.scale),
        neighbours={
            side: (other.code if by_code else other.name) if other else None
            for side, other in found.neighbours().items()
        },
        overlaps=[_grid(figure, found, other) for other in others],
        ellipsoid=figure,
        notes=notes + joining_note(found),
        worksheet=_worksheet(edition, found, [zone, *others]) if worksheet else None,
    )


def joining_note(found: Sheet) -> tuple[str, ...]:
    if found.joined > 1:
        *others, last = (single.name for single in found.singles)
        count = {2: "two", 3: "three", 4: "four"}[found.joined]
        return (
            f"this is {count} sheets of {scale_text(found.scale)} printed as one, "
            f"{', '.join(others)} and {last}; the figures are those of their whole frame",
        )
    if found.south_arcsec < IN_TWOS_FROM_DEG * DEGREE:
        return ()
    note = (
        "north of 60° printed sheets are joined side by side in twos, and north of 76° in fours; "
        "the number and figures here are those of a single sheet"
    )
    return (note,)


def _zone(meridian_arcsec: Exact, width: int | None, own: Zone) -> Zone:
    fits_own_width = (meridian_arcsec - own.meridian_arcsec) % (own.width * DEGREE) == 0
    zone = zone_of_meridian(meridian_arcsec, width or (own.width if fits_own_width else 3))
    if not zone:
        raise TablegenError(
            f"a sheet is drawn on a zone's grid, and {meridian_text(meridian_arcsec)} is not the "
            f"central meridian of a {width or '3° or 6'}° zone; leave out --meridian, or give one"
        )
    return zone


def _grid(ellipsoid: Ellipsoid, found: Sheet, zone: Zone) -> SheetGrid:
    corners = {}
    for key, (B, L) in found.corners.items():
        x, y, gamma, _scale = float_mapping(ellipsoid).forward(B, wrapped(L - zone.meridian_arcsec))
        corners[key] = Corner(
            float(B / DEGREE), float(L / DEGREE), x, y, zone.zoned(y), gamma / DEGREE
        )
    mean = math.fsum(corner.convergence for corner in corners.values()) / 4
    code = epsg_code(ellipsoid, zone)
    return SheetGrid(float(zone.meridian_deg), zone.number, zone.width, code, corners, mean)


def _drawn(grid: SheetGrid, scale: int) -> DrawnFrame:
    nw, ne, sw, se = ((corner.x, corner.y) for corner in grid.corners.values())
    ends = [(nw, ne), (sw, se), (sw, nw), (se, ne), (sw, ne)]
    return DrawnFrame(*(math.dist(*pair) * 100 / scale for pair in ends))


def _worksheet(edition: Edition, found: Sheet, zones: list[Zone]) -> Worksheet:
    from tablegen.books.forms import grouped
    from tablegen.books.gk1975.frame_tables import FRAME_SCALES
    from tablegen.books.gk1975.reader import Reader
    from tablegen.books.gk1975.sheet_forms import corner_form, frame_form, read_corners

    if found.joined > 1:
        raise TablegenError("the 1975 book's form is for a single sheet; leave out --worksheet")
    if found.scale < _LARGEST_IN_BOOK:
        raise TablegenError(
            "the 1975 book has no form for scales larger than 1:5 000; leave out --worksheet"
        )
    book = open_book("gk1975", edition)
    meridian, *others = (zone.meridian_arcsec for zone in zones)
    forms, notes = [corner_form(book, found, meridian)], []
    if found.scale in FRAME_SCALES:
        forms.append(frame_form(book, found, meridian))
    else:
        notes.append(_("The book has no frame sizes for this scale."))
    forms += [
        corner_form(book, found, other)
        for other in others
        if all(Reader(book).covers(B, wrapped(L - other)) for B, L in found.corners.values())
    ]
    if found.scale <= 10_000:
        notes.append(_("Corners between the tabulated ones are found by halving, without $δ_x$."))
    read, true = read_corners(book, found, meridian), _grid(edition.ellipsoid, found, zones[0])
    gaps = [
        max(
            abs(reading.value - exact(getattr(corner, name)))
            for reading, corner in zip(read[name], true.corners.values(), strict=True)
        )
        for name in "xy"
    ]
    note = _("The corners differ from the exact ones by up to {x} m in $x$ and {y} m in $y$.")
    notes.append(note.format(x=grouped(gaps[0], 2), y=grouped(gaps[1], 2)))
    return Worksheet(_("图廓坐标 Sheet {name}").format(name=found.name), forms, notes)
