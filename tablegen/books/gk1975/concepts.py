"""Pages I to IV: the coordinates, their formulas, and the system of sheets."""

from collections.abc import Iterator

from tablegen.angles import DEGREE, MINUTE, Unit, format_angle
from tablegen.arithmetic import Exact
from tablegen.books.forms import grouped
from tablegen.books.gk1975 import projection_diagrams, sheet_diagrams
from tablegen.books.gk1975.examples import Examples
from tablegen.geodesy.sheets import SCALES, Sheet, scale_text, sheet_at
from tablegen.geodesy.zones import Zone
from tablegen.prose import Block, Formula, Heading, Listing, Paragraph, SideBySide

__all__ = ["PAGES", "bounds_text"]


def _short(angle_arcsec: Exact) -> str:
    """6°, 40′, 7′30″ or 39°20′."""
    last: Unit = (
        "seconds" if angle_arcsec % MINUTE else "minutes" if angle_arcsec % DEGREE else "degrees"
    )
    text = format_angle(angle_arcsec, last=last)
    return text.removeprefix("0°").removeprefix("0") if 0 < angle_arcsec < DEGREE else text


def bounds_text(sheet: Sheet) -> str:
    return (
        f"from {_short(sheet.south_arcsec)} to {_short(sheet.north_arcsec)} north and from "
        f"{_short(sheet.west_arcsec)} to {_short(sheet.east_arcsec)} east"
    )


def _coordinates(examples: Examples) -> Iterator[Block]:
    zone, y = examples.easting_zone, examples.natural_easting
    yield Heading("一、高斯坐标系的基本概念\nThe Gauss coordinate system", 1)
    yield Heading("1. 高斯座标的组成及其符号 The coordinates and their signs")
    yield Paragraph(
        "No flat map can show the whole ellipsoid without great distortion, so Gauss’s projection "
        "takes it a strip at a time. Meridians cut the surface into zones (图 1), and each zone is "
        "laid on a plane of its own. Three conditions fix the mapping: angles are preserved, the "
        "meridian down the middle of the zone becomes a straight line, and that line keeps its "
        "true length."
    )
    yield Paragraph(
        "On the plane, the equator is straight too, and the two lines make a pair of axes (图 2). "
        "A point $M$ is fixed by its distance $x$ from the equator and its distance $y$ from the "
        "central meridian. Note that $x$ comes first and points north, as is usual in surveying."
    )
    yield SideBySide([projection_diagrams.globe_of_zones(), projection_diagrams.zone_on_plane()])
    yield Paragraph(
        "No $x$ in this volume is negative, but half of every zone has a negative $y$, since the "
        "natural $y$ counts eastward from the central meridian. Maps and lists "
        "avoid that sign by counting from a line 500 km to the west; and since the same figures "
        "then recur in every zone, they put the zone’s number in front. The result is called the "
        "universal easting (通用横座标)."
    )
    yield Listing(
        [],
        [
            ["Natural $y$", grouped(y, 2)],
            ["Add 500 km", grouped(y + 500_000, 2)],
            [f"Put the zone’s number, {zone.number}, in front", grouped(y + zone.false_easting, 2)],
        ],
        "lr",
        f"Example: a point in zone {zone.number}, in metres",
    )
    yield Paragraph(
        "Zones are 6° wide for small and medium scales. At 1:10 000 and larger they are 3° wide, "
        "which cuts the stretching at their edges to a quarter. Zone $n$ has its central meridian "
        "at 6$n$ − 3 degrees east in the first system and at 3$n$ degrees in the second, so every "
        "other narrow zone shares the meridian of a wide one. The tables give the natural $y$, "
        "and serve every zone of either width."
    )


def _formulas(examples: Examples) -> Iterator[Block]:
    ellipsoid = examples.edition.ellipsoid
    yield Heading("2. 高斯投影采用的基本符号和基本公式 Symbols and formulas")
    yield SideBySide(
        [projection_diagrams.symbols_on_ellipsoid(), projection_diagrams.symbols_on_plane()]
    )
    yield Listing(
        [],
        [
            [
                "$B$, $L$",
                "latitude and longitude of $M$",
                "$X_B$",
                "meridian arc from the equator to $B$",
            ],
            ["$L_0$", "longitude of the central meridian", "$N$", "radius of the prime vertical"],
            ["$l$", "$L − L_0$, in seconds", "$R_m$", "mean radius at the middle of a line"],
            ["$A$, $S$", "azimuth and length of a geodesic", "$d$", "its chord on the plane"],
            ["$t$, $η^2$", "$tan B$, and $e′^2 cos^2 B$", "$ρ$", "the seconds in a radian"],
        ],
        "clcl",
    )
    yield Heading("基本公式 The formulas", 3)
    yield Paragraph(
        f"With $a$ = {float(ellipsoid.a):.10g} m and 1/$f$ = {float(ellipsoid.inverse_f):.12g}, "
        "the coordinates follow from $B$ and $l$ by two power series:"
    )
    yield Formula(
        [
            r"x = X_B + \frac{N l^2}{2\rho^2}\sin B\cos B"
            r" + \frac{N l^4}{24\rho^4}\sin B\cos^3 B\,(5 - t^2 + 9\eta^2 + 4\eta^4)",
            r"\qquad\qquad + \frac{N l^6}{720\rho^6}\sin B\cos^5 B\,(61 - 58t^2 + t^4),",
            r"y = \frac{N l}{\rho}\cos B + \frac{N l^3}{6\rho^3}\cos^3 B\,(1 - t^2 + \eta^2)"
            r" + \frac{N l^5}{120\rho^5}\cos^5 B\,(5 - 18t^2 + t^4 + 14\eta^2 - 58\eta^2 t^2).",
        ]
    )
    yield Paragraph(
        "The convergence $γ$ is the angle from the meridian to grid north, and $m$ is the ratio of "
        "a short length on the plane to the same length on the ellipsoid:"
    )
    yield Formula(
        [
            r"\gamma = l\sin B\left[1 + \frac{l^2\cos^2 B}{3\rho^2}(1 + 3\eta^2 + 2\eta^4)"
            r" + \frac{l^4\cos^4 B}{15\rho^4}(2 - t^2)\right],",
            r"m = 1 + \frac{l^2\cos^2 B}{2\rho^2}(1 + \eta^2)"
            r" + \frac{l^4\cos^4 B}{24\rho^4}(5 - 4t^2).",
        ]
    )
    yield Paragraph(
        "A line under 75 km, whose ends have the mean easting $y_m$ and differ by $Δy$, is reduced "
        "to the plane in common logarithms, of modulus $μ$:"
    )
    yield Formula(
        r"\mathrm{lg}\,d - \mathrm{lg}\,S = \frac{\mu\,y_m^2}{2R_m^2}"
        r" + \frac{\mu\,\Delta y^2}{24R_m^2} - \frac{\mu\,y_m^4}{12R_m^4}."
    )


def _sheet_system(examples: Examples) -> Iterator[Block]:
    inner = examples.numbered_sheet

    def sheet(scale: int) -> Sheet:
        return sheet_at(inner.south_arcsec, inner.west_arcsec, scale)

    def zone_row(number: int) -> list[str]:
        zone = Zone(number)
        column = sheet_at(0, zone.meridian_arcsec, 1_000_000).column + 1
        return [str(number), f"{zone.meridian_deg % 360}°", str(column)]

    yield Heading("3. 图幅的比例尺系统及分幅法 Scales and sheet lines")
    yield Paragraph(
        "Every sheet is a part of one sheet of the International Map of the World at 1:1 000 000, "
        "which spans 4° of latitude and 6° of longitude. Its bands (区) are lettered from the "
        "equator, A reaching to 4°, B to 8°, and so on. Its columns are numbered eastward from "
        "180°, so that column 31 begins at Greenwich. The band and the column name the sheet: "
        f"{sheet(1_000_000).name}, shaded in 图 5, runs {bounds_text(sheet(1_000_000))}."
    )
    yield sheet_diagrams.index(sheet(1_000_000))
    yield Paragraph(
        "Table 1 gives the size of a sheet at each scale, and how many of them fill the "
        "1:1 000 000 sheet. Its last column names the sheets that contain one and the same place. "
        "A column of 1:1 000 000 sheets is exactly one 6° zone, but zones are counted from "
        "Greenwich, so the two numbers differ by 30 (table 2)."
    )
    scales = [scale for scale in SCALES if sheet(scale).number]
    yield Listing(
        ["比例尺 Scale", "经差 Longitude", "纬差 Latitude", "Sheets", "Example"],
        [
            [
                scale_text(scale),
                _short(SCALES[scale].width_arcsec),
                _short(SCALES[scale].height_arcsec),
                str(SCALES[scale].parts ** 2),
                sheet(scale).name,
            ]
            for scale in scales
        ],
        "rccrl",
        "表 1. Sizes of the sheets",
    )
    runs = [
        (1, 2, 3, 4, 5, 6),
        (13, 14, 15, 16, 17, 18),
        (19, 20, 21, 22, 23, 24),
        (29, 30, 31, 32, 33, 60),
    ]
    yield Listing(
        ["带号\nZone", "$L_0$", "纵行\nColumn"] * len(runs),
        [[text for zone in zones for text in zone_row(zone)] for zones in zip(*runs, strict=True)],
        "crc" * len(runs),
        "表 2. Zones, their central meridians, and the columns of the 1:1 000 000 sheets",
    )


def _divisions(examples: Examples) -> Iterator[Block]:
    inner = examples.numbered_sheet
    middle = sheet_at(inner.south_arcsec, inner.west_arcsec, 100_000)
    yield Paragraph(
        "Twelve rows of twelve make the 144 sheets of 1:100 000. They are counted as a page is "
        "read, from the north-west corner, and the count is added to the parent’s name. Thus "
        f"{middle.name} runs {bounds_text(middle)} (图 6)."
    )
    yield Paragraph(
        "Each of these divides in turn into eight rows of eight at 1:10 000, whose count is put in "
        f"round brackets: {inner.name} runs {bounds_text(inner)} (图 7). The scales between "
        "come by quartering. The quarters of a 1:100 000 sheet are A to D at 1:50 000, and their "
        "quarters are 1 to 4 at 1:25 000."
    )
    yield SideBySide(
        [sheet_diagrams.division(middle, 1_000_000, 6), sheet_diagrams.division(inner, 100_000, 7)]
    )
    yield Heading("重迭部分 The overlap", 3)
    yield Paragraph(
        "The grids of neighbouring zones meet at an angle, and work that crosses the boundary "
        "would be awkward if each stopped there. So each is carried some way into the other: the "
        "western zone’s by 30′, and the eastern zone’s by 7′30″. The strip they share is 37′30″ "
        "wide, which is five sheets of 1:25 000 (图 8). That is why the tables run to 3°30′."
    )
    yield sheet_diagrams.overlap()
    yield Paragraph(
        "A survey near the boundary can thus stay on one grid throughout. The price is that the "
        "strip has everything twice: two kilometre grids on each sheet, and two pairs of "
        "coordinates for each station. Page VIII shows how to get the second pair from the first."
    )


PAGES = (_coordinates, _formulas, _sheet_system, _divisions)
