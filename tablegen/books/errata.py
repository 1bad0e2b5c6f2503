"""A book's closing pages: its original's errors, and, apart from those, what else differs."""

import importlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from tablegen.books.manuscript import Manuscript, gloss, unwrapped
from tablegen.language import _, current_language, in_language
from tablegen.prose import Listing
from tablegen.tabulation.book import Page, Section

if TYPE_CHECKING:
    from tablegen.books.evidence import Finding, PrintedFigure

__all__ = ["closing_sections"]


def closing_sections(manuscript: Manuscript, title: str, errata_pages: int = 1) -> list[Section]:
    """None for a companion volume, which has no original."""
    if manuscript.companion:
        return []

    def values() -> dict[str, Any]:
        return {"title": title, "errata_pages": errata_pages, **_sorted_out(manuscript.book)}

    *errata, doubts, others = manuscript.pages("errata", errata_pages + 2, values)
    parts = [
        (title, "Errors of the original", errata),
        ("存疑", "Doubtful digits", [doubts]),
        ("凑整与推定", "Roundings, and this edition’s inferences", [others]),
    ]
    return [
        Section(
            chinese,
            [Page(blocks=blocks, title=chinese) for blocks in pages],
            gloss(english),
            errata=pages is errata,
        )
        for chinese, english, pages in parts
    ]


class _Note(NamedTuple):
    number: int
    place: str
    explanation: str
    rows: Sequence[Sequence[str]]
    """The name, the printed and the recomputed form of each of its figures."""


def _sorted_out(book: str) -> dict[str, Any]:
    """The notes by their causes. The claims are not tried again, which would take seconds."""
    from tablegen.books.evidence import record_of

    record, language = record_of(book), current_language()
    evidence = importlib.import_module(f"{__package__}.{book.replace('-', '_')}.evidence")
    with in_language("en"):
        figures: list[PrintedFigure] = list(evidence.printed_figures())
    differing = {(f.place, f.name): f for f in figures if f.status == "discrepancy"}
    names = record.names.get(language, {})

    notes: dict[str, list[_Note]] = {}
    order = ("original", "uncertain", "rounding", "inference")
    for number, finding in enumerate(sorted(record.findings, key=lambda f: order.index(f.cause))):
        notes.setdefault(finding.cause, []).append(_note(number + 1, finding, differing, names))
    return {
        **{cause: notes.get(cause, []) for cause in order},
        "recomputed": len(figures),
        "agreeing": sum(figure.status == "agrees" for figure in figures),
        "unexplained": sum(figure.status == "unexplained" for figure in figures),
        "error_listing": _error_listing,
        "listing": _listing,
    }


def _note(
    number: int,
    finding: "Finding",
    differing: Mapping[tuple[str, str], "PrintedFigure"],
    names: Mapping[str, str],
) -> _Note:
    place = (finding.claim or finding.figures[0])[0]
    found = (differing.get((where, name)) for where, name, _recomputed in finding.figures)
    rows = []
    for figure in filter(None, found):
        name = names.get(figure.name, figure.name)
        if figure.place != place:
            name = _("{name} ({place})").format(
                name=name, place=names.get(figure.place, figure.place)
            )
        rows.append([name, figure.printed, figure.computed])
    explanation = unwrapped(finding.explanation[current_language()])
    return _Note(number, names.get(place, place), explanation, rows)


def _error_listing(note: _Note) -> Listing:
    """The wrong figure, and under it those that follow from it."""
    kinds = [_("Wrong figure"), _("Consequences"), *[""] * len(note.rows)]
    rows = [[kind, *row] for kind, row in zip(kinds, note.rows, strict=False)]
    return Listing(["", *_heads()], rows, "lldd", ruled_rows=[1])


def _listing(notes: Sequence[_Note]) -> Listing:
    rows = [
        ["" if index else str(note.number), *row]
        for note in notes
        for index, row in enumerate(note.rows)
    ]
    return Listing([_("Note"), *_heads()], rows, "cldd")


def _heads() -> list[str]:
    return [_("Quantity"), _("As transcribed"), _("Recomputed")]
