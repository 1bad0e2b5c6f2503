"""Fits our type to print whose text is known, and says how alike the two are."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.ocr.image.blobs import block
from tablegen.ocr.image.clean import Array
from tablegen.regeneration.measure.glyphs import Lettering, draw_text, glyph, moments
from tablegen.typeset.faces import BOLD, REGULAR, Face

__all__ = ["Fit", "Specimen", "baseline_of", "fit_face", "likeness", "share_astray"]

NARROWEST, WIDEST = 0.8, 1.25
"""Type that is stretched further looks distorted, and is letter-spaced instead."""
SAMPLE_LETTERS = 16
NEAR_EM = 0.09
"""Ink that is further than this from the other print's is astray."""
SOFTNESS_EM = 0.03
"""Both prints are blurred so much before they are compared, to forgive small differences."""


class Specimen(NamedTuple):
    """A scrap of print, and where its characters stand on it."""

    ink: Array
    """From 0 to 1."""
    text: str
    """With no spaces."""
    centres: Sequence[float]
    left: int = 0
    """In the line from which it was cut."""

    def part(self, start: int, end: int) -> "Specimen":
        """Cut out some of the characters, halfway to their neighbours or at the thinnest ink."""
        left, right = self._cut(start), self._cut(end)
        right = max(right, left + 1)
        centres = [centre - left for centre in self.centres[start:end]]
        return Specimen(self.ink[:, left:right], self.text[start:end], centres, self.left + left)

    def _cut(self, index: int) -> int:
        if index in (0, len(self.text)):
            return int(self.ink.shape[1]) if index else 0
        first, last = (max(0, round(centre)) for centre in self.centres[index - 1 : index + 1])
        between = self.ink[:, first : last + 1].sum(axis=0)
        off_middle = abs(np.linspace(-1, 1, len(between)))
        return first + int(np.argmin(between + off_middle)) if len(between) else first


class Stems(NamedTuple):
    """The widths of the upright strokes: the print's, and our own in two weights."""

    printed: float
    regular: float
    bold: float

    def weight(self, width: float) -> float:
        """Return the weight in which ours are so wide."""
        share = (width - self.regular) / max(self.bold - self.regular, 0.3 * self.regular)
        return REGULAR + share * (BOLD - REGULAR)


class Fit(NamedTuple):
    lettering: Lettering
    stems: Stems
    likeness: float


def baseline_of(ink: Array, text: str, lettering: Lettering) -> float:
    """Find the baseline at which the text would have the ink's centre of gravity."""
    glyphs = [glyph(character, lettering) for character in text]
    mass = max(sum(own.mass for own in glyphs), 1e-6)
    return moments(ink.sum(axis=1))[1] - sum(own.mass * own.level for own in glyphs) / mass


def fit_face(specimens: Sequence[Specimen], face: Face) -> Fit:
    """Give the face the size, width and weight of the print, and say how like it is then."""
    lettering = _sized(specimens, face)
    text = "".join(specimen.text for specimen in specimens)[:SAMPLE_LETTERS]
    regular, bold = (
        _stem_width(
            [glyph(character, _in_weight(lettering, weight)).ink for character in text],
            lettering.size,
        )
        for weight in (REGULAR, BOLD)
    )
    printed = _stem_width([specimen.ink for specimen in specimens], lettering.size)
    stems = Stems(printed, regular, bold)
    weight = int(np.clip(round(stems.weight(printed), -2), REGULAR, BOLD))
    lettering = _in_weight(lettering, weight)
    likenesses = [likeness(specimen, lettering) for specimen in specimens]
    lengths = [len(specimen.text) for specimen in specimens]
    return Fit(lettering, stems, float(np.average(likenesses, weights=lengths)))


def _stem_width(inks: Sequence[Array], size: float) -> float:
    """Return the mean width of the upright strokes: their ink for each pair of edges."""
    ink = edges = 0.0
    upright = block(1, 0.2 * size)  # Level strokes and serifs are thinner, and are opened away.
    for picture in inks:
        stems = cv2.morphologyEx(picture, cv2.MORPH_OPEN, upright)
        on_paper = cv2.copyMakeBorder(stems, 0, 0, 1, 1, cv2.BORDER_CONSTANT)
        ink += float(stems.sum())
        edges += cv2.norm(on_paper[:, 1:], on_paper[:, :-1], cv2.NORM_L1)
    return max(2 * ink / max(edges, 1), 0.1)


def _in_weight(lettering: Lettering, weight: int) -> Lettering:
    return lettering._replace(face=lettering.face._replace(weight=weight))


def _sized(specimens: Sequence[Specimen], face: Face) -> Lettering:
    """Match how far the ink spreads up and down, and how far it spreads about each centre."""
    trial = Lettering(face._replace(weight=500), 36)
    heights, widths = [], []
    for ink, text, centres, _ in specimens:
        apart = 2 * trial.size * (np.arange(len(text)) + 0.5)
        shape = round(2 * trial.size), round(2 * trial.size * len(text))
        drawn = draw_text(text, apart.tolist(), 1.3 * trial.size, trial, shape)
        heights.append(moments(ink.sum(axis=1))[2] / max(moments(drawn.sum(axis=1))[2], 1))
        printed = _spread(ink, centres, heights[-1] * trial.size)
        widths.append(printed / max(_spread(drawn, apart.tolist(), trial.size), 1))
    height = float(np.clip(np.median(heights), 0.2, 5))
    stretch = float(np.clip(np.median(widths) / height, NARROWEST, WIDEST))
    return Lettering(face, trial.size * height, stretch)


def _spread(ink: Array, centres: Sequence[float], size: float) -> float:
    """Return the mean distance of the ink from the nearest centre, less any stray specks."""
    distances = abs(np.arange(ink.shape[1])[:, None] + 0.5 - np.array(centres)).min(axis=1)
    profile = np.where(distances < size / 2, ink.sum(axis=0), 0)
    return float(profile @ distances / max(profile.sum(), 1e-6))


def likeness(specimen: Specimen, lettering: Lettering) -> float:
    """Return the correlation of the print with its text as we would set it."""
    ink, text, centres, _ = specimen
    drawn = draw_text(text, centres, baseline_of(ink, text, lettering), lettering, ink.shape)
    sigma = SOFTNESS_EM * lettering.size
    ours, theirs = (cv2.GaussianBlur(each, (0, 0), sigma).ravel() for each in (drawn, ink))
    return float(ours @ theirs) / max(float(np.linalg.norm(ours) * np.linalg.norm(theirs)), 1e-6)


def share_astray(specimen: Specimen, lettering: Lettering, baseline: float) -> float:
    """Return the share of the ink, ours or the print's, that is astray in the worst letter."""
    ink, text, centres, _ = specimen
    ours, theirs = draw_text(text, centres, baseline, lettering, ink.shape) > 0.4, ink > 0.3
    far_from_ours, far_from_theirs = (
        cv2.distanceTransform((~mask).view(np.uint8), cv2.DIST_L2, 3) > NEAR_EM * lettering.size
        for mask in (ours, theirs)
    )
    astray = ((theirs & far_from_ours) | (ours & far_from_theirs)).sum(axis=0)
    letter = abs(np.arange(len(astray))[:, None] - np.array(centres)).argmin(axis=1)
    # A stop has so little ink that any difference would be a large share of it.
    inked = np.maximum(np.bincount(letter, (ours | theirs).sum(axis=0)), 0.08 * lettering.size**2)
    return float((np.bincount(letter, astray) / inked).max())
