"""Page 312 of the NBS Handbook of Mathematical Functions (Abramowitz and Stegun, 1964)."""

from tablegen import Book, Column, Notation, Table, mp, number_steps, tabulate


def derivative(x):
    return 2 / mp.sqrt(mp.pi) * mp.exp(-x * x)


eight_figures = Notation(figures=8, power="before", groups=(4, 3))

table = tabulate(
    Table("erf_derivative", "x", "$x$"),
    "Table 7.2. Derivative of the error function",
    rows=number_steps("2", "4", "0.01"),
    columns=[Column("value", derivative, printed_as=eight_figures, head="(2/√$π$) $e^{−x²}$")],
    rows_per_panel=51,
    overlap=True,
    side_by_side=4,
    note="½√$π$ = 0.88622 69255",
)

book = Book("handbook", "Error Function and Fresnel Integrals", [table])
