"""Encloses every entry of 1959's Table I and of 1975's main tables in ball arithmetic.

The formulas are written here from the books, multiplied out and in radians. From tablegen come only
the entries and the arguments that they stand at.
"""

import copy
import functools
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from flint import acb, arb, ctx, fmpq

from tablegen import open_book
from tablegen.geodesy.series import series_at

# A sheet's height and width in seconds, by its scale.
SHEETS = {
    10_000: (150, 225),
    25_000: (300, 450),
    40_000: (600, 900),
    50_000: (600, 900),
    75_000: (1200, 1800),
    100_000: (1200, 1800),
    200_000: (2400, 3600),
}


@pytest.fixture(autouse=True)
def enough_bits(monkeypatch):
    monkeypatch.setattr(ctx, "prec", 128)


def ball(number):
    return arb(fmpq(*number.as_integer_ratio()))


def radians(arcsec):
    return arb.pi() * ball(arcsec) / 648_000


@functools.cache
class Parallel:
    """On Krasovsky's ellipsoid."""

    def __init__(self, arcsec):
        a, f = arb(6_378_245), ball(Fraction(10, 2983))
        e2, B = f * (2 - f), radians(arcsec)
        self.sin, self.cos = sin, cos = B.sin_cos()
        W = (1 - e2 * sin * sin).sqrt()
        self.t = sin / cos
        self.t2 = self.t * self.t
        self.eta2 = e2 / (1 - e2) * cos * cos
        self.N, self.M = a / W, a * (1 - e2) / W**3
        self.X = a * (acb.elliptic_e_inc(acb(B), acb(e2)).real - e2 * sin * cos / W)
        e = e2.sqrt()
        logarithm = ((1 + e * sin) / (1 - e * sin)).log()
        self.zone_area = a * a * (1 - e2) * (sin / (2 * W * W) + logarithm / (4 * e))

        N, t2, eta2 = self.N, self.t2, self.eta2
        self.x = {
            0: self.X,
            2: N * sin * cos / 2,
            4: N * sin * cos**3 * (5 - t2 + 9 * eta2 + 4 * eta2 * eta2) / 24,
            6: N * sin * cos**5 * (61 - 58 * t2 + t2 * t2) / 720,
        }
        self.y = {
            1: N * cos,
            3: N * cos**3 * (1 - t2 + eta2) / 6,
            5: N * cos**5 * (5 - 18 * t2 + t2 * t2 + 14 * eta2 - 58 * eta2 * t2) / 120,
        }
        self.convergence = {
            1: sin,
            3: sin * cos**2 * (1 + 3 * eta2 + 2 * eta2 * eta2) / 3,
            5: sin * cos**4 * (2 - t2) / 15,
        }


@functools.cache
def coefficients(arcsec):
    """For l in seconds, l′ = 10⁻⁸ l² and y′ = 10⁻¹⁰ y²."""
    p, second = Parallel(arcsec), radians(1)
    fourth_order = 5 + 3 * p.t2 + p.eta2 - 9 * p.eta2 * p.t2
    return {
        "X": p.X,
        "a1": p.x[2] * second**2 * 10**8,
        "a2": p.x[4] * second**4 * 10**16,
        "b1": p.y[1] * second,
        "b2": p.y[3] * second**3 * 10**8,
        "c1": p.convergence[1],
        "c2": p.convergence[3] * second**2 * 10**8,
        "A1": p.t / (2 * p.M * p.N) / second * 10**10,
        "A2": -p.t * fourth_order / (24 * p.M * p.N**3) / second * 10**20,
        "B2": p.cos * (1 + 2 * p.t2 + p.eta2) / (6 * p.N) * second * 10**10,
    }


def table_I(key, B_arcsec):
    name, _, delta = key.partition("_")
    if delta:
        return (coefficients(B_arcsec + 60)[name] - coefficients(B_arcsec - 60)[name]) / 120
    return coefficients(B_arcsec)[name]


def critical(key, B_arcsec, d_delta, step):
    """Formula (26): d = step × ΔB / 120, over a minute. These are exact fractions."""
    seconds = min((abs(d_delta) + Fraction(1, 2)) * 120 / abs(step), 60) if step else 60
    if key == "delta_B":
        return Fraction(seconds)
    per_second = table_I("X_delta", B_arcsec + 1800) * 10**5
    return seconds * Fraction(int((per_second + 0.5).floor().unique_fmpz()), 10**5)


def corner(name, B_arcsec, l_arcsec):
    l = radians(l_arcsec)
    total = sum(factor * l**power for power, factor in getattr(Parallel(B_arcsec), name).items())
    return total / radians(1) if name == "convergence" else total


def frame(scale, key, B_arcsec):
    height, width = SHEETS[scale]
    south, north = Parallel(B_arcsec), Parallel(B_arcsec + height)
    if key == "P":
        return (north.zone_area - south.zone_area) * radians(width) / 10**6
    lower, upper = (p.N * p.cos * radians(width) for p in (south, north))
    side = north.X - south.X
    return {"a": lower, "c": side, "d": (lower * upper + side * side).sqrt()}[key] * 100 / scale


def frame_correction(scale, key, B_arcsec, l_arcsec):
    p = Parallel(B_arcsec)
    w = radians(l_arcsec) * p.cos
    excess = w * w * (1 + p.eta2) / 2 + w * w * w * w * (5 - 4 * p.t2) / 24
    return frame(scale, key.removeprefix("delta_"), B_arcsec) * excess


FORMULAS = {
    "coefficients": table_I,
    "critical_X": critical,
    "critical_b1": critical,
    **{name: lambda _, name=name, **at: corner(name, **at) for name in ("x", "y", "convergence")},
    **{f"frames_{scale}": functools.partial(frame, scale) for scale in SHEETS},
    **{f"frame_corrections_{s}": functools.partial(frame_correction, s) for s in SHEETS},
}


def verdicts(panel):
    """For each entry: whether all of its enclosure rounds to it, and which entry it is."""
    for row, cells in zip(panel.rows, panel.cells, strict=True):
        for column, cell in zip(panel.columns, cells, strict=True):
            if cell:
                at = panel.arguments_at(row, column)
                value = FORMULAS[panel.table.name](column.key, **at) * 10**cell.decimals
                if isinstance(value, Fraction):
                    yield round(value) == cell.units, (column.key, at)
                else:
                    # A comparison of balls is true only if it holds for every number in them.
                    yield abs(value - cell.units) < 0.5, (column.key, at)


def panels(book, tables):
    return [p for page in open_book(book).pages for p in page.panels if p.table.name in tables]


def test_every_entry_is_its_formula_correctly_rounded():
    proved = Counter()
    for panel in panels("gk1959", FORMULAS) + panels("gk1975", FORMULAS):
        for holds, entry in verdicts(panel):
            assert holds, (panel.table.name, entry)
            proved[panel.table.name] += 1
    assert set(proved) == set(FORMULAS)
    assert proved["coefficients"] == 30 * 61 * 20
    assert proved["x"] == proved["y"] == proved["convergence"] == 10 * 49 * 7 * 5


@pytest.mark.parametrize(
    ("book", "table", "name", "error"),
    [
        *(("gk1959", "coefficients", name, 1e-9) for name in ("X", "b1")),
        *(("gk1959", "coefficients", name, 1e-6) for name in ("a1", "c1", "A1")),
        *(("gk1959", "coefficients", name, 1e-4) for name in ("a2", "b2", "c2", "A2", "B2")),
        ("gk1975", "x", "_x6", 0.5),
        ("gk1975", "y", "_y5", 0.1),
        ("gk1975", "convergence", "_gamma5", 0.5),
    ],
)
def test_the_proof_fails_when_a_coefficient_is_disturbed(monkeypatch, book, table, name, error):
    def disturbed(ellipsoid, B_arcsec):
        series = copy.copy(series_at(ellipsoid, B_arcsec))
        setattr(series, name, getattr(series, name) * (1 + error))
        return series

    # From the last page, where the small terms are largest. A copy of a panel computes afresh.
    fresh = map(replace, reversed(panels(book, [table])))
    for module_name, module in list(sys.modules.items()):
        if module_name.startswith("tablegen.books.") and hasattr(module, "series_at"):
            monkeypatch.setattr(module, "series_at", disturbed)
    assert not all(holds for panel in fresh for holds, _ in verdicts(panel))
