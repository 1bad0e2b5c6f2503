"""The arguments of a table: what stands beside its rows and above its columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import TypeVar

from tablegen.angles import DEGREE, MINUTE, Unit, format_angle, parse_angle
from tablegen.arithmetic import Exact, fixed
from tablegen.errors import TablegenError

__all__ = ["Argument", "angle_steps", "batches", "exact_text", "number_steps", "steps"]

T = TypeVar("T")
_MOST_STEPS = 1_000_000


@dataclass(frozen=True)
class Argument:
    value: Exact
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


def batches(items: Sequence[T], size: int, *, overlap: bool = False) -> list[Sequence[T]]:
    """Runs of `size`. With `overlap`, each begins with the last item of the one before."""
    if size <= overlap:
        raise TablegenError(f"a page cannot hold {size} rows or columns; give a larger number")
    starts = range(0, max(len(items) - overlap, 1), size - overlap)
    return [items[start : start + size] for start in starts]
