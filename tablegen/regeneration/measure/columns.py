"""Measures a column of figures: its type, and the place of each digit and mark."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, takewhile
from typing import NamedTuple, TypeVar

import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.clean import Array
from tablegen.regeneration.measure.fitting import Fit, Specimen, baseline_of, fit_face
from tablegen.regeneration.measure.glyphs import Lettering, solid_centres
from tablegen.regeneration.measure.locating import locate_characters, locate_closely
from tablegen.regeneration.measure.regular import alike_in_ratio
from tablegen.regeneration.measure.weights import page_weights
from tablegen.typeset.faces import Face

__all__ = ["ColumnType", "Figure", "Layouts", "located_closely", "measure_columns", "shape_of"]

T = TypeVar("T")
Layouts = dict[str, list[float]]
"""For each shape of figure, the centres of its characters. The commonest is the first."""

FACES = [
    *(Face(family, italic=italic) for family in ("serif", "sans") for italic in (False, True)),
    *(Face("garamond", italic=italic, old_style=True) for italic in (False, True)),
    Face("serif", old_style=True),
    Face("gothic"),
]
"""Those that are tried."""
SAMPLES_OF_A_SHAPE = 7
DIGITS_TO_FIT_A_FACE = 40
OWN_FAMILY, ITALIC = 0.06, 0.02
"""By how much a column must be liker another family than the page's, or liker an italic."""
FEWEST_DIGITS = 12
"""With fewer in its samples, a column takes the face of the page."""
SAME_SIZE, SAME_WIDTH, SAME_PITCH = 0.08, 0.25, 0.04
BOLDER = 1.45
IN_A_RUN, BETWEEN_GROUPS = 0.35, 0.12
"""Digits are set solid if their distance is within this share of the pitch; or within the second,
where a space was read between them."""
NARROWEST = 0.72
SAME_END, SAME_SLOT = 0.75, 0.4
"""In pitches: how near two figures must end, or two characters stand, to be put in line."""
_SHAPES = str.maketrans("123456789+¹²³⁴⁵⁶⁷⁸⁹", "000000000−⁰⁰⁰⁰⁰⁰⁰⁰⁰")


class Figure(NamedTuple):
    """An entry or a label as it stands on the canvas."""

    text: str
    box: Box
    ink: Array
    """Cut out of the canvas, from 0 to 1."""
    corner: tuple[int, int]
    """Of the cutting."""
    is_sure: bool


@dataclass(frozen=True)
class ColumnType:
    lettering: Lettering
    pitch: float
    """From one digit to the next."""
    layouts: Layouts

    def centres(self, text: str) -> list[float]:
        """Place a figure's characters. One of a new shape ends as the commonest does."""
        shape = shape_of(text)
        if shape in self.layouts:
            return self.layouts[shape]
        usual, slots = next(iter(self.layouts.items()))
        shared = max(1, _common_ending(shape, usual))
        solid = solid_centres(shape, self.lettering) * self.pitch / self.lettering.advance("0")
        before = solid[:-shared] - solid[-shared] + slots[-shared]
        return [*before.tolist(), *slots[-shared:]]


class _Survey(NamedTuple):
    """A column's measurements, before they are compared with those of the others."""

    layouts: Layouts
    pitch: float | None
    fits: dict[Face, Fit]
    digits: int
    """How many the fits rest on."""


def shape_of(text: str) -> str:
    """Return what figures that are set alike have in common: their text with 0 for each digit."""
    return text.translate(_SHAPES)


def measure_columns(columns: Sequence[Sequence[Figure]], scan_px: float) -> list[ColumnType]:
    """Measure the columns of a page together, since most are of one type."""
    surveys = list(map(_survey, columns))
    if not surveys:
        return []
    usual = max(FACES, key=lambda face: sum(s.fits[face].likeness * s.digits for s in surveys))
    fits = [survey.fits[_own_face(survey, usual)] for survey in surveys]
    sizes = alike_in_ratio([fit.lettering.size for fit in fits], SAME_SIZE)
    stretches = alike_in_ratio([fit.lettering.stretch for fit in fits], SAME_WIDTH)
    weights = page_weights(fits, [survey.digits for survey in surveys], scan_px, BOLDER)
    letterings = [
        Lettering(fit.lettering.face._replace(weight=weight), size, stretch)
        for fit, weight, size, stretch in zip(fits, weights, sizes, stretches, strict=True)
    ]
    measured = [s.pitch or own.advance("0") for s, own in zip(surveys, letterings, strict=True)]
    pitches = alike_in_ratio(measured, SAME_PITCH)
    pooled = _pooled([survey.layouts for survey in surveys], float(np.median(pitches)))
    return [
        ColumnType(_within(own, pitch), pitch, _regular_layouts(layouts, own, pitch))
        for own, pitch, layouts in zip(letterings, pitches, pooled, strict=True)
    ]


def _pooled(columns: Sequence[Layouts], pitch: float) -> Iterator[Layouts]:
    """Space a shape alike in all the columns that space it nearly alike."""
    for layouts in columns:
        pooled = {}
        for shape, centres in layouts.items():
            others = np.array([other[shape] for other in columns if shape in other])
            others += np.mean(centres) - others.mean(axis=1, keepdims=True)
            is_alike = abs(others - centres).max(axis=1) < SAME_SLOT * pitch
            pooled[shape] = np.median(others[is_alike], axis=0).tolist()
        yield pooled


def _within(lettering: Lettering, pitch: float) -> Lettering:
    """Narrow the type if its digits would touch."""
    return lettering._replace(
        stretch=max(NARROWEST, lettering.stretch * min(1, pitch / lettering.advance("0")))
    )


def _own_face(survey: _Survey, usual: Face) -> Face:
    def merit(face: Face) -> float:
        is_foreign = (face.family, face.old_style) != (usual.family, usual.old_style)
        handicap = (OWN_FAMILY if is_foreign else 0) + (ITALIC if face.italic else 0)
        return survey.fits[face].likeness - handicap

    return max(FACES, key=merit) if survey.digits >= FEWEST_DIGITS else usual


def _spread_out(items: Sequence[T], count: int) -> list[T]:
    """Pick so many, evenly from the first to the last."""
    return [items[i] for i in np.unique(np.linspace(0, len(items) - 1, count).round().astype(int))]


def _survey(figures: Sequence[Figure]) -> _Survey:
    height = float(np.median([figure.box[3] - figure.box[1] for figure in figures]))
    by_shape: dict[str, list[Figure]] = defaultdict(list)
    for figure in [figure for figure in figures if figure.is_sure] or figures:
        by_shape[shape_of(figure.text)].append(figure)
    shapes = sorted(by_shape, key=lambda shape: -len(by_shape[shape]))
    samples = {shape: _spread_out(by_shape[shape], SAMPLES_OF_A_SHAPE) for shape in shapes}
    specimens = {
        shape: [locate_characters(figure.ink, figure.text, height) for figure in own]
        for shape, own in samples.items()
    }
    runs = [
        specimen.part(*run)
        for shape, own in specimens.items()
        for run in _runs_of_digits(shape)
        for specimen in own
    ]
    runs.sort(key=lambda run: -len(run.text))
    runs = runs[: 1 + bisect(list(accumulate(len(run.text) for run in runs)), DIGITS_TO_FIT_A_FACE)]
    fits = {face: fit_face(runs, face) for face in FACES}
    lettering = max(fits.values(), key=lambda fit: fit.likeness).lettering
    layouts = {}
    for shape, own in samples.items():
        # With few samples to outvote a stray mark, each must be looked at more closely.
        found = specimens[shape] if len(own) > 2 else [located_closely(f, lettering) for f in own]
        centres = [np.add(s.centres, f.corner[0]) for s, f in zip(found, own, strict=True)]
        layouts[shape] = np.median(centres, axis=0).tolist()
    return _Survey(layouts, _pitch(runs), fits, sum(len(run.text) for run in runs))


def _runs_of_digits(shape: str) -> Iterator[tuple[int, int]]:
    """Yield where each starts and ends, among the characters that are not spaces."""
    for run in re.finditer("0+", shape):
        spaces = shape.count(" ", 0, run.start())
        yield run.start() - spaces, run.end() - spaces


def located_closely(figure: Figure, lettering: Lettering) -> Specimen:
    baseline = baseline_of(figure.ink, figure.text, lettering)
    return locate_closely(figure.ink, figure.text, lettering, baseline)


def _pitch(runs: Sequence[Specimen]) -> float | None:
    """Average the steps between digits, less those across a gap between groups."""
    steps = np.concatenate([np.diff(run.centres) for run in runs])
    if not len(steps):
        return None
    usual = np.percentile(steps, 40, method="nearest")
    return max(float(steps[abs(steps - usual) <= IN_A_RUN * usual].mean()), 1)


def _regular_layouts(layouts: Layouts, lettering: Lettering, pitch: float) -> Layouts:
    """Set runs of digits solid, and put each shape in line with the commoner ones."""
    regular: Layouts = {}
    for shape, measured in layouts.items():
        centres = _set_solid(shape, np.array(measured), pitch)
        centres = _in_line(shape, centres, regular, pitch)
        regular[shape] = _with_marks_clear(shape, centres, _within(lettering, pitch))
    return regular


def _with_marks_clear(shape: str, centres: Array, lettering: Lettering) -> list[float]:
    """Move the signs, brackets and primes at a figure's ends outward, if they would touch it."""
    bare, steps = shape.replace(" ", ""), np.diff(solid_centres(shape.replace(" ", ""), lettering))
    clear = centres.tolist()
    for index in reversed(range(max(bare.find("0"), 0))):
        clear[index] = min(clear[index], clear[index + 1] - steps[index])
    for index in range(max(bare.rfind("0"), 0), len(steps)):
        clear[index + 1] = max(clear[index + 1], clear[index] + steps[index])
    return list(map(float, clear))


def _set_solid(shape: str, centres: Array, pitch: float) -> Array:
    ends = {end for run in _runs_of_digits(shape) for end in run}
    bare = shape.replace(" ", "")
    breaks = [
        index
        for index, step in enumerate(np.diff(centres), 1)
        if bare[index - 1 : index + 1] != "00"
        or step / pitch > 1 + (BETWEEN_GROUPS if index in ends else IN_A_RUN)
    ]
    return np.concatenate(
        [
            run.mean() + pitch * (np.arange(len(run)) - (len(run) - 1) / 2)
            for run in np.split(centres, breaks)
        ]
    )


def _in_line(shape: str, centres: Array, others: Layouts, pitch: float) -> Array:
    """Share the places of a shape that ends alike, and move other characters to near slots."""
    alike = [other for other in others if abs(others[other][-1] - centres[-1]) < SAME_END * pitch]
    model = max(alike, key=lambda other: _common_ending(shape, other), default="")
    shared = _common_ending(shape, model)
    while shared and abs(others[model][-shared] - centres[-shared]) > SAME_END * pitch:
        shared -= 1
    if shared:
        centres = centres + (others[model][-shared] - centres[-shared])
        centres[-shared:] = others[model][-shared:]
    slots = [
        slot for s, own in others.items() for slot in zip(s.replace(" ", ""), own, strict=True)
    ]
    bare = shape.replace(" ", "")
    for index in reversed(range(len(bare) - shared)):
        moves = [x - centres[index] for character, x in slots if character == bare[index]]
        if abs(move := min(moves, key=abs, default=pitch)) < SAME_SLOT * pitch:
            centres[: index + 1] += move
    return centres


def _common_ending(one: str, other: str) -> int:
    """Count the characters, less the spaces, in which two shapes end alike."""
    alike = takewhile(lambda pair: pair[0] == pair[1], zip(one[::-1], other[::-1], strict=False))
    return sum(character != " " for character, _ in alike)
