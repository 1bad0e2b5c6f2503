"""The figures that the papers print, each with the value that its author's own working gives.

What he takes from a table that we have not seen is checked where it is first written down. The
lines below go on from his figure, as he did.
"""

from collections.abc import Iterator
from fractions import Fraction

from tablegen.angles import arcsec
from tablegen.arithmetic import Exact, Real, exact, mp, real, rounded
from tablegen.books.edition import Edition
from tablegen.books.gk1959.conversion_forms import forward_by_tables
from tablegen.books.zone_change.charts import overlap_corners, overlap_means
from tablegen.books.zone_change.plan import CHART_LATITUDE, PAPERS_POINT, SIGMA_LATITUDE
from tablegen.geodesy.auxiliary_point import CM_PER_KM2, dv_factor
from tablegen.geodesy.ellipsoid import KRASOVSKY, rho
from tablegen.geodesy.series import series_at
from tablegen.geodesy.sigma import boundary_point, second_order
from tablegen.geodesy.zone_methods import cassini, plane_residual

__all__ = ["places"]

Lines = Iterator[tuple[str, str, Real | Exact]]
"""A name, the printed figure and the value. Logarithms are those of the magnitude, modulo 10."""


def places() -> dict[str, Lines]:
    return {
        "1956, table 1, west": _table_1(
            9000,
            "0.81 2094 33049 3540.540 1.696 3542.236 3911643.458 2869.211 1 3914512.670 "
            "25.2549853 26770 25.2576623 227318.961 −12 227318.949",
        ),
        "1956, table 1, east": _table_1(
            -12600,
            "1.5896 2094 33049 3540.540 3.325 3543.865 3911643.458 5626.240 3 3917269.701 "
            "25.2549853 52469 25.2602322 −318278.926 63 −318278.863",
        ),
        "1956, example 1": _example_1(),
        "1956, table 2": _table_2(),
        "1956, example 2": _example_2(),
        "auxiliary point": _auxiliary_point(),
    }


def _table_1(l: int, printed: str) -> Lines:
    """Ye's projection tables were not seen, and no one way of rounding gives all his lines.

    So a line that the rounded entries of a companion to gk1959 do not give is worked unrounded.
    """
    form = forward_by_tables(SIGMA_LATITUDE, l, 0, Edition(latitudes=(30, 40))).worksheet.forms[0]
    keys = "l_prime a2 b2 a1 a2_l a X l_a delta_x x b1 b2_l b l_b delta_y y"
    lines = zip(_unrounded_table_1(l).items(), keys.split(), printed.split(), strict=True)
    for (name, unrounded), key, figure in lines:
        his, by_tables = (Fraction(f.replace("−", "-")) for f in (figure, *form[key].figures))
        yield name, figure, by_tables if by_tables == his else unrounded


def _unrounded_table_1(l: int) -> dict[str, Real]:
    s, p = series_at(KRASOVSKY, SIGMA_LATITUDE), real(l) ** 2 / 10**8
    X, a1, a2, b1, b2, dx, dy = s.X, s.a1, s.a2, s.b1, s.b2, s.delta_x(l), s.delta_y(l)
    a2_p, b2_p = a2 * p, b2 * p
    north, east = p * (a1 + a2_p), l * (b1 + b2_p)
    return {
        "$l′$": p,
        "$a_2$": a2 * 10**3,
        "$b_2$": b2 * 10**7,
        "$a_1$": a1,
        "$a_2 l′$": a2_p,
        "$a_1 + a_2 l′$": a1 + a2_p,
        "$X$": X,
        "$l′(a_1 + a_2 l′)$": north,
        "$δx$ (mm)": 1000 * dx,
        "$x$": X + north + dx,
        "$b_1$": b1,
        "$b_2 l′$": b2_p * 10**7,
        "$b_1 + b_2 l′$": b1 + b2_p,
        "$l (b_1 + b_2 l′)$": east,
        "$δy$ (mm)": 1000 * dy,
        "$y$": east + dy,
    }


def _lg(value: Real | Exact) -> Fraction:
    return exact(mp.log10(abs(real(value))))


class _Working:
    """The paper's four-place logarithms, from its rounded kilometres."""

    def __init__(self, latitude_arcsec: Exact, dx_decimals: int) -> None:
        self.point = point = boundary_point(KRASOVSKY, latitude_arcsec)
        self.dx, self.dy = real(PAPERS_POINT[0]) - point.x0, real(PAPERS_POINT[1]) - point.y0
        self.R = rounded(KRASOVSKY.parallel(latitude_arcsec).R / 1000, 0)
        self.km = rounded(self.dx / 1000, dx_decimals), rounded(self.dy / 1000, 1)
        y0 = rounded(point.y0 / 1000, 1)
        self.x, self.y, self.y0, self.sin = (rounded(_lg(v), 4) for v in (*self.km, y0, point.sin))

    def factor(self, above: int, below: int, power: int) -> Fraction:
        if (above, below) == (3, 2):  # He adds lg 3 to the logarithm that he has for 1/2.
            return self.factor(1, 2, power) + rounded(_lg(3), 4)
        return rounded(_lg(Fraction(above, below) / self.R**power), 4)

    def opening(self, printed: str) -> Lines:
        lines = {
            "$y_0$ (km)": self.point.y0 / 1000,
            "$Δx_1$ (km)": self.km[0],
            "$Δy_1$ (km)": self.km[1],
            "$R$ (km)": self.R,
        }
        for symbol, log in (("Δx_1", self.x), ("Δy_1", self.y), ("y_0", self.y0)):
            lines |= {f"lg ${symbol}{f'^{n}' * (n > 1)}$": n * log % 10 for n in (1, 2, 3)}
        lines |= {"lg sin $θ$": self.sin % 10, "lg sin² $θ$": 2 * self.sin % 10}
        return zip(lines, printed.split(), lines.values(), strict=True)

    def term(self, axis: str, n: int, printed: str, log: str = "", value: Exact = 0) -> Lines:
        """A term of σ in millimetres, after its logarithm if that is printed."""
        terms = getattr(self.point, f"sigma_{axis}_terms")(*(real(1000 * km) for km in self.km))
        found = 1000 * terms[n - 1]
        if log:
            yield f"$σ_{axis}$, lg of term {n}", log, (value + 6) % 10
            found = mp.sign(found) * 10 ** real(value + 6)
        yield f"$σ_{axis}$, term {n} (mm)", printed, found


def _example_1() -> Lines:
    w = _Working(SIGMA_LATITUDE, 2)
    x, y, y0, sin, f, point = w.x, w.y, w.y0, w.sin, w.factor, w.point
    yield "$x_0$ (km)", "3915.78", point.x0 / 1000
    yield from w.opening(
        "272.8 −1.26 −45.5 6371 0.1004 0.2008 0.3012 1.6580 3.3160 4.9740 2.4358 4.8716 7.3074 "
        "8.7822 7.5644"
    )
    for above, below, power, printed in (
        *((2, 3, 4, "4.6071"), (1, 3, 4, "4.3060"), (1, 2, 4, "4.4821"), (3, 2, 4, "4.9592")),
        *((1, 3, 2, "1.9145"), (1, 2, 2, "2.0906"), (1, 6, 2, "1.6134"), (5, 6, 2, "2.3124")),
    ):
        yield f"lg {above}/{below}$R^{power}$", printed, f(above, below, power) % 10
    yield from w.term("x", 1, "−0.5", "9.6729", f(2, 3, 4) + 3 * y0 + x + y)
    yield from w.term("x", 2, "−0.2", "9.2472", f(3, 2, 4) + 2 * y0 + x + 2 * y)
    yield from w.term("x", 5, "+23.4", "1.3696", f(1, 6, 2) + sin + 3 * y)
    yield "$σ_x$ (mm)", "+24", 1000 * point.sigma_x(w.dx, w.dy)

    apart, together = (rounded(w.km[1] + sign * w.km[0], 1) for sign in (-1, 1))
    yield "$Δy_1 − Δx_1$ (km)", "−44.2", apart
    yield "$Δy_1 + Δx_1$ (km)", "−46.8", together
    yield "lg ($Δy_1 − Δx_1$)", "1.6454", _lg(apart)
    yield "lg ($Δy_1 + Δx_1$)", "1.6703", _lg(together)
    squares = Fraction("1.6454") + Fraction("1.6703")
    yield from w.term("y", 1, "+8.50", "0.9291", f(1, 3, 4) + 3 * y0 + squares)
    yield "$σ_y$, term 2, lg 1/2$R^4$", "4.4921", f(1, 2, 4) % 10
    yield from w.term("y", 2, "−2.1", "0.3277", f(1, 2, 4) + 2 * y0 + 3 * y)
    finer_x, finer_y2 = rounded(_lg(w.dx / 1000), 4), rounded(2 * _lg(w.dy / 1000), 4)
    yield "$σ_y$, term 3, lg $Δx_1$", "0.1015", finer_x
    yield "$σ_y$, term 3, lg $Δy_1^2$", "3.3156", finer_y2
    yield from w.term("y", 3, "0", "4.2899", f(1, 2, 2) + sin + finer_x + finer_y2)
    yield from w.term("y", 4, "+1.4", "0.1518", f(1, 6, 2) + 2 * sin + 3 * y)
    for n in (5, 6, 7):
        yield from w.term("y", n, "0")
    yield "$σ_y$ (mm)", "+7.8", 1000 * point.sigma_y(w.dx, w.dy)

    d = second_order(point.k1, point.k2, w.dx, w.dy)
    d_x, d_y = rounded(1000 * d.x, -2), rounded(1000 * d.y, -3)
    yield "$dΔx$ (mm)", "500", d_x
    yield "$dΔy$ (mm)", "−14000", d_y
    yield "lg $dΔx$", "2.6989", _lg(d_x)
    yield "lg $dΔy$", "4.1461", _lg(d_y)
    lg_x, lg_y = Fraction("2.6989"), Fraction("4.1461")
    for axis, n, printed, log, step in (
        *(("x", 1, "8.7729", x, lg_y), ("x", 2, "8.8833", y, lg_x)),
        *(("y", 1, "0.3305", y, lg_y), ("y", 2, "7.4257", x, lg_x)),
    ):
        total = y0 + f(1, 2, 2) + log + step
        yield f"$dσ_{axis}$, lg of term {n}", printed, total % 10
    yield "$dσ_x$ (mm)", "0.0", 1000 * point.d_sigma_x(w.dx, w.dy)
    yield "$dσ_y$ (mm)", "−2.1", 1000 * point.d_sigma_y(w.dx, w.dy)


def _table_2() -> Lines:
    p = boundary_point(KRASOVSKY, SIGMA_LATITUDE)
    theta, x0, y0 = arcsec(3, 28, "19.678"), Fraction("3915775.993"), Fraction("272795.444")
    cos, sin = mp.cos_sin(real(theta) / rho())
    dx, dy = real(PAPERS_POINT[0] - x0), real(PAPERS_POINT[1] - y0)
    by_k1, by_k2 = second_order(p.k1, 0, dx, dy), second_order(0, p.k2, dx, dy)
    true_x, true_y = p.rezone(*map(real, PAPERS_POINT))

    def with_log(name: str, printed: str, log: str, value: Real) -> Lines:
        yield name, printed, value
        yield f"lg of {name}", log, _lg(value) % 10

    def total(*terms: Real) -> Fraction:
        return sum((rounded(term, 3) for term in terms), Fraction(0))

    yield "$θ$, seconds past 3°28′", "19.678", p.theta_arcsec - real(arcsec(3, 28))
    yield "sin $θ$", "0.06056306", sin
    yield "lg $k_2$", "1.0862", _lg(p.k2) % 10
    yield "$x_0$", "3915775.993", p.x0
    yield from with_log("$Δx_1$", "−1263.323", "3.1015144", dx)
    yield from with_log("−$Δx_1$(1 − cos $θ$)", "+2.319", "0.365299", -dx * (1 - cos))
    yield "−$Δy_1$ sin $θ$", "+2754.196", -dy * sin
    yield from with_log("−$k_1 Δx_1 Δy_1$", "−0.769", "9.88574", by_k1.x)
    yield from with_log("−$k_2 (Δx_1^2 − Δy_1^2)$/2", "+1.260", "0.1004", by_k2.x)
    sigma, d_sigma = p.sigma_x(dx, dy), p.d_sigma_x(dx, dy)
    yield "−$σ_x$ (mm)", "−24", -1000 * sigma
    yield "$dσ_x$ (mm)", "0", 1000 * d_sigma
    north = total(dx, -dx * (1 - cos), -dy * sin, by_k1.x, by_k2.x, sigma, d_sigma)
    yield "$Δx_2$", "+1493.707", north
    yield "$x_2$", "3917269.700", x0 + north
    yield "$x_2$ as it should be", "3917269.701", true_x
    yield from with_log("$(Δx_1 + Δy_1)$/2", "−23369.9", "4.36866", (dx + dy) / 2)
    yield from with_log("$Δx_1 − Δy_1$", "+44213.2", "4.64555", dx - dy)
    yield "lg of $(Δx_1^2 − Δy_1^2)$/2", "9.01421", _lg((dx**2 - dy**2) / 2)
    yield "lg of $Δx_1 Δy_1$", "7.75930", _lg(dx * dy)
    yield "$y_0$", "272795.444", p.y0
    yield from with_log("$Δy_1$", "−45476.495", "4.6577870", dy)
    yield from with_log("−$Δy_1$(1 − cos $θ$)", "+83.478", "1.921572", -dy * (1 - cos))
    yield from with_log("$Δx_1$ sin $θ$", "−76.511", "1.8837224", dx * sin)
    from_its_log = -(10 ** real(rounded(_lg(by_k1.y), 5)))
    yield from with_log("$k_1 (Δx_1^2 − Δy_1^2)$/2", "−13.825", "1.14065", from_its_log)
    yield from with_log("−$k_2 Δx_1 Δy_1$", "−0.070", "8.8455", by_k2.y)
    sigma, d_sigma = p.sigma_y(dx, dy), p.d_sigma_y(dx, dy)
    yield "$σ_y$ (mm)", "+8", 1000 * sigma
    yield "$dσ_y$ (mm)", "−2", 1000 * d_sigma
    inward = total(dy, -dy * (1 - cos), dx * sin, from_its_log, by_k2.y, sigma, d_sigma)
    yield "−$Δy_2$", "−45483.417", inward
    yield "$y_2$", "−318278.861", inward - y0
    yield "$y_2$ as it should be", "−318278.863", true_y


def _example_2() -> Lines:
    w = _Working(arcsec(35), 1)
    x, y, y0, sin, f = w.x, w.y, w.y0, w.sin, w.factor
    yield from w.opening(
        "273.9 +35.7 −46.6 6371 1.5527 3.1054 4.6581 1.6684 3.3368 5.0052 2.4376 4.8752 7.3128 "
        "8.7786 7.5572"
    )
    yield from w.term("x", 1, "−13.8", "1.1410", f(2, 3, 4) + 3 * y0 + x + y)
    yield from w.term("x", 2, "+5.3", "0.7239", f(3, 2, 4) + 2 * y0 + x + 2 * y)
    yield from w.term("x", 3, "−44.0", "1.6430", f(1, 2, 2) + sin + 2 * x + y)


def _auxiliary_point() -> Lines:
    corners = overlap_corners(Edition())
    k_xi = [point.k_xi * CM_PER_KM2 for point in corners]
    for n, printed in ((1, "−0.3418"), (3, "−0.3498")):
        yield f"$k_η$ at point {n}", printed, corners[n - 1].k_eta_first_order * CM_PER_KM2
    for n, printed in enumerate(("0.0145", "0.0137", "0.0141", "0.0133"), 1):
        yield f"$k_ξ$ at point {n}", printed, k_xi[n - 1]
    yield "mean $k_ξ$ at points 1, 3", "0.0143", sum(k_xi[::2]) / 2
    yield "mean $k_ξ$ at points 2, 4", "0.0135", sum(k_xi[1::2]) / 2
    yield from zip(
        ("mean $k_η$", "mean $k_ξ$"), ("−0.3458", "+0.0139"), overlap_means(Edition()), strict=True
    )
    parallel = KRASOVSKY.parallel(CHART_LATITUDE)
    yield "the factor of (45)", "0.0113", dv_factor(parallel)
    corner = 1000 * mp.sqrt(2)
    yield (
        "|$d$| of (40) on a 2 km sheet (mm)",
        "5",
        1000 * plane_residual(200_000, parallel.R, corner),
    )
    yield "the root of (21)d at the corner", "2.24", cassini(mp.sqrt(2), mp.pi / 4)
