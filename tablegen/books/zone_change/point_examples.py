"""The worked examples of §2 and §3, which all carry the same point from one 3° zone to the next."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import rounded
from tablegen.books import open_book
from tablegen.books.edition import Edition
from tablegen.books.forms import number
from tablegen.books.formula_values import Symbols
from tablegen.books.zone_change import charts
from tablegen.books.zone_change.plan import example_latitude, latitudes
from tablegen.books.zone_change.point_form import chain_form, series_form
from tablegen.books.zone_change.symbols import about, by_formulas, parts, rezoned, with_base_line
from tablegen.geodesy.auxiliary_point import CM_PER_KM2, AuxiliaryPoint
from tablegen.geodesy.conformal import Complex, Expansion, grid_point, plane_point
from tablegen.language import _, pgettext
from tablegen.prose import Listing
from tablegen.tabulation.arguments import batches

__all__ = ["Examples"]

_MERIDIAN = 111 * DEGREE
_WIDTH = 3 * DEGREE
_STEPS = (9000 - 7000j, 4000 + 11000j, -10000 + 3000j)
"""From the whole kilometres nearest to M, to P1, P2 and P3."""


def _lines(values: Symbols, *groups: Mapping[str, tuple[str, int]]) -> Listing:
    """A working: each label with the value of its symbol to so many decimals, in ruled groups."""
    rows: list[list[str]] = []
    ruled = []
    for group in groups:
        ruled.append(len(rows))
        rows += [[label, number(values[name], places)] for label, (name, places) in group.items()]
    return Listing([], rows, "ld", ruled_rows=ruled[1:])


_RESULT = {"$x_2$": ("x_2", 4), "$y_2$": ("y_2", 4)}


class Examples:
    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.M = AuxiliaryPoint(edition.ellipsoid, example_latitude(edition), _WIDTH, 105 * MINUTE)
        origin = plane_point(rounded(self.M.z1.real, -3), rounded(self.M.z1.imag, -3))
        self.points = [origin + step for step in _STEPS]
        self.P = complex(self.points[1])
        self.exact = rezoned(self.M, self.P)
        self.whole_degree = round(self.M.B_arcsec / DEGREE) * DEGREE

    def by_table_IV(self) -> list[Listing]:
        """The coefficients and the working, about the nearest whole degree of the boundary."""
        book, B = open_book("zone-change", self.edition), self.whole_degree
        where = {"B_arcsec": B, "la_arcsec": _WIDTH, "lb_arcsec": _WIDTH // 2}
        c = [
            plane_point(
                *(book.look_up("coefficients", f"{p}{n}", **where).cell.value for p in "ab")
            )
            for n in (1, 2, 3)
        ]
        start = self._on_boundary(B)
        series = Expansion(start, start.conjugate(), c)
        worked = series_form("", (B, _MERIDIAN + _WIDTH // 2), series, self.points[1])
        return [form.listing() for form in worked.forms]

    def _on_boundary(self, B_arcsec: int) -> Complex:
        z = grid_point(self.edition.ellipsoid, B_arcsec, _WIDTH // 2)
        return plane_point(rounded(z.real, 4), rounded(z.imag, 4))

    def boundary_points(self) -> Listing:
        """The coordinates of every whole degree at l = 1°30′, in three runs side by side."""
        south, north = latitudes(self.edition)
        points = {B: self._on_boundary(B * DEGREE) for B in range(south, north + 1)}
        entries = [[f"{B}°", number(z.real, 4), number(z.imag, 4)] for B, z in points.items()]
        runs = batches(entries, math.ceil(len(entries) / 3))
        rows = [
            [text for run in runs for text in (run[index] if index < len(run) else [""] * 3)]
            for index in range(len(runs[0]))
        ]
        return Listing(["$B_0$", "$x_0$", "$y_0$"] * len(runs), rows, "rdd" * len(runs))

    @cached_property
    def chain(self) -> list[Listing]:
        """The constants of M, and the forms for x and for y."""
        named = [(f"P{n}", z) for n, z in enumerate(self.points, 1)]
        return [form.listing() for form in chain_form(self.M, named).forms]

    @property
    def worst_of_chain_mm(self) -> str:
        """Rounded up."""
        worst = max(abs(self.M.series(z, 2) - self.M.rezone_exactly(z)) for z in self.points)
        return number(1000 * worst + 0.05, 1)

    def means(self) -> Listing:
        """The paper's table of k at the corners of an overlap."""
        rows = [
            [
                str(n),
                format_angle(corner.B_arcsec, last="minutes"),
                format_angle(corner.lb_arcsec),
                *(number(k * CM_PER_KM2, 4) for k in (corner.k_eta_first_order, corner.k_xi)),
            ]
            for n, corner in enumerate(charts.overlap_corners(self.edition), 1)
        ]
        means = (number(k, 4) for k in charts.overlap_means(self.edition))
        head = [pgettext("chart", "Point"), "$B_0$", "$l^b$", "$k_η$ (cm/km²)", "$k_ξ$ (cm/km²)"]
        return Listing(head, [*rows, [_("mean"), "", "", *means]], "crrdd", ruled_rows=[4])

    def chart_readings(self, xi_km: int, eta_km: int, factor: float) -> Listing:
        """v′ as the charts give it, corrected for an auxiliary point a degree further north."""
        k_eta, k_xi = map(float, charts.overlap_means(self.edition))
        given = {r"k_\eta": k_eta, r"k_\xi": k_xi, r"\xi": xi_km, r"\eta": eta_km}
        values = by_formulas(given, "22")
        rows = []
        for axis in "xy":
            v = round(values[f"v'_{axis}"])
            dv = round(-factor * v)
            rows.append([f"$v′_{axis}$", *(number(cm, sign=True) for cm in (v, dv, v + dv))])
        return Listing(["cm", "$v$", "$dv$", "$v + dv$"], rows, "cddd")

    def given(self) -> list[Listing]:
        """What the older methods start from."""
        values = about(self.M, self.P)
        names = ("(x_0)_1", "(y_0)_1", "(x_0)_2", "(y_0)_2")
        steps = {"$Δx_1$": (r"\Delta x_1", 4), "$Δy_1$": (r"\Delta y_1", 4)}
        return [
            _lines(values, {f"${name}$": (name, 4) for name in names}),
            _lines(values, steps, {"$R$": ("R", 0), "$θ$": (r"\theta", 9)}),
        ]

    def virovets(self) -> tuple[Listing, str]:
        """The working, and its error in metres."""
        values = by_formulas(about(self.M, self.P), "6")
        turn = {
            "$Δδ$": (r"\Delta\delta", 9),
            "$Δα$": (r"\Delta\alpha", 9),
            "$Δm$": (r"\Delta m", 9),
        }
        return _lines(values, turn, _RESULT), number(self._error(values), 2)

    def hungarian(self) -> tuple[list[Listing], str]:
        """The working, and its error in millimetres."""
        values = by_formulas(about(self.M, self.P), "8")
        turned = {"$Δx$": (r"\Delta x", 4), "$Δy$": (r"\Delta y", 4)}
        lengths = {"$m_1$": ("m_1", 9), "$m_2$": ("m_2", 9), "$Δm$": (r"\Delta m", 9)}
        bends = {"$δ_1$": (r"\delta_1", 9), "$δ_2$": (r"\delta_2", 9), "$Δδ$": (r"\Delta\delta", 9)}
        working = [_lines(values, turned, lengths), _lines(values, bends, _RESULT)]
        return working, number(1000 * self._error(values), 1)

    def hunger(self) -> tuple[list[Listing], str]:
        """The working from a base line, and its error in millimetres."""
        values = by_formulas(with_base_line(self.M, self.P), "12")
        misfit = complex(self.M.z2) - (values["z_2^N"] + values["z_2^S"]) / 2
        values = by_formulas(values | parts("v_z^M", misfit), "19", "18", "15")
        values |= {k: values[k] * CM_PER_KM2 for k in (r"k_\xi", r"k_\eta")}

        def metres(*names: str) -> dict[str, tuple[str, int]]:
            return {f"${name}$": (name, 4) for name in names}

        similarity = {"$a$": ("a", 9), "$b$": ("b", 9)}
        k = {"$k_ξ$ (cm/km²)": (r"k_\xi", 5), "$k_η$ (cm/km²)": (r"k_\eta", 5)}
        ends, at_M = metres("x_2^N", "y_2^N", "x_2^S", "y_2^S"), metres("v_x^M", "v_y^M")
        step = {"$ξ$": (r"\xi", 4), "$η$": (r"\eta", 4)}
        working = [
            _lines(values, ends, similarity, at_M),
            _lines(values, k, step, metres("v_x", "v_y"), _RESULT),
        ]
        return working, number(1000 * self._error(values), 1)

    def _error(self, values: Symbols) -> float:
        return abs(complex(values["x_2"], values["y_2"]) - self.exact)

    def coefficients_compared(self, B_arcsec: int) -> Listing:
        """(4)b beside the exact derivatives, in the units of Table IV."""
        point = AuxiliaryPoint(self.edition.ellipsoid, B_arcsec, 6 * DEGREE, 130 * MINUTE)

        def figures(c: Sequence[Complex]) -> list[str]:
            scaled = ((c[0], 9), (c[1] * 10**13, 0), (c[2] * 10**17, 0))
            return [number(part, decimals) for z, decimals in scaled for part in (z.real, z.imag)]

        rows = [
            [_("by (4)b"), *figures(point.coefficients)],
            [_("exact mapping"), *figures(point.exact_coefficients)],
        ]
        heads = (f"${letter}_{n}$" for n in (1, 2, 3) for letter in "ab")
        return Listing(["", *heads], rows, "ldddddd")
