"""Displayed formulas, from LaTeX to SVG."""

import base64
import functools
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.typeset.fonts import LATIN, family_of

__all__ = ["SetFormula", "set_formula", "svg_url"]

_EM = 100


class SetFormula(NamedTuple):
    url: str
    width_em: float
    height_em: float


def svg_url(svg: str) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


@functools.cache
def set_formula(latex: str) -> SetFormula:
    import ziamath

    # ziamath would draw a box for each, and say nothing.
    if lacking := [c for c in latex if not c.isspace() and family_of(c) != LATIN]:
        raise TablegenError(f"the formula {latex} has {lacking[0]}, which the math font lacks")
    ziamath.config.svg2, ziamath.config.precision = False, 1
    try:
        formula = ziamath.Latex(latex, size=_EM)
        tree = formula.svgxml()
    except Exception as error:
        raise TablegenError(f"cannot set the formula {latex}; check its LaTeX") from error
    width, height = (float(tree.get(side)) / _EM for side in ("width", "height"))
    return SetFormula(svg_url(formula.svg()), width, height)
