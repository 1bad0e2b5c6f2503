"""The draughtsman's habits that the diagrams share: symbols, arrows, arcs and dimensions."""

import cmath
import math
from collections.abc import Callable
from typing import Literal

from tablegen.books.drawing import Drawing

__all__ = ["GREY", "LIGHT", "Sketch", "curve"]

GREY, LIGHT = "#c8c8c8", "#ececec"
_ITALICS = str.maketrans("ABKLMNOPSXacdlxyαγ", "𝐴𝐵𝐾𝐿𝑀𝑁𝑂𝑃𝑆𝑋𝑎𝑐𝑑𝑙𝑥𝑦𝛼𝛾")
Point = tuple[float, float]


def curve(function: Callable[[float], Point], start: float, stop: float) -> list[Point]:
    return [function(start + (stop - start) * step / 36) for step in range(37)]


class Sketch(Drawing):
    def symbol(
        self, at: Point, text: str, anchor: Literal["start", "middle", "end"] = "middle"
    ) -> None:
        self.text(at, text.translate(_ITALICS), size=3, anchor=anchor)

    def arrow(self, start: Point, end: Point, width: float = 0.2) -> None:
        self.line([start, end], width=width)
        tip = complex(*end)
        back = cmath.rect(1.6, cmath.phase(complex(*start) - tip))
        barbs = [tip + back * cmath.rect(1, turn) for turn in (0.22, -0.22)]
        self.line([(z.real, z.imag) for z in (tip, *barbs, tip)], width=0.1, fill="#000")

    def dimension(self, start: Point, end: Point) -> None:
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        self.arrow(middle, start, 0.12)
        self.arrow(middle, end, 0.12)

    def arc(self, centre: Point, radius: float, start_deg: float, stop_deg: float) -> None:
        """Between two bearings, clockwise from the top."""
        x, y = centre
        ends = map(math.radians, (start_deg, stop_deg))
        points = curve(lambda a: (x + radius * math.sin(a), y - radius * math.cos(a)), *ends)
        self.line(points, width=0.15)
