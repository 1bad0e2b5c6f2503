"""Finds the pieces of a page's rules, and gathers those that are in line."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.blobs import block
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import box_mask, slices
from tablegen.regeneration.measure.marks import find_marks
from tablegen.regeneration.measure.strokes import (
    BREAK,
    CRUMB,
    FAINTEST,
    WANDER,
    Stroke,
    Track,
    completed,
    crossings_at,
    joined,
)

__all__ = ["lift_rules"]

SHORTEST_PIECE = 1.6 * TYPE_PX
"""Longer than any stroke of the tables' type."""
SHORTEST_RULE = 3.4 * TYPE_PX
"""Longer than a fraction's bar or a bracket. Shorter ones count if they are in line with one."""
THICKEST = 0.6 * TYPE_PX
MOST_INK_BESIDE = 0.25
"""With more along one side, a stroke is the feet or the stems of type."""
EVENLY_INKED = 0.8
"""A rule has so much of its darkness all along it. Blurred letters that run together have not."""
SHOWS_THROUGH = 0.45
"""A rule with less than this share of the darkness of the page's darker rules is on the back."""
SCRAPS = {False: 0.8 * TYPE_PX, True: 1.25 * TYPE_PX}
"""The shortest scrap of a level rule, longer than a minus, and of an upright, taller than an l."""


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
    level = list(completed([list(joined(track, searched)) for track in tracks[False]]))
    upright = [
        replace(rule, is_upright=True)
        for track in tracks[True]
        for rule in joined(track, pictures[True], crossings_at(track[0].position, level))
    ]
    return level + upright


def _with_crumbs_joined(darkness: Pixels) -> Pixels:
    """Join up the dots to which a scan has reduced a fine upright rule."""
    marks, _ = find_marks(darkness, FAINTEST)
    crumbs = cv2.dilate(darkness * marks.mask_of(marks.width <= CRUMB), block(3, 1))
    bridged = cv2.morphologyEx(crumbs, cv2.MORPH_CLOSE, block(1, BREAK))
    bridged = cv2.morphologyEx(bridged, cv2.MORPH_OPEN, block(1, SHORTEST_RULE))
    return cv2.max(darkness, bridged)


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
        if max(rule.length for rule in joined(track, darkness)) >= SHORTEST_RULE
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
    marks, boxes = find_marks(darkness, FAINTEST)
    in_figures = box_mask(darkness.shape, figures)
    for index, (left, top, right, bottom) in enumerate(boxes.tolist()):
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
            darkness[top:bottom, left:right][marks.cut_out(index)] = 0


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
