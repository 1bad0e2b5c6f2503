"""Seven-place common logarithms. Try: tablegen build examples/logarithms.py"""

from tablegen import Book, Table, across, mp, number_steps, tabulate


def mantissa(first_digits, last_digit):
    return mp.log10(10 * first_digits + last_digit) - 3


logarithms = tabulate(
    Table("logarithms", "N", "$N$"),
    "Common logarithms",
    rows=number_steps(100, 999),
    columns=across("last_digit", number_steps(0, 9), mantissa, decimals=7),
    note="The first three digits of $N$ stand at the side, and the fourth at the top.",
)

book = Book(
    "logarithms",
    "Logarithms",
    [logarithms],
    subtitles=["of 1.000 to 9.999, to seven places"],
    colophon=["A new computation, with every entry correctly rounded."],
)
