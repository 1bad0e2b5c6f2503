"""The catalogue's expressions as text: their names, their parts replaced, and their values.

Only tablegen's own text comes here, never that of a page.
"""

import ast
import functools
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from tablegen.identification.floats import in_floats
from tablegen.tabulation.arguments import exact_text

__all__ = ["evaluate", "names_in", "number_text", "rename", "substitute"]


@functools.cache
def names_in(expression: str) -> tuple[str, ...]:
    """Return the names that the expression takes from outside, from left to right."""
    nodes = list(ast.walk(ast.parse(expression)))
    own = {node.arg for node in nodes if isinstance(node, ast.arg)}
    names = sorted((n.col_offset, n.id) for n in nodes if isinstance(n, ast.Name))
    return tuple(dict.fromkeys(name for _, name in names if name not in own))


class _Replacer(ast.NodeTransformer):
    def __init__(self, replacement: Callable[[str], ast.expr]) -> None:
        self._replacement = replacement

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self._replacement(node.id)


def substitute(expression: str, /, **parts: str) -> str:
    """Put expressions in place of names, with the parentheses that they need."""
    return _replaced(expression, lambda name: ast.parse(parts.get(name, name), mode="eval").body)


def rename(expression: str, names: Mapping[str, str]) -> str:
    """Put any texts in place of names, as they are: mp.sin for sin, or x° for x."""
    return _replaced(expression, lambda name: ast.Name(names.get(name, name)))


def _replaced(expression: str, replacement: Callable[[str], ast.expr]) -> str:
    text = ast.unparse(_Replacer(replacement).visit(ast.parse(expression, mode="eval")))
    return text.replace(" ** ", "**").replace("'", '"')


@functools.cache
def _compiled(expression: str) -> Any:
    return compile(expression, "<catalogue>", "eval")


def evaluate(expression: str, values: Mapping[str, Any]) -> Any:
    """Compute the expression in floating point. Where it has no value, the result is not finite."""
    names = names_in(expression)
    return eval(
        _compiled(expression), {n: values[n] if n in values else in_floats(n) for n in names}
    )


def number_text(value: Fraction | float) -> str:
    """Write a number exactly: 3, 0.035, 1/3 or inf."""
    if isinstance(value, float):
        return str(value)
    decimal = exact_text(value)
    return decimal if Fraction(decimal) == value else str(value)
