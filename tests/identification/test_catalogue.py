"""Every function of the catalogue, in floats and in mpmath, against another library.

Those are FLINT, PROJ, GeographicLib, scipy.stats and the standard library. The rest are checked
against printed tables, or against a derivation of another kind.
"""

import math
from fractions import Fraction
from math import acos, asin, atan2, cos, hypot, log10, pi, radians, sin, sqrt, tan
from statistics import NormalDist

import numpy as np
import pyproj
import pytest
from flint import acb, arb
from geographiclib.geodesic import Geodesic
from scipy import integrate, optimize, stats

from tablegen import parse_ellipsoid
from tablegen.identification.catalogue import catalogue, read_catalogue
from tablegen.identification.definitions import compiled
from tablegen.identification.formulas import ORIGIN, Formula, Setting
from tablegen.identification.quantities import QUANTITIES

POINT = {
    "x": "0.7", "y": "0.6", "angle": 25, "exponent": 5, "digit": 3, "difference": 23, "order": 2,
    "derivative": 2, "real_part": "1.3", "modular_angle": 35, "amplitude": 40, "periods": 12,
    "rate": "0.05", "probability": "0.05", "level": "0.05", "statistic": "2.5",
    "variance_ratio": 3, "freedom": 9, "numerator": 4, "latitude": 35, "longitude": 10,
    "centre": 40, "south": 33, "north": 45, "obliquity": "23.5", "place": 36,
    "eccentricity": "2.5", "ellipticity": "0.1",
}  # fmt: skip
A, B = 6378206.4, 6356583.8
CLARKE = Geodesic(A, 1 - B / A)


def elementary():
    x, t = arb("0.7"), arb.pi() * 25 / 180
    tau, ten = arb.pi(), arb(10)
    return {
        "number": x, "square": x * x, "cube": x * x * x, "square_root": x.sqrt(),
        "cube_root": x.root(3), "reciprocal": 1 / x, "circumference": 2 * tau * (x / 2),
        "circle_area": tau * (x / 2) ** 2, "power": 0.16807, "root": x.root(5),
        "reciprocal_square": 100 / 49, "reciprocal_root": x.rsqrt(), "three_halves_power": x**1.5,
        "two_thirds_power": (x * x).root(3), "quarter_square": 0.1225,
        "circle_area_by_radius": tau * 0.49, "sphere_volume": 4 * tau / 3 * (x / 2) ** 3,
        "sphere_volume_by_radius": tau / 6 * (2 * x) ** 3, "circle_diameter": x / tau,
        "circle_diameter_by_area": (4 * x / tau).sqrt(), "power_of_two": arb(2) ** x,
        "proportional_part": 6.9, "logarithm": x.log_base(10), "mantissa": arb(7).log_base(10),
        "natural_logarithm": x.log(), "antilogarithm": ten**x,
        "logarithm_plus_ten": (x * ten**10).log_base(10), "cologarithm": (1 / x).log_base(10),
        "natural_logarithm_plus_ten": x.log() + 10, "binary_logarithm": x.log_base(2),
        "addition_logarithm": (ten**x).log1p() / ten.log(), "log_circumference": log10(0.7 * pi),
        "log_circle_area": log10(0.1225 * pi),
        "sine": t.sin(), "cosine": t.cos(), "tangent": t.tan(), "cotangent": t.cot(),
        "secant": t.sec(), "cosecant": t.csc(), "versine": 1 - t.cos(),
        "haversine": (1 - t.cos()) / 2, "chord": (2 - 2 * t.cos()).sqrt(), "arc_length": t,
        "coversine": 1 - t.sin(), "exsecant": t.tan() * (t / 2).tan(),
        "sine_squared": (1 - (2 * t).cos()) / 2, "cosine_squared": (1 + (2 * t).cos()) / 2,
        "sine_cosine": (2 * t).sin() / 2, "segment_height": 2 * (t / 4).sin() ** 2,
        "segment_area": t / 2 - (t / 2).sin() * (t / 2).cos(),
        "half_tangent": t.sin() / (1 + t.cos()), "sine_over_arc": t.sinc(),
        "sine_per_second": t.sin() / 90_000, "tangent_per_second": t.tan() / 90_000,
        "sine_per_minute": t.sin() / 1500, "tangent_per_minute": t.tan() / 1500,
        "in_degrees": x, "arcsine": x.asin(), "arccosine": x.acos(), "arctangent": x.atan(),
        "arccotangent": (1 / x).atan(), "angular_transformation": (1 - 2 * x).acos() / 2,
        "gudermannian": x.tanh().asin(), "exponential": x.exp(), "negative_exponential": (-x).exp(),
        "hyperbolic_sine": x.sinh(), "hyperbolic_cosine": x.cosh(), "hyperbolic_tangent": x.tanh(),
        "hyperbolic_cotangent": x.coth(), "hyperbolic_secant": x.sech(),
        "hyperbolic_cosecant": x.csch(), "inverse_sinh": x.asinh(), "inverse_tanh": x.atanh(),
        "inverse_cosh": arb("1.7").acosh(), "gaussian": (-x * x).exp(), "saturation": -(-x).expm1(),
    }  # fmt: skip


def interest():
    """As sums of the payments, each at its own value."""
    amounts = sum(1.05**n for n in range(12))
    values = sum(1.05**-n for n in range(1, 13))
    gradient = sum((n - 1) * 1.05**-n for n in range(1, 13))
    return {
        "compound_amount": math.prod([1.05] * 12), "present_value": 1 / math.prod([1.05] * 12),
        "annuity_amount": amounts, "annuity_value": values, "sinking_fund": 1 / amounts,
        "capital_recovery": 1 / values, "annuity_due_amount": sum(1.05**n for n in range(1, 13)),
        "annuity_due_value": sum(1.05**-n for n in range(12)), "gradient_value": gradient,
        "gradient_annuity": gradient / values, "continuous_amount": math.exp(0.6),
        "monthly_payment": 1 / sum((1 + 0.05 / 12) ** -n for n in range(1, 145)),
    }  # fmt: skip


def statistical():
    normal, t, chi2, f = NormalDist(), stats.t(9), stats.chi2(9), stats.f(4, 9)
    below, density, z = normal.cdf(0.7), normal.pdf(0.7), normal.inv_cdf
    w = (-(acb("1.3", "0.6") ** 2)).exp() * acb("0.6", "-1.3").erfc()
    return {
        "normal_distribution": below, "normal_tail": 1 - below, "normal_density": density,
        "normal_area_from_mean": below - 0.5, "normal_area_within": 2 * below - 1,
        "normal_tails": 2 - 2 * below, "error_function": math.erf(0.7),
        "complementary_error_function": math.erfc(0.7), "mills_ratio": (1 - below) / density,
        "error_function_derivative": 2 * NormalDist(0, sqrt(0.5)).pdf(0.7),
        "scaled_erfc": math.exp(0.49) * math.erfc(0.7), "complex_error_real": w.real,
        "complex_error_imaginary": w.imag, "normal_density_derivative": (0.49 - 1) * density,
        "normal_upper_point": z(0.95), "normal_quantile": z(0.05), "probit": 5 + z(0.05),
        "normal_two_sided_point": z(0.975), "normal_central_point": z(0.525),
        "normal_ordinate": normal.pdf(z(0.05)), "t_upper_point": t.isf(0.05),
        "t_two_sided_point": t.interval(0.95)[1], "t_quantile": t.ppf(0.05),
        "t_central_point": t.interval(0.05)[1], "t_distribution": t.cdf(2.5),
        "t_upper_tail": t.sf(2.5), "t_two_tails": t.sf(2.5) + t.cdf(-2.5),
        "t_area_within": t.cdf(2.5) - t.cdf(-2.5), "chi2_upper_point": chi2.isf(0.05),
        "chi2_quantile": chi2.ppf(0.05), "chi2_point_per_freedom": chi2.isf(0.05) / 9,
        "chi2_upper_tail": chi2.sf(2.5), "chi2_distribution": chi2.cdf(2.5),
        "f_upper_point": f.isf(0.05), "f_upper_tail": f.sf(3),
        "fisher_z_point": math.log(sqrt(f.isf(0.05))),
        "correlation_point": stats.beta(4.5, 4.5, -1, 2).isf(0.025),
    }  # fmt: skip


def special():
    x, z, tau, euler = arb("0.7"), acb("1.3", "0.6"), arb.pi(), arb.const_euler()
    sphere, m = (tau / (2 * x)).sqrt(), (tau * 35 / 180).sin() ** 2

    def K(m):
        return acb(m).elliptic_k().real

    def E(m):
        return acb(m).elliptic_e().real

    def laplace(power):
        return integrate.quad(lambda t: t**power * math.exp(-0.7 * t) / (1 + t * t), 0, np.inf)[0]

    return {
        "gamma_function": x.gamma(), "factorial": x * x.gamma(), "log_gamma": x.lgamma(),
        "log_factorial": (x * x.gamma()).log_base(10), "digamma": x.digamma(),
        "stirling_remainder": (x.gamma() * x.exp() / x ** (x - 0.5)).log(),
        "digamma_of_next": x.digamma() + 1 / x, "polygamma": acb(x).polygamma(2).real,
        "log_gamma_real": z.lgamma().real, "log_gamma_imaginary": z.lgamma().imag,
        "gamma_real": z.gamma().real, "gamma_imaginary": z.gamma().imag,
        "digamma_real": z.digamma().real, "digamma_imaginary": z.digamma().imag,
        "sine_integral": x.si(), "cosine_integral": x.ci(), "exponential_integral": x.ei(),
        "exponential_integral_1": x.expint(1), "exponential_integral_n": x.expint(2),
        "sine_integral_tail": x.si() - tau / 2,
        "entire_cosine_integral": integrate.quad(lambda t: (1 - cos(t)) / t, 0, 0.7)[0],
        "entire_exponential_integral": integrate.quad(lambda t: -math.expm1(-t) / t, 0, 0.7)[0],
        "entire_ei": x.ei() - x.log() - euler,
        "exponential_integral_2_regular": x.expint(2) - x * x.log(),
        "exponential_integral_n_scaled": 2.7 * x.exp() * x.expint(2),
        "hyperbolic_sine_integral": x.shi(), "hyperbolic_cosine_integral": x.chi(),
        "logarithmic_integral": x.li(), "integral_f": laplace(0), "integral_g": laplace(1),
        "bessel_j": x.bessel_j(2), "bessel_y": x.bessel_y(2), "bessel_i": x.bessel_i(2),
        "bessel_k": x.bessel_k(2), "spherical_j": sphere * x.bessel_j(2.5),
        "spherical_y": sphere * x.bessel_y(2.5), "spherical_i": sphere * x.bessel_i(2.5),
        "spherical_k": sphere * x.bessel_k(2.5), "elliptic_k": K(x), "elliptic_e": E(x),
        "complementary_k": K(1 - x), "complementary_e": E(1 - x), "elliptic_k_by_modulus": K(x * x),
        "elliptic_e_by_modulus": E(x * x), "elliptic_k_by_angle": K(m), "elliptic_e_by_angle": E(m),
        "complementary_k_by_angle": K(1 - m), "complementary_e_by_angle": E(1 - m),
        "nome": (-tau * K(1 - x) / K(x)).exp(), "nome_by_angle": (-tau * K(1 - m) / K(m)).exp(),
        "complementary_nome": (-tau * K(x) / K(1 - x)).exp(),
        "complementary_nome_by_angle": (-tau * K(m) / K(1 - m)).exp(),
        "incomplete_f": acb.elliptic_f(acb(tau * 40 / 180), acb(m)).real,
        "incomplete_e": acb.elliptic_e_inc(acb(tau * 40 / 180), acb(m)).real,
    }  # fmt: skip


class Mapped:
    """The test point by PROJ: its coordinates, its scales, and its distance from the pole."""

    def __init__(self, definition, figure="+R=1", longitude=10):
        projection = pyproj.Proj(f"+proj={definition} {figure}")
        self.x, self.y = projection(longitude, 35)
        factors = projection.get_factors(longitude, 35)
        self.h, self.k = factors.meridional_scale, factors.parallel_scale
        self.gamma = radians(factors.meridian_convergence)
        self.y0 = projection(0, 35)[1]

    @property
    def radius(self):
        """Of the parallel, on a cone or about a pole."""
        return self.x / sin(self.gamma)


def on_clarke(definition):
    return Mapped(definition, f"+a={A} +b={B}")


def geodetic():
    def arc(south, north):
        return CLARKE.Inverse(south, 0, north, 0)["s12"]

    X, _, Z = pyproj.Transformer.from_pipeline(f"+proj=cart +a={A} +b={B}").transform(0, 35, 0)
    phi, N, M = radians(35), X / cos(radians(35)), arc(34.999, 35.001) / radians(0.002)
    mercator, gauss, poly = map(on_clarke, ("merc", "tmerc", "poly"))
    utm, polar = on_clarke("tmerc +k=0.9996 +x_0=500000"), on_clarke("stere +lat_0=90")
    lambert, albers = (on_clarke(f"{cone} +lat_1=33 +lat_2=45") for cone in ("lcc", "aea"))
    authalic = asin(on_clarke("cea").y / pyproj.Proj(f"+proj=cea +a={A} +b={B}")(0, 90)[1])
    return {
        "meridian_arc": arc(0, 35), "meridian_radius": M, "prime_vertical_radius": N,
        "mean_radius": sqrt(M * N), "parallel_radius": X, "degree_of_longitude": radians(X),
        "minute_of_longitude": radians(X) / 60, "second_of_longitude": radians(X) / 3600,
        "degree_of_latitude": radians(M), "minute_of_latitude": radians(M) / 60,
        "second_of_latitude": radians(M) / 3600, "degree_about_latitude": arc(34.5, 35.5),
        "degree_north_of_latitude": arc(35, 36), "degree_south_of_latitude": arc(34, 35),
        "arc_of_parallel": 10 * radians(X), "factor_w": A / N, "factor_v": sqrt(N / M),
        "seconds_per_metre_north": 3600 / radians(M), "seconds_per_metre_east": 3600 / radians(N),
        "geocentric_radius": hypot(X, Z) / A, "isometric_latitude": mercator.y / A,
        "conformal_correction": asin(math.tanh(mercator.y / A)) - phi,
        "authalic_correction": authalic - phi, "geocentric_correction": atan2(Z, X) - phi,
        "rectifying_correction": pi / 2 * arc(0, 35) / arc(0, 90) - phi,
        "parametric_correction": acos(X / A) - phi, "meridian_convergence": gauss.gamma,
        "gauss_kruger_x": gauss.y, "gauss_kruger_y": gauss.x, "gauss_kruger_scale": gauss.k,
        "gauss_kruger_easting": 500_000 + gauss.x, "utm_northing": utm.y, "utm_easting": utm.x,
        "utm_easting_west": 1e6 - utm.x, "utm_distance_east": utm.x - 500_000, "utm_scale": utm.k,
        "polyconic_x": poly.x, "polyconic_y": poly.y, "polyconic_rise": poly.y - poly.y0,
        "polyconic_scale": poly.h, "mercator_northing": mercator.y, "mercator_scale": mercator.k,
        "polar_stereographic_radius": polar.radius, "polar_stereographic_scale": polar.k,
        "lambert_radius": lambert.radius, "lambert_scale": lambert.k,
        "lambert_area_scale": lambert.h * lambert.k, "albers_radius": albers.radius,
        "albers_scale": albers.k, "albers_meridian_scale": albers.h,
    }  # fmt: skip


def spherical():
    pairs = {
        "transverse_mercator": "tmerc", "spherical_polyconic": "poly", "mollweide": "moll",
        "orthographic": "ortho +lat_0=40", "stereographic": "stere +lat_0=40", "eckert4": "eck4",
        "gnomonic": "gnom +lat_0=40", "azimuthal_equal_area": "laea +lat_0=40", "eckert6": "eck6",
        "azimuthal_equidistant": "aeqd +lat_0=40", "hammer": "hammer", "van_der_grinten": "vandg",
    }  # fmt: skip
    values = {
        f"{name}_{axis}": getattr(Mapped(own), axis) for name, own in pairs.items() for axis in "xy"
    }
    for name, own in {"conformal": "lcc", "equal_area": "aea", "equidistant": "eqdc"}.items():
        cone = Mapped(f"{own} +lat_1=33 +lat_2=45")
        values |= {f"{name}_conic_radius": cone.radius, f"{name}_conic_scale": cone.k}
    for name, own in {"eckert4": "eck4", "eckert6": "eck6"}.items():
        whole = pyproj.Proj(f"+proj={own} +R=1")
        values[f"{name}_relative_x"] = Mapped(own).x / whole(10, 0)[0]
        values[f"{name}_relative_y"] = Mapped(own).y / whole(0, 90)[1]
    miller, conformal = Mapped("mill"), Mapped("lcc +lat_1=33 +lat_2=45")
    stere, laea, aeqd = (Mapped(f"{own} +lat_0=90") for own in ("stere", "laea", "aeqd"))
    return values | {
        "mercator_y": Mapped("merc").y, "transverse_mercator_scale": Mapped("tmerc").k,
        "cassini_x": Mapped("cass").x, "miller_y": miller.y, "miller_meridian_scale": miller.h,
        "miller_area_scale": miller.h * miller.k, "gall_y": Mapped("gall").y,
        "conformal_conic_area_scale": conformal.h * conformal.k, "sinusoidal_x": Mapped("sinu").x,
        "equal_area_conic_meridian_scale": Mapped("aea +lat_1=33 +lat_2=45").h,
        "stereographic_scale": Mapped("stere +lat_0=40").k, "polar_stereographic": -stere.y0,
        "polar_equal_area": -laea.y0, "polar_equal_area_scale": laea.k,
        "polar_equal_area_meridian_scale": laea.h, "polar_equidistant": -aeqd.y0,
        "polar_equidistant_scale": aeqd.k,
    }  # fmt: skip


def astronomical():
    """From the directions of vectors, and Kepler's equation by SciPy."""
    t, tilt = radians(25), radians(23.5)
    x, y, z = cos(t), sin(t) * cos(tilt), sin(t) * sin(tilt)
    rising = acos(-tan(radians(36)) * z / hypot(x, y)) - pi / 2
    E = optimize.brentq(lambda E: E - 0.1 * sin(E) - t, 0, 1, xtol=1e-14)
    distance = 2.5 * cos(t) + sqrt(60**2 - (2.5 * sin(t)) ** 2)
    return {
        "declination": atan2(z, hypot(x, y)), "right_ascension": atan2(y, x),
        "normed_right_ascension": atan2(sin(t - pi / 2) * cos(tilt), cos(t - pi / 2)) + pi / 2,
        "reduction_to_equator": t - atan2(y, x), "ascensional_difference": rising,
        "oblique_ascension": atan2(y, x) - rising,
        "solar_equation": t - atan2(60 * sin(t), 2.5 + 60 * cos(t)),
        "solar_equation_by_true_anomaly": atan2(distance * sin(t), distance * cos(t) - 2.5) - t,
        "equation_of_centre": atan2(sqrt(0.99) * sin(E), cos(E) - 0.1) - t,
    }  # fmt: skip


@pytest.fixture(scope="module")
def expected():
    groups = (elementary, interest, statistical, special, geodetic, spherical, astronomical)
    return {name: float(value) for group in groups for name, value in group().items()}


def values_of(function, variable, **others):
    """Return the function at the test point, in floats and as a book file computes it."""
    point = {name: Fraction(value) for name, value in (POINT | others).items()}
    point["ellipsoid"] = parse_ellipsoid("Clarke 1866")
    settings = {name: Setting(point[name], 0) for name in function.variables if name != variable}
    settings[ORIGIN] = Setting(Fraction(0), 0)
    formula = Formula(function, variable, QUANTITIES[variable].units[0], settings)
    label = point[variable] if point[variable] % 1 else int(point[variable])
    precise = compiled(formula, False)(label)
    assert not isinstance(precise, float)
    return formula.in_floats(np.array([float(label)]))[0], float(precise)


@pytest.mark.parametrize("function", catalogue(), ids=lambda function: function.name)
def test_a_function_has_the_value_that_another_library_gives(function, expected):
    assert function.row_variables
    others = {"x": "1.7"} if function.name == "inverse_cosh" else {}
    for variable in function.row_variables:
        rough, precise = values_of(function, variable, **others)
        # PROJ finds its scales by differences.
        assert precise == pytest.approx(expected[function.name], rel=2e-7)
        assert rough == pytest.approx(precise, rel=2e-11)


def test_a_new_entry_needs_no_code():
    (airy,) = read_catalogue('[airy]\nbits = 8\n[airy.functions]\nairy_ai = "airyai(x)"')
    assert values_of(airy, "x") == pytest.approx([float(arb("0.7").airy_ai())] * 2, rel=1e-10)
