"""Telling a misprint from a misreading.

Both readers are blind. The entry is consulted only to ask more of them where they differ from it.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tablegen.collate.matches import Place, Reading
from tablegen.collate.scan.clean import Pixels
from tablegen.collate.scan.cutting import Cut
from tablegen.collate.scan.entries import Entry, spelling
from tablegen.collate.scan.ocr import other_views
from tablegen.collate.scan.segment import Run
from tablegen.collate.scan.shapes import Shapes, read_shapes
from tablegen.collate.scan.wear import Confusion, confusions, muddled, recurring
from tablegen.collate.scan.words import Word

__all__ = ["Verdicts", "give_verdicts"]

POOR = 0.08  # Where more figures than this are in doubt, the readers also fail together.
ASTRAY = 0.08  # Short figures agree by chance, so more wrong ones suggest a false alignment.
TOO_POOR = "the scan is too poor to tell"
FEW_SPECIMENS = 12

# The least confidence of the first reader and margin of the second, to agree and to differ.
AGREEING_CONFIDENCE, AGREEING_MARGIN = 0.5, 1.25
DIFFERING_CONFIDENCE, DIFFERING_MARGIN = 0.8, 2.0
ODD_SHAPE = 4  # times the page's median misfit: a damaged type, or a blot


class Verdicts(NamedTuple):
    readings: dict[Place, Reading]
    warnings: list[str]


def give_verdicts(
    page: Pixels, cuts: Mapping[Place, Cut], entries: Mapping[Place, Entry], others: Sequence[Word]
) -> Verdicts:
    """`others` are the figures outside the cells, such as labels, which also show the types."""
    words = {place: cut.word for place, cut in cuts.items() if cut.word and cut.word.digits}
    shapes = _second_reading(page, words, entries, others)
    read, doubts = _digits_and_doubts(page, words, shapes, entries)
    disputed = muddled((word.digits, shapes[place].digits) for place, word in words.items())
    warnings = _page_doubts(entries, read, doubts, disputed)
    odd_signs = Counter(
        (place.panel, place.column)
        for place, word in words.items()
        if (word.has_minus or cuts[place].dash) != (entries[place].cell.units < 0)
    )
    signed = Counter(place.panel for place in words if entries[place].cell.units < 0)
    readings = {}
    for place, cut in cuts.items():
        if place not in words:
            readings[place] = Reading("", cut.doubt or "no figure could be read here")
            continue
        word, entry, digits = words[place], entries[place], read[place]
        sign_is_telling = odd_signs[place.panel, place.column] <= 2 and signed[place.panel] >= 10
        doubt = cut.doubt or doubts[place]
        if entry.could_be(digits):
            text = entry.written(digits, minus=word.has_minus or cut.dash)
        else:
            text = word.text
            doubt = doubt or f"it has {len(digits)} digits, not {len(entry.digits)}"
        doubt = doubt or _sign_doubt(word.has_minus + cut.dash, entry, sign_is_telling)
        readings[place] = Reading(text, doubt or _point_doubt(word, entry), box=word.box)
    return Verdicts(readings, warnings)


def _digits_and_doubts(
    page: Pixels,
    words: Mapping[Place, Word],
    shapes: Mapping[Place, Shapes],
    entries: Mapping[Place, Entry],
) -> tuple[dict[Place, str], dict[Place, str]]:
    unsettled = sum(word.digits != shapes[place].digits for place, word in words.items())
    poor = _is_poor(unsettled, len(words))
    both = {p: _digits(page, word, shapes[p], entries[p], poor) for p, word in words.items()}
    return {p: pair[0] for p, pair in both.items()}, {p: pair[1] for p, pair in both.items()}


def _is_poor(doubted: int, cells: int) -> bool:
    return doubted > max(POOR * cells, 2)


def _page_doubts(
    entries: Mapping[Place, Entry],
    read: Mapping[Place, str],
    doubts: dict[Place, str],
    disputed: set[Confusion],
) -> list[str]:
    """Add the doubts that only the whole page shows. Returns the warnings."""
    doubted = {place for place, doubt in doubts.items() if doubt}
    differing = [p for p in read if p not in doubted and not entries[p].is_spelt(read[p])]
    if _is_poor(len(doubted), len(read)):
        doubts |= dict.fromkeys(differing, TOO_POOR)
        return [
            f"the scan is too poor to judge: {len(doubted)} of {len(read)} figures are in doubt, "
            "so every difference is left for review; scan it in grey at 300 dpi or more"
        ]
    if sum(len(entries[p].digits) < 4 for p in differing) > max(ASTRAY * len(read), 12):
        doubts |= dict.fromkeys(differing, "the page may have been aligned wrongly")
        return ["so many short figures differ that this may be another page, or a column out"]
    worn = recurring(entries, read, doubted)
    for place in differing:
        if (found := confusions(entries[place], read[place])) and found <= worn | disputed:
            doubts[place] = "{} and {} are often confused on this page".format(*min(found))
    return [
        f"{right} is read as {wrong} again and again, so the type or the scan may be at fault; "
        f"a misprint of {right} for {wrong} could pass unseen"
        for right, wrong in sorted(worn)
    ]


def _second_reading(
    page: Pixels,
    words: Mapping[Place, Word],
    entries: Mapping[Place, Entry],
    others: Sequence[Word],
) -> dict[Place, Shapes]:
    """Its specimens are the digits that the first reader and the table name alike."""
    figures = list(words.values())
    taught = {
        index: entries[place].shared(word.digits)
        for index, (place, word) in enumerate(words.items())
        if entries[place].resembles(word.digits) or entries[place].is_spelt(spelling(word))
    }
    for index, (place, word) in enumerate(words.items()):
        if entries[place].is_spelt(spelling(word)):
            taught[index] = word.digits
    counts = Counter("".join(taught.values()))
    height = float(np.median([word.height for word in figures] or [0]))
    for word in others:
        rare = "".join(d if counts[d] < FEW_SPECIMENS else "?" for d in word.digits)
        clear = word.confidence > 0.98 and not any(map(str.isalpha, word.text))
        if clear and rare.strip("?") and abs(word.height - height) < 0.2 * height:
            taught[len(figures)] = rare
            figures.append(word)
    return dict(zip(words, read_shapes(page, figures, taught), strict=False))


def _digits(page: Pixels, word: Word, second: Shapes, entry: Entry, poor: bool) -> tuple[str, str]:
    """The digits, and any reason to doubt them."""
    digits = spelling(word)
    differ = f"one reader saw {word.digits} and the other {second.digits or 'no digit'}"
    agrees = entry.is_spelt(digits)
    confidence = DIFFERING_CONFIDENCE if poor else AGREEING_CONFIDENCE
    margin = DIFFERING_MARGIN if poor else AGREEING_MARGIN
    if word.digits == second.digits and agrees and word.confidence >= confidence:
        return digits, "" if second.margins.min() >= margin else "a digit is indistinct"
    if poor or not second.digits:
        return digits, differ if word.digits != second.digits else TOO_POOR
    views = other_views(page, Run(word.middle, word.height, ((word.left, word.right),)))
    backing = [view.confidence for view in [word, *views] if view.digits == second.digits]
    if 2 * len(backing) <= len(views) + 1:
        return digits, differ if word.digits != second.digits else "its readings vary"
    digits = digits if word.digits == second.digits else second.digits
    if not entry.could_be(digits):
        return digits, ""
    if entry.is_spelt(digits):
        clear = second.margins.min() >= DIFFERING_MARGIN
        return digits, "" if clear else "a digit is indistinct"
    if any(entry.is_spelt(spelling(view)) for view in [word, *views]):
        return digits, "it was also read as the computed value"
    wrong = np.array([mark == "?" for mark in entry.shared(digits)])
    if len(wrong) != len(second.margins) or not wrong.any():  # 1°2′5″, or 99 for 100
        wrong = np.ones(len(second.margins), bool)
    if max(backing) < DIFFERING_CONFIDENCE or second.margins[wrong].min() < DIFFERING_MARGIN:
        return digits, "the digit that differs is indistinct"
    if second.oddness[wrong].max() > ODD_SHAPE:
        return digits, "the digit that differs is damaged, or unlike the page's others"
    return digits, "" if second.margins.min() >= AGREEING_MARGIN else "a digit is indistinct"


def _sign_doubt(seen: int, entry: Entry, is_telling: bool) -> str:
    """A hairline minus is too easily lost for its absence to count, and a leader may fake one."""
    if bool(seen) == (entry.cell.units < 0) or (seen == 2 and is_telling):
        return ""
    return "a dash before it may be a minus" if seen else "no minus sign can be seen"


def _point_doubt(word: Word, entry: Entry) -> str:
    """A lost point, or one between groups of digits, says nothing. One elsewhere does."""
    notation, decimals = entry.cell.notation, entry.cell.decimals
    found = re.fullmatch(r"\D*(\d+\.(\d+))\D*", word.text.replace(" ", ""))
    if not found or not decimals or notation.whole_units or notation.sexagesimal:
        return ""
    beyond = len(found[2]) - decimals
    between_groups = beyond % 3 == 0 if beyond >= 0 else -beyond % 3 == 0 or -beyond % 5 == 0
    return "" if between_groups else f"its point was read in another place: {found[1]}"
