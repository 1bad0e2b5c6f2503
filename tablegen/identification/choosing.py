"""Which of a column's candidates to name: the best, and those that fit equally."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tablegen.identification.evidence import Fit, is_credible
from tablegen.identification.floats import Array
from tablegen.identification.formulas import AnyFormula, Formula, Precedents
from tablegen.identification.series import Series

__all__ = ["Candidate", "choose"]

_MOST_NAMED = 4
_RELATION_BITS = 10
"""A column that is both a function and made from others is called by the function."""
_DECISIVE_BITS = 6
"""By which a formula that is not credible may outdo one that is, before neither is named."""
_EQUAL_DATA_BITS, _EQUAL_COST_BITS = 3, 4
"""Within which another formula fits equally, and is as likely."""
_IDENTICAL = 1e-10
"""Relative. Formulas that agree so closely are one function written in two ways."""


class Candidate(NamedTuple):
    formula: AnyFormula
    fit: Fit

    def bits(self, precedents: Precedents) -> float:
        """Count what it takes to give the column by this formula."""
        handicap = 0 if isinstance(self.formula, Formula) else _RELATION_BITS
        return self.fit.data_bits + precedents.cost(self.formula) + handicap


def choose(ranked: Sequence[Candidate], series: Series, precedents: Precedents) -> list[Candidate]:
    """Return the formula to name and then its equals, from candidates in order of merit."""
    credible = [candidate for candidate in ranked if is_credible(*candidate, precedents)]
    if not credible:
        return []
    best = credible[0]
    if ranked[0].formula.family == best.formula.family and ranked[0].fit.is_exact:
        best = ranked[0]  # The function is shown, so its constants may have all their digits.
    elif any(_outdoes(candidate, best, precedents) for candidate in ranked):
        return []
    return _equals([best, *ranked], series, precedents)


def _outdoes(candidate: Candidate, best: Candidate, precedents: Precedents) -> bool:
    is_shorter = candidate.bits(precedents) < best.bits(precedents) - _DECISIVE_BITS
    return is_shorter and candidate.fit.spread <= best.fit.spread


def _equals(ranked: Sequence[Candidate], series: Series, precedents: Precedents) -> list[Candidate]:
    """Return the best candidate, and the other functions that the entries cannot tell from it."""
    kept: list[Candidate] = []
    curves: list[Array] = []
    for candidate in ranked:
        if kept and not _is_rival(candidate, kept[0], precedents):
            continue
        curve = candidate.formula.in_floats(series.labels)
        slack = np.maximum(_IDENTICAL * np.abs(curve), 1e-6 * series.units)
        if all(np.mean(np.abs(curve - other) > slack) > 0.2 for other in curves):
            kept.append(candidate)
            curves.append(curve)
    return kept[:_MOST_NAMED]


def _is_rival(candidate: Candidate, best: Candidate, precedents: Precedents) -> bool:
    """Whether it fits as well and is as simple, and is more than a slight change of the best."""
    one, other = best.formula, candidate.formula
    if not (isinstance(one, Formula) and isinstance(other, Formula)):
        return False
    is_looser = candidate.fit.spread > best.fit.spread and not candidate.fit.is_exact
    if is_looser or candidate.fit.data_bits > best.fit.data_bits + _EQUAL_DATA_BITS:
        return False
    if one.family == other.family:
        changed = {name for name, value in one.values.items() if value != other.values[name]}
        return changed == {"ellipsoid"} and precedents.cost(other) <= precedents.cost(one) + 2
    return Precedents().cost(other) <= Precedents().cost(one) + _EQUAL_COST_BITS
