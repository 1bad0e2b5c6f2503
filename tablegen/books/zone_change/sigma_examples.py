"""The listings and the drawing of §1: the 1956 paper's example, and the checks that it makes."""

import cmath

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact, real
from tablegen.books.drawing import Drawing
from tablegen.books.edition import Edition
from tablegen.books.forms import number
from tablegen.books.gk1959.conversion_forms import forward_by_tables
from tablegen.geodesy.ellipsoid import LATITUDE_LIMIT_DEG
from tablegen.geodesy.sigma import boundary_point
from tablegen.language import _
from tablegen.prose import Listing

__all__ = ["L_ARCSEC", "boundary_figure", "projected_twice", "terms_of_sigma"]

L_ARCSEC = 150 * MINUTE
"""How far the example's point lies east of its central meridian."""
_WEST_MERIDIAN = 117 * DEGREE
_NOT_IN_TABLE_1 = ("c1", "c2", "c2_l", "c", "l_c", "delta_gamma", "gamma")


def projected_twice(edition: Edition, B_arcsec: int) -> Listing:
    """The paper's table 1: the point in both zones, on the form of the 1959 tables."""
    south = B_arcsec // (10 * DEGREE) * 10
    volume = Edition(
        ellipsoid=edition.ellipsoid, latitudes=(south, min(south + 10, LATITUDE_LIMIT_DEG))
    )
    west, east = (
        forward_by_tables(B_arcsec, _WEST_MERIDIAN + L_ARCSEC, meridian, volume).worksheet.forms[0]
        for meridian in (_WEST_MERIDIAN, _WEST_MERIDIAN + 6 * DEGREE)
    )
    lines = [line for line in west.lines if line.key not in _NOT_IN_TABLE_1]
    rows = [[line.label, *line.figures, *east[line.key].figures] for line in lines]
    ruled = [index for index, line in enumerate(lines) if line.ruled]
    return Listing([_("Item"), _("West zone"), _("East zone")], rows, "lss", ruled_rows=ruled)


def terms_of_sigma(edition: Edition, x1: Exact, y1: Exact, rows_arcsec: list[int]) -> Listing:
    """The seven terms of (h) and of (i) in millimetres, about each of these auxiliary points."""
    rows = []
    for B in rows_arcsec:
        point = boundary_point(edition.ellipsoid, B)
        step = real(x1) - point.x0, real(y1) - point.y0
        for axis, terms in (("x", point.sigma_x_terms(*step)), ("y", point.sigma_y_terms(*step))):
            figures = (number(1000 * term, 1, sign=True) for term in (*terms, sum(terms)))
            rows.append([format_angle(B, last="minutes"), f"$σ_{axis}$", *figures])
    return Listing(["$φ_0$", "", *"1234567", _("Total")], rows, "cc" + "d" * 8, ruled_rows=[2])


def boundary_figure() -> Drawing:
    """The two zones' axes at the auxiliary point, with the angle between them exaggerated."""
    drawing = Drawing(100, 50)
    origin, lean = 50 + 41j, 0.2

    def at(place: complex) -> tuple[float, float]:
        return place.real, place.imag

    drawing.line([(50, 47), (50, 8)], width=0.12, dash="2 0.6 0.4 0.6")
    drawing.text((51, 49), _("boundary"), anchor="start")
    # Each zone's grid north leans away from its own central meridian.
    for zone, turn in (("1", cmath.rect(1, lean)), ("2", cmath.rect(1, -lean))):
        for axis, reach in (("x", -36j), ("y", 34)):
            drawing.arrow(at(origin), at(origin + reach * turn), 0.25)
            drawing.subscripted(at(origin + 1.08 * reach * turn + 0.6 + 0.5j), axis, zone)
    drawing.arc(at(origin), 22, -11.4, 11.4)
    drawing.symbol((52, 17.6), "θ")
    point = origin - 24 - 15j
    drawing.line([at(origin), at(point)], width=0.4)
    for place, name in ((origin, "M"), (point, "P")):
        drawing.dot(at(place))
        drawing.text(at(place - 2.6 + 2.6j), name, size=3)
    drawing.text((16, 8), _("zone 1"), size=3)
    drawing.text((84, 8), _("zone 2"), size=3)
    return drawing
