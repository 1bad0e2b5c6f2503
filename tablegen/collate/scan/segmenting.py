"""Finding the runs of print on a straight page, whatever its rules, leaders and typeface."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from tablegen.collate.scan.ink import Array, Pixels, blobs, block, inked
from tablegen.collate.scan.words import TYPE_PX

__all__ = ["THINNEST_PX", "Run", "erase_rules", "find_runs", "spans"]

RUN_GAP_PX = 1.0 * TYPE_PX
WORD_GAP_PX = 0.3 * TYPE_PX
THINNEST_PX = 3  # Even a plain 1 is broader than a scrap of a rule.


@dataclass(frozen=True)
class Run:
    """Print that the recogniser reads at one go, with the stretches of ink that make it up."""

    middle: float
    height: float
    stretches: tuple[tuple[int, int], ...]

    @property
    def left(self) -> int:
        return self.stretches[0][0]

    @property
    def right(self) -> int:
        return self.stretches[-1][1]


def spans(mask: Array, bridging: float = 0) -> list[tuple[int, int]]:
    """Start and end of each stretch of true values. Gaps up to `bridging` do not count."""
    places = np.flatnonzero(mask)
    parts = np.split(places, np.flatnonzero(np.diff(places) > bridging + 1) + 1)
    return [(int(part[0]), int(part[-1]) + 1) for part in parts if part.size]


def erase_rules(page: Pixels) -> tuple[Pixels, Array]:
    """The page without its rules, which would read as 1 and −; and where the upright ones were."""
    ink, faint = inked(page), (page < 200).astype(np.uint8)
    level = cv2.morphologyEx(ink, cv2.MORPH_OPEN, block(3 * TYPE_PX, 1))
    level |= _thin(cv2.morphologyEx(faint, cv2.MORPH_OPEN, block(5 * TYPE_PX, 1)), block(1, 9))
    level = _free_standing(level, ink)
    upright = cv2.morphologyEx(ink, cv2.MORPH_OPEN, block(1, 2.4 * TYPE_PX))
    upright |= _thin(cv2.morphologyEx(faint, cv2.MORPH_OPEN, block(1, 4 * TYPE_PX)), block(11, 1))
    erased = cv2.dilate(level | upright, block(3, 3))
    scraps = _scraps(ink & ~erased, upright)
    upright |= scraps
    erased |= cv2.dilate(scraps, block(5, 5))
    return np.where(erased, np.uint8(255), page), upright


def _thin(mask: Array, too_thick: Array) -> Array:
    thin: Array = mask & ~cv2.morphologyEx(mask, cv2.MORPH_OPEN, too_thick)
    return thin


def _free_standing(level: Array, ink: Array) -> Array:
    """Drop the short strokes that are only the tops or the feet of heavy type run together."""
    labels, stats = blobs(level)
    reach = TYPE_PX // 3
    is_rule = [
        width > 12 * TYPE_PX
        or ink[[max(0, top - reach), min(top + height + reach, len(ink) - 1)], left : left + width]
        .mean(axis=1)
        .max()
        < 0.15
        for left, top, width, height, _ in stats
    ]
    rules: Array = np.array([0, *is_rule], np.uint8)[labels]
    return rules


def _scraps(ink: Array, upright: Array) -> Array:
    """Pieces of broken upright rules: taller than type, or narrow and in line with a rule."""
    labels, stats = blobs(ink)
    width, height, area = stats[:, 2], stats[:, 3], stats[:, 4]
    tall = (height > 1.5 * TYPE_PX) & (width < 0.3 * height) & (area < 0.25 * TYPE_PX * height)
    track = cv2.dilate(upright | np.r_[False, tall][labels], block(5, 5 * TYPE_PX))
    on_track = np.bincount(labels[(track & ink) > 0], minlength=len(stats) + 1)[1:]
    in_line = (on_track > 0.8 * area) & (width < 0.3 * TYPE_PX)
    scraps: Array = np.r_[False, tall | in_line][labels].astype(np.uint8)
    return scraps


def find_runs(page: Pixels, upright_rules: Array) -> list[Run]:
    """Smear the ink sideways into bars; the crest of each bar is the middle of a line of type."""
    ink = _without_dust(inked(page))
    bars = cv2.dilate(ink * 255, block(1.3 * TYPE_PX, 1))
    density = cv2.GaussianBlur(bars, (0, 0), sigmaX=0.3 * TYPE_PX, sigmaY=0.3 * TYPE_PX)
    crest = (density == cv2.dilate(density, block(1, 0.9 * TYPE_PX))) & (density > 135)
    crest_bands = cv2.dilate(crest.astype(np.uint8), block(3, 0.25 * TYPE_PX))
    barriers = cv2.dilate(upright_rules, block(1, TYPE_PX))
    labels, stats = blobs(crest_bands & ~barriers)
    runs: list[Run] = []
    for label, (left, top, width, height, _) in enumerate(stats, 1):
        rows, _ = np.nonzero(labels[top : top + height, left : left + width] == label)
        runs += _runs_along(ink, barriers, top + float(np.median(rows)), left, left + width)
    return _without_overlaps(runs)


def _without_dust(ink: Array) -> Array:
    labels, stats = blobs(ink)
    kept: Array = np.r_[False, stats[:, 4] > (0.1 * TYPE_PX) ** 2][labels].astype(np.uint8)
    return kept


def _runs_along(ink: Array, barriers: Array, middle: float, left: int, right: int) -> Iterator[Run]:
    """The runs on one crest, each with the sign or point that stands before it."""
    start = max(0, left - 2 * TYPE_PX)
    walls = np.flatnonzero(barriers[int(middle), start:left])
    start += int(walls[-1]) + 1 if walls.size else 0
    top = max(0, round(middle - 0.55 * TYPE_PX))
    band = ink[top : round(middle + 0.55 * TYPE_PX), start:right]
    marks = spans(band.any(axis=0))
    tall = [band[:, a:b].any(axis=1).sum() > 0.42 * TYPE_PX for a, b in marks]
    kept = np.zeros(band.shape[1], bool)
    for index, (a, b) in enumerate(marks):
        kept[a:b] = b + start > left if tall[index] else _is_punctuation(index, marks, tall)
    for a, b in spans(kept, RUN_GAP_PX):
        rows = band[:, a:b].sum(axis=1)
        filled = np.flatnonzero(rows > 0.15 * rows.max())
        if filled[-1] - filled[0] > 0.42 * TYPE_PX and b - a > THINNEST_PX:
            stretches = [(start + a + p, start + a + q) for p, q in spans(kept[a:b], WORD_GAP_PX)]
            yield Run(top + (filled[0] + filled[-1] + 1) / 2, np.ptp(filled) + 1, tuple(stretches))


def _is_punctuation(index: int, marks: list[tuple[int, int]], tall: list[bool]) -> bool:
    """Whether a low mark belongs to the characters beside it, and is not part of a leader."""
    first = last = index
    while first > 0 and not tall[first - 1] and marks[first][0] - marks[first - 1][1] < TYPE_PX:
        first -= 1
    while last + 1 < len(marks) and not tall[last + 1]:
        last += 1
    between_characters = first > 0 and last + 1 < len(marks)
    extent = marks[last][1] - marks[first][0]
    return extent < 1.6 * TYPE_PX and (between_characters or last - first < 2)


def _without_overlaps(runs: list[Run]) -> list[Run]:
    """Where a crest broke or doubled, make one run of those that claim the same ink."""
    done: list[Run] = []
    reaching: list[Run] = []
    for run in sorted(runs, key=lambda run: run.left):
        done += [other for other in reaching if other.right + WORD_GAP_PX < run.left]
        reaching = [other for other in reaching if other.right + WORD_GAP_PX >= run.left]
        twin = next((r for r in reaching if abs(r.middle - run.middle) < 0.5 * TYPE_PX), None)
        if twin:
            reaching.remove(twin)
        reaching.append(_merged(twin, run) if twin else run)
    return sorted(done + reaching, key=lambda run: (run.middle, run.left))


def _merged(one: Run, other: Run) -> Run:
    covered = np.zeros(max(one.right, other.right), bool)
    for left, right in one.stretches + other.stretches:
        covered[left:right] = True
    longer = max(one, other, key=lambda run: run.right - run.left)
    return Run(longer.middle, longer.height, tuple(spans(covered, WORD_GAP_PX)))
