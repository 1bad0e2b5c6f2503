"""Giving a picture's words to the aligner, without the strip of the facing page at its edge."""

from collections.abc import Callable

import numpy as np

from tablegen.collate.matches import LEFT, Recognition
from tablegen.collate.scan.segment import spans
from tablegen.collate.scan.words import TYPE_PX, Line
from tablegen.collate.tokens import Sheet, Token

__all__ = ["align_lines"]

STRIP_SHARE = 0.2  # of the width of the print, at most
SPINE_PX = 4 * TYPE_PX  # The margins at the spine are at least so wide,
WIDER = 1.4  # and so much wider than any gap between columns.
STRAYS = 3  # So many words may cross a gap: titles do.


def align_lines(
    source: str, lines: list[Line], find: Callable[[Sheet], Recognition]
) -> tuple[Sheet, Recognition]:
    """What looks like such a strip may be the labels, or a column, so the score has the say."""
    tried = []
    if inner := _without_strip(lines):
        sheet = _sheet(source, inner)
        tried.append((sheet, found := find(sheet)))
        if found.matches and all(
            len(match.readings) >= 0.95 * match.size and LEFT in {p.column for p in match.labels}
            for match in found.matches
        ):
            return tried[0]
    whole = _sheet(source, lines)
    tried.append((whole, find(whole)))
    return max(tried, key=lambda each: max((m.score for m in each[1].matches), default=0))


def _without_strip(lines: list[Line]) -> list[Line]:
    """Nothing if there is no strip."""
    words = [word for line in lines for word in line if word.digits]
    cover = np.zeros(max((word.right for word in words), default=0), int)
    for word in words:
        cover[word.left : word.right] += 1
    columns = spans(cover > STRAYS)
    if len(columns) < 3:
        return []
    lefts, rights = np.array(columns).T
    gaps = lefts[1:] - rights[:-1]
    at = int(gaps.argmax())
    before, after = rights[at] - lefts[0], rights[-1] - lefts[at + 1]
    is_spine = gaps[at] > max(SPINE_PX, WIDER * np.sort(gaps)[-2])
    if not is_spine or min(before, after) > STRIP_SHARE * (before + after):
        return []
    spine = rights[at] + gaps[at] / 2
    return [[word for word in line if (word.left > spine) == (after > before)] for line in lines]


def _sheet(source: str, lines: list[Line]) -> Sheet:
    tokens = (
        [Token(w.text, n, box=w.box, after_rule=w.after_rule, origin=w) for w in line if w.text]
        for n, line in enumerate(lines, 1)
    )
    return Sheet(source, list(filter(None, tokens)))
