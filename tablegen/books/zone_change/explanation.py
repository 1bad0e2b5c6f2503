"""What each explanatory section and chart shows: its figures, listings and drawings."""

from collections.abc import Mapping
from typing import Any

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact, rounded
from tablegen.books.edition import Edition
from tablegen.books.forms import number
from tablegen.books.zone_change import charts
from tablegen.books.zone_change.plan import SIGMA_LATITUDE, example_latitude
from tablegen.books.zone_change.point_form import chain_form, series_form
from tablegen.books.zone_change.point_tables import example_cone
from tablegen.books.zone_change.sigma_form import rezone_by_sigma
from tablegen.books.zone_change.sigma_tables import STEP_ARCSEC
from tablegen.geodesy.auxiliary_point import CM_PER_KM2, AuxiliaryPoint, dv_factor
from tablegen.geodesy.conformal import Complex, grid_point, plane_point
from tablegen.geodesy.gauss_kruger import exact_mapping
from tablegen.geodesy.zone_methods import plane_residual
from tablegen.language import _, pgettext
from tablegen.prose import Listing

__all__ = [
    "cassini_chart",
    "dv_chart",
    "error_plots",
    "lambert",
    "older_methods",
    "point",
    "sigma",
    "sources",
    "v_charts",
]

Values = Mapping[str, Any]


def _minutes(angle_arcsec: Exact) -> str:
    return format_angle(angle_arcsec, last="minutes")


def sigma(edition: Edition) -> Values:
    B = example_latitude(edition, SIGMA_LATITUDE)
    mapping = exact_mapping(edition.ellipsoid)
    x1, y1 = (rounded(value, 3) for value in mapping.forward(B, 150 * MINUTE)[:2])
    first, second = (
        rezone_by_sigma(x1, y1, edition, latitude_arcsec=row) for row in (B, B - STEP_ARCSEC)
    )
    return {
        "B": _minutes(B),
        "B_of_check": _minutes(B - STEP_ARCSEC),
        "forms": [form.listing() for form in first.worksheet.forms],
        "found": first,
        "check": second,
        "delta_x_of_check": second.worksheet.forms[1]["delta_1"].figures[0],
        "exact": mapping.forward(B, -210 * MINUTE),
        "number": number,
    }


def point(edition: Edition) -> Values:
    B = example_latitude(edition, 33 * DEGREE)
    M = AuxiliaryPoint(edition.ellipsoid, example_latitude(edition), 3 * DEGREE, 105 * MINUTE)
    origin = plane_point(rounded(M.z1.real, -3), rounded(M.z1.imag, -3))
    points = [origin + step for step in (9000 - 7000j, 4000 + 11000j, -10000 + 3000j)]
    constants, *forms = chain_form(M, [(f"P{n}", z) for n, z in enumerate(points, 1)]).forms
    worst = max(abs(M.series(z, 2) - M.rezone_exactly(z)) for z in points)
    return {
        "B": _minutes(B),
        "coefficients": _coefficients(
            AuxiliaryPoint(edition.ellipsoid, B, 6 * DEGREE, 130 * MINUTE)
        ),
        "means": _means(edition),
        "given": [f"{line.label} = {line.figures[0]}" for line in constants.lines[:5]],
        "forms": [form.listing() for form in forms],
        "worst_mm": number(1000 * worst + 0.05, 1),
    }


def _coefficients(about: AuxiliaryPoint) -> Listing:
    def figures(c: list[Complex]) -> list[str]:
        scaled = ((c[0], 9), (c[1] * 10**13, 0), (c[2] * 10**17, 0))
        return [number(part, decimals) for z, decimals in scaled for part in (z.real, z.imag)]

    rows = [
        ["(4)b", *figures(about.coefficients)],
        [_("exact mapping"), *figures(about.exact_coefficients)],
    ]
    return Listing(
        ["", *(f"${letter}_{n}$" for n in (1, 2, 3) for letter in "ab")], rows, "lrrrrrr"
    )


def _means(edition: Edition) -> Listing:
    rows = [
        [
            str(n),
            _minutes(corner.B_arcsec),
            format_angle(corner.lb_arcsec),
            *(number(k * CM_PER_KM2, 4) for k in (corner.k_eta_first_order, corner.k_xi)),
        ]
        for n, corner in enumerate(charts.overlap_corners(edition), 1)
    ]
    rows.append([_("mean"), "", "", *(number(k, 4) for k in charts.overlap_means(edition))])
    head = [pgettext("chart", "Point"), "$B_0$", "$l^b$", "$k_η$ (cm/km²)", "$k_ξ$ (cm/km²)"]
    return Listing(head, rows, "crrrr", ruled_rows=[4])


def older_methods(edition: Edition) -> Values:
    radius = edition.ellipsoid.parallel(example_latitude(edition)).R
    residual = plane_residual(200_000, radius, abs(plane_point(1000, 1000)))
    return {"residual_mm": number(1000 * residual, 0)}


def lambert(edition: Edition) -> Values:
    cone = example_cone(edition)
    about = (cone.first_arcsec + cone.second_arcsec) // 2, 109 * DEGREE
    series = cone.expansion(*about, 111 * DEGREE, exactly=edition.method == "exact")
    z = plane_point(
        rounded(series.start.real + 17_000, -3), rounded(series.start.imag + 14_000, -3)
    )
    B, L = cone.inverse(z)
    true = grid_point(edition.ellipsoid, B, L - 111 * DEGREE)
    return {
        "forms": [form.listing() for form in series_form("", about, series, z).forms],
        "exact": [number(true.real, 4), number(true.imag, 4)],
    }


def sources(edition: Edition) -> Values:
    return {}


def v_charts(edition: Edition) -> Values:
    k_eta, k_xi = charts.overlap_means(edition)
    return {
        "charts": {axis: charts.v_chart(edition, axis) for axis in "xy"},
        "B_m": _minutes(example_latitude(edition)),
        "k_eta": number(k_eta, 4),
        "k_xi": number(k_xi, 4, sign=True),
    }


def dv_chart(edition: Edition) -> Values:
    B = example_latitude(edition)
    factor = float(dv_factor(edition.ellipsoid.parallel(B)))
    return {"chart": charts.dv_chart(factor), "factor": f"{factor:.3g}", "B_m": _minutes(B)}


def cassini_chart(edition: Edition) -> Values:
    return {"chart": charts.cassini_chart()}


def error_plots(edition: Edition) -> Values:
    plots = {width: charts.error_plot(edition, width) for width in (3, 6)}
    return {"plots": plots, "B": _minutes(example_latitude(edition))}
