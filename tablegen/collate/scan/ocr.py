"""The first reader: the recognition network, on one run of print at a time."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.collate.scan.clean import Array, Pixels
from tablegen.collate.scan.network import STEP_PX, UNREAD, model_path, network
from tablegen.collate.scan.segment import Run
from tablegen.collate.scan.words import TYPE_PX, Word, digits_of

__all__ = [
    "SURE",
    "Character",
    "further_views",
    "glance",
    "model_path",
    "read_word",
    "recognise",
    "word_of",
]

MARGIN_PX = 2
SURE = 0.9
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


def recognise(page: Pixels, run: Run, *, crisp: bool = False) -> list[Character]:
    """Read a run blind. An unsure figure is looked at in other sizes, and the majority stands."""
    if run.right - run.left > LONG_RUN_PX and _is_prose(glance(page, run), least_letters=6):
        return [Character(UNREAD, (left + right) / 2, 0) for left, right in run.stretches]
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


def glance(page: Pixels, run: Run) -> list[Character]:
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
        round(min((c.confidence for c in digits), default=1), 3),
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
    steps = max(4, -(-(size[0] + 2 * MARGIN_PX) // STEP_PX))
    paper = np.full((view.height_px, steps * STEP_PX), 255, np.uint8)
    y, x = (view.height_px - size[1]) // 2, (steps * STEP_PX - size[0]) // 2
    paper[y : y + size[1], x : x + size[0]] = cv2.resize(crop, size)
    odds = network().odds(paper)
    places = left + ((np.arange(steps) + 0.5) * STEP_PX - x) / across
    as_text = _decode(odds, network().alphabet, places)
    letters = [c.text for c in as_text if c.text.isalpha() and c.text not in "OoIil"]
    if 2 * len(letters) > len(as_text) or len(letters) > max(2, len(_digits(as_text))):
        return as_text
    return _with_powers(_decode(odds @ _folding(), (*FIGURE_ALPHABET, "E"), places))


@cache
def _folding() -> Array:
    """From the network's symbols to those of figures. An E must be plain, or it is a worn digit."""
    return np.array(
        [
            [symbol in members for members in FIGURE_ALPHABET.values()] + [0.05 * (symbol in "Ee")]
            for symbol in network().alphabet
        ],
        np.float32,
    )


def _decode(odds: Array, alphabet: tuple[str, ...], places: Array) -> list[Character]:
    """The likeliest symbol at each step; repeats are one character, and symbol 0 is a blank."""
    best = odds.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    xs = np.add.reduceat(places, starts) / np.diff(starts, append=len(best))
    confidences = np.maximum.reduceat(odds.max(axis=1), starts)
    texts = [alphabet[symbol] for symbol in best[starts]]
    return [c for c in map(Character, texts, xs.tolist(), confidences.tolist()) if c.text.strip()]


def _with_powers(reading: list[Character]) -> list[Character]:
    """Write ×10⁻² and E-2 as (-2). The 10 stands from the ×, which stays, to the bracket."""
    for found in reversed(list(POWER_OF_TEN.finditer("".join(c.text for c in reading)))):
        power = [c._replace(text=c.text.replace("°", "0")) for c in reading[slice(*found.span(1))]]
        opening = reading[found.start(1) - 1]._replace(text="(")
        closing = power[-1]._replace(text=")")
        times = [c for c in reading[found.start() : found.end()] if c.text == "×"]
        reading[found.start() : found.end()] = [*times, opening, *power, closing]
    return reading
