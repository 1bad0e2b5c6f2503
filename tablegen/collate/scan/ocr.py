"""The first reader: rapidocr's recognition network, on one run of print at a time."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import cv2
import numpy as np
import onnxruntime

from tablegen.collate.scan.clean import Array, Pixels
from tablegen.collate.scan.segment import Run
from tablegen.collate.scan.words import Word, digits_of
from tablegen.errors import TablegenError

__all__ = ["Character", "model_path", "other_views", "read_word", "recognise", "word_of"]

INPUT_HEIGHT_PX = 48
STEP_PX = 8  # The network reports once for every 8 px of its input.
MARGIN_PX = 8
SURE = 0.9

# Type height in the network's input, and how far the crop is stretched sideways.
VIEWS = ((30, 0.85), (26, 1.15), (35, 1.0), (31, 1.3), (24, 0.95))

# What a character stands for within a figure. Old-style 0 and 1 are the shapes of o and I.
FIGURE_ALPHABET = {
    "": " ",
    "0": "0OoΟοО〇",
    "1": "1Iil",
    **{digit: digit for digit in "23456789"},
    ".": ".·。•",
    ",": ",、",
    "-": "-−–—一",
    "+": "+十",
    "°": "°º*",
    "′": "′'’‘`´",
    "″": '″"”“',
}


@dataclass(frozen=True)
class Character:
    text: str
    x: float
    confidence: float


def model_path() -> Path:
    """The network that ships in rapidocr's wheel. Its own loader might download, so is not used."""
    package = find_spec("rapidocr")
    folder = Path(package.origin).parent if package and package.origin else None
    models = sorted(folder.glob("models/*_rec_*.onnx")) if folder else []
    if not models:
        raise TablegenError("rapidocr's model is missing: pip install --force-reinstall rapidocr")
    return models[-1]


def recognise(page: Pixels, run: Run, *, glance: bool = False) -> list[Character]:
    """Read a run blind. An unsure figure is looked at in other sizes, and the majority stands."""
    first = _read(page, run, *VIEWS[0])
    if glance or _confidence(first) > SURE or sum(c.text.isalpha() for c in first) > 1:
        return first
    readings = [first] + [_read(page, run, *view) for view in VIEWS[1:3]]

    def support(reading: list[Character]) -> tuple[float, float]:
        same = [other for other in readings if _digits(other) == _digits(reading)]
        return sum(map(_confidence, same)), _confidence(reading)

    return max(readings, key=support)


def read_word(page: Pixels, run: Run) -> Word:
    return word_of(recognise(page, run), run)


def other_views(page: Pixels, run: Run) -> list[Word]:
    """The run as it reads in four more sizes."""
    return [word_of(_read(page, run, *view), run) for view in VIEWS[1:]]


def word_of(characters: list[Character], run: Run, *, after_rule: bool = False) -> Word:
    digits = [c for c in characters if digits_of(c.text)]
    return Word(
        "".join(c.text for c in characters),
        int(run.left),
        int(run.right),
        float(run.middle),
        float(run.height),
        tuple(round(c.x, 1) for c in digits),
        round(min((c.confidence for c in digits), default=1), 3),
        after_rule,
    )


def _digits(reading: list[Character]) -> str:
    return "".join(c.text for c in reading if c.text.isdigit())


def _confidence(reading: list[Character]) -> float:
    return min((c.confidence for c in reading if c.text.isdigit()), default=0)


def _read(page: Pixels, run: Run, type_px: int, stretch: float) -> list[Character]:
    session, alphabet, folding = _network()
    reach = run.height / 2 + 4
    left = max(0, run.left - 2)
    crop = page[max(0, round(run.middle - reach)) : round(run.middle + reach), left : run.right + 2]
    scale = min(type_px / max(run.height, 20), INPUT_HEIGHT_PX / len(crop))
    crop = cv2.resize(crop, None, fx=scale * stretch, fy=scale, interpolation=cv2.INTER_LINEAR)
    height, width = crop.shape
    steps = max(5, -(-(width + 2 * MARGIN_PX) // STEP_PX))
    paper = np.ones((1, 3, INPUT_HEIGHT_PX, steps * STEP_PX), np.float32)
    y, x = (INPUT_HEIGHT_PX - height) // 2, (steps * STEP_PX - width) // 2
    paper[..., y : y + height, x : x + width] = crop / 127.5 - 1
    odds = session.run(None, {session.get_inputs()[0].name: paper})[0][0]
    places = left + ((np.arange(steps) + 0.5) * STEP_PX - x) / (scale * stretch)
    as_text = _decode(odds, alphabet, places)
    letters = sum(c.text.isalpha() and c.text not in "OoIil" for c in as_text)
    if 2 * letters > len(as_text) or letters > 2:
        return as_text
    folded = np.stack([odds[:, members].sum(axis=1) for members in folding], axis=1)
    return _decode(folded, list(FIGURE_ALPHABET), places)


def _decode(odds: Array, alphabet: list[str], places: Array) -> list[Character]:
    """The likeliest symbol at each step; repeats are one character, and symbol 0 is a blank."""
    best = odds.argmax(axis=1)
    repeats = np.split(np.arange(len(best)), np.flatnonzero(np.diff(best)) + 1)
    return [
        Character(alphabet[symbol], float(places[steps].mean()), float(odds[steps, symbol].max()))
        for steps in repeats
        if alphabet[symbol := best[steps[0]]].strip()
    ]


@cache
def _network() -> tuple[onnxruntime.InferenceSession, list[str], list[list[int]]]:
    """The session, its alphabet, and the symbols that fold into each of FIGURE_ALPHABET."""
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1  # Pages share out the cores.
    options.enable_mem_pattern = False  # It would keep a plan for every width of input.
    options.enable_cpu_mem_arena = False  # It would keep what the longest line of prose took.
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(model_path(), options, ["CPUExecutionProvider"])
    alphabet = [" ", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    narrow = [unicodedata.normalize("NFKC", c) if "！" <= c <= "～" else c for c in alphabet]
    folding = [
        [index for index, symbol in enumerate(narrow) if symbol in members]
        for members in FIGURE_ALPHABET.values()
    ]
    return session, alphabet, folding
