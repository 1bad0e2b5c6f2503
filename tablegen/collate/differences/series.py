"""A run of entries as numbers, and the changes of variable that may make a steep one smooth."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tablegen.collate.differences.polynomials import Floats

__all__ = ["TRANSFORMS", "Series", "Transform"]


class Series(NamedTuple):
    """Entries in the order of their arguments, which rise strictly."""

    arguments: Floats
    values: Floats
    """NaN for an entry that is unread or in doubt. It is predicted, but is no witness."""
    units: Floats
    """What the last place of each entry is worth."""


class ValueMap(NamedTuple):
    """A function of an entry's argument and value, and its inverse."""

    forward: Callable[[Floats, Floats], Floats]
    back: Callable[[Floats, Floats], Floats]
    loses_sign: bool = False


class Transform(NamedTuple):
    argument: Callable[[Floats], Floats]
    """Is given all the arguments of the series."""
    value: ValueMap


_PLAIN = ValueMap(lambda x, y: y, lambda x, t: t)
_LOGARITHM = ValueMap(lambda x, y: np.log(np.abs(y)), lambda x, t: np.exp(t), loses_sign=True)
_RECIPROCAL = ValueMap(lambda x, y: 1 / y, lambda x, t: 1 / t)
_SQUARE = ValueMap(lambda x, y: y**2, lambda x, t: np.sqrt(np.maximum(t, 0)), loses_sign=True)
_TIMES_ARGUMENT = ValueMap(lambda x, y: x * y, lambda x, t: t / x)


def _log_to_pole_after(x: Floats) -> Floats:
    """A table of tangents stops one step short of its pole."""
    return np.asarray(np.log(2 * x[-1] - x[-2] - x))


def _log_to_pole_before(x: Floats) -> Floats:
    return np.asarray(np.log(x - 2 * x[0] + x[1]))


TRANSFORMS = (
    Transform(np.positive, _PLAIN),
    Transform(np.positive, _LOGARITHM),  # exponentials and factorials
    Transform(np.positive, _RECIPROCAL),  # simple poles
    Transform(np.positive, _SQUARE),  # square roots
    Transform(np.positive, _TIMES_ARGUMENT),  # cotangents
    Transform(np.log, _PLAIN),  # logarithms
    Transform(np.log, _LOGARITHM),  # powers
    Transform(np.reciprocal, _PLAIN),  # degrees of freedom, up to ∞
    Transform(np.reciprocal, _LOGARITHM),
    Transform(_log_to_pole_before, _PLAIN),
    Transform(_log_to_pole_after, _PLAIN),
    Transform(lambda x: np.sqrt(x - x[0]), _PLAIN),  # an end where the slope is infinite
    Transform(lambda x: np.sqrt(x[-1] - x), _PLAIN),
)
"""The first changes nothing."""
