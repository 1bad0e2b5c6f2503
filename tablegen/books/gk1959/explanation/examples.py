"""Pages 9 to 14: the worked examples, and how this edition was made."""

from collections.abc import Iterator
from dataclasses import replace

from tablegen.books.edition import METHODS, Edition
from tablegen.books.forms import angle
from tablegen.books.gk1959.coefficients import LATITUDES
from tablegen.books.gk1959.examples import work_examples
from tablegen.books.gk1959.explanation import TITLES, specimens
from tablegen.books.gk1959.explanation.figures import error_chart, triangle_figure
from tablegen.books.gk1959.logarithms import Logarithm
from tablegen.books.gk1959.volume import open_volume
from tablegen.prose import Block, Formula, Heading, Listing, Paragraph, SideBySide

__all__ = ["PAGES"]


def _page_9(edition: Edition) -> Iterator[Block]:
    worked = work_examples(edition)
    yield Paragraph(
        "For an error to reach those sums, every rounding would have to be at its largest, and "
        "all of one sign. In practice they mostly cancel. Each example below ends with its own "
        "distance from the exact answer."
    )
    yield Heading("\u2003".join(TITLES[4]))
    whose = (
        "The examples follow the original’s, and are worked afresh from this volume."
        if edition.is_companion(LATITUDES)
        else "The examples are the original’s, worked afresh from the tables as printed here."
    )
    yield Paragraph(
        f"{whose} On each form the lines are placed so that numbers to be added stand one above "
        "another, while the column of steps gives the order in which to fill them in. A small "
        "term is written in units of the last place of the line above it. The last column names "
        "the page that an entry came from."
    )
    yield Heading("(一) 例一\u2003From $B$ and $L$ to $x$, $y$ and $γ$", 3)
    first, second = worked.forward.forms[1], worked.inverse.forms[1]
    yield Paragraph(
        "Steps 1 to 6 prepare $l$ and $l′$. Steps 7 to 13 take seven coefficients from one opening "
        f"of Table I, by (25). Here the latitude lies {first['past_row'].figures[0]} beyond its "
        "row, and the left-hand table below shows what is read for $X$ and $b_1$. Steps 14 to 22 "
        "are the products and sums of (6) and (7). Steps 23 to 25 take the small terms from "
        "Tables II and III, and three additions finish the work."
    )
    yield Heading("(二) 例二\u2003From $x$ and $y$ to $B$ and $L$", 3)
    yield Paragraph(
        "This takes the result of example 1 back again. Remove any zone number and false easting "
        "from $y$ first. The footpoint comes from (27): the given $x$ exceeds the entry of $X$ by "
        f"{second['past_row'].figures[0]} m, which puts $B_f$ at "
        f"{worked.inverse.forms[0]['B_f'].figures[0]}. Every coefficient and small term is then "
        "read at $B_f$, not at $B$. The quotient of step 15 is near enough to $l$ to choose the "
        "columns for $δB$ and $δl$."
    )
    yield SideBySide(
        [
            replace(first, title="Example 1: read for (25)").listing(),
            replace(second, title="Example 2: read for (27) and (25)").listing(),
        ]
    )
    yield Paragraph("With these readings, the two interpolations of $X$ run:")
    X, B_f = worked.forward.forms[0]["X"].figures[0], worked.inverse.forms[0]["B_f"].figures[0]
    past, entry, rate, d = (line.figures[0] for line in first.lines[:4])
    excess, _, back_rate, back_d = (line.figures[0] for line in second.lines[:4])
    row = B_f[: B_f.index("′") + 1]
    yield Listing(
        [],
        [
            ["Example 1", f"$X$ = {entry} + {past[:-1]} × ({rate} + {d} × $10^{{−5}}$)", X],
            [
                "Example 2",
                f"$B_f$ = {row} + {excess} ÷ ({back_rate} + {back_d} × $10^{{−5}}$)",
                B_f,
            ],
        ],
        "llr",
    )
    yield Paragraph(
        "A small term is taken by proportion between two rows of one column, and rounded to a "
        f"whole unit. For $l$\xa0=\xa0{angle(worked.given.l_arcsec)}, the five are read thus:"
    )
    yield specimens.small_term_readings(
        open_volume(edition), worked.given.B_arcsec, worked.footpoint_arcsec, worked.given.l_arcsec
    )


def _page_10(edition: Edition) -> Iterator[Block]:
    worked = work_examples(edition)
    sheets = {"(例一)": worked.forward, "(例二)": worked.inverse}
    yield SideBySide(
        [replace(s.forms[0], title=f"{name} {s.title}").listing() for name, s in sheets.items()]
    )
    for number, sheet in enumerate(sheets.values(), 1):
        yield Paragraph(f"Example {number}. {sheet.notes[0]}", small=True)
    yield Heading("(三) 例三\u2003From a triangle on the ellipsoid to one on the plane", 3)
    yield Paragraph(
        "Once the chord $d$ from point 1 to point 2 and its grid bearing $α_{12}$ are known, the "
        "coordinates follow as on any plane:"
    )
    yield Formula(
        r"x_2 - x_1 = \Delta x = d\cos\alpha_{12}, \qquad y_2 - y_1 = \Delta y = d\sin\alpha_{12}",
        "28",
    )
    yield Paragraph(
        "But a survey gives the geodesic’s length $S$, and either its azimuth $A_{12}$ or the "
        "angle $u$ that it makes with a side of known bearing $α_0$. The length is reduced by "
        "(10), and the bearing is"
    )
    yield Formula(
        r"\alpha_{12} = A_{12} + \delta_{12} - \gamma_1 = \alpha_0 \pm (u + \delta u)", "29"
    )
    yield Paragraph(
        "Here $δu$ is the reduction of the angle’s right arm less that of its left. No table gives "
        "$γ_1$ from $x$ and $y$; for a point known only on the plane, work example 2 and then "
        "example 1."
    )


def _page_11(edition: Edition) -> Iterator[Block]:
    worked = work_examples(edition)
    given = worked.given
    yield Paragraph(
        "The triangle $ABC$ has the point of example 1 as its corner $A$. Its three angles have "
        "been measured and adjusted, and the length and azimuth of $AB$ are known. The plane "
        "coordinates of $B$ and $C$ are wanted, to first-order accuracy."
    )
    data = [
        ["$B$ of $A$", angle(given.B_arcsec, 4)],
        ["$L$ of $A$", angle(given.L_arcsec, 4)],
        ["$A_{AB}$", angle(given.azimuth_arcsec, 3)],
        ["log $S_{AB}$", str(Logarithm(given.log_side, 8))],
        *([f"$u_{c}$", angle(u, 3)] for c, u in zip("ABC", given.angles_arcsec, strict=True)),
    ]
    yield SideBySide(
        [triangle_figure(worked.plane.corners), Listing([], data, "lr", "Given", [2, 4])]
    )
    yield Paragraph(
        "The reductions need the coordinates, and the coordinates need the reductions. The circle "
        "is broken by working twice: first to the metre, with five-figure logarithms, and then to "
        "the millimetre with eight. For the first pass it is enough to treat the triangle as "
        "plane, or to scale it from a map, and to put"
    )
    yield Formula(
        [
            r"\delta u = {-}f\,(x_{\mathrm{right}} - x_{\mathrm{left}})\,y_m,"
            r" \qquad \delta_{AB} = {-}f\,(x_B - x_A)\,y_m",
            r"10^8(\log d - \log S) = f'y_m^2",
        ],
        "30",
    )
    yield Paragraph(
        "The two $x$ in $δu$ belong to the far ends of the angle’s arms, and its $y_m$ is the mean "
        "of all three corners. Below the first order even these corrections can go, and with them "
        "steps 7 and 8 of form 1. The bearing that starts the first pass comes from (29):"
    )
    yield worked.triangle.forms[1].listing()
    yield Paragraph(
        "Form 1 finds the corners to the metre in steps 1 to 17, with log $S$ from the sine rule, "
        "and goes on to the six direction reductions. Only $AB$ needs its length reduced, since "
        "the other sides will be derived from it on the plane. Form 2 applies the results to that "
        "side. Form 3 corrects the angles and solves the plane triangle, and form 4 lays off its "
        "sides by (28)."
    )
    yield Paragraph(
        "A logarithm below zero is written with 10 added, and an n after it means that its number "
        "is negative.",
    )


def _page_12(edition: Edition) -> Iterator[Block]:
    sheet = work_examples(edition).triangle
    yield Heading(f"(例三) {sheet.title}", 3)
    yield sheet.forms[0].listing()
    yield Paragraph(
        "Each column is a line from its point 1 to its point 2. Lengths above step 6 are in "
        "metres, and reductions of direction in seconds. Step 8 is in the fifth decimal of the "
        "logarithm, and Δ in thousandths of a second. The corner $C$ is reached from both $A$ and "
        "$B$, which checks the upper half of the form to a metre or two."
    )


def _page_13(edition: Edition) -> Iterator[Block]:
    sheet = work_examples(edition).triangle
    yield from (form.listing() for form in sheet.forms[2:])
    yield Paragraph(
        "Two checks close the work. But for rounding, the corrections of the angles must "
        "take away the spherical excess, and the two routes to $C$ in form 4 must meet."
    )
    yield from (Paragraph(note, small=True) for note in sheet.notes)
    yield Paragraph("Worked with the shorter formulas of the lower orders, the corners move thus:")
    yield specimens.orders_compared(work_examples(edition).given, edition)


def _page_14(edition: Edition) -> Iterator[Block]:
    volume = open_volume(edition)
    yield Heading("\u2003".join(TITLES[5]))
    yield Paragraph(
        "The original’s §5 was not available. Instead, this is how the present volume was made."
    )
    yield Paragraph(
        f"Its tables follow {METHODS[edition.method]}. The arithmetic carries thirty significant "
        "digits, and starts from the two numbers that define the ellipsoid. A value is rounded to "
        "the nearest unit of its last place, and a true tie goes to the even digit. The examples "
        "of §4 were filled in by a program that reads only the rounded entries, and rounds each "
        "line as the form does, so anyone who works them from these pages should get every digit."
    )
    yield Paragraph(
        "The answers called exact come from a separate computation of the conformal mapping, which "
        "makes no expansion in $l$, and from the geodesic itself. Fig. 5 shows what the series "
        "lose against it."
    )
    yield error_chart(edition.ellipsoid, volume.south, volume.north)
    yield Heading("Where to find each quantity", 3)
    guide = [
        ("I", "coefficients", "$X$, $a$, $b$, $c$, $A$, $B_2$", "$B$ or $B_f$", "by (25)"),
        (
            "II",
            "delta_x delta_gamma delta_B",
            "$δx$, $δγ$, $δB$",
            "$B$ or $B_f$, $l$",
            "nearest $l$",
        ),
        ("III", "delta_y", "$δy$", "$B$, $l$", "nearest $l$"),
        ("IV", "delta_l", "$δl$", "$B_f$, $l$", "nearest $l$"),
        ("V", "reduction_factors", "$f$, $f$ ′", "$x_m$", "by proportion"),
        ("VI", "II_s III_s III_delta", "II$_s$, III$_s$, III$_δ$", "$Δy$ or $y_m$", "critical"),
        ("VII", "direction_delta", "Δ", "$Δy$, $y_m$", "nearest $y_m$"),
    ]
    rows = []
    for numeral, tables, *described in guide:
        pages = [page for table in tables.split() for page, _ in volume.book.panels(table)]
        span = "–".join(map(str, sorted({min(pages), max(pages)})))
        rows.append([numeral, *described, span])
    yield Listing(["Table", "Gives", "Entered with", "Read", "Pages"], rows, "clllc")


PAGES = {9: _page_9, 10: _page_10, 11: _page_11, 12: _page_12, 13: _page_13, 14: _page_14}
