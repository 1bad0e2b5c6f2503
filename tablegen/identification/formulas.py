"""A column's formula: a function of the catalogue with its choices, or a relation to others."""

import functools
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.identification.catalogue import Function
from tablegen.identification.expressions import evaluate, number_text, rename, substitute
from tablegen.identification.floats import Array, Spheroid
from tablegen.identification.quantities import QUANTITIES, Unit, Value
from tablegen.identification.transforms import PLAIN, UNSCALED, Form, Scale

__all__ = [
    "ORIGIN",
    "AnyFormula",
    "Formula",
    "Precedents",
    "Relation",
    "Setting",
    "Term",
    "argument_in_floats",
    "parameter_in_floats",
    "shifted",
]

ORIGIN = "origin"
"""The setting that is added to each label, away from zero: the part that stands in a head."""
_PRECEDENT_BITS = 0.5
"""The cost of a choice that another column of the page has made already."""
_SECOND_ELLIPSOID_BITS = 8
"""A page seldom has two."""
_STEM_BITS = 2.5
"""The part of a function's cost that its relatives share, as polyconic_y does with polyconic_x."""
_LONGEST_SHOWN = 48
"""A longer expression is shown by its name."""


class Setting(NamedTuple):
    value: Value
    bits: float
    is_fitted: bool = False


def argument_in_floats(unit: Unit, labels: Array, origins: Any) -> Any:
    """Return the variable's value for each label."""
    return evaluate(unit.expression, {"x": labels + np.copysign(origins, labels)})


def parameter_in_floats(name: str, values: Iterable[Value], shape: tuple[int, ...] = ()) -> Any:
    """Return a parameter's values as the catalogue's expressions take them."""
    if name == "ellipsoid":
        a, e2 = zip(*map(_figures, values), strict=True)
        return Spheroid(np.reshape(a, shape), np.reshape(e2, shape))
    numbers = np.array(list(values), float).reshape(shape)
    return np.radians(numbers) if QUANTITIES[name].is_angle else numbers


@functools.cache
def _figures(ellipsoid: Ellipsoid) -> tuple[float, float]:
    return float(ellipsoid.a), float(ellipsoid.e2)


@dataclass(frozen=True, eq=False)
class Formula:
    function: Function
    variable: str
    """The one that the rows' labels give."""
    unit: Unit
    settings: Mapping[str, Setting]
    """The other variables, and the origin."""
    form: Form = PLAIN
    scale: Scale = UNSCALED

    @property
    def name(self) -> str:
        return self.form.name + self.function.name

    @property
    def label_name(self) -> str:
        """What a book file calls the row's label."""
        return self.variable if self.unit.expression == "x" else self.unit.name

    @property
    def origin(self) -> Fraction:
        return Fraction(self.settings[ORIGIN].value)

    @property
    def parameters(self) -> dict[str, Value]:
        return {name: setting.value for name, setting in self.settings.items() if name != ORIGIN}

    @property
    def is_fitted(self) -> bool:
        return any(setting.is_fitted for setting in self.settings.values())

    @property
    def values(self) -> dict[str, Value]:
        return {name: setting.value for name, setting in self.settings.items()}

    @property
    def family(self) -> Hashable:
        """Equal for the formulas that differ only in their settings."""
        return self.function, self.variable, self.unit[:2], self.form, self.scale

    @functools.cached_property
    def choices(self) -> dict[Hashable, float]:
        """What was chosen, with the bits that each choice costs."""
        return {
            self.function.stem: _STEM_BITS,
            (self.function, self.variable): self.function.bits - _STEM_BITS + self._variable_bits,
            self.unit.expression: self.unit.bits,
            self.form: self.form.bits,
            **self.scale.choices,
            **{(name, setting.value): setting.bits for name, setting in self.settings.items()},
        }

    @property
    def _variable_bits(self) -> int:
        return len(self.function.row_variables).bit_length() - 1

    def with_setting(self, name: str, setting: Setting) -> "Formula":
        return replace(self, settings={**self.settings, name: setting})

    def in_floats(self, labels: Array, **others: Any) -> Any:
        """Compute the entries for these labels. `others` are arrays to use in place of settings."""
        origins = others.pop(ORIGIN, float(self.origin))
        with np.errstate(all="ignore"):
            scope = self._parameters_in_floats | others
            scope[self.variable] = argument_in_floats(self.unit, labels, origins)
            self.function.compute(scope)
            return evaluate(self._scale_expression, {"f": evaluate(self.form.expression, scope)})

    @functools.cached_property
    def _parameters_in_floats(self) -> dict[str, Any]:
        return {name: parameter_in_floats(name, [value]) for name, value in self.parameters.items()}

    @functools.cached_property
    def _scale_expression(self) -> str:
        return self.scale.expression

    def around(self, value: str) -> str:
        """Return the expression of an entry, given that of the function's value."""
        return substitute(self.scale.expression, f=substitute(self.form.expression, f=value))

    @property
    def text(self) -> str:
        """As a person would write it, with x for the row's label: 10 + log10(sin(x°))."""
        function = self.function
        value = function.expression
        if function.terms or len(value) > _LONGEST_SHOWN:
            names = [self.variable, *self.parameters]
            is_ambiguous = len({*names} - {"ellipsoid"}) > 1
            listed = (f"{n}={n}" if is_ambiguous and n != "ellipsoid" else n for n in names)
            value = f"{function.name}({', '.join(sorted(listed, key=lambda text: '=' in text))})"
        label, mark = "label + origin" if self.origin else "label", self.unit.mark
        argument = label if mark else substitute(self.unit.expression, x=label)
        shown = {name: _shown(name, value) for name, value in self.parameters.items()}
        shown |= {
            "label": f"x{self.unit.shown_mark or mark}",
            ORIGIN: _origin_text(self.origin, mark),
        }
        return rename(substitute(self.around(value), **{self.variable: argument}), shown)


def _shown(name: str, value: Value) -> str:
    if isinstance(value, Ellipsoid):
        return value.name.replace(" ", "")
    text = "inf" if isinstance(value, float) else QUANTITIES[name].text(value)
    if ";" in text:
        places = zip(text.replace(";", ",").split(","), "°′″‴⁗", strict=False)
        return "".join(map("".join, places)) if QUANTITIES[name].is_angle else f"({text})"
    if "/" in text:
        text = f"({text})" if value.denominator < 10 else f"{float(value):.10g}"
    return text + "°" if QUANTITIES[name].is_angle else text


def _origin_text(origin: Fraction, mark: str) -> str:
    """Write an origin in the largest unit that it is a whole number of."""
    larger = {"″": "′", "′": "°", "ˢ": "ᵐ", "ᵐ": "ʰ"}
    if mark in larger and origin % 60 == 0:
        return _origin_text(origin / 60, larger[mark])
    if mark in ("°", "′") and origin % 1 and origin * 60 % 1 == 0:
        return f"{origin * 60}{'′' if mark == '°' else '″'}"
    return number_text(origin) + mark


class Term(NamedTuple):
    weight: int
    formula: Formula
    shift: Fraction = Fraction(0)
    """Of the label."""


@dataclass(frozen=True, eq=False)
class Relation:
    """A constant, plus a factor times a sum of other columns' values at this row or near it."""

    name: str
    terms: tuple[Term, ...]
    bits: float
    factor: Fraction = Fraction(1)
    constant: Fraction = Fraction(0)
    last_place: Fraction | None = None
    """If given, each term is an entry as printed: it is counted in whole units of this place."""
    parts: int = 1
    """Multiplies the factor. It is the head of a column of mean differences."""

    @property
    def values(self) -> dict[str, Value]:
        return {"parts": self.parts}

    @property
    def family(self) -> Hashable:
        return self.terms, self.factor, self.constant, self.last_place

    @property
    def parameters(self) -> dict[str, Value]:
        return {}

    @property
    def choices(self) -> dict[Hashable, float]:
        return {self: self.bits}

    def in_floats(self, labels: Array) -> Any:
        total = np.zeros(len(labels))
        for weight, formula, shift in self.terms:
            values = formula.in_floats(labels + float(shift))
            if self.last_place:
                values = np.rint(values / float(self.last_place))
            with np.errstate(invalid="ignore"):
                total += weight * values
        return float(self.constant) + float(self.parts * self.factor) * total

    def expression(self, values: Iterable[str], parts: str) -> str:
        """Return the expression of an entry, given those of the terms' values and of the parts."""
        total = ""
        for (weight, _, _), value in zip(self.terms, values, strict=True):
            entry = f"nint({self._times(1 / self.last_place, value)})" if self.last_place else value
            total += f" {'-' if weight < 0 else '+'} {self._times(Fraction(abs(weight)), entry)}"
        total = f"({total.removeprefix(' +')})"
        total = self._times(abs(self.factor), total if parts == "1" else f"{parts} * {total}")
        if self.constant:
            return substitute(f"{self.constant} {'-' if self.factor < 0 else '+'} {total}")
        return substitute(f"-{total}" if self.factor < 0 else total)

    @staticmethod
    def _times(factor: Fraction, value: str) -> str:
        """Multiply by a fraction. 10000 / 60 says more than 500 / 3 does."""
        if factor > 1 and factor.denominator > 1 and 60 % factor.denominator == 0:
            return f"{60 * factor} * {value} / 60"
        text = value if factor.numerator == 1 else f"{factor.numerator} * {value}"
        return text if factor.denominator == 1 else f"{text} / {factor.denominator}"

    @property
    def text(self) -> str:
        letters = dict(zip(dict.fromkeys(term.formula for term in self.terms), "fg", strict=False))
        calls = (f"{letters[formula]}({shifted('x', shift)})" for _, formula, shift in self.terms)
        meanings = (f"{letter}(x) = {formula.text}" for formula, letter in letters.items())
        return f"{self.expression(calls, str(self.parts))}, where {' and '.join(meanings)}"


def shifted(label: str, shift: Fraction, template: str = "{}") -> str:
    """Return the expression of a label plus a shift. A fraction is written into the template."""
    size = number_text(abs(shift))
    size = template.format(size) if shift % 1 else size
    return f"{label} {'-' if shift < 0 else '+'} {size}" if shift else label


AnyFormula = Formula | Relation


class Precedents:
    """The formulas of a page's other columns. What they have chosen is cheap to choose again."""

    def __init__(self, formulas: Iterable[AnyFormula] = ()) -> None:
        self.formulas = [formula for formula in formulas if isinstance(formula, Formula)]
        self._choices = {choice for formula in self.formulas for choice in formula.choices}

    def cost(self, formula: AnyFormula) -> float:
        """Count the bits that it takes to state the formula."""
        return sum(self.price(choice, bits) for choice, bits in formula.choices.items())

    def price(self, choice: Hashable, bits: float) -> float:
        if choice in self._choices:
            return min(bits, _PRECEDENT_BITS)
        is_ellipsoid = isinstance(choice, tuple) and choice[0] == "ellipsoid"
        return (
            bits + _SECOND_ELLIPSOID_BITS if is_ellipsoid and self.settings("ellipsoid") else bits
        )

    def settings(self, name: str) -> list[Setting]:
        return [formula.settings[name] for formula in self.formulas if name in formula.settings]

    def share_argument(self, formula: Formula) -> bool:
        """Whether another column reads its labels in the same unit, from the same origin."""
        return {formula.unit.expression, (ORIGIN, formula.origin)} <= self._choices
