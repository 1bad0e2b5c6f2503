"""Formulas as Python functions. The same text is run to confirm a formula, and goes in its book."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from tablegen.arithmetic import mp
from tablegen.geodesy.ellipsoid import ELLIPSOIDS, Ellipsoid
from tablegen.identification.expressions import names_in, number_text, rename, substitute
from tablegen.identification.formulas import ORIGIN, AnyFormula, Formula, Relation, shifted
from tablegen.identification.python_text import IMPORTED, Names, exact_literal, imports_for, quoted
from tablegen.identification.quantities import QUANTITIES, Value

__all__ = ["Definitions", "Gap", "compiled"]


class Gap(NamedTuple):
    """What to give in a row where a formula has no value."""

    side: int = 0
    """From which its limit is taken: 1 for above, or -1. 0 if it has none."""
    word: str | None = None


Gaps = Mapping[Value, Gap]
"""By label."""


def compiled(formula: AnyFormula, has_negative_labels: bool) -> Callable[[Value], Any]:
    """Run the formula's definition, and return its function of a row's label."""
    definitions = Definitions({formula: {}}, Names(), has_negative_labels)
    call = definitions.call(formula, "x")
    text = f"{definitions.text()}\ncolumn = lambda x: {call}"
    scope: dict[str, Callable[[Value], Any]] = {}
    exec(f"{imports_for(text)}\n{text}", scope)
    return scope["column"]


class Definitions:
    """One function for each family of formulas. What varies within a family is an argument."""

    def __init__(
        self, formulas: Mapping[AnyFormula, Gaps], names: Names, has_negative_labels: bool
    ) -> None:
        self._gaps, self._names, self._has_negative_labels = formulas, names, has_negative_labels
        self._families: dict[Hashable, list[AnyFormula]] = defaultdict(list)
        for formula in formulas:
            terms = formula.terms if isinstance(formula, Relation) else ()
            for each in (*(term.formula for term in terms), formula):
                self._families[each.family].append(each)
        self._functions = {key: names.new(own[0].name) for key, own in self._families.items()}
        self._constants: dict[tuple[str, Value], str] = {}

    def name(self, formula: AnyFormula) -> str:
        return self._functions[formula.family]

    def arguments(self, formula: AnyFormula) -> dict[str, Value]:
        """Return what its function takes after the row's label."""
        family, own = self._families[formula.family], formula.values
        return {n: v for n, v in own.items() if any(other.values[n] != v for other in family)}

    def call(self, formula: AnyFormula, label: str) -> str:
        arguments = (self._literal(*item) for item in self.arguments(formula).items())
        return f"{self.name(formula)}({', '.join([label, *arguments])})"

    def text(self) -> str:
        """Return the constants and the functions. Ask for it after every `call`."""
        functions = ["\n    ".join(self._function(family)) for family in self._families.values()]
        constants = [f"{own} = {_declared(own, *key)}" for key, own in self._constants.items()]
        if any(gap.side for gaps in self._gaps.values() for gap in gaps.values()):
            constants.append("TINY = mp.cbrt(mp.eps)  # A step aside, where only a limit exists.")
        return "\n\n\n".join(filter(None, ["\n".join(constants), *functions]))

    def _literal(self, name: str, value: Value) -> str:
        return self._constant(name, value) if isinstance(value, Ellipsoid) else exact_literal(value)

    def _constant(self, name: str, value: Value) -> str:
        if (name, value) not in self._constants:
            words = re.sub(r"\W", "_", value.name) if isinstance(value, Ellipsoid) else name
            self._constants[name, value] = self._names.new(words.upper())
        return self._constants[name, value]

    def _function(self, family: Sequence[AnyFormula]) -> Iterator[str]:
        formula = family[0]
        label = formula.label_name if isinstance(formula, Formula) else "x"
        yield f"def {self.name(formula)}({', '.join([label, *self.arguments(formula)])}):"
        for test, gap in self._gap_tests(family, label).items():
            yield f"if {test}:"
            if gap.side:
                yield f"    {label} {'+' if gap.side > 0 else '-'}= TINY"
            else:
                yield f"    return {quoted(gap.word) if gap.word else None}"
        if isinstance(formula, Formula):
            yield from self._formula_lines(formula)
        else:
            yield f"return {self._relation_value(formula)}"

    def _gap_tests(self, family: Sequence[AnyFormula], label: str) -> dict[str, Gap]:
        """Return the condition for each gap. It names the column too, unless all have that gap."""
        tests = {}
        for formula in family:
            for value, gap in self._gaps.get(formula, {}).items():
                conditions = {label: value}
                if any(self._gaps.get(other, {}).get(value) != gap for other in family):
                    conditions |= self.arguments(formula)
                equalities = (f"{n} == {self._literal(n, v)}" for n, v in conditions.items())
                tests[" and ".join(equalities)] = gap
        return tests

    def _formula_lines(self, formula: Formula) -> Iterator[str]:
        function = formula.function
        steps, result = dict(function.terms), function.expression
        if result in steps:  # The last term is the function itself.
            result = steps.pop(result)
        result = formula.around(result)
        # Whole numbers and fractions would give a float, if divided or raised to a fraction.
        everything = " ".join([*steps.values(), result, formula.unit.expression])
        needs_reals = "/" in everything or "**" in everything
        yield from self._argument_lines(formula, needs_reals)
        inline = {}
        for name in formula.parameters:
            text = self._parameter(name, formula, needs_reals)
            if re.fullmatch(r"\w+", text):
                inline[name] = text
            else:
                yield f"{name} = {text}"
        own_names = {*function.variables, *function.terms}
        for name, step in steps.items():
            yield f"{name} = {substitute(_with_mp(step, own_names), **inline)}"
        yield f"return {substitute(_with_mp(result, own_names), **inline)}"

    def _argument_lines(self, formula: Formula, needs_reals: bool) -> Iterator[str]:
        """Yield the lines that make the function's variable from the row's label."""
        label = argument = formula.label_name
        if (is_varying := ORIGIN in self.arguments(formula)) or formula.origin:
            origin = ORIGIN if is_varying else _origin_literal(formula)
            if self._has_negative_labels:
                yield f"{label} += -{origin} if {label} < 0 else {origin}"
            else:
                argument = f"{label} + {origin}"
        unit = _with_mp(formula.unit.expression, {"x"})
        if needs_reals and "mp." not in unit:
            argument = f"mp.mpf({argument})"
        if (value := substitute(unit, x=argument)) != formula.variable:
            yield f"{formula.variable} = {value}"

    def _parameter(self, name: str, formula: Formula, needs_reals: bool) -> str:
        """Return the expression of a parameter, as the catalogue's expression takes it."""
        quantity, value = QUANTITIES[name], formula.parameters[name]
        if name in self.arguments(formula):
            text = name
        elif quantity.is_fitted or isinstance(value, Ellipsoid):
            text, needs_reals = self._constant(name, value), False
        else:
            text = exact_literal(value)
        if quantity.is_angle:
            return f"mp.radians({text})"
        if not needs_reals or name == "ellipsoid" or text.isdigit():
            return text
        return text.replace("Fraction", "mp.mpf") if "Fraction" in text else f"mp.mpf({text})"

    def _relation_value(self, relation: Relation) -> str:
        calls = (
            self.call(formula, shifted("x", shift, 'Fraction("{}")'))
            for _, formula, shift in relation.terms
        )
        parts = "parts" if self.arguments(relation) else str(relation.parts)
        return rename(relation.expression(calls, parts), {"nint": "mp.nint"})


def _origin_literal(formula: Formula) -> str:
    """Write so many degrees as a product, where the labels count minutes or seconds."""
    period = formula.unit.periods[-1] if formula.unit.periods else 1
    if period in (60, 3600) and formula.origin % period == 0:
        return f"{formula.origin // period} * {period}"
    return exact_literal(formula.origin)


def _with_mp(expression: str, own_names: set[str]) -> str:
    """Name mpmath's functions and constants as a book file has to."""
    names = (name for name in names_in(expression) if name not in own_names | IMPORTED)
    return rename(expression, {name: f"mp.{name}" for name in names if hasattr(mp, name)})


def _declared(own_name: str, name: str, value: Value) -> str:
    if not isinstance(value, Ellipsoid):
        return f"constant({quoted(own_name.lower())}, {quoted(QUANTITIES[name].text(value))})"
    figures = f"{number_text(value.a)},{number_text(value.inverse_f)}"
    return f"parse_ellipsoid({quoted(value.name if value in ELLIPSOIDS else figures)})"
