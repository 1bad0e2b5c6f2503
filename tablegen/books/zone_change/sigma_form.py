"""The form of the 1956 paper's table 2, worked from the entries of Tables I to III alone."""

import functools
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact, rounded
from tablegen.books import open_book
from tablegen.books.edition import Edition
from tablegen.books.forms import number
from tablegen.books.zone_change.plan import latitudes
from tablegen.books.zone_change.sigma_tables import (
    GRID_KM,
    REACH_X_KM,
    REACH_Y_KM,
    STEP_ARCSEC,
    band_middle,
)
from tablegen.errors import TablegenError
from tablegen.geodesy.sigma import second_order
from tablegen.language import _
from tablegen.tabulation.book import Entry
from tablegen.tabulation.worksheet import Form, Line, Worksheet

__all__ = ["Rezoned", "rezone_by_sigma"]

_ORIGINAL = Edition()
_METRES_PER_STEP = 37_000


class Rezoned(NamedTuple):
    x: Fraction
    y: Fraction
    worksheet: Worksheet


@functools.lru_cache(maxsize=65_536)
def _entry(edition: Edition, table: str, key: str, B_arcsec: Exact, **others: Exact) -> Entry:
    return open_book("zone-change", edition).look_up(table, key, B_arcsec=B_arcsec, **others)


def _nearest_row(edition: Edition, x: Fraction) -> int:
    south, north = (limit * DEGREE // STEP_ARCSEC for limit in latitudes(edition))
    guess = min(max(round(x / _METRES_PER_STEP), south), north)
    rows = [k * STEP_ARCSEC for k in range(max(guess - 2, south), min(guess + 2, north) + 1)]
    return min(rows, key=lambda B: abs(_entry(edition, "conversion", "x0", B).cell.value - x))


def _small_term(
    edition: Edition, table: str, B_arcsec: Exact, dx: Fraction, dy: Fraction
) -> tuple[Fraction, int]:
    """In metres, by linear interpolation between four entries; and their page."""
    middle, step = band_middle(edition, table[:-2], B_arcsec), 1000 * GRID_KM

    def neighbours(metres: Fraction) -> list[tuple[int, Fraction]]:
        below, part = divmod(metres / step, 1)
        return [(k * GRID_KM, w) for k, w in ((below, 1 - part), (below + 1, part)) if w]

    entries = [
        (_entry(edition, table, "value", middle, delta_x_km=x_km, delta_y_km=y_km), wx * wy)
        for x_km, wx in neighbours(dx)
        for y_km, wy in neighbours(dy)
    ]
    millimetres = sum(entry.cell.value * weight for entry, weight in entries)
    return Fraction(millimetres) / 1000, entries[0][0].page


def rezone_by_sigma(
    x: Exact,
    y: Exact,
    edition: Edition = _ORIGINAL,
    *,
    eastward: bool | None = None,
    latitude_arcsec: Exact | None = None,
) -> Rezoned:
    """x₂ and y₂ in the next 6° zone, from x₁ and the natural y₁.

    The direction is towards the nearer boundary unless stated. The auxiliary point is the row of
    Table I with the nearest x₀, unless its latitude is given.
    """
    x1, y1 = rounded(x, 3), rounded(y, 3)
    side = 1 if (y1 >= 0 if eastward is None else eastward) else -1
    B = _nearest_row(edition, x1) if latitude_arcsec is None else latitude_arcsec
    _check_row(edition, B)
    keys = ("x0", "y0", "theta", "sin_theta", "one_minus_cos_theta", "k1", "k2")
    row = {key: _entry(edition, "conversion", key, B) for key in keys}
    x0, y0, _theta, sin, versine, k1, k2 = (entry.cell.value for entry in row.values())
    dx, dy = x1 - x0, side * y1 - y0
    _check_reach(edition, dx, dy, side, is_chosen=latitude_arcsec is not None)
    page = (row["x0"].page,)

    def given(key: str, label: str, value: Fraction, pages: tuple[int, ...] = ()) -> Line:
        return Line(key, label, [number(value, 4)], pages=pages)

    def total(
        axis: str, start: Fraction, terms: list[tuple[str, str, Fraction]]
    ) -> tuple[Fraction, list[Line]]:
        # The terms keep a guard digit, lest six roundings add up to millimetres.
        lines = [Line(key, label, [number(v, 4, sign=True)]) for key, label, v in terms]
        start += sum(rounded(value, 4) for _key, _label, value in terms)
        for name, symbol in (("sigma", "σ"), ("d_sigma", "dσ")):
            value, where = _small_term(edition, f"{name}_{axis}", B, dx, dy)
            start += rounded(value, 4)
            figures = [number(value, 4, sign=True)]
            lines.append(Line(name, f"+${symbol}_{axis}$", figures, pages=[where]))
        return start, lines

    by_k1, by_k2 = second_order(k1, 0 * k2, dx, dy), second_order(0 * k1, k2, dx, dy)
    north, x_lines = total(
        "x",
        dx,
        [
            ("versine", "−$Δx_1$(1 − cos $θ$)", -dx * versine),
            ("sine", "−$Δy_1$ sin $θ$", -dy * sin),
            ("k1", "−$k_1 Δx_1 Δy_1$", by_k1.x),
            ("k2", "−$k_2 (Δx_1^2 − Δy_1^2)$/2", by_k2.x),
        ],
    )
    inward, y_lines = total(
        "y",
        dy,
        [
            ("versine", "−$Δy_1$(1 − cos $θ$)", -dy * versine),
            ("sine", "+$Δx_1$ sin $θ$", dx * sin),
            ("k1", "+$k_1 (Δx_1^2 − Δy_1^2)$/2", by_k1.y),
            ("k2", "−$k_2 Δx_1 Δy_1$", by_k2.y),
        ],
    )
    x2, y2 = x0 + north, side * (inward - y0)
    labels = ("$θ$", "sin $θ$", "1 − cos $θ$", "$k_1$ ($10^{−13}$)", "$k_2$ ($10^{−13}$)")
    auxiliary = [
        Line("latitude", "$φ_0$", [format_angle(B, last="minutes")], pages=page),
        *(
            Line(key, label, [row[key].cell.printed], pages=page)
            for key, label in zip(keys[2:], labels, strict=True)
        ),
    ]
    x_form = [
        given("x1", "$x_1$", x1),
        given("x0", "$x_0$", x0, page),
        Line("delta_1", "$Δx_1$", [number(dx, 4)], ruled=True),
        *x_lines,
        Line("delta_2", "$Δx_2$", [number(north, 4)], ruled=True),
        given("x2", "$x_2 = x_0 + Δx_2$", x2),
    ]
    y_form = [
        given("y1", "|$y_1$|", abs(y1)),
        given("y0", "$y_0$", y0, page),
        Line("delta_1", "$Δy_1$", [number(dy, 4)], ruled=True),
        *y_lines,
        Line("delta_2", "−$Δy_2$", [number(inward, 4)], ruled=True),
        given("y2", f"$y_2$ = {'−' if side > 0 else '+'}($y_0 + Δy_2$)", y2),
    ]
    heads = "", _("符號 Item")
    forms = [
        Form(_("補助點 Auxiliary point"), [_("Value")], auxiliary, heads),
        Form(_("縱坐標 $x$"), [_("Metres")], x_form, heads),
        Form(_("橫坐標 $y$"), [_("Metres")], y_form, heads),
    ]
    title = _("六度帶坐標換算 West to east") if side > 0 else _("六度帶坐標換算 East to west")
    return Rezoned(rounded(x2, 3), rounded(y2, 3), Worksheet(title, forms))


def _check_row(edition: Edition, B_arcsec: Exact) -> None:
    south, north = latitudes(edition)
    if B_arcsec % STEP_ARCSEC or not south * DEGREE <= B_arcsec <= north * DEGREE:
        raise TablegenError(
            f"Table I has no row for {format_angle(B_arcsec)}; give --about a multiple of "
            f"{STEP_ARCSEC // MINUTE}′ from {south}° to {north}° north"
        )


def _check_reach(edition: Edition, dx: Fraction, dy: Fraction, side: int, is_chosen: bool) -> None:
    south, north = latitudes(edition)
    if abs(dx) > 1000 * REACH_X_KM:
        remedy = (
            "give --about a nearer row"
            if is_chosen
            else f"Table I covers {south}° to {north}° north. Use --by exact, or another volume "
            "with --latitudes"
        )
        raise TablegenError(
            f"the point is {float(abs(dx)) / 1000:.1f} km {'north' if dx > 0 else 'south'} of its "
            f"auxiliary point, past the limit of {REACH_X_KM} km; {remedy}"
        )
    if abs(dy) > 1000 * REACH_Y_KM:
        raise TablegenError(
            f"the point is {float(abs(dy)) / 1000:.1f} km from the zone's "
            f"{'east' if side > 0 else 'west'} boundary, past the σ tables' limit of "
            f"{REACH_Y_KM} km; use --by exact"
        )
