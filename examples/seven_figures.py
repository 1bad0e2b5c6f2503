"""Seven-figure logarithms of 20000 to 21999, with proportional parts, in the manner of Vega."""

from fractions import Fraction

import tablegen as t

MANTISSA = t.Notation(
    whole_units=True, min_digits=7, groups=(3, 4), kept_digits=4, along_row="star"
)
LOGARITHMS = t.Table("seven_figures", "N", "N.")
PARTS = t.Table("proportional_parts", "digit", " ", block=9, smooth=False)
COLUMNS = t.across("digit", range(10), lambda N, d: t.mp.log10(10 * N + d) - 4, 7, MANTISSA)


def parts(steps):
    columns = t.across("difference", steps, lambda digit, step: Fraction(digit * step, 10), 1)
    return t.Panel(PARTS, range(1, 10), columns, "P. P.")


def page(first):
    panel = t.Panel(LOGARITHMS, range(first, first + 50), COLUMNS)
    entries = [column.cell(row.value).units for row in panel.rows for column in COLUMNS]
    steps = sorted(set(t.differences(entries)), reverse=True)
    side = [parts(steps[n : n + 2]) for n in range(0, len(steps), 2)]
    note = "An entry with a star takes its first three figures from the line below."
    return t.Page([[panel], side], title="Common logarithms", corner=f"N. {first}0", note=note)


section = t.Section("20000 to 21999", [page(first) for first in range(2000, 2200, 50)])
book = t.Book("seven_figures", "Seven-Figure Logarithms", [section])
