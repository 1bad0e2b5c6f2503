"""Small tables that illustrate the text, each computed for the volume in hand."""

import math
from collections.abc import Mapping, Sequence

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact, Real
from tablegen.books.edition import Edition
from tablegen.books.forms import angle, number, units
from tablegen.books.gk1959.budget import BUDGETS, Budget
from tablegen.books.gk1959.claims import worst_in_use
from tablegen.books.gk1959.coefficients import COEFFICIENTS
from tablegen.books.gk1959.constants import arc_series_in_n, in_fives
from tablegen.books.gk1959.logarithms import Logarithm
from tablegen.books.gk1959.small_terms import L_LIMIT_ARCSEC, SMALL_TERMS
from tablegen.books.gk1959.triangle_forms import triangle_by_tables
from tablegen.books.gk1959.volume import Volume
from tablegen.geodesy.reductions import Triangle, exact_triangle, reduce_exactly
from tablegen.geodesy.series import series_at
from tablegen.language import _
from tablegen.prose import Listing
from tablegen.tabulation.interpolation import differences

__all__ = [
    "TRIAL_POINTS",
    "arc_in_n",
    "difference_table",
    "error_budget",
    "expansions_compared",
    "given_triangle",
    "orders_compared",
    "pivots",
    "reduction_sizes",
    "series",
    "small_term_factors",
    "small_term_readings",
    "table_I_rows",
    "term_sizes",
    "trial",
]

TRIAL_POINTS = 16


def _middle(volume: Volume) -> int:
    return (volume.south + volume.north) * DEGREE // 2


def _minutes(arcsec: Exact) -> str:
    return format_angle(arcsec, 0, "minutes")


def term_sizes(volume: Volume) -> Listing:
    B, l = _middle(volume), L_LIMIT_ARCSEC
    s, l_prime = series_at(volume.ellipsoid, B), l**2 / 10**8
    terms = {
        "$x$ (m)": {0: s.X, 2: s.a1 * l_prime, 4: s.a2 * l_prime**2, 6: s.delta_x(l)},
        "$y$ (m)": {1: s.b1 * l, 3: s.b2 * l * l_prime, 5: s.delta_y(l)},
        "$γ$ (″)": {1: s.c1 * l, 3: s.c2 * l * l_prime, 5: s.delta_gamma(l)},
    }
    rows = [
        [name if power < 2 else "", ("$X$", "$l$", f"$l^{power}$")[min(power, 2)], number(value, 3)]
        for name, sizes in terms.items()
        for power, value in sizes.items()
    ]
    caption = f"$B$ = {_minutes(B)}, $l$ = {_minutes(l)}"
    return Listing([_("Series"), _("Term"), _("Size")], rows, "lcd", caption, [4, 7])


def reduction_sizes(volume: Volume) -> Listing:
    x, eastings = float(volume.ellipsoid.parallel(_middle(volume)).X), (10, 50, 100, 200, 300)
    lines = [
        reduce_exactly(volume.ellipsoid, (x - 15_000, 1000 * y), (x + 15_000, 1000 * y))
        for y in eastings
    ]
    rows = [
        ["$δ_{12}$ (″)", *(number(line.delta_12_arcsec, 3) for line in lines)],
        ["$d − S$ (m)", *(number(30_000 * (1 - 10 ** (-n.log_ratio / 1e8)), 3) for n in lines)],
    ]
    return Listing(["$y_m$ (km)", *map(str, eastings)], rows, "lddddd")


def arc_in_n() -> Listing:
    def row(k: int) -> list[str]:
        first, *rest = arc_series_in_n(k)
        powers = " + ".join(["1", *(f"{ratio} $n^{2 * j}$" for j, ratio in enumerate(rest, 1))])
        lead = f"{first} $n^{k}$".replace("-", "−").replace("n^1", "n") if k else "1"
        return [f"sin {2 * k}$B$" if k else _("$B$ in radians"), lead, powers]

    return Listing([_("Term"), _("First factor"), _("Second factor")], [*map(row, range(6))], "lrl")


def difference_table(volume: Volume) -> Listing:
    latitudes = [_middle(volume) + 10 * MINUTE * k for k in range(-2, 3)]
    values = [volume.coefficient("X", B).value for B in latitudes]
    rows = [[""] * 5 for _row in range(2 * len(values) - 1)]
    for index, B in enumerate(latitudes):
        rows[2 * index][0] = _minutes(B)
    for order in range(4):
        for index, difference in enumerate(differences(values, order)):
            rows[2 * index + order][order + 1] = units(difference, 3)
    return Listing(["$B$", "$X$ (mm)", "Δ′", "Δ″", "Δ‴"], rows, "rrrrr")


def table_I_rows(volume: Volume, B_arcsec: Exact) -> Listing:
    """The rows around a latitude, with the steps of Δ1″ that choose the critical columns."""
    latitudes = [(B_arcsec // MINUTE + k) * MINUTE for k in (-1, 0, 1)]
    rows = [[_minutes(B)] for B in latitudes]
    for name, decimals, write in (("X", 3, number), ("b1", 7, units)):
        for row, B in zip(rows, latitudes, strict=True):
            here, following = (volume.coefficient(name, at) for at in (B, B + MINUTE))
            step = units(following.per_second - here.per_second, decimals + 2)
            row += [number(here.entry, decimals), write(here.per_second, decimals + 2), step]
    return Listing(
        ["$B$", "$X$", "Δ1″", _("Its step"), "$b_1$", "Δ1″", _("Its step")], rows, "r" * 7
    )


def trial(edition: Edition) -> Listing:
    worst = worst_in_use(edition, TRIAL_POINTS)
    budgets = [BUDGETS[name] for name in worst]
    head = [f"{budget.symbol} ({budget.unit.removeprefix('× ')})" for budget in budgets]
    rows = [
        [_("Both sums together"), *(f"{budget.total:.1f}" for budget in budgets)],
        [_("Largest error found"), *(f"{error:.1f}" for error in worst.values())],
    ]
    return Listing(["", *head], rows, "l" + "c" * len(head))


def small_term_readings(volume: Volume, B: Exact, B_f: Exact, l: Exact) -> Listing:
    rows = []
    for term in SMALL_TERMS:
        found = volume.small_term(term.name, B_f if term.at_footpoint else B, l)
        entries = (
            _("{entry} at {row}").format(entry=number(entry), row=format_angle(row, 0, "degrees"))
            for row, entry in found.entries.items()
        )
        page, head = str(found.pages[0]), format_angle(found.head)
        rows.append([term.symbol, page, head, *entries, number(found.value), term.unit])
    heads = _("Term"), _("Page"), _("Nearest head"), _("Row above"), _("Row below"), _("Taken")
    return Listing([*heads, _("Unit")], rows, "cccrrdl", "", [3])


def small_term_factors(volume: Volume) -> Listing:
    """X, Y, Z, φ and λ of (12) and (13), at up to seven latitudes."""
    step = math.ceil((volume.north - volume.south) / 6)
    degrees = [*range(volume.south, volume.north, step), volume.north]
    rows = [
        [term.factor, *(number(term.factor_at(volume.ellipsoid, B * DEGREE), 3) for B in degrees)]
        for term in SMALL_TERMS
    ]
    return Listing(["$B$", *(f"{B}°" for B in degrees)], rows, "c" + "d" * len(degrees))


def expansions_compared(
    ways: Mapping[str, Sequence[Real | Exact]], terms: Sequence[str], decimals: int
) -> Listing:
    """The last five printed decimals of each coefficient and two more, by each expansion."""
    columns = [[f"…{in_fives(v, decimals + 2)[-8:]}" for v in values] for values in ways.values()]
    rows = [[term, *figures] for term, *figures in zip(terms, *columns, strict=True)]
    return Listing([_("Term"), *(f"${letter}$" for letter in ways)], rows, "l" + "r" * len(ways))


def orders_compared(given: Triangle, edition: Edition) -> Listing:
    found = {
        name: triangle_by_tables(given, order, edition)[0]
        for order, name in enumerate((_("first order"), _("second order"), _("third order")), 1)
    }
    found[_("exact mapping")] = exact_triangle(edition.ellipsoid, given)
    rows = [
        [name, *(number(figure, 3) for corner in plane.corners[1:] for figure in corner)]
        for name, plane in found.items()
    ]
    return Listing(["", "$x_B$", "$y_B$", "$x_C$", "$y_C$"], rows, "lrrrr", "", [3])


def series(terms: Mapping[str, str]) -> Listing:
    rows = [[figure, name] for name, figure in terms.items()]
    return Listing([_("Coefficient"), _("Multiplies")], rows, "dl")


def pivots() -> Listing:
    orders = [("Δ″", "Δ‴")[c.order - 2] if c.pivot_minutes else "–" for c in COEFFICIENTS]
    rows = [
        [_("Decimals printed"), *(str(c.decimals) for c in COEFFICIENTS)],
        [_("Computed every"), *(f"{c.pivot_minutes or 1}′" for c in COEFFICIENTS)],
        [_("Last difference used"), *orders],
    ]
    return Listing(["", *(c.symbol for c in COEFFICIENTS)], rows, "l" + "c" * len(COEFFICIENTS))


def error_budget(budget: Budget) -> Listing:
    rows = [
        [term, *(f"±{error:.1f}" if error else "" for error in errors)]
        for term, errors in {**budget.terms, _("Sum"): budget.sums}.items()
    ]
    caption = f"{budget.symbol} ({budget.unit.removeprefix('× ')})"
    return Listing([_("Term"), _("Entries"), _("Interp.")], rows, "lrr", caption, [len(rows) - 1])


def given_triangle(given: Triangle) -> Listing:
    rows = [
        ["$B_A$", angle(given.B_arcsec, 4)],
        ["$L_A$", angle(given.L_arcsec, 4)],
        ["$A_{AB}$", angle(given.azimuth_arcsec, 3)],
        ["log $S_{AB}$", str(Logarithm(given.log_side, 8))],
        *([f"$u_{c}$", angle(u, 3)] for c, u in zip("ABC", given.angles_arcsec, strict=True)),
    ]
    return Listing([], rows, "ld", ruled_rows=[2, 4])
