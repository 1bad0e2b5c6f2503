"""`diff --fit`: the estimates of the constants that the user names, whatever they explain."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from tablegen.collate.diagnose.estimation import best_values
from tablegen.collate.diagnose.evidence import Constants, series_of
from tablegen.collate.diagnose.likelihood import Array, Mask, Sample, bits
from tablegen.collate.diagnose.regression import Estimate, estimates, with_uncertainty
from tablegen.collate.diagnose.variation import Variation
from tablegen.collate.matches import Place
from tablegen.collate.results import Diagnosis, PageResult
from tablegen.errors import TablegenError
from tablegen.language import _, sentences
from tablegen.tabulation.notation import Notation

__all__ = ["fit_constants"]

_SPARE_CELLS = 3
"""Beyond one for each constant. With fewer, the scatter is not known."""
_REACH = 4
"""An entry is set aside beyond so many standard deviations."""
_MOST_NOISE = 50
"""In units. A wider scatter is no noise: the formula does not fit, and explains nothing."""
_INSEPARABLE = 1e-9
"""The ratio of singular values below which the figures cannot tell the constants apart."""
_TRUNCATION_BITS = 12
_MOST_SIXTIETHS = 6


class _Fit(NamedTuple):
    values: list[Fraction]
    """Of the named constants."""
    estimate: Estimate
    """Of their changes, in widths."""
    shift: Array
    left: Array
    """Printed less fitted, in units."""
    is_truncated: bool

    @property
    def spread(self) -> float:
        """The scatter beyond that of rounding."""
        return math.sqrt(max(self.estimate.scatter**2 - 1 / 12, 0)) if self.estimate.noisy else 0


def fit_constants(
    pages: Sequence[PageResult], constants: Constants, names: Sequence[str]
) -> list[str]:
    """Give each page a `parameters` diagnosis, and return a note on each file that can have none.

    The pages of one file are fitted together.
    """
    copies: dict[str, list[PageResult]] = defaultdict(list)
    for page in pages:
        copies[str(page.match.scan.path) if page.match.scan else page.source].append(page)
    notes = []
    for source, own in copies.items():
        try:
            _fit_copy(own, constants, names)
        except TablegenError as error:
            note = _("{source}: no constant is fitted: {reason}")
            notes.append(note.format(source=source, reason=error))
    return notes


def _fit_copy(pages: Sequence[PageResult], constants: Constants, names: Sequence[str]) -> None:
    if unknown := [name for name in names if name not in constants.values]:
        raise TablegenError(_("its book has no constant {name}").format(name=unknown[0]))
    columns = series_of(pages)
    if sum(len(series.off) for series in columns) < len(names) + _SPARE_CELLS:
        raise TablegenError(_("too few of its entries were compared"))
    sample, variation = Sample(columns), Variation(constants)
    free = [variation.names.index(name) for name in names]
    with np.errstate(all="ignore"):
        _check_separable(variation.slopes(sample, variation.own)[:, free], names)
        fit = _fit(variation, sample, free)
    blur = np.hypot(fit.spread, fit.estimate.blur(variation.slopes(sample, variation.own)[:, free]))
    within = np.abs(fit.left) <= 0.5 + 1e-6 + _REACH * blur
    uncertainties = fit.estimate.uncertainties * [float(variation.widths[n]) for n in free]
    is_sexagesimal = any(series.column.printed_as.sexagesimal for series in columns)
    details = _details(names, fit, uncertainties, is_sexagesimal)
    details |= {"used": int(within.sum()), "outliers": int((~within).sum())}
    text = _text(details, [constants.values[name] for name in names], fit)
    for page in pages:
        _record(page, sample, fit, within & (fit.spread <= _MOST_NOISE), text, details)


def _check_separable(slopes: Array, names: Sequence[str]) -> None:
    for name, own in zip(names, slopes.T, strict=True):
        if not own.any():
            raise TablegenError(_("none of its entries depends on {name}").format(name=name))
    sizes = np.linalg.svd(slopes / np.linalg.norm(slopes, axis=0), compute_uv=False)
    if sizes[-1] < _INSEPARABLE * sizes[0]:
        reason = _("its entries cannot tell {names} apart; fit fewer of them")
        raise TablegenError(reason.format(names=", ".join(names)))


def _fit(variation: Variation, sample: Sample, free: list[int]) -> _Fit:
    """Refine the best values, for rounded entries and for truncated ones, and take the likelier."""
    point = best_values(variation, sample, free)
    shift, design = variation.shift(sample, point), variation.slopes(sample, point)[:, free]
    use = np.ones(len(shift), bool)
    fits = []
    for is_truncated in (False, True):
        left = sample.residual - shift - (sample.truncation if is_truncated else 0)
        for found in estimates(design, left, use, False):
            best, moved = variation.step(point, free, found.values), design @ found.values
            fit = _Fit([best[n] for n in free], found, shift + moved, left - moved, is_truncated)
            cost = bits(fit.left, np.hypot(fit.spread, found.blur(design)), False).sum()
            fits.append((cost + (_TRUNCATION_BITS if is_truncated else 0), fit))
    if not fits:
        raise TablegenError(_("the fit strayed to values on which no entry depends"))
    return min(fits, key=lambda each: each[0])[1]


def _details(
    names: Sequence[str], fit: _Fit, uncertainties: Array, is_sexagesimal: bool
) -> dict[str, Any]:
    parameters: dict[str, dict[str, Any]] = {}
    for name, value, uncertainty in zip(names, fit.values, uncertainties.tolist(), strict=True):
        parameters[name] = {"estimate": float(value), "uncertainty": uncertainty}
        if is_sexagesimal:
            own, margin = _in_sixtieths(value, uncertainty)
            parameters[name] |= {"sexagesimal": own, "sexagesimal_uncertainty": margin}
    ways = fit.estimate.root / np.linalg.norm(fit.estimate.root, axis=1)[:, None]
    correlations = [
        {"between": [names[i], names[j]], "correlation": round(float(ways[i] @ ways[j]), 4)}
        for i, j in combinations(range(len(names)), 2)
    ]
    spread = float(f"{fit.spread:.2g}")
    return {"parameters": parameters, "correlations": correlations, "spread": spread}


def _in_sixtieths(value: Fraction, uncertainty: float) -> tuple[str, str]:
    """Write both in places, as far as the one in which the uncertainty is 3 or more."""
    places = min(max(math.ceil(math.log(3 / uncertainty, 60)), 1), _MOST_SIXTIETHS)
    write = Notation(sexagesimal=";").write
    return write(round(value * 60**places), places), write(
        math.ceil(uncertainty * 60**places), places
    )


def _text(details: dict[str, Any], own: Sequence[Fraction], fit: _Fit) -> str:
    values = []
    for name, found in details["parameters"].items():
        value = f"{name} = {with_uncertainty(found['estimate'], found['uncertainty'])}"
        if "sexagesimal" in found:
            value += f" ({found['sexagesimal']} ± {found['sexagesimal_uncertainty']})"
        values.append(value)
    said = [
        _("The best fit is {values}, where the book has {own}.").format(
            values=", ".join(values), own=", ".join(f"{float(value):.12g}" for value in own)
        )
    ]
    for pair in details["correlations"]:
        (one, other), size = pair["between"], f"{pair['correlation']:.3f}".replace("-", "−")
        sentence = _("The correlation of {one} with {other} is {size}.")
        said.append(sentence.format(one=one, other=other, size=size))
    said.append(_("Entries used: {used}; set aside as outliers: {outliers}.").format(**details))
    if fit.is_truncated:
        said.append(_("The entries were truncated, not rounded."))
    if fit.spread > _MOST_NOISE:
        sentence = _(
            "The entries still miss it by {spread:g} units: more is wrong than these values."
        )
        said.append(sentence.format(**details))
    elif fit.spread:
        said.append(
            _("The entries scatter about it by {spread:g} in the last place.").format(**details)
        )
    return sentences(said)


def _record(
    page: PageResult, sample: Sample, fit: _Fit, within: Mask, text: str, details: dict[str, Any]
) -> None:
    places = (
        (series, Place(series.panel_index, row, series.column_index))
        for series in sample.columns
        for row in series.off
    )
    own = [series for series in sample.columns if any(copy is page for copy in series.copies)]
    cells = {place: index for index, (series, place) in enumerate(places) if series in own}
    # A difference that the new values hardly touch is not explained by them.
    is_explained = within & (np.abs(fit.left) < np.abs(sample.residual) - 1e-3)
    explained = {place for place, index in cells.items() if is_explained[index]}
    page.findings = [
        replace(finding, cause="parameters") if finding.place in explained else finding
        for finding in page.findings
    ]
    count = sum(finding.cause == "parameters" for finding in page.findings)
    labels = list(dict.fromkeys(series.column.label for series in own))
    expected = {place: float(fit.shift[index]) for place, index in cells.items()}
    page.diagnoses.append(Diagnosis("parameters", count, labels, text, details, expected))
