"""Measures one page. Each stage lifts what it has measured off the canvas; the rest is kept."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tablegen.collate.tokens import Box
from tablegen.collate.trace import add_picture, is_tracing, note
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import Canvas, box_mask, grown, hull, slices
from tablegen.regeneration.measure.columns import (
    ColumnType,
    Figure,
    Layouts,
    located_closely,
    measure_columns,
    shape_of,
)
from tablegen.regeneration.measure.fitting import baseline_of
from tablegen.regeneration.measure.glyphs import glyph
from tablegen.regeneration.measure.leaders import Leader, lift_leaders
from tablegen.regeneration.measure.lines import level_baselines
from tablegen.regeneration.measure.marks import cut_out, with_outer_marks
from tablegen.regeneration.measure.remains import (
    Cutting,
    cleaned_cutting,
    erase_dirt,
    printed_rules,
    remaining_pictures,
)
from tablegen.regeneration.measure.rules import lift_rules
from tablegen.regeneration.measure.strokes import Stroke, squared
from tablegen.regeneration.measure.words import SetWord, lift_words

__all__ = ["FigurePlace", "ReadFigure", "Spot", "Survey", "survey_page"]

ON_A_DIGIT = 0.4
"""In pitches from its centre."""
HEAVIER = 1.33
"""An entry with so many times the ink of its column's others is bold."""
OUT_OF_LINE, STRAY_INK = 1.1, 0.2
"""A figure is not where its column would have it, if that share of its ink is so many pitches from
any character's place, or if a digit's place is so far from any ink."""


class Spot(NamedTuple):
    """Indices into a printed page's tables, and into that table's columns and rows."""

    table: int
    column: int
    row: int


class ReadFigure(NamedTuple):
    text: str
    box: Box
    """On the page that was read."""
    line_in_row: int
    is_sure: bool


class FigurePlace(NamedTuple):
    column: ColumnType
    baseline: float
    own_layouts: Layouts
    """For a figure that does not stand as the others of its shape do."""
    is_bold: bool
    box: Box
    cutting: Cutting | None
    """Its own print, if it is in doubt."""


@dataclass
class Survey:
    """Everything on a page, in the pixels of its canvas."""

    paper: Box
    scan_px: float
    squeeze: float
    shift: tuple[int, int]
    """From the pixels of the page that was read."""
    figures: dict[Spot, FigurePlace] = field(default_factory=dict)
    words: list[SetWord] = field(default_factory=list)
    rules: list[Stroke] = field(default_factory=list)
    leaders: list[Leader] = field(default_factory=list)
    pictures: list[Cutting] = field(default_factory=list)


def survey_page(
    canvas: Canvas, read: Mapping[Spot, ReadFigure], words: Sequence[Box], cells: Sequence[Box]
) -> Survey:
    """Measure a page whose figures have been read.

    `words` are the boxes of its legible text, and `cells` those of the entries that are no figures.
    A page with no figures is kept whole, as a picture. The canvas is used up.
    """
    survey = Survey(canvas.paper, canvas.scan_px, canvas.squeeze, canvas.shift)
    boxes = {spot: canvas.box(figure.box) for spot, figure in read.items()}
    taken = box_mask(canvas.darkness.shape, boxes.values())
    boxes = {s: with_outer_marks(canvas.darkness, taken, boxes[s], read[s].text) for s in read}
    cells = list(map(canvas.box, cells))
    words = [box for box in map(canvas.box, words) if not canvas.reaches_the_edge(box)]
    every_box = [*boxes.values(), *cells, *words]
    type_area = hull(every_box or [canvas.paper])
    if not read:
        erase_dirt(canvas, type_area, [], cells)
        survey.pictures = remaining_pictures(canvas)
        return survey

    columns: dict[tuple[int, int], list[Spot]] = {}
    for spot in read:
        columns.setdefault(spot[:2], []).append(spot)
    leaders = [
        lift_leaders(canvas.darkness, {spot: boxes[spot] for spot in spots}, every_box)
        for spots in columns.values()
    ]
    in_brackets = [grown(boxes[s], 0, TYPE_PX / 3) for s in read if set("()") & set(read[s].text)]
    rules = lift_rules(canvas.darkness, list(boxes.values()), in_brackets)
    survey.figures = _lift_figures(canvas, read, boxes, list(columns.values()))
    rules = [rule for rule in rules if not _strikes_through(rule, read, survey.figures)]
    survey.rules = squared(printed_rules(rules, canvas, type_area))
    survey.leaders = [own for column in leaders for own in _levelled(column, survey.figures)]
    erase_dirt(canvas, type_area, survey.rules, cells)
    baselines = list({place.baseline for place in survey.figures.values()})
    faces = Counter(place.column.lettering.face for place in survey.figures.values())
    survey.words = lift_words(canvas, survey.rules, faces.most_common(1)[0][0], baselines)
    erase_dirt(canvas, type_area, [], cells)
    survey.pictures = remaining_pictures(canvas)
    if is_tracing():
        _trace(survey, canvas)
    return survey


def _trace(survey: Survey, canvas: Canvas) -> None:
    columns = {spot[:2]: place.column for spot, place in survey.figures.items()}
    for (table, number), column in columns.items():
        note(
            f"table {table + 1}, column {number + 1}: {column.lettering}, pitch {column.pitch:.1f}"
        )
    for measured in (*survey.rules, *survey.leaders):
        note(str(measured))
    note(f"words: {' '.join(word.text for word in survey.words)}")
    add_picture("remains", cleaned_cutting(canvas.darkness, (0, 0), canvas.scan_px).png)


def _lift_figures(
    canvas: Canvas,
    read: Mapping[Spot, ReadFigure],
    boxes: Mapping[Spot, Box],
    columns: Sequence[Sequence[Spot]],
) -> dict[Spot, FigurePlace]:
    figures, cuttings = {}, {}
    for spot, (text, _, _, is_sure) in read.items():
        box = boxes[spot]
        darkness, corner = cut_out(canvas.darkness, box)
        figures[spot] = Figure(text, box, darkness / np.float32(255), corner, is_sure)
        if not is_sure:
            cuttings[spot] = cleaned_cutting(darkness, corner, canvas.scan_px)
    for _, _, ink, (left, top), _ in figures.values():
        area = canvas.darkness[slices((left, top, left + ink.shape[1], top + len(ink)))]
        area[ink[: len(area), : area.shape[1]] > 0] = 0

    places = {}
    types = measure_columns(
        [[figures[spot] for spot in spots] for spots in columns], canvas.scan_px
    )
    for spots, column in zip(columns, types, strict=True):
        own = [figures[spot] for spot in spots]
        measures = zip(spots, own, _are_bold(own, column), strict=True)
        for spot, figure, is_bold in measures:
            baseline = figure.corner[1] + baseline_of(figure.ink, figure.text, column.lettering)
            _erase_bracket(canvas, figure, column)
            layouts, cutting = _own_layouts(figure, column), cuttings.get(spot)
            places[spot] = FigurePlace(column, baseline, layouts, is_bold, figure.box, cutting)
    for table in {spot.table for spot in read}:
        lines = {s: (s.column, (s.row, read[s].line_in_row)) for s in read if s.table == table}
        levels = level_baselines({lines[spot]: places[spot].baseline for spot in lines})
        places |= {spot: places[spot]._replace(baseline=levels[lines[spot]]) for spot in lines}
    return places


def _erase_bracket(canvas: Canvas, figure: Figure, column: ColumnType) -> None:
    """Erase an opening bracket that was too straight to be told from a rule beside the figure."""
    if figure.is_sure and figure.text[0] == "(":
        x, (_, top, _, bottom) = column.centres(figure.text)[0], figure.box
        canvas.darkness[slices(grown((x, top, x, bottom), TYPE_PX / 3, TYPE_PX / 4))] = 0


def _own_layouts(figure: Figure, column: ColumnType) -> Layouts:
    """Measure a figure by itself, if its print is not where its column would have it."""
    centres = np.array(column.centres(figure.text)) - figure.corner[0]
    profile = figure.ink.sum(axis=0)
    apart = abs(np.arange(len(profile))[:, None] - centres) / column.pitch
    uncovered = profile[apart.min(axis=1) > OUT_OF_LINE].sum() / max(profile.sum(), 1)
    is_digit = [character.isdigit() for character in figure.text.replace(" ", "")]
    on_blank = (profile @ (apart < OUT_OF_LINE) < 1) & is_digit
    if not figure.is_sure or (uncovered < STRAY_INK and not on_blank.any()):
        return {}
    own = located_closely(figure, column.lettering).centres
    return {shape_of(figure.text): [figure.corner[0] + centre for centre in own]}


def _are_bold(figures: Sequence[Figure], column: ColumnType) -> list[bool]:
    inking = np.array(
        [
            figure.ink.sum() / max(sum(glyph(c, column.lettering).mass for c in figure.text), 1)
            for figure in figures
        ]
    )
    is_heavy = (inking > HEAVIER * np.percentile(inking, 40)) & [f.is_sure for f in figures]
    # Bold rows come at even steps, and blots do not.
    steps = np.diff(np.flatnonzero(is_heavy))
    is_meant = len(steps) > 1 and np.mean(steps == np.median(steps)) > 0.7 and steps.max() > 1
    return list((is_heavy & is_meant).tolist())


def _strikes_through(
    rule: Stroke, read: Mapping[Spot, ReadFigure], places: Mapping[Spot, FigurePlace]
) -> bool:
    """Tell whether an upright rule would run through digits. Then it is on the back of the leaf."""
    struck = []
    for spot, place in places.items() if rule.is_upright else ():
        if place.box[0] < rule.position < place.box[2] and rule.start < place.baseline < rule.end:
            apart = abs(np.array(place.column.centres(read[spot].text)) - rule.position)
            struck.append(apart.min() < ON_A_DIGIT * place.column.pitch)
    return bool(2 * sum(struck) > max(len(struck), 2))


def _levelled(leaders: Mapping[Spot, Leader], figures: Mapping[Spot, FigurePlace]) -> list[Leader]:
    """Put a column's leaders at one height above their lines."""
    if not leaders:
        return []
    drop = float(np.median([own.level - figures[spot].baseline for spot, own in leaders.items()]))
    return [own._replace(level=figures[spot].baseline + drop) for spot, own in leaders.items()]
