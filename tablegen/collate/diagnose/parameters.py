"""Other values of a book's constants, by Gauss and Newton's method on the book's own formulas."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations

import numpy as np

from tablegen.collate.diagnose.likelihood import Array, Mask, Model, Sample, Statement, bits
from tablegen.collate.diagnose.regression import (
    Estimate,
    estimates,
    least_squares,
    with_uncertainty,
)
from tablegen.collate.diagnose.variation import Point, Variation
from tablegen.errors import TablegenError
from tablegen.language import _, sentences

__all__ = ["Parameters"]

_MOST_STEPS = 8
_AS_GOOD_BITS = 6
_ALIKE = 0.98
"""The correlation of two constants that the figures hardly tell apart."""


class Parameters(Variation):
    """The models that give the constants other values: those of a known set, or fitted ones."""

    def __call__(self, sample: Sample, use: Mask) -> Iterator[Model]:
        # Computing a page again is dear, and a constant moves neighbours the same way.
        signs = np.sign(sample.off[use & (sample.off != 0)])
        if signs[1:] @ signs[:-1] < 2 * len(signs) ** 0.5:
            return
        try:
            slopes = self.slopes(sample, self.own)
        except TablegenError:
            return
        if not (active := np.flatnonzero(slopes[use].any(axis=0)).tolist()):
            return
        with suppress(TablegenError):
            yield from self._known(sample, use, slopes, active)
        best = least_squares(slopes[use], sample.residual[use], np.zeros(len(self.own))).scatter
        sizes = sorted({1, min(2, len(active)), len(active)})
        for free in (list(some) for size in sizes for some in combinations(active, size)):
            if least_squares(slopes[use][:, free], sample.residual[use]).scatter < 5 * best:
                with suppress(TablegenError):  # The formulas may fail at a wild guess.
                    yield from self._fitted(sample, use, slopes, active, free)

    def _known(
        self, sample: Sample, use: Mask, slopes: Array, active: list[int]
    ) -> Iterator[Model]:
        points = {}
        for option, values in self.constants.known.items():
            point = tuple({**self.constants.values, **values}.values())
            rough = slopes @ self.changes(point)
            missed = np.quantile(np.abs(sample.residual - rough)[use], 0.8)
            if rough.any() and missed < 2 + 0.05 * np.quantile(np.abs(rough[use]), 0.8):
                points[option] = point
        for truncated in (False, True) if points else ():
            left = sample.residual_if(truncated)
            costs = {
                option: bits(left - self.shift(sample, point), 0, False)[use].sum()
                for option, point in points.items()
            }
            least = min(costs.values())
            options = [option for option in costs if costs[option] <= least + _AS_GOOD_BITS]
            point = points[min(options, key=costs.__getitem__)]
            for noisy in (False, True):
                stated = partial(self._state, sample, use, active, point, truncated, noisy, options)
                shift = self.shift(sample, point)
                yield Model("parameters", shift, 3, stated, 0, truncated, noisy, options=options)

    def _fitted(
        self, sample: Sample, use: Mask, slopes: Array, active: list[int], free: list[int]
    ) -> Iterator[Model]:
        point, shift = self.own, np.zeros(len(use))
        for _attempt in range(_MOST_STEPS):
            design = slopes[:, free]
            centre = -self.changes(point)[free]
            found = least_squares(design[use], (sample.residual - shift)[use], centre)
            expected = design @ found.values
            if np.abs(expected).max() < 0.2 or np.abs(found.values).max() > 10:
                break
            point = self.step(point, free, found.values)
            before, shift = shift, self.shift(sample, point)
            if np.abs(shift - before - expected)[design.any(axis=1)].max() > 1:
                slopes = self.slopes(sample, point)
        design, centre = slopes[:, free], -self.changes(point)[free]
        for truncated in (False, True):
            left = sample.residual_if(truncated) - shift
            for found in estimates(design, left, use, False, centre):
                best = self.step(point, free, found.values)
                # Differences of rounded entries have no slope, and only follow a fresh computation.
                jumps = not found.noisy and shift[~slopes.any(axis=1)].any()
                moved = self.shift(sample, best) if jumps else shift + design @ found.values
                stated = partial(self._state, sample, use, active, best, truncated, found.noisy, ())
                cost, blur = found.cost(design, moved), found.blur(design)
                yield Model("parameters", moved, cost, stated, blur, truncated, found.noisy)

    def _state(
        self,
        sample: Sample,
        use: Mask,
        active: list[int],
        point: Point,
        truncated: bool,
        noisy: bool,
        options: Sequence[str],
    ) -> Statement:
        """The simplest values that serve, with uncertainties that leave every constant free."""
        shift, design = self.shift(sample, point), self.slopes(sample, point)[:, active]
        left = sample.residual_if(truncated) - shift
        fits = list(estimates(design, left, use, False, np.zeros(len(active))))
        free = fits[0 if noisy else -1]
        reach = np.abs(free.values) + free.uncertainties
        details, parts = {}, []
        for n, changes in zip(active, reach, strict=True):
            value, uncertainty = float(point[n]), float(changes * self.widths[n])
            details[self.names[n]] = {"estimate": value, "uncertainty": uncertainty}
            parts.append(f"{self.names[n]} = {with_uncertainty(value, uncertainty)}")
        own = ", ".join(f"{float(self.own[n]):.12g}" for n in active)
        said = [
            _("The entries were computed with {values}, where the book has {own}.").format(
                values=", ".join(parts), own=own
            )
        ]
        if options:
            said.append(_("They fit {options}.").format(options=_(" or ").join(options)))
        changed = np.abs(self.changes(point)[active])
        is_moved, is_pinned = changed > reach, changed > 100 * reach
        said += [
            _("The figures can hardly tell a change in {one} from a change in {other}.").format(
                one=self.names[active[i]], other=self.names[active[j]]
            )
            for i, j in _confounded(free)
            if not (is_moved[[i, j]].all() or is_pinned[[i, j]].any())
        ]
        part = shift @ sample.value / (sample.value @ sample.value)
        if not options and np.abs(shift - part * sample.value).max() < 0.01:
            sentence = _("A scale of {factor} would give the same figures.")
            said.append(sentence.format(factor=f"{1 + part:.10g}"))
        return Statement(sentences(said), {"parameters": details})


def _confounded(estimate: Estimate) -> list[tuple[int, int]]:
    ways = estimate.root / np.linalg.norm(estimate.root, axis=1)[:, None]
    return [(i, j) for i, j in combinations(range(len(ways)), 2) if abs(ways[i] @ ways[j]) > _ALIKE]
