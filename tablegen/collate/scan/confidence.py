"""Telling a misprint from a misreading.

The two readers' evidence for each digit is added up, blind. The entry is consulted only to ask for
more evidence where the reading differs from it.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from tablegen.collate.matches import Place
from tablegen.collate.scan.entries import Entry
from tablegen.language import _
from tablegen.ocr.glyphs.shapes import NAMES, NO_DIGIT, UNNAMED, Shapes, said_of
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.image.segment import Run
from tablegen.ocr.recognition import SURE, further_views
from tablegen.ocr.words import Word

__all__ = ["Scales", "Verdict", "page_doubts"]

# Evidence is in natural logarithms of odds.
SHAPE_WEIGHT = 4  # A name that fits e times worse than the best loses so much.
MOST_FROM_SHAPES = 6.5
MOST_FROM_NETWORK = 4
TO_READ = 3  # the lead of each digit over any other. Neither reader has it against the other.
TO_DIFFER = 7  # the lead over the expected digit. Neither reader has it alone.
NO_SPECIMENS = 4  # the misfit that is supposed for a digit which the page has nowhere else
DAMAGED, DEFACED = 4, 7  # misfits beyond which a digit is no finding, and is not read at all
WORN = 2.5  # Nor is it beyond this, if the network is unsure: a broken 6 is a fair 5.
CERTAIN = 0.98  # So sure in every size, the network may read a digit that is unlike the rest.
FURTHER_LOOKS = 3  # at most; one is enough if it bears out both readers
PATIENCE = 25  # Once they have failed so much oftener than they have helped, doubts are left.

# The network's habits on a page start from so many supposed readings, with these shares of slips.
SUPPOSED, DROPS, INVENTS_ONE = 10, 0.04, 0.15
HABIT = 2  # The shapes overrule every look only in a slip that the network made so often elsewhere.

POOR, HOPELESS = 0.15, 1 / 3  # Where such shares are in doubt, the readers also fail together.
TO_DIFFER_IF_POOR = 8.5
ASTRAY = 0.08  # Short figures agree by chance, so more wrong ones suggest a false alignment.
FAR_ASTRAY = 0.2  # Beyond this, those that agree are in doubt too.
LONG = 4
TOO_OFTEN = 6  # One confusion in so many cells is the type's fault, and not the compositor's.

Confusion = tuple[str, str]  # the entry's digit, and the one read in its place
Doubts = tuple[dict[Place, str], list[str]]  # of some cells, and the page's warnings


class Verdict(NamedTuple):
    digits: str
    doubt: str
    extents: Array
    """Of each digit."""
    looks: list[Word]
    against: float = np.inf
    """The least lead of a differing digit over the expected one."""


class Scales:
    """Weighs the two readers. The network is trusted as far as it proved right in other figures."""

    def __init__(self, page: Pixels, shapes: Sequence[Shapes]) -> None:
        self._page = page
        self._slips = sum(map(_slips, shapes), _supposed_slips())
        self._patience = PATIENCE

    def read(self, word: Word, shapes: Shapes, entry: Entry, *, persist: bool = True) -> Verdict:
        """With `persist`, a figure that does not plainly agree is looked at in other sizes."""
        verdict = self._verdict([word], shapes, entry)
        settled = entry.is_spelt(verdict.digits) and not verdict.doubt
        is_hopeless = not any(map(entry.could_be, (word.digits, _seen(shapes), verdict.digits)))
        if settled or is_hopeless or not persist or not len(shapes.extents):
            return verdict
        if verdict.doubt and self._patience <= 0:
            return verdict
        inked = verdict.extents if len(verdict.extents) else shapes.extents
        stretch = int(min(word.left, inked[0, 0])), int(max(word.right, inked[-1, 1]))
        views = further_views(self._page, Run(word.middle, word.height, (stretch,)))
        for view in islice(views, FURTHER_LOOKS):
            verdict = self._verdict([*verdict.looks, view], shapes, entry)
            if not verdict.doubt and view.digits == word.digits == verdict.digits:
                break
        self._patience += -1 if verdict.doubt else 1
        return verdict

    def _evidence(self, looks: list[Word], shapes: Shapes) -> tuple[Array, Array]:
        """For each glyph and each name; and whether the network's word allows that name."""
        misfits = np.where(np.isinf(shapes.misfits), NO_SPECIMENS, shapes.misfits)
        worse = np.log(misfits / misfits.min(axis=1, keepdims=True))
        slips = self._slips - _slips(shapes)
        odds = np.log(slips / slips.sum(axis=1, keepdims=True))
        odds = np.maximum(odds - odds.max(axis=0), -MOST_FROM_NETWORK)
        said = [shapes.said, *(said_of(shapes.extents, look) for look in looks[1:])]
        weights = [0.5 + look.confidence / 2 for look in looks]
        network = np.mean([w * odds.T[row] for w, row in zip(weights, said, strict=True)], axis=0)
        allowed = np.any([slips.T[row] >= HABIT for row in said], axis=0)
        return network - np.minimum(SHAPE_WEIGHT * worse, MOST_FROM_SHAPES), allowed

    def _verdict(self, looks: list[Word], shapes: Shapes, entry: Entry) -> Verdict:
        evidence, allowed = self._evidence(looks, shapes)
        names, ranked = evidence.argmax(axis=1), np.sort(evidence, axis=1)
        kept = np.flatnonzero(names != NO_DIGIT)
        digits = "".join(map(str, names[kept]))
        verdict = Verdict(digits, "", shapes.extents[kept], looks)
        first, second = looks[0].digits, _seen(shapes)
        if not digits:
            return verdict._replace(doubt=_("nothing legible is printed here"))
        if (ranked[:, -1] - ranked[:, -2]).min() < TO_READ or not allowed[kept, names[kept]].all():
            differ = _("one reader saw {first} and the other {second}")
            differ = differ.format(first=first or _("no digit"), second=second or _("no digit"))
            return verdict._replace(doubt=differ if first != second else _("a digit is indistinct"))
        if not entry.could_be(digits):
            doubt = _("it has {count} digits, not {right}")
            return verdict._replace(doubt=doubt.format(count=len(digits), right=len(entry.digits)))
        misfits = shapes.misfits[kept, names[kept]]
        is_certain = len(looks) > FURTHER_LOOKS and all(
            look.digits == digits and look.confidence > CERTAIN for look in looks
        )
        if misfits.max() > DEFACED and not is_certain:
            return verdict._replace(doubt=_("a digit is damaged, or unlike the page's others"))
        if entry.is_spelt(digits):
            return verdict
        expected = np.array(list(entry.beneath(digits)), int)
        wrong = expected != names[kept]
        against = float((ranked[kept, -1] - evidence[kept, expected])[wrong].min(initial=np.inf))
        doubt, damaged = "", DAMAGED if max(look.confidence for look in looks) > SURE else WORN
        if any(map(entry.is_spelt, [second, *(look.digits for look in looks)])):
            doubt = _("it was also read as the computed value")
        elif digits.strip("0") == entry.digits.strip("0"):
            doubt = _("it has the computed digits, but other zeros")
        elif against < TO_DIFFER or len(digits) > max(len(look.digits) for look in looks):
            doubt = _("the digit that differs is indistinct")
        elif damaged < misfits[wrong].max(initial=0) < np.inf:
            doubt = _("the digit that differs is damaged, or unlike the page's others")
        return verdict._replace(doubt=doubt, against=against)


def _seen(shapes: Shapes) -> str:
    return "".join(str(name) for name in shapes.misfits.argmin(axis=1) if name != NO_DIGIT)


def _slips(shapes: Shapes) -> Array:
    """How often the network said each thing of the specimens of each name."""
    known = shapes.names != UNNAMED
    pairs = shapes.names[known] * NAMES + shapes.said[known]
    return np.bincount(pairs, minlength=NAMES**2).reshape(NAMES, NAMES)


def _supposed_slips() -> Array:
    shares = np.eye(NAMES) + np.exp(-MOST_FROM_NETWORK - 1)
    shares[:NO_DIGIT, NO_DIGIT], shares[NO_DIGIT, 1] = DROPS, INVENTS_ONE
    slips: Array = SUPPOSED * shares
    return slips


def page_doubts(verdicts: Mapping[Place, Verdict], entries: Mapping[Place, Entry]) -> Doubts:
    """The doubts that only the whole page shows, and the warnings."""
    differing = [p for p, v in verdicts.items() if not (v.doubt or entries[p].is_spelt(v.digits))]
    doubts: dict[Place, str] = {}
    warnings = []
    for test in (_of_the_print, _of_the_alignment, _of_the_type):
        found, said = test(verdicts, entries, differing)
        doubts |= found
        warnings += said
    return doubts, warnings


def _of_the_print(
    verdicts: Mapping[Place, Verdict], entries: Mapping[Place, Entry], differing: list[Place]
) -> Doubts:
    # A blank, or a figure of the wrong length, is no fault of the scan.
    legible = [p for p, v in verdicts.items() if entries[p].could_be(v.digits)]
    unclear = sum(bool(verdicts[place].doubt) for place in legible)
    doubts, warnings = {}, []
    if unclear > max(POOR * len(legible), 2):
        least = np.inf if unclear > HOPELESS * len(legible) else TO_DIFFER_IF_POOR
        doubts = {
            p: _("the print is too poor to tell") for p in differing if verdicts[p].against <= least
        }
        warnings.append(
            _(
                "{unclear} of {count} figures are indistinct, so differences are left for review "
                "unless they are plain; if the print is sharper than the scan, scan it in grey "
                "at 300 dpi or more"
            ).format(unclear=unclear, count=len(legible))
        )
    if (odd := len(verdicts) - len(legible)) > max(POOR * len(verdicts), 2):
        warnings.append(
            _(
                "{odd} cells are blank, or have another number of digits than was expected; "
                "check that the expected values are written as the page prints them"
            ).format(odd=odd)
        )
    return doubts, warnings


def _of_the_alignment(
    verdicts: Mapping[Place, Verdict], entries: Mapping[Place, Entry], differing: list[Place]
) -> Doubts:
    vouched = {
        place[:2]
        for place, verdict in verdicts.items()
        if len(verdict.digits) >= LONG and entries[place].resembles(verdict.digits)
    }
    unvouched = [place for place in verdicts if place[:2] not in vouched]
    short = [
        place
        for place in differing
        if place[:2] not in vouched
        and not (
            entries[place].least == LONG - 1 and entries[place].is_near(verdicts[place].digits)
        )
    ]
    similar = sum(entries[place].resembles(verdict.digits) for place, verdict in verdicts.items())
    doubt = _("the page may have been aligned wrongly")
    if 2 * similar < len(verdicts):
        warning = _("most figures are unlike the expected ones, so this may be another page")
        return dict.fromkeys(differing, doubt), [warning]
    if len(short) > max(ASTRAY * len(verdicts), 12):
        warning = _("so many short figures differ that this may be another page, or a column out")
        suspect = unvouched if len(short) > FAR_ASTRAY * len(unvouched) else short
        return dict.fromkeys(suspect, doubt), [warning]
    return {}, []


def _of_the_type(
    verdicts: Mapping[Place, Verdict], entries: Mapping[Place, Entry], differing: list[Place]
) -> Doubts:
    legible = {p: v for p, v in verdicts.items() if entries[p].could_be(v.digits)}
    doubts, worn = {}, _recurring(legible, entries)
    doubt = _("{right} and {wrong} are often confused on this page")
    clear = {p: v.digits for p, v in verdicts.items() if not v.doubt}
    for place in differing:
        if (found := _confusions(entries[place], verdicts[place].digits)) and found <= worn:
            right, wrong = min(found)
            doubts[place] = doubt.format(right=right, wrong=wrong)
    for right, wrong in worn:
        # Where both readers are often deceived, they would be by a misprint too.
        deceived = sum((right, wrong) in _confusions(entries[p], clear[p]) for p in differing)
        if deceived > max(TOO_OFTEN, sum(right in digits for digits in clear.values()) / 3):
            alike = [p for p, digits in clear.items() if wrong in digits and p not in differing]
            doubts = dict.fromkeys(alike, doubt.format(right=right, wrong=wrong)) | doubts
    warnings = [
        _(
            "{right} is read as {wrong} again and again, so the type or the scan may be at fault; "
            "a misprint of {right} for {wrong} could pass unseen"
        ).format(right=right, wrong=wrong)
        for right, wrong in sorted(worn)
    ]
    return doubts, warnings


def _confusions(entry: Entry, digits: str) -> set[Confusion]:
    return {pair for pair in zip(entry.beneath(digits), digits, strict=True) if pair[0] != pair[1]}


def _recurring(verdicts: Mapping[Place, Verdict], entries: Mapping[Place, Entry]) -> set[Confusion]:
    """A 4 that has lost its hairlines is a 1 to any reader, but it happens again and again."""
    by_residual: dict[int, list[tuple[Confusion, bool]]] = defaultdict(list)
    for place, verdict in verdicts.items():
        digits, doubt = verdict.digits, verdict.doubt
        if len(found := _confusions(entries[place], digits)) == 1:
            residual = int(digits) - int(entries[place].beneath(digits))
            by_residual[residual].append((found.pop(), bool(doubt)))
    weights: Counter[Confusion] = Counter()
    cells: Counter[Confusion] = Counter()
    for alike in by_residual.values():
        pairs = Counter(confusion for confusion, _ in alike)
        # The same residual in many guises is the computer's doing: rounding, or a wrong constant.
        if len(pairs) < 3 or max(pairs.values()) > len(alike) / 2:
            cells.update(pairs)
            for confusion, is_doubted in alike:
                weights[confusion] += 3 if is_doubted else 1
    return {pair for pair, weight in weights.items() if weight >= TOO_OFTEN and cells[pair] > 2}
