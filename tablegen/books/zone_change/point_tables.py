"""Tables IV and VI: the coefficients about an auxiliary point, between zones and from a cone."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact, Real, per_precision
from tablegen.books.edition import Edition, ellipsoid_name
from tablegen.books.manuscript import gloss, unwrapped
from tablegen.books.zone_change.plan import example_latitude, latitudes
from tablegen.geodesy.auxiliary_point import CM_PER_KM2, AuxiliaryPoint
from tablegen.geodesy.conformal import Complex, Expansion
from tablegen.geodesy.lambert import Cone
from tablegen.language import _
from tablegen.tabulation.arguments import Argument, angle_steps, batches, exact_text
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.cells import GROUPED, PLAIN, WHOLE_UNITS
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = [
    "LAMBERT_STEP_ARCSEC",
    "coefficient_tables",
    "example_cone",
    "lambert_pages",
    "lambert_tables",
]

LAMBERT_STEP_ARCSEC = 30 * MINUTE
# The decimals of c₁ to c₄ in powers of 1/m: each term keeps a tenth of a millimetre at 20 km.
_DECIMALS = (9, 13, 17, 21)
_UNITS = ("", "\n$10^{−13}$/m", "\n$10^{−17}$/m²", "\n$10^{−21}$/m³")


def _coefficient_columns(
    coefficients: Callable[[Exact], Sequence[Complex]], count: int
) -> list[Column]:
    def part(order: int, name: str, B_arcsec: Exact) -> Real:
        return getattr(coefficients(B_arcsec)[order], name)

    return [
        Column(
            f"{letter}{n + 1}",
            partial(part, n, name),
            _DECIMALS[n],
            WHOLE_UNITS if n else PLAIN,
            head=f"${letter}_{n + 1}${_UNITS[n]}",
        )
        for n in range(count)
        for letter, name in (("a", "real"), ("b", "imag"))
    ]


def _minutes(angle_arcsec: Exact) -> str:
    """To the minute, unless that would lose something."""
    if angle_arcsec % MINUTE:
        return format_angle(angle_arcsec, 4 if angle_arcsec % 1 else 0)
    return format_angle(angle_arcsec, last="minutes")


def coefficient_tables(edition: Edition) -> Section:
    title = _("(表 IV) 補助點坐標變換系數表")
    south, north = latitudes(edition)
    table = Table("coefficients", "B_arcsec", _("緯度\n$B_0$"), block=4)
    source = _("By the exact mapping.") if edition.method == "exact" else _("By (4)b.")
    westward = _("From east to west, change the signs of $b_1$, $b_2$, $b_3$ and $k_η$.")
    pages = []
    for la in (3 * DEGREE, 6 * DEGREE):
        places = {
            0: _("Grossmann’s inverse case."),
            la // 2 - 30 * MINUTE: "",
            la // 2: _("Hristow’s case."),
            la // 2 + 30 * MINUTE: "",
            la: _("Grossmann’s direct case."),
        }
        for lb, remark in places.items():
            head = f"$l^a$ = {la // DEGREE}°, $l^b$ = {_minutes(lb)}"
            columns = _zone_columns(edition, la, lb)
            pages += [
                Page(
                    [[Panel(table, rows, columns, head, {"la_arcsec": la, "lb_arcsec": lb})]],
                    title=title,
                    corner=_("{width}°帶").format(width=la // DEGREE),
                    note=unwrapped("\n".join(filter(None, (source, remark, westward)))),
                )
                for rows in batches(
                    angle_steps(south * DEGREE, north * DEGREE, DEGREE), 57, overlap=True
                )
            ]
    return Section(title, pages, gloss("Coefficients of (4), with $k_η$ and $k_ξ$"))


def _zone_columns(edition: Edition, la: int, lb: int) -> list[Column]:
    @per_precision()
    def c(B_arcsec: Exact) -> list[Complex]:
        point = AuxiliaryPoint(edition.ellipsoid, B_arcsec, la, lb)
        return point.exact_coefficients if edition.method == "exact" else point.coefficients

    return [
        *_coefficient_columns(c, 3),
        Column("k_eta", lambda B: -c(B)[1].imag * CM_PER_KM2 / 2, 4, head="$k_η$\ncm/km²"),
        Column("k_xi", lambda B: -c(B)[1].real * CM_PER_KM2 / 2, 4, head="$k_ξ$\ncm/km²"),
    ]


def example_cone(edition: Edition) -> Cone:
    """An illustration, and no survey's: the paper's text names no cone."""
    middle = min(max(example_latitude(edition) // DEGREE, 2), 82) * DEGREE
    return Cone(edition.ellipsoid, middle - DEGREE, middle + DEGREE, 105 * DEGREE)


def lambert_tables(edition: Edition) -> Section:
    cone = example_cone(edition)
    middle = Fraction(cone.first_arcsec + cone.second_arcsec, 2)
    rows = angle_steps(middle - 2 * DEGREE, middle + 2 * DEGREE, LAMBERT_STEP_ARCSEC)
    pages = lambert_pages(
        cone, 111 * DEGREE, rows, [109 * DEGREE, 111 * DEGREE, 113 * DEGREE],
        exactly=edition.method == "exact",
    )  # fmt: skip
    return Section(pages[0].title, pages, gloss("Coefficients between Lambert and Gauss–Krüger"))


def lambert_pages(
    cone: Cone,
    zone_meridian_arcsec: Exact,
    rows: Sequence[Argument],
    longitudes_arcsec: Sequence[Exact],
    *,
    exactly: bool = False,
) -> list[Page]:
    """A page for each longitude: the auxiliary points' places, and the series both ways."""

    def page(L_arcsec: Exact) -> Page:
        @per_precision()
        def series(to_cone: bool, B_arcsec: Exact) -> Expansion:
            return cone.expansion(
                B_arcsec, L_arcsec, zone_meridian_arcsec, to_cone=to_cone, exactly=exactly
            )

        def place(end: str, part: str, B_arcsec: Exact) -> Real:
            return getattr(getattr(series(False, B_arcsec), end), part)

        def panel(name: str, title: str, columns: list[Column]) -> Panel:
            table = Table(name, "B_arcsec", _("緯度\n$B$"), block=10)
            return Panel(table, rows, columns, title, {"L_arcsec": L_arcsec})

        places = [
            Column(f"{axis}_{key}", partial(place, end, part), 4, GROUPED, head=f"${axis}_{key}$")
            for key, end in (("L", "start"), ("G", "end"))
            for axis, part in (("x", "real"), ("y", "imag"))
        ]
        to_zone = _coefficient_columns(lambda B: series(False, B).c, 4)
        to_cone = _coefficient_columns(lambda B: series(True, B).c, 4)
        panels = [
            panel("lambert_points", _("補助點 Auxiliary points (m)"), places),
            panel("lambert_to_zone", _("蘭孛 → 高斯 Lambert to Gauss–Krüger"), to_zone),
            panel("zone_to_lambert", _("高斯 → 蘭孛 Gauss–Krüger to Lambert"), to_cone),
        ]
        return Page(
            [panels],
            title=_("(表 VI) 蘭孛氏割圓錐投影與高斯投影變換系數表"),
            corner=_("經度 {L}").format(L=_minutes(L_arcsec)),
            note=_cone_note(cone, zone_meridian_arcsec),
        )

    return [page(L_arcsec) for L_arcsec in longitudes_arcsec]


def _cone_note(cone: Cone, zone_meridian_arcsec: Exact) -> str:
    sentences = [
        _("Cone: standard parallels {first} and {second}, central meridian {meridian}.").format(
            first=_minutes(cone.first_arcsec),
            second=_minutes(cone.second_arcsec),
            meridian=_minutes(cone.meridian_arcsec),
        ),
        _("Its origin is at {B}, with $x$ = {x}, $y$ = {y}.").format(
            B=format_angle(cone.origin_latitude_arcsec, 6),
            x=exact_text(cone.false_northing),
            y=exact_text(cone.false_easting),
        ),
        _("Zone: central meridian {meridian}.").format(meridian=_minutes(zone_meridian_arcsec)),
        _("Ellipsoid: {name}.").format(name=ellipsoid_name(cone.ellipsoid)),
    ]
    return unwrapped("\n".join(sentences))
