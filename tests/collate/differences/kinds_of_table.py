"""Right tables of the kinds that historians and statisticians bring, as rows of text."""

import math

from scipy import special


def _sixties(value, places):
    units, parts = round(value * 60**places), []
    for _ in range(places):
        units, part = divmod(units, 60)
        parts.insert(0, str(part))
    return [str(units), *parts]


def _chord(arc):
    return 120 * math.sin(math.radians(arc / 2))


def chords_with_sixtieths():
    yield ["arc", "chord", "sixtieths"]
    for half in range(1, 61):
        arc, sixtieth = half / 2, (_chord(half / 2 + 0.5) - _chord(half / 2)) / 30
        figures = (
            "{};{}".format(w, ",".join(p))
            for w, *p in (_sixties(_chord(arc), 2), _sixties(sixtieth, 3))
        )
        yield [f"{half // 2 or ''}{'½' * (half % 2)}", *figures]


def mean_motion_that_goes_round():
    yield ["days", "moon"]
    for day in range(1, 61):
        whole, *places = _sixties(day * 13.176382 % 360, 3)
        yield [str(day), f"{whole};{','.join(places)}"]


def tangents_with_differences():
    yield ["deg", "tan", "diff"]
    units = [round(math.tan(math.radians(degrees)) * 10**4) for degrees in range(62)]
    for degrees in range(61):
        yield [
            str(degrees),
            f"{units[degrees] / 1e4:.4f}",
            str(units[degrees + 1] - units[degrees]),
        ]


def school_logarithms():
    yield ["N", *"0123456789", *"123456789"]
    for n in range(10, 55):
        entries = [f"{math.log10(n + k / 10):.4f}"[2:] for k in range(10)]
        means = [str(round(1000 * k * math.log10(1 + 1 / n) / 10)) for k in range(1, 10)]
        yield [str(n), *entries, *means]


def student_with_infinity():
    levels = [0.75, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999, 0.9995]
    yield ["df", *(f"{1 - p:.4g}" for p in levels)]
    for df in [*range(1, 31), 40, 60, 120]:
        yield [str(df), *(f"{special.stdtrit(df, p):.3f}" for p in levels)]
    yield ["∞", *(f"{special.ndtri(p):.3f}" for p in levels)]


def chi_square():
    levels = [0.995, 0.99, 0.975, 0.95, 0.9, 0.5, 0.1, 0.05, 0.025, 0.01, 0.005]
    yield ["df", *map(str, levels)]
    for df in [*range(1, 31), *range(40, 101, 10)]:
        yield [str(df), *(f"{special.chdtri(df, p):.3f}" for p in levels)]


def variance_ratio():
    heads = [*range(1, 11), 12, 15, 20, 24, 30, 40, 60, 120]
    yield ["df", *map(str, heads)]
    for df in [*range(1, 31), 40, 60, 120]:
        yield [
            str(df),
            *(
                f"{special.fdtri(m, df, 0.95):#.4g}"[:5]
                if df < 3
                else f"{special.fdtri(m, df, 0.95):.2f}"
                for m in heads
            ),
        ]


def binomial_in_blocks():
    chances = [k / 20 for k in range(1, 5)]
    yield ["n", "x", *(f"{p:.2f}" for p in chances)]
    for n in range(5, 9):
        for x in range(n + 1):
            terms = (math.comb(n, x) * p**x * (1 - p) ** (n - x) for p in chances)
            yield ["" if x else str(n), str(x), *(f"{term:.4f}"[1:] for term in terms)]


def ragged_poisson():
    means = [k / 2 for k in range(1, 13)]
    yield ["x", *(f"{mean:.1f}" for mean in means)]
    for x in range(18):
        sums = ((special.pdtr(x, mean), special.pdtr(x - 1, mean)) for mean in means)
        yield [str(x), *("" if before > 0.9995 else f"{own:.3f}" for own, before in sums)]


def triangle_of_binomial_coefficients():
    yield ["n", *map(str, range(11))]
    for n in range(1, 26):
        yield [str(n), *(str(math.comb(n, k)) for k in range(min(n, 10) + 1))]


def tangents_through_their_pole():
    yield ["x", "tan", "abs sin"]
    for n in range(130, 181):
        yield [f"{n / 100:.2f}", f"{math.tan(n / 100):.4f}", f"{abs(math.sin(n / 50)):.5f}"]


KINDS = (
    chords_with_sixtieths,
    mean_motion_that_goes_round,
    tangents_with_differences,
    school_logarithms,
    student_with_infinity,
    chi_square,
    variance_ratio,
    ragged_poisson,
    triangle_of_binomial_coefficients,
    tangents_through_their_pole,
)
