"""Pages V to X: what the tables hold, and the worked examples."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import exact
from tablegen.books.forms import grouped
from tablegen.books.gk1975 import sheet_diagrams
from tablegen.books.gk1975.concepts import bounds_text
from tablegen.books.gk1975.examples import Examples
from tablegen.books.gk1975.point_forms import interpolate_point
from tablegen.books.gk1975.sheet_forms import read_corners
from tablegen.geodesy.sheets import scale_text, sheet_at
from tablegen.prose import Block, Formula, Heading, Listing, Paragraph, SideBySide

__all__ = ["PAGES"]

_MOST_BANDS_ACROSS = 14


def _page(examples: Examples, table: str) -> int:
    return next(examples.book.panels(table))[0]


def _direct(examples: Examples) -> Iterator[Block]:
    reader, sheet = examples.reader, examples.direct_sheet
    yield Heading("二、本表的说明和用法\nThe tables and their use", 1)
    yield Paragraph(
        f"This volume covers the latitudes {reader.south // DEGREE}° to {reader.north // DEGREE}°, "
        "to 3°30′ on either side of a central meridian. It was planned for plotting the frames and "
        "kilometre grids of sheets from 1:10 000 to 1:200 000, and has four parts:"
    )
    parts = [
        ("(1)", "$x$ and $y$", "every 5′ of $B$ and 7′30″ of $l$", "0.1 m", "x"),
        ("(2)", "Convergence $γ$", "the same points", "1″", "convergence"),
        ("(3)", "Frames and areas", "sheets of seven scales", "0.01 cm, km²", "frames_10000"),
        ("(4)", "Auxiliary tables", "$δ_x$, $m − 1$ and $Δδ$", "0.1 m, $10^{-6}$, 0.1″", "delta_x"),
    ]  # fmt: skip
    rows = [[*part[:-1], str(_page(examples, part[-1]))] for part in parts]
    yield Listing(["", "Part", "Given for", "To", "Page"], rows, "clllr")
    yield Heading("(1) 图廓的纵座标 $x$ 横座标 $y$  Coordinates of the corners")
    yield Paragraph(
        "The pages go band by band, with $x$ on the left and $y$ facing it. Their steps are those "
        "of the 1:25 000 sheets, so any four entries that form a square are the corners of one "
        "such sheet, and the corners of every smaller scale are among them. West of the central "
        "meridian, enter with the size of $l$: $x$ is the same, and $y$ becomes negative. The "
        "millions of $x$ are printed every half degree and where they change."
    )
    starts = [
        {panel.rows[0].value: page for page, panel in reversed([*examples.book.panels(table)])}
        for table in ("x", "convergence")
    ]
    edges = sorted(starts[0])
    if len(edges) <= _MOST_BANDS_ACROSS:
        rows = [
            ["From", *(f"{edge // DEGREE}°" for edge in edges)],
            ["$x$ and $y$, page", *(str(starts[0][edge]) for edge in edges)],
            ["$γ$, page", *(str(starts[1][edge]) for edge in edges)],
        ]
        bands = [sheet_at(edge, 0, 1_000_000).name[0] for edge in edges]
        yield Listing(["区 Band", *bands], rows, "l" + "r" * len(edges))
    yield Paragraph("For plotting, turn the metres into kilometres and multiply:")
    scales = (10_000, 25_000, 50_000, 100_000, 200_000)
    factors = [f"{float(Fraction(100_000, scale)):g}" for scale in scales]
    yield Listing(
        ["Scale", *map(scale_text, scales)], [["Centimetres to 1 km", *factors]], "lccccc"
    )
    yield Heading("Example: a sheet of 1:100 000", 3)
    yield Paragraph(
        f"{sheet.name} runs {bounds_text(sheet)}. Its column has the central meridian "
        f"{sheet.zone().meridian_deg}°, and taking that from each longitude gives $l$. All four "
        "corners can then be read off as they stand."
    )
    yield examples.corners(sheet).listing()
    yield Paragraph(
        "Only the differences matter on the drawing board. The centimetres are counted from the "
        "origin of the zone, which lies far off the paper, and the same whole number may be taken "
        "from every $x$, and another from every $y$."
    )


def _halved(examples: Examples) -> Iterator[Block]:
    sheet = examples.halved_sheet
    meridian = sheet.zone().meridian_arcsec
    yield Heading("Example: a sheet of 1:10 000", 3)
    yield Paragraph(
        "Two things change at this scale. The zones are 3° wide, so a sheet more than 1°30′ from "
        "the meridian of its column belongs to the meridian 3° away. And a sheet is a quarter of "
        "one of 1:25 000, so only one of its corners is in the table. Two lie midway between two "
        "entries, and the last is the mean of four (图 9)."
    )
    yield Paragraph(
        f"{sheet.name} runs {bounds_text(sheet)}. That is over 1°30′ from "
        f"{sheet.zone(6).meridian_deg}°, so $l$ is counted from {sheet.zone().meridian_deg}°, and "
        "is negative. The form first takes out the corners of the 1:25 000 sheet, and then halves."
    )
    yield sheet_diagrams.halving(sheet, meridian)
    yield examples.corners(sheet).listing()
    read = read_corners(examples.book, sheet, meridian)["x"]
    true = (examples.mapping.forward(B, L - meridian).x for B, L in sheet.corners.values())
    gap = max(abs(reading.value - exact(x)) for reading, x in zip(read, true, strict=True))
    yield Paragraph(
        "A parallel is slightly curved on the plane, and halving puts a corner on its chord. "
        f"Here the halved $x$ is out by up to {grouped(gap, 2)} m, or {grouped(gap / 10, 2)} mm on "
        f"the map. Where that matters, subtract the $δ_x$ of page {_page(examples, 'delta_x')} for "
        "$l − l_1$ = 3.75′ from each corner that lies between two columns."
    )
    yield Paragraph(
        "Besides the plotting of sheets, the corners solve two problems for which larger tables "
        "would otherwise be needed: finding the coordinates of any point from its latitude and "
        "longitude, and carrying coordinates across the overlap into the next zone."
    )


def _any_point(examples: Examples) -> Iterator[Block]:
    arguments, working = examples.interpolated.worksheet.forms
    yield Heading("由任意大地座标值计算高斯座标 Coordinates of any point", 3)
    yield Paragraph(
        "Take out the four corners of the 1:25 000 sheet that holds the point, numbered by row and "
        "column as in 图 10. West of the meridian, work with the size of $l$ and give $y$ its sign "
        "at the end. With angles in minutes, and the differences I to IV of the form below,"
    )
    yield Formula(
        [
            r"x = x_{1,1} + K_1\,\mathrm{I}_x + K_2\,\mathrm{II}_x - \delta_x,",
            r"y = y_{1,1} + K_1\,\mathrm{I}_y + K_2\,\mathrm{II}_y - \delta_y,",
        ]
    )
    yield Paragraph("where $K_1$ and $K_2$ say how far across the sheet the point lies:")
    yield Formula(r"K_1 = 0.2\,(B - B_1),\qquad K_2 = 0.13333\,(l - l_1).")
    yield Paragraph(
        "Of the two corrections, the first allows for the bend of the parallel and is tabulated on "
        f"page {_page(examples, 'delta_x')}. The second allows for the narrowing of the sheet:"
    )
    yield Formula(
        r"\delta_x = 0.135\,\sin 2B\,(l - l_1)\,[7.5 - (l - l_1)],\qquad"
        r" \delta_y = (\mathrm{III}_y - \mathrm{IV}_y)\,K_1 K_2."
    )
    yield Paragraph(
        f"Example: $B$ = {format_angle(examples.point_B, 3)}, $L$ = "
        f"{format_angle(examples.point_L, 3)}, about the meridian {examples.zone.meridian_deg}°."
    )
    yield SideBySide([sheet_diagrams.interpolation(), arguments.listing()])
    yield working.listing()
    true, far = examples.exact_point, examples.far_corner
    corner = ", ".join(format_angle(angle, last="minutes") for angle in far)
    gap = interpolate_point(examples.book, *far, 0).x - exact(examples.mapping.forward(*far).x)
    yield Paragraph(
        f"The exact mapping gives $x$ = {grouped(true.x, 2)} and $y$ = {grouped(true.y, 2)}. The "
        "method is meant to be good to 0.2 m, but it does not always do so well. The factor "
        "0.133 33 falls short of 1/7.5 by enough to lose 0.3 m across a sheet. And $x$ has no term "
        f"in $K_1 K_2$ to match $δ_y$: just inside the corner {corner} "
        f"it is out by {grouped(abs(gap))} m. To mend both, "
        "divide by 7.5, and correct $x$ with a III and IV of its own, just as $y$ is corrected."
    )


def _zone_change(examples: Examples) -> Iterator[Block]:
    yield Heading("高斯座标由一带转入另一带的换算 From one zone to the next", 3)
    yield Paragraph(
        "A sheet corner in the overlap is tabulated for both zones: its $l$ in the second is its "
        "$l$ in the first, less or plus the 6° between the meridians. Both grids preserve angles, "
        "so a short step from that corner to the point is the same step on either, but for a small "
        "turn $Δα$ and a small change of scale $Δm$ (图 11). The subscripts 1 and 2 mark the zones."
    )
    yield sheet_diagrams.two_grids()
    yield Paragraph(
        "The form on the next page has the original’s seven steps. The first four gather figures. "
        "Run down the columns to the tabulated corner that lies nearest to $x_1$, $y_1$, and read "
        "its $x_0$, $y_0$ and $γ_0$ twice, at its $l$ in each zone; $y_0$ and $γ_0$ take the sign "
        "of that $l$. What the point exceeds the corner by in zone 1 is $Δx_1$, $Δy_1$."
    )
    yield Paragraph(
        "Step 5 finds the turn. Nearly all of it is the difference of the two convergences. But a "
        "straight step on one grid is slightly bent on the other, and page "
        f"{_page(examples, 'delta_delta')} has the few seconds $Δδ$ that this adds:"
    )
    yield Formula(
        r"\Delta\alpha = (\gamma_0)_1 - (\gamma_0)_2 + \Delta\delta,\qquad"
        r" \Delta\delta = {-}\frac{\rho\,\Delta x_1\,[(y_0)_2 - (y_0)_1]}{2R^2}."
    )
    yield Paragraph(
        "Step 6 turns and stretches. The scale is needed halfway along, at $y_m = y_0 + Δy_1$/2, "
        f"and page {_page(examples, 'scale_excess')} gives its excess over 1, which is positive on "
        "both sides of the meridian:"
    )
    yield Formula(
        [
            r"\Delta m = 1 + (m - 1)_2 - (m - 1)_1,",
            r"\Delta x_2 = (\Delta x_1\cos\Delta\alpha - \Delta y_1\sin\Delta\alpha)\,\Delta m,",
            r"\Delta y_2 = (\Delta x_1\sin\Delta\alpha + \Delta y_1\cos\Delta\alpha)\,\Delta m.",
        ]
    )
    yield Paragraph(
        "Laid off from the corner in zone 2, these give the answer of step 7. With every sign "
        "kept, the same form serves eastward and westward. Its second column starts from the next "
        "nearest corner, and so catches a misread entry. The entries are rounded to 0.1 m, and "
        "the two columns may therefore differ by 0.2 m with no mistake in either."
    )


def _zone_example(examples: Examples) -> Iterator[Block]:
    (x, y), worked, true = examples.given_point, examples.rezoned, examples.exactly_rezoned
    first, second = examples.west_zone, examples.zone
    yield Heading("Example: a change of zone", 3)
    yield Paragraph(
        f"A point has $x$ = {grouped(x)} and $y$ = {grouped(y + first.false_easting)}. The prefix "
        f"places it in zone {first.number}, {grouped(y)} m east of the meridian "
        f"{first.meridian_deg}°, and so within the overlap. It is wanted in zone {second.number}, "
        f"whose meridian is {second.meridian_deg}°."
    )
    yield worked.worksheet.forms[0].listing()
    yield Paragraph(
        f"{worked.worksheet.notes[0]} With its new prefix the easting is "
        f"{grouped(worked.y + second.false_easting)}. The exact mapping gives $x_2$ = "
        f"{grouped(true.x, 2)} and $y_2$ = {grouped(true.y, 2, sign=True)}."
    )
    yield Heading("(2) 子午线收敛角表 The convergence")
    yield Paragraph(
        f"From page {_page(examples, 'convergence')}, $γ$ is given to a second for the corners "
        "of $x$ and $y$, in the same order of bands. It is positive east of the central meridian "
        "and negative west of it. Subtracted from an azimuth, it gives the bearing on the grid."
    )


def _frames(examples: Examples) -> Iterator[Block]:
    sheet = examples.frame_sheet
    yield Heading("(3) 地形图图廓大小与图幅面积表 Frames and areas")
    yield Paragraph(
        "A frame is drawn as a trapezium (图 12), and its measurements check the plotted corners. "
        "The side $a$ is the arc of a parallel, $c$ is the arc of the meridian, and $d$ is the "
        "diagonal, all in centimetres on the map. $P$ is the sheet’s area on the ellipsoid, in "
        "square kilometres. Each row gives $a$ for its own parallel, and the rest for the sheet "
        "just north of it."
    )
    yield sheet_diagrams.frame()
    yield Paragraph(
        "The projection enlarges a sheet by the factor $m$, which grows with $l$. To avoid a table "
        "for every longitude, the sides are given for $m$ = 1, and the excess is set apart in a "
        "small table on each page. The area, being on the ellipsoid, needs no correction."
    )
    yield Formula(
        r"d = \sqrt{a_{\mathrm{north}}\,a_{\mathrm{south}} + c^2},\qquad \Delta a = a\,(m - 1),"
        r"\qquad \Delta c = c\,(m - 1),\qquad \Delta d = d\,(m - 1)."
    )
    south, north = (format_angle(B) for B in (sheet.south_arcsec, sheet.north_arcsec))
    yield Paragraph(
        f"Example: a sheet of 1:10 000 between {south} and {north}, on the central meridian and "
        "about 3° from it. Within half a degree of the meridian the corrections vanish."
    )
    yield replace(examples.frame, title="Sides and diagonal in centimetres").listing()
    yield Paragraph(
        "The special scales have no sheet lines of their own. A map at 1:40 000 is a sheet of "
        "1:50 000 drawn a quarter larger, and one at 1:75 000 a sheet of 1:100 000 drawn a third "
        "larger, so only their centimetres are new."
    )
    yield Heading("(4) 辅助用表 The auxiliary tables")
    yield Paragraph(
        "These serve the two problems of pages VII to IX. Interpolate in both arguments."
    )
    tables = [
        ("$δ_x$", "$B$ and $l − l_1$", "the bend of a parallel between two corners", "delta_x"),
        ("$m − 1$", "$y_m$ and $B$", "the change of scale between zones", "scale_excess"),
        ("$Δδ$", "$Δx_1$ and $(y_0)_2 − (y_0)_1$", "the turn between zones", "delta_delta"),
    ]
    rows = [[*table[:-1], str(_page(examples, table[-1]))] for table in tables]
    yield Listing(["Table", "Entered with", "Allows for", "Page"], rows, "cllr")


PAGES = (_direct, _halved, _any_point, _zone_change, _zone_example, _frames)
