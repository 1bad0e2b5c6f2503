"""A semiquadrantal table of logarithmic sines: read down to 45°, and then back up to 90°."""

from tablegen import Book, Column, Notation, Panel, Section, Table, arrange, differenced, mp

TABLE = Table("log_sines", "angle_arcsec", "′", block=10)
DIFFERENCE = {"head": "d.", "foot": "d.", "printed_as": Notation(whole_units=True, sign="head")}


def column(name, foot, function, at_zero=None):
    def entry(arcsec):
        return at_zero if at_zero and not arcsec else mp.log10(function(mp.pi * arcsec / 648_000))

    return Column(name, entry, 5, Notation(ten_added=True), head=f"log {name}", foot=f"log {foot}")


def panel(degree):
    rows = [(3600 * degree + 60 * minute, str(minute)) for minute in range(61)]
    complements = [(90 * 3600 - angle, str(60 - int(minute))) for angle, minute in rows]
    sin, cos = column("sin", "cos", mp.sin, "−∞"), column("cos", "sin", mp.cos)
    tan, cot = column("tan", "cot", mp.tan, "−∞"), column("cot", "tan", mp.cot, "∞")
    d_sin, d_tan, d_cos = (differenced(c, rows, **DIFFERENCE) for c in (sin, tan, cos))
    columns, foot = [sin, d_sin, tan, d_tan, cot, cos, d_cos], f"{89 - degree}°"
    return Panel(TABLE, rows, columns, f"{degree}°", complements=complements, foot=foot)


pages = arrange([panel(degree) for degree in range(45)], "Logarithmic sines and tangents")
book = Book("log_sines", "Logarithmic Sines and Tangents", [Section("0° to 90°", pages)])
