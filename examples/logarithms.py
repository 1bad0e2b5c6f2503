"""Seven-place common logarithms. Try: tablegen build examples/logarithms.py"""

from tablegen import Book, Notation, Table, across, mp, number_steps, tabulate


def mantissa(first_digits, last_digit):
    return mp.log10(10 * first_digits + last_digit) - 3


logarithms = tabulate(
    Table("logarithms", "N", "$N$"),
    "Common logarithms",
    rows=number_steps(100, 999),
    columns=across("last_digit", number_steps(0, 9), mantissa, 7, Notation(whole_units=True)),
    note="The mantissa of log $N$, in units of the seventh decimal.",
)

book = Book(
    "logarithms", "Logarithms", [logarithms], subtitles=["of 1000 to 9999, to seven places"]
)
