"""Fits type to the words outside the columns of figures, where they are beyond doubt.

A word needs two witnesses: the recogniser must read it twice alike, and the word as we would set
it must cover the print, and no more. A formula is never set, since its scripts cannot be trusted.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import Canvas, slices
from tablegen.regeneration.measure.fitting import (
    Fit,
    Specimen,
    baseline_of,
    fit_face,
    likeness,
    share_astray,
)
from tablegen.regeneration.measure.glyphs import Lettering, solid_centres
from tablegen.regeneration.measure.locating import locate_characters, locate_closely
from tablegen.regeneration.measure.marks import INK
from tablegen.regeneration.measure.regular import alike_in_ratio, made_alike
from tablegen.regeneration.measure.strokes import Stroke
from tablegen.regeneration.measure.text_lines import ReadLine, read_lines
from tablegen.regeneration.measure.weights import page_weights
from tablegen.typeset.faces import Face
from tablegen.typeset.fonts import family_of

__all__ = ["SetWord", "lift_words"]

WORD_GAP = 0.25
"""In heights of the line. More than this beyond the usual gap between letters parts two words."""
LEAST_LIKENESS, MOST_ASTRAY = 0.72, 0.15
LONE_LETTER, LONE_BREADTH = 0.8, 0.35
"""The least likeness of a character that stands alone, and its least breadth for its height."""
MOST_OF_A_LINE = 0.6
"""With fewer of its letters sure, a line is a formula or a muddle, and all of it stays."""
SANS, OWN_FAMILY = 0.02, 0.05
"""By how much print must be liker a sans, and a line liker another family than its page's."""
ITALIC, OWN_SLANT = 0.02, 0.06
"""The same for a line or a lone letter to be italic, and for a word to differ from its line."""
BOLDER = 1.3
NARROWEST, WIDEST, MOST_NARROWED = 0.85, 1.1, 0.9
WIDEST_STEP_EM = 1.25
"""From the last letter of a word to the first of the next. A wider gap is kept as it is."""
SAME_SIZE, SAME_LEVEL = 0.09, 0.25 * TYPE_PX

_LATIN, _CYRILLIC, _HAN = "A-Za-zÀ-ɏ", "Ѐ-ӿ", "\u3000-\u9fff\uff00-\uffef"
_ANGLE = "[0-9]+°(?:[0-9]{1,2}[′'](?:[0-9]{1,2}[″\"])?)?"
_NUMBER = rf"[−+]?(?:{_ANGLE}|[0-9]+(?:[.,/][0-9]+)*[′″'\"%]?)"
_PART = rf"(?:[{_LATIN}]+|[{_CYRILLIC}]+|[Α-ωἀ-ῼ]{{3,}}|{_NUMBER})"
_PLAIN_WORD = re.compile(
    rf"[(\[“‘]?{_PART}(?:(?:\.?[—–]|[-.’']){_PART})*[-—)\]”’.,;:]*|.*[{_HAN}].*|[=&∞—–-]"
)
_LIKE_A_SCRAP = re.compile("[Iil一丨]?")


class SetWord(NamedTuple):
    text: str
    centres: Sequence[float]
    baseline: float
    lettering: Lettering


class _Proved(NamedTuple):
    """The words of a line that will be set."""

    line: ReadLine
    fit: Fit
    baseline: float
    words: list[tuple[Specimen, bool]]
    """Each with whether it is italic."""


def lift_words(
    canvas: Canvas, rules: Sequence[Stroke], tables_face: Face, baselines: Sequence[float]
) -> list[SetWord]:
    """Return the words that can be set, and erase them. They keep to any near baseline."""
    roman = Face("serif", old_style=tables_face.old_style)
    faces = [Face("garamond", old_style=True) if tables_face.family == "garamond" else roman]
    faces.append(Face("sans"))
    lines = read_lines(canvas.darkness, rules)
    located = [locate_characters(line.ink, line.text, 0.8 * line.height) for line in lines]
    fits = [_fits(whole, line, faces) for whole, line in zip(located, lines, strict=True)]
    leads = [sans.likeness - serif.likeness for serif, sans in fits]
    handicap = {"sans": 0, "gothic": SANS / 2}.get(tables_face.family, SANS)
    lengths = [len(re.sub(f"[{_HAN}]", "", whole.text)) for whole in located]
    is_sans = np.dot(np.subtract(leads, handicap), lengths) > 0
    proved = []
    for line, whole, (serif, sans), lead in zip(lines, located, fits, leads, strict=True):
        margin = OWN_FAMILY if len(whole.text) > 2 else np.inf
        fit = sans if lead > (-margin if is_sans else margin) else serif
        if found := _proved(line, whole, fit):
            proved.append(found)
            _erase(canvas, found)
    return list(_set_alike(proved, canvas.scan_px, baselines))


def _fits(whole: Specimen, line: ReadLine, faces: Sequence[Face]) -> list[Fit]:
    """Fit each family to the line's longest words, upright or italic."""
    words = sorted(_words(whole, line), key=lambda word: -len(word[0].text))
    longest = [word for word, _ in words[:4]]
    fits = []
    for face in faces:
        upright, italic = (fit_face(longest, face._replace(italic=way)) for way in (False, True))
        fits.append(italic if italic.likeness > upright.likeness + ITALIC else upright)
    return fits


def _words(whole: Specimen, line: ReadLine) -> Iterator[tuple[Specimen, bool]]:
    """Yield each word and whether it was read surely. An overlooked space parts words too."""
    starts = set(accumulate(map(len, line.text.split()), initial=0))
    blank = np.concatenate([[0], np.cumsum(whole.ink.max(axis=0) < INK / 255)])
    gaps = np.diff(blank[np.clip(np.array(whole.centres, int), 0, len(blank) - 1)])
    if len(gaps) > 2:
        wide = np.flatnonzero(gaps > np.median(gaps) + WORD_GAP * line.height) + 1
        starts |= {int(index) for index in wide if whole.text[index].isalnum()}
    for start, end in pairwise(sorted(starts)):
        yield whole.part(start, end), all(line.are_sure[start:end])


def _proved(line: ReadLine, whole: Specimen, fit: Fit) -> _Proved | None:
    if _LIKE_A_SCRAP.fullmatch(whole.text) or (
        len(whole.text) == 1 and not _is_a_letter(line, fit)
    ):
        return None
    rough = [word for word, _ in _words(whole, line)]
    levels = [baseline_of(word.ink, word.text, fit.lettering) for word in rough]
    baseline = float(np.median(np.repeat(levels, [len(word.text) for word in rough])))
    lettering = fit.lettering._replace(stretch=_stretch(rough, fit.lettering))
    words = []
    for word, is_sure in _words(locate_closely(line.ink, line.text, lettering, baseline), line):
        if not (is_sure and _PLAIN_WORD.fullmatch(word.text) and all(map(family_of, word.text))):
            continue
        own = _in_its_slant(word, lettering)
        # The recogniser reads an en dash as a hyphen.
        spellings = dict.fromkeys([word.text, re.sub("(?<=[0-9])-", "–", word.text)])
        located = [locate_closely(word.ink, text, own, baseline) for text in spellings]
        close = min(located, key=lambda each: share_astray(each, own, baseline))
        close = close._replace(left=word.left)
        is_like = likeness(close, own) >= LEAST_LIKENESS
        if is_like and share_astray(close, own, baseline) <= MOST_ASTRAY:
            words.append((close, own.face.italic))
    if sum(len(word.text) for word, _ in words) < MOST_OF_A_LINE * len(whole.text):
        return None
    return _Proved(line, fit._replace(lettering=lettering), baseline, words)


def _is_a_letter(line: ReadLine, fit: Fit) -> bool:
    """Tell a character that stands alone from a blot, or from a scrap of a rule."""
    breadth = int(np.count_nonzero(line.ink.max(axis=0) > 0.5))
    return fit.likeness >= LONE_LETTER and breadth >= LONE_BREADTH * line.height


def _stretch(words: Sequence[Specimen], lettering: Lettering) -> float:
    """Return the width at which the words are as long as the print's, within reason."""
    natural = sum(np.ptp(solid_centres(word.text, lettering._replace(stretch=1))) for word in words)
    printed = sum(np.ptp(word.centres) for word in words)
    return float(np.clip(printed / natural, NARROWEST, WIDEST)) if natural else 1


def _in_its_slant(word: Specimen, lettering: Lettering) -> Lettering:
    other = _slanted(lettering, not lettering.face.italic)
    letters = [character for character in word.text if character.isalpha()]
    margin = OWN_SLANT if len(letters) != 1 else ITALIC
    # A small letter by itself is most often a symbol, which a serifed page has in italic.
    if len(letters) == 1 and letters[0].islower() and lettering.face.family != "sans":
        margin = 0 if other.face.italic else ITALIC
    return other if likeness(word, other) > likeness(word, lettering) + margin else lettering


def _slanted(lettering: Lettering, italic: bool) -> Lettering:
    return lettering._replace(face=lettering.face._replace(italic=italic))


def _erase(canvas: Canvas, proved: _Proved) -> None:
    x, y = proved.line.corner
    for word, _ in proved.words:
        left, (height, width) = x + word.left, word.ink.shape
        canvas.darkness[slices((left, y, left + width, y + height))][word.ink > 0] = 0


def _set_alike(
    lines: Sequence[_Proved], scan_px: float, baselines: Sequence[float]
) -> Iterator[SetWord]:
    """Give lines that are nearly alike one size, weight and level."""
    fits = [line.fit for line in lines]
    lengths = [sum(len(word.text) for word, _ in line.words) for line in lines]
    sizes = alike_in_ratio([fit.lettering.size for fit in fits], SAME_SIZE)
    weights = page_weights(fits, lengths, scan_px, BOLDER)
    levels = made_alike([each.line.corner[1] + each.baseline for each in lines], SAME_LEVEL)
    for proved, size, weight, level in zip(lines, sizes, weights, levels, strict=True):
        nearest = min(baselines, key=lambda baseline: abs(baseline - level), default=level)
        baseline = nearest if abs(nearest - level) < SAME_LEVEL else level
        lettering = Lettering(proved.fit.lettering.face._replace(weight=weight), size)
        lettering = lettering._replace(stretch=_stretch([w for w, _ in proved.words], lettering))
        for run, italic in _runs(proved.words, size):
            yield _spaced(run, proved.line.corner[0], baseline, _slanted(lettering, italic))


def _runs(
    words: Sequence[tuple[Specimen, bool]], size: float
) -> Iterator[tuple[list[Specimen], bool]]:
    """Yield the words that follow each other in one slant, with no more than a space between."""
    run, is_italic = [words[0][0]], words[0][1]
    for word, italic in words[1:]:
        is_next = word.left == run[-1].left + run[-1].ink.shape[1]
        if not (is_next and italic == is_italic and _step(run[-1], word) < WIDEST_STEP_EM * size):
            yield run, is_italic
            run, is_italic = [], italic
        run.append(word)
    yield run, is_italic


def _step(word: Specimen, following: Specimen) -> float:
    return following.left + following.centres[0] - word.left - word.centres[-1]


def _spaced(
    words: Sequence[Specimen], left: float, baseline: float, lettering: Lettering
) -> SetWord:
    """Space letters and words evenly, so that the run begins and ends where the print does."""
    text = " ".join(word.text for word in words)
    first, last = words[0].left + words[0].centres[0], words[-1].left + words[-1].centres[-1]
    starts = list(accumulate(len(word.text) for word in words[:-1]))
    printed_steps = sum(_step(*pair) for pair in pairwise(words))
    steps = np.diff(solid_centres(text, lettering))
    in_words = np.ones(len(steps), bool)
    in_words[np.array(starts, int) - 1] = False
    spare = last - first - printed_steps - steps[in_words].sum()
    if spare < 0:  # Letters that would touch are narrowed instead.
        narrowing = float(max(1 + spare / max(steps[in_words].sum(), 1), MOST_NARROWED))
        lettering = lettering._replace(stretch=lettering.stretch * narrowing)
        steps *= narrowing
    if in_words.any():
        steps[in_words] += (last - first - printed_steps - steps[in_words].sum()) / in_words.sum()
    if starts:
        steps[~in_words] += (printed_steps - steps[~in_words].sum()) / len(starts)
    return SetWord(
        text, list(accumulate(steps.tolist(), initial=left + first)), baseline, lettering
    )
