"""What each section of the explanation shows: its figures, listings and drawings."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tablegen.angles import MINUTE, format_angle
from tablegen.books.edition import Edition
from tablegen.books.forms import angle, grouped, number
from tablegen.books.gk1959 import constants, diagrams, specimens
from tablegen.books.gk1959.budget import BUDGETS
from tablegen.books.gk1959.examples import work_examples
from tablegen.books.gk1959.expansions import arc_three_ways, parallel_two_ways
from tablegen.books.gk1959.guide import eastings, interpolated, western_point, zones_of_china
from tablegen.books.gk1959.volume import open_volume
from tablegen.geodesy.zones import Zone
from tablegen.prose import Listing
from tablegen.tabulation.worksheet import Form

__all__ = ["checks", "compilation", "computing", "examples", "formulas", "guide"]

Values = Mapping[str, Any]


def _figures(form: Form, column: int = 0) -> dict[str, str]:
    return {line.key: line.figures[column] for line in form.lines}


def _narrow(form: Form) -> Listing:
    """Without the original's long heads, so that two fit side by side."""
    return replace(form, heads=None).listing()


def guide(edition: Edition) -> Values:
    worked, volume = work_examples(edition), open_volume(edition)
    given, footpoint = worked.given, worked.footpoint_arcsec
    western = western_point(edition, given.B_arcsec - 20 * MINUTE)
    delta_l = volume.small_term("delta_l", footpoint, given.l_arcsec)

    def pages(*tables: str) -> str:
        numbers = [page for table in tables for page, _ in volume.book.panels(table)]
        return "–".join(map(str, sorted({min(numbers), max(numbers)})))

    return {
        "pages": pages,
        "narrow": _narrow,
        "angle": angle,
        "grouped": grouped,
        "plane": diagrams.plane_figure(edition.ellipsoid),
        "term_sizes": specimens.term_sizes(volume),
        "zones": zones_of_china(),
        "eastings": eastings(
            (Zone(19), worked.plane.corners[0][1]), (western.zone, western.forward.y)
        ),
        "given": given,
        "rows_of_example": specimens.table_I_rows(volume, given.B_arcsec),
        "interpolated": interpolated(volume, given.B_arcsec),
        "read_1": _figures(worked.forward.forms[1]),
        "read_2": _figures(worked.inverse.forms[1]),
        "form_2": _figures(worked.inverse.forms[0]),
        "row_of_B_f": format_angle(footpoint // MINUTE * MINUTE, 0, "minutes"),
        "delta_l": delta_l,
        "small_terms": specimens.small_term_readings(
            volume, given.B_arcsec, footpoint, given.l_arcsec
        ),
        "western": western,
        "chord": diagrams.chord_figure(),
        "reduction_sizes": specimens.reduction_sizes(volume),
        "kilometres": lambda metres: number(
            Fraction(metres.replace("−", "-")) / 1000, 3, sign=True
        ),
        "side": _figures(worked.triangle.forms[0], 1),
    }


def formulas(edition: Edition) -> Values:
    ellipsoid = edition.ellipsoid
    rows = [*map(list, constants.constants(ellipsoid).items())]
    return {
        "a": f"{float(ellipsoid.a):.12g}",
        "inverse_f": f"{float(ellipsoid.inverse_f):.12g}",
        "constants": Listing([], rows, "ld", ruled_rows=[5]),
        "arc_in_n": specimens.arc_in_n(),
        "arc_series": specimens.series(constants.arc_series(ellipsoid)),
        "parallel_series": specimens.series(constants.parallel_series(ellipsoid)),
        "log_V_series": specimens.series(constants.log_V_series(ellipsoid)),
    }


def computing(edition: Edition) -> Values:
    factors, volume = constants.critical_factors(edition.ellipsoid).values(), open_volume(edition)
    return {
        "differences": specimens.difference_table(volume),
        "critical_steps": diagrams.critical_figure(),
        "pivots": specimens.pivots(),
        "small_term_factors": specimens.small_term_factors(volume),
        "factors": dict(zip(("II_s", "III_s", "III_delta"), factors, strict=True)),
    }


def checks(edition: Edition) -> Values:
    return {
        "budgets": {name: specimens.error_budget(budget) for name, budget in BUDGETS.items()},
        "trial_points": specimens.TRIAL_POINTS,
        "trial": specimens.trial(edition),
    }


def examples(edition: Edition) -> Values:
    worked = work_examples(edition)
    return {
        "narrow": _narrow,
        "forward": worked.forward,
        "inverse": worked.inverse,
        "triangle": worked.triangle,
        "corners": diagrams.triangle_figure(worked.plane.corners),
        "given": specimens.given_triangle(worked.given),
        "orders_compared": specimens.orders_compared(worked.given, edition),
    }


def compilation(edition: Edition) -> Values:
    volume, ellipsoid = open_volume(edition), edition.ellipsoid
    sines = ["$B$", *(f"sin {2 * k}$B$" for k in range(1, 6))]
    cosines = ["cos $B$", *(f"cos {2 * k + 1}$B$" for k in range(1, 6))]
    return {
        "error_chart": diagrams.error_chart(ellipsoid, volume.south, volume.north),
        "three_ways": specimens.expansions_compared(arc_three_ways(ellipsoid), sines, 10),
        "two_ways": specimens.expansions_compared(parallel_two_ways(ellipsoid), cosines, 15),
    }
