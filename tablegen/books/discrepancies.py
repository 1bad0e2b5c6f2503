"""A book's closing list of the places where its original disagrees with the recomputation."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from tablegen.books.evidence import PrintedFigure
from tablegen.prose import Block, Heading, Listing, Paragraph
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.lazy import Lazy
from tablegen.tabulation.markup import plain

__all__ = ["discrepancies"]

_ENGLISH = "Discrepancies in the original"
_NOTE_LINE_CHARACTERS = 110
_Row = tuple[PrintedFigure, int]
"""A figure, and the number of the note that explains it."""


def discrepancies(
    printed_figures: Callable[[], Iterable[PrintedFigure]],
    *,
    companion: bool,
    pages: int = 1,
    title: str = "勘誤",
    remarks: Sequence[str] = (),
) -> list[Section]:
    """The section, over so many pages; none for a companion volume, which has no original."""
    if companion:
        return []
    laid_out = Lazy(lambda: _lay_out(list(printed_figures()), pages, title, remarks))

    def page(index: int) -> Page:
        return Page(blocks=Lazy(lambda: laid_out[index]), title=f"{title} {_ENGLISH}")

    return [Section(title, [page(index) for index in range(pages)], _ENGLISH, errata=True)]


def _explanation(figure: PrintedFigure) -> str:
    if figure.recorded and figure.status == "discrepancy":
        return figure.recorded.explanation
    return "No explanation has been recorded."


def _lay_out(
    figures: Sequence[PrintedFigure], pages: int, title: str, remarks: Sequence[str]
) -> Iterator[list[Block]]:
    differing = [figure for figure in figures if figure.status != "agrees"]
    notes = list(dict.fromkeys(map(_explanation, differing)))
    opening = (
        f"Of {len(figures)} figures of the original that were recomputed, "
        f"{len(figures) - len(differing)} agree in every digit. They were read from a "
        "transcription, so a lone wrong digit may be the transcriber’s; one that the original’s "
        "own arithmetic carries forward must be in the print."
    )
    # A note is set on the page of the first row that cites it, and takes its room there.
    shares: list[list[_Row]] = [[] for _ in range(pages)]
    rows = [(figure, notes.index(_explanation(figure)) + 1) for figure in differing]
    first_row = {note: index for index, (_, note) in reversed(list(enumerate(rows)))}
    heights = [
        1 + (first_row[note] == index) * _lines(notes[note - 1])
        for index, (_, note) in enumerate(rows)
    ]
    used = 4 + _lines(opening)
    total = used + sum(heights) + sum(map(_lines, remarks))
    for row, height in zip(rows, heights, strict=True):
        shares[min(int((used + height / 2) / total * pages), pages - 1)].append(row)
        used += height

    written = 0
    for index, share in enumerate(shares):
        blocks: list[Block] = []
        if index == 0:
            blocks += [Heading(f"{title} {_ENGLISH}", 1), Paragraph(opening)]
        if share:
            blocks.append(_listing(share))
        while written < max((note for _, note in share), default=0):
            written += 1
            blocks.append(Paragraph(f"{written}. {notes[written - 1]}", small=True))
        if index == pages - 1 and remarks:
            blocks.append(Heading("Further remarks", 3))
            blocks += [Paragraph(remark, small=True) for remark in remarks]
        yield blocks


def _lines(note: str) -> float:
    return math.ceil(len(plain(note)) / _NOTE_LINE_CHARACTERS) + 0.4


def _listing(share: Sequence[_Row]) -> Listing:
    rows: list[list[str]] = []
    for place, run in groupby(share, lambda row: row[0].place):
        rows += [
            ["" if index else place, figure.name, figure.printed, figure.computed, str(note)]
            for index, (figure, note) in enumerate(run)
        ]
    ruled = [index for index, row in enumerate(rows) if index and row[0]]
    return Listing(["Place", "Figure", "Printed", "Recomputed", "Note"], rows, "llrrc", "", ruled)
