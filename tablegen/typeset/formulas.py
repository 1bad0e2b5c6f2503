"""Displayed formulas, from LaTeX to SVG."""

import base64
import functools
from typing import NamedTuple
from xml.etree.ElementTree import tostring

from tablegen.errors import TablegenError
from tablegen.typeset.fonts import LATIN, family_of

__all__ = ["SetFormula", "set_formula"]

_EM = 100


class SetFormula(NamedTuple):
    url: str
    width_em: float


def _svg_url(svg: str) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


@functools.cache
def set_formula(latex: str) -> SetFormula:
    import ziamath

    # ziamath would draw a box for each, and say nothing.
    if lacking := [c for c in latex if not c.isspace() and family_of(c) != LATIN]:
        raise TablegenError(f"the formula {latex} has {lacking[0]}, which the math font lacks")
    ziamath.config.svg2, ziamath.config.precision = False, 1
    try:
        tree = ziamath.Latex(latex, size=_EM).svgxml()
    except Exception as error:
        raise TablegenError(f"cannot set the formula {latex}; check its LaTeX") from error
    return SetFormula(_svg_url(tostring(tree, "unicode")), float(tree.get("width")) / _EM)
