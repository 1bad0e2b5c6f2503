"""The figures printed in the 1975 book's examples and on its page 2, and its claim of 0.2 m."""

from collections.abc import Iterator, Sequence
from importlib.resources import files

from tablegen.books.edition import Edition
from tablegen.books.evidence import Discrepancy, PrintedFigure
from tablegen.books.forms import grouped
from tablegen.books.gk1975.claims import claims
from tablegen.books.gk1975.examples import Examples
from tablegen.geodesy.sheets import sheet_at
from tablegen.geodesy.zones import Zone
from tablegen.tabulation.worksheet import Form

__all__ = ["claims", "printed_figures"]

Printed = str | tuple[str, str, str] | None
"""A figure; or a figure, its recomputed value and the reason; or None where none is printed."""

_LAST_DIGIT = "One unit in the last place."
_TRANSPOSED = "Two digits are exchanged."
_LOW_ROW = "The whole row is two or three units low, which a slip in its $X_B$ would cause."
_WRONG_DIGIT = "A lone wrong digit."
_WEST_EDGE = (
    "The west edge, at 119°22′30″, is 37′30″ from the meridian 120°. The original takes 30′, "
    "and so reads both western corners from the wrong column, over 13 km away in $y$."
)
_HALVED_ROW = "Halving gives 708.55 here; with row 17°20′ as page 2 prints it, 708.5 would follow."
_MISCOPIED = "$y$ of corner 2,1 is copied the second time as 139 097.6, and the slip is carried on."
_DELTA_X = (
    "The original’s own formula gives 0.8. With that, $x$ is the 2 735 800.6 that it quotes from "
    "a direct computation."
)
_MISPLACED_POINT = "The point has slipped; the difference beneath uses the right figure."
_DIRECT = "Quoted from another book of tables; the exact mapping gives 800.655 and 304.027."
_DELTA_DELTA = (
    "$Δδ$ is +0.3″ here. The original has −1″, of the sign that its order of subtraction gives; "
    "that sign can put a point far from its corner 2 m out."
)
_SCALE_SIGN = (
    "$m − 1$ is never negative. The original gives it the sign of $y_m$, which puts $y_2$ 8 m out."
)
_CUT = "The product, 210.98, is cut short instead of rounded, and this is carried on."
_DIAGONAL = "The sides printed beside it give 79.97; the corrected diagonal carries the unit on."

_PAGE_2 = {
    ("16°45′", "0°30′00″"): ("1 852 740.3", _TRANSPOSED),
    ("18°30′", "0°07′30″"): ("2 046 364.7", _WRONG_DIGIT),
    ("17°20′", "0°00′00″"): ("1 917 231.7", _LOW_ROW),
    ("17°20′", "0°07′30″"): ("1 917 236.1", _LOW_ROW),
    ("17°20′", "0°15′00″"): ("1 917 249.0", _LOW_ROW),
    ("17°20′", "0°22′30″"): ("1 917 270.6", _LOW_ROW),
    ("17°20′", "0°30′00″"): ("1 917 300.8", _LOW_ROW),
    ("16°10′", "0°15′00″"): ("1 788 134.7", _LAST_DIGIT),
    ("16°55′", "0°15′00″"): ("1 871 135.1", _LAST_DIGIT),
    ("18°20′", "0°00′00″"): ("2 027 912.2", _LAST_DIGIT),
    ("19°25′", "0°07′30″"): ("2 147 833.9", _LAST_DIGIT),
    ("19°35′", "0°30′00″"): ("2 166 355.9", _LAST_DIGIT),
}


def printed_figures() -> Iterator[PrintedFigure]:
    examples = Examples(Edition())
    yield from _concepts(examples)
    yield from _sheets(examples)
    yield from _interpolation(examples)
    yield from _zone_change(examples)
    yield from _frame(examples)
    yield from _page_2(examples)


def _figure(place: str, name: str, printed: Printed, computed: str) -> Iterator[PrintedFigure]:
    if isinstance(printed, tuple):
        yield PrintedFigure(place, name, printed[0], computed, Discrepancy(*printed[1:]))
    elif printed:
        yield PrintedFigure(place, name, printed, computed)


def _name(label: str, column: str, index: int) -> str:
    """A label may serve two columns, as "$x$, $y$" does."""
    halves = label.split(", ")
    if len(halves) == 2 and all(half.startswith("$") for half in halves):
        return halves[index]
    return f"{label} ({column.lstrip('左右上下 ')})"


def _form(place: str, form: Form, **lines: Sequence[Printed]) -> Iterator[PrintedFigure]:
    for key, figures in lines.items():
        line = form[key]
        for column, printed, computed in zip(form.columns, figures, line.figures, strict=False):
            name = (
                _name(line.label, column, form.columns.index(column))
                if len(figures) > 1
                else line.label
            )
            yield from _figure(place, name, printed, computed)


def _concepts(examples: Examples) -> Iterator[PrintedFigure]:
    zoned = examples.natural_easting + examples.easting_zone.false_easting
    yield from _figure("part one", "$y$ in zone 8", "8 373 431.76", grouped(zoned, 2))
    sheet = examples.numbered_sheet
    for scale, number in {1_000_000: "J-50", 100_000: "J-50-25", 10_000: "J-50-25-(17)"}.items():
        found = sheet_at(sheet.south_arcsec, sheet.west_arcsec, scale)
        yield from _figure("part one", "sheet number", number, found.name)
    table_2 = {1: (3, 31), 2: (9, 32), 3: (15, 33), 4: (21, 34), 30: (177, 60), 31: (183, 1)}
    for prefix, (meridian, column) in (table_2 | {32: (189, 2)}).items():
        zone = Zone(prefix)
        found = sheet_at(0, zone.meridian_arcsec, 1_000_000)
        computed = f"{zone.meridian_deg % 360}°, {found.column + 1}"
        yield from _figure("table 2", f"zone {prefix}", f"{meridian}°, {column}", computed)


def _sheets(examples: Examples) -> Iterator[PrintedFigure]:
    for sheet, number in (
        (examples.direct_sheet, "J-50-107"),
        (examples.halved_sheet, "E-50-107-(15)"),
    ):
        yield from _figure(number, "sheet number", number, sheet.name)
    yield from _form(
        "J-50-107",
        examples.corners(examples.direct_sheet),
        l=["+2°00′00″", "+2°30′00″", "+2°00′00″", "+2°30′00″"],
        x=["4 135 454.4", "4 136 510.4", "4 098 454.0", "4 099 506.6"],
        y=["177 255.8", "221 576.5", "178 036.4", "222 552.6"],
        x_cm=["4 135.45", None],
        y_cm=["177.26", None],
    )
    west = ("−0°30′00″", "−0°37′30″", _WEST_EDGE)
    yield from _form(
        "E-50-107-(15)",
        examples.corners(examples.halved_sheet),
        l=[west, "−0°33′45″", west, "−0°33′45″"],
        x=[
            ("1 912 689.7", "1 912 728.0", _WEST_EDGE),
            ("1 912 708.5", "1 912 708.6", _HALVED_ROW),
            ("1 908 077.7", "1 908 116.4", _WEST_EDGE),
            "1 908 097.0",
        ],
        y=[
            ("−53 161.4", "−66 452.0", _WEST_EDGE),
            "−59 806.7",
            ("−53 173.3", "−66 467.0", _WEST_EDGE),
            "−59 820.2",
        ],
        x_cm=[("19 126.89", "19 127.28", _WEST_EDGE), None],
        y_cm=[("−531.61", "−664.52", _WEST_EDGE), None],
    )


def _interpolation(examples: Examples) -> Iterator[PrintedFigure]:
    place = "interpolation"
    arguments, working = examples.interpolated.worksheet.forms
    yield from _form(
        place,
        arguments,
        point=[None, "1°23′47.322″"],
        corner=["24°40′00″", "1°22′30″"],
        past=["3.196417′", "1.288700′"],
        K=["0.639283", "0.1718224"],
    )
    yield from _form(
        place,
        working,
        corner11=["2 729 876.4", "139 189.6"],
        corner12=[("27 300 090", "2 730 009.0", _MISPLACED_POINT), "151 845.1"],
        corner21=["2 739 109.0", "139 097.0"],
        corner22=[None, "151 744.0"],
        I=["+9 232.6", "−92.6"],
        II=["+132.6", "+12 655.5"],
        III=[None, "+101.1"],
        IV=[None, ("+92.0", "+92.6", _MISCOPIED)],
        twist=[None, ("+9.1", "+8.5", _MISCOPIED)],
        KK=[None, "0.1098"],
        K1I=["+5 902.2", "−59.2"],
        K2II=["+22.8", "+2 174.5"],
        delta=[("−1.4", "−0.8", _DELTA_X), ("−1.0", "−0.9", _MISCOPIED)],
        result=[("2 735 800.0", "2 735 800.6", _DELTA_X), ("+141 303.9", "+141 304.0", _MISCOPIED)],
    )
    direct = examples.exact_point
    quoted = ("2 735 800.6", "2 735 800.7", _DIRECT)
    yield from _figure(place, "$x$, direct", quoted, grouped(direct.x))
    yield from _figure(
        place, "$y$, direct", ("+141 304.1", "+141 304.0", _DIRECT), grouped(direct.y, sign=True)
    )


def _zone_change(examples: Examples) -> Iterator[PrintedFigure]:
    lines: dict[str, Printed] = {
        "x1": "2 826 011.3",
        "y1": "344 176.5",
        "B0": "25°30′00″",
        "l1": "3°22′30″",
        "x01": "2 825 800.1",
        "y01": "339 444.9",
        "gamma1": "1°27′16″",
        "dx1": "+211.2",
        "dy1": "+4 731.6",
        "l2": "−2°37′30″",
        "x02": "2 824 097.2",
        "y02": "−263 974.5",
        "gamma2": "−1°07′51″",
        "apart": "−603",
        "gammas": "+2°35′07″",
        "delta": ("−1″", "0″", _DELTA_DELTA),
        "turn": ("+2°35′06″", "+2°35′07″", _DELTA_DELTA),
        "ym1": "342",
        "ym2": "−262",
        "m1": ("1 445", "+1 444", _LAST_DIGIT),
        "m2": ("−848", "+848", _SCALE_SIGN),
        "dm": ("0.997707", "0.999404", _SCALE_SIGN),
        "cos": "0.99898",
        "sin": ("0.04510", "0.04511", _DELTA_DELTA),
        "xcos": ("+210.9", "+211.0", _CUT),
        "ysin": "−213.4",
        "ycos": "+4 726.8",
        "xsin": "+9.5",
        "dx2": ("−2.5", "−2.4", _CUT),
        "dy2": ("+4 725.4", "+4 733.5", _SCALE_SIGN),
        "x2": ("2 824 094.7", "2 824 094.8", _CUT),
        "y2": ("−259 249.1", "−259 241.0", _SCALE_SIGN),
    }
    (form,) = examples.rezoned.worksheet.forms
    yield from _form("zone change", form, **{key: [printed] for key, printed in lines.items()})


def _frame(examples: Examples) -> Iterator[PrintedFigure]:
    yield from _form(
        "frame at 20°10′",
        examples.frame,
        tabulated=["65.32", "65.34", "46.13", ("79.98", "79.97", _DIAGONAL), "30.13"],
        correction=["0.08", "0.08", "0.06", "0.10"],
        drawn=["65.40", "65.42", "46.19", ("80.08", "80.07", _DIAGONAL)],
    )


def _page_2(examples: Examples) -> Iterator[PrintedFigure]:
    (panel,) = examples.book.page(2).panels
    text = files(__package__).joinpath("page2.tsv").read_text("utf-8")
    lines = [line.split("\t")[1:-1] for line in text.splitlines() if line.strip()]
    millions = [""] * len(panel.columns)
    for row, cells, figures in zip(panel.rows, panel.cells, lines[-len(panel.rows) :], strict=True):
        for place, (column, cell) in enumerate(zip(panel.columns, cells, strict=True)):
            assert cell
            millions[place] = figures[place][: -len("769 674.8")] or millions[place]
            whole = millions[place] + figures[place][-len("769 674.8") :]
            known = _PAGE_2.get((row.label, column.label))
            printed: Printed = (whole, *known) if known else whole
            yield from _figure("page 2", f"{row.label}, {column.label}", printed, cell.printed)
