"""The simplest account of a run: which models, over which columns, save the most bits."""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tablegen.collate.diagnose.evidence import FEWEST, TROUBLED, Constants, Series, is_promising
from tablegen.collate.diagnose.likelihood import (
    Array,
    Mask,
    Model,
    Sample,
    bits,
    misprint_bits,
    thinned,
)
from tablegen.collate.diagnose.linear import offsets, roundings, scales
from tablegen.collate.diagnose.parameters import Parameters
from tablegen.collate.diagnose.pivots import interpolations
from tablegen.collate.diagnose.regression import correlation

__all__ = ["Explanation", "explanations"]

Family = Callable[[Sample, Mask], Iterator[Model]]
"""The models of one kind that suit the chosen cells."""

_LEAST_GAIN = 16
"""Bits saved beyond a model's own cost: odds of 65 000 to 1 against misprints alone."""
_TRUNCATION_BITS, _NOISE_BITS = 4, 8
_SECOND_CAUSE_BITS = 8
"""A fitted constant can take up truncation's half unit, and the two may then fit better by luck."""
_SPREADS = np.geomspace(0.01, 50, 75)
"""Noise that is any greater is not a matter of guard digits."""
_REACH = 4
"""A figure is explained within so many standard deviations."""
_MOST_UNEXPLAINED = 0.25
_MOST_CORRELATION = 0.6
"""What follows a curve is no noise, but a cause that is not known here."""
_COLUMN_BITS = 4
"""A column goes with the others unless it speaks against their model by so much."""
_OWN_SPREAD_BITS = 6
"""A noisy column parts from the others if a spread of its own saves so much."""
_MANY_COLUMNS = 40
_DIVISIONS: tuple[Callable[[Series], Hashable], ...] = (
    lambda series: series.panel.table.name,
    lambda series: series.page,
    lambda series: (series.page, series.panel_index),
    lambda series: (series.panel.table.name, series.column.label),
    lambda series: series,
)


class Explanation(NamedTuple):
    sample: Sample
    model: Model
    spread: float
    members: Mask
    """The columns that it holds for."""
    within: Mask
    """The cells that are printed as it expects."""
    gain: float

    @property
    def rest(self) -> tuple[Series, ...]:
        pairs = zip(self.sample.columns, self.members, strict=True)
        return tuple(series for series, is_member in pairs if not is_member)


def explanations(columns: Sequence[Series], constants: Constants | None) -> list[Explanation]:
    """One model for all the columns, unless some division of them does better."""
    parameters = Parameters(constants) if constants and constants.values else None

    @functools.cache
    def explain(some: tuple[Series, ...]) -> list[Explanation]:
        if not is_promising(some):
            return []
        accounts: list[list[Explanation]] = [[]]
        # A constant cannot differ from one column of a page to the next.
        pages = {series.page for series in some}
        is_whole = len(some) == sum(series.page in pages for series in columns)
        if best := _best(Sample(some), parameters if is_whole else None):
            accounts.append([best, *explain(best.rest)])
            unexplained = (~best.within[best.members[best.sample.owner]]).mean()
            is_exact = not (best.spread or best.sample.is_coarse)
            if unexplained < 0.03 and (is_exact or len(some) > _MANY_COLUMNS):
                return accounts[-1]
        for key in _DIVISIONS:
            parts = defaultdict(list)
            for series in some:
                parts[key(series)].append(series)
            if len(parts) > 1:
                accounts.append([each for part in parts.values() for each in explain(tuple(part))])
        return max(accounts, key=lambda account: sum(each.gain for each in account))

    with np.errstate(all="ignore"):
        return explain(tuple(columns))


def _best(sample: Sample, parameters: Parameters | None) -> Explanation | None:
    wrong = sample.by_column(sample.off != 0)
    shares = wrong / sample.by_column(np.ones(len(sample.off)))
    # Models are first fitted to the worst columns, lest the sound ones outvote them.
    worst = shares >= 0.5 * (shares @ wrong) / wrong.sum()
    best = None
    families: list[Family] = [roundings, offsets, scales, interpolations]
    if parameters:
        families.append(parameters)
    for family in families:
        first = sample.whole_pages(worst) if family is parameters else worst
        found = _best_of(family, sample, first)
        if found and family not in (parameters, interpolations) and np.any(found.members != first):
            found = _best_of(family, sample, found.members)
        if found and found.gain > (best.gain if best else 0):
            best = found
            if family is not scales and _is_flawless(found):
                break
    return best


def _is_flawless(found: Explanation) -> bool:
    """No other model could do better, since all that it leaves are gross misprints."""
    sample, held = found.sample, found.members[found.sample.owner]
    outside = sample.off[~held & (sample.off != 0)]
    missed = np.abs([*found.model.left(sample)[held & ~found.within], *outside])
    is_exact = not (found.spread or sample.is_coarse)
    return is_exact and len(outside) < FEWEST and bool(np.all(missed > 2))


def _best_of(family: Family, sample: Sample, columns: Mask) -> Explanation | None:
    use = columns[sample.owner]
    found = (_assess(model, sample, use) for model in family(sample, use))
    return max(filter(None, found), key=lambda each: each.gain, default=None)


def _assess(model: Model, sample: Sample, use: Mask) -> Explanation | None:
    """Return the model with the columns that it holds for, if it is worth its cost."""
    left, is_coarse = model.left(sample), sample.is_coarse and not model.from_entries
    spread = _spread(model, sample, use, is_coarse) if model.noisy else 0.0
    if spread is None:
        return None
    blur = np.hypot(spread, model.blur + np.zeros(len(left)))
    within = np.abs(left) <= (1 - 1e-6 if is_coarse else 0.5 + 1e-6) + _REACH * blur
    gains = _misprints_alone(sample) - sample.by_column(bits(left, blur, is_coarse))
    members = _members(model, sample, gains, within, spread)
    held = members[sample.owner]
    explained = held & within & (sample.off != 0)
    if explained.sum() < FEWEST or (~within[held]).mean() > _MOST_UNEXPLAINED:
        return None
    usual = np.quantile(np.abs(left[held & within]), 0.75)  # Lest one misprint hide a curve.
    if spread > 0.3 and correlation(left[held & within].clip(-usual, usual)) > _MOST_CORRELATION:
        return None
    choice = math.log2(math.comb(len(members), int(members.sum())))
    gain = gains[members].sum() - _cost(model) - choice - _LEAST_GAIN
    return Explanation(sample, model, spread, members, within, gain) if gain > 0 else None


def _cost(model: Model) -> float:
    cost = model.cost
    if model.noisy:
        cost += _NOISE_BITS
    if model.truncated:
        cost += _TRUNCATION_BITS + (_SECOND_CAUSE_BITS if model.kind else 0)
    return cost


def _spread(model: Model, sample: Sample, use: Mask, is_coarse: bool) -> float | None:
    """Return the likeliest noise; None if it is too great, or drowns the model's own effect."""
    some = thinned(use)
    left, blur = model.left(sample)[some], (model.blur + np.zeros(len(use)))[some]
    best = bits(left, np.hypot(_SPREADS[:, None], blur), is_coarse).sum(axis=1).argmin()
    # Errors of rounding pile up to one side, so a cause must stand out from the noise.
    moves = [model.shift[use]] if model.kind not in ("", "parameters") else []
    moves += [sample.truncation[use]] if model.truncated else []
    is_drowned = any(np.sqrt(np.mean(move**2)) < _SPREADS[best] for move in moves)
    return None if best == len(_SPREADS) - 1 or is_drowned else float(_SPREADS[best])


def _members(model: Model, sample: Sample, gains: Array, within: Mask, spread: float) -> Mask:
    """Return the columns that do not speak against the model."""
    counts = sample.by_column(np.ones(len(within)))
    members = (gains > -_COLUMN_BITS) & (sample.by_column(~within) <= _MOST_UNEXPLAINED * counts)
    if model.kind == "parameters":
        return sample.whole_pages(members & (gains > _COLUMN_BITS))
    if not model.noisy:
        return members
    left = np.where(within, model.left(sample), 0)
    bias = np.abs(sample.by_column(left)) / counts
    allowed = spread + _REACH * math.hypot(spread, 0.4) / np.sqrt(counts)
    members &= (bias < allowed) | (gains < _COLUMN_BITS)
    members &= _has_that_spread(sample, left, within, spread)
    if model.kind == "scale":  # It says nothing of a column of small figures.
        members &= sample.by_column(np.abs(model.shift)) > spread * counts / 2
    return members


def _has_that_spread(sample: Sample, left: Array, within: Mask, spread: float) -> Mask:
    """Say of each column whether a spread of its own would fit it little better."""
    counts = sample.by_column(within)
    # Rounding has a variance of 1/12, and a grid's values are rounded too.
    rounding = 2 / 12 if sample.is_coarse else 1 / 12
    variance = spread**2 + rounding
    own = (sample.by_column(left**2) + variance) / (counts + 1)
    ratio = np.maximum(own, rounding) / variance
    saved = counts * (ratio - 1 - np.log(ratio)) / (2 * math.log(2))
    return np.asarray(saved < _OWN_SPREAD_BITS + math.log2(len(counts)))


@functools.lru_cache(maxsize=1)
def _misprints_alone(sample: Sample) -> Array:
    """Each column's cost if every difference is a misprint, at whatever rate misprints can have."""
    wrong = sample.off != 0
    cells, count = sample.by_column(np.ones(len(wrong))), sample.by_column(wrong)
    rate = np.clip(count / cells, 1e-9, TROUBLED)
    which = np.log2(cells) / 2 - count * np.log2(rate) - (cells - count) * np.log2(1 - rate)
    sizes = sample.by_column(np.where(wrong, misprint_bits(sample.off, sample.is_coarse), 0))
    usual = sample.by_column(bits(sample.off, 0, False))
    return np.asarray(np.minimum(usual, which + sizes))
