"""The pieces of Python that a book file is made of. A page's text enters only through `quoted`."""

import keyword
import math
import re
from collections.abc import Sequence
from fractions import Fraction

from tablegen import distributions
from tablegen.identification.expressions import number_text
from tablegen.identification.quantities import QUANTITIES, Value

__all__ = ["IMPORTED", "Names", "bracketed", "exact_literal", "imports_for", "new_name", "quoted"]

_IMPORTS = {
    "fractions": ("Fraction",),
    "tablegen": (
        "Book", "Column", "Notation", "Page", "Panel", "Section", "Table", "across",
        "angle_steps", "constant", "exact_mapping", "mp", "number_steps", "parse_ellipsoid",
    ),
    "tablegen.distributions": tuple(distributions.__all__),
}  # fmt: skip
IMPORTED = frozenset(name for names in _IMPORTS.values() for name in names)
_QUOTED = re.compile(r'"(?:[^"\\\n]|\\.)*"')
_LINE_LENGTH = 100
_ROOM_FOR_NAME = 10


class Names:
    """The names of one file, and the assignments of those that stand for some code."""

    def __init__(self) -> None:
        self._taken = {"book", "pages", "TINY", *IMPORTED, *QUANTITIES}
        self._by_code: dict[str, str] = {}

    def new(self, wanted: str) -> str:
        return new_name(wanted, self._taken)

    def assign(self, wanted: str, code: str) -> str:
        """Give the code a name, or return the one that the same code has."""
        if code not in self._by_code:
            self._by_code[code] = self.new(wanted)
        return self._by_code[code]

    @property
    def assignments(self) -> list[str]:
        return [f"{name} = {code}" for code, name in self._by_code.items()]


def new_name(wanted: str, taken: set[str], separator: str = "_") -> str:
    """Return the name, with a number if it is taken, and take it."""
    name, count = wanted, 1
    while name in taken or keyword.iskeyword(name):
        count += 1
        name = f"{wanted}{separator}{count}"
    taken.add(name)
    return name


def quoted(text: str) -> str:
    """Write any text as a Python string, on one line, in which nothing is hidden or runs."""
    plain = (c if c.isprintable() else ascii(c)[1:-1] for c in text.replace("\\", "\\\\"))
    return '"' + "".join(plain).replace('"', '\\"') + '"'


def exact_literal(value: Value) -> str:
    if value == math.inf:
        return "mp.inf"
    return f'Fraction("{number_text(Fraction(value))}")' if value % 1 else str(int(value))


def bracketed(opening: str, items: Sequence[str], indent: int = 0) -> str:
    """Write a call or a list on one line if it fits, and else on as few as will hold it."""
    closing = "]" if opening.endswith("[") else ")"
    line = f"{opening}{', '.join(items)}{closing}"
    if len(line) + (indent + 1 if indent else _ROOM_FOR_NAME) <= _LINE_LENGTH and "\n" not in line:
        return line
    margin = " " * (indent + 4)
    lines = [margin]
    for item in items:
        if lines[-1] != margin and len(lines[-1]) + len(item) >= _LINE_LENGTH:
            lines.append(margin)
        lines[-1] += f"{item}, "
    return "\n".join([opening, *map(str.rstrip, lines), " " * indent + closing])


def imports_for(code: str) -> str:
    """Return the imports of the names that the code uses."""
    used = set(re.findall(r"\w+", _QUOTED.sub("", code)))
    lines = []
    for module, names in _IMPORTS.items():
        if wanted := [name for name in names if name in used]:
            line = f"from {module} import {', '.join(wanted)}"
            if len(line) > _LINE_LENGTH:
                line = bracketed(f"from {module} import (", wanted)
            lines.append(f"{line}\n" if module == "fractions" else line)
    return "\n".join(lines)
