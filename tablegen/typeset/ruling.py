"""Rules, frames and leaders in each of their styles. Lengths are pt."""

from collections.abc import Iterator

from tablegen.tabulation.style import RuleStyle
from tablegen.typeset.ink import Area, Rule

__all__ = ["frame", "leader", "ruled"]

# Each stroke's distance from the rule's middle, and its weight.
_STROKES: dict[RuleStyle, list[tuple[float, float]]] = {
    "none": [],
    "thin": [(0, 0.35)],
    "thick": [(0, 0.9)],
    "double": [(-1.1, 0.35), (1.1, 0.35)],
}
# The weight, the dash and the gap, in ems.
_LEADERS_EM = {"dots": (0.11, 0, 0.5), "dashes": (0.05, 0.33, 0.17)}


def ruled(x1: float, y1: float, x2: float, y2: float, style: RuleStyle) -> Iterator[Rule]:
    """Yield the strokes of a level or an upright rule."""
    for offset, weight in _STROKES[style]:
        across, down = (offset, 0.0) if x1 == x2 else (0.0, offset)
        yield Rule(x1 + across, y1 + down, x2 + across, y2 + down, weight)


def frame(area: Area, style: RuleStyle, *, open_sides: bool) -> Iterator[Rule]:
    """Yield the strokes of a frame, which meet squarely at its corners."""
    if open_sides:
        for level in (area[1], area[3]):
            yield from ruled(area[0], level, area[2], level, style)
        return
    for offset, weight in _STROKES[style]:
        left, top = area[0] - offset, area[1] - offset
        right, bottom = area[2] + offset, area[3] + offset
        for level in (top, bottom):
            yield Rule(left - weight / 2, level, right + weight / 2, level, weight)
        for side in (left, right):
            yield Rule(side, top, side, bottom, weight)


def leader(left: float, right: float, baseline: float, style: str, size: float) -> Rule:
    """Make a leader that is drawn from its right end, so that its dots stand in columns."""
    weight, dash, gap = (size * length for length in _LEADERS_EM[style])
    level = baseline - weight / 2
    return Rule(right, level, left, level, weight, (dash, gap))
