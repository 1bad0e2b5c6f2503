"""The simplest causes: truncation or noise alone, an offset, and a scale."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from tablegen.collate.diagnose.likelihood import Array, Mask, Model, Sample, Statement
from tablegen.collate.diagnose.regression import estimates, with_uncertainty
from tablegen.language import _

__all__ = ["offsets", "roundings", "scales"]

_GREATEST_SCALE = 0.05
"""Figures that are further off are those of another function."""
_COLUMN_BITS = 6
"""A cause peculiar to some columns yields to a constant of the whole book that does as well."""


def roundings(sample: Sample, use: Mask) -> Iterator[Model]:
    nothing = np.zeros(len(use))
    yield Model("", nothing, truncated=True)
    yield Model("", nothing, truncated=True, noisy=True)
    yield Model("", nothing, noisy=True)


def offsets(sample: Sample, use: Mask) -> Iterator[Model]:
    return _models("offset", np.ones(len(use)), sample, use, _state_offset)


def scales(sample: Sample, use: Mask) -> Iterator[Model]:
    for truncated in (False, True):
        for model in _models("scale", sample.value, sample, use, _state_scale, truncated):
            if np.all(np.abs(model.shift) <= _GREATEST_SCALE * np.abs(sample.value)):
                yield model


def _models(
    kind: str,
    shape: Array,
    sample: Sample,
    use: Mask,
    state: Callable[[float, float], Statement],
    truncated: bool = False,
) -> Iterator[Model]:
    design, left = shape[:, None], sample.residual_if(truncated)
    for found in estimates(design, left, use, sample.is_coarse):
        value, uncertainty = float(found.values[0]), float(found.uncertainties[0])
        shift = value * shape
        cost = found.cost(design, shift) + (_COLUMN_BITS if kind == "scale" else 0)
        stated = partial(state, value, uncertainty)
        # A grid has too few digits to tell half a unit less from truncation, which is simpler.
        is_cut = sample.is_coarse and np.abs(shift - sample.truncation)[use].mean() < 0.2
        if abs(value) > 1.5 * uncertainty and not is_cut:
            yield Model(kind, shift, cost, stated, found.blur(design), truncated, found.noisy)
        if abs(value) < uncertainty / 2:
            return


def _state_offset(units: float, uncertainty: float) -> Statement:
    if units > 0:
        text = _("The entries run high by {amount} units of the last place.")
    else:
        text = _("The entries run low by {amount} units of the last place.")
    amount = with_uncertainty(abs(units), uncertainty)
    return Statement(text.format(amount=amount), {"estimate": units, "uncertainty": uncertainty})


def _state_scale(part: float, uncertainty: float) -> Statement:
    if part > 0:
        text = _("The entries are too large by {amount} parts in a million.")
    else:
        text = _("The entries are too small by {amount} parts in a million.")
    amount = with_uncertainty(abs(part) * 1e6, uncertainty * 1e6)
    # A float near 1 holds no more than this.
    details = {"estimate": 1 + part, "uncertainty": max(uncertainty, 2e-16)}
    return Statement(text.format(amount=amount), details)
