"""The first page of Napier's Descriptio (1614), whose logarithm of a sine is −10⁷ ln sin."""

from tablegen import Book, Column, Style, Table, mp, number_steps, tabulate


def sine(minutes):
    return 10**7 * mp.sin(mp.pi * minutes / 10_800)


def log(minutes, less=5400):
    return -(10**7) * mp.log(sine(minutes) / sine(less)) if minutes else "Infinitum"


columns = [
    Column("sine", sine, head="Sinus"),
    Column("log_sine", log, head="Logarithmi", label="log sine", rule="double"),
    Column("difference", lambda m: log(m, less=5400 - m), head="Differentiæ", group="+ | −"),
    Column("log_cosine", lambda m: log(5400 - m), head="logarithmi", label="log cosine"),
    Column("cosine", lambda m: sine(5400 - m), head="Sinus", label="cosine", rule="double"),
]
table, rows = Table("canon", "minutes", "min", block=3), number_steps(0, 30)
page = tabulate(table, "Gr. 0", rows, columns, complements=range(60, 29, -1))
quarto = Style(
    page_mm=(140, 190), margins_mm=(20, 12, 18, 12), typeface="garamond", old_style=True,
    type_size=11, heads="italic", frame="none", block_rules="thin", folio="none",
)  # fmt: skip
book = Book("napier", "Mirifici logarithmorum canonis descriptio", [page], style=quarto)
