"""What each section of the explanation shows: its figures, listings and drawings."""

from collections.abc import Mapping
from typing import Any

from tablegen.angles import format_angle
from tablegen.books.edition import Edition
from tablegen.books.forms import angle
from tablegen.books.gk1959 import constants, diagrams, specimens
from tablegen.books.gk1959.budget import BUDGETS
from tablegen.books.gk1959.examples import work_examples
from tablegen.books.gk1959.volume import open_volume
from tablegen.prose import Listing
from tablegen.tabulation.worksheet import Form

__all__ = ["checks", "compilation", "computing", "examples", "formulas"]

Values = Mapping[str, Any]


def formulas(edition: Edition) -> Values:
    ellipsoid, volume = edition.ellipsoid, open_volume(edition)
    rows = [*map(list, constants.constants(ellipsoid).items())]
    return {
        "plane": diagrams.plane_figure(ellipsoid),
        "chord": diagrams.chord_figure(),
        "term_sizes": specimens.term_sizes(volume),
        "reduction_sizes": specimens.reduction_sizes(volume),
        "coefficient_values": specimens.coefficient_values(volume),
        "a": f"{float(ellipsoid.a):.12g}",
        "inverse_f": f"{float(ellipsoid.inverse_f):.12g}",
        "constants": [Listing([], rows[:5]), Listing([], rows[5:])],
        "arc_in_n": specimens.arc_in_n(),
        "arc_series": specimens.series(constants.arc_series(ellipsoid)),
        "parallel_series": specimens.series(constants.parallel_series(ellipsoid)),
        "log_V_series": specimens.series(constants.log_V_series(ellipsoid)),
    }


def computing(edition: Edition) -> Values:
    factors = constants.critical_factors(edition.ellipsoid).values()
    return {
        "differences": specimens.difference_table(open_volume(edition)),
        "critical_steps": diagrams.critical_figure(),
        "pivots": specimens.pivots(),
        "factors": dict(zip(("II_s", "III_s", "III_delta"), factors, strict=True)),
    }


def checks(edition: Edition) -> Values:
    B = work_examples(edition).given.B_arcsec
    return {
        "rows_of_example": specimens.table_I_rows(open_volume(edition), B),
        "budgets": {name: specimens.error_budget(budget) for name, budget in BUDGETS.items()},
        "trial_points": specimens.TRIAL_POINTS,
        "trial": specimens.trial(edition),
    }


def _figures(form: Form) -> dict[str, str]:
    return {line.key: line.figures[0] for line in form.lines}


def examples(edition: Edition) -> Values:
    worked, volume = work_examples(edition), open_volume(edition)
    given, footpoint = worked.given, worked.footpoint_arcsec
    return {
        "forward": worked.forward,
        "inverse": worked.inverse,
        "triangle": worked.triangle,
        "read_1": _figures(worked.forward.forms[1]),
        "read_2": _figures(worked.inverse.forms[1]),
        "X": _figures(worked.forward.forms[0])["X"],
        "B_f": angle(footpoint, 4),
        "row_of_B_f": format_angle(footpoint // 60 * 60, 0, "minutes"),
        "l": angle(given.l_arcsec),
        "small_terms": specimens.small_term_readings(
            volume, given.B_arcsec, footpoint, given.l_arcsec
        ),
        "corners": diagrams.triangle_figure(worked.plane.corners),
        "given": specimens.given_triangle(given),
        "orders_compared": specimens.orders_compared(given, edition),
    }


def compilation(edition: Edition) -> Values:
    volume = open_volume(edition)

    def pages(*tables: str) -> str:
        numbers = [page for table in tables for page, _ in volume.book.panels(table)]
        return "–".join(map(str, sorted({min(numbers), max(numbers)})))

    chart = diagrams.error_chart(edition.ellipsoid, volume.south, volume.north)
    return {"error_chart": chart, "pages": pages}
