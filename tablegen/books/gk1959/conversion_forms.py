"""The forms of examples 1 and 2: between B, L and x, y, from the tables' entries alone."""

from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import MINUTE, format_angle, meridian_text
from tablegen.arithmetic import Exact, exact, rounded
from tablegen.books.edition import Edition
from tablegen.books.forms import against_exact, angle, heads_of_1959, number, units
from tablegen.books.gk1959.volume import Interpolation, open_volume
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.zones import wrapped
from tablegen.language import _
from tablegen.tabulation.worksheet import Form, Line, Worksheet

__all__ = ["TableForward", "TableInverse", "forward_by_tables", "inverse_by_tables"]

_ORIGINAL = Edition()


class TableForward(NamedTuple):
    x: Fraction
    y: Fraction
    convergence_arcsec: Fraction
    worksheet: Worksheet


class TableInverse(NamedTuple):
    B_arcsec: Fraction
    L_arcsec: Fraction
    worksheet: Worksheet


def _line(step: int | None, key: str, label: str, figure: str, pages: tuple[int, ...] = ()) -> Line:
    opens_a_group = key in ("a2", "a1", "X", "b1", "c1", "A2", "A1", "B_f", "l_seconds_found")
    return Line(key, label, [figure], step, pages, opens_a_group)


def forward_by_tables(
    B_arcsec: Exact, L_arcsec: Exact, meridian_arcsec: Exact, edition: Edition = _ORIGINAL
) -> TableForward:
    """x, y and γ by (6) and (7), on the form of example 1."""
    volume = open_volume(edition)
    B, L, L0 = rounded(B_arcsec, 4), rounded(L_arcsec, 4), rounded(meridian_arcsec, 4)
    l = wrapped(L - L0)
    X, a1, a2, b1, b2, c1, c2 = (
        volume.coefficient(name, B) for name in ("X", "a1", "a2", "b1", "b2", "c1", "c2")
    )
    dx, dy, dgamma = (volume.small_term(f"delta_{of}", B, l) for of in ("x", "y", "gamma"))
    l_prime = rounded(l**2 / 10**8, 7)
    a2_l = rounded(a2.value * l_prime, 3)
    b2_l = rounded(b2.value * l_prime, 7)
    c2_l = rounded(c2.value * l_prime, 7)
    a, b, c = a1.value + a2_l, b1.value + b2_l, c1.value + c2_l
    l_a, l_b, l_c = rounded(l_prime * a, 3), rounded(l * b, 3), rounded(l * c, 3)
    x, y, gamma = X.value + l_a + dx.value / 1000, l_b + dy.value / 1000, l_c + dgamma.value / 1000

    lines = [
        _line(1, "B", "$B$", angle(B, 4)),
        _line(2, "L", "$L$", angle(L, 4)),
        _line(3, "L0", "$L_0$", meridian_text(L0)),
        _line(4, "l", "$l$", angle(l, 4)),
        _line(5, "l_seconds", "$l″$", number(l, 4)),
        _line(6, "l_prime", "$l′ = 10^{−8} l^2$", number(l_prime, 7)),
        _line(9, "a2", "$a_2 (10^{−3})$", units(a2.value, 3), a2.pages),
        _line(11, "b2", "$b_2 (10^{−7})$", units(b2.value, 7), b2.pages),
        _line(13, "c2", "$c_2 (10^{−7})$", units(c2.value, 7), c2.pages),
        _line(8, "a1", "$a_1$", number(a1.value, 3), a1.pages),
        _line(14, "a2_l", "$a_2 l′$", number(a2_l, 3)),
        _line(17, "a", "$a_1 + a_2 l′$", number(a, 3)),
        _line(7, "X", "$X$", number(X.value, 3), X.pages),
        _line(20, "l_a", "$l′(a_1 + a_2 l′)$", number(l_a, 3)),
        _line(23, "delta_x", "$δx$", number(dx.value), dx.pages),
        _line(26, "x", "$x$", number(x, 3)),
        _line(10, "b1", "$b_1$", number(b1.value, 7), b1.pages),
        _line(15, "b2_l", "$b_2 l′$", units(b2_l, 7)),
        _line(18, "b", "$b_1 + b_2 l′$", number(b, 7)),
        _line(21, "l_b", "$l (b_1 + b_2 l′)$", number(l_b, 3)),
        _line(25, "delta_y", "$δy$", number(dy.value), dy.pages),
        _line(27, "y", "$y$", number(y, 3)),
        _line(12, "c1", "$c_1$", number(c1.value, 7), c1.pages),
        _line(16, "c2_l", "$c_2 l′$", units(c2_l, 7)),
        _line(19, "c", "$c_1 + c_2 l′$", number(c, 7)),
        _line(22, "l_c", "$l (c_1 + c_2 l′)$", angle(l_c, 3)),
        _line(24, "delta_gamma", "$δγ$", number(dgamma.value), dgamma.pages),
        _line(28, "gamma", "$γ$", angle(gamma, 3)),
    ]
    working = [
        _line(None, "past_row", "$ΔB$", f"{number(B % MINUTE, 4)}″"),
        *_working("X", "$X$", X, 3),
        *_working("b1", "$b_1$", b1, 7),
    ]
    true = float_mapping(edition.ellipsoid).forward(
        B_arcsec, wrapped(exact(L_arcsec) - exact(meridian_arcsec))
    )
    note = against_exact(
        f"$x$ {number((x - true.x) * 1000, 1, sign=True)} mm",
        f"$y$ {number((y - true.y) * 1000, 1, sign=True)} mm",
        f"$γ$ {number(gamma - true.convergence_arcsec, 4, sign=True)}″",
    )
    forms = [
        Form("", [_("Value")], lines, heads_of_1959()),
        Form(_("Interpolation by (25)"), [_("Value")], working),
    ]
    return TableForward(
        x, y, gamma, Worksheet(_("由 ($B$, $L$) 求 ($x$, $y$, $γ$)"), forms, [note])
    )


def inverse_by_tables(
    x: Exact, y: Exact, meridian_arcsec: Exact, edition: Edition = _ORIGINAL
) -> TableInverse:
    """B and L by (8), on the form of example 2. y is natural: no prefix, no false easting."""
    volume = open_volume(edition)
    given = x, y
    x, y, L0 = rounded(x, 3), rounded(y, 3), rounded(meridian_arcsec, 4)
    B_f = volume.footpoint(x)
    b1, A1, A2, B2 = (volume.coefficient(name, B_f.value) for name in ("b1", "A1", "A2", "B2"))
    y_prime = rounded(y**2 / 10**10, 6)
    A2_y, B2_y = rounded(A2.value * y_prime, 5), rounded(B2.value * y_prime, 7)
    A, b = A1.value + A2_y, b1.value + B2_y
    y_A, y_b = rounded(y_prime * A, 4), rounded(y / b, 4)
    dB, dl = (volume.small_term(f"delta_{of}", B_f.value, y_b) for of in ("B", "l"))
    B, l = B_f.value - y_A - dB.value / 10**4, y_b + dl.value / 10**4

    lines = [
        _line(1, "x", "$x$", number(x, 3)),
        _line(2, "y", "$y$", number(y, 3)),
        _line(3, "y_prime", "$y′ = 10^{−10} y^2$", number(y_prime, 6)),
        _line(8, "A2", "$A_2 (10^{−6})$", units(A2.value, 6), A2.pages),
        _line(9, "B2", "$B_2 (10^{−8})$", units(B2.value, 8), B2.pages),
        _line(7, "A1", "$A_1$", number(A1.value, 5), A1.pages),
        _line(10, "A2_y", "$A_2 y′$", units(A2_y, 5)),
        _line(12, "A", "$A_1 + A_2 y′$", number(A, 5)),
        _line(5, "B_f", "$B_f$", angle(B_f.value, 4), B_f.pages),
        _line(14, "y_A", "$−y′(A_1 + A_2 y′)$", angle(-y_A, 4)),
        _line(16, "delta_B", "$−δB$", number(-dB.value), dB.pages),
        _line(18, "B", "$B$", angle(B, 4)),
        _line(6, "b1", "$b_1$", number(b1.value, 7), b1.pages),
        _line(11, "B2_y", "$B_2 y′$", units(B2_y, 7)),
        _line(13, "b", "$b_1 + B_2 y′$", number(b, 7)),
        _line(15, "y_b", "$y ÷ (b_1 + B_2 y′)$", number(y_b, 4)),
        _line(17, "delta_l", "$δl$", number(dl.value), dl.pages),
        _line(19, "l_seconds_found", "$l″$", number(l, 4)),
        _line(20, "l", "$l$", angle(l, 4)),
        _line(4, "L0", "$L_0$", meridian_text(L0)),
        _line(21, "L", "$L$", angle(wrapped(L0 + l), 4)),
    ]
    working = [
        _line(None, "past_row", "$ΔX$", number(x - B_f.entry, 3)),
        *_working("X", "$X$", B_f, 3),
        *_working("b1", "$b_1$", b1, 7),
    ]
    true = float_mapping(edition.ellipsoid).inverse(*given)
    note = against_exact(
        f"$B$ {number(B - true.B_arcsec, 5, sign=True)}″",
        f"$L$ {number(l - true.l_arcsec, 5, sign=True)}″",
    )
    forms = [
        Form("", [_("Value")], lines, heads_of_1959()),
        Form(_("Interpolation by (27), (25)"), [_("Value")], working),
    ]
    return TableInverse(B, L0 + l, Worksheet(_("由 ($x$, $y$) 求 ($B$, $L$)"), forms, [note]))


def _working(name: str, symbol: str, found: Interpolation, decimals: int) -> list[Line]:
    row = format_angle(found.row_arcsec, 0, "minutes")
    at_row = _("{entry} at {row}").format(entry=symbol, row=row)
    rate, correction = (
        _("{rate} of {symbol}").format(rate=head, symbol=symbol) for head in ("Δ1″", "$d$(Δ1″)")
    )
    write = number if name == "X" else units
    return [
        _line(None, name, at_row, number(found.entry, decimals), found.pages[:1]),
        _line(None, f"{name}_delta", rate, write(found.per_second, decimals + 2)),
        _line(None, f"{name}_d", correction, units(found.d, decimals + 2)),
    ]
