"""What the smoothness test can say of an entry."""

import math
from enum import Enum, auto
from typing import NamedTuple

__all__ = ["TESTED_UNITS", "Outcome", "Standing"]

TESTED_UNITS = 8
"""An entry counts as tested if its tolerance is no wider, so that an error of 10 would show."""


class Standing(Enum):
    IN_LINE = auto()
    ROUGHLY_IN_LINE = auto()
    """Only a large error would show."""
    DOUBTFUL = auto()
    """Out of line, on evidence that is not sure."""
    OUT_OF_LINE = auto()
    UNTESTED = auto()


class Outcome(NamedTuple):
    """An entry that has no value stands as if it had the smooth one."""

    standing: Standing
    smooth_value: float = math.nan
    tolerance: float = math.inf
    """How far a right entry may stand from the smooth value."""
    side: int = 0
    """-1 if all its witnesses stand before it, 1 if all stand after it, or else 0."""
    unit: float = math.nan
    """What its last significant place is worth."""
    pivot_step: int = 0
    """The series was interpolated linearly between pivots so many entries apart."""
    chord: float = math.nan
    """If so, what that interpolation gives for this entry."""
