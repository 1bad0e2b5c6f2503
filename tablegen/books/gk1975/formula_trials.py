"""Tries the formulas of the interpolation, as typeset, on the original's example."""

import math
from collections.abc import Iterator
from itertools import product

from tablegen.angles import DEGREE, MINUTE
from tablegen.books.evidence import TRIALS, Claim
from tablegen.books.formula_values import work
from tablegen.books.gk1975.corner_tables import B_STEP_ARCSEC, L_STEP_ARCSEC
from tablegen.books.gk1975.examples import Examples

__all__ = ["formula_trials"]


def formula_trials(examples: Examples) -> Iterator[Claim]:
    B, l = examples.point_B, examples.point_L - examples.zone.meridian_arcsec
    B1, l1 = B - B % B_STEP_ARCSEC, l - l % L_STEP_ARCSEC
    angles = {"B": B, "B_1": B1, "l": l, "l_1": l1}
    values = {name: float(arcsec / MINUTE) for name, arcsec in angles.items()}
    for axis, row, column in product("xy", (0, 1), (0, 1)):
        corner = examples.reader.corner(axis, B1 + row * B_STEP_ARCSEC, l1 + column * L_STEP_ARCSEC)
        values[f"{axis}_{{{row + 1},{column + 1}}}"] = float(corner.value)
    found = work("gk1975", values, "fractions", "differences")
    found = work("gk1975", found | {"B": math.radians(B / DEGREE)}, "corrections", "interpolation")
    error = max(abs(found["x"] - examples.exact_point.x), abs(found["y"] - examples.exact_point.y))
    yield Claim(TRIALS, "the interpolation between corners", 0.2, error, "m", "its example")
