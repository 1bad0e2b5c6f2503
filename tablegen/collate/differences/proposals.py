"""A smooth value as the entry that the table should have printed."""

import math
from fractions import Fraction

from tablegen.collate.differences.outcomes import Outcome
from tablegen.collate.differences.runs import Run
from tablegen.tabulation.cells import Cell

__all__ = ["proposed_cell"]

_REACH = 20
_LARGE_ERROR = 5
"""In units. A larger misprint seldom touches the last digit."""


def proposed_cell(run: Run, at: int, outcome: Outcome) -> Cell:
    """Round the smooth value as its neighbours are rounded."""
    smooth, own = Fraction(outcome.smooth_value), run.slots[at].sure_cell
    model = _model(run, at, smooth)
    unrounded = smooth / model.last_place
    grain = max(round(outcome.unit / (own or model).last_place), 1)
    units = grain * round(unrounded / grain)
    if own and grain == 1:
        # Such of the printed digits as fit the smooth value are surer than its own.
        tolerance = outcome.tolerance / model.last_place
        same_ending = own.units + 10 * round((unrounded - own.units) / 10)
        if own.decimals != model.decimals:
            units = own.units if abs(own.units - unrounded) < tolerance else units
        elif abs(own.units - units) > _LARGE_ERROR:
            is_likely = abs(same_ending - unrounded) < min(0.4 + tolerance / 2, 4)
            units = same_ending if is_likely else units
    return model._replace(units=units, unrounded=smooth)


def _model(run: Run, at: int, smooth: Fraction) -> Cell:
    """Return a cell with the notation and the decimals that the entry should have."""
    nearby = range(max(at - _REACH, 0), min(at + _REACH + 1, len(run.slots)))
    order = sorted(nearby, key=lambda index: (index == at, abs(index - at)))
    cells = [cell for index in order if (cell := run.slots[index].sure_cell)]
    cells = cells or [cell for slot in run.slots if (cell := slot.sure_cell)]
    model = next((cell for cell in cells if cell.units), cells[0])
    if model.notation.figures and model.units and smooth:
        return model._replace(decimals=model.decimals + _size(model.value) - _size(smooth))
    return next((cell for cell in cells[:2] if _size(cell.value) == _size(smooth)), model)


def _size(value: Fraction) -> int:
    """Return the power of ten of its first digit."""
    return math.floor(math.log10(abs(value))) if float(value) else 0
