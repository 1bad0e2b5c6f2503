"""Formulas as Python functions. The same text is run to confirm a formula, and goes in its book.

Nothing from a page enters the text but numbers, and words as quoted strings.
"""

import keyword
import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from tablegen import distributions
from tablegen.arithmetic import mp
from tablegen.geodesy.ellipsoid import ELLIPSOIDS, Ellipsoid
from tablegen.identification.expressions import names_in, number_text, rename, substitute
from tablegen.identification.formulas import ORIGIN, AnyFormula, Formula, Relation, shifted
from tablegen.identification.quantities import QUANTITIES, Value

__all__ = ["Definitions", "Gap", "exact_literal", "imports_for", "new_name", "quoted"]

_IMPORTS = {
    "fractions": ("Fraction",),
    "tablegen": (
        "Book", "Column", "Notation", "Page", "Panel", "Section", "Table", "across",
        "angle_steps", "constant", "exact_mapping", "mp", "number_steps", "parse_ellipsoid",
    ),
    "tablegen.distributions": tuple(distributions.__all__),
}  # fmt: skip
_IMPORTED = {name for names in _IMPORTS.values() for name in names}
_QUOTED = re.compile(r'"(?:[^"\\\n]|\\.)*"')


class Gap(NamedTuple):
    """What to give in a row where a formula has no value."""

    side: int = 0
    """From which its limit is taken: 1 for above, or -1. 0 if it has none."""
    word: str | None = None


class Definitions:
    """One function for each family of formulas. What varies within a family is an argument."""

    def __init__(
        self,
        formulas: Iterable[AnyFormula],
        gaps: Mapping[AnyFormula, Mapping[Value, Gap]] = {},
        has_negative_labels: bool = False,
    ) -> None:
        self._gaps, self._has_negative_labels = gaps, has_negative_labels
        self._families: dict[Hashable, list[AnyFormula]] = defaultdict(list)
        for formula in formulas:
            sources = (
                [term.formula for term in formula.terms] if isinstance(formula, Relation) else []
            )
            for each in (*sources, formula):
                self._families[each.family].append(each)
        self.taken = {"book", "pages", "x", "TINY", *_IMPORTED, *QUANTITIES}
        """The names that the file has used."""
        self._names = {
            key: new_name(own[0].name, self.taken) for key, own in self._families.items()
        }
        self._constants: dict[tuple[str, Value], str] = {}

    def name(self, formula: AnyFormula) -> str:
        return self._names[formula.family]

    def arguments(self, formula: AnyFormula) -> dict[str, Value]:
        """Return what its function takes after the row's label."""
        family = self._families[formula.family]
        own = formula.values
        return {n: v for n, v in own.items() if any(other.values[n] != v for other in family)}

    def call(self, formula: AnyFormula, label: str) -> str:
        arguments = (self._literal(*item) for item in self.arguments(formula).items())
        return f"{self.name(formula)}({', '.join([label, *arguments])})"

    def _literal(self, name: str, value: Value) -> str:
        return self._constant(name, value) if isinstance(value, Ellipsoid) else exact_literal(value)

    def _constant(self, name: str, value: Value) -> str:
        if (name, value) not in self._constants:
            words = value.name.replace(" ", "_") if isinstance(value, Ellipsoid) else name
            self._constants[name, value] = new_name(words.upper().replace("-", "_"), self.taken)
        return self._constants[name, value]

    def text(self) -> str:
        """Return the constants and the functions. Ask for it after every `call`."""
        functions = ["\n    ".join(self._function(family)) for family in self._families.values()]
        constants = [f"{own} = {_declared(own, *key)}" for key, own in self._constants.items()]
        if any(gap.side for gaps in self._gaps.values() for gap in gaps.values()):
            constants.append("TINY = mp.cbrt(mp.eps)  # Steps aside where only a limit exists.")
        return "\n\n\n".join(filter(None, ["\n".join(constants), *functions]))

    def _function(self, family: Sequence[AnyFormula]) -> Iterator[str]:
        formula = family[0]
        label = formula.unit.name if isinstance(formula, Formula) else "x"
        if isinstance(formula, Formula) and formula.unit.expression == "x":
            label = formula.variable
        yield f"def {self.name(formula)}({', '.join([label, *self.arguments(formula)])}):"
        yield from self._gap_lines(family, label)
        if isinstance(formula, Formula):
            yield from self._formula_lines(formula, label)
        else:
            yield f"return {self._relation_value(formula)}"

    def _gap_lines(self, family: Sequence[AnyFormula], label: str) -> Iterator[str]:
        places: dict[tuple[Value, Gap], list[AnyFormula]] = defaultdict(list)
        for formula in family:
            for place in self._gaps.get(formula, {}).items():
                places[place].append(formula)
        for (value, gap), formulas in places.items():
            tests = [f"{label} == {exact_literal(value)}"]
            if not all(self._has_gap(other, value, gap) for other in family):
                tests = [" and ".join([*tests, *self._tests_for(each)]) for each in formulas]
            for test in dict.fromkeys(tests):
                yield f"if {test}:"
                if gap.side:
                    yield f"    {label} {'+' if gap.side > 0 else '-'}= TINY"
                else:
                    yield f"    return {quoted(gap.word) if gap.word else None}"

    def _has_gap(self, formula: AnyFormula, value: Value, gap: Gap) -> bool:
        return self._gaps.get(formula, {}).get(value) == gap

    def _tests_for(self, formula: AnyFormula) -> Iterator[str]:
        for name, value in self.arguments(formula).items():
            yield f"{name} == {self._literal(name, value)}"

    def _formula_lines(self, formula: Formula, label: str) -> Iterator[str]:
        function, varying = formula.function, self.arguments(formula)
        steps = {**function.terms, "": formula.around(function.expression)}
        # Whole numbers and fractions would give a float, if divided or raised to a fraction.
        needs_reals = any(
            re.search(r"/|\*\*", s) for s in (*steps.values(), formula.unit.expression)
        )
        argument = label
        if ORIGIN in varying or formula.origin:
            origin = ORIGIN if ORIGIN in varying else exact_literal(formula.origin)
            argument = f"{label} + {origin}"
            if self._has_negative_labels:
                yield f"{label} += -{origin} if {label} < 0 else {origin}"
                argument = label
        unit = _with_mp(formula.unit.expression, {"x"})
        if needs_reals and "mp." not in unit:
            argument = f"mp.mpf({argument})"
        values = {formula.variable: substitute(unit, x=argument)}
        inline = {}
        for name, value in formula.parameters.items():
            text = self._parameter(name, value, formula, needs_reals)
            if re.fullmatch(r"\w+", text) or (
                len(function.terms) == 0
                and len(formula.parameters) == 1
                and _occurs_once(name, steps[""])
            ):
                inline[name] = text
            else:
                values[name] = text
        yield from (f"{name} = {text}" for name, text in values.items() if name != text)
        for name, step in steps.items():
            text = substitute(_with_mp(step, {*function.variables, *function.terms}), **inline)
            yield f"{name} = {text}" if name else f"return {text}"

    def _parameter(self, name: str, value: Value, formula: Formula, needs_reals: bool) -> str:
        """Return the expression of a parameter, as the catalogue's expression takes it."""
        quantity, is_real = QUANTITIES[name], False
        if name in self.arguments(formula):
            text = name
        elif quantity.is_fitted or isinstance(value, Ellipsoid):
            text, is_real = self._constant(name, value), True
        else:
            text = exact_literal(value)
        if quantity.is_angle:
            return f"mp.radians({text})"
        if is_real or quantity.is_whole or name == "ellipsoid" or text.isdigit() or not needs_reals:
            return text
        return text.replace("Fraction", "mp.mpf") if "Fraction" in text else f"mp.mpf({text})"

    def _relation_value(self, relation: Relation) -> str:
        calls = (
            self.call(formula, shifted("x", shift, 'Fraction("{}")'))
            for _, formula, shift in relation.terms
        )
        parts = "parts" if self.arguments(relation) else str(relation.parts)
        return relation.expression(calls, parts).replace("nint", "mp.nint").replace("'", '"')

    def compiled(self, formula: AnyFormula) -> Callable[[Value], Any]:
        """Run the text, and return the formula's function of a row's label."""
        call = self.call(formula, "x")
        text = f"{self.text()}\ncolumn = lambda x: {call}"
        scope: dict[str, Any] = {}
        exec(f"{imports_for(text)}\n{text}", scope)
        return scope["column"]  # type: ignore[no-any-return]


def _occurs_once(name: str, expression: str) -> bool:
    return len(re.findall(rf"\b{name}\b", expression)) == 1


def _with_mp(expression: str, own_names: set[str]) -> str:
    """Name mpmath's functions and constants as a book file has to."""
    names = (name for name in names_in(expression) if name not in own_names | _IMPORTED)
    return rename(expression, {name: f"mp.{name}" for name in names if hasattr(mp, name)})


def _declared(own_name: str, name: str, value: Value) -> str:
    if not isinstance(value, Ellipsoid):
        text = QUANTITIES[name].text(value)
        return f"constant({quoted(own_name.lower())}, {quoted(text)})"
    figures = f"{number_text(value.a)},{number_text(value.inverse_f)}"
    return f"parse_ellipsoid({quoted(value.name if value in ELLIPSOIDS else figures)})"


def exact_literal(value: Value) -> str:
    if value == math.inf:
        return "mp.inf"
    return f'Fraction("{number_text(Fraction(value))}")' if value % 1 else str(int(value))


def quoted(text: str) -> str:
    """Write any text as a Python string, on one line, in which nothing is hidden or runs."""
    plain = (c if c.isprintable() else ascii(c)[1:-1] for c in text.replace("\\", "\\\\"))
    return '"' + "".join(plain).replace('"', '\\"') + '"'


def new_name(wanted: str, taken: set[str]) -> str:
    """Return the name, with a number if it is taken, and take it."""
    name, count = wanted, 1
    while name in taken or keyword.iskeyword(name):
        count += 1
        name = f"{wanted}_{count}"
    taken.add(name)
    return name


def imports_for(code: str) -> str:
    """Return the imports of the names that the code uses."""
    used = set(re.findall(r"\w+", _QUOTED.sub("", code)))
    lines = []
    for module, names in _IMPORTS.items():
        if wanted := [name for name in names if name in used]:
            line = f"from {module} import {', '.join(wanted)}"
            if len(line) > 100:
                line = f"from {module} import (\n    " + ",\n    ".join(wanted) + ",\n)"
            lines.append(line + ("\n" if module == "fractions" else ""))
    return "\n".join(lines)
