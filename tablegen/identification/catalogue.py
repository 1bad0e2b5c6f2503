"""The functions of catalogue.toml."""

import functools
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from tablegen.identification.expressions import evaluate, names_in
from tablegen.identification.quantities import QUANTITIES
from tablegen.identification.transforms import FORMS, PLAIN, SCALES, Form, Multiplier

__all__ = ["Function", "catalogue", "read_catalogue"]


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    expression: str
    terms: Mapping[str, str]
    """Those that it needs, each after the terms that it needs itself."""
    bits: float
    forms: tuple[Form, ...]
    multipliers: tuple[Multiplier, ...]
    has_origins: bool

    @functools.cached_property
    def variables(self) -> tuple[str, ...]:
        expressions = (self.expression, *self.terms.values())
        names = {name for expression in expressions for name in names_in(expression)}
        return tuple(name for name in QUANTITIES if name in names)

    @functools.cached_property
    def row_variables(self) -> tuple[str, ...]:
        """Those that may label the rows, while all the others are parameters."""
        return tuple(
            name
            for name in self.variables
            if QUANTITIES[name].units
            and all(QUANTITIES[other].values for other in self.variables if other != name)
        )

    @property
    def stem(self) -> str:
        return self.name.rpartition("_")[0] or self.name

    @property
    def has_radius(self) -> bool:
        """Whether it may be scaled by any whole number, as the sines of a circle are."""
        return self.multipliers in (SCALES["radius"], SCALES["map"])

    def multipliers_of(self, form: Form) -> tuple[Multiplier, ...]:
        return self.multipliers if form is PLAIN else SCALES["number"]

    def compute(self, scope: dict[str, Any]) -> None:
        """To arrays of its variables, add the terms that are lacking, and its own value as f."""
        for name, expression in self.terms.items():
            if name not in scope:
                scope[name] = evaluate(expression, scope)
        scope["f"] = evaluate(self.expression, scope)


@functools.cache
def catalogue() -> tuple[Function, ...]:
    return read_catalogue(files(__package__).joinpath("catalogue.toml").read_text("utf-8"))


def read_catalogue(text: str) -> tuple[Function, ...]:
    families = tomllib.loads(text)
    terms = families.pop("terms", {})
    return tuple(
        Function(
            name,
            expression,
            dict(_needed_terms(expression, terms)),
            family["bits"],
            (PLAIN, *(form for group in family.get("forms", ()) for form in FORMS[group])),
            SCALES[family.get("scales", "number")],
            family.get("origins", False),
        )
        for family in families.values()
        for name, expression in family["functions"].items()
    )


def _needed_terms(expression: str, terms: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    for name in names_in(expression):
        if name in terms:
            yield from _needed_terms(terms[name], terms)
            yield name, terms[name]
