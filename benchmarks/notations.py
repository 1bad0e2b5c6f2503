"""Random books in every combination of Notation's options, each read back from its own text.

python -m benchmarks.notations [--every N] [--seed N]

A book must agree with its transcription in every cell, report one changed digit, and give its
notation back from the text alone. tests/collate/test_notations.py runs a slice of this.
"""

import argparse
import random
import re
from fractions import Fraction
from itertools import product

from tablegen import Book, Column, Notation, Page, Panel, Section, Table, TablegenError
from tablegen.collate.match.library import Library
from tablegen.collate.tokens import Sheet, Token
from tablegen.collate.transcriptions import diff_sheets
from tablegen.tabulation.column_values import read_columns
from tablegen.tabulation.elision import elide

ROWS, COLUMNS, BLOCK = 12, 3, 5

# The first of each is the default.
OPTIONS = {
    "sexagesimal": (False, True, "′″", "°′", "ʰᵐˢ", "hms", "°′″‴", ";"),
    "figures": (None, 7),
    "power": (None, "before", "after", "times", "e", "E"),
    "whole_units": (False, True),
    "grouped": (False, True),
    "groups": ((), 5, (4, 3)),
    "kept_digits": (None, 2),
    "kept_decimals": (None, 4),
    "along_row": (False, True, "star", "bar"),
    "barred": (False, True),
    "fractions": (False, True),
    "ten_added": (False, True, "negative"),
    "padded": (True, False),
    "marked": (True, False),
    "min_digits": (1, 0, 3),
    "point": (".", ",", "·"),
    "separator": (" ", ",", "."),
    "sign": ("minus", "always", "change", "head"),
    "parentheses": (False, True),
}


def every_notation():
    """The options of every Notation that is allowed, with the defaults left out."""
    found = [{}]
    # An option may need one that comes later, so those are tried together.
    steps = [(name,) for name in OPTIONS if name not in ("point", "separator")]
    for names in [*steps, ("point", "separator")]:
        choices = [
            {n: v for n, v in zip(names, values, strict=True) if v != OPTIONS[n][0]}
            for values in product(*(OPTIONS[name] for name in names))
        ]
        found = [both for old in found for new in choices if is_allowed(both := old | new)]
    return found


def is_allowed(options):
    try:
        Notation(**options)
    except TablegenError:
        return False
    return True


def random_panel(notation, chance):
    """A smooth table of double entry, of a size that shows off the notation."""
    decimals = 0 if notation.figures else 7
    first, step = chance.uniform(1, 9), chance.uniform(6e-5, 9e-5)
    if notation.sexagesimal == ";":
        decimals, step = 3, chance.uniform(0.01, 0.2)
    elif notation.sexagesimal:
        decimals = chance.choice([0, 1])
        place = float(notation.last_place(0))
        first, step = first * place * 60 ** (len(notation.marks) - 1), place * chance.uniform(3, 6)
    elif notation.fractions:
        decimals, first, step = 3, chance.randrange(1, 5), Fraction(1, 8)
    elif notation.figures:
        first, step = first * (scale := 10.0 ** chance.randint(-4, 3)), scale * step * 2000
    elif notation.grouped or notation.kept_digits:
        first *= 10**5
    elif notation.ten_added or notation.barred:
        first /= 4
    if notation.kept_digits and not notation.sexagesimal:
        decimals, step = 0 if notation.whole_units else 2, chance.uniform(3, 6)
    sign = chance.choice([-1, 1])

    def column(number):
        def value(row):
            at = row * COLUMNS + number
            bend = 0 if notation.fractions else Fraction(at * at, 997)
            return sign * (Fraction(first) + Fraction(step) * (at + bend))

        return Column("abc"[number], value, decimals, notation)

    return Panel(
        Table("t", "row", "n", block=BLOCK), range(ROWS), [column(n) for n in range(COLUMNS)]
    )


def judged(library, heads, rows):
    lines = [["n", *heads], *([str(n), *row] for n, row in enumerate(rows))]
    tokens = [[Token(t, n, k) for k, t in enumerate(line)] for n, line in enumerate(lines, 1)]
    (page,) = diff_sheets([Sheet("copy", tokens)], library, lambda sheet: "").pages
    return page


def with_one_digit_changed(rows, chance):
    """Return the rows, and the row and column that were changed."""
    places = [(r, c) for r in range(ROWS) for c in range(COLUMNS) if re.search("[0-9]", rows[r][c])]
    row, column = chance.choice(places)
    text = rows[row][column]
    at = chance.choice([digit.start() for digit in re.finditer("[0-9]", text)])
    changed = [list(line) for line in rows]
    other = chance.choice([digit for digit in "0123456789" if digit != text[at]])
    changed[row][column] = text[:at] + other + text[at + 1 :]
    return changed, (row, column)


def faults_of_diff(panel, chance):
    library = Library([Book("own", "Own", [Section("", [Page([[panel]])])])])
    rows, heads = panel.printed_cells, panel.printed_heads
    page = judged(library, heads, rows)
    if page.agree != ROWS * COLUMNS or not page.is_clean:
        yield f"{page.agree} agree: {[*page.findings, *page.review, *page.labels][:1]}"
    changed, (row, column) = with_one_digit_changed(rows, chance)
    page = judged(library, heads, changed)
    reported = [remark.place[1:] for remark in (*page.findings, *page.review)]
    if reported != [(row, column)]:
        yield f"{changed[row][column]} for {rows[row][column]} gives {reported}"


def faults_of_inference(panel):
    """A text cannot show its unit, or an option that no entry uses. It shows all the rest if the
    inferred notation gives every entry its digits and sign, and writes the same text again."""
    rows = [list(row) for row in panel.printed_cells]
    columns = read_columns(list(zip(*rows, strict=True)), panel.printed_heads)
    cells = [list(row) for row in zip(*(column.cells for column in columns), strict=True)]
    for read, given in zip(cells, panel.cells, strict=True):
        for own, right in zip(read, given, strict=True):
            if not own or signed_digits(own) != signed_digits(right):
                yield f"{right.printed} is read as {own and own.printed}"
                return
    if flaws := [flaw for column in columns for flaw in column.flaws if flaw]:
        yield flaws[0]
    elif (again := elide(cells, BLOCK)) != rows:
        theirs, ours = next(pair for pair in zip(rows, again, strict=True) if pair[0] != pair[1])
        yield f"{theirs} is written again as {ours}"


def signed_digits(cell):
    return cell.units < 0, cell.value if cell.notation.fractions else int(cell.digits)


def faults(options, seed):
    """Everything that goes wrong with one random book in this notation."""
    chance = random.Random(f"{options} {seed}")
    panel = random_panel(Notation(**options), chance)
    try:
        return [*faults_of_diff(panel, chance), *faults_of_inference(panel)]
    except TablegenError as error:
        return [str(error)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, help="try one notation in so many")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    notations = every_notation()
    tried = random.Random(arguments.seed).sample(notations, len(notations) // arguments.every)
    failures = [(options, found) for options in tried if (found := faults(options, arguments.seed))]
    for options, found in sorted(failures, key=lambda failure: len(failure[0])):
        print(options, *found)
    print(f"{len(tried)} of {len(notations)} notations tried, {len(failures)} with a fault")
