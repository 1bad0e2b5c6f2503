"""The diagnoses of a whole run, each said once with the pages on which it holds."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from tablegen.collate.report.folios import page_ranges
from tablegen.collate.results import PageResult
from tablegen.language import _, ngettext, sentences

__all__ = ["causes"]

_MOST_PAGES_DETAILED = 4
"""On more pages, a cause's columns and rows would bury it. Each page's own text still has them."""


class _OnPage(NamedTuple):
    folio: str
    scope: str
    explains: int


def causes(pages: Sequence[PageResult], folios: Sequence[str]) -> list[str]:
    """Return a paragraph for each cause. `folios` are the numbers by which the pages are cited."""
    found: dict[str, list[_OnPage]] = defaultdict(list)
    for page, folio in zip(pages, folios, strict=True):
        for diagnosis in page.diagnoses:
            # A page in the copy's own layout may hold only a part of what a diagnosis explains.
            places = {f.place for f in page.findings if f.cause == diagnosis.kind}
            count = len(places & diagnosis.expected.keys())
            found[diagnosis.cause].append(_OnPage(folio, diagnosis.scope, count))
    return [_text(cause, own, is_alone=len(pages) == 1) for cause, own in found.items()]


def _text(cause: str, pages: Sequence[_OnPage], *, is_alone: bool) -> str:
    """`is_alone` says that the run has only the one page, which need not be named."""
    folios = list(dict.fromkeys(page.folio for page in pages))
    scopes = dict.fromkeys((page.folio, page.scope) for page in pages if page.scope)
    parts = [cause]
    if len(folios) == 1:
        parts += [scope for _folio, scope in scopes]
    elif len(scopes) <= _MOST_PAGES_DETAILED:
        said = _("Page {page}: {text}")
        parts += [said.format(page=folio, text=scope) for folio, scope in scopes]
    else:
        parts.append(_("The findings that it explains show its columns and rows on each page."))
    count = sum(page.explains for page in pages)
    if count and is_alone:
        said = ngettext("It explains {n} finding.", "It explains {n} findings.", count)
        parts.append(said.format(n=count))
    elif count:
        said = ngettext(
            "Findings that this explains on page {pages}: {n}.",
            "Findings that this explains on pages {pages}: {n}.",
            len(folios),
        )
        parts.append(said.format(pages=page_ranges(folios), n=count))
    return sentences(parts)
