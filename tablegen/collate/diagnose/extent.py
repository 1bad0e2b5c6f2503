"""The rows of each column in which an explanation holds.

A model is fitted to whole columns, but a table may be exact at one end and not at the other.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tablegen.collate.diagnose.evidence import Series
from tablegen.collate.diagnose.likelihood import Array, bits
from tablegen.collate.diagnose.search import Explanation

__all__ = ["extents", "split_at_extents"]

_CUT_BITS = 2
"""What it costs to say that a cause stops short of a column's end, besides saying where."""


def extents(found: Explanation) -> dict[Series, range]:
    """Return where it holds in each column of which it explains something.

    A range has indices into the sample's cells.
    """
    sample, model = found.sample, found.model
    is_coarse = sample.is_coarse and not model.from_entries
    with np.errstate(all="ignore"):
        if_so = bits(model.left(sample), np.hypot(found.spread, model.blur), is_coarse)
        gains = bits(sample.residual, 0, sample.is_coarse) - if_so
    is_explained = found.within & (sample.off != 0)
    ranges = {}
    for member in np.flatnonzero(found.members).tolist():
        series, start = sample.columns[member], int(np.searchsorted(sample.owner, member))
        cells = range(start, start + len(series.off))
        # A book's constant cannot change part of the way down a page.
        if model.kind != "parameters":
            cells = cells[_best_stretch(gains[cells.start : cells.stop])]
        if is_explained[cells.start : cells.stop].any():
            ranges[series] = cells
    return ranges


def _best_stretch(gains: Array) -> slice:
    """Return the cells in which the model saves most bits; none if it saves nothing."""
    cut = math.log2(len(gains)) + _CUT_BITS
    totals = np.concatenate([[0], np.cumsum(gains)])
    before_start, after_stop = totals + cut, totals - cut
    before_start[0], after_stop[-1] = 0, totals[-1]
    saved = after_stop - np.minimum.accumulate(before_start)
    stop = int(saved.argmax())
    return slice(int(before_start[: stop + 1].argmin()), stop) if saved[stop] > 0 else slice(0)


def split_at_extents(columns: Sequence[Series], found: Sequence[Explanation]) -> list[Series]:
    """Return the columns, each in parts where its explanation holds in only some of its rows."""
    cuts = {}
    for explanation in found:
        owner = explanation.sample.owner
        for series, cells in extents(explanation).items():
            first = int(np.searchsorted(owner, owner[cells.start]))
            cuts[series] = cells.start - first, cells.stop - first
    parts = []
    for series in columns:
        rows = list(series.off.items())
        start, stop = cuts.get(series, (0, len(rows)))
        if stop - start == len(rows):
            parts.append(series)
        else:
            runs = rows[:start], rows[start:stop], rows[stop:]
            parts += [replace(series, off=dict(run)) for run in runs if run]
    return parts
