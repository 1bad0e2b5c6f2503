"""The bounds that §3 states, each tried on a grid or on seeded points of our own."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact, Real, round_units
from tablegen.books.edition import Edition
from tablegen.books.evidence import Claim, record_of
from tablegen.books.gk1959.budget import BUDGETS, FORMULA_ERRORS
from tablegen.books.gk1959.coefficients import LATITUDES
from tablegen.books.gk1959.conversion_forms import forward_by_tables, inverse_by_tables
from tablegen.books.gk1959.formula_trials import formula_trials
from tablegen.books.gk1959.reduction_form import reduce_line
from tablegen.books.gk1959.small_terms import L_LIMIT_ARCSEC
from tablegen.books.gk1959.volume import open_volume
from tablegen.geodesy import series
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.gauss_kruger import GridPoint, float_mapping
from tablegen.geodesy.reductions import Line, Point, reduce_by_formula, reduce_exactly

__all__ = ["claims", "worst_in_use"]

_SEED = 1959
_POINTS = 165
_FORMULAS, _BUDGET = "§3, formula error", "§3, error budget"


class _Case(NamedTuple):
    where: str
    errors: dict[str, Real]
    """By quantity, each in the unit of its budget."""


def claims() -> Iterator[Claim]:
    budgets = {name: budget.total for name, budget in BUDGETS.items()}
    for cases in (_series_cases(), _formula_lines()):
        yield from _judged(_FORMULAS, FORMULA_ERRORS, list(cases))
    for cases in (_table_cases(Edition(), _POINTS), _table_lines()):
        yield from _judged(_BUDGET, budgets, list(cases))
    yield from _judged("§3, change of 3° zone", {"x": 2, "y": 3}, list(_zone_changes(3)))
    yield from _judged("§3, change of 6° zone", {"x": 3, "y": 3}, list(_zone_changes(6)))
    yield from formula_trials()


def worst_in_use(edition: Edition, points: int) -> dict[str, float]:
    """The largest error of the forms in each quantity, in the unit of its budget."""
    cases = list(_table_cases(edition, points))
    return {name: max(abs(case.errors[name]) for case in cases) for name in cases[0].errors}


def _judged(place: str, bounds: dict[str, float], cases: Sequence[_Case]) -> Iterator[Claim]:
    for name in cases[0].errors:
        worst, where = max((abs(float(case.errors[name])), case.where) for case in cases)
        symbol, unit = BUDGETS[name].symbol, BUDGETS[name].unit
        where = f"{where}; the worst of {len(cases)}"
        yield record_of("gk1959").claim(place, symbol, bounds[name], worst, unit, where)


def _point_case(
    B: Exact, l: Exact, grid: Sequence[Real], back: Sequence[Real], true: GridPoint
) -> _Case:
    x, y, gamma = map(float, grid)
    errors = {
        "x": (x - true.x) * 1000,
        "y": (y - true.y) * 1000,
        "gamma": (gamma - true.convergence_arcsec) * 1000,
        "B": (float(back[0]) - B) * 10_000,
        "l": (float(back[1]) - l) * 10_000,
    }
    return _Case(_place(B, l), errors)


def _place(B: Exact, l: Exact) -> str:
    return f"$B$ = {format_angle(B, 0, 'minutes')}, $l$ = {format_angle(l, 0, 'minutes')}"


def _series_cases() -> Iterator[_Case]:
    """(1) to (3) against the exact mapping."""
    for degrees, l in product(range(31), range(L_LIMIT_ARCSEC, 0, -70 * MINUTE)):
        B = degrees * DEGREE
        true, s = float_mapping(KRASOVSKY).forward(B, l), series.series_at(KRASOVSKY, B)
        back = series.inverse(KRASOVSKY, true.x, true.y)
        yield _point_case(B, l, (s.x(l), s.y(l), s.convergence(l)), back, true)


def _points(
    latitudes: tuple[int, int], first_l: int, last_l: int, count: int
) -> Iterator[tuple[Fraction, Fraction]]:
    """To 0.0001″, and far enough south for the footpoint to be in Table I."""
    chance, (south, north) = random.Random(_SEED + first_l), latitudes
    for _ in range(count):
        B = chance.randrange(south * DEGREE * 10**4, (north * DEGREE - 4 * MINUTE) * 10**4)
        yield Fraction(B, 10**4), Fraction(chance.randrange(first_l * 10**4, last_l * 10**4), 10**4)


def _table_cases(edition: Edition, count: int) -> Iterator[_Case]:
    """The forms against the exact mapping, in the outer degree of l, where they are weakest."""
    latitudes = edition.latitudes or LATITUDES
    for B, l in _points(latitudes, L_LIMIT_ARCSEC - DEGREE, L_LIMIT_ARCSEC, count):
        true = float_mapping(edition.ellipsoid).forward(B, l)
        back = inverse_by_tables(true.x, true.y, 0, edition)
        yield _point_case(B, l, forward_by_tables(B, l, 0, edition)[:3], back[:2], true)


def _zone_changes(width: int) -> Iterator[_Case]:
    """Points within 30′ of a boundary, worked by the tables in both zones.

    The exact change of zone, to a millimetre, stands in for the compilers' zone-change tables.
    """
    mapping, apart = float_mapping(KRASOVSKY), width * DEGREE
    for B, L in _points(LATITUDES, apart // 2 - 30 * MINUTE, apart // 2 + 30 * MINUTE, _POINTS):
        west, east = (forward_by_tables(B, L, meridian) for meridian in (0, apart))
        found = mapping.inverse(west.x, west.y)
        changed = mapping.forward(found.B_arcsec, found.l_arcsec - apart)
        x, y = round_units(changed.x, 3), round_units(changed.y, 3)
        errors = {"x": x - 1000 * east.x, "y": y - 1000 * east.y}
        yield _Case(_place(B, L), errors)


def _line_case(first: Point, second: Point, found: Line, true: Line) -> _Case:
    delta_12, delta_21, log_ratio = (float(a) - b for a, b in zip(found, true, strict=True))
    ends = (f"({x / 1000:.0f}, {y / 1000:.0f})" for x, y in (first, second))
    errors = {"delta": max(abs(delta_12), abs(delta_21)) * 1000, "log": log_ratio}
    return _Case(f"from {' to '.join(ends)} km", errors)


def _edge(B_arcsec: Exact) -> tuple[int, int]:
    edge = float_mapping(KRASOVSKY).forward(B_arcsec, L_LIMIT_ARCSEC)
    return round(edge.x), round(edge.y)


def _formula_lines() -> Iterator[_Case]:
    """(4) and (5) against the geodesic, on lines that lead inward from l = 3°30′."""
    steps = product((-50_000, 0, 50_000), (-50_000, -25_000, 0))
    for degrees, (delta_x, delta_y) in product(range(0, 31, 5), steps):
        if delta_x or delta_y:
            first = _edge(degrees * DEGREE)
            ends = first, (first[0] + delta_x, first[1] + delta_y)
            found, true = reduce_by_formula(KRASOVSKY, *ends), reduce_exactly(KRASOVSKY, *ends)
            yield _line_case(*ends, found, true)


def _table_lines() -> Iterator[_Case]:
    """The form against (4) and (5), since the budget leaves their own error out."""
    chance, volume = random.Random(_SEED), open_volume(Edition())
    for _ in range(_POINTS):
        first = _edge(chance.randrange(DEGREE, 29 * DEGREE))
        delta_x, delta_y = chance.randint(-50_000, 50_000), chance.randint(-50_000, 0)
        second = first[0] + delta_x, first[1] + delta_y
        found, _ = reduce_line(volume, first, delta_x, delta_y, 1, distance=True)
        yield _line_case(first, second, found, reduce_by_formula(KRASOVSKY, first, second))
