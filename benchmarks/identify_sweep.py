"""How many random tables identify names rightly, and whether it names any that it should not.

python -m benchmarks.identify_sweep [TABLES_FROM_THE_CATALOGUE] [TABLES_FROM_OUTSIDE] [FIRST_SEED]

Each table is a file of labels and one column, with no heads, and with 2% of its entries misprinted.
"""

import random
import re
import sys
import tempfile
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import special

import tablegen
from tablegen import Notation
from tablegen.identification.catalogue import catalogue
from tablegen.identification.expressions import number_text
from tablegen.identification.formulas import ORIGIN, Formula, Setting, argument_in_floats
from tablegen.identification.quantities import QUANTITIES
from tablegen.identification.transforms import PLAIN, Scale
from tablegen.tabulation.settling import Style, rounded_cell

MISPRINT_RATE = 0.02
LEAST_BEND = 3
"""In units. A curve that is rounded to a straight line no longer shows its function."""

# Steps between labels, and the range of the first label in steps, by the variable or its unit.
STEPS = {
    "x": ("0.001 0.002 0.01 0.02 0.05 0.1 0.2 0.5 1", 300),
    "y": ("0.1 0.2", 50),
    "n": ("1 2 5", 500),
    "reciprocal": ("0.001 0.002 0.005", 10),
    "percent": ("0.25 0.5 1", 10),
    "degrees": ("0.1 0.5 1 1 2", 80),
    "minutes": ("1 1 2", 0),
    "arcsec": ("60 300 600 1800 3600", 200),
    "grades": ("0.1 0.5 1 2", 80),
    "centigrades": ("1 2", 50),
    "hours": ("0.1 0.25", 20),
    "time_minutes": ("1 2", 0),
    "time_seconds": ("60 240 600", 100),
    "mils": ("10 20", 60),
    "periods": ("1", 50),
    "freedom": ("1", 1),
    "order": ("1", 1),
    "digit": ("1", 1),
    "rate": ("0.0025 0.005", 5),
}
SMALL_UNITS = ("minutes", "centigrades", "time_minutes")
"""These count from a whole degree, grade or hour, which the table does not give."""
OTHER_STEPS = ("0.005 0.01 0.02", 30)

OUTSIDE = {
    "Airy Ai": lambda x, c: special.airy(x)[0],
    "Airy Bi": lambda x, c: special.airy(x)[2],
    "zeta": lambda x, c: special.zeta(x + 1.5),
    "Struve": lambda x, c: special.struve(int(c), x),
    "Fresnel S": lambda x, c: special.fresnel(x)[0],
    "Fresnel C": lambda x, c: special.fresnel(x)[1],
    "Dawson": lambda x, c: special.dawsn(x),
    "Lambert W": lambda x, c: special.lambertw(x).real,
    "Kelvin ber": lambda x, c: special.ber(x),
    "Kelvin ker": lambda x, c: special.ker(x),
    "dilogarithm": lambda x, c: special.spence(x),
    "Legendre": lambda x, c: special.eval_legendre(3 + int(c), x),
    "Jacobi sn": lambda x, c: special.ellipj(x, c / 4)[0],
    "Kummer": lambda x, c: special.hyp1f1(c, 2.5, x),
    "Bessel of an odd order": lambda x, c: special.jv(c + 0.013, x),
    "Planck": lambda x, c: x**3 / np.expm1(x),
    "Langevin": lambda x, c: 1 / np.tanh(x) - 1 / x,
    "logistic": lambda x, c: 1 / (1 + np.exp(-1.3 * c * x)),
    "Gompertz": lambda x, c: np.exp(-c * np.exp(-x)),
    "vapour pressure": lambda x, c: 6.112 * np.exp(17.62 * x / (243.12 + x)),
    "speed of sound": lambda x, c: 331.3 * np.sqrt(1 + x / 273.15),
    "catenary": lambda x, c: 1.07 * c * np.cosh(x / c),
    "damped wave": lambda x, c: np.exp(-x / c) * np.cos(x),
    "straight line": lambda x, c: 1.013 * c * x + 0.37,
    "conversion": lambda x, c: c * x,
    "cubic": lambda x, c: 1 + c * x - 0.31 * x**2 + 0.027 * x**3,
    "rational": lambda x, c: (1 + c * x) / (2.2 + x * x),
    "power": lambda x, c: x ** (c + 0.037),
    "x to the x": lambda x, c: x**x,
    "sine of a sine": lambda x, c: np.sin(np.sin(x)),
    # These come near to functions of the catalogue.
    "sine, out of phase": lambda x, c: np.sin(x + c / 70),
    "sine, too fast": lambda x, c: np.sin(x * (1 + c / 130)),
    "sine and harmonic": lambda x, c: np.sin(x) + 0.004 * c * np.sin(3 * x),
    "logarithm and slope": lambda x, c: np.log10(x) + 0.003 * c * x,
    "root and constant": lambda x, c: np.sqrt(x + 0.0137 * c),
    "Padé's exponential": lambda x, c: (12 + 6 * x + x * x) / (12 - 6 * x + x * x) + x / 300,
    "logistic for normal": lambda x, c: 1 / (1 + np.exp(-1.702 * x)),
}


class Drawn(NamedTuple):
    name: str
    labels: list[str]
    cells: list
    """As they should be printed."""


def draw_inside(chance):
    """Draw a function of the catalogue, and then choices for it until they make a table."""
    function = chance.choice(catalogue())
    while True:
        formula = _formula(function, chance)
        labels, texts = _labels(formula, chance)
        with np.errstate(all="ignore"):
            values = formula.in_floats(np.array(labels, float))
            if _is_in_range(formula, labels) and (cells := _cells(values, chance, formula)):
                return Drawn(formula.text, texts, cells)


def draw_outside(chance):
    name = chance.choice(list(OUTSIDE))
    while True:
        step = Fraction(chance.choice(["0.01", "0.02", "0.05", "0.1", "0.2", "0.5", "1"]))
        first = chance.randint(1, 60)
        labels = [step * n for n in range(first, first + chance.randint(20, 50))]
        with np.errstate(all="ignore"):
            values = OUTSIDE[name](np.array(labels, float), round(chance.uniform(0.5, 3), 3))
            if cells := _cells(values, chance):
                return Drawn(name, _decimal_texts(labels), cells)


def _formula(function, chance):
    def likely(choices):
        return chance.choices(choices, [2 ** (-each.bits / 2) for each in choices])[0]

    variable = chance.choice(function.row_variables)
    units = QUANTITIES[variable].units
    unit = likely([each for each in units if function.has_origins or each.name not in SMALL_UNITS])
    form = likely(function.forms)
    settings = {ORIGIN: Setting(Fraction(0), 0)}
    if unit.name in SMALL_UNITS:
        settings[ORIGIN] = Setting(Fraction(unit.periods[0] * chance.randrange(90)), 0)
    for name in function.variables:
        if name != variable:
            settings[name] = Setting(_parameter(QUANTITIES[name], chance), 0)
    multiplier = Scale().multiplier if form is not PLAIN else likely(function.multipliers)
    return Formula(function, variable, unit, settings, form, Scale(multiplier))


def _parameter(quantity, chance):
    if quantity.is_fitted and chance.random() < 0.4:
        parts = 60 if quantity.is_sexagesimal else 1000
        return Fraction(
            round(chance.uniform(max(quantity.low, 0), quantity.high) * parts) or 1, parts
        )
    return chance.choice(quantity.values)


def _labels(formula, chance):
    kind = formula.variable if formula.unit.expression == "x" else formula.unit.name
    steps, reach = STEPS.get(kind, OTHER_STEPS)
    step = Fraction(chance.choice(steps.split()))
    first = chance.choice([1, chance.randint(min(reach, 1), reach)])
    count = 9 if kind == "digit" else chance.randint(20, 50)
    labels = [step * n for n in range(first, first + count)]
    marks = {"arcsec": "°′", "time_seconds": "ʰᵐ"}.get(kind)
    if marks:
        return labels, [Notation(sexagesimal=marks).write(int(n / 60), 0) for n in labels]
    return labels, _decimal_texts(labels)


def _decimal_texts(labels):
    decimals = max(len(number_text(label).partition(".")[2]) for label in labels)
    return [Notation().write(int(label * 10**decimals), decimals) for label in labels]


def _is_in_range(formula, labels):
    quantity = QUANTITIES[formula.variable]
    values = argument_in_floats(formula.unit, np.array(labels, float), float(formula.origin))
    return all(map(quantity.allows, np.degrees(values) if quantity.is_angle else values))


def _cells(values, chance, formula=None):
    """Round the values in some notation. None if they are not finite, or hardly vary."""
    sizes = np.abs(values)
    if not np.isfinite(values).all() or not 1e-9 < sizes.max() < 1e10:
        return None
    digits = chance.randint(5, 10)
    decimals = max(digits - int(np.floor(np.log10(sizes.max()))) - 1, 0)
    notations = [
        Notation(),
        Notation(),
        Notation(min_digits=0),
        Notation(groups=5),
        Notation(point=","),
        Notation(whole_units=True),
        Notation(figures=digits, power=chance.choice(["before", "e"])),
    ]
    notation = chance.choice(notations if decimals < 14 else notations[-1:])
    if formula and formula.scale.multiplier.expression in ("60 * f", "degrees(f)") and digits < 8:
        notation, decimals = Notation(sexagesimal=";"), chance.choice([2, 3])
    rounding = chance.choice(["half-even", "half-even", "half-up", "down"])
    style = Style(0 if notation.figures else decimals, notation, rounding)
    cells = [rounded_cell(Fraction(f"{value:.13e}"), style) for value in values]
    bend = np.abs(values - np.linspace(values[0], values[-1], len(values))).max()
    is_curved = bend > LEAST_BEND * max(cell.last_place for cell in cells)
    is_varied = len({cell.value for cell in cells}) > 0.8 * len(cells)
    return cells if is_varied and (is_curved or not is_bent(values)) else None


def is_bent(values):
    return np.abs(np.diff(values, 2)).max() > 1e-13 * np.abs(values).max()


def _misprinted(text, chance):
    places = [digit.start() for digit in re.finditer("[0-9]", text)]
    place = chance.choice(places)
    return text[:place] + chance.choice("0123456789".replace(text[place], "")) + text[place + 1 :]


def outcome(seed, is_inside, folder):
    """Return "right", "none" or "wrong" for one random table, and a line that describes it."""
    chance = random.Random(f"{seed} {is_inside}")
    drawn = draw_inside(chance) if is_inside else draw_outside(chance)
    texts = [cell.printed for cell in drawn.cells]
    texts = [_misprinted(t, chance) if chance.random() < MISPRINT_RATE else t for t in texts]
    path = Path(folder, f"{'in' if is_inside else 'out'}side-{seed}.tsv")
    path.write_text(
        "".join(f"{a}\t{b}\n" for a, b in zip(drawn.labels, texts, strict=True)), "utf-8"
    )
    found = next(iter(tablegen.identify(path).identified.values()), None)
    account = f"seed {seed}: {drawn.name}, x = {drawn.labels[0]} to {drawn.labels[-1]}: {texts[-1]}"
    if not found:
        return "none", account
    # A formula is right if it gives the table without its misprints. A tie may go either way.
    pairs = [(found.cells.get(row), cell) for row, cell in enumerate(drawn.cells)]
    differing = sum(not own or own.units != cell.units for own, cell in pairs)
    named = [each.text for each in (found.formula, *found.alternatives)]
    is_right = is_inside and (differing <= 1 or drawn.name in named)
    return "right" if is_right else "wrong", f"{account}; named {named}, {differing} differ"


def main(inside=300, outside=200, first_seed=0):
    with tempfile.TemporaryDirectory() as folder:
        for is_inside, count in ((True, inside), (False, outside)):
            started, counts = time.process_time(), Counter()
            for seed in range(first_seed, first_seed + count):
                result, account = outcome(seed, is_inside, folder)
                counts[result] += 1
                if result != ("right" if is_inside else "none"):
                    print(f"  {result}: {account}", flush=True)
            where = "the catalogue" if is_inside else "outside"
            seconds = time.process_time() - started
            print(f"{count} tables from {where}: {dict(counts)}, in {seconds:.0f} CPU seconds")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
