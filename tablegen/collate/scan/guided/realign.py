"""Checking the aligner's pairs of words and cells against their places on the paper."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

from tablegen.collate.matches import HEAD, Place
from tablegen.collate.scan import cells
from tablegen.collate.scan.cells import CellLocator, CellPrint, FreeWords, read_afresh
from tablegen.collate.scan.guided.expected import SHORT, Expected
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.words import TYPE_PX, Word, join_words

__all__ = ["locate_cells"]

SECOND_LINE_PX = 2.5 * TYPE_PX  # Some rows may take two lines, but no more.
LEADING_DIGITS_PX = 1.6 * TYPE_PX  # They may stand so far off, beyond a rule or a space.


def locate_cells(
    page: Pixels,
    all_words: Sequence[Word],
    aligned: Mapping[Place, Sequence[Word]],
    expected: Mapping[Place, Expected],
) -> dict[Place, CellPrint]:
    """The expected values decide which cells guide the others, and which are read afresh."""
    words = FreeWords(all_words, (word for parts in aligned.values() for word in parts))
    parts = {
        place: _with_leading_digits(words, place, aligned[place], expected[place])
        for place in sorted(aligned.keys() & expected.keys())
        if place.row != HEAD
    }
    guides = {p for p, own in parts.items() if expected[p].resembles(join_words(own).digits)}
    locator = CellLocator(words, parts, guides)
    locator.forget(list(_in_the_wrong_row(locator)))
    locator.forget([place for place in locator.known if _is_out_of_place(locator, place)])
    found = {}
    for place, figure in expected.items():
        if place.row == HEAD and place in aligned:
            word = join_words(aligned[place])
            found[place] = CellPrint(word, word.box, tuple(aligned[place]), is_flush=True)
        elif place.row != HEAD and (cell := locator.locate(place)):
            found[place] = cell if figure.could_be(cell.word.digits) else read_afresh(page, cell)
    return found


def _with_leading_digits(
    words: FreeWords, place: Place, aligned: Sequence[Word], expected: Expected
) -> list[Word]:
    """Take in the free words before an entry that are the digits which it lacks."""
    parts, word = list(aligned), join_words(aligned)
    for before in sorted(words.on_line(word.middle), key=lambda other: -other.right):
        is_near = -4 < word.left - before.right < LEADING_DIGITS_PX
        if is_near and before.digits and before not in words.taken and place.column >= 0:
            lacking = expected.digits[: max(0, len(expected.digits) - len(word.digits))]
            if lacking.endswith(before.digits):
                parts.append(before)
                words.taken.add(before)
                word = join_words(parts)
    return parts


def _in_the_wrong_row(locator: CellLocator) -> Iterator[Place]:
    """Short figures fit many rows, so each must stand by its row's long ones as the rest do."""
    askew_px, same_line_px = cells.Settings.askew_px, cells.Settings.same_line_px
    for rises in _rises_of_short_figures(locator):
        usual = median(rises.values())
        for place, rise in rises.items():
            alike = sum(abs(rise - other) < same_line_px for other in rises.values())
            is_second_line = alike > 2 and min(abs(rise), abs(usual)) < askew_px
            if abs(rise - usual) > (SECOND_LINE_PX if is_second_line else TYPE_PX):
                yield place


def _rises_of_short_figures(locator: CellLocator) -> list[dict[Place, float]]:
    """For each column, how far each short figure stands from the nearest long one of its row."""
    known = locator.known
    rises: dict[tuple[int, int, int], dict[Place, float]] = defaultdict(dict)
    for row in locator.rows.values():
        long = [p for p in row if locator.is_guide(p) and len(known[p].digits) > SHORT]
        for place in row:
            if long and len(known[place].digits) <= SHORT:
                _, mate = min((abs(p.column - place.column), p) for p in long)
                rise = known[place].middle - known[mate].middle
                rises[place.panel, place.column, mate.column][place] = rise
    return list(rises.values())


def _is_out_of_place(locator: CellLocator, place: Place) -> bool:
    """Whether a word is unlike its entry, and is not where the cells around would have it."""
    if locator.is_guide(place):
        return False
    guides = locator.column_guides(place)[: cells.Settings.column_mates]
    if len(guides) < cells.Settings.column_mates:
        return False
    word = locator.known[place]
    offsets = [abs(level - word.middle) for _, level in locator.estimated_levels(place)]
    is_level = min(offsets, default=0) < cells.Settings.askew_px
    return not (is_level and any(locator.known[guide].overlap(word) > 0 for guide in guides))
