"""From grey pixels to lines of words, with no knowledge of what the page should say."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.collate.scan.clean import Array, Pixels, blobs, inked, type_height, whiten
from tablegen.collate.scan.ocr import Character, glance, recognise, word_of
from tablegen.collate.scan.segment import Run, erase_rules, find_runs
from tablegen.collate.scan.straighten import straighten
from tablegen.collate.scan.words import TYPE_PX, Line

__all__ = ["BlindReading", "Pose", "posed", "read_blind", "read_poses"]

MAX_WORKING_MEGAPIXELS = 30
MAX_RUNS = 6000  # Several times the densest table: more than this is a picture, or noise.
SAMPLE_RUNS = 10
PLAINLY_UPRIGHT, LEGIBLE = 0.93, 0.8


class Pose(NamedTuple):
    """How a picture lies."""

    quarter_turns: int
    type_px: float  # the height of a digit in the scan itself


@dataclass(frozen=True)
class BlindReading:
    picture: Pixels  # upright, straight and whitened
    unruled: Pixels
    lines: list[Line]
    pose: Pose


@dataclass(frozen=True)
class _Attempt:
    """The page as it looks when turned one way."""

    picture: Pixels
    unruled: Pixels
    rules: Array
    runs: list[Run]
    pose: Pose
    legibility: float


def read_blind(grey: Pixels, each: Callable[..., Iterable[Line]] = map) -> BlindReading | None:
    """Read a page whichever way up it lies. None if it bears no print. `each` works as map."""
    best = None
    rough = whiten(_dark_on_light(grey), max(grey.shape) / 40)
    for tried, quarter_turns in enumerate(_likely_turns(rough), 1):
        height = type_height(np.rot90(rough, quarter_turns).copy())
        attempt = _attempt(grey, Pose(quarter_turns, height)) if height else None
        if attempt and (best is None or attempt.legibility > best.legibility + 0.05):
            best = attempt
        both_ways_tried = tried == 2 and best and best.legibility > LEGIBLE
        if both_ways_tried or (best and best.legibility > PLAINLY_UPRIGHT):
            break
    if best is None:
        return None
    lines = list(each(partial(_read_line, best), _lines(best.runs)))
    # On a page that is mostly prose, the commonest height was not that of the table's digits.
    size = _size_of_figures(best.unruled, lines)
    pose = best.pose._replace(type_px=best.pose.type_px * size)
    if not 0.82 < size < 1.2 and (attempt := _attempt(grey, pose)):
        best, lines = attempt, list(each(partial(_read_line, attempt), _lines(attempt.runs)))
    return BlindReading(best.picture, best.unruled, lines, best.pose)


def read_poses(grey: Pixels, each: Callable[..., Iterable[Line]] = map) -> Iterator[BlindReading]:
    """The page as it reads in each likely pose, the likeliest first."""
    if reading := read_blind(grey, each):
        yield reading


def _size_of_figures(page: Pixels, lines: list[Line]) -> float:
    """The height of the digits in lines of figures, as a multiple of TYPE_PX."""
    rows = [line for line in lines if 2 * sum(word.is_figure for word in line) > len(line)]
    boxes = [word.box for line in rows for word in line if word.is_figure]
    if not 4 <= len(rows) < 0.8 * len(lines):
        return 1
    _, stats = blobs(inked(page))
    x, y = (stats[:, :2] + stats[:, 2:4] / 2).T
    inside = np.any([(l < x) & (x < r) & (t < y) & (y < b) for l, t, r, b in boxes], axis=0)
    heights = stats[inside & (stats[:, 3] > 0.4 * TYPE_PX), 3]
    return float(np.median(heights)) / TYPE_PX if len(heights) >= 30 else 1


def _dark_on_light(grey: Pixels) -> Pixels:
    """A microfilm negative has its rare, far-off greys on the light side of their surroundings."""
    step = max(1, max(grey.shape) // 1200)
    small = np.ascontiguousarray(grey[::step, ::step])
    low, high = np.percentile(small.astype(int) - cv2.medianBlur(small, 31), [1, 99])
    return 255 - grey if high > 10 - 2 * low else grey


def _likely_turns(page: Pixels) -> tuple[int, ...]:
    """Digits are taller than they are wide."""
    _, stats = blobs(inked(page))
    width, height = stats[:, 2], stats[:, 3]
    stout = np.minimum(width, height) > 3
    on_its_side = (stout & (width > 1.2 * height)).sum() > (stout & (height > 1.2 * width)).sum()
    return (1, 3, 0, 2) if on_its_side else (0, 2, 1, 3)


def posed(grey: Pixels, pose: Pose) -> Pixels:
    """The picture upright, straight and whitened, with its digits TYPE_PX high."""
    grey = np.rot90(_dark_on_light(grey), pose.quarter_turns)
    scale = min(TYPE_PX / pose.type_px, (MAX_WORKING_MEGAPIXELS * 1e6 / grey.size) ** 0.5)
    method = cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA
    scaled = cv2.resize(np.ascontiguousarray(grey), None, fx=scale, fy=scale, interpolation=method)
    return straighten(whiten(scaled, 1.5 * TYPE_PX))


def _attempt(grey: Pixels, pose: Pose) -> _Attempt | None:
    picture = posed(grey, pose)
    unruled, rules = erase_rules(picture)
    runs = find_runs(unruled, rules)
    if not 0 < len(runs) <= MAX_RUNS:
        return None
    return _Attempt(picture, unruled, rules, runs, pose, _legibility(unruled, runs))


def _legibility(page: Pixels, runs: list[Run]) -> float:
    """The recogniser's confidence in a sample. Short runs say little: 0, 6 and 8 read inverted."""
    longest_first = sorted(runs, key=lambda run: -min(run.right - run.left, 3 * TYPE_PX))
    long = sum(run.right - run.left >= 3 * TYPE_PX for run in runs)
    pool = longest_first[: max(long, len(runs) // 4, SAMPLE_RUNS)]
    sample = pool[:: max(1, len(pool) // SAMPLE_RUNS)]
    readings = [glance(page, run) for run in sample]
    confidence = np.mean([np.mean([c.confidence**2 for c in r] or [0]) for r in readings])
    # The network reads a digit that lies on its side too, but then it is wider than it is high.
    ink_px = sum(min(sum(b - a for a, b in run.stretches), 7 * TYPE_PX) for run in sample)
    squat = ink_px > 1.15 * TYPE_PX * sum(map(len, readings))
    return float(confidence / 2 if squat else confidence)


def _lines(runs: list[Run]) -> list[list[Run]]:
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


def _read_line(page: _Attempt, runs: list[Run]) -> Line:
    """A word for each stretch of ink. Which of them make one figure is decided later."""
    line: Line = []
    for run in runs:
        rows = slice(max(0, int(run.middle) - TYPE_PX), int(run.middle) + TYPE_PX)
        ruled = bool(line and page.rules[rows, line[-1].right : run.left].any())
        shares: list[list[Character]] = [[] for _ in run.stretches]
        for character in recognise(page.unruled, run):
            outside = [max(a - character.x, character.x - b) for a, b in run.stretches]
            shares[int(np.argmin(outside))].append(character)
        for stretch, share in zip(run.stretches, shares, strict=True):
            part = replace(run, stretches=(stretch,))
            line.append(word_of(share, part, after_rule=ruled and part.left == run.left))
    return line
