"""Right tables of many functions, in random ranges, steps, layouts and notations.

The figures are written here, with no help from tablegen, so that they can test it.
"""

import math
import random
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from scipy import special


def _degrees(function):
    return lambda x: function(math.radians(x))


FUNCTIONS = {
    "sin": (_degrees(math.sin), 0, 360),
    "cos": (_degrees(math.cos), 0, 90),
    "tan": (_degrees(math.tan), 0, 89.9),
    "cot": (_degrees(lambda x: 1 / math.tan(x)), 0.1, 90),
    "sec": (_degrees(lambda x: 1 / math.cos(x)), 0, 89.9),
    "log sin": (_degrees(lambda x: 10 + math.log10(math.sin(x))), 0.1, 90),
    "log tan": (_degrees(lambda x: 10 + math.log10(math.tan(x))), 0.1, 89.9),
    "chord": (_degrees(lambda x: 120 * math.sin(x / 2)), 0, 180),
    "log": (math.log10, 1, 1000),
    "ln": (math.log, 0.01, 10),
    "antilog": (lambda x: 10**x, 0, 1),
    "exp": (math.exp, 0, 10),
    "decay": (lambda x: math.exp(-x), 0, 10),
    "root": (math.sqrt, 0, 1000),
    "cube root": (math.cbrt, 0, 100),
    "square": (lambda x: x * x, 0, 100),
    "cube": (lambda x: x**3, 0, 20),
    "reciprocal": (lambda x: 1 / x, 0.1, 100),
    "sinh": (math.sinh, 0, 6),
    "tanh": (math.tanh, 0, 5),
    "arcsin": (math.asin, -1, 1),
    "arctan": (math.atan, 0, 20),
    "arcosh": (math.acosh, 1, 10),
    "artanh": (math.atanh, 0, 0.999),
    "erf": (math.erf, 0, 4),
    "normal": (special.ndtr, -4, 4),
    "density": (lambda x: math.exp(-x * x / 2) / math.sqrt(2 * math.pi), 0, 5),
    "probit": (special.ndtri, 0.001, 0.999),
    "gamma": (math.gamma, 0.1, 6),
    "ln gamma": (math.lgamma, 1, 100),
    "digamma": (special.digamma, 0.1, 20),
    "J": (special.j0, 0, 25),
    "Y": (special.y1, 0.1, 25),
    "K": (special.ellipk, 0, 0.999),
    "E": (special.ellipe, 0, 1),
    "Si": (lambda x: special.sici(x)[0], 0, 20),
    "Ai": (lambda x: special.airy(x)[0], -8, 4),
    "Student": (lambda x: special.stdtrit(x, 0.975), 1, 120),
    "chi-square": (lambda x: special.chdtri(x, 0.95), 1, 120),
    "annuity": (lambda x: (1 - 1.05**-x) / 0.05, 1, 100),
}
"""Each with the range of its argument."""


class Figure(NamedTuple):
    units: int
    decimals: int

    @property
    def value(self) -> Decimal:
        return Decimal(self.units).scaleb(-self.decimals)


def _plain(figure):
    return format(figure.value, "f")


def _in_fives(figure):
    whole, _point, fraction = _plain(figure).partition(".")
    return f"{whole}.{fraction[:5]} {fraction[5:]}".strip(". ")


def _with_power(template):
    def write(figure):
        mantissa, power = format(figure.value, "e").split("e")
        return template.format(mantissa, int(power))

    return write


def _in_sixties(figure):
    minutes, seconds = divmod(abs(figure.units), 60)
    sign = "-" if figure.units < 0 else ""
    return f"{sign}{minutes // 60}°{minutes % 60:02}′{seconds:02}″"


class Style(NamedTuple):
    write: Callable[[Figure], str]
    is_significant: bool = False
    has_spaces: bool = False
    scale: int = 0
    """If given, the entries are whole numbers: the function times this."""


NOTATIONS = {
    "decimals": Style(_plain),
    "decimal comma": Style(lambda figure: _plain(figure).replace(".", ",")),
    "no leading zero": Style(lambda figure: _plain(figure).removeprefix("0")),
    "groups": Style(_in_fives, has_spaces=True),
    "whole units": Style(_plain, scale=100_000),
    "significant figures": Style(_plain, is_significant=True),
    "power after": Style(_with_power("{}e{}"), is_significant=True),
    "power before": Style(_with_power("({1}){0}"), is_significant=True),
    "sexagesimal": Style(_in_sixties, scale=3600),
}
LAYOUTS = ("column", "falling", "step widens", "two columns", "panels", "double entry", "run-on")


class Table(NamedTuple):
    description: str
    rows: list[list[str | Figure]]
    """Heads and labels are text."""
    style: Style
    separator: str

    @property
    def places(self) -> list[tuple[int, int]]:
        """Of its entries, in the order of reading."""
        return [
            (row, column)
            for row, fields in enumerate(self.rows)
            for column, field in enumerate(fields)
            if isinstance(field, Figure)
        ]

    def text(self) -> str:
        rows = [[f if isinstance(f, str) else self.style.write(f) for f in r] for r in self.rows]
        if self.separator == " ":
            width = 2 + max(len(field) for row in rows for field in row)
            return "".join("".join(field.rjust(width) for field in row) + "\n" for row in rows)
        return "".join(self.separator.join(row) + "\n" for row in rows)


def random_table(seed: int) -> Table:
    chance = random.Random(seed)
    while True:
        try:
            return _attempt(chance)
        except _UnfitError:
            continue


class _UnfitError(Exception):
    """These choices make a table that nobody would print."""


def _attempt(chance: random.Random) -> Table:
    name, notation, layout = (chance.choice([*some]) for some in (FUNCTIONS, NOTATIONS, LAYOUTS))
    function, low, high = FUNCTIONS[name]
    style, digits = NOTATIONS[notation], chance.randint(3, 8)
    if notation == "decimal comma" and digits == 3:  # Nothing says that 1,477 is not 1477.
        raise _UnfitError
    width = {"panels": chance.randint(2, 3), "double entry": 10, "run-on": chance.randint(5, 10)}
    height = chance.choice([10, 15, 20, 25, 30, 40, 50])
    if layout in ("double entry", "run-on"):
        height //= 2
    count = height * width.get(layout, 1)
    xs = _arguments(chance, low, high, count, layout)

    def entry(x, function=function):
        return _rounded(float(function(float(x))), style, digits)

    if layout == "run-on":
        rows = [[*map(entry, xs[n : n + width[layout]])] for n in range(0, count, width[layout])]
    elif layout == "double entry":
        rows = [["x", *(format(x - xs[0], "f") for x in xs[:10])]]
        rows += [[format(xs[n], "f"), *map(entry, xs[n : n + 10])] for n in range(0, count, 10)]
    elif layout == "two columns":
        rows = [["x", name, "other"]]
        rows += [[format(x, "f"), entry(x), entry(x, lambda x: math.hypot(x, high))] for x in xs]
    else:
        rows = [["x", name] * width.get(layout, 1)]
        rows += [
            [field for x in xs[row::height] for field in (format(x, "f"), entry(x))]
            for row in range(height)
        ]
    separator = chance.choice("\t\t; " if not style.has_spaces else "\t;")
    table = Table(f"{name}, {notation}, {layout}", rows, style, separator)
    if len({rows[row][column] for row, column in table.places}) < count / 4:
        raise _UnfitError
    return table


def _arguments(chance, low, high, count, layout):
    """Round steps, and as often as not a range that touches an end of the function's own."""
    factors = [1] * count
    if layout == "step widens":
        change, factor = chance.randrange(count // 3, count - 1), chance.choice([2, 5, 10])
        factors[change:] = [factor] * (count - change)
    places = [sum(factors[:n]) for n in range(count)]
    steps = [Decimal(digit).scaleb(power) for power in range(-4, 2) for digit in (1, 2, 5)]
    steps = [step for step in steps if step * (places[-1] + 2) <= high - low]
    step = chance.choice(steps[-5:])
    first, last = math.ceil(Decimal(str(low)) / step), int(Decimal(str(high)) / step) - places[-1]
    start = chance.choice([first, last, chance.randint(first, last), chance.randint(first, last)])
    if layout == "double entry" and (start := start - start % 10) < max(first, 0):
        raise _UnfitError
    xs = [(start + place) * step for place in places]
    return xs[::-1] if layout == "falling" else xs


def _rounded(value, style, digits):
    if not math.isfinite(value) or (style.is_significant and abs(value) < 1e-9):
        raise _UnfitError
    if style.scale:
        return Figure(round(value * style.scale), 0)
    if style.is_significant:
        digits -= int(f"{value:.{digits}e}".split("e")[1])
    return Figure(int(Decimal(value).scaleb(digits).to_integral_value()), digits)
