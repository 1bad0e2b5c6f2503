"""What each explanatory section and chart shows: its figures, listings and drawings."""

from collections.abc import Mapping
from typing import Any

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import Exact, rounded
from tablegen.books import open_book
from tablegen.books.edition import Edition
from tablegen.books.forms import number
from tablegen.books.zone_change import charts
from tablegen.books.zone_change.plan import SIGMA_LATITUDE, example_latitude
from tablegen.books.zone_change.point_examples import Examples
from tablegen.books.zone_change.point_form import series_form
from tablegen.books.zone_change.point_tables import example_cone
from tablegen.books.zone_change.sigma_examples import (
    L_ARCSEC,
    boundary_figure,
    projected_twice,
    terms_of_sigma,
)
from tablegen.books.zone_change.sigma_form import rezone_by_sigma
from tablegen.books.zone_change.sigma_tables import STEP_ARCSEC
from tablegen.books.zone_change.symbols import ellipsoid_figures
from tablegen.geodesy.auxiliary_point import dv_factor
from tablegen.geodesy.conformal import grid_point, plane_point
from tablegen.geodesy.gauss_kruger import exact_mapping
from tablegen.geodesy.zone_methods import plane_residual

__all__ = [
    "cassini_chart",
    "dv_chart",
    "error_plots",
    "introduction",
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


def _finding_aids(edition: Edition) -> Values:
    """For the prose to name the pages of tables, and to write figures."""
    book = open_book("zone-change", edition)

    def page(table: str, **arguments: Exact) -> int:
        return next(book.panels(table, **arguments))[0]

    return {"page": page, "number": number, "minutes": _minutes}


def introduction(edition: Edition) -> Values:
    return {**_finding_aids(edition), "B_m": example_latitude(edition)}


def sigma(edition: Edition) -> Values:
    B = example_latitude(edition, SIGMA_LATITUDE)
    mapping = exact_mapping(edition.ellipsoid)
    x1, y1 = (rounded(value, 3) for value in mapping.forward(B, L_ARCSEC)[:2])
    rows = [B, B - STEP_ARCSEC]
    first, second = (rezone_by_sigma(x1, y1, edition, latitude_arcsec=row) for row in rows)
    return {
        **_finding_aids(edition),
        "boundary": boundary_figure(),
        "B": _minutes(B),
        "B_of_check": _minutes(B - STEP_ARCSEC),
        "given": (x1, y1),
        "forms": [form.listing() for form in first.worksheet.forms],
        "found": first,
        "check": second,
        "delta_x_of_check": second.worksheet.forms[1]["delta_1"].figures[0],
        "exact": mapping.forward(B, L_ARCSEC - 6 * DEGREE),
        "projected_twice": projected_twice(edition, B),
        "terms": terms_of_sigma(edition, x1, y1, rows),
    }


def point(edition: Edition) -> Values:
    return {
        **_finding_aids(edition),
        "examples": Examples(edition),
        "constants": ellipsoid_figures(edition.ellipsoid),
        "B_compared": example_latitude(edition, 33 * DEGREE),
        "factor": _dv_factor(edition),
    }


def _dv_factor(edition: Edition) -> float:
    """The factor of (45), to the three figures that are printed."""
    return float(f"{float(dv_factor(edition.ellipsoid.parallel(example_latitude(edition)))):.3g}")


def older_methods(edition: Edition) -> Values:
    radius = edition.ellipsoid.parallel(example_latitude(edition)).R
    residual = plane_residual(200_000, radius, abs(plane_point(1000, 1000)))
    return {
        **_finding_aids(edition),
        "examples": Examples(edition),
        "residual_mm": number(1000 * residual, 0),
    }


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
        **_finding_aids(edition),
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
    return {"chart": charts.dv_chart(factor), "factor": _dv_factor(edition), "B_m": _minutes(B)}


def cassini_chart(edition: Edition) -> Values:
    return {"chart": charts.cassini_chart()}


def error_plots(edition: Edition) -> Values:
    plots = {width: charts.error_plot(edition, width) for width in (3, 6)}
    return {"plots": plots, "B": _minutes(example_latitude(edition))}
