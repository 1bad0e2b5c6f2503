"""Tries the working formulas of §1 and §2, as typeset, against the tables that are made by them."""

import math
from collections.abc import Iterator

from tablegen.angles import DEGREE
from tablegen.books import open_book
from tablegen.books.evidence import TRIALS, Claim
from tablegen.books.formula_values import Symbols, work
from tablegen.books.gk1959.small_terms import SMALL_TERMS
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.series import series_at

__all__ = ["formula_trials"]

_RHO = 648_000 / math.pi
_LATITUDES = range(0, 31, 5)


def formula_trials() -> Iterator[Claim]:
    def claim(name: str, bound: float, unit: str, errors: Iterator[float]) -> Claim:
        found = [abs(error) for error in errors]
        return Claim(TRIALS, name, bound, max(found), unit, f"the worst of {len(found)}")

    yield claim("the quotient for $l$", 0.5, "× 0.0001″", _quotient_errors())
    yield claim("the three forms of $M$, and the two of $b_1$", 0.001, "mm", _radius_errors())
    yield claim("the factors of (12) and (13)", 0.000001, "units", _factor_errors())
    yield claim("the heads of Table III, to a second", 0.5, "″", _head_errors())
    yield claim("the heads of Table VII, to a kilometre", 0.5, "km", _inversion_errors())


def _symbols(degrees: float) -> Symbols:
    p = KRASOVSKY.parallel(round(degrees * DEGREE))
    constants: Symbols = {"a": KRASOVSKY.a, "c": KRASOVSKY.c, "n": KRASOVSKY.n, r"\rho": _RHO}
    constants |= {"e^2": KRASOVSKY.e2, "e'^2": KRASOVSKY.second_e2}
    own = {"B": p.B, "B_f": p.B, "t": p.t, r"\eta": p.eta2**0.5, "V": p.V, "N": p.N, "R": p.R}
    return {name: float(value) for name, value in (constants | own).items()}


def _quotient_errors() -> Iterator[float]:
    for degrees in _LATITUDES:
        y, X = 330_000, KRASOVSKY.parallel(degrees * DEGREE).X
        found = work("gk1959", _symbols(degrees) | {"y": y}, "quotient")["l"]
        yield 10_000 * (found - float_mapping(KRASOVSKY).inverse(X, y).l_arcsec)


def _radius_errors() -> Iterator[float]:
    for degrees in _LATITUDES:
        s = series_at(KRASOVSKY, degrees * DEGREE)
        for name in ("radius_by_e", "radius_by_second_e", "radius_by_n"):
            yield 1000 * (work("gk1959", _symbols(degrees), name)["M"] - float(s.parallel.M))
        for name in ("parallel_by_e", "parallel_by_second_e"):
            yield 1000 * _RHO * (work("gk1959", _symbols(degrees), name)["b_1"] - float(s.b1))


def _factors(degrees: int) -> Symbols:
    values = work("gk1959", _symbols(degrees) | {"l_0": 1}, "parallel_by_e", "11")
    return work("gk1959", values, "12", "13")


def _factor_errors() -> Iterator[float]:
    for degrees in _LATITUDES:
        values = _factors(degrees)
        for term, letter in zip(SMALL_TERMS, ("x", "y", r"\gamma", "B", "l"), strict=True):
            printed = values[rf"\delta {letter}"]
            yield printed - float(term.factor_at(KRASOVSKY, degrees * DEGREE))


def _head_errors() -> Iterator[float]:
    largest = {"Y_m": _factors(0)["Y"]}
    columns = [c for _, panel in open_book("gk1959").panels("delta_y") for c in panel.columns]
    for k, column in enumerate(columns):
        yield work("gk1959", largest | {"k": k}, "heads")["l"] - float(column.arguments["l_arcsec"])


def _inversion_errors() -> Iterator[float]:
    for south in (0, 10, 20):
        values = _symbols(south + 5)
        values |= {"R": values["R"] / 1000}
        panels = open_book("gk1959").panels("direction_delta", B_arcsec=south * DEGREE)
        for k, column in enumerate(c for _, panel in panels for c in panel.columns):
            found = work("gk1959", values | {"k": k}, "inversion")["y_m"]
            yield found - float(column.arguments["y_m_km"])
