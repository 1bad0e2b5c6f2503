"""The book's claim that its two problems are solved to 0.2 m, tried on seeded points."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import Exact, Real, exact, rounded
from tablegen.books.edition import Edition
from tablegen.books.evidence import Claim, record_of
from tablegen.books.forms import angle
from tablegen.books.gk1975.corner_tables import L_LIMIT_ARCSEC
from tablegen.books.gk1975.examples import Examples
from tablegen.books.gk1975.point_forms import change_zone, interpolate_point

__all__ = ["claims"]


def claims() -> Iterator[Claim]:
    """That a point is found to 0.2 m from the corners, and carried into the next zone as well."""
    examples, chance = Examples(Edition()), random.Random(1975)
    book, mapping = examples.book, examples.mapping
    south, north = examples.reader.south, examples.reader.north

    def points(count: int, least_l: int) -> list[tuple[Fraction, Fraction]]:
        # A second's margin keeps a point whose x and y are rounded inside the tables.
        spans = (int(south) + 1, int(north) - 1), (least_l + 1, L_LIMIT_ARCSEC - 1)
        return [
            (rounded(chance.uniform(*spans[0]), 3), rounded(chance.uniform(*spans[1]), 3))
            for _ in range(count)
        ]

    cases = [
        (B, l, interpolate_point(book, B, l, 0), mapping.forward(B, l))
        for B, l in [examples.far_corner, *points(399, 0)]
    ]
    name = "from the corners"
    yield _claim(f"$x$ {name}", [(B, l, a.x, b.x) for B, l, a, b in cases])
    yield _claim(f"$y$ {name}", [(B, l, a.y, b.y) for B, l, a, b in cases])

    moved = []
    for B, l in points(200, 5 * DEGREE // 2):
        x, y = (rounded(length, 1) for length in mapping.forward(B, l)[:2])
        worked = change_zone(book, examples.edition.ellipsoid, x, y, 0, 6 * DEGREE)
        true_B, true_l = mapping.inverse(x, y)
        true = mapping.forward(true_B, true_l - 6 * DEGREE)
        pairs = (worked.x, true.x), (worked.y, true.y)
        moved.append((B, l, *max(pairs, key=lambda pair: abs(pair[0] - pair[1]))))
    yield _claim("$x$ and $y$ in the next zone", moved)


def _claim(name: str, cases: Sequence[tuple[Exact, Exact, Exact, Real]]) -> Claim:
    errors = [(abs(float(found - exact(true))), B, l) for B, l, found, true in cases]
    worst, B, l = max(errors)
    over = sum(error > 0.2 for error, _, _ in errors)
    where = f"$B$ = {format_angle(B)}, $l$ = {angle(l, sign=True)}; "
    where += f"{over} of {len(cases)} points over 0.2 m"
    return record_of("gk1975").claim("part two", name, 0.2, worst, "m", where)
