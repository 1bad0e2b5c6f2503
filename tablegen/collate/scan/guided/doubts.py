"""Telling a misprint from a misreading, given the figure that should be there.

The expected figure never adds evidence for a digit. Where the reading differs, it asks for more.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from tablegen.collate.matches import Place
from tablegen.collate.scan.guided.expected import SHORT, Expected
from tablegen.language import _
from tablegen.ocr import verdicts as readers
from tablegen.ocr.verdicts import Verdict

__all__ = ["PageDoubts", "needs_more_looks", "objection", "page_doubts"]


class Settings:
    hopeless = 1 / 3  # With such a share of the figures in doubt, no difference is a finding.
    # Short figures agree by chance, so if more than this share differ, the alignment may be false.
    misaligned = 0.08
    fewest_misaligned = 12
    far_misaligned = 0.2  # Beyond this, those that agree are in doubt too.
    too_often = 6  # One confusion in so many cells is the type's fault, and not the compositor's.
    doubted_weight = 3  # A confusion that the readers doubted counts so many times.


Confusion = tuple[str, str]
"""The expected digit, and the one that was read in its place."""


class PageDoubts(NamedTuple):
    of_cells: dict[Place, str]
    warnings: list[str]


def objection(expected: Expected, verdict: Verdict) -> str:
    """Return why a figure that both readers accept must still go to review, or ""."""
    digits = verdict.digits
    if not expected.could_be(digits):
        doubt = _("it has {count} digits, not {right}")
        return doubt.format(count=len(digits), right=len(expected.digits))
    if expected.agrees(digits):
        return ""
    readings = [look.digits for look in verdict.looks]
    if any(map(expected.agrees, [verdict.by_shapes, *readings])):
        return _("it was also read as the computed value")
    if digits.strip("0") == expected.digits.strip("0"):
        return _("it has the computed digits, but other zeros")
    is_weak = _lead_over(expected, verdict) < readers.Settings.lead_to_accuse
    if is_weak or len(digits) > max(map(len, readings)):
        return _("the digit that differs is indistinct")
    if verdict.damaged[_differing(expected, digits)].any():
        return _("the digit that differs is damaged, or unlike the page's others")
    return ""


def needs_more_looks(expected: Expected, verdict: Verdict, *, is_entry: bool) -> bool:
    """A label in doubt troubles nobody, so only one that seems wrong is looked at again."""
    first = verdict.looks[0].digits
    if expected.agrees(verdict.digits) and not verdict.doubt:
        return False
    is_hopeful = any(map(expected.could_be, (first, verdict.by_shapes, verdict.digits)))
    return is_hopeful and (is_entry or not expected.agrees(first))


def _differing(expected: Expected, digits: str) -> list[int]:
    return [n for n, right in enumerate(expected.in_places_of(digits)) if right != digits[n]]


def _lead_over(expected: Expected, verdict: Verdict) -> float:
    """The least lead of a digit that differs over the expected one."""
    right = expected.in_places_of(verdict.digits)
    leads = (verdict.leads[n, int(right[n])] for n in _differing(expected, verdict.digits))
    return float(min(leads, default=np.inf))


def page_doubts(
    verdicts: Mapping[Place, Verdict], expected: Mapping[Place, Expected]
) -> PageDoubts:
    """Find the doubts that only the whole page shows."""
    page = _Page(verdicts, expected)
    found = page.poor_print(), page.odd_lengths(), page.false_alignment(), page.worn_type()
    return PageDoubts(
        {place: doubt for each in found for place, doubt in each.of_cells.items()},
        [warning for each in found for warning in each.warnings],
    )


class _Page:
    def __init__(
        self, verdicts: Mapping[Place, Verdict], expected: Mapping[Place, Expected]
    ) -> None:
        self._verdicts, self._expected = verdicts, expected
        self._digits = {place: verdict.digits for place, verdict in verdicts.items()}
        self._clear = [place for place, verdict in verdicts.items() if not verdict.doubt]
        self._differing = [p for p in self._clear if not expected[p].agrees(self._digits[p])]
        # A blank, or a figure of the wrong length, is no fault of the scan.
        self._legible = [p for p in verdicts if expected[p].could_be(self._digits[p])]

    def poor_print(self) -> PageDoubts:
        count = len(self._legible)
        unclear = sum(bool(self._verdicts[place].doubt) for place in self._legible)
        if not readers.is_poor(unclear, count):
            return PageDoubts({}, [])
        is_hopeless = unclear > Settings.hopeless * count
        least = np.inf if is_hopeless else readers.Settings.lead_to_accuse_if_poor
        weak = [
            p for p in self._differing if _lead_over(self._expected[p], self._verdicts[p]) <= least
        ]
        warning = _(
            "{unclear} of {count} figures are indistinct, so differences are left for review "
            "unless they are plain; if the print is sharper than the scan, scan it in grey "
            "at 300 dpi or more"
        )
        doubts = dict.fromkeys(weak, _("the print is too poor to tell"))
        return PageDoubts(doubts, [warning.format(unclear=unclear, count=count)])

    def odd_lengths(self) -> PageDoubts:
        odd = len(self._verdicts) - len(self._legible)
        if not readers.is_poor(odd, len(self._verdicts)):
            return PageDoubts({}, [])
        warning = _(
            "{odd} cells are blank, or have another number of digits than was expected; "
            "check that the expected values are written as the page prints them"
        )
        return PageDoubts({}, [warning.format(odd=odd)])

    def false_alignment(self) -> PageDoubts:
        doubt = _("the page may have been aligned wrongly")
        similar = [p for p, digits in self._digits.items() if self._expected[p].resembles(digits)]
        if 2 * len(similar) < len(self._verdicts):
            warning = _("most figures are unlike the expected ones, so this may be another page")
            return PageDoubts(dict.fromkeys(self._differing, doubt), [warning])
        # A long figure that is like its entry shows that its row is the right one.
        sure_rows = {(p.panel, p.row) for p in similar if len(self._digits[p]) > SHORT}
        unsure = [p for p in self._verdicts if (p.panel, p.row) not in sure_rows]
        short = [p for p in set(unsure) & set(self._differing) if not self._is_nearly_right(p)]
        if len(short) <= max(Settings.misaligned * len(self._verdicts), Settings.fewest_misaligned):
            return PageDoubts({}, [])
        warning = _("so many short figures differ that this may be another page, or a column out")
        doubted = unsure if len(short) > Settings.far_misaligned * len(unsure) else short
        return PageDoubts(dict.fromkeys(doubted, doubt), [warning])

    def _is_nearly_right(self, place: Place) -> bool:
        """Three digits are seldom within a few units by chance."""
        expected = self._expected[place]
        return expected.fewest_digits == SHORT and expected.is_near(self._digits[place])

    def worn_type(self) -> PageDoubts:
        doubts: dict[Place, str] = {}
        warnings, worn = [], self._recurring_confusions()
        doubt = _("{right} and {wrong} are often confused on this page")
        warning = _(
            "{right} is read as {wrong} again and again, so the type or the scan may be at fault; "
            "a misprint of {right} for {wrong} could pass unseen"
        )
        for right, wrong in sorted(worn):
            warnings.append(warning.format(right=right, wrong=wrong))
            exposed = self._could_hide((right, wrong))
            doubts |= dict.fromkeys(exposed, doubt.format(right=right, wrong=wrong))
        for place in self._differing:
            if (found := self._confusions(place)) and found <= worn:
                right, wrong = min(found)
                doubts[place] = doubt.format(right=right, wrong=wrong)
        return PageDoubts(doubts, warnings)

    def _could_hide(self, confusion: Confusion) -> list[Place]:
        """Where both readers are often deceived, they would be deceived by a misprint too."""
        right, wrong = confusion
        deceived = sum(confusion in self._confusions(place) for place in self._differing)
        rightly_read = sum(right in self._digits[place] for place in self._clear)
        if deceived <= max(Settings.too_often, rightly_read / 3):
            return []
        return [p for p in self._clear if wrong in self._digits[p] and p not in self._differing]

    def _confusions(self, place: Place) -> set[Confusion]:
        digits = self._digits[place]
        pairs = zip(self._expected[place].in_places_of(digits), digits, strict=True)
        return {(right, wrong) for right, wrong in pairs if right != wrong}

    def _recurring_confusions(self) -> set[Confusion]:
        """A 4 that has lost its hairlines is a 1 to any reader, but it happens again and again."""
        by_residual: dict[int, list[tuple[Confusion, Place]]] = defaultdict(list)
        for place in self._legible:
            if len(found := self._confusions(place)) == 1:
                digits = self._digits[place]
                residual = int(digits) - int(self._expected[place].in_places_of(digits))
                by_residual[residual].append((found.pop(), place))
        weights: Counter[Confusion] = Counter()
        cells: Counter[Confusion] = Counter()
        for alike in by_residual.values():
            counts = Counter(confusion for confusion, _place in alike)
            # One residual in many guises is the computer's doing: rounding, or a wrong constant.
            if len(counts) < 3 or max(counts.values()) > len(alike) / 2:
                cells.update(counts)
                for confusion, place in alike:
                    weights[confusion] += (
                        Settings.doubted_weight if self._verdicts[place].doubt else 1
                    )
        return {c for c, weight in weights.items() if weight >= Settings.too_often and cells[c] > 2}
