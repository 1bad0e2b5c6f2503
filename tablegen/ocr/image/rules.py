"""Erasing a straight page's rules, which would be read as 1 and as a minus."""

import cv2
import numpy as np

from tablegen.ocr.image.blobs import Array, Blobs, Pixels, block, dilated, opened, spans
from tablegen.ocr.image.clean import inked
from tablegen.ocr.words import TYPE_PX

__all__ = ["erase_rules"]


class Settings:
    faint_below = (
        200  # A pale rule counts only if it is longer and thinner than a black one need be.
    )
    shortest_level_px, shortest_faint_level_px = 3 * TYPE_PX, 5 * TYPE_PX  # longer than a dash
    shortest_upright_px, shortest_faint_upright_px = 2.4 * TYPE_PX, 4 * TYPE_PX  # than two 1s
    thickest_faint_level_px, thickest_faint_upright_px = 9, 11
    surely_level_px = 12 * TYPE_PX  # No row of serifs runs together so far.
    surely_upright_px = 3.5 * TYPE_PX  # nor any column of stems
    clear_of_type = 0.15  # A shorter level rule has less ink than this share above and below it.
    widest_px = 0.3 * TYPE_PX
    touched_on_both_sides = (
        0.08  # A stroke with print on both sides for more of its length is type.
    )
    touched_on_a_side = 0.5
    untouched = 0.1  # With less than this, even a thick stroke is a rule.
    tallest_type_px = 1.5 * TYPE_PX  # A taller narrow blob is a scrap of a rule,
    on_the_track = 0.8  # as is a shorter one with this share of it in line with a rule.


def erase_rules(page: Pixels) -> tuple[Pixels, Array]:
    """Return the page without its rules, and a mask of where the upright ones were."""
    ink, faint = inked(page), (page < Settings.faint_below).view(np.uint8)
    level = _level_rules(ink, faint)
    upright = _upright_rules(ink, faint, level)
    erased = dilated(level | upright, 3, 3)
    scraps = _scraps(ink & ~erased, upright)
    return cv2.max(page, 255 * (erased | dilated(scraps, 5, 5))), upright | scraps


def _level_rules(ink: Array, faint: Array) -> Array:
    """Find the long level strokes, but for the tops or feet of heavy type that run together."""
    pale = opened(faint, Settings.shortest_faint_level_px, 1)
    pale &= ~opened(pale, 1, Settings.thickest_faint_level_px)
    strokes = Blobs(opened(ink, Settings.shortest_level_px, 1) | pale)
    reach, is_rule = TYPE_PX // 3, []
    for left, top, width, height, _ in strokes.stats:
        rows = [max(0, top - reach), min(top + height + reach, len(ink) - 1)]
        beside = ink[rows, left : left + width].mean(axis=1).max()
        is_rule.append(width > Settings.surely_level_px or beside < Settings.clear_of_type)
    return strokes.mask_of(is_rule)


def _upright_rules(ink: Array, faint: Array, level: Array) -> Array:
    """Find the long upright strokes, but for stems of crowded type and rules that show through."""
    pale = opened(faint, 1, Settings.shortest_faint_upright_px)
    pale &= ~opened(pale, Settings.thickest_faint_upright_px, 1)
    upright = opened(ink, 1, Settings.shortest_upright_px) | pale
    strokes = Blobs(upright)
    if not len(strokes.area):
        return upright
    other_ink: Array = ink & ~dilated(upright | level, 3, 3)
    to_left: Array = cv2.dilate(other_ink, block(9, 1), anchor=(8, 0))
    to_right: Array = cv2.dilate(other_ink, block(9, 1), anchor=(0, 0))
    touched = strokes.share_in(to_left | to_right)
    is_free = strokes.share_in(to_left & to_right) < Settings.touched_on_both_sides
    is_free &= touched < Settings.touched_on_a_side
    is_solid = strokes.share_in(opened(ink, 1, Settings.surely_upright_px)) > 0.5
    is_slender = strokes.area < Settings.widest_px * strokes.height
    return strokes.mask_of((is_slender & (is_solid | is_free)) | (touched < Settings.untouched))


def _scraps(ink: Array, upright: Array) -> Array:
    """Find the pieces of broken upright rules: taller than type, or narrow and in line."""
    blobs = Blobs(ink)
    is_narrow = blobs.width < 0.2 * TYPE_PX + 0.12 * blobs.height  # It may lean a little.
    is_thin = blobs.area < 0.28 * TYPE_PX * blobs.height
    is_tall = is_narrow & is_thin & (blobs.height > Settings.tallest_type_px)
    for index in np.flatnonzero(is_tall).tolist():
        is_tall[index] = not _is_type(blobs.cut_out(index))
    track = dilated(upright | blobs.mask_of(is_tall), 5, 5 * TYPE_PX)
    is_in_line = (blobs.share_in(track) > Settings.on_the_track) & (
        blobs.width < Settings.widest_px
    )
    return blobs.mask_of(is_tall | is_in_line)


def _is_type(stroke: Array) -> bool:
    """Whether an upright stroke bows or swells at every line, as touching brackets and 1s do."""
    widths = stroke.sum(axis=1)
    middles = stroke @ np.arange(stroke.shape[1]) / widths
    reach = TYPE_PX // 2
    bows = middles[reach:-reach] - (middles[: -2 * reach] + middles[2 * reach :]) / 2
    swellings = len(spans(widths > np.median(widths) + 0.1 * TYPE_PX, 2))
    return bool(np.median(abs(bows)) > 0.06 * TYPE_PX or swellings > len(stroke) / (1.5 * TYPE_PX))
