"""Our own type drawn as pixels, to be compared with a scan's."""

import functools
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
import uharfbuzz

from tablegen.ocr.image.clean import Array
from tablegen.typeset.faces import Face
from tablegen.typeset.fonts import advance, font_and_glyph

__all__ = ["Glyph", "Lettering", "draw_text", "glyph", "moments", "solid_centres"]


class Lettering(NamedTuple):
    """A face in one size and width."""

    face: Face
    size: float
    stretch: float = 1

    def advance(self, character: str) -> float:
        return advance(character, self.face) * self.size * self.stretch


class Glyph(NamedTuple):
    ink: Array
    """From 0 to 1."""
    left: int
    top: int
    """From its origin on the baseline; negative above it."""
    centre: float
    """From its origin. A digit's is that of its body, so that 1 stands under 0; any other's is
    that of its ink, which does not depend on the face's side bearings."""
    mass: float
    level: float
    """Of its centre of gravity, from the baseline."""


def glyph(character: str, lettering: Lettering) -> Glyph:
    face, size, stretch = lettering
    return _glyph(character, Lettering(face, round(2 * size) / 2, round(25 * stretch) / 25))


@functools.lru_cache(8192)
def _glyph(character: str, lettering: Lettering) -> Glyph:
    font, number = font_and_glyph(character, lettering.face)
    scale = lettering.size / font.face.upem
    drawing = uharfbuzz.RasterDraw()
    drawing.transform = scale * lettering.stretch, 0, 0, -scale, 0, 0
    drawing.draw_glyph(font, number)
    image = drawing.render()
    left, top, width, height, stride = image.extents
    if not (width and height):
        return Glyph(np.zeros((1, 1), np.float32), 0, 0, 0, 0, 0)
    rows = np.frombuffer(image.buffer, np.uint8).reshape(height, stride)
    ink = rows[:, :width] / np.float32(255)
    centre = lettering.advance(character) / 2 if character in "0123456789" else left + width / 2
    mass, level, _ = moments(ink.sum(axis=1))
    return Glyph(ink, left, top, centre, mass, top + level)


def moments(profile: Array) -> tuple[float, float, float]:
    """Return the sum of a profile, its centre of gravity, and its standard deviation."""
    places, mass = np.arange(len(profile)) + 0.5, max(float(profile.sum()), 1e-6)
    middle = float(profile @ places) / mass
    return mass, middle, float(profile @ (places - middle) ** 2 / mass) ** 0.5


def solid_centres(text: str, lettering: Lettering) -> Array:
    """Return the centres of the characters, less the spaces, when they are set without gaps."""
    pens = accumulate(map(lettering.advance, text), initial=0.0)
    places = zip(text, pens, strict=False)
    return np.array([pen + glyph(c, lettering).centre for c, pen in places if not c.isspace()])


def draw_text(
    text: str, centres: Sequence[float], baseline: float, lettering: Lettering, shape: Sequence[int]
) -> Array:
    """Draw each character at its centre. What falls outside the picture is cut off."""
    picture = np.zeros(shape, np.float32)
    for character, centre in zip(text, centres, strict=True):
        own = glyph(character, lettering)
        top, left = round(baseline) + own.top, round(centre - own.centre) + own.left
        ink = own.ink[max(0, -top) :, max(0, -left) :]
        top, left = max(0, top), max(0, left)
        area = picture[top : top + len(ink), left : left + ink.shape[1]]
        area += ink[: len(area), : area.shape[1]]
    return picture
