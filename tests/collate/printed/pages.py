"""Tables of the usual kinds as a scan's words with their boxes, set without any picture."""

import math
from statistics import NormalDist

from tablegen.collate.tokens import Sheet, Token

HEIGHT, DIGIT, NARROW, PITCH = 24, 17, 9, 34


def width_of(text, space):
    return sum(space if c == " " else NARROW if c in ".,()′″°" else DIGIT for c in text)


def set_table(lines, *, gap=2.0, space=0.6, first_gap=None, rules=False, left=100, top=200):
    """Each column is set flush right. Gaps are in heights of a digit."""
    space, tokens, edge = space * HEIGHT, [], left
    for index in range(max(map(len, lines))):
        texts = [line[index] if index < len(line) else "" for line in lines]
        edge += max(width_of(text, space) for text in texts)
        for number, text in enumerate(texts):
            x, y = edge - width_of(text, space), top + number * PITCH
            for place, word in enumerate(text.split()):
                box = x, y, x + width_of(word, 0), y + HEIGHT
                tokens.append(Token(word, box=box, after_rule=rules and index > 0 and not place))
                x = box[2] + space
        edge += HEIGHT * (first_gap if first_gap and not index else gap)
    return tokens


def words_at(text, left, top):
    return set_table([[text]], left=left, top=top)


def sheet_of(*parts):
    return Sheet("page", [[token for part in parts for token in part]])


def in_fives(value, decimals):
    whole, fraction = f"{value:.{decimals}f}".split(".")
    return f"{whole}." + " ".join(fraction[n : n + 5] for n in range(0, decimals, 5))


def in_threes(value):
    return f"{value:,.1f}".replace(",", " ")


def sixties(value, places, wide=1):
    count, parts = round(value * 60**places), []
    for _ in range(places):
        count, part = divmod(count, 60)
        parts.insert(0, str(part).zfill(wide))
    return " ".join([str(count), *parts])


def handbook(decimals):
    functions = math.sin, math.exp, math.atan
    rows = [
        [f"{n / 100:.2f}", *(in_fives(f(n / 100), decimals) for f in functions)]
        for n in range(50, 100)
    ]
    return [["x", "sin", "exp", "arctan"], *rows]


def northings():
    rows = [
        [str(n), *(in_threes(6_367_000 * (0.5 + n / 3438) + 41.3 * k * k) for k in range(4))]
        for n in range(0, 60, 2)
    ]
    return [["B", "0", "1", "2", "3"], *rows]


def school_logarithms(first):
    def row(n):
        entries = (f"{math.log10(n + k / 10):.4f}"[2:] for k in range(10))
        step = math.log10((n + 1) / n) * 100
        return [str(n), *entries, *(str(round(step * k)) for k in range(1, 10))]

    return [["", *"0123456789", *"123456789"], *map(row, range(first, first + 45))]


def broken_rows():
    """The first ten rows take two lines, and each line has its own mean differences."""
    heads, *rows = school_logarithms(10)
    lines = [heads]
    for row in rows[:10]:
        lines += [row[:6] + [""] * 5 + row[11:], [""] * 6 + row[6:]]
    return lines + rows[10:]


def natural_sines():
    def row(n):
        entries = [f"{math.sin(math.radians(n + k / 10)):.4f}" for k in range(10)]
        step = math.cos(math.radians(n + 0.5)) * 2.909
        differences = (str(round(step * k)) for k in range(1, 6))
        return [f"{n}°", entries[0][1:], *(text[2:] for text in entries[1:]), *differences]

    heads = ["", *(f"{6 * k}′" for k in range(10)), *(f"{k}′" for k in range(1, 6))]
    return [heads, *map(row, range(45))]


def five_figures():
    rows, above = [["N", *"0123456789"]], ""
    for n in range(100, 150):
        first, *rest = (f"{math.log10(10 * n + k):.5f}"[2:] for k in range(10))
        lead = f"{first[:2]} " if first[:2] != above else ""
        rows.append([str(n), lead + first[2:], *(text[2:] for text in rest)])
        above = first[:2]
    return rows


def log_sines():
    def row(minute):
        x = math.radians(20 + minute / 60)
        sine, tangent, cosine = (10 + math.log10(f(x)) for f in (math.sin, math.tan, math.cos))
        texts = [f"{v:.5f}" for v in (sine, tangent, 20 - tangent, cosine)]
        return [str(minute), *(f"{text[:-3]} {text[-3:]}" for text in texts), str(60 - minute)]

    return [["min", "Sin", "Tan", "Cot", "Cos", "min"], *map(row, range(61))]


def percentage_points():
    tails = 0.1, 0.05, 0.025, 0.01, 0.005
    degrees = [*range(3, 31), 40, 60, 120, math.inf]

    def row(n):
        points = (NormalDist().inv_cdf(1 - tail) for tail in tails)
        label = "∞" if n == math.inf else str(n)
        return [label, *(f"{z + (z**3 + z) / (4 * n):.3f}" for z in points)]

    return [["df", *(f"{tail:.3f}" for tail in tails)], *map(row, degrees)]


def binomial_triangle():
    rows = [[str(n), *(str(math.comb(n, k)) for k in range(min(n, 9) + 1))] for n in range(1, 21)]
    return [["n", *map(str, range(10))], *rows]


def poisson():
    means = 1, 2, 3, 5, 8, 10

    def entry(k, mean):
        text = f"{math.exp(-mean) * mean**k / math.factorial(k):.4f}"[1:]
        return "" if text == ".0000" and k > mean else text

    rows = [[str(k), *(entry(k, mean) for mean in means)] for k in range(22)]
    return [["k", *(f"{mean:.1f}" for mean in means)], *rows]


def chords(wide):
    def chord(arc):
        return 120 * math.sin(math.radians(arc / 2))

    rows = [
        [sixties(arc, 1, wide), sixties(chord(arc), 2, wide), sixties(rise / 30, 3, wide)]
        for arc in (n / 2 for n in range(46, 91))
        for rise in [chord(arc + 0.5) - chord(arc)]
    ]
    return [["Arcs", "Chords", "Sixtieths"], *rows]


def powers():
    rows = [
        [str(n), f"{n**2:,}", f"{n**3:,}", f"{n**0.5:.4f}", f"{1000 / n:.5f}"]
        for n in range(101, 151)
    ]
    return [
        ["n", "square", "cube", "root", "1000/n"],
        *([c.replace(",", " ") for c in r] for r in rows),
    ]


def primes():
    found = [n for n in range(2, 1700) if all(n % d for d in range(2, math.isqrt(n) + 1))]
    return [[str(prime) for prime in found[row:240:30]] for row in range(30)]


def interest():
    rates = 3, 3.5, 4, 5
    rows = [[str(n), *(f"{(1 + r / 100) ** n:.8f}" for r in rates)] for n in range(1, 51)]
    grouped = [[row[0], *(f"{text[:-4]} {text[-4:]}" for text in row[1:])] for row in rows]
    return [["n", *(f"{rate}%" for rate in rates)], *grouped]


def panels(count):
    rows = [
        [text for k in range(count) for n in [1 + r + 25 * k] for text in (str(n), f"{n**0.5:.4f}")]
        for r in range(25)
    ]
    return [["n", "root"] * count, *rows]


def corrections(first):
    """Small numbers between labels in degrees, with no place among them."""
    rows = [
        [f"{n}°", *(str(n * k // 25) for k in range(first, 6)), f"{n}°"] for n in range(0, 60, 5)
    ]
    return [["B", *(f"{k}°10′" for k in range(first, 6)), "B"], *rows]


def thirds_of_degrees():
    def label(n):
        return f"{20 * (n % 3)}" if n % 3 else f"{32 + n // 3} 0′"

    rows = [[label(n), f"{74 * math.cos(math.radians(32 + n / 3)):.2f}"] for n in range(30)]
    return [["B", "a"], *rows]


def solar_equation():
    def equation(anomaly):
        x = math.radians(anomaly)
        return sixties(math.degrees(math.atan2(math.sin(x), 24 + math.cos(x))), 1).replace(" ", ";")

    return [
        ["a", "b", "equation"],
        *([str(n), str(360 - n), equation(n)] for n in range(6, 181, 6)),
    ]


def halves():
    def row(n):
        label = f"{n // 2 or ''}{'½' if n % 2 else ''}"
        return [label, f"{120 * math.sin(math.radians(n / 4)):.3f}"]

    return [["arc", "chord"], *map(row, range(1, 40))]


def binomial_terms():
    rows = [
        [
            str(n),
            str(x),
            *(f"{math.comb(n, x) * p**x * (1 - p) ** (n - x):.4f}" for p in (0.1, 0.3)),
        ]
        for n in range(5, 10)
        for x in range(n + 1)
    ]
    return [["n", "x", "0.1", "0.3"], *rows]


TABLES = {
    "complements": (solar_equation(), [0, 1]),
    "halves": (halves(), [0]),
    "two arguments": (binomial_terms(), [0, 1]),
    "across": (
        [
            ["p", *["0.9", "0.95", "0.975", "0.99", "0.995", "0.999"]],
            ["z", *["1.282", "1.645", "1.960", "2.326", "2.576", "3.090"]],
        ],
        [0],
    ),
    "noughts first": (corrections(0), [0, 7]),
    "degrees on both sides": (corrections(1), [0, 6]),
    "thirds of degrees": (thirds_of_degrees(), [0]),
    "ten decimals": (handbook(10), [0]),
    "fifteen decimals": (handbook(15), [0]),
    "northings": (northings(), [0]),
    "school logarithms": (school_logarithms(10), [0]),
    "school logarithms, second page": (school_logarithms(55), [0]),
    "natural sines": (natural_sines(), [0]),
    "five figures": (five_figures(), [0]),
    "log sines": (log_sines(), [0, 5]),
    "percentage points": (percentage_points(), [0]),
    "triangle": (binomial_triangle(), [0]),
    "ragged": (poisson(), [0]),
    "chords": (chords(1), [0]),
    "chords with zeros": (chords(2), [0]),
    "powers": (powers(), [0]),
    "interest": (interest(), [0]),
    "panels": (panels(5), [0, 2, 4, 6, 8]),
}
"""Each table's lines, its heads first, and which of its columns are labels."""
