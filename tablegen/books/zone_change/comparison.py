"""Table V: each method's measured error, by distance from the auxiliary point."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import Exact, Real, mp, per_precision
from tablegen.books.edition import Edition
from tablegen.books.manuscript import gloss
from tablegen.books.zone_change.plan import example_latitude
from tablegen.geodesy.auxiliary_point import HALF_SIDE, AuxiliaryPoint
from tablegen.geodesy.conformal import Complex
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.zone_methods import BaseLine, hungarian, plane_residual, virovets
from tablegen.language import N_, _
from tablegen.tabulation.arguments import number_steps
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = ["DISTANCES", "METHODS", "comparison_table", "worst_error"]

DISTANCES = number_steps(5, 60, 5)
_DIRECTIONS = 8
# The auxiliary point of the paper's points 2 and 4 lies this far past the zones' boundary.
_PAST_BOUNDARY_ARCSEC = 1350


@dataclass(frozen=True)
class Method:
    key: str
    name: str
    formula: str
    rezone: Callable[[BaseLine, Complex], Complex]
    """From a base line through the auxiliary point, and z₁."""
    special: Callable[[Ellipsoid, Exact, Exact], AuxiliaryPoint] | None = None
    """Where the method does not leave the auxiliary point free."""
    decimals: int = 1


def _cubic(line: BaseLine, z: Complex) -> Complex:
    return line.middle.series(z)


METHODS = (
    Method("exact_coefficients", N_("Exact coefficients"), "(4)a",
           lambda b, z: b.middle.exact_series(z, 3), decimals=3),
    Method("cubic", N_("Ye"), "(4)", _cubic),
    Method("grossmann", N_("Grossmann"), "(1)", _cubic, AuxiliaryPoint.grossmann),
    Method("hristow", N_("Hristow"), "A3", _cubic, AuxiliaryPoint.hristow),
    Method("quadratic", N_("Ye"), "(23)", lambda b, z: b.middle.series(z, 2)),
    Method("hungarian", N_("Hungarian"), "(8)", lambda b, z: hungarian(b.middle, z)),
    Method("extended_hunger", "Hunger", "(17)", BaseLine.extended_hunger),
    Method("hunger", "Hunger", "(18)", BaseLine.hunger),
    Method("schroeder_kaestner", "Schroeder–Kästner", "(20)", BaseLine.schroeder_kaestner),
    Method("virovets_mid_line", N_("Virovets"), N_("(6), mid-line"),
           lambda b, z: virovets(b.middle, z, mid_line=True)),
    Method("virovets", N_("Virovets"), "(6)", lambda b, z: virovets(b.middle, z)),
    Method("similarity", N_("Similarity"), "(39)", BaseLine.similarity),
    Method("plane", N_("First order"), N_("of (23)"), lambda b, z: b.middle.series(z, 1)),
)  # fmt: skip


@per_precision()
def _base_line(point: AuxiliaryPoint) -> BaseLine:
    # A new point, because the one that is the key may hold values of another precision.
    fresh = AuxiliaryPoint(point.ellipsoid, point.B_arcsec, point.la_arcsec, point.lb_arcsec)
    return BaseLine(fresh, 2 * HALF_SIDE)


@per_precision()
def _ring(point: AuxiliaryPoint, distance_km: Exact) -> list[tuple[Complex, Complex]]:
    middle = _base_line(point).middle
    ring = [middle.z1 + 1000 * distance_km * root for root in mp.unitroots(_DIRECTIONS)]
    return [(z1, middle.rezone_exactly(z1)) for z1 in ring]


def _free_point(edition: Edition, width_deg: int) -> AuxiliaryPoint:
    la = width_deg * DEGREE
    lb = la // 2 + _PAST_BOUNDARY_ARCSEC
    return AuxiliaryPoint(edition.ellipsoid, example_latitude(edition), la, lb)


def _predicted(point: AuxiliaryPoint, formula: str, distance_km: Exact) -> Real:
    """In millimetres: the residual (21)b or (40) on the circle, greatest abreast of the line."""
    line = _base_line(point)
    M, distance = line.middle, 1000 * distance_km
    if formula == "21":
        return 1000 * line.residual(M.z1 + mp.mpc(0, distance))
    return 1000 * plane_residual((M.z1 - M.z2).imag, M.parallel.R, distance)


@per_precision(1024)
def worst_error(edition: Edition, width_deg: int, method: Method, distance_km: Exact) -> Real:
    """In millimetres: the farthest that the method lands from the exact mapping on a circle."""
    point = _free_point(edition, width_deg)
    if method.special:
        point = method.special(point.ellipsoid, point.B_arcsec, point.la_arcsec)
    line = _base_line(point)
    return 1000 * max(abs(method.rezone(line, z1) - z2) for z1, z2 in _ring(point, distance_km))


def comparison_table(edition: Edition) -> Section:
    title = _("(表 V) 各種方法的誤差表")
    # A largest value has corners, so its differences prove nothing.
    table = Table("method_errors", "distance_km", _("距離\n(公里)"), block=4, smooth=False)

    def page(width: int) -> Page:
        columns = [
            Column(
                m.key,
                partial(worst_error, edition, width, m),
                m.decimals,
                head=f"{_(m.name)}\n{_(m.formula)}",
                label=m.key,
            )
            for m in METHODS
        ]
        point = _free_point(edition, width)
        for place, formula in ((-1, "21"), (len(columns) + 1, "40")):
            key, function = f"residual_{formula}", partial(_predicted, point, formula)
            head = _("predicted\nby ({formula})").format(formula=formula)
            columns.insert(place, Column(key, function, 1, head=head, label=key))
        return Page(
            [
                [
                    Panel(table, DISTANCES, some, head, {"la_arcsec": width * DEGREE})
                    for some, head in [
                        (columns[:5], _("Series about the auxiliary point (mm)")),
                        (columns[5:9], _("Reductions, and base lines with $v_x$, $v_y$ (mm)")),
                        (columns[9:], _("Simpler formulas (mm)")),
                    ]
                ]
            ],
            title=title,
            corner=_("{width}°帶").format(width=width),
            note=_("Worst errors about $B_0$ = {B}, $l^a$ = {la}°, $l^b$ = {lb}; see §3.").format(
                B=format_angle(point.B_arcsec, last="minutes"),
                la=width,
                lb=format_angle(point.lb_arcsec),
            ),
        )

    return Section(title, [page(3), page(6)], gloss("Measured errors of the methods"))
