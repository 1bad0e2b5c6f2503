"""Ellipsoids, and what depends on the latitude alone."""

import re
from dataclasses import dataclass
from fractions import Fraction

from tablegen.angles import DEGREE, full_angle
from tablegen.arithmetic import Exact, Real, mp, per_precision, real
from tablegen.errors import TablegenError, unknown

__all__ = [
    "ELLIPSOIDS",
    "ELLIPSOID_NAMES",
    "KRASOVSKY",
    "LATITUDE_LIMIT_DEG",
    "Ellipsoid",
    "Parallel",
    "check_latitude",
    "parse_ellipsoid",
    "rho",
]

LATITUDE_LIMIT_DEG = 84


def check_latitude(latitude_arcsec: Real | Exact | float) -> None:
    """Refuse a latitude past the limit of the Gauss–Krüger grids."""
    if not abs(latitude_arcsec) <= LATITUDE_LIMIT_DEG * DEGREE:
        raise TablegenError(
            f"latitude {full_angle(latitude_arcsec)} is past the limit of {LATITUDE_LIMIT_DEG}°; "
            "latitude comes first, then longitude"
        )


@per_precision()
def rho() -> Real:
    """ρ, the arcseconds in a radian."""
    return 648_000 / mp.pi


@dataclass(frozen=True)
class Ellipsoid:
    """An ellipsoid of revolution. Every constant here is an exact fraction."""

    name: str
    a: Fraction
    inverse_f: Fraction
    chinese: str = ""

    def __hash__(self) -> int:
        # Every cached value is keyed by its ellipsoid, and hashing fractions is slow.
        return hash(self.name)

    @property
    def f(self) -> Fraction:
        return 1 / self.inverse_f

    @property
    def c(self) -> Fraction:
        """The radius of curvature at the poles."""
        return self.a / (1 - self.f)

    @property
    def n(self) -> Fraction:
        return self.f / (2 - self.f)

    @property
    def e2(self) -> Fraction:
        return self.f * (2 - self.f)

    @property
    def second_e2(self) -> Fraction:
        """e′²."""
        return self.e2 / (1 - self.e2)

    @per_precision()
    def arc_coefficients(self) -> tuple[Real, ...]:
        """k₀, k₁ … in X = k₀ B + k₁ sin 2B + k₂ sin 4B + …; 1959, formula (15)."""
        # M = a (1 − n)² (1 + n) |1 + n exp 2iB|⁻³, expanded binomially and integrated.
        n = real(self.n)
        count = int(mp.dps / -mp.log10(n)) + 3
        terms = [mp.binomial(-1.5, k) * n**k for k in range(count)]
        scale = real(self.a) * (1 - n) ** 2 * (1 + n)
        return tuple(scale * mp.fdot(terms, terms[k:]) / (k or 1) for k in range(count))

    @per_precision(4096)
    def parallel(self, latitude_arcsec: Real | Exact) -> "Parallel":
        return Parallel(self, latitude_arcsec)

    def footpoint(self, x: Real | Exact) -> "Parallel":
        """The parallel that cuts an arc of length x from the meridian."""
        x = real(x)
        parallel = Parallel(self, x / self.arc_coefficients()[0] * rho())
        # Newton's method doubles the digits, and starts with two.
        for _ in range(mp.dps.bit_length()):
            parallel = Parallel(self, (parallel.B + (x - parallel.X) / parallel.M) * rho())
        return parallel


@per_precision()
def _constants(ellipsoid: Ellipsoid) -> tuple[Real, Real]:
    return real(ellipsoid.c), real(ellipsoid.second_e2)


class Parallel:
    """The books' symbols at one latitude, at the precision in force when it was made."""

    def __init__(self, ellipsoid: Ellipsoid, latitude_arcsec: Real | Exact) -> None:
        self.ellipsoid = ellipsoid
        self.latitude_arcsec = latitude_arcsec
        self.c, second_e2 = _constants(ellipsoid)
        self.B = real(latitude_arcsec) / rho()
        self.cos, self.sin = mp.cos_sin(self.B)
        self.t = self.sin / self.cos
        self.t2 = self.t * self.t
        self.eta2 = second_e2 * self.cos * self.cos
        self.V = mp.sqrt(1 + self.eta2)
        self.N = self.c / self.V
        self.R = self.N / self.V
        self.M = self.R / self.V
        self.X = self._meridian_arc()

    def _meridian_arc(self) -> Real:
        linear, *periodic = self.ellipsoid.arc_coefficients()
        twice_cos_2B = 2 - 4 * self.sin * self.sin
        last = before = mp.zero
        for coefficient in reversed(periodic):  # Clenshaw's sum
            last, before = coefficient + twice_cos_2B * last - before, last
        return linear * self.B + 2 * self.sin * self.cos * last


def _known(name: str, a: str, inverse_f: str | Fraction, chinese: str) -> Ellipsoid:
    return Ellipsoid(name, Fraction(a), Fraction(inverse_f), chinese)


KRASOVSKY = _known("Krasovsky", "6378245", "298.3", "克拉索夫斯基")
_CLARKE_A, _CLARKE_B = Fraction("6378206.4"), Fraction("6356583.8")

ELLIPSOIDS = (
    KRASOVSKY,
    _known("IAG-75", "6378140", "298.257", "IAG-75 "),
    _known("CGCS2000", "6378137", "298.257222101", "CGCS2000 "),
    _known("WGS 84", "6378137", "298.257223563", "WGS 84 "),
    _known("Bessel", "6377397.155", "299.1528128", "白塞尔"),
    _known("Hayford", "6378388", "297", "海福特"),
    Ellipsoid("Clarke 1866", _CLARKE_A, _CLARKE_A / (_CLARKE_A - _CLARKE_B), "克拉克 1866 "),
)

# It has CGCS2000's figures, but must not lend that datum's EPSG codes to a grid.
_GRS80 = _known("GRS80", "6378137", "298.257222101", "GRS80 ")

ELLIPSOID_NAMES = (*(e.name for e in ELLIPSOIDS), "GRS80", "Beijing54", "Xian80")
"""The last two are datums, and stand for their ellipsoids."""

_ALIASES = {
    "beijing54": "krasovsky",
    "beijing1954": "krasovsky",
    "北京54": "krasovsky",
    "xian80": "iag75",
    "xian1980": "iag75",
    "西安80": "iag75",
    "grs1980": "grs80",
    "krassovsky": "krasovsky",
    "krassowsky": "krasovsky",
    "krasovsky1940": "krasovsky",
    "iag1975": "iag75",
    "bessel1841": "bessel",
    "international1924": "hayford",
}


def _key(name: str) -> str:
    key = re.sub(r"[\W_]", "", name).lower()
    return _ALIASES.get(key, key)


def parse_ellipsoid(given: str | tuple[float, float] | Ellipsoid) -> Ellipsoid:
    """A known ellipsoid by its name in any spelling, or another as 'A,INVERSE_F'."""
    if isinstance(given, Ellipsoid):
        return given
    given = ",".join(map(str, given)) if isinstance(given, tuple) else str(given)
    for ellipsoid in (*ELLIPSOIDS, _GRS80):
        if _key(given) == _key(ellipsoid.name):
            return ellipsoid
    number = r"\s*([0-9]{1,12}(?:\.[0-9]{1,30})?)\s*"
    pair = re.fullmatch(f"{number}[,，]{number}", given)
    if not pair:
        raise unknown("ellipsoid", given, [*ELLIPSOID_NAMES, "or A,INVERSE_F"])
    a, inverse_f = map(Fraction, pair.groups())
    if not (6_300_000 <= a <= 6_450_000 and 200 <= inverse_f <= 400):
        raise TablegenError(
            f"'{given}' is no ellipsoid of the Earth: a must be 6300000 to 6450000 metres "
            "and 1/f 200 to 400, as in 6378245,298.3"
        )
    for ellipsoid in ELLIPSOIDS:
        if (ellipsoid.a, ellipsoid.inverse_f) == (a, inverse_f):
            return ellipsoid
    return Ellipsoid(f"a = {pair[1]} m, 1/f = {pair[2]}", a, inverse_f)
