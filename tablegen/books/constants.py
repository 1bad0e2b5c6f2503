"""The constants that a user's book declares, for which diff may try other values."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction

from tablegen.arithmetic import Exact, Real, exact, real
from tablegen.errors import TablegenError
from tablegen.tabulation.inference import parse_cell

__all__ = ["constant", "trying"]

_trial: ContextVar[dict[str, Fraction]] = ContextVar("constants")


def constant(name: str, value: Real | Exact | str) -> Real:
    """The value, or another when `diff` asks whether the original was computed with another."""
    if not (isinstance(name, str) and name.isidentifier()):
        raise TablegenError(f"a constant's name is one word, such as obliquity, not {name!r}")
    try:
        own = _number(str(value)) if isinstance(value, str | float) else exact(value)
    except (ValueError, TypeError, AttributeError, ZeroDivisionError):
        raise TablegenError(f"constant {name} needs a number, such as '23.5'") from None
    return real(_trial.get({}).setdefault(name, own))


def _number(text: str) -> Fraction:
    """Read a decimal, a fraction, or sexagesimal places such as 23;51,20."""
    cell = parse_cell(text) if ";" in text else None
    return cell.value if cell else Fraction(text)


@contextmanager
def trying(values: Mapping[str, Fraction]) -> Iterator[dict[str, Fraction]]:
    """Book files that are run within it get these values. It yields them, and all the others."""
    token = _trial.set(dict(values))
    try:
        yield _trial.get()
    finally:
        _trial.reset(token)
