"""The diagrams of the explanation."""

import math
from collections.abc import Sequence
from itertools import pairwise

from tablegen.angles import DEGREE
from tablegen.books.drawing import Drawing
from tablegen.books.gk1959.small_terms import L_LIMIT_ARCSEC
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.reductions import Point
from tablegen.geodesy.series import forward
from tablegen.prose import Figure

__all__ = ["chord_figure", "critical_figure", "error_chart", "plane_figure", "triangle_figure"]

_DASH = "1 0.7"


def _symbol(drawing: Drawing, at: Point, letter: str, subscript: str = "") -> None:
    drawing.text(at, letter, size=3, anchor="end")
    if subscript:
        drawing.text((at[0] + 0.1, at[1] + 0.8), subscript, size=2.1, anchor="start")


def _toward(start: Point, bearing: float, length: float) -> Point:
    """On the page, with the bearing in degrees clockwise from the top."""
    angle = math.radians(bearing)
    return start[0] + length * math.sin(angle), start[1] - length * math.cos(angle)


def _bearing(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[0] - start[0], start[1] - end[1])) % 360


def _arc(drawing: Drawing, centre: Point, radius: float, first: float, last: float) -> None:
    bearings = (first + (last - first) * k / 24 for k in range(25))
    drawing.line((_toward(centre, bearing, radius) for bearing in bearings), width=0.15)


def _arrow(drawing: Drawing, start: Point, end: Point, width: float = 0.2) -> None:
    drawing.line([start, end], width=width)
    barbs = [_toward(end, _bearing(end, start) + side, 1.8) for side in (-14, 14)]
    drawing.line([barbs[0], end, barbs[1], barbs[0]], width=0.1, fill="#000")


def plane_figure(ellipsoid: Ellipsoid) -> Figure:
    drawing = Drawing(92, 72)
    B, l = 40, 30

    def at(latitude: float, longitude: float) -> Point:
        point = float_mapping(ellipsoid).forward(latitude * DEGREE, longitude * DEGREE)
        return 26 + point.y / 100e3, 67 - point.x / 100e3

    P, origin = at(B, l), at(0, 0)
    foot = origin[0], P[1]
    _arrow(drawing, origin, (origin[0], 1), 0.35)
    _arrow(drawing, origin, (80, origin[1]), 0.35)
    drawing.line(at(latitude, l) for latitude in range(57))
    drawing.line(at(B, longitude) for longitude in range(36))
    drawing.line([foot, P, (P[0], 2)], dash=_DASH)
    _arc(drawing, P, 10, _bearing(P, at(B + 9, l)) - 360, 0)
    for point in (P, foot, at(B, 0)):
        drawing.dot(point)
    _symbol(drawing, (origin[0] - 1.5, 3), "𝑥")
    _symbol(drawing, (83, origin[1] + 0.8), "𝑦")
    _symbol(drawing, (P[0] - 1.4, P[1] - 11.2), "𝛾")
    _symbol(drawing, (P[0] + 4.4, P[1] + 2.8), "𝑃")
    _symbol(drawing, (foot[0] - 2.8, foot[1] + 0.2), "𝐵", "𝑓")
    drawing.text((foot[0] - 5.6, foot[1] + 0.2), "footpoint,", anchor="end")
    drawing.text((foot[0] - 1.6, at(B, 0)[1] + 1.4), "𝑥 = 𝑋", anchor="end")
    drawing.text((origin[0] - 1.6, 47), "central meridian", angle=-90)
    drawing.text((43, origin[1] + 3.2), "equator")
    drawing.text((39, at(B, 15)[1] + 4), "parallel 𝐵")
    drawing.text((at(20, l)[0] + 2, at(20, l)[1]), "meridian 𝐿", anchor="start")
    drawing.text((P[0] + 1.2, 4), "grid north", anchor="start")
    return Figure(
        drawing.svg(), "Fig. 1. A point $P$ on the plane, at $l$ = 30° to show the curves."
    )


def chord_figure() -> Figure:
    drawing = Drawing(108, 42)
    first, second, pull = (42.0, 36.0), (76.0, 6.0), (72.0, 35.0)
    _arrow(drawing, (14, 41), (14, 1), 0.35)
    drawing.line([first, second], width=0.3)
    drawing.line(
        (
            (
                (1 - t) ** 2 * first[0] + 2 * t * (1 - t) * pull[0] + t**2 * second[0],
                (1 - t) ** 2 * first[1] + 2 * t * (1 - t) * pull[1] + t**2 * second[1],
            )
            for t in (k / 40 for k in range(41))
        ),
        width=0.3,
    )
    for end, other, name in ((first, second, "12"), (second, first, "21")):
        tangent, chord = _bearing(end, pull), _bearing(end, other)
        drawing.line([end, _toward(end, tangent, 18)], width=0.15, dash=_DASH)
        _arc(drawing, end, 9, tangent, chord)
        x, y = _toward(end, (chord + tangent) / 2, 12.5)
        _symbol(drawing, (x - 0.2, y + 0.5), "𝛿", name)
        drawing.dot(end)
    middle = (59.0, 21.0)
    drawing.line([(14, middle[1]), middle], width=0.15, dash=_DASH)
    _symbol(drawing, (34, 19.2), "𝑦", "𝑚")
    _symbol(drawing, (12.5, 3), "𝑥")
    drawing.text((12.4, 24), "central meridian", angle=-90)
    drawing.text((first[0] - 2.4, first[1] + 1.6), "1", size=3)
    drawing.text((second[0] + 2.2, second[1] - 0.4), "2", size=3)
    drawing.text((62, 16), "chord 𝑑", anchor="end")
    drawing.text((70, 28), "image of the geodesic 𝑆", anchor="start")
    caption = "Fig. 2. The image of a geodesic bows away from the central meridian."
    return Figure(drawing.svg(), caption)


def critical_figure() -> Figure:
    drawing = Drawing(110, 34)

    def at(delta_y: float, value: float) -> Point:
        return 12 + 11 * delta_y, 29 - 6 * value

    limits = [0, *(math.sqrt(12 * (k + 0.5)) for k in range(4)), 7.2]
    _arrow(drawing, at(0, 0), at(7.5, 0))
    _arrow(drawing, at(0, 0), at(0, 4.7))
    drawing.line(at(k / 10, k**2 / 1200) for k in range(73))
    for value, (start, end) in enumerate(pairwise(limits)):
        drawing.line([at(start, value), at(end, value)], width=0.6)
        drawing.text((10.4, at(0, value)[1] + 0.9), str(value), anchor="end")
        if value:
            drawing.line([at(start, 0), at(start, value)], width=0.12, dash=_DASH)
            drawing.text((at(start, 0)[0], 32.6), f"{start:.2f}")
    _symbol(drawing, (17, 3), "II", "𝑠")
    drawing.text((96, 29.9), "Δ𝑦 (km)", anchor="start")
    return Figure(drawing.svg(), "Fig. 3. II$_s$, and the steps and limits of its critical table.")


def triangle_figure(corners: Sequence[Point]) -> Figure:
    drawing = Drawing(84, 68)
    x_A, y_A = map(float, corners[0])
    A, B, C = ((10 + (float(y) - y_A) / 470, 13 - (float(x) - x_A) / 470) for x, y in corners)
    drawing.line([A, C, B], width=0.25)
    drawing.line([A, B], width=0.55)
    _arrow(drawing, A, (A[0], 1), 0.15)
    _symbol(drawing, (A[0] - 1.4, 3), "𝑥")
    _arc(drawing, A, 4, 0, _bearing(A, B))
    _symbol(drawing, (A[0] + 6.6, A[1] - 1.6), "𝛼", "𝐴𝐵")
    for corner, left, right, name in ((A, C, B, "𝐴"), (B, A, C, "𝐵"), (C, B, A, "𝐶")):
        start = _bearing(corner, left)
        sweep = (_bearing(corner, right) - start) % 360
        _arc(drawing, corner, 6.5, start, start + sweep)
        x, y = _toward(corner, start + sweep / 2, 10)
        _symbol(drawing, (x, y + 0.6), "𝑢", name)
        drawing.dot(corner)
        drawing.text((corner[0] + (3 if corner is C else -3), corner[1] + 1), name, size=3.2)
    return Figure(drawing.svg(), "Fig. 4. The triangle of example 3, to scale.")


def error_chart(ellipsoid: Ellipsoid, south: int, north: int) -> Figure:
    latitudes = [(south * 30 + (north - south) * k) * DEGREE // 30 for k in range(31)]
    curves: dict[str, list[float]] = {"𝑥": [], "𝑦": []}
    for B in latitudes:
        true = float_mapping(ellipsoid).forward(B, L_LIMIT_ARCSEC)
        x, y = forward(ellipsoid, B, L_LIMIT_ARCSEC)
        curves["𝑥"].append(1000 * float(x - true.x))
        curves["𝑦"].append(1000 * float(y - true.y))
    reach = math.ceil(max(abs(error) for curve in curves.values() for error in curve) * 10)

    def at(B_arcsec: float, error_mm: float) -> Point:
        across = (B_arcsec / DEGREE - south) / (north - south)
        return 14 + 100 * across, 40 - 380 * error_mm / reach

    drawing = Drawing(122, 84)
    drawing.box((14, 2), (114, 78))
    for tenths in range(-reach, reach + 1):
        left, level = at(latitudes[0], tenths / 10)
        drawing.line([(left, level), (left + (1.2 if tenths else 100), level)], width=0.12)
        drawing.text(
            (left - 1.2, level + 0.9), f"{tenths / 10:.1f}".replace("-", "−"), anchor="end"
        )
    step = 1 if north - south <= 10 else 5 if north - south <= 50 else 10
    for degree in range(-(-south // step) * step, north + 1, step):
        place, _ = at(degree * DEGREE, 0)
        drawing.line([(place, 78), (place, 76.8)], width=0.12)
        drawing.text((place + 0.5, 81.8), f"{degree}°")
    drawing.text((4, 40), "mm", angle=-90)
    for (name, curve), dash in zip(curves.items(), ("", "1.4 0.8"), strict=True):
        points = list(map(at, latitudes, curve))
        drawing.line(points, width=0.35, dash=dash)
        drawing.text((116 + 2 * bool(dash), points[-1][1] + 0.8), name, size=3)
    caption = (
        "Fig. 5. Formula (1) minus the exact mapping at $l$ = 3°30′, by latitude: "
        "$x$ in a full line, $y$ in a broken one."
    )
    return Figure(drawing.svg(), caption)
