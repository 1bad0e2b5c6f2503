"""Small tables that illustrate the text, each computed for the volume in hand."""

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact
from tablegen.books.edition import Edition
from tablegen.books.forms import number, units
from tablegen.books.gk1959.budget import BUDGETS
from tablegen.books.gk1959.claims import worst_in_use
from tablegen.books.gk1959.coefficients import COEFFICIENTS
from tablegen.books.gk1959.constants import arc_series_in_n
from tablegen.books.gk1959.small_terms import L_LIMIT_ARCSEC
from tablegen.books.gk1959.triangle_forms import triangle_by_tables
from tablegen.books.gk1959.volume import Volume
from tablegen.geodesy.reductions import Triangle, exact_triangle, reduce_exactly
from tablegen.geodesy.series import series_at
from tablegen.prose import Listing
from tablegen.tabulation.interpolation import differences

__all__ = [
    "TRIAL_POINTS",
    "arc_in_n",
    "coefficient_values",
    "difference_table",
    "orders_compared",
    "reduction_sizes",
    "small_term_readings",
    "table_I_rows",
    "term_sizes",
    "trial",
]

TRIAL_POINTS = 16
_PURPOSES = {
    "X": "length of the meridian (m)",
    "a1": "rise of the parallel",
    "b1": "1″ of the parallel (m)",
    "c1": "convergence for 1″",
    "A1": "fall from the footpoint",
    "B2": "next term of the divisor",
}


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
        [name * (power < 2), ("$X$", "$l$", f"$l^{power}$")[min(power, 2)], number(value, 3)]
        for name, series in terms.items()
        for power, value in series.items()
    ]
    caption = f"$B$ = {_minutes(B)}, $l$ = {_minutes(l)}"
    return Listing(["Of", "Term", "Size"], rows, "lcr", caption, [4, 7])


def reduction_sizes(volume: Volume) -> Listing:
    x, eastings = float(volume.ellipsoid.parallel(_middle(volume)).X), (10, 50, 100, 200, 300)
    lines = [
        reduce_exactly(volume.ellipsoid, (x - 15_000, 1000 * y), (x + 15_000, 1000 * y))
        for y in eastings
    ]
    rows = [
        ["$δ_{12}$ (″)", *(number(line.delta_12_arcsec, 3) for line in lines)],
        ["$10^8$(log $d$ − log $S$)", *(number(line.log_ratio) for line in lines)],
        ["$d − S$ (m)", *(number(30_000 * (1 - 10 ** (-n.log_ratio / 1e8)), 3) for n in lines)],
    ]
    return Listing(["$y_m$ (km)", *map(str, eastings)], rows, "lrrrrr")


def coefficient_values(volume: Volume) -> Listing:
    latitudes = volume.south * DEGREE, _middle(volume), volume.north * DEGREE
    rows = [
        [
            c.symbol,
            _PURPOSES.get(c.name, "its next term"),
            *(number(volume.coefficient(c.name, B).value, c.decimals) for B in latitudes),
        ]
        for c in COEFFICIENTS
    ]
    return Listing(["", "Meaning", *map(_minutes, latitudes)], rows, "clrrr", "", [1, 3, 5, 7])


def arc_in_n() -> Listing:
    def row(k: int) -> list[str]:
        first, *rest = arc_series_in_n(k)
        powers = " + ".join(["1", *(f"{ratio} $n^{2 * j}$" for j, ratio in enumerate(rest, 1))])
        lead = f"{first} $n^{k}$".replace("-", "−").replace("n^1", "n") if k else "1"
        return [f"sin {2 * k}$B$" if k else "$B$ in radians", lead, powers]

    return Listing(["Term", "First factor", "Second factor"], [*map(row, range(6))], "lrl")


def difference_table(volume: Volume) -> Listing:
    latitudes = [_middle(volume) + 10 * MINUTE * k for k in range(-3, 4)]
    values = [volume.coefficient("X", B).value for B in latitudes]
    rows = [[""] * 5 for _ in range(2 * len(values) - 1)]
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
    return Listing(["$B$", "$X$", "Δ1″", "Step", "$b_1$", "Δ1″", "Step"], rows, "r" * 7)


def trial(edition: Edition) -> Listing:
    worst = worst_in_use(edition, TRIAL_POINTS)
    budgets = [BUDGETS[name] for name in worst]
    head = [f"{budget.symbol} ({budget.unit.removeprefix('× ')})" for budget in budgets]
    rows = [
        ["Both sums together", *(f"{budget.total:.1f}" for budget in budgets)],
        ["Largest error found", *(f"{error:.1f}" for error in worst.values())],
    ]
    return Listing(["", *head], rows, "l" + "c" * len(head))


def small_term_readings(volume: Volume, B: Exact, B_f: Exact, l: Exact) -> Listing:
    rows = []
    for name, symbol in {"x": "x", "y": "y", "gamma": "γ", "B": "B", "l": "l"}.items():
        found = volume.small_term(f"delta_{name}", B_f if name in "Bl" else B, l)
        entries = (
            f"{number(entry)} at {format_angle(row, 0, 'degrees')}"
            for row, entry in found.entries.items()
        )
        page = str(found.pages[0])
        rows.append([f"$δ{symbol}$", page, format_angle(found.head), *entries, number(found.value)])
    head = ["Term", "Page", "Nearest head", "Row above", "Row below", "Taken"]
    return Listing(head, rows, "cccrrr", "", [3])


def orders_compared(given: Triangle, edition: Edition) -> Listing:
    found = {
        f"{name} order": triangle_by_tables(given, order, edition)[0]
        for order, name in enumerate(("first", "second", "third"), 1)
    }
    found["exact"] = exact_triangle(edition.ellipsoid, given)
    rows = [
        [name, *(number(figure, 3) for corner in plane.corners[1:] for figure in corner)]
        for name, plane in found.items()
    ]
    return Listing(["", "$x_B$", "$y_B$", "$x_C$", "$y_C$"], rows, "lrrrr", "", [3])
