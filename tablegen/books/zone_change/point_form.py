"""Computing forms for the series about an auxiliary point: (23) as a chain, and Lambert's."""

import functools
from collections.abc import Sequence

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import Exact, Real
from tablegen.books.forms import number
from tablegen.errors import TablegenError
from tablegen.geodesy.auxiliary_point import CM_PER_KM2, HALF_SIDE, AuxiliaryPoint
from tablegen.geodesy.conformal import Complex, Expansion
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.zones import wrapped
from tablegen.language import _
from tablegen.tabulation.worksheet import Form, Line, Worksheet

__all__ = ["auxiliary_point", "chain_form", "series_form", "spread_warnings"]

_REACH_DEG = 6


@functools.lru_cache(maxsize=256)
def auxiliary_point(
    ellipsoid: Ellipsoid, about: tuple[Exact, Exact], from_arcsec: Exact, to_arcsec: Exact
) -> AuxiliaryPoint:
    """The point at B and L between two central meridians, where (4)b holds."""
    B, L = about
    la, lb = wrapped(to_arcsec - from_arcsec), wrapped(L - from_arcsec)
    if max(0, la, lb) - min(0, la, lb) > _REACH_DEG * DEGREE:
        raise TablegenError(
            f"the series (4)b needs the two central meridians and the auxiliary point (at "
            f"{format_angle(L)}) within {_REACH_DEG}° of each other; use --by exact"
        )
    return AuxiliaryPoint(ellipsoid, B, la, lb)


def spread_warnings(point: AuxiliaryPoint, points: Sequence[Complex]) -> list[str]:
    steps = (z1 - point.z1 for z1 in points)
    if all(max(abs(step.real), abs(step.imag)) <= HALF_SIDE for step in steps):
        return []
    side = HALF_SIDE // 500
    return [
        f"warning: outside the {side} × {side} km about the auxiliary point for which formula (23) "
        "is meant, its error grows as the cube of the distance; choose a nearer --about, divide "
        "the list, or use --by exact"
    ]


def _pair(key: str, label: str, z: Complex, decimals: int = 4, *, ruled: bool = False) -> Line:
    return Line(key, label, [number(z.real, decimals), number(z.imag, decimals)], ruled=ruled)


def chain_form(point: AuxiliaryPoint, points: Sequence[tuple[str, Complex]]) -> Worksheet:
    """From the auxiliary point M through the named points and back, by (28)–(32)."""
    links = list(point.chain(z1 for _name, z1 in points))
    constants = [
        Line("B0", "$B_0$", [format_angle(point.B_arcsec)]),
        Line("la", "$l^a$", [format_angle(point.la_arcsec)]),
        Line("lb", "$l^b$", [format_angle(point.lb_arcsec)]),
        Line("a1", "$a_1$", [number(point.coefficients[0].real, 9)], ruled=True),
        Line("b1", "$b_1$", [number(point.coefficients[0].imag, 9)]),
        Line("k_eta", "$k_η$ (cm/km²)", [number(point.k_eta * CM_PER_KM2, 4)]),
        Line("k_xi", "$k_ξ$ (cm/km²)", [number(point.k_xi * CM_PER_KM2, 4)]),
    ]

    def form(axis: str, part: str, turned: str) -> Form:
        def figures(*values: Complex) -> list[str]:
            return [number(getattr(value, part), 4) for value in values]

        first, last = figures(point.z1, point.z2)
        lines = [Line("M", "M", [first, "", "", "", last])]
        for index, ((name, z1), link) in enumerate(
            zip([*points, (_("M (check)"), point.z1)], links, strict=True), 1
        ):
            lines.append(Line(str(index), name, figures(z1, *link), ruled=index == len(links)))
        heads = [f"${axis}_1$", f"$Δ{axis}_1$", turned, f"$v′_{axis}$", f"${axis}_2$"]
        return Form(f"${axis}$ (m)", heads, lines)

    return Worksheet(
        _("補助點坐標變換 Change of zone by (23)"),
        [
            Form(_("補助點 Auxiliary point M"), [_("Value")], constants),
            form("x", "real", "$a_1 Δx_1 − b_1 Δy_1$"),
            form("y", "imag", "$b_1 Δx_1 + a_1 Δy_1$"),
        ],
        [_("Each line adds its turned step to the line above, and the change in $v′$.")],
    )


def series_form(title: str, about: tuple[Exact, Exact], series: Expansion, z: Complex) -> Worksheet:
    """One point through every term of a series."""
    orders = range(1, len(series.c) + 1)

    def scaled(order: int) -> tuple[str, Real]:
        power = 4 * order + 5
        if order == 1:
            return "$c_1$", series.c[0]
        return f"$c_{order}$ ($10^{{−{power}}}$)", series.c[order - 1] * 10**power

    coefficients = [_pair(f"c{n}", *scaled(n), 9 if n == 1 else 0) for n in orders]
    terms = ("$c_1 Δz$", "$c_2 Δz^2$/2", "$c_3 Δz^3$/6", "$c_4 Δz^4$/24")
    working = [
        _pair("given", _("given point"), z),
        _pair("start", _("auxiliary point"), series.start),
        _pair("step", "$Δz$", z - series.start, ruled=True),
        _pair("end", _("auxiliary point, new system"), series.end, ruled=True),
        *(_pair(f"term{n}", terms[n - 1], series.term(n, z)) for n in orders),
        _pair("result", _("result"), series(z), ruled=True),
    ]
    place = _("About $B$ = {B}, $L$ = {L}").format(
        B=format_angle(about[0]), L=format_angle(about[1])
    )
    return Worksheet(
        title,
        [
            Form(place, ["$a$", "$b$"], coefficients),
            Form(_("Working, in metres"), ["$x$", "$y$"], working),
        ],
    )
