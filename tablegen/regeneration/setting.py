"""Turns a page's measurements and its edited entries into ink for the typesetter."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from tablegen.collate.tokens import Box
from tablegen.language import _
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import grown, hull
from tablegen.regeneration.measure.columns import shape_of
from tablegen.regeneration.measure.glyphs import glyph
from tablegen.regeneration.measure.remains import Cutting
from tablegen.regeneration.measure.survey import FigurePlace, Spot, Survey
from tablegen.regeneration.measure.words import SetWord
from tablegen.regeneration.results import EditedEntry
from tablegen.typeset.faces import BOLD, Face
from tablegen.typeset.fonts import family_of
from tablegen.typeset.ink import Area, Ink, Phrase, Picture, Rule
from tablegen.typeset.inline import text_width

__all__ = ["Paper", "SetPage", "set_page"]

MARK = "†"
MARK_SIZE, MARK_RISE = 0.55, 0.32
"""In ems of the entry that bears it."""
THINNEST_RULE_PT = 0.3
NOTE_FACE = Face("serif")
NOTE_SIZE, NOTE_LEADING = 0.95 * TYPE_PX, 1.25 * TYPE_PX
CLEAR = 0.25 * TYPE_PX
"""The least room between the print and the edge of the paper."""


class Paper(NamedTuple):
    """The new page: where it lies on the canvas, and its scale."""

    box: Box
    pt_per_px: float
    squeeze: float

    @property
    def size(self) -> tuple[float, float]:
        return self.point(*self.box[2:])

    def point(self, x: float, y: float) -> tuple[float, float]:
        across = (x - self.box[0]) * self.squeeze
        return across * self.pt_per_px, (y - self.box[1]) * self.pt_per_px

    def area(self, box: Box) -> Area:
        return (*self.point(*box[:2]), *self.point(*box[2:]))


class SetPage(NamedTuple):
    paper: Paper
    ink: Ink
    figures: dict[Spot, Phrase]
    words: list[tuple[Box, Phrase]]
    """Each with its box on the page that was read."""


def set_page(survey: Survey, entries: Mapping[Spot, EditedEntry], pt_per_px: float) -> SetPage:
    printed = _printed_area(survey)
    paper = Paper(hull([survey.paper, grown(printed, CLEAR, CLEAR)]), pt_per_px, survey.squeeze)
    ink = Ink(rules=list(_rules(survey, paper)))
    ink.pictures = [_picture(cutting, paper) for cutting in survey.pictures]
    across, down = survey.shift
    words = []
    for word in survey.words:
        left, top, right, bottom = _box_of(word)
        box = left - across, top - down, right - across, bottom - down
        words.append((box, _phrase(word, paper)))
    figures = {}
    for spot, place in survey.figures.items():
        entry, box = entries[spot], place.box
        if entry.shown:
            word = _figure(entry.shown, place)
            figures[spot], box = _phrase(word, paper), _box_of(word)
            if entry.status == "corrected":
                ink.phrases.append(_mark(box[2], word, paper))
        elif place.cutting:
            ink.pictures.append(_picture(place.cutting, paper))
        if entry.status == "in doubt":
            ink.queries.append(paper.area(grown(box, 0.12 * TYPE_PX, 0.1 * TYPE_PX)))
    in_reading_order = sorted(
        [*figures.values(), *(phrase for _box, phrase in words)],
        key=lambda phrase: (phrase.baseline, phrase.left),
    )
    notes = _footnote([e for e in entries.values() if e.status != "as printed"], printed, paper)
    ink.phrases = [*in_reading_order, *ink.phrases, *notes]
    return SetPage(paper, ink, figures, words)


def _printed_area(survey: Survey) -> Box:
    boxes = [
        *(place.box for place in survey.figures.values()),
        *map(_box_of, survey.words),
        *(rule.ends for rule in survey.rules),
        *(picture.box for picture in survey.pictures),
    ]
    return hull(boxes or [grown(survey.paper, -CLEAR, -CLEAR)])


def _rules(survey: Survey, paper: Paper) -> Iterator[Rule]:
    scale = paper.pt_per_px
    for rule in sorted(survey.rules, key=lambda rule: rule.weight):
        yield Rule(*paper.area(rule.ends), max(rule.weight * scale, THINNEST_RULE_PT))
    for left, right, level, weight, dash, period in survey.leaders:
        # From the right, so that the marks stand in columns whatever the labels' widths.
        length = round((right - left - dash) / max(period, 1)) * period + dash
        ends = paper.area((right, level, right - length - 0.01, level))
        along = scale * paper.squeeze
        yield Rule(*ends, weight * scale, (dash * along, max(period - dash, 1) * along))


def _picture(cutting: Cutting, paper: Paper) -> Picture:
    return Picture(paper.area(cutting.box), cutting.png)


def _figure(text: str, place: FigurePlace) -> SetWord:
    lettering = place.column.lettering
    if place.is_bold:
        lettering = lettering._replace(face=lettering.face._replace(weight=BOLD))
    centres = place.own_layouts.get(shape_of(text)) or place.column.centres(text)
    return SetWord(text, centres, place.baseline, lettering)


def _pens(word: SetWord) -> list[float]:
    """Return each character's origin. A space follows straight on the character before it."""
    centres = iter(word.centres)
    pens: list[float] = []
    for index, character in enumerate(word.text):
        if character == " ":
            pens.append(pens[-1] + word.lettering.advance(word.text[index - 1]))
        else:
            pens.append(next(centres) - glyph(character, word.lettering).centre)
    return pens


def _box_of(word: SetWord) -> Box:
    first, last, size = word.text[0], word.text[-1], word.lettering.size
    left = word.centres[0] - glyph(first, word.lettering).centre
    right = word.centres[-1] - glyph(last, word.lettering).centre + word.lettering.advance(last)
    return left, word.baseline - 0.7 * size, right, word.baseline + 0.05 * size


def _phrase(word: SetWord, paper: Paper) -> Phrase:
    pens, (face, size, stretch) = _pens(word), word.lettering
    gaps = [
        (following - pen - word.lettering.advance(character)) / (size * stretch)
        for character, (pen, following) in zip(word.text, pairwise(pens), strict=False)
    ]
    left, baseline = paper.point(pens[0], word.baseline)
    size, stretch = size * paper.pt_per_px, stretch * paper.squeeze
    return Phrase(word.text, left, baseline, size, face, stretch, gaps)


def _mark(left: float, word: SetWord, paper: Paper) -> Phrase:
    size = word.lettering.size
    place = paper.point(left + 0.04 * size, word.baseline - MARK_RISE * size)
    return Phrase(MARK, *place, MARK_SIZE * size * paper.pt_per_px, NOTE_FACE, is_editorial=True)


def _footnote(marked: Sequence[EditedEntry], printed: Box, paper: Paper) -> Iterator[Phrase]:
    """Explain the page's marks in its foot margin, as fully as there is room for."""
    corrected = [entry for entry in marked if entry.status == "corrected"]
    in_doubt = any(entry.status == "in doubt" for entry in marked)
    key = [_("A framed entry was not read with confidence.")] if in_doubt else []
    changes = (_("{new} for {old}").format(new=e.correction, old=e.printed) for e in corrected)
    in_full = _("† Corrected: {changes}.").format(changes="; ".join(changes))
    in_short = _("† Corrected. The errata give the printed figure.")
    left, _top, right, bottom = printed
    measure_em = (right - left) * paper.squeeze / NOTE_SIZE
    first = bottom + 1.5 * NOTE_LEADING
    room = (paper.box[3] - CLEAR - first) // NOTE_LEADING + 1
    for note in (in_full, in_short):
        lines = _wrapped(" ".join([note, *key] if corrected else key), measure_em)
        if len(lines) <= room:
            for number, line in enumerate(lines):
                place = paper.point(left, first + number * NOTE_LEADING)
                yield Phrase(
                    line, *place, NOTE_SIZE * paper.pt_per_px, NOTE_FACE, is_editorial=True
                )
            return


def _wrapped(text: str, measure_em: float) -> list[str]:
    """Break a note into lines, after its stops, so that no figure is divided."""
    text = "".join(character if family_of(character) else "□" for character in text)
    lines: list[str] = []
    for clause in filter(None, text.replace("; ", ";\n").replace(". ", ".\n").split("\n")):
        if lines and text_width(f"{lines[-1]} {clause}", NOTE_FACE) <= measure_em:
            lines[-1] += f" {clause}"
        else:
            lines.append(clause)
    return lines
