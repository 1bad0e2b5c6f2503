"""The figures printed in the 1975 book's examples and on its page 2, and its claim of 0.2 m."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from importlib.resources import files

from tablegen.books.edition import Edition
from tablegen.books.evidence import Claim, PrintedFigure, record_of
from tablegen.books.forms import grouped
from tablegen.books.gk1975.claims import claims as stated_claims
from tablegen.books.gk1975.examples import Examples
from tablegen.books.gk1975.formula_trials import formula_trials
from tablegen.geodesy.sheets import sheet_at
from tablegen.geodesy.zones import Zone
from tablegen.tabulation.worksheet import Form

__all__ = ["claims", "printed_figures"]

_figure = record_of("gk1975").figure


def printed_figures() -> Iterator[PrintedFigure]:
    examples = Examples(Edition())
    yield from _concepts(examples)
    yield from _sheets(examples)
    yield from _interpolation(examples)
    yield from _zone_change(examples)
    yield from _frame(examples)
    yield from _page_2(examples)


def claims() -> Iterator[Claim]:
    yield from stated_claims()
    yield from formula_trials(Examples(Edition()))


def _name(label: str, column: str, index: int) -> str:
    """A label may serve two columns, as "$x$, $y$" does."""
    halves = label.split(", ")
    if len(halves) == 2 and all(half.startswith("$") for half in halves):
        return halves[index]
    return f"{label} ({column.lstrip('左右上下 ')})"


def _form(place: str, form: Form, **lines: Sequence[str | None]) -> Iterator[PrintedFigure]:
    """By the keys of its lines, with None where the original prints no figure."""
    for key, figures in lines.items():
        line = form[key]
        for column, printed, computed in zip(form.columns, figures, line.figures, strict=False):
            name = (
                _name(line.label, column, form.columns.index(column))
                if len(figures) > 1
                else line.label
            )
            if printed:
                yield _figure(place, name, printed, computed)


def _concepts(examples: Examples) -> Iterator[PrintedFigure]:
    zoned = examples.natural_easting + examples.easting_zone.false_easting
    yield _figure("part one", "$y$ in zone 8", "8 373 431.76", grouped(zoned, 2))
    sheet = examples.numbered_sheet
    for scale, number in {1_000_000: "J-50", 100_000: "J-50-25", 10_000: "J-50-25-(17)"}.items():
        found = sheet_at(sheet.south_arcsec, sheet.west_arcsec, scale)
        yield _figure("part one", "sheet number", number, found.name)
    table_2 = {1: (3, 31), 2: (9, 32), 3: (15, 33), 4: (21, 34), 30: (177, 60), 31: (183, 1)}
    for prefix, (meridian, column) in (table_2 | {32: (189, 2)}).items():
        zone = Zone(prefix)
        found = sheet_at(0, zone.meridian_arcsec, 1_000_000)
        computed = f"{zone.meridian_deg % 360}°, {found.column + 1}"
        yield _figure("table 2", f"zone {prefix}", f"{meridian}°, {column}", computed)


def _sheets(examples: Examples) -> Iterator[PrintedFigure]:
    for sheet, number in (
        (examples.direct_sheet, "J-50-107"),
        (examples.halved_sheet, "E-50-107-(15)"),
    ):
        yield _figure(number, "sheet number", number, sheet.name)
    yield from _form(
        "J-50-107",
        examples.corners(examples.direct_sheet),
        l=["+2°00′00″", "+2°30′00″", "+2°00′00″", "+2°30′00″"],
        x=["4 135 454.4", "4 136 510.4", "4 098 454.0", "4 099 506.6"],
        y=["177 255.8", "221 576.5", "178 036.4", "222 552.6"],
        x_cm=["4 135.45", None],
        y_cm=["177.26", None],
    )
    yield from _form(
        "E-50-107-(15)",
        examples.corners(examples.halved_sheet),
        l=["−0°30′00″", "−0°33′45″", "−0°30′00″", "−0°33′45″"],
        x=[
            "1 912 689.7",
            "1 912 708.5",
            "1 908 077.7",
            "1 908 097.0",
        ],
        y=[
            "−53 161.4",
            "−59 806.7",
            "−53 173.3",
            "−59 820.2",
        ],
        x_cm=["19 126.89", None],
        y_cm=["−531.61", None],
    )
    # The original's north-west corner, halved again from the entries that its page 2 prints.
    halved = grouped((Fraction("1908077.7") + Fraction("1917300.6")) / 2)
    name = "$x$, m (NW), in the column that the original took"
    yield _figure("E-50-107-(15)", name, "1 912 689.7", halved)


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
        corner12=["27 300 090", "151 845.1"],
        corner21=["2 739 109.0", "139 097.0"],
        corner22=[None, "151 744.0"],
        I=["+9 232.6", "−92.6"],
        II=["+132.6", "+12 655.5"],
        III=[None, "+101.1"],
        IV=[None, "+92.0"],
        twist=[None, "+9.1"],
        KK=[None, "0.1098"],
        K1I=["+5 902.2", "−59.2"],
        K2II=["+22.8", "+2 174.5"],
        delta=["−1.4", "−1.0"],
        result=["2 735 800.0", "+141 303.9"],
    )
    yield _figure(place, "$y_{2,1}$, copied again", "139 097.6", working["corner21"].figures[1])
    direct = examples.exact_point
    yield _figure(place, "$x$, direct", "2 735 800.6", grouped(direct.x))
    yield _figure(place, "$y$, direct", "+141 304.1", grouped(direct.y, sign=True))


def _zone_change(examples: Examples) -> Iterator[PrintedFigure]:
    lines: dict[str, str] = {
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
        "delta": "−1″",
        "turn": "+2°35′06″",
        "ym1": "342",
        "ym2": "−262",
        "m1": "1 445",
        "m2": "−848",
        "dm": "0.997707",
        "cos": "0.99898",
        "sin": "0.04510",
        "xcos": "+210.9",
        "ysin": "−213.4",
        "ycos": "+4 726.8",
        "xsin": "+9.5",
        "dx2": "−2.5",
        "dy2": "+4 725.4",
        "x2": "2 824 094.7",
        "y2": "−259 249.1",
    }
    (form,) = examples.rezoned.worksheet.forms
    yield from _form("zone change", form, **{key: [printed] for key, printed in lines.items()})


def _frame(examples: Examples) -> Iterator[PrintedFigure]:
    yield from _form(
        "frame at 20°10′",
        examples.frame,
        tabulated=["65.32", "65.34", "46.13", "79.98", "30.13"],
        correction=["0.08", "0.08", "0.06", "0.10"],
        drawn=["65.40", "65.42", "46.19", "80.08"],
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
            yield _figure("page 2", f"{row.label}, {column.label}", whole, cell.printed)
