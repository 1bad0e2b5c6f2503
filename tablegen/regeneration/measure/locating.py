"""Finds where each character of a known text stands in its print."""

from itertools import pairwise

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tablegen.ocr.image.clean import Array
from tablegen.regeneration.measure.fitting import Specimen
from tablegen.regeneration.measure.glyphs import Lettering, draw_text, glyph, solid_centres
from tablegen.typeset.faces import Face

__all__ = ["locate_characters", "locate_closely"]

_ANY_FACE = Face("serif", 500)
CAPITAL_EM = 0.68
TIGHTEST = 0.65
"""The least step from one character to the next, as a share of the usual one."""
WIDEST_STEP_EM = 3.5
GAP_COST = 0.25
"""In characters matched: the most that it costs to stand further off than is usual."""
SOFTNESS_EM = 0.04


def locate_characters(ink: Array, text: str, height: float) -> Specimen:
    """Go by the profile of the ink alone, which needs no knowledge of the face.

    `height` is roughly that of a digit or a capital.
    """
    profile = ink.sum(axis=0, keepdims=True)
    inked = np.flatnonzero(profile > 0.5)
    extent = np.ptp(inked) + 1 if len(inked) else ink.shape[1]
    body = Lettering(_ANY_FACE, max(height, 4) / CAPITAL_EM)
    scale = extent / max(sum(map(body.advance, text)) - 0.06 * body.size, 1)
    body = body._replace(stretch=float(np.clip(scale, 0.5, 1.2)))
    shapes = {c: _drawn(c, body, body.size, round(1.5 * body.size)) for c in set(text)}
    profiles = {c: shape.sum(axis=0, keepdims=True) for c, shape in shapes.items()}
    spacing = float(np.clip(scale / body.stretch, 1, 1.5))
    return Specimen(ink, "".join(text.split()), _centres(profile, text, profiles, body, spacing))


def locate_closely(ink: Array, text: str, lettering: Lettering, baseline: float) -> Specimen:
    """Go by the shapes of the characters, once their face and their baseline are known."""
    shapes = {c: _drawn(c, lettering, baseline, len(ink)) for c in set(text)}
    return Specimen(ink, "".join(text.split()), _centres(ink, text, shapes, lettering, 1))


def _drawn(character: str, lettering: Lettering, baseline: float, height: int) -> Array:
    """Draw a character with its centre in the middle column."""
    own = glyph(character, lettering)
    reach = round(max(own.centre - own.left, own.left + own.ink.shape[1] - own.centre)) + 3
    return draw_text(character, [reach + 0.5], baseline, lettering, (height, 2 * reach + 1))


def _centres(
    ink: Array, text: str, shapes: dict[str, Array], lettering: Lettering, spacing: float
) -> list[float]:
    """Find the places that account for the most ink at the least cost in uneven steps."""
    characters = "".join(text.split())
    gains, energies = _gains(ink, characters, shapes, SOFTNESS_EM * lettering.size)
    steps = np.clip(spacing * np.diff(solid_centres(text, lettering)), 1, 2 * lettering.size)
    best, choices = gains[0], []
    for gain, step, pair in zip(gains[1:], steps, pairwise(energies), strict=True):
        lengths = np.arange(round(WIDEST_STEP_EM * lettering.size), round(TIGHTEST * step) - 1, -1)
        # A thin mark has little to gain by its place, so it must cost little to reach it.
        wider = min(*pair, 1) * np.minimum(lengths / step - 1, GAP_COST)
        costs = np.where(lengths < step, 2 * (1 - lengths / step), wider).astype(np.float32)
        padded = np.concatenate([np.full(lengths[0], -1e6, np.float32), best])
        totals = sliding_window_view(padded, len(lengths))[: len(best)] - costs
        choice = totals.argmax(axis=1)
        choices.append(lengths[choice])
        best = gain + totals[np.arange(len(best)), choice]
    centres = [int(best.argmax())]
    for length in reversed(choices):
        centres.insert(0, max(0, centres[0] - int(length[centres[0]])))
    return [centre + 0.5 for centre in centres]


def _gains(
    ink: Array, characters: str, shapes: dict[str, Array], softness: float
) -> tuple[Array, Array]:
    """Return how much of the ink each character accounts for at each x, and at the most."""
    inking = float(ink.sum() / max(sum(shapes[character].sum() for character in characters), 1))
    reach = max(shape.shape[1] for shape in shapes.values()) // 2
    padded = cv2.GaussianBlur(np.pad(ink, ((0, 0), (reach, reach))), (0, 0), softness)
    gains, energies = {}, {}
    for character in set(characters):
        shape = cv2.GaussianBlur(inking * shapes[character], (0, 0), softness)
        start = reach - shape.shape[1] // 2
        windows = sliding_window_view(padded[:, start:], shape.shape[1], axis=1)[:, : ink.shape[1]]
        energies[character] = float(np.vdot(shape, shape))
        gains[character] = 2 * np.einsum("yxw,yw->x", windows, shape) - energies[character]
    in_order = np.array([energies[character] for character in characters])
    unit = max(float(in_order.mean()), 1e-6)
    return np.array([gains[character] for character in characters]) / unit, in_order / unit
