"""Which pages a picture shows: its words go through the same recognition as a transcription."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from tablegen.collate.match.library import Library
from tablegen.collate.match.lines import Field, fields_line
from tablegen.collate.match.lines import Line as TextLine
from tablegen.collate.match.recognition import recognise
from tablegen.collate.match.targets import LONG, cell_digits
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.scan.entries import SHORTEST_TAIL, spelling
from tablegen.collate.scan.grouping import groupings, halves, without_margins
from tablegen.collate.scan.tracing import trace_column
from tablegen.collate.scan.words import TYPE_PX, Line, Word
from tablegen.tabulation.book import Book, Page

__all__ = ["Sighting", "find_pages", "text_lines"]

WHOLE = 0.9  # With this share of its cells right, no other grouping need be tried.
NEARLY_ALL = 0.96
RIVALS = 4


@dataclass(frozen=True)
class Sighting:
    """A page as recognition found it, with the words among which it did."""

    match: Match
    words: list[Word]

    @cached_property
    def paired(self) -> dict[Place, Word]:
        return {
            place: reading.origin
            for place, reading in self.match.readings.items()
            if isinstance(reading.origin, Word) and self.match.cell(place)
        }

    @cached_property
    def right(self) -> dict[Place, str]:
        """The digits of the words that are their entries, or the ends of them."""
        return {p: spelling(word) for p, word in self.paired.items() if _is_right(self.match, p)}

    @cached_property
    def runs_upward(self) -> bool:
        """A symmetrical function gives two pages with the same digits, in opposite orders."""
        steps = [
            below.middle - word.middle
            for place, word in self.paired.items()
            if (below := self.paired.get(place._replace(row=place.row + 1)))
        ]
        return 2 * sum(step < 0 for step in steps) > len(steps)

    @property
    def is_credible(self) -> bool:
        """Labels, folios and scraps of rules can pass for a few columns of small figures."""
        if len({digits for digits in self.right.values() if len(digits.lstrip("0")) >= LONG}) >= 8:
            return True
        panels = self.match.page.panels
        columns = Counter((place.panel, place.column) for place in self.right)
        whole = sum(count >= 0.8 * len(panels[p].rows) >= 8 for (p, _), count in columns.items())
        prominent = len(self.right) >= 0.4 * sum(word.is_figure for word in self.words)
        return len(self.right) >= 0.75 * len(self.paired) and (prominent or whole >= 3)


def find_pages(lines: list[Line], width: int, library: Library) -> list[Sighting]:
    """The pages in the picture, taken whole or as the two halves of a spread."""
    found = _best_grouping(lines, library)
    if len(found) != 1 or len(found[0].right) < NEARLY_ALL * found[0].match.size:
        for inner in without_margins(lines, width):
            found = max(found, _best_grouping(inner, library), key=_rank)
    right = sum(len(sighting.right) for sighting in found)
    figures = sum(word.is_figure for word in found[0].words) if found else 0
    if len(found) != 1 or figures > 1.7 * right or not _is_whole(found):
        apart = [s for half in halves(lines, width) for s in _best_grouping(half, library)]
        pages = {sighting.match.page for sighting in apart}
        if len(pages) == len(apart) > 0 and _rank(apart) >= _rank(found):
            found = apart
    found = [sighting for sighting in found if not _is_facing_strip(sighting, found, width)]
    return sorted(found, key=lambda sighting: min(word.left for word in sighting.paired.values()))


def text_lines(lines: Sequence[Line], wholes: Mapping[str, str] | None = None) -> list[TextLine]:
    """The lines as recognition takes them. It is given digits alone, since marks are unreliable."""

    def field(word: Word) -> Field:
        digits = spelling(word) if word.is_figure else "word"
        return Field(wholes.get(digits, digits) if wholes else digits, word)

    return [fields_line(number, map(field, line)) for number, line in enumerate(lines, 1)]


def _best_grouping(lines: list[Line], library: Library) -> list[Sighting]:
    best: list[Sighting] = []
    wholes = _wholes(library)
    for grouped in groupings(lines):
        words = [word for line in grouped for word in line]
        for aid in (None, wholes) if wholes else (None,):
            found = _sightings(text_lines(grouped, aid), words, library)
            if not best or _merit(found) > _merit(best):
                best = found
            right = sum(len(digits) for s in best for digits in s.right.values())
            most = right > 0.6 * sum(len(word.digits) for word in words)
            if best is found and _is_whole(best) and (most or aid is None):
                return best
    return best


def _sightings(lines: list[TextLine], words: list[Word], library: Library) -> list[Sighting]:
    def alone(book: Book, page: Page) -> Sighting:
        only = library if library.is_one_page else Library([book], [page.folio])
        matches = recognise(lines, only).matches
        return _traced(max(matches, key=lambda m: m.score, default=Match(book, page)), words)

    if library.is_one_page:
        return [sighting for sighting in [alone(*library.page_of(0))] if sighting.paired]
    found = [_traced(match, words) for match in recognise(lines, library).matches]
    found = [sighting for sighting in found if sighting.is_credible]
    if _is_whole(found):
        return found
    # Chance matches may have taken figures from the true page, so let each page try alone.
    keys = [[token.figure.key for token in line.tokens if token.figure.key] for line in lines]
    rivals = dict.fromkeys(library.page_of(number) for number in library.nominate(keys))
    for book, page in list(rivals)[:RIVALS]:
        if (sighting := alone(book, page)).is_credible:
            found = max(found, [sighting], key=_merit)
    return found


def _traced(match: Match, words: list[Word]) -> Sighting:
    """With the columns that recognition passed over, or mixed up with those beside them."""
    for number, panel in enumerate(match.page.panels):
        for column, cells in enumerate(zip(*panel.cells, strict=True)):
            own = {p for p in match.readings if (p.panel, p.column) == (number, column)}
            right = [p for p in own if _is_right(match, p)]
            if len(right) >= sum(map(bool, cells)) * (WHOLE if len(panel.columns) > 1 else 1):
                continue
            taken = {
                r.origin for p, r in match.readings.items() if p not in own and _is_right(match, p)
            }
            traced = trace_column(cells, [word for word in words if word not in taken])
            if len(traced) > len(right):
                used = set(traced.values())
                match.readings = {
                    p: r for p, r in match.readings.items() if p not in own and r.origin not in used
                } | {Place(number, r, column): Reading(w.text, origin=w) for r, w in traced.items()}
                match.score += len(traced) - len(right)
    return Sighting(match, words)


def _is_right(match: Match, place: Place) -> bool:
    word, cell = match.readings[place].origin, match.cell(place)
    digits = spelling(word) if isinstance(word, Word) else ""
    return bool(digits and cell and cell_digits(cell).endswith(digits))


def _wholes(library: Library) -> dict[str, str]:
    """A named page's entries by their last digits: it may leave out any number of leading ones.

    These only help to find the cells. What stands in them is judged from the words themselves.
    """
    panels = library.page_of(0)[1].panels if library.is_one_page else []
    figures = {cell_digits(c) for panel in panels for row in panel.cells for c in row if c}
    tails = [(f[-size:], f) for f in figures for size in range(SHORTEST_TAIL, len(f) + 1)]
    counts = Counter(tail for tail, _ in tails)
    return {tail: figure for tail, figure in tails if counts[tail] == 1}


def _merit(found: list[Sighting]) -> float:
    """Short figures are right by chance; and a whole figure is better than its last group."""
    return sum(
        (min(len(digits), 4) + len(digits) / 10) * (0.9 if sighting.runs_upward else 1)
        for sighting in found
        for digits in sighting.right.values()
    )


def _rank(found: list[Sighting]) -> float:
    """One whole page is likelier than parts of two with as many figures right."""
    return _merit(found) * (1.25 if _is_whole(found) else 1)


def _is_whole(found: list[Sighting]) -> bool:
    return bool(found) and all(
        s.match.score >= WHOLE * s.match.size and not s.runs_upward for s in found
    )


def _is_facing_strip(sighting: Sighting, found: list[Sighting], width: int) -> bool:
    """A column or two at the picture's edge, well clear of the page that fills it."""
    main = max(found, key=lambda other: len(other.right))
    own, theirs = sighting.paired.values(), main.paired.values()
    if sighting is main or 2 * len(own) > sighting.match.size:
        return False
    gap = max(
        min(w.left for w in own) - max(w.right for w in theirs),
        min(w.left for w in theirs) - max(w.right for w in own),
    )
    return gap > 5 * TYPE_PX and abs(fmean(w.left for w in own) / width - 0.5) > 0.3
