"""Pages 1 to 4: §1, as far as the constants."""

from collections.abc import Iterator

from tablegen.books.edition import Edition
from tablegen.books.gk1959.coefficients import LATITUDES
from tablegen.books.gk1959.constants import constants
from tablegen.books.gk1959.explanation import TITLES, specimens
from tablegen.books.gk1959.explanation.figures import chord_figure, plane_figure
from tablegen.books.gk1959.volume import open_volume
from tablegen.prose import Block, Formula, Heading, Listing, Paragraph, SideBySide

__all__ = ["PAGES"]


def _page_1(edition: Edition) -> Iterator[Block]:
    south, north = edition.latitudes or LATITUDES
    yield Heading("高斯、克呂格投影計算表的說明", 1)
    yield Paragraph(
        "These tables turn latitude and longitude into Gauss–Krüger coordinates and back, and "
        f"carry a measured triangle onto the plane. They serve from {south}° to {north}° north, "
        "out to 3°30′ from the central meridian, and work to the millimetre. The explanation is "
        "newly written; its headings and the numbers of its formulas are the original’s."
    )
    yield Heading("\u2003".join(TITLES[1]))
    yield Heading("(一) 投影計算的基本公式\u2003The series", 3)
    yield Paragraph(
        "A point has latitude $B$ and longitude $L$, and lies $l = L − L_0$ seconds east of the "
        "central meridian. Its $x$ runs north from the equator and its $y$ east from that "
        "meridian, along which the scale is 1. Write $X$ for the meridian’s length from the "
        "equator to $B$; $M$ and $N$ for the radii of curvature along the meridian and across it; "
        "$ρ$ for the seconds in a radian; $t$ = tan $B$; and $η^2 = e′^2$ cos$^2 B$. Then"
    )
    yield Formula(
        [
            r"x = X + \frac{N}{2\rho^2}\sin B\,\cos B\cdot l^2"
            r" + \frac{N}{24\rho^4}\sin B\,\cos^3 B\,(5-t^2+9\eta^2+4\eta^4)\,l^4",
            r"\qquad + \frac{N}{720\rho^6}\sin B\,\cos^5 B\,(61-58t^2+t^4)\,l^6",
            r"y = \frac{N}{\rho}\cos B\cdot l + \frac{N}{6\rho^3}\cos^3 B\,(1-t^2+\eta^2)\,l^3",
            r"\qquad + \frac{N}{120\rho^5}\cos^5 B\,(5-18t^2+t^4+14\eta^2-58\eta^2t^2)\,l^5",
        ],
        "1",
    )
    yield Paragraph("Grid north lies clockwise from true north by the convergence")
    yield Formula(
        r"\gamma = \sin B\cdot l + \frac{\sin B\,\cos^2 B}{3\rho^2}(1+3\eta^2+2\eta^4)\,l^3"
        r" + \frac{\sin B\,\cos^4 B}{15\rho^4}(2-t^2)\,l^5",
        "2",
    )
    yield Paragraph("The terms fall away quickly, as the table shows for the largest $l$.")
    yield SideBySide([plane_figure(edition.ellipsoid), specimens.term_sizes(open_volume(edition))])


def _page_2(edition: Edition) -> Iterator[Block]:
    yield Paragraph(
        "The way back starts from the footpoint, where the central meridian has the length $x$. "
        "With $M$, $N$, $t$ and $η$ all taken at its latitude $B_f$,"
    )
    yield Formula(
        [
            r"B_f - B = \frac{\rho t}{2MN}y^2"
            r" - \frac{\rho t}{24MN^3}(5+3t^2+\eta^2-9\eta^2t^2)\,y^4"
            r" + \frac{\rho t}{720MN^5}(61+90t^2+45t^4)\,y^6",
            r"l = \frac{\rho}{N\cos B_f}y - \frac{\rho}{6N^3\cos B_f}(1+2t^2+\eta^2)\,y^3",
            r"\qquad + \frac{\rho}{120N^5\cos B_f}(5+28t^2+24t^4+6\eta^2+8\eta^2t^2)\,y^5",
        ],
        "3",
    )
    yield Paragraph(
        "The tables put the second series as a quotient, whose divisor begins with the same "
        "$N$ cos $B$/$ρ$ that $y$ begins with in (1). One column then serves both ways:"
    )
    yield Formula(
        r"l = y \div \frac{\cos B_f}{\rho}\left(N + \frac{1+2t^2+\eta^2}{6N}y^2\right)"
        r" + \frac{\rho\,(5+44t^2+32t^4-2\eta^2-16\eta^2t^2)}{360N^5\cos B_f}y^5"
    )
    yield Paragraph(
        "The projection keeps angles, but it bends and stretches the geodesic between two points. "
        "Plane trigonometry needs the straight chord instead. Let $Δx = x_2 − x_1$ and "
        "$Δy = y_2 − y_1$; let $x_m$ and $y_m$ be the means of the two ends; and take $η$, $t$ and "
        "the mean radius $R_m$ at the footpoint of $x_m$. A direction observed at either end "
        "becomes that of the chord on adding"
    )
    yield Formula(
        [
            r"\delta_{12} = {-}\frac{\rho}{2R_m^2}\Delta x\left(y_m - \frac{\Delta y}{6}"
            r" - \frac{y_m^3}{3R_m^2}\right) - \frac{\rho\eta^2 t}{R_m^3}\Delta y\,y_m^2",
            r"\delta_{21} = {+}\frac{\rho}{2R_m^2}\Delta x\left(y_m + \frac{\Delta y}{6}"
            r" - \frac{y_m^3}{3R_m^2}\right) + \frac{\rho\eta^2 t}{R_m^3}\Delta y\,y_m^2",
        ],
        "4",
    )
    yield Paragraph(
        "The chord $d$ is longer than the geodesic $S$. In common logarithms, whose modulus is $μ$,"
    )
    yield Formula(
        r"\log d - \log S = \frac{\mu}{2}\frac{y_m^2}{R_m^2}"
        r" + \frac{\mu}{24}\frac{\Delta y^2}{R_m^2}"
        r" - \frac{\mu}{12}\frac{y_m^4}{R_m^4}",
        "5",
    )
    yield chord_figure()
    yield Paragraph(
        "Along the central meridian both reductions vanish. The first grows in proportion to $y_m$ "
        "and the second to its square, as they do here for a chord of 30 km that runs grid north:"
    )
    yield specimens.reduction_sizes(open_volume(edition))


def _page_3(edition: Edition) -> Iterator[Block]:
    yield Heading("(二) 投影計算的实用公式\u2003The working formulas", 3)
    yield Paragraph(
        "Whatever depends on the latitude alone is tabulated as a coefficient, and the last term "
        "of each series as a small correction. What is left suits a desk calculator. With $l$ in "
        "seconds, $y$ in metres, $l′ = 10^{−8}l^2$ and $y′\xa0=\xa010^{−10}y^2$,"
    )
    yield Formula(
        r"x = X + l'(a_1 + a_2 l') + \delta x, \qquad y = l\,(b_1 + b_2 l') + \delta y", "6"
    )
    yield Formula(r"\gamma = l\,(c_1 + c_2 l') + \delta\gamma", "7")
    yield Formula(
        r"B = B_f - y'(A_1 + A_2 y') - \delta B, \qquad l = y \div (b_1 + B_2 y') + \delta l", "8"
    )
    yield Paragraph(
        "West of the central meridian $l$ and $y$ are negative, and the entries for $δy$, $δγ$ "
        "and $δl$ change sign with them. In the reductions, lengths are in kilometres:"
    )
    yield Formula(
        [
            r"\delta_{12} = {-}f\,\Delta x\,\sigma_1 - \Delta,"
            r" \qquad \sigma_1 = y_m - \Delta y/6 - \mathrm{III}_\delta",
            r"\delta_{21} = {+}f\,\Delta x\,\sigma_2 + \Delta,"
            r" \qquad \sigma_2 = y_m + \Delta y/6 - \mathrm{III}_\delta",
        ],
        "9",
    )
    yield Formula(
        r"10^8(\log d - \log S) = f'\sigma_3,"
        r" \qquad \sigma_3 = y_m^2 + \mathrm{II}_s - \mathrm{III}_s",
        "10",
    )
    yield Paragraph(
        "III$_δ$ has the sign of $y_m$, and Δ that of $Δy$. Only the finest work needs every term:"
    )
    yield Listing(
        ["Triangulation", "Left out of (9)", "Left out of (10)"],
        [
            ["first order", "nothing", "nothing"],
            ["second order", "III$_δ$, Δ", "III$_s$"],
            ["third order", "III$_δ$, Δ, $Δy$/6", "III$_s$, II$_s$"],
        ],
    )
    yield Heading("(三) 投影表的編算公式\u2003The tabulated quantities", 3)
    yield Paragraph(
        "Each coefficient is built from those before it. The first is $b_1 = N$ cos $B$/$ρ$, the "
        "length of one second of the parallel. If $c$ is the radius of curvature at the poles and "
        "$V^2 = 1 + η^2$, so that $N = c/V$ and $M = c/V^3$, the columns of Table I are"
    )
    yield Formula(
        [
            r"c_1 = \sin B, \qquad a_1 = \frac{10^8}{2\rho}b_1c_1,"
            r" \qquad \beta = \frac{10^{12}}{6\rho^2}\cos^2 B",
            r"10^4a_2 = a_1\beta\,(5-t^2+9\eta^2+4\eta^4)/2",
            r"10^4b_2 = b_1\beta\,(1-t^2+\eta^2), \qquad 10^4c_2 = 2c_1\beta\,(1+3\eta^2+2\eta^4)",
            r"A_1 = \frac{10^{10}\rho}{2c^2}V^4t,"
            r" \qquad 10^5A_2 = {-}\frac{10^{15}}{12c^2}A_1V^2(5+3t^2+\eta^2-9\eta^2t^2)",
            r"10^3B_2 = \frac{10^{13}}{6\rho c}V\cos B\,(1+2t^2+\eta^2)",
        ],
        "11",
    )
    yield Paragraph("At the ends and the middle of this volume, they have these values:")
    yield specimens.coefficient_values(open_volume(edition))


def _page_4(edition: Edition) -> Iterator[Block]:
    yield Paragraph(
        "The small terms of (6) and (7) are the last terms of (1) and (2). With $l_0 = 10^{−4} l$, "
        "they come in millimetres and in thousandths of a second from"
    )
    yield Formula(
        [
            r"\delta x = 10^{-6}a_1\beta^2(61-58t^2+t^4)\,l_0^6",
            r"\delta y = 0.03\,b_1\beta^2(5-18t^2+t^4+14\eta^2-58\eta^2t^2)\,l_0^5",
            r"\delta\gamma = 0.24\,c_1\beta^2(2-t^2)\,l_0^5",
        ],
        "12",
    )
    yield Paragraph(
        "Those of (8) depend on $y$. They are so small that $b_1 l$ may stand for it, and then $l$ "
        "is the argument of all five. In ten-thousandths of a second, at the footpoint’s latitude,"
    )
    yield Formula(
        [
            r"\delta B = \frac{10^{18}}{360c^4}V^4b_1^6A_1(61+90t^2+45t^4)\,l_0^6",
            r"\delta l = \frac{10^{24}}{360c^4}V^4b_1^4(5+44t^2+32t^4-2\eta^2-16\eta^2t^2)\,l_0^5",
        ],
        "13",
    )
    yield Paragraph("Tables V to VII hold the parts of (9) and (10), with lengths in kilometres:")
    yield Formula(
        [
            r"f = \frac{\rho}{2R_m^2}, \qquad \mathrm{III}_\delta = \frac{y_m^3}{3R_m^2},"
            r" \qquad \Delta = \frac{\rho\eta^2t}{R_m^3}\Delta y\,y_m^2",
            r"f' = \frac{10^8\mu}{2R_m^2}, \qquad \mathrm{II}_s = \frac{\Delta y^2}{12},"
            r" \qquad \mathrm{III}_s = \frac{y_m^4}{6R_m^2}",
        ],
        "14",
    )
    ellipsoid = edition.ellipsoid
    named = f"the {ellipsoid.name} ellipsoid" if ellipsoid.chinese else "an ellipsoid"
    yield Heading("(四) 投影表所依据的常数与弧长公式\u2003Constants and arcs", 3)
    yield Paragraph(
        f"Two numbers fix everything in this volume. It is computed for {named}, whose equatorial "
        f"radius is $a$ = {float(ellipsoid.a):.12g} m and whose flattening is "
        f"$α$ = 1 : {float(ellipsoid.inverse_f):.12g}. The constants below follow from them, with "
        "$c$ in metres."
    )
    rows = [*map(list, constants(ellipsoid).items())]
    yield SideBySide([Listing([], rows[:5]), Listing([], rows[5:])])
    yield Paragraph(
        "The meridian’s length is the integral of $M$, which converges fastest in powers of $n$:"
    )
    yield Formula(r"X = \int_0^B M\,dB = a(1-n)^2(1+n)\int_0^B (1+2n\cos 2B+n^2)^{-3/2}\,dB")
    yield Paragraph(
        "Expanded by the binomial theorem and integrated, it has the terms below. The coefficient "
        "of each is $a$(1\xa0−\xa0$n$) times the two factors beside it."
    )
    yield specimens.arc_in_n()


PAGES = {1: _page_1, 2: _page_2, 3: _page_3, 4: _page_4}
