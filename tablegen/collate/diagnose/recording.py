"""An explanation, written into the results of its pages."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from tablegen.collate.diagnose.likelihood import Statement
from tablegen.collate.diagnose.search import Explanation
from tablegen.collate.matches import Place
from tablegen.collate.results import Diagnosis, PageResult
from tablegen.language import _, ngettext, pgettext, sentences

__all__ = ["record"]

_MOST_NAMED = 6


def record(found: Explanation) -> None:
    sample, model = found.sample, found.model
    statements = _statements(found)
    shifts = {model.kind: model.shift, "truncation": sample.truncation}
    causes = np.full(len(sample.off), next(iter(statements)), object)
    if model.kind and model.truncated:
        causes[np.abs(model.shift + sample.excess) < 0.5] = "truncation"
    pages: dict[int, PageResult] = {}
    cells: dict[int, dict[Place, int]] = defaultdict(dict)
    for member in np.flatnonzero(found.members).tolist():
        series, start = sample.columns[member], int(np.searchsorted(sample.owner, member))
        for page in series.copies:
            pages[id(page)] = page
            for index, row in enumerate(series.off, start):
                cells[id(page)][Place(series.panel_index, row, series.column_index)] = index
    for key, page in pages.items():
        own = cells[key]
        explained = {
            finding.place: causes[own[finding.place]]
            for finding in page.findings
            if finding.place in own and found.within[own[finding.place]]
        }
        if not explained:
            continue
        page.findings = [replace(f, cause=explained.get(f.place, f.cause)) for f in page.findings]
        spots = sorted({(place.panel, place.column) for place in explained})
        panels = page.match.page.panels
        columns = list(dict.fromkeys(panels[panel].columns[n].label for panel, n in spots))
        for kind, (text, details) in statements.items():
            shift = shifts.get(kind, np.zeros(len(causes)))
            expected = {place: float(shift[index]) for place, index in own.items()}
            count = list(explained.values()).count(kind)
            page.diagnoses.append(Diagnosis(kind, count, columns, text, details, expected))
        if model.options:
            page.warnings.append(
                _("it fits {book} page {page} with {options}").format(
                    book=page.match.book.name,
                    page=page.match.page.folio,
                    options=_(" or ").join(model.options),
                )
            )


def _statements(found: Explanation) -> dict[str, Statement]:
    """By kind. Noise beside another cause is a part of that one."""
    model, spread = found.model, float(f"{found.spread:.2g}")
    statements = {model.kind: model.state()} if model.kind else {}
    if model.truncated:
        statements["truncation"] = Statement(_("The entries were truncated, not rounded."))
    if model.noisy and statements:
        kind, (text, details) = next(iter(statements.items()))
        more = _("Besides, they scatter with a standard deviation of {spread:g} units.")
        more = more.format(spread=spread)
        statements[kind] = Statement(sentences([text, more]), {**details, "spread": spread})
    elif model.noisy:
        text = _(
            "The entries scatter with a standard deviation of {spread:g} in the last place, "
            "as when too few guard digits are kept."
        )
        statements["noise"] = Statement(text.format(spread=spread), {"spread": spread})
    where = _where(found)
    return {kind: Statement(where + text, details) for kind, (text, details) in statements.items()}


def _where(found: Explanation) -> str:
    """Names the columns, unless it holds for all that the pages have."""
    members = [found.sample.columns[n] for n in np.flatnonzero(found.members).tolist()]
    members.sort(key=lambda series: (series.panel_index, series.column_index))
    labels = {series.column.label for series in members}
    panels = (panel for page in {series.page for series in members} for panel in page.panels)
    if all(column.label in labels for panel in panels for column in panel.columns):
        return ""
    names = list(dict.fromkeys(series.column.label for series in members if series.wrong))
    if len(names) > _MOST_NAMED:
        return ""
    where = ngettext("Column {names}: ", "Columns {names}: ", len(names))
    return where.format(names=pgettext("names", ", ").join(names))
