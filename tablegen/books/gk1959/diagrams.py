"""The diagrams of the explanation."""

import math
from collections.abc import Sequence
from itertools import pairwise

from tablegen.angles import DEGREE
from tablegen.books.drawing import Drawing, bearing, curve, toward
from tablegen.books.gk1959.small_terms import L_LIMIT_ARCSEC
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.reductions import Point
from tablegen.geodesy.series import forward
from tablegen.language import _

__all__ = ["chord_figure", "critical_figure", "error_chart", "plane_figure", "triangle_figure"]

_DASH = "1 0.7"


def plane_figure(ellipsoid: Ellipsoid) -> Drawing:
    drawing = Drawing(92, 72)
    B, l = 40, 30

    def at(latitude: float, longitude: float) -> Point:
        point = float_mapping(ellipsoid).forward(latitude * DEGREE, longitude * DEGREE)
        return 26 + point.y / 100e3, 67 - point.x / 100e3

    P, origin = at(B, l), at(0, 0)
    foot = origin[0], P[1]
    drawing.arrow(origin, (origin[0], 1), 0.35)
    drawing.arrow(origin, (80, origin[1]), 0.35)
    drawing.line(at(latitude, l) for latitude in range(57))
    drawing.line(at(B, longitude) for longitude in range(36))
    drawing.line([foot, P, (P[0], 2)], dash=_DASH)
    drawing.arc(P, 10, bearing(P, at(B + 9, l)) - 360, 0)
    for point in (P, foot, at(B, 0)):
        drawing.dot(point)
    drawing.symbol((origin[0] - 1.5, 3), "x", "end")
    drawing.symbol((83, origin[1] + 0.8), "y", "end")
    drawing.symbol((P[0] - 1.4, P[1] - 11.2), "γ", "end")
    drawing.symbol((P[0] + 4.4, P[1] + 2.8), "P", "end")
    drawing.subscripted((foot[0] - 2.8, foot[1] + 0.2), "B", "f")
    drawing.text((foot[0] - 5.6, foot[1] + 0.2), _("footpoint,"), anchor="end")
    drawing.text((foot[0] - 1.6, at(B, 0)[1] + 1.4), "𝑥 = 𝑋", anchor="end")
    drawing.text((origin[0] - 1.6, 47), _("central meridian"), angle=-90)
    drawing.text((43, origin[1] + 3.2), _("equator"))
    drawing.text((39, at(B, 15)[1] + 4), _("parallel 𝐵"))
    drawing.text((at(20, l)[0] + 2, at(20, l)[1]), _("meridian 𝐿"), anchor="start")
    drawing.text((P[0] + 1.2, 4), _("grid north"), anchor="start")
    return drawing


def chord_figure() -> Drawing:
    drawing = Drawing(108, 42)
    first, second, pull = (42.0, 36.0), (76.0, 6.0), (72.0, 35.0)
    drawing.arrow((14, 41), (14, 1), 0.35)
    drawing.line([first, second], width=0.3)

    def on_geodesic(t: float) -> Point:
        x, y = (
            (1 - t) ** 2 * a + 2 * t * (1 - t) * b + t**2 * c
            for a, b, c in zip(first, pull, second, strict=True)
        )
        return x, y

    drawing.line(curve(on_geodesic, 0, 1), width=0.3)
    for end, other, name in ((first, second, "12"), (second, first, "21")):
        tangent, chord = bearing(end, pull), bearing(end, other)
        drawing.line([end, toward(end, tangent, 18)], width=0.15, dash=_DASH)
        drawing.arc(end, 9, tangent, chord)
        x, y = toward(end, (chord + tangent) / 2, 12.5)
        drawing.subscripted((x - 0.2, y + 0.5), "δ", name)
        drawing.dot(end)
    middle = (59.0, 21.0)
    drawing.line([(14, middle[1]), middle], width=0.15, dash=_DASH)
    drawing.subscripted((34, 19.2), "y", "m")
    drawing.symbol((12.5, 3), "x", "end")
    drawing.text((12.4, 24), _("central meridian"), angle=-90)
    drawing.text((first[0] - 2.4, first[1] + 1.6), "1", size=3)
    drawing.text((second[0] + 2.2, second[1] - 0.4), "2", size=3)
    drawing.text((62, 16), _("chord 𝑑"), anchor="end")
    drawing.text((70, 28), _("image of the geodesic 𝑆"), anchor="start")
    return drawing


def critical_figure() -> Drawing:
    drawing = Drawing(110, 34)

    def at(delta_y: float, value: float) -> Point:
        return 12 + 11 * delta_y, 29 - 6 * value

    limits = [0, *(math.sqrt(12 * (k + 0.5)) for k in range(4)), 7.2]
    drawing.arrow(at(0, 0), at(7.5, 0))
    drawing.arrow(at(0, 0), at(0, 4.7))
    drawing.line(at(k / 10, k**2 / 1200) for k in range(73))
    for value, (start, end) in enumerate(pairwise(limits)):
        drawing.line([at(start, value), at(end, value)], width=0.6)
        drawing.text((10.4, at(0, value)[1] + 0.9), str(value), anchor="end")
        if value:
            drawing.line([at(start, 0), at(start, value)], width=0.12, dash=_DASH)
            drawing.text((at(start, 0)[0], 32.6), f"{start:.2f}")
    drawing.subscripted((17, 3), "II", "s")
    drawing.text((96, 29.9), "Δ𝑦 (km)", anchor="start")
    return drawing


def triangle_figure(corners: Sequence[Point]) -> Drawing:
    drawing = Drawing(70, 58)
    x_A, y_A = map(float, corners[0])
    A, B, C = ((8 + (float(y) - y_A) / 580, 13 - (float(x) - x_A) / 580) for x, y in corners)
    drawing.line([A, C, B], width=0.25)
    drawing.line([A, B], width=0.55)
    drawing.arrow(A, (A[0], 1), 0.15)
    drawing.symbol((A[0] - 1.4, 3), "x", "end")
    drawing.arc(A, 4, 0, bearing(A, B))
    drawing.subscripted((A[0] + 6.6, A[1] - 1.6), "α", "AB")
    for corner, left, right, name in ((A, C, B, "𝐴"), (B, A, C, "𝐵"), (C, B, A, "𝐶")):
        start = bearing(corner, left)
        sweep = (bearing(corner, right) - start) % 360
        drawing.arc(corner, 6.5, start, start + sweep)
        x, y = toward(corner, start + sweep / 2, 10)
        drawing.subscripted((x, y + 0.6), "u", name)
        drawing.dot(corner)
        drawing.text((corner[0] + (3 if corner is C else -3), corner[1] + 1), name, size=3.2)
    return drawing


def error_chart(ellipsoid: Ellipsoid, south: int, north: int) -> Drawing:
    latitudes = [(south * 30 + (north - south) * k) * DEGREE // 30 for k in range(31)]
    curves: dict[str, list[float]] = {"𝑥": [], "𝑦": []}
    for B in latitudes:
        true = float_mapping(ellipsoid).forward(B, L_LIMIT_ARCSEC)
        x, y = forward(ellipsoid, B, L_LIMIT_ARCSEC)
        curves["𝑥"].append(1000 * float(x - true.x))
        curves["𝑦"].append(1000 * float(y - true.y))
    reach = math.ceil(max(abs(error) for errors in curves.values() for error in errors) * 10)

    def at(B_arcsec: float, error_mm: float) -> Point:
        across = (B_arcsec / DEGREE - south) / (north - south)
        return 14 + 100 * across, 30 - 280 * error_mm / reach

    drawing = Drawing(122, 64)
    drawing.box((14, 2), (114, 58))
    for tenths in range(-reach, reach + 1):
        left, level = at(latitudes[0], tenths / 10)
        drawing.line([(left, level), (left + (1.2 if tenths else 100), level)], width=0.12)
        drawing.text(
            (left - 1.2, level + 0.9), f"{tenths / 10:.1f}".replace("-", "−"), anchor="end"
        )
    step = 1 if north - south <= 10 else 5 if north - south <= 50 else 10
    for degree in range(-(-south // step) * step, north + 1, step):
        place = at(degree * DEGREE, 0)[0]
        drawing.line([(place, 58), (place, 56.8)], width=0.12)
        drawing.text((place + 0.5, 61.8), f"{degree}°")
    drawing.text((4, 30), "mm", angle=-90)
    for (name, errors), dash in zip(curves.items(), ("", "1.4 0.8"), strict=True):
        points = list(map(at, latitudes, errors))
        drawing.line(points, width=0.35, dash=dash)
        drawing.text((116 + 2 * bool(dash), points[-1][1] + 0.8), name, size=3)
    return drawing
