"""Makes rules of the pieces that were found: mends their breaks, and makes them meet squarely."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.marks import INK
from tablegen.regeneration.measure.regular import alike_in_ratio, made_alike

__all__ = [
    "BREAK",
    "CRUMB",
    "FAINTEST",
    "WANDER",
    "Stroke",
    "Track",
    "completed",
    "crossings_at",
    "joined",
    "squared",
]

FAINTEST = 45
"""The least darkness of a rule."""
WANDER = 0.7 * TYPE_PX
"""How far the pieces of one rule may stand to either side of it."""
BREAK, FADED_BREAK = 0.7 * TYPE_PX, 6 * TYPE_PX
"""The longest gap in one rule: a clean one, and one with traces of ink along it."""
TRACES = 0.3
"""The share of such a gap that has them."""
CROSSED = 0.03
"""With letters on more than this share of a gap, it is meant: a head spans the rule."""
MANY_PIECES = 4
"""An upright rule in so many pieces is worn or pieced together, and its gaps are not meant."""
FEWEST_ALIKE, MOST_OF_A_RULE = 4, 0.6
"""Among so many level rules of one length, one with this share of it is theirs, but faded."""
CRUMB = 0.2 * TYPE_PX
"""The breadth of what is left of a fine rule."""
REACH = 0.8 * TYPE_PX
"""A rule that ends so near another was meant to meet it."""
SAME_WEIGHT = 0.5
INK_SPREAD = 0.8
"""What is left of a rule's weight without the spread of the ink and of the scan."""


@dataclass(frozen=True)
class Stroke:
    """A level or an upright rule, or a piece of one."""

    is_upright: bool
    position: float
    """Its x if it is upright, or else its y."""
    start: float
    end: float
    weight: float
    darkness: float = 255
    """Along its crest."""

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def ends(self) -> Box:
        if self.is_upright:
            return self.position, self.start, self.position, self.end
        return self.start, self.position, self.end, self.position


Track = list[Stroke]
"""Pieces that are in line, the longest first, each described as if it were level."""


def crossings_at(x: float, level: Sequence[Stroke]) -> list[float]:
    return [rule.position for rule in level if rule.start - REACH < x < rule.end + REACH]


def completed(tracks: Sequence[list[Stroke]]) -> Iterator[Stroke]:
    """Where most rules run the whole way, one that has faded in places did so too."""
    whole = [rules[0] for rules in tracks if len(rules) == 1]
    start, end = np.median([(rule.start, rule.end) for rule in whole] or [(0, 0)], axis=0).tolist()
    alike = sum(abs(rule.start - start) + abs(rule.end - end) < 3 * REACH for rule in whole)
    for rules in tracks:
        is_within = rules[0].start > start - REACH and rules[-1].end < end + REACH
        is_most_of_it = sum(rule.length for rule in rules) > MOST_OF_A_RULE * (end - start)
        if alike >= FEWEST_ALIKE and is_within and is_most_of_it:
            yield replace(max(rules, key=lambda rule: rule.length), start=start, end=end)
        else:
            yield from rules


def _letters_across(band: Pixels) -> Array:
    """Mark where ink stands on the middle of a band, and is broader than a rule."""
    on_the_middle = band[len(band) // 3 : -len(band) // 3].max(axis=0, initial=0) > INK
    across: Array = on_the_middle & ((band > INK).sum(axis=0) > CRUMB)
    return across


def joined(track: Track, darkness: Pixels, crossings: Sequence[float] = ()) -> Iterator[Stroke]:
    """Join a track's pieces into rules, across the breaks of worn or short metal.

    A worn upright rule runs on to the places where level rules cross it.
    """
    position = float(np.average([p.position for p in track], weights=[p.length for p in track]))
    band = darkness[max(0, round(position - WANDER / 2)) : round(position + WANDER / 2)]
    traces, letters = band.max(axis=0) > FAINTEST / 2, _letters_across(band)
    is_worn = bool(crossings) and len(track) >= MANY_PIECES

    def is_bridged(end: float, start: float) -> bool:
        gap, between = start - end, slice(int(end + BREAK / 3), int(start - BREAK / 3))
        if gap <= BREAK:
            return True
        is_whole_bay = all(any(abs(at - own) < REACH for at in crossings) for own in (end, start))
        if is_whole_bay or letters[between].sum() > CRUMB + CROSSED * gap:
            return False
        return is_worn or (gap <= FADED_BREAK and bool(traces[between].mean() > TRACES))

    stops = [Stroke(False, position, at, at, 0) for at in crossings if is_worn]
    first, *others = sorted([*track, *stops], key=lambda piece: piece.start)
    runs = [[first]]
    for piece in others:
        if is_bridged(max(own.end for own in runs[-1]), piece.start):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    for run in (run for run in runs if any(piece.weight for piece in run)):
        weight = np.average([p.weight for p in run], weights=[p.length for p in run])
        yield Stroke(False, position, run[0].start, max(p.end for p in run), float(weight))


def squared(rules: Sequence[Stroke]) -> list[Stroke]:
    """Give the rules a few weights, and make them meet each other and end together."""
    weights = alike_in_ratio([max(rule.weight, 1) for rule in rules], SAME_WEIGHT)
    rules = [replace(r, weight=INK_SPREAD * w) for r, w in zip(rules, weights, strict=True)]
    level, upright = ([rule for rule in rules if rule.is_upright == way] for way in (False, True))
    return [*_met(level, upright), *_met(upright, level)]


def _met(rules: Sequence[Stroke], crossing: Sequence[Stroke]) -> Iterator[Stroke]:
    starts = made_alike([rule.start for rule in rules], REACH)
    ends = made_alike([rule.end for rule in rules], REACH)
    for rule, start, end in zip(rules, starts, ends, strict=True):
        across = [c for c in crossing if c.start - REACH < rule.position < c.end + REACH]
        yield replace(rule, start=_meeting(start, across, -1), end=_meeting(end, across, 1))


def _meeting(end: float, crossing: Sequence[Stroke], outward: int) -> float:
    """Move an end to the far edge of the rule that it nearly meets."""
    nearest = min(crossing, key=lambda rule: abs(rule.position - end), default=None)
    if nearest is None or abs(nearest.position - end) > REACH:
        return end
    return nearest.position + outward * nearest.weight / 2
