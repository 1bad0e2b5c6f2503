"""An explanation, written into the results of its pages."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from tablegen.collate.diagnose.evidence import Series
from tablegen.collate.diagnose.extent import extents
from tablegen.collate.diagnose.likelihood import Statement
from tablegen.collate.diagnose.scope import one_sidedness, where_it_holds
from tablegen.collate.diagnose.search import Explanation
from tablegen.collate.matches import Place
from tablegen.collate.results import Diagnosis, PageResult, Remark, RowRange
from tablegen.language import _, sentences

__all__ = ["record"]

_SURE_DEVIATIONS = 4
"""A model's value is sure of its last place if it lies so many standard errors from a tie."""
_TIE = 1e-3

Cells = dict[Place, int]
"""Some cells of a page, each with its index in the sample."""


def record(found: Explanation) -> None:
    """Give each page its diagnoses, and each finding its cause or its value by that method."""
    recorder = _Recorder(found)
    pages: dict[int, PageResult] = {}
    columns: dict[int, list[Cells]] = defaultdict(list)
    for series, indices in extents(found).items():
        for page in series.copies:
            pages[id(page)] = page
            columns[id(page)].append(recorder.cells(series, indices))
    for key, page in pages.items():
        recorder.record(page, sorted(columns[key], key=lambda cells: next(iter(cells))[::2]))


class _Recorder:
    def __init__(self, found: Explanation) -> None:
        self._found, sample, model = found, found.sample, found.model
        self._statements = _statements(found)
        self._rows = [row for series in sample.columns for row in series.off]
        self._shifts = {model.kind: model.shift, "truncation": sample.truncation}
        self._causes = np.full(len(sample.off), next(iter(self._statements)), object)
        if model.kind and model.truncated:
            self._causes[np.abs(model.shift + sample.excess) < 0.5] = "truncation"
        self._expected_off = sample.off - model.left(sample)
        self._blur = np.hypot(found.spread, model.blur + np.zeros(len(sample.off)))

    def cells(self, series: Series, indices: range) -> Cells:
        return {Place(series.panel_index, self._rows[n], series.column_index): n for n in indices}

    def record(self, page: PageResult, columns: list[Cells]) -> None:
        within, cells = self._found.within, {p: n for column in columns for p, n in column.items()}
        explained = {
            finding.place: self._causes[cells[finding.place]]
            for finding in page.findings
            if finding.place in cells and within[cells[finding.place]]
        }
        page.findings = [
            self._accounted_for(finding, page, explained, cells) for finding in page.findings
        ]
        if not explained:  # All that it accounts for is within the tolerance.
            return
        ranges = {_row_range(page, column): column for column in columns}
        labels = list(dict.fromkeys(each.column for each in ranges))
        for kind, (cause, details) in self._statements.items():
            shift = self._shifts.get(kind, np.zeros(len(within)))
            page.diagnoses.append(
                Diagnosis(
                    kind=kind,
                    explains=list(explained.values()).count(kind),
                    columns=labels,
                    text=sentences([cause, *self._scope(page, kind, ranges)]),
                    details=details,
                    expected={place: float(shift[index]) for place, index in cells.items()},
                    cause_text=cause,
                    ranges=list(ranges),
                )
            )
        if options := self._found.model.options:
            page.warnings.append(
                _("it fits {book} page {page} with {options}").format(
                    book=page.match.book.name,
                    page=page.match.page.folio,
                    options=_(" or ").join(options),
                )
            )

    def _accounted_for(
        self, finding: Remark, page: PageResult, explained: dict[Place, str], cells: Cells
    ) -> Remark:
        if finding.place in explained:
            return replace(finding, cause=explained[finding.place])
        if finding.place not in cells:
            return finding
        index, cell = cells[finding.place], page.match.cell(finding.place)
        expected = float(self._expected_off[index])
        units = round(expected)
        if not (units and cell):
            return finding
        room = 0.5 - abs(expected - units)
        is_given = self._found.sample.is_coarse and not self._found.model.from_entries
        is_sure = not is_given and room > _SURE_DEVIATIONS * self._blur[index] + _TIE
        figure = cell._replace(units=cell.units + units).in_full
        return replace(finding, by_own_method=figure if is_sure else f"≈{figure}")

    def _scope(self, page: PageResult, kind: str, ranges: dict[RowRange, Cells]) -> list[str]:
        if self._found.model.kind == "parameters":
            return []
        said = [where_it_holds(page, list(ranges))]
        if kind == "noise":  # Every other cause says itself which way it moves the entries.
            off = self._found.sample.off
            errors = {
                each: [int(off[n]) for n in cells.values() if off[n] and self._found.within[n]]
                for each, cells in ranges.items()
            }
            said += one_sidedness(errors)
        return said


def _row_range(page: PageResult, column: Cells) -> RowRange:
    first, last, match = min(column), max(column), page.match
    return RowRange(
        first, last, match.column_name(first), match.row_name(first), match.row_name(last)
    )


def _statements(found: Explanation) -> dict[str, Statement]:
    """Return the causes, by kind. Noise beside another cause is a part of that one."""
    model, spread = found.model, float(f"{found.spread:.2g}")
    statements = {model.kind: model.state()} if model.kind else {}
    if model.truncated and found.sample.is_coarse:  # A grid lacks the digits that would prove it.
        text = _("The entries fall short by half a unit on average, as when they are truncated.")
        statements["truncation"] = Statement(text)
    elif model.truncated:
        statements["truncation"] = Statement(_("The entries were truncated, not rounded."))
    if model.noisy and statements:
        kind, (text, details) = next(iter(statements.items()))
        more = _("Besides, they scatter with a standard deviation of {spread:g} units.")
        more = more.format(spread=spread)
        statements[kind] = Statement(sentences([text, more]), {**details, "spread": spread})
    elif model.noisy:
        text = _(
            "The entries were computed with errors of about {spread:g} in the last place (root "
            "mean square), as when too few guard digits are kept."
        )
        statements["noise"] = Statement(text.format(spread=spread), {"spread": spread})
    return statements
