"""Figures 1 to 4: the zones, and the symbols on the ellipsoid and on the plane."""

import math

from tablegen.books.drawing import GREY, LIGHT, Drawing, Point, curve
from tablegen.language import _

__all__ = ["globe_of_zones", "symbols_on_ellipsoid", "symbols_on_plane", "zone_on_plane"]

_TILT = math.radians(20)


class _Globe:
    """A sphere seen from afar, from 20° north."""

    def __init__(self, drawing: Drawing, centre: Point, radius: float) -> None:
        self.drawing, self.centre, self.radius = drawing, centre, radius

    def at(self, B_deg: float, L_deg: float) -> Point:
        B, L = math.radians(B_deg), math.radians(L_deg)
        up = math.sin(B) * math.cos(_TILT) - math.cos(B) * math.cos(L) * math.sin(_TILT)
        right = math.cos(B) * math.sin(L)
        return self.centre[0] + self.radius * right, self.centre[1] - self.radius * up

    def meridian(self, L_deg: float) -> list[Point]:
        horizon = -math.degrees(math.atan(math.cos(math.radians(L_deg)) / math.tan(_TILT)))
        return curve(lambda B: self.at(B, L_deg), horizon, 90)

    def outline(self) -> None:
        for start in range(0, 360, 90):
            self.drawing.arc(self.centre, self.radius, start, start + 90)
        self.drawing.line(curve(lambda L: self.at(0, L), -90, 90), width=0.3)


def globe_of_zones() -> Drawing:
    drawing = Drawing(70, 68)
    globe = _Globe(drawing, (35, 34), 31)
    drawing.line(globe.meridian(6) + globe.meridian(18)[::-1], width=0.3, fill=GREY)
    for L in range(-174, 180, 12):
        drawing.line(globe.meridian(L), width=0.13)
    drawing.line(globe.meridian(12), dash="1.6 .5 .3 .5")
    globe.outline()
    return drawing


def zone_on_plane() -> Drawing:
    drawing = Drawing(70, 68)
    x0, y0, point = 40, 37, (47, 26)

    def edge(side: int) -> list[Point]:
        return curve(lambda t: (x0 + side * 12 * math.cos(t * math.pi / 2), y0 - 29 * t), -1, 1)

    drawing.line(edge(1) + edge(-1)[::-1], width=0.3, fill=LIGHT)
    drawing.arrow((x0, 67), (x0, 2), 0.3)
    drawing.arrow((8, y0), (66, y0), 0.3)
    drawing.line([(18, 60), (18, 10)], dash="1.2 .7")
    drawing.dimension((18, 58), (x0, 58))
    drawing.text((26, 56.8), "500 km")
    drawing.line([(x0, point[1]), point, (point[0], y0)], dash=".6 .5")
    drawing.dot(point)
    for at, text in [
        ((43, 4), "x"), ((65, 41), "y"), ((37.5, 40.6), "O"), ((46.6, 24.4), "M"),
        ((48.7, 33), "x"), ((43.3, 28.8), "y"),
    ]:  # fmt: skip
        drawing.symbol(at, text)
    drawing.text((58.5, 35.8), _("equator"), size=2.4)
    drawing.text((38.9, 23), _("central meridian"), size=2.4, angle=-90)
    drawing.text((16.8, 23), _("false origin"), size=2.4, angle=-90)
    return drawing


def symbols_on_ellipsoid() -> Drawing:
    drawing = Drawing(70, 56)
    globe = _Globe(drawing, (35, 28), 27)
    globe.outline()
    B, west, east = 33, -28, 14
    drawing.line(globe.meridian(west), dash="1.6 .5 .3 .5")
    drawing.line(globe.meridian(east))
    drawing.line(curve(lambda t: globe.at(t, west), 0, B), width=0.5)
    drawing.line(curve(lambda L: globe.at(B, L), -60, 60), width=0.15)
    drawing.line(curve(lambda L: globe.at(70, L), west, east), width=0.15)
    point, far = globe.at(B, east), globe.at(50, 52)
    drawing.line(curve(lambda t: globe.at(B + 19 * t - 2 * t * t, east + 38 * t), 0, 1), width=0.4)
    drawing.arc(point, 4.5, -6, 42)
    for place in (point, far, globe.at(90, 0)):
        drawing.dot(place)
    for at, text in [
        (globe.at(27, 20), "M"), (globe.at(62, -7), "l"),
        (globe.at(-9, -36), "L₀"), (globe.at(-7, 19), "L"), (globe.at(35, -8), "B"),
        (globe.at(45, 22), "A"), (globe.at(40, 42), "S"),
    ]:  # fmt: skip
        drawing.symbol(at, text)
    x, y = globe.at(13, -35)
    drawing.subscripted((x + 0.6, y), "X", "B")
    return drawing


def symbols_on_plane() -> Drawing:
    drawing = Drawing(70, 56)
    x0, y0, (x, y), far = 10, 51, (42, 28), (62, 13)
    drawing.arrow((x0, 55), (x0, 1), 0.3)
    drawing.arrow((5, y0), (68, y0), 0.3)
    drawing.line(curve(lambda t: (x0 + 35.3 - 3.3 * t * t, y0 - 23 * t), 0, 2.05))
    drawing.line(curve(lambda t: (x0 + 32 * t, y + 4.6 - 4.6 * t * t), 0, 1.3), width=0.15)
    drawing.line([(x0, y), (x, y), (x, y0)], dash=".6 .5")
    drawing.line([(x, y), (x, 5)], dash="1.2 .7")
    drawing.line([(x0, y0), (x0, y + 4.6)], width=0.6)
    drawing.line([(x, y), far], width=0.4)
    drawing.arc((x, y), 15, -21, 0)
    for place in ((x, y), far):
        drawing.dot(place)
    for at, text in [
        ((13, 3), "x"), ((67, 54.6), "y"), ((7.5, 54.4), "O"), ((45.5, 31.4), "M"),
        ((40, 42), "x"), ((24, 26.6), "y"), ((39, 11.4), "γ"), ((52, 18.4), "d"),
    ]:  # fmt: skip
        drawing.symbol(at, text)
    drawing.subscripted((6.8, 43), "X", "B")
    drawing.text((25, 35), _("parallel"), size=2.4, angle=-7)
    drawing.text((47.8, 43), _("meridian"), size=2.4, angle=-95)
    return drawing
