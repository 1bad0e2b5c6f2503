"""Finding the runs of print on a straight page, whatever its rules, leaders and typeface."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.typing import ArrayLike

from tablegen.ocr.image.clean import Array, Pixels, blobs, block, dilated, inked
from tablegen.ocr.words import TYPE_PX

__all__ = [
    "HAIRLINE",
    "THINNEST_PX",
    "Run",
    "erase_rules",
    "find_runs",
    "runs_to_lines",
    "spans",
    "widened",
]

RUN_GAP_PX = 1.0 * TYPE_PX
WORD_GAP_PX = 0.3 * TYPE_PX
HAIRLINE = 205  # the palest grey that may be part of a digit
THINNEST_PX = 3  # Even a plain 1 is broader than a scrap of a rule.


@dataclass(frozen=True)
class Run:
    """Print that the recogniser reads at one go, with the stretches of ink that make it up."""

    middle: float
    height: float
    stretches: tuple[tuple[int, int], ...]
    pitch_px: float = 0.7 * TYPE_PX  # of the page's digits

    @property
    def left(self) -> int:
        return self.stretches[0][0]

    @property
    def right(self) -> int:
        return self.stretches[-1][1]

    @property
    def width(self) -> int:
        return self.right - self.left


def spans(mask: ArrayLike, bridging: float = 0) -> list[tuple[int, int]]:
    """Start and end of each stretch of true values. Gaps up to `bridging` do not count."""
    places = np.flatnonzero(mask)
    gaps = np.flatnonzero(places[1:] - places[:-1] > bridging + 1)
    starts = [*places[:1].tolist(), *places[gaps + 1].tolist()]
    return list(zip(starts, (np.append(places[gaps], places[-1:]) + 1).tolist(), strict=True))


def erase_rules(page: Pixels) -> tuple[Pixels, Array]:
    """The page without its rules, which would read as 1 and −; and where the upright ones were."""
    ink, faint = inked(page), (page < 200).astype(np.uint8)
    level = _opened(ink, 3 * TYPE_PX, 1) | _thin(_opened(faint, 5 * TYPE_PX, 1), 1, 9)
    level = _free_standing(level, ink)
    upright = _opened(ink, 1, 2.4 * TYPE_PX) | _thin(_opened(faint, 1, 4 * TYPE_PX), 11, 1)
    upright = _between_figures(upright, ink, level)
    erased = dilated(level | upright, 3, 3)
    scraps = _scraps(ink & ~erased, upright)
    return np.where(erased | dilated(scraps, 5, 5), np.uint8(255), page), upright | scraps


def _opened(mask: Array, width: float, height: float) -> Array:
    """The parts of the mask into which such a rectangle fits."""
    return cv2.morphologyEx(mask, cv2.MORPH_OPEN, block(width, height))


def _thin(mask: Array, width: int, height: int) -> Array:
    thin: Array = mask & ~_opened(mask, width, height)
    return thin


def _chosen(labels: Array, wanted: ArrayLike) -> Array:
    """The mask of some blobs. `wanted` says of each whether it is one of them."""
    mask: Array = np.append(False, wanted).astype(np.uint8)[labels]
    return mask


def _between_figures(upright: Array, ink: Array, level: Array) -> Array:
    """Drop the strokes that run through print: stems of crowded type, or a rule on the back."""
    labels, stats = blobs(upright)
    beside: Array = ink & ~dilated(upright | level, 3, 3)
    reach = block(9, 1)
    to_left, to_right = (cv2.dilate(beside, reach, anchor=(x, 0)) > 0 for x in (8, 0))
    height, area = stats[:, 3], stats[:, 4]

    def share(mask: Array) -> Array:
        shares: Array = np.bincount(labels[(mask & upright) > 0], minlength=len(stats) + 1)[1:]
        return shares / area

    solid = share(_opened(ink, 1, 3.5 * TYPE_PX)) > 0.5
    slender = area < 0.3 * TYPE_PX * height
    either = share(to_left | to_right)
    free = (share(to_left & to_right) < 0.08) & (either < 0.5)
    is_rule = (slender & (solid | free)) | (either < 0.1)
    return _chosen(labels, is_rule)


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
    return _chosen(labels, is_rule)


def _scraps(ink: Array, upright: Array) -> Array:
    """Pieces of broken upright rules: taller than type, or narrow and in line with a rule."""
    labels, stats = blobs(ink)
    width, height, area = stats[:, 2], stats[:, 3], stats[:, 4]
    narrow = (width < 0.2 * TYPE_PX + 0.12 * height) & (area < 0.28 * TYPE_PX * height)
    tall = narrow & (height > 1.5 * TYPE_PX)
    for index in np.flatnonzero(tall):
        left, top = stats[index, :2]
        stroke = labels[top : top + height[index], left : left + width[index]] == index + 1
        tall[index] = not _is_type(stroke)
    track = dilated(upright | _chosen(labels, tall), 5, 5 * TYPE_PX)
    on_track = np.bincount(labels[(track & ink) > 0], minlength=len(stats) + 1)[1:]
    in_line = (on_track > 0.8 * area) & (width < 0.3 * TYPE_PX)
    return _chosen(labels, tall | in_line)


def _is_type(stroke: Array) -> bool:
    """Whether an upright stroke bows or swells at every line, as touching brackets and 1s do."""
    widths = stroke.sum(axis=1)
    middles = stroke @ np.arange(stroke.shape[1]) / widths
    reach = TYPE_PX // 2
    bows = middles[reach:-reach] - (middles[: -2 * reach] + middles[2 * reach :]) / 2
    swellings = len(spans(widths > np.median(widths) + 0.1 * TYPE_PX, 2))
    return bool(np.median(abs(bows)) > 0.06 * TYPE_PX or swellings > len(stroke) / (1.5 * TYPE_PX))


def find_runs(page: Pixels, upright_rules: Array) -> list[Run]:
    """Smear the ink sideways into bars; the crest of each bar is the middle of a line of type."""
    ink = _without_dust(inked(page))
    bars = _parted(dilated(ink, 1.3 * TYPE_PX, 1), ink) * 255
    density = cv2.GaussianBlur(cv2.blur(bars, (TYPE_PX + 1, 1)), (1, 0), 0, sigmaY=0.3 * TYPE_PX)
    crest = (density == dilated(density, 1, 0.9 * TYPE_PX)) & (density > 135)
    # Beside a tall stroke the crest is a plateau, which would join one line to the next.
    crest_bands = dilated(
        crest > _opened(crest.view(np.uint8), 1, 0.4 * TYPE_PX), 3, 0.25 * TYPE_PX
    )
    barriers = dilated(upright_rules, 1, TYPE_PX)
    labels, stats = blobs(crest_bands & ~barriers)
    runs: list[Run] = []
    for label, (left, top, width, height, _) in enumerate(stats, 1):
        rows, _ = np.nonzero(labels[top : top + height, left : left + width] == label)
        runs += _runs_along(ink, barriers, top + float(np.median(rows)), left, left + width)
    return [widened(page, _mended(page, run)) for run in _without_overlaps(runs, barriers)]


def runs_to_lines(runs: list[Run]) -> list[list[Run]]:
    """Follow each line from left to right, so that it may drift."""
    lines: list[list[Run]] = []
    levels: list[float] = []
    for run in sorted(runs, key=lambda run: run.left):
        offsets = abs(np.array(levels) - run.middle)
        near = sorted(np.flatnonzero(offsets < 0.65 * TYPE_PX), key=lambda i: offsets[i])
        index = next((i for i in near if lines[i][-1].right <= run.left + TYPE_PX / 2), None)
        if index is None:
            lines.append([run])
            levels.append(run.middle)
        else:
            lines[index].append(run)
            levels[index] = (levels[index] + run.middle) / 2
    return lines


def _parted(bars: Array, ink: Array) -> Array:
    """Where lines touch and their bars have run together, cut them where the ink is thinnest."""
    thick = _opened(bars, 1, 1.6 * TYPE_PX)
    along = cv2.blur(ink * 255, (3 * TYPE_PX, 1))
    reach = block(1, 0.7 * TYPE_PX)
    above, below = (cv2.dilate(along, reach, anchor=(0, y)) for y in (len(reach) - 1, 0))
    parted: Array = bars & ~dilated(thick & (along < np.minimum(above, below) // 3), 1, 3)
    return parted


def _mended(page: Pixels, run: Run) -> Run:
    """A lone digit with all that its hairlines join: the foot of a modern 7 would be a 1."""
    top, left = max(0, round(run.middle) - TYPE_PX), max(0, run.left - TYPE_PX)
    if run.height > 0.9 * TYPE_PX or run.right - run.left > TYPE_PX:
        return run
    labels, stats = blobs(page[top : top + 2 * TYPE_PX, left : run.right + TYPE_PX] < HAIRLINE)
    crossed = labels[round(run.middle) - top, run.left - left : run.right - left]
    label = int(np.median(crossed[crossed > 0])) if crossed.any() else 0
    x, y, width, height, _ = stats[label - 1].tolist() if label else [0] * 5
    if not (run.height + 4 < height < 1.4 * TYPE_PX and width < TYPE_PX):
        return run
    stretch = min(run.left, left + x), max(run.right, left + x + width)
    return Run(top + y + height / 2, height, (stretch,))


def widened(page: Pixels, run: Run) -> Run:
    """With the hairlines at its ends: a 4 cut down to its stem would be a 1 to both readers."""
    rows = slice(max(0, round(run.middle - run.height / 2)), round(run.middle + run.height / 2))

    def reach(beyond: Pixels) -> int:
        return int(np.cumprod((beyond < HAIRLINE).sum(axis=0) >= 2).sum())

    most = round(0.45 * TYPE_PX)
    edges = np.array(run.stretches)
    edges[0, 0] -= reach(page[rows, max(0, run.left - most) : run.left][:, ::-1])
    edges[-1, 1] += reach(page[rows, run.right : run.right + most])
    return replace(run, stretches=tuple(map(tuple, edges.tolist())))


def _without_dust(ink: Array) -> Array:
    labels, stats = blobs(ink)
    return _chosen(labels, stats[:, 4] > (0.1 * TYPE_PX) ** 2)


def _runs_along(ink: Array, barriers: Array, middle: float, left: int, right: int) -> Iterator[Run]:
    """The runs on one crest, each with the sign or point that stands before it."""
    start = max(0, left - 2 * TYPE_PX)
    walls = np.flatnonzero(barriers[int(middle), start:left])
    start += int(walls[-1]) + 1 if walls.size else 0
    top = max(0, round(middle - 0.55 * TYPE_PX))
    band = ink[top : round(middle + 0.55 * TYPE_PX), start:right]
    marks = spans(band.any(axis=0))
    # A raised power of ten shows only its lower part, at the band's edge.
    tall = [
        band[:, a:b].any(axis=1).sum() > (0.25 if band[[0, -1], a:b].any() else 0.42) * TYPE_PX
        for a, b in marks
    ]
    kept = np.zeros(band.shape[1], bool)
    for index, (a, b) in enumerate(marks):
        kept[a:b] = b + start > left if tall[index] else _is_punctuation(index, marks, tall)
    for a, b in spans(kept, RUN_GAP_PX):
        rows = band[:, a:b].sum(axis=1)
        filled = np.flatnonzero(rows > 0.15 * rows.max())
        if filled[-1] - filled[0] > 0.42 * TYPE_PX and b - a > THINNEST_PX:
            stretches = [(start + a + p, start + a + q) for p, q in spans(kept[a:b], WORD_GAP_PX)]
            yield Run(
                top + (filled[0] + filled[-1] + 1) / 2, int(np.ptp(filled)) + 1, tuple(stretches)
            )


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


def _without_overlaps(runs: list[Run], barriers: Array) -> list[Run]:
    """Where a crest broke or doubled, make one run of those that claim the same ink."""
    done: list[Run] = []
    reaching: list[Run] = []
    for run in sorted(runs, key=lambda run: run.left):
        done += [other for other in reaching if other.right + WORD_GAP_PX < run.left]
        reaching = [other for other in reaching if other.right + WORD_GAP_PX >= run.left]
        twins = (
            other
            for other in reaching
            if abs(other.middle - run.middle) < 0.5 * TYPE_PX
            and not barriers[int(run.middle), other.right - 1 : run.left + 1].any()
        )
        twin = next(twins, None)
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
