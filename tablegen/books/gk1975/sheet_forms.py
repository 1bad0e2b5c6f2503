"""A sheet's corners, convergence and frame, as they are taken from the tables."""

from fractions import Fraction

from tablegen.angles import format_angle, full_angle, meridian_text
from tablegen.arithmetic import Exact
from tablegen.books.forms import Reading, angle, grouped, pages_of
from tablegen.books.gk1975.corner_tables import B_STEP_ARCSEC, L_STEP_ARCSEC
from tablegen.books.gk1975.reader import Reader
from tablegen.geodesy.sheets import Sheet, scale_text, sheet_at
from tablegen.geodesy.zones import wrapped
from tablegen.language import _
from tablegen.tabulation.book import Book
from tablegen.tabulation.worksheet import Form, Line

__all__ = ["corner_form", "frame_form", "read_corners"]


def _arguments(sheet: Sheet, meridian: Exact) -> list[tuple[Exact, Exact]]:
    return [(B, wrapped(L - meridian)) for B, L in sheet.corners.values()]


def read_corners(book: Book, sheet: Sheet, meridian: Exact) -> dict[str, list[Reading]]:
    """x, y and the convergence at each corner. Between entries the book halves, without δx."""
    reader = Reader(book)
    return {
        table: [reader.corner(table, B, l) for B, l in _arguments(sheet, meridian)]
        for table in ("x", "y", "convergence")
    }


def corner_form(book: Book, sheet: Sheet, meridian: Exact) -> Form:
    arguments, read = _arguments(sheet, meridian), read_corners(book, sheet, meridian)
    lines = [
        Line("B", "$B$", [format_angle(B) for B, _l in arguments]),
        Line("L", "$L$", [_longitude(L) for _B, L in sheet.corners.values()]),
        Line("l", "$l$", [_longitude(l, sign=True) for _B, l in arguments]),
    ]
    if any(B % B_STEP_ARCSEC or l % L_STEP_ARCSEC for B, l in arguments):
        lines += _entries_around(Reader(book), sheet, meridian)
    for table in "xy":
        figures = [grouped(reading.value, sign=table == "y") for reading in read[table]]
        pages = pages_of(*read[table])
        lines.append(Line(table, f"${table}$, m", figures, pages=pages, ruled=table == "x"))
    gammas = read["convergence"]
    figures = [angle(reading.value, sign=True) for reading in gammas]
    lines.append(Line("gamma", "$γ$", figures, pages=pages_of(*gammas)))
    for table in "xy":
        figures = [
            grouped(reading.value * 100 / sheet.scale, 2, sign=table == "y")
            for reading in read[table]
        ]
        lines.append(Line(f"{table}_cm", f"${table}$, cm", figures, ruled=table == "x"))
    title = _("Corners of {sheet}, {scale}, about the meridian {meridian}").format(
        sheet=sheet.name, scale=scale_text(sheet.scale), meridian=meridian_text(meridian)
    )
    return Form(title, [_("左上 NW"), _("右上 NE"), _("左下 SW"), _("右下 SE")], lines)


def _longitude(arcsec: Exact, sign: bool = False) -> str:
    return "+" * (sign and arcsec > 0) + full_angle(arcsec)


def _entries_around(reader: Reader, sheet: Sheet, meridian: Exact) -> list[Line]:
    """The tabulated corners between which the sheet's own are found."""
    around = _arguments(sheet_at(sheet.south_arcsec, sheet.west_arcsec, 25_000), meridian)
    tabulated = _("Tabulated {quantity}")
    lines = [
        Line(
            "B_table",
            tabulated.format(quantity="$B$"),
            [format_angle(B) for B, _l in around],
            ruled=True,
        ),
        Line(
            "l_table", tabulated.format(quantity="$l$"), [angle(l, sign=True) for _B, l in around]
        ),
    ]
    for table in "xy":
        entries = [reader.corner(table, B, l) for B, l in around]
        figures = [grouped(entry.value, sign=table == "y") for entry in entries]
        label = tabulated.format(quantity=f"${table}$")
        lines.append(Line(f"{table}_table", label, figures, pages=pages_of(*entries)))
    return lines


def frame_form(book: Book, sheet: Sheet, meridian: Exact) -> Form:
    """The sides and diagonal, corrected for the l of the sheet's middle."""
    reader, scale = Reader(book), sheet.scale
    l = wrapped(Fraction(sheet.west_arcsec + sheet.east_arcsec, 2) - meridian)
    sides = [("a", sheet.north_arcsec), *((key, sheet.south_arcsec) for key in "acd")]
    sizes = [reader.frame(scale, key, B) for key, B in sides]
    area = reader.frame(scale, "P", sheet.south_arcsec)
    # A parallel that ends one page begins the next: the sheet's page is the one with both.
    page = next(
        number
        for number, panel in book.panels(f"frames_{scale}")
        if {sheet.south_arcsec, sheet.north_arcsec} <= panel.row_index.keys()
    )
    corrections = [reader.frame_correction(scale, key, page, l).value for key, _B in sides]
    drawn = [size.value + more for size, more in zip(sizes, corrections, strict=True)]
    tabulated = [grouped(reading.value, 2) for reading in (*sizes, area)]
    lines = [
        Line("tabulated", _("On the central meridian"), tabulated, pages=[page]),
        Line(
            "correction",
            _("For $l$ = {l}").format(l=format_angle(max(l, -l), last="minutes")),
            [*(grouped(more, 2, sign=True) for more in corrections), ""],
            pages=[page],
        ),
        Line("drawn", _("As drawn"), [*(grouped(side, 2) for side in drawn), ""], ruled=True),
    ]
    columns = [_("$a$ north"), _("$a$ south"), "$c$", "$d$", "$P$, km²"]
    return Form(_("Frame of {sheet}, in centimetres").format(sheet=sheet.name), columns, lines)
