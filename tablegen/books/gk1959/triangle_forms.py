"""The four forms of example 3: a triangle carried to the plane by logarithms."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import DEGREE, meridian_text
from tablegen.arithmetic import Exact, mp, real, rounded
from tablegen.books.edition import Edition
from tablegen.books.forms import against_exact, angle, number
from tablegen.books.gk1959.conversion_forms import TableForward, forward_by_tables
from tablegen.books.gk1959.logarithms import Logarithm
from tablegen.books.gk1959.reduction_form import (
    Row,
    Written,
    fill,
    reduce_line,
    reduction_rows,
    side_name,
)
from tablegen.books.gk1959.volume import Volume, open_volume
from tablegen.geodesy import reductions
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.reductions import PlaneTriangle, Point, Triangle
from tablegen.language import _
from tablegen.tabulation.worksheet import Form, Line, Worksheet

__all__ = ["triangle_by_tables"]

_HALF_TURN, _TURN = 180 * DEGREE, 360 * DEGREE
_SIDES = (("A", "B"), ("A", "C"), ("B", "C"))

_INCREMENT_ROWS = (
    (False, "alpha_0", "$α_0$"),
    (False, "u", "±$u$"),
    (False, "delta_u", "±$δu$"),
    (False, "plane_u", "±($u + δu$)"),
    (False, "alpha", "$α_{12}$"),
    (True, "x_1", "$x_1$"),
    (False, "delta_x", "$Δx$"),
    (False, "x_2", "$x_2$"),
    (True, "y_1", "$y_1$"),
    (False, "delta_y", "$Δy$"),
    (False, "y_2", "$y_2$"),
    (True, "log_delta_x", "log $Δx$"),
    (False, "log_cos", "log cos $α_{12}$"),
    (False, "log_S", "log $S$"),
    (False, "rough_ratio", "log $d$ − log $S$"),
    (False, "log_d", "log $d$"),
    (False, "log_sin", "log sin $α_{12}$"),
    (False, "log_delta_y", "log $Δy$"),
)
# The order of working in forms 1 and 4, line by line; 0 where the form has no such line.
_STEPS_1 = (3, 4, 7, 0, 9, 1, 14, 16, 2, 15, 17, 12, 11, 5, 8, 0, 10, 13)
_STEPS_4 = (1, 0, 0, 4, 6, 2, 11, 13, 3, 12, 14, 9, 8, 0, 0, 5, 7, 10)


def _rows(steps: Sequence[int]) -> list[Row]:
    pairs = zip(steps, _INCREMENT_ROWS, strict=True)
    return [Row(step, key, label, ruled) for step, (ruled, key, label) in pairs if step]


class _Side(NamedTuple):
    start: Point
    end: Point
    written: dict[str, Written]

    @property
    def increments(self) -> Point:
        return self.end[0] - self.start[0], self.end[1] - self.start[1]


def _log_sin(arcsec: Exact, places: int) -> Logarithm:
    return Logarithm.of(mp.sinpi(real(Fraction(arcsec, _HALF_TURN))), places)


def _three_sides(
    A: Point, alpha: Exact, turns: Sequence[Exact], logs: Sequence[Exact], *, final: bool
) -> list[_Side]:
    """AB, AC and BC by (28). `turns` lead from AB to AC, and from BA to BC."""
    decimals, places = (3, 8) if final else (0, 5)

    def side(start: Point, alpha_0: Exact, turn: Exact | None, log_d: Exact) -> _Side:
        bearing = (alpha_0 + (turn or 0)) % _TURN
        log_cos, log_sin = _log_sin(90 * DEGREE - bearing, places), _log_sin(bearing, places)
        log_x, log_y = log_cos.times(log_d), log_sin.times(log_d)
        delta_x, delta_y = log_x.number(decimals), log_y.number(decimals)
        end = start[0] + delta_x, start[1] + delta_y
        figures = {
            "alpha_0": "" if turn is None else angle(alpha_0 % _TURN, decimals),
            "plane_u": "" if turn is None else angle(turn, decimals, sign=True),
            "alpha": angle(bearing, decimals),
            "x_1": number(start[0], decimals),
            "delta_x": number(delta_x, decimals, sign=True),
            "x_2": number(end[0], decimals),
            "y_1": number(start[1], decimals),
            "delta_y": number(delta_y, decimals, sign=True),
            "y_2": number(end[1], decimals),
            "log_delta_x": str(log_x),
            "log_cos": str(log_cos),
            "log_d": str(Logarithm(log_d, places)),
            "log_sin": str(log_sin),
            "log_delta_y": str(log_y),
        }
        return _Side(start, end, {key: Written(figure) for key, figure in figures.items()})

    AB = side(A, alpha, None, logs[0])
    return [
        AB,
        side(A, alpha, turns[0], logs[1]),
        side(AB.end, alpha + _HALF_TURN, turns[1], logs[2]),
    ]


def _sine_rule(log_AB: Exact, angles: Sequence[Exact], places: int) -> list[Fraction]:
    """The logarithms of AB, AC and BC."""
    at_A, at_B, at_C = (_log_sin(u, places).value for u in angles)
    return [rounded(log_AB, places) - at_C + opposite for opposite in (at_C, at_B, at_A)]


def _approximate(
    volume: Volume, given: Triangle, start: TableForward, order: int
) -> tuple[list[_Side], Form]:
    """The corners to a metre: the upper half of form 1, and the bearing that it starts from."""
    A = rounded(start.x, 0), rounded(start.y, 0)
    azimuth, gamma = rounded(given.azimuth_arcsec, 0), rounded(start.convergence_arcsec, 0)
    u = [rounded(given.turn * given.angles_arcsec[0], 0)]
    u.append(rounded(-given.turn * given.angles_arcsec[1], 0))
    log_S = [rounded(log, 5) for log in _sine_rule(given.log_side, given.angles_arcsec, 8)]
    sides = _three_sides(A, azimuth - gamma, u, log_S, final=False)
    delta_AB, delta_u, ratios = Fraction(0), [Fraction(0)] * 2, [Fraction(0)] * 3
    if order == 1:
        # (30), from the triangle as it would be if it were plane.
        xs, ys = zip(A, sides[0].end, sides[1].end, strict=True)
        x_A, x_B, x_C = (x / 1000 for x in xs)
        f, f_prime = (volume.factor(key, rounded(x_A, 0)).value for key in ("f", "f_prime"))
        y_m = [(side.start[1] + side.end[1]) / 2000 for side in sides]
        delta_AB = rounded(-f * (x_B - x_A) * y_m[0], 0)
        delta_u = [rounded(-f * (x_C - x) * sum(ys) / 3000, 0) for x in (x_B, x_A)]
        ratios = [rounded(f_prime * y**2 / 10**8, 5) for y in y_m]
        turns = [first + second for first, second in zip(u, delta_u, strict=True)]
        logs = [log + ratio for log, ratio in zip(log_S, ratios, strict=True)]
        sides = _three_sides(A, azimuth - gamma + delta_AB, turns, logs, final=False)

    for index, side in enumerate(sides):
        figures = {"log_S": str(Logarithm(log_S[index], 5))}
        figures["L0"] = meridian_text(given.meridian_arcsec)
        if index:
            figures["u"] = angle(u[index - 1], sign=True)
        if order == 1:
            figures["rough_ratio"] = number(ratios[index] * 10**5)
            figures["delta_u"] = number(delta_u[index - 1], sign=True) if index else ""
        side.written.update({key: Written(figure) for key, figure in figures.items()})
    lines = _bearing_lines(azimuth, gamma, delta_AB, 0)
    return sides, Form(_("Rough bearing"), [_("Value")], lines)


def _bearing_lines(azimuth: Exact, gamma: Exact, delta: Exact, decimals: int) -> list[Line]:
    """(29)."""
    return [
        Line("azimuth", "$A_{AB}$", [angle(azimuth, decimals)], ruled=bool(decimals)),
        Line("gamma", "−$γ_A$", [angle(-gamma, decimals, sign=True)]),
        Line("delta", "+$δ_{AB}$", [f"{number(delta, decimals, sign=True)}″"]),
        Line("alpha", "$α_{AB}$", [angle((azimuth - gamma + delta) % _TURN, decimals)]),
    ]


def _solution(
    u: Sequence[Exact], delta_u: Sequence[Exact], log_AB: Exact
) -> tuple[list[Exact], list[Fraction], Form]:
    """Form 3: the plane angles, and the logarithms of the sides."""
    misclosure = sum(u) + sum(delta_u) - _HALF_TURN
    third = rounded(Fraction(-misclosure, 3), 3)
    shares = [third, third, -misclosure - 2 * third]
    plane = [sum(parts) for parts in zip(u, delta_u, shares, strict=True)]
    logs = _sine_rule(log_AB, plane, 8)

    def line(key: str, label: str, corners: Sequence[int], *logarithms: Logarithm) -> Line:
        given, reduction, share, result = (
            sum(column[corner] for corner in corners) for column in (u, delta_u, shares, plane)
        )
        figures = [angle(given, 3), number(reduction, 3, sign=True)]
        figures += [number(share, 3, sign=True)] * bool(misclosure)
        figures += [angle(result, 3), *(map(str, logarithms) if logarithms else ("", ""))]
        return Line(key, label, figures, ruled=not logarithms)

    lines = [
        line(name, name, [corner], _log_sin(plane[corner], 8), Logarithm(log, 8))
        for name, corner, log in (("C", 2, logs[0]), ("A", 0, logs[2]), ("B", 1, logs[1]))
    ]
    columns = [
        "$u$",
        "$δu$",
        *["−$w$/3"] * bool(misclosure),
        _("Plane angle"),
        "log sin",
        "log $d$",
    ]
    lines.append(line("sum", _("Sum"), range(3)))
    return (
        plane,
        logs,
        Form(_("(表 3) 平面上三角形之最后解算 Form 3: the plane triangle"), columns, lines),
    )


def triangle_by_tables(
    given: Triangle, order: int, edition: Edition
) -> tuple[PlaneTriangle, Worksheet]:
    """The forms, in the order 1, its starting bearing, 2, 3 and 4."""
    volume = open_volume(edition)
    start = forward_by_tables(given.B_arcsec, given.L_arcsec, given.meridian_arcsec, edition)
    rough, bearing = _approximate(volume, given, start, order)
    lines = []
    for side in rough:
        line, written = reduce_line(
            volume, side.start, *side.increments, order, distance=side is rough[0]
        )
        lines.append(line)
        side.written.update(written)
    first = fill(
        _("(表 1) 方向与距离改正数之计算 Form 1: the reductions"),
        [*_rows(_STEPS_1), Row(6, "L0", "$L_0$", ruled=True), *reduction_rows(order)],
        {side_name(*ends): side.written for ends, side in zip(_SIDES, rough, strict=True)},
    )

    AB, AC, BC = lines
    log_S, azimuth = rounded(given.log_side, 8), rounded(given.azimuth_arcsec, 3)
    log_d = log_S + AB.log_ratio / 10**8
    second = Form(
        _("(表 2) 起算边 Form 2: the first side"),
        [_("Value")],
        [
            Line("log_S", "log $S_{AB}$", [str(Logarithm(log_S, 8))]),
            Line("log_ratio", "log $d$ − log $S$", [number(AB.log_ratio)]),
            Line("log_d", "log $d_{AB}$", [str(Logarithm(log_d, 8))]),
            *_bearing_lines(azimuth, start.convergence_arcsec, AB.delta_12_arcsec, 3),
        ],
    )

    u = [rounded(at_corner, 3) for at_corner in given.angles_arcsec]
    delta_u = reductions.angle_corrections(AB, AC, BC, given.turn)
    plane, logs, third = _solution(u, delta_u, log_d)
    alpha = azimuth - start.convergence_arcsec + AB.delta_12_arcsec
    turns = given.turn * plane[0], -given.turn * plane[1]
    sides = _three_sides((start.x, start.y), alpha, turns, logs, final=True)
    fourth = fill(
        _("(表 4) 精确平面坐标之计算 Form 4: the coordinates"),
        _rows(_STEPS_4),
        {side_name(*ends): side.written for ends, side in zip(_SIDES, sides, strict=True)},
    )

    corners = sides[0].start, sides[0].end, sides[1].end
    result = PlaneTriangle(corners, plane, delta_u, sum(u) + sum(delta_u) - _HALF_TURN)
    forms = [first, bearing, second, third, fourth]
    notes = _checks(edition.ellipsoid, given, result)
    return result, Worksheet("椭球面三角形转化为平面三角形之计算", forms, notes)


def _checks(ellipsoid: Ellipsoid, given: Triangle, found: PlaneTriangle) -> list[str]:
    true = reductions.exact_triangle(ellipsoid, given)
    errors = [
        f"${axis}_{name}$ {number((by_tables - exactly) * 1000, 1, sign=True)} mm"
        for name, corner, true_corner in zip("ABC", found.corners, true.corners, strict=True)
        for axis, by_tables, exactly in zip("xy", corner, true_corner, strict=True)
    ]
    excess = reductions.spherical_excess(ellipsoid, found.corners)
    check = _("Check: −Σ$δu$ = {sum}″; spherical excess by area {excess}″; misclosure $w$ {w}″.")
    return [
        check.format(
            sum=number(-sum(found.corrections_arcsec), 3),
            excess=number(excess, 3),
            w=number(found.misclosure_arcsec, 3, sign=True),
        ),
        against_exact(*errors),
    ]
