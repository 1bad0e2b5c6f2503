"""A book for the simulator: a page in each notation that the examples lack."""

from tablegen import Book, Column, Notation, Table, mp, number_steps, tabulate


def page(name, notation, decimals, function, *, columns=5):
    return tabulate(
        Table(name, "n"),
        name.replace("_", " ").capitalize(),
        rows=number_steps(10, 44),
        columns=[
            Column(f"k{k}", lambda n, k=k: function(mp.mpf(n), k), decimals, notation, head=str(k))
            for k in range(columns)
        ],
        rows_per_panel=35,
    )


def decay(n, k):
    return mp.exp(-n * (k + 2) / 19)


def logarithm(n, k):
    return mp.log10(n + mp.mpf(k) / 10) - 1


book = Book(
    "notations",
    "Notations",
    [
        page("parentheses", Notation(parentheses=True), 5, lambda n, k: mp.cbrt(n + k / 8) - 2),
        page("commas", Notation(grouped=True, separator=","), 0, lambda n, k: n**4.1 / (k + 3)),
        page("no_zero", Notation(min_digits=0), 4, lambda n, k: mp.tan(n * (k + 3) / 230)),
        page("minutes", Notation(sexagesimal="′″"), 1, lambda n, k: 700 * mp.sin(n / 7 + k)),
        page("power_after", Notation(figures=5, power="after"), 0, decay),
        page("power_raised", Notation(figures=5, power="times"), 0, lambda n, k: 3 * decay(n, k)),
        page("power_e", Notation(figures=6, power="e"), 0, lambda n, k: 7 * decay(n, k)),
        page("four_figures", Notation(whole_units=True, min_digits=4), 4, logarithm, columns=10),
        page(
            "bars",
            Notation(kept_decimals=3, along_row="bar"),
            5,
            lambda n, k: logarithm(n / 10 + 20, k / 10),
            columns=10,
        ),
    ],
)
