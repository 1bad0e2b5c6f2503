"""The first reader: the engine, on one run of print at a time."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import cv2
import numpy as np

from tablegen.ocr.engine import UNNAMED_LETTER, LineScores, current_engine
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.image.segment import Run
from tablegen.ocr.page import StraightPage
from tablegen.ocr.words import SURE, TYPE_PX, Line, Word, digits_of

__all__ = [
    "Character",
    "Mapper",
    "decode",
    "further_views",
    "read_lines",
    "read_sample",
    "read_word",
    "word_of",
]

Mapper = Callable[..., Iterable[Any]]
"""Works as map, and may use several cores."""


class Settings:
    batch = 6  # More at once are no quicker.
    margin_px = 2  # of paper at each end of a run
    sample_px = 8 * TYPE_PX  # So much of a run shows whether it is legible, or is prose.
    longest_figure_px = 24 * TYPE_PX  # A longer run is sampled first: prose need not be read.
    # A run of two digits is stretched, or 11 would have too few steps and be read as 1.
    two_digits_px, two_digit_stretch = (0.75 * TYPE_PX, 1.5 * TYPE_PX), 1.3
    plain_e = 0.05  # An E counts for so little, since it is oftener a worn digit than a power.
    no_second_choice = 0.995  # A digit so sure has none worth keeping.
    largest_usual_px = 1.5 * TYPE_PX  # Larger type is broader too, and is narrowed to match.


class View(NamedTuple):
    """How a run is shown to the engine. The cost goes with the area."""

    height_px: int
    type_px: int
    pitch_px: float  # from one digit to the next: 00 needs two steps for each, to part them


BRIEF = View(24, 19, 16.5)  # a first look at crisp print
VIEWS = (
    View(32, 24, 16.5),
    View(48, 30, 20),
    View(40, 26, 23),
    View(48, 35, 26),
    View(48, 24, 17.5),
)

# What a character stands for within a figure. Old-style 0 and 1 are the shapes of o and I.
FIGURE_ALPHABET = {
    "": " ",
    "0": "0OoΟοОо〇ōŌ⁰",
    "1": "1IilıīĪ¹",
    **{digit: digit + raised for digit, raised in zip("23456789", "²³⁴⁵⁶⁷⁸⁹", strict=True)},
    ".": ".·。•",
    ",": ",、",
    "-": "-−–—一⁻",
    "+": "+十",
    "°": "°º",
    "′": "′'’‘`´",
    "″": '″"”“',
    "(": "([{〔",
    ")": ")]}〕",
    "*": "*",
    "×": "×xX",
    ";": ";",
    "∞": "∞",
}
POWER_OF_TEN = re.compile(r"(?:×10|(?<=\d)E)([-+]?\d{1,2}|°)")


class Character(NamedTuple):
    text: str
    x: float
    confidence: float
    second: int = 0
    """For a digit, the engine's second choice among the digits."""
    second_probability: float = 0


def read_lines(
    page: StraightPage, lines: list[list[Run]], each: Mapper, *, crisp: bool
) -> list[Line]:
    """Read a page's runs. `crisp` print is shown small at first, which is cheaper."""
    runs = [run for line in lines for run in line if run.width <= Settings.longest_figure_px]
    first_looks = _read_together(page.unruled, runs, BRIEF if crisp else VIEWS[0], each)
    return list(each(partial(read_line, page, first_looks), lines))


def _read_together(
    page: Pixels, runs: list[Run], view: View, each: Mapper
) -> dict[Run, list[Character]]:
    """Give the engine runs of one width in batches, which saves it a fifth of its time."""
    shown = {run: _as_shown(page, run, view) for run in runs}
    by_width = defaultdict(list)
    for run, (paper, _places) in shown.items():
        by_width[paper.shape].append(run)
    size = Settings.batch
    batches = [own[n : n + size] for own in by_width.values() for n in range(0, len(own), size)]

    def read_batch(batch: list[Run]) -> dict[Run, list[Character]]:
        scored = current_engine().score_lines([shown[run][0] for run in batch])
        return {run: _interpret(s, shown[run][1]) for run, s in zip(batch, scored, strict=True)}

    return {run: reading for found in each(read_batch, batches) for run, reading in found.items()}


def read_line(page: StraightPage, first_looks: dict[Run, list[Character]], runs: list[Run]) -> Line:
    """A word for each stretch of ink. Which of them make one figure is decided later."""
    line: Line = []
    for run in runs:
        rows = slice(max(0, int(run.middle) - TYPE_PX), int(run.middle) + TYPE_PX)
        ruled = bool(line and page.upright_rules[rows, line[-1].right : run.left].any())
        shares: list[list[Character]] = [[] for _ in run.stretches]
        for character in _recognise(page.unruled, run, first_looks.get(run)):
            outside = [max(a - character.x, character.x - b) for a, b in run.stretches]
            shares[int(np.argmin(outside))].append(character)
        for stretch, share in zip(run.stretches, shares, strict=True):
            part = replace(run, stretches=(stretch,))
            line.append(word_of(share, part, after_rule=ruled and part.left == run.left))
    return line


def _recognise(
    page: Pixels, run: Run, first_look: list[Character] | None = None
) -> list[Character]:
    """Read a run blind. An unsure figure is looked at in other sizes, and the majority stands."""
    is_long = run.width > Settings.longest_figure_px
    if is_long and _is_prose(read_sample(page, run), least_letters=6):
        return [Character(UNNAMED_LETTER, (left + right) / 2, 0) for left, right in run.stretches]
    readings = [_read(page, run, VIEWS[0]) if first_look is None else first_look]
    if _confidence(readings[0]) > SURE or _is_prose(readings[0]):
        return readings[0]
    readings.append(_read(page, run, VIEWS[1]))
    if _digits(readings[0]) != _digits(readings[1]):
        readings.append(_read(page, run, VIEWS[2]))

    def support(reading: list[Character]) -> tuple[float, float]:
        same = [other for other in readings if _digits(other) == _digits(reading)]
        return sum(map(_confidence, same)), _confidence(reading)

    return max(readings, key=support)


def read_sample(page: Pixels, run: Run) -> list[Character]:
    """One look at the middle of a run."""
    excess = max(0, run.width - Settings.sample_px) // 2
    return _read(page, replace(run, stretches=((run.left + excess, run.right - excess),)), VIEWS[0])


def read_word(page: Pixels, run: Run) -> Word:
    return word_of(_recognise(page, run), run)


def further_views(page: Pixels, run: Run) -> Iterator[Word]:
    """The run as it reads in four more sizes, each only when it is asked for."""
    return (word_of(_read(page, run, view), run) for view in VIEWS[1:])


def word_of(characters: list[Character], run: Run, *, after_rule: bool = False) -> Word:
    digits = [c for c in characters if digits_of(c.text)]
    return Word(
        re.sub(r"×(?=\(|$)", "", "".join(c.text for c in characters)),
        int(run.left),
        int(run.right),
        float(run.middle),
        float(run.height),
        tuple(round(c.x, 1) for c in digits),
        tuple((round(c.confidence, 3), c.second, round(c.second_probability, 3)) for c in digits),
        after_rule,
        tuple((c.text, round(c.x, 1)) for c in characters if not digits_of(c.text)),
    )


def _digits(reading: list[Character]) -> str:
    return digits_of("".join(c.text for c in reading))


def _confidence(reading: list[Character]) -> float:
    return min((c.confidence for c in reading if digits_of(c.text)), default=0)


def _is_prose(reading: list[Character], least_letters: int = 2) -> bool:
    return sum(c.text.isalpha() for c in reading) >= max(least_letters, len(_digits(reading)))


def _as_shown(page: Pixels, run: Run, view: View) -> tuple[Pixels, Array]:
    """Draw a run as the engine is to see it. Also returns the x on the page of each step."""
    reach = run.height / 2 + 4
    left = max(0, run.left - 2)
    crop = page[max(0, round(run.middle - reach)) : round(run.middle + reach), left : run.right + 2]
    down = view.type_px / max(run.height, 20)
    across = view.pitch_px / run.pitch_px * max(1, down * TYPE_PX / view.type_px)
    if run.height > Settings.largest_usual_px:
        across *= TYPE_PX / run.height
    elif Settings.two_digits_px[0] < run.width < Settings.two_digits_px[1]:
        across *= Settings.two_digit_stretch
    width, height = (
        max(1, round(crop.shape[1] * across)),
        min(round(len(crop) * down), view.height_px),
    )
    step_px = current_engine().step_px
    steps = max(4, math.ceil((width + 2 * Settings.margin_px) / step_px))
    paper = np.full((view.height_px, steps * step_px), 255, np.uint8)
    y, x = (view.height_px - height) // 2, (steps * step_px - width) // 2
    paper[y : y + height, x : x + width] = cv2.resize(crop, (width, height))
    return paper, left + ((np.arange(steps) + 0.5) * step_px - x) / across


def _read(page: Pixels, run: Run, view: View) -> list[Character]:
    paper, places = _as_shown(page, run, view)
    return _interpret(current_engine().score_lines([paper])[0], places)


def _interpret(scores: LineScores, places: Array) -> list[Character]:
    """Take a run as a figure, with only a figure's symbols, unless it is plainly words."""
    as_text = [c for c in decode(scores, places) if c.text.strip()]
    letters = [c.text for c in as_text if c.text.isalpha() and c.text not in "OoIil"]
    if 2 * len(letters) > len(as_text) or len(letters) > max(2, len(_digits(as_text))):
        return as_text
    folded = LineScores((*FIGURE_ALPHABET, "E"), scores.probabilities @ _folding(scores.alphabet))
    return _with_powers(_with_second_choices(decode(folded, places), folded, places))


@cache
def _folding(alphabet: tuple[str, ...]) -> Array:
    """The matrix that takes the engine's symbols to those of figures, and to a last one, E."""
    members = [*FIGURE_ALPHABET.values(), "Ee"]
    folding = np.array([[symbol in each for each in members] for symbol in alphabet], np.float32)
    folding[:, -1] *= Settings.plain_e
    return folding


def decode(scores: LineScores, places: Array) -> list[Character]:
    """Take the likeliest symbol at each step, join the repeats and drop the blanks."""
    best, odds = scores.probabilities.argmax(axis=1), scores.probabilities.max(axis=1)
    steps = zip(best.tolist(), places.tolist(), odds.tolist(), strict=True)
    characters = []
    for symbol, repeats in groupby(steps, itemgetter(0)):
        if symbol:
            _, xs, confidences = zip(*repeats, strict=True)
            characters.append(
                Character(scores.alphabet[symbol], sum(xs) / len(xs), max(confidences))
            )
    return characters


def _with_second_choices(
    reading: list[Character], folded: LineScores, places: Array
) -> list[Character]:
    """Add to each unsure digit the digit that came next, at the step where it was read."""
    first = folded.alphabet.index("0")
    for index, character in enumerate(reading):
        if character.text.isdigit() and character.confidence < Settings.no_second_choice:
            step = abs(places - character.x).argmin()
            others = folded.probabilities[step, first : first + 10].copy()
            others[int(character.text)] = 0
            reading[index] = character._replace(
                second=int(others.argmax()), second_probability=float(others.max())
            )
    return reading


def _with_powers(reading: list[Character]) -> list[Character]:
    """Write ×10⁻² and E-2 as (-2). The 10 stands from the ×, which stays, to the bracket."""
    for found in reversed(list(POWER_OF_TEN.finditer("".join(c.text for c in reading)))):
        power = [c._replace(text=c.text.replace("°", "0")) for c in reading[slice(*found.span(1))]]
        opening = reading[found.start(1) - 1]._replace(text="(")
        closing = power[-1]._replace(text=")")
        times = [c for c in reading[found.start() : found.end()] if c.text == "×"]
        reading[found.start() : found.end()] = [*times, opening, *power, closing]
    return reading
