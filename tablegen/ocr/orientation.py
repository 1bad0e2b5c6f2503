"""From grey pixels to lines of words: find which way up the picture is legible, and read it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tablegen.ocr.image.blobs import Blobs
from tablegen.ocr.image.clean import Array, Pixels, cleaned, inked, type_heights
from tablegen.ocr.image.segment import Run, find_runs, runs_to_lines
from tablegen.ocr.page import Orientation, StraightPage, straighten_page, turned_blobs
from tablegen.ocr.recognition import Character, Mapper, read_lines, read_sample
from tablegen.ocr.words import TYPE_PX, Line

__all__ = ["Mapper", "PageWords", "read_orientations"]


class Settings:
    """Legibility is the engine's confidence in a sample of the page's runs, from 0 to 1."""

    most_runs = 6000  # Several times the densest table: more than this is a picture, or noise.
    sample_runs = 14  # enough to tell the way up, at a fiftieth of the cost of a page
    plainly_upright = 0.97  # So legible a page is read without a look at it upside down.
    legible = 0.85  # No further orientation is tried.
    illegible = 0.35  # It is not read at all.
    upright_bonus = 0.04  # Most pictures are the right way up.
    rival_within = 0.15  # A second orientation is offered if it is nearly as legible as the first.
    crisp_type_px = 12  # Legible type of this size can be shown to the engine small, and cheaply.
    right_size = (0.86, 1.16)  # Beyond these shares of TYPE_PX, the page is scaled again.
    digit_pitch = (0.55, 0.88)  # the narrowest and the broadest faces, in heights of a digit


class PageWords(NamedTuple):
    page: StraightPage
    lines: list[Line]


@dataclass(frozen=True)
class _Candidate:
    """The page in one orientation, segmented into runs that are not yet read."""

    page: StraightPage
    runs: list[Run]

    @cached_property
    def sample(self) -> dict[Run, list[Character]]:
        """Readings of some long runs. Short ones say little: 0, 6 and 8 read inverted."""
        longest_first = sorted(self.runs, key=lambda run: -min(run.width, 2 * TYPE_PX))
        long = sum(run.width >= 2 * TYPE_PX for run in self.runs)
        pool = longest_first[: max(long, len(self.runs) // 4, Settings.sample_runs)]
        picks = np.linspace(0, len(pool), Settings.sample_runs, endpoint=False).astype(int)
        return {pool[i]: read_sample(self.page.unruled, pool[i]) for i in np.unique(picks)}

    @cached_property
    def legibility(self) -> float:
        readings = self.sample.values()
        each = sorted(np.mean([c.confidence**2 for c in r] or [0]) for r in readings)
        confidence = np.mean(each[len(each) // 5 :])  # The worst may be a border or a formula.
        # The engine reads a digit that lies on its side too, but then it is wider than it is high.
        ink_px = sum(min(sum(b - a for a, b in run.stretches), 7 * TYPE_PX) for run in self.sample)
        is_sideways = ink_px > 1.15 * TYPE_PX * sum(map(len, readings))
        return float(confidence / 2 if is_sideways else confidence)

    @property
    def merit(self) -> float:
        if self.page.orientation.quarter_turns:
            return self.legibility
        return self.legibility + Settings.upright_bonus

    def upside_down(self) -> "_Candidate":
        height, width = self.page.picture.shape
        runs = [
            Run(
                height - run.middle,
                run.height,
                tuple((width - right, width - left) for left, right in run.stretches[::-1]),
            )
            for run in self.runs
        ]
        return _Candidate(self.page.upside_down(), runs)


def read_orientations(grey: Pixels, each: Mapper = map) -> Iterator[PageWords]:
    """Read the picture in each plausible orientation, the likeliest first. `each` works as map."""
    grey, ink = cleaned(grey)
    for candidate in _legible_candidates(grey, ink):
        # Among prose, or in perspective, the commonest height is not that of the table's digits.
        turns, type_px = candidate.page.orientation
        size, scaled = _size_of_figures(candidate), candidate
        if not Settings.right_size[0] < size < Settings.right_size[1]:
            scaled = _segmented(grey, ink, Orientation(turns, type_px * size)) or candidate
        true_px = scaled.page.orientation.type_px
        pitch_px = _digit_pitch_px(candidate) * type_px / true_px
        runs = [replace(run, pitch_px=pitch_px) for run in scaled.runs]
        crisp = candidate.legibility > Settings.plainly_upright and true_px > Settings.crisp_type_px
        lines = read_lines(scaled.page, runs_to_lines(runs), each, crisp=crisp)
        yield PageWords(scaled.page, lines)


def _legible_candidates(grey: Pixels, ink: Array) -> Iterator[_Candidate]:
    """No orientation is tried until those before it have read badly, or have been passed over."""
    tried: list[_Candidate] = []
    offered = None
    for orientation in _orientations_to_try(ink):
        if candidate := _segmented(grey, ink, orientation):
            is_first_upright = orientation.quarter_turns == 0 and not tried
            if is_first_upright and candidate.legibility > Settings.plainly_upright:
                offered = candidate
                yield offered
            tried += [candidate, candidate.upside_down()]
            if max(each.merit for each in tried) > Settings.legible:
                break
    tried.sort(key=lambda each: each.merit, reverse=True)
    for candidate in tried[:2]:
        least = max(Settings.illegible, tried[0].merit - Settings.rival_within)
        if candidate is not offered and candidate.merit > least:
            yield candidate


def _orientations_to_try(ink: Array) -> list[Orientation]:
    """Guess by the blobs: digits are taller than wide, though a few that touch are much wider."""
    width, height = ink[ink[:, 2:4].min(axis=1) > 3, 2:4].T
    wide = (width > 1.2 * height) & (width < 2 * height)
    upright, sideways = (
        [Orientation(turns, px) for px in type_heights(turned_blobs(ink, turns))]
        for turns in (0, 1)
    )
    if wide.sum() > (height > 1.2 * width).sum():
        return sideways[:1] + upright
    return upright[:1] + sideways[:1] + upright[1:]


def _segmented(grey: Pixels, ink: Array, orientation: Orientation) -> _Candidate | None:
    page = straighten_page(grey, ink, orientation)
    runs = find_runs(page.unruled, page.upright_rules) if page else []
    return _Candidate(page, runs) if page and 0 < len(runs) <= Settings.most_runs else None


def _size_of_figures(candidate: _Candidate) -> float:
    """The height of the digits in the sample's figures, as a multiple of TYPE_PX."""
    heights: list[int] = []
    for run, reading in candidate.sample.items():
        if 2 * sum(c.text.isdigit() for c in reading) > len(reading):
            top = max(0, round(run.middle) - TYPE_PX)
            band = candidate.page.unruled[top : top + 2 * TYPE_PX, run.left : run.right]
            _, y, _, height, _ = Blobs(inked(band)).stats.T
            on_the_line = abs(top + y + height / 2 - run.middle) < TYPE_PX / 3
            whole = (y > 0) & (y + height < 2 * TYPE_PX)
            heights += [px for px in height[on_the_line & whole] if px > 0.45 * TYPE_PX]
    return float(np.percentile(heights, 60)) / TYPE_PX if len(heights) >= 12 else 1


def _digit_pitch_px(candidate: _Candidate) -> float:
    """From one digit to the next. Broad type can be squeezed, and is then cheaper to read."""
    pitches = [
        (digits[-1].x - digits[0].x) / (len(digits) - 1)
        for reading in candidate.sample.values()
        for is_digit, group in groupby(reading, lambda c: c.text.isdigit())
        if is_digit and len(digits := list(group)) > 2
    ]
    if len(pitches) < 4:
        return Run.pitch_px
    narrowest, broadest = Settings.digit_pitch
    return float(np.clip(np.percentile(pitches, 25), narrowest * TYPE_PX, broadest * TYPE_PX))
