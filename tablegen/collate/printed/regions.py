"""A sheet cut into regions that stand side by side, each a list of lines.

A picture may show two pages, a strip of the facing page, or a small table beside a large one.
"""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

from tablegen.collate.layout.blocks import Block, TextLine, text_lines
from tablegen.collate.layout.paper import follow_lines
from tablegen.collate.printed.lines import holds_figures, phrases
from tablegen.collate.printed.roughness import is_even, smoothest_numbers
from tablegen.collate.printed.subcolumns import Subcolumn, merge_subcolumns, paper_subcolumns
from tablegen.collate.tokens import Sheet, Token
from tablegen.collate.trace import note

__all__ = ["sheet_regions"]

SPINE = 4.0
"""The least white between two pages, in heights of a digit."""
CONSPICUOUS = 1.5
"""A spine is so many times as wide as the gaps between the columns on either side of it."""
SIDE_GAP = 1.2
"""The least white between two tables."""
FACING_GAP = 7.0
"""A narrow table with labels of its own is the facing page's only if it is this far off."""
FACING_SHARE = 0.25
"""A strip of the facing page is narrower than this share of the page beside it."""
LEVEL_WITHIN = 0.3
LEVEL_SHARE = 0.85
"""Two sides share their rows if so many of a subcolumn's figures are level with some across."""
SHORT_SHARE = 0.6
"""A side table is lower than this share of its neighbour."""
FEWEST_LINES = 5


def sheet_regions(sheet: Sheet) -> list[Block]:
    """Return the sheet's regions from left to right. A strip of the facing page is left out."""
    tokens = [token for line in sheet.lines for token in line]
    if any(token.box for token in tokens):
        return _paper_regions(tokens)
    lines = [words for line in sheet.lines if line for words in text_lines(line) if words.words]
    return [Block([_with_word_columns(line) for line in lines], on_paper=False)]


def _with_word_columns(line: TextLine) -> TextLine:
    return line._replace(tabular=line.tabular or (line.width > 1 and holds_figures(line.words)))


def _paper_regions(tokens: Sequence[Token]) -> list[Block]:
    lines = [TextLine(words, holds_figures(phrases(words))) for words in follow_lines(tokens)]
    rows = {number: line for number, line in enumerate(lines) if line.tabular}
    subcolumns = [subcolumn for subcolumn in paper_subcolumns(rows) if len(subcolumn.figures) > 1]
    gaps = [right.left - left.right for left, right in pairwise(subcolumns)]
    widest_first = sorted(range(len(gaps)), key=lambda index: -gaps[index])
    cut = next((n for n in widest_first if _parts_tables(subcolumns, gaps, n)), None)
    if cut is None:
        return [Block(lines, on_paper=True)]
    middle = subcolumns[cut].right + gaps[cut] / 2
    widths = (
        subcolumns[cut].right - subcolumns[0].left,
        subcolumns[-1].right - subcolumns[cut + 1].left,
    )
    note(f"the page is cut in two at {middle:.1f} digit heights from the left")
    regions = []
    for is_left, width in zip((True, False), widths, strict=True):
        own = subcolumns[: cut + 1] if is_left else subcolumns[cut + 1 :]
        is_far = gaps[cut] >= (FACING_GAP if _begins_with_labels(own) else SPINE)
        if not is_far or width > FACING_SHARE * max(widths):
            words = (word for line in lines for word in line.words)
            regions += _paper_regions(
                [word.fragment.tokens[0] for word in words if (word.left < middle) == is_left]
            )
    return regions


def _parts_tables(subcolumns: Sequence[Subcolumn], gaps: Sequence[float], index: int) -> bool:
    """Whether the gap after a subcolumn lies between two tables, and not between two columns."""
    left, right, gap = subcolumns[: index + 1], subcolumns[index + 1 :], gaps[index]
    if gap < SIDE_GAP:
        return False
    others = sorted([*gaps[:index], *gaps[index + 1 :]], reverse=True)
    # The widest of the others may be where leaders run from the labels.
    is_spine = gap >= max(SPINE, CONSPICUOUS * (others[1:2] or others or [gap])[0])
    if len(left) == 1 and _begins_with_labels(left) and not _begins_with_labels(right):
        return False  # Labels may stand far off, and between the lines of their entries.
    if is_spine and not _share_rows(left, right):
        return True
    if len(right[0].figures) < FEWEST_LINES:
        is_tiny = max(subcolumn.height for subcolumn in right[:3]) < left[-1].height / 4
        return len(right) > 2 and is_tiny
    if not _begins_with_labels(right):
        return False
    if len(left) == 1:
        return is_spine and not _begins_with_labels(left)
    is_lower = _is_side_table(right, left) or _is_side_table(left[::-1], right[::-1])
    return len(right) > 1 and (is_spine or is_lower or not _share_rows(left, right))


def _begins_with_labels(subcolumns: Sequence[Subcolumn]) -> bool:
    """Whether the first subcolumn runs evenly, by itself or with minutes close behind it."""
    firsts = [subcolumns[0]]
    if len(subcolumns) > 1 and subcolumns[1].left - subcolumns[0].right < SIDE_GAP:
        firsts.append(merge_subcolumns(subcolumns[:2], 0))
    return any(is_even(smoothest_numbers(list(subcolumn.figures.values()))) for subcolumn in firsts)


def _is_side_table(side: Sequence[Subcolumn], main: Sequence[Subcolumn]) -> bool:
    """Whether the first subcolumns of one side are all much lower than the last of the other."""
    return max(subcolumn.height for subcolumn in side[:3]) < SHORT_SHARE * main[-1].height


def _share_rows(left: Sequence[Subcolumn], right: Sequence[Subcolumn]) -> bool:
    """Whether the figures near a gap are level with some across it, where both sides run."""
    shares = []
    for near, far in ((left[-2:], right), (right[:2], left)):
        across = sorted(cell.middle for subcolumn in far for cell in subcolumn.cells.values())
        for subcolumn in near:
            levels = [
                c.middle for c in subcolumn.cells.values() if across[0] <= c.middle <= across[-1]
            ]
            if len(levels) >= FEWEST_LINES:
                shares.append(sum(_is_among(level, across) for level in levels) / len(levels))
    return max(shares, default=1) >= LEVEL_SHARE


def _is_among(level: float, levels: Sequence[float]) -> bool:
    return bisect(levels, level - LEVEL_WITHIN) < bisect(levels, level + LEVEL_WITHIN)
