"""The sun's declination for each degree of longitude. Its obliquity is a declared constant."""

from tablegen import Book, Column, Notation, Table, constant, mp, number_steps, tabulate

OBLIQUITY = constant("obliquity", "23.5")


def declination(longitude):
    return mp.degrees(mp.asin(mp.sin(mp.radians(OBLIQUITY)) * mp.sin(mp.radians(longitude))))


table = tabulate(
    Table("declination", "longitude_degrees", "$λ$"),
    "Declination of the sun",
    rows=number_steps(1, 90),
    columns=[Column("declination", declination, 2, Notation(sexagesimal=";"), head="$δ$")],
    rows_per_panel=30,
    side_by_side=3,
)

book = Book("declination", "Table of Declinations", [table])
