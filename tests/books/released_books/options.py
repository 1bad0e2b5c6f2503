"""Every option that a book file had in the first release."""

from fractions import Fraction

import tablegen as t
from tablegen import Column, Notation, Table, mp


def rising(arcsec):
    return 996_000 + mp.sqrt(arcsec) * 50


def falling(arcsec):
    return 1020 * mp.cos(mp.pi * arcsec / 64_800)


def wave(arcsec):
    return mp.sin(mp.mpf(arcsec) / 1000) / 400


def book(edition):
    columns = [
        Column("plain", wave, 6, head="$a_1$\n$10^{-8}$", group="Waves"),
        Column("units", wave, 6, Notation(whole_units=True), group="Waves", label="in units"),
        Column("grouped", rising, 1, Notation(grouped=True)),
        Column("kept", rising, 1, Notation(grouped=True, kept_digits=4)),
        Column("falling", falling, 2, Notation(False, False, 3)),
        Column("negative", lambda a: -falling(a), 3, Notation(True, True, 4)),
        Column("angle", lambda a: 10**6 * wave(a), 2, Notation(sexagesimal=True)),
        Column("gaps", lambda a: Fraction(a, 2400) if a % 1800 else None, 1),
    ]
    table = Table("options", "B_arcsec", "$B$", block=4, both_sides=True, smooth=False)
    first = t.tabulate(
        table, edition.ellipsoid.name, t.angle_steps("0°", "3°", "10′"), columns,
        rows_per_panel=10, columns_per_panel=8, note="A note.", english="Options", level=2,
    )  # fmt: skip
    products = t.across(
        "m", t.angle_steps("1°", "1°20′", "10′"), lambda n, m: n * m, 1, Notation(), "$m$"
    )
    roots = t.CriticalTable(mp.sqrt, 1, 16)
    panels = [
        t.Panel(Table("products", "n"), t.number_steps("-0.5", "1", "0.25"), products, "Products"),
        t.Panel(Table("roots", "r"), roots.rows(), [Column("to", roots.limit, 2)], "", {"k": 2}),
    ]
    pages = [*t.arrange(panels, "Stacked", stacked=2), t.Page([panels[:1]], corner="C")]
    return t.Book(
        "options", "Options", [first, t.Section("By hand", pages)], english="All options",
        subtitles=["S"], credits=["C"], colophon=["P"], facts={"Method": "exact"},
    )  # fmt: skip
