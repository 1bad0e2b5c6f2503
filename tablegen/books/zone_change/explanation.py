"""The explanatory pages: the formulas, how to use the tables, and worked examples."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import rounded
from tablegen.books.edition import Edition
from tablegen.books.forms import number
from tablegen.books.zone_change.charts import overlap_corners, overlap_means
from tablegen.books.zone_change.plan import SIGMA_LATITUDE, example_latitude
from tablegen.books.zone_change.point_form import chain_form, series_form
from tablegen.books.zone_change.point_tables import example_cone
from tablegen.books.zone_change.sigma_form import rezone_by_sigma
from tablegen.books.zone_change.sigma_tables import STEP_ARCSEC
from tablegen.geodesy.auxiliary_point import CM_PER_KM2, AuxiliaryPoint
from tablegen.geodesy.conformal import Complex, grid_point, plane_point
from tablegen.geodesy.gauss_kruger import exact_mapping
from tablegen.geodesy.zone_methods import plane_residual
from tablegen.prose import Block, Formula, Heading, Listing, Paragraph, SideBySide

__all__ = [
    "lambert",
    "other_methods",
    "point_example",
    "point_formulas",
    "sigma_example",
    "sigma_formulas",
]


def _minutes(angle_arcsec: int | Fraction) -> str:
    return format_angle(angle_arcsec, last="minutes")


def sigma_formulas(edition: Edition) -> Iterator[Block]:
    yield Heading("說明 Explanation", 1)
    yield Paragraph(
        "Two papers by 葉雪安 (Ye Xue’an) carry plane coordinates from one Gauss–Krüger zone to "
        "the next without passing through latitude and longitude. They describe tables and charts "
        "but print almost none, so every layout in this book is inferred. The letters and numbers "
        "of the formulas are his. $x$ is north, and $y$ is east of the central meridian."
    )
    yield Heading("§1 六度帶坐標換算 Between 6° zones")
    yield Paragraph(
        "The auxiliary point ($x_0$, $y_0$) lies on the boundary of the zones, at the latitude "
        "$φ_0$. There the two grids differ in direction by $θ$, twice the convergence, and $R$ is "
        "the mean radius. With $Δx_1 = x_1 − x_0$ and $Δy_1$ = |$y_1$| − $y_0$,"
    )
    yield Formula(
        [
            r"\Delta x_2 = \Delta x_1\cos\theta - \Delta y_1\sin\theta"
            r" + d\Delta x + \sigma_x + d\sigma_x",
            r"-\Delta y_2 = \Delta y_1\cos\theta + \Delta x_1\sin\theta"
            r" + d\Delta y + \sigma_y + d\sigma_y",
            r"d\Delta x = {-}k_1\Delta x_1\Delta y_1 - k_2(\Delta x_1^2-\Delta y_1^2)/2,\quad"
            r" d\Delta y = k_1(\Delta x_1^2-\Delta y_1^2)/2 - k_2\Delta x_1\Delta y_1",
            r"k_1 = y_0(\cos\theta+\cos 2\theta)/R^2,\quad k_2 = y_0(\sin\theta+\sin 2\theta)/R^2",
        ]
    )
    yield Paragraph(
        "Then $x_2 = x_0 + Δx_2$ and |$y_2$| = $y_0 + Δy_2$, and $y_2$ has the sign opposite to "
        "$y_1$, so one table serves both directions. The paper does not define $k_1$ and $k_2$; "
        "these expressions reproduce its figures. Its own contribution is the small terms:"
    )
    yield Formula(
        [
            r"\sigma_x = \frac{2y_0^3}{3R^4}\Delta x_1\Delta y_1"
            r" + \frac{y_0^2}{2R^4}(3\Delta x_1\Delta y_1^2-\Delta x_1^3)",
            r"\qquad + \frac{\sin\theta}{6R^2}(3\Delta x_1^2\Delta y_1-\Delta y_1^3)"
            r" + \frac{\sin^2\theta}{3R^2}(\Delta x_1^3-2\Delta x_1\Delta y_1^2)",
        ],
        "h",
    )
    yield Formula(
        [
            r"\sigma_y = \frac{y_0^3}{3R^4}(\Delta y_1^2-\Delta x_1^2)"
            r" + \frac{y_0^2}{2R^4}(\Delta y_1^3-3\Delta x_1^2\Delta y_1)",
            r"\qquad + \frac{\sin\theta}{6R^2}(3\Delta x_1\Delta y_1^2-\Delta x_1^3)"
            r" + \frac{\sin^2\theta}{6R^2}(5\Delta x_1^2\Delta y_1-\Delta y_1^3)",
        ],
        "i",
    )
    yield Formula(
        r"d\sigma_x = {-}\frac{y_0}{2R^2}(\Delta x_1\,d\Delta y + \Delta y_1\,d\Delta x)", "j"
    )
    yield Formula(
        r"d\sigma_y = {-}\frac{y_0}{2R^2}(\Delta y_1\,d\Delta y - \Delta x_1\,d\Delta x)", "k"
    )


def sigma_example(edition: Edition) -> Iterator[Block]:
    B = example_latitude(edition, SIGMA_LATITUDE)
    mapping = exact_mapping(edition.ellipsoid)
    x1, y1 = (rounded(value, 3) for value in mapping.forward(B, 150 * MINUTE)[:2])
    true = mapping.forward(B, -210 * MINUTE)
    first, second = (
        rezone_by_sigma(x1, y1, edition, latitude_arcsec=row) for row in (B, B - STEP_ARCSEC)
    )
    auxiliary, *forms = (form.listing() for form in first.worksheet.forms)
    yield Heading("Using Tables I to III", 3)
    yield Paragraph(
        "Take from Table I the row whose $x_0$ is nearest to $x_1$; it is never interpolated. Turn "
        "to the pages of Tables II and III whose band holds $φ_0$, and interpolate linearly in "
        "$Δx_1$ and $Δy_1$. Carry the terms to a tenth of a millimetre. The tables reach 60 km to "
        "either side of the boundary, which covers the zones’ overlap of 30′."
    )
    yield Heading("算例 Example", 3)
    yield Paragraph(
        f"A point at $B$ = {_minutes(B)} lies 2°30′ east of its central meridian, and is wanted in "
        "the next zone to the east. The form is that of the paper’s table 2."
    )
    yield auxiliary
    yield SideBySide(forms)
    yield Paragraph(
        f"To the millimetre, $x_2$ = {number(first.x, 3)} and $y_2$ = {number(first.y, 3)}; the "
        f"exact mapping gives {number(true.x, 3)} and {number(true.y, 3)}. "
        f"As a check, the row for {_minutes(B - STEP_ARCSEC)}, from which $Δx_1$ is "
        f"{second.worksheet.forms[1]['delta_1'].figures[0]}, gives {number(second.x, 3)} and "
        f"{number(second.y, 3)}."
    )


def point_formulas(edition: Edition) -> Iterator[Block]:
    yield Heading("§2 補助點設在任意位置 The auxiliary point anywhere")
    yield Paragraph(
        "Both grids are conformal, so with $z = x + iy$ one is a power series in the other. Let "
        "the auxiliary point have the latitude $B_0$ and lie $l^b$ east of the first central "
        "meridian, and let the second lie $l^a$ east of the first. Counting from that point,"
    )
    yield Formula(
        r"\Delta z_2 = c_1\Delta z_1 + \frac{1}{2}c_2\Delta z_1^2 + \frac{1}{6}c_3\Delta z_1^3,"
        r"\quad c_\nu = a_\nu + ib_\nu",
        "4a",
    )
    yield Paragraph(
        "Write $α = l^a$ cos $B_0$ and $β = l^b$ cos $B_0$ in radians, with $t$ = tan $B_0$, "
        "$η^2 = e′^2$ cos² $B_0$, and $N$ the radius across the meridian."
    )
    yield Formula(
        [
            r"a_1 = 1 + (1-t^2+\eta^2)\alpha^2/2 - (1+\eta^2)\alpha\beta"
            r" + (5-18t^2+t^4+14\eta^2-58\eta^2t^2)\alpha^4/24",
            r"\qquad - (5-13t^2+14\eta^2-49\eta^2t^2)\alpha^3\beta/6"
            r" + (1-2t^2+3\eta^2-10\eta^2t^2)\alpha^2\beta^2",
            r"\qquad - (1-2t^2+4\eta^2-14\eta^2t^2)\alpha\beta^3/3",
            r"b_1 = t\alpha + t(5-t^2+9\eta^2)\alpha^3/6 - 2t(1+2\eta^2)\alpha^2\beta"
            r" + t(1+3\eta^2)\alpha\beta^2",
            r"Na_2 = {-}2t(1+2\eta^2)\alpha^2 + t(1+5\eta^2)\alpha\beta",
            r"Nb_2 = (1+\eta^2)\alpha + (5-13t^2+14\eta^2-49\eta^2t^2)\alpha^3/6",
            r"\qquad - 2(1-t^2+3\eta^2-8\eta^2t^2)\alpha^2\beta"
            r" + (1-t^2+6\eta^2-17\eta^2t^2)\alpha\beta^2/2",
            r"N^2a_3 = {-}2(1-t^2+3\eta^2-8\eta^2t^2)\alpha^2 + (1+6\eta^2-12\eta^2t^2)\alpha\beta",
            r"N^2b_3 = {-}t(1+5\eta^2+4\eta^4)\alpha",
        ],
        "4b",
    )
    yield Paragraph(
        "The exponents of $l^a$ and $l^b$ were lost in transcription, and are restored by the rule "
        "that each goes with a cosine. Table IV lists the coefficients; from east to west, $l^a$ "
        "and $l^b$ are negative. Grossmann’s formulas are the cases $l^b = l^a$ and $l^b$ = 0, and "
        "Hristow’s is $l^b = l^a$/2. Here (4)b is set beside the derivatives of the exact mapping."
    )
    B = example_latitude(edition, 33 * DEGREE)
    point = AuxiliaryPoint(edition.ellipsoid, B, 6 * DEGREE, 130 * MINUTE)

    def figures(c: list[Complex]) -> list[str]:
        scaled = ((c[0], 9), (c[1] * 10**13, 0), (c[2] * 10**17, 0))
        return [number(part, decimals) for z, decimals in scaled for part in (z.real, z.imag)]

    yield Listing(
        ["", *(f"${letter}_{n}$" for n in (1, 2, 3) for letter in "ab")],
        [["(4)b", *figures(point.coefficients)], ["exact", *figures(point.exact_coefficients)]],
        "lrrrrrr",
        f"$B_0$ = {_minutes(B)}, $l^a$ = 6°, $l^b$ = 2°10′, in the units of Table IV",
    )


def point_example(edition: Edition) -> Iterator[Block]:
    yield Heading("Many points in a small area", 3)
    yield Paragraph(
        "Within 24 × 24 km the cubic term may go. With the auxiliary point M at the centre, "
        "$ξ = Δx_1$, $η = Δy_1$, $k_ξ = −a_2$/2 and $k_η = −b_2$/2, what is left is a plane "
        "similarity and a correction (22), which 圖 1 and 2 give at sight:"
    )
    yield Formula(
        r"\Delta x_2 = a_1\Delta x_1 - b_1\Delta y_1 + v'_x,\quad"
        r" \Delta y_2 = b_1\Delta x_1 + a_1\Delta y_1 + v'_y",
        "23",
    )
    yield Paragraph(
        "One pair of charts serves the overlap of two 3° zones through 2° of latitude. It is drawn "
        "for the means below, with $k_η$ to the first order in $l^a$, and corrected by 圖 3."
    )
    rows = [
        [
            str(n),
            _minutes(point.B_arcsec),
            format_angle(point.lb_arcsec),
            *(number(k * CM_PER_KM2, 4) for k in (point.k_eta_first_order, point.k_xi)),
        ]
        for n, point in enumerate(overlap_corners(edition), 1)
    ]
    rows.append(["mean", "", "", *(number(k, 4) for k in overlap_means(edition))])
    head = ["Point", "$B_0$", "$l^b$", "$k_η$ (cm/km²)", "$k_ξ$ (cm/km²)"]
    yield Listing(head, rows, "crrrr", ruled_rows=[4])
    M = AuxiliaryPoint(edition.ellipsoid, example_latitude(edition), 3 * DEGREE, 105 * MINUTE)
    origin = plane_point(rounded(M.z1.real, -3), rounded(M.z1.imag, -3))
    points = [origin + step for step in (9000 - 7000j, 4000 + 11000j, -10000 + 3000j)]
    constants, *forms = chain_form(M, [(f"P{n}", z) for n, z in enumerate(points, 1)]).forms
    worst = max(abs(M.series(z, 2) - M.rezone_exactly(z)) for z in points)
    given = ", ".join(f"{line.label} = {line.figures[0]}" for line in constants.lines[:5])
    yield Heading("算例 Example: the chain (28)–(32)", 3)
    yield Paragraph(
        "Each point is reached from the one before, by the turned step and the change in $v′$. "
        f"The chain ends at M, which checks the sums. Here {given}."
    )
    yield from (replace(form.listing(), caption="") for form in forms)
    yield Paragraph(f"No point is over {number(1000 * worst + 0.05, 1)} mm from the exact mapping.")


def other_methods(edition: Edition) -> Iterator[Block]:
    yield Heading("§3 其他方法 The older methods")
    yield Paragraph(
        "The paper derives or tests each of these by (4). Table V and 圖 5 and 6 give their "
        "errors, measured against the exact mapping. $γ$ is the convergence, $m$ the scale and "
        "$δ$ the reduction of a direction; the subscripts name the zones."
    )
    yield Heading("Virovets, and the Hungarian method", 3)
    yield Formula(
        [
            r"\Delta z_2 = \Delta z_1\,\Delta m\,e^{i\Delta\alpha},\quad"
            r" \Delta\alpha = \gamma_1-\gamma_2+\delta_1-\delta_2",
            r"\Delta m = 1+m_2-m_1,\quad \delta_1-\delta_2 = \Delta x_1[(y_0)_1-(y_0)_2]/2R^2",
        ],
        "6",
    )
    yield Paragraph(
        "In the paper’s account $m$ is taken at the auxiliary point, which loses the second "
        "order for a point east or west of it. Table V also gives the formula with $m$ at the "
        "middle of the line, as the corner tables of 1975 use it, and only so does it reach the "
        "few centimetres that the paper allows it. The Hungarian method (8) takes for $Δm$ the "
        "ratio of the line’s two reductions of length, and computes both $δ$, all to the order "
        "1/$R^2$."
    )
    yield Heading("The similarity from a base line", 3)
    yield Paragraph(
        "The ends S and N of a line of length $s$ are known in both zones. They fix a similarity, "
        "which may be worked as a chain from S to N, (35)–(39):"
    )
    yield Formula(
        r"z_2 = z_2^S + c\,(z_1-z_1^S),\quad c = (z_2^N-z_2^S)/(z_1^N-z_1^S)",
        "34",
    )
    yield Paragraph(
        "Let $ζ = ξ + iη$ count from its middle M, and let $h$ be the $ζ$ of N, which is $s$/2 if "
        "the line runs north. The correction $v = v_x + iv_y$ is"
    )
    yield Formula(r"v = (c_2/2 + c_3\zeta/6)(\zeta^2-h^2)", "17")
    yield Formula(r"v = {-}(k_\xi+ik_\eta)(\zeta^2-h^2),\quad k_\xi+ik_\eta = v_M/h^2", "18, 19")
    yield Formula(r"v = {-}ik_\eta(\zeta^2-h^2),\quad k_\eta = {-}(y_1^M-y_2^M)/2r_0^2", "20")
    yield Paragraph(
        "(18) is Hunger’s, who finds the constants from the misfit at M; (17) is Ye’s extension of "
        "it; and (20) is Schroeder and Kästner’s. $r_0$ is the mean radius."
    )
    yield Heading("What a similarity alone leaves", 3)
    yield Paragraph(
        "Let the central meridians be $y_0$ apart. From a base line the residual is (21), constant "
        "along Cassini’s curves (圖 4). From $a_1$ and $b_1$, at the distance $r$ from M, it is"
    )
    yield Formula(r"|d| = y_0\,r^2/2r_0^2", "40")
    radius = edition.ellipsoid.parallel(example_latitude(edition)).R
    corner = number(1000 * plane_residual(200_000, radius, abs(plane_point(1000, 1000))), 0)
    yield Paragraph(f"For $y_0$ = 200 km, that is {corner} mm at the corner of a 2 × 2 km sheet.")


def lambert(edition: Edition) -> Iterator[Block]:
    yield Heading("§4 蘭孛氏割圓錐投影 Lambert’s secant cone")
    yield Paragraph(
        "The paper’s part B is missing from the text that was available. What follows is derived "
        "from the series at its start, and may differ in form from what Ye printed. A conformal "
        "projection is a series $z = Σ d_ν U^ν/ν$! in $U = Δq + il$, where $q$ is the isometric "
        "latitude. For the cone, with the constant $L$ and its apex $R_0$ from the origin, the "
        "paper’s $d_ν = R_0 L (−L)^{ν−1}$ sum to a closed form, whose derivatives are"
    )
    yield Formula(r"z = R_0(1-e^{-LU}),\quad z^{(\nu)} = R_0L\,({-}L)^{\nu-1}e^{-LU}")
    yield Paragraph(
        "For Gauss–Krüger, the paper’s $d_1$ … $d_7$ are taken on the auxiliary point’s parallel, "
        "where $U = il$. With $f_ν$ for the derivatives of the old system and $g_ν$ for those of "
        "the new, the coefficients of (4)a follow in turn:"
    )
    yield Formula(
        [
            r"z^{(\nu)} = d_\nu + d_{\nu+1}(il) + d_{\nu+2}(il)^2/2 + \cdots",
            r"c_1 = g_1/f_1,\quad c_2 = (g_2-c_1f_2)/f_1^2,\quad"
            r" c_3 = (g_3-c_1f_3-3c_2f_1f_2)/f_1^3",
            r"c_4 = [g_4-c_1f_4-c_2(4f_1f_3+3f_2^2)-6c_3f_1^2f_2]/f_1^4",
        ]
    )
    cone = example_cone(edition)
    about = (cone.first_arcsec + cone.second_arcsec) // 2, 109 * DEGREE
    series = cone.expansion(*about, 111 * DEGREE, exactly=edition.method == "exact")
    z = plane_point(
        rounded(series.start.real + 17_000, -3), rounded(series.start.imag + 14_000, -3)
    )
    B, L = cone.inverse(z)
    true = grid_point(edition.ellipsoid, B, L - 111 * DEGREE)
    yield Heading("算例 Example", 3)
    yield Paragraph(
        "Table VI is a specimen, for a cone chosen as an illustration; the command tablegen "
        "lambert makes the same for any other. From that cone to the zone of 111°:"
    )
    yield from (form.listing() for form in series_form("", about, series, z).forms)
    yield Paragraph(f"The exact mapping gives {number(true.real, 4)} and {number(true.imag, 4)}.")
