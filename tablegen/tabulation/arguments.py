"""The arguments of a table: what stands beside its rows and above its columns."""

import functools
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from numbers import Rational
from typing import Any, TypeVar

from tablegen.angles import DEGREE, MINUTE, Unit, format_angle, parse_angle
from tablegen.arithmetic import Exact, fixed
from tablegen.errors import TablegenError
from tablegen.tabulation.figures import normalise
from tablegen.tabulation.inference import parse_cell

__all__ = [
    "Argument",
    "angle_steps",
    "as_arguments",
    "batches",
    "exact_text",
    "labels_upward",
    "number_steps",
    "steps",
]

T = TypeVar("T")
_MOST_STEPS = 1_000_000
_INFINITIES = {"∞": math.inf, "+∞": math.inf, "inf": math.inf, "-∞": -math.inf, "-inf": -math.inf}


@dataclass(frozen=True)
class Argument:
    value: Exact
    """Or math.inf."""
    label: str
    """Its whole name, as a finding gives it: 16°45′."""
    printed: str
    """What the page prints, which may be shorter: 45."""

    @property
    def in_full(self) -> str:
        """What the page prints where no argument above lends it the degrees."""
        return self.label if self.printed.isdigit() and self.label.endswith("′") else self.printed


def exact_text(value: Exact) -> str:
    """An argument as data, with the decimals that it needs."""
    if isinstance(value, int | float):
        return str(value)
    return fixed(value, _decimals_needed([value]))


def _decimals_needed(values: Sequence[Exact]) -> int:
    return next(
        d for d in count() if d == 12 or all((value * 10**d).denominator == 1 for value in values)
    )


def steps(first: Exact, last: Exact, step: Exact) -> list[Exact]:
    """From first to last, both included. Whole numbers come as int, which is faster."""
    if not step or not 0 <= (last - first) // step < _MOST_STEPS:
        raise TablegenError(
            f"steps of {step} do not lead from {first} to {last} within {_MOST_STEPS} rows"
        )
    values = (first + k * step for k in range((last - first) // step + 1))
    return [int(value) if value.denominator == 1 else value for value in values]


def _exact_steps(bounds: Sequence[Exact | str], read: Callable[[str], Exact]) -> list[Exact]:
    for bound in bounds:
        if isinstance(bound, float):
            raise TablegenError(f"{bound} is a float, which is not exact: write it as '{bound}'")
    return steps(*(read(bound) if isinstance(bound, str) else bound for bound in bounds))


def number_steps(first: Exact | str, last: Exact | str, step: Exact | str = 1) -> list[Argument]:
    """Decimal arguments: number_steps("0", "1", "0.001")."""
    values = _exact_steps((first, last, step), Fraction)
    decimals = _decimals_needed(values)
    labels = (fixed(value, decimals).replace("-", "−") for value in values)
    return [Argument(value, label, label) for value, label in zip(values, labels, strict=True)]


def angle_steps(first: Exact | str, last: Exact | str, step: Exact | str) -> list[Argument]:
    """Angular arguments, from arcseconds or text: angle_steps("16°", "20°", "5′").

    Their values are arcseconds. In a run of minutes, the degrees are printed where they change.
    """
    return list(_angle_steps(first, last, step))


@functools.lru_cache(maxsize=256, typed=True)
def _angle_steps(first: Exact | str, last: Exact | str, step: Exact | str) -> list[Argument]:
    values = _exact_steps((first, last, step), parse_angle)
    unit: Unit = "seconds"
    if all(value % MINUTE == 0 for value in values):
        unit = "minutes" if any(value % DEGREE for value in values) else "degrees"
    decimals = _decimals_needed(values)
    arguments: list[Argument] = []
    for value in values:
        printed = label = format_angle(value, decimals, unit)
        if unit == "minutes" and values[0] >= 0 and values[0] < values[-1]:
            degrees, minutes = divmod(value // MINUTE, 60)
            same_degree = arguments and arguments[-1].value // DEGREE == degrees
            printed = str(minutes) if same_degree else f"{degrees}°{minutes:2}′"
        arguments.append(Argument(value, label, printed))
    return arguments


def as_arguments(given: Iterable[Any]) -> list[Argument]:
    """From a plain list: exact numbers, texts such as "0.5", "30°" or "∞", or (value, label)."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise TablegenError(f"arguments come as a list, such as [1, 2, '∞'], not as {given!r}")
    return list(map(_argument, given.items() if isinstance(given, Mapping) else given))


def _argument(item: Any) -> Argument:
    match item:
        case Argument():
            return item
        case (value, str(label)):
            return Argument(_value(value), label, label)
        case str():
            label = re.sub("^-", "−", item.strip())
            return Argument(_value(item), label, label)
    value = _value(item)
    if isinstance(value, float):
        label = "∞" if value > 0 else "-∞"
    else:
        label = exact_text(value) if Fraction(exact_text(value)) == value else str(value)
    return _argument((value, label.replace("-", "−")))


def _value(given: Any) -> Any:
    """An exact number, or math.inf."""
    value = given
    if isinstance(given, str):
        cell, text = parse_cell(given, "."), normalise(given).strip()
        value = cell.value if cell else _INFINITIES.get(text)
        if re.fullmatch("-?[0-9]+/[1-9][0-9]*", text):
            value = Fraction(text)
    if isinstance(value, Rational):
        return int(value.numerator) if value.denominator == 1 else value
    if value in (math.inf, -math.inf):
        return float(value)
    if isinstance(given, float):
        raise TablegenError(f"{given} is a float, which is not exact: write it as '{given}'")
    raise TablegenError(
        f"{given!r} is no exact argument; give a whole number, a Fraction, a text such as '0.5', "
        "or a value with its label: (1, 'one')"
    )


def labels_upward(arguments: Sequence[Argument]) -> tuple[str, ...]:
    """As printed for reading from the foot. Minutes bear their degrees where those change."""
    labels = []
    degrees_below = None
    for argument in reversed(arguments):
        angle = re.fullmatch("([0-9]+)°([0-9]{2})′", argument.label)
        if not angle:
            labels.append(argument.printed)
        elif angle[1] == degrees_below:
            labels.append(str(int(angle[2])))
        else:
            labels.append(f"{angle[1]}°{int(angle[2]):2}′")
        degrees_below = angle and angle[1]
    return tuple(reversed(labels))


def batches(items: Sequence[T], size: int, *, overlap: bool = False) -> list[Sequence[T]]:
    """Runs of `size`. With `overlap`, each begins with the last item of the one before."""
    if size <= overlap:
        raise TablegenError(f"a page cannot hold {size} rows or columns; give a larger number")
    starts = range(0, max(len(items) - overlap, 1), size - overlap)
    return [items[start : start + size] for start in starts]
