"""Line drawings for diagrams and charts, in millimetres from the top left, as SVG."""

from collections.abc import Iterable
from html import escape
from typing import Literal

__all__ = ["Drawing"]

Point = tuple[float, float]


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

    def box(
        self, corner: Point, opposite: Point, *, width: float = 0.2, fill: str = "none"
    ) -> None:
        (left, top), (right, bottom) = corner, opposite
        corners = [corner, (right, top), opposite, (left, bottom), corner]
        self.line(corners, width=width, fill=fill)

    def dot(self, at: Point, radius: float = 0.5) -> None:
        self._parts.append(f'<circle cx="{at[0]:.2f}" cy="{at[1]:.2f}" r="{radius}"/>')

    def text(
        self,
        at: Point,
        text: str,
        *,
        size: float = 2.6,
        anchor: Literal["start", "middle", "end"] = "middle",
        angle: float = 0,
    ) -> None:
        """Plain text with its baseline through `at`, turned clockwise by `angle` degrees."""
        x, y = at
        # Set ten times too large and scaled down, because Pango rounds tiny glyphs' advances.
        self._parts.append(
            f'<text transform="translate({x:.2f} {y:.2f}) rotate({angle:.1f}) scale(.1)"'
            f' font-size="{size * 10:g}" text-anchor="{anchor}">{escape(text)}</text>'
        )

    def svg(self) -> str:
        width, height = self.width_mm, self.height_mm
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"'
            f' viewBox="0 0 {width} {height}" font-family="Book Latin, Book Han">'
            f"{''.join(self._parts)}</svg>"
        )
