"""Finding the runs of print on a straight page, whatever its rules, leaders and typeface."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import cv2
import numpy as np

from tablegen.ocr.image.blobs import Array, Blobs, Pixels, block, dilated, opened, spans
from tablegen.ocr.image.clean import inked
from tablegen.ocr.words import TYPE_PX

__all__ = ["Run", "Settings", "find_runs", "runs_to_lines", "widened"]


class Settings:
    run_gap_px = 1.0 * TYPE_PX  # A wider gap ends a run: the engine reads best what is close set.
    word_gap_px = 0.3 * TYPE_PX  # A wider gap may be a space.
    smear_px = 1.3 * TYPE_PX  # joins a figure's groups into one bar
    crest_density = 135  # of 255: the bar of a dash or a leader is too thin to reach it
    half_band_px = 0.55 * TYPE_PX  # Ink so near to a crest is on its line.
    line_drift_px = 0.65 * TYPE_PX  # from one run of a line to the next
    sign_reach_px = 2 * TYPE_PX  # A sign or a point may stand so far before its figure.
    lowest_type_px = 0.42 * TYPE_PX  # An old-style 0 is taller, and a comma lower.
    lowest_raised_px = 0.25 * TYPE_PX  # A raised power shows only its lower part in the band.
    thinnest_px = 3  # Even a plain 1 is broader than a scrap of a rule.
    dust_px2 = (0.1 * TYPE_PX) ** 2
    longest_punctuation_px = 1.6 * TYPE_PX  # Low marks that run on further are a leader.
    hairline_below = 205  # the palest grey that may be part of a digit
    longest_hairline_px = round(0.45 * TYPE_PX)  # that of a 4, to the left of its stem
    large_type_px = (1.55 * TYPE_PX, 3 * TYPE_PX)  # that of a page number, if it is not the table's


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


def find_runs(page: Pixels, upright_rules: Array) -> list[Run]:
    """Smear the ink sideways into bars; the crest of each bar is the middle of a line of type."""
    blobs = Blobs(inked(page))
    ink = blobs.mask_of(blobs.area > Settings.dust_px2)
    barriers = dilated(upright_rules, 1, TYPE_PX)
    crests = Blobs(_crests(ink) & ~barriers)
    runs: list[Run] = []
    for index, (left, top, width, _, _) in enumerate(crests.stats.tolist()):
        rows = crests.cut_out(index).nonzero()[0]
        middle = top + (rows[len(rows) // 2] + rows[(len(rows) - 1) // 2]) / 2
        runs += _runs_along(ink, barriers, middle, left, left + width)
    runs = [widened(page, _mended(page, run)) for run in _without_overlaps(runs, barriers)]
    return _with_large_type(runs, blobs)


def _crests(ink: Array) -> Array:
    bars = _parted(dilated(ink, Settings.smear_px, 1), ink) * 255
    density = cv2.GaussianBlur(cv2.blur(bars, (TYPE_PX + 1, 1)), (1, 0), 0, sigmaY=0.3 * TYPE_PX)
    is_highest = density == dilated(density, 1, 0.9 * TYPE_PX)
    crest = (is_highest & (density > Settings.crest_density)).view(np.uint8)
    # Beside a tall stroke the crest is a plateau, which would join one line to the next.
    return dilated(crest & ~opened(crest, 1, 0.4 * TYPE_PX), 3, 0.25 * TYPE_PX)


def _with_large_type(runs: list[Run], blobs: Blobs) -> list[Run]:
    """Make whole runs of large characters above or below all the rest, such as a page number."""
    shortest, tallest = Settings.large_type_px
    is_large = (shortest < blobs.height) & (blobs.height < tallest) & (blobs.width < blobs.height)
    large = blobs.stats[is_large & (blobs.width > blobs.height / 4)]
    levels = sorted(run.middle for run in runs if run.width > 2 * TYPE_PX)
    for edge, outward in zip(levels[:1] + levels[-1:], (-1, 1), strict=False):
        outer = large[outward * (large[:, 1] + large[:, 3] / 2 - edge) > -TYPE_PX]
        for run in _large_runs(outer):
            inside = [
                other
                for other in runs
                if abs(other.middle - run.middle) < run.height / 2
                if other.left < run.right and run.left < other.right
            ]
            if all(other.width < run.width + TYPE_PX for other in inside):  # not a capital
                runs = [*(other for other in runs if other not in inside), run]
    return runs


def _large_runs(stats: Array) -> list[Run]:
    runs: list[Run] = []
    for left, top, width, height, _ in sorted(stats.tolist()):
        run = Run(top + height / 2, height, ((left, left + width),))
        last = runs[-1] if runs else None
        if last and abs(last.middle - run.middle) < height / 3 and left - last.right < height / 2:
            run = replace(runs.pop(), stretches=((last.left, run.right),))
        runs.append(run)
    return runs


def runs_to_lines(runs: list[Run]) -> list[list[Run]]:
    """Follow each line from left to right, so that it may drift."""
    lines: list[list[Run]] = []
    levels: list[float] = []
    for run in sorted(runs, key=lambda run: run.left):
        offsets = abs(np.array(levels) - run.middle)
        near = sorted(np.flatnonzero(offsets < Settings.line_drift_px), key=lambda i: offsets[i])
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
    thick = opened(bars, 1, 1.6 * TYPE_PX)
    along = cv2.blur(ink * 255, (3 * TYPE_PX, 1))
    reach = block(1, 0.7 * TYPE_PX)
    above, below = (cv2.dilate(along, reach, anchor=(0, y)) for y in (len(reach) - 1, 0))
    parted: Array = bars & ~dilated(thick & (along < np.minimum(above, below) // 3), 1, 3)
    return parted


def _mended(page: Pixels, run: Run) -> Run:
    """A lone digit with all that its hairlines join: the foot of a modern 7 would be a 1."""
    top, left = max(0, round(run.middle) - TYPE_PX), max(0, run.left - TYPE_PX)
    if run.height > 0.9 * TYPE_PX or run.width > TYPE_PX:
        return run
    blobs = Blobs(
        page[top : top + 2 * TYPE_PX, left : run.right + TYPE_PX] < Settings.hairline_below
    )
    crossed = blobs.labels[round(run.middle) - top, run.left - left : run.right - left]
    if not crossed.any():
        return run
    x, y, width, height, _ = blobs.stats[int(np.median(crossed[crossed > 0])) - 1].tolist()
    if not (run.height + 4 < height < 1.4 * TYPE_PX and width < TYPE_PX):
        return run
    stretch = min(run.left, left + x), max(run.right, left + x + width)
    return Run(top + y + height / 2, height, (stretch,))


def widened(page: Pixels, run: Run) -> Run:
    """With the hairlines at its ends: a 4 cut down to its stem would be a 1 to both readers."""
    rows = slice(max(0, round(run.middle - run.height / 2)), round(run.middle + run.height / 2))

    def reach(beyond: Pixels) -> int:
        return int(np.cumprod((beyond < Settings.hairline_below).sum(axis=0) >= 2).sum())

    most = Settings.longest_hairline_px
    edges = np.array(run.stretches)
    edges[0, 0] -= reach(page[rows, max(0, run.left - most) : run.left][:, ::-1])
    edges[-1, 1] += reach(page[rows, run.right : run.right + most])
    return replace(run, stretches=tuple(map(tuple, edges.tolist())))


def _runs_along(ink: Array, barriers: Array, middle: float, left: int, right: int) -> Iterator[Run]:
    """The runs on one crest, each with the sign or point that stands before it."""
    start = max(0, left - Settings.sign_reach_px)
    walls = np.flatnonzero(barriers[int(middle), start:left])
    start += int(walls[-1]) + 1 if walls.size else 0
    top = max(0, round(middle - Settings.half_band_px))
    band = ink[top : round(middle + Settings.half_band_px), start:right]
    marks = spans(band.any(axis=0))
    tall = [_is_tall(band[:, a:b].max(axis=1)) for a, b in marks]
    kept = np.zeros(band.shape[1], bool)
    for index, (a, b) in enumerate(marks):
        kept[a:b] = b + start > left if tall[index] else _is_punctuation(index, marks, tall)
    for a, b in spans(kept, Settings.run_gap_px):
        rows = band[:, a:b].sum(axis=1)
        filled = np.flatnonzero(rows > 0.15 * rows.max())
        if filled[-1] - filled[0] > Settings.lowest_type_px and b - a > Settings.thinnest_px:
            stretches = [
                (start + a + p, start + a + q) for p, q in spans(kept[a:b], Settings.word_gap_px)
            ]
            yield Run(
                top + (filled[0] + filled[-1] + 1) / 2,
                int(filled[-1] - filled[0]) + 1,
                tuple(stretches),
            )


def _is_tall(inked_rows: Array) -> bool:
    reaches_the_edge = inked_rows[0] or inked_rows[-1]
    least = Settings.lowest_raised_px if reaches_the_edge else Settings.lowest_type_px
    return bool(np.count_nonzero(inked_rows) > least)


def _is_punctuation(index: int, marks: list[tuple[int, int]], tall: list[bool]) -> bool:
    """Whether a low mark belongs to the characters beside it, and is not part of a leader."""
    first = last = index
    while first > 0 and not tall[first - 1] and marks[first][0] - marks[first - 1][1] < TYPE_PX:
        first -= 1
    while last + 1 < len(marks) and not tall[last + 1]:
        last += 1
    between_characters = first > 0 and last + 1 < len(marks)
    extent = marks[last][1] - marks[first][0]
    return extent < Settings.longest_punctuation_px and (between_characters or last - first < 2)


def _without_overlaps(runs: list[Run], barriers: Array) -> list[Run]:
    """Where a crest broke or doubled, make one run of those that claim the same ink."""
    done: list[Run] = []
    reaching: list[Run] = []
    for run in sorted(runs, key=lambda run: run.left):
        done += [other for other in reaching if other.right + Settings.word_gap_px < run.left]
        reaching = [other for other in reaching if other.right + Settings.word_gap_px >= run.left]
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
    longer = max(one, other, key=lambda run: run.width)
    return Run(longer.middle, longer.height, tuple(spans(covered, Settings.word_gap_px)))
