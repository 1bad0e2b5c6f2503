"""Percentage points of Student's t, in the manner of Fisher and Yates."""

from tablegen import Book, Notation, Table, across, mp, tabulate

FREEDOM = [*range(1, 31), 40, 50, 60, 120, "∞"]
LEVELS = [".5", ".4", ".3", ".2", ".1", ".05", ".02", ".01", ".001"]


def t(n, P):
    normal = mp.sqrt(2) * mp.erfinv(1 - P)
    if n == mp.inf:
        return normal

    def excess(log_t):  # On logarithmic scales the tail is nearly straight.
        x = n / (n + mp.exp(2 * log_t))
        return mp.log(mp.betainc(mp.mpf(n) / 2, 0.5, 0, x, regularized=True) / P)

    return mp.exp(mp.findroot(excess, mp.log(normal)))


table = tabulate(
    Table("student", "n", "$n$"),
    "Distribution of $t$",
    rows=FREEDOM,
    columns=across("P", LEVELS, t, 3, Notation(min_digits=0), group="Probability"),
    note="With $n$ degrees of freedom, |$t$| exceeds the entry with the probability at its head.",
)

book = Book("student", "Student’s Distribution", [table])
