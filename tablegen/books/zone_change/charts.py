"""The auxiliary-point paper's charts, and the plots of Table V."""

import cmath
import math
from collections.abc import Iterator

from tablegen.angles import DEGREE
from tablegen.arithmetic import Real
from tablegen.books.drawing import Drawing
from tablegen.books.edition import Edition
from tablegen.books.forms import number
from tablegen.books.zone_change.comparison import DISTANCES, METHODS, worst_error
from tablegen.books.zone_change.plan import example_latitude
from tablegen.books.zone_change.plot import Plot
from tablegen.geodesy.auxiliary_point import CM_PER_KM2, HALF_SIDE, AuxiliaryPoint
from tablegen.language import _
from tablegen.tabulation.markup import plain

__all__ = ["cassini_chart", "dv_chart", "error_plot", "overlap_corners", "overlap_means", "v_chart"]

_HALF_KM = HALF_SIDE // 1000


def overlap_corners(edition: Edition) -> list[AuxiliaryPoint]:
    """The paper's points 1 to 4: north-west, north-east, south-west and south-east in 3° zones."""
    middle = example_latitude(edition)
    return [
        AuxiliaryPoint(edition.ellipsoid, middle + north, 3 * DEGREE, lb)
        for north in (DEGREE, -DEGREE)
        for lb in (5850, 6750)
    ]


def overlap_means(edition: Edition) -> tuple[Real, Real]:
    """k_η, to first order as in the paper, and k_ξ: their means at the corners, in cm/km²."""
    corners = overlap_corners(edition)
    return (
        sum(point.k_eta_first_order for point in corners) * CM_PER_KM2 / 4,
        sum(point.k_xi for point in corners) * CM_PER_KM2 / 4,
    )


def _ticks(values: range, scale: float = 1) -> dict[float, str]:
    return {k * scale: f"{k * scale:g}".replace("-", "−") for k in values}


def _sheet(zeta: complex) -> complex:
    """ξ is north and η east."""
    return complex(zeta.imag, zeta.real)


def _between(first: float, last: float, steps: int) -> Iterator[float]:
    return (first + (last - first) * k / steps for k in range(steps + 1))


def v_chart(edition: Edition, axis: str) -> Drawing:
    k_eta, k_xi = overlap_means(edition)
    # v′x + i v′y = −k ζ², so either part is the real part of w ζ².
    w = -complex(k_xi, k_eta) * (1 if axis == "x" else -1j)
    plot = Plot(-_HALF_KM * (1 + 1j), _HALF_KM * (1 + 1j), 120, 120)
    ticks = _ticks(range(-_HALF_KM, _HALF_KM + 1, 2))
    plot.axes(ticks, ticks, ("η = Δy₁ (km)", "ξ = Δx₁ (km)"))
    reach = 1.5 * _HALF_KM
    most = int(abs(w) * reach**2 / 2) * 2
    labels = []
    for level in range(-most, most + 1, 2):
        bold = level % 10 == 0
        for sign in (1, -1):
            if level:
                # The hyperbola w ζ² = level (1 + i sinh 2u).
                vertex = sign * cmath.sqrt(level / w)
                end = math.acosh(reach / abs(vertex)) + 0.01
                points = [
                    vertex * complex(math.cosh(u), math.sinh(u)) for u in _between(-end, end, 40)
                ]
            else:
                along = cmath.sqrt(sign * 1j / w) * abs(w) ** 0.5
                points, vertex = [along * r for r in (-reach, 0, reach)], 7 * along
            plot.curve(map(_sheet, points), 0.32 if bold else 0.08)
            # Towards the corners the curves crowd, and only every other one is named.
            named = abs(level) < 5 or level % (10 if abs(vertex) < 11.5 else 20) == 0
            if named and plot.holds(_sheet(vertex), 0.45):
                labels.append((_sheet(vertex), number(level, sign=True)))
    for label in labels:
        plot.label(*label)
    return plot.drawing


def dv_chart(factor: float) -> Drawing:
    """For dv = −factor · v · dB."""
    first = math.floor(math.log10(0.5 / factor))
    plot = Plot(complex(first, -1), complex(first + 2, 0), 124, 110)

    def decades(start: int, count: int, named: str) -> dict[float, str]:
        values = [
            (k, k * 10.0**power) for power in range(start, start + count) for k in range(1, 10)
        ]
        values.append((1, 10.0 ** (start + count)))
        return {math.log10(value): f"{value:g}" * (str(k) in named) for k, value in values}

    plot.axes(decades(first, 2, "1235"), decades(-1, 1, "123456789"), ("|v| (cm)", "|dB| (°)"))

    def place(dv: float, lg_dB: float) -> complex:
        return complex(math.log10(dv / factor) - lg_dB, lg_dB)

    for dv in (0.5, 1.5, 2.5):
        plot.curve((place(dv, lg_dB) for lg_dB in _between(0, -1, 20)), 0.35)
        plot.label(place(dv, -0.12), f"{dv} cm", 1 - 1j)
    for dv, text in ((0.25, "dv = 0"), (0.87, "|dv| = 1 cm"), (1.94, "|dv| = 2 cm")):
        plot.label(place(dv, -0.45), text, 1 - 1j)
    return plot.drawing


def _cassini_oval(constant: float) -> list[list[complex]]:
    """ζ, in half base lines, where |ζ² − 1| has that value."""
    turns = [cmath.exp(1j * t) for t in _between(-math.pi, math.pi, 160)]
    half = [cmath.sqrt(1 + constant * turn) for turn in turns]
    return [half, [-zeta for zeta in half]]


def cassini_chart() -> Drawing:
    plot = Plot(-1.5 - 1.8j, 1.5 + 1.8j, 120, 144)
    plot.axes(_ticks(range(-3, 4), 0.5), _ticks(range(-3, 4), 0.5), ("ρ sin φ", "ρ cos φ"))
    for reach in (2 / 3, 1):
        corners = [complex(a * reach, b) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
        plot.curve(corners, 0.15, "1.5 0.8")
    plot.curve([-1j, 1j], 0.5)
    constants = [k / 5 for k in range(2, 16)]
    for constant in constants:
        for half in _cassini_oval(constant):
            plot.curve(map(_sheet, half), 0.35 if constant % 1 == 0 else 0.15)
    for constant in constants:
        for sign in (1, -1):
            # Small ovals are named at their ends, and the others on their flanks.
            turn = 1 if constant <= 1 else cmath.exp(2.75j)
            zeta = sign * cmath.sqrt(1 + constant * turn)
            plot.label(_sheet(zeta), f"{constant:.1f}", _sheet(1j * turn / zeta))
    for name, north in (("N", 1), ("M", 0), ("S", -1)):
        x, y = plot.at(north * 1j)
        plot.drawing.dot((x, y), 0.6)
        plot.drawing.text((x + 2.6 - 0.6 * abs(north), y + 0.9 - 2 * north), name)
    return plot.drawing


def error_plot(edition: Edition, width_deg: int) -> Drawing:
    plot = Plot(-2j, 60 + 5j, 92, 165, right_mm=40)
    names = ("0.01 mm", "0.1 mm", "1 mm", "1 cm", "10 cm", "1 m", "10 m", "100 m")
    plot.axes(
        _ticks(range(0, 61, 10)),
        {float(power): name for power, name in enumerate(names, -2)},
        (_("distance from the auxiliary point (km)"), ""),
    )
    curves = {}
    for method in METHODS:
        errors = (worst_error(edition, width_deg, method, row.value) for row in DISTANCES)
        curves[plain(f"{_(method.name)} {_(method.formula)}")] = [
            complex(row.value, math.log10(error))
            for row, error in zip(DISTANCES, errors, strict=True)
        ]
    dashes, free = ("", "1.8 0.7", "0.4 0.6"), 0.0
    for index, (name, curve) in enumerate(sorted(curves.items(), key=lambda c: -c[1][-1].imag)):
        plot.curve(curve, 0.3, dashes[index % 3])
        x, y = plot.at(complex(60, min(max(curve[-1].imag, -2), 5)))
        free = max(free + 3.3, y - 1.5)
        plot.drawing.line([(x, y), (x + 3, free), (x + 8, free)], width=0.3, dash=dashes[index % 3])
        plot.drawing.text((x + 9, free + 0.85), name, size=2.5, anchor="start")
    return plot.drawing
