"""The search for the formulas of a page's columns, from the cheapest guesses to the dearest."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from tablegen.arithmetic import Rounding
from tablegen.collate.trace import is_tracing, note
from tablegen.identification.choosing import Candidate, choose
from tablegen.identification.evidence import ROUNDING_BITS, Fit, are_credible, assess, is_credible
from tablegen.identification.fitting import fitted_formulas, refitted
from tablegen.identification.formulas import AnyFormula, Formula, Precedents
from tablegen.identification.options import Options
from tablegen.identification.relations import Source, combinations, differences, mean_differences
from tablegen.identification.screening import screen, variations
from tablegen.identification.series import Axis, Series

__all__ = ["search"]

_FEWEST_ENTRIES = 3
_MOST_TRACED, _MOST_FAILURES = 5, 4
_CHEAP_BITS = 13
"""No formula with an unknown origin is simpler than one that costs so little."""
_OVERWHELMING_BITS = 100
"""A formula that explains so much has no rival, even if the entries are noisy."""
_MOST_FAMILIES = 6
"""Of other columns, the nearest first, whose settings are varied."""


def search(
    columns: Sequence[Series], earlier: Iterable[AnyFormula] = ()
) -> dict[Series, list[Candidate]]:
    """Find each column's formula, followed by any others that fit it equally.

    `earlier` are the formulas of the page before, which this one may continue.
    """
    with np.errstate(all="ignore"):
        return _Search([c for c in columns if len(c.cells) >= _FEWEST_ENTRIES], earlier).run()


class _Search:
    def __init__(self, columns: Sequence[Series], earlier: Iterable[AnyFormula]) -> None:
        self._columns, self._earlier = columns, list(earlier)
        self._candidates: dict[Series, dict[tuple[Hashable, ...], Candidate]] = defaultdict(dict)
        self._failures: Counter[Axis] = Counter()
        """Full searches that found nothing, less those that found something."""
        self._rounding: Rounding = "half-even"
        self._mean_differences: set[Series] = set()
        self._chosen: dict[Series, list[Candidate]] = {}

    def run(self) -> dict[Series, list[Candidate]]:
        for series in self._columns:
            if series not in self._chosen:
                self._search_column(series)
        self._try_together()
        self._rounding = self._common_rounding()
        # A column may be known by those to its right, and should agree with them where it can.
        for series in reversed(self._columns) if len(self._columns) > 1 else ():
            self._reconsider(series)
        for series in self._columns:
            self._trace(series)
        return {series: self._chosen[series] for series in self._columns if series in self._chosen}

    def _search_column(self, series: Series) -> None:
        options = Options(series, self._precedents(series))
        if self._try_mean_differences(series):
            return
        # A difference may be a function in its own right, as an annuity's is.
        if self._try_neighbours(options) and isinstance(self._chosen[series][0].formula, Formula):
            return
        # A wide table of some unknown function would take as many full searches as it has columns.
        if not series.is_telling or self._failures[series.axis] >= _MOST_FAILURES:
            return
        self._try(series, screen(options, with_origins=False))
        if not self._is_settled(series, _CHEAP_BITS):
            self._try(series, combinations(series, self._sources(series)))
            self._try(series, screen(options, with_origins=True))
        if not self._is_settled(series):
            self._try(series, fitted_formulas(options))
        self._failures[series.axis] += -1 if series in self._chosen else 1

    def _try_neighbours(self, options: Options) -> bool:
        """Try the other columns' formulas with other settings, and their differences."""
        series = options.series
        nearest: dict[Hashable, Formula] = {}
        for formula in options.precedents.formulas:
            nearest.setdefault(formula.family, formula)
        formulas = list(nearest.values())[:_MOST_FAMILIES]
        self._try(series, (each for formula in formulas for each in variations(formula, options)))
        self._try(series, differences(series, self._sources(series)))
        if not self._is_settled(series):
            self._try(series, (each for formula in formulas for each in refitted(formula, options)))
        return self._is_settled(series)

    def _is_settled(self, series: Series, most_bits: float = math.inf) -> bool:
        """Whether the column has a formula that a further search is unlikely to better."""
        if series not in self._chosen:
            return False
        (formula, fit), precedents = self._chosen[series][0], self._precedents(series)
        is_continued = any(other.family == formula.family for other in precedents.formulas)
        is_good = fit.is_exact or is_continued or fit.explained_bits > _OVERWHELMING_BITS
        return is_good and precedents.cost(formula) <= most_bits

    def _try_together(self) -> None:
        """Accept a family that fits several columns, each of which is too short to show it."""
        families: dict[Hashable, dict[Series, Candidate]] = defaultdict(dict)
        for series in self._columns:
            for each in self._ranked(series, self._precedents(series)):
                if each.fit.is_exact and series not in self._chosen:
                    families[each.formula.family].setdefault(series, each)
        for members in sorted(families.values(), key=len, reverse=True):
            precedents = self._precedents(next(iter(members)))
            is_free = self._chosen.keys().isdisjoint(members)
            if is_free and are_credible(members.values(), precedents):
                self._chosen |= {series: [candidate] for series, candidate in members.items()}

    def _reconsider(self, series: Series) -> None:
        if series in self._mean_differences:
            return
        options = Options(series, self._precedents(series))
        if self._rounding != "half-even":
            self._try(series, [each.formula for each in self._candidates[series].values()])
        self._try_neighbours(options)
        if series not in self._chosen and series.is_telling:
            self._try(series, combinations(series, self._sources(series)))
            # The columns before it have been tried already with the origins and values of theirs.
            later = [self._chosen[s][0].formula for s in self._after(series) if s in self._chosen]
            if any(f.origin or f.is_fitted for f in later if isinstance(f, Formula)):
                self._try(series, screen(options, with_origins=False))

    def _after(self, series: Series) -> Sequence[Series]:
        return self._columns[self._columns.index(series) + 1 :]

    def _trace(self, series: Series) -> None:
        precedents = self._precedents(series)
        note(f"identify: column {self._columns.index(series) + 1}")
        for formula, fit in self._ranked(series, precedents)[:_MOST_TRACED] if is_tracing() else ():
            verdict = "credible" if is_credible(formula, fit, precedents) else "refused"
            note(f"  {verdict}: {formula.text}, cost {precedents.cost(formula):.1f}, {fit.account}")

    def _neighbours(self, series: Series) -> list[Series]:
        """Return the other columns that have a formula, the nearest first."""
        place = self._columns.index(series)
        others = (other for other in self._chosen if other is not series)
        return sorted(others, key=lambda other: abs(self._columns.index(other) - place + 0.1))

    def _precedents(self, series: Series) -> Precedents:
        formulas = (self._chosen[other][0].formula for other in self._neighbours(series))
        return Precedents([*formulas, *self._earlier])

    def _sources(self, series: Series) -> list[Source]:
        """Return the neighbours in the same panel that have formulas of their own."""
        found = ((other, self._chosen[other][0].formula) for other in self._neighbours(series))
        return [(s, f) for s, f in found if s.axis is series.axis and isinstance(f, Formula)]

    def _try_mean_differences(self, series: Series) -> bool:
        """Test the columns from this one on, as parts of the step of a table of double entry."""
        sources = self._sources(series)
        if len(sources) < 2 or sources[0][1].family != sources[1][1].family:
            return False
        source = min((s for s in sources if s[1].family == sources[0][1].family), key=_origin)
        place = (series.axis, series.line)
        run = [series, *(s for s in self._after(series) if (s.axis, s.line) == place)]
        for column, relation in zip(run, mean_differences(run, source), strict=False):
            if fit := _assess(column, relation, self._rounding):
                self._chosen[column] = [Candidate(relation, fit)]
                self._mean_differences.add(column)
        return series in self._mean_differences

    def _try(self, series: Series, formulas: Iterable[AnyFormula]) -> None:
        """Assess more formulas, and choose again."""
        for formula in formulas:
            if fit := _assess(series, formula, self._rounding):
                key = (formula.family, *formula.values.values())
                self._candidates[series][key] = Candidate(formula, fit)
        precedents = self._precedents(series)
        ranked = [c for c in self._ranked(series, precedents) if self._is_as_precise(series, c)]
        if chosen := choose(ranked, series, precedents):
            self._chosen[series] = chosen
        elif any(is_credible(*candidate, precedents) for candidate in ranked):
            self._chosen.pop(series, None)

    def _common_rounding(self) -> Rounding:
        """Find the one rounding that suits the columns best."""

        def bits(mode: Rounding) -> float:
            fits = (_assess(series, own[0].formula, mode) for series, own in self._chosen.items())
            return ROUNDING_BITS[mode] + sum(fit.data_bits for fit in fits if fit)

        return min(("half-even", "down", "floor"), key=bits)

    def _is_as_precise(self, series: Series, candidate: Candidate) -> bool:
        """A column that is far rougher than the rest of its family has some other formula."""
        others = (self._chosen[other][0] for other in self._neighbours(series))
        spreads = [
            fit.spread for formula, fit in others if formula.family == candidate.formula.family
        ]
        is_roughest = len(spreads) > 1 and candidate.fit.spread > max(1, 4 * max(spreads))
        return not is_roughest or candidate.fit.explained_bits > _OVERWHELMING_BITS

    def _ranked(self, series: Series, precedents: Precedents) -> list[Candidate]:
        """Sort the candidates by their bits. A draw goes to the family that suits most columns."""
        suited = Counter(
            family for own in self._candidates.values() for family in {key[0] for key in own}
        )

        def bits(candidate: Candidate) -> float:
            return candidate.bits(precedents) - math.log2(suited[candidate.formula.family])

        return sorted(self._candidates[series].values(), key=bits)


def _origin(source: Source) -> float:
    return float(source[1].origin)


def _assess(series: Series, formula: AnyFormula, usual: Rounding) -> Fit | None:
    residuals = (series.values - formula.in_floats(series.labels)) / series.units
    return assess(series, residuals, series.units, usual)
