"""Displayed formulas on paper: ziamath places the glyphs, and their outlines go into the PDF.

By way of SVG, the same outlines would be written out and parsed again, at twice the cost.
"""

import functools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from tablegen.errors import TablegenError
from tablegen.typeset.fonts import LATIN, family_of

__all__ = ["SetFormula", "set_formula"]

_EM = 100
_MARGIN = 1
# TeX leaves a thin space on both sides of sin and its kind, and ziamath next to none.
_BEFORE_A_FUNCTION = re.compile(r"(?<=[\w})]) ?(?=\\(?:sin|cos|tan|log|lg)\b)")
_AFTER_A_FUNCTION = re.compile(r"(\\(?:sin|cos|tan|log|lg)(?:\^\d)?)(?= \w| ?\\(?!left)[a-zA-Z])")


class SetFormula(NamedTuple):
    """To WeasyPrint it is an image. Lengths are hundredths of an em, from the top left."""

    width: float
    height: float
    operators: str

    @property
    def width_em(self) -> float:
        return self.width / _EM

    def get_intrinsic_size(self, *_: object) -> tuple[float, float, float]:
        return self.width, self.height, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, *_: object) -> None:
        stream.transform(a=width / self.width, d=height / self.height)
        stream.stream.append(self.operators)


@functools.cache
def set_formula(latex: str) -> SetFormula:
    # ziamath would draw a box for each, and say nothing.
    if lacking := [c for c in latex if not c.isspace() and family_of(c) != LATIN]:
        raise TablegenError(f"the formula {latex} has {lacking[0]}, which the math font lacks")
    spaced = _AFTER_A_FUNCTION.sub(r"\1\\,", _BEFORE_A_FUNCTION.sub(r"\\,", latex))
    try:
        root = _ziamath().Latex(spaced, size=_EM).node
        left, right, bottom, top = root.bbox
        operators = "\n".join(["0 g", *_operators(root, _MARGIN - left, _MARGIN + top)])
    except Exception as error:
        raise TablegenError(f"cannot set the formula {latex}; check its LaTeX") from error
    return SetFormula(right - left + 2 * _MARGIN, top - bottom + 2 * _MARGIN, operators)


@functools.cache
def _ziamath() -> Any:
    import ziamath
    from ziamath.nodes.mrow import Mrow

    class Row(Mrow, tag="mrow"):  # type: ignore[misc, call-arg]
        """ziamath sets every row twice, first to size its brackets, so nesting doubles the time."""

        def _get_height_nostretch(self, line: list[Element], **options: Any) -> Any:
            if any(map(_may_stretch, line)):
                return super()._get_height_nostretch(line, **options)
            return 0, 0

    return ziamath


def _may_stretch(element: Element) -> bool:
    """Whether it holds an operator that grows with the row. An inner row sizes its own."""
    from ziamath.operators import get_params

    if element.tag in ("mo", "mi"):
        forms = (get_params((element.text or "").strip(), form) for form in ("prefix", "infix"))
        return any((form | element.attrib).get("stretchy", "false") != "false" for form in forms)
    return element.tag != "mrow" and any(map(_may_stretch, element))


def _operators(node: Any, x: float, y: float) -> Iterator[str]:
    if getattr(node, "phantom", False):
        return
    match type(node).__name__:
        case "Glyph":
            scale = node.funit_to_points(1)
            if outline := _outline(node.glyph):
                yield f"q {scale:.5f} 0 0 {-scale:.5f} {x:.1f} {y:.1f} cm\n{outline} f Q"
        case "HLine":
            yield f"{x:.1f} {y:.1f} {node.length:.1f} {node.lw:.1f} re f"
        case "VLine":
            yield f"{x - node.lw / 2:.1f} {y:.1f} {node.lw:.1f} {node.height:.1f} re f"
        case "Box":
            top = y - node.height
            yield f"{node.lw:.1f} w {x:.1f} {top:.1f} {node.width:.1f} {node.height:.1f} re S"
        case _:
            for (across, down), child in zip(node.nodexy, node.nodes, strict=True):
                yield from _operators(child, x + across, y + down)


@functools.cache
def _outline(glyph: Any) -> str:
    """As a PDF path, in the font's units."""
    parts, pen = [], 0j
    for step in glyph.operators:
        points = [complex(point.x, point.y) for point in vars(step).values()]
        if len(points) == 2:  # PDF has only cubic curves.
            control, end = points
            points = [(pen + 2 * control) / 3, (end + 2 * control) / 3, end]
        pen = points[-1]
        parts += [f"{point.real:.0f} {point.imag:.0f}" for point in points]
        parts.append({"Moveto": "m", "Lineto": "l"}.get(type(step).__name__, "c"))
    return " ".join(parts)
