"""Finds a page's rules, mends their breaks, and makes them straight and square."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.clean import Array, Pixels, block
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import box_mask, slices
from tablegen.regeneration.measure.marks import INK, find_marks
from tablegen.regeneration.measure.regular import alike_in_ratio, made_alike

__all__ = ["Stroke", "lift_rules", "squared"]

FAINTEST = 45
"""The least darkness of a rule."""
SHORTEST_PIECE = 1.6 * TYPE_PX
"""Longer than any stroke of the tables' type."""
SHORTEST_RULE = 3.4 * TYPE_PX
"""Longer than a fraction's bar or a bracket. Shorter ones count if they are in line with one."""
THICKEST = 0.6 * TYPE_PX
WANDER = 0.7 * TYPE_PX
"""How far the pieces of one rule may stand to either side of it."""
BREAK, FADED_BREAK = 0.7 * TYPE_PX, 6 * TYPE_PX
"""The longest gap in one rule: a clean one, and one with traces of ink along it."""
TRACES = 0.3
"""The share of such a gap that has them."""
CROSSED = 0.03
"""With letters on more than this share of a gap, it is meant: a head spans the rule."""
MOST_INK_BESIDE = 0.25
"""With more along one side, a stroke is the feet or the stems of type."""
EVENLY_INKED = 0.8
"""A rule has so much of its darkness all along it. Blurred letters that run together have not."""
MANY_PIECES = 4
"""An upright rule in so many pieces is worn or pieced together, and its gaps are not meant."""
FEWEST_ALIKE, MOST_OF_A_RULE = 4, 0.6
"""Among so many level rules of one length, one with this share of it is theirs, but faded."""
CRUMB = 0.2 * TYPE_PX
"""The breadth of what is left of a fine rule."""
SHOWS_THROUGH = 0.45
SCRAPS = {False: 0.8 * TYPE_PX, True: 1.25 * TYPE_PX}
"""The shortest scrap of a level rule, longer than a minus, and of an upright, taller than an l."""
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


def lift_rules(
    darkness: Pixels, figures: Sequence[Box], in_brackets: Sequence[Box]
) -> list[Stroke]:
    """Find the rules, and erase them from the picture.

    Brackets that touch from line to line are like a rule, so their boxes are not searched.
    """
    searched = darkness.copy()
    for box in in_brackets:
        searched[slices(box)] = 0
    pictures = {False: searched, True: cv2.transpose(_with_crumbs_joined(searched))}
    tracks, inks = {}, {}
    for is_upright, picture in pictures.items():
        tracks[is_upright], inks[is_upright] = _level_tracks(picture)
    darkness[cv2.dilate(inks[False] | cv2.transpose(inks[True]), block(5, 5)) > 0] = 0
    _lift_scraps(darkness, figures, tracks)
    level = list(_completed([list(_joined(track, searched)) for track in tracks[False]]))
    upright = [
        replace(rule, is_upright=True)
        for track in tracks[True]
        for rule in _joined(track, pictures[True], _crossings(track[0].position, level))
    ]
    return level + upright


def _crossings(x: float, level: Sequence[Stroke]) -> list[float]:
    return [rule.position for rule in level if rule.start - REACH < x < rule.end + REACH]


def _with_crumbs_joined(darkness: Pixels) -> Pixels:
    """Join up the dots to which a scan has reduced a fine upright rule."""
    labels, boxes = find_marks(darkness, FAINTEST)
    is_crumb = np.append(False, boxes[:, 2] - boxes[:, 0] <= CRUMB)
    crumbs = cv2.dilate(darkness * is_crumb[labels], block(3, 1))
    joined = cv2.morphologyEx(crumbs, cv2.MORPH_CLOSE, block(1, BREAK))
    joined = cv2.morphologyEx(joined, cv2.MORPH_OPEN, block(1, SHORTEST_RULE))
    return cv2.max(darkness, joined)


def _completed(tracks: Sequence[list[Stroke]]) -> Iterator[Stroke]:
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


def _level_tracks(darkness: Pixels) -> tuple[list[Track], Array]:
    """Return the pieces of the level rules, and a mask of their ink."""
    along = cv2.morphologyEx(darkness, cv2.MORPH_OPEN, block(SHORTEST_PIECE, 1))
    # Only the crest counts, or the halves of a blurred double rule would be one.
    near_peak = cv2.convertScaleAbs(cv2.dilate(along, block(1, 9)), alpha=0.7)
    crest = cv2.compare(along, cv2.max(near_peak, FAINTEST), cv2.CMP_GT)
    outlines, _ = cv2.findContours(crest, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    boxes = [
        (x, y, x + width, y + height) for x, y, width, height in map(cv2.boundingRect, outlines)
    ]
    pieces = {piece: box for box in boxes if (piece := _piece(darkness, along, crest, box))}
    tracks = [
        track
        for track in _tracks(list(pieces))
        if max(rule.length for rule in _joined(track, darkness)) >= SHORTEST_RULE
    ]
    tracks = _on_this_side(tracks)
    ink = np.zeros_like(darkness)
    for piece in (piece for track in tracks for piece in track):
        ink[slices(pieces[piece])] = crest[slices(pieces[piece])]
    return tracks, cv2.dilate(ink, block(1, 3))


def _on_this_side(tracks: Sequence[Track]) -> list[Track]:
    """Leave out the rules that show through from the back, which are much paler than the rest."""
    darkness = [np.average([p.darkness for p in t], weights=[p.length for p in t]) for t in tracks]
    least = SHOWS_THROUGH * np.percentile(darkness or [0], 85)
    return [track for track, own in zip(tracks, darkness, strict=True) if own >= least]


def _piece(darkness: Pixels, along: Pixels, crest: Array, box: Box) -> Stroke | None:
    """Measure the crest in a box. Return None if it is too thick, or is part of some type."""
    rows, columns = slices(box)
    own = crest[rows, columns] > 0
    thickness = float(np.median(own.sum(axis=0)))
    if thickness > THICKEST or own.shape[1] < SHORTEST_PIECE / 2:
        return None
    middles = rows.start + np.arange(len(own)) @ own / np.maximum(own.sum(axis=0), 1)
    reach = round(thickness / 2) + 2
    offsets = np.arange(-reach - 5, reach + 6)[:, None]
    across = np.clip(middles.round().astype(int) + offsets, 0, len(darkness) - 1)
    section = darkness[across, np.arange(columns.start, columns.stop)] / 255
    # The other half of a double rule lies beside it too, but unlike type it is unbroken.
    is_beside_type = any(
        side.mean() > MOST_INK_BESIDE and side.mean(axis=0).std() > 0.2
        for side in (section[:4], section[-4:])
    )
    is_even = along[rows, columns][own].mean() > EVENLY_INKED * darkness[rows, columns][own].mean()
    if is_beside_type and not (is_even and own.shape[1] > 2 * SHORTEST_RULE):
        return None
    weight = float(np.median(section[5:-5].sum(axis=0)))
    return Stroke(
        False,
        float(np.median(middles)) + 0.5,
        box[0],
        box[2],
        weight,
        float(np.median(section[5:-5].max(axis=0))) * 255,
    )


def _lift_scraps(darkness: Pixels, figures: Sequence[Box], tracks: dict[bool, list[Track]]) -> None:
    """Add to the tracks the thin marks that lie on them, too short or bent to be found alone."""
    if not any(tracks.values()):
        return
    labels, boxes = find_marks(darkness, FAINTEST)
    in_figures = box_mask(darkness.shape, figures)
    for label, (left, top, right, bottom) in enumerate(boxes.tolist(), 1):
        x, y, is_upright = (left + right) // 2, (top + bottom) // 2, bottom - top > right - left
        position, start, end = (x, top, bottom) if is_upright else (y, left, right)
        breadth = min(bottom - top, right - left)
        if end - start < max(SCRAPS[is_upright], 2.5 * breadth) or breadth > THICKEST:
            continue
        near = [
            track
            for track in tracks[is_upright]
            if abs(track[0].position - position) < WANDER
            and any(
                p.start - SHORTEST_PIECE < end and start < p.end + SHORTEST_PIECE for p in track
            )
        ]
        if near and not in_figures[y, x]:
            track = min(near, key=lambda track: abs(track[0].position - position))
            track.append(replace(track[0], start=start, end=end))
            darkness[top:bottom, left:right][labels[top:bottom, left:right] == label] = 0


def _tracks(pieces: Sequence[Stroke]) -> list[Track]:
    """Gather the pieces that are in line. Those that lie side by side make a double rule."""
    tracks: list[Track] = []
    for piece in sorted(pieces, key=lambda piece: -piece.length):
        near = [
            track
            for track in tracks
            if abs(track[0].position - piece.position) < WANDER
            and not any(_lie_side_by_side(piece, other) for other in track)
        ]
        if near:
            min(near, key=lambda track: abs(track[0].position - piece.position)).append(piece)
        else:
            tracks.append([piece])
    return tracks


def _lie_side_by_side(one: Stroke, other: Stroke) -> bool:
    overlap = min(one.end, other.end) - max(one.start, other.start)
    apart = abs(one.position - other.position) > (one.weight + other.weight) / 2
    return apart and overlap > 0.6 * min(one.length, other.length)


def _letters_across(band: Pixels) -> Array:
    """Mark where ink stands on the middle of a band, and is broader than a rule."""
    on_the_middle = band[len(band) // 3 : -len(band) // 3].max(axis=0, initial=0) > INK
    across: Array = on_the_middle & ((band > INK).sum(axis=0) > CRUMB)
    return across


def _joined(track: Track, darkness: Pixels, crossings: Sequence[float] = ()) -> Iterator[Stroke]:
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
