"""The doubts that take the place of an expected value when a table is read blind."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from tablegen.collate.matches import Place
from tablegen.language import _
from tablegen.ocr import verdicts
from tablegen.ocr.verdicts import Verdict
from tablegen.ocr.words import SURE, digits_of

__all__ = ["column_doubts", "page_doubts", "weak_digit"]


class Settings:
    lead = 4.5  # More than the engine can give alone: nothing else vouches for a digit here.
    regular = 0.75  # In a regular column, this share of the entries are as long as the one before.
    near = 3  # units. So near to a neighbour, a figure may be shorter: 100, 99, 100.
    lead_if_poor = 6.5  # On a poor page the readers also fail together.
    hopeless = 0.3  # With such a share in doubt, lost hairlines deceive both readers in the rest.


def weak_digit(verdict: Verdict) -> str:
    """Doubt a digit that the shapes barely bear out, unless the engine is sure in every size."""
    if _least_lead(verdict) >= Settings.lead:
        return ""
    is_unanimous = len(verdict.looks) > verdicts.Settings.further_looks and all(
        look.digits == verdict.digits and look.confidence > SURE for look in verdict.looks
    )
    # The shapes can say nothing of a digit that the page has nowhere else.
    shapes_allow = verdict.by_shapes == verdict.digits or np.isinf(verdict.misfits).any()
    return "" if is_unanimous and shapes_allow else _("a digit is indistinct")


def _least_lead(verdict: Verdict) -> float:
    return float(np.sort(verdict.leads, axis=1)[:, 1].min())


def page_doubts(figures: Mapping[Place, Verdict]) -> tuple[dict[Place, str], float]:
    """Ask more of every digit on a poor page. Also returns the lead that a misprint needs."""
    legible = {place: verdict for place, verdict in figures.items() if verdict.digits}
    unclear = sum(bool(verdict.doubt) for verdict in legible.values())
    if not verdicts.is_poor(unclear, len(legible)):
        return {}, verdicts.Settings.lead_to_accuse
    if unclear > Settings.hopeless * len(legible) or _has_lost_a_digit(legible.values()):
        weak = list(legible)
    else:
        weak = [p for p, each in legible.items() if _least_lead(each) < Settings.lead_if_poor]
    doubts = dict.fromkeys(weak, _("the print is too poor to tell"))
    return doubts, verdicts.Settings.lead_to_accuse_if_poor


def _has_lost_a_digit(figures: Iterable[Verdict]) -> bool:
    """Whether one digit is nearly absent from the last places, as a 4 is that reads as 1."""
    counts = Counter(
        digit for each in figures if len(each.digits) > 3 for digit in each.digits[-2:]
    )
    even_share = counts.total() / 10
    return even_share > 20 and min(counts[digit] for digit in "0123456789") < even_share / 4


def column_doubts(texts: Sequence[str]) -> list[str]:
    """Doubt each figure that differs from those above and below it as lost or stray ink would."""
    lengths = [len(digits_of(text)) for text in texts]
    alike = sum(length == before for before, length in pairwise(lengths))
    is_regular = alike >= Settings.regular * (len(texts) - 1) > 2
    return [
        (is_regular and _odd_length(index, texts, lengths)) or _odd_sign(index, texts)
        for index in range(len(texts))
    ]


def _odd_length(index: int, texts: Sequence[str], lengths: Sequence[int]) -> str:
    if not 0 < index < len(texts) - 1:
        return ""
    length, (shorter, longer) = lengths[index], sorted([lengths[index - 1], lengths[index + 1]])
    text, (before, after) = texts[index], (texts[index - 1], texts[index + 1])
    value = int(digits_of(text))
    if not value or any(abs(value - int(digits_of(t))) <= Settings.near for t in (before, after)):
        return ""
    doubt = _("it has {count} digits, not {right}")
    if length < shorter and _is_negative(before) == _is_negative(after):
        return doubt.format(count=length, right=shorter)
    # A longer one may just print the leading digits. But a scrap of a rule reads as 1.
    could_be_scrap = "1" in (text[0], text[-1]) and digits_of(text).strip("0") != "1"
    if length == longer + 1 and could_be_scrap and lengths.count(length) < 3:
        return doubt.format(count=length, right=longer)
    return ""


def _odd_sign(index: int, texts: Sequence[str]) -> str:
    """A minus is a hairline: the first thing that a scanner drops, and easily made by a speck."""
    text = texts[index]
    if "+" in text or not digits_of(text).strip("0"):
        return ""
    beside, beyond = (
        [texts[n] for n in (index - step, index + step) if 0 <= n < len(texts)] for step in (1, 2)
    )
    if _lacks_sign(text, beside, beyond, lambda each: "(-" in each) and re.search(
        r"\([1-9]\d?\)", text
    ):
        return _("no minus sign can be seen in its power")
    if _lacks_sign(text, beside, beyond, _is_negative):
        return _("no minus sign can be seen")
    is_lone = _is_negative(text) and sum(map(_is_negative, texts)) == 1
    if is_lone and len(beside + beyond) == 4:
        return _("a dash before it may be a minus")
    return ""


def _lacks_sign(
    text: str, beside: list[str], beyond: list[str], has_sign: Callable[[str], bool]
) -> bool:
    """Whether all its neighbours but the zeros have a sign, which does not merely alternate."""
    signs = [has_sign(other) for other in beside if digits_of(other).strip("0")]
    return bool(signs) and all(signs) and any(map(has_sign, beyond)) and not has_sign(text)


def _is_negative(text: str) -> bool:
    return "-" in re.sub(r"\([-+]?\d\d?\)|E[-+]", "", text)
