"""δx for interpolating between corners, and m − 1 and Δδ for changing zone."""

from fractions import Fraction

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import Exact, Real, real, rounded
from tablegen.books.edition import Edition
from tablegen.books.manuscript import gloss
from tablegen.geodesy.ellipsoid import Ellipsoid, rho
from tablegen.geodesy.gauss_kruger import exact_mapping
from tablegen.language import _
from tablegen.tabulation.arguments import angle_steps, number_steps
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.tables import Panel, Table
from tablegen.tabulation.tabulate import across, arrange, tabulate

__all__ = ["auxiliary_tables"]


def auxiliary_tables(edition: Edition, latitudes: tuple[int, int]) -> list[Section]:
    return [
        Section(
            "附录：辅助用表", [Page(half_title=["附 录", "辅助用表"])], gloss("Auxiliary tables")
        ),
        _delta_x(edition.ellipsoid, latitudes),
        _scale_excess(edition, latitudes),
        _delta_delta(edition.ellipsoid, latitudes),
    ]


def _delta_x(ellipsoid: Ellipsoid, latitudes: tuple[int, int]) -> Section:
    # N/4ρ′², which the original rounds to 0.135 for all latitudes.
    factor = rounded(real(ellipsoid.a) / (4 * (rho() / 60) ** 2), 3)

    def delta_x(B_arcsec: Exact, u: Exact) -> Real:
        p = ellipsoid.parallel(B_arcsec)
        return 2 * p.sin * p.cos * real(factor * u * (Fraction(15, 2) - u))

    title = "改正数 $δ_x$ 表（按经差插入 $x$）"
    return tabulate(
        Table("delta_x", "B_arcsec", "纬度 $B$", block=4),
        title,
        angle_steps(latitudes[0] * DEGREE, latitudes[1] * DEGREE, DEGREE),
        across(
            "u_arcmin", number_steps(0, "7.5", "0.5"), delta_x, 1, group=_("经差 $l − l_1$ (分)")
        ),
        columns_per_panel=16,
        note=_("In metres, to be subtracted from the $x$ found by linear interpolation."),
        english=gloss("For interpolating $x$"),
        level=2,
    )


def _scale_excess(edition: Edition, latitudes: tuple[int, int]) -> Section:
    ellipsoid = edition.ellipsoid

    def by_formula(y_km: Exact, B_arcsec: Exact) -> Real:
        ratio = 1000 * y_km / ellipsoid.parallel(B_arcsec).R
        return 10**6 * (ratio**2 / 2 + ratio**4 / 24)

    def exactly(y_km: Exact, B_arcsec: Exact) -> Real:
        mapping = exact_mapping(ellipsoid)
        point = mapping.inverse(ellipsoid.parallel(B_arcsec).X, 1000 * y_km)
        return 10**6 * (mapping.forward(*point).scale - 1)

    south, north = latitudes[0] // 4 * 4, -(-latitudes[1] // 4) * 4
    heads = angle_steps(south * DEGREE, north * DEGREE, 4 * DEGREE)
    function = exactly if edition.method == "exact" else by_formula
    title = "$m$ − 1 长度变形表（单位为百万分之一）"
    return tabulate(
        Table("scale_excess", "y_km", _("$y_m$\n(公里)")),
        title,
        number_steps(0, 400, 10),
        across("B_arcsec", heads, function, group="纬度 $B$"),
        english=gloss("Scale error"),
        level=2,
    )


def _delta_delta(ellipsoid: Ellipsoid, latitudes: tuple[int, int]) -> Section:
    middle = sum(latitudes) * DEGREE // 2

    def delta_delta(delta_x_km: Exact, apart_km: Exact) -> Real:
        return (
            rho() * real(delta_x_km * apart_km) / (2 * (ellipsoid.parallel(middle).R / 1000) ** 2)
        )

    title = "改正数 $Δδ$ 表"
    panel = Panel(
        Table("delta_delta", "delta_x_km", _("$Δx_1$\n(公里)"), block=4),
        number_steps(0, 10, "0.25"),
        across(
            "delta_y0_km",
            number_steps(0, 700, 50),
            delta_delta,
            1,
            group=_("$(y_0)_2 − (y_0)_1$ (公里)"),
        ),
    )
    note = _("In seconds, at $B$ = {B}; the sign is opposite to that of the arguments’ product.")
    note = note.format(B=format_angle(middle, last="minutes"))
    return Section(title, arrange([panel], title, note=note), gloss("For changing zone"), level=2)
