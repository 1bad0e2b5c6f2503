import cmath

import pytest
from pyproj import Proj

from tablegen.angles import DEGREE, MINUTE
from tablegen.arithmetic import fixed, mp, real
from tablegen.errors import TablegenError
from tablegen.geodesy.auxiliary_point import AuxiliaryPoint
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.sigma import boundary_point
from tablegen.geodesy.zone_methods import BaseLine, hungarian, plane_residual, virovets

M = AuxiliaryPoint(KRASOVSKY, 33 * DEGREE, 6 * DEGREE, 130 * MINUTE)
LINE = BaseLine(M, 24_000)


def by_proj(z1, la_deg=6):
    first, second = (Proj(proj="tmerc", ellps="krass", lon_0=L) for L in (0, la_deg))
    y, x = second(*first(float(z1.imag), float(z1.real), inverse=True))
    return complex(x, y)


def ring(centre, radius):
    return [centre + cmath.rect(radius, k * cmath.pi / 4 + 0.1) for k in range(8)]


def test_the_1956_formulas_give_the_papers_answer_in_both_directions():
    point = boundary_point(KRASOVSKY, 35 * DEGREE + 20 * MINUTE)
    x, y = real("3914512.670"), real("227318.949")
    assert [fixed(v, 3) for v in point.rezone(x, y)] == ["3917269.701", "-318278.863"]
    assert [fixed(v, 3) for v in point.rezone(x, -y)] == ["3917269.701", "318278.863"]


@pytest.mark.parametrize("B", [-30, 0, 16, 56])
@pytest.mark.parametrize(("la", "lb"), [(6, 2.5), (-6, -3.5), (3, 0), (3, 3)])
def test_exact_coefficients_reproduce_proj(B, la, lb):
    point = AuxiliaryPoint(KRASOVSKY, B * DEGREE, la * DEGREE, int(lb * DEGREE))
    for z1 in ring(point.z1, 20_000):
        assert abs(point.exact_series(z1) - by_proj(z1, la)) < 1e-7


@pytest.mark.parametrize("B", [10, 33, 56])
def test_4b_leaves_out_only_terms_of_higher_degree(B):
    """A wrong exponent or factor would leave a term of low degree, far larger than these."""
    point = AuxiliaryPoint(KRASOVSKY, B * DEGREE, 3 * DEGREE, 7 * DEGREE // 3)
    a, N = 3 * mp.degree, point.parallel.N
    both = zip(point.coefficients, point.exact_coefficients, strict=False)
    for n, (by_4b, exactly) in enumerate(both):
        assert abs(by_4b - exactly) * N**n < 2 * a ** (5 - n)


def test_the_special_cases_lie_where_their_authors_put_them():
    grossmann, hristow = (
        case(KRASOVSKY, 33 * DEGREE, 3 * DEGREE)
        for case in (AuxiliaryPoint.grossmann, AuxiliaryPoint.hristow)
    )
    assert grossmann.z2.imag == 0
    assert abs(hristow.z1 - hristow.z2.conjugate()) < 1e-20
    assert abs(abs(hristow.coefficients[0]) - 1) < 1e-9


@pytest.mark.parametrize(
    ("method", "least", "most"),
    [
        (M.series, 1e-4, 1e-3),
        (lambda z: M.series(z, 2), 1e-4, 1e-3),
        (lambda z: hungarian(M, z), 1e-3, 5e-3),
        (lambda z: virovets(M, z, mid_line=True), 0.01, 0.05),
        (LINE.extended_hunger, 0, 1e-4),
        (BaseLine(M, 24_000, 1).extended_hunger, 0, 1e-4),
        (LINE.hunger, 1e-4, 1e-3),
        (LINE.schroeder_kaestner, 0.1, 0.2),
    ],
)
def test_each_method_reaches_its_order_of_accuracy_at_10_km(method, least, most):
    assert least < max(abs(method(z) - by_proj(z)) for z in ring(M.z1, 10_000)) < most


def test_virovets_has_half_the_mixed_term_as_formula_7_says():
    def mixed(f):
        return sum(a * b * f(M.z1 + 1000 * complex(a, b)).real for a in (1, -1) for b in (1, -1))

    assert mixed(lambda z: virovets(M, z)) / mixed(by_proj) == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("bearing", [0, 0.7, 2])
def test_the_residual_21_is_what_the_similarity_leaves(bearing):
    line = BaseLine(M, 24_000, bearing)
    for z in ring(M.z1, 8000):
        left = abs(line.similarity(z) - by_proj(z))
        assert abs(line.residual(z) / left - 1) < 2e-3
        assert abs(line.residual(z, refined=True) / left - 1) < 1e-3


def test_the_residual_40_is_what_the_first_order_leaves():
    predicted = plane_residual((M.z1 - M.z2).imag, M.parallel.R, 5000)
    for z in ring(M.z1, 5000):
        assert abs(abs(M.series(z, 1) - by_proj(z)) / predicted - 1) < 5e-3


def test_chains_give_what_single_points_give_and_close():
    points = ring(M.z1, 9000)
    *links, closing = M.chain(points)
    assert abs(closing.z2 - M.z2) < 1e-15
    assert all(abs(link.z2 - by_proj(z)) < 1e-3 for link, z in zip(links, points, strict=True))
    *found, north = LINE.chain(points)
    assert abs(north - by_proj(M.z1 + 12_000)) < 1e-7
    assert all(abs(a - LINE.similarity(z)) < 1e-15 for a, z in zip(found, points, strict=True))


def test_a_base_line_needs_a_length():
    with pytest.raises(TablegenError, match="length"):
        BaseLine(M, 0)
