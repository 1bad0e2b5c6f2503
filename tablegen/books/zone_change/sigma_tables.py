"""Tables I to III, after the 1956 paper: the conversion table, σ and dσ."""

from collections.abc import Sequence
from itertools import pairwise

from tablegen.angles import DEGREE, MINUTE
from tablegen.arithmetic import Exact, Real
from tablegen.books.edition import Edition
from tablegen.books.manuscript import gloss
from tablegen.books.zone_change.plan import latitudes
from tablegen.geodesy.sigma import boundary_point
from tablegen.language import _
from tablegen.tabulation.arguments import angle_steps, batches, number_steps
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.cells import DMS, GROUPED, PLAIN, WHOLE_UNITS, Notation
from tablegen.tabulation.tables import Column, Panel, Table
from tablegen.tabulation.tabulate import across

__all__ = [
    "GRID_KM",
    "REACH_X_KM",
    "REACH_Y_KM",
    "STEP_ARCSEC",
    "band_middle",
    "sigma_tables",
]

STEP_ARCSEC = 20 * MINUTE
GRID_KM, REACH_X_KM, REACH_Y_KM = 5, 40, 60
# At the tables' edge σ moves by about 1 mm with each degree, and dσ by a tenth of that.
_BAND_DEG = {"sigma": 2, "d_sigma": 8}


def sigma_tables(edition: Edition) -> list[Section]:
    return [
        _conversion_table(edition),
        _small_terms(edition, "sigma", "σ", _("(表 II) 附加項 $σ_x$、$σ_y$ 表"), "(h) and (i)"),
        _small_terms(
            edition, "d_sigma", "dσ", _("(表 III) 修正值 $dσ_x$、$dσ_y$ 表"), "(j) and (k)"
        ),
    ]


def _conversion_table(edition: Edition) -> Section:
    def column(key: str, name: str, head: str, decimals: int, notation: Notation = PLAIN) -> Column:
        def entry(B_arcsec: Exact) -> Real:
            return getattr(boundary_point(edition.ellipsoid, B_arcsec), name)

        return Column(key, entry, decimals, notation, head=head)

    columns = [
        column("x0", "x0", "$x_0$\nm", 3, GROUPED),
        column("y0", "y0", "$y_0$\nm", 3, GROUPED),
        column("theta", "theta_arcsec", "$θ$", 3, DMS),
        column("sin_theta", "sin", "sin $θ$", 8),
        column("one_minus_cos_theta", "versine", "1 − cos $θ$", 8),
        column("k1", "k1", "$k_1$\n$10^{−13}$/m", 13, WHOLE_UNITS),
        column("k2", "k2", "$k_2$\n$10^{−13}$/m", 13, WHOLE_UNITS),
    ]
    south, north = latitudes(edition)
    table = Table("conversion", "B_arcsec", _("緯度\n$φ_0$"), block=3)
    title = _("(表 I) 六度帶坐標換算表")
    pages = [
        Page(
            [[Panel(table, rows, columns)]],
            title=title,
            corner=f"{rows[0].value // DEGREE}°–{rows[-1].value // DEGREE}°",
        )
        for rows in batches(
            angle_steps(south * DEGREE, north * DEGREE, STEP_ARCSEC), 43, overlap=True
        )
    ]
    return Section(title, pages, gloss("Conversion between 6° zones"))


def _bands(edition: Edition, family: str) -> Sequence[tuple[int, int]]:
    (south, north), width = latitudes(edition), _BAND_DEG[family]
    inner = range(south // width * width + width, north, width)
    return list(pairwise([south, *inner, north]))


def _middle(band: tuple[int, int]) -> int:
    return sum(band) * DEGREE // 2


def band_middle(edition: Edition, family: str, B_arcsec: Exact) -> int:
    """The latitude for which the page of "sigma" or "d_sigma" that serves B is computed."""
    return _middle([b for b in _bands(edition, family) if b[0] * DEGREE <= B_arcsec][-1])


def _small_terms(edition: Edition, family: str, symbol: str, title: str, formulas: str) -> Section:
    rows = number_steps(-REACH_Y_KM, REACH_Y_KM, GRID_KM)
    heads = number_steps(-REACH_X_KM, REACH_X_KM, GRID_KM)

    def panel(axis: str, B_arcsec: int) -> Panel:
        def millimetres(dy_km: int, dx_km: int) -> Real:
            function = getattr(boundary_point(edition.ellipsoid, B_arcsec), f"{family}_{axis}")
            return 1000 * function(1000 * dx_km, 1000 * dy_km)

        return Panel(
            Table(f"{family}_{axis}", "delta_y_km", _("$Δy_1$\n(公里)")),
            rows,
            across("delta_x_km", heads, millimetres, 1, group=_("$Δx_1$ (公里)")),
            f"${symbol}_{axis}$ (mm)",
            {"B_arcsec": B_arcsec},
        )

    pages = [
        Page(
            [[panel(axis, _middle(band)) for axis in "xy"]],
            title=title,
            corner=f"{band[0]}°–{band[1]}°",
            note=_("For {south}° ≤ $φ_0$ {sign} {north}°; computed at {middle}°.").format(
                south=band[0],
                sign="≤" if band[1] == latitudes(edition)[1] else "<",
                north=band[1],
                middle=f"{sum(band) / 2:g}",
            ),
        )
        for band in _bands(edition, family)
    ]
    return Section(title, pages, gloss(f"The small terms {formulas}"))
