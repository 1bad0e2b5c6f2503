"""Curves in a ruled frame, for the charts. Floats do here: nothing is read off to ten figures."""

import cmath
import math
from collections.abc import Iterable, Mapping
from itertools import pairwise

from tablegen.books.drawing import Drawing

__all__ = ["Plot"]

_LEFT, _TOP, _BOTTOM = 17, 3, 12
_LABEL_SIZE = 2.5
_CORNERS = ((-1, -1), (1, -1), (1, 1), (-1, 1))


class Plot:
    """A place is the complex number across + i up, in the axes' own units."""

    def __init__(
        self, low: complex, high: complex, width_mm: float, height_mm: float, right_mm: float = 5
    ) -> None:
        self.drawing = Drawing(_LEFT + width_mm + right_mm, _TOP + height_mm + _BOTTOM)
        self._low, self._high, self._size = low, high, (width_mm, height_mm)

    def at(self, place: complex) -> tuple[float, float]:
        part, span = place - self._low, self._high - self._low
        width, height = self._size
        return _LEFT + width * part.real / span.real, _TOP + height * (1 - part.imag / span.imag)

    def holds(self, place: complex, margin: float = 0) -> bool:
        low, high = self._low + margin * (1 + 1j), self._high - margin * (1 + 1j)
        return low.real <= place.real <= high.real and low.imag <= place.imag <= high.imag

    def axes(
        self, across: Mapping[float, str], up: Mapping[float, str], titles: tuple[str, str]
    ) -> None:
        """The frame, with a dotted rule and a label at each of the given values."""
        low, high, drawing = self._low, self._high, self.drawing
        for value, label in across.items():
            x, y = self.at(complex(value, low.imag))
            drawing.line([(x, y), (x, _TOP)], width=0.07, dash="0.3 0.5")
            drawing.line([(x, y), (x, y + 1)])
            drawing.text((x, y + 4), label)
        for value, label in up.items():
            x, y = self.at(complex(low.real, value))
            drawing.line([(x, y), (x + self._size[0], y)], width=0.07, dash="0.3 0.5")
            drawing.line([(x, y), (x - 1, y)])
            drawing.text((x - 1.8, y + 0.9), label, anchor="end")
        drawing.box(self.at(low), self.at(high), width=0.35)
        x, y = self.at((low + high) / 2)
        drawing.text((x, _TOP + self._size[1] + 9.5), titles[0], size=3)
        drawing.text((3.5, y), titles[1], size=3, angle=-90)

    def curve(self, places: Iterable[complex], width: float = 0.25, dash: str = "") -> None:
        """The parts of a line that lie in the frame. Its steps must be short."""
        runs: list[list[complex]] = [[]]
        for before, after in pairwise(places):
            if self.holds(before):
                runs[-1] = runs[-1] or [before]
                runs[-1].append(after if self.holds(after) else self._edge(before, after))
            elif self.holds(after):
                runs.append([self._edge(after, before), after])
        for run in filter(None, runs):
            self.drawing.line(map(self.at, run), width=width, dash=dash)

    def _edge(self, inside: complex, outside: complex) -> complex:
        for _ in range(16):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if self.holds(middle) else (inside, middle)
        return inside

    def label(self, place: complex, text: str, along: complex = 1) -> None:
        """Upright text on a white patch, in that direction."""
        centre = complex(*self.at(place))
        direction = complex(*self.at(place + along)) - centre
        direction /= math.copysign(abs(direction), direction.real - direction.imag / 10)
        # The gap at each end keeps a minus sign from looking like a piece of the curve.
        half = 0.27 * _LABEL_SIZE * len(text) + 0.9
        corners = (centre + complex(a * half, b * 1.2) * direction for a, b in _CORNERS)
        self.drawing.patch((z.real, z.imag) for z in corners)
        foot = centre + 0.85j * direction
        angle = math.degrees(cmath.phase(direction))
        self.drawing.text((foot.real, foot.imag), text, size=_LABEL_SIZE, angle=angle)
