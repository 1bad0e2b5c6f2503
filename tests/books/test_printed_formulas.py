"""The formulas of the explanatory pages, evaluated from the very LaTeX that is typeset."""

import math
import re

import pytest
from geographiclib.geodesic import Geodesic
from pyproj import Proj

from tablegen import open_book
from tablegen.prose import Formula

A, F = 6378245, 1 / 298.3
RHO = 648000 / math.pi
GRID = Proj(proj="tmerc", algo="poder_engsager", ellps="krass")
TOKEN = re.compile(
    r"(?P<function>\\(?:sin|cos))(?P<power>\^\d)? *(?P<of>B(?:_f)?|2?\\theta)"
    r"|(?P<name>(?:d?\\Delta )?(?:\\[a-z]+|[A-Za-z])(?:_\w)?)|\^(?P<exponent>\d|\{-?\d+\})"
    r"|(?P<number>[\d.]+)|(?P<sign>[-+/()])"
)


def right_sides(book, *pages):
    """By their left sides."""
    blocks = [block for page in pages for block in open_book(book).page(page).blocks]
    text = "\n".join("\n".join(block.latex) for block in blocks if isinstance(block, Formula))
    text = re.sub(r"\n(\\qquad)+", "", text)
    equations = (part.partition(" = ") for part in re.split(r"\n|, *\\q?quad", text))
    found = {}
    for left, _, right in equations:
        found.setdefault(left.strip(), []).append(right.rstrip(",."))
    return found


def evaluate(latex, values):
    latex = re.sub(r"\\(,|cdot|left|right)", " ", latex).replace(r"\div", "/")
    latex = re.sub(r"\{([-+])\}", r"\1", latex).translate(str.maketrans("[]", "()"))
    group = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
    latex = re.sub(rf"\\frac{group}{group}", r"((\1)/(\2))", latex)
    assert not TOKEN.sub("", latex).strip(), latex
    code = ""
    for token in TOKEN.finditer(latex):
        if token["function"]:
            value = getattr(math, token["function"][1:])(values[token["of"]])
            piece = f"({value ** int((token['power'] or '^1')[1:])!r})"
        elif token["exponent"]:
            piece = f"**({token['exponent'].strip('{}')})"
        else:
            piece = f"({values[token['name']]!r})" if token["name"] else token[0]
        juxtaposed = re.search(r"[\d)]$", code) and re.match(r"[\d(]", piece)
        code += "*" * bool(juxtaposed) + piece
    return eval(code)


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
    printed, values = right_sides("gk1959", 2), symbols(29) | {"y": 330_000}
    L, B = GRID(values["y"], values["X"], inverse=True)
    assert evaluate(printed["B_f - B"][0], values) == pytest.approx(3600 * (29 - B), abs=5e-5)
    series, quotient = printed["l"]
    assert evaluate(series, values) == pytest.approx(3600 * L, abs=3e-4, rel=0)
    # On the page, everything between the sign of division and the last plus is the divisor.
    quotient = quotient.replace(r"\div", r"\div (").replace(r"\right)", r"\right))")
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
    printed, values = right_sides("gk1959", 3, 4), symbols(B)
    values |= {"b_1": values["N"] * math.cos(values["B"]) / RHO, "l_0": 1}
    for name in ("c_1", "a_1", r"\beta", "A_1"):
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
    series = right_sides("gk1959", 1, 2)
    for left, small, unit in (
        ("x", r"\delta x", 1e-3),
        ("y", r"\delta y", 1e-3),
        (r"\gamma", r"\delta\gamma", 1e-3),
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
    values = symbols(35) | {r"\theta": theta, r"2\theta": 2 * theta, "y_0": y0}
    values |= {r"\Delta x_1": 36_000, r"\Delta y_1": -50_000}
    printed = right_sides("zone-change", "I")
    for name in ("k_1", "k_2", r"d\Delta x", r"d\Delta y", r"\sigma_x", r"\sigma_y"):
        values[name] = evaluate(printed[name][0], values)
    for axis in "xy":
        values[f"D_{axis}"] = evaluate(printed[rf"d\sigma_{axis}"][0], values)
    north, inward = (
        evaluate(printed[name][0].replace(r"d\sigma", "D"), values)
        for name in (r"\Delta x_2", r"-\Delta y_2")
    )
    true = moved(complex(x0 + 36_000, y0 - 50_000), 6)
    assert abs(complex(x0 + north, inward - y0) - true) < 0.005


def test_the_series_about_any_point_agrees_with_proj():
    values = symbols(33)
    values[r"\alpha"], values[r"\beta"] = (math.radians(l) * math.cos(values["B"]) for l in (6, 2))
    printed = right_sides("zone-change", "III")
    c1, c2, c3 = (
        complex(*(evaluate(printed[f"{factor}{part}_{n}"][0], values) for part in "ab"))
        / values["N"] ** (n - 1)
        for n, factor in enumerate(("", "N", "N^2"), 1)
    )
    z, step = complex(*GRID(2, 33)[::-1]), 20_000 + 20_000j
    found = moved(z, 6) + c1 * step + c2 * step**2 / 2 + c3 * step**3 / 6
    assert abs(found - moved(z + step, 6)) < 0.002
