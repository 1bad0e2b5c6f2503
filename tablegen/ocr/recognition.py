"""The first reader: the recognition network, on one run of print at a time."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.ocr.engine import UNNAMED_LETTER, LineScores, current_engine
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.image.segment import Run
from tablegen.ocr.page import StraightPage
from tablegen.ocr.words import SURE, TYPE_PX, Line, Word, digits_of

__all__ = [
    "Character",
    "decode",
    "further_views",
    "read_line",
    "read_sample",
    "read_word",
    "recognise",
    "word_of",
]

MARGIN_PX = 2
GLANCE_PX = 8 * TYPE_PX
LONG_RUN_PX = 24 * TYPE_PX  # No figure is so long: a glance tells whether it is prose.


class View(NamedTuple):
    """How a run is shown to the network. The cost goes with the area."""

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


def read_line(page: StraightPage, runs: list[Run], *, crisp: bool) -> Line:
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


def recognise(page: Pixels, run: Run, *, crisp: bool = False) -> list[Character]:
    """Read a run blind. An unsure figure is looked at in other sizes, and the majority stands."""
    if run.right - run.left > LONG_RUN_PX and _is_prose(read_sample(page, run), least_letters=6):
        return [Character(UNNAMED_LETTER, (left + right) / 2, 0) for left, right in run.stretches]
    readings = [_read(page, run, BRIEF if crisp else VIEWS[0])]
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
    excess = max(0, run.right - run.left - GLANCE_PX) // 2
    return _read(page, replace(run, stretches=((run.left + excess, run.right - excess),)), VIEWS[0])


def read_word(page: Pixels, run: Run) -> Word:
    return word_of(recognise(page, run), run)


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


def _read(page: Pixels, run: Run, view: View) -> list[Character]:
    reach = run.height / 2 + 4
    left = max(0, run.left - 2)
    crop = page[max(0, round(run.middle - reach)) : round(run.middle + reach), left : run.right + 2]
    scale = view.type_px / max(run.height, 20)
    across = view.pitch_px / run.pitch_px * max(1, scale * TYPE_PX / view.type_px)
    if 0.75 * TYPE_PX < run.right - run.left < 1.5 * TYPE_PX:
        across *= 1.3  # or 11 would have too few steps, and be read as 1
    size = max(1, round(crop.shape[1] * across)), min(round(len(crop) * scale), view.height_px)
    step_px = current_engine().step_px
    steps = max(4, -(-(size[0] + 2 * MARGIN_PX) // step_px))
    paper = np.full((view.height_px, steps * step_px), 255, np.uint8)
    y, x = (view.height_px - size[1]) // 2, (steps * step_px - size[0]) // 2
    paper[y : y + size[1], x : x + size[0]] = cv2.resize(crop, size)
    scores = current_engine().score_line(paper)
    places = left + ((np.arange(steps) + 0.5) * step_px - x) / across
    as_text = [c for c in decode(scores, places) if c.text.strip()]
    letters = [c.text for c in as_text if c.text.isalpha() and c.text not in "OoIil"]
    if 2 * len(letters) > len(as_text) or len(letters) > max(2, len(_digits(as_text))):
        return as_text
    folded = LineScores((*FIGURE_ALPHABET, "E"), scores.probabilities @ _folding(scores.alphabet))
    return _with_powers(_with_second_choices(decode(folded, places), folded, places))


@cache
def _folding(alphabet: tuple[str, ...]) -> Array:
    """From the network's symbols to those of figures. An E must be plain, or it is a worn digit."""
    return np.array(
        [
            [symbol in members for members in FIGURE_ALPHABET.values()] + [0.05 * (symbol in "Ee")]
            for symbol in alphabet
        ],
        np.float32,
    )


def decode(scores: LineScores, places: Array) -> list[Character]:
    """Take the likeliest symbol at each step, join the repeats and drop the blanks."""
    best = scores.probabilities.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    xs = np.add.reduceat(places, starts) / np.diff(starts, append=len(best))
    confidences = np.maximum.reduceat(scores.probabilities.max(axis=1), starts)
    return [
        Character(scores.alphabet[symbol], x, confidence)
        for symbol, x, confidence in zip(
            best[starts], xs.tolist(), confidences.tolist(), strict=True
        )
        if symbol
    ]


def _with_second_choices(
    reading: list[Character], folded: LineScores, places: Array
) -> list[Character]:
    """Add to each unsure digit the digit that came next, at the step where it was read."""
    first = folded.alphabet.index("0")
    for index, character in enumerate(reading):
        if character.text.isdigit() and character.confidence < 0.995:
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
