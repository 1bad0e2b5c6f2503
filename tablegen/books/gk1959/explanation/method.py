"""Pages 5 to 8: the series for the arcs, how the tables were made, and how far to trust them."""

from collections.abc import Iterator, Mapping

from tablegen.books.edition import Edition
from tablegen.books.gk1959 import constants
from tablegen.books.gk1959.budget import BUDGETS
from tablegen.books.gk1959.coefficients import COEFFICIENTS, LATITUDES
from tablegen.books.gk1959.examples import work_examples
from tablegen.books.gk1959.explanation import TITLES, specimens
from tablegen.books.gk1959.explanation.figures import critical_figure
from tablegen.books.gk1959.volume import open_volume
from tablegen.prose import Block, Formula, Heading, Listing, Paragraph, SideBySide

__all__ = ["PAGES"]


def _series(caption: str, terms: Mapping[str, str]) -> Listing:
    rows = [[figure, name] for name, figure in terms.items()]
    return Listing(["Coefficient", "of"], rows, "rl", caption)


def _page_5(edition: Edition) -> Iterator[Block]:
    ellipsoid = edition.ellipsoid
    yield Paragraph(
        "So $X$ is a sum of sines, while $b_1$ and log $V$ are sums of cosines. Their coefficients "
        "are given here to the original’s decimals, which are far more than the tables need."
    )
    yield SideBySide(
        [
            _series("(15)\u2003$X$, in metres", constants.arc_series(ellipsoid)),
            _series("(16)\u2003$b_1$, in metres", constants.parallel_series(ellipsoid)),
        ]
    )
    yield _series("(17)\u2003log $V$", constants.log_V_series(ellipsoid))
    yield Paragraph("The mean radius of curvature follows from the last:")
    yield Formula(r"R = \sqrt{MN} = c/V^2", "18")
    yield Heading("\u2003".join(TITLES[2]))
    yield Heading("(一) 內插公式与內插表\u2003Interpolation", 3)
    yield Paragraph(
        "By hand, it is much cheaper to compute a few values and fill in the rest. Set down a "
        "function $f(t)$ at equal steps $ω$, and beside it its differences Δ′, Δ″, Δ‴ …, each "
        "between the two numbers that it comes from. A subscript counts the rows from $t_0$, so "
        "that an odd difference has a half in it. Here is $X$ at steps of 10′:"
    )
    yield specimens.difference_table(open_volume(edition))


def _page_6(edition: Edition) -> Iterator[Block]:
    yield Paragraph(
        "At the fraction $n = h/ω$ of a step beyond $t_0$, Bessel’s formula (白塞尔式) gives"
    )
    yield Formula(
        [
            r"f(t_0+h) = f(t_0) + n\Delta'_{1/2} + B_2(\Delta''_0+\Delta''_1)"
            r" + B_3\Delta'''_{1/2} + B_4(\Delta^{\mathrm{IV}}_0+\Delta^{\mathrm{IV}}_1)",
            r"B_2=\frac{n(n-1)}{4},\quad B_3=\frac{n(n-1)(2n-1)}{12},"
            r"\quad B_4=\frac{(n+1)n(n-1)(n-2)}{48}",
        ],
        "19",
    )
    yield Paragraph(
        "A term stays below half a unit of the last place if Δ″ is under 4 units, Δ‴ under 60, or "
        "Δ$^{IV}$ under 20. Stirling’s formula (斯提林式) works from one row, with the mean $Δ′_0$ "
        "of the first differences beside it:"
    )
    yield Formula(r"f(t_0+h) = f(t_0) + n\Delta'_0 + n^2\Delta''_0/2 + \ldots", "20")
    yield Paragraph(
        "Put as a rate and a correction to that rate, it needs a single multiplication:"
    )
    yield Formula(r"f(t_0+h) = f(t_0) + h\,(\delta + d\delta)", "21")
    yield Formula(
        r"\delta = \Delta'_0/\omega, \qquad \delta' = \Delta''_0/\omega,"
        r" \qquad d\delta = h\,\delta'/2\omega",
        "22",
    )
    yield Paragraph(
        "A critical table (数域之函数表) needs none. It lists each rounded value $z$ that a "
        "function takes, and the argument up to which that value holds. In units of the last place,"
    )
    yield Formula(r"z = k \quad\text{while}\quad f^{-1}(k-1/2) < t \le f^{-1}(k+1/2)", "23")
    yield critical_figure()
    yield Heading("(二)、(三) $X$、$b_1$ 与各系数之計算\u2003The coefficients", 3)
    here = (
        "This edition does the same."
        if edition.method == "historical"
        else "This edition computes every entry directly, so a last digit may differ from theirs."
    )
    yield Paragraph(
        "The compilers took $c_1$ from a table of sines. They computed the others at pivots, with "
        f"two decimals more than are printed, and filled in the minutes by (19). {here}"
    )
    pivots = [f"{c.pivot_minutes or 1}′" for c in COEFFICIENTS]
    orders = [("Δ″", "Δ‴")[c.order - 2] if c.pivot_minutes else "–" for c in COEFFICIENTS]
    yield Listing(
        ["", *(c.symbol for c in COEFFICIENTS)],
        [
            ["Decimals printed", *(str(c.decimals) for c in COEFFICIENTS)],
            ["Computed every", *pivots],
            ["Last difference used", *orders],
        ],
        "l" + "c" * len(COEFFICIENTS),
    )
    yield Heading("(四) $δx$、$δy$、$δγ$、$δB$、$δl$ 的計算\u2003The small terms", 3)
    yield Paragraph(
        "Each depends on both $B$ and $l$, yet is interpolated in $B$ alone. That works because "
        "the columns are unevenly spaced: their heads are the $l$ at which the row with the "
        "largest values reaches 0, 1, 2 … units, so that no entry differs from its neighbour "
        "in the row by more than one. Take the column whose head is nearest to $l$. The rows are "
        "1° apart for $δy$ and $δl$, and 5° apart for the other three."
    )
    yield Heading("(五) $f$、$f$ ′、II$_s$、III$_s$、III$_δ$、Δ 的計算\u2003The reductions", 3)
    yield Paragraph(
        "Table V is entered with $x_m$, which spares the reader from finding a latitude. The terms "
        "of Table VI hardly depend on $R$, which is taken at 35° throughout."
    )


def _page_7(edition: Edition) -> Iterator[Block]:
    second, third, direction = constants.critical_factors(edition.ellipsoid).values()
    yield Paragraph(
        "They are critical tables. Their limits in kilometres come from (14) turned about, with "
        "II$_s$, III$_s$ and 100 III$_δ$ set in turn to 0.5, 1.5, 2.5 …:"
    )
    yield Formula(
        rf"\Delta y = {second}\,\mathrm{{II}}_s^{{1/2}},"
        rf" \qquad y_m = {third}\,\mathrm{{III}}_s^{{1/4}},"
        rf" \qquad y_m = {direction}\,(100\,\mathrm{{III}}_\delta)^{{1/3}}",
        "24",
    )
    yield Paragraph(
        "Table VII has a panel for every 10° of latitude, computed at its middle. Its heads are "
        "the $y_m$ at which Δ reaches 0, 1, 2 … thousandths of a second when $Δy$ is 50 km. Take "
        "the column whose head is nearest to the given $y_m$, and interpolate down it in $Δy$."
    )
    yield Heading("\u2003".join(TITLES[3]))
    yield Heading("(一) 投影表中各項的說明\u2003Reading Table I", 3)
    yield Paragraph(
        "Each degree has two facing pages, with a row for every minute. Where a power of ten heads "
        "a column, its entries are counts of that unit. Beside each coefficient stands Δ1″, its "
        "change in one second: the difference between the rows below and above, divided by 120 "
        "and carried two decimals further. From the row $B_0$ just short of the latitude $B$,"
    )
    yield Formula(
        r"f(B) = f(B_0) + \Delta B\,\{\Delta 1'' + d(\Delta 1'')\}, \qquad \Delta B = B - B_0", "25"
    )
    yield Paragraph(
        "The correction $d$(Δ1″) matters only for $X$ and $b_1$, whose critical tables are in the "
        "margins. Subtract the Δ1″ of the row from that of the next, and find this step "
        "among the heads. Go down its column to the first limit that is not less than $ΔB$, and "
        "read $d$ at the side, in the last place of Δ1″. The limits come from (22), that is, from"
    )
    yield Formula(r"\Delta B = \frac{120''}{(\Delta 1'')_1 - (\Delta 1'')_0}\;d(\Delta 1'')", "26")
    yield Paragraph("These are the rows, and the steps, around the latitude of example 1:")
    yield specimens.table_I_rows(open_volume(edition), work_examples(edition).given.B_arcsec)
    yield Paragraph(
        "The footpoint of a given $x$ is found by reading the column of $X$ backwards. From the "
        "last entry that does not exceed $x$,"
    )
    yield Formula(
        r"\Delta X = x - X, \qquad B_f = B_0 + \Delta X \div \{\Delta 1'' + d(\Delta 1'')\}", "27"
    )
    yield Paragraph(
        "Since $ΔB$ is not yet known here, the critical table of $X$ gives its limits a second "
        "time, in metres of $ΔX$. They are converted with the Δ1″ at the middle of the degree."
    )
    yield Heading("(二) 投影表之校核計算\u2003The compilers’ checks", 3)
    yield Paragraph(
        "Two people worked every figure of the original independently, and the finished "
        "columns were differenced, which shows up any lone mistake. A last check used the tables "
        "for changing zones that were being made at the same time. Each of 165 points was "
        "projected into two neighbouring zones, and also carried from the one to the other by "
        "those tables. Between 3° zones the results differed by 2 mm in $x$ and 3 mm in $y$ at the "
        "most, and between 6° zones by 3 mm in either."
    )


def _budgets(*names: str) -> SideBySide:
    def listing(name: str) -> Listing:
        budget = BUDGETS[name]
        rows = [
            [term, *(f"±{error:.1f}" if error else "" for error in errors)]
            for term, errors in {**budget.terms, "Sum": budget.sums}.items()
        ]
        caption = f"{budget.symbol}, in {budget.unit.removeprefix('× ')}"
        return Listing(["Term", "Entry", "Interp."], rows, "lrr", caption, [len(rows) - 1])

    return SideBySide([*map(listing, names)])


def _page_8(edition: Edition) -> Iterator[Block]:
    yield Heading("(三) 投影計算結果的誤差估計\u2003The errors", 3)
    yield Paragraph(
        "The figures on this page are the original’s estimates for its own worst case: a point on "
        "the equator, 3°30′ from the central meridian, and a line that spans 50 km in both "
        "$x$ and $y$."
        + (
            " They were made for latitudes up to 30°, and have not been reworked for this volume."
            if edition.is_companion(LATITUDES)
            else " Those that a trial did not bear out are named at the end of the book."
        )
    )
    yield Paragraph(
        "(1) 公式誤差. The series are cut short. What (1) to (5) leave out is put at no more than "
        "0.5 mm in $x$ and $y$, 0.00005″ in $B$ and $l$, 0.0005″ in $γ$ and in a direction, and "
        "0.8 of the eighth decimal in log $d$ − log $S$."
    )
    yield Paragraph(
        "(2) 投影表的計算誤差. The tables’ own arithmetic adds next to nothing, since it carried "
        "two spare decimals. It can only tip an entry that lies very near halfway between two "
        "printed values."
    )
    yield Paragraph(
        "(3) 投影計算結果之誤差. The largest errors arise in use. An entry is rounded to its last "
        "place, and the form then multiplies it: by up to 12 600 in the case of $b_1$. "
        "Interpolating adds the roundings of Δ1″, of $d$(Δ1″) and of the increment itself. The "
        "two kinds are listed for each term below. Neither includes the error of taking the "
        "nearest column for a small term."
    )
    yield _budgets("x", "y", "gamma")
    yield _budgets("B", "l")
    yield _budgets("delta", "log")
    yield Paragraph(
        f"As a trial of this volume, {specimens.TRIAL_POINTS} random points between 2°30′ and "
        "3°30′ from the central meridian were worked on the forms of §4, in both directions, and "
        "compared with the exact mapping:"
    )
    yield specimens.trial(edition)


PAGES = {5: _page_5, 6: _page_6, 7: _page_7, 8: _page_8}
