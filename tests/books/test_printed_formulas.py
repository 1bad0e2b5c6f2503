"""The formulas of the explanatory pages, evaluated from the very LaTeX that is typeset."""

import math

import pytest
from geographiclib.geodesic import Geodesic
from pyproj import Proj

from tablegen import open_book
from tablegen.books import manuscript
from tablegen.books.formula_values import equations, evaluate, work
from tablegen.books.zone_change.formula_trials import formula_trials
from tablegen.books.zone_change.symbols import ellipsoid_figures
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.prose import Formula

A, F = 6378245, 1 / 298.3
RHO = 648000 / math.pi
GRID = Proj(proj="tmerc", algo="poder_engsager", ellps="krass")


def right_sides(book, *pages):
    """By their left sides."""
    found = {}
    for page in pages:
        for block in open_book(book).page(page).blocks:
            for left, right in equations(block) if isinstance(block, Formula) else ():
                found.setdefault(left, []).append(right)
    return found


@pytest.mark.parametrize(
    ("latex", "value"),
    [
        (r"a/2b - 1", 2 / 6 - 1),
        (r"{-}ab^2 + \frac{a}{b}^2", -18 + 4 / 9),
        (r"\sin^2 2a\,\cos b", math.sin(4) ** 2 * math.cos(3)),
        (r"a_1^2 \div \left[a + b\right] - 10^{-1}b!", 5 - 0.6),
        (r"(a+ib)^2", -5 + 12j),
    ],
)
def test_latex_is_read_as_a_mathematician_reads_it(latex, value):
    assert evaluate(latex, {"a": 2, "b": 3, "a_1": 5}) == pytest.approx(value)


@pytest.mark.parametrize("latex", ["a + q", "(a", "a)"])
def test_what_cannot_be_read_is_an_error(latex):
    with pytest.raises(ValueError, match=r"no value|not closed|cannot read"):
        evaluate(latex, {"a": 2})


def symbols(degrees):
    B = math.radians(degrees)
    c, eta2 = A / (1 - F), (1 / (1 - F) ** 2 - 1) * math.cos(B) ** 2
    V, X = math.sqrt(1 + eta2), GRID(0, degrees)[1]
    return {
        "B": B,
        "B_f": B,
        "t": math.tan(B),
        r"\eta": math.sqrt(eta2),
        r"\rho": RHO,
        "c": c,
        "V": V,
        "N": c / V,
        "M": c / V**3,
        "R": c / V**2,
        "R_m": c / V**2,
        "X": X,
        "X_B": X,
        r"\mu": math.log10(math.e),
    }


@pytest.mark.parametrize(("book", "page"), [("gk1959", 1), ("gk1975", "II")])
@pytest.mark.parametrize("B", [5, 29])
def test_the_direct_series_agree_with_proj(book, page, B):
    printed, values = right_sides(book, page), symbols(B) | {"l": 12600}
    y, x, gamma = (evaluate(printed[name][0], values) for name in ("y", "x", r"\gamma"))
    factors = GRID.get_factors(3.5, B)
    assert (y, x) == pytest.approx(GRID(3.5, B), abs=0.0005, rel=0)
    assert gamma == pytest.approx(3600 * factors.meridian_convergence, abs=0.0005, rel=0)
    if book == "gk1975":
        # The book's series for m leaves out 14 η² l⁴/24, which is 6 × 10⁻⁸ here.
        assert evaluate(printed["m"][0], values) == pytest.approx(factors.parallel_scale, abs=1e-7)


def test_the_inverse_series_agree_with_proj():
    printed, values = right_sides("gk1959", 1), symbols(29) | {"y": 330_000}
    L, B = GRID(values["y"], values["X"], inverse=True)
    assert evaluate(printed["B_f - B"][0], values) == pytest.approx(3600 * (29 - B), abs=5e-5)
    series, quotient = printed["l"]
    assert evaluate(series, values) == pytest.approx(3600 * L, abs=3e-4, rel=0)
    assert evaluate(quotient, values) == pytest.approx(3600 * L, abs=5e-5, rel=0)


def test_the_reductions_agree_with_geographiclib():
    values = symbols(22) | {r"\Delta x": 20_000, r"\Delta y": 30_000, "y_m": 265_000}
    ends = [GRID(265e3 + k * 15e3, values["X"] + k * 10e3, inverse=True) for k in (-1, 1)]
    line = Geodesic(A, F).Inverse(*ends[0][::-1], *ends[1][::-1])
    printed = right_sides("gk1959", 2)
    for name, azimuth, end in zip(("12", "21"), (line["azi1"], line["azi2"]), ends, strict=True):
        turn = (
            math.degrees(math.atan2(3, 2)) - azimuth + GRID.get_factors(*end).meridian_convergence
        )
        found = evaluate(printed[rf"\delta_{{{name}}}"][0], values)
        assert found == pytest.approx(3600 * turn, abs=0.001)
    lg = right_sides("gk1975", "II")[r"\mathrm{lg}\,d - \mathrm{lg}\,S"]
    for (latex,) in (printed[r"\log d - \log S"], lg):
        true = math.log10(math.hypot(20e3, 30e3) / line["s12"])
        assert evaluate(latex, values) == pytest.approx(true, abs=1e-8)


def tabulated(B, left):
    """By (11) to (13), with l₀ = 1."""
    printed, values = right_sides("gk1959", 3), symbols(B)
    values |= {"b_1": values["N"] * math.cos(values["B"]) / RHO, "l_0": 1}
    for name in ("c_1", "a_1", r"\beta", "A_1", "X", "Y", "Z", r"\varphi", r"\lambda"):
        values[name] = evaluate(printed[name][0], values)
    return evaluate(printed[left][0], values)


def test_the_coefficients_are_those_printed_at_22_degrees():
    at_22 = {"a_1": "2604.751", "10^4a_2": "21440", "10^4b_2": "81.391", "10^4c_2": "2.567"}
    at_22 |= {"A_1": "10.29207", "10^5A_2": "-115.6", "10^3B_2": "1.56414"}
    for left, figure in at_22.items():
        digits = len(figure.strip("-0").replace(".", ""))
        assert float(f"{tabulated(22, left):.{digits}g}") == float(figure), left


def test_the_small_terms_are_the_last_terms_of_the_series():
    values = symbols(25) | {"l": 10_000}
    values["y"] = values["N"] * math.cos(values["B"]) / RHO * values["l"]
    series = right_sides("gk1959", 1)
    for left, small, unit in (
        ("x", r"\delta x", 1e-3),
        ("y", r"\delta y", 1e-3),
        (r"\gamma", r"\delta \gamma", 1e-3),
        ("B_f - B", r"\delta B", 1e-4),
        ("l", r"\delta l", 1e-4),
    ):
        last_term = series[left][-1].rpartition(" + ")[2]
        assert tabulated(25, small) * unit == pytest.approx(evaluate(last_term, values), rel=1e-9)


def moved(z, apart):
    """From the zone of the meridian 0° to one so many degrees east, with z = x + iy."""
    L, B = GRID(z.imag, z.real, inverse=True)
    return complex(*GRID(L - apart, B)[::-1])


def test_the_formulas_of_1956_agree_with_proj():
    y0, x0 = GRID(3, 35)
    theta = math.radians(2 * GRID.get_factors(3, 35).meridian_convergence)
    values = {"R": symbols(35)["R"], r"\theta": theta, "y_0": y0}
    values |= {r"\Delta x_1": 36_000, r"\Delta y_1": -50_000}
    found = work("zone-change", values, "factors", "h", "i", "second_order", "j", "k", "increments")
    north, inward = found[r"\Delta x_2"], found[r"-\Delta y_2"]
    true = moved(complex(x0 + 36_000, y0 - 50_000), 6)
    assert abs(complex(x0 + north, inward - y0) - true) < 0.005


@pytest.mark.parametrize(("la", "lb"), [(6, 2), (-3, -1.75)])
def test_the_printed_formulas_alone_change_a_zone_as_proj_does(la, lb):
    values = {"B_0": math.radians(33), "l^a": math.radians(la), "l^b": math.radians(lb)}
    values = work("zone-change", values, "radii", "arc", **ellipsoid_figures(KRASOVSKY))
    values[r"\eta_0"] = math.sqrt(values[r"\eta_0^2"])
    for zone, l in ((1, lb), (2, lb - la)):
        M = work("zone-change", values | {"l": math.radians(l)}, "direct_terms", "coordinates")
        values |= {f"({axis}_0)_{zone}": M[f"{axis}_0"] for axis in "xy"}
    z = complex(*GRID(lb + 0.2, 33.2)[::-1])
    values |= {"x_1": z.real, "y_1": z.imag}
    found = work("zone-change", values, "abbreviations", "4b", "2", "4a")
    assert abs(complex(found["x_2"], found["y_2"]) - moved(z, la)) < 0.002


def test_verify_notices_a_misprint_in_a_formula(monkeypatch):
    formulas = manuscript._formulas("zone-change")
    monkeypatch.setitem(formulas, "inverse_terms", formulas["inverse_terms"].replace("28t", "18t"))
    failing = [claim.name for claim in formula_trials() if claim.status != "agrees"]
    assert failing == ["the series in $A_1$ to $A_7$"]
