"""The first page of Napier's Descriptio (1614), whose logarithm of a sine is −10⁷ ln sin."""

from tablegen import Book, Column, Table, mp, number_steps, tabulate

RADIUS = 10**7


def sine(minutes):
    return RADIUS * mp.sin(mp.radians(mp.mpf(minutes) / 60))


def cosine(minutes):
    return sine(90 * 60 - minutes)


def logarithm(value):
    return -RADIUS * mp.log(value / RADIUS) if value else "Infinitum"


def difference(minutes):
    return logarithm(sine(minutes)) - logarithm(cosine(minutes)) if minutes else "Infinitum"


columns = [
    Column("sine", sine, head="Sinus"),
    Column("log_sine", lambda m: logarithm(sine(m)), head="Logarithmi", label="log sine"),
    Column("difference", difference, head="Differentiæ"),
    Column("log_cosine", lambda m: logarithm(cosine(m)), head="Logarithmi", label="log cosine"),
    Column("cosine", cosine, head="Sinus", label="Sinus of the complement"),
]
table = tabulate(
    Table("canon", "minutes", "min", block=3),
    "Gr. 0",
    rows=number_steps(0, 30),
    columns=columns,
    complements=range(60, 29, -1),
)

book = Book("napier", "Mirifici logarithmorum canonis descriptio", [table])
