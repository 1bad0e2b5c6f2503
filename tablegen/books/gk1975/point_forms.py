"""The two problems that the book solves from sheet corners: any point's x and y, and its zone."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from tablegen.angles import MINUTE, format_angle
from tablegen.arithmetic import Exact, exact, mp, real, rounded
from tablegen.books.forms import angle, grouped, pages_of
from tablegen.books.gk1975.corner_tables import B_STEP_ARCSEC, L_LIMIT_ARCSEC, L_STEP_ARCSEC
from tablegen.books.gk1975.reader import Reader
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import Ellipsoid, rho
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.zones import wrapped
from tablegen.language import _, pgettext
from tablegen.tabulation.book import Book
from tablegen.tabulation.worksheet import Form, Line, Worksheet

__all__ = ["WorkedPoint", "change_zone", "interpolate_point"]

# The book multiplies by this, where it could have divided by 7.5.
_PER_MINUTE_OF_L = Fraction("0.13333")


class WorkedPoint(NamedTuple):
    x: Fraction
    y: Fraction
    worksheet: Worksheet


def _signed(values: Iterable[Fraction]) -> list[str]:
    return [grouped(value, sign=True) for value in values]


def _south_west(reader: Reader, B: Exact, l: Exact) -> tuple[Exact, Exact]:
    """The corner of the 1:25 000 sheet at which B and l are least."""
    return (
        min(B - B % B_STEP_ARCSEC, reader.north - B_STEP_ARCSEC),
        min(l - l % L_STEP_ARCSEC, L_LIMIT_ARCSEC - L_STEP_ARCSEC),
    )


def interpolate_point(book: Book, B: Exact, L: Exact, meridian: Exact) -> WorkedPoint:
    """x and y, by straight lines between the corners and the corrections δx and δy."""
    reader, signed_l = Reader(book), wrapped(L - meridian)
    reader.check(B, signed_l)
    l = max(signed_l, -signed_l)
    B1, l1 = _south_west(reader, B, l)
    rise, u = (rounded(Fraction(past, MINUTE), 6) for past in (B - B1, l - l1))
    K1, K2 = rounded(rise / 5, 6), rounded(u * _PER_MINUTE_OF_L, 7)
    arguments = [
        Line("point", "$B$, $l$", [format_angle(B, 3), format_angle(l, 3)]),
        Line("corner", "$B_1$, $l_1$", [format_angle(B1), format_angle(l1)]),
        Line("past", "$B − B_1$, $l − l_1$", [f"{grouped(past, 6)}′" for past in (rise, u)]),
        Line("K", "$K_1$, $K_2$", [grouped(K1, 6), grouped(K2, 7)], ruled=True),
    ]

    entries, corners = [], {}
    for row, column in product((1, 2), repeat=2):
        at = B1 + (row - 1) * B_STEP_ARCSEC, l1 + (column - 1) * L_STEP_ARCSEC
        pair = [reader.corner(table, *at) for table in "xy"]
        corners[row, column] = [reading.value for reading in pair]
        figures = [grouped(reading.value) for reading in pair]
        label = _("Corner {place}").format(place=f"{row},{column}")
        entries.append(Line(f"corner{row}{column}", label, figures, pages=pages_of(*pair)))
    (x11, y11), (x12, y12), (x21, y21), (_x22, y22) = corners.values()
    northward, eastward = (x21 - x11, y21 - y11), (x12 - x11, y12 - y11)
    third, fourth = y12 - y22, y11 - y21
    entries += [
        Line("I", "I = (2,1) − (1,1)", _signed(northward), ruled=True),
        Line("II", "II = (1,2) − (1,1)", _signed(eastward)),
        Line("III", "III = (1,2) − (2,2)", ["", grouped(third, sign=True)]),
        Line("IV", "IV = (1,1) − (2,1)", ["", grouped(fourth, sign=True)]),
        Line("twist", "III − IV", ["", grouped(third - fourth, sign=True)]),
        Line("KK", "$K_1 K_2$", ["", grouped(K1 * K2, 4)]),
    ]

    delta_x = reader.auxiliary("delta_x", B_arcsec=B, u_arcmin=u)
    terms = [
        (x11, y11),
        tuple(rounded(K1 * step, 1) for step in northward),
        tuple(rounded(K2 * step, 1) for step in eastward),
        (-delta_x.value, -rounded((third - fourth) * rounded(K1 * K2, 4), 1)),
    ]
    x, y = (sum(column, Fraction(0)) for column in zip(*terms, strict=True))
    y = -y if signed_l < 0 else y
    entries += [
        Line(
            "start", _("Corner {place}").format(place="1,1"), [*map(grouped, terms[0])], ruled=True
        ),
        Line("K1I", "$K_1$ · I", _signed(terms[1])),
        Line("K2II", "$K_2$ · II", _signed(terms[2])),
        Line("delta", "$−δ_x$, $−δ_y$", _signed(terms[3]), pages=delta_x.pages),
        Line("result", "$x$, $y$", [grouped(x), grouped(y, sign=True)], ruled=True),
    ]
    forms = [
        Form(
            _("Place within the sheet"),
            [_("Latitude"), pgettext("difference", "Longitude")],
            arguments,
        ),
        Form(_("Interpolation, in metres"), ["$x$", "$y$"], entries),
    ]
    notes = [_("The point is west of the meridian: the sign of $l$ is put on $y$ last.")]
    title = _("由任意大地座标值计算高斯座标 Coordinates from the sheet corners")
    return WorkedPoint(x, y, Worksheet(title, forms, notes * (signed_l < 0)))


def change_zone(
    book: Book, ellipsoid: Ellipsoid, x: Fraction, y: Fraction, source: Exact, target: Exact
) -> WorkedPoint:
    """x and y about the target meridian, from the nearest corner, checked from the next nearest."""
    reader, shift = Reader(book), wrapped(source - target)
    if shift % L_STEP_ARCSEC:
        raise TablegenError(
            "the two zones share no sheet corners, since their meridians are not a multiple of "
            "7′30″ apart; use --by exact"
        )
    # A reader finds the sheet by running down the columns; no figure of this enters the form.
    B, l = (rounded(angle, 2) for angle in float_mapping(ellipsoid).inverse(x, y))
    for each in (l, l + shift):
        reader.check(B, each)
    B1, l1 = _south_west(reader, B, l)
    corners = [
        (B0, l0)
        for B0, l0 in product((B1, B1 + B_STEP_ARCSEC), (l1, l1 + L_STEP_ARCSEC))
        if reader.covers(B0, l0 + shift)
    ]
    corners.sort(
        key=lambda at: (
            (x - reader.corner("x", *at).value) ** 2 + (y - reader.corner("y", *at).value) ** 2
        )
    )
    (x2, y2, working), (x_check, y_check, check) = (
        _from_corner(reader, x, y, B0, l0, shift) for B0, l0 in corners[:2]
    )
    lines = [
        Line(
            a.key, a.label, [*a.figures, *b.figures], a.step, sorted({*a.pages, *b.pages}), a.ruled
        )
        for a, b in zip(working, check, strict=True)
    ]
    form = Form(
        _("Metres, unless marked"), [_("Nearest corner"), pgettext("column", "Check")], lines
    )
    x_gap, y_gap = _signed([x_check - x2, y_check - y2])
    note = _("The check differs by {x} m in $x$ and {y} m in $y$.").format(x=x_gap, y=y_gap)
    title = _("高斯座标由一带转入另一带的换算 Change of zone from a sheet corner")
    return WorkedPoint(x2, y2, Worksheet(title, [form], [note]))


def _from_corner(
    reader: Reader, x: Fraction, y: Fraction, B0: Exact, l0: Exact, shift: Exact
) -> tuple[Fraction, Fraction, list[Line]]:
    lines: list[Line] = []

    def write(key: str, label: str, text: str, step: int = 0, pages: tuple[int, ...] = ()) -> None:
        lines.append(Line(key, label, [text], step or None, pages, ruled=step > 1))

    def take(zone: int, l: Exact, step: int) -> list[Fraction]:
        x0, y0, gamma = (reader.corner(table, B0, l) for table in ("x", "y", "convergence"))
        write(f"l{zone}", f"$(l_0)_{zone}$", angle(l, sign=True), step)
        write(f"x0{zone}", f"$(x_0)_{zone}$", grouped(x0.value), pages=x0.pages)
        write(f"y0{zone}", f"$(y_0)_{zone}$", grouped(y0.value, sign=True), pages=y0.pages)
        write(f"gamma{zone}", f"$(γ_0)_{zone}$", angle(gamma.value, sign=True), pages=gamma.pages)
        return [x0.value, y0.value, gamma.value]

    write("x1", "$x_1$", grouped(x), 1)
    write("y1", "$y_1$", grouped(y, sign=True))
    write("B0", "$B_0$", format_angle(B0))
    x01, y01, gamma1 = take(1, l0, 2)
    dx, dy = rounded(x - x01, 1), rounded(y - y01, 1)
    write("dx1", "$Δx_1$", grouped(dx, sign=True), 3)
    write("dy1", "$Δy_1$", grouped(dy, sign=True))
    x02, y02, gamma2 = take(2, l0 + shift, 4)

    apart_km = rounded((y02 - y01) / 1000, 0)
    table = reader.auxiliary("delta_delta", delta_x_km=abs(dx) / 1000, delta_y0_km=abs(apart_km))
    delta = rounded(table.value, 0) * (-1 if dx * apart_km > 0 else 1)
    turn = gamma1 - gamma2 + delta
    write("apart", "$(y_0)_2 − (y_0)_1$, km", grouped(apart_km, 0, sign=True), 5)
    write("gammas", "$(γ_0)_1 − (γ_0)_2$", angle(gamma1 - gamma2, sign=True))
    write("delta", "$Δδ$", f"{grouped(delta, 0, sign=True)}″", pages=table.pages)
    write("turn", "$Δα$", angle(turn, sign=True))

    middles = [rounded((y0 + dy / 2) / 1000, 0) for y0 in (y01, y02)]
    excesses = [reader.auxiliary("scale_excess", y_km=abs(km), B_arcsec=B0) for km in middles]
    stretch = 1 + (excesses[1].value - excesses[0].value) / 10**6
    for zone, km in enumerate(middles, 1):
        write(f"ym{zone}", f"$(y_m)_{zone}$, km", grouped(km, 0, sign=True), 6 * (zone == 1))
    for zone, (excess, pages) in enumerate(excesses, 1):
        label = _("{quantity}, millionths").format(quantity=f"$(m − 1)_{zone}$")
        write(f"m{zone}", label, grouped(excess, 0, sign=True), pages=pages)
    write("dm", "$Δm$", grouped(stretch, 6))

    cos, sin = (rounded(exact(ratio), 5) for ratio in mp.cos_sin(real(turn) / rho()))
    write("cos", "$cos Δα$", grouped(cos, 5))
    write("sin", "$sin Δα$", grouped(sin, 5))
    products = {
        "xcos": ("$Δx_1 cos Δα$", rounded(dx * cos, 1)),
        "ysin": ("$−Δy_1 sin Δα$", rounded(-dy * sin, 1)),
        "ycos": ("$Δy_1 cos Δα$", rounded(dy * cos, 1)),
        "xsin": ("$Δx_1 sin Δα$", rounded(dx * sin, 1)),
    }
    for key, (label, value) in products.items():
        write(key, label, grouped(value, sign=True))
    xcos, ysin, ycos, xsin = (value for _label, value in products.values())
    dx2, dy2 = rounded((xcos + ysin) * stretch, 1), rounded((ycos + xsin) * stretch, 1)
    write("dx2", "$Δx_2$", grouped(dx2, sign=True))
    write("dy2", "$Δy_2$", grouped(dy2, sign=True))
    write("x2", "$x_2$", grouped(x02 + dx2), 7)
    write("y2", "$y_2$", grouped(y02 + dy2, sign=True))
    return x02 + dx2, y02 + dy2, lines
