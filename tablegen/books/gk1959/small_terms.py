"""Tables II to IV: the last terms of the series, δx, δγ, δB, δy and δl."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import Exact, Real, mp, real, round_units
from tablegen.books.edition import Edition
from tablegen.books.manuscript import gloss
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.gauss_kruger import exact_mapping
from tablegen.geodesy.series import Series, series_at
from tablegen.language import _
from tablegen.tabulation.arguments import Argument, angle_steps, batches
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.tables import Panel, Table
from tablegen.tabulation.tabulate import across, arrange

__all__ = ["L_LIMIT_ARCSEC", "SMALL_TERMS", "table_II", "table_III", "table_IV"]

L_LIMIT_ARCSEC = 7 * DEGREE // 2


def _exact_x(s: Series, l: Exact) -> Real:
    return exact_mapping(s.parallel.ellipsoid).forward(s.parallel.latitude_arcsec, l).x - s.x(l)


def _exact_y(s: Series, l: Exact) -> Real:
    return exact_mapping(s.parallel.ellipsoid).forward(s.parallel.latitude_arcsec, l).y - s.y(l)


def _exact_gamma(s: Series, l: Exact) -> Real:
    point = exact_mapping(s.parallel.ellipsoid).forward(s.parallel.latitude_arcsec, l)
    return point.convergence_arcsec - s.convergence(l)


def _from_footpoint(s: Series, l: Exact) -> tuple[Real, Real]:
    """What the exact δB and δl add to the series', at the y for which (8) leads to this l."""
    y = l * s.b1
    for _round in range(4):
        y = (l - s.delta_l(l)) * (s.b1 + s.B2 * y**2 / 10**10)
    y_prime = y**2 / 10**10
    B_exact, l_exact = exact_mapping(s.parallel.ellipsoid).inverse(s.X, y)
    delta_B = real(s.parallel.latitude_arcsec) - y_prime * (s.A1 + s.A2 * y_prime) - B_exact
    return delta_B - s.delta_B(l), l_exact - y / (s.b1 + s.B2 * y_prime) - s.delta_l(l)


@dataclass(frozen=True)
class SmallTerm:
    name: str
    symbol: str
    unit: str
    per_unit: int
    power: int
    row_step_deg: int
    factor: str
    """Its letter in (12) or (13)."""
    remainder: Callable[[Series, Exact], Real]
    """What the series leaves out."""

    @property
    def at_footpoint(self) -> bool:
        return self in (_B, _L)

    def factor_at(self, ellipsoid: Ellipsoid, B_arcsec: Exact) -> Real:
        """The term in its own unit, where l is 10 000″."""
        return getattr(series_at(ellipsoid, B_arcsec), self.name)(10_000) * self.per_unit


_X = SmallTerm("delta_x", "$δx$", "mm", 1000, 6, 5, "$X$", _exact_x)
_Y = SmallTerm("delta_y", "$δy$", "mm", 1000, 5, 1, "$Y$", _exact_y)
_GAMMA = SmallTerm("delta_gamma", "$δγ$", "0.001″", 1000, 5, 5, "$Z$", _exact_gamma)
_B = SmallTerm(
    "delta_B", "$δB$", "0.0001″", 10_000, 6, 5, "$φ$", lambda s, l: _from_footpoint(s, l)[0]
)
_L = SmallTerm(
    "delta_l", "$δl$", "0.0001″", 10_000, 5, 1, "$λ$", lambda s, l: _from_footpoint(s, l)[1]
)
SMALL_TERMS = (_X, _Y, _GAMMA, _B, _L)


def _heads(largest: Real, power: int) -> list[Argument]:
    """The l at which the largest row reaches 0, 1, 2 … units, to the first past 3°30′."""
    heads: dict[int, Argument] = {}
    for units in count():
        l = round_units(mp.root(units / largest, power), 0)
        # Near the pole the heads come closer than a second, and then share a column.
        heads[l] = Argument(l, format_angle(l), format_angle(l))
        if l > L_LIMIT_ARCSEC:
            break
    return list(heads.values())


def _panels(term: SmallTerm, edition: Edition, latitudes: tuple[int, int]) -> list[Panel]:
    def by_formula(B_arcsec: Exact, l_arcsec: Exact) -> Real:
        return getattr(series_at(edition.ellipsoid, B_arcsec), term.name)(l_arcsec) * term.per_unit

    def exactly(B_arcsec: Exact, l_arcsec: Exact) -> Real:
        remainder = term.remainder(series_at(edition.ellipsoid, B_arcsec), l_arcsec)
        return by_formula(B_arcsec, l_arcsec) + remainder * term.per_unit

    step, (south, north) = term.row_step_deg, latitudes
    rows = angle_steps(
        south // step * step * DEGREE, -(-north // step) * step * DEGREE, step * DEGREE
    )
    largest = max(abs(by_formula(row.value, 1)) for row in rows)
    function = exactly if edition.method == "exact" else by_formula
    columns = across("l_arcsec", _heads(largest, term.power), function, group=_("經度差 $l$"))
    row_head = _("緯度\n$B_f$") if term.at_footpoint else _("緯度\n$B$")
    table = Table(term.name, "B_arcsec", row_head)
    title = f"{term.symbol} ({term.unit})"
    return [
        Panel(table, some_rows, some_columns, title)
        for some_rows in batches(rows, 51, overlap=True)
        for some_columns in batches(columns, 10)
    ]


def table_II(edition: Edition, latitudes: tuple[int, int]) -> Section:
    title = _("(表 II) 坐标換算改正数 $δx$、$δγ$、$δB$ 表")
    panels = [panel for term in (_X, _GAMMA, _B) for panel in _panels(term, edition, latitudes)]
    stacked = 3 if len(panels[0].rows) <= 11 else 2
    return Section(
        title, arrange(panels, title, stacked=stacked), gloss("Small terms of $x$, $γ$, $B$")
    )


def table_III(edition: Edition, latitudes: tuple[int, int]) -> Section:
    title = _("(表 III) 坐标換算改正数 $δy$ 表")
    pages = arrange(_panels(_Y, edition, latitudes), title)
    return Section(title, [*map(_with_range, pages)], gloss("Small term of $y$"))


def table_IV(edition: Edition, latitudes: tuple[int, int]) -> Section:
    title = _("(表 IV) 坐标換算改正数 $δl$ 表")
    pages = arrange(_panels(_L, edition, latitudes), title)
    return Section(title, [*map(_with_range, pages)], gloss("Small term of l"))


def _with_range(page: Page) -> Page:
    """The page with its first and last l in the running head, for a reader who leafs through."""
    columns = page.panels[0].columns
    ends = dict.fromkeys([columns[0].head, columns[-1].head])
    return replace(page, corner="–".join(ends))
