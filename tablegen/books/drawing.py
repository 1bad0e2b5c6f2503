"""Line drawings for diagrams and charts, in millimetres from the top left, as SVG."""

import math
from collections.abc import Callable, Iterable
from html import escape
from typing import Literal

__all__ = ["GREY", "LIGHT", "Drawing", "Point", "bearing", "curve", "toward"]

GREY, LIGHT = "#c8c8c8", "#ececec"
Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]
_ITALICS = str.maketrans("ABCKLMNOPSXacdflmsuxyαγδθ", "𝐴𝐵𝐶𝐾𝐿𝑀𝑁𝑂𝑃𝑆𝑋𝑎𝑐𝑑𝑓𝑙𝑚𝑠𝑢𝑥𝑦𝛼𝛾𝛿𝜃")


def curve(
    function: Callable[[float], Point], start: float, stop: float, steps: int = 24
) -> list[Point]:
    return [function(start + (stop - start) * step / steps) for step in range(steps + 1)]


def toward(start: Point, bearing_deg: float, length: float) -> Point:
    """A bearing counts clockwise from the top of the page."""
    angle = math.radians(bearing_deg)
    return start[0] + length * math.sin(angle), start[1] - length * math.cos(angle)


def bearing(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[0] - start[0], start[1] - end[1])) % 360


class Drawing:
    def __init__(self, width_mm: float, height_mm: float) -> None:
        self.width_mm, self.height_mm = width_mm, height_mm
        self._parts: list[str] = []

    def line(
        self, points: Iterable[Point], *, width: float = 0.2, dash: str = "", fill: str = "none"
    ) -> None:
        """A line through the points. `dash` is like "1 0.6", `fill` like "#ddd"."""
        path = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
        dashes = f' stroke-dasharray="{dash}"' if dash else ""
        self._parts.append(
            f'<polyline points="{path}" fill="{fill}" stroke="#000" stroke-width="{width}"'
            f' stroke-linejoin="round"{dashes}/>'
        )

    def patch(self, corners: Iterable[Point]) -> None:
        """White, with no outline: it clears a place for a label."""
        self.line(corners, width=0, fill="#fff")

    def box(
        self, corner: Point, opposite: Point, *, width: float = 0.2, fill: str = "none"
    ) -> None:
        (left, top), (right, bottom) = corner, opposite
        corners = [corner, (right, top), opposite, (left, bottom), corner]
        self.line(corners, width=width, fill=fill)

    def arc(self, centre: Point, radius: float, start_deg: float, stop_deg: float) -> None:
        """Between two bearings."""
        self.line(curve(lambda a: toward(centre, a, radius), start_deg, stop_deg), width=0.15)

    def arrow(self, start: Point, end: Point, width: float = 0.2) -> None:
        self.line([start, end], width=width)
        barbs = (toward(end, bearing(end, start) + side, 1.7) for side in (-13, 13))
        self.line([end, *barbs, end], width=0.1, fill="#000")

    def dimension(self, start: Point, end: Point) -> None:
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        self.arrow(middle, start, 0.12)
        self.arrow(middle, end, 0.12)

    def dot(self, at: Point, radius: float = 0.5) -> None:
        self._parts.append(f'<circle cx="{at[0]:.2f}" cy="{at[1]:.2f}" r="{radius}"/>')

    def text(
        self,
        at: Point,
        text: str,
        *,
        size: float = 2.6,
        anchor: Anchor = "middle",
        angle: float = 0,
    ) -> None:
        """Plain text with its baseline through `at`, turned clockwise by `angle` degrees."""
        x, y = at
        # Set ten times too large and scaled down, because Pango rounds tiny glyphs' advances.
        self._parts.append(
            f'<text transform="translate({x:.2f} {y:.2f}) rotate({angle:.1f}) scale(.1)"'
            f' font-size="{size * 10:g}" text-anchor="{anchor}">{escape(text)}</text>'
        )

    def symbol(self, at: Point, text: str, anchor: Anchor = "middle") -> None:
        self.text(at, text.translate(_ITALICS), size=3, anchor=anchor)

    def subscripted(self, at: Point, symbol: str, subscript: str) -> None:
        """The symbol ends at `at`, and its subscript begins there."""
        self.symbol(at, symbol, "end")
        below = at[0] + 0.1, at[1] + 0.8
        self.text(below, subscript.translate(_ITALICS), size=2.1, anchor="start")

    def svg(self) -> str:
        width, height = self.width_mm, self.height_mm
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"'
            f' viewBox="0 0 {width} {height}" font-family="Book Latin, Book Han">'
            f"{''.join(self._parts)}</svg>"
        )
