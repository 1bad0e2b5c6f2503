"""From grey pixels to lines of words, with no knowledge of what the page should say."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import groupby
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.collate.scan.clean import (
    Array,
    Pixels,
    blobs,
    dark_on_light,
    evenly_lit,
    inked,
    restored,
    type_heights,
    whiten,
    without_surroundings,
)
from tablegen.collate.scan.ocr import Character, glance, recognise, word_of
from tablegen.collate.scan.segment import Run, erase_rules, find_runs
from tablegen.collate.scan.straighten import Mesh, fit_mesh
from tablegen.collate.scan.words import TYPE_PX, Box, Line

__all__ = ["BlindReading", "Pose", "read_poses"]

MAX_RUNS = 6000  # Several times the densest table: more than this is a picture, or noise.
SAMPLE_RUNS = 14
CRISP_TYPE_PX = 12  # Legible type of this size can be shown small to the network.
# Legibility runs from 0 to 1.
PLAINLY_UPRIGHT, LEGIBLE, ILLEGIBLE = 0.97, 0.85, 0.35
UPRIGHT_BONUS = 0.04  # Most pictures are the right way up.
RIVAL_WITHIN = 0.15


class Pose(NamedTuple):
    """How a picture lies."""

    quarter_turns: int  # anticlockwise, to bring it upright
    type_px: float  # the height of a digit in the scan itself


@dataclass(frozen=True)
class BlindReading:
    picture: Pixels  # upright, straight and whitened
    unruled: Pixels
    lines: list[Line]
    pose: Pose
    mesh: Mesh

    def corners(self, box: Box) -> tuple[tuple[float, float], ...]:
        """Where a box lies in the scan as loaded: clockwise from the top left as the text reads."""
        return self.mesh.corners(box)


@dataclass(frozen=True)
class _Page:
    """The page as it looks in one pose, cut into runs that are not yet read."""

    picture: Pixels
    unruled: Pixels
    upright_rules: Array
    runs: list[Run]
    pose: Pose
    mesh: Mesh

    @cached_property
    def sample(self) -> dict[Run, list[Character]]:
        """A glance at some runs. Short ones say little: 0, 6 and 8 read inverted."""
        longest_first = sorted(self.runs, key=lambda run: -min(run.right - run.left, 2 * TYPE_PX))
        long = sum(run.right - run.left >= 2 * TYPE_PX for run in self.runs)
        pool = longest_first[: max(long, len(self.runs) // 4, SAMPLE_RUNS)]
        picks = np.unique(np.linspace(0, len(pool), SAMPLE_RUNS, endpoint=False).astype(int))
        return {pool[pick]: glance(self.unruled, pool[pick]) for pick in picks}

    @cached_property
    def legibility(self) -> float:
        readings = self.sample.values()
        each = sorted(np.mean([c.confidence**2 for c in r] or [0]) for r in readings)
        confidence = np.mean(each[len(each) // 5 :])  # The worst may be a border or a formula.
        # The network reads a digit that lies on its side too, but then it is wider than it is high.
        ink_px = sum(min(sum(b - a for a, b in run.stretches), 7 * TYPE_PX) for run in self.sample)
        squat = ink_px > 1.15 * TYPE_PX * sum(map(len, readings))
        return float(confidence / 2 if squat else confidence)

    def upside_down(self) -> "_Page":
        height, width = self.picture.shape
        runs = [
            Run(
                height - r.middle,
                r.height,
                tuple((width - b, width - a) for a, b in r.stretches[::-1]),
            )
            for r in self.runs
        ]
        pictures = (np.rot90(p, 2).copy() for p in (self.picture, self.unruled, self.upright_rules))
        pose = self.pose._replace(quarter_turns=(self.pose.quarter_turns + 2) % 4)
        return _Page(
            next(pictures), next(pictures), next(pictures), runs, pose, self.mesh.upside_down()
        )


def read_poses(grey: Pixels, each: Callable[..., Iterable[Line]] = map) -> Iterator[BlindReading]:
    """The page as it reads in each plausible pose, the likeliest first. `each` works as map."""
    grey, marks = restored(without_surroundings(dark_on_light(grey)))
    for page in _likely_pages(grey, marks):
        # Among prose, or in perspective, the commonest height is not that of the table's digits.
        size = _size_of_figures(page)
        pose = page.pose._replace(type_px=page.pose.type_px * size)
        sized = (not 0.86 < size < 1.16 and _cut(grey, marks, pose)) or page
        pitch_px = _pitch_px(page) * page.pose.type_px / sized.pose.type_px
        runs = [replace(run, pitch_px=pitch_px) for run in sized.runs]
        crisp = page.legibility > PLAINLY_UPRIGHT and sized.pose.type_px > CRISP_TYPE_PX
        lines = list(each(partial(_read_line, sized, crisp), _lines(runs)))
        yield BlindReading(sized.picture, sized.unruled, lines, sized.pose, sized.mesh)


def _likely_pages(grey: Pixels, marks: Array) -> Iterator[_Page]:
    """No pose is tried until those before it have read badly, or have been passed over."""

    def merit(page: _Page) -> float:
        return page.legibility + UPRIGHT_BONUS * (page.pose.quarter_turns == 0)

    tried: list[_Page] = []
    offered = None
    for pose in _poses_to_try(marks):
        if page := _cut(grey, marks, pose):
            if pose.quarter_turns == 0 and not tried and page.legibility > PLAINLY_UPRIGHT:
                yield (offered := page)
            tried += [page, page.upside_down()]
            if max(map(merit, tried)) > LEGIBLE:
                break
    tried.sort(key=merit, reverse=True)
    for page in tried[:2]:
        if page is not offered and merit(page) > max(ILLEGIBLE, merit(tried[0]) - RIVAL_WITHIN):
            yield page


def _poses_to_try(marks: Array) -> list[Pose]:
    """Digits are taller than they are wide, but a few that touch are much wider."""
    width, height = marks[marks[:, 2:4].min(axis=1) > 3, 2:4].T
    wide = (width > 1.2 * height) & (width < 2 * height)
    turns = (1, 0) if wide.sum() > (height > 1.2 * width).sum() else (0, 1)
    first, second = ([Pose(t, px) for px in type_heights(_turned(marks, t))] for t in turns)
    return first[:1] + second[:1] + (second if turns[0] else first)[1:]


def _turned(marks: Array, quarter_turns: int) -> Array:
    """The blobs after an odd or an even number of turns. An odd one takes x, y to y, −x."""
    left, top, width, height, area = marks.T
    return (
        np.column_stack([top, -left - width, height, width, area]) if quarter_turns % 2 else marks
    )


def _cut(grey: Pixels, marks: Array, pose: Pose) -> _Page | None:
    """Straighten and whiten the picture, with its digits TYPE_PX high, and find its runs."""
    mesh = fit_mesh(_turned(marks, pose.quarter_turns), pose.type_px)
    if mesh is None:
        return None
    if pose.quarter_turns % 2:
        mesh = Mesh(mesh.nodes[..., ::-1] * (-1, 1))
    if pose.quarter_turns >= 2:
        mesh = mesh.upside_down()
    zoom = min(1, 1.2 * TYPE_PX / pose.type_px)
    small = cv2.resize(grey, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    picture = whiten(mesh.draw(evenly_lit(small, 1.5 * zoom * pose.type_px), zoom))
    unruled, upright_rules = erase_rules(picture)
    runs = find_runs(unruled, upright_rules)
    if not 0 < len(runs) <= MAX_RUNS:
        return None
    return _Page(picture, unruled, upright_rules, runs, pose, mesh)


def _size_of_figures(page: _Page) -> float:
    """The height of the digits in the sample's figures, as a multiple of TYPE_PX."""
    heights: list[int] = []
    for run, reading in page.sample.items():
        if 2 * sum(c.text.isdigit() for c in reading) > len(reading):
            top = max(0, round(run.middle) - TYPE_PX)
            _, marks = blobs(inked(page.unruled[top : top + 2 * TYPE_PX, run.left : run.right]))
            on_the_line = abs(top + marks[:, 1] + marks[:, 3] / 2 - run.middle) < TYPE_PX / 3
            alone = (marks[:, 1] > 0) & (marks[:, 1] + marks[:, 3] < 2 * TYPE_PX)
            heights += [px for px in marks[on_the_line & alone, 3] if px > 0.45 * TYPE_PX]
    return float(np.percentile(heights, 60)) / TYPE_PX if len(heights) >= 12 else 1


def _pitch_px(page: _Page) -> float:
    """From one digit to the next. Broad type can be squeezed, and is then cheaper to read."""
    pitches = [
        (digits[-1].x - digits[0].x) / (len(digits) - 1)
        for reading in page.sample.values()
        for is_digit, group in groupby(reading, lambda c: c.text.isdigit())
        if is_digit and len(digits := list(group)) > 2
    ]
    if len(pitches) < 4:
        return Run.pitch_px
    return float(np.clip(np.percentile(pitches, 25), 0.55 * TYPE_PX, 0.88 * TYPE_PX))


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


def _read_line(page: _Page, crisp: bool, runs: list[Run]) -> Line:
    """A word for each stretch of ink. Which of them make one figure is decided later."""
    line: Line = []
    for run in runs:
        rows = slice(max(0, int(run.middle) - TYPE_PX), int(run.middle) + TYPE_PX)
        ruled = bool(line and page.upright_rules[rows, line[-1].right : run.left].any())
        shares: list[list[Character]] = [[] for _ in run.stretches]
        for character in recognise(page.unruled, run, crisp=crisp):
            outside = [max(a - character.x, character.x - b) for a, b in run.stretches]
            shares[int(np.argmin(outside))].append(character)
        for stretch, share in zip(run.stretches, shares, strict=True):
            part = replace(run, stretches=(stretch,))
            line.append(word_of(share, part, after_rule=ruled and part.left == run.left))
    return line
