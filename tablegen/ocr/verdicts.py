"""Adding up the evidence of the two readers, digit by digit.

The engine and the page's own digit shapes each give odds for every name of a glyph. Evidence is
in natural logarithms of odds, and a name's lead is its evidence less that of another name.
"""

from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from tablegen.language import _
from tablegen.ocr.glyphs.shapes import (
    NAMES,
    NO_DIGIT,
    UNNAMED,
    Figure,
    Shapes,
    Specimens,
    digits_at_glyphs,
    read_shapes,
)
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.image.segment import Run
from tablegen.ocr.recognition import further_views
from tablegen.ocr.words import SURE, Word

__all__ = ["Settings", "TwoReaders", "Verdict", "is_poor"]


class Settings:
    shape_weight = 4  # A name that fits e times worse than the best loses so much evidence.
    most_from_shapes = 6.5
    most_from_engine = 4
    lead_to_read = 3  # over every other name. Neither reader can give it against the other.
    lead_to_accuse = 7  # over the digit that should be there. Neither reader can give it alone.
    poor = 0.15  # Where such a share of the figures is in doubt, the readers also fail together,
    lead_to_accuse_if_poor = 8.5  # so a misprint needs a longer lead.

    # A misfit is a glyph's distance from the specimens of a name, over the page's usual distance.
    misfit_without_specimens = 4  # supposed for a digit that the page has nowhere else
    worn = 2.5  # Beyond this no misprint is alleged if the engine is unsure: a broken 6 is a 5.
    damaged = 4  # Beyond this no misprint is alleged.
    defaced = 7  # Beyond this the digit is not read at all,
    certain = 0.98  # unless the engine is so sure of it in every size.

    further_looks = 3  # at most; one is enough if it bears out both readers
    patience = 25  # Once they have failed so much oftener than they have helped, doubts are left.

    # The engine's habits on a page start from so many supposed readings, with these slips.
    supposed_readings = 10
    share_dropped = 0.04
    share_of_scraps_read_as_one = 0.15
    # The shapes may overrule the engine only in a slip that it has made so often elsewhere,
    habit = 2
    runner_up = 0.02  # or for its own second choice, if it gave that such a probability.


class Verdict(NamedTuple):
    """What the two readers make of one figure. Each array has a row for each digit."""

    digits: str
    doubt: str
    extents: Array
    """Left and right, on the page."""
    looks: list[Word]
    """The engine's readings, in several sizes."""
    by_shapes: str
    """The second reader's own reading."""
    leads: Array
    """Over each of the ten digits."""
    misfits: Array

    @property
    def damaged(self) -> Array:
        """Which digits are too unlike the page's others to be called misprints."""
        is_sure = max(look.confidence for look in self.looks) > SURE
        most = Settings.damaged if is_sure else Settings.worn
        damaged: Array = np.isfinite(self.misfits) & (self.misfits > most)
        return damaged


class TwoReaders:
    """Reads a page's figures. The engine is trusted as far as it proved right in the others."""

    def __init__(self, page: Pixels, figures: Sequence[Figure], carried: Specimens) -> None:
        self._page, self._figures = page, figures
        self._shapes, self.specimens = read_shapes(page, figures, carried)
        self._slips = sum(map(_slips, self._shapes), _supposed_slips())
        self._patience = Settings.patience

    def read(
        self,
        index: int,
        objection: Callable[[Verdict], str] = lambda verdict: "",
        needs_more: Callable[[Verdict], bool] = lambda verdict: bool(verdict.doubt),
    ) -> Verdict:
        """Read one of the figures, and look at it in other sizes if it `needs_more`.

        `objection` may give a reason to doubt a reading that the two readers accept.
        """
        word, shapes = self._figures[index].word, self._shapes[index]

        def weighed(looks: list[Word]) -> Verdict:
            verdict = self._weigh(looks, shapes)
            return verdict._replace(doubt=verdict.doubt or objection(verdict))

        verdict = weighed([word])
        is_given_up = verdict.doubt and self._patience <= 0
        if is_given_up or not len(shapes.extents) or not needs_more(verdict):
            return verdict
        inked = verdict.extents if len(verdict.extents) else shapes.extents
        stretch = int(min(word.left, inked[0, 0])), int(max(word.right, inked[-1, 1]))
        views = further_views(self._page, Run(word.middle, word.height, (stretch,)))
        for view in islice(views, Settings.further_looks):
            verdict = weighed([*verdict.looks, view])
            if not verdict.doubt and view.digits == word.digits == verdict.digits:
                break
        self._patience += -1 if verdict.doubt else 1
        return verdict

    def _weigh(self, looks: list[Word], shapes: Shapes) -> Verdict:
        from_engine, is_allowed = self._engine_evidence(looks, shapes)
        evidence = from_engine + _shape_evidence(shapes)
        names, ranked = evidence.argmax(axis=1), np.sort(evidence, axis=1)
        kept = np.flatnonzero(names != NO_DIGIT)
        verdict = Verdict(
            digits=_digits(names),
            doubt="",
            extents=shapes.extents[kept],
            looks=looks,
            by_shapes=_digits(shapes.misfits.argmin(axis=1)),
            leads=ranked[kept, -1:] - evidence[kept, :NO_DIGIT],
            misfits=shapes.misfits[kept, names[kept]],
        )
        is_clear = (ranked[:, -1] - ranked[:, -2] >= Settings.lead_to_read).all()
        is_clear = is_clear and is_allowed[kept, names[kept]].all()
        return verdict._replace(doubt=_doubt(verdict, bool(is_clear)))

    def _engine_evidence(self, looks: list[Word], shapes: Shapes) -> tuple[Array, Array]:
        """For each glyph and name: the evidence, and whether the engine's readings allow it."""
        slips = self._slips - _slips(shapes)  # A figure is no witness for itself.
        odds = np.log(slips / slips.sum(axis=1, keepdims=True))
        odds = np.maximum(odds - odds.max(axis=0), -Settings.most_from_engine)
        evidence = np.zeros((len(looks), len(shapes.extents), NAMES))
        is_allowed = np.zeros(evidence.shape[1:], bool)
        for number, look in enumerate(looks):
            places = shapes.places if number == 0 else digits_at_glyphs(shapes.extents, look)
            said = np.array([*map(int, look.digits), NO_DIGIT])[places]
            evidence[number] = odds.T[said]
            is_allowed |= slips.T[said] >= Settings.habit
            for glyph in np.flatnonzero(places >= 0):
                confidence, second, probability = look.digit_scores[places[glyph]]
                if probability >= Settings.runner_up:
                    own = np.log(probability / confidence)
                    evidence[number, glyph, second] = max(evidence[number, glyph, second], own)
                    is_allowed[glyph, second] = True
            evidence[number] *= 0.5 + look.confidence / 2
        return evidence.mean(axis=0), is_allowed


def is_poor(unclear: int, count: int) -> bool:
    """Whether so many unclear figures among these make a poor page."""
    return unclear > max(Settings.poor * count, 2)


def _shape_evidence(shapes: Shapes) -> Array:
    misfits = np.where(np.isinf(shapes.misfits), Settings.misfit_without_specimens, shapes.misfits)
    worse = np.log(misfits / misfits.min(axis=1, keepdims=True))
    evidence: Array = -np.minimum(Settings.shape_weight * worse, Settings.most_from_shapes)
    return evidence


def _doubt(verdict: Verdict, is_clear: bool) -> str:
    first, second = verdict.looks[0].digits, verdict.by_shapes
    if not verdict.digits:
        return _("nothing legible is printed here")
    if not is_clear and first == second:
        return _("a digit is indistinct")
    if not is_clear:
        differ = _("one reader saw {first} and the other {second}")
        return differ.format(first=first or _("no digit"), second=second or _("no digit"))
    is_certain = len(verdict.looks) > Settings.further_looks and all(
        look.digits == verdict.digits and look.confidence > Settings.certain
        for look in verdict.looks
    )
    if verdict.misfits.max() > Settings.defaced and not is_certain:
        return _("a digit is damaged, or unlike the page's others")
    return ""


def _digits(names: Array) -> str:
    return "".join(str(name) for name in names if name != NO_DIGIT)


def _slips(shapes: Shapes) -> Array:
    """Count, for the specimens of each name, how often the engine gave each name."""
    known = shapes.names != UNNAMED
    pairs = shapes.names[known] * NAMES + shapes.said[known]
    return np.bincount(pairs, minlength=NAMES**2).reshape(NAMES, NAMES)


def _supposed_slips() -> Array:
    shares = np.eye(NAMES) + np.exp(-Settings.most_from_engine - 1)
    shares[:NO_DIGIT, NO_DIGIT] = Settings.share_dropped
    shares[NO_DIGIT, 1] = Settings.share_of_scraps_read_as_one
    slips: Array = Settings.supposed_readings * shares
    return slips
