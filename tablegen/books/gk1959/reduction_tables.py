"""Tables V to VII: the factors and small terms (14) of the reductions. Lengths are in km."""

import math
from fractions import Fraction
from itertools import count

from tablegen.angles import DEGREE
from tablegen.arithmetic import Exact, Real, fixed, mp, per_precision, real, rounded
from tablegen.books.edition import Edition
from tablegen.books.manuscript import gloss
from tablegen.geodesy.ellipsoid import Ellipsoid, rho
from tablegen.language import _
from tablegen.tabulation.arguments import Argument, batches, number_steps
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.critical import CriticalTable
from tablegen.tabulation.tables import Column, Panel, Table
from tablegen.tabulation.tabulate import across, arrange

__all__ = ["DELTA_Y_LIMIT_KM", "Y_LIMIT_KM", "table_V", "table_VI", "table_VII"]

DELTA_Y_LIMIT_KM = 50
Y_LIMIT_KM = 390


@per_precision()
def _footpoint_R(ellipsoid: Ellipsoid, x_km: Exact) -> Real:
    return ellipsoid.footpoint(1000 * x_km).R / 1000


def table_V(edition: Edition, latitudes: tuple[int, int]) -> Section:
    def f(x_km: Exact) -> Real:
        return rho() / (2 * _footpoint_R(edition.ellipsoid, x_km) ** 2)

    def f_prime(x_km: Exact) -> Real:
        return 10**8 * mp.log10(mp.e) / (2 * _footpoint_R(edition.ellipsoid, x_km) ** 2)

    south, north = (float(edition.ellipsoid.parallel(B * DEGREE).X) / 1e5 for B in latitudes)
    # Off the central meridian x passes the last parallel's X, by 6 km at the most.
    rows = number_steps(100 * math.floor(south), 100 * math.ceil(north + 0.06), 100)
    columns = [
        Column("f", f, 8, head="$f$"),
        Column("f_prime", f_prime, 6, head="$f$ ′", label="f′"),
    ]
    table = Table("reduction_factors", "x_km", "$x_m$\n(km)")
    title = _("(表 V) 方向与距离改化式中之系数 $f$、$f$ ′ 表")
    panels = [Panel(table, some_rows, columns) for some_rows in batches(rows, 50)]
    return Section(
        title, arrange(panels, title, side_by_side=2), gloss("Factors of the reductions")
    )


def table_VI(edition: Edition, latitudes: tuple[int, int]) -> Section:
    # The original takes R at 35°, whatever the latitude.
    def R2() -> Real:
        return (edition.ellipsoid.parallel(35 * DEGREE).R / 1000) ** 2

    II_s = CriticalTable(
        lambda delta_y: Fraction(delta_y**2, 12),
        0,
        DELTA_Y_LIMIT_KM,
        inverse=lambda z: mp.sqrt(real(12 * z)),
    )
    III_s = CriticalTable(
        lambda y: y**4 / (6 * R2()), 0, Y_LIMIT_KM, inverse=lambda z: mp.root(6 * R2() * real(z), 4)
    )
    III_delta = CriticalTable(
        lambda y: y**3 / (3 * R2()), 0, Y_LIMIT_KM, 2, lambda z: mp.cbrt(3 * R2() * real(z))
    )

    def stacks(name: str, head: str, critical: CriticalTable, rows: int) -> list[list[Panel]]:
        key, symbol, decimals = ("delta_y", "Δy", 2) if critical is II_s else ("y_m", "y_m", 1)
        limit = Column(
            f"{key}_km_up_to",
            critical.limit,
            decimals,
            head=f"${symbol}$ ≤\n(km)",
            label=f"{symbol} ({name})",
        )
        table = Table(name, name, head)
        return [[Panel(table, some, [limit])] for some in batches(critical.rows(), rows)]

    title = _("(表 VI) 距离与方向改化式中之改正数 II$_s$、III$_s$ 与 III$_δ$ 表")
    third = stacks("III_s", "III$_s$\n(km²)", III_s, 50)
    third += stacks("III_delta", "III$_δ$\n(km)", III_delta, 50)
    pages = [Page(stacks("II_s", "II$_s$\n(km²)", II_s, 45), title=title), Page(third, title=title)]
    return Section(title, pages, gloss("Small terms of the reductions"))


def table_VII(edition: Edition, latitudes: tuple[int, int]) -> Section:
    title = _("(表 VII) 方向改化式中之改正数 Δ 表")
    south, north = latitudes
    bands = [_delta_panels(edition.ellipsoid, B) for B in range(south // 10 * 10, north, 10)]
    pages = [
        Page([[panel for band in pair for panel in band]], title=title)
        for pair in batches(bands, 2)
    ]
    return Section(title, pages, gloss("Last term of the direction reduction"))


def _delta_panels(ellipsoid: Ellipsoid, south: int) -> list[Panel]:
    def delta(delta_y: Exact, y_m: Exact) -> Real:
        p = ellipsoid.parallel((south + 5) * DEGREE)
        return 1000 * rho() * p.eta2 * p.t * real(delta_y * y_m**2) / (p.R / 1000) ** 3

    heads = []
    for units in count():
        y_m = rounded(mp.sqrt(units / delta(DELTA_Y_LIMIT_KM, 1)), 0)
        heads.append(Argument(y_m, fixed(y_m, 0), fixed(y_m, 0)))
        if y_m > Y_LIMIT_KM:
            break
    band = f"{south}°—{south + 10}°"
    named = [Argument(h.value, f"{h.label} ({band})", h.printed) for h in heads]
    table = Table("direction_delta", "delta_y_km", "$Δy$\n(km)")
    return [
        Panel(
            table,
            number_steps(10, DELTA_Y_LIMIT_KM, 10),
            columns,
            _("緯度 {band}").format(band=band) + "\u2003Δ (0.001″)",
            {"B_arcsec": south * DEGREE},
        )
        for columns in batches(across("y_m_km", named, delta, group="$y_m$ (km)"), 12)
    ]
