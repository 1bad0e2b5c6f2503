"""Reading a box of a page as free text, in any script: a head, a title or a line of prose."""

from typing import NamedTuple

import cv2
import numpy as np

from tablegen.ocr.engine import current_engine
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.recognition import Character, decode

__all__ = ["Text", "read_text"]

LINE_PX, PRINT_PX = 48, 36  # the heights on which the engine was trained
MARGIN = 0.2  # of the box's height: a word's box leaves out its ascenders and descenders


class Text(NamedTuple):
    text: str
    confidence: float
    """In its least certain character, from 0 to 1."""
    characters: tuple[Character, ...] = ()
    """Each with its own confidence, and its x on the page."""


def read_text(page: Pixels, box: tuple[float, float, float, float]) -> Text:
    """Read the one line of print in a box. Its spaces are kept, and no letter is made a digit."""
    left, top, right, bottom = box
    margin = MARGIN * (bottom - top)
    rows = slice(max(0, round(top - margin)), round(bottom + margin))
    crop = page[rows, max(0, round(left) - 2) : round(right) + 2]
    if not crop.size:
        return Text("", 0)
    engine = current_engine()
    width = max(1, round(crop.shape[1] * PRINT_PX / len(crop)))
    steps = width // engine.step_px + 4
    paper = np.full((LINE_PX, steps * engine.step_px), 255, np.uint8)
    y, x = (LINE_PX - PRINT_PX) // 2, (paper.shape[1] - width) // 2
    paper[y : y + PRINT_PX, x : x + width] = cv2.resize(crop, (width, PRINT_PX))
    places = left - 2 + ((np.arange(steps) + 0.5) * engine.step_px - x) * crop.shape[1] / width
    characters = decode(engine.score_lines([paper], any_script=True)[0], places)
    confidence = min((c.confidence for c in characters if c.text.strip()), default=0)
    return Text("".join(c.text for c in characters).strip(), confidence, tuple(characters))
