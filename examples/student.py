"""Percentage points of Student's t, in the manner of Fisher and Yates."""

from tablegen import Book, Notation, Table, across, mp, tabulate

FREEDOM = [*range(1, 31), 40, 50, 60, 120, "∞"]
LEVELS = [".5", ".4", ".3", ".2", ".1", ".05", ".02", ".01", ".001"]


def within(angle, n):
    """The chance that |t| < √n tan(angle), by Student's own finite series."""
    cos, total = mp.cos(angle), 0
    term = mp.sin(angle) * cos ** (n % 2)
    for k in range(n % 2, n - 1, 2):
        total, term = total + term, term * cos**2 * (k + 1) / (k + 2)
    return (angle + total) * 2 / mp.pi if n % 2 else total


def t(n, P):
    if n == mp.inf:
        return mp.sqrt(2) * mp.erfinv(1 - P)
    return mp.sqrt(n) * mp.tan(mp.findroot(lambda angle: within(angle, n) + P - 1, (0, 0.01)))


columns = across("P", LEVELS, t, 3, Notation(min_digits=0), group="Probability")
note = "With $n$ degrees of freedom, |$t$| exceeds the entry with the probability at its head."
table = tabulate(Table("student", "n", "$n$"), "Distribution of $t$", FREEDOM, columns, note=note)
book = Book("student", "Student’s Distribution", [table])
